"""The tables that a reading met, for a caller that shows them, even when the reading fails."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import NamedTuple

from netnines.formats.tabular.headers import Matches
from netnines.model.typed import as_text

FIRST_ROWS = 3


class SeenColumn(NamedTuple):
    header: str
    field: str | None
    first_cells: list[str]


Seen = dict[tuple[str, str | None], list[SeenColumn]]
"""By the table's name, such as 'over.links', and its file or sheet."""

_SEEN: ContextVar[Seen | None] = ContextVar("seen", default=None)


@contextmanager
def headers_seen() -> Iterator[Seen]:
    seen: Seen = {}
    token = _SEEN.set(seen)
    try:
        yield seen
    finally:
        _SEEN.reset(token)


def see(
    table: str,
    place: str | None,
    headers: Sequence[str],
    matches: Matches,
    cells_at: Callable[[int], Sequence[object]],
) -> None:
    if (seen := _SEEN.get()) is not None:
        fields = {match.position: field for field, found in matches.items() for match in found}
        seen[table, place] = [
            SeenColumn(header, fields.get(at), [*map(as_text, cells_at(at)[:FIRST_ROWS])])
            for at, header in enumerate(headers)
            if header
        ]
