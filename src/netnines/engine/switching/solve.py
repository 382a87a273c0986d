"""A supply with devices: its zones, what waits for a repair, and what waits for a switch."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netnines.engine.customers.intervals import Intervals
from netnines.engine.customers.sites import settled, site_measures
from netnines.engine.switching.repairs import Repairs
from netnines.engine.switching.waits import Interruptions, Waits, waits_of
from netnines.engine.switching.zones import Zones
from netnines.model.budget import Budget
from netnines.model.supply import Supply
from netnines.model.system import Devices

_WAITS_SHARE = 0.5


class SiteFigures(NamedTuple):
    """By node: the chance to be cut off and the outages an hour; then their two parts."""

    down: Intervals
    outages: Intervals
    until_repair: tuple[Intervals, Intervals]
    switched: Interruptions
    converged: bool


@dataclass(frozen=True)
class Switching:
    """Terminals that must be connected are sites that the first feeds, but it stops no fault."""

    supply: Supply
    devices: Devices
    sources_stop_faults: bool = True

    @cached_property
    def zones(self) -> Zones:
        return Zones(self.supply, self.devices, self.sources_stop_faults)

    @cached_property
    def repairs(self) -> Repairs:
        return Repairs(self.zones)

    def waits(self, budget: Budget) -> Waits:
        """They do not depend on the tolerance, so exact ones are kept."""
        if not self._kept or not self._kept[0].exact:
            self._kept[:] = [waits_of(self.zones, budget.share(_WAITS_SHARE))]
        return self._kept[0]

    def by_site(self, budget: Budget, perfect_ends: bool = False) -> SiteFigures:
        """With ``perfect_ends`` the node in question does not fail itself."""
        waits, repairs = self.waits(budget), self.repairs
        down, outages = site_measures(repairs.supply, budget)
        assert outages is not None
        converged = waits.exact and settled(repairs.supply, down, outages, budget)
        down, outages = down.at(repairs.node_of), outages.at(repairs.node_of)
        if perfect_ends:
            down, outages = self._without_own_failures(down, outages)
        switched = waits.by_node
        ends = down.lower + switched.down.lower, down.upper + switched.down.upper
        in_all = Intervals(*np.minimum(ends, 1.0)), outages + switched.outages
        return SiteFigures(*in_all, (down, outages), switched, converged)

    @cached_property
    def _kept(self) -> list[Waits]:
        return []

    def _without_own_failures(
        self, down: Intervals, outages: Intervals
    ) -> tuple[Intervals, Intervals]:
        """A node is in series with all else that it needs. One that is never up stays so."""
        zones, system = self.zones, self.supply.system
        own = slice(system.link_count, system.first_group)
        can_be_up = zones.up[own] > 0
        up, own_down = np.where(can_be_up, zones.up[own], 1.0), zones.down[own] * can_be_up
        rest = np.clip((np.array([down.lower, down.upper]) - own_down) / up, 0.0, 1.0)
        others = np.array([outages.lower, outages.upper]) - (1 - rest) * zones.frequency[own]
        return Intervals(*rest), Intervals(*np.maximum(others / up, 0.0))
