"""What ``design`` returns."""

from dataclasses import dataclass, field
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.measures import ForCustomers, NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated


@dataclass(frozen=True, slots=True)
class CandidateLink:
    """An optional link. ``suggested`` tells that netnines proposed it."""

    id: Annotated[str, Column("Link", kinds.LINK)]
    source: Annotated[str, Column("From")]
    target: Annotated[str, Column("To")]
    cost: Annotated[float, Column("Pay", kinds.AMOUNT, unit_field="cost_unit")]
    length_km: float | None
    suggested: bool


@dataclass(frozen=True, slots=True)
class Point:
    """A set of candidates to build, and the network that results."""

    cost: Annotated[float, Column("Pay", kinds.AMOUNT, unit_field="cost_unit")]
    links: Annotated[list[str], Column("Add", kinds.LINKS_TO_BUILD)]
    unavailability: Quantity
    availability: Annotated[Quantity, Column("Availability", kinds.AVAILABILITY)]
    downtime_minutes_per_year: Annotated[Quantity, Column("Down a year", kinds.MINUTES)]
    minutes_saved_per_year: Annotated[Quantity, Column("Saves a year", kinds.MINUTES)]
    """Against building nothing."""
    customer_minutes_per_year: Annotated[
        Quantity | None, Column("Customer-minutes", kinds.LONG_FIGURE, is_detail=True)
    ] = None
    """With sources, where the figures are the average customer's; so is the next."""
    customer_minutes_saved_per_year: Annotated[
        Quantity | None, Column("Customer-minutes saved", kinds.LONG_FIGURE, is_detail=True)
    ] = None


@dataclass(frozen=True, kw_only=True)
class Design(ForCustomers, Gated):
    """The result of ``design``."""

    front: Annotated[list[Point], AsTable("The best for each price", main=True)]
    """Cheapest first. A budget or a target narrows it to the one picked, or to none."""
    optimal: bool
    """Whether it is proved that no set of candidates beats a point, and none is missing."""
    alternatives: Annotated[list[Point], AsTable("The other designs")]
    """The points of the front that a budget or a target did not pick."""
    existing: Point
    """The network with nothing built."""
    candidates: list[CandidateLink]
    cost_unit: str | None
    """'km' or 'links' where the costs are lengths or counts; None where they are the user's."""
    network: NetworkSize
    terminals: list[str] | None
    """None where every node must be connected."""
    _budget: float | None = field(default=None, repr=False)
    _target: float | None = field(default=None, repr=False)
