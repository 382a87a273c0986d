"""Truth tables for customers: every state of the elements, and who is served in it."""

import itertools
import math
import random
from dataclasses import replace

import numpy as np
import truth
from hypothesis import strategies as st

from netnines.model.failure import PERFECT, Failure
from netnines.model.supply import Supply


def cut_off(system, down):
    """The nodes that no source reaches while the elements in `down` have failed."""

    def alive(element):
        return element not in down and down.isdisjoint(system.groups_of[element])

    reached = [node for node in system.terminals if alive(system.node_element(node))]
    for node in reached:
        for link, (u, v) in enumerate(system.ends):
            other = v if u == node else u if v == node and not system.directed[link] else node
            if other not in reached and alive(link) and alive(system.node_element(other)):
                reached.append(other)
    return set(range(system.node_count)) - set(reached)


def lost(service, down):
    return math.fsum(service.customers[node] for node in cut_off(service.system, down))


def harm(service):
    """The service's own measure of a state: the share cut off, or whether enough are."""
    if service.affecting is None:
        return lambda down: lost(service, down) / service.total
    return lambda down: lost(service, down) >= service.affecting * (1 - 1e-13)


class Table:
    """The mean of some measure of the state, its Birnbaum importances, and its rate of rise."""

    def __init__(self, system, measure):
        self.system = system
        self.failing = [e for e, failure in enumerate(system.failures) if failure.down]
        self._measure = measure
        self._values = self._listed(frozenset())

    def _listed(self, down):
        states = itertools.product((0, 1), repeat=len(self.failing))
        values = [self._measure(down | {*itertools.compress(self.failing, x)}) for x in states]
        return np.array(values, float).reshape([2] * len(self.failing))

    def _mean(self, values, elements):
        for element in reversed(elements):
            values = values @ self.system.failures[element][:2]
        return float(values)

    def mean(self):
        return self._mean(self._values, self.failing)

    def birnbaum(self, element):
        if element not in self.failing:
            return self._mean(self._listed(frozenset([element])) - self._values, self.failing)
        axis = self.failing.index(element)
        harms = self._values.take(1, axis) - self._values.take(0, axis)
        return self._mean(harms, [each for each in self.failing if each != element])

    def frequency(self):
        return sum(self.birnbaum(e) * self.system.failures[e].frequency for e in self.failing)


def minimal_cuts(service):
    failures, is_down = service.system.failures, harm(service)
    never = frozenset(e for e, failure in enumerate(failures) if not failure.up)
    failing = [e for e, failure in enumerate(failures) if failure.down and failure.up]
    found = []
    for size in range(len(failing) + 1):
        for each in map(frozenset, itertools.combinations(failing, size)):
            if not any(cut <= each for cut in found) and is_down(never | each):
                found.append(each)
    return {cut: math.prod(failures[e].down for e in cut) for cut in found if cut}


def random_service(rng, most=8, affecting=False):
    """Meshes and trees, with groups, directions, failing nodes and sources, and dead elements."""
    system = truth.random_system(rng, most=most - 2, directed=rng.random() < 0.4, groups=True)
    links, groups = system.link_count, range(system.first_group, len(system.failures))
    added = rng.randint(0, 3)  # nodes that hang on, each by a link
    nodes = system.node_count + added

    def moved(named):
        return tuple(group + 2 * added for group in named)

    def new(share):
        failures = [
            truth.failure(rng.uniform(0.01, 0.4), rng.uniform(0.1, 2))
            if rng.random() < share
            else PERFECT
            for _ in range(added)
        ]
        return failures, [moved(g for g in groups if rng.random() < 0.25) for _ in failures]

    (link_failures, link_groups), (node_failures, node_groups) = new(0.7), new(0.2)
    old, named, first = system.failures, list(map(moved, system.groups_of)), system.first_group
    hung = [(rng.randrange(v), v)[:: rng.choice([1, 1, -1])] for v in range(nodes - added, nodes)]
    failures = [*old[:links], *link_failures, *old[links:first], *node_failures, *old[first:]]
    if rng.random() < 0.15:
        failures[rng.randrange(len(failures))] = Failure(0.0, 1.0, 0.0)
    system = replace(
        system,
        node_count=nodes,
        ends=(*system.ends, *hung),
        directed=(*system.directed, *(any(system.directed) and rng.random() < 0.5 for _ in hung)),
        failures=tuple(failures),
        groups_of=(*named[:links], *link_groups, *named[links:first], *node_groups, *named[first:]),
        terminals=tuple(rng.sample(range(nodes), rng.choice([1, 1, 2]))),
    )
    customers = [rng.choice([0, 1, 1, 2, 0.1, 0.2, 0.3, 40]) for _ in range(nodes)]
    customers[rng.randrange(nodes)] += 1
    some = sum(count for count in customers if rng.random() < 0.5) or 1
    return Supply(system, tuple(map(float, customers)), some if affecting else None)


def services(**features):
    return st.integers(0, 2**32).map(lambda seed: random_service(random.Random(seed), **features))
