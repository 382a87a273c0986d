"""The exact figures of two paths, from the elements that each needs."""

import math
from collections.abc import Collection, Sequence
from typing import NamedTuple

from netnines.model.failure import Failure


class Chances(NamedTuple):
    up: float
    down: float
    outages_per_hour: float | None


def weight(failure: Failure) -> float:
    """Minus the logarithm of the availability, which adds up along a path."""
    return -math.log1p(-failure.down) if failure.down < 0.5 else -math.log(failure.up)


def chances(failures: Sequence[Failure], first: set[int], second: set[int]) -> Chances:
    """What they share is in series with their own parts, which are in parallel."""
    parts = first & second, first - second, second - first
    shared, one, other = (in_series([failures[each] for each in part]) for part in parts)
    either_up, both_down = min(one.up + one.down * other.up, 1.0), one.down * other.down
    outages = None
    if (
        shared.outages_per_hour is not None
        and one.outages_per_hour is not None
        and other.outages_per_hour is not None
    ):
        own = one.outages_per_hour * other.down + other.outages_per_hour * one.down
        outages = shared.outages_per_hour * either_up + shared.up * own
    return Chances(shared.up * either_up, min(shared.down + shared.up * both_down, 1.0), outages)


def in_series(failures: Collection[Failure]) -> Chances:
    total = math.fsum(map(weight, failures))
    up, down = math.exp(-total), -math.expm1(-total)
    if any(each.rate is None for each in failures):
        return Chances(up, down, None)
    return Chances(up, down, up * math.fsum(each.rate or 0 for each in failures))
