"""Every subnetwork at once, proved fronts, and the search against the proof and against greedy."""

import math
import os
import random

import networkx as nx

from benchmarks import networks
from benchmarks.harness import GB, Case, compare, measure
from benchmarks.tables import Target, duration, memory_of, number, seconds_of, table, time_of
from benchmarks.tools import load_netnines

TITLE = "Design"
AGAINST_GRAPHILLION = Target(
    "All subnetworks of 16 links, against one Graphillion call for each", at_least=1000, unit="x"
)
LARGE_MEMORY = Target("Memory for all subnetworks of 28 links", at_most=3, unit="GB")
LARGE_TIME = Target("Their time, in NumPy multiplications of the same array", at_most=56)
PROVED = Target("`sndlib/germany50` with 16 candidates is proved within the default limit")
ANSWERED = Target("`backbone/north_america` with 200 suggestions answers within the default limit")
OPTIMUM = Target("Forced searches that find the proved optimum", at_least=95, unit="%")
NEVER_WORSE = Target("The search is never worse than greedy")

_DEFAULT_LIMIT = 60
_SAMPLE = 300
_Q = 0.01


def _mesh(links):
    """A ring with random chords, and two links for each node."""
    graph, rng = nx.cycle_graph(links // 2), random.Random(links)
    graph.add_edges_from(rng.sample(sorted(nx.non_edges(graph)), links - links // 2))
    return networks.uniform(graph, _Q)


def _sample(links):
    return random.Random(0).sample(range(1 << links), _SAMPLE)


def all_subnetworks(meter, links):
    subnetworks = load_netnines("subnetworks")

    meter.imported()
    graph, sample = _mesh(links), _sample(links)
    with meter:
        values = subnetworks(graph)
    return values[sample].tolist()


def graphillion_sample(meter, links):
    os.environ["OMP_NUM_THREADS"] = "1"  # on so small a network, threads only slow it
    from graphillion import GraphSet, Universe

    graph = _mesh(links)
    edges, nodes = list(graph.edges), list(graph)
    Universe.set_universe(edges)
    # A link that is left out is one that is never up, which spares a new universe for each call.
    chances = [
        {edge: (1 - _Q) * (kept >> bit & 1) for bit, edge in enumerate(edges)}
        for kept in _sample(links)
    ]
    with meter:
        return [1 - GraphSet.reliability(each, nodes) for each in chances]


def numpy_multiplication(meter, links):
    import numpy as np

    meter.imported()
    values = np.ones(1 << links)
    with meter:
        values *= 0.999


def _on_the_map(name):
    import topohub

    graph = nx.Graph()
    source = topohub.get(name)
    for node in source["nodes"]:
        graph.add_node(node["id"], longitude=node["pos"][0], latitude=node["pos"][1])
    for link in source["edges"]:
        graph.add_edge(link["source"], link["target"], length_km=max(link["dist"], 1))
    return graph


def front(meter, name, suggested, drawn, options):
    from netnines import design

    graph = _on_the_map(name)
    pairs = sorted(map(sorted, nx.non_edges(graph)))
    graph.add_edges_from(random.Random(0).sample(pairs, drawn), candidate=True)
    with meter:
        result = design(graph, suggest=suggested, **options)
    return len(result.candidates), len(result.front), result.optimal, result.converged


def _random_case(seed):
    """A network that works and its candidates, by length with a random factor on each cost."""
    rng = random.Random(seed)
    nodes = rng.randint(10, 24)
    place = [(rng.random(), rng.random()) for _ in range(nodes)]
    ends = [
        (min(range(v), key=lambda u: math.dist(place[u], place[v])), v) for v in range(1, nodes)
    ]
    others = sorted(map(sorted, nx.non_edges(nx.Graph(ends))))
    count = rng.randint(14, 20)
    ends += rng.sample(others, count + rng.randint(0, nodes // 2))
    scale, graph = 10 ** rng.uniform(-3, -0.7), nx.Graph()
    for index, (u, v) in enumerate(ends):
        length = 0.1 + math.dist(place[u], place[v])
        graph.add_edge(
            u,
            v,
            id=str(index),
            unavailability=scale * length,
            cost=round(100 * length * rng.uniform(0.5, 1.5)),
            candidate=index >= len(ends) - count,
        )
    terminals = rng.sample(range(nodes), rng.randint(2, 5)) if seed % 4 == 3 else None
    return graph, terminals, rng.uniform(0.1, 0.6)


def _greedy(graph, terminals, money):
    """Adds the link that saves most for its cost while one is affordable, by `analyze` alone."""
    from netnines import analyze

    def down(left_out):
        view = nx.restricted_view(graph, [], left_out)
        return analyze(view, terminals=terminals, tolerance=0).unavailability.value

    unbuilt = {(u, v): data["cost"] for u, v, data in graph.edges(data=True) if data["candidate"]}
    now = down(unbuilt)
    while after := {e: down(unbuilt.keys() - {e}) for e, cost in unbuilt.items() if cost <= money}:
        best = max(after, key=lambda edge: (now - after[edge]) / unbuilt[edge])
        now, money = after[best], money - unbuilt.pop(best)
    return now


def search_quality(meter, cases):
    from netnines import design

    outcomes = []
    with meter:
        for seed in range(cases):
            graph, terminals, share = _random_case(seed)
            money = share * sum(d["cost"] for *_, d in graph.edges(data=True) if d["candidate"])
            proved, searched = (
                design(graph, terminals=terminals, budget=money, search=search, tolerance=1e-11)
                for search in (False, True)
            )
            if proved.optimal:
                best, found = (each.front[0].unavailability.value for each in (proved, searched))
                outcomes.append((best, found, _greedy(graph, terminals, money)))
    return outcomes


def run(options):
    yield from _subnetworks(options)
    yield from _fronts(options)
    yield from _search(options)


def _subnetworks(options):
    small, large = 16, 22 if options.quick else 28
    runs = compare(
        {
            "small": Case(all_subnetworks, small),
            "graphillion": Case(graphillion_sample, small),
            "large": Case(all_subnetworks, large),
            "numpy": Case(numpy_multiplication, large),
        },
        runs=3,
    )
    peer = seconds_of(runs["graphillion"]) / _SAMPLE * 2**small
    yield (
        f"`subnetworks` on a ring with as many random chords, each link down {_Q:.0%} of the time. "
        f"Graphillion's `reliability` is timed on {_SAMPLE} random subnetworks and scaled up."
    )
    rows = [
        [small, "`subnetworks`", time_of(runs["small"]), memory_of(runs["small"])],
        [small, "Graphillion, one call for each", duration(peer), ""],
        [large, "`subnetworks`", time_of(runs["large"]), memory_of(runs["large"])],
        [large, "NumPy, one in-place multiplication", time_of(runs["numpy"]), ""],
    ]
    yield table(["Links", "Work", "Time", "Memory"], rows)
    ours, theirs = runs["small"].value, runs["graphillion"].value
    agree = ours and theirs and all(abs(a - b) < 1e-12 for a, b in zip(ours, theirs, strict=True))
    speed_up = peer / seconds_of(runs["small"]) if agree else math.nan
    yield AGAINST_GRAPHILLION.judge(speed_up, "the values agree" if agree else "")
    yield LARGE_MEMORY.judge(math.nan if runs["large"].failure else runs["large"].total_bytes / GB)
    yield LARGE_TIME.judge(seconds_of(runs["large"]) / seconds_of(runs["numpy"]))


def _fronts(options):
    limit = {"time_limit": 5} if options.quick else {}
    cases = [
        ("sndlib/germany50", 16, 0, "suggested"),
        ("sndlib/germany50", 0, 16, "between random sites"),
        ("backbone/north_america", 200, 0, "suggested"),
    ]
    rows, runs = [], []
    for name, suggested, drawn, kind in cases:
        run = measure(Case(front, name, suggested, drawn, limit, cap_seconds=90), runs=1)
        count, points, optimal, converged = run.value or (0, 0, False, False)
        marks = ["yes" if each else "no" for each in (optimal, converged)]
        rows.append([f"`{name}`", f"{count} {kind}", points, *marks, time_of(run), memory_of(run)])
        runs.append((seconds_of(run), optimal, points > 1 and count == suggested + drawn))
    yield "Whole fronts for all nodes, with failures and costs by length, and the default limits."
    yield table(["Network", "Candidates", "Points", "Proved", "Converged", "Time", "Memory"], rows)
    slowest = max(seconds for seconds, *_ in runs[:2])
    proved = all(seconds <= _DEFAULT_LIMIT and optimal for seconds, optimal, _ in runs[:2])
    yield PROVED.check(proved, duration(slowest) if proved else "not proved")
    seconds, _, answered = runs[2]
    yield ANSWERED.check(
        answered and seconds <= _DEFAULT_LIMIT, duration(seconds) if answered else "no answer"
    )


def _search(options):
    count = 4 if options.quick else 40
    outcomes = measure(Case(search_quality, count, cap_seconds=300), runs=1).value or []
    same = 1 + 1e-9
    found = sum(search <= best * same for best, search, _ in outcomes)
    greedy_found = sum(greedy <= best * same for best, _, greedy in outcomes)
    worse = sum(search > greedy * same for _, search, greedy in outcomes)
    yield (
        f"`--search` against the proof, on {len(outcomes)} seeded networks of 10 to 24 nodes with "
        "14 to 20 candidates and a budget of 10% to 60% of their cost. Greedy adds the affordable "
        "link that saves most for its cost."
    )

    def worst(column):
        return f"{number(100 * max((row[column] / row[0] - 1 for row in outcomes), default=0))}%"

    yield table(
        ["Method", "Optimum found", "Most excess unavailability"],
        [["Search", found, worst(1)], ["Greedy", greedy_found, worst(2)]],
    )
    yield OPTIMUM.judge(100 * found / len(outcomes) if outcomes else math.nan)
    yield NEVER_WORSE.check(bool(outcomes) and not worse, f"worse in {worse} of {len(outcomes)}")
