"""A supply with devices: its zones, what waits for a repair, and what waits for a switch."""

from bisect import bisect_right
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from netnines.engine.customers.intervals import Intervals
from netnines.engine.customers.sites import settled, site_measures
from netnines.engine.switching.repairs import Repairs
from netnines.engine.switching.stage import Stage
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
    def switch_times(self) -> list[float]:
        """The hours after a fault at which an outage may end, short of the repair."""
        return [hours for hours in self.zones.times if hours > self.devices.momentary_hours]

    def share_down_at(self, ages: Mapping[int, float], budget: Budget) -> float:
        """While these elements have been down for so many hours. It may raise OutOfBudget.

        Each fault is narrowed in its own time, and standby links close in that of the oldest.
        """
        is_dead = np.zeros(self.zones.count, bool)
        for element, hours in ages.items():
            stage = self._stage_at(hours)
            is_dead |= np.isin(stage.vertex, list(stage.struck_by([element])))
        oldest = self._stage_at(max(ages.values(), default=0.0))
        return oldest.after(set(oldest.vertex[is_dead].tolist()), budget)[1]

    def _stage_at(self, hours: float) -> Stage:
        times = [self.devices.momentary_hours, *self.switch_times]
        since = times[max(bisect_right(times, hours) - 1, 0)]
        if since not in self._stages:
            self._stages[since] = Stage(self.zones, since)
        return self._stages[since]

    @cached_property
    def _stages(self) -> dict[float, Stage]:
        return {}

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
