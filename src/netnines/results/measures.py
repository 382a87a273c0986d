"""What several results hold: a service's six measures, its customers and the network's size."""

from dataclasses import dataclass
from typing import Any

from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR
from netnines.results.plausible import Uncertain
from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True, slots=True)
class NetworkSize:
    nodes: int
    links: int


@dataclass(frozen=True, kw_only=True)
class Measured(Uncertain):
    """A result with the six measures. The last three are None where the data hold no rates."""

    availability: Quantity
    unavailability: Quantity
    downtime_minutes_per_year: Quantity
    outages_per_year: Quantity | None
    mean_up_hours: Quantity | None
    mean_outage_hours: Quantity | None


@dataclass(frozen=True, kw_only=True)
class ForCustomers(Result):
    """A result that may be about customers. Without a source, these fields are None."""

    sources: list[str] | None = None
    customers: float | None = None
    """The number of those that count."""
    affecting: float | None = None
    """The figures are for outages that cut off at least so many; None for the average customer."""
    customer_minutes_per_year: Quantity | None = None
    """The downtime of all customers together, in outages of any size."""


@dataclass(frozen=True, kw_only=True)
class WithSwitching(Result):
    """What of the downtime and the outages a switch ends, and a repair. None without devices."""

    switching_minutes_per_year: Quantity | None = None
    repair_minutes_per_year: Quantity | None = None
    switching_outages_per_year: Quantity | None = None
    repair_outages_per_year: Quantity | None = None
    momentary_per_year: Quantity | None = None
    """The interruptions that switching ends too soon for them to be outages (MAIFI)."""


def six_measures(
    availability: Quantity, unavailability: Quantity, outages_per_hour: Quantity | None
) -> dict[str, Any]:
    """As the fields of a ``Measured``."""
    frequency = outages_per_hour
    return {
        "availability": availability,
        "unavailability": unavailability,
        "downtime_minutes_per_year": unavailability.scaled(MINUTES_PER_YEAR),
        "outages_per_year": None if frequency is None else frequency.scaled(HOURS_PER_YEAR),
        "mean_up_hours": None if frequency is None else availability.over(frequency),
        "mean_outage_hours": None if frequency is None else unavailability.over(frequency),
    }
