"""The files' columns and their meanings, in a planner's words."""

from collections.abc import Iterator
from typing import Any

from netnines.app.scenario import Opened
from netnines.model.columns import COLUMNS, Kind
from netnines.model.errors import printable
from netnines.reporting.plain_words import meaning

_MOST_COLUMNS = 300
_TITLES: dict[Kind, str] = {"links": "Links", "nodes": "Sites", "groups": "Shared risks"}


def tables(opened: Opened) -> Iterator[dict[str, Any]]:
    """Each table's columns, those that were not read first, and the meanings that they can have."""
    seen, network = dict(opened.seen), opened.network
    if network:
        unread = dict.fromkeys(network.unread_columns)
        # What has no field and is not called unread, the format's own reader has used.
        seen = {key: field for key, field in seen.items() if field or key[1] in unread}
        placed = {header for (_, header), field in seen.items() if not field}
        for header in (each for each in unread if each not in placed):
            owners = [kind for kind in _TITLES if (kind, header) in seen]
            seen[owners[0] if owners else "links", header] = None
    else:  # the reading may have stopped before it matched any
        for column, header in opened.options.get("column", {}).items():
            table, _, name = column.rpartition(".")
            seen |= {key: name for key in seen if key == (table or "links", header)}
    for kind, title in _TITLES.items():
        columns = [
            {"header": header, "name": printable(header), "field": field and f"{kind}.{field}"}
            for (owner, header), field in seen.items()
            if owner == kind
        ]
        if columns:
            yield {
                "title": title,
                "columns": sorted(columns, key=lambda each: bool(each["field"]))[:_MOST_COLUMNS],
                "meanings": {f"{kind}.{name}": meaning(name) for name in COLUMNS[kind]},
            }
