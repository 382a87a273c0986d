"""What ``traffic`` returns."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column, yearly
from netnines.results.kinds import PERCENT
from netnines.results.measures import Measured, NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import ForTraffic, Gated

ROUNDING = 1e-9
"""A load this close to its capacity fits."""


@dataclass(frozen=True, slots=True)
class DemandOutage:
    """``amount`` includes the growth. Optimal routing gives no figures for single demands."""

    id: Annotated[str, Column("Demand")]
    source: Annotated[str, Column("", kinds.NODE)]
    target: Annotated[str, Column("", kinds.NODE)]
    amount: Annotated[float, Column("Amount", kinds.AMOUNT, unit_field="unit")]
    unavailability: Annotated[
        Quantity | None, Column("Unavailability", kinds.CHANCE, is_detail=True)
    ]
    downtime_minutes_per_year: Annotated[Quantity | None, Column("Unmet a year", kinds.MINUTES)]
    priority: float | None = None


@dataclass(frozen=True, slots=True)
class PriorityOutage:
    """``unavailability`` is that some demand of it is not met; ``traffic_lost`` is of its own."""

    priority: Annotated[float | None, Column("Priority", kinds.Kind(str, is_number=False))]
    amount: Annotated[float, Column("Amount", kinds.AMOUNT, unit_field="unit")]
    unavailability: Annotated[Quantity, Column("Unavailability", kinds.CHANCE, is_detail=True)]
    traffic_lost: Annotated[Quantity, Column("Lost on average", kinds.PERCENT)]

    @property
    def minutes_per_year(self) -> Annotated[Quantity, Column("Hit a year", kinds.MINUTES)]:
        return yearly(self.unavailability)


@dataclass(frozen=True, slots=True)
class LinkLoad:
    """Loads are amounts in the busier direction, and utilisations are their shares of capacity.

    ``worst_cause`` is None where no single failure raises the load.
    """

    id: Annotated[str, Column("Link", kinds.LINK)]
    source: str
    target: str
    capacity: Annotated[float, Column("Capacity", kinds.AMOUNT, unit_field="unit")]
    load: Annotated[float, Column("Load", kinds.AMOUNT, unit_field="unit", is_detail=True)]
    worst_load: float
    worst_cause: Annotated[
        str | None, Column("When down", kinds.ELEMENT, kind_field="worst_cause_kind")
    ]
    capacity_needed: Annotated[float, Column("Needs", kinds.AMOUNT_NEEDED, unit_field="unit")]
    utilisation: Annotated[float, Column("All up", kinds.UTILISATION)]
    worst_utilisation: Annotated[float, Column("Worst", kinds.UTILISATION)]
    worst_cause_kind: str | None

    @property
    def overflows(self) -> bool:
        return self.worst_utilisation > 1 + ROUNDING


@dataclass(frozen=True, slots=True)
class Scenario:
    """``probability`` is that these elements are down and all others up."""

    elements: Annotated[list[str], Column("Down", kinds.ELEMENT, kind_field="kinds")]
    probability: Quantity
    traffic_unmet: Annotated[Quantity, Column("In demands hit", kinds.PERCENT)]
    kinds: list[str]
    traffic_lost: Annotated[Quantity, Column("Traffic lost", PERCENT)]

    @property
    def minutes_per_year(self) -> Annotated[Quantity, Column("Time a year", kinds.MINUTES)]:
        return yearly(self.probability)


@dataclass(frozen=True, kw_only=True)
class Traffic(ForTraffic, Gated, Measured):
    """The result of ``traffic``.

    The six measures are for "some demand is not met", or with ``delivered`` for the average bit.
    """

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
    demands: Annotated[list[DemandOutage], AsTable("Demands that suffer most", main=True)]
    """Worst first."""
    links: Annotated[list[LinkLoad], AsTable("Links, fullest first")]
    """Fullest first; none if a limit came before even the routing with everything up."""
    scenarios: Annotated[list[Scenario], AsTable("Likeliest causes")]
    """The likeliest in which each failure adds to the traffic unmet."""
    scenarios_searched: int
    traffic_lost: Quantity
    """The mean share of the traffic that does not arrive."""
    some_demand_unmet: Quantity
    """The share of the time in which some demand is not met, with ``delivered`` or without."""
    priorities: Annotated[
        list[PriorityOutage], AsTable("Priorities, in the order served", optional=True)
    ]
    """None of them unless some demand has one."""
    headroom: float | None = None
    max_growth: float | None = None
    """The largest growth shown to reach the availability ``headroom``; 0 if none does."""
