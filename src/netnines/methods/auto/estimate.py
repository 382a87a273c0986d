"""An estimate inside bounds that stayed apart, by the sampler that suits the network better."""

import time

from netnines.engine.risks.monte_carlo import MonteCarlo
from netnines.methods import sampling
from netnines.model.budget import Budget
from netnines.model.system import System
from netnines.results.quantity import Quantity

_PILOT_SHARE = 0.1
_TRIAL_SHARE = 0.25
_SETUP_SECONDS_A_LINK = 1e-5


def estimate(system: System, certain: Quantity, budget: Budget) -> Quantity | None:
    """Monte Carlo wins where outages are common, and resampled sweeps where they are rare."""
    if budget.remaining < _SETUP_SECONDS_A_LINK * system.link_count:
        return None
    drawn = MonteCarlo(system, budget)
    started = time.monotonic()
    drawn.run(budget.share(_PILOT_SHARE))
    in_the_end = drawn.unavailability(1 + budget.remaining / (time.monotonic() - started + 1e-9))
    estimates: list[Quantity] = []
    if not budget.accepts(drawn.unavailability()):
        promising = drawn.outages > 0 or _width(in_the_end) < _width(certain)
        if promising:
            estimates += _by_sweeps(system, budget.share(_TRIAL_SHARE))
        if promising and all(_width(in_the_end) < _width(each) for each in estimates):
            drawn.run(budget)
        elif not any(map(budget.accepts, estimates)):
            estimates += _by_sweeps(system, budget)
    if drawn.draws:
        estimates.append(drawn.unavailability())
    return cut_to_fit(min(estimates, key=_width, default=None), certain)


def cut_to_fit(likely: Quantity | None, certain: Quantity) -> Quantity | None:
    """The estimate, inside the certified bounds."""
    if likely is None:
        return None
    lower, upper = max(likely.lower, certain.lower), min(likely.upper, certain.upper)
    if lower > upper or (lower, upper) == (certain.lower, certain.upper):
        return certain  # the samples add nothing to it
    return Quantity(min(max(likely.value, lower), upper), lower, upper)


def _by_sweeps(system: System, budget: Budget) -> list[Quantity]:
    if budget.expired():
        return []
    answer = sampling.solve(system, budget)
    return [answer.unavailability] if answer.details else []


def _width(interval: Quantity) -> float:
    return interval.upper - interval.lower
