"""How the user asks for files to be read: columns, sheets, encoding and bad rows."""

import codecs
import datetime
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, Self

from netnines.formats.tabular.naming import (
    NETWORK_TABLES,
    OVER,
    Named,
    named_columns,
    named_sheets,
)
from netnines.formats.tabular.naming import column_entries as column_entries
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import COLUMNS, Kind, required_columns
from netnines.model.errors import InputError, nearest
from netnines.model.options.shared import DEFAULT_SNAP_METRES, ColumnNames
from netnines.model.text import Text, fix, option

TABLE_OPTIONS = ("encoding", "decimal", "sheet", "skip_bad_rows")
"""Beside ``column``, the options that hold for every table, and not for the network's alone."""
_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Settings:
    """The checked reading options of one call. It notes which named columns were found."""

    def __init__(
        self,
        column: ColumnNames = None,
        encoding: str | None = None,
        decimal: str | None = None,
        sheet: ColumnNames = None,
        skip_bad_rows: bool | None = False,
    ) -> None:
        if decimal is not None and decimal not in _MARKS:
            raise InputError(option("decimal") + f" is {decimal!r}", "Give '.' or ','")
        self.decimal = _MARKS[decimal] if decimal else None
        self.encoding = _checked_encoding(encoding) if encoding else None
        self.node_names: list[str] = []
        """What the user called some nodes, which may settle a file's code page."""
        self.today = datetime.date.today()
        self.snap_metres = DEFAULT_SNAP_METRES
        self.trench_metres: float | None = None
        self.read_a_map = False
        self.layer: str | None = None
        self.read_layers = False
        self.is_below = False
        """Whether the file that is being read is the layer below."""
        self.skip_bad_rows = bool(skip_bad_rows)
        self.sheets = named_sheets(sheet)
        self.own_sheets: list[str] = []
        """The chosen sheets of the network's own file, which are then for no other table."""
        self._columns = named_columns(column)
        self._found: set[str] = set()
        self._found_sheets: set[tuple[str, str]] = set()
        self._seen: list[str] = []

    @classmethod
    def of(cls, options: Mapping[str, Any], *kinds: Kind) -> Self:
        """With ``kinds``, only the named columns of those tables count.

        A name with no table before it is the network's, if the network has such a column.
        """
        settings = cls(options.get("column"), *map(options.get, TABLE_OPTIONS))
        if kinds:
            named = settings._columns.items()
            settings._columns = {n: each for n, each in named if set(kinds) & _tables_of(n)}
        return settings

    def table_name(self, kind: str) -> str:
        """What the options call this table of the file that is being read."""
        return OVER + kind if self.is_below else kind

    def _names(self, kind: Kind, field: str) -> list[str]:
        """The most particular first."""
        names = [f"{kind}.{field}", field]
        return [OVER + name for name in names] + names if self.is_below else names

    def named_column(self, kind: Kind, field: str) -> Named | None:
        return next(filter(None, map(self._columns.get, self._names(kind, field))), None)

    def named_header(self, kind: Kind, field: str) -> str | None:
        """The header that the user gave for a field. An empty one turns the field off."""
        named = self.named_column(kind, field)
        return named.header if named else None

    def named_headers(self, kind: Kind) -> dict[str, str]:
        """``named_header`` for each field that has one."""
        named = ((f, self.named_header(kind, f)) for f in (COLUMNS[kind] if self._columns else ()))
        return {field: header for field, header in named if header is not None}

    def has_no_header(self, kind: Kind) -> bool:
        """Whether the user names the table's columns by their positions, as in 'source=#1'."""
        named = [self.named_header(kind, field) or "" for field in required_columns(kind)]
        return all(re.fullmatch("#[0-9]+", header) for header in named)

    def skipped_fields(self, kind: Kind) -> frozenset[str]:
        return frozenset(field for field, header in self.named_headers(kind).items() if not header)

    def note_headers(self, kind: Kind, headers: Iterable[str], found: Iterable[str]) -> None:
        self._seen += filter(None, headers)
        self._found.update(name for field in found for name in self._names(kind, field))

    def require_named_columns(self, file: str | None) -> None:
        """Once all tables are read, refuse a named column that none of them has."""
        for name, (header, *_) in self._columns.items():
            if header and name not in self._found:
                raise no_such_column(name, header, self._seen, file)

    def chosen_sheets(self, kind: str, names: Sequence[str], file: str) -> list[str] | None:
        """Those of a file's sheets, layers or lists that the user named; None for no choice."""
        table = self.table_name(kind)
        if table not in self.sheets:
            return None
        chosen = []
        for wanted in self.sheets[table]:
            alike = [name for name in names if header_key(name) == header_key(wanted)]
            if alike:
                chosen.append(wanted if wanted in alike else alike[0])
                self._found_sheets.add((table, wanted))
            elif all(each != table for each, _ in self._found_sheets):
                raise _no_such_sheet(table, wanted, nearest(wanted, names), file)
        return chosen if chosen or kind != "links" else None

    def require_named_sheets(self, kinds: Iterable[str], file: str | None) -> None:
        """Once those tables are read, refuse a named sheet that no file had."""
        for table, names in self.sheets.items():
            for name in names if table.removeprefix(OVER) in kinds else ():
                if (table, name) not in self._found_sheets:
                    raise _no_such_sheet(table, name, "Check the name, or leave it out", file)

    def sheet_fix(self, kind: Kind, *names: str) -> Text:
        """The option that reads a table from these sheets, and keeps the other choices."""
        return fix(sheet=self.sheet_entries(kind, *names))

    def sheet_entries(self, kind: str, *names: str) -> list[str]:
        sheets = self.sheets | {self.table_name(kind): list(names)}
        return [f"{table}={name}" for table, each in sheets.items() for name in each or [""]]


def _tables_of(name: str) -> set[str]:
    table, _, field = name.removeprefix(OVER).rpartition(".")
    having: set[str] = {table} if table else {kind for kind in COLUMNS if field in COLUMNS[kind]}
    return having.intersection(NETWORK_TABLES) or having


def _no_such_sheet(table: str, name: str, remedy: str, file: str | None) -> InputError:
    cause = option("sheet", {table: name}) + ": there is no such sheet, layer, section or list"
    return InputError(cause, remedy, file, code="no-such-sheet")


def no_such_column(
    name: str, header: str, headers: Iterable[str], file: str | None, line: int | None = None
) -> InputError:
    cause = option("column", {name: header}) + ": there is no such column"
    return InputError(cause, nearest(header, headers), file, line, "no-such-column")


def _checked_encoding(name: str) -> str:
    try:
        b"\0\0\0\0".decode(name, "replace")
        return codecs.lookup(name).name
    except (LookupError, ValueError):
        remedy = "Give a name such as utf-8, cp1252 or cp932"
        raise InputError(option("encoding") + f" {name!r} is not known", remedy) from None
