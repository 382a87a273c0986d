"""Rare-event sampling: the mean of independent resampled sweeps, with a 95% interval."""

import math
import random
import statistics
import time
from collections.abc import Sequence
from concurrent.futures import Executor
from functools import partial

from netnines.engine.connectivity.resampling import Draw, Sampler
from netnines.engine.parallel.executor import executor_for, map_within, width_of
from netnines.engine.reduce.split import split
from netnines.model.budget import Budget, seconds_since
from netnines.model.remarks import assumption
from netnines.model.system import System
from netnines.model.text import fix, option
from netnines.results import wording
from netnines.results.answer import Answer
from netnines.results.quantity import ALWAYS_DOWN, UNKNOWN, Bounds, Quantity

_DRAWS = 64
_FEWEST_DRAWS = 8
_BATCH = 4
_FIRST_CAP = 8
_GROWTH = 4
_ROUNDING = 1e-13


def solve(system: System, budget: Budget) -> Answer:
    """Rounds of draws at rising caps. The last round alone gives the answer."""
    parts = split(system)
    settled = ALWAYS_DOWN
    samplers = []
    if parts:
        settled = parts.settled
        samplers = [Sampler.of(each, budget.share(0.2)) for each in parts.components]
    seeds = random.Random(budget.seed)
    up, down = UNKNOWN.availability, UNKNOWN.unavailability
    cap, expected_narrow, timed_out = _FIRST_CAP, False, False
    details: dict[str, int] = {}
    with executor_for(budget) as executor:
        while not budget.expired():
            started = time.monotonic()
            samplers = [each.tuned(cap, seeds.getrandbits(63), budget) for each in samplers]
            draws = _round(executor, samplers, settled, cap, seeds, budget)
            if len(draws) < (_DRAWS // 2 if details else _FEWEST_DRAWS):
                timed_out = True
                break
            timed_out |= len(draws) < _DRAWS
            up, down = _intervals(draws)
            details = {"draws": len(draws), "states_kept": cap}
            budget.report(f"unavailability {wording.bounds(down)} with 95% confidence")
            # To stop at the first narrow round would favour rounds that were narrow by luck.
            if not any(draw.jump for draw in draws) or (expected_narrow and budget.accepts(down)):
                break
            expected_narrow = down.upper - down.lower <= _GROWTH * budget.allowed_gap(down.lower)
            fits = 0.7 * budget.remaining / seconds_since(started)
            timed_out |= fits < _GROWTH
            if fits < 1.5 or budget.events.out_of_memory:
                break
            cap = int(cap * min(fits, _GROWTH))
        else:
            timed_out = True
    remarks = []
    if system.has_rates:
        words = "Sampling does not count outages; " + fix(method="sweep") + " does."
        remarks.append(assumption("outages-not-counted", words))
    if timed_out:
        effect = " set the size of a round, so the seed may not repeat this run."
        remarks.append(assumption("seed-may-not-repeat", option("time_limit") + effect))
    converged = bool(details) and (budget.accepts(down) or not any(draw.jump for draw in draws))
    return Answer(up, down, "statistical", converged, details=details, remarks=remarks)


def _round(
    executor: Executor,
    samplers: Sequence[Sampler],
    settled: Bounds,
    cap: int,
    seeds: random.Random,
    budget: Budget,
) -> list[Draw]:
    # Batches are the same on any cluster; a wide one only runs more of them at once.
    batch = _BATCH if width_of(executor, budget) <= _DRAWS // _BATCH else 1
    numbers = [seeds.getrandbits(63) for _ in range(_DRAWS)]
    batches = [tuple(numbers[first : first + batch]) for first in range(0, _DRAWS, batch)]
    work = partial(_draws, samplers, settled, cap)
    done = dict(map_within(executor, budget, work, batches))
    return [draw for each in batches for draw in done.get(each, [])]


def _draws(
    samplers: Sequence[Sampler], settled: Bounds, cap: int, seeds: Sequence[int], budget: Budget
) -> list[Draw]:
    plans = [sampler.component.plan(sampler.order) for sampler in samplers]
    draws: list[Draw] = []
    for seed in seeds:
        bounds, jump = settled, 0.0
        for index, (sampler, plan) in enumerate(zip(samplers, plans, strict=True)):
            draw = sampler.draw(plan, cap, seed + index, budget)
            if draw is None:
                return draws
            # The components' draws are independent, so their products are unbiased too.
            bounds, jump = bounds.in_series(draw.bounds), max(jump, settled.up * draw.jump)
        draws.append(Draw(bounds, jump))
    return draws


def _intervals(draws: Sequence[Draw]) -> tuple[Quantity, Quantity]:
    """Availability and unavailability. The smaller is estimated, and the other follows."""
    ups, downs, _ = zip(*(draw.bounds for draw in draws), strict=True)
    jump = max(draw.jump for draw in draws)
    mostly_up = sum(downs) <= sum(ups)
    small = _interval(downs if mostly_up else ups, jump)
    large = Quantity(1 - small.value, 1 - small.upper, 1 - small.lower)
    return (large, small) if mostly_up else (small, large)


def _interval(values: Sequence[float], jump: float) -> Quantity:
    """Student's interval, with room above for jumps so rare that no draw has shown one."""
    count = len(values)
    mean = min(statistics.fmean(values), 1.0)
    students_t = 1.96 + 2.4 / (count - 1) + 3 / (count - 1) ** 2
    half = students_t * statistics.stdev(values) / math.sqrt(count) + _ROUNDING * mean
    return Quantity(mean, max(mean - half, 0.0), min(mean + half + 3 * jump / count, 1.0))
