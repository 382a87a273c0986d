"""What ``protect`` returns."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated


@dataclass(frozen=True, kw_only=True)
class Circuit:
    """The six measures are those of its paths: it is down while both are."""

    id: Annotated[str, Column("Circuit")]
    source: Annotated[str, Column("", kinds.NODE)]
    target: Annotated[str, Column("", kinds.NODE)]
    paths: list[list[str]]
    """Two lists of links from the source, the working one first. They are the same if there is
    only one path. There are none if there is no path, or a limit came first."""
    latencies_ms: list[float] | None
    """Of each path, if the circuit has a limit."""
    shared: list[str]
    """What can fail, and takes down both paths."""
    shared_kinds: list[str]
    availability: Quantity
    unavailability: Annotated[Quantity, Column("Unavailability", kinds.CHANCE)]
    downtime_minutes_per_year: Annotated[Quantity, Column("Downtime a year", kinds.MINUTES)]
    outages_per_year: Annotated[Quantity | None, Column("Outages a year", kinds.FIGURE)]
    mean_up_hours: Quantity | None
    mean_outage_hours: Quantity | None
    optimal: bool
    """Whether it is proved that no pair is better."""

    @property
    def working(self) -> Annotated[list[str], Column("Working", kinds.LINK, is_detail=True)]:
        return self.paths[0] if self.paths else []

    @property
    def protection(self) -> Annotated[list[str], Column("Protection", kinds.LINK, is_detail=True)]:
        return self.paths[1] if self.paths else []


@dataclass(frozen=True, slots=True)
class CircuitRoute:
    """A row of the table that ``capacity`` reads."""

    id: str
    demand: str
    capacity: float
    elements: list[str]


@dataclass(frozen=True, kw_only=True)
class Protection(Gated):
    """The result of ``protect``. ``converged`` says that every circuit is ``optimal``."""

    network: NetworkSize
    circuits: Annotated[list[Circuit], AsTable("Circuits, worst first", main=True)]
    """In the order given."""
    routes: list[CircuitRoute]
    """Each path carries its circuit's amount, or 1, so a circuit is up while 50% is left."""
