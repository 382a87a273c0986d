"""The result of ``weakpoints``."""

from dataclasses import dataclass, field
from typing import Annotated

from netnines.model.earth import distance_text, place_text
from netnines.model.text import Text
from netnines.results import kinds
from netnines.results.columns import AsTable, Column, yearly
from netnines.results.importance import WeakPoint
from netnines.results.measures import ForCustomers, Measured, NetworkSize, WithSwitching
from netnines.results.quantity import Quantity
from netnines.results.requirement import ForTraffic, Gated


@dataclass(frozen=True, slots=True)
class SharedRisk:
    """A span or another group, and the members that fail with it."""

    id: Annotated[str, Column("Shared risk", kinds.GROUP)]
    links: Annotated[list[str], Column("Links", kinds.LINK)]
    nodes: Annotated[list[str], Column("Nodes", kinds.NODE)]
    length_km: float | None = None
    ends: list[list[float]] | None = None
    """Of a trench: the latitude and longitude at which it starts, and at which it ends."""

    @property
    def place(self) -> Annotated[str, Column("Where")]:
        if not self.ends or self.length_km is None:
            return ""
        start, end = (place_text(*place) for place in self.ends)
        return f"{distance_text(self.length_km)} from {start} to {end}"


@dataclass(frozen=True, slots=True)
class NotDiverse:
    """Separate links that any one of ``risks`` takes down together, and no other link with them."""

    links: Annotated[list[str], Column("Links", kinds.LINK)]
    risks: Annotated[list[str], Column("All down with", kinds.GROUP)]
    probability: Annotated[float, Column("Chance", kinds.FIGURE)]
    """The chance that one of those risks is down."""
    single_point: Annotated[bool, Column("Single point of failure", kinds.YES)]
    """Whether one of them is a single point of failure."""

    @property
    def minutes_per_year(self) -> Annotated[Quantity, Column("Time a year", kinds.MINUTES)]:
        return yearly(self.probability)


@dataclass(frozen=True, slots=True)
class Cut:
    """Elements whose joint failure takes the service down, none of them needlessly."""

    elements: Annotated[list[str], Column("Down together", kinds.ELEMENT, kind_field="kinds")]
    kinds: list[str]
    probability: Annotated[float, Column("Chance", kinds.FIGURE)]
    """The chance that all of them are down at once."""
    customers: Annotated[float | None, Column("Customers out", kinds.AMOUNT)] = None
    """With sources, those whom it takes out."""

    @property
    def minutes_per_year(self) -> Annotated[Quantity, Column("Time a year", kinds.MINUTES)]:
        return yearly(self.probability)


@dataclass(frozen=True, slots=True)
class SinglePoint:
    """An element whose failure alone takes the service down."""

    id: Annotated[str, Column("What fails", kinds.ELEMENT)]
    kind: str
    customers: Annotated[float | None, Column("Customers out", kinds.AMOUNT)] = None
    """With sources, those whom it takes out."""


@dataclass(frozen=True, slots=True)
class Improvement:
    """A new 'breaker' or 'disconnector' on a link, or its switches made 'automatic'."""

    change: Annotated[str, Column("Change")]
    link: Annotated[str, Column("On link", kinds.LINK)]
    node: Annotated[str | None, Column("At", kinds.NODE)]
    """The end at which a new device would stand."""
    minutes_saved_per_year: Annotated[float, Column("Saved a year", kinds.MINUTES)]
    customer_minutes_saved_per_year: Annotated[
        float | None, Column("Customer-minutes saved", kinds.LONG_FIGURE)
    ]


@dataclass(frozen=True, kw_only=True)
class WeakPoints(ForTraffic, Gated, WithSwitching, ForCustomers, Measured):
    """The result of ``weakpoints``."""

    network: NetworkSize
    elements: Annotated[list[WeakPoint], AsTable("Weakest points", main=True)]
    single_points_of_failure: Annotated[
        list[SinglePoint], AsTable("Single points of failure, and whom they take out")
    ]
    cuts: Annotated[
        list[Cut],
        AsTable("Likeliest cuts", "The chance is that of all its members being down at once."),
    ]
    shared_risks: Annotated[list[SharedRisk], AsTable("What these shared risks take down")]
    not_diverse: Annotated[list[NotDiverse], AsTable("Links that seem diverse and are not")]
    improvements: Annotated[
        list[Improvement] | None,
        AsTable(
            "Devices that would save most",
            "Each saving is for that change alone. An automatic switch takes no time.",
        ),
    ] = None
    """In a network with devices, the best first."""
    _advice: list[Text] = field(default_factory=list, repr=False)
