"""A good front where there are too many sets to rule out.

Greedy walks lay down a first front. Then a large neighbourhood search tries every way to add, drop
and swap the links of a window around each point, until that finds nothing new.
"""

import math
import random
import time
from collections import Counter
from collections.abc import Sequence
from concurrent.futures import Executor
from itertools import accumulate

from netnines.engine.parallel.executor import map_within
from netnines.model.budget import Budget
from netnines.planning.design.front import Choice, Goal, surest
from netnines.planning.design.neighbours import Neighbours
from netnines.planning.design.problem import DesignProblem, mask_of, members
from netnines.planning.design.window import Numbers, Window, evaluate

_WINDOW = 10
_LEAST_BATCH = 8
_FINE_TOLERANCE, _ROUGH_TOLERANCE = 1e-7, 1e-3
_MOST_LINKS_FOR_FINE_TOLERANCE = 150
_LEAST_ROUNDS = 12  # no one round of windows may take more than this share of the time
_AROUND_THE_GOAL = 12


class Search:
    """``front`` is the best so far, and ``greedy_costs`` the costs along the greedy walk."""

    def __init__(self, problem: DesignProblem, goal: Goal, executor: Executor, seed: int) -> None:
        self.front: list[Choice] = []
        self.greedy_costs: list[int] = []
        self.cut_short = False
        """Whether a limit came before even the first greedy walk had tried every candidate."""
        self._problem, self._goal, self._executor = problem, goal, executor
        self._random = random.Random(seed)
        self._count = len(problem.candidates)
        self._size = max(min(_WINDOW, (self._count + 1) // 2), 1)
        small = len(problem.existing) + self._count <= _MOST_LINKS_FOR_FINE_TOLERANCE
        self._tolerance = _FINE_TOLERANCE if small else _ROUGH_TOLERANCE
        self._ranking = list(range(self._count))  # in the order that greedy builds them

    def walk(self, start: int, budget: Budget) -> None:
        """Build greedily up from a set that works; then, if that was quick, in other ways."""
        problem, everything = self._problem, self._problem.everything
        ends = [self._window(links, ()) for links in (start, everything)]
        self._evaluate(ends, budget.share(0.1))
        started = time.monotonic()
        steps = self._greedy(start, members(everything - start), budget)
        self.cut_short = budget.expired() and start | mask_of(steps) != everything
        seconds = time.monotonic() - started
        self._ranking = list(dict.fromkeys([*members(start), *steps, *self._ranking]))
        walked = accumulate(steps, lambda links, step: links | 1 << step, initial=start)
        self.greedy_costs = list(map(problem.cost_of, walked))

        if math.isfinite(most_cost := self._goal.most_cost):
            # Past the last step that the budget allows, cheaper links may still fit.
            affordable = sum(cost <= most_cost for cost in self.greedy_costs[1:])
            built = start | mask_of(steps[:affordable])
            self._greedy(built, members(everything - built), budget, most_cost)
            if 4 * seconds < budget.remaining:
                self._greedy(start, members(everything - start), budget, most_cost, per_cost=False)
        if 4 * seconds < budget.remaining:
            self._greedy(everything, members(everything), budget)

    def improve(self, budget: Budget, width: int) -> None:
        """Evaluate windows around the points of the front until each has had its turns."""
        neighbours = Neighbours(self._problem, self._ranking, self._size, self._random)
        visits: Counter[int] = Counter()
        turns = min(4 + (self._count / self._size) ** 2, 40) * (4 if self._goal else 1)
        while self._count and not budget.expired():
            near = self._goal.nearest(self.front, _AROUND_THE_GOAL) if self._goal else self.front
            due = [choice.links for choice in near if visits[choice.links] < turns]
            if not due:
                return
            self._random.shuffle(due)
            due.sort(key=visits.__getitem__)
            batch = max(_LEAST_BATCH, width)
            anchors = (due * batch)[:batch]
            visits.update(anchors)
            windows = [
                self._window(each, neighbours.around(each, self.front), self.front)
                for each in anchors
            ]
            self._evaluate(windows, budget.share(1 / 3))

    def _window(self, links: int, free: Sequence[int], rivals: Sequence[Choice] = ()) -> Window:
        return Window(self._problem, links & ~mask_of(free), tuple(free), self._tolerance, rivals)

    def _evaluate(self, windows: list[Window], budget: Budget) -> list[tuple[Window, Numbers]]:
        results = dict(map_within(self._executor, budget, evaluate, windows))
        found = (choice for each in results.values() for choice in each.choices)
        self.front = surest([*self.front, *found])
        budget.report(f"searching: {len(self.front):,} sets on the front")
        return [(window, results[window].least_odds) for window in windows if window in results]

    def _greedy(
        self,
        links: int,
        movable: list[int],
        budget: Budget,
        most_cost: float = math.inf,
        per_cost: bool = True,
    ) -> list[int]:
        """Build or remove the movable candidates, always the best value first; returns the order.

        Where time allows, each is evaluated anew at each step. Otherwise an old score stands until
        it is the best, since scores mostly fall; and if need be one window gives several steps.
        """
        costs = self._problem.costs_beside(links)
        scores = dict.fromkeys(movable, math.inf)
        steps: list[int] = []
        current: list[tuple[Window, Numbers]] = []  # the windows evaluated since the last step
        thorough, seconds = True, 0.0

        def rescore(window: Window, odds: Numbers) -> list[int]:
            setting = mask_of(bit for bit, each in enumerate(window.free) if links >> each & 1)
            for bit, each in enumerate(window.free):
                if each in scores:
                    gain = _gain(odds.item(setting), odds.item(setting ^ 1 << bit))
                    scores[each] = gain / max(costs[each], 1e-3) if per_cost else gain
            return [each for each in window.free if each in scores]

        while not budget.expired():
            spare = most_cost - self._problem.cost_of(links)
            scores = {c: s for c, s in scores.items() if costs[c] <= spare and s > -math.inf}
            if not scores:
                break
            fresh = {each for window, _ in current for each in window.free}
            stale = sorted(scores.keys() - fresh, key=lambda each: (-scores[each], each))
            stale = stale if thorough else stale[: 2 * self._size]
            chunks = [stale[i : i + self._size] for i in range(0, len(stale), self._size)]
            share = max(1 / _LEAST_ROUNDS, min(len(chunks) / 60, 0.4), 1 / len(scores))
            started = time.monotonic()
            current += self._evaluate([self._window(links, c) for c in chunks], budget.share(share))
            if chunks:
                seconds = (time.monotonic() - started) / len(chunks)
            evaluated = {each: pair for pair in current for each in rescore(*pair)}
            if not evaluated:
                continue
            window, odds = evaluated[max(evaluated, key=lambda each: (scores[each], -each))]
            owed = int(4 * seconds * len(scores) / max(budget.remaining, 1e-9))
            while inside := rescore(window, odds):
                best = max(inside, key=lambda each: (scores[each], -each))
                overtaken = scores[best] < max(scores.values()) and owed <= 0
                if overtaken or scores[best] == -math.inf or costs[best] > spare:
                    break
                links ^= 1 << best
                steps.append(best)
                del scores[best]
                current, owed, spare = [], owed - 1, spare - costs[best]
                costs = self._problem.costs_beside(links)
                if thorough and owed <= 0:
                    break
            thorough = seconds * len(scores) ** 2 / self._size < budget.remaining
        return steps


def _gain(odds: float, new_odds: float) -> float:
    """The share by which the availability rises."""
    return -math.inf if math.isinf(new_odds) else min((odds - new_odds) / (1 + new_odds), 1e300)
