"""The result of ``polynomial``."""

import math
from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.measures import NetworkSize
from netnines.results.result import Result

TOO_LONG = 10**1000
"""A count from here on is shown by its first digits."""


def spelled(count: int) -> str:
    if count < TOO_LONG:
        return str(count)
    power, fraction = divmod(math.log10(count), 1)
    return f"about {10**fraction:.5f}e{power:.0f}"


_WHOLE = kinds.Kind(lambda count: spelled(count.value))


@dataclass(frozen=True)
class Count:
    links: Annotated[int, Column("Links up", _WHOLE)]
    count: Annotated[int, Column("Working sets", _WHOLE)]


def _by_size(counts: list[int]) -> list[Count]:
    return [Count(links, count) for links, count in enumerate(counts)]


@dataclass(frozen=True, kw_only=True)
class Polynomial(Result):
    """The result of ``polynomial``. ``counts`` is None if a limit came first."""

    network: NetworkSize
    counts: Annotated[list[int] | None, AsTable("Working sets of links", main=True, rows=_by_size)]
