"""What ``traffic`` returns."""

from dataclasses import dataclass

from netnines.results.measures import Measured, NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

ROUNDING = 1e-9
"""A load this close to its capacity fits."""


@dataclass(frozen=True, slots=True)
class DemandOutage:
    """``amount`` includes the growth. Optimal routing gives no figures for single demands."""

    id: str
    source: str
    target: str
    amount: float
    unavailability: Quantity | None
    downtime_minutes_per_year: Quantity | None


@dataclass(frozen=True, slots=True)
class LinkLoad:
    """Loads are amounts in the busier direction, and utilisations are their shares of capacity.

    ``worst_cause`` is None where no single failure raises the load.
    """

    id: str
    source: str
    target: str
    capacity: float
    load: float
    worst_load: float
    worst_cause: str | None
    capacity_needed: float
    utilisation: float
    worst_utilisation: float

    @property
    def overflows(self) -> bool:
        return self.worst_utilisation > 1 + ROUNDING


@dataclass(frozen=True, slots=True)
class Scenario:
    """``probability`` is that these elements are down and all others up."""

    elements: list[str]
    probability: Quantity
    traffic_unmet: Quantity


@dataclass(frozen=True, kw_only=True)
class Traffic(Gated, Measured):
    """The result of ``traffic``. The six measures are for "some demand is not met"."""

    network: NetworkSize
    routing: str
    growth: float
    unit: str | None
    """That of every amount, load and capacity, where the input names one."""
    total_traffic: float
    traffic_unmet: Quantity
    """The mean share of all traffic that is in unmet demands, or is not carried."""
    estimate: Quantity | None
    """A sampled unavailability with its 95% interval, where the bounds did not converge."""
    demands: list[DemandOutage]
    """Worst first."""
    links: list[LinkLoad]
    """Fullest first; none if a limit came before even the routing with everything up."""
    scenarios: list[Scenario]
    """The likeliest in which each failure adds to the traffic unmet."""
    scenarios_searched: int
