"""Which element to fix, so that the two systems that result are cheaper to sweep."""

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import accumulate
from typing import NamedTuple

from netnines.engine import _sweep
from netnines.engine.reduce.component import Component
from netnines.engine.reduce.split import split
from netnines.graphs.union_find import UnionFind
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT
from netnines.model.system import System

_SHORTLIST = 10
_SEARCH_VISITS = 2e7  # about 70 ms
_TRIAL_SEARCH_VISITS = 1.5e6
_CROWDED_LINKS = 4
# Logarithms of what one place on the frontier multiplies the states by.
_NODE, _CROWDING, _GROUP, _FAILING_NODE = map(math.log, (3, 4 / 3, 2, 1.3))
_LARGEST_LOG = 500.0


class Pivot(NamedTuple):
    """An element, and the states that exact sweeps may meet with it up and with it down."""

    element: int
    costs: tuple[float, float]


def fix(system: System, element: int, up: bool) -> tuple[System, list[int]]:
    """The system given that an element is up, or down: links that cannot fail are contracted.

    As in a component, only links are in groups, and terminals do not fail. Also returns the number
    that each element had before.
    """
    failures = [*system.failures]
    failures[element] = PERFECT
    groups_of = [tuple(g for g in groups if g != element) for groups in system.groups_of]
    links = [
        link
        for link, ends in enumerate(system.ends)
        if up or element not in (link, *system.groups_of[link], *map(system.node_element, ends))
    ]
    merged = UnionFind(system.node_count)
    for link in links:
        # Only a link that was fixed is PERFECT itself; the others' importance is still wanted.
        sure = failures[link] == PERFECT and not groups_of[link] and not system.directed[link]
        if sure and not any(failures[system.node_element(end)].down for end in system.ends[link]):
            merged.union(*system.ends[link])
    place = [*map(merged.find, range(system.node_count))]
    ends = {link: (place[system.ends[link][0]], place[system.ends[link][1]]) for link in links}
    links = [link for link in links if ends[link][0] != ends[link][1]]
    kept = [*links, *range(system.link_count, len(failures))]
    shift = system.link_count - len(links)
    fixed = replace(
        system,
        ends=tuple(ends[link] for link in links),
        directed=tuple(system.directed[link] for link in links),
        failures=tuple(failures[each] for each in kept),
        groups_of=tuple(tuple(group - shift for group in groups_of[each]) for each in kept),
        terminals=tuple(dict.fromkeys(place[node] for node in system.terminals)),
    )
    return fixed, kept


def best_pivot(system: System, budget: Budget) -> Pivot | None:
    """Of the elements that hold the widest frontiers open, the one that leaves least work."""
    frontiers = _frontiers(system, _SEARCH_VISITS)
    if not frontiers:
        return None
    hardest = max(frontiers, key=lambda each: each.cost)
    relief = dict(zip(hardest.component.elements, hardest.relief(), strict=True))
    uncertain = [
        element
        for element, failure in enumerate(system.failures)
        if element in relief and failure.up and failure.down
    ]
    pivots = []
    for element in sorted(uncertain, key=lambda element: -relief[element])[:_SHORTLIST]:
        up, down = (_cost(fix(system, element, state)[0], hardest.nodes) for state in (True, False))
        pivots.append(Pivot(element, (up, down)))
        if budget.expired():
            break
    whole = sum(each.cost for each in frontiers)

    def gain(pivot: Pivot) -> float:
        # A product, because the slower half decides: one cheap half alone is worth nothing.
        sides = zip(pivot.costs, system.failures[pivot.element][:2], strict=True)
        ratios = (whole / (1 + effort(cost, chance, budget)) for cost, chance in sides)
        return math.prod(max(math.log(ratio), 1e-3) for ratio in ratios)

    return max(pivots, key=gain, default=None)


def effort(cost: float, chance: float, budget: Budget) -> float:
    """The work that a slice may need. Given a tolerance, an unlikely one can be solved roughly."""
    return cost * math.sqrt(max(chance, 1e-100)) if budget.tolerance else cost


def _cost(system: System, known: Sequence[int]) -> float:
    return sum(each.cost for each in _frontiers(system, _TRIAL_SEARCH_VISITS, known))


def _frontiers(system: System, visits: float, known: Sequence[int] = ()) -> list["_Frontier"]:
    """Each component's narrowest order, from a search or from the ``known`` node order."""
    parts = split(system)
    components = parts.components if parts else []
    position = {node: at for at, node in enumerate(known)}
    found = []
    for component in components:
        numbers = range(len(component.nodes))
        node_orders = [
            _sweep.beam_search_order(
                component.graph, visits / len(components), [], _sweep.Settings()
            ),
            sorted(numbers, key=lambda node: position.get(component.nodes[node], -1)),
        ]
        orders = (
            (nodes, _sweep.links_in_order(component.graph, nodes, forward)[::way])
            for nodes in filter(None, node_orders)
            for forward in (False, True)
            for way in (1, -1)
        )
        best = min(orders, key=lambda order: _sweep.exact_cost(component.graph, order[1]))
        found.append(_Frontier(component, *best))
    return found


class _Frontier:
    """The states that an exact sweep may meet after each link of an order."""

    def __init__(self, component: Component, nodes: Sequence[int], links: Sequence[int]) -> None:
        self.component = component
        self.nodes = [component.nodes[node] for node in nodes]
        self._links = links
        self._node_steps: list[list[int]] = [[] for _ in component.nodes]
        self._risk_steps: list[list[int]] = [[] for _ in component.elements[len(links) :]]
        for step, link in enumerate(links):
            for node in component.ends[link]:
                self._node_steps[node].append(step)
            for risk in component.risks[link]:
                self._risk_steps[risk].append(step)
        own = set(component.own_risks)
        spans = [(steps, _NODE) for steps in self._node_steps]
        spans += [(steps[_CROWDED_LINKS - 1 :], _CROWDING) for steps in self._node_steps]
        spans += [
            (s, _FAILING_NODE if r in own else _GROUP) for r, s in enumerate(self._risk_steps)
        ]
        changes = [0.0] * len(links)
        for steps, size in spans:
            if steps:
                changes[steps[0]] += size
                changes[steps[-1]] -= size
        self._states = [math.exp(min(size, _LARGEST_LOG)) for size in accumulate(changes)]
        self.cost = sum(self._states)

    def relief(self) -> list[float]:
        """For each element, the states at the steps whose frontier would be narrower without it."""
        before = [*accumulate(self._states, initial=0.0)]

        def held(steps: Sequence[int]) -> float:
            return before[steps[-1]] - before[steps[0]] if steps else 0.0

        relief = [0.0] * len(self._links)
        for step, link in enumerate(self._links):
            u, v = (self._node_steps[node] for node in self.component.ends[link])
            contracted = held(u) + held(v) - held(sorted(u + v))
            deleted = sum(held(end) - held([s for s in end if s != step]) for end in (u, v))
            relief[link] = contracted + deleted / 10  # a deletion nearly always helps anyway
        return relief + [2 * held(steps) for steps in self._risk_steps]
