"""The result of ``sites``."""

from dataclasses import dataclass

from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

_NONE = Quantity.exactly(0.0)


@dataclass(frozen=True, slots=True)
class Size:
    """Outages in which at least so many customers are cut off."""

    customers: float
    unavailability: Quantity
    outages_per_year: Quantity | None


@dataclass(frozen=True, slots=True)
class Site:
    """``outages_per_year`` and ``mean_outage_hours`` are None where the data hold no rates."""

    id: str
    unavailability: Quantity
    downtime_minutes_per_year: Quantity
    customers: float = 0.0
    outages_per_year: Quantity | None = None
    mean_outage_hours: Quantity | None = None
    customer_minutes_per_year: Quantity = _NONE


@dataclass(frozen=True, kw_only=True)
class Sites(Gated):
    """The result of ``sites``, worst first."""

    network: NetworkSize
    sources: list[str]
    sites: list[Site]
    sizes: list[Size] | None = None
    """If asked for; smallest first."""
