"""Which new device, or which faster switch, would save most."""

from netnines.engine.switching.improvements import savings
from netnines.model.budget import Budget
from netnines.model.errors import counted
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.remarks import Remark, assumption
from netnines.results.weakpoints import Improvement
from netnines.services.service import Service
from netnines.services.switched import Switched


def improvements_of(
    service: Service, budget: Budget, remarks: list[Remark]
) -> tuple[list[Improvement], bool]:
    """The best first, and whether no limit cut the list short."""
    assert isinstance(service, Switched)
    network, supply = service.study.network, service.switching.supply
    saved, untried, in_time = savings(service.switching, budget)
    if untried:
        said = f"The improvements are the most promising: {counted(untried, 'other')} went untried."
        remarks.append(assumption("list-cut-short", said))
    rows = []
    for (kind, link, node), share in sorted(saved.items(), key=lambda each: -each[1]):
        minutes = share * MINUTES_PER_YEAR
        in_all = minutes * supply.total if supply.affecting is None else None
        at = None if node is None else network.nodes[node].id
        rows.append(Improvement(kind, network.links[link].id, at, minutes, in_all))
    return rows, in_time
