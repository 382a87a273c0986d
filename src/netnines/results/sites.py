"""The result of ``sites``."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column, yearly
from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

Unavailability = Annotated[
    Quantity,
    Column("Unavailability", kinds.LONG_CHANCE),
    Column("Nines", kinds.NINES, is_detail=True),
]
_NONE = Quantity.exactly(0.0)


@dataclass(frozen=True, slots=True)
class Size:
    """Outages in which at least so many customers are cut off."""

    customers: Annotated[float, Column("At least so many cut off", kinds.AMOUNT)]
    unavailability: Annotated[Quantity, Column("Unavailability", kinds.LONG_CHANCE)]
    outages_per_year: Annotated[Quantity | None, Column("Outages a year", kinds.FIGURE)]

    @property
    def minutes_per_year(self) -> Annotated[Quantity, Column("Time a year", kinds.MINUTES)]:
        return yearly(self.unavailability)


@dataclass(frozen=True, slots=True)
class Site:
    """``outages_per_year`` and ``mean_outage_hours`` are None where the data hold no rates."""

    id: Annotated[str, Column("Site", kinds.NODE)]
    unavailability: Unavailability
    downtime_minutes_per_year: Annotated[Quantity, Column("Downtime a year", kinds.MINUTES)]
    customers: Annotated[float, Column("Customers", kinds.AMOUNT)] = 0.0
    customer_minutes_per_year: Annotated[
        Quantity, Column("Customer-minutes", kinds.LONG_FIGURE, is_detail=True)
    ] = _NONE
    outages_per_year: Annotated[Quantity | None, Column("Outages a year", kinds.FIGURE)] = None
    mean_outage_hours: Annotated[
        Quantity | None, Column("Mean outage", kinds.HOURS, is_detail=True)
    ] = None


@dataclass(frozen=True, slots=True)
class SwitchedSite(Site):
    """In a network with devices: what of its downtime and outages a switch ends, and a repair."""

    switching_minutes_per_year: Annotated[
        Quantity, Column("Awaiting a switch", kinds.MINUTES, is_detail=True)
    ] = _NONE
    repair_minutes_per_year: Quantity = _NONE
    switching_outages_per_year: Quantity = _NONE
    repair_outages_per_year: Quantity = _NONE
    momentary_per_year: Annotated[
        Quantity, Column("Momentary a year", kinds.FIGURE, is_detail=True)
    ] = _NONE


@dataclass(frozen=True, kw_only=True)
class Sites(Gated):
    """The result of ``sites``, worst first."""

    network: NetworkSize
    sources: list[str]
    sites: Annotated[list[Site], AsTable("Sites, worst first", main=True)]
    sizes: Annotated[list[Size] | None, AsTable("Outages by size")] = None
    """If asked for; smallest first."""


@dataclass(frozen=True, kw_only=True)
class SwitchedSites(Sites):
    sites: Annotated[list[SwitchedSite], AsTable("Sites, worst first", main=True)]  # type: ignore[assignment]
