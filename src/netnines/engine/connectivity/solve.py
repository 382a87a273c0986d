"""k-terminal reliability: bounds for a whole system, and every element's Birnbaum importance."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import mul
from typing import Any

from netnines.engine.connectivity.corridor import CorridorSweeps, suits_corridor
from netnines.engine.connectivity.exact import SweepsOrExact, suits_exact
from netnines.engine.connectivity.orders import Orders
from netnines.engine.reduce.component import Component
from netnines.engine.reduce.split import Split, split
from netnines.engine.refine.series import refine_series
from netnines.engine.risks.race import with_cut_bounds
from netnines.engine.sweep.capped import CappedSweeps
from netnines.model.budget import Budget
from netnines.model.bulk import column_of, records_of
from netnines.model.collector import collector_paused
from netnines.model.failure import Failure
from netnines.model.system import System
from netnines.results.quantity import ALWAYS_DOWN, Bounds, Quantity, upper_end

# A whole backward pass leaves an element about the doubt of the sweep that it follows.
IMPORTANCE_SLACK = 100

_FEW_COMPONENTS = 16


@dataclass(frozen=True)
class Solution:
    """``birnbaum`` has one entry an element; that of a node that never fails is not computed."""

    bounds: Bounds
    birnbaum: Sequence[Quantity] | None = None
    outages_per_hour: Quantity | None = None
    importance_doubt: float = 0.0
    """From ``most_doubt``."""

    @property
    def exact(self) -> bool:
        if self.bounds.unknown:
            return False
        lowers, uppers = (column_of(self.birnbaum or [], end) for end in ("lower", "upper"))
        return lowers == uppers

    def converged(self, budget: Budget) -> bool:
        """Whether the bounds meet the tolerance, and no limit has spoilt the importances."""
        allowed = IMPORTANCE_SLACK * max(budget.allowed_gap(self.bounds.down), self.bounds.unknown)
        is_tight = self.bounds.unknown <= budget.allowed_gap(self.bounds.rarer)
        return is_tight and self.importance_doubt <= allowed

    @classmethod
    def with_importance(
        cls, bounds: Bounds, birnbaum: list[Quantity], failures: Sequence[Failure]
    ) -> "Solution":
        lowers, uppers = column_of(birnbaum, "lower"), column_of(birnbaum, "upper")
        doubt = 0.0 if lowers == uppers else most_doubt(zip(lowers, uppers, strict=True), failures)
        return cls(bounds, birnbaum, outage_frequency(birnbaum, failures), doubt)


def most_doubt(importances: Iterable[Sequence[float]], chances: Iterable[Sequence[Any]]) -> float:
    """The most unavailability that the bounds on one element's importance leave open.

    Each importance is a lower and an upper end. Each of the chances begins with up and down.
    """
    pairs = zip(importances, chances, strict=False)
    return max(((high - low) * each[0] * each[1] for (low, high), each in pairs), default=0.0)


def solve(
    system: System, budget: Budget, importance: bool = False, corridors: bool = True
) -> Solution:
    """Tighten the bounds until the budget is satisfied or spent."""
    parts = split(system)
    if parts is None:
        if not importance:
            return Solution(ALWAYS_DOWN)
        none = [Quantity.exactly(0.0)] * len(system.failures)
        return Solution(ALWAYS_DOWN, none, outage_frequency(none, system.failures))
    sweeps = []
    for component in parts.components:
        capped = _sweeps_of(component, importance, corridors)
        capped.first_plan_leads, capped.drops_early = True, not importance
        capped.keeps_diagrams = importance and len(parts.components) <= _FEW_COMPONENTS
        sweeps.append(with_cut_bounds(component, capped))
    bounds, within = refine_series(sweeps, budget, importance, parts.settled)
    if not importance:
        return Solution(bounds)
    birnbaum = importance_of_whole(parts, [each.bounds for each in sweeps], within)
    return Solution.with_importance(bounds, birnbaum, system.failures)


def _sweeps_of(component: Component, importance: bool, corridors: bool) -> CappedSweeps:
    if suits_exact(component):
        return SweepsOrExact(component, importance)
    if corridors and suits_corridor(component):
        return CorridorSweeps(component, _plain_bounds)
    return CappedSweeps(component.chances, Orders(component))


def _plain_bounds(system: System, budget: Budget) -> Bounds:
    return solve(system, budget, corridors=False).bounds


@collector_paused()
def importance_of_whole(
    parts: Split, terms: Sequence[Bounds], within: Sequence[Sequence[tuple[float, float]]]
) -> list[Quantity]:
    """The system's importances, from its components' bounds and the importances in those."""
    ends, count = [], len(parts.factors)
    factors_up = parts.tape.ups_of(parts.factors)
    exact = not any(term.unknown for term in terms) and all(a == b for x in within for a, b in x)
    for side in (0,) if exact else (0, 1):
        # A factor or a component matters when all the others are up.
        rest = _products_of_others(factors_up + [term.up + side * term.unknown for term in terms])
        importance = [0.0] * len(parts.tape)
        for factor, others_up in zip(parts.factors, rest, strict=False):
            importance[factor] = others_up
        for each, intervals, others_up in zip(parts.components, within, rest[count:], strict=True):
            for element, interval in zip(each.elements, intervals, strict=True):
                importance[element] = others_up * interval[side]
        ends.append([1.0 if each > 1 else each for each in parts.tape.flow_back(importance)])
    lowers = uppers = values = ends[0]
    if not exact:
        uppers = list(map(upper_end, *ends))
        values = [low + (high - low) / 2 for low, high in zip(lowers, uppers, strict=True)]
    return records_of(Quantity, len(values), value=values, lower=lowers, upper=uppers)


def _products_of_others(values: list[float]) -> list[float]:
    before = accumulate(values, mul, initial=1.0)
    after = list(accumulate(reversed(values), mul, initial=1.0))[-2::-1]
    return list(map(mul, before, after))


def outage_frequency(birnbaum: Sequence[Quantity], failures: Sequence[Failure]) -> Quantity | None:
    """Outages an hour: how often an element fails while it is critical. None without rates."""
    lower = upper = 0.0
    for importance, failure in zip(birnbaum, failures, strict=True):
        if failure.down and (up := failure.up):
            if (rate := failure.rate) is None:
                return None
            lower += importance.lower * (up * rate)
            upper += importance.upper * (up * rate)
    return Quantity.between(lower, upper)
