"""The result of ``pairs``."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated
from netnines.results.sites import Unavailability


@dataclass(frozen=True, slots=True)
class Pair:
    source: Annotated[str, Column("From", kinds.NODE)]
    target: Annotated[str, Column("To", kinds.NODE)]
    unavailability: Unavailability
    downtime_minutes_per_year: Annotated[Quantity, Column("Downtime a year", kinds.MINUTES)]


@dataclass(frozen=True, kw_only=True)
class Pairs(Gated):
    """The result of ``pairs``, worst first."""

    network: NetworkSize
    pairs: Annotated[list[Pair], AsTable("Time cut off from each other", main=True)]
