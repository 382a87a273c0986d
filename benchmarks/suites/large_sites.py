"""Every site of the world map, and every pair of a long grid."""

from benchmarks import networks
from benchmarks.harness import Case, compare, measure
from benchmarks.tables import Target, memory_of, ratio, table, time_of

TITLE = "Every site and every pair of a large network"
TIGHT = Target("Rows of the world map within 1%, or below 1e-12", at_least=99, unit="%")
SLA = Target("Sites whose miss is known to ±10%, or below 1e-3", at_least=100, unit="%")
PAIRS = Target("`pairs` against one exact `sites`", at_most=30, unit="x")


def sites_of(meter, name, seconds):
    from netnines import read, sites

    meter.imported()
    graph = networks.topology(name, rates=True)
    sources, network = sorted(graph, key=graph.degree, reverse=True)[:2], read(graph)
    with meter:
        rows = sites(network, source=sources, time_limit=seconds, memory_limit="1G").sites
    chances = [row.unavailability for row in rows]
    return 100 * sum(x.upper <= 1.01 * x.lower or x.upper < 1e-12 for x in chances) / len(rows)


def slas_of(meter, name, seconds):
    from netnines import read, sla

    meter.imported()
    graph = networks.topology(name, rates=True)
    sources, network = sorted(graph, key=graph.degree, reverse=True)[:2], read(graph)
    with meter:
        rows = sla(network, source=sources, target="99.9%", time_limit=seconds).sites
    misses = [row.miss_probability for row in rows]
    return (
        100 * sum(x.upper - x.lower <= 0.2 * x.value or x.upper < 1e-3 for x in misses) / len(rows)
    )


def on_the_grid(meter, function, length):
    import netnines

    call = getattr(netnines, function)
    meter.imported()
    network = netnines.read(networks.grid(7, length, q=0.01))
    with meter:
        result = call(network, tolerance=0, **({"source": 0} if function == "sites" else {}))
    return result.guarantee


def run(options):
    name, seconds = ("backbone/europe", 2) if options.quick else ("backbone/world", 20)
    world = measure(Case(sites_of, name, seconds, cap_seconds=60))
    yield (
        f"`sites` on `{name}`, fed from its two best connected nodes, with {seconds} s and 1 GB: "
        f"{world.value:.1f}% of the rows are within 1% or below 1e-12, in {memory_of(world)}."
    )
    yield TIGHT.judge(world.value)
    name, seconds = ("backbone/europe", 3) if options.quick else ("backbone/emea", 30)
    settled = measure(Case(slas_of, name, seconds, cap_seconds=60)).value
    yield (
        f"`sla` for each site of `{name}`, 99.9% a month, with {seconds} s: for {settled:.1f}% of "
        "them the chance of a miss is known to ±10%, or shown to be below 1e-3."
    )
    yield SLA.judge(settled)
    length = 10 if options.quick else 42
    runs = compare({each: Case(on_the_grid, each, length) for each in ("sites", "pairs")})
    yield f"The 7 x {length} grid, solved exactly."
    rows = [[f"`{each}`", time_of(found), memory_of(found)] for each, found in runs.items()]
    yield table(["Command", "Time", "Memory"], rows)
    yield PAIRS.judge(ratio(runs["pairs"], runs["sites"]))
