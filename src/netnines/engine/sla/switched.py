"""The services of a network with devices.

Faults are simulated on the zones, with every standby link closing. What single faults add to that
is in series with it: the waits for a switch, and the repairs after a standby link did not close.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from netnines.engine.sla import _sla
from netnines.engine.sla.services import Services, Simulated, element_of
from netnines.engine.switching.solve import Switching
from netnines.engine.switching.waits import Durations, durations_of
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT
from netnines.model.system import Battery


class SwitchedServices(Services):
    def __init__(self, switching: Switching, batteries: Mapping[int, Battery]) -> None:
        self._switching = switching
        self._durations: dict[int | None, Durations] = {}
        repairs, failures = switching.repairs, switching.supply.system.failures
        # Each element keeps its own repair time, so it becomes a group over the parts that it hits.
        system = repairs.supply.system
        first = system.first_group
        groups_of = [
            tuple(
                first + element
                for cause in (part, *system.groups_of[part])
                for element in repairs.members.get(cause, ())
                if failures[element].frequency
            )
            for part in range(first)
        ]
        is_up = [
            all(system.failures[cause].up for cause in (part, *system.groups_of[part]))
            for part in range(first)
        ]
        parts = (PERFECT if up else PERFECT._replace(up=0.0, down=1.0) for up in is_up)
        system = replace(
            system, failures=(*parts, *failures), groups_of=(*groups_of, *[()] * len(failures))
        )
        on_groups = {first + element: battery for element, battery in batteries.items()}
        super().__init__(system, replace(repairs.supply, system=system), on_groups)

    @property
    def can_share_a_history(self) -> bool:
        return False

    def of(self, site: int | None, shape: str, in_series: Sequence[_sla.Element] = ()) -> Simulated:
        zones = self._switching.zones
        if site not in self._durations:
            self._durations[site] = durations_of(
                zones if site is None else zones.of_site(site), Budget()
            )
        switched, not_closed = self._durations[site]
        added = [
            *(element_of(rate, hours, "fixed") for hours, rate in switched.items()),
            *(element_of(rate, hours, shape) for hours, rate in not_closed.items()),
        ]
        zone = None if site is None else self._switching.repairs.node_of.item(site)
        return super().of(zone, shape, [*in_series, *added])
