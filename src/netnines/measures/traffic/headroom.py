"""The largest growth that still reaches an availability. More traffic never helps: bisect."""

import math
from typing import NamedTuple

from netnines.model.budget import Budget
from netnines.model.remarks import Remark, warning
from netnines.results.requirement import Requirement
from netnines.services.notes import RAISE_LIMITS
from netnines.services.traffic import Demands

_FARTHEST = 1e15  # beyond this factor, either way, growth is taken to change nothing
_FINEST = 1e-8  # a load within a tenth of this of its capacity fits


class Headroom(NamedTuple):
    max_growth: float
    remarks: list[Remark]
    """A warning, if a limit came first."""


def headroom(service: Demands, required: Requirement, growth: float, budget: Budget) -> Headroom:
    """``growth`` is that which the service's demands already have."""
    reached, missed = 0.0, math.inf
    while missed > reached * (1 + max(budget.tolerance, _FINEST)):
        if missed < 1 / _FARTHEST:
            break
        if reached > _FARTHEST:
            return Headroom(math.inf, [])
        trial = _between(reached, missed)
        budget.report(f"headroom: trying a growth of {trial:.10g}")
        verdict = service.reaches(required.unavailability, trial / growth, budget)
        if verdict is None:
            said = f"A limit came before the headroom was settled: it is at least {reached:.10g}"
            if missed < math.inf:
                said += f", and below {missed:.10g}"
            words = f"{said}. " + RAISE_LIMITS + "."
            return Headroom(reached, [warning("headroom-not-settled", words)])
        reached, missed = (trial, missed) if verdict else (reached, trial)
    return Headroom(reached, [])


def _between(low: float, high: float) -> float:
    """A number near the middle with few digits, so that a round answer comes out round."""
    if high == math.inf:
        return max(2 * low, low**2) if low else 1.0
    if not low:
        return min(high / 2, high**2)
    middle = math.sqrt(low * high)
    rounded = (float(f"{middle:.{digits}g}") for digits in range(1, 18))
    return next(each for each in rounded if low < each < high)
