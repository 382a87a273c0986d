"""Hands the circuits to the kernel, on all threads or workers."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from netnines.engine.parallel.executor import executor_for, map_within, width_of
from netnines.model.budget import Budget
from netnines.model.system import System
from netnines.planning.protect import _protect
from netnines.planning.protect.figures import chances, weight
from netnines.study.routing.circuits import Order

_LATENCY_ROUNDING = 1e-9  # a latency this close to its limit meets it, as for traffic
_A_SMALL_WEIGHT = 1e-6  # so that the chances of long paths do not round to 1
_MOST_IN_A_BATCH = 32


class Arc(NamedTuple):
    tail: int
    head: int
    latency: float
    elements: list[int]
    """Those that can fail. The kernel's bounds are tightest if spans keep their order."""
    link: int


class Found(NamedTuple):
    paths: list[list[Arc]]
    """Two, or none if no path is within the latency."""
    least_latency: float
    optimal: bool
    out_of_memory: bool


@dataclass(frozen=True)
class PairSearch:
    system: System
    arcs: list[Arc]

    @classmethod
    def of(cls, system: System, latencies: Sequence[float] | None) -> "PairSearch":
        """Without latencies, each link counts as 1."""
        arcs = []
        for link, (u, v) in enumerate(system.ends):
            ways = [(u, v)] if system.directed[link] else [(u, v), (v, u)]
            for back, (tail, head) in enumerate(ways):
                needed = dict.fromkeys(
                    [*needs_of_node(system, head), *system.groups_of[link], link]
                )
                if all(system.failures[e].up for e in (*needed, *needs_of_node(system, tail))):
                    failing = [each for each in needed if system.failures[each].down]
                    latency = latencies[2 * link + back] if latencies else 1.0
                    arcs.append(Arc(tail, head, latency, failing, link))
        return cls(system, arcs)

    def for_all(self, orders: Sequence[Order], budget: Budget) -> dict[Order, Found]:
        """Each has a share of the time. Those that need more then get what the others left."""
        found: dict[Order, Found] = {}
        with executor_for(budget) as executor:
            size = min(1 + len(orders) // (8 * width_of(executor, budget)), _MOST_IN_A_BATCH)
            batches = [orders[at : at + size] for at in range(0, len(orders), size)]
            for _, done in map_within(executor, budget, self._for_batch, batches):
                found |= done
                budget.report(f"circuit {len(found):,} of {len(orders):,}")
            again = [[x] for x, each in found.items() if not (each.optimal or each.out_of_memory)]
            for _, done in map_within(executor, budget, self._for_batch, again):
                for order, each in done.items():
                    found[order] = min(each, found[order], key=self._rank)
        return found or self._for_batch(orders[:1], budget)

    def _rank(self, found: Found) -> tuple[bool, float]:
        first, second = ({e for arc in path for e in arc.elements} for path in found.paths)
        return not found.optimal, chances(self.system.failures, first, second).down

    def _for_batch(self, orders: Sequence[Order], budget: Budget) -> dict[Order, Found]:
        system, found = self.system, dict[Order, Found]()
        weights = [weight(each) if each.up else 0.0 for each in system.failures]
        graph = _protect.Graph(system.node_count, [arc[:4] for arc in self.arcs], weights)
        for order in orders:
            if found and budget.overdue():
                break
            limits = budget.share(1 / (len(orders) - len(found)))
            at_ends = [*needs_of_node(system, order.source), *needs_of_node(system, order.target)]
            pair = _best_pair(graph, order, at_ends, limits)
            paths = [pair.working, pair.partner] if pair.working else []
            is_optimal = pair.optimal
            if paths and pair.working == pair.partner:
                other = self._other_path(order, pair.working, limits)
                paths[1] = other or pair.working
                is_optimal &= other is not None
            arcs = [[self.arcs[number] for number in path] for path in paths]
            found[order] = Found(arcs, pair.least_latency, is_optimal, pair.out_of_memory)
        return found

    def _other_path(self, order: Order, path: list[int], budget: Budget) -> list[int] | None:
        """Where no partner helps, any other path still beats none. None if a limit came first."""
        used = {self.arcs[number].link for number in path}
        arcs = [(*arc[:3], [arc.link]) for arc in self.arcs]
        weights = [
            _A_SMALL_WEIGHT if link in used else 0.0 for link in range(self.system.link_count)
        ]
        pair = _best_pair(_protect.Graph(self.system.node_count, arcs, weights), order, [], budget)
        others = [each for each in (pair.working, pair.partner) if each != path]
        return next(iter(others), path if pair.optimal else None)


def _best_pair(
    graph: _protect.Graph, order: Order, at_ends: list[int], budget: Budget
) -> _protect.Pair:
    limit = order.max_latency_ms * (1 + _LATENCY_ROUNDING)
    return graph.best_pair(
        order.source, order.target, at_ends, limit, budget.table_bytes, budget.expired
    )


def needs_of_node(system: System, node: int) -> list[int]:
    element = system.node_element(node)
    return [element, *system.groups_of[element]]
