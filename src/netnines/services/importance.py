"""The measures of an element's importance, from its Birnbaum importance and the unavailability."""

import math
from collections.abc import Callable, Mapping, Sequence
from itertools import repeat
from operator import itemgetter, mul, truediv
from typing import Any

from netnines.model.bulk import column_of, records_of
from netnines.model.collector import collector_paused
from netnines.model.failure import MINUTES_PER_YEAR, Failure
from netnines.results.importance import WeakPoint
from netnines.results.quantity import Quantity, quotient

# Above this criticality, U - q * birnbaum has lost too many digits to divide by.
_NEARLY_ALL = 0.99
_WIDEST_RATIO = 100
_ENDS = ("value", "lower", "upper")
_Ends = list[list[float]]
"""A measure of each element, in a column for each of ``_ENDS``."""


@collector_paused()
def weak_points(
    elements: Sequence[tuple[int, str, str]],
    failures: Sequence[Failure],
    birnbaum: Sequence[Quantity],
    unavailability: Quantity,
    outages_per_hour: Quantity | None,
    unavailability_if_perfect: Callable[[int], Quantity],
    estimates: Mapping[int, float],
) -> list[WeakPoint]:
    """The weak points, most critical first. ``elements`` are (number, id, kind).

    ``unavailability_if_perfect`` is asked about the few elements that hold nearly all the downtime.
    ``estimates`` of the downtime that elements cause rank those of which nothing is proved.
    """
    # A column at a time, for the value and for both ends: a row at a time takes thrice as long.
    count = len(elements)
    own = [failures[element] for element, _, _ in elements]
    importances = [birnbaum[element] for element, _, _ in elements]
    ends = [column_of(importances, name) for name in _ENDS]
    down, downs = column_of(own, "down"), _divisors(unavailability)
    saved = _times(ends, down)
    shares = _shares(saved, downs)
    reduction = [[1 / (1 - x) if x < 1 else math.inf for x in end] for end in shares]
    for row, (lower, upper) in enumerate(zip(*shares[1:], strict=True)):
        if upper > _NEARLY_ALL and lower > 0.5:
            rest = _divisors(unavailability_if_perfect(elements[row][0]))
            for end, parts, divisor in zip(reduction, saved, rest, strict=True):
                end[row] = 1 + quotient(parts[row], divisor)
    harms = _over(_times(ends, column_of(own, "up")), downs)
    measures = {
        "criticality": shares,
        "downtime_saved_minutes_per_year": _times(saved, [MINUTES_PER_YEAR] * count),
        "risk_achievement_worth": [[1 + harm for harm in end] for end in harms],
        "risk_reduction_worth": reduction,
    }
    if outages_per_hour is not None:
        started = _times(ends, [failure.frequency or 0.0 for failure in own])
        measures["outage_share"] = _shares(started, _divisors(outages_per_hour))
    names = ["birnbaum", *measures]
    bounds = zip(importances, *map(_quantities, measures.values()), strict=True)
    values: dict[str, Any] = {"birnbaum": ends[0], "outage_share": repeat(None)}
    values |= {name: measure[0] for name, measure in measures.items()}
    points = records_of(
        WeakPoint,
        count,
        id=map(itemgetter(1), elements),
        kind=map(itemgetter(2), elements),
        unavailability=_quantities([down] * 3),
        bounds=[dict(zip(names, row, strict=True)) for row in bounds],
        **values,
    )
    guesses = [
        estimates.get(element, 0.0) if not lower else 0.0
        for (element, _, _), lower in zip(elements, ends[1], strict=True)
    ]
    keys = saved[1], guesses, saved[2], *ends[1:]
    ranks = list(zip(*(map(rounded, key) for key in keys), strict=True))
    return [points[row] for row in sorted(range(count), key=ranks.__getitem__, reverse=True)]


def is_informative(point: WeakPoint) -> bool:
    """Whether the bounds tell enough of its share of the downtime to single the element out."""
    share = point.bounds["criticality"]
    return 0 < share.upper <= _WIDEST_RATIO * share.lower


def are_exact(points: Sequence[WeakPoint]) -> bool:
    return all(each.lower == each.upper for point in points for each in point.bounds.values())


def rounded(value: float) -> float:
    """A finite number to 35 bits, or ten digits, to rank by: so equals keep their order."""
    scaled = value * (2.0**18 + 1)  # Veltkamp's split
    return scaled - (scaled - value)


def _divisors(whole: Quantity) -> tuple[float, float, float]:
    """What to divide a value, its lower end and its upper end by."""
    return whole.value, whole.upper, whole.lower


def _times(ends: _Ends, factors: Sequence[float]) -> _Ends:
    return [list(map(mul, end, factors)) for end in ends]


def _over(ends: _Ends, wholes: Sequence[float]) -> _Ends:
    found = [
        list(map(truediv if whole > 0 else quotient, end, repeat(whole)))
        for end, whole in zip(ends, wholes, strict=True)
    ]
    if min(ends[1], default=0.0) < 0:  # a negative end is widest over the other divisor
        for end, parts, whole in zip(found, ends, (wholes[0], wholes[2], wholes[1]), strict=True):
            for row, part in enumerate(parts):
                if part < 0:
                    end[row] = -quotient(-part, whole)
    return found


def _shares(ends: _Ends, wholes: Sequence[float]) -> _Ends:
    return [[1.0 if share > 1 else share for share in end] for end in _over(ends, wholes)]


def _quantities(ends: _Ends) -> list[Quantity]:
    return records_of(Quantity, len(ends[0]), **dict(zip(_ENDS, ends, strict=True)))
