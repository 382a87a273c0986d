"""Movable spares: the published tables, our policy against theirs and the optimum, and speed."""

import math
import random
import statistics
from dataclasses import replace

import networkx as nx

from benchmarks import networks
from benchmarks.harness import Case, compare
from benchmarks.tables import Target, seconds_of, table, time_of

TITLE = "Movable spares"
OUTLASTS = Target("`best` outlasts `sat` in all five classes, with 95% confidence on paired runs")
NEAR_OPTIMAL = Target("Shortfall of `best` from the optimum, up to 10 links", at_most=2, unit="%")
ADVICE = Target("Advice for `backbone/europe`, the slower policy", at_most=2, unit="s")

SPARES = 3
POLICIES = ("sat", "highest-rate", "none", "bridges", "best")
Z = 1.96

# "Network connectivity maintenance algorism that takes into account the vulnerability of links",
# tables 2 and 3, by (nodes, links).
PUBLISHED_GRAPHS = 100
ROUNDS = (("rounds", "sat"), ("rounds", "highest-rate"), ("rounds", "none"))
USE = tuple((name, policy) for policy in POLICIES[:2] for name in ("spares fixed", "efficiency"))
PUBLISHED = {
    size: dict(zip(ROUNDS + USE, figures, strict=True))
    for size, figures in {
        (10, 20): (12.65, 11.06, 8.77, 1.81, 2.14, 2.99, 0.77),
        (20, 40): (17.18, 12.85, 10.83, 1.07, 5.93, 2.42, 0.74),
        (20, 60): (37.50, 32.61, 29.46, 1.79, 4.49, 3.00, 1.05),
        (20, 80): (57.28, 50.13, 47.25, 2.14, 4.68, 3.00, 0.96),
        (40, 80): (21.50, 17.72, 14.34, 0.63, 11.37, 2.62, 1.29),
    }.items()
}


def situation_for(graph, count):
    from netnines.planning.spares.situation import situation_of
    from netnines.study.prepare import prepare

    return situation_of(prepare(graph, {}), count, (), ())


def random_graph(nodes, links, rng):
    """Uniform among the connected graphs, with rates uniform on (0, 1]."""
    while not nx.is_connected(graph := nx.gnm_random_graph(nodes, links, seed=rng)):
        pass
    for _, _, data in graph.edges(data=True):
        data["mtbf_hours"] = 1 / (1 - rng.random())
    return graph


def play_class(nodes, links, graphs):
    """By policy: rounds, hours and spares fixed, each with one entry a graph."""
    import numpy as np

    from netnines.model.budget import Budget
    from netnines.planning.spares.simulation import play

    rng = random.Random(f"{nodes}, {links}")
    outcomes = []
    for number in range(graphs):
        situation, _, _ = situation_for(random_graph(nodes, links, rng), SPARES)
        outcomes.append(play(situation, POLICIES, range(number, number + 1), Budget())[0])
    return dict(zip(POLICIES, np.transpose(outcomes, (1, 2, 0)), strict=True))


def estimate(played, name, policy):
    """A figure, and the standard deviation that one graph adds to it."""
    rounds, _, fixed = played[policy]
    if name == "efficiency":
        gained = rounds - played["none"][0]
        value = gained.mean() / fixed.mean()
        return value, (gained - value * fixed).std(ddof=1) / fixed.mean()
    sample = rounds if name == "rounds" else fixed
    return sample.mean(), sample.std(ddof=1)


def margin(deviation, *graphs):
    return Z * deviation * math.sqrt(sum(1 / count for count in graphs))


def beside_the_paper(classes, columns, graphs):
    rows = []
    for size, played in classes.items():
        cells = []
        for column in columns:
            ours, deviation = estimate(played, *column)
            theirs = PUBLISHED[size][column]
            cell = f"{ours:.2f} ± {margin(deviation, graphs):.2f} ({theirs:.2f})"
            differs = abs(ours - theirs) > margin(deviation, graphs, PUBLISHED_GRAPHS)
            cells.append(f"**{cell}** differs" if differs else cell)
        rows.append([", ".join(map(str, size)), *cells])
    return table(["Nodes, links", *(f"`{policy}`: {name}" for name, policy in columns)], rows)


def best_against_the_rest(classes, graphs):
    rows, least = [], math.inf
    for size, played in classes.items():
        cells = [f"{estimate(played, name, 'best')[0]:.2f}" for name in ("rounds", "spares fixed")]
        for rival, figure in (("sat", 0), ("sat", 1), ("bridges", 0)):
            lead = played["best"][figure] - played[rival][figure]
            error = margin(lead.std(ddof=1), graphs)
            cells.append(f"{lead.mean():+.2f} ± {error:.2f}")
            if rival == "sat":
                least = min(least, Z * lead.mean() / error)
        rows.append([", ".join(map(str, size)), *cells])
    leads = ["Rounds over `sat`", "Hours over `sat`", "Rounds over bridges alone"]
    yield table(["Nodes, links", "`best`: rounds", "`best`: spares fixed", *leads], rows)
    yield OUTLASTS.check(least > Z, f"the least lead is {least:.1f} standard errors")


def shortfalls(link_count, rng):
    """On one random network, how far each policy's exact expectation is below the optimum, in %."""
    from netnines.planning.spares.sat import solver_until
    from tests.spares.markov import Chain, random_links

    count = rng.randint(1, SPARES)
    nodes = rng.randint(max(count + 2, link_count - 4), link_count)
    rate = rng.choice([lambda: 1 - rng.random(), lambda: 100 ** -rng.random()])
    chain = Chain(random_links(rng, nodes, link_count, rate), count)
    start, links, _ = situation_for(chain.graph(), count)
    number = {int(link.id): position for position, link in enumerate(links)}

    def under(policy):
        def place(live, fixed):
            now = replace(
                start,
                spares=count - len(fixed),
                failed=[number[link] for link in chain.failing - live - fixed],
                fixed=[number[link] for link in fixed],
            )
            placed = now.simulator().place(policy, solver_until(lambda: False), lambda: False)
            return [int(links[link].id) for link in placed]

        return chain.under(place)

    best, rounds = under("best"), chain.optimal().rounds
    shares = [best.rounds / rounds, best.hours / chain.optimal("hours").hours]
    shares += [under(policy).rounds / rounds for policy in ("bridges", "sat")]
    return [100 * round(max(1 - share, 0), 9) for share in shares]


def against_the_optimum(quick):
    rng, rows, worst = random.Random(0), [], []
    for link_counts, each in ((range(6, 11), 1 if quick else 8), ((11, 12), 1 if quick else 6)):
        found = [shortfalls(links, rng) for links in link_counts for _ in range(each)]
        columns = list(zip(*found, strict=True))
        cells = [f"{statistics.mean(column):.2f}% ({max(column):.2f}%)" for column in columns]
        rows.append([f"{link_counts[0]} to {link_counts[-1]}", len(found), *cells])
        worst.append(max(columns[0]))
    policies = ["`best`, rounds", "`best`, hours", "Bridges alone, rounds", "`sat`, rounds"]
    yield table(["Links", "Networks", *policies], rows)
    yield NEAR_OPTIMAL.judge(worst[0], "in rounds, on the worst network")


def advice(meter, policy, count):
    from netnines import spares

    graph = networks.topology("backbone/europe", rates=True)
    with meter:
        assert spares(graph, count=count, policy=policy).converged


def speed(quick):
    counts, policies = (SPARES,) if quick else (SPARES, 30), ("best", "sat")
    cases = {(policy, n): Case(advice, policy, n) for policy in policies for n in counts}
    runs = compare(cases, runs=1 if quick else 3)
    rows = [[count, *(time_of(runs[policy, count]) for policy in policies)] for count in counts]
    yield table(["Spares", "`best`", "`sat`"], rows)
    times = [seconds_of(each) for each in runs.values()]
    yield ADVICE.judge(math.nan if any(map(math.isnan, times)) else max(times))


def run(options):
    graphs = 40 if options.quick else 1000
    classes = {size: play_class(*size, graphs) for size in PUBLISHED}
    yield (
        'Tables 2 and 3 of "Network connectivity maintenance algorism that takes into account the '
        f'vulnerability of links", on {graphs:,} connected random graphs a class: rates uniform on '
        f"(0, 1), {SPARES} spares, one event a graph, the same failures for every policy. Each "
        f"cell has our figure, its 95% margin and, in brackets, the paper's from "
        f"{PUBLISHED_GRAPHS} graphs. A figure *differs* when the gap is beyond the 95% margin of "
        "both samples together, taking the paper's spread to be ours; "
        "[Algorithms](algorithms.md#the-published-figures) discusses those."
    )
    yield beside_the_paper(classes, ROUNDS, graphs)
    yield beside_the_paper(classes, USE, graphs)
    yield (
        "Our policy on the same events. *Bridges alone* backs the fastest-failing bridges and "
        "does not look ahead."
    )
    yield from best_against_the_rest(classes, graphs)
    yield (
        "Shortfall from the optimal policy, mean (worst), on random networks with 1 to 3 spares. "
        "Nothing is sampled: each expectation comes from the Markov chain, and the optimum from a "
        "separate dynamic program that tries every placement. Hours are set against the policy "
        "that is optimal for hours."
    )
    yield from against_the_optimum(options.quick)
    yield "Advice for `backbone/europe`, from the graph in memory to the result."
    yield from speed(options.quick)
