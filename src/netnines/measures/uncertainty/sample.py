"""Services' figures in thousands of draws of the failure data, of which few are solved.

The likeliest cuts give a quick figure for every draw. A regression on the draws that are solved
corrects it, and what the regression leaves is added back at random. More are solved until the
correction is sure enough.
"""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netnines.engine.parallel.executor import executor_for, map_within, width_of
from netnines.measures.uncertainty.draws import DRAWS, Draws, Floats, Terms
from netnines.model.budget import Budget, OutOfBudget
from netnines.results.quantity import Quantity
from netnines.services.service import Service

Logs = list[tuple[float, float]]
"""``Known.logs`` for each service."""

_CUTS, _CUT_SECONDS = 400, 10.0
_TOLERANCE = 0.01
_FEWEST_SOLVED, _MOST_SOLVED, _MOST_ELEMENTS_SOLVED = 5, 512, 400_000
_SOLVED_A_COEFFICIENT = 3
_ERROR_IN_SPREADS, _ERROR_IN_LOGS = 0.04, 0.03  # allowed in a percentile
_TINY = 1e-300


class Known(NamedTuple):
    """A service, with its figures at the best estimates."""

    service: Service
    availability: Quantity
    unavailability: Quantity
    outages_per_hour: Quantity | None = None

    @property
    def logs(self) -> tuple[float, float]:
        """Of the odds of being down, and of the frequency."""
        up, down, frequency = (max(float(each or 0), _TINY) for each in self[1:])
        return math.log(down) - math.log(up), math.log(frequency)


class Sample(NamedTuple):
    """``logs`` is by service, then as in ``Known.logs``, then by draw."""

    logs: Floats
    draws: Draws
    solved: int
    is_settled: bool


def sample_of(known: Sequence[Known], budget: Budget) -> Sample:
    """With two services, their difference is made sure enough too."""
    draws = Draws([each.service for each in known], budget.seed)
    centre = np.array([each.logs for each in known])
    if not draws.factors or not any(x.availability.upper and x.unavailability.upper for x in known):
        return Sample(np.repeat(centre[:, :, None], DRAWS, axis=2), draws, 0, True)
    brief = budget.share(0.2).at_most(_CUT_SECONDS * len(known))
    guesses, features = [], [np.ones(DRAWS)]
    for at, (each, terms) in enumerate(zip(known, draws.terms, strict=True)):
        level = draws.on_average(terms)
        change = _by_cuts(each, terms, draws, level, brief.share(1 / (len(known) - at)))
        guesses.append(centre[at, :, None] + change)
        features += [*change, change[0] ** 2, *level, level.sum(axis=0) ** 2]
    guess, design = np.array(guesses), np.array(features).T
    waiting = _spread_over(guess[0, 0] + guess[-1, 0])
    most = min(_MOST_SOLVED, _MOST_ELEMENTS_SOLVED // sum(len(x.service.failures) for x in known))
    difference = abs(centre[0, 0] - centre[-1, 0]) or math.inf
    limits = replace(budget, tolerance=max(budget.tolerance, min(_TOLERANCE, difference / 100)))
    if most < _FEWEST_SOLVED or not all(limits.accepts(each.unavailability) for each in known):
        most = 0  # too few draws could be solved to correct anything
    solved: dict[int, Logs] = {}
    logs, is_settled, count = guess, False, _SOLVED_A_COEFFICIENT * design.shape[1]
    tried = 0
    with executor_for(limits) as executor:
        while not is_settled and tried < most and not budget.expired():
            rows, tried = waiting[tried : min(count, most)], min(count, most)
            width = min(width_of(executor, budget), len(rows))
            batches = [
                {row: draws.services_in(row) for row in rows[at::width] if not budget.expired()}
                for at in range(width)
            ]
            for _, figures in map_within(executor, limits, _solve_all, batches):
                solved |= figures
            budget.report(f"draws of the failure data: {len(solved):,} solved")
            if solved:
                logs, is_settled = _corrected(guess, design, solved, budget.seed)
            count *= 2
    return Sample(logs, draws, len(solved), is_settled or len(solved) == _MOST_SOLVED)


def _solve_all(batch: Mapping[int, Sequence[Service]], budget: Budget) -> dict[int, Logs]:
    found = ((row, _solve(each, budget)) for row, each in batch.items() if not budget.expired())
    return {row: logs for row, logs in found if logs}


def _solve(services: Sequence[Service], budget: Budget) -> Logs | None:
    """None if a limit left the bounds too wide to be of use."""
    found = []
    for service in services:
        answer = service.solve(budget).answer
        down = answer.unavailability
        if down.upper - down.lower > _ERROR_IN_LOGS * down.lower + budget.negligible:
            return None
        found.append(Known(service, answer.availability, down, answer.outages_per_hour).logs)
    return found


def _by_cuts(known: Known, terms: Terms, draws: Draws, level: Floats, budget: Budget) -> Floats:
    """The change in ``Known.logs``. What the cuts do not hold follows the average element."""
    service, failures = known.service, known.service.failures
    try:
        always = service.share_down((), budget)
    except OutOfBudget:
        always = 0.0
    cuts = {} if always == 1 else service.likeliest_cuts(_CUTS, budget)[0]
    customers = service.fields.get("customers") if not service.fields.get("affecting") else None
    # The first column is for the best estimates.
    downs, repairs = {}, {}
    for element in sorted({element for cut in cuts for element in cut}):
        up, down, _ = failure = failures[element]
        on_rate, on_repair = np.pad(draws.of_element(terms, element), ((0, 0), (1, 0)))
        odds = down * np.exp(on_rate + on_repair)
        downs[element] = odds / (up + odds)
        repairs[element] = (failure.frequency or 0) / max(down, _TINY) * np.exp(-on_repair)
    sums = np.zeros((2, DRAWS + 1))
    for cut, lost in cuts.items():
        chance = math.prod(downs[each] for each in cut) * (
            lost / customers if lost and customers else 1
        )
        sums[0] += chance
        sums[1] += chance * sum(repairs[each] for each in cut)
    size = len(min(cuts, key=service.chance_of, default=[0]))
    on_rate, on_repair = np.pad(level, ((0, 0), (1, 0)))
    rest = np.exp(size * (on_rate + on_repair) - np.outer([0, 1], on_repair))
    whole = known.unavailability.value - always, float(known.outages_per_hour or 0)
    sums += np.maximum(whole - sums[:, 0], 0)[:, None] * rest
    sums[0] += always
    logs = np.log(np.maximum(sums, _TINY))
    return np.asarray(logs[:, 1:] - logs[:, :1])


def _spread_over(values: Floats) -> list[int]:
    """Draws of which the first few, however many, lie evenly from low values to high ones."""
    golden = (np.arange(1, _MOST_SOLVED + 1) * (math.sqrt(5) - 1) / 2) % 1
    ranks = np.concatenate([[0.5, 0.02, 0.98, 0.05, 0.95], golden]) * DRAWS
    return list(dict.fromkeys(np.argsort(values)[ranks.astype(int)].tolist()))


def _corrected(
    guess: Floats, design: Floats, solved: dict[int, Logs], seed: int
) -> tuple[Floats, bool]:
    """The figures of all draws, and whether more solving would change them little."""
    rows = sorted(solved)
    true = np.array([solved[row] for row in rows]).transpose(1, 2, 0)
    errors = (true - guess[:, :, rows]).reshape(-1, len(rows)).T
    is_enough = len(rows) >= 2 * design.shape[1]
    design = design if is_enough else design[:, :1]
    coefficients, _, rank, _ = np.linalg.lstsq(design[rows], errors, rcond=1e-9)
    left = errors - design[rows] @ coefficients
    left *= math.sqrt(len(rows) / max(len(rows) - rank, 1))
    at_random = left[np.random.default_rng(seed).integers(len(rows), size=DRAWS)]
    logs = guess + (design @ coefficients + at_random).T.reshape(guess.shape)
    logs[:, :, rows] = true
    left = left.T.reshape(true.shape)
    pairs = [*zip(left[:, 0], logs[:, 0], strict=True), *zip(left[:, 1], logs[:, 1], strict=True)]
    allowed = [
        (x, min(_ERROR_IN_SPREADS * y.std() + _TOLERANCE / 10, _ERROR_IN_LOGS)) for x, y in pairs
    ]
    apart = logs[0, 0] - logs[-1, 0]
    allowed.append((left[0, 0] - left[-1, 0], _ERROR_IN_SPREADS * math.sqrt(np.mean(apart**2))))
    return logs, is_enough and all(
        2 * x.std() / math.sqrt(len(rows)) <= most for x, most in allowed
    )
