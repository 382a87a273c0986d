"""Components and depth-first trees, in arrays."""

import numpy as np
from numpy.typing import NDArray

from netnines.engine import _customers
from netnines.engine.customers.intervals import Indices, Numbers
from netnines.engine.switching import _switching

Marks = NDArray[np.bool_]


def components(count: int, tails: Indices, heads: Indices) -> tuple[int, Indices]:
    """How many there are, and each vertex's."""
    labels = np.empty(count, np.int64)
    return _switching.label_components(tails, heads, labels), labels


def sums_by(labels: Indices, values: Numbers, count: int = 0) -> Numbers:
    return np.bincount(labels, values, count).astype(float, copy=False)


class Tree:
    """What a root reaches over arcs. The root is an extra vertex, with an arc to each source.

    ``order`` has the vertices that are reached, each before its parent. Where every arc has its
    way back, the loss of a parent cuts off just the subtrees that hang on it.
    """

    def __init__(self, count: int, tails: Indices, heads: Indices, sources: Indices) -> None:
        self.root = count
        roots = np.full(len(sources), count)
        tails, heads = np.r_[tails, roots, sources], np.r_[heads, sources, roots]
        order, self.parents = np.empty(count + 1, np.int64), np.full(count + 1, count)
        self.hangs = np.zeros(count + 1, bool)
        self.order = order[: _switching.depth_first(tails, heads, order, self.parents, self.hangs)]
        self.reached = np.zeros(count + 1, bool)
        self.reached[self.order] = True

    def summed_up(self, values: Numbers, passes: Marks | None = None) -> Numbers:
        """By vertex, the sum over its subtree; with ``passes``, only through those that do."""
        return self._accumulated(values, passes, False)

    def summed_down(self, values: Numbers, passes: Marks | None = None) -> Numbers:
        """By vertex, the sum on its way to the root; with ``passes``, while the vertices do."""
        return self._accumulated(values, passes, True)

    def _accumulated(self, values: Numbers, passes: Marks | None, down: bool) -> Numbers:
        sums, order = np.array(values, float), self.order
        factors = np.ones(len(order)) if passes is None else passes[order].astype(float)
        _customers.accumulate(order, self.parents[order], factors, sums, down)
        return sums
