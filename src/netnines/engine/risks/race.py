"""Sweeps and cut bounds on one component. Whichever is the narrower gets more of the time."""

import math
import time
from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from netnines.engine.reduce.component import Chances, Component
from netnines.engine.refine.loop import Problem
from netnines.engine.refine.series import Differentiable
from netnines.engine.risks.cut_bounds import CutBounds
from netnines.engine.risks.graphs import many_are_shared
from netnines.model.budget import Budget

_LEAST_LEAD, _MOST_LEAD = 0.25, 100  # the time for the cuts, over that for the sweeps
_SWEEP_SHARE = 0.8

_Cuts = TypeVar("_Cuts", bound=Problem)


def suits_cuts(component: Component) -> bool:
    """Whether shared risks will crowd the sweep's states."""
    if len(component.elements) == len(component.ends):
        return False
    own = set(component.own_risks)
    return many_are_shared([risk for risk in risks if risk not in own] for risks in component.risks)


def with_cut_bounds(
    component: Component, sweeps: Differentiable, customers: Sequence[float] | None = None
) -> Differentiable:
    """The sweeps, with help where it suits. ``customers`` are as for ``CutBounds``."""
    if not suits_cuts(component) or (customers is not None and any(component.directed)):
        return sweeps
    return SweepsAndCuts(component.chances, sweeps, lambda: CutBounds(component, customers))


class Race(Generic[_Cuts]):
    """Two problems about the same quantities. The sweeps have the first turn."""

    def __init__(self, sweeps: Problem, make_cuts: Callable[[], _Cuts]) -> None:
        self.cuts: _Cuts | None = None
        self._sweeps, self._make_cuts = sweeps, make_cuts
        self._sweep_seconds = self._cut_seconds = 0.0
        self._started = False

    def step(self, budget: Budget, gap: float) -> None:
        started = time.monotonic()
        if self._started and self._is_the_cuts_turn(gap):
            self.cuts = self.cuts or self._make_cuts()
            self.cuts.step(budget, gap)
            self._cut_seconds += time.monotonic() - started
        else:
            alone = self.cuts is not None and self.cuts.exhausted
            self._sweeps.step(budget if alone else budget.share(_SWEEP_SHARE), gap)
            self._sweep_seconds += time.monotonic() - started
        self._started = True

    @property
    def exhausted(self) -> bool:
        if not _width(self._sweeps):
            return True
        if self.cuts is None or not self.cuts.exhausted:
            return False
        return self._sweeps.exhausted

    @property
    def sweeps_lag_far(self) -> bool:
        return self.cuts is not None and self._lead(self.cuts) == _MOST_LEAD

    def _is_the_cuts_turn(self, gap: float) -> bool:
        if self.cuts is None:
            return True
        if self.cuts.exhausted or self._sweeps.exhausted:
            return not self.cuts.exhausted
        # Only a sweep can be exact.
        return self._cut_seconds < self._sweep_seconds * (self._lead(self.cuts) if gap else 1)

    def _lead(self, cuts: Problem) -> float:
        ratio = _width(self._sweeps) / max(_width(cuts), 1e-300)
        return min(max(4 * math.sqrt(ratio), _LEAST_LEAD), _MOST_LEAD)


def _width(problem: Problem) -> float:
    return sum(each.width for each in problem.intervals())


class SweepsAndCuts(Differentiable):
    """The intersection of the sweeps' bounds and those from likely failures."""

    def __init__(
        self, chances: Chances, sweeps: Differentiable, make_cuts: Callable[[], Differentiable]
    ) -> None:
        self.chances, self._sweeps = chances, sweeps
        self._race = Race(sweeps, make_cuts)

    def step(self, budget: Budget, gap: float) -> None:
        self._race.step(budget, gap)
        self.bounds, cuts = self._sweeps.bounds, self._race.cuts
        if cuts is not None:
            self.bounds = self.bounds.intersect(cuts.bounds)
        self.exhausted = self._race.exhausted or budget.expired()

    def importance(self, budget: Budget) -> list[tuple[float, float]]:
        cuts = self._race.cuts
        if cuts is not None and self._race.sweeps_lag_far:
            return cuts.importance(budget)
        swept = self._sweeps.importance(budget)[: len(self.chances)]
        if cuts is None or not self._sweeps.bounds.unknown:
            return swept
        pairs = zip(cuts.importance(budget), swept, strict=True)
        return [(max(one[0], other[0]), min(one[1], other[1])) for one, other in pairs]
