"""Traffic under rerouting: beside NetGraph's sampling, on SNDlib, and on a large network."""

import math
import random
import time

import networkx as nx

from benchmarks.harness import Case, measure
from benchmarks.tables import memory_of, table, time_of

TITLE = "Traffic"
# Their coordinates are a drawing's, and give no lengths.
DRAWN = "atlanta di-yuan france giul39 newyork norway pioro40 sun ta1 ta2 zib54"
MAPPED = (
    "abilene brain cost266 dfn-bwin dfn-gwin geant germany50 india35 janos-us janos-us-ca "
    "nobel-eu nobel-germany nobel-us pdh polska"
)
REFERENCE = (2.883863e-4, 2.88699e-4)  # germany50, by a search that routes each scenario afresh
LARGE_LIMITS = {"time_limit": 20, "memory_limit": "500M"}


def sndlib(name):
    import topohub

    data = topohub.get(f"sndlib/{name}")
    graph = nx.Graph(demands=data["graph"]["demands"])
    for edge in data["edges"]:
        failing = {"unavailability": 0.001, "mttr_hours": 24}
        length = {"length_km": max(round(edge["dist"]), 1)}
        graph.add_edge(edge["source"], edge["target"], **(length, failing)[name in DRAWN.split()])
    return graph


def large(nodes, demands, seed=1):
    """Each site is linked to its three nearest, on a square of 2,000 km."""
    rng = random.Random(seed)
    places = [complex(rng.uniform(0, 2000), rng.uniform(0, 2000)) for _ in range(nodes)]
    graph = nx.Graph(demands={})
    for u, here in enumerate(places):
        nearest = sorted(range(nodes), key=lambda v: abs(places[v] - here))
        for v in [*nearest[1:4], *[v for v in nearest if v < u][:1]]:
            graph.add_edge(u, v, length_km=round(abs(places[v] - here)) + 1)
    while len(graph.graph["demands"]) < demands:
        graph.graph["demands"][tuple(rng.sample(range(nodes), 2))] = rng.randint(1, 10)
    return graph


def sized(graph, spare=0):
    """Each link with the whole capacity that just survives any single failure, or a share more."""
    from netnines import traffic

    needs = traffic(graph, link_capacity="unlimited", negligible=1)
    nodes = {str(node): node for node in graph}
    for row in needs.links:
        need = row.capacity_needed
        capacity = need * (1 + spare) if spare else math.ceil(need)
        graph.edges[nodes[row.source], nodes[row.target]]["capacity"] = capacity
    return graph


def ours(meter, make, arguments, spare=0, **options):
    import highspy  # noqa: F401

    from netnines import traffic

    graph = sized(make(*arguments), spare)
    meter.imported()
    started = time.process_time()
    with meter:
        result = traffic(graph, **options)
    return result, time.process_time() - started


def netgraph(meter, draws):
    """The states drawn, and those in which some demand was not placed in full."""
    from ngraph import FailureManager, Link, Network, Node
    from ngraph.model.failure.policy import FailureMode, FailurePolicy, FailureRule
    from ngraph.model.failure.policy_set import FailurePolicySet
    from ngraph.model.selectors import Condition

    graph, network, rules = sized(sndlib("germany50")), Network(), []
    for node in graph:
        network.add_node(Node(f"n{node}"))
    for u, v, data in graph.edges(data=True):
        km = data["length_km"]
        network.add_link(Link(f"n{u}", f"n{v}", data["capacity"], km, attrs={"km": km}))
    for km in {km for _, _, km in graph.edges(data="length_km")}:
        odds = km * 24 / (450 * 8760)
        chosen = [Condition("km", "==", km)]
        rules.append(FailureRule("link", chosen, mode="random", probability=odds / (1 + odds)))
    policies = FailurePolicySet({"cuts": FailurePolicy(modes=[FailureMode(1.0, rules)])})
    demands = [
        {"source": f"^n{s}$", "target": f"^n{t}$", "volume": amount}
        | {"mode": "pairwise", "flow_policy": "SHORTEST_PATHS_ECMP"}
        for s, row in graph.graph["demands"].items()
        for t, amount in row.items()
    ]
    manager = FailureManager(network, policies, "cuts")
    with meter:
        found = manager.run_demand_placement_monte_carlo(demands, draws, parallelism=2, seed=1)
    bad = [each for each in found["results"] if each.summary.overall_ratio < 1 - 1e-9]
    return draws, sum(each.occurrence_count for each in bad)


def cells(run):
    if run.failure:
        return [run.failure, "", "", "", ""]
    result, cpu_seconds = run.value
    down = result.unavailability
    return [
        f"{down.lower:.5e} to {down.upper:.5e}",
        f"{100 * (down.upper - down.lower) / down.lower:.2g}%",
        f"{result.scenarios_searched:,}",
        time_of(run),
        f"{cpu_seconds:.2g} s",
    ]


def estimate_of(run):
    estimate = None if run.failure else run.value[0].estimate
    return f"{estimate.lower:.4g} to {estimate.upper:.4g}" if estimate else ""


def once(make, *arguments, **options):
    return measure(Case(ours, make, arguments, cap_seconds=70, **options), runs=1)


def beside_netgraph(seconds):
    probe = measure(Case(netgraph, 2000), runs=1)
    if probe.failure:
        return f"NetGraph did not run: {probe.failure}."
    run = measure(Case(netgraph, max(round(2000 * seconds / probe.seconds), 2000)), runs=1)
    draws, bad = run.value
    error = 1.96 / math.sqrt(draws * REFERENCE[0])
    return (
        f"NetGraph (`ngraph`, ECMP, two threads), given about as long as `shortest`, drew "
        f"{draws:,} states in {time_of(run)} and found demand unmet in {bad:,}. With 95% "
        f"confidence, the error of so many draws is ±{error:.0%}."
    )


def run(options):
    header = ["Certified U", "Width", "Scenarios", "Time", "CPU time"]
    asked = {"shortest": 0.001, "optimal": 0.1}
    runs = {
        routing: once(sndlib, "germany50", routing=routing, tolerance=9 if options.quick else width)
        for routing, width in asked.items()
    }
    yield (
        "Each link has the whole capacity that just survives any single failure under `shortest`, "
        "and fails by its length. U is the chance that some demand is not met. Each figure is from "
        "one run. First SNDlib's germany50, with 88 links and 662 demands; a search that routes "
        f"each scenario afresh puts U under `shortest` at {REFERENCE[0]:e} to {REFERENCE[1]:e}."
    )
    rows = [[f"`{name}`", f"{asked[name]:.1%}", *cells(each)] for name, each in runs.items()]
    yield table(["Routing", "Tolerance", *header], rows)
    yield beside_netgraph(runs["shortest"].seconds)

    limit = 1 if options.quick else 5
    delivered = once(sndlib, "germany50", delivered=True, tolerance=0.01, time_limit=limit)
    yield (
        f"The same network with `--delivered`, a tolerance of 1% and a limit of {limit} s. U is "
        "here the share of the traffic that is lost. The estimate has 95% confidence."
    )
    yield table([*header, "Estimate"], [[*cells(delivered), estimate_of(delivered)]])

    names = sorted(f"{DRAWN} {MAPPED}".split())[: 2 if options.quick else None]
    each = {name: once(sndlib, name, tolerance=0.01) for name in names}
    converged = sum(not run.failure and run.value[0].converged for run in each.values())
    yield (
        f"Under `shortest`, {converged} of SNDlib's {len(names)} networks are certified to 1% "
        "within the default limit. Where a network (*) has no lengths, each link has an "
        "unavailability of 0.001 and a metric of 1. The slowest:"
    )
    slowest = sorted(names, key=lambda name: -each[name].seconds)[:5]
    rows = [[name + "*" * (name in DRAWN.split()), *cells(each[name])] for name in slowest]
    yield table(["Network", *header], rows)

    size = (60, 300) if options.quick else (500, 10_000)
    big = once(large, *size, **LARGE_LIMITS | ({"time_limit": 1} if options.quick else {}))
    result = big.value[0]
    cut_short = any("single failures were routed" in each for each in result.warnings)
    yield (
        f"A made-up network of {size[0]} nodes, {len(result.links)} links and {size[1]:,} demands, "
        f"with limits of {LARGE_LIMITS['time_limit']} s and {LARGE_LIMITS['memory_limit']}. Its "
        f"table of single failures is {'cut short' if cut_short else 'whole'}."
    )
    yield table([*header, "Memory", "Estimate"], [[*cells(big), memory_of(big), estimate_of(big)]])
