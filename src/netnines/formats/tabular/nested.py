"""Records within records, as columns with headers such as 'location.lat'."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import chain
from typing import Any

from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import Kind

Records = Sequence[Mapping[str, Any]]
_DEEPEST = 5


def unnested(records: Records, settings: Settings, *kinds: Kind) -> Records:
    """A status or a unit stays one cell. A list is opened only where the user names an item."""
    named = [
        each for kind in kinds for each in settings.named_headers(kind).values() if "." in each
    ]
    cells = chain.from_iterable(each.values() for each in records)
    if not named and dict not in map(type, cells):
        return records
    keys = [key for key in dict.fromkeys(chain.from_iterable(records)) if isinstance(key, str)]
    statuses = match_headers("nodes", keys, settings).get("status", ())
    whole = {"graphics", *(keys[match.position] for match in statuses)}
    whole.update(key for key in keys if key.lower().endswith("unit"))

    def opened(header: Any, cell: Any, depth: int) -> Iterator[tuple[str, Any]]:
        is_named = any(each.startswith(f"{header}.") for each in named)
        if is_named and isinstance(cell, list | tuple):
            cell = dict(enumerate(cell))
        if isinstance(cell, dict) and depth < _DEEPEST and (is_named or header not in whole):
            for key, inner in cell.items():
                yield from opened(f"{header}.{key}", inner, depth + 1)
        else:
            yield header, cell

    return [dict(pair for item in each.items() for pair in opened(*item, 0)) for each in records]
