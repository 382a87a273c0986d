"""Outages of every size, exactly, from one sweep or from a list of all sets of failures."""

from collections.abc import Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np

from netnines.engine import _customers
from netnines.engine._sweep import Store
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Indices, Numbers
from netnines.engine.customers.scenarios import scenario_model
from netnines.engine.customers.sweeps import with_trees
from netnines.engine.sweep.run import settings_for, sweep
from netnines.model.budget import Budget
from netnines.model.supply import Supply

_MOST_ELEMENTS = 5000
_FEW = 17  # elements that fail, whose sets are all listed
_MOST_STATES = 3_000_000  # over all layers
_MOST_COST = 14  # of an order, beyond which its sweep is not tried
_SEARCH_SECONDS = 2e-5  # an element
_MOST_ORDERS = 8
_CELLS_A_SECOND = 3e8
_MOST_SECONDS = 10  # unless the exact answer is asked for
_GUESS = (0.5, 0.5)  # the sweep wants a chance for each guess, and the pass back reads none
_LEAST_SLOPE = 1e-5  # of the terms that it is the difference of, so that it keeps 10 digits


class _Distribution(NamedTuple):
    """Disjoint events: the customers that each cuts off, its chance, and that chance's slope."""

    customers: Numbers
    chances: Numbers
    slopes: Numbers


def every_size_at_once(
    service: Supply, counts: Sequence[float], budget: Budget
) -> dict[float, tuple[float, float]]:
    """By count, the chance that at least so many are cut off, and how often an hour.

    A count that is missing must be solved by itself.
    """
    if len(service.system.failures) > _MOST_ELEMENTS or budget.overdue():
        return {}
    forest = Forest(service)
    changing = np.flatnonzero((forest.up > 0) & (forest.down > 0))
    found = _by_listing(forest, changing) if len(changing) <= _FEW else _by_sweep(forest, budget)
    if found is None:
        return {}
    failures_an_hour = float(np.sum(forest.frequency[changing] / forest.up[changing]))
    sizes = {}
    for count in counts:
        large = found.customers >= service.at_least(count).threshold
        down, up = float(found.chances[large].sum()), float(found.chances[~large].sum())
        # The rarer side keeps the digits.
        outages = float(found.slopes[large].sum() if down < up else -found.slopes[~large].sum())
        if not forest.has_rates or outages >= _LEAST_SLOPE * failures_an_hour * min(down, up):
            sizes[count] = (down if down < up else 1 - up), abs(outages)
    return sizes


def _by_listing(forest: Forest, changing: Indices) -> _Distribution:
    """From every set of the elements that can be both up and down."""
    model = scenario_model(forest)
    losses = _customers.losses_of_all_sets(model.network, [model.parts[x] for x in changing])
    chances, slopes = np.ones(1), np.zeros(1)
    for element in changing:
        up, down = forest.up[element], forest.down[element]
        moved = forest.frequency[element] * chances
        slopes = np.concatenate([up * slopes - moved, down * slopes + moved])
        chances = np.concatenate([up * chances, down * chances])
    return _Distribution(np.array(losses) + model.never_served, chances, slopes)


def _by_sweep(forest: Forest, budget: Budget) -> _Distribution | None:
    """None unless the network is narrow and undirected, and its sites make few enough sums."""
    network = None if any(forest.service.system.directed) else with_trees(forest)
    if network is None:
        return None
    component = network.component
    orders = network.orders(lambda order: _customers.ServedSitesPlan(component.graph, order))
    candidates = islice(orders(_SEARCH_SECONDS * len(component.ends), budget), _MOST_ORDERS)
    cheapest = min(candidates, key=lambda each: each.cost)
    if cheapest.cost > _MOST_COST:
        return None
    chances = [*component.chances, *[_GUESS] * (len(component.nodes) - 1)]
    run = sweep(cheapest, chances, budget, _MOST_STATES // len(chances), store=Store.DIAGRAM).run
    if not run.complete:
        return None
    seconds = min(budget.remaining, _MOST_SECONDS) if budget.tolerance else budget.remaining
    customers = np.append(forest.customers, 0.0)
    assert isinstance(cheapest.plan, _customers.ServedSitesPlan)
    found = cheapest.plan.outage_sizes(
        run.diagram,
        customers[component.nodes].tolist(),
        np.append(forest.frequency, 0.0)[network.elements].tolist(),
        _CELLS_A_SECOND * seconds,
        settings_for(budget),
    )
    if found is None:
        return None
    lost = np.array(found.customers) + np.delete(customers, component.nodes).sum()
    return _Distribution(lost, np.array(found.chances), np.array(found.slopes))
