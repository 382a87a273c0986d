"""Small networks with things to buy, and every plan for them, judged by truth tables.

Nothing here uses netnines: the routings are written out again, in the plainest way.
"""

import functools
import itertools
import math
import random
from dataclasses import dataclass, field

import networkx as nx


@dataclass
class Case:
    """Links and spans are rows of their tables. Links fail, or else the spans that they ride."""

    links: list
    spans: list = field(default_factory=list)
    demands: list = field(default_factory=list)
    options: dict = field(default_factory=dict)

    def arguments(self, folder):
        """The network's file, and the options."""
        options = dict(self.options)
        for keyword, rows in (("over", self.spans), ("demands", self.demands)):
            if rows:
                options[keyword] = _written(folder / f"{keyword}.csv", rows)
        return _written(folder / "links.csv", self.links), options


def _written(path, rows):
    header = list(dict.fromkeys(name for row in rows for name in row))
    lines = [header, *([row.get(name, "") for name in header] for row in rows)]
    path.write_text("".join(",".join(map(str, line)) + "\n" for line in lines))
    return str(path)


def with_modules(seed, **options):
    """A ring of four with a planned chord. Three links can have modules."""
    rng = random.Random(seed)
    links = [
        {
            "id": f"l{u}{v}",
            "source": u,
            "target": v,
            "unavailability": rng.choice([0.01, 0.03, 0.1]),
        }
        | {"capacity": rng.choice([4, 6, 9]), "metric": rng.randint(1, 2), "status": "live"}
        for u, v in ("ab", "bc", "cd", "da", "ac")
    ]
    links[-1] |= {"status": "planned", "cost": rng.randint(1, 12)}
    for link in rng.sample(links, 3):
        link |= {"module_capacity": rng.choice([3, 5]), "module_cost": rng.randint(2, 9)}
    pairs = rng.sample(list(itertools.permutations("abcd", 2)), 3)
    demands = [{"source": s, "target": t, "amount": rng.randint(2, 5)} for s, t in pairs]
    return Case(links, demands=demands, options=options)


def over_fibre(seed, traffic=False, **options):
    """Three routers on a ring of four spans with a planned chord, and one planned link."""
    rng = random.Random(seed)
    spans = [
        {"id": u + v, "source": u, "target": v, "unavailability": rng.choice([0.01, 0.03, 0.1])}
        | {"length_km": rng.randint(10, 90), "status": "live"}
        for u, v in ("ab", "bx", "xc", "ca", "bc")
    ]
    spans[rng.choice([2, 4])] |= {"status": "planned", "cost": rng.randint(3, 9)}
    fibre = _fibre(spans)
    live = _fibre([span for span in spans if span["status"] == "live"])
    links = []
    for number, (u, v) in enumerate(("ab", "ac", "bc")):
        way = rng.choice(_ways(fibre if number == 2 else live, u, v))
        links.append({"id": f"l{u}{v}", "source": u, "target": v, "spans": "|".join(way)})
        links[-1] |= {"status": "planned", "cost": 2} if number == 2 else {"status": "live"}
    if not traffic:
        return Case(links, spans, options=options)
    for link in links:
        link |= {"capacity": 5, "metric": 1}
    links[0] |= {"module_capacity": 4, "module_cost": rng.randint(1, 4)}
    demands = [{"source": "a", "target": t, "amount": rng.randint(2, 5)} for t in "bc"]
    return Case(links, spans, demands, options)


def _fibre(spans):
    return nx.Graph((span["source"], span["target"], span) for span in spans)


def _ways(fibre, source, target):
    paths = nx.all_simple_edge_paths(fibre, source, target)
    return sorted([fibre.edges[hop]["id"] for hop in path] for path in paths)


def every_plan(case):
    """The cost and the unavailability of each that works and keeps the demands' own targets."""
    peak = max(_loads(case)) * sum(demand["amount"] for demand in case.demands)
    plans = []
    for chosen in itertools.product(*(_choices(case, link, peak) for link in case.links)):
        built = [link for _, link in chosen if link]
        ridden = {span for link in built for span in link.get("spans", "").split("|")}
        cost = sum(cost for cost, _ in chosen)
        cost += sum(x["cost"] for x in case.spans if x["status"] == "planned" and x["id"] in ridden)
        down, by_demand = _unavailability(case, built)
        targets = zip(by_demand, (x.get("sla_target", 0) for x in case.demands), strict=False)
        if down < 1 - 1e-9 and all(own <= 1 - target + 1e-12 for own, target in targets):
            plans.append((cost, down))
    return plans


def front_of(plans):
    front = []
    for cost, down in sorted(plans):
        if not front or down < front[-1][1] * (1 - 1e-7):
            front.append((cost, down))
    return front


def _loads(case):
    return case.options.get("load", {1: 24})


def _choices(case, link, peak):
    is_planned = link["status"] == "planned"
    choices = [(link["cost"] if is_planned else 0, link)]
    if "reroute" in case.options:
        ways = _ways(_fibre(case.spans), link["source"], link["target"])
        cost = choices[0][0] + case.options["reroute"]
        choices += [(cost, link | {"spans": "|".join(way)}) for way in ways]
    if size := link.get("module_capacity"):
        counts = range(math.ceil(max(peak - link["capacity"], 0) / size) + 1)
        choices = [
            (cost + n * link["module_cost"], each | {"capacity": link["capacity"] + n * size})
            for cost, each in choices
            for n in counts
        ]
    return [*choices, (0, None)] if is_planned else choices


def _unavailability(case, links):
    failing = case.spans or links
    down, by_demand = 0.0, [0.0] * len(case.demands)
    demands = tuple(
        (x["source"], x["target"], x["amount"], x.get("priority", 9)) for x in case.demands
    )
    for state in itertools.product([False, True], repeat=len(failing)):
        rows = list(zip(failing, state, strict=True))
        chance = math.prod(
            x["unavailability"] if out else 1 - x["unavailability"] for x, out in rows
        )
        failed = {x["id"] for x, out in rows if out}
        up = [x for x in links if failed.isdisjoint(x.get("spans", x["id"]).split("|"))]
        if not case.demands:
            down += chance * _share_cut_off(case, up)
            continue
        hops = tuple((x["source"], x["target"], x["capacity"], x["metric"]) for x in up)
        route = _optimal if case.options.get("routing") == "optimal" else _shortest
        for factor, hours in _loads(case).items():
            lost = route(hops, demands, factor)
            share = sum(lost) / (factor * sum(amount for _, _, amount, _ in demands))
            down += chance * hours / 24 * (share if case.options.get("delivered") else share > 1e-7)
            by_demand = [
                x + chance * hours / 24 * (y > 1e-7) for x, y in zip(by_demand, lost, strict=False)
            ]
    return down, by_demand


def _share_cut_off(case, up):
    graph = nx.Graph((link["source"], link["target"]) for link in up)
    graph.add_nodes_from("abc")
    lost = 3 - len(nx.node_connected_component(graph, "a"))
    return lost / 2 if "source" in case.options else lost > 0


def _arcs(hops):
    """Links with the same ends are a bundle."""
    graph = nx.DiGraph()
    graph.add_nodes_from("abcd")
    for u, v, capacity, metric in hops:
        for ends in ((u, v), (v, u)):
            before = graph.get_edge_data(*ends, {"capacity": 0})["capacity"]
            graph.add_edge(*ends, capacity=before + capacity, weight=metric)
    return graph


@functools.cache
def _shortest(hops, demands, factor):
    """What each demand loses, with equal splits at every hop."""
    graph, paths = _arcs(hops), []
    for number, (source, target, amount, priority) in enumerate(demands):
        if nx.has_path(graph, source, target):
            found = list(nx.all_shortest_paths(graph, source, target, "weight"))
            used = nx.DiGraph(hop for path in found for hop in itertools.pairwise(path))
            for path in found:
                part = factor * amount / math.prod(used.out_degree(node) for node in path[:-1])
                paths.append((number, priority, part, list(itertools.pairwise(path))))

    def passed(arc, own):
        ahead = sum(part for _, priority, part, arcs in paths if arc in arcs and priority < own)
        load = sum(part for _, priority, part, arcs in paths if arc in arcs and priority == own)
        return min(max(graph.edges[arc]["capacity"] - ahead, 0) / load, 1)

    lost = [factor * amount for _, _, amount, _ in demands]
    for number, priority, part, arcs in paths:
        lost[number] -= part * min(passed(arc, priority) for arc in arcs)
    return lost


@functools.cache
def _optimal(hops, demands, factor):
    """What is lost in all, by a linear programme over every path."""
    from scipy.optimize import linprog

    graph, amounts = _arcs(hops), [factor * amount for _, _, amount, _ in demands]
    paths = [
        (number, path)
        for number, (source, target, _, _) in enumerate(demands)
        for path in nx.all_simple_edge_paths(graph, source, target)
    ]
    if not paths:
        return [sum(amounts)]
    rows = [[own == number for own, _ in paths] for number in range(len(demands))]
    rows += [[arc in path for _, path in paths] for arc in graph.edges]
    limits = [*amounts, *(capacity for _, _, capacity in graph.edges(data="capacity"))]
    return [max(sum(amounts) + linprog([-1] * len(paths), rows, limits).fun, 0)]
