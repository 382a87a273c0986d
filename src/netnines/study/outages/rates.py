"""Failure rates from counts of outages, pooled so that few outages say little.

An element's rate is gamma about a mean, and its count updates it. The mean is its class's level,
times a fixed part and a part by length. How the two parts divide, and how much elements and
classes differ, are weighed on a grid; each level is integrated out by Laplace's method.
"""

from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.special import gammaln

from netnines.study.outages.intervals import Floats, Ints

_SHARES_BY_LENGTH = np.linspace(0, 1, 11)
_SHAPES = np.geomspace(0.25, 256, 11)
_TRUSTS_AMONG_CLASSES = (0.5, 4.0)  # the outages that the other classes are worth to one
_NEWTON_STEPS = 4
_LEAST_WEIGHT = 1e-3


class Counts(NamedTuple):
    """By element. ``length`` is over the mean length, and ``expected`` is a rate to start from."""

    pool: Ints
    expected: Floats
    length: Floats
    outages: Floats
    hours: Floats


class Rates(NamedTuple):
    """By element: the mean rate an hour, and how it may differ from that."""

    mean: Floats
    of_class: Floats
    """What the class and the length alone give."""
    own_variance: Floats
    """Relative, as is the next."""
    level_variance: Floats
    level_power: Floats
    """1 where the class decides the rate, and 0 where the element's own outages do."""
    length_power: Floats
    """The change in the logarithm for one standard deviation of the share by length."""

    @property
    def variance(self) -> Floats:
        shared = self.level_power**2 * self.level_variance + self.length_power**2
        return np.asarray(self.own_variance + shared)


class _Point(NamedTuple):
    """A point of the grid, with each pool's level and the shape of the gamma about that."""

    by_length: float
    shape: float
    level: Floats
    level_shape: Floats


class RateModel:
    """``trust`` is the number of outages that the expected rates are worth."""

    def __init__(self, counts: Counts, pools: int, trust: float) -> None:
        shares = _SHARES_BY_LENGTH if np.ptp(counts.length) else [0.0]
        among_classes = _TRUSTS_AMONG_CLASSES if np.ptp(counts.pool) else [trust]
        grid = product(among_classes, shares)
        fits = [each for point in grid for each in _fits(counts, pools, trust, *point)]
        weights = np.exp((logs := np.array([log for log, _ in fits])) - logs.max())
        kept = np.flatnonzero(weights > _LEAST_WEIGHT)
        self._weights = weights[kept] / weights[kept].sum()
        self._points = [fits[at][1] for at in kept]

    def rates(self, counts: Counts) -> Rates:
        """For the elements that it was fitted to, or for new ones in the same pools."""
        shares = np.array([point.by_length for point in self._points])
        shares -= self._weights @ shares
        shares /= max(np.sqrt(self._weights @ shares**2), 1e-9)
        sums = np.zeros((5, len(counts.pool)))
        level_variance = 0.0
        for weight, share, point in zip(self._weights, shares, self._points, strict=True):
            prior = point.level[counts.pool] * _sizes(counts, point.by_length)
            prior_hours = point.shape / prior
            shape, hours = point.shape + counts.outages, prior_hours + counts.hours
            mean = shape / hours
            square = mean**2 * (1 + 1 / shape)
            sums += weight * np.array(
                [mean, prior, square, mean * prior_hours / hours, mean * share]
            )
            level_variance += weight / point.level_shape
        mean, prior, square, by_level, by_length = sums
        own = np.maximum((square - by_length**2) / mean**2 - 1, 1e-12)
        of_level = np.asarray(level_variance)[counts.pool]
        return Rates(mean, prior, own, of_level, by_level / mean, by_length / mean)


def unpooled(counts: Counts, shape: Floats) -> Rates:
    """Each rate from its own gamma prior, whose mean is the expected rate."""
    after, none = shape + counts.outages, np.zeros(len(shape))
    mean = after / (shape / counts.expected + counts.hours)
    return Rates(mean, counts.expected, 1 / after, none, none, none)


def _sizes(counts: Counts, by_length: float) -> Floats:
    return counts.expected * (1 - by_length + by_length * counts.length)


def _fits(
    counts: Counts, pools: int, in_expected: float, trust: float, by_length: float
) -> list[tuple[float, _Point]]:
    """For each shape, the logarithm of the likelihood and the best levels.

    ``in_expected`` is the trust in the expected rates, and ``trust`` that in the usual level.
    """
    pool, outages = counts.pool, counts.outages
    exposure = _sizes(counts, by_length) * counts.hours
    usual = (outages.sum() + in_expected) / (exposure.sum() + in_expected)
    level = (np.bincount(pool, outages, pools) + trust) / (
        np.bincount(pool, exposure, pools) + trust / usual
    )
    values, times = np.unique(outages, return_counts=True)
    fits = []
    for shape in _SHAPES[::-1]:  # each starts from the last one's levels
        for _ in range(_NEWTON_STEPS):
            mean = level[pool] * exposure
            share = shape / (shape + mean)
            slope = np.bincount(pool, (outages - mean) * share, pools) + trust * (1 - level / usual)
            bend = np.bincount(pool, (1 + outages / shape) * mean * share**2, pools)
            bend += trust * level / usual
            level = level * np.exp(step := np.clip(slope / bend, -1, 1))
            if abs(step).max() < 0.01:
                break
        mean = np.maximum(level[pool] * exposure, 1e-300)
        log = times @ (gammaln(shape + values) - gammaln(shape) - values * np.log(shape))
        log += outages @ np.log(mean) - (shape + outages) @ np.log1p(mean / shape)
        log += np.sum(trust * (np.log(level / usual) - level / usual) - np.log(bend) / 2)
        log += pools * (trust * np.log(trust) - gammaln(trust))
        fits.append((float(log), _Point(by_length, shape, level, bend)))
    return fits
