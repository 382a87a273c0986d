"""The links' loads with everything up, and under the worst single failure."""

from concurrent.futures import Executor

from netnines.engine.parallel.executor import map_within, width_of
from netnines.engine.traffic.router import AllUp, Router
from netnines.model.budget import Budget
from netnines.model.remarks import Remark, warning
from netnines.results.quantity import quotient
from netnines.results.traffic import LinkLoad
from netnines.services.notes import RAISE_LIMITS
from netnines.study.traffic.prepare import TrafficStudy

_FEW_RISKS = 32


def link_loads(
    traffic: TrafficStudy, router: Router, all_up: AllUp, executor: Executor, budget: Budget
) -> tuple[list[LinkLoad], list[Remark]]:
    """Fullest first; and a warning if there was no time for every single failure."""
    system, links = traffic.system, traffic.study.network.links
    count = len(system.risks)
    if count <= _FEW_RISKS or budget.expired():
        found = [router.fail_each(range(count), budget)]
    else:
        width = width_of(executor, budget)
        shares = [range(start, count, width) for start in range(width)]
        found = [each for _, each in map_within(executor, budget, router.fail_each, shares)]
    loads, fullness = [0.0] * len(links), [0.0] * len(links)
    for link, arc, load in zip(system.link_of_arc, system.arcs, all_up.loads, strict=True):
        loads[link] = max(loads[link], _tidy(load))
        fullness[link] = max(fullness[link], quotient(_tidy(load), arc.capacity))
    worst_fullness = list(fullness)
    worst = [(load, 1) for load in loads]  # of equal loads: no failure, then the likeliest
    for highest, causes, _ in found:
        for at, (load, cause) in enumerate(zip(map(_tidy, highest), causes, strict=True)):
            link, share = system.link_of_arc[at], quotient(load, system.arcs[at].capacity)
            worst[link] = max(worst[link], (load, -cause))
            worst_fullness[link] = max(worst_fullness[link], share)
    tried = sum(each[2] for each in found)
    remarks = []
    if tried < count:
        remedy = "First make all demands fit with everything up" if all_up.bad else RAISE_LIMITS
        said = (
            f"Only {tried:,} of the {count:,} single failures were routed, so the worst loads may "
            "be higher. "
        )
        remarks.append(warning("failures-not-routed", said + remedy + "."))
    ids, kind = traffic.study.element_ids, traffic.study.system.kind
    rows = [
        LinkLoad(
            *(link.id, link.source, link.target, capacity, load, most),
            worst_cause=None if cause > 0 else ids[system.risks[-cause].element],
            worst_cause_kind=None if cause > 0 else kind(system.risks[-cause].element),
            capacity_needed=most,
            utilisation=fullness[at],
            worst_utilisation=worst_fullness[at],
        )
        for at, (link, capacity, load, (most, cause)) in enumerate(
            zip(links, traffic.capacities, loads, worst, strict=True)
        )
    ]
    rows.sort(key=lambda row: (-row.worst_utilisation, -row.worst_load))
    return rows, remarks


def _tidy(load: float) -> float:
    """Without the rounding of a sum, which depends on its order."""
    return float(f"{load:.12g}")
