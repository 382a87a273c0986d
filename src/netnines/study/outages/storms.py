"""Outages come in storms, so a log tells less than so many independent ones would."""

import numpy as np
from scipy.special import pdtrc

from netnines.model.outages import DAY
from netnines.study.outages.intervals import Floats, Ints

_FEWEST_WEEKS = 12
_FALSE_STORMS = 0.02
_FEWEST_IN_A_STORM, _TIMES_THE_USUAL = 3, 2


def storm_days(starts: Floats, first: float, last: float) -> Ints:
    """The days since 1970 on which far more failures began than chance allows."""
    days, counts = np.unique(starts // DAY, return_counts=True)
    watched = max((last - first) / DAY, 1.0)
    is_storm = np.zeros(len(days), bool)
    for _ in range(2):  # the second time, storms do not raise the usual count
        usual = max(counts[~is_storm].sum(), 1) / max(watched - is_storm.sum(), 1)
        is_storm = pdtrc(counts - 1, usual) * watched < _FALSE_STORMS
        is_storm &= counts >= max(_FEWEST_IN_A_STORM, _TIMES_THE_USUAL * usual)
    return days[is_storm].astype(np.int64)


def storm_variances(
    starts: Floats, lengths: Floats, first: float, last: float
) -> tuple[float, float]:
    """What whole weeks add to the relative variance of the count, and of the mean length."""
    days = (last - first) / DAY
    blocks = int(days // 7 if days >= 7 * _FEWEST_WEEKS else days)
    if blocks < 2 or not lengths.sum():
        return 0.0, 0.0
    block = np.minimum((starts - first) / (last - first) * blocks, blocks - 1).astype(np.int64)

    def beyond_independence(weights: Floats) -> float:
        by_blocks = blocks * np.bincount(block, weights, blocks).var(ddof=1)
        return float(max(by_blocks - weights @ weights, 0) / weights.sum() ** 2)

    of_count = beyond_independence(np.ones(len(starts)))
    return of_count, max(beyond_independence(lengths) - of_count, 0.0)


def burst_size(element: Ints, starts: Floats, days: float) -> float:
    """How many outages of one element in a day tell no more than one; 1 if they are random."""
    if not len(element):
        return 1.0
    in_a_day = np.unique(element + 1j * (starts // DAY), return_counts=True)[1]
    in_all = np.bincount(element)
    by_chance = in_all @ (in_all - 1) / max(days, 1)
    return float(max((in_a_day @ in_a_day - by_chance) / len(element), 1))
