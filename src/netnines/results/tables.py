"""A result's tables, found from its declarations: in words for a screen, and flat for a file."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass, replace
from functools import cache
from operator import attrgetter
from types import UnionType
from typing import Annotated, Any, Literal, NamedTuple, Union, get_args, get_origin, get_type_hints

from netnines.results.columns import AsTable, Column, Element, Label, by_id
from netnines.results.quantity import Quantity
from netnines.results.result import Result

SUMMARY = "summary"
USUAL_ROWS = 20
_ENDS = {"": "value", "_lower": "lower", "_upper": "upper"}


class Row(NamedTuple):
    """``keys`` sort the numbers by what is proved, so that a wide interval does not lead."""

    texts: list[str]
    keys: list[float | None]
    elements: list[Element]
    tag: str


class Worded(NamedTuple):
    columns: list[Column]
    rows: list[Row]


@dataclass(frozen=True)
class Table:
    """``rows`` are the result's own records. Nothing is read from them until it is asked for."""

    name: str
    title: str
    columns: Sequence[Column]
    rows: Sequence[Any]
    note: str = ""
    main: bool = False
    units: Sequence[tuple[str, str]] = ()
    """The fields of the result that hold the columns' units, with their values."""
    tag: Callable[[Any], str] | None = None
    """A word or two that a page sets beside a row."""
    ranked_by: str = ""
    """The column that orders the rows, if its bounds may leave the order in doubt."""
    is_whole: bool = False
    """An option of its own chose how many rows it has, so the terminal shows them all."""
    usual_rows: int = USUAL_ROWS
    """How many the terminal shows, where nobody has said."""
    is_curve: bool = False
    """A few of its rows are best taken at even steps, and not from the top."""
    only: Literal["terminal", "page"] | None = None
    """Where a view has the same rows in two forms, the renderers that this one is for."""

    def column(self, name: str) -> Column:
        return next(each for each in self.columns if each.name == name)

    def with_first(self, *names: str) -> "Table":
        place = {name: place for place, name in enumerate(names)}
        ordered = sorted(self.columns, key=lambda each: place.get(each.name, len(names)))
        return replace(self, columns=ordered)

    def with_last(self, *names: str) -> "Table":
        others = (each.name for each in self.columns if each.name not in names)
        return self.with_first(*dict.fromkeys(others), *names)

    def retitled(self, **titles: str) -> "Table":
        """With other titles for these columns. An empty one keeps its column off the screen."""
        columns = [replace(x, title=titles.get(x.name, x.title)) for x in self.columns]
        return replace(self, columns=columns)

    def brief(self) -> "Table":
        """Without the details, or the note, which may be about them."""
        columns = [replace(each, title="") if each.is_detail else each for each in self.columns]
        return replace(self, columns=columns, note="")

    def worded(
        self, most: int | None = None, label: Label = by_id, fixed_units: bool = True
    ) -> Worded:
        """The first so many rows, in the columns that have a title and are not empty."""
        rows = self.rows[:most]
        titled = [each for each in self.columns if each.title]
        texts = [[each.text(row, label, fixed_units) for row in rows] for each in titled]
        columns = [each for each, cells in zip(titled, texts, strict=True) if any(cells)]
        filled = list(filter(any, texts))
        worded = []
        for place, row in enumerate(rows):
            numbers = (each.number(row) for each in columns)
            elements = dict.fromkeys(x for each in self.columns for x in each.elements(row))
            keys = [None if each is None else each.lower for each in numbers]
            tag = self.tag(row) if self.tag else ""
            worded.append(Row([cells[place] for cells in filled], keys, list(elements), tag))
        return Worded(columns, worded)

    def flat(self) -> dict[str, list[Any]]:
        """Every column by name, with all digits. A quantity x is x, x_lower and x_upper."""
        flat: dict[str, list[Any]] = {}
        for column in {each.name: each for each in self.columns}.values():
            values = list(map(column.read, self.rows))
            if not column.has_bounds:
                flat[column.name] = values
                continue
            for suffix, end in _ENDS.items():
                flat[column.name + suffix] = [getattr(each, end, None) for each in values]
        return flat | {name: [unit] * len(self.rows) for name, unit in self.units}

    def for_csv(self) -> tuple[list[str], Iterator[Sequence[object]]]:
        """The header and the rows. The id comes first, and a list takes one cell."""
        flat = self.flat()
        if "id" in flat:
            flat = {"id": flat["id"], **flat}
        for name, cells in flat.items():
            if list in set(map(type, cells)):
                flat[name] = [_in_one_cell(each or ()) for each in cells]
        return list(flat), zip(*flat.values(), strict=True)


def _in_one_cell(items: Sequence[object]) -> str:
    """With bars between the items, and semicolons between lists of them."""
    lists = [each for each in items if isinstance(each, list)]
    return "; ".join(map(_in_one_cell, lists)) if lists else "|".join(map(str, items))


def tables_of(result: Result) -> dict[str, Table]:
    """Every table by name. Those of a result inside this one are named 'outer.inner'."""
    found: dict[str, Table] = {}
    kind: type = type(result)
    for name, field in _fields(kind).items():
        value = getattr(result, name)
        if isinstance(value, Result):
            for inner in tables_of(value).values():
                path = f"{name}.{inner.name}"
                found[path] = replace(inner, name=path, title="", main=False)
        elif value is not None and field.table and name != "remarks":
            found[name] = _table(result, name, field.table, field.type, value)
    return found


def titled_tables(result_type: type) -> list[str]:
    """The names of the tables that such a result may show."""
    return [name for name, x in _fields(result_type).items() if x.table and x.table.title]


def table_of(row_type: type, rows: Sequence[Any]) -> Table:
    return Table(SUMMARY, "", list(_columns(row_type, rows)), rows)


def summary_of(result: Result) -> Table:
    """The single values, as a table of one row."""
    return table_of(type(result), [result])


def _table(result: Result, name: str, declared: AsTable, listed: Any, rows: Any) -> Table:
    if declared.rows:
        listed, rows = get_type_hints(declared.rows)["return"], declared.rows(rows)
    columns, units = [], {}
    for column in _columns(get_args(listed)[0], rows):
        if column.unit_field and (unit := getattr(result, column.unit_field)):
            units[column.unit_field] = unit
        columns.append(replace(column, unit=units.get(column.unit_field, column.unit)))
    title = "" if declared.optional and not rows else declared.title
    return Table(name, title, columns, rows, declared.note, declared.main, list(units.items()))


class _Field(NamedTuple):
    type: Any
    """Without its None."""
    table: AsTable | None
    columns: list[Column]


@cache
def _fields(record: type) -> dict[str, _Field]:
    """The public fields of a dataclass, and then its properties that declare a column."""
    hints = get_type_hints(record, include_extras=True)
    found = {each.name: _field(hints[each.name]) for each in fields(record)}
    for owner in reversed(record.__mro__):
        for name, member in vars(owner).items():
            if isinstance(member, property):
                field = _field(get_type_hints(member.fget, include_extras=True).get("return"))
                if field.columns:
                    found[name] = field
    found.pop("provenance", None)  # it is in the JSON alone
    return {name: field for name, field in found.items() if not name.startswith("_")}


def _field(hint: Any) -> _Field:
    marks: list[object] = []
    while get_origin(hint) in (Annotated, Union, UnionType):
        marks += getattr(hint, "__metadata__", ())
        hint = get_args(hint)[0]
    table = next((each for each in marks if isinstance(each, AsTable)), None)
    if table is None and get_origin(hint) is list and is_dataclass(get_args(hint)[0]):
        table = AsTable()
    return _Field(hint, table, [each for each in marks if isinstance(each, Column)])


def _columns(record: type, rows: Sequence[Any], path: str = "") -> Iterator[Column]:
    """The columns of these rows. A record in a row, found at ``path``, adds those of its own."""
    declared = _fields(record)
    for name, field in declared.items():
        read: Callable[[Any], Any] = attrgetter(path + name)
        whole_name = (path + name).replace(".", "_").removesuffix("_")
        if get_origin(field.type) in (dict, Mapping):
            has_bounds = get_args(field.type)[1] is Quantity
            for each in field.columns:
                yield replace(each, read=_entry(read, each.key), has_bounds=has_bounds)
        elif field.table or (is_dataclass(field.type) and field.type is not Quantity):
            inner = next((value for value in map(read, rows) if value is not None), None)
            if inner is None and name != "remarks":
                yield Column(name=whole_name, read=read)
            elif not field.table and not isinstance(inner, Result):
                yield from _columns(type(inner), rows, f"{path}{name}.")
        else:
            # A row with ``bounds`` keeps there the interval of each of its plain numbers.
            in_bounds = field.type is float and "bounds" in declared
            if in_bounds:
                read = _entry(attrgetter(f"{path}bounds"), name)
            has_bounds = in_bounds or field.type is Quantity
            for each in field.columns if field.columns and not path else [Column()]:
                yield replace(each, name=whole_name, read=read, has_bounds=has_bounds)


def _entry(read: Callable[[Any], Mapping[str, Any]], key: str) -> Callable[[Any], Any]:
    return lambda row: read(row).get(key)
