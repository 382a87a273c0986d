"""Single sweeps at a fixed cap, and our order of the links: what the benchmarks compare."""

import time
from dataclasses import dataclass
from typing import Any, Literal

from netnines.engine import _sweep
from netnines.engine.connectivity.orders import Orders
from netnines.engine.connectivity.sites import (
    components_from_source,
    site_intervals,
    with_super_source,
)
from netnines.engine.reduce.component import Component, edges_of
from netnines.engine.reduce.split import split
from netnines.engine.sweep.capped import CappedSweeps
from netnines.engine.sweep.run import sweep, until_interrupt
from netnines.model.options.limits import start_budget
from netnines.study.prepare import prepare

_STORES = {
    "availability": _sweep.Store.NOTHING,
    "importance": _sweep.Store.EVERY_BRANCH,
    "sites": _sweep.Store.STATES,
}


@dataclass
class Cost:
    """``seconds`` covers the sweeps and the backward passes, not the search for an order."""

    seconds: float = 0.0
    transitions: int = 0
    peak_states: int = 0
    peak_bytes: int = 0


def link_order(network: Any, **options: Any) -> list[int]:
    """The order in which an exact sweep would take a connected network's links, unreduced."""
    system = prepare(network, options).system
    chances = [failure[:2] for failure in system.failures]
    component = Component.of(dict(enumerate(edges_of(system))), system.terminals, {}, chances)
    with start_budget(options) as budget:
        return list(CappedSweeps(component.chances, Orders(component)).plan_for_exact(budget).order)


def at_cap(
    question: Literal["availability", "importance", "sites"], network: Any, cap: int, **options: Any
) -> Cost:
    """One sweep of each component. The source of ``sites`` is the first terminal."""
    system = prepare(network, options).system
    if question == "sites":
        components = components_from_source(with_super_source(system, system.terminals[:1]))
    else:
        parts = split(system)
        components = parts.components if parts else []
    cost = Cost()
    with start_budget(options) as budget:
        for component in components:
            plan = CappedSweeps(component.chances, Orders(component)).plan_for_exact(budget)
            started = time.perf_counter()
            swept = sweep(plan, component.chances, budget, cap, store=_STORES[question])
            if question == "importance":
                swept.run.diagram.importance(1.0, until_interrupt(budget))
            elif question == "sites":
                site_intervals(component, swept, budget)
            cost.seconds += time.perf_counter() - started
            cost.transitions += swept.run.transitions
            cost.peak_states = max(cost.peak_states, swept.run.peak_states)
            cost.peak_bytes = max(cost.peak_bytes, swept.run.peak_bytes)
    return cost
