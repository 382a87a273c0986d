"""Lays a proposed link on the spans that stay clear of the cuts that it is to mend."""

from collections import defaultdict
from collections.abc import Iterable

from netnines.model.network import Link
from netnines.model.system import Study
from netnines.planning.design.weak_cuts import WeakCut
from netnines.study.layers.ways import Way, Ways

Pair = tuple[int, int]


class DiverseFibre:
    """``way_of`` has the way that each pair of nodes was last given."""

    def __init__(self, ways: Ways, study: Study) -> None:
        self.ways, self._nodes, self._ids = ways, study.network.nodes, study.element_ids
        self.way_of: dict[Pair, Way] = {}

    def lay(self, pair: Pair, cuts: Iterable[tuple[WeakCut, float]]) -> set[str] | None:
        """Gives the risks on the pair's way; None if there is none. Each cut has its weight.

        Planned spans are taken only where those that are there mend less than half as much.
        """
        weighed = [(self.risks_in(cut), weight) for cut, weight in cuts]
        harm: dict[str, float] = defaultdict(float)
        for risks, weight in weighed:
            for risk in risks:
                harm[risk] += weight

        def mended(way: Way) -> float:
            on_way = self.ways.risks_on(way)
            return sum(weight for risks, weight in weighed if way and on_way.isdisjoint(risks))

        source, target = (self._nodes[end].id for end in pair)
        link = Link(f"{source}-{target}", source, target)
        way = self.ways.avoiding(link, harm, self.ways.planned)
        if self.ways.planned:
            dug = self.ways.avoiding(link, harm)
            way = dug if not way or mended(dug) > 2 * mended(way) else way
        if not way and not self.ways.is_indoors(link):
            return None
        self.way_of[pair] = way
        return self.ways.risks_on(way)

    def risks_in(self, cut: WeakCut) -> set[str]:
        return {self._ids[group] for group in cut.groups}
