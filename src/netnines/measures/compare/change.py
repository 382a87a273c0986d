"""The change from one side's figures to the other's."""

import math
from dataclasses import replace

from netnines.engine.refine.tighter import tighter_budgets
from netnines.measures.analyze import analysis_of
from netnines.measures.compare.risks import less
from netnines.model.budget import Budget
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results.analyze import Analysis
from netnines.results.compare import Change
from netnines.results.quantity import Quantity
from netnines.services.service import Service

_CHANGE_TOLERANCE = 0.01  # of the change itself
EXTRA_SECONDS = 1.0


def told_apart(
    before: Service, after: Service, was: Analysis, now: Analysis, budget: Budget
) -> tuple[Analysis, Analysis]:
    """A small change needs tighter bounds than either figure does."""

    def width() -> float:
        change = less(now.unavailability, was.unavailability)
        allowed = max(_CHANGE_TOLERANCE * abs(change).lower, 2 * budget.negligible)
        is_vague = was.converged and now.converged and change.upper - change.lower > allowed
        return budget.tolerance if is_vague else 0.0

    for limits in tighter_budgets(budget, width):
        again = analysis_of(before, limits.share(0.5)), analysis_of(after, limits)
        if not all(each.converged for each in again):
            break
        was, now = again[0], replace(again[1], requirement=now.requirement)
    return was, now


def change_between(before: Analysis, after: Analysis, is_same: bool) -> Change:
    def of(measure: str) -> Quantity | None:
        was, now = getattr(before, measure), getattr(after, measure)
        if was is None or now is None or math.isinf(was.upper + now.upper):
            return None
        return Quantity.exactly(0.0) if is_same else less(now, was)

    # Subtract on the side whose numbers are small.
    is_mostly_up = before.unavailability.value + after.unavailability.value <= 1
    small = of("unavailability" if is_mostly_up else "availability")
    assert small is not None
    down = small if is_mostly_up else -small
    return Change(
        -down,
        down,
        down.scaled(MINUTES_PER_YEAR),
        of("outages_per_year"),
        of("mean_up_hours"),
        of("mean_outage_hours"),
        of("customer_minutes_per_year"),
        of("momentary_per_year") if is_same else _more_momentary(before, after),
    )


def _more_momentary(before: Analysis, after: Analysis) -> Quantity | None:
    """A side with no devices has no momentary interruptions."""
    was, now = before.momentary_per_year, after.momentary_per_year
    if was is None:
        return now
    return -was if now is None else less(now, was)
