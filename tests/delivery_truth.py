"""Delivered traffic by truth table: every path of every demand is listed, in exact arithmetic."""

import itertools
import math
import random
from collections import Counter, defaultdict
from fractions import Fraction
from functools import cache

import networkx as nx
from traffic_truth import arcs_up, random_case, route_optimal

import netnines


def random_classes(seed, shortest=True):
    """A random case with a bundle, another way back and, for shortest routing, priorities."""
    case, rng = random_case(seed, latency=shortest, most_links=6), random.Random(-seed)
    del case.links[len(case.nodes) + (len(case.nodes) < 5) :]
    first = rng.choice(case.links)
    first |= {"bundle": "lag", "min_links": rng.choice([1, 2, 2])}
    for number in range(rng.randint(1, 2)):
        own = {"capacity": rng.choice([2, 4, 9]), "latency_ms": rng.choice([1, 3])}
        member = first | own | {"id": f"m{number}", "groups": rng.choice([[], first["groups"]])}
        if not first["directed"] and rng.random() < 0.5:
            member |= {"source": first["target"], "target": first["source"]}
        case.links.append(member)
    other = rng.choice([link for link in case.links if "bundle" not in link])
    other |= {"metric_back": rng.choice([0.1, 0.3]), "capacity_back": rng.choice([3, 20])}
    for demand in case.demands if shortest else ():
        if priority := rng.choice([None, 1, 2]):
            demand["priority"] = priority
    return case


def usable_arcs(case, down):
    """Those that are up, without the members of a bundle that has too few."""
    arcs = list(arcs_up(case, down))
    up = Counter(case.links[number].get("bundle") for number in {arc[2] for arc in arcs})
    links = case.links
    return tuple(
        x for x in arcs if up[links[x[2]].get("bundle")] >= links[x[2]].get("min_links", 1)
    )


def of_arc(case, arc, column):
    link = case.links[arc[2]]
    is_back = arc[0] != link["source"]
    return Fraction(str(link.get(f"{column}_back", link[column]) if is_back else link[column]))


def paths_of(case, arcs, demand):
    """Each path, as its arcs, with its share of the demand."""
    graph = nx.MultiDiGraph()
    graph.add_nodes_from(node["id"] for node in case.nodes)
    for arc in arcs:
        graph.add_edge(*arc, weight=of_arc(case, arc, "metric"))
    far = nx.shortest_path_length(graph, target=demand["target"], weight="weight")

    def onward(node):
        if node == demand["target"]:
            yield (), Fraction(1)
        hops = defaultdict(list)
        for u, v, number, weight in graph.out_edges(node, "weight", keys=True):
            if v in far and far[v] + weight == far[u]:
                hops[case.links[number].get("bundle", number)].append((u, v, number))
        for members in hops.values():
            room = sum(of_arc(case, arc, "capacity") for arc in members)
            for arc in members:
                own = of_arc(case, arc, "capacity") / room / len(hops)
                yield from (((arc, *rest), own * share) for rest, share in onward(arc[1]))

    return list(onward(demand["source"]))


def lost_by_demand(case, arcs, factor):
    paths = {each["id"]: paths_of(case, arcs, each) for each in case.demands}
    loads = defaultdict(Counter)
    for demand in case.demands:
        for path, share in paths[demand["id"]]:
            for arc in path:
                loads[arc][demand.get("priority", 99)] += factor * demand["amount"] * share

    def passed(arc, priority):
        before = sum(load for other, load in loads[arc].items() if other < priority)
        return min(1, max(of_arc(case, arc, "capacity") - before, 0) / loads[arc][priority])

    lost = {}
    for demand in case.demands:
        limit = demand.get("max_latency_ms", math.inf)
        arrives = sum(
            share * min(passed(arc, demand.get("priority", 99)) for arc in path)
            for path, share in paths[demand["id"]]
            if sum(case.links[arc[2]]["latency_ms"] for arc in path) <= limit
        )
        lost[demand["id"]] = (1 - arrives) * demand["amount"]
    return lost


def lost_if_optimal(case, arcs, factor):
    """Each arc is given to the programme as a link of its own."""
    links = [{"capacity": float(of_arc(case, arc, "capacity") / factor)} for arc in arcs]
    one_way = type(case)(links, case.nodes, case.groups, case.demands)
    return {"all": route_optimal(one_way, [(*x[:2], at) for at, x in enumerate(arcs)])[1]}


class Table:
    """Every state, with its chance and what ``judge`` says of its usable arcs."""

    def __init__(self, case, judge):
        elements = case.links + case.nodes + case.groups
        self.failing = {each["id"]: each for each in elements if "mtbf_hours" in each}
        self.states, judge = {}, cache(judge)
        for count in range(len(self.failing) + 1):
            for down in map(frozenset, itertools.combinations(self.failing, count)):
                chance = math.prod(
                    e["mttr_hours" if name in down else "mtbf_hours"]
                    / (e["mtbf_hours"] + e["mttr_hours"])
                    for name, e in self.failing.items()
                )
                self.states[down] = chance, judge(usable_arcs(case, down))

    def mean(self, value):
        return math.fsum(chance * value(found) for chance, found in self.states.values())

    def outages_per_year(self, value):
        """The mean rate of rises, by failures and by repairs."""
        return 8760 * math.fsum(
            chance
            * max(value(self.states[down ^ {name}][1]) - value(found), 0)
            / element["mttr_hours" if name in down else "mtbf_hours"]
            for down, (chance, found) in self.states.items()
            for name, element in self.failing.items()
        )

    def birnbaum(self, name, value):
        return math.fsum(
            (chance + self.states[down | {name}][0])
            * (value(self.states[down | {name}][1]) - value(found))
            for down, (chance, found) in self.states.items()
            if name not in down
        )


def traffic_table(case, routing="shortest", factor=1):
    lost = lost_by_demand if routing == "shortest" else lost_if_optimal
    return Table(case, lambda arcs: lost(case, arcs, Fraction(factor)))


@cache
def known(seed, routing, factor=1):
    case = random_classes(seed, routing == "shortest")
    return case, traffic_table(case, routing, factor)


def is_hit(lost):
    return any(lost.values())


def measure_of(case, delivered):
    total = sum(each["amount"] for each in case.demands)
    return (lambda lost: sum(lost.values()) / total) if delivered else is_hit


def figures_and_truths(result, case, table, delivered):
    measure = measure_of(case, delivered)
    yield result.unavailability, table.mean(measure)
    yield result.availability, table.mean(lambda lost: 1 - measure(lost))
    yield result.outages_per_year, table.outages_per_year(measure)
    yield result.traffic_lost, table.mean(measure_of(case, True))
    yield result.some_demand_unmet, table.mean(is_hit)
    for row in result.demands if result.routing == "shortest" else ():
        yield row.unavailability, table.mean(lambda lost, row=row: lost[row.id] > 0)
    for row in result.priorities:
        own = [each for each in case.demands if each.get("priority") == row.priority]

        def share(lost, own=own):
            return sum(lost[x["id"]] for x in own) / sum(x["amount"] for x in own)

        yield row.traffic_lost, table.mean(share)
        yield row.unavailability, table.mean(lambda lost, share=share: share(lost) > 0)


def run(case, **options):
    return netnines.traffic(case.network(keep_twins=True), case.demands, tolerance=0, **options)
