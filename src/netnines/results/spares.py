"""What ``spares`` returns."""

from dataclasses import dataclass, field

from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True)
class Spare:
    """Where one movable spare goes: beside ``link``, or nowhere yet if that is None.

    ``cut`` holds links, this one among them, whose loss would disconnect the network but for it.
    """

    link: str | None = None
    source: str | None = None
    target: str | None = None
    cut: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class Survival:
    """The share of runs still ``connected`` ``after`` so many hours or rounds, with 95% bounds."""

    after: list[float]
    connected: list[float]
    lower: list[float]
    upper: list[float]


@dataclass(frozen=True, kw_only=True)
class Performance:
    """One policy over the simulated runs.

    ``rounds_gained`` is over no spares, and ``rounds_behind`` is how many more the result's own
    policy lasts; both are paired run by run. ``efficiency`` is None if no spare was ever fixed.
    """

    policy: str
    mean_rounds: Quantity
    mean_hours: Quantity
    mean_fixed: Quantity
    efficiency: Quantity | None
    rounds_gained: Quantity
    rounds_behind: Quantity
    never_disconnected: Quantity
    survival: Survival
    survival_by_round: Survival


@dataclass(frozen=True, kw_only=True)
class SparePlan(Result):
    """Advice for now and, after ``runs`` simulated runs, what following it is worth.

    ``policies`` has the chosen policy first, whose figures are repeated here; without runs they
    are None. ``unprotected`` lists the links whose failure would be fatal even so, fastest first.
    ``optimal`` says that no policy can be expected to survive more rounds.
    """

    policy: str
    placement: list[Spare]
    unprotected: list[str]
    optimal: bool
    runs: int = 0
    mean_rounds: Quantity | None = None
    mean_hours: Quantity | None = None
    mean_fixed: Quantity | None = None
    efficiency: Quantity | None = None
    survival: Survival | None = None
    survival_by_round: Survival | None = None
    policies: list[Performance] = field(default_factory=list)
