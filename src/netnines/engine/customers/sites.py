"""Each site's own downtime and outages: the core's from sweeps, and the trees' from their roots."""

import numpy as np

from netnines.engine.connectivity.sites import while_up
from netnines.engine.connectivity.solve import IMPORTANCE_SLACK
from netnines.engine.customers.forest import Forest, Series
from netnines.engine.customers.intervals import Intervals, Numbers, ends_of
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT
from netnines.model.supply import Supply

_NARROW = 1e-3
_NEARLY_ALWAYS, _ROUNDING = 0.9999, 1e-15


def site_measures(
    service: Supply, budget: Budget, perfect_ends: bool = False
) -> tuple[Intervals, Intervals | None]:
    """By node, the chance that it is not served, and its outages an hour if the data have rates.

    With ``perfect_ends`` the node in question does not fail itself.
    """
    forest = Forest(service)
    core, nodes, parents = forest.core, forest.nodes, forest.parents
    found = while_up(core, budget, range(core.node_count), perfect_ends, forest.has_rates)
    if_up = ends_of(each.chance for each in found), ends_of(each.outages for each in found)
    own = service.system.link_count + forest.core_nodes
    in_core = _then(*if_up, Series(forest.up[own], forest.down[own], forest.frequency[own]))

    hop = forest.hop
    down = np.array([forest.downward(end, hop.up, hop.down) for end in in_core[0]])
    in_reach = forest.downward(np.sign((1 - if_up[0][0]) * forest.up[own]), np.sign(hop.up))
    down[:, in_reach == 0] = 1.0  # sums of rounded terms would only come near it
    outages = np.array(
        [
            forest.downward(end, hop.up, (1 - other[parents]) * hop.frequency)
            for end, other in zip(in_core[1], down[::-1], strict=True)
        ]
    )
    if perfect_ends:
        in_trees = _then(down[:, parents], outages[:, parents], forest.hop_but_own)
        down[:, nodes], outages[:, nodes] = in_trees
        down[:, forest.core_nodes], outages[:, forest.core_nodes] = if_up
    # Outages follow from 1 less the chance of being down, which has few digits when that is near 1.
    is_rarely_up = (down[1] > _NEARLY_ALWAYS) & ((in_reach > 0) | (outages[1] > 0))
    if is_rarely_up.any():
        noise = _ROUNDING * np.nansum(forest.frequency)
        outages[:, is_rarely_up] += [[-noise], [noise]]
    chances = Intervals(*np.minimum(down, 1.0))
    return chances, Intervals(*np.maximum(outages, 0.0)) if forest.has_rates else None


def settled(service: Supply, chances: Intervals, outages: Intervals | None, budget: Budget) -> bool:
    """Whether the chances meet the tolerance, and no limit has spoilt the outages."""
    if outages is None or outages.exact:
        return chances.within(budget)
    # An outage ends with a repair, so undecided states leave open about so many outages.
    repairs = sum(each.frequency / each.down for each in service.system.failures if each.frequency)
    gaps = np.maximum(budget.tolerance * chances.lower, budget.allowed_gap(0.0))
    allowed = np.maximum(IMPORTANCE_SLACK * repairs * gaps, _NARROW * outages.lower)
    return chances.within(budget) and bool(np.all(outages.upper - outages.lower <= allowed))


def with_perfect_sources(service: Supply) -> Supply:
    sources = map(service.system.node_element, service.sources)
    return service.with_failures(dict.fromkeys(sources, PERFECT))


def _then(down: Numbers, outages: Numbers, hop: Series) -> tuple[Numbers, Numbers]:
    """Rows of bounds on chances and outages, with one more independent hop in series."""
    return down + (1 - down) * hop.down, outages * hop.up + (1 - down[::-1]) * hop.frequency
