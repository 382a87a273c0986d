"""Bounds that should both be true may cross by rounding, and by nothing more."""

import math

import numpy as np
import pytest

from netnines.engine.customers.intervals import Intervals
from netnines.results.quantity import Bounds, ContradictoryBounds, Quantity


def bounds(lower, upper):
    return Bounds(1 - upper, lower, upper - lower)


def as_quantities(first, second):
    return Quantity.between(*first).intersect(Quantity.between(*second))


def as_bounds(first, second):
    return bounds(*first).intersect(bounds(*second)).unavailability


def as_arrays(first, second):
    lowers, uppers = np.array([first, second]).T
    return Intervals(lowers.max(keepdims=True), uppers.min(keepdims=True))[0]


@pytest.mark.parametrize("intersect", [as_quantities, as_bounds, as_arrays])
@pytest.mark.parametrize("size", [0.4, 1e-3, 1e-7])
def test_only_rounding_may_part_two_intervals(intersect, size):
    touching = intersect((size / 2, size), (math.nextafter(size, 1), 2 * size))
    assert (touching.lower, touching.upper) == pytest.approx((size, size), rel=1e-12, abs=0)
    assert touching.lower <= touching.upper
    for first in (size / 2, size), (size, size):
        with pytest.raises(ContradictoryBounds, match="bug in netnines"):
            intersect(first, (1.001 * size, 2 * size))


def test_tiny_unavailabilities_are_checked_too():
    with pytest.raises(ContradictoryBounds):
        bounds(1e-30, 2e-30).intersect(bounds(3e-30, 4e-30))
