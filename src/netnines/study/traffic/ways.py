"""Each link's capacity, metric and latency: from its source, then from its target."""

import math
from collections.abc import Sequence

from netnines.formats.tabular.stated import stated_value
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.stated import both_ways
from netnines.model.text import aside, fix, option
from netnines.study.bundles import LinkBundle, unlike_members
from netnines.study.elements.lengths import SHORTEST_KM, known_lengths
from netnines.study.elements.riders import spans_of
from netnines.study.traffic.amounts import Amount, Fault, amount_of

MS_A_KM = 0.005
_WIDEST_METRICS = 1e12  # beyond this the least would vanish in a path's sum
_ISIS_MAX_METRIC = 2**24 - 1


def require_equal_metrics(
    bundles: Sequence[LinkBundle], network: Network, metrics: Sequence[float]
) -> None:
    links = network.links

    def by_end(at: int) -> dict[str, float]:
        ends = [links[at].source] if links[at].directed else [links[at].source, links[at].target]
        return dict(zip(ends, metrics[2 * at : 2 * at + 2], strict=False))

    for _, (first, *others), _ in bundles:
        for at in others:
            for end, metric in by_end(at).items():
                if metric != (usual := by_end(first)[end]):
                    how = f"have the metrics {usual:g} and {metric:g}"
                    if None in (links[at].get("metric"), links[first].get("metric")):
                        how += " (a link with no metric takes its length)"
                    raise unlike_members(links[at], links[first], how, network.file)


def _fault_of(link: Link, network: Network) -> Fault:
    return Fault(f"link {link.id}", network.file, link.line)


def _each_way(link: Link, column: str, network: Network) -> list[Amount]:
    """From its source, then from its target. The lists below hold both for each link."""
    out, back = both_ways(link.get(column), link.source, link.target)
    fault = _fault_of(link, network)
    return [amount_of(each, column, fault, column == "capacity") for each in (out, back)]


def _way_back(link: Link, column: str, network: Network) -> Amount | None:
    """What ``capacity_back`` or ``metric_back`` says, which comes before all else."""
    stated = both_ways(link.get(f"{column}_back"), link.source, link.target)[0]
    if stated is None:
        return None
    fault = _fault_of(link, network)
    return amount_of(
        stated,
        column,
        fault._replace(subject=fault.subject + ", on its way back"),
        column == "capacity",
    )


def link_capacities(network: Network, default: object, remarks: list[Remark]) -> list[Amount]:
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
    capacities = []
    for link in network.links:
        out, back = usual if link.get("capacity") is None else _each_way(link, "capacity", network)
        capacities += [out, _way_back(link, "capacity", network) or back]
    return capacities


def _lengths(whole: Network, studied: Network) -> list[float | None]:
    """As stated, where they are: the study raises short ones, for the sake of their failures."""
    stated = {link.id: link.length_km for link in whole.links if link.length_km}
    found = zip(studied.links, known_lengths(studied), strict=True)
    return [stated.get(link.id, km) for link, km in found]


def _lengths_along_spans(whole: Network, studied: Network) -> list[float | None]:
    """A link that states no length is as long as its spans together, where each has a length."""
    span_km = {group.id: group.get("length_km") for group in studied.groups}
    if below := whole.below:
        found = zip(below.links, known_lengths(below), strict=True)
        span_km |= {span.id: km for span, km in found}
    as_read = {link.id: link for link in whole.links}
    lengths = _lengths(whole, studied)
    for at, link in enumerate(studied.links):
        read = as_read.get(link.id, link)
        # As read, a spur is listed twice. As studied, the shortest way is filled in.
        parts = [span_km.get(span) for span in spans_of(read) or spans_of(link)]
        if parts and None not in parts and not read.length_km:
            lengths[at] = math.fsum(filter(None, parts))
    return lengths


def link_metrics(
    whole: Network, network: Network, used: bool, remarks: list[Remark]
) -> list[float]:
    """Infinite where no traffic may go. Unless they are ``used``, nothing is remarked."""
    lengths = _lengths(whole, network)
    metrics: list[float] = []
    by_length: list[str] = []
    by_hop: list[str] = []
    for link, km in zip(network.links, lengths, strict=True):
        if link.get("metric") is not None:
            metrics += [each.number for each in _each_way(link, "metric", network)]
        else:
            (by_hop if km is None else by_length).append(link.id)
            metrics += [1.0 if km is None else km or SHORTEST_KM] * 2
        if back := _way_back(link, "metric", network):
            metrics[-1] = back.number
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
    if barred := [
        network.links[at // 2].id for at, x in enumerate(metrics) if x == _ISIS_MAX_METRIC
    ]:
        said = f"As in IS-IS, no traffic goes where the metric is {_ISIS_MAX_METRIC:,}: "
        said += f"{some([*dict.fromkeys(barred)])}. One less makes a link the last resort."
        remarks.append(assumption("isis-max-metric", said, network.file))
    return [math.inf if each == _ISIS_MAX_METRIC else each for each in metrics]


def link_latencies(whole: Network, network: Network, remarks: list[Remark]) -> list[float]:
    """``whole`` is the network as it was read, and ``network`` that of the study."""
    lengths = _lengths_along_spans(whole, network)
    latencies, by_length = [], 0
    for link, km in zip(network.links, lengths, strict=True):
        if link.get("latency_ms") is not None:
            latencies += [each.number for each in _each_way(link, "latency_ms", network)]
        elif km is None:
            cause = "there is a latency limit, but this link has no latency and no length"
            raise _fault_of(link, network)(cause, "Give it latency_ms or length_km")
        else:
            by_length += 1
            latencies += [km * MS_A_KM] * 2
    if by_length:
        links = counted(by_length, "link")
        said = f"The latency is {MS_A_KM} ms a km for {links} with no latency_ms."
        remarks.append(assumption("latency-by-length", said, network.file))
    return latencies
