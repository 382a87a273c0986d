"""Cases that are each met once several links have enough modules."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.model.budget import Budget
from netnines.planning.modules.scenarios import Numbers

Counts = NDArray[np.int32]
"""Modules, by link."""

MOST_LEVELS = 128
"""So many counts of one link's modules are told apart, where a rough answer will do."""


class Needs(NamedTuple):
    """``counts`` has a row for each case, and ``weights`` what is lost if it is not met."""

    counts: Counts
    weights: Numbers

    def lost_with(self, modules: Counts) -> float:
        return float(self.weights[(self.counts > modules).any(axis=1)].sum())

    def sure(self, allowed: float) -> Counts:
        """The modules whose cases alone weigh more than may be lost."""
        sure = np.zeros(self.counts.shape[1], np.int32)
        for link, column in enumerate(self.counts.T):
            levels, level_of = np.unique(column, return_inverse=True)
            at_least = np.cumsum(np.bincount(level_of, self.weights)[::-1])[::-1]
            sure[link] = levels[at_least > allowed].max(initial=0)
        return sure

    def beyond(self, bought: Counts) -> "Needs":
        """The cases that need more. Those with the same further needs are one."""
        counts = np.where(self.counts > bought, self.counts, 0)
        is_open = counts.any(axis=1)
        counts = np.ascontiguousarray(counts[is_open])
        if not len(counts):
            return Needs(counts, np.zeros(0))
        rows = counts.view(np.dtype((np.void, counts.strides[0]))).ravel()
        _, first, merged = np.unique(rows, return_index=True, return_inverse=True)
        return Needs(counts[first], np.bincount(merged, self.weights[is_open]).astype(float))

    def thinned(self, costs: Numbers, budget: Budget) -> list[tuple[Counts, float]]:
        """Ever smaller plans, and what each loses: from one that meets all, down to nothing.

        Each step takes away the modules that lose least for their cost.
        """
        links = np.arange(len(costs))
        step = np.maximum(-(-self.counts.max(axis=0, initial=0) // MOST_LEVELS), 1)
        levels = np.asfortranarray(-(-self.counts // step))
        at_stake = np.array([np.bincount(x, self.weights, MOST_LEVELS + 1) for x in levels.T])
        top, is_met = levels.max(axis=0, initial=0), np.ones(len(levels), bool)
        plans, lost = [(top * step, 0.0)], 0.0
        while top.any() and not budget.overdue():
            harm = at_stake[links, top] / np.maximum(costs * step, 1e-100)
            link = np.where(top > 0, harm, np.inf).argmin()
            given_up = np.flatnonzero(is_met & (levels[:, link] == top[link]))
            is_met[given_up] = False
            np.subtract.at(at_stake, (links, levels[given_up]), self.weights[given_up, None])
            lost += self.weights[given_up].sum()
            top[link] -= 1
            plans.append((top * step, lost))
        return plans
