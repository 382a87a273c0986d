"""Single points of failure and likeliest cuts, and the customers that each takes out."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property

import numpy as np

from netnines.engine import _customers, _sweep
from netnines.engine.connectivity.cuts import cuts_within
from netnines.engine.connectivity.sites import with_super_source
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Numbers
from netnines.engine.customers.sweeps import Whole, without_super_source
from netnines.engine.reduce.link_needs import links_needing, links_never_up
from netnines.engine.reduce.single_points import single_points
from netnines.engine.risks.likeliest import likeliest_outages
from netnines.engine.sweep.run import settings_for
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.system import System

Cut = tuple[int, ...]
_ROUNDING = 1e-13


class Losses:
    """What failures take out while all else is up, but for the elements that never are."""

    def __init__(self, forest: Forest) -> None:
        self._forest, core = forest, forest.core
        self._rooted = rooted = with_super_source(core, core.terminals)
        self._around = adjacency(rooted.node_count, rooted.ends, rooted.directed)
        self._numbers = without_super_source(core, forest.core_elements).tolist()
        self._usable: Numbers = np.where(forest.up > 0, 1.0, 0.0)
        self._barred = links_never_up(rooted)
        self._hops = forest.hops_if(self._usable)
        self._below = forest.upward(forest.customers, self._hops)
        self._served = self._reached(())
        unserved = forest.customers * (1 - forest.downward(self._served, self._hops))
        self.unserved_sites = np.flatnonzero(unserved)
        """Those with customers that are cut off even so."""
        self.never_served = float(unserved.sum())

    def taken_out(self, elements: Iterable[int]) -> float:
        """The customers that these elements' joint failure cuts off."""
        forest, elements = self._forest, list(elements)
        in_trees = [each for each in elements if self._in_trees[each]]
        if not in_trees:
            newly = self._served - self._reached(elements)
            return float(np.sum(self._below[forest.core_nodes] * newly))
        if len(elements) == 1:
            return self._in_trees.item(elements[0])
        usable = self._usable.copy()
        usable[elements] = 0
        still = forest.downward(self._reached(elements), forest.hops_if(usable))
        return float(np.sum(forest.customers * (forest.downward(self._served, self._hops) - still)))

    def single_points(self, budget: Budget) -> tuple[dict[int, float], bool]:
        """The customers of each element that alone is an outage, and whether all were found.

        A node that never fails is one only if it would take others' customers with it.
        """
        places = np.flatnonzero(self._in_trees)
        found = dict(zip(places.tolist(), self._in_trees[places].tolist(), strict=True))
        in_core, complete = single_points(self._all_sites, budget)
        forest, service = self._forest, self._forest.service
        first_node = service.system.link_count
        roots = (first_node + forest.core_nodes[forest.roots]).tolist()
        for element in {*self._own_numbers(in_core), *roots}:
            if budget.overdue():
                complete = False
                break
            if count := self.taken_out([element]):
                found[element] = count
        least = np.zeros(len(forest.up))
        least[first_node : service.system.first_group] = forest.customers * (1 + _ROUNDING)
        least[forest.down > 0] = 0
        found = {each: count for each, count in found.items() if count > least.item(each)}
        if service.affecting is None:
            return found, complete
        missing = service.threshold - self.never_served
        return {each: count for each, count in found.items() if 0 < missing <= count}, complete

    def likeliest(self, count: int, budget: Budget) -> tuple[list[Cut], bool]:
        """The likeliest minimal cuts that take out anyone, and whether no limit came first."""
        down = self._forest.down
        in_core, complete = cuts_within(self._all_sites, count, budget)
        in_trees = np.flatnonzero(self._in_trees * down)
        in_trees = in_trees[np.argsort(-down[in_trees], kind="stable")[:count]]
        cuts = [*map(self._own_numbers, in_core), *((each,) for each in in_trees.tolist())]
        cuts.sort(key=lambda cut: -math.prod(down[list(cut)]))
        return cuts[:count], complete

    @cached_property
    def _links_of(self) -> dict[int, set[int]]:
        """By element, the core's links that fail with it."""
        links_of = links_needing(self._rooted, range(len(self._numbers)))
        return {self._numbers[element]: links for element, links in links_of.items()}

    @cached_property
    def _in_trees(self) -> Numbers:
        """By element of a tree, the customers that it alone takes out."""
        forest = self._forest
        above = forest.downward(self._served, self._hops)[forest.parents]
        return forest.importance(above * self._below[forest.nodes], self._usable) * self._usable

    @cached_property
    def _all_sites(self) -> System:
        """The core, as a system that is down when any customer who was served is not."""
        rooted = self._rooted
        sites = np.flatnonzero(self._served * self._below[self._forest.core_nodes]).tolist()
        # A link that is never up keeps its number, and leads only into the super-source.
        root, barred = rooted.terminals[0], self._barred
        if barred:
            ends = [(min(pair), root) for pair in rooted.ends]
            rooted = replace(
                rooted,
                ends=tuple(ends[n] if n in barred else x for n, x in enumerate(rooted.ends)),
                directed=tuple(n in barred or x for n, x in enumerate(rooted.directed)),
            )
        return replace(rooted, terminals=(root, *sites))

    def _own_numbers(self, elements: Sequence[int]) -> Cut:
        return tuple(number for each in elements if (number := self._numbers[each]) >= 0)

    def _reached(self, failed: Iterable[int]) -> Numbers:
        """By node of the core, 1 if a source reaches it."""
        barred = self._barred.union(*(self._links_of.get(element, ()) for element in failed))
        hops = hops_from(self._around, self._rooted.terminals[0], barred)
        return np.where(np.array(hops[:-1]) >= 0, 1.0, 0.0)


def likeliest_large_cuts(
    whole: Whole, count: int, budget: Budget, unseen: float = 0.0
) -> tuple[list[Cut], bool]:
    """The likeliest minimal cuts of a counting sweep, and whether no limit came first.

    The list ends where a cut could have been among the states that the sweep dropped. The
    local search then takes it further, down to ``unseen``, the doubt that the bounds leave.
    """
    sweeps = whole.sweeps
    if not count or not sweeps:
        return [], not (count and whole.settled.unknown)
    if not sweeps.best or budget.interrupted:
        return [], False
    run = sweeps.replay(budget, _sweep.Store.DIAGRAM).run
    all_up = math.prod(up for up, _ in sweeps.chances if up)
    least = run.dropped and run.dropped / max(all_up, 1e-300)
    cuts, complete = _customers.likeliest_cuts(run.diagram, count, least, settings_for(budget))
    complete &= not (run.short_of_time or run.short_of_memory)
    found = [tuple(cut) for cut in cuts if cut]
    if len(found) < count and run.dropped and whole.outage and all(x for x, _ in sweeps.chances):
        searched, complete = likeliest_outages(whole.outage, count, unseen, budget)
        found = max(found, searched, key=len)
    return [tuple(sorted(whole.elements[each] for each in cut)) for cut in found], complete
