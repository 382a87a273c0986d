"""Branch and bound: rules out every set that is not on the front.

The cheapest candidates form one window, which is evaluated once for each set of the others. A link
never makes a network worse, so a set of the others is skipped when, even with the whole window
built for nothing, a known set beats it.
"""

import bisect
import math
import time
from collections.abc import Sequence
from concurrent.futures import Executor

from netnines.engine.parallel.executor import map_within, width_of
from netnines.model.budget import Budget
from netnines.planning.design.front import ROUNDING, Choice, contenders, surest
from netnines.planning.design.problem import DesignProblem, mask_of
from netnines.planning.design.window import BYTES_A_SET, Window, evaluate

MOST_CANDIDATES = 32
_WINDOW = 16
_WINDOW_OF_SMALL_NETWORK = 18
_SMALL_NETWORK_LINKS = 48
_TOLERANCE = 1e-4  # enough to rule out nearly every set; the rest are solved one by one
_HOPELESS = 3  # times the time that is left; pruning gets better as the proof goes on


def prove(
    problem: DesignProblem, known: Sequence[Choice], executor: Executor, budget: Budget
) -> tuple[list[Choice], bool]:
    """The sets that might be on the front, and whether all the others were ruled out."""
    by_cost = sorted(range(len(problem.candidates)), key=problem.costs.__getitem__)
    size = _window_size(problem, budget)
    inner, outer = tuple(sorted(by_cost[:size])), tuple(by_cost[size:])
    found = list(known)
    if len(outer) > size:
        return found, False
    waiting = _slices(problem, inner, outer, budget) if outer else [(0, 0, 0.0)]
    batch, started, done = 4 * width_of(executor, budget), time.monotonic(), 0
    while True:
        rivals = surest(found)
        costs = [rival.cost for rival in rivals]
        to_beat = [math.inf, *(rival.most_odds / (1 + ROUNDING) for rival in rivals)]
        waiting = [each for each in waiting if each[2] < to_beat[bisect.bisect(costs, each[0])]]
        if not waiting:
            return found, True
        if (
            done
            and (time.monotonic() - started) / done * len(waiting) > _HOPELESS * budget.remaining
        ):
            return found, False
        budget.report(f"proving: {len(waiting) << len(inner):,} sets to rule out")
        windows = [
            Window(problem, built, inner, _TOLERANCE, rivals, proving=True)
            for _, built, _ in waiting[:batch]
        ]
        share = budget.share(min(_HOPELESS * len(windows) / len(waiting) + 0.1, 1))
        results = [evaluated for _, evaluated in map_within(executor, share, evaluate, windows)]
        found = contenders([*found, *(choice for each in results for choice in each.choices)])
        if sum(each.complete for each in results) < len(windows):
            return found, False
        waiting, done = waiting[batch:], done + len(windows)


def _window_size(problem: DesignProblem, budget: Budget) -> int:
    small = len(problem.existing) + len(problem.candidates) <= _SMALL_NETWORK_LINKS
    fitting = (budget.table_bytes // (2 * budget.threads * BYTES_A_SET)).bit_length() - 1
    return max(min(_WINDOW_OF_SMALL_NETWORK if small else _WINDOW, fitting), 1)


def _slices(
    problem: DesignProblem, inner: tuple[int, ...], outer: tuple[int, ...], budget: Budget
) -> list[tuple[int, int, float]]:
    """Each set of the outer candidates: its cost, its links, and the least odds it can lead to."""
    best_cases = Window(problem, mask_of(inner), outer, 100 * _TOLERANCE)
    odds = evaluate(best_cases, budget.share(0.2)).least_odds.tolist()
    sets = [(0, 0)]
    for each in outer:
        sets += [(cost + problem.costs[each], links | 1 << each) for cost, links in sets]
    if problem.spans:
        sets = [(problem.cost_of(links), links) for _, links in sets]
    return sorted((cost, links, least) for (cost, links), least in zip(sets, odds, strict=True))
