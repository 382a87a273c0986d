"""Bounds on a component's unavailability and importances, from a list of its likely cuts."""

import statistics
import time
from abc import abstractmethod
from collections.abc import Sequence

from netnines.engine import _scenarios
from netnines.engine.reduce.component import Component
from netnines.engine.refine.loop import Interval, Problem
from netnines.engine.refine.series import Differentiable
from netnines.engine.risks.graphs import LargeOutage, MergedRisks
from netnines.engine.risks.search import LEAST_THRESHOLD, Search
from netnines.model.budget import Budget
from netnines.results.quantity import Bounds, Quantity

_LEAST_GUIDE = 0.01  # of the median element's unavailability
_UNION_DEPTH = 8  # unions of cuts cost less than scenarios, so their threshold is this much lower
_WIDTH_EXPONENT = 0.65  # the width shrinks about as this power of the threshold
_SMALLEST_FALL = 2
_ROUND_SECONDS, _ROUND_GROWTH = 0.2, 20  # a round that takes longer gives way, and is tried again


class _Rounds(Problem):
    """Each step is a deeper search. With ``sites``, each is a question of its own."""

    def __init__(self, component: Component, sites: Sequence[int] | None) -> None:
        self._component, self._risks = component, MergedRisks(component, sites)
        downs = [down for _, down in self._risks.chances if down] or [1.0]
        least_guide = _LEAST_GUIDE * statistics.median(downs)
        self._chances = _scenarios.Chances(self._risks.chances, least_guide)
        # What cuts one site off does not settle the others.
        self._search = Search(self._risks.graph, self._chances, [] if sites is None else None)
        self._seconds = 0.0

    def step(self, budget: Budget, gap: float) -> None:
        search, started = self._search, time.monotonic()
        fall = search.fall_for(0.8 * budget.remaining / (self._seconds + 1e-9))
        if fall < _SMALLEST_FALL:
            self.exhausted = True
            return
        if gap:
            widest = max(each.width for each in self.intervals())
            wanted = min(1.5 * widest / gap, fall)  # the ratio alone may overflow its power
            fall = min(fall, max(wanted ** (1 / _WIDTH_EXPONENT), _SMALLEST_FALL))
        brief = budget.at_most(_ROUND_SECONDS + _ROUND_GROWTH * self._seconds)
        found = search.deepen(fall, brief)
        bounds = (
            None if found is None else self._unite(found, search.threshold / _UNION_DEPTH, brief)
        )
        if bounds is None:
            self.exhausted = not brief.expired()  # then it was the memory
        else:
            only_rounding = bounds.unknown < 1.5 * bounds.rounding
            self.exhausted = only_rounding or search.threshold <= LEAST_THRESHOLD
        self._seconds = time.monotonic() - started

    @abstractmethod
    def _unite(
        self, found: _scenarios.Found, threshold: float, budget: Budget
    ) -> _scenarios.Bounds | None:
        """Keep what these cuts prove. None if a limit came first."""

    def _by_site(
        self,
        found: _scenarios.Found,
        threshold: float,
        budget: Budget,
        weights: Sequence[float],
        while_up: bool = False,
        frequencies: Sequence[float] | None = None,
    ) -> _scenarios.SiteBounds | None:
        risks, links, total = self._risks, len(self._component.ends), sum(weights)
        own = self._component.own_risks
        sites = _scenarios.bounds_for_sites(
            risks.graph,
            found,
            self._chances,
            threshold,
            [risks.merged_into[links + risk] if while_up and risk >= 0 else -1 for risk in own],
            [weight / total for weight in weights],
            risks.merged_frequencies(frequencies or ()),
            budget.table_bytes // 4,
            budget.expired,
        )
        return None if sites.stopped else sites


class CutBounds(_Rounds, Differentiable):
    """That the terminals are apart; with ``customers`` by node, that a random one is cut off."""

    def __init__(self, component: Component, customers: Sequence[float] | None = None) -> None:
        sites = None if customers is None else [v for v, count in enumerate(customers) if count]
        super().__init__(component, sites)
        self.chances, self._customers = component.chances, customers
        self._best: _scenarios.Bounds | None = None

    def importance(self, budget: Budget) -> list[tuple[float, float]]:
        if self._best is None:
            return [(0.0, 1.0)] * len(self.chances)
        merged = self._best.birnbaum
        pairs = zip(self._risks.merged_into, self._risks.others_up, strict=True)
        return [(merged[number][0] * up, merged[number][1] * up) for number, up in pairs]

    def _unite(
        self, found: _scenarios.Found, threshold: float, budget: Budget
    ) -> _scenarios.Bounds | None:
        bounds = self._bounds_from(found, threshold, budget)
        if bounds is None:
            return None
        if self._best is None or bounds.unknown < self._best.unknown:
            self._best = bounds
        self.bounds = self.bounds.intersect(Bounds(bounds.up, bounds.down, bounds.unknown))
        return bounds

    def _bounds_from(
        self, found: _scenarios.Found, threshold: float, budget: Budget
    ) -> _scenarios.Bounds | None:
        if self._customers is None:
            return _scenarios.bounds_for_all(found, self._chances, threshold, budget.expired)
        sites = self._by_site(found, threshold, budget, self._customers)
        return sites.mean if sites else None


class LargeOutageBounds(CutBounds):
    """For undirected links."""

    def __init__(self, outage: LargeOutage) -> None:
        super().__init__(outage.component, outage.customers)
        outage.count_in(self._risks.graph)

    def _bounds_from(
        self, found: _scenarios.Found, threshold: float, budget: Budget
    ) -> _scenarios.Bounds | None:
        return _scenarios.bounds_for_all(found, self._chances, threshold, budget.expired)


class SiteCutBounds(_Rounds):
    """By node, that it is cut off from the terminal while up itself, and how often an hour."""

    def __init__(self, component: Component, frequencies: Sequence[float] | None) -> None:
        nodes = range(len(component.nodes))
        super().__init__(component, [node for node in nodes if node != component.terminals[0]])
        self._frequencies = frequencies
        self._intervals = [Interval(0.0, 1.0)] * len(nodes)
        self.outages = [Quantity.between(0.0, sum(frequencies or ()))] * len(nodes)

    def intervals(self) -> list[Interval]:
        return self._intervals

    def _unite(
        self, found: _scenarios.Found, threshold: float, budget: Budget
    ) -> _scenarios.Bounds | None:
        alike = [1.0] * len(self.outages)
        sites = self._by_site(found, threshold, budget, alike, True, self._frequencies)
        if sites is None:
            return None
        self._intervals = [Interval(*each) for each in sites.chances]
        self.outages = [Quantity.between(*ends) for ends in sites.outages]
        return sites.mean
