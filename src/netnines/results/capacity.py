"""What ``capacity`` returns."""

from dataclasses import dataclass
from typing import Annotated, Literal

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.importance import WeakPoint
from netnines.results.plausible import Uncertain
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated

Verdict = Literal["pass", "fail", "undecided"]


@dataclass(frozen=True, slots=True)
class CapacityLevel:
    """One value of the capacity left. The last three fields are those of a need of that size."""

    capacity: Annotated[float | None, Column("Capacity", kinds.AMOUNT)]
    """None for several demands at once, whose level is the smallest share that any keeps."""
    share: Annotated[float, Column("Share", kinds.LONG_PERCENT)]
    probability: Annotated[Quantity, Column("Chance", kinds.LONG_CHANCE)]
    """The chance that exactly this much is left."""
    availability: Quantity
    unavailability: Annotated[Quantity, Column("Chance of less", kinds.LONG_CHANCE)]
    outages_per_year: Annotated[Quantity | None, Column("Falls below, a year", kinds.CHANCE)]


@dataclass(frozen=True, slots=True)
class ClassCheck:
    """The chance of a failure class or a worse one, beside its target."""

    id: Annotated[str, Column("Class")]
    condition: Annotated[str, Column("Capacity left")]
    """In words, such as 'at most 60%' or 'below 1500'."""
    probability: Annotated[Quantity, Column("Chance", kinds.CHANCE)]
    target: Annotated[float, Column("Target", kinds.STATED_CHANCE)]
    verdict: Annotated[Verdict, Column("Verdict")]
    """'undecided' where the target lies inside the probability's bounds."""


@dataclass(frozen=True, kw_only=True)
class Service:
    """What is known of one demand, or of all at once. What was not asked for is None."""

    routes: int
    total_capacity: Annotated[float, Column("Capacity", kinds.AMOUNT)]
    expected_capacity: Annotated[float, Column("On average", kinds.MEAN_AMOUNT)]
    need: Annotated[float | None, Column("Need", kinds.AMOUNT)] = None
    """For several demands, the sum of their needs."""
    availability: Quantity | None = None
    unavailability: Annotated[Quantity | None, Column("Unavailability", kinds.CHANCE)] = None
    downtime_minutes_per_year: Annotated[Quantity | None, Column("Short a year", kinds.MINUTES)] = (
        None
    )
    outages_per_year: Annotated[Quantity | None, Column("Outages a year", kinds.FIGURE)] = None
    mean_up_hours: Quantity | None = None
    mean_outage_hours: Quantity | None = None
    method: str = "sweep"
    distribution: Annotated[list[CapacityLevel] | None, AsTable("The capacity left", main=True)] = (
        None
    )
    """Highest level first."""
    path_sets: list[list[str]] | None = None
    path_sets_complete: bool | None = None
    classes: Annotated[list[ClassCheck] | None, AsTable("Failure classes")] = None


@dataclass(frozen=True, kw_only=True)
class DemandService(Service):
    """One demand on its own."""

    id: Annotated[str, Column("Demand")]

    @property
    def classes_missed(self) -> Annotated[list[str], Column("Classes missed")]:
        return [check.id for check in self.classes or () if check.verdict != "pass"]


@dataclass(frozen=True, kw_only=True)
class Capacity(Uncertain, Service, Gated):
    """The result of ``capacity``: all demands at once, and in ``demands`` each on its own."""

    elements: Annotated[list[WeakPoint] | None, AsTable("Weakest points", main=True)]
    demands: Annotated[list[DemandService], AsTable("Each demand alone, worst first")]
