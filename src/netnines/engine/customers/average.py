"""The average customer: each is followed towards the sources, and lost where that first fails."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netnines.engine.connectivity.sites import (
    components_from_source,
    cut_off_chances,
    with_super_source,
    with_time_shares,
)
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Intervals, Numbers, ends_of
from netnines.engine.customers.sweeps import (
    arriving,
    random_customer_sweeps,
    without_super_source,
)
from netnines.engine.reduce.component import Component
from netnines.engine.refine.series import refine_series
from netnines.engine.risks.race import with_cut_bounds
from netnines.model.budget import Budget
from netnines.results.quantity import UNKNOWN, Bounds

_SWEEPS_SHARE = 0.85  # the rest is for the chances that the blocks' entries are served


class _Swept(NamedTuple):
    """A component, with its elements' importances in customers while its entry is served."""

    component: Component
    birnbaum: Numbers


def average_customer(
    forest: Forest, budget: Budget, importance: bool
) -> tuple[Bounds, Intervals | None]:
    """Bounds on the share of the customers that is cut off, and on each element's importance."""
    core, total = forest.core, forest.service.total
    customers, lost = arriving(forest)
    # By node of the core, the customers who surely come as far as it, and those who may.
    sure = [*customers[forest.core_nodes].tolist(), 0.0]
    maybe = [0.0] * len(sure)
    components = components_from_source(with_super_source(core, core.terminals))
    in_reach = {node for component in components for node in component.nodes}
    lost += sum(count for node, count in enumerate(sure) if node not in in_reach)

    sweeping = budget.share(_SWEEPS_SHARE if importance else 1)
    swept = []
    for component, share in with_time_shares(components[::-1], sweeping):
        entry = component.entry
        within = [0.0 if node == entry else sure[node] for node in component.nodes]
        doubts = [0.0 if node == entry else maybe[node] for node in component.nodes]
        count, doubt = sum(within), sum(doubts)
        # What is lost already leaves room for doubt, of which each component may use its share.
        room = budget.allowed_gap(lost / total) * total / (2 * len(components))
        bounds, birnbaum = _one_component(component, within, room, share, importance)
        lost += count * bounds.down
        sure[entry] += count * bounds.up
        maybe[entry] += count * bounds.unknown + doubt
        if importance:
            birnbaum *= count
            birnbaum[1] = _with_doubts(birnbaum[1], within, doubts)
            swept.append(_Swept(component, birnbaum))
    bounds = Bounds(sure[-1] / total, lost / total, maybe[-1] / total)
    return bounds, _importances(forest, customers, swept, budget) if importance else None


def _one_component(
    component: Component, customers: list[float], room: float, budget: Budget, importance: bool
) -> tuple[Bounds, Numbers]:
    """The bounds for one of these customers, and the rows of lower and upper importances."""
    count, size = sum(customers), len(component.elements)
    if size == 1:
        if component.directed[0] and component.ends[0][0] != component.terminals[0]:
            return Bounds(0.0, 1.0), np.zeros((2, 1))
        return Bounds(*component.chances[0]), np.ones((2, 1))
    if not count or budget.overdue():
        return UNKNOWN, np.array([np.zeros(size), np.ones(size)])
    sweeps = with_cut_bounds(component, random_customer_sweeps(component, customers), customers)
    bounds, birnbaum = refine_series(
        [sweeps], budget, importance, allowed_gap=lambda x: budget.tolerance * x / 2 + room / count
    )
    return bounds, np.array(birnbaum[0][:size]).T if importance else np.zeros((2, size))


def _with_doubts(upper: Numbers, sure: list[float], maybe: list[float]) -> Numbers:
    """Upper importances, if more customers may come: each adds at most 1, or as the others do."""
    if not any(maybe):
        return upper
    added = upper + sum(maybe)
    pairs = [(count, doubt) for count, doubt in zip(sure, maybe, strict=True) if doubt]
    if not all(count for count, _ in pairs):
        return added
    return np.fmin(added, upper * (1 + max(doubt / count for count, doubt in pairs)))


def _importances(
    forest: Forest, customers: Numbers, swept: list[_Swept], budget: Budget
) -> Intervals:
    """An element of a block or a tree matters only while the way to it is up."""
    core = forest.core
    entries = [each.component.entry for each in swept]
    asked = sorted({*entries, *forest.roots.tolist()} - {core.node_count})
    # These chances are near 1, so a small absolute error is a small relative one.
    rough = replace(budget, negligible=max(budget.negligible, budget.tolerance))
    chances = cut_off_chances(core, core.terminals, rough, False, asked)
    served = np.ones((2, core.node_count + 1))
    served[:, asked] = 1 - ends_of(chances.values())[::-1]

    birnbaum = np.zeros((2, len(forest.up) + 1))  # the last place takes the links to the sources
    numbers = without_super_source(core, forest.core_elements)
    for entry, (component, within) in zip(entries, swept, strict=True):
        birnbaum[:, numbers[component.elements]] = within * served[:, entry, None]
    for side in (0, 1):
        above = forest.downward(served[side, :-1], forest.hop.up)[forest.parents]
        birnbaum[side, :-1] += forest.importance(above * customers[forest.nodes], forest.up)
    return Intervals(*np.minimum(birnbaum[:, :-1] / forest.service.total, 1.0))
