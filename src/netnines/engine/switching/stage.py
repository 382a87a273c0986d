"""Whom each fault cuts off by itself, once the devices that work within some time have worked.

Zones with no open device between them are one vertex. A fault takes out its vertex, and the
subtrees that hang on it in one depth-first search, so all faults together take linear time. A
fault that strikes several vertices, or any among directed links, takes a search of its own.
"""

from collections import defaultdict
from collections.abc import Collection

import numpy as np

from netnines.engine.customers.intervals import Numbers
from netnines.engine.switching.ties import SERVED, Tie, left_cut_off
from netnines.engine.switching.walks import Tree, components, sums_by
from netnines.engine.switching.zones import Zones
from netnines.model.budget import Budget


class Stage:
    """The network so many ``hours`` after a fault. Its methods may raise OutOfBudget."""

    def __init__(self, zones: Zones, hours: float) -> None:
        self._zones, self._hours = zones, hours
        shut = zones.works & (zones.opens > hours) & ~zones.at_source
        self._count, vertex = components(zones.count, zones.link_side[shut], zones.node_side[shut])
        self.vertex = vertex
        """By zone."""
        closed = zones.works & (zones.closes <= hours)
        self._tails, self._heads = (vertex[x] for x in zones.arcs(closed & (zones.success == 1)))
        self._sources = vertex[zones.live_sources]
        self._tree = Tree(self._count, self._tails, self._heads, self._sources)
        self._customers = sums_by(vertex, zones.customers * zones.is_served, self._count + 1)
        self._never_served = float(zones.customers[~zones.is_served].sum())

        system = zones.system
        doubtful = closed & (zones.success > 0) & (zones.success < 1)
        links, counts = np.unique(zones.link[doubtful], return_counts=True)
        self._ties: dict[int, Tie] = {}
        """The standby links that may fail to close, by their own vertices."""
        for link in links[counts == 2].tolist():
            tail, head = vertex[zones.of_node[list(system.ends[link])]].tolist()
            tie = Tie(tail, head, zones.devices.standby[link].success, system.directed[link])
            self._ties[vertex.item(zones.of[link])] = tie

    def losses(self, weights: Numbers, budget: Budget) -> tuple[Numbers, Numbers]:
        """By element, the share of the service that its fault takes down; and sums by zone.

        For each row of ``weights`` by element, a zone sums those of the faults that cut it off.
        """
        zones, tree = self._zones, self._tree
        nowhere = tree.root
        struck = np.full(len(zones.up), nowhere)
        struck[: len(zones.of)] = self.vertex[zones.of]
        struck[zones.frequency == 0] = nowhere
        in_one_search = not any(zones.system.directed) and all(
            tree.reached[tie.tail] and tree.reached[tie.head] for tie in self._ties.values()
        )
        apart: dict[frozenset[int], list[int]] = defaultdict(list)
        for element in zones.wide_faults if in_one_search else range(len(struck)):
            if zones.frequency[element]:
                vertices = self.struck_by([element])
                if in_one_search and len(vertices) == 1:
                    (struck[element],) = vertices
                else:
                    struck[element] = nowhere
                    apart[vertices].append(element)

        shares, sums = np.zeros(len(struck)), np.zeros((len(weights), self._count + 1))
        if in_one_search:
            stays_off, of_vertex = self._after_each_vertex(
                set(struck.tolist()) if self._ties else (), budget
            )
            shares = of_vertex[struck]
            for row, weight in zip(sums, weights, strict=True):
                own = np.bincount(struck, weight, self._count + 1)
                own[nowhere] = 0.0
                row += own + tree.summed_down(stays_off * own[tree.parents])
        for vertices, elements in apart.items():
            chances, shares[elements] = self.after(vertices, budget)
            sums += np.outer(weights[:, elements].sum(axis=1), chances)
        return shares, sums[:, self.vertex] * zones.is_served

    def struck_by(self, elements: Collection[int]) -> frozenset[int]:
        zones = [zone for each in elements for zone in self._zones.struck_by(each, self._hours)]
        return frozenset(self.vertex[zones].tolist())

    def after(self, struck: Collection[int], budget: Budget) -> tuple[Numbers, float]:
        """Without these vertices: each one's chance to be cut off, and the share that is down."""
        budget.check()
        is_left = np.ones(self._count + 1, bool)
        is_left[list(struck)] = False
        kept = is_left[self._tails] & is_left[self._heads]
        tails, heads, sources = self._tails[kept], self._heads[kept], self._sources
        reached = Tree(self._count, tails, heads, sources[is_left[sources]]).reached
        chances = np.where(reached, 0.0, 1.0)
        ties = [
            tie
            for own, tie in self._ties.items()
            if is_left[[own, tie.tail, tie.head]].all() and not reached[[tie.tail, tie.head]].all()
        ]
        if not ties:
            return chances, float(self._share(np.array(chances @ self._customers)))
        among = ~reached[tails] & ~reached[heads]
        if any(self._zones.system.directed):
            piece_of = np.arange(self._count + 1)
            arcs = zip(tails[among].tolist(), heads[among].tolist(), strict=True)
            ties += [Tie(tail, head, 1.0, True) for tail, head in arcs]
        else:
            piece_of = components(self._count + 1, tails[among], heads[among])[1]
        of_piece = sums_by(piece_of, self._customers)
        piece_of[reached] = SERVED
        ties = [x._replace(tail=piece_of.item(x.tail), head=piece_of.item(x.head)) for x in ties]
        pieces = {x: of_piece.item(x) for tie in ties for x in tie[:2] if x != SERVED}
        is_tied = np.isin(piece_of, list(pieces))
        lost = float(chances[~is_tied] @ self._customers[~is_tied])
        of_pieces, share = self._over_ties(ties, pieces, lost, budget)
        chances[is_tied] = [of_pieces[piece] for piece in piece_of[is_tied].tolist()]
        return chances, share

    def _after_each_vertex(
        self, failing: Collection[int], budget: Budget
    ) -> tuple[Numbers, Numbers]:
        """By vertex: the chance that its parent's loss cuts it off; the share down at its own."""
        tree = self._tree
        below = tree.summed_up(self._customers)
        stays_off = tree.hangs.astype(float)
        tied = self._ties_by_vertex(failing, budget)
        for ties in tied.values():
            stays_off[[piece for tie in ties for piece in tie[:2] if piece != SERVED]] = 0.0
        lost = self._customers + sums_by(tree.parents, stays_off * below, len(below))
        shares = self._share(lost)
        for vertex, ties in tied.items():
            pieces = {x: below.item(x) for tie in ties for x in tie[:2] if x != SERVED}
            chances, shares[vertex] = self._over_ties(ties, pieces, lost.item(vertex), budget)
            stays_off[list(chances)] = list(chances.values())
        shares[tree.root] = 0.0
        return stays_off, shares

    def _ties_by_vertex(self, failing: Collection[int], budget: Budget) -> dict[int, list[Tie]]:
        """The ties that may help after a vertex is lost, between the subtrees that hang on it."""
        tied: dict[int, list[Tie]] = defaultdict(list)
        if not self._ties:
            return tied
        root, parents, hangs = (
            self._tree.root,
            self._tree.parents.tolist(),
            self._tree.hangs.tolist(),
        )

        def subtrees_above(vertex: int) -> dict[int, int]:
            found = {}
            while (parent := parents[vertex]) != root:
                if hangs[vertex] and parent in failing:
                    found[parent] = vertex
                vertex = parent
            return found

        for tie in self._ties.values():
            budget.check()
            tails, heads = subtrees_above(tie.tail), subtrees_above(tie.head)
            for vertex in (tails.keys() | heads.keys()) - {tie.tail, tie.head}:
                tail, head = tails.get(vertex, SERVED), heads.get(vertex, SERVED)
                if tail != head:
                    tied[vertex].append(Tie(tail, head, tie.success))
        return tied

    def _over_ties(
        self, ties: list[Tie], pieces: dict[int, float], lost: float, budget: Budget
    ) -> tuple[dict[int, float], float]:
        """The pieces' chances and the share that is down, if ``lost`` others are cut off anyway."""
        supply = self._zones.supply
        if supply.affecting is not None:
            return left_cut_off(ties, pieces, supply.threshold - self._never_served - lost, budget)
        chances, _ = left_cut_off(ties, pieces, None, budget)
        return chances, (lost + sum(chances[x] * pieces[x] for x in pieces)) / supply.total

    def _share(self, lost: Numbers) -> Numbers:
        supply = self._zones.supply
        if supply.affecting is None:
            return lost / (supply.total or 1.0)
        return np.where(lost + self._never_served >= supply.threshold, 1.0, 0.0)
