"""Proposes links: short ones that cross the likeliest cuts.

Each round lists the likeliest cuts, and takes the pairs of sites that mend most of their
probability for their length. A proposed link may not be built, so it only dims the cuts that it
crosses. That leaves room for a rival to it, and lets deeper cuts come up in the next round.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from netnines.graphs.traversal import connected_components
from netnines.model.budget import Budget
from netnines.model.earth import EARTH_RADIUS_KM
from netnines.model.failure import PERFECT, Failure
from netnines.model.supply import Supply
from netnines.model.system import Study, System
from netnines.planning.design.diverse_fibre import DiverseFibre, Pair
from netnines.planning.design.weak_cuts import WeakCut, costliest_cuts, likeliest_cuts
from netnines.study.elements.lengths import SHORTEST_KM

Nodes = NDArray[np.intp]

_PROPOSED = Failure(0.85, 0.15)
_ROUNDS = 4
_LEAST_CUTS, _MOST_CUTS = 100, 400
_SITES_A_SIDE = 64
_PAIRS_A_CUT = 12
_CUTS_OVER_FIBRE, _PAIRS_OVER_FIBRE = 40, 6  # each pair takes a search of the layer below


def suggest_pairs(
    study: Study,
    count: int,
    budget: Budget,
    supply: Supply | None = None,
    fibre: DiverseFibre | None = None,
) -> tuple[list[Pair], bool]:
    """Up to ``count`` pairs of nodes that have coordinates and no link between them yet.

    Also tells whether no limit left them fewer, or chosen from fewer cuts. With a ``supply``, a
    cut weighs by the customers that it takes out. Over ``fibre``, a pair may have a link already.
    """
    if supply:
        study = replace(study, system=_with_joined_sources(supply))
    system, geography = study.system, _Geography(study, fibre)
    pairs = geography.joining_parts(count, budget)
    batch = max(math.ceil(count / _ROUNDS), 5)
    share, unhurried = 0.6, True
    while len(pairs) < count and not budget.expired():
        budget.report(f"suggesting: {len(pairs)} of {count} links")
        wanted = min(batch, count - len(pairs))
        listed = min(max(6 * wanted, _LEAST_CUTS), _MOST_CUTS)
        fraction = min(share * wanted / (count - len(pairs)), 1)
        cuts, all_cuts = _weak_cuts(system, supply, pairs, listed, budget.share(fraction))
        if found := geography.best_across(cuts, wanted, pairs, budget):
            pairs += found
            unhurried &= all_cuts
        elif all_cuts or fraction == 1:
            return pairs, unhurried and all_cuts
        else:
            share *= _ROUNDS
    return pairs, unhurried and len(pairs) >= count


def _weak_cuts(
    system: System, supply: Supply | None, pairs: Sequence[Pair], count: int, budget: Budget
) -> tuple[list[WeakCut], bool]:
    """Those that are left beside the ``pairs``, and whether no limit cut the list short."""
    if supply is None:
        return likeliest_cuts(_with(system, pairs), count, None, budget)
    proposed = replace(supply, system=_with(supply.system, pairs))
    costly, all_costly = costliest_cuts(proposed, count, budget.share(0.6))
    if costly and supply.affecting is not None:
        return costly, all_costly
    cuts, complete = likeliest_cuts(_with(system, pairs), count, np.array(supply.customers), budget)
    return costly + [cut for cut in cuts if not (costly and cut.size == 1)], complete and all_costly


def _with_joined_sources(supply: Supply) -> System:
    """A system that is down when some customer is cut off."""
    first, *others = supply.sources
    system = _with(supply.system, [(first, other) for other in others], PERFECT)
    return replace(system, terminals=tuple(dict.fromkeys([first, *supply.sites])))


def _with(system: System, pairs: Sequence[Pair], failure: Failure = _PROPOSED) -> System:
    """The system with more links before its own."""
    count = len(pairs)
    return replace(
        system,
        ends=(*pairs, *system.ends),
        directed=(False,) * count + system.directed,
        failures=(failure,) * count + system.failures,
        groups_of=((),) * count + tuple(tuple(g + count for g in own) for own in system.groups_of),
    )


class _Geography:
    """Finds short new links on the map."""

    def __init__(self, study: Study, fibre: DiverseFibre | None) -> None:
        self._system, self._fibre = study.system, fibre
        degrees = [(node.latitude, node.longitude) for node in study.network.nodes]
        north, east = np.radians(np.array(degrees, dtype=float)).T
        self._points = np.stack(
            [np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)], axis=1
        )
        self._placed = ~np.isnan(self._points).any(axis=1)
        self._linked = {
            _ordered(*ends)
            for ends, directed in zip(study.system.ends, study.system.directed, strict=True)
            if not directed and not fibre
        }

    def _km(self, these: Nodes, those: Nodes) -> NDArray[np.float64]:
        chords = np.linalg.norm(self._points[these] - self._points[those], axis=-1)
        km: NDArray[np.float64] = 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(chords / 2, 1))
        return np.maximum(km, SHORTEST_KM)

    def joining_parts(self, count: int, budget: Budget) -> list[Pair]:
        """The shortest links that join the parts with terminals, by Prim's method."""
        terminals = set(self._system.terminals)
        components = connected_components(self._system.node_count, self._system.ends)
        parts = [part for part in components if not terminals.isdisjoint(part)]
        part_of = np.full(self._system.node_count, -1)
        for index, part in enumerate(parts):
            part_of[part] = index
        outside = np.flatnonzero((part_of >= 0) & self._placed)
        km, nearest = np.full(len(outside), np.inf), np.zeros_like(outside)
        pairs: list[Pair] = []
        newest = 0
        while len(parts) > 1 and len(outside) and len(pairs) < count:
            joining = part_of[outside] == part_of[outside[newest]]
            joined, outside = outside[joining], outside[~joining]
            km, nearest = km[~joining], nearest[~joining]
            for node in joined:
                if budget.expired():
                    return pairs
                to_node = self._km(outside, node)
                nearest, km = np.where(to_node < km, node, nearest), np.minimum(to_node, km)
            if len(outside):
                newest = int(km.argmin())
                pairs.append(_ordered(nearest[newest], outside[newest]))
        return pairs

    def best_across(
        self, cuts: list[WeakCut], count: int, taken: Sequence[Pair], budget: Budget
    ) -> list[Pair]:
        barred = self._linked.union(taken)
        across = [self._short_across(cut, barred) for cut in cuts]
        if self._fibre:
            likeliest = sorted(range(len(cuts)), key=lambda at: -cuts[at].log_chance)
            across = [islice(across[at], _PAIRS_OVER_FIBRE) for at in likeliest[:_CUTS_OVER_FIBRE]]
        pool = sorted({pair for pairs in across for pair in pairs})
        if not pool:
            return []
        u, v = np.array(pool).T
        mends = np.array([cut.near[u] & cut.far[v] | cut.near[v] & cut.far[u] for cut in cuts])
        chances = np.array([cut.log_chance for cut in cuts])
        chances = np.exp(np.maximum(chances - chances.max(), -500))
        km = self._km(u, v)
        if fibre := self._fibre:
            risks = list(map(fibre.risks_in, cuts))
            for column, pair in enumerate(pool):
                crossed = [(cuts[at], chances[at]) for at in np.flatnonzero(mends[:, column])]
                on_way = None if budget.expired() else fibre.lay(pair, crossed)
                mends[:, column] &= [on_way is not None and on_way.isdisjoint(x) for x in risks]
                if on_way is not None:
                    km[column] = fibre.ways.km(fibre.way_of[pair]) or km[column]
            count = min(count, int(mends.any(axis=0).sum()))
        crossing = mends.astype(float)
        chosen: list[int] = []
        for turn in range(min(count, len(pool))):
            # Every third is chosen with less thought for its length, for those who can pay more.
            worth = np.einsum("c,cp->p", chances, crossing) / km ** (0.5 if turn % 3 == 2 else 1)
            worth[chosen] = -1
            chosen.append(int(worth.argmax()))
            chances[mends[:, chosen[-1]]] *= _PROPOSED.down
        return [pool[index] for index in chosen]

    def _short_across(self, cut: WeakCut, barred: Collection[Pair]) -> Iterator[Pair]:
        """The shortest new links across a cut, and the shortest from each site on one side."""
        sides = []
        for side in (cut.near, cut.far):
            nodes = np.flatnonzero(side & self._placed)
            distance = self._km(nodes, np.array([cut.place]))
            sides.append(nodes[np.argsort(distance, kind="stable")[:_SITES_A_SIDE]])
        few, many = sorted(sides, key=len)
        km = self._km(few[:, None], many[None, :])
        shortest = 0
        served: set[int] = set()
        for index in np.argsort(km, axis=None, kind="stable").tolist():
            row, column = divmod(index, len(many))
            if shortest >= _PAIRS_A_CUT and row in served:
                continue
            if (pair := _ordered(few[row], many[column])) not in barred:
                shortest += 1
                served.add(row)
                yield pair
            if shortest >= _PAIRS_A_CUT and len(served) == len(few):
                return


def _ordered(u: int, v: int) -> Pair:
    return int(min(u, v)), int(max(u, v))
