"""Asking again, ever more precisely, where the bounds must decide something."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from netnines.model.budget import Budget

_TIGHTEST = 5e-14  # below this, ask for the exact answer


def tighter_budgets(
    budget: Budget, width: Callable[[], float], factor: float = 1e3
) -> Iterator[Budget]:
    """Budgets whose tolerance falls by ``factor``, down to 0, for as long as there is time.

    ``width`` gives the relative width that has proved too wide, or 0 once nothing is in doubt.
    """
    tolerance = 1.0
    while tolerance and not budget.expired() and (too_wide := width()):
        tolerance = min(too_wide, tolerance) / factor
        tolerance = tolerance if tolerance > _TIGHTEST else 0.0
        yield replace(budget, tolerance=tolerance)
