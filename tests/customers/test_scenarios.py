"""Large outages from likely scenarios, against truth tables and a ring in closed form."""

import itertools
import random

import networkx as nx
import numpy as np
import pytest
import truth
from capping import capped
from customer_truth import Table, harm, minimal_cuts, random_service

import netnines
from netnines.engine.customers import scenarios
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.solve import solve_service
from netnines.model.budget import Budget
from netnines.model.supply import Supply


@pytest.mark.parametrize("seed", range(60))
def test_every_step_holds_the_truth_and_the_last_meets_it(seed, monkeypatch):
    monkeypatch.setattr(scenarios, "_FIRST_CUTOFF", 0.1)
    monkeypatch.setattr(scenarios, "_NARROWING", 3)
    monkeypatch.setattr(scenarios, "_FIRST_SCENARIOS", 2)
    service = random_service(random.Random(seed), affecting=True)
    table, cuts = Table(service.system, harm(service)), minimal_cuts(service)
    elements = range(len(service.system.failures))
    down, birnbaum = table.mean(), [table.birnbaum(element) for element in elements]
    problem = scenarios.LikelyScenarios(Forest(service), elements)
    while not problem.exhausted:
        problem.step(Budget(), 0.0)
        bounds = problem.bounds.unavailability
        assert bounds.lower * (1 - 1e-10) <= down <= bounds.upper * (1 + 1e-10)
        for (lower, upper), value in zip(problem.importance(Budget()), birnbaum, strict=True):
            assert lower - 1e-13 <= value <= upper + 1e-13
        chances = [cuts[frozenset(cut)] for cut in problem.cuts]
        assert chances == pytest.approx(sorted(cuts.values())[::-1][: len(chances)], abs=0)
    if cuts:
        assert problem.bounds.down == pytest.approx(down, rel=1e-10, abs=0)
        assert len(problem.cuts) == len(cuts)


def test_a_ring_with_many_sites_of_different_sizes_closes_without_the_sweep():
    rng, ring, q, threshold = random.Random(1), 12, 2e-4, 4000
    hosts = [rng.randrange(1, ring) for _ in range(150)]
    ends = [(v, (v + 1) % ring) for v in range(ring)] + [(v, ring + n) for n, v in enumerate(hosts)]
    counts = [rng.randint(5, 400) for _ in hosts]

    def with_cut_off(nodes):
        """The chance of a large outage, from the distribution of the spurs' losses."""
        losses = np.zeros(sum(counts) + 1)
        losses[0] = 1
        for host, count in zip(hosts, counts, strict=True):
            down = 1 if host in nodes else q
            losses = (1 - down) * losses + down * np.roll(losses, count)
        return losses[threshold:].sum()

    # The first and the last link down cut off the nodes between them.
    expected = with_cut_off(()) * (1 - q) ** (ring - 1) * (1 - q + ring * q) + sum(
        q * q * (1 - q) ** (first + ring - 1 - last) * with_cut_off(range(first + 1, last + 1))
        for first, last in itertools.combinations(range(ring), 2)
    )
    system = truth.system_of(ends, [q] * len(ends), [0], rate=1e-3)
    service = Supply(system, (*[0.0] * ring, *map(float, counts)), threshold)
    found = capped(2, lambda: solve_service(service, Budget(), importance=True))
    assert found.converged(Budget())
    assert found.bounds.unavailability.value == pytest.approx(expected, rel=1e-6)
    assert found.outages_per_hour.upper < 1.001 * found.outages_per_hour.lower


def test_design_goes_set_by_set_where_the_sweep_is_crowded():
    rng, graph = random.Random(3), nx.cycle_graph(4)
    graph.add_edges_from((rng.randrange(4), spur) for spur in range(4, 40))
    nx.set_edge_attributes(graph, 1e-4, "unavailability")
    nx.set_node_attributes(graph, {node: rng.randint(1, 20) for node in graph}, "customers")
    for town, cost in [("big", 1), ("small", 2)]:
        graph.add_node(town, customers=500)
        graph.add_edge(1, town, unavailability=1e-3 / cost)
        graph.add_edge(0, town, unavailability=1e-3, candidate=True, cost=cost)
    exact = netnines.design(graph, source=0, affecting=100, tolerance=0)
    rough = capped(1, lambda: netnines.design(graph, source=0, affecting=100, tolerance=1e-4))
    assert exact.optimal and not rough.optimal and len(exact.front) == 3
    for ours, true in zip(rough.front, exact.front, strict=True):
        assert ours.links == true.links
        assert ours.unavailability.value == pytest.approx(true.unavailability.value, rel=1e-4)
