"""The stretches between devices, each of which fails as one, and the joints between them."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable
from copy import copy
from itertools import chain, compress

import numpy as np

from netnines.engine.customers.intervals import Indices
from netnines.engine.switching.walks import Marks, Tree, components, sums_by
from netnines.model.bulk import column_of
from netnines.model.supply import Supply
from netnines.model.system import AT_ONCE, Devices

BEFORE_SWITCHING = -1.0
"""The time at which the breakers have tripped, and nothing else has worked."""


class Zones:
    """A zone is a set of links and nodes with no device and no source between them.

    A joint is an end of a link at which two zones meet. Arrays by joint give its ``link``, the
    zones on its ``link_side`` and its ``node_side``, the hours after which it ``opens`` to stop a
    fault, and those after which it ``closes`` to carry the supply.
    """

    def __init__(self, supply: Supply, devices: Devices, sources_stop_faults: bool) -> None:
        self.supply, self.devices = supply, devices
        system = self.system = supply.system
        self.up, self.down, rates = (
            np.array(column_of(system.failures, name), float) for name in ("up", "down", "rate")
        )
        self.frequency = np.where((self.up == 0) | (self.down == 0), 0.0, self.up * rates)
        self.ends = np.fromiter(chain.from_iterable(system.ends), np.int64, 2 * system.link_count)
        self._divide(sources_stop_faults and devices.faults_spread)
        self.of_node = self.of[system.link_count :]
        self.sources = self.of_node[list(supply.sources)]
        self.customers = sums_by(self.of_node, np.array(supply.customers), self.count)
        self.wide_faults = self._wide_faults()
        self.works = ~(self.is_dead[self.link_side] | self.is_dead[self.node_side])
        self.closed_for_good: list[int] = []
        """The standby links without which some customers would not be served."""
        self._set_standby_links()
        if self.has_unserved and devices.standby:
            self.closed_for_good = self._needed_standby_links()
            self._set_standby_links()

    @property
    def has_unserved(self) -> bool:
        return bool(np.any(self.customers[~self.is_served]))

    @property
    def times(self) -> list[float]:
        """The hours after which some device works, in order."""
        hours = np.unique(np.r_[self.opens, self.closes])
        return list(hours[np.isfinite(hours)].tolist())

    def of_site(self, node: int) -> "Zones":
        """The same, if the only customer is at this node."""
        zones, customers = copy(self), np.zeros(len(self.of_node))
        customers[node] = 1.0
        zones.supply = Supply(self.system, tuple(customers.tolist()))
        zones.customers = sums_by(self.of_node, customers, self.count)
        return zones

    def with_sure_standby(self) -> "Zones":
        """The same, if each standby link that can close does."""
        zones = copy(self)
        zones.success = np.ceil(self.success)
        return zones

    def struck_by(self, element: int, hours: float = math.inf) -> list[int]:
        """The zones in which a fault begins. That of a source passes its joints until they open."""
        origins = self.wide_faults.get(element)
        zones = [self.of.item(element)] if origins is None else [*origins]
        for joint in chain.from_iterable(self._joints_of_source.get(zone, ()) for zone in [*zones]):
            if self.opens[joint] > hours or self.opens[joint] == math.inf:
                zones.append(self.link_side.item(joint))
        return zones

    def arcs(self, joints: Marks) -> tuple[Indices, Indices]:
        """The tails and the heads of the ways over these joints."""
        into, out = joints & self._leads_in, joints & self._leads_out
        link_side, node_side = self.link_side, self.node_side
        return np.r_[node_side[into], link_side[out]], np.r_[link_side[into], node_side[out]]

    def _divide(self, sources_stop_faults: bool) -> None:
        system, devices = self.system, self.devices
        links, nodes = np.arange(len(self.ends)) // 2, system.link_count + self.ends
        opens = np.full(len(nodes), math.inf if devices.faults_spread else AT_ONCE)
        ends = [2 * link + system.ends[link].index(node) for link, node in devices.opening_hours]
        opens[ends] = list(devices.opening_hours.values())
        is_dead = self._never_up()
        opens[is_dead[links] | is_dead[nodes]] = AT_ONCE  # it is cut out, and trips nothing
        stops = [*map(system.node_element, system.terminals)] if sources_stop_faults else []
        at_source = np.isin(nodes, stops)
        self.opens_by_end, self.at_source_by_end = opens, at_source
        is_joint = (opens < math.inf) | at_source | np.isin(links, list(devices.standby))
        # As one zone, the sources that never fail leave the engine smaller blocks.
        sure = np.array([x for x in stops if not (self.down[x] or system.groups_of[x])], np.int64)
        inner = np.r_[links[~is_joint], sure[1:]], np.r_[nodes[~is_joint], sure[:-1]]
        self.count, self.of = components(system.first_group, *inner)
        self.is_dead = np.bincount(self.of, is_dead, self.count) > 0
        self.link, self.at_source = links[is_joint], at_source[is_joint]
        self.link_side, self.node_side = self.of[self.link], self.of[nodes[is_joint]]
        self._own_opens = opens[is_joint]
        is_directed = np.array(system.directed, bool)[self.link]
        at_target = np.flatnonzero(is_joint) % 2 == 1
        self._leads_in, self._leads_out = ~(is_directed & at_target), ~is_directed | at_target
        self.opens = np.where(np.isin(self.link, list(devices.standby)), AT_ONCE, self._own_opens)
        self._joints_of_source: dict[int, list[int]] = defaultdict(list)
        for joint in np.flatnonzero(self.at_source & (self._own_opens > AT_ONCE)).tolist():
            self._joints_of_source[self.node_side.item(joint)].append(joint)

    def _never_up(self) -> Marks:
        """By link and node."""
        system = self.system
        is_dead: Marks = self.up[: system.first_group] == 0
        for member, groups in compress(enumerate(system.groups_of), system.groups_of):
            is_dead[member] |= not self.up[list(groups)].all()
        return is_dead

    def _wide_faults(self) -> dict[int, list[int]]:
        """The groups, and the sources whose faults spread, each with the zones of its members."""
        system = self.system
        wide: dict[int, list[int]] = {x: [] for x in range(system.first_group, len(self.up))}
        for member, groups in compress(enumerate(system.groups_of), system.groups_of):
            for group in groups:
                wide[group].append(self.of.item(member))
        for source in map(system.node_element, system.terminals):
            if self.down[source] and self.of.item(source) in self._joints_of_source:
                wide[source] = [self.of.item(source)]
        return wide

    def _set_standby_links(self) -> None:
        """One that is closed for good can be opened again, in the time that it takes to close."""
        self.closes = np.full(len(self.link), AT_ONCE)
        self.success = np.ones(len(self.link))
        closed, standby = set(self.closed_for_good), self.devices.standby
        for joint in np.flatnonzero(np.isin(self.link, list(standby))).tolist():
            hours, success = standby[link := self.link.item(joint)]
            if link in closed:
                self.opens[joint] = min(self._own_opens[joint], hours)
            else:
                self.closes[joint], self.success[joint] = hours, success
        arcs = self.arcs(self.works & (self.closes == AT_ONCE))
        self.is_served = Tree(self.count, *arcs, self.live_sources).reached[:-1]

    @property
    def live_sources(self) -> Indices:
        return self.sources[~self.is_dead[self.sources]]

    def _needed_standby_links(self) -> list[int]:
        """Grows the supply from the sources, always over the quickest joint, as Prim does."""
        usable = self.works & (self.success > 0)
        joints = np.r_[
            (usable & self._leads_in).nonzero()[0], (usable & self._leads_out).nonzero()[0]
        ]
        tails, heads = self.arcs(usable)
        around = defaultdict(list)
        for tail, head, joint in zip(tails.tolist(), heads.tolist(), joints.tolist(), strict=True):
            around[tail].append(
                (self.closes.item(joint), -self.success.item(joint), joint, head, tail)
            )
        came_by: dict[int, tuple[int, int]] = {}
        waiting = [(AT_ONCE, 0.0, -1, source, -1) for source in sorted(self.live_sources.tolist())]
        while waiting:
            *_, joint, zone, before = heapq.heappop(waiting)
            if zone not in came_by:
                came_by[zone] = joint, before
                for step in around[zone]:
                    heapq.heappush(waiting, step)
        used = _joints_on_the_ways(came_by, np.flatnonzero(self.customers).tolist())
        return sorted({self.link.item(joint) for joint in used} & self.devices.standby.keys())


def _joints_on_the_ways(came_by: dict[int, tuple[int, int]], zones: Iterable[int]) -> set[int]:
    joints = set()
    for zone in zones:
        while zone in came_by:
            joint, zone = came_by.pop(zone)
            joints.add(joint)
    return joints - {-1}
