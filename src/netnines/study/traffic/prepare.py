"""From a network, its demands and the options to the TrafficSystem that is searched."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, NoReturn

from netnines.formats.files.text import files_opened_once
from netnines.formats.sources import as_network
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.model.demands import Arc, Bundle, Flow, Load, Risk, TrafficSystem
from netnines.model.failure import Failure
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption
from netnines.model.system import Study, System
from netnines.model.text import aside, fix, option
from netnines.model.typed import as_share
from netnines.results.requirement import Requirement
from netnines.study.bundles import LinkBundle, bundles_of, short_of_members
from netnines.study.elements.failure_data import overridden
from netnines.study.prepare import prepare
from netnines.study.traffic.amounts import common_unit, in_unit
from netnines.study.traffic.demands import (
    Wanted,
    checked_demands,
    live_demands,
    read_demands,
    split_columns,
)
from netnines.study.traffic.ways import (
    link_capacities,
    link_latencies,
    link_metrics,
    require_equal_metrics,
)


@dataclass(frozen=True)
class TrafficStudy:
    study: Study
    system: TrafficSystem
    demand_ids: list[str]
    capacities: list[float]
    """Of each link, the lesser of its two directions'."""
    unit: str | None
    remarks: list[Remark]
    ways: Sequence[tuple[float, float, float]]
    """The capacity, metric and latency of each link: from its source, then from its target."""
    bundles: Sequence[LinkBundle]
    loads: Sequence[Load]
    """The peak first. The system's flows are those of a factor of 1."""
    priorities: Sequence[float | None]
    """By rank; none unless some demand has one."""
    targets: Mapping[int, float]
    """By demand, the most unavailability that its own ``sla_target`` allows."""

    def with_failures(self, changes: Mapping[int, Failure]) -> "TrafficStudy":
        system = self.study.system.with_failures(changes)
        numbered = _numbered(system, self.ways, self.system.flows, self.bundles)
        return replace(self, study=replace(self.study, system=system), system=numbered)


@files_opened_once()
def prepare_traffic(
    source: object, demands: object, options: Mapping[str, Any], **how: bool
) -> TrafficStudy:
    _, network_columns = split_columns(options.get("column"))
    reading = {**options, "column": network_columns or None}
    if isinstance(source, Network):  # these are then for the demands alone
        reading |= dict.fromkeys(TABLE_OPTIONS)
    whole = as_network(source, reading)
    study = prepare(whole, options, keep_bundles=True, **how)
    network, remarks = study.network, list(study.remarks)
    stated, file = read_demands(whole, demands, options, remarks)
    include_planned = bool(overridden(whole.options, options).get("include_planned"))
    live = live_demands(stated, file, include_planned, remarks)
    wanted = checked_demands(live, file, whole, network, remarks)
    limited = any(each.max_latency_ms < math.inf for each in wanted)
    priorities = sorted({each.priority for each in wanted}, key=lambda each: each or math.inf)
    shortest = options["routing"] == "shortest"
    if not shortest:
        is_design = not how.get("candidates_built", True)
        is_judged = is_design or options.get("require") is not None
        _require_fit_for_optimal(wanted, is_judged, is_table=stated is not whole.demands)

    sizes = link_capacities(network, options.get("link_capacity"), remarks)
    unit = common_unit([*sizes, *(each.amount for each in wanted)], len(sizes))
    capacities = [in_unit(each, unit) for each in sizes]
    growth = options["growth"]
    if growth != 1:
        said = f"Every demand is multiplied by {growth:g}" + aside("growth")
        remarks.append(assumption("growth", said))
    rank = {priority: place for place, priority in enumerate(priorities)}
    flows = [
        Flow(
            *(each.source, each.target, in_unit(each.amount, unit) * growth),
            *(each.max_latency_ms, rank[each.priority]),
        )
        for each in wanted
    ]
    metrics = link_metrics(whole, network, shortest, remarks)
    latencies = link_latencies(whole, network, remarks) if limited else [0.0] * len(sizes)
    ways = list(zip(capacities, metrics, latencies, strict=True))
    bundles = bundles_of(network, whole, only_with_minimum=False)
    remarks += short_of_members(bundles, network.file)
    if shortest:
        require_equal_metrics(bundles, network, metrics)
    return TrafficStudy(
        study,
        _numbered(study.system, ways, flows, bundles),
        demand_ids=[each.id for each in wanted],
        capacities=[*map(min, capacities[::2], capacities[1::2])],
        unit=unit,
        remarks=remarks,
        ways=ways,
        bundles=bundles,
        loads=_loads(options.get("load"), remarks),
        priorities=[] if priorities == [None] else priorities,
        targets={
            number: Requirement.undecided(share).unavailability
            for number, each in enumerate(wanted)
            if shortest and (share := as_share(each.sla_target)) is not None
        },
    )


def _require_fit_for_optimal(wanted: Sequence[Wanted], is_judged: bool, is_table: bool) -> None:
    """That routing carries the most in all, and knows nothing of single demands."""

    def refuse(demand: Wanted, what: str, column: str, code: str) -> NoReturn:
        cause = f"it has {what}, which " + option("routing", "optimal") + " cannot keep"
        skip = {column: ""}  # only a table has columns to skip
        skipping = fix(column=skip) if is_table else option("column", skip)
        remedy = "Use " + fix(routing="shortest") + ", or skip that column with " + skipping
        raise demand.amount.fault(cause, remedy, code)

    have_classes = len({each.priority for each in wanted}) > 1
    for each in wanted:
        if each.max_latency_ms < math.inf:
            refuse(each, "a latency limit", "max_latency_ms", "latency-needs-shortest")
        if have_classes and each.priority is not None:
            refuse(each, "a priority", "priority", "priority-needs-shortest")
        if is_judged and each.sla_target is not None:
            refuse(each, "a target of its own", "sla_target", "target-needs-shortest")


def _loads(hours_at: Mapping[float, float] | None, remarks: list[Remark]) -> list[Load]:
    if not hours_at:
        return [Load(1.0, 1.0)]
    levels, day = sorted(hours_at.items(), reverse=True), math.fsum(hours_at.values())
    profile = ", ".join(f"{factor:g} times for {hours:g} hours" for factor, hours in levels)
    said = f"The demands are {profile} a day (" + option("load") + "). Figures are means over the "
    said += "hours; loads and causes are those of the peak. Outages that a change of load starts "
    remarks.append(assumption("daily-load", said + "are not counted."))
    return [Load(factor, hours / day) for factor, hours in levels]


def _numbered(
    system: System,
    ways: Sequence[tuple[float, float, float]],
    flows: list[Flow],
    bundles: Sequence[LinkBundle],
) -> TrafficSystem:
    """Arcs that are always down, or that the routing may not use, are left out."""
    failures = system.failures
    needs: dict[int, set[int]] = {}
    for link, (u, v) in enumerate(system.ends):
        own = (link, system.node_element(u), system.node_element(v))
        needed = {*own, *(group for each in own for group in system.groups_of[each])}
        if all(failures[each].up for each in needed):
            needs[link] = needed
    for _, members, min_links in bundles:
        if sum(link in needs for link in members) < min_links:
            needs = {link: needed for link, needed in needs.items() if link not in members}

    arcs: list[Arc] = []
    link_of_arc: list[int] = []
    taken: dict[int, list[int]] = {}
    bundle_of = {link: at for at, each in enumerate(bundles) for link in each.members}
    hops: dict[tuple[int, int], Bundle] = {}
    for link, needed in needs.items():
        u, v = system.ends[link]
        for back, ends in enumerate([(u, v)] if system.directed[link] else [(u, v), (v, u)]):
            arc = Arc(*ends, *ways[2 * link + back])
            if arc.metric == math.inf:
                continue
            for each in needed:
                if failures[each].down:
                    taken.setdefault(each, []).append(len(arcs))
            if (at := bundle_of.get(link)) is not None:
                hop = hops.setdefault((at, arc.tail), Bundle([], bundles[at].min_links))
                hop.arcs.append(len(arcs))
            arcs.append(arc)
            link_of_arc.append(link)
    order = sorted(taken, key=lambda each: (-failures[each].down, each))
    risks = [Risk(each, failures[each], taken[each]) for each in order]
    return TrafficSystem(system.node_count, arcs, link_of_arc, flows, risks, list(hops.values()))
