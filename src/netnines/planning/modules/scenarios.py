"""The likeliest sets of failures, and what each puts on every arc under shortest-path routing."""

import heapq
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.model.budget import Budget, OutOfBudget
from netnines.model.demands import Flow, Risk, TrafficSystem
from netnines.planning import _design

Numbers = NDArray[np.float64]

_LEAST_SCENARIOS = 4096


class Scenarios(NamedTuple):
    """Each has just these risks down. The likeliest come first."""

    failed: list[list[int]]
    chances: Numbers

    @property
    def unlisted(self) -> float:
        return max(1 - math.fsum(self.chances), 0.0)


def likeliest(risks: Sequence[Risk], unlisted: float, most: int, budget: Budget) -> Scenarios:
    """Until the rest hold at most ``unlisted``. A risk that is mostly down starts as down."""
    chances = [sorted(risk.failure[:2]) for risk in risks]
    order = sorted(range(len(risks)), key=lambda risk: -chances[risk][0] / chances[risk][1])
    odds = [chances[risk][0] / chances[risk][1] for risk in order]
    usually_down = {at for at, risk in enumerate(risks) if risk.failure.down > risk.failure.up}
    first = math.prod(usual for _, usual in chances)
    failed, listed, left = [sorted(usually_down)], [first], 1 - first
    waiting: list[tuple[float, float, tuple[int, ...]]] = []

    def offer(chance: float, changed: tuple[int, ...], place: int) -> None:
        if place < len(odds):
            heapq.heappush(waiting, (-chance * odds[place], chance, (*changed, place)))

    offer(first, (), 0)
    while waiting and len(failed) < most:
        if len(failed) >= _LEAST_SCENARIOS and (left <= unlisted or budget.expired()):
            break
        negated, before, changed = heapq.heappop(waiting)
        failed.append(sorted(usually_down.symmetric_difference(order[at] for at in changed)))
        listed.append(-negated)
        left += negated
        offer(-negated, changed, changed[-1] + 1)
        offer(before, changed[:-1], changed[-1] + 1)
    return Scenarios(failed, np.array(listed))


def routed(
    system: TrafficSystem, flows: list[Flow], scenarios: Scenarios, budget: Budget
) -> tuple[Numbers, Numbers]:
    """By scenario, each arc's load, and the share of the flows that no capacity could deliver.

    The members of a bundle that are up carry equal loads. It may raise OutOfBudget.
    """
    ample = 2 * sum(flow.amount for flow in flows)
    arcs = [arc._replace(capacity=ample) for arc in system.arcs]
    demands, risks = [flow[:4] for flow in flows], [risk.arcs for risk in system.risks]
    # Neighbours in this order share most failures, which are then routed once.
    order = sorted(range(len(scenarios.failed)), key=scenarios.failed.__getitem__)
    failed, table = [scenarios.failed[at] for at in order], np.empty((len(order), len(arcs) + 1))
    network = system.node_count, arcs, demands, risks, system.bundles
    if not _design.route_each(table, *network, failed, budget.expired):
        raise OutOfBudget
    table = np.asfortranarray(table[np.argsort(order)])
    return table[:, :-1], table[:, -1]
