"""A greedy front for large outages, where too many sums of customers crowd a window's sweep."""

from concurrent.futures import Executor
from dataclasses import replace

from netnines.engine.customers.forest import Forest
from netnines.engine.customers.sweeps import whole_of
from netnines.engine.refine.loop import refine
from netnines.model.budget import Budget
from netnines.planning.design.certify import certify
from netnines.planning.design.front import Choice, Goal, surest
from netnines.planning.design.problem import DesignProblem
from netnines.results.quantity import UNKNOWN, Bounds

_RANKING_TOLERANCE = 3e-3


def crowds_the_sweep(problem: DesignProblem, existing: Bounds, budget: Budget) -> bool:
    """Whether a sweep alone cannot rank the sets, and is far wider than the ``existing`` bounds."""
    if not problem.supply or problem.supply.affecting is None or not existing.unknown:
        return False
    sweeps = whole_of(Forest(problem.supply_with(0))).sweeps
    if sweeps is None:
        return False
    rough = replace(budget, tolerance=_RANKING_TOLERANCE)
    refine(sweeps, rough)
    return not rough.satisfied_by(sweeps.bounds) and sweeps.bounds.unknown > 3 * existing.unknown


def greedy_front(
    problem: DesignProblem, existing: Bounds, goal: Goal, executor: Executor, budget: Budget
) -> list[Choice]:
    """Solves each set by itself. Each round adds the link that saves most for its cost."""
    rough = replace(budget, tolerance=max(budget.tolerance, _RANKING_TOLERANCE))
    built = Choice(0, 0, existing)
    left = list(range(len(problem.costs)))
    everything = Choice(problem.cost_of(problem.everything), problem.everything, UNKNOWN)
    found = [built, *certify(problem, [everything], executor, rough.share(1 / (len(left) + 2)))]

    def worth(choice: Choice) -> tuple[float, int]:
        saved = built.bounds.unavailability.value - choice.bounds.unavailability.value
        return saved / max(choice.cost - built.cost, 1), -choice.cost

    while not budget.expired():
        costs = problem.costs_beside(built.links)
        sets = [
            Choice(built.cost + costs[each], built.links | 1 << each, UNKNOWN)
            for each in left
            if built.cost + costs[each] <= goal.most_cost
        ]
        if not sets:
            break
        sets = certify(problem, sets, executor, rough.share(2 / (len(sets) + 1)))
        found += sets
        best = max(sets, key=worth)
        left.remove((best.links ^ built.links).bit_length() - 1)
        built = best
    return surest(found)
