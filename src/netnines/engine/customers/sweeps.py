"""Capped sweeps by the rules for customers: one drawn at random, or all of them counted."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netnines.engine import _customers, _sweep
from netnines.engine.connectivity.orders import Orders
from netnines.engine.connectivity.sites import with_super_source
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Indices, Numbers
from netnines.engine.reduce.component import Component, Edge, edges_of
from netnines.engine.reduce.split import blocks_between_terminals, failing_nodes_of
from netnines.engine.risks.graphs import LargeOutage
from netnines.engine.sweep.capped import CappedSweeps
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.system import System
from netnines.results.quantity import ALWAYS_DOWN, ALWAYS_UP, Bounds

_COUNT_BITS = 60
_SET_BY_THE_PLAN = (0.5, 0.5)


class Whole(NamedTuple):
    """All of a service in one sweep: a ``share`` of it goes as the sweep does, the rest is settled.

    ``elements`` are the system's numbers for the sweep's first; -1 for a link to a source.
    """

    settled: Bounds
    share: float = 0.0
    sweeps: CappedSweeps | None = None
    elements: Sequence[int] = ()
    outage: LargeOutage | None = None
    """The same question for the local search, where that suits it."""

    def given(self, swept: Bounds) -> Bounds:
        return Bounds(*(a + self.share * b for a, b in zip(self.settled, swept, strict=True)))


def random_customer_sweeps(component: Component, customers: Sequence[float]) -> CappedSweeps:
    """The chance that a customer drawn at random is cut off. ``customers`` is by its own nodes."""
    draws = [_SET_BY_THE_PLAN] * sum(count > 0 for count in customers)
    orders = Orders(
        component, lambda order: _customers.random_customer_plan(component.graph, order, customers)
    )
    return CappedSweeps([*component.chances, *draws], orders)


def whole_of(forest: Forest) -> Whole:
    return _average(forest) if forest.service.affecting is None else _counting(forest)


def arriving(forest: Forest) -> tuple[Numbers, float]:
    """By node, the customers that it would serve, on average; and those whom the trees lose."""
    customers = forest.upward(forest.customers, forest.hop.up)
    return customers, float(np.sum(customers[forest.nodes] * forest.hop.down))


def useful_links(system: System, sites: Sequence[int]) -> list[int]:
    """The links on some way from the system's one terminal to a site, directions aside."""
    hops = hops_from(adjacency(system.node_count, system.ends), system.terminals[0])
    needed = replace(system, terminals=(*system.terminals, *(v for v in sites if hops[v] > 0)))
    return [link for block, _ in blocks_between_terminals(needed) or [] for link in block.links]


def without_super_source(system: System, numbers: Indices) -> Indices:
    """By element of the system ``with_super_source``, its entry of ``numbers``; -1 if added."""
    added = [system.link_count] * len(system.terminals) + [system.first_group]
    return np.insert(numbers, added, -1)


def _component(rooted: System, edges: Sequence[Edge], links: Sequence[int]) -> Component:
    chances = [failure[:2] for failure in rooted.failures]
    chosen = {link: edges[link] for link in links}
    return Component.of(chosen, rooted.terminals, failing_nodes_of(rooted), chances)


def _average(forest: Forest) -> Whole:
    core, total = forest.core, forest.service.total
    rooted = with_super_source(core, core.terminals)
    customers, lost = arriving(forest)
    at_core = np.append(customers[forest.core_nodes], 0.0)
    links = useful_links(rooted, np.flatnonzero(at_core).tolist())
    if not links:
        return Whole(ALWAYS_DOWN)
    component = _component(rooted, edges_of(rooted), links)
    within = at_core[component.nodes]
    lost += np.delete(at_core, component.nodes).sum()
    return Whole(
        Bounds(0.0, float(lost / total)),
        float(within.sum() / total),
        random_customer_sweeps(component, within.tolist()),
        without_super_source(core, forest.core_elements)[component.elements].tolist(),
    )


class WithTrees(NamedTuple):
    """The core and its trees as one component, behind a super-source."""

    component: Component
    core: Component
    trees: dict[int, list[int]]
    """By core node, its tree's links in order, as the component numbers them."""
    elements: list[int]
    """As those of ``Whole``."""

    def orders(self, plan: Callable[[Sequence[int]], _sweep.Plan]) -> Orders:
        """Proposes the ``plan`` for orders of all links. Only the core's are searched."""
        return Orders(self.core, lambda core_order: plan(self._with_trees(core_order)))

    def _with_trees(self, core_order: Sequence[int]) -> list[int]:
        # A tree follows its root's last link, when most is known of whether the root is served.
        order: list[int] = []
        waiting = dict(self.trees)
        for link in reversed(core_order):
            for end in self.core.ends[link]:
                order += reversed(waiting.pop(self.core.nodes[end], ()))
            order.append(link)
        return order[::-1]


def with_trees(forest: Forest) -> WithTrees | None:
    """None if no link leads from a source to a site."""
    service = forest.service
    system = service.system
    rooted = with_super_source(system, service.sources)
    links = useful_links(rooted, service.sites)
    if not links:
        return None
    edges = edges_of(rooted)
    in_trees = set(forest.links.tolist())
    core_links = [link for link in links if link not in in_trees]
    trees = _trees_in_order(forest, set(links))
    component = _component(rooted, edges, [*core_links, *(x for t in trees.values() for x in t)])
    number = {link: index for index, link in enumerate(component.elements)}
    return WithTrees(
        component,
        _component(rooted, edges, core_links),
        {root: [number[link] for link in tree] for root, tree in trees.items()},
        without_super_source(system, np.arange(len(system.failures)))[component.elements].tolist(),
    )


def _counting(forest: Forest) -> Whole:
    service, network = forest.service, with_trees(forest)
    if network is None:
        return Whole(ALWAYS_DOWN)
    component = network.component
    scale = _COUNT_BITS - math.frexp(service.total)[1]  # a power of two keeps whole numbers exact
    counts = [math.ceil(math.ldexp(count, scale)) for count in (*service.customers, 0.0)]
    within = [counts[node] for node in component.nodes]
    threshold = max(int(math.ldexp(service.threshold, scale)), 1) - (sum(counts) - sum(within))
    if threshold <= 0:
        return Whole(ALWAYS_DOWN)
    if threshold > sum(within):
        return Whole(ALWAYS_UP)
    orders = network.orders(
        lambda order: _customers.cut_off_count_plan(component.graph, order, within, threshold)
    )
    sweeps = CappedSweeps(component.chances, orders)
    # Where most sites are in trees, a large outage is too often many small ones.
    is_local = len(component.nodes) <= 2 * len(network.core.nodes) and not any(component.directed)
    outage = LargeOutage(component, within, threshold) if is_local else None
    return Whole(Bounds(0.0, 0.0), 1.0, sweeps, network.elements, outage)


def _trees_in_order(forest: Forest, wanted: set[int]) -> dict[int, list[int]]:
    """By core node, the wanted links of its tree, depth first, which keeps the frontier small."""
    roots = forest.downward(forest.core_nodes.astype(float), np.ones(len(forest.nodes)))
    order = np.argsort(forest.places_in_tour[0][forest.nodes])
    trees: dict[int, list[int]] = {}
    for root, link in zip(roots[forest.nodes[order]], forest.links[order].tolist(), strict=True):
        if link in wanted:
            trees.setdefault(int(root), []).append(link)
    return trees
