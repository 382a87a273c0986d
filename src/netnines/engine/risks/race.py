"""Sweeps and cut bounds on one component. Whichever is the narrower gets more of the time."""

import math
import statistics
import time
from collections.abc import Callable, Sequence
from functools import partial
from typing import Generic, TypeVar

from netnines.engine.reduce.component import Chances, Component
from netnines.engine.refine.loop import Problem
from netnines.engine.refine.series import Differentiable
from netnines.engine.risks.cut_bounds import CutBounds
from netnines.engine.risks.graphs import many_are_shared
from netnines.model.budget import Budget

_LEAST_LEAD, _MOST_LEAD = 0.25, 100  # the time for the cuts, over that for the sweeps
_SWEEP_SHARE = 0.8
_DENSE = 2.5  # links a node
_FEW_NODES, _FEW_TERMINALS = 26, 8  # those have the exact methods, and the corridors
_RELIABLE = 0.03  # the mean unavailability up to which few failures make the likely cuts
_HEAD_START_SECONDS = 0.1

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
    in_reserve = not suits_cuts(component)
    if customers is not None and (in_reserve or any(component.directed)):
        return sweeps
    if in_reserve and not _is_fabric(component):
        return sweeps
    make_cuts = partial(CutBounds, component, customers)
    return SweepsAndCuts(component.chances, sweeps, make_cuts, in_reserve)


def _is_fabric(component: Component) -> bool:
    """Whether a cut may take so many failures that no capped sweep keeps their state."""
    is_dense = len(component.ends) >= _DENSE * len(component.nodes)
    is_small = len(component.nodes) <= _FEW_NODES or len(component.terminals) <= _FEW_TERMINALS
    if is_small or not is_dense:
        return False
    return statistics.fmean(down for _, down in component.chances) <= _RELIABLE


class Race(Generic[_Cuts]):
    """Two problems about the same quantities. The sweeps have the first turn.

    Cuts that are ``in_reserve`` join only if the sweeps do not soon get within a factor of 2.
    """

    def __init__(
        self, sweeps: Problem, make_cuts: Callable[[], _Cuts], in_reserve: bool = False
    ) -> None:
        self._in_reserve = in_reserve
        self.cuts: _Cuts | None = None
        self._sweeps, self._make_cuts = sweeps, make_cuts
        self._sweep_seconds = self._cut_seconds = 0.0
        self._started = False

    def step(self, budget: Budget, gap: float) -> None:
        started = time.monotonic()
        if self._started and self._is_the_cuts_turn(budget):
            self.cuts = self.cuts or self._make_cuts()
            self.cuts.step(budget, gap)
            self._cut_seconds += time.monotonic() - started
        else:
            alone = self._in_reserve if self.cuts is None else self.cuts.exhausted
            self._sweeps.step(budget if alone else budget.share(_SWEEP_SHARE), gap)
            self._sweep_seconds += time.monotonic() - started
        self._started = True

    @property
    def exhausted(self) -> bool:
        if not _width(self._sweeps):
            return True
        if self.cuts is None:
            return self._sweeps.exhausted and not self._needs_cuts()
        return self.cuts.exhausted and self._sweeps.exhausted

    @property
    def sweeps_lag_far(self) -> bool:
        return self.cuts is not None and self._lead(self.cuts) == _MOST_LEAD

    def _needs_cuts(self) -> bool:
        return not self._in_reserve or any(x.width > x.lower for x in self._sweeps.intervals())

    def _is_the_cuts_turn(self, budget: Budget) -> bool:
        if self.cuts is None:
            is_late = budget.tolerance > 0 and self._sweep_seconds > _HEAD_START_SECONDS
            return self._needs_cuts() and (
                not self._in_reserve or is_late or self._sweeps.exhausted
            )
        if self.cuts.exhausted or self._sweeps.exhausted:
            return not self.cuts.exhausted
        # Only a sweep can be exact.
        lead = self._lead(self.cuts) if budget.tolerance else 1
        return self._cut_seconds < self._sweep_seconds * lead

    def _lead(self, cuts: Problem) -> float:
        ratio = _width(self._sweeps) / max(_width(cuts), 1e-300)
        return min(max(4 * math.sqrt(ratio), _LEAST_LEAD), _MOST_LEAD)


def _width(problem: Problem) -> float:
    return sum(each.width for each in problem.intervals())


class SweepsAndCuts(Differentiable):
    """The intersection of the sweeps' bounds and those from likely failures."""

    def __init__(
        self,
        chances: Chances,
        sweeps: Differentiable,
        make_cuts: Callable[[], Differentiable],
        in_reserve: bool = False,
    ) -> None:
        self.chances, self._sweeps = chances, sweeps
        self._race = Race(sweeps, make_cuts, in_reserve)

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
