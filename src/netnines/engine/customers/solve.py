"""Bounds for a service: for its average customer, or for outages of at least some size."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from netnines.engine.connectivity.solve import Solution, most_doubt
from netnines.engine.customers.average import average_customer
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Intervals
from netnines.engine.customers.scenarios import LikelyScenarios, suits_scenarios
from netnines.engine.customers.small_branches import WithoutSmallBranches
from netnines.engine.customers.sweeps import Whole, whole_of
from netnines.engine.refine.loop import refine
from netnines.engine.refine.series import Differentiable, refine_series
from netnines.engine.risks.cut_bounds import LargeOutageBounds
from netnines.engine.risks.race import SweepsAndCuts
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.supply import Supply
from netnines.results.quantity import UNKNOWN, Bounds, Quantity

_MANY_IN_TREES = 3000
_COARSE_SHARE = 0.7
_SECONDS_AN_ELEMENT = 1e-4


@dataclass(frozen=True, kw_only=True)
class ServiceSolution(Solution):
    forest: Forest
    birnbaum: Intervals | None
    whole: Whole | None = None
    """For outages of some size, the sweeps that gave the bounds."""
    cuts: Sequence[tuple[int, ...]] = ()
    """The likeliest minimal cuts for such outages, as far as the scenarios have shown them."""

    @property
    def exact(self) -> bool:
        return not self.bounds.unknown and (self.birnbaum is None or self.birnbaum.exact)


@collector_paused()
def solve_service(service: Supply, budget: Budget, importance: bool = False) -> ServiceSolution:
    """Tighten the bounds until the budget is satisfied or spent."""
    forest = Forest(service)
    if service.affecting is None:
        return _solution(forest, *average_customer(forest, budget, importance))
    if len(forest.nodes) < _MANY_IN_TREES or not budget.tolerance:
        return _large_outages(forest, budget, importance)
    coarse = WithoutSmallBranches(
        forest, lambda fewer, limits: _large_outages(Forest(fewer), limits, importance)
    )
    refine(coarse, budget.share(_COARSE_SHARE))
    found = _large_outages(forest, budget, importance, coarse.bounds)
    outages = found.outages_per_hour
    return replace(found, outages_per_hour=outages and outages.intersect(coarse.outages_per_hour))


def _large_outages(
    forest: Forest, budget: Budget, importance: bool, known: Bounds = UNKNOWN
) -> ServiceSolution:
    too_late = budget.overdue() or (known.unknown < 1 and _hopeless(forest, budget))
    whole = Whole(known) if too_late else whole_of(forest)
    bounds, birnbaum = whole.settled, np.zeros((2, len(forest.up) + 1))
    birnbaum[1] = too_late
    scenarios = LikelyScenarios(forest, whole.elements)
    if whole.sweeps:
        sweeps: Differentiable = whole.sweeps
        sweeps.bounds = known
        if suits_scenarios(forest):
            sweeps = SweepsAndCuts(sweeps.chances, sweeps, lambda: scenarios)
        if outage := whole.outage:
            sweeps = SweepsAndCuts(sweeps.chances, sweeps, lambda: LargeOutageBounds(outage))
        bounds, found = refine_series([sweeps], budget, importance)
        if importance:
            birnbaum[:, whole.elements] = np.array(found[0]).T
    intervals = Intervals(*np.minimum(birnbaum[:, :-1], 1.0)) if importance else None
    return replace(_solution(forest, bounds, intervals, whole), cuts=scenarios.cuts)


def _hopeless(forest: Forest, budget: Budget) -> bool:
    """Whether even a sweep at the smallest cap would outlast the time."""
    return len(forest.up) * _SECONDS_AN_ELEMENT > budget.remaining


def _solution(
    forest: Forest, bounds: Bounds, birnbaum: Intervals | None, whole: Whole | None = None
) -> ServiceSolution:
    frequency, doubt = None, 0.0
    if birnbaum is not None and not birnbaum.exact:
        importances = zip(birnbaum.lower.tolist(), birnbaum.upper.tolist(), strict=True)
        doubt = most_doubt(importances, forest.service.system.failures)
    if birnbaum is not None and forest.has_rates:
        ends = (float(np.sum(end * forest.frequency)) for end in (birnbaum.lower, birnbaum.upper))
        frequency = Quantity.between(*ends)
    return ServiceSolution(
        bounds,
        birnbaum=birnbaum,
        outages_per_hour=frequency,
        importance_doubt=doubt,
        forest=forest,
        whole=whole,
    )
