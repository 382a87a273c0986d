"""A table whose columns are known by name, but whose cells are still as the source has them."""

import datetime
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import Any, NamedTuple, Self

from netnines.formats.tabular.cells import UNCALCULATED, is_error_value
from netnines.formats.tabular.headers import Matches, match_headers, tool_of
from netnines.formats.tabular.nested import unnested
from netnines.formats.tabular.seen import see
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.units import km_in
from netnines.model.columns import HOW_OFTEN_COLUMNS, Kind
from netnines.model.errors import InputError
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import Text, Words, fix
from netnines.model.typed import as_text

MOST_JUDGED = 200
"""Of the unread columns beyond so many, only the headers are kept."""
ROW_LABELS = "the unnamed index"


class RawColumn(NamedTuple):
    """``verbatim`` cells are values already, such as the names of a graph's nodes.

    ``row_units`` are the units that another column gives. A ``reciprocal`` one holds the rate for
    a time. Figures per length are for so many ``km``. An end has ``ports`` where its cells named
    them too.
    """

    header: str
    cells: Sequence[Any]
    rank: int = 0
    unit: float | None = None
    verbatim: bool = False
    row_units: Sequence[float | None] = ()
    reciprocal: bool = False
    ports: Sequence[Any] = ()
    km: float | None = None

    @property
    def for_km(self) -> float | None:
        return self.km or km_in(self.header)


@dataclass
class RawTable:
    """``columns`` has, for each declared name, the columns that hold it, the preferred one first.

    ``decimal`` is the decimal mark where the user fixes it; ``usual_mark`` is the one to take
    where no cell tells. A DataFrame has ``row_numbers`` in place of lines.
    """

    kind: Kind
    columns: dict[str, list[RawColumn]]
    lines: Sequence[int | None]
    file: str | None
    remarks: list[Remark]
    decimal: str | None = None
    usual_mark: str | None = "."
    per_km: dict[str, list[float | None]] = field(default_factory=dict)
    """The figures for one km, of the columns that were scaled by length."""
    row_numbers: Sequence[int | None] = ()
    unread: list[RawColumn] = field(default_factory=list)
    skipped: frozenset[str] = frozenset()
    """The fields that the user has turned off."""
    header_line: int | None = None
    """None for the attributes of a graph."""
    row_labels: Sequence[Any] = ()
    """A first column with no header, as pandas writes its index."""
    today: datetime.date = field(default_factory=datetime.date.today)
    fields_elsewhere: frozenset[str] = frozenset()
    """Those that the network's other tables have."""
    notes: Sequence[str] = ()
    """What stands above the header."""
    tool: str = ""
    """The one that wrote it, if it has a profile, which may call some keys ``harmless``."""
    harmless: Sequence[str] = ()
    is_below: bool = False
    skip_bad_rows: bool = False

    def __len__(self) -> int:
        return len(self.lines)

    def has(self, field: str) -> bool:
        return field in self.columns

    def column(self, field: str) -> RawColumn:
        return self.columns[field][0]

    @property
    def ends(self) -> list[RawColumn]:
        return [self.column("source"), self.column("target")]

    @property
    def says_how_often(self) -> bool:
        return any(map(self.has, HOW_OFTEN_COLUMNS))

    def unread_by_key(self) -> dict[str, RawColumn]:
        return {header_key(column.header): column for column in self.unread}

    def mark_read(self, *columns: RawColumn) -> None:
        self.unread = [each for each in self.unread if all(each is not c for c in columns)]

    def without_rows(self, rows: Iterable[int]) -> Self:
        gone = set(rows)

        def kept(cells: Sequence[Any]) -> list[Any]:
            return [cell for row, cell in enumerate(cells) if row not in gone]

        def shorter(old: RawColumn) -> RawColumn:
            return old._replace(
                cells=kept(old.cells), row_units=kept(old.row_units), ports=kept(old.ports)
            )

        return replace(
            self,
            columns={f: [*map(shorter, found)] for f, found in self.columns.items()},
            unread=[*map(shorter, self.unread)],
            lines=kept(self.lines),
            row_numbers=kept(self.row_numbers),
            row_labels=kept(self.row_labels),
        )

    def column_fix(self, field: str, header: str = "") -> Text:
        """The option that reads a field from a column, or from none, and spares other tables."""
        if self.is_below:
            return fix(column={f"over.{self.kind}.{field}": header})
        is_plain = self.kind == "links" and field not in self.fields_elsewhere | {"status"}
        return fix(column={field if is_plain else f"{self.kind}.{field}": header})

    def year_to_judge(self, column: RawColumn) -> int:
        """This year. What follows from it may differ on another day, so a remark says so."""
        said = f"The years in {column.header!r} were compared with today's date, {self.today}."
        self.assume("judged-by-date", said)
        return self.today.year

    def put(self, field: str, cells: Sequence[object], verbatim: bool = False) -> None:
        self.columns[field] = [RawColumn(field, cells, verbatim=verbatim)]

    def assume(self, code: str, words: Words, row: int | None = None, **about: Any) -> None:
        """Add a remark about a row, or else about the header."""
        self._add(assumption(code, words, self.file, self._line(row), **about))

    def warn(self, code: str, words: Words, row: int | None = None, **about: Any) -> None:
        self._add(warning(code, words, self.file, self._line(row), **about))

    def _line(self, row: int | None) -> int | None:
        return self.header_line if row is None else self.lines[row]

    def _add(self, remark: Remark) -> None:
        if remark not in self.remarks:
            self.remarks.append(remark)

    def name_of(self, row: int) -> str:
        """A row's ends or its id; empty if it lacks them."""
        fields = ("source", "target") if self.kind in ("links", "demands") else ("id",)
        names = [as_text(self.column(f).cells[row]) for f in fields if self.has(f)]
        return "-".join(names)[:80] if all(names) else ""

    def error(
        self, row: int, cause: Words, remedy: Words = "", code: str = "bad-input"
    ) -> InputError:
        """An error that names the file, the line and the element of a row."""
        element = f"{self.kind[:-1]} {name}: " if (name := self.name_of(row)) else ""
        if not element and self.row_numbers:
            element = f"row {self.row_numbers[row]}: "
        error = InputError(element + cause, remedy, self.file, self.lines[row], code)
        error._rows = [row]
        return error

    def bad_cell(
        self, row: int, column: RawColumn, fault: str, remedy: Words, code: str = "bad-input"
    ) -> InputError:
        cell = column.cells[row]
        shown = repr(cell.strip()[:60]) if isinstance(cell, str) else str(cell)[:60]
        error = self.error(row, f"{column.header} is {shown}, {fault}", remedy, code)
        if code == "not-a-number" and isinstance(cell, str):
            error._rows = [at for at, other in enumerate(column.cells) if other == cell]
        return error

    def require_value(self, row: int, column: RawColumn) -> None:
        """Refuse what a spreadsheet has in place of a value."""
        cell = column.cells[row]
        if is_error_value(cell):
            remedy = "Correct the cell, and save the file from a spreadsheet"
            if cell == UNCALCULATED:
                remedy = "Recalculate the workbook in Excel and save it, or write the values"
            raise self.bad_cell(row, column, "which is no value", remedy)

    def contradiction(self, row: int, field: str, other: RawColumn) -> InputError:
        first = self.column(field)
        fault = f"but {other.header} is {as_text(other.cells[row])[:60]!r}"
        remedy: Words = "The columns contradict each other: delete one"
        if first.header != other.header:
            remedy += ", or choose with " + self.column_fix(field, first.header)
        return self.bad_cell(row, first, fault, remedy, "contradicting-columns")

    def require_distinct(self, ids: Sequence[str]) -> None:
        if len(set(ids)) == len(ids):
            return
        first: dict[str, int] = {}
        for row, name in enumerate(ids):
            if name and first.setdefault(name, row) != row:
                cause = f"the id {name!r} is used twice"
                if line := self.lines[first[name]]:
                    cause += f", first on line {line}"
                raise self.error(row, cause, "Give each its own id, or delete one", "repeated-id")


def table_of_columns(
    kind: Kind,
    headers: Sequence[str],
    matches: Matches,
    cells_at: Callable[[int], Sequence[Any]],
    lines: Sequence[int | None],
    settings: Settings,
    file: str | None,
) -> RawTable:
    settings.note_headers(kind, headers, (f for f, found in matches.items() if found[0].rank < 0))
    columns = {
        field: [
            RawColumn(headers[at], cells_at(at), rank, unit, km=km) for rank, at, unit, km in found
        ]
        for field, found in matches.items()
    }
    table = RawTable(kind, columns, lines, file, [], settings.decimal, today=settings.today)
    used = {match.position for found in matches.values() for match in found}
    others = [at for at, header in enumerate(headers) if header and at not in used]
    table.unread = [RawColumn(headers[at], cells_at(at)) for at in others[:MOST_JUDGED]]
    table.unread += [RawColumn(headers[at], ()) for at in others[MOST_JUDGED:]]
    table.skipped = settings.skipped_fields(kind)
    tool = tool_of(kind, [*map(header_key, headers)])
    table.tool, table.harmless = tool.get("tool", ""), tool.get("harmless", ())
    table.is_below, table.skip_bad_rows = settings.is_below, settings.skip_bad_rows
    return table


def table_of_records(
    kind: Kind,
    records: Sequence[Mapping[str, object]],
    settings: Settings,
    file: str | None = None,
    lines: Iterable[int | None] = (),
) -> RawTable:
    """The table of a graph's attributes. Its reader sets the ends, or the ids, itself."""
    records = unnested(records, settings, kind)
    keys = [key for key in dict.fromkeys(chain.from_iterable(records)) if isinstance(key, str)]
    matches = match_headers(kind, keys, settings, with_ends=False)
    # The attributes that name a link's ends are neither columns nor unread.
    known = match_headers(kind, keys, settings) if kind == "links" else matches
    places = list(lines) or [None] * len(records)

    def cells_at(at: int) -> list[object]:
        return [each.get(keys[at]) for each in records]

    see(settings.table_name(kind), file, keys, matches, cells_at)
    table = table_of_columns(kind, keys, known, cells_at, places, settings, file)
    table.columns = {field: table.columns[field] for field in matches}
    return table
