"""The sites' figures in a network with breakers, disconnectors or standby links."""

from netnines.engine.customers.intervals import Intervals
from netnines.engine.switching.solve import Switching
from netnines.model.budget import Budget
from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR
from netnines.model.remarks import Remark
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.services.switched import closed_standby_notes, unused_standby_notes


def switched_sites(
    study: Study, supply: Supply, budget: Budget, perfect_ends: bool, remarks: list[Remark]
) -> tuple[Intervals, Intervals, dict[str, Intervals], bool]:
    """By node: chances, outages an hour and more fields of a Site; and if they converged."""
    assert study.devices
    switching = Switching(supply, study.devices)
    down, outages, until_repair, switched, converged = switching.by_site(budget, perfect_ends)
    remarks += closed_standby_notes(study, switching)
    remarks += unused_standby_notes(study, switching, switching.waits(budget))
    parts = {
        "switching_minutes_per_year": switched.down.scaled(MINUTES_PER_YEAR),
        "repair_minutes_per_year": until_repair[0].scaled(MINUTES_PER_YEAR),
        "switching_outages_per_year": switched.outages.scaled(HOURS_PER_YEAR),
        "repair_outages_per_year": until_repair[1].scaled(HOURS_PER_YEAR),
        "momentary_per_year": switched.momentary.scaled(HOURS_PER_YEAR),
    }
    return down, outages, parts, converged
