"""What to buy: modules for traffic on SNDlib, and moves over fibre beside a greedy baseline."""

import itertools
import math
import time

import networkx as nx

from benchmarks import layers
from benchmarks.harness import Case, run_once
from benchmarks.suites.traffic import DRAWN, MAPPED, sndlib
from benchmarks.tables import duration, required, table

TITLE = "What to buy"
_MODULES_A_LINK = 4  # on average, with everything up
_MOVES = 10
_RISKS_A_ROUND = 3


def tight(name, module=None):
    """Each link just carries its load with everything up. A module costs 100, and 1 a km."""
    from netnines import traffic

    graph = sndlib(name)
    rows = traffic(graph, link_capacity="unlimited", negligible=1).links
    module = module or math.ceil(sum(row.load for row in rows) / len(rows) / _MODULES_A_LINK)
    nodes = {str(node): node for node in graph}
    for row in rows:
        link = graph.edges[nodes[row.source], nodes[row.target]]
        link["capacity"] = module * max(math.ceil(row.load / module), 1)
        link |= {"module_capacity": module, "module_cost": 100 + link.get("length_km", 0)}
    return graph


def modules(meter, name, module, target, time_limit):
    """Without a target, for half the downtime that sizing for single failures leaves."""
    from netnines import design

    graph = tight(name, module)
    if target is None:
        usual = design(graph, service="traffic", budget=0, time_limit=time_limit).single_failures
        target = 1 - usual.unavailability.value / 2
    started = time.process_time()
    with meter:
        result = design(graph, service="traffic", target_availability=target, time_limit=time_limit)
    return result, target, time.process_time() - started


def moves(meter, case, time_limit):
    from netnines import design

    ip, fibre = layers.ip_over_fibre(case, 1)
    with meter:
        result = design(ip, over=fibre, reroute=1, budget=_MOVES, time_limit=time_limit)
    return result.existing.unavailability, result.front[0].unavailability


def greedy_moves(meter, case):
    """Each round tries every link on the worst spans on its shortest way round, and keeps one."""
    from netnines import analyze, read, weakpoints

    ip, fibre = layers.ip_over_fibre(case, 1)
    network = read(ip, over=fibre)
    nodes = {str(node): node for node in fibre}

    def moved(link, span):
        def km(u, v, data):
            return None if data["id"] == span else data["length_km"]

        path = nx.dijkstra_path(fibre, nodes[link.source], nodes[link.target], km)
        spans = [fibre.edges[hop]["id"] for hop in itertools.pairwise(path)]
        return network.changed(link.id, spans=spans)

    def down(each):
        return analyze(each, tolerance=1e-3).unavailability

    bridges = {fibre.edges[ends]["id"] for ends in nx.bridges(fibre)}
    with meter:
        for _ in range(_MOVES):
            weak = weakpoints(network, tolerance=1e-2).elements
            spans = [each.id for each in weak if each.kind == "group" and each.id not in bridges]
            tried = [
                moved(link, span)
                for span in spans[:_RISKS_A_ROUND]
                for link in network.links
                if span in link.get("spans")
            ]
            network = min([network, *tried], key=down)
    return down(network)


def _row(name, run):
    if run.failure:
        return [name, run.failure, "", "", "", "", "", ""]
    result, target, cpu_seconds = run.value
    usual = result.single_failures
    row = [name, f"{1 - target:.3g}", f"{usual.cost:,.0f}" if usual else ""]
    if result.front:
        [plan] = result.front
        gap = "proved" if result.optimal else f"{1 - result.least_cost / plan.cost:.1%}"
        row += [f"{plan.cost:,.0f}", f"{plan.unavailability.upper:.3g}", gap]
    elif result.optimal:
        row += ["none can", f"at least {1 - result.best_possible.upper:.3g}", "proved"]
    else:
        row += ["none found", "", ""]
    return [*row, duration(run.seconds), duration(cpu_seconds)]


def run(options):
    def row(name, module, target, limit):
        limit = options.time_limit or limit
        case = Case(modules, name, module, target, limit, cap_seconds=limit + 10)
        return _row(name, run_once(case))

    header = ["Network", "U allowed", "For single failures", "Advised", "U at most"]
    header += ["Gap to `least_cost`", "Time", "CPU"]
    yield (
        "Each link just carries its load with everything up, and a module costs 100 and 1 a km. "
        "On germany50 a module has a capacity of 10, and the time limit is 30 s."
    )
    targets = (0.999,) if options.quick else (0.999, 0.9999)
    yield table(header, [row("germany50", 10, target, 30) for target in targets])

    names = ["polska"] if options.quick else sorted(f"{MAPPED} {DRAWN}".split())
    yield (
        "The target is half the downtime that sizing for single failures leaves. A module is a "
        "quarter of the mean load, and the time limit is 60 s."
    )
    yield table(header, [row(name, None, None, 60) for name in names])

    case, limit = ("small", 5) if options.quick else ("medium", 60)
    limit = options.time_limit or limit
    ours = run_once(Case(moves, case, limit, cap_seconds=limit + 10))
    greedy = run_once(Case(greedy_moves, case, cap_seconds=600))
    before, after = required(ours)
    yield (
        f"The {case} case of IP over fibre, with {_MOVES} moves. Each round, the baseline tries "
        f"every link on the {_RISKS_A_ROUND} worst spans on its shortest way round. "
        f"It has no time limit, and `design` has {limit:g} s."
    )
    rows = [
        ["No moves", f"{before.value:.4g}", ""],
        ["`design --reroute`", f"{after.value:.4g}", duration(ours.seconds)],
        ["Greedy", f"{required(greedy).value:.4g}", duration(greedy.seconds)],
    ]
    yield table(["Moves by", "U", "Time"], rows)
