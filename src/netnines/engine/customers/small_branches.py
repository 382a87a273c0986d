"""Large outages of a large access network, bounded without sweeping its small branches.

Move each small branch's customers up to where it begins. Whoever is then cut off truly is, which
gives a lower bound. The small branches lose more than some margin only with a tiny chance, by
Chernoff's bound, so the same network with the threshold less that margin gives an upper bound.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from netnines.engine.connectivity.solve import Solution
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Numbers
from netnines.engine.refine.series import Unavailability
from netnines.model.budget import Budget
from netnines.model.supply import Supply
from netnines.results.quantity import Bounds, Quantity, upper_end

_FIRST_SHARE, _NARROWING = 1 / 16, 4  # of the threshold, below which a branch is small
_TAIL_SHARE = 1e-3  # of the width that a step can hope for
_SLOPES = (0.25, 1, 2, 4, 7, 10, 15, 22, 32, 48)  # tried in the bound, times the largest loss


class WithoutSmallBranches(Unavailability):
    """Each step keeps smaller branches. ``solve`` sweeps the whole of a service."""

    def __init__(self, forest: Forest, solve: Callable[[Supply, Budget], Solution]) -> None:
        self._forest, self._solve, self._share = forest, solve, _FIRST_SHARE
        self._subtrees = forest.upward(forest.customers, np.ones(len(forest.nodes)))[forest.nodes]
        self.outages_per_hour = Quantity.between(0.0, float(np.nansum(forest.frequency)))

    def step(self, budget: Budget, gap: float) -> None:
        forest, share = self._forest, self._share
        threshold = forest.service.affecting or 0.0
        small = self._subtrees < share * threshold
        self._share /= _NARROWING
        if 2 * small.sum() < len(small) or budget.expired():
            self.exhausted = True  # the whole network costs little more
            return
        kept, customers = forest.without(small)
        service = Supply(kept, tuple(customers.tolist()), threshold)
        limits = replace(budget, tolerance=max(budget.tolerance / 4, share / 16))
        least = self._solve(service, limits.share(0.5))
        tail = max(_TAIL_SHARE * share * least.bounds.down, budget.negligible / 4, 1e-300)
        margin = self._margin(small, tail)
        lower, upper = least.bounds.down, 1.0
        most = None
        if margin < threshold:
            most = self._solve(service.at_least(threshold - margin), limits)
            upper = min(most.bounds.down + most.bounds.unknown + tail, 1.0)
        width = upper_end(lower, upper) - lower
        self.bounds = self.bounds.intersect(Bounds(1 - upper, lower, width))
        self.exhausted = not limits.satisfied_by(least.bounds)
        if most and least.outages_per_hour and most.outages_per_hour:
            self._bound_outages(least.outages_per_hour, most.outages_per_hour, width, tail)

    def _margin(self, small: NDArray[np.bool_], tail: float) -> float:
        """What the small branches' losses reach with no more than the chance ``tail``."""
        forest, all_up = self._forest, np.ones(len(self._forest.up))
        at_stake = np.where(small, self._subtrees, 0.0)
        certain = float(np.sum(at_stake * (1 - forest.hops_if(all_up))))
        losses = forest.importance(at_stake, all_up)
        failing = np.flatnonzero(losses * forest.down)
        return certain + _chernoff(losses[failing], forest.down[failing], tail)

    def _bound_outages(self, least: Quantity, most: Quantity, doubt: float, tail: float) -> None:
        """The true outages lie between two sets of states that differ by the chance ``doubt``."""
        forest = self._forest
        changing = forest.frequency > 0
        failures = float(np.sum(forest.frequency[changing] / forest.up[changing]))
        repairs = float(np.sum(forest.frequency[changing] / forest.down[changing]))
        found = Quantity.between(
            max(least.lower - failures * doubt, 0.0), most.upper + failures * doubt + repairs * tail
        )
        self.outages_per_hour = self.outages_per_hour.intersect(found)


def _chernoff(losses: Numbers, chances: Numbers, tail: float) -> float:
    """A sum that independent losses, each with its chance, pass with no more than ``tail``."""
    if not len(losses):
        return 0.0
    slopes = (each / float(losses.max()) for each in _SLOPES)
    return min(
        float(np.sum(np.log1p(chances * np.expm1(slope * losses))) - math.log(tail)) / slope
        for slope in slopes
    )
