"""From a network, its demands and the options to the TrafficSystem that is searched."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from netnines.formats.files.text import files_opened_once
from netnines.formats.sources import as_network
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.formats.tabular.stated import stated_value
from netnines.model.columns import COLUMNS
from netnines.model.demands import Arc, Flow, Risk, TrafficSystem
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import Failure
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.stated import both_ways
from netnines.model.system import Study, System
from netnines.model.text import aside, fix, option
from netnines.study.elements.lengths import SHORTEST_KM, known_lengths
from netnines.study.prepare import prepare
from netnines.study.traffic.amounts import Amount, Fault, amount_of, common_unit, in_unit
from netnines.study.traffic.demands import checked_demands, read_demands, split_columns

MS_A_KM = 0.005
_WIDEST_METRICS = 1e12  # beyond this the least would vanish in a path's sum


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

    def with_failures(self, changes: Mapping[int, Failure]) -> "TrafficStudy":
        system = self.study.system.with_failures(changes)
        numbered = _numbered(system, self.ways, self.system.flows)
        return replace(self, study=replace(self.study, system=system), system=numbered)


@files_opened_once()
def prepare_traffic(source: object, demands: object, options: Mapping[str, Any]) -> TrafficStudy:
    own_columns, network_columns = split_columns(options.get("column"))
    reading = {**options, "column": network_columns or None}
    if isinstance(source, Network):  # these are then for the demands alone
        reading |= dict.fromkeys(TABLE_OPTIONS)
    whole = as_network(source, reading)
    study = prepare(whole, options)
    network, remarks = study.network, list(study.remarks)
    if any(e.get(n) for e in network.links for n in ("bundle", "metric_back", "capacity_back")):
        raise InputError("bundles and the way back are not counted", "Skip those columns")
    stated, file = read_demands(whole, demands, {**options, "column": own_columns}, remarks)
    wanted = checked_demands(stated, file, whole, network, remarks)
    limited = [each for each in wanted if each.max_latency_ms < math.inf]
    shortest = options["routing"] == "shortest"
    if limited and not shortest:
        cause = "it has a latency limit, which " + option("routing", "optimal") + " cannot keep"
        skip = {"max_latency_ms": ""}  # only a table has columns to skip
        skipping = option("column", skip) if stated is whole.demands else fix(column=skip)
        remedy = "Use " + fix(routing="shortest") + ", or skip the limits with " + skipping
        raise limited[0].amount.fault(cause, remedy, "latency-needs-shortest")

    sizes = _capacities(network, options.get("link_capacity"), remarks)
    unit = common_unit([*sizes, *(each.amount for each in wanted)], len(sizes))
    capacities = [in_unit(each, unit) for each in sizes]
    growth = options["growth"]
    if growth != 1:
        said = f"Every demand is multiplied by {growth:g}" + aside("growth")
        remarks.append(assumption("growth", said))
    flows = [
        Flow(each.source, each.target, in_unit(each.amount, unit) * growth, each.max_latency_ms)
        for each in wanted
    ]
    lengths = _lengths(whole, network)
    metrics = _metrics(network, lengths, shortest, remarks)
    latencies = _latencies(network, lengths, remarks) if limited else [0.0] * len(sizes)
    ways = list(zip(capacities, metrics, latencies, strict=True))
    system = _numbered(study.system, ways, flows)
    least = [*map(min, capacities[::2], capacities[1::2])]
    return TrafficStudy(study, system, [each.id for each in wanted], least, unit, remarks, ways)


def _fault_of(link: Link, network: Network) -> Fault:
    return Fault(f"link {link.id}", network.file, link.line)


def _each_way(link: Link, column: str, network: Network) -> list[Amount]:
    """From its source, then from its target. The lists below hold both for each link."""
    values = both_ways(link.get(column), link.source, link.target)
    return [amount_of(v, column, _fault_of(link, network), column == "capacity") for v in values]


def _capacities(network: Network, default: object, remarks: list[Remark]) -> list[Amount]:
    lacking = [link for link in network.links if link.get("capacity") is None]
    if lacking and default is None:
        give = "or give " + option("link_capacity") + " for those that have none"
        if len(lacking) < len(network.links):
            cause = "its capacity is missing"
            if len(lacking) > 1:
                cause += f", like that of {counted(len(lacking) - 1, 'other')}"
            raise _fault_of(lacking[0], network)(cause, "Fill it in, " + give, "no-capacity")
        remedy = "Add a column 'capacity', name it with " + option("column", {"capacity": "HEADER"})
        sizing = "; with " + fix(link_capacity="unlimited") + " the result shows what each needs"
        remedy += ", " + give + sizing
        raise InputError("the links have no capacity", remedy, network.file, code="no-capacity")
    usual = []
    if default is not None:
        value = stated_value(default, COLUMNS["links"]["capacity"])
        usual = [amount_of(value, "capacity", Fault(option("link_capacity")), True)] * 2
        said = f"The capacity is {default} for {counted(len(lacking), 'link')} with none"
        remarks.append(assumption("default-capacity", said + aside("link_capacity")))
    return [
        each
        for link in network.links
        for each in (
            usual if link.get("capacity") is None else _each_way(link, "capacity", network)
        )
    ]


def _lengths(whole: Network, studied: Network) -> list[float | None]:
    """As stated, where they are: the study raises short ones, for the sake of their failures."""
    stated = {link.id: link.length_km for link in whole.links if link.length_km}
    found = zip(studied.links, known_lengths(studied), strict=True)
    return [stated.get(link.id, km) for link, km in found]


def _metrics(
    network: Network, lengths: Sequence[float | None], used: bool, remarks: list[Remark]
) -> list[float]:
    metrics: list[float] = []
    by_length: list[str] = []
    by_hop: list[str] = []
    for link, km in zip(network.links, lengths, strict=True):
        if link.get("metric") is not None:
            metrics += [each.number for each in _each_way(link, "metric", network)]
        else:
            (by_hop if km is None else by_length).append(link.id)
            metrics += [1.0 if km is None else km or SHORTEST_KM] * 2
    if not used or not metrics:
        return metrics
    if max(metrics) > _WIDEST_METRICS * min(metrics):
        raise _fault_of(network.links[metrics.index(min(metrics)) // 2], network)(
            f"its metric, {min(metrics):g}, is too small to add to another's {max(metrics):g}",
            "Bring them within twelve orders of magnitude",
        )
    for names, what in ((by_length, "its length in km"), (by_hop, "1")):
        if len(names) == len(lengths):
            said = f"Each link's metric is {what}, as there is no column 'metric'."
            remarks.append(assumption("default-metric", said, network.file))
        elif names and (what == "1" or len(by_length) + len(by_hop) < len(lengths)):
            said = (
                f"The metric is {what} for {counted(len(names), 'link')} with none: {some(names)}. "
            )
            said += "The others' may be on another scale; give every link a metric."
            remarks.append(warning("mixed-metrics", said, network.file))
    return metrics


def _latencies(
    network: Network, lengths: Sequence[float | None], remarks: list[Remark]
) -> list[float]:
    latencies, by_length = [], 0
    for link, km in zip(network.links, lengths, strict=True):
        if link.get("latency_ms") is not None:
            latencies += [each.number for each in _each_way(link, "latency_ms", network)]
        elif km is None:
            cause = "a demand has a latency limit, but this link has no latency and no length"
            raise _fault_of(link, network)(cause, "Give it latency_ms or length_km")
        else:
            by_length += 1
            latencies += [km * MS_A_KM] * 2
    if by_length:
        links = counted(by_length, "link")
        said = f"The latency is {MS_A_KM} ms a km for {links} with no latency_ms."
        remarks.append(assumption("latency-by-length", said, network.file))
    return latencies


def _numbered(
    system: System, ways: Sequence[tuple[float, float, float]], flows: list[Flow]
) -> TrafficSystem:
    arcs: list[Arc] = []
    link_of_arc: list[int] = []
    taken: dict[int, list[int]] = {}
    failures = system.failures
    for link, (u, v) in enumerate(system.ends):
        own = (link, system.node_element(u), system.node_element(v))
        needed = {*own, *(group for each in own for group in system.groups_of[each])}
        if any(failures[each].up == 0 for each in needed):
            continue
        for back, ends in enumerate([(u, v)] if system.directed[link] else [(u, v), (v, u)]):
            for each in needed:
                if failures[each].down:
                    taken.setdefault(each, []).append(len(arcs))
            arcs.append(Arc(*ends, *ways[2 * link + back]))
            link_of_arc.append(link)
    order = sorted(taken, key=lambda each: (-failures[each].down, each))
    risks = [Risk(each, failures[each], taken[each]) for each in order]
    return TrafficSystem(system.node_count, arcs, link_of_arc, flows, risks)
