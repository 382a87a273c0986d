"""Data that is kept once for each type of component, on a sheet of its own."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.other_names import adopt_other_names
from netnines.formats.tabular.raw import RawTable, table_of_records
from netnines.formats.tabular.sample import sampled_numbers
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.sheet import Sheet
from netnines.model.columns import HOW_OFTEN_COLUMNS, RATE_COLUMNS
from netnines.model.errors import InputError, some
from netnines.model.text import option
from netnines.model.typed import as_number, as_text, as_texts

_NOT_BY_TYPE = ("id", "name", "class")


def join_types(tables: Sequence[RawTable], sheet: Sheet, settings: Settings) -> None:
    """Give each row the columns of the type that its ``class`` names, as if they were its own."""
    classed = [table for table in tables if table.has("class")]
    names = {name for table in classed for name in _classes(table)} - {""}
    types = _types(sheet, names)
    joined = {table.column("class").header for table in classed}
    worded = {name for name in types if not as_number(name)}  # numbers match by chance
    for table in classed:
        for column in table.unread:
            if column.header not in joined and not worded.isdisjoint(as_texts(column.cells)):
                said = f"{column.header!r} names types of {sheet.name!r} too, which were not "
                said += "counted: each has one class. Make those parts links or nodes of their own."
                table.warn("uncounted-types", said)
        classes = _classes(table)
        records = [types.get(name, {}) for name in classes]
        by_type = table_of_records(table.kind, records, settings, table.file)
        _add_columns(table, by_type)
        adopt_other_names(table)
        _warn_of_repair_times(table, by_type, sheet.name)
        if unknown := [*dict.fromkeys(name for name in classes if name and name not in types)]:
            said = f"{sheet.name!r} has no type {some([*map(repr, unknown)])}, so it gives those "
            said += f"{table.kind} no data. Add the type, or check its spelling."
            table.warn("unknown-type", said, classes.index(unknown[0]))


def _classes(table: RawTable) -> Sequence[str]:
    return as_texts(table.column("class").cells)


def _types(sheet: Sheet, names: set[str]) -> dict[str, dict[str, Any]]:
    """The sheet's rows, by their cell in the column that has most of these names."""
    # A title or a heading fills only one cell.
    rows = [(line, row) for line, row in sheet.rows if len(row) - row.count("") > 1]
    found = {(at, as_text(cell)) for _, row in rows[1:] for at, cell in enumerate(row)}
    counts = Counter(at for at, text in found if text in names)
    if not counts:
        cause = f"no link or node has a class that is a type on {sheet.name!r}"
        remedy = "Name the column that has their types, with " + option("column", "class=HEADER")
        raise InputError(cause, remedy, sheet.file)
    key, headers = max(sorted(counts), key=counts.__getitem__), as_texts(rows[0][1])
    types: dict[str, dict[str, Any]] = {}
    for line, row in rows[1:]:
        record = {header: row[at] for at, header in enumerate(headers) if header and at != key}
        name = as_text(row[key])
        if name and types.setdefault(name, record) != record and name in names:
            cause = f"{sheet.name!r} has the type {name!r} twice"
            raise InputError(cause, "Delete one", sheet.file, line)
    return types


def _warn_of_repair_times(table: RawTable, by_type: RawTable, sheet: str) -> None:
    """Beside a type's failure rate, even a column called 'r' is likely its repair time."""
    if table.has("mttr_hours") or "mttr_hours" in table.skipped:
        return
    left = [each.header for each in by_type.unread if sampled_numbers(each)]
    if left and any(map(by_type.has, RATE_COLUMNS)):
        said = f"No repair time of the {table.kind} was read from {sheet!r}, which also has "
        said += f"{some([*map(repr, left)])}. If one is that, name it, as in "
        named, skip = option("column", "mttr_hours=HEADER"), table.column_fix("mttr_hours")
        table.warn("unread-failure-data", said + named + "; if not, give " + skip + ".")


def _add_columns(table: RawTable, by_type: RawTable) -> None:
    """What a row states itself goes before what its type does."""
    own = dict(table.columns)
    for field, columns in by_type.columns.items():
        if field in _NOT_BY_TYPE:
            continue
        rivals = HOW_OFTEN_COLUMNS if field in HOW_OFTEN_COLUMNS else (field,)
        stated = {
            row
            for rival in rivals
            for column in own.get(rival, ())
            for row, cell in enumerate(column.cells)
            if not is_blank(cell)
        }
        for column in columns:
            cells = [None if row in stated else cell for row, cell in enumerate(column.cells)]
            table.columns[field] = [*table.columns.get(field, ()), column._replace(cells=cells)]
    table.unread += by_type.unread
