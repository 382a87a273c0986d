"""The headers that a reading met, for a caller that shows them, even when the reading fails."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar

from netnines.formats.tabular.headers import Matches
from netnines.model.columns import Kind

Seen = dict[tuple[Kind, str], str | None]
"""By table and header, the field that the header names."""

_SEEN: ContextVar[Seen | None] = ContextVar("seen", default=None)


@contextmanager
def headers_seen() -> Iterator[Seen]:
    seen: Seen = {}
    token = _SEEN.set(seen)
    try:
        yield seen
    finally:
        _SEEN.reset(token)


def see(kind: Kind, headers: Sequence[str], matches: Matches) -> None:
    if (seen := _SEEN.get()) is not None:
        fields = {match.position: field for field, found in matches.items() for match in found}
        for position, header in enumerate(headers):
            if header and not seen.get((kind, header)):
                seen[kind, header] = fields.get(position)
