"""Large outages from the likely sets of failures, where too many sums would crowd a sweep."""

import math
import time
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netnines.engine import _customers
from netnines.engine.customers.forest import Forest
from netnines.engine.refine.series import Differentiable
from netnines.engine.sweep.run import settings_for
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.results.quantity import Bounds

_MOST_ELEMENTS = 50_000
_FIRST_CUTOFF, _NARROWING, _LEAST_CUTOFF = 1e-6, 32, 1e-290
_FIRST_SCENARIOS, _GROWTH = 50_000, 6
_TIME_SHARE = 0.8


def suits_scenarios(forest: Forest) -> bool:
    return len(forest.up) <= _MOST_ELEMENTS


class ScenarioModel(NamedTuple):
    """A service as the kernel takes it, to count the customers that a scenario cuts off."""

    network: _customers.AccessNetwork
    failing: _customers.FailingElements
    order: list[int]
    """The system's numbers for the failing elements."""
    parts: list[list[int]]
    """By the system's number, what each element takes down."""
    never_served: float
    """The customers whom the trees never serve, and whom the kernel does not count."""


class LikelyScenarios(Differentiable):
    """Each step takes in less likely scenarios. ``importance`` is for the ``elements``."""

    def __init__(self, forest: Forest, elements: Sequence[int]) -> None:
        self._forest, self._elements = forest, list(elements)
        self.cuts: list[tuple[int, ...]] = []
        self._birnbaum = np.zeros((2, len(forest.up) + 1))  # the last is for links to the sources
        self._birnbaum[1] = 1
        self._cutoff, self._most = _FIRST_CUTOFF, _FIRST_SCENARIOS
        self._finished_cutoff, self._finished_scenarios = math.inf, 0

    def step(self, budget: Budget, gap: float) -> None:
        network, failing, order, _, never_served = self._model
        threshold = self._forest.service.threshold - never_served
        if threshold <= 0:
            self.exhausted = True
            return
        started = time.monotonic()
        effort = self._cutoff, self._finished_cutoff, self._most
        found = _customers.likely_scenarios(
            network, failing, threshold, *effort, settings_for(budget)
        )
        up = max(1 - found.down - found.unknown, 0.0)
        self.bounds = self.bounds.intersect(Bounds(up, found.down, found.unknown))
        self._birnbaum[0, order] = np.maximum(self._birnbaum[0, order], found.lower)
        self._birnbaum[1, order] = np.minimum(self._birnbaum[1, order], found.upper)
        cuts = [cut for cut in found.cuts if all(self._forest.down[order[x]] for x in cut)]
        if len(cuts) > len(self.cuts):
            self.cuts = [tuple(sorted(order[each] for each in cut)) for cut in cuts]
        if found.finished:
            self._finished_cutoff, self._finished_scenarios = self._cutoff, found.scenarios
            self._cutoff = min(self._cutoff, found.omitted) / _NARROWING
        pace = found.scenarios / max(time.monotonic() - started, 1e-6)
        in_time = _TIME_SHARE * pace * budget.remaining - self._finished_scenarios
        self._most = int(min(max(_GROWTH * found.scenarios, _FIRST_SCENARIOS), max(in_time, 0)))
        self.exhausted = self._most <= found.scenarios or self._cutoff < _LEAST_CUTOFF

    def importance(self, budget: Budget) -> list[tuple[float, float]]:
        return list(zip(*self._birnbaum[:, self._elements].tolist(), strict=True))

    @cached_property
    def _model(self) -> ScenarioModel:
        return scenario_model(self._forest)


def scenario_model(forest: Forest) -> ScenarioModel:
    system, usable = forest.service.system, np.where(forest.up > 0, 1.0, 0.0)
    hops = forest.hops_if(usable)
    below = forest.upward(forest.customers, hops)
    attached = forest.downward(np.ones(len(forest.core_nodes)), hops)
    never_served = float(np.sum(forest.customers * (1 - attached)))
    losses = forest.importance(attached[forest.parents] * below[forest.nodes], usable)
    below[forest.nodes] *= hops

    # The kernel's parts: the core's nodes, the trees' from the top down, and the core's links.
    nodes = np.concatenate([forest.core_nodes, forest.nodes[::-1]])
    number = np.argsort(nodes)
    links = forest.core_elements[forest.core_elements < system.link_count]
    part_of = np.concatenate([np.empty(system.link_count, int), number])
    part_of[links] = len(nodes) + np.arange(len(links))
    part_of[forest.links] = number[forest.nodes]
    parts: list[list[int]] = [[] for _ in forest.up]
    for element, part in enumerate(part_of.tolist()):
        for each in (element, *system.groups_of[element]):
            parts[each].append(part)
    is_usable = np.ones(len(nodes) + len(links), bool)
    is_usable[number[forest.nodes]] = hops > 0
    for element in np.flatnonzero(forest.up == 0).tolist():
        is_usable[parts[element]] = False

    trees = range(len(forest.core_nodes), len(nodes))
    in_core = np.array([any(part not in trees for part in each) for each in parts])
    core, rest = (np.flatnonzero(each * usable) for each in (in_core, ~in_core))
    core = core[np.argsort(-forest.down[core], kind="stable")]
    rest = rest[np.argsort(-losses[rest], kind="stable")]
    order = [*core.tolist(), *rest.tolist()]
    network = _customers.AccessNetwork(
        forest.core.terminals,
        _arcs(forest, len(nodes)),
        number[forest.parents[::-1]].tolist(),
        below[nodes].tolist(),
        is_usable.tolist(),
    )
    failing = _customers.FailingElements(
        [system.failures[each][:2] for each in order],
        [parts[each] for each in order],
        losses[rest].tolist(),
    )
    return ScenarioModel(network, failing, order, parts, never_served)


def _arcs(forest: Forest, first_part: int) -> list[tuple[int, int, int]]:
    """Those of the core: away from the sources and then back, so that few passes reach all."""
    core = forest.core
    arcs = [(u, v, first_part + link) for link, (u, v) in enumerate(core.ends)]
    arcs += [(v, u, part) for u, v, part in arcs if not core.directed[part - first_part]]
    root = core.node_count
    ends = [*core.ends, *((root, source) for source in core.terminals)]
    hops = hops_from(adjacency(root + 1, ends), root)

    def turn(arc: tuple[int, int, int]) -> tuple[bool, int]:
        tail, head = hops[arc[0]], hops[arc[1]]
        return (False, tail + head) if tail <= head else (True, -tail)

    return sorted(arcs, key=turn)
