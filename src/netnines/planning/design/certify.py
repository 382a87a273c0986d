"""Tighter bounds for single sets: to report their values, and to tell close rivals apart."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace

from netnines.engine.parallel.executor import map_within, width_of
from netnines.engine.refine.tighter import tighter_budgets
from netnines.model.budget import Budget
from netnines.planning.design.front import Choice, Goal, contenders, in_doubt, surest
from netnines.planning.design.problem import DesignProblem
from netnines.results.quantity import Bounds

_PROOF_WIDTH = 1e-4  # of the bounds that the contenders come with
_ALWAYS_LISTED = 24
_MOST_LISTED = 1000
_AROUND_THE_PICK = 5


def _bounds_of(item: tuple[DesignProblem, Choice], budget: Budget) -> Bounds:
    problem, choice = item
    return problem.bounds_with(choice.links, budget).intersect(choice.bounds)


def certify(
    problem: DesignProblem, choices: Sequence[Choice], executor: Executor, budget: Budget
) -> list[Choice]:
    """The choices, as near to the budget's tolerance as its time allows."""
    items = [(problem, choice) for choice in choices if not budget.satisfied_by(choice.bounds)]
    tighter: dict[int, Bounds] = {}
    for (_, choice), bounds in map_within(executor, budget, _bounds_of, items):
        tighter[choice.links] = bounds
        budget.report(f"certifying {len(tighter)} of {len(items)} sets")
    return [each._replace(bounds=tighter.get(each.links, each.bounds)) for each in choices]


def separate(
    problem: DesignProblem, choices: list[Choice], goal: Goal, executor: Executor, budget: Budget
) -> tuple[list[Choice], bool]:
    """Tighten contenders until their bounds do not overlap; also tells whether that succeeded."""
    choices = contenders(choices)

    def doubtful() -> list[Choice]:
        close = in_doubt(choices)
        return [each for each in choices if each.links in close or goal.undecided(each)]

    for limits in tighter_budgets(budget, lambda: _PROOF_WIDTH if doubtful() else 0.0):
        strict = replace(limits.share(0.7), negligible=0.0)
        choices = contenders([*choices, *certify(problem, doubtful(), executor, strict)])
    return choices, not doubtful()


def certify_in_time(
    problem: DesignProblem,
    front: list[Choice],
    goal: Goal,
    greedy_costs: Sequence[int],
    executor: Executor,
    budget: Budget,
) -> list[Choice]:
    """As many points of a searched front as there is time to certify, spread along it.

    Those near the goal come first, then the best for each cost in ``greedy_costs``, then the rest.
    """
    marked = {Goal(cost).pick(front) for cost in greedy_costs} | {*front[:1], *front[-1:]}
    near = goal.nearest(front, _AROUND_THE_PICK) if goal else []
    ranked = [*near, *_spread([each for each in front if each in marked]), *_spread(front)]
    queue = list(dict.fromkeys(ranked))[:_MOST_LISTED]
    listed = certify(problem, queue[:_ALWAYS_LISTED], executor, budget)
    batch = 4 * width_of(executor, budget)
    for first in range(_ALWAYS_LISTED, len(queue), batch):
        more = certify(problem, queue[first : first + batch], executor, budget)
        listed += [choice for choice in more if budget.satisfied_by(choice.bounds)]
    return surest(listed) or contenders(listed)


def _spread(choices: list[Choice]) -> list[Choice]:
    """Both ends, then the points that halve the gaps, so that any start of it covers the range."""
    order = sorted(range(len(choices) - 1), key=lambda index: f"{index:032b}"[::-1])
    return [*choices[-1:], *(choices[index] for index in order)]
