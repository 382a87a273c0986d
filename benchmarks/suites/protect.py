"""The best pair of paths, beside the shortest disjoint pair that planners take today."""

import itertools
import math
import random
import statistics

import networkx as nx

from benchmarks import layers, networks
from benchmarks.harness import Case, measure
from benchmarks.tables import Target, memory_of, required, table, time_of

TITLE = "Protected circuits"
GERMANY = Target("All pairs of germany50 with 30 shared risks, proved", at_most=10, unit="s")
EUROPE = Target("100 pairs of backbone/europe, proved", at_most=30, unit="s")

_DUCT_KM = 5, 40


def with_ducts(name, ducts, pairs):
    """Each duct holds two links that leave one node. Without a count, all pairs are circuits."""
    rng, graph = random.Random(0), networks.topology(name, rates=True)
    for number, (_, _, link) in enumerate(graph.edges(data=True)):
        link.update(id=f"l{number}", groups=[])
    groups = []
    for number in range(ducts):
        node = rng.choice([each for each in graph if graph.degree(each) > 1])
        for other in rng.sample(sorted(graph[node]), 2):
            graph.edges[node, other]["groups"].append(f"duct{number}")
        groups.append({"id": f"duct{number}", "length_km": rng.uniform(*_DUCT_KM)})
    ends = [*itertools.combinations(graph, 2)]
    return graph, {"groups": groups or None}, rng.sample(ends, pairs) if pairs else ends


def over_fibre(case, pairs):
    ip, fibre = layers.ip_over_fibre(case, 0)
    for number, (_, _, link) in enumerate(ip.edges(data=True)):
        link["id"] = f"l{number}"
    return ip, {"over": fibre}, random.Random(0).sample([*itertools.combinations(ip, 2)], pairs)


def best_pairs(meter, build, *arguments):
    from netnines import protect, read

    graph, tables, ends = build(*arguments)
    network = read(graph, **tables)
    meter.imported()
    with meter:
        return protect(network, circuits=[{"source": u, "target": v} for u, v in ends])


def shortest_disjoint_pair(arcs, source, target):
    """The links of the two paths of least total weight, as a flow of least cost."""
    nx.set_node_attributes(arcs, dict.fromkeys(arcs, 0) | {source: -2, target: 2}, "demand")
    flow = nx.min_cost_flow(arcs)
    paths = []
    for _ in range(2):
        node, path = source, []
        while node != target:
            after = next(each for each, amount in flow[node].items() if amount)
            flow[node][after] -= 1
            path.append(arcs.edges[node, after]["id"])
            node = after
        paths.append(path)
    return paths


def ratios(result, graph, tables, ends):
    """The shortest disjoint pair's downtime and ours, for each circuit that has such a pair."""
    from netnines import capacity, read

    arcs, network, found = graph.to_directed(), read(graph, **tables), []
    for _, _, arc in arcs.edges(data=True):
        arc.update(capacity=1, weight=round(1e9 * arc["unavailability"]))
    for (source, target), circuit in zip(ends, result.circuits, strict=True):
        try:
            paths = shortest_disjoint_pair(arcs, source, target)
        except nx.NetworkXUnfeasible:
            continue
        routes = [{"capacity": 1, "elements": path} for path in paths]
        theirs = capacity(routes, network=network, need=1).unavailability.value
        found.append((theirs, circuit.unavailability.value))
    return found


def gain_of(found):
    saved = 1 - math.fsum(ours for _, ours in found) / math.fsum(theirs for theirs, _ in found)
    times = [theirs / ours for theirs, ours in found]
    return (
        f"{saved:.1%} less in all; median {statistics.median(times):.2f}x, most {max(times):.3g}x"
    )


def run(options):
    few = 10 if options.quick else None
    cases = [
        (GERMANY, "germany50, 30 ducts", with_ducts, "sndlib/germany50", 30, few),
        (EUROPE, "backbone/europe", with_ducts, "backbone/europe", 0, few or 100),
        (None, "backbone/europe, 300 ducts", with_ducts, "backbone/europe", 300, few or 100),
        *((None, f"IP over fibre, {each}", over_fibre, each, few or 100) for each in layers.CASES),
    ]
    yield (
        f"Links fail by length. A duct of {_DUCT_KM[0]} to {_DUCT_KM[1]} km holds two links that "
        "leave one node. The gain is in downtime, over the shortest link-disjoint pair, for the "
        "circuits that have one."
    )
    rows, verdicts = [], []
    for target, name, build, *arguments in cases:
        each = measure(Case(best_pairs, build, *arguments, cap_seconds=70), 1 if few else 3)
        result = required(each)
        gain = gain_of(ratios(result, *build(*arguments))) if target else ""
        proved = f"{sum(x.optimal for x in result.circuits):,} of {len(result.circuits):,}"
        rows.append([name, proved, time_of(each), memory_of(each), gain])
        if target:
            verdicts.append(target.judge(each.seconds if result.converged else math.nan))
    yield table(["Network", "Proved best", "Time", "Memory", "Gain"], rows)
    yield from verdicts
