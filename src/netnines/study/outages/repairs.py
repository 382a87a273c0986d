"""Mean repair times from outages' lengths, which have long tails and may be unfinished.

A mean is all the time spent down over the repairs that were finished. That of a kind of element
informs its classes, and a class's its elements, each as far as their own repairs are few.
"""

from typing import NamedTuple

import numpy as np

from netnines.study.outages.intervals import Floats, Ints

_STATED_VARIANCE, _UNSTATED_VARIANCE = 0.25, 1.0  # of the logarithm of a mean, before the log
_USUAL_VARIATION, _USUAL_WORTH = 2.0, 2  # squared coefficient of variation, and repairs' worth
_WIDEST_LOG_SPREAD = 2.0


class Repairs(NamedTuple):
    """``hours`` and ``own_variance`` are by element, and the next two by pool."""

    hours: Floats
    own_variance: Floats
    pool_hours: Floats
    """As a multiple of the expected times."""
    pool_variance: Floats
    lengths: Floats
    """The finished repairs, each over its element's mean."""


def repairs_of(
    element: Ints,
    lengths: Floats,
    down_hours: Floats,
    expected: Floats,
    pool: Ints,
    family: Ints,
    is_stated: np.ndarray,
) -> Repairs:
    """``element`` and ``lengths`` are by finished repair; ``family`` and ``is_stated`` by pool."""
    count, total = np.bincount(element, minlength=len(pool)), down_hours / expected
    in_pool, pool_total = (np.bincount(pool, each, len(family)) for each in (count, total))
    relative = lengths / expected[element]
    variation = _variation(relative, pool[element])
    before = np.where(is_stated, _STATED_VARIANCE, _UNSTATED_VARIANCE)
    in_family, family_total = (np.bincount(family, each)[family] for each in (in_pool, pool_total))
    level = _towards(1.0, family_total, in_family, variation / before)
    is_alone = in_pool == in_family
    level = np.where(is_alone, level, _towards(level, pool_total, in_pool, variation / before))
    relative /= level[pool[element]]
    between = _between_elements(np.log(relative), element, count)
    within = max((1 + variation) / (1 + between) - 1, 0.01)
    weight = count * between / (count * between + within)
    own = 1 + weight * (total / level[pool] / np.maximum(count, 1) - 1)
    own_variance = (1 - weight) * np.log1p(between)
    pool_variance = 1 / (in_pool / variation + 1 / before)
    hours = expected * level[pool] * own
    return Repairs(hours, own_variance, level, pool_variance, relative / own[element])


def _towards(usual: Floats | float, total: Floats, count: Floats, worth: Floats) -> Floats:
    """The mean, drawn towards the usual one, which is worth so many repairs."""
    mean = np.where(count > 0, total / np.maximum(count, 1), usual + total)
    count = np.maximum(count, total > 0)
    return np.asarray(usual * (mean / usual) ** (count / (count + worth)))


def _variation(lengths: Floats, pool: Ints) -> float:
    """The squared coefficient of variation within pools.

    A sample of a long tail mostly shows too little, so the spread of the logarithms above their
    median counts too, as that of a lognormal.
    """
    count = np.bincount(pool)
    if (freedom := len(lengths) - np.count_nonzero(count)) < 1:
        return _USUAL_VARIATION
    means = np.bincount(pool, lengths) / np.maximum(count, 1)
    relative = (lengths / means[pool])[count[pool] > 1]
    plain = np.sum((relative - 1) ** 2) / freedom
    above = np.maximum(np.log(relative / np.median(relative)), 0)
    by_logs = np.expm1(min(2 * np.sum(above**2) / freedom, _WIDEST_LOG_SPREAD**2))
    seen = max(plain, by_logs)
    return float((freedom * seen + _USUAL_WORTH * _USUAL_VARIATION) / (freedom + _USUAL_WORTH))


def _between_elements(logs: Floats, element: Ints, count: Ints) -> float:
    """The relative variance of elements' means, as far as an analysis of variance shows it."""
    elements, repairs = np.count_nonzero(count), len(logs)
    if elements < 2 or repairs - elements < 5:
        return 0.0
    means = np.bincount(element, logs, len(count)) / np.maximum(count, 1)
    within = np.sum((logs - means[element]) ** 2) / (repairs - elements)
    between = count @ (means - logs.mean()) ** 2 / (elements - 1)
    by_chance = within * (1 + 2 * np.sqrt(2 / (elements - 1) + 2 / (repairs - elements)))
    size = (repairs - count @ count / repairs) / (elements - 1)
    return float(np.expm1(min(max(between - by_chance, 0) / size, 1.0)))
