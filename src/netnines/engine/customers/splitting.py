"""An estimate of the chance of a large outage, by multilevel splitting; see splitting.hpp."""

import math
import random
import statistics
import time
from collections.abc import Callable, Sequence

from netnines.engine import _customers
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.scenarios import scenario_model, suits_scenarios
from netnines.engine.sweep.run import settings_for
from netnines.model.budget import Budget, seconds_since
from netnines.results.quantity import Quantity

_PILOT_LEVELS, _PILOT_BATCHES, _PILOT_SHARE = 32, 2, 0.5
_MOST_LEVELS = 4096
_SHARE_A_LEVEL = 0.25  # of the scenarios, that are still outages at the next level
_RUNS_WANTED, _FEWEST_RUNS, _MOST_RUNS = 24, 8, 200
_MOST_BATCHES = 1024
_STUDENT = 2.37  # the 97.5% point for the fewest runs


def estimate_by_splitting(forest: Forest, budget: Budget) -> Quantity | None:
    """With a 95% interval, from independent runs. None if there is time for too few."""
    if not suits_scenarios(forest) or budget.expired():
        return None
    model, seeds = scenario_model(forest), random.Random(budget.seed)
    threshold = forest.service.threshold - model.never_served

    def run(levels: Sequence[float], batches: int, limits: Budget) -> list[float]:
        seed, settings = seeds.getrandbits(63), settings_for(limits)
        return _customers.splitting_shares(
            model.network, model.failing, threshold, levels, batches, seed, settings
        )

    pilot = _pilot(run, budget.share(_PILOT_SHARE))
    if pilot is None:
        return None
    levels, seconds_a_batch = pilot
    in_time = budget.remaining / (_RUNS_WANTED * seconds_a_batch)
    in_memory = budget.table_bytes / (64 * (len(model.order) + 64))
    batches = max(int(min(in_time, in_memory, _MOST_BATCHES)), 1)
    runs: list[float] = []
    while len(runs) < _MOST_RUNS and (shares := run(levels, batches, budget)):
        runs.append(math.prod(shares))
        budget.report(f"{len(runs)} runs of the estimate")
    return _with_interval(runs)


def _with_interval(runs: Sequence[float]) -> Quantity | None:
    if len(runs) < _FEWEST_RUNS or min(runs) == max(runs):
        return None
    mean = statistics.fmean(runs)
    # The runs are skewed to the right, so the interval is taken on the logarithm. Where they
    # scatter much they have likely missed a rare large one, so it is widened further.
    error = statistics.stdev(each / mean for each in runs) / math.sqrt(len(runs))
    factor = math.exp(_STUDENT * error * (1 + error))
    return Quantity(mean, mean / factor, min(mean * factor, 1.0))


def _pilot(
    run: Callable[[Sequence[float], int, Budget], list[float]], budget: Budget
) -> tuple[list[float], float] | None:
    """Levels that each keep about the same share, and the seconds that a batch takes over them."""
    count = _PILOT_LEVELS
    while count <= _MOST_LEVELS:
        started, even = time.monotonic(), [(step + 1) / count for step in range(count)]
        shares = run(even, _PILOT_BATCHES, budget)
        if not shares:
            return None
        if min(shares) >= _SHARE_A_LEVEL / 4:
            levels = _merged(even, shares)
            return levels, seconds_since(started) / _PILOT_BATCHES * len(levels) / count
        count *= 2
    return None


def _merged(levels: Sequence[float], shares: Sequence[float]) -> list[float]:
    chosen, kept = [], 1.0
    for level, share in zip(levels, shares, strict=True):
        kept *= share
        if kept <= _SHARE_A_LEVEL or level == 1:
            chosen.append(level)
            kept = 1.0
    return chosen
