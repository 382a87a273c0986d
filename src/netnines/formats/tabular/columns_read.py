"""What each column was read as, for a caller that writes it down."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from netnines.formats.tabular.naming import OVER, name_with_unit
from netnines.formats.tabular.raw import RawTable
from netnines.model.columns import COLUMNS


class ColumnRead(NamedTuple):
    """``field`` is None for an unread column.

    With ``name``, which has the unit, the option ``column`` reads it the same way as
    'table.name=header'. It is None where no option could, as for one of several status columns.
    """

    table: str
    file: str | None
    header: str
    field: str | None = None
    name: str | None = None


_READ: ContextVar[list[ColumnRead] | None] = ContextVar("columns_read", default=None)


@contextmanager
def columns_read() -> Iterator[list[ColumnRead]]:
    """Lists the columns of all the tables that are read within it."""
    found: list[ColumnRead] = []
    token = _READ.set(found)
    try:
        yield found
    finally:
        _READ.reset(token)


def note_columns(table: RawTable) -> None:
    if (found := _READ.get()) is None:
        return
    place = OVER + table.kind if table.is_below else table.kind, table.file
    unread = [each.header for each in table.unread]
    for field, columns in table.columns.items():
        for each in (c for c in columns if not c.verbatim and c.header not in unread):
            is_plain = len(columns) == 1 and not (each.reciprocal or each.row_units or each.ports)
            name = name_with_unit(COLUMNS[table.kind][field], each.unit, each.for_km)
            found.append(ColumnRead(*place, each.header, field, name if is_plain else None))
    found += [ColumnRead(*place, header) for header in unread]
