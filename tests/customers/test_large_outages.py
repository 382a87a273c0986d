"""All sizes at once, the local search for large outages, and their estimate, against the truth."""

import math
import random
from dataclasses import replace

import networkx as nx
import pytest
import truth
from capping import capped
from customer_truth import Table, harm, minimal_cuts, random_service

import netnines
from netnines.engine.customers import sizes, splitting
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.solve import solve_service
from netnines.engine.customers.sweeps import whole_of
from netnines.engine.risks.cut_bounds import LargeOutageBounds
from netnines.engine.risks.likeliest import likeliest_outages
from netnines.model.budget import Budget
from netnines.model.supply import Supply


def undirected_service(seed):
    service = random_service(random.Random(seed), affecting=True)
    system = replace(service.system, directed=(False,) * service.system.link_count)
    return replace(service, system=system)


def assert_every_size_is_true(service):
    counts = [0.3, 1.0, service.affecting, service.total / 2, service.total]
    found = sizes.every_size_at_once(service.at_least(None), counts, Budget())
    for count, (down, outages) in found.items():
        table = Table(service.system, harm(service.at_least(count)))
        assert down == pytest.approx(table.mean(), rel=1e-11, abs=0)
        assert outages == pytest.approx(table.frequency(), rel=1e-9, abs=1e-15)
    return found.keys() == set(counts)


def test_every_size_from_the_list_of_all_failures():
    services = (random_service(random.Random(seed), affecting=True) for seed in range(40))
    assert sum(map(assert_every_size_is_true, services)) >= 38


def test_every_size_from_one_sweep(monkeypatch):
    monkeypatch.setattr(sizes, "_FEW", -1)
    assert sum(assert_every_size_is_true(undirected_service(seed)) for seed in range(60)) >= 45


def test_one_sweep_agrees_with_a_sweep_for_each_size():
    rng, graph = random.Random(1), nx.convert_node_labels_to_integers(nx.grid_2d_graph(3, 7))
    ends = [*graph.edges, *((rng.randrange(v), v) for v in range(21, 27))]
    system = truth.system_of(ends, [10 ** rng.uniform(-4, -1) for _ in ends], [0, 11], rate=1e-3)
    service = Supply(system, tuple(rng.choice([0.0, 0.1, 2.0, 7.0]) for _ in range(27)))
    found = sizes.every_size_at_once(service, [0.1, 5, 20, 40], Budget())
    assert len(found) == 4
    for count, (down, outages) in found.items():
        alone = solve_service(service.at_least(count), Budget(tolerance=0), importance=True)
        assert down == pytest.approx(alone.bounds.down, rel=1e-11, abs=0)
        assert outages == pytest.approx(alone.outages_per_hour.value, rel=1e-9, abs=0)


def test_few_overlapping_groups_over_many_perfect_links_give_exact_sizes(tmp_path):
    rng, graph = random.Random(2), nx.gnm_random_graph(30, 70, seed=2)
    rows = (f"{u},{v},0,g{rng.randrange(13)}|g{rng.randrange(13)}" for u, v in graph.edges)
    links, groups = tmp_path / "links.csv", tmp_path / "groups.csv"
    links.write_text("\n".join(["source,target,unavailability,groups", *rows]))
    groups.write_text(
        "id,unavailability,mttr_hours\n" + "".join(f"g{x},0.1,4\n" for x in range(13))
    )
    result = netnines.sites(links, groups=groups, source="0", sizes=True)
    for size in result.sizes:
        assert size.unavailability.lower == size.unavailability.upper
        assert size.outages_per_year.lower == size.outages_per_year.upper


@pytest.mark.parametrize("seed", range(80))
def test_every_round_of_the_local_search_holds_the_truth(seed):
    service = undirected_service(seed)
    whole = whole_of(Forest(service))
    table = Table(service.system, harm(service))
    down = table.mean()
    if whole.outage is None:  # the answer is plain, or most sites are in trees
        return
    birnbaum = [table.birnbaum(each) if each >= 0 else None for each in whole.elements]
    problem = LargeOutageBounds(whole.outage)
    while not problem.exhausted:
        problem.step(Budget(), 0.0)
        bounds = problem.bounds.unavailability
        assert bounds.lower * (1 - 1e-10) <= down <= bounds.upper * (1 + 1e-10)
        for (lower, upper), value in zip(problem.importance(Budget()), birnbaum, strict=True):
            assert value is None or lower - 1e-12 <= value <= upper + 1e-12
    assert bounds.upper - bounds.lower < 1e-9


@pytest.mark.parametrize("seed", range(40))
def test_the_local_search_lists_the_likeliest_cuts(seed):
    service = undirected_service(seed)
    whole = whole_of(Forest(service))
    if whole.outage is None or not all(each.up for each in service.system.failures):
        return
    cuts = minimal_cuts(service)
    found, complete = likeliest_outages(whole.outage, 5, 0.0, Budget())
    chances = [cuts[frozenset(whole.elements[each] for each in cut)] for cut in found]
    assert complete and chances == pytest.approx(sorted(cuts.values())[::-1][:5], abs=0)


def test_the_estimates_interval_holds_the_truth_nine_times_in_ten(monkeypatch):
    monkeypatch.setattr(splitting, "_MOST_BATCHES", 2)
    monkeypatch.setattr(splitting, "_MOST_RUNS", splitting._FEWEST_RUNS)
    held = []
    for seed in range(150):
        service = random_service(random.Random(seed), affecting=True)
        if seed % 2:  # outages far too rare for plain Monte Carlo
            rare = {
                element: truth.failure(each.down * 1e-4, 1.0)
                for element, each in enumerate(service.system.failures)
                if each.up and each.down
            }
            service = service.with_failures(rare)
        if found := splitting.estimate_by_splitting(Forest(service), Budget(seed=seed)):
            held.append(found.lower <= Table(service.system, harm(service)).mean() <= found.upper)
    assert len(held) > 80
    assert sum(held) >= 0.9 * len(held)


def test_analyze_adds_the_estimate_to_bounds_that_stay_apart(monkeypatch):
    graph, question = nx.cycle_graph(30), {"source": 0, "affecting": 20, "link_availability": 0.999}
    q = 1e-3  # the first and the last link down must have 20 sites between them
    down = math.fsum((30 - gap) * q * q * (1 - q) ** (29 - gap) for gap in range(20, 30))
    assert netnines.analyze(graph, **question).estimate is None
    monkeypatch.setattr("netnines.engine.customers.solve.suits_scenarios", lambda _: False)
    monkeypatch.setattr(
        LargeOutageBounds, "step", lambda self, *_: vars(self).update(exhausted=True)
    )
    monkeypatch.setattr(splitting, "_MOST_BATCHES", 4)
    result = capped(1, lambda: netnines.analyze(graph, **question))
    assert result.guarantee == "certified" and not result.converged
    assert result.unavailability.upper > 10 * down
    assert result.estimate.value == pytest.approx(down, rel=0.1)
