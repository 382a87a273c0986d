"""Every pass of the engine beside a truth table, exactly and with a tiny cap."""

import itertools
import math
import random
from dataclasses import replace

import pytest
import truth
from capping import capped
from hypothesis import given, settings
from hypothesis import strategies as st

from netnines.engine.connectivity.counts import working_set_counts
from netnines.engine.connectivity.cuts import Cuts
from netnines.engine.connectivity.sites import cut_off_chances
from netnines.engine.connectivity.solve import solve
from netnines.engine.reduce.single_points import single_points
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT

EXACT = Budget(tolerance=0)
MIXED = st.one_of(
    truth.systems(),
    truth.systems(groups=True),
    truth.systems(directed=True),
    truth.systems(directed=True, groups=True),
)


def close(value, expected, digits=1e-10):
    return math.isclose(value, expected, rel_tol=digits)


def site_truth(system, sources, site, perfect_ends):
    """Sums over the states in which no source reaches the site."""
    if perfect_ends:
        system = system.with_failures({system.node_element(v): PERFECT for v in (*sources, site)})
    failing = [e for e, f in enumerate(system.failures) if f.down]
    pairs = [replace(system, terminals=tuple(dict.fromkeys((s, site)))) for s in sources]
    total = 0.0
    for state in itertools.product((0, 1), repeat=len(failing)):
        down = set(itertools.compress(failing, state))
        if not any(truth.works(pair, down) for pair in pairs):
            total += math.prod(system.failures[e][e in down] for e in failing)
    return total


def minimal_cuts(system):
    failing = [e for e, f in enumerate(system.failures) if f.down]
    cuts = []
    for size in range(len(failing) + 1):
        for cut in map(set, itertools.combinations(failing, size)):
            if not any(smaller <= cut for smaller in cuts) and not truth.works(system, cut):
                cuts.append(cut)
    return [tuple(sorted(cut)) for cut in cuts if cut]


@settings(max_examples=300)
@given(MIXED)
def test_both_chances_keep_twelve_digits(system):
    bounds = solve(system, EXACT).bounds
    down = truth.chance_down(system)
    assert bounds.unknown == 0
    assert close(bounds.down, down, 1e-12)
    assert close(bounds.up, 1 - down, 1e-12)


@given(MIXED, st.integers(1, 4))
def test_importance_and_frequency(system, cap):
    exact = solve(system, EXACT, importance=True)
    rough = capped(cap, lambda: solve(system, Budget(), importance=True))
    assert exact.exact
    frequency = 0
    for element, failure in enumerate(system.failures):
        if failure.down:
            expected = truth.birnbaum(system, element)
            frequency += expected * failure.frequency
            assert close(exact.birnbaum[element].value, expected)
            assert truth.contains(rough.birnbaum[element], expected)
    assert close(exact.outages_per_hour.value, frequency)
    assert truth.contains(rough.outages_per_hour, frequency)
    assert truth.contains(rough.bounds.unavailability, truth.unavailability(system))
    assert truth.contains(rough.bounds.availability, truth.availability(system))


def test_a_tiny_cap_really_drops_states():
    complete = truth.system_of(list(itertools.combinations(range(5), 2)), 0.3, rate=1)
    rough = capped(3, lambda: solve(complete, Budget(), importance=True))
    assert rough.bounds.unknown > 1e-3
    assert truth.contains(rough.outages_per_hour, truth.frequency(complete))


@given(MIXED, st.randoms(use_true_random=False))
def test_links_that_are_never_or_always_down(system, rng):
    for link in rng.sample(range(system.link_count), 2):
        system = truth.pinned(system, link, rng.random() < 0.5)
    solution = solve(system, EXACT, importance=True)
    assert close(solution.bounds.down, truth.unavailability(system))
    for link in range(system.link_count):
        assert close(solution.birnbaum[link].value, truth.birnbaum(system, link))


@given(MIXED, st.integers(1, 2), st.booleans(), st.integers(1, 4))
def test_sites(system, source_count, perfect_ends, cap):
    nodes = range(system.node_count)
    sources = random.Random(system.link_count).sample(nodes, source_count)
    exact = cut_off_chances(system, sources, EXACT, perfect_ends, nodes)
    rough = capped(cap, lambda: cut_off_chances(system, sources, Budget(), perfect_ends, nodes))
    for site in nodes:
        expected = site_truth(system, sources, site, perfect_ends)
        assert exact[site].lower == exact[site].upper
        assert close(exact[site].value, expected)
        assert truth.contains(rough[site], expected)


@settings(max_examples=150)
@given(MIXED, st.integers(1, 6))
def test_cuts(system, few):
    def chance(cut):
        return math.prod(system.failures[element].down for element in cut)

    expected = sorted(minimal_cuts(system), key=chance, reverse=True)
    cuts = Cuts(system)
    found, complete = cuts.likeliest(1000, Budget())
    assert complete
    assert sorted(found) == sorted(expected)
    assert list(map(chance, found)) == pytest.approx(list(map(chance, expected)), rel=1e-9, abs=0)
    assert cuts.likeliest(few, Budget())[0] == found[:few]
    single, complete = single_points(system, Budget())
    assert complete
    failing = [element for element in single if system.failures[element].down]
    assert failing == sorted(cut[0] for cut in expected if len(cut) == 1)


@settings(max_examples=150)
@given(MIXED)
def test_single_points_need_no_failure_data(system):
    single = set(single_points(system, Budget())[0])
    alone = {e for e in range(len(system.failures)) if not truth.works(system, {e})}
    alone = alone if truth.works(system, set()) else set()
    terminals = set(map(system.node_element, system.terminals))
    assert alone - terminals <= single <= alone


@given(MIXED)
def test_counts(system):
    links = range(system.link_count)
    expected = [
        sum(truth.works(system, set(links) - set(up)) for up in itertools.combinations(links, size))
        for size in range(system.link_count + 1)
    ]
    assert working_set_counts(system, EXACT) == expected
