"""Slices against truth tables. They run on threads here; test_on_dask.py sends them to workers."""

import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import pytest
import truth
from hypothesis import given
from hypothesis import strategies as st

from netnines.engine.connectivity.solve import solve
from netnines.engine.slicing import pivots, slices
from netnines.model.budget import Budget

EXACT = Budget(tolerance=0)


@pytest.fixture(autouse=True, scope="module")
def brief_order_searches():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(pivots, "_SEARCH_VISITS", 1e5)
        patch.setattr(pivots, "_TRIAL_SEARCH_VISITS", 1e4)
        yield


def sliced(system, count, budget=EXACT, head_start=0):
    with ThreadPoolExecutor(1) as pool:
        return slices.solve_in_slices(system, pool, budget, count, True, head_start)


def grid(side, down, **options):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    return truth.system_of(list(graph.edges), down, rate=0.01, **options)


def close(value):
    return pytest.approx(value, rel=1e-10, abs=0)


@given(st.one_of(truth.systems(), truth.systems(groups=True, directed=True)), st.integers(1, 9))
def test_slices_add_up_to_the_truth(system, count):
    solution, _ = sliced(system, count)
    assert solution.exact
    assert solution.bounds.down == close(truth.unavailability(system))
    assert solution.bounds.up == close(truth.availability(system))
    assert solution.outages_per_hour.value == close(truth.frequency(system))


@pytest.mark.parametrize("down", [1e-9, 0.2, 0.999])
@pytest.mark.parametrize(
    "model",
    [
        {},
        {"terminals": [0, 24]},
        {"terminals": [0, 24], "directed": True},
        {"terminals": [2, 10, 24], "node_down": dict.fromkeys(range(25), 1e-10)},
    ],
)
def test_many_slices_equal_one_sweep(down, model):
    system = grid(5, down, **model)
    whole, (solution, count) = solve(system, EXACT, True), sliced(system, 12)
    assert count == 12
    assert solution.bounds == close(whole.bounds)
    assert solution.outages_per_hour.value == close(whole.outages_per_hour.value)
    rounding = 1e-14 * min(whole.bounds[:2])  # a fixed element's importance is a difference
    for ours, theirs in zip(solution.birnbaum, whole.birnbaum, strict=True):
        assert ours.value == pytest.approx(theirs.value, rel=1e-9, abs=rounding)


@pytest.mark.parametrize("down", [1e-3, 0.05])
def test_the_whole_meets_the_tolerance_and_holds_the_truth(down):
    system, budget = grid(9, down), Budget(tolerance=1e-3)
    whole, (solution, count) = solve(system, EXACT, True), sliced(system, 7, budget)
    assert count == 7
    assert solution.bounds.unknown > 0
    assert budget.satisfied_by(solution.bounds)
    assert truth.contains(solution.bounds.unavailability, whole.bounds.down)
    assert truth.contains(solution.outages_per_hour, whole.outages_per_hour.value)
    for ours, theirs in zip(solution.birnbaum, whole.birnbaum, strict=True):
        assert truth.contains(ours, theirs.value)


def test_bounds_stay_true_when_slices_never_come_back(monkeypatch):
    solve_all = slices._solve_on_workers
    monkeypatch.setattr(
        slices, "_solve_on_workers", lambda leaves, *rest: solve_all(leaves[1:], *rest)
    )
    system = grid(5, 0.3)
    whole, (solution, _) = solve(system, EXACT, True), sliced(system, 4)
    assert solution.bounds.unknown > 0
    assert truth.contains(solution.bounds.unavailability, whole.bounds.down)
    assert truth.contains(solution.outages_per_hour, whole.outages_per_hour.value)


def test_easy_blocks_beside_a_hard_one(monkeypatch):
    chain = [*grid(4, 0.1).ends, *((u + 15, v + 15) for u, v in grid(7, 0.1).ends), (63, 64)]
    system = truth.system_of(chain, 0.1, rate=0.01)

    def hard_when_large(system, budget, importance=False):
        glancing = system.link_count > 50 and budget.remaining < 60
        return slices.Solution(slices.UNKNOWN) if glancing else solve(system, budget, importance)

    monkeypatch.setattr(slices, "solve", hard_when_large)
    monkeypatch.setattr(slices, "_SECONDS_A_COST", 1e9)
    whole, (solution, count) = solve(system, EXACT, True), sliced(system, 3, head_start=30)
    assert count == 3
    assert solution.bounds == close(whole.bounds)
    assert solution.outages_per_hour.value == close(whole.outages_per_hour.value)


def test_slices_that_outgrow_the_memory_are_cut_further():
    system = grid(10, 0.5)
    small = Budget(tolerance=0, memory_bytes=1 << 20, deadline=time.monotonic() + 60)
    assert solve(system, small).bounds.unknown > 0
    with ThreadPoolExecutor(1) as pool:
        solution, count = slices.solve_in_slices(system, pool, small, 1, head_start=0)
    assert count > 1
    assert solution.bounds == close(solve(system, EXACT).bounds)


def test_a_group_that_spans_the_network_is_fixed_first():
    system = grid(7, 0.1)
    group = len(system.failures)
    members = range(0, system.link_count, 5)
    groups_of = [(group,) if element in members else () for element in range(group + 1)]
    system = replace(
        system, failures=(*system.failures, truth.failure(0.1, 1)), groups_of=tuple(groups_of)
    )
    assert pivots.best_pivot(system, EXACT).element == group
