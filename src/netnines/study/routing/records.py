"""The tables of ``capacity``, from any source of tables."""

from collections.abc import Iterable

from netnines.formats.sources import read_table
from netnines.formats.tabular.settings import Settings, column_entries
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.table import Table
from netnines.model.columns import COLUMNS, Kind
from netnines.model.errors import InputError
from netnines.model.options.shared import ColumnNames, TableSource

_ROUTES_ONLY = set(COLUMNS["routes"]) - set(COLUMNS["links"]) | {"capacity"}


class RouteSettings(Settings):
    """Reads an element's ``needs`` as its ``groups``: either takes it down by failing."""

    def named_header(self, kind: Kind, field: str) -> str | None:
        named = super().named_header(kind, field)
        return "needs" if named is None and (kind, field) == ("elements", "groups") else named

    def named_headers(self, kind: Kind) -> dict[str, str]:
        usual = {"groups": "needs"} if kind == "elements" else {}
        return usual | super().named_headers(kind)

    def note_headers(self, kind: Kind, headers: Iterable[str], found: Iterable[str]) -> None:
        headers = list(headers)
        if kind == "elements" and {"needs", "groups"} <= set(map(header_key, headers)):
            raise InputError("the elements have both 'needs' and 'groups'", "List all in 'needs'")
        super().note_headers(kind, headers, found)


def split_columns(column: ColumnNames, has_network_file: bool) -> tuple[list[str], list[str]]:
    """The ``column`` entries for routes and elements, and those for the network's own files."""
    ours: list[str] = []
    theirs: list[str] = []
    for entry in column_entries(column):
        name, equals, header = entry.partition("=")
        name = name.strip().lower()
        if name in ("needs", "elements.needs"):
            ours.append(f"elements.groups{equals}{header}")
        elif name in _ROUTES_ONLY or name.startswith(("routes.", "elements.")):
            ours.append(entry)
        else:
            (theirs if has_network_file else ours).append(entry)
    return ours, theirs


def table_from(records: TableSource, kind: Kind, settings: Settings) -> Table:
    table = read_table(records, kind, settings)
    if not len(table):
        raise InputError(f"there are no {kind}", "List at least one", table.file)
    return table
