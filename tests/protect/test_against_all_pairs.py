"""``protect`` against a search of all pairs of paths, and its figures against ``capacity``."""

import itertools
import math
import random
import threading
from fractions import Fraction

import networkx as nx
import pytest

import netnines

MEASURES = ("availability", "unavailability", "outages_per_year")


class Case:
    """A random multigraph with groups, failing nodes, one-way links and perhaps a layer below."""

    def __init__(self, seed):
        rng = self.rng = random.Random(seed)
        self.scale = rng.choice([1, 1e2, 1e4, 1e9])
        self.down, self.needs, self.below = {}, {}, None
        self.names = list("abcdefg"[: rng.randint(3, 7)])
        self.groups = [self.element(f"g{n}", id=f"g{n}") for n in range(rng.randint(0, 5))]
        self.graph = nx.MultiDiGraph()
        for name in self.names:
            groups = self.some_groups(0.08)
            self.graph.add_node(name, **self.element(name, 0.5, groups=groups))
            self.needs[name] = {name, *groups}
        spans = self.lay_fibre() if seed % 3 == 0 else None
        ends = [*itertools.pairwise(self.names)]
        ends += [rng.sample(self.names, 2) for _ in range(rng.randint(0, 7))]
        self.arcs = nx.MultiDiGraph()
        self.arcs.add_nodes_from(self.names)
        for number, (u, v) in enumerate(ends):
            name, groups = f"l{number}", self.some_groups(0.25)
            link = {
                "groups": groups,
                "latency_ms": rng.randint(0, 4),
                "directed": rng.random() < 0.2,
            }
            self.needs[name] = {name, *groups} | self.needs[u] | self.needs[v]
            if spans:
                link["spans"] = spans(u, v)
                self.needs[name] |= set(link["spans"])
            self.graph.add_edge(u, v, **self.element(name, 0.8, id=name, **link))
            for way in [(u, v)] if link["directed"] else [(u, v), (v, u)]:
                self.arcs.add_edge(*way, key=name, latency=link["latency_ms"])

    def element(self, name, chance_to_fail=1, **more):
        if self.rng.random() >= chance_to_fail:
            self.down[name] = Fraction(0)
            return {"availability": 1, **more}
        hours = self.scale * self.rng.choice([1, 3, 10, 10, 40, 900])
        self.down[name] = 2 / (Fraction(hours) + 2)
        return {"mtbf_hours": hours, "mttr_hours": 2, **more}

    def some_groups(self, share):
        return [each["id"] for each in self.groups if self.rng.random() < share]

    def lay_fibre(self):
        sites = self.rng.sample([*self.names, "x", "y"], len(self.names) + 2)
        fibre = self.below = nx.cycle_graph(sites)
        fibre.add_edges_from(self.rng.sample(sites, 2) for _ in range(3))
        for number, (_, _, data) in enumerate(fibre.edges(data=True)):
            data.update(self.element(f"s{number}", id=f"s{number}"))

        def spans(u, v):
            way = self.rng.choice(list(nx.all_simple_edge_paths(fibre, u, v)))
            return [fibre.edges[hop]["id"] for hop in way]

        return spans

    def network(self):
        return netnines.read(self.graph, groups=self.groups or None, over=self.below)

    def paths(self, source, target, limit):
        return [
            [name for _, _, name in path]
            for path in nx.all_simple_edge_paths(self.arcs, source, target)
            if sum(self.arcs.edges[hop]["latency"] for hop in path) <= limit
        ]

    def needed(self, path):
        return {each for link in path for each in self.needs[link] if self.down[each]}

    def up(self, *paths):
        return math.prod(1 - self.down[each] for each in self.needed(itertools.chain(*paths)))

    def both_down(self, first, second):
        return float(1 - self.up(first) - self.up(second) + self.up(first, second))


@pytest.mark.parametrize("seed", range(90))
def test_the_pair_is_the_best_of_all(seed):
    case = Case(seed)
    rows = [
        {"source": source, "target": target, "max_latency_ms": case.rng.choice([None, None, 4, 7])}
        for source, target in (case.rng.sample(case.names, 2) for _ in range(3))
    ]
    result = netnines.protect(case.network(), circuits=rows, threads=1 + seed % 2)
    assert result.converged and result.guarantee == "exact"
    for row, circuit in zip(rows, result.circuits, strict=True):
        paths = case.paths(row["source"], row["target"], row["max_latency_ms"] or math.inf)
        if not paths:
            assert (circuit.paths, circuit.unavailability.value) == ([], 1)
            continue
        working, protection = circuit.paths
        assert working in paths and protection in paths and circuit.optimal
        assert (working == protection) == (len(paths) == 1)
        assert case.up(working) >= case.up(protection) * (1 - 1e-15)
        pairs = itertools.combinations_with_replacement(paths, 2)
        best = min(itertools.starmap(case.both_down, pairs))
        assert case.both_down(working, protection) == pytest.approx(best, rel=1e-9, abs=0)
        assert circuit.unavailability.value == pytest.approx(best, rel=1e-9, abs=0)
        assert set(circuit.shared) == case.needed(working) & case.needed(protection)


@pytest.mark.parametrize("seed", range(12))
def test_capacity_reads_the_routes_and_finds_the_same_figures(seed):
    case = Case(seed)
    network, perfect = case.network(), {"perfect_terminals": seed % 2 == 0}
    result = netnines.protect(network, terminals=["a", case.names[-1]], **perfect)
    again = netnines.capacity(result.to_pandas("routes"), network=network, need=1, **perfect)
    for name in MEASURES:
        expected = getattr(again, name).value
        assert getattr(result.circuits[0], name).value == pytest.approx(expected, rel=1e-6, abs=0)


def test_a_cancelled_search_gives_true_figures_and_claims_no_more():
    grid, cancel = nx.grid_2d_graph(40, 40), threading.Event()
    grid = nx.convert_node_labels_to_integers(grid)
    cancel.set()
    rows = [{"source": 0, "target": 1599 - each} for each in range(3)]
    result = netnines.protect(grid, circuits=rows, link_availability=0.99, cancel=cancel)
    first, *others = result.circuits
    one, other = map(set, first.paths)
    up = 0.99 ** len(one) + 0.99 ** len(other) - 0.99 ** len(one | other)
    assert first.availability.value == pytest.approx(up)
    assert (result.stopped_by, result.guarantee) == ("interrupt", "certified")
    for each in others:
        assert not each.optimal and (each.unavailability.lower, each.unavailability.upper) == (0, 1)
