"""Traffic by truth table: every state is routed from scratch, by NetworkX or SciPy."""

import itertools
import math
import random
from collections import Counter, defaultdict
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

import networkx as nx

import netnines

ISP = {
    "links": """id,source,target,length_km,mttr_hours,capacity,groups
r1,Hub,Mill,40,10,100,bridge
r2,Mill,Port,55,10,100,
r3,Port,Vale,35,10,100,
r4,Vale,Hub,60,10,40,
x1,Hub,Port,70,10,40,bridge
s1,Vale,Farm,80,14,10,
s2,Mill,Town,15,14,40,""",
    "nodes": "id,mtbf_hours,mttr_hours\nHub,200000,4\nPort,100000,6",
    "groups": "id,failures_per_year,mttr_hours\nbridge,0.03,36",
    "demands": "source,target,amount,max_latency_ms\nHub,Town,25,\nHub,Port,30,\nHub,Farm,2,0.8",
}


def holds(quantity, value):
    return quantity.lower * (1 - 1e-9) <= value <= quantity.upper * (1 + 1e-9)


def sized_grid(rows=3, columns=4, down=0.02):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(rows, columns))
    demands = {s: {t: 1 + (s * t) % 3 for t in graph if (s + t) % 3 == 1} for s in graph}
    network = netnines.read(graph, link_unavailability=down, repair_hours=8)
    for row in netnines.traffic(network, demands, link_capacity=math.inf, tolerance=9).links:
        network = network.changed(row.id, capacity=row.capacity_needed)
    return network, demands


@dataclass
class Case:
    links: list
    nodes: list
    groups: list
    demands: list

    def network(self, **options):
        graph = nx.MultiDiGraph()
        for node in self.nodes:
            graph.add_node(node["id"], **{k: v for k, v in node.items() if k != "id"})
        for link in self.links:
            data = {k: v for k, v in link.items() if k not in ("source", "target")}
            graph.add_edge(link["source"], link["target"], **{"directed": False, **data})
        return netnines.read(graph, groups=self.groups or None, **options)

    def run(self, **options):
        return netnines.traffic(self.network(), self.demands, **options)


def random_case(seed, latency=True, most_links=8):
    """Few distinct metrics, so that paths tie, some of them only within rounding."""
    rng = random.Random(seed)
    names = list("abcde"[: rng.randint(3, 5)])

    def failing():
        return {"mtbf_hours": rng.choice([3, 40, 900, 20000]), "mttr_hours": rng.choice([2, 5, 9])}

    groups = [{"id": "duct", **failing()}] * (rng.random() < 0.5)
    nodes = [{"id": name} for name in names]
    if rng.random() < 0.5:
        rng.choice(nodes).update(failing())
    if groups and rng.random() < 0.3:
        rng.choice(nodes)["groups"] = ["duct"]
    ends = [*zip(names, names[1:] + names[:1], strict=True)]
    ends += [rng.sample(names, 2) for _ in range(rng.randint(1, most_links - len(names)))]
    links = [
        {
            "id": f"l{number}",
            "source": source,
            "target": target,
            "capacity": rng.choice([6, 8, 10, 12, 30]),
            "metric": rng.choice([0.1, 0.1, 0.2, 0.3]),
            "latency_ms": rng.choice([1, 2, 3]),
            "directed": rng.random() < 0.15,
            "groups": ["duct"] * (bool(groups) and (number == 0 or rng.random() < 0.3)),
            **(failing() if rng.random() < 0.9 else {"availability": 1}),
        }
        for number, (source, target) in enumerate(ends)
    ]
    demands = []
    for number in range(rng.randint(1, 5)):
        source, target = rng.sample(names, 2)
        demands.append(
            {"id": f"d{number}", "source": source, "target": target, "amount": rng.randint(1, 8)}
        )
        if latency and rng.random() < 0.3:
            demands[-1]["max_latency_ms"] = rng.randint(3, 6)
    return Case(links, nodes, groups, demands)


def arcs_up(case, down):
    def is_up(element):
        return down.isdisjoint([element["id"], *element.get("groups", ())])

    alive = {node["id"] for node in case.nodes if is_up(node)}
    for number, link in enumerate(case.links):
        u, v = link["source"], link["target"]
        if is_up(link) and {u, v} <= alive:
            yield u, v, number
            if not link.get("directed"):
                yield v, u, number


def route_shortest(case, arcs):
    """The unmet demands' ids, the amount in them, and the arcs' loads. Arithmetic is exact."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(node["id"] for node in case.nodes)
    for u, v, number in arcs:
        graph.add_edge(u, v, number, weight=Fraction(str(case.links[number]["metric"])))
    loads, crossed, unmet = Counter(), defaultdict(set), set()
    for demand in case.demands:
        far = nx.shortest_path_length(graph, target=demand["target"], weight="weight")
        if demand["source"] not in far:
            unmet.add(demand["id"])
            continue
        waiting = [(demand["source"], Fraction(demand["amount"]), 0)]
        while waiting:
            node, amount, latency = waiting.pop()
            if latency > demand.get("max_latency_ms", math.inf):
                unmet.add(demand["id"])
            hops = [
                (u, v, number)
                for u, v, number, weight in graph.out_edges(node, "weight", keys=True)
                if v in far and far[v] + weight == far[u]
            ]
            for arc in hops:
                loads[arc] += amount / len(hops)
                crossed[arc].add(demand["id"])
                delay = case.links[arc[2]].get("latency_ms", 0)
                waiting.append((arc[1], amount / len(hops), latency + delay))
    for arc, load in loads.items():
        if load > case.links[arc[2]]["capacity"]:
            unmet |= crossed[arc]
    return unmet, sum(each["amount"] for each in case.demands if each["id"] in unmet), loads


def route_optimal(case, arcs):
    """A programme over every simple path, unlike the product's over arcs."""
    from scipy.optimize import linprog

    graph = nx.MultiDiGraph(list(arcs))
    graph.add_nodes_from(node["id"] for node in case.nodes)
    paths = [
        (demand, path)
        for demand in case.demands
        for path in nx.all_simple_edge_paths(graph, demand["source"], demand["target"])
    ]
    rows = [[arc in path for _, path in paths] for arc in arcs]
    rows += [[owner is demand for owner, _ in paths] for demand in case.demands]
    limits = [case.links[number]["capacity"] for _, _, number in arcs]
    limits += [demand["amount"] for demand in case.demands]
    carried = -linprog([-1] * len(paths), rows, limits).fun if paths else 0
    return set(), round(sum(each["amount"] for each in case.demands) - carried, 11), {}


def truth_of(case, routing="shortest"):
    failing = {e["id"]: e for e in case.links + case.nodes + case.groups if "mtbf_hours" in e}
    route = cache(
        lambda arcs: {"shortest": route_shortest, "optimal": route_optimal}[routing](case, arcs)
    )
    total = sum(each["amount"] for each in case.demands)
    states = {}
    for count in range(len(failing) + 1):
        for down in map(frozenset, itertools.combinations(failing, count)):
            chance = math.prod(
                e["mttr_hours" if name in down else "mtbf_hours"]
                / (e["mtbf_hours"] + e["mttr_hours"])
                for name, e in failing.items()
            )
            states[down] = (chance, *route(tuple(arcs_up(case, down))))
    up = down_chance = loss = by_failure = by_repair = 0.0
    demands, loads, worst = Counter(), Counter(), Counter()
    for down, (chance, unmet, lost, carried) in states.items():
        loss += chance * lost / total
        demands.update(dict.fromkeys(unmet, chance))
        if lost:
            down_chance += chance
        else:
            up += chance
            for name, element in failing.items():
                if states[down ^ {name}][2] and name in down:
                    by_repair += chance / element["mttr_hours"]
                elif states[down ^ {name}][2]:
                    by_failure += chance / element["mtbf_hours"]
        for (_, _, number), load in carried.items() if len(down) < 2 else ():
            name = case.links[number]["id"]
            worst[name] = max(worst[name], float(load))
            loads[name] = max(loads[name], 0 if down else float(load))
    frequency = by_failure + by_repair
    measures = {
        "availability": up,
        "unavailability": down_chance,
        "downtime_minutes_per_year": down_chance * 525600,
        "outages_per_year": frequency * 8760,
        "traffic_unmet": loss,
    }
    if frequency:
        measures |= {"mean_up_hours": up / frequency, "mean_outage_hours": down_chance / frequency}
    return Truth(measures, demands, loads, worst, by_repair, states, total)


@dataclass
class Truth:
    measures: dict
    demands: Counter
    loads: Counter
    worst: Counter
    started_by_repair: float
    states: dict
    total: float
