"""The new devices, and the faster switches, that would each save most downtime."""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import chain, islice, zip_longest
from typing import Literal, NamedTuple

import numpy as np

from netnines.engine.customers.intervals import Numbers
from netnines.engine.switching.solve import Switching
from netnines.engine.switching.walks import Marks, Tree
from netnines.engine.switching.zones import Zones
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.system import AT_ONCE, Devices

Kind = Literal["breaker", "disconnector", "automatic"]

_ELEMENTS_IN_ALL = 1_000_000  # of the networks that are tried
_FEWEST_TRIED, _MOST_TRIED = 9, 400
_ROUNDING = 1e-9


class Change(NamedTuple):
    """A new device at a link's end, or with no ``node`` a link whose switches take no time."""

    kind: Kind
    link: int
    node: int | None = None


def savings(switching: Switching, budget: Budget) -> tuple[dict[Change, float], int, bool]:
    """The unavailability that each change saves; how many were not tried; and if all in time.

    Faults count one at a time. A large network tries only the changes that promise most.
    """
    kinds = list(_promising(switching))
    changes = filter(None, chain.from_iterable(zip_longest(*kinds)))
    most = min(max(_ELEMENTS_IN_ALL // len(switching.zones.up), _FEWEST_TRIED), _MOST_TRIED)
    saved, untried = {}, sum(map(len, kinds))
    try:
        now = _downtime(switching, budget)
        for change in islice(changes, most):
            budget.check()
            changed = replace(switching, devices=_with(change, switching.devices))
            if (saving := now - _downtime(changed, budget)) > _ROUNDING * now:
                saved[change] = saving
            untried -= 1
    except OutOfBudget:
        return saved, untried, False
    return saved, untried, True


def _downtime(switching: Switching, budget: Budget) -> float:
    if not (waits := switching.waits(budget)).exact:
        raise OutOfBudget
    return float(waits.by_fault.down.value.sum() + waits.until_repair @ switching.zones.down)


def _with(change: Change, devices: Devices) -> Devices:
    kind, link, node = change
    opening, standby = dict(devices.opening_hours), dict(devices.standby)
    if node is not None:
        hours = devices.stated_hours.get(link, devices.usual_hours)
        opening[link, node] = AT_ONCE if kind == "breaker" else hours
    else:
        opening |= {end: min(hours, 0.0) for end, hours in opening.items() if end[0] == link}
        if link in standby:
            standby[link] = standby[link]._replace(hours=0.0)
    return replace(devices, opening_hours=opening, standby=standby)


def _promising(switching: Switching) -> Iterator[list[Change]]:
    """For each kind, the changes in the order of a rough guess at what they save."""
    zones, devices = switching.zones, switching.devices
    links = np.arange(len(zones.ends)) // 2
    opens, is_live = zones.opens_by_end, ~np.isin(links, list(devices.standby))
    spared = _spared_by_end(
        zones, is_live, (opens > AT_ONCE) & ~zones.at_source_by_end, zones.frequency
    )

    def ranked(kind: Kind, allowed: Marks, guess: Numbers) -> list[Change]:
        ends = np.flatnonzero(allowed & is_live & ~zones.at_source_by_end)
        ends = ends[np.argsort(-guess[ends], kind="stable")]
        return [*map(Change, [kind] * len(ends), links[ends].tolist(), zones.ends[ends].tolist())]

    if devices.faults_spread:
        is_bare = opens == math.inf
        longer = _spared_by_end(zones, is_live, is_bare & ~zones.at_source_by_end, zones.down)
        yield ranked("breaker", opens > AT_ONCE, longer + spared * devices.usual_hours)
        yield ranked("disconnector", is_bare, longer)
    is_slow = (opens > devices.momentary_hours) & (opens < math.inf)
    slow = ranked("automatic", is_slow, spared * np.where(is_slow, opens, 0.0))
    yield [Change("automatic", link) for link in dict.fromkeys(each.link for each in slow)]
    ties = sorted(devices.standby, key=lambda link: -devices.standby[link].hours)
    yield [
        Change("automatic", x) for x in ties if devices.standby[x].hours > devices.momentary_hours
    ]


def _spared_by_end(zones: Zones, is_live: Marks, passes_faults: Marks, harms: Numbers) -> Numbers:
    """By link end, the harm that lies beyond it times the customers that do not, and the reverse.

    Both are within the stretch over which faults pass, and on a tree from the sources.
    """
    system = zones.system
    count, links = system.first_group, np.arange(len(zones.ends)) // 2
    nodes = system.link_count + zones.ends
    arcs = np.r_[links[is_live], nodes[is_live]], np.r_[nodes[is_live], links[is_live]]
    tree = Tree(count, *arcs, system.link_count + np.array(system.terminals))
    beyond = np.where(tree.parents[links] == nodes, links, nodes)
    in_tree = (tree.parents[links] == nodes) | (tree.parents[nodes] == links)
    passes = np.zeros(count + 1, bool)
    passes[beyond[in_tree & passes_faults]] = True
    customers = tree.summed_up(np.r_[np.zeros(system.link_count), zones.supply.customers, 0.0])
    harm = tree.summed_up(np.r_[harms[:count], 0.0], passes)
    all_customers, all_harm = (tree.summed_down(x * ~passes, passes) for x in (customers, harm))
    spared: Numbers = harm * (all_customers - customers) + (all_harm - harm) * customers
    return spared[beyond]
