"""What ``spares`` returns."""

from dataclasses import dataclass, field
from typing import Annotated

from netnines.model.errors import some
from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True)
class Spare:
    """Where one movable spare goes: beside ``link``, or nowhere yet if that is None.

    ``cut`` holds links, this one among them, whose loss would disconnect the network but for it.
    """

    link: Annotated[str | None, Column("", kinds.LINK)] = None
    source: str | None = None
    target: str | None = None
    cut: list[str] = field(default_factory=list)


@dataclass(frozen=True)
class _Advice(Spare):
    spare: Annotated[str, Column("Spare")] = ""

    @property
    def advice(self) -> Annotated[str, Column("Advice")]:
        return "wait" if self.link is None else f"back {self.link}"

    @property
    def reason(self) -> Annotated[str, Column("Why")]:
        if len(self.cut) == 1:
            return "its loss alone would disconnect the network"
        return f"protects the cut {some(self.cut)}" if self.cut else ""


def _numbered(placement: list[Spare]) -> list[_Advice]:
    return [_Advice(**vars(x), spare=f"Spare {number}") for number, x in enumerate(placement, 1)]


@dataclass(frozen=True)
class Survival:
    """The share of runs still ``connected`` ``after`` so many hours or rounds, with 95% bounds."""

    after: list[float]
    connected: list[float]
    lower: list[float]
    upper: list[float]


@dataclass(frozen=True)
class _SurvivalPoint:
    after: float
    connected: float
    lower: float
    upper: float


def _points(curve: Survival) -> list[_SurvivalPoint]:
    return list(map(_SurvivalPoint, curve.after, curve.connected, curve.lower, curve.upper))


_CURVE = AsTable(rows=_points)


@dataclass(frozen=True, kw_only=True)
class Performance:
    """One policy over the simulated runs.

    ``rounds_gained`` is over no spares, and ``rounds_behind`` is how many more the result's own
    policy lasts; both are paired run by run. ``efficiency`` is None if no spare was ever fixed.
    """

    policy: Annotated[str, Column("Policy")]
    mean_rounds: Annotated[Quantity, Column("Rounds", kinds.MEAN)]
    mean_hours: Annotated[Quantity, Column("Hours", kinds.MEAN)]
    mean_fixed: Annotated[Quantity, Column("Spares fixed", kinds.MEAN)]
    efficiency: Annotated[Quantity | None, Column("Efficiency", kinds.MEAN)]
    rounds_gained: Quantity
    rounds_behind: Annotated[Quantity, Column("Rounds behind", kinds.MEAN)]
    never_disconnected: Quantity
    survival: Annotated[Survival, _CURVE]
    survival_by_round: Annotated[Survival, _CURVE]


@dataclass(frozen=True, kw_only=True)
class SparePlan(Result):
    """Advice for now and, after ``runs`` simulated runs, what following it is worth.

    ``policies`` has the chosen policy first, whose figures are repeated here; without runs they
    are None. ``unprotected`` lists the links whose failure would be fatal even so, fastest first.
    ``optimal`` says that no policy can be expected to survive more rounds.
    """

    policy: str
    placement: Annotated[list[Spare], AsTable("Where to put the spares", main=True, rows=_numbered)]
    unprotected: list[str]
    optimal: bool
    runs: int = 0
    mean_rounds: Quantity | None = None
    mean_hours: Quantity | None = None
    mean_fixed: Quantity | None = None
    efficiency: Quantity | None = None
    survival: Annotated[Survival | None, _CURVE] = None
    survival_by_round: Annotated[Survival | None, _CURVE] = None
    policies: Annotated[list[Performance], AsTable("Until disconnection")] = field(
        default_factory=list
    )
