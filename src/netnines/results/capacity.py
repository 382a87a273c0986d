"""What ``capacity`` returns."""

from dataclasses import dataclass
from typing import Literal

from netnines.results.importance import WeakPoint
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

Verdict = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True, slots=True)
class CapacityLevel:
    """One value of the capacity left. The last three fields are those of a need of that size."""

    capacity: float | None
    """None for several demands at once, whose level is the smallest share that any keeps."""
    share: float
    probability: Quantity
    """The chance that exactly this much is left."""
    availability: Quantity
    unavailability: Quantity
    outages_per_year: Quantity | None


@dataclass(frozen=True, slots=True)
class ClassCheck:
    """The chance of a failure class or a worse one, beside its target."""

    id: str
    condition: str
    """In words, such as 'at most 60%' or 'below 1500'."""
    probability: Quantity
    target: float
    verdict: Verdict
    """'undecided' where the target lies inside the probability's bounds."""


@dataclass(frozen=True, kw_only=True)
class Service:
    """What is known of one demand, or of all at once. What was not asked for is None."""

    routes: int
    total_capacity: float
    expected_capacity: float
    need: float | None = None
    """For several demands, the sum of their needs."""
    availability: Quantity | None = None
    unavailability: Quantity | None = None
    downtime_minutes_per_year: Quantity | None = None
    outages_per_year: Quantity | None = None
    mean_up_hours: Quantity | None = None
    mean_outage_hours: Quantity | None = None
    method: str = "sweep"
    distribution: list[CapacityLevel] | None = None
    """Highest level first."""
    path_sets: list[list[str]] | None = None
    path_sets_complete: bool | None = None
    classes: list[ClassCheck] | None = None


@dataclass(frozen=True, kw_only=True)
class DemandService(Service):
    """One demand on its own."""

    id: str


@dataclass(frozen=True, kw_only=True)
class Capacity(Service, Gated):
    """The result of ``capacity``: all demands at once, and in ``demands`` each on its own."""

    elements: list[WeakPoint] | None
    demands: list[DemandService]
