"""The cuts that a proposed link should cross: their two sides, and what mending each is worth."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.engine.connectivity.cuts import Cuts
from netnines.engine.customers.cuts import Losses
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.scenarios import LikelyScenarios, suits_scenarios
from netnines.graphs.traversal import Adjacency, adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT, Failure
from netnines.model.supply import Supply
from netnines.model.system import System

Side = NDArray[np.bool_]

_LISTING_SHARE = 0.7
_PARTS_A_CUT = 4
_SCENARIO_STEPS = 4


class WeakCut(NamedTuple):
    """A link from a site on the ``near`` side to one on the ``far`` side mends it."""

    log_chance: float
    near: Side
    far: Side
    place: int
    size: int
    groups: list[int]
    """Its shared risks, counted back from the last element, as proposed links come first."""


class _Failed:
    """Who still reaches whom, while some elements of a system are down."""

    def __init__(self, system: System) -> None:
        self._system = system
        self._outward = adjacency(system.node_count, system.ends, system.directed)
        backwards = (ends[::-1] for ends in system.ends)
        self._inward = adjacency(system.node_count, backwards, system.directed)
        self._members: dict[int, list[int]] = {}
        for element, groups in enumerate(system.groups_of):
            for group in groups:
                self._members.setdefault(group, []).append(element)
        self.take_down(())

    def take_down(self, elements: Sequence[int]) -> None:
        """These, in place of the last."""
        system = self._system
        self._elements = elements
        self._down = {*elements, *(x for each in elements for x in self._members.get(each, ()))}
        self.nodes = [x - system.link_count for x in self._down if system.kind(x) == "node"]
        around = (self._outward[node] + self._inward[node] for node in self.nodes)
        self._barred = self._down.union(link for arcs in around for _, link in arcs)

    def reached_from(self, node: int) -> Side:
        return self._side(self._outward, node)

    def cut(self, near: Side, lost: int) -> WeakCut:
        """The cut between the ``near`` side and those that reach the ``lost`` node."""
        system = self._system
        log_chance = sum(math.log(system.failures[each].down) for each in self._elements)
        first = min(self._down, default=system.node_element(lost))
        place = system.ends[first][0] if first < system.link_count else first - system.link_count
        groups = [x - len(system.failures) for x in self._elements if system.kind(x) == "group"]
        far = self._side(self._inward, lost)
        return WeakCut(log_chance, near, far, place, len(self._elements), groups)

    def _side(self, around: Adjacency, start: int) -> Side:
        return np.array(hops_from(around, start, self._barred)) >= 0


def _weighed(cut: WeakCut, weight: float) -> WeakCut:
    return cut._replace(log_chance=cut.log_chance + math.log(weight or 1))


def likeliest_cuts(
    system: System, count: int, customers: NDArray[np.float64] | None, budget: Budget
) -> tuple[list[WeakCut], bool]:
    """Those between the terminals, and whether no limit cut the list short."""
    terminals, failed = np.array(system.terminals), _Failed(system)
    mendable = system.with_failures(dict.fromkeys(system.terminal_elements, Failure(1.0, 0.0)))
    cuts = []
    likeliest, complete = Cuts(mendable).likeliest(count, budget.share(_LISTING_SHARE))
    # One-way links can cut a network that has lost nothing.
    for elements in likeliest or [()]:
        failed.take_down(elements)
        near = failed.reached_from(system.terminals[0])
        lost = terminals[~near[terminals]]
        if len(lost):
            weight = 1 if customers is None else customers[lost].sum()
            cuts.append(_weighed(failed.cut(near, lost[0]), weight))
        if cuts and budget.expired():
            return cuts, False
    return cuts, complete


def costliest_cuts(supply: Supply, count: int, budget: Budget) -> tuple[list[WeakCut], bool]:
    """The single points that cost most customer-minutes, or the likeliest cuts of a large outage.

    A failed site's own customers cannot be helped, but those behind it can. Also tells whether
    no limit cut the list short.
    """
    listed = _single_points if supply.affecting is None else _of_large_outages
    failed, cuts = _Failed(supply.system), list[WeakCut]()
    found, complete = listed(supply, budget.share(_LISTING_SHARE))
    for elements in found[:count]:
        failed.take_down(elements)
        cuts += _parts_cut_off(supply, failed)
        if cuts and budget.expired():
            return cuts, False
    return cuts, complete


def _single_points(supply: Supply, budget: Budget) -> tuple[list[tuple[int, ...]], bool]:
    system = supply.system
    taken_out, complete = Losses(Forest(supply)).single_points(budget)
    for node, own in enumerate(supply.customers):
        if (element := system.node_element(node)) in taken_out:
            taken_out[element] -= own
    harm = {each: count * system.failures[each].down for each, count in taken_out.items()}
    ranked = sorted(harm, key=lambda each: -harm[each])
    return [(each,) for each in ranked if harm[each] > 0], complete


def _of_large_outages(supply: Supply, budget: Budget) -> tuple[list[tuple[int, ...]], bool]:
    beyond_help = [node for node in supply.sites if supply.customers[node] >= supply.threshold]
    beyond_help += supply.sources * (len(supply.sources) == 1)
    elements = map(supply.system.node_element, beyond_help)
    spared = [each for each in elements if supply.system.failures[each].up]
    forest = Forest(supply.with_failures(dict.fromkeys(spared, PERFECT)))
    scenarios = LikelyScenarios(forest, ())
    for _ in range(_SCENARIO_STEPS * suits_scenarios(forest)):
        if not scenarios.exhausted:
            scenarios.step(budget, 0.0)
    return scenarios.cuts, not budget.expired()


def _parts_cut_off(supply: Supply, failed: _Failed) -> Iterator[WeakCut]:
    """A cut for each of a few parts that a new link could serve, from the largest sites down."""
    sources = [failed.reached_from(node) for node in supply.sources if node not in failed.nodes]
    if not sources:
        return
    near = np.logical_or.reduce(sources)
    lost = np.array(supply.customers) * ~near
    total = lost.sum()
    lost[failed.nodes] = 0
    for _ in range(_PARTS_A_CUT):
        if not lost.any():
            return
        cut = failed.cut(near, int(lost.argmax()))
        served, lost[cut.far] = lost[cut.far].sum(), 0
        if supply.affecting is None:
            yield _weighed(cut, served)
        else:
            # A part too small to end the outage counts for little, but several together may do.
            ends_it = total - served < supply.threshold
            yield _weighed(cut, 1 if ends_it else served / total / 4)
