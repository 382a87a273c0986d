"""A service's state through a history of outages."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from netnines.graphs import _graphs
from netnines.model.budget import Budget
from netnines.model.supply import Supply
from netnines.model.system import System
from netnines.services.connectivity import Connectivity
from netnines.services.customers import Customers
from netnines.services.service import Service
from netnines.study.outages.intervals import Floats, Ints, Outages, matches

_ALL_CUSTOMERS = 2.0**60  # in the kernel's whole units


class Replay(NamedTuple):
    """From each of the ``times`` to the next, so much of the service is down, after a rise."""

    times: Floats
    shares: Floats
    rises: Floats

    def totals(self, edges: Floats) -> tuple[Floats, Floats]:
        """The seconds down, and the outages that begin, from each of these times to the next."""
        so_far = np.append(0, np.cumsum(self.shares * np.diff(self.times)))
        starts = np.histogram(self.times[:-1], edges, weights=self.rises)[0]
        return np.diff(np.interp(edges, self.times, so_far)), starts


def replay(service: Service, outages: Outages, first: float, last: float, budget: Budget) -> Replay:
    """The outages are by the service's elements. It may raise OutOfBudget."""
    element, start, end = outages.at((outages.end > first) & (outages.start < last)).merged()
    times = np.concatenate([start, end, [first, last]])
    if service.study.devices:
        from netnines.measures.fit import switched_replay

        times = np.append(times, switched_replay.switchings(service, start, end))
    times = np.unique(np.clip(times, first, last))
    # Each time has two steps: after its repairs, and after its failures.
    begins = np.where(start < first, 0, 2 * np.searchsorted(times, start) + 1)
    steps = Outages(element, begins, 2 * np.searchsorted(times, np.minimum(end, last)))
    count = 2 * len(times) - 2
    if service.study.devices:
        shares = switched_replay.shares_by_step(service, steps, start, times, budget)
    elif (supply := undirected_supply(service)) is not None:
        shares = _by_kernel(supply, steps, count)
    else:
        shares = _one_by_one(service, steps, count, budget)
    between, after = shares[::2], shares[1::2]
    if np.isin(shares, (0, 1)).all():  # an outage that another failure takes over goes on
        between = np.append(shares[0], after[:-1])
    elif not service.is_monotone:
        between = np.minimum(between, np.append(shares[0], after[:-1]))
    return Replay(times, after, np.maximum(after - between, 0))


def undirected_supply(service: Service) -> Supply | None:
    """The service, if it is no more than sites that must be joined to a source."""
    if type(service) not in (Connectivity, Customers) or any(service.study.system.directed):
        return None
    system, supply = service.as_graph()
    terminals = set(system.terminals)
    counting = tuple(float(node in terminals) for node in range(system.node_count))
    return supply or Supply(replace(system, terminals=system.terminals[:1]), counting, affecting=1)


def _one_by_one(service: Service, steps: Outages, count: int, budget: Budget) -> Floats:
    changes: dict[int, list[int]] = {0: []}
    for element, *both in zip(*(each.tolist() for each in steps), strict=True):
        for step in both:
            changes.setdefault(step, []).append(element)
    when, shares = sorted(changes), []
    failed, seen = frozenset[int](), dict[frozenset[int], float]()
    for step in when:
        if (failed := failed.symmetric_difference(changes[step])) not in seen:
            budget.check()
            seen[failed] = service.share_down(failed, budget)
        shares.append(seen[failed])
    return np.repeat(shares, np.diff([*when, count]))


def _by_kernel(supply: Supply, steps: Outages, count: int) -> Floats:
    """A site's customers hang from it by an edge of their own, as a source does from the root."""
    system, sites = supply.system, np.array(supply.sites, np.int64)
    sources = np.array(supply.sources, np.int64)
    hung = system.node_count + np.arange(len(sites))
    ends = np.concatenate(
        [
            np.array(system.ends, np.int64).reshape(-1, 2),
            np.column_stack([sites, hung]),
            np.column_stack([sources, np.full(len(sources), -1)]),
        ]
    )
    never_up = np.flatnonzero([not each.up for each in system.failures])
    steps = steps.joined(Outages(never_up, np.zeros_like(never_up), np.full(len(never_up), count)))
    elements, edges = _needs(system, ends)
    rows, pair = matches(steps.element, elements)
    down = Outages(edges[pair], steps.start[rows], steps.end[rows])
    # Every edge is also down just before the history and just after, so its gaps are its up times.
    every, one = np.arange(len(ends)), np.ones(len(ends), np.int64)
    down = down.joined(Outages(every, -one, 0 * one)).joined(
        Outages(every, count * one, (count + 1) * one)
    )
    edge, start, end = down.merged()
    gaps = np.flatnonzero(edge[1:] == edge[:-1])
    up_times = np.column_stack([ends[edge[gaps]] + 1, end[gaps], start[gaps + 1]]).astype(np.int32)
    weights = np.zeros(1 + system.node_count + len(sites), np.int64)
    shares = np.array(supply.customers)[sites] / supply.total
    weights[hung + 1] = np.maximum(shares * _ALL_CUSTOMERS, 1)
    lost = np.empty(count, np.int64)
    _graphs.lost_at_each_step(up_times, weights, lost)
    share = lost / weights.sum()
    if supply.affecting is None:
        return np.asarray(share)
    return np.asarray(share * supply.total >= supply.threshold, float)


def _needs(system: System, ends: Ints) -> tuple[Ints, Ints]:
    """Pairs of an element, and an edge that it takes down."""
    links = np.arange(system.link_count)
    edge, side = np.nonzero((ends >= 0) & (ends < system.node_count))
    elements = np.append(links, system.link_count + ends[edge, side])
    edges = np.append(links, edge)
    pairs = [(member, group) for member, each in enumerate(system.groups_of) for group in each]
    members, groups = np.array(pairs, np.int64).reshape(-1, 2).T
    pair, need = matches(members, elements)
    return np.append(elements, groups[pair]), np.append(edges, edges[need])
