"""Shares the time between the proof, the search and the certifying of their points."""

from typing import NamedTuple

from netnines.engine.parallel.executor import executor_for, width_of
from netnines.model.budget import Budget
from netnines.planning.design import proof
from netnines.planning.design.certify import certify, certify_in_time, separate
from netnines.planning.design.front import Choice, Goal, surest
from netnines.planning.design.one_by_one import crowds_the_sweep, greedy_front
from netnines.planning.design.problem import DesignProblem
from netnines.planning.design.search import Search
from netnines.results.quantity import ALWAYS_DOWN, UNKNOWN, Bounds

_PROVED_WITHOUT_A_START = 10
_WORKING_SHARE = 0.88  # the rest covers the last windows' overrun, and printing


class Explored(NamedTuple):
    front: list[Choice]
    optimal: bool
    existing: Bounds
    """Of the network with nothing built."""
    cut_short: bool = False
    """Whether a limit left the search without even a first front."""


def find_front(
    problem: DesignProblem, goal: Goal, budget: Budget, search_only: bool = False
) -> Explored:
    start = problem.cheap_working_set(problem.costs_beside(0))
    if start is None:
        return Explored([], True, ALWAYS_DOWN)
    budget = budget.share(_WORKING_SHARE)
    count = len(problem.candidates)
    existing = problem.bounds_with(0, budget.share(0.1 if count else 0.8))
    provable = count <= proof.MOST_CANDIDATES and not search_only
    with executor_for(budget) as executor:
        if count and crowds_the_sweep(problem, existing, budget.share(0.1)):
            front = greedy_front(problem, existing, goal, executor, budget.share(0.8))
            return Explored(certify(problem, front, executor, budget), False, existing)
        search = Search(problem, goal, executor, budget.seed)
        search.front = surest([Choice(0, 0, existing)])
        if not provable or count > _PROVED_WITHOUT_A_START:
            search.walk(start, budget.share(0.15 if provable else 0.4))
        if provable:
            choices, proved = proof.prove(problem, search.front, executor, budget.share(0.7))
            if proved:
                choices, proved = separate(problem, choices, goal, executor, budget.share(0.7))
            if proved:
                return Explored(certify(problem, choices, executor, budget), True, existing)
            search.front = surest(choices)
        search.improve(budget.share(0.45), width_of(executor, budget))
        front = search.front or [Choice(problem.cost_of(start), start, UNKNOWN)]
        front = certify_in_time(problem, front, goal, search.greedy_costs, executor, budget)
    return Explored(front, False, existing, search.cut_short)
