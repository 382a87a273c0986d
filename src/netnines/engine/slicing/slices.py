"""One hard sweep cut into slices: each decides a few elements, and goes to a worker of its own.

This is factoring (pivotal decomposition), a few levels deep. The whole's bounds are the slices',
each times the chance of its decisions: positive terms, and true whichever slices finish.
"""

import math
import time
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from netnines.engine.connectivity.solve import (
    Solution,
    importance_of_whole,
    solve,
)
from netnines.engine.parallel.executor import map_within
from netnines.engine.reduce.component import Component
from netnines.engine.reduce.minor import as_system
from netnines.engine.reduce.split import Split, split
from netnines.engine.refine.series import in_series
from netnines.engine.slicing.pivots import Pivot, best_pivot, effort, fix
from netnines.model.budget import Budget
from netnines.model.system import System
from netnines.results.quantity import UNKNOWN, Bounds, Quantity, upper_end

HEAD_START_SECONDS = 0.3
_HEAD_START_SHARE = 0.1
_CUTTING_SHARE = 0.15
_TOLERANCE_SHARE = 0.9
_LEAST_GAP_SHARE = 0.02
_SECONDS_A_COST = 6e-9
_ANY_IMPORTANCE = Quantity.between(0.0, 1.0)


class Sliced(NamedTuple):
    solution: Solution
    slices: int
    """How many were handed out; 0 if the system was too easy for that."""


@dataclass(eq=False)
class Slice:
    """A component, given decisions that hold with probability ``chance``.

    ``kept`` has its elements' numbers in the slice that it was cut from. ``gap`` is the doubt
    that it may add to the whole's unavailability, and ``work`` a forecast for comparing slices.
    """

    system: System
    kept: Sequence[int] = ()
    chance: float = 1.0
    work: float = math.inf
    gap: float = 0.0
    pivot: int | None = None
    halves: list["Slice"] = field(default_factory=list)
    uncuttable: bool = False
    done: bool = False
    bounds: Bounds = UNKNOWN
    birnbaum: list[Quantity] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.birnbaum = [_ANY_IMPORTANCE] * len(self.system.failures)

    def learn(self, solution: Solution) -> None:
        self.bounds = self.bounds.intersect(solution.bounds)
        if solution.birnbaum:
            pairs = zip(self.birnbaum, solution.birnbaum, strict=True)
            self.birnbaum = [old.intersect(new) for old, new in pairs]

    def limits(self, budget: Budget) -> Budget:
        return replace(budget, negligible=min(self.gap / max(self.chance, 1e-300), 1.0))

    def cut(self, pivot: Pivot, budget: Budget) -> None:
        self.pivot = pivot.element
        chances = [self.chance * each for each in self.system.failures[pivot.element][:2]]
        works = [effort(*each, budget) for each in zip(pivot.costs, chances, strict=True)]
        share = min(max(works[0] / (sum(works) or 1), _LEAST_GAP_SHARE), 1 - _LEAST_GAP_SHARE)
        self.halves = [
            Slice(*fix(self.system, pivot.element, not side), chances[side], works[side], gap)
            for side, gap in enumerate([share * self.gap, (1 - share) * self.gap])
        ]

    def learn_from_halves(self, importance: bool) -> None:
        assert self.pivot is not None
        (up, down), (p, q, _) = self.halves, self.system.failures[self.pivot]
        bounds = Bounds(*(p * a + q * b for a, b in zip(up.bounds, down.bounds, strict=True)))
        if not importance:
            return self.learn(Solution(bounds))
        # A link that a half has lost makes no difference there.
        lower, upper = [0.0] * len(self.birnbaum), [0.0] * len(self.birnbaum)
        for chance, half in ((p, up), (q, down)):
            for element, each in zip(half.kept, half.birnbaum, strict=True):
                lower[element] += chance * each.lower
                upper[element] += chance * each.upper
        lower[self.pivot], upper[self.pivot] = _difference(up.bounds, down.bounds)
        return self.learn(Solution(bounds, [*map(Quantity.between, lower, upper)]))


def _difference(up: Bounds, down: Bounds) -> tuple[float, float]:
    """What an element's failure adds to the unavailability, from the side with small numbers."""
    proved = down.down - up.down if up.down <= down.up else up.up - down.up
    less, more = (up, down) if up.down <= down.up else (down, up)
    return max(proved - less.unknown, 0.0), upper_end(0.0, proved + more.unknown)


def solve_in_slices(
    system: System,
    executor: Executor,
    budget: Budget,
    count: int,
    importance: bool = False,
    head_start: float | None = None,
) -> Sliced:
    """``solve``, in about ``count`` slices. What takes under ``head_start`` seconds stays here."""
    head_start = HEAD_START_SECONDS if head_start is None else head_start
    head_start = min(head_start, _HEAD_START_SHARE * budget.remaining)
    first_try = solve(system, budget.at_most(head_start))
    parts = split(system)
    easy = head_start and budget.satisfied_by(first_try.bounds)
    if easy or budget.expired() or not (parts and parts.components):
        again = solve(system, budget, importance) if importance or not easy else first_try
        return Sliced(replace(again, bounds=again.bounds.intersect(first_try.bounds)), 0)

    # Gaps can be handed out only as far as the first try has found a lower bound. The rest of the
    # tolerance stays relative, which is safe whatever each slice's unavailability proves to be.
    relative = 0.05 if first_try.bounds.unknown < first_try.bounds.down else 0.7
    strict = replace(budget, tolerance=relative * budget.tolerance)
    gap = (
        (_TOLERANCE_SHARE - relative)
        * budget.allowed_gap(first_try.bounds.down)
        / len(parts.components)
    )
    roots = [Slice(as_system(component), gap=gap) for component in parts.components]
    if len(roots) > 1 and head_start:
        _solve_easy(roots, strict, head_start, importance)
    everything, handed_out, last_round = [*roots], set[Slice](), 0.0
    least_work = head_start / _SECONDS_A_COST
    # A slice that outgrew its worker's memory, or its share of the time, is cut further.
    while budget.remaining > last_round:
        leaves = [each for each in everything if not (each.halves or each.done)]
        tried = [each for each in leaves if each in handed_out]
        wanted = max(count, len(leaves) + len(tried))
        made = cut_slices(leaves, wanted, executor, budget.share(_CUTTING_SHARE), least_work)
        everything += made
        leaves = [each for each in (*leaves, *made) if not (each.halves or each in handed_out)]
        if not leaves:
            break
        started = time.monotonic()
        handed_out.update(leaves)
        _solve_on_workers(leaves, executor, strict, importance)
        last_round, least_work = time.monotonic() - started, 0.0
        for each in reversed(everything):
            if each.halves:
                each.learn_from_halves(importance)
        if budget.satisfied_by(_whole(system, parts, roots, first_try.bounds, False).bounds):
            break
    whole = _whole(system, parts, roots, first_try.bounds, importance)
    return Sliced(whole, sum(not each.halves for each in handed_out))


def _solve_easy(roots: list[Slice], budget: Budget, seconds: float, importance: bool) -> None:
    for root in sorted(roots, key=lambda root: root.system.link_count):
        limits = root.limits(budget)
        root.learn(solve(root.system, limits.at_most(seconds)))
        root.done = limits.satisfied_by(root.bounds)
        if root.done and importance:
            root.learn(solve(root.system, limits.share(_HEAD_START_SHARE), importance))
        elif not root.done:
            seconds /= 2


def cut_slices(
    leaves: list[Slice], count: int, executor: Executor, budget: Budget, least_work: float = 0.0
) -> list[Slice]:
    """Halve the costliest slices until there are ``count``. Returns all the new, parents first."""
    made: list[Slice] = []
    while len(leaves) < count and not budget.expired():
        budget.report(f"cutting slices: {len(leaves)} of {count}")
        ranked = _hardest_first(each for each in leaves if not each.uncuttable)
        due = [each for each in ranked if each.work >= max(ranked[0].work / 1.3, least_work)]
        if not due:
            break
        due = due[: count - len(leaves)]
        items = [*enumerate(each.system for each in due)]
        pivots = {index: found for (index, _), found in map_within(executor, budget, _pivot, items)}
        for index, pivot in sorted(pivots.items()):
            due[index].uncuttable = pivot is None
            if pivot:
                due[index].cut(pivot, budget)
                made += due[index].halves
        leaves = [half for each in leaves for half in each.halves or [each]]
    return made


def _hardest_first(slices: Iterable[Slice]) -> list[Slice]:
    return sorted(slices, key=lambda each: -each.work)


def _pivot(item: tuple[int, System], budget: Budget) -> Pivot | None:
    return best_pivot(item[1], budget)


class _Task(NamedTuple):
    number: int
    system: System
    negligible: float
    importance: bool


def _solve_on_workers(
    leaves: list[Slice], executor: Executor, budget: Budget, importance: bool
) -> None:
    leaves = _hardest_first(leaves)
    tasks = [
        _Task(number, each.system, each.limits(budget).negligible, importance)
        for number, each in enumerate(leaves)
    ]
    budget.report(f"0 of {len(leaves)} slices")
    results = map_within(executor, budget, _solve_slice, tasks, whole_workers=True)
    for done, (task, solution) in enumerate(results, 1):
        leaf = leaves[task.number]
        leaf.learn(solution)
        leaf.done = leaf.limits(budget).satisfied_by(leaf.bounds)
        budget.report(f"{done} of {len(leaves)} slices")


def _solve_slice(task: _Task, budget: Budget) -> Solution:
    return solve(task.system, replace(budget, negligible=task.negligible), task.importance)


def _whole(
    system: System, parts: Split, roots: Sequence[Slice], known: Bounds, importance: bool
) -> Solution:
    terms = [root.bounds for root in roots]
    bounds = in_series(terms, parts.settled).intersect(known)
    if not importance:
        return Solution(bounds)
    within = [*map(_by_component_element, parts.components, roots)]
    birnbaum = importance_of_whole(parts, terms, within)
    return Solution.with_importance(bounds, birnbaum, system.failures)


def _by_component_element(component: Component, root: Slice) -> list[tuple[float, float]]:
    system = root.system
    risks = [*range(system.first_group, len(system.failures))]
    for node, risk in enumerate(component.own_risks):
        if risk >= 0:
            risks[risk] = system.node_element(node)
    found = (root.birnbaum[element] for element in (*range(system.link_count), *risks))
    return [(each.lower, each.upper) for each in found]
