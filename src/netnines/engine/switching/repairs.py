"""What waits for a repair: the network of zones, with its standby links closed."""

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property

import numpy as np

from netnines.engine.customers.intervals import Intervals, ends_of
from netnines.engine.switching.zones import Zones
from netnines.model.bulk import tuples_of
from netnines.model.failure import Failure
from netnines.model.supply import Supply
from netnines.model.system import System
from netnines.results.quantity import Quantity

_NEVER = 1e-300  # stands for a chance of 0, where a logarithm is taken


class Repairs:
    """An ordinary ``supply``, each of whose elements is a part: some of the study's, in series.

    A zone with nodes is one node. A link between two of those keeps its own failures only if it is
    a zone by itself. A source whose fault spreads is a group. ``part_of`` gives each element's
    part, or -1 if it has none, and ``node_of`` each node's node.
    """

    def __init__(self, zones: Zones) -> None:
        self._zones, system = zones, zones.system
        with_nodes, self.node_of = np.unique(zones.of_node, return_inverse=True)
        ends = self.node_of[zones.ends].reshape(-1, 2)
        links = np.flatnonzero(ends[:, 0] != ends[:, 1])
        first_group = len(links) + len(with_nodes)
        part_of_zone = np.full(zones.count, -1)
        part_of_zone[zones.of[links]] = np.arange(len(links))
        part_of_zone[with_nodes] = np.arange(len(links), first_group)
        self.part_of = np.full(len(zones.up), -1)
        self.part_of[: system.first_group] = part_of_zone[zones.of]

        groups_of: list[tuple[int, ...]] = [()] * (first_group + len(zones.wide_faults))
        for group, element in enumerate(zones.wide_faults, first_group):
            self.part_of[element] = group
            for part in set(part_of_zone[zones.struck_by(element)].tolist()) - {-1}:
                groups_of[part] += (group,)
        of_zones = System(
            node_count=len(with_nodes),
            ends=tuple(map(tuple, ends[links].tolist())),
            directed=tuple(map(system.directed.__getitem__, links.tolist())),
            failures=self._in_series(len(groups_of)),
            groups_of=tuple(groups_of),
            terminals=tuple(dict.fromkeys(self.node_of[list(system.terminals)].tolist())),
        )
        customers = tuple(zones.customers[with_nodes].tolist())
        self.supply = Supply(of_zones, customers, zones.supply.affecting)

    def birnbaum(self, of_parts: Sequence[Quantity]) -> Intervals:
        """By element. It matters when its part does, and the rest of that part is up."""
        ends = np.c_[ends_of(of_parts), [0.0, 0.0]][:, self.part_of]
        return Intervals(*(ends * self._rest_up))

    @cached_property
    def members(self) -> dict[int, list[int]]:
        """By part, its elements, the likeliest to be down first."""
        members = defaultdict(list)
        order = np.argsort(-self._zones.down, kind="stable")
        for element, part in zip(order.tolist(), self.part_of[order].tolist(), strict=True):
            members[part].append(element)
        return members

    def _in_series(self, count: int) -> tuple[Failure, ...]:
        """A standby link that does not close is down too, though that starts no outage."""
        zones, places = self._zones, self.part_of % (count + 1)
        success = np.ones(len(places))
        success[zones.link] = zones.success
        own = np.log(np.maximum(zones.up, _NEVER))
        own = np.where(zones.down < 0.5, np.log1p(-np.minimum(zones.down, 0.5)), own)
        logs = np.bincount(places, own + np.log(np.maximum(success, _NEVER)), count + 1)
        self._rest_up = np.exp(logs[places] - own)
        can_be_up = np.bincount(places, zones.up * success == 0, count + 1) == 0
        rates = np.bincount(places, zones.frequency / np.maximum(zones.up, _NEVER), count + 1)
        columns = np.exp(logs) * can_be_up, 0.0 - np.expm1(logs), rates
        return tuple(tuples_of(Failure, zip(*(x[:count].tolist() for x in columns), strict=True)))
