"""Outages as arrays."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[Any]  # NumPy declares a weighted bincount to give whole numbers
Ints = NDArray[np.int64]


class Outages(NamedTuple):
    """Each element is down from ``start`` until just before ``end``, in seconds."""

    element: Ints
    start: Floats
    end: Floats

    def at(self, chosen: Any) -> "Outages":
        """By a mask, or by positions."""
        return Outages(self.element[chosen], self.start[chosen], self.end[chosen])

    def joined(self, other: "Outages") -> "Outages":
        return Outages(*map(np.concatenate, zip(self, other, strict=True)))

    def merged(self) -> "Outages":
        """An element's outages that overlap or touch become one. In order of element and start."""
        element, time = np.tile(self.element, 2), np.concatenate([self.start, self.end])
        is_start = np.arange(len(time)) < len(self.start)
        order = np.lexsort((time, element))  # stable, so a start comes before an end at one time
        is_start = is_start[order]
        depth = np.cumsum(np.where(is_start, 1, -1))
        starts, ends = order[is_start & (depth == 1)], order[depth == 0]
        return Outages(element[starts], time[starts], time[ends])


def matches(wanted: Ints, keys: Ints) -> tuple[Ints, Ints]:
    """The positions of every pair of an entry of ``wanted`` and an equal one of ``keys``."""
    order = np.argsort(keys, kind="stable")
    first, last = (np.searchsorted(keys[order], wanted, side) for side in ("left", "right"))
    counts = last - first
    left = np.repeat(np.arange(len(wanted)), counts)
    within = np.arange(len(left)) - np.repeat(np.cumsum(counts) - counts, counts)
    return left, order[first[left] + within]
