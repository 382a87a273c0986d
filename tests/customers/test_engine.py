"""The engine for customers against truth tables: exact, and with tiny caps."""

import itertools
import math
import random
from dataclasses import replace

import pytest
import truth
from capping import capped
from customer_truth import Table, cut_off, harm, lost, services
from hypothesis import given, settings
from hypothesis import strategies as st

from netnines.engine.customers.cuts import Losses, likeliest_large_cuts
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.sites import site_measures, with_perfect_sources
from netnines.engine.customers.small_branches import WithoutSmallBranches
from netnines.engine.customers.solve import solve_service
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT
from netnines.model.supply import Supply

EXACT = Budget(tolerance=0)
EITHER = st.one_of(services(), services(affecting=True))


def is_exactly(quantity, value, near=1e-18):
    return quantity.lower == quantity.upper == pytest.approx(value, rel=1e-10, abs=near)


def holds(quantity, value, near=1e-18):
    return quantity.lower * (1 - 1e-10) - near <= value <= quantity.upper * (1 + 1e-10) + near


@settings(max_examples=100)
@given(EITHER, st.integers(1, 3))
def test_measures_and_importances(service, cap):
    system = service.system
    table = Table(system, harm(service))
    exact = solve_service(service, EXACT, importance=True)
    rough = capped(cap, lambda: solve_service(service, Budget(), importance=True))
    down, frequency = table.mean(), table.frequency()
    elements = [e for e, f in enumerate(system.failures) if f.down or system.kind(e) != "node"]
    birnbaum = {element: table.birnbaum(element) for element in elements}
    for solution, agrees in [(exact, is_exactly), (rough, holds)]:
        assert agrees(solution.bounds.unavailability, down, 0)
        assert agrees(solution.bounds.availability, 1 - down, 1e-14)
        assert agrees(solution.outages_per_hour, frequency, 1e-14 * down)
        assert all(agrees(solution.birnbaum[e], birnbaum[e], 1e-14) for e in elements)
    assert solve_service(service, EXACT).bounds == pytest.approx(exact.bounds)


@settings(max_examples=40)
@given(services(most=7), st.integers(1, 3), st.booleans())
def test_each_sites_downtime_and_outages(service, cap, perfect_ends):
    service = with_perfect_sources(service) if perfect_ends else service
    exact = site_measures(service, EXACT, perfect_ends)
    rough = capped(cap, lambda: site_measures(service, Budget(), perfect_ends))
    for node in range(service.system.node_count):
        system = service.system
        if perfect_ends:
            system = system.with_failures({system.node_element(node): PERFECT})
        table = Table(system, lambda down, system=system, node=node: node in cut_off(system, down))
        down, frequency = table.mean(), table.frequency()
        for (chances, outages), agrees in [(exact, is_exactly), (rough, holds)]:
            assert agrees(chances[node], down)
            assert agrees(outages[node], frequency, 1e-14 * down)


@settings(max_examples=80)
@given(EITHER)
def test_cuts_and_the_customers_that_they_take_out(service):
    system, failures = service.system, service.system.failures
    never = frozenset(e for e, failure in enumerate(failures) if not failure.up)
    before = lost(service, never)

    def is_outage(down):
        if service.affecting is None:
            return lost(service, never | down) > before
        return harm(service)(never | down) and not harm(service)(never)

    failing = [e for e, failure in enumerate(failures) if failure.down and failure.up]
    minimal = []
    for size in range(1, len(failing) + 1):
        for each in map(frozenset, itertools.combinations(failing, size)):
            if not any(cut <= each for cut in minimal) and is_outage(each):
                minimal.append(each)

    losses = Losses(Forest(service))
    if service.affecting is None:
        cuts, complete = losses.likeliest(6, EXACT)
    else:
        cuts, complete = likeliest_large_cuts(solve_service(service, EXACT).whole, 6, EXACT)

    def chance(cut):
        return math.prod(failures[element].down for element in cut)

    assert complete and set(map(frozenset, cuts)) <= set(minimal) and len(set(cuts)) == len(cuts)
    expected = sorted(map(chance, minimal), reverse=True)[:6]
    assert list(map(chance, cuts)) == pytest.approx(expected, rel=1e-9, abs=0)
    for cut in cuts:
        assert losses.taken_out(cut) == pytest.approx(lost(service, never | set(cut)) - before)

    single, complete = losses.single_points(EXACT)
    truly = {e: lost(service, never | {e}) - before for e in range(len(failures)) if is_outage({e})}
    for node, own in enumerate(service.customers):
        element = system.node_element(node)
        if not failures[element].down and truly.get(element) == pytest.approx(own):
            del truly[element]
    assert complete and single == pytest.approx(truly)


@pytest.mark.parametrize("seed", range(6))
def test_bounds_without_the_small_branches_hold_the_exact_answer(seed):
    rng = random.Random(seed)
    ends = [(0, 1), (1, 2), (2, 0), *((rng.randrange(v), v) for v in range(3, 90))]
    downs = [10 ** rng.uniform(-5, -2) for _ in ends]
    system = truth.system_of(ends, downs, [0], node_down={1: 1e-4, 40: 0.02}, rate=1e-3)
    duct = (len(system.failures),)
    system = replace(
        system,
        directed=tuple(link == 89 and seed % 2 == 0 for link in range(90)),
        ends=(*system.ends[:-1], system.ends[-1][::-1]),
        failures=(*system.failures, truth.failure(1e-3, 1e-3)),
        groups_of=(*(duct * (50 < link < 55) for link in range(90)), *[()] * 91),
    )
    customers = tuple(float(200 if rng.random() < 0.1 else 1) for _ in range(90))
    service = Supply(system, customers, rng.uniform(0.1, 0.4) * sum(customers))
    exact = solve_service(service, EXACT, importance=True)
    coarse = WithoutSmallBranches(Forest(service), lambda x, limits: solve_service(x, limits, True))
    while not coarse.exhausted:
        coarse.step(Budget(), 0.0)
        assert holds(coarse.bounds.unavailability, exact.bounds.down)
        assert holds(coarse.outages_per_hour, exact.outages_per_hour.value)
    assert coarse.bounds.unknown < exact.bounds.down
