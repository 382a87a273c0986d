import math
import pickle
import random
import threading
from functools import cache

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from traffic_truth import Case, holds, random_case, sized_grid, truth_of

import netnines
from netnines.engine.traffic import search
from netnines.engine.traffic.router import Pass, Router
from netnines.model.budget import Budget
from netnines.study.traffic.prepare import prepare_traffic


def close(value):
    return pytest.approx(value, rel=1e-9, abs=0)


@cache
def known(seed, routing):
    shortest = routing == "shortest"
    case = random_case(seed, latency=shortest, most_links=7 if shortest else 6)
    return case, truth_of(case, routing)


CASES = [(seed, "shortest") for seed in range(25)] + [(seed, "optimal") for seed in range(10)]


def assert_exact(case, truth, routing):
    result = case.run(routing=routing, tolerance=0)
    assert result.guarantee == "exact" and result.converged
    for name, value in truth.measures.items():
        assert getattr(result, name).value == close(value), name
    for row in result.scenarios:
        chance, _, lost, _ = truth.states[frozenset(row.elements)]
        assert row.probability.value == close(chance)
        assert row.traffic_unmet.value == close(lost / truth.total)
    bad = [chance for chance, _, lost, _ in truth.states.values() if lost]
    assert bool(bad) == bool(result.scenarios)
    if routing == "optimal":
        assert {row.unavailability for row in result.demands} == {None}
        needed = {row.id: row.capacity_needed for row in result.links}
        single = [lost for down, (_, _, lost, _) in truth.states.items() if len(down) < 2]
        assert any(single) or not any(row.overflows for row in result.links)
        roomy = [{**link, "capacity": 1000} for link in case.links]
        sized = [{**link, "capacity": needed[link["id"]]} for link in case.links]
        assert single_losses(case, sized) == single_losses(case, roomy)
        return result
    for row in result.demands:
        assert row.unavailability.value == close(truth.demands[row.id])
    number = {link["id"]: at for at, link in enumerate(case.links)}
    for row in result.links:
        assert row.load == close(truth.loads[row.id])
        assert row.worst_load == row.capacity_needed == close(truth.worst[row.id])
        loads = truth.states[frozenset([row.worst_cause] if row.worst_cause else [])][3]
        own = [float(load) for arc, load in loads.items() if arc[2] == number[row.id]]
        assert max(own, default=0) == close(row.worst_load)
    return result


def single_losses(case, links):
    from traffic_truth import arcs_up, route_optimal

    case = Case(links, case.nodes, case.groups, case.demands)
    names = [each["id"] for each in links + case.nodes + case.groups if "mtbf_hours" in each]
    return [round(route_optimal(case, [*arcs_up(case, {name})])[1], 8) for name in names]


@pytest.mark.parametrize(("seed", "routing"), CASES)
def test_every_figure_matches_the_truth_table(seed, routing):
    assert_exact(*known(seed, routing), routing)


@pytest.mark.parametrize(("seed", "routing"), CASES)
def test_every_interval_holds_the_truth_after_each_pass(seed, routing, monkeypatch):
    case, truth = known(seed, routing)
    step = search.ScenarioSearch.step
    monkeypatch.setitem(search._FEW_RISKS, routing, 0)
    for passes in (1, 2, 3, 4):
        left = [passes]

        def counted_step(self, budget, gap, left=left):
            step(self, budget, gap)
            left[0] -= 1
            self.exhausted |= not left[0]

        monkeypatch.setattr(search.ScenarioSearch, "step", counted_step)
        result = case.run(routing=routing, tolerance=0)
        for name, value in truth.measures.items():
            assert holds(getattr(result, name), value), name
        for row in result.demands if routing == "shortest" else ():
            assert holds(row.unavailability, truth.demands[row.id])
        for row in result.scenarios:
            assert holds(row.traffic_unmet, truth.states[frozenset(row.elements)][2] / truth.total)


def test_a_repair_can_start_an_outage():
    """With the direct link down, traffic takes the thin one; with that down too, the wide one."""
    links = [
        {"id": name, "source": "a", "target": "b", "capacity": capacity, "metric": metric}
        | {"mtbf_hours": 100, "mttr_hours": 10}
        for name, capacity, metric in (("direct", 10, 1), ("thin", 1, 2), ("wide", 10, 3))
    ]
    demands = [{"id": "d", "source": "a", "target": "b", "amount": 5}]
    case = Case(links, [{"id": "a"}, {"id": "b"}], [], demands)
    truth = truth_of(case)
    assert truth.started_by_repair > 0
    assert_exact(case, truth, "shortest")
    assert sum(known(seed, "shortest")[1].started_by_repair > 0 for seed in range(25)) >= 3


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
def test_a_cancelled_call_gives_true_bounds(routing):
    case, truth = known(3, routing)
    cancel = threading.Event()
    cancel.set()
    result = case.run(routing=routing, cancel=cancel, tolerance=0)
    assert result.converged or result.stopped_by == "interrupt"
    assert all(holds(getattr(result, name), value) for name, value in truth.measures.items())


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_with_room_to_spare_a_demand_is_a_pair(seed):
    case = random_case(seed, latency=False)
    for link in case.links:
        link["capacity"] = "unlimited"
    pairs = netnines.pairs(case.network(), tolerance=0).pairs
    apart = {(row.target, row.source): row.unavailability.value for row in pairs}
    apart |= {(row.source, row.target): row.unavailability.value for row in pairs}
    shortest = case.run(tolerance=0)
    for row in shortest.demands:
        assert row.unavailability.value == close(apart[row.source, row.target])
    optimal = case.run(routing="optimal", tolerance=0)
    for name in ("unavailability", "traffic_unmet", "outages_per_year"):
        assert getattr(optimal, name).value == close(getattr(shortest, name).value)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_order_changes_nothing_and_optimal_is_no_worse(seed):
    case = random_case(seed, latency=False)
    before = case.run(tolerance=0)
    for rows in (case.links, case.nodes, case.demands):
        random.Random(seed).shuffle(rows)
    after, optimal = case.run(tolerance=0), case.run(routing="optimal", tolerance=0)
    for name in ("unavailability", "traffic_unmet"):
        assert getattr(after, name).value == close(getattr(before, name).value)
        assert getattr(optimal, name).value <= getattr(before, name).value * (1 + 1e-9)
    assert after.outages_per_year.value == close(before.outages_per_year.value)


def test_threads_share_the_search_and_sampling_fills_the_gap(monkeypatch):
    network, demands = sized_grid()
    exact = netnines.traffic(network, demands, tolerance=0, threads=1)
    assert min(len(row.elements) for row in exact.scenarios) == 2
    monkeypatch.setattr(search, "_SMALL_WORK", 0)
    shared = netnines.traffic(network, demands, tolerance=0, threads=3)
    for name in ("unavailability", "traffic_unmet", "outages_per_year"):
        assert getattr(shared, name).value == close(getattr(exact, name).value)

    step = search.ScenarioSearch.step

    def brief_step(self, budget, gap):
        step(self, budget, gap)
        self.exhausted = self.scenarios > 100

    monkeypatch.setattr(search.ScenarioSearch, "step", brief_step)
    runs = [netnines.traffic(network, demands, seed=seed) for seed in range(10)]
    truth = exact.unavailability.value
    assert all(holds(run.unavailability, truth) and not run.converged for run in runs)
    assert sum(holds(run.estimate, truth) for run in runs) >= 8
    widths = [each.upper - each.lower for each in (runs[0].estimate, runs[0].unavailability)]
    assert widths[0] < widths[1] / 2


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
def test_a_worker_walks_a_slice_as_this_process_does(routing):
    case, truth = known(5, routing)
    options = {"routing": routing, "growth": 1}
    system = prepare_traffic(case.network(), case.demands, options).system
    router, everything, budget = Router(system, routing, 1 << 26), Pass(0, math.inf, 0, 0), Budget()
    router.all_up(budget)
    total, forks = router.top(everything, budget)
    for number in range(3):
        total.add(pickle.loads(pickle.dumps(router)).slice(everything, forks, 3, number, budget))
    assert forks and total.down == close(truth.measures["unavailability"])
    assert total.frequency * 8760 == close(truth.measures["outages_per_year"])


def test_a_pass_that_is_cut_short_keeps_true_bounds():
    network, demands = sized_grid()
    exact = netnines.traffic(network, demands, tolerance=0)
    true = {row.id: row.unavailability.value for row in exact.demands}
    for limits in ({"time_limit": 0.002}, {"time_limit": 0.06}, {"memory_limit": "1M"}):
        result = netnines.traffic(network, demands, **{"time_limit": 0.1, **limits})
        assert result.converged == (result.stopped_by is None)
        for name in ("unavailability", "traffic_unmet", "outages_per_year", "mean_outage_hours"):
            assert holds(getattr(result, name), getattr(exact, name).value)
        assert all(holds(row.unavailability, true[row.id]) for row in result.demands)


@pytest.mark.parametrize(("growth", "unavailability"), [(0.98, 0), (1.02, 1)])
def test_a_large_network_is_routed_without_the_programme(growth, unavailability, monkeypatch):
    """With 1 between all pairs of a torus of side k, the best routing loads each link k^3 / 8."""
    monkeypatch.setattr("netnines.engine.traffic.programme.Programme.solve", lambda *_: None)
    torus = nx.convert_node_labels_to_integers(nx.grid_2d_graph(10, 10, periodic=True))
    rng = random.Random(1)
    nx.set_edge_attributes(torus, {link: rng.randint(1, 9) for link in torus.edges}, "metric")
    demands = {u: dict.fromkeys(set(torus) - {u}, growth) for u in torus}
    result = netnines.traffic(
        torus, demands, routing="optimal", link_capacity=125, link_availability=1
    )
    assert result.unavailability.lower == result.unavailability.upper == unavailability
