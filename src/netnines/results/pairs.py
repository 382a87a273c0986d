"""The result of ``pairs``."""

from dataclasses import dataclass

from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated


@dataclass(frozen=True, slots=True)
class Pair:
    source: str
    target: str
    unavailability: Quantity
    downtime_minutes_per_year: Quantity


@dataclass(frozen=True, kw_only=True)
class Pairs(Gated):
    """The result of ``pairs``, worst first."""

    network: NetworkSize
    pairs: list[Pair]
