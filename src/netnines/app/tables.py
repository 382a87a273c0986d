"""Every table in the open files, read or not, with its first rows."""

import os
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from netnines.app.columns import choices, kind_of, subject_of
from netnines.app.opened import Opened
from netnines.formats.files.document import Document
from netnines.formats.files.text import is_file, load
from netnines.formats.readers.book import Book
from netnines.formats.recognise import reader_of, table_format
from netnines.formats.sources import read_table
from netnines.formats.tabular.columns_read import ColumnRead, columns_read
from netnines.formats.tabular.naming import OVER
from netnines.formats.tabular.seen import FIRST_ROWS, Seen, SeenColumn, headers_seen
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.model.columns import required_columns
from netnines.model.errors import InputError, printable
from netnines.model.typed import as_text

ROLES = {
    "links": "Links",
    "nodes": "Sites",
    "groups": "Shared risks",
    "over": "Layer below",
    "demands": "Demands",
    "routes": "Routes",
    "elements": "Routes' elements",
    "circuits": "Circuits",
    "outages": "Outage log",
}
"""What a file can hold."""
BELOW = {"over.links": "Spans below", "over.nodes": "Sites below", "over.groups": "Risks below"}
SIDE_TABLES = [role for role in ROLES if role not in ("links", "over")]
_MOST_COLUMNS, _MOST_SHEETS, _MOST_TITLE_ROWS, _LONGEST_CELL = 300, 40, 10, 40


class Table(NamedTuple):
    file: int
    """Its place among the open files."""
    sheet: str | None
    name: str | None
    """What it is read as, such as 'over.links'; None if it is not read."""
    columns: list[SeenColumn]

    @property
    def is_complete(self) -> bool:
        fields = {each.field for each in self.columns}
        return self.name is not None and fields >= set(required_columns(kind_of(self.name)))


@lru_cache(maxsize=2)
def survey(opened: Opened) -> tuple[list[Table], list[ColumnRead]]:
    """The tables, and what their columns were read as."""
    with headers_seen() as seen, columns_read() as read:
        seen |= opened.seen
        with suppress(InputError):
            if own := opened.own_demands_table():
                typed(own)
        for role, file in opened.by_role:
            _read_if_unseen(file, role, opened, seen)
    tables = []
    for number, (role, file) in enumerate(opened.listed):
        book = _book(file, opened) if role != "links" or _may_have_sheets(file, seen) else None
        met = _met(number, file, book, seen) if role else []
        tables += met
        if book and len(book.names) > 1:
            others = [name for name in book.names if all(x.sheet != name for x in met)]
            tables += [Table(number, x, None, _first_rows(book, x)) for x in others[:_MOST_SHEETS]]
        elif not role:
            tables += [each._replace(name=None) for each in _met(number, file, book, seen)[:1]]
    return tables, [*opened.read, *read]


def _read_if_unseen(file: Any, role: str, opened: Opened, seen: Seen) -> None:
    """The network's reading leaves out the other tables, and stops at its first fault."""
    name = OVER + "links" if role == "over" else role or "links"
    is_seen = any(table == name and _is_in(place, file) for table, place in seen)
    is_network = role in ("links", "over")  # if refused, it may have been taken for another format
    if opened.network if is_network else is_seen:
        return
    with suppress(InputError):  # the question that needs the table tells its fault
        settings = Settings.of(opened.options, kind_of(name))
        settings.is_below = role == "over"
        read_table(file, kind_of(name), settings)


def _is_in(place: str | None, file: Any) -> bool:
    own = os.fspath(file) if isinstance(file, str | os.PathLike) else getattr(file, "file", None)
    return place == own or str(place).startswith(f"{own}, ")


def _may_have_sheets(file: Any, seen: Seen) -> bool:
    """The lists in a graph's file are no choice for the user."""
    places = [place for _, place in seen if _is_in(place, file)]
    return not places or any(_is_in(str(place).rpartition(", ")[0], file) for place in places)


def _book(file: Any, opened: Opened) -> Book | None:
    with suppress(InputError):
        if is_file(file):
            document = Document(load(file), Settings(encoding=opened.options.get("encoding")))
            reader = reader_of(table_format(document), document.file)
            return reader.book(document) if hasattr(reader, "book") else None
    return None


def _met(number: int, file: Any, book: Book | None, seen: Seen) -> list[Table]:
    sheets = {book._place(name): name for name in book.names} if book and book.names[1:] else {}
    met = [
        Table(number, sheets.get(str(place)), name, columns)
        for (name, place), columns in seen.items()
        if columns and _is_in(place, file)
    ]
    # A reader also looks at the sheets before the one that fits.
    fitting = {each.name for each in met if each.is_complete}
    met = [x for x in met if x.sheet is None or x.is_complete or x.name not in fitting]
    return sorted(met, key=lambda each: [*ROLES, *BELOW].index(str(each.name)))


def _first_rows(book: Book, name: str) -> list[SeenColumn]:
    try:
        rows = [[*map(as_text, cells)] for _, cells in book.sheet(name).rows[:_MOST_TITLE_ROWS]]
    except InputError:
        return []
    widths = [sum(map(bool, row)) for row in rows]
    rows = rows[widths.index(max(widths)) :][: FIRST_ROWS + 1] if rows else []
    return [SeenColumn(top, None, rest) for top, *rest in zip(*rows, strict=False) if top]


def sheet_roles(role: str) -> list[str]:
    """What a sheet can hold, by the role of its file."""
    if role == "over":
        return list(BELOW)
    return ["links", *SIDE_TABLES, *BELOW] if role == "links" else SIDE_TABLES


def described(opened: Opened) -> Iterator[dict[str, Any]]:
    tables, read = survey(opened)
    titles = ROLES | BELOW
    for table in tables:
        roles = sheet_roles(opened.listed[table.file][0]) if table.sheet is not None else []
        yield {
            "file": table.file,
            "sheet": table.sheet,
            "role": table.name or "",
            "title": printable(table.sheet or titles.get(table.name or "", "")),
            "roles": {role: titles[role] for role in roles},
            "columns": [
                _column(x, table.name, read, opened) for x in table.columns[:_MOST_COLUMNS]
            ],
            **(choices(table.name) if table.name else {}),
        }


def _column(
    column: SeenColumn, table: str | None, read: list[ColumnRead], opened: Opened
) -> dict[str, Any]:
    """``is_used`` is for one with no field, which the format's own reader has taken."""
    of_table = {each.header: each for each in read if each.table == table}
    found = of_table.get(column.header)
    field = found.field if found else column.field
    picks = (
        name
        for name, header in opened.options.get("column", {}).items()
        if header == column.header and subject_of(name)[0] == table
    )
    return {
        "header": column.header,
        "name": printable(column.header),
        "cells": [printable(cell[:_LONGEST_CELL]) for cell in column.first_cells],
        "field": f"{table}.{field}" if table and field else None,
        "unit": f"{table}.{found.name}" if found and found.name else None,
        "is_used": bool(of_table and not found and not field),
        "pick": next(picks, None),
    }
