"""What follows from judging sets of failures one at a time."""

import heapq
import itertools
from abc import abstractmethod
from collections.abc import Collection, Iterable

from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.system import System
from netnines.services.service import Cut, Cuts, Service, SinglePoints

_MOST_SETS = 200_000


def reached(system: System, sources: Iterable[int], failed: Collection[int]) -> list[bool]:
    """By node, whether it is up and a source that is up reaches it."""
    down = {*failed, *(element for element, each in enumerate(system.failures) if not each.up)}
    down |= {each for each, groups in enumerate(system.groups_of) if not down.isdisjoint(groups)}
    root = system.node_count
    ends = [
        pair
        for link, (u, v) in enumerate(system.ends)
        if down.isdisjoint((link, system.node_element(u), system.node_element(v)))
        for pair in ([(u, v)] if system.directed[link] else [(u, v), (v, u)])
    ]
    ends += [(root, node) for node in sources if system.node_element(node) not in down]
    hops = hops_from(adjacency(root + 1, ends, [True] * len(ends)), root)
    return [count >= 0 for count in hops[:root]]


class JudgedByTrial(Service):
    """A service whose single points and cuts are found by trying sets of failures."""

    @abstractmethod
    def _suspects(self, failed: Collection[int], budget: Budget) -> Iterable[int] | None:
        """None if these take it down; else elements, of which a cut needs one beside these."""

    def single_points(self, budget: Budget) -> tuple[SinglePoints, bool]:
        found: SinglePoints = {}
        try:
            for element in self._suspects((), budget) or ():
                if budget.overdue():
                    return found, False
                if self._suspects((element,), budget) is None:
                    found[element] = None
        except OutOfBudget:
            return found, False
        return found, True

    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[Cuts, bool]:
        """Tries sets from the likeliest down, so a cut comes before the sets that hold it.

        A set that is no cut is extended by each of its suspects, and each extension bars the
        suspects before it. So no set is tried twice.
        """
        found: Cuts = {}
        waiting: list[tuple[float, int, float, Cut, list[int], int, frozenset[int]]] = []
        order, failures = itertools.count(), self.failures

        def offer(
            chance: float, base: Cut, more: list[int], at: int, barred: frozenset[int]
        ) -> None:
            if at < len(more):
                extended = chance * failures[more[at]].down
                heapq.heappush(waiting, (-extended, next(order), chance, base, more, at, barred))

        def judge(chance: float, failed: Cut, barred: frozenset[int]) -> None:
            if any(set(cut) <= set(failed) for cut in found):
                return
            if (others := self._suspects(failed, budget)) is not None:
                more = [e for e in set(others) - barred if failures[e].up and failures[e].down]
                offer(chance, failed, sorted(more, key=lambda e: (-failures[e].down, e)), 0, barred)
            elif failed:
                found[tuple(sorted(failed))] = None

        try:
            judge(1.0, (), frozenset())
            for _ in range(_MOST_SETS):
                if not waiting or len(found) >= count:
                    return found, True
                budget.check()
                negated, _, chance, base, more, at, barred = heapq.heappop(waiting)
                barred |= {more[at]}
                offer(chance, base, more, at + 1, barred)
                judge(-negated, (*base, more[at]), barred)
        except OutOfBudget:
            pass
        return found, False
