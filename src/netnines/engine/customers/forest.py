"""A service as a core and the trees that hang from it. Trees take linear time, in arrays."""

from collections.abc import Iterable
from functools import cached_property
from itertools import chain, compress
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.engine import _customers
from netnines.engine.customers.intervals import Indices, Numbers
from netnines.model.bulk import column_of
from netnines.model.supply import Supply
from netnines.model.system import System

_MOST_ROUNDS = 20


class Series(NamedTuple):
    """For each tree node, elements that must all be up: its chances, and its outages an hour."""

    up: Numbers
    down: Numbers
    frequency: Numbers


class Forest:
    """``nodes`` are those of the trees, each before its parent; ``parents`` and ``links`` match.

    A tree's elements are independent of the core's: a node whose link or self shares a group with
    the core, or is in one of the ``core_groups``, stays in the core with all above it.
    """

    def __init__(self, service: Supply, core_groups: Iterable[int] = ()) -> None:
        self.service = service
        system = self._system = service.system
        self.customers = np.array(service.customers)
        self.up, self.down, rates = (
            np.array(column_of(system.failures, name), float) for name in ("up", "down", "rate")
        )
        self.frequency = np.where((self.up == 0) | (self.down == 0), 0.0, self.up * rates)
        self.has_rates = not np.isnan(self.frequency).any()
        self._ends = np.fromiter(chain.from_iterable(system.ends), np.int64, 2 * system.link_count)
        named = compress(enumerate(system.groups_of), system.groups_of)
        pairs = [(element, group) for element, groups in named for group in groups]
        self._members, self._groups = np.array(pairs, np.int64).reshape(-1, 2).T
        self._take_off_trees(list(core_groups))
        heads = self._ends[2 * self.links + 1]
        self.parents = self._ends[2 * self.links] + heads - self.nodes
        wrong_way = np.array(system.directed, bool)[self.links] & (heads != self.nodes)
        self._passable = np.where(wrong_way, 0.0, 1.0)

    def upward(self, values: Numbers, factors: Numbers) -> Numbers:
        """By node: its own value, plus each child's result times the child's factor."""
        values = values.copy()
        _customers.accumulate(self.nodes, self.parents, factors, values, False)
        return values

    def downward(self, in_core: Numbers, factors: Numbers, terms: Numbers | float = 0.0) -> Numbers:
        """By node: in a tree, its term plus its factor times its parent's result."""
        values = np.empty(len(self.customers))
        values[self.core_nodes], values[self.nodes] = in_core, terms
        _customers.accumulate(self.nodes, self.parents, factors, values, True)
        return values

    @cached_property
    def core(self) -> System:
        """The system without its trees, and with all its groups."""
        return self._only(self.core_elements)

    def without(self, branches: NDArray[np.bool_]) -> tuple[System, Numbers]:
        """The system and its customers, with these tree nodes merged into their parents.

        ``branches`` goes with ``nodes``, and holds the children of every node that it holds.
        """
        kept = np.ones(len(self.up), bool)
        system = self._system
        kept[self.links[branches]] = kept[system.link_count + self.nodes[branches]] = False
        customers = self.upward(self.customers, branches.astype(float))
        at_nodes = kept[system.link_count : system.first_group]
        return self._only(np.flatnonzero(kept)), customers[at_nodes]

    @property
    def roots(self) -> Indices:
        """The core's own numbers for its nodes that have a tree."""
        children = np.bincount(self.parents, minlength=len(self.customers))
        return np.flatnonzero(children[self.core_nodes])

    @cached_property
    def hop(self) -> Series:
        """What a tree node needs beyond its parent's being served."""
        return self._in_series(self._layers)

    @cached_property
    def hop_but_own(self) -> Series:
        """The same, if the node does not fail itself."""
        return self._in_series(self._layers[:-1])

    def hops_if(self, up: Numbers) -> Numbers:
        """The chance that each hop is up, if the elements' are these."""
        hops = self._passable.copy()
        for places, elements in self._layers:
            hops[places] *= up[elements]
        return hops

    def importance(self, of_hops: Numbers, up: Numbers) -> Numbers:
        """By element, from the importance of each tree node's hop, if elements are ``up`` so."""
        before, others = self._passable * of_hops, []
        for places, elements in self._layers:
            others.append(before[places].copy())
            before[places] *= up[elements]
        after, result = np.ones(len(self.nodes)), np.zeros(len(up))
        for (places, elements), earlier in zip(self._layers[::-1], others[::-1], strict=True):
            result += np.bincount(elements, earlier * after[places], len(up))
            after[places] *= up[elements]
        return result

    @cached_property
    def places_in_tour(self) -> tuple[Numbers, Numbers]:
        """By node: its place in a depth-first order, small subtrees first; and its size."""
        ones = np.ones(len(self.nodes))
        sizes = self.upward(np.ones(len(self.customers)), ones)
        by_parent = np.lexsort((sizes[self.nodes], self.parents))
        parents, sorted_sizes = self.parents[by_parent], sizes[self.nodes[by_parent]]
        before, offsets = np.cumsum(sorted_sizes) - sorted_sizes, np.empty(len(ones))
        offsets[by_parent] = 1 + before - before[np.searchsorted(parents, parents)]
        of_core = sizes[self.core_nodes]
        return self.downward(np.cumsum(of_core) - of_core, ones, offsets), sizes

    def _only(self, kept: Indices) -> System:
        """The system with these elements, among which are all groups."""
        system, elements = self._system, kept.tolist()
        first_node, first_group = np.searchsorted(kept, [system.link_count, system.first_group])
        links, nodes = elements[:first_node], elements[first_node:first_group]
        number = {element - system.link_count: index for index, element in enumerate(nodes)}
        shift = len(self.up) - len(elements)
        return System(
            node_count=len(number),
            ends=tuple((number[u], number[v]) for u, v in map(system.ends.__getitem__, links)),
            directed=tuple(map(system.directed.__getitem__, links)),
            failures=tuple(map(system.failures.__getitem__, elements)),
            groups_of=tuple(tuple(g - shift for g in system.groups_of[e]) for e in elements),
            terminals=tuple(map(number.__getitem__, system.terminals)),
        )

    def _take_off_trees(self, core_groups: list[int]) -> None:
        system = self._system
        kept = np.zeros(system.node_count, bool)
        kept[list(system.terminals)] = True
        in_core = np.zeros(len(system.failures), bool)
        in_core[core_groups] = True
        nodes, links = np.empty((2, system.node_count), np.int64)
        for turn in range(_MOST_ROUNDS + 2):
            count = _customers.take_off_leaves(self._ends, kept, nodes, links)
            self.nodes, self.links = nodes[:count], links[:count]
            # By element, the place in ``nodes`` of the one whose hop it is in; -1 in the core.
            self._places = np.full(len(system.failures), -1)
            self._places[self.links] = self._places[system.link_count + self.nodes] = np.arange(
                count
            )
            places = self._places[self._members]
            in_core[self._groups[places < 0]] = True
            shared = in_core[self._groups]
            # A long chain of groups would take a round for each, so it ends by keeping them all.
            tied = places[(shared | (turn >= _MOST_ROUNDS)) & (places >= 0)]
            if not len(tied):
                break
            kept[self.nodes[tied]] = True
        self.core_elements = np.flatnonzero(self._places < 0)
        self.core_nodes = np.flatnonzero(self._places[system.link_count : system.first_group] < 0)

    @cached_property
    def _layers(self) -> list[tuple[Indices | slice, Indices]]:
        """The hops' elements, in layers that have at most one for each: links, groups, nodes."""
        layers: list[tuple[Indices | slice, Indices]] = [(slice(None), self.links)]
        places, groups = self._topmost_groups()
        order = np.argsort(places, kind="stable")
        places, groups = places[order], groups[order]
        ranks = np.arange(len(places)) - np.searchsorted(places, places)
        layers += [
            (places[ranks == rank], groups[ranks == rank])
            for rank in range(ranks.max(initial=-1) + 1)
        ]
        return [*layers, (slice(None), self._system.link_count + self.nodes)]

    def _topmost_groups(self) -> tuple[Indices, Indices]:
        """The hops in which a group is met for the first time on the way from the core."""
        places = self._places[self._members]
        places, groups = places[places >= 0], self._groups[places >= 0]
        if not len(places):
            return places, groups
        tour, sizes = (each[self.nodes[places]].astype(np.int64) for each in self.places_in_tour)
        starts = groups * len(self.customers) + tour
        order = np.argsort(starts)
        covered = np.maximum.accumulate((starts + sizes)[order])
        topmost: NDArray[np.bool_] = np.append(True, starts[order][1:] >= covered[:-1])
        return places[order[topmost]], groups[order[topmost]]

    def _in_series(self, layers: list[tuple[Indices | slice, Indices]]) -> Series:
        up, down, frequency = self._passable.copy(), 1 - self._passable, np.zeros(len(self.nodes))
        for places, elements in layers:
            so_far = up[places]
            frequency[places] = (
                frequency[places] * self.up[elements] + so_far * self.frequency[elements]
            )
            down[places] += so_far * self.down[elements]
            up[places] *= self.up[elements]
        return Series(up, down, frequency)
