"""The result of ``weakpoints``."""

from dataclasses import dataclass, field

from netnines.model.earth import distance_text, place_text
from netnines.results.customers import ForCustomers
from netnines.results.importance import WeakPoint
from netnines.results.measures import Measured, NetworkSize
from netnines.results.requirement import Gated


@dataclass(frozen=True, slots=True)
class SharedRisk:
    """A span or another group, and the members that fail with it."""

    id: str
    links: list[str]
    nodes: list[str]
    length_km: float | None = None
    ends: list[list[float]] | None = None
    """Of a trench: the latitude and longitude at which it starts, and at which it ends."""

    def _where(self) -> str:
        if not self.ends or self.length_km is None:
            return ""
        start, end = (place_text(*place) for place in self.ends)
        return f"{distance_text(self.length_km)} from {start} to {end}"


@dataclass(frozen=True, slots=True)
class NotDiverse:
    """Separate links that any one of ``risks`` takes down together, and no other link with them."""

    links: list[str]
    risks: list[str]
    probability: float
    """The chance that one of those risks is down."""
    single_point: bool
    """Whether one of them is a single point of failure."""


@dataclass(frozen=True, slots=True)
class Cut:
    """Elements whose joint failure takes the service down, none of them needlessly."""

    elements: list[str]
    kinds: list[str]
    probability: float
    """The chance that all of them are down at once."""
    customers: float | None = None
    """With sources, those whom it takes out."""


@dataclass(frozen=True, slots=True)
class SinglePoint:
    """An element whose failure alone takes the service down."""

    id: str
    kind: str
    customers: float | None = None
    """With sources, those whom it takes out."""


@dataclass(frozen=True, kw_only=True)
class WeakPoints(Gated, ForCustomers, Measured):
    """The result of ``weakpoints``."""

    network: NetworkSize
    elements: list[WeakPoint]
    single_points_of_failure: list[SinglePoint]
    cuts: list[Cut]
    shared_risks: list[SharedRisk] = field(default_factory=list)
    not_diverse: list[NotDiverse] = field(default_factory=list)
    _advice: list[str] = field(default_factory=list, repr=False)
