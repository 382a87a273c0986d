"""Outages of every size, large outages of large networks, and a fat tree."""

import math
import random

from benchmarks import layers, networks, tools
from benchmarks.harness import Case, compare, run_once
from benchmarks.tables import Target, duration, ratio, ratio_of, required, table, time_of

TITLE = "Large outages and fabrics"
AT_ONCE = Target("All sizes from one sweep, against a sweep for each", at_least=5, unit="x")
# The tolerance, and the seconds in which to reach it or else an estimate within a factor of 2.
_OUTAGES = {
    "IP over fibre, 60 routers": ("small", 0.01, 10),
    "IP over fibre, 300 routers": ("large", 0.1, 30),
    "`backbone/europe`": ("backbone/europe", 0.1, 30),
}
_FAT_TREES = ((1e-3, 1e-3), (1e-4, 1e-3), (1e-2, 1e-2))  # links, switches
_SIZES_OF = ("topozoo/Uninett2010", "topozoo/VtlWavenet2011")


def _best_connected(graph):
    return sorted(graph, key=graph.degree)[-2:]


def sizes(meter, name, at_once):
    from netnines import sites
    from netnines.measures import sizes

    if not at_once:
        sizes.every_size_at_once = lambda *_: {}
    graph = networks.topology(name, rates=True)
    sites(networks.grid(4, 4, 0.1), source=0, sizes=True)  # its modules load on first use
    with meter:
        result = sites(graph, source=_best_connected(graph), sizes=True)
    assert result.converged


def large_outages(meter, name, seed, **options):
    from netnines import read

    if name in layers.CASES:
        graph, fibre = layers.ip_over_fibre(name, seed)
    else:
        graph, fibre = networks.topology(name, rates=True), None
    rng = random.Random(seed)
    for node in graph:
        graph.nodes[node]["customers"] = math.ceil(rng.lognormvariate(6, 1))
    question = {"source": _best_connected(graph), "affecting": "5%"}
    return tools.ours(meter, lambda: read(graph, over=fibre), **question, **options)


def fat_tree(meter, k, link_q, switch_q, **options):
    graph, edge = networks.fat_tree(k, link_q, switch_q)
    return tools.ours(meter, lambda: graph, terminals=edge, negligible=0, **options)


def _ends(quantity):
    return f"{quantity.lower:.3g} to {quantity.upper:.3g}" if quantity else ""


def _within_twice(estimate):
    return bool(estimate) and estimate.upper <= 2 * estimate.value <= 4 * estimate.lower


def run(options):
    rows = []
    for name in _SIZES_OF[: 1 if options.quick else None]:
        runs = compare({at_once: Case(sizes, name, at_once) for at_once in (True, False)}, runs=3)
        times = [time_of(runs[True]), time_of(runs[False]), ratio_of(runs[False], runs[True])]
        rows.append([f"`{name}`", *times])
        yield AT_ONCE.judge(ratio(runs[False], runs[True]))
    yield "The sources are the two best connected nodes. For `sites --sizes`, each site counts 1."
    yield table(["Network", "One sweep", "A sweep for each size", "Ratio"], rows)

    rows = []
    for title, (name, tolerance, seconds) in list(_OUTAGES.items())[: 1 if options.quick else None]:
        for seed in (1,) if options.quick else (1, 2, 3):
            case = Case(large_outages, name, seed, tolerance=tolerance, time_limit=seconds)
            result = required(run_once(case))
            figures = [_ends(result.unavailability), _ends(result.estimate)]
            rows.append([title, seed, f"{tolerance:.0%}", duration(result.seconds), *figures])
            is_met = result.converged or (name != "small" and _within_twice(result.estimate))
            yield Target(f"{title}, seed {seed}, in {seconds} s").check(
                is_met, "; ".join(filter(None, figures))
            )
    yield "`analyze --affecting 5%`, with lognormal customers and a time limit of 10 or 30 s."
    yield table(["Network", "Seed", "Tolerance", "Time", "Certified U", "`estimate`"], rows)

    rows, k = [], 8 if options.quick else 16
    for link_q, switch_q in _FAT_TREES:
        result = required(run_once(Case(fat_tree, k, link_q, switch_q, tolerance=1, time_limit=10)))
        rows.append([link_q, switch_q, duration(result.seconds), _ends(result.unavailability)])
        within_twice = Target(f"Fat tree at {link_q} and {switch_q} to a factor of 2")
        yield within_twice.check(result.converged, _ends(result.unavailability))
    yield (
        f"A fat tree of k = {k}, between all its edge switches, which never fail themselves; with "
        "`--tolerance 1 --negligible 0`."
    )
    yield table(["U of a link", "U of a switch", "Time", "Certified U"], rows)
