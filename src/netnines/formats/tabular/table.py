"""A table of typed columns. Each is typed once, as a whole, by its declaration."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from netnines.formats.tabular.bad_rows import offering_to_skip, rows_skipped
from netnines.formats.tabular.cells import UNCALCULATED, as_list, as_truth, is_blank
from netnines.formats.tabular.columns_read import note_columns
from netnines.formats.tabular.failure_data import availabilities, failure_data
from netnines.formats.tabular.numbers import agreed_column, amounts, numbers
from netnines.formats.tabular.other_meanings import leave_unread_if_words
from netnines.formats.tabular.other_names import adopt_other_names
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.stated import stated
from netnines.formats.tabular.status import statuses
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.unit_columns import apply_unit_columns
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, Column, required_columns
from netnines.model.errors import InputError
from netnines.model.failure import FailureData
from netnines.model.typed import as_text, as_texts

_OF_THE_WHOLE_COLUMN = ("unclear-decimal-mark",)
_BLANK = {"text": "", "list": (), "aliases": ()}


@dataclass
class Table(RawTable):
    """``table[name]`` gives a column's values. Its cells are kept only to word errors."""

    values: dict[str, Sequence[Any]] = field(default_factory=dict)
    failures: Sequence[FailureData | None] = ()
    kept_rows: Sequence[int] = ()
    """Where each row was before the bad ones were left out."""

    def __getitem__(self, name: str) -> Sequence[Any]:
        blank = _BLANK.get(COLUMNS[self.kind][name].type)
        return self.values[name] if name in self.values else [blank] * len(self)

    def filled(self, name: str) -> Sequence[str]:
        """A column of text that no row may leave empty."""
        texts, column = self[name], self.column(name)
        if not column.verbatim and not all(texts):
            remedy = "Fill it in, or delete the row"
            error = self.error(texts.index(""), f"{column.header} is empty", remedy)
            error._rows = [row for row, text in enumerate(texts) if not text]
            raise error
        return texts

    def ids(self) -> Sequence[str]:
        """The id of every row: present, and different from the others."""
        self.require_distinct(ids := self.filled("id"))
        return ids


def settle_columns(raw: RawTable) -> None:
    """Read the columns that take their cells to recognise. A second call changes nothing."""
    leave_unread_if_words(raw)
    if raw.unread:
        adopt_other_names(raw)
        apply_unit_columns(raw)
    if raw.kind == "nodes" and len(raw.columns.get("id", ())) > 1:
        _prefer_distinct_ids(raw)


def _prefer_distinct_ids(raw: RawTable) -> None:
    """In a list of devices, 'Site' repeats, and 'Name' is the id."""
    first, *others = raw.columns["id"]
    if first.rank > 0 and len(set(as_texts(first.cells))) < len(raw):
        distinct = [each for each in others if len({*as_texts(each.cells)} - {""}) == len(raw)]
        if distinct and not header_key(first.header).endswith("id"):
            raw.columns["id"] = distinct
            raw.unread.append(first)


def typed(raw: RawTable, may_lose_rows: bool = True) -> Table:
    """The table with its values. Bad rows are left out only if the user allows it."""
    kept: Sequence[int] = range(len(raw))
    count, first = len(raw), None
    while True:
        try:
            table = _with_values(raw)
            break
        except InputError as error:
            is_a_row = may_lose_rows and error._rows and error.code not in _OF_THE_WHOLE_COLUMN
            if not is_a_row or len(error._rows) == len(raw):
                raise
            if not raw.skip_bad_rows:
                if (raw.file or raw.row_numbers) and not error.fixes:
                    raise offering_to_skip(error) from None
                raise
            first, gone = first or error, set(error._rows)
            kept = [each for row, each in enumerate(kept) if row not in gone]
            raw = raw.without_rows(gone)
    table.kept_rows = kept
    if first:
        table.remarks.append(rows_skipped(first, count - len(kept)))
    if table.kind == "links" and (table.unread or "status" in table.values):
        from netnines.formats.tabular.devices import settle_devices

        settle_devices(table, table.values, table.failures)
    note_columns(table)
    return table


def _with_values(raw: RawTable) -> Table:
    settle_columns(raw)
    table = Table(**vars(raw), failures=failure_data(raw))
    for name, declared in COLUMNS[raw.kind].items():
        if raw.has(name) and raw.column(name).verbatim:
            table.values[name] = raw.column(name).cells
        elif name not in FAILURE_COLUMNS and (raw.has(name) or declared.type == "aliases"):
            table.values[name] = _TYPES[declared.type](raw, declared)
    for name in filter(raw.has, required_columns(raw.kind)):
        if name == "id":
            table.ids()
        elif name in ("source", "target"):
            table.filled(name)
    return table


def _sound_cells(table: RawTable, column: RawColumn) -> Sequence[object]:
    with suppress(TypeError):  # where all are text, one search clears the column
        text = "".join(column.cells)
        if "#" not in text and ":" not in text and UNCALCULATED not in text:
            return column.cells
    for row in range(len(column.cells)):
        table.require_value(row, column)
    return column.cells


def _agreed_cells(table: RawTable, declared: Column) -> Sequence[object]:
    first, *others = table.columns[declared.name]
    cells = _sound_cells(table, first)
    for other in others:
        if other.rank == first.rank:
            for row, (one, two) in enumerate(zip(cells, other.cells, strict=True)):
                if as_text(one) != as_text(two):
                    raise table.contradiction(row, declared.name, other)
    return cells


def _aliases(table: RawTable, declared: Column) -> list[tuple[str, ...]]:
    """The names in all its columns, and in those that could have been the id."""
    columns = [*table.columns.get("id", ())[1:], *table.columns.get(declared.name, ())]
    names = [as_texts(_sound_cells(table, column)) for column in columns]
    return [tuple(filter(None, row)) for row in zip(*names, strict=True)] or [()] * len(table)


def _truths(table: RawTable, declared: Column) -> list[bool | None]:
    cells = _agreed_cells(table, declared)
    truths = list(map(as_truth, cells))
    for row, truth in enumerate(truths):
        if truth is None and not is_blank(cells[row]):
            column = table.column(declared.name)
            raise table.bad_cell(row, column, "which is neither yes nor no", "Write yes or no")
    return truths


def _device_ends(table: RawTable, declared: Column) -> list[str | None]:
    from netnines.formats.tabular.devices import device_ends

    return device_ends(table, declared)


def _exact(table: RawTable, declared: Column) -> list[Decimal | None]:
    column = agreed_column(table, declared)
    return [each and each.value for each in amounts(table, declared, column)]


_TYPES: dict[str, Callable[[RawTable, Column], Sequence[Any]]] = {
    "text": lambda table, declared: as_texts(_agreed_cells(table, declared)),
    "list": lambda table, declared: list(map(as_list, _agreed_cells(table, declared))),
    "aliases": _aliases,
    "truth": _truths,
    "status": statuses,
    "ends": _device_ends,
    "number": numbers,
    "degrees": numbers,
    "probability": availabilities,
    "exact": _exact,
    "stated": stated,
}
