"""Traffic on networks with too many likely scenarios to route them all."""

import random

import networkx as nx

from benchmarks.harness import Case, measure
from benchmarks.suites.traffic import LARGE_LIMITS, large, ours
from benchmarks.tables import memory_of, table, time_of

TITLE = "Traffic on large networks"
HEADER = ["Network", "Certified U", "Width", "Estimate", "Error", "Time", "CPU time", "Memory"]


def gabriel(nodes, seed):
    """The largest block, with a gravity matrix from lognormal weights."""
    import topohub

    whole = nx.Graph()
    for edge in topohub.get(f"gabriel/{nodes}/{seed}")["edges"]:
        whole.add_edge(edge["source"], edge["target"], length_km=max(round(edge["dist"]), 1))
    graph = whole.subgraph(max(nx.biconnected_components(whole), key=len)).copy()
    rng = random.Random(seed)
    weight = {node: rng.lognormvariate(0, 1) for node in graph}
    graph.graph["demands"] = {(u, v): weight[u] * weight[v] for u in graph for v in graph if u != v}
    return graph


def row(name, make, *arguments, **options):
    run = measure(Case(ours, make, arguments, cap_seconds=70, **options), runs=1)
    if run.failure:
        return [name, run.failure, "", "", "", "", "", ""]
    result, cpu_seconds = run.value
    down, estimate = result.unavailability, result.estimate
    return [
        name,
        f"{down.lower:.4e} to {down.upper:.4e}",
        f"{(down.upper - down.lower) / down.lower:.1%}" if down.lower else "",
        f"{estimate.value:.4e}" if estimate else "",
        f"±{(estimate.upper - estimate.lower) / 2 / estimate.value:.2%}" if estimate else "",
        time_of(run),
        f"{cpu_seconds:.2g} s",
        memory_of(run),
    ]


def run(options):
    nodes, limit, seeds = (25, 1, [0]) if options.quick else (100, 10, [0, 1, 2])
    yield (
        "The largest block of TopoHub's Gabriel graphs, with a demand between every two nodes and "
        "links 20% above what any single failure needs. U is the chance that some demand is not "
        f"met. The aim is bounds within 10%, and an estimate within ±1%, in {limit} s. Each figure "
        "is from one run, which takes the whole limit. Estimates have 95% confidence."
    )
    limits = {"time_limit": limit, "spare": 0.2}
    rows = [row(f"gabriel/{nodes}/{seed}", gabriel, nodes, seed, **limits) for seed in seeds]
    yield table(HEADER, rows)

    size, seeds = ((60, 300), [1]) if options.quick else ((500, 10_000), [1, 2])
    limits = LARGE_LIMITS | ({"time_limit": 1} if options.quick else {})
    yield (
        f"Made-up networks of {size[0]} nodes and {size[1]:,} demands, whose links just survive "
        f"any single failure. The aim is an estimate within ±3%, in {limits['time_limit']} s and "
        f"{limits['memory_limit']}."
    )
    yield table(HEADER, [row(f"Seed {seed}", large, *size, seed, **limits) for seed in seeds])
