"""How the user asks for files to be read: column names, encoding and decimal mark."""

import codecs
import datetime
from collections.abc import Iterable, Mapping

from netnines.model.columns import COLUMNS, Kind
from netnines.model.errors import InputError, nearest
from netnines.model.options.shared import DEFAULT_SNAP_METRES, ColumnNames
from netnines.model.text import option

_MARKS = {".": ".", "point": ".", "dot": ".", ",": ",", "comma": ","}


class Settings:
    """The checked reading options of one call. It notes which named columns were found."""

    def __init__(
        self, column: ColumnNames = None, encoding: str | None = None, decimal: str | None = None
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
        self._headers = _named_columns(column) if column else {}
        self._found: set[str] = set()
        self._seen: list[str] = []

    def named_header(self, kind: Kind, field: str) -> str | None:
        """The header that the user gave for a field. An empty one turns the field off."""
        return self._headers.get(f"{kind}.{field}", self._headers.get(field))

    def named_headers(self, kind: Kind) -> dict[str, str]:
        """``named_header`` for each field that has one."""
        named = ((f, self.named_header(kind, f)) for f in (COLUMNS[kind] if self._headers else ()))
        return {field: header for field, header in named if header is not None}

    def skipped_fields(self, kind: Kind) -> frozenset[str]:
        return frozenset(field for field, header in self.named_headers(kind).items() if not header)

    def note_headers(self, kind: Kind, headers: Iterable[str], found: Iterable[str]) -> None:
        self._seen += filter(None, headers)
        self._found.update(name for field in found for name in (field, f"{kind}.{field}"))

    def require_named_columns(self, file: str | None) -> None:
        """Once all tables are read, refuse a named column that none of them has."""
        for name, header in self._headers.items():
            if header and name not in self._found:
                raise no_such_column(name, header, self._seen, file)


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


def column_entries(column: ColumnNames) -> list[str]:
    """The option ``column`` in any of its forms, as a list of NAME=HEADER."""
    if isinstance(column, Mapping):
        return [f"{name}={header or ''}" for name, header in column.items()]
    return [column] if isinstance(column, str) else [*map(str, column or ())]


def _named_columns(column: ColumnNames) -> dict[str, str]:
    plain = [field for fields in COLUMNS.values() for field in fields]
    known = plain + [f"{kind}.{field}" for kind, fields in COLUMNS.items() for field in fields]
    headers: dict[str, str] = {}
    for entry in column_entries(column):
        name, equals, header = (part.strip() for part in entry.partition("="))
        name = name.lower()
        if not equals:
            remedy = "Write NAME=HEADER: length_km=Distance"
            raise InputError(option("column") + f" is {entry!r}", remedy)
        if name not in known:
            remedy = nearest(name, known if "." in name else plain)
            if header.lower() in known:
                remedy = f"Write it the other way round: {header.lower()}={name}"
            raise InputError(option("column", entry) + f": {name!r} is not a field", remedy)
        if headers.setdefault(name, header) != header:
            raise InputError(option("column") + f" names {name} twice", "Give it once")
    return headers
