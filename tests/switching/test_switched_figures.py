"""Figures with devices, against published sums, failure modes, truth tables and a simulation."""

import itertools
import math
import random
from dataclasses import replace

import pytest
from feeders import YEAR, bus_2, failure_modes, random_feeder, simulated, until_repair
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines

KINDS = {"feeder": {}, "backup": {"spreads": False}, "arcs": {"spreads": False, "directed": True}}


def near(expected, rel=1e-5):
    return pytest.approx(expected, rel=rel, abs=1e-12)


def yearly(result):
    hours = result.downtime_minutes_per_year.value / 60
    return result.outages_per_year.value, hours, result.momentary_per_year.value


def asked(feeder, function=netnines.analyze, **options):
    if feeder.sources:
        return function(feeder.network(), source=feeder.sources, from_source=True, **options)
    return function(feeder.network(), terminals=feeder.terminals, **options)


@pytest.mark.parametrize(
    ("changes", "saifi", "saidi", "energy"),
    [
        ({}, 0.24821, 3.61259, 37.746),
        ({"disconnectors": False, "fuses": False, "ties": False}, 0.60235, 22.49643, 231.263),
        ({"disconnectors": False, "ties": False}, 0.24821, 4.16299, 43.824),
        ({"fuses": False}, 0.60235, 6.74983, 67.286),
        ({"transformer_hours": 10}, 0.24821, 0.76557, 8.844),
        ({"fuses": False, "ties": False}, 0.60235, 9.93408, 149.188),
    ],
    ids="ABCDEF",
)
def test_the_roy_billinton_test_system(changes, saifi, saidi, energy):
    assert yearly(asked(bus_2(**changes))) == near((saifi, saidi, 0), 0.005)
    by_energy = asked(bus_2(**changes, by_energy=True))
    assert by_energy.customer_minutes_per_year.value / 60 == near(energy, 0.005)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(12))
def test_every_site_agrees_with_the_failure_modes(kind, seed):
    feeder = random_feeder(seed, **KINDS[kind])
    sites = asked(feeder, netnines.sites, tolerance=0).sites
    for site in sites:
        assert yearly(site) == near(
            failure_modes(feeder, lambda served, x=site.id: x not in served)
        )
        parts = site.switching_minutes_per_year + site.repair_minutes_per_year
        assert parts.value == near(site.downtime_minutes_per_year.value, 1e-12)
    total = sum(site.customers for site in sites)
    means = [sum(x.customers * yearly(x)[at] for x in sites) / total for at in range(3)]
    assert list(yearly(asked(feeder, tolerance=0))) == near(means, 1e-9)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("seed", range(20, 30))
def test_terminals_and_large_outages_agree_with_the_failure_modes(kind, seed):
    feeder = random_feeder(seed, **KINDS[kind])
    customers = {node["id"]: node["customers"] for node in feeder.nodes}
    least = sum(customers.values()) // 3 + 1

    def is_large(served):
        return sum(customers[node] for node in customers.keys() - served) >= least

    result = asked(feeder, affecting=least, tolerance=0)
    assert yearly(result) == near(failure_modes(feeder, is_large))
    in_all = asked(feeder, tolerance=0).customer_minutes_per_year
    assert result.customer_minutes_per_year.value == near(in_all.value, 1e-9)

    terminals = ["n0", *sorted(feeder.served({}) - set(feeder.sources))[-2:]]
    apart = replace(feeder, sources=[], terminals=terminals)
    if apart.served({}) >= set(terminals) and len(terminals) > 1:
        expected = failure_modes(apart, lambda served: not served >= set(terminals))
        assert yearly(asked(apart, tolerance=0)) == near(expected)


@pytest.mark.parametrize("seed", range(10))
def test_what_awaits_a_repair_agrees_with_the_truth_table(seed):
    feeder = random_feeder(seed, rate=200, size=4, spreads=seed % 4 > 0)
    site = next(x for x in asked(feeder, netnines.sites, tolerance=0).sites if x.id == "n3")
    truth = until_repair(feeder, lambda served: "n3" not in served)
    assert site.repair_minutes_per_year.value / 60 / YEAR == near(truth, 1e-10)


@pytest.mark.parametrize("seed", range(3))
def test_frequent_faults_agree_with_a_simulation(seed):
    feeder = random_feeder(seed, rate=4, times=(0.5, 1, 3))
    outages, hours = simulated(feeder, 1000, seed)
    for site in asked(feeder, netnines.sites).sites:
        noise = 4 / math.sqrt(1000 * outages[site.id] + 1)
        assert yearly(site)[:2] == near((outages[site.id], hours[site.id]), 0.03 + 1.5 * noise)


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.integers(0, 10**6))
def test_shuffling_and_turning_links_changes_nothing(seed):
    feeder, rng = random_feeder(seed, rate=3), random.Random(seed)
    other_end = {"source": "target", "target": "source"}

    def turned(link):
        ends = {"source": link["target"], "target": link["source"]}
        return (
            link | ends | {x: other_end.get(link[x], link[x]) for x in ("breaker", "disconnector")}
        )

    links = [
        rng.choice([link, turned(link)]) for link in rng.sample(feeder.links, len(feeder.links))
    ]
    other = replace(feeder, links=links, nodes=feeder.nodes[::-1])
    assert yearly(asked(other, tolerance=0)) == near(yearly(asked(feeder, tolerance=0)), 1e-9)


@pytest.mark.parametrize("seed", range(5))
def test_weak_points_save_what_they_say(seed):
    feeder = random_feeder(seed, rate=1e-3)
    result = asked(feeder, netnines.weakpoints, tolerance=0)
    now = result.downtime_minutes_per_year.value

    def saved_by(name, **cells):
        tables = {
            table: [row | cells if row["id"] == name else row for row in getattr(feeder, table)]
            for table in ("links", "nodes", "groups")
        }
        return now - asked(replace(feeder, **tables), tolerance=0).downtime_minutes_per_year.value

    for point in result.elements[:3]:
        saved = saved_by(point.id, failures_per_year=0)
        assert point.downtime_saved_minutes_per_year == near(saved, 1e-4)
    assert sum(point.outage_share for point in result.elements) == near(1, 1e-9)
    for each in result.improvements[:6]:
        link = next(link for link in feeder.links if link["id"] == each.link)
        end = "source" if link["source"] == each.node else "target"
        if each.change == "automatic":
            cells = {"switch_hours": 0}
        else:
            cells = {each.change: "both" if link[each.change] else end}
        assert each.minutes_saved_per_year == near(saved_by(each.link, **cells), 1e-3)


def test_the_likeliest_cuts_name_elements_and_not_zones():
    result = asked(bus_2(transformer_hours=1), netnines.weakpoints, cuts=3)
    longest = 0.065 * 0.8 * 5 / YEAR
    assert [cut.probability for cut in result.cuts] == near([longest] * 3, 1e-4)
    assert all(cut.kinds == ["link"] for cut in result.cuts)


def test_sizes_and_comparisons_count_switching():
    feeder = bus_2()
    size = asked(feeder, netnines.sites, sizes=True).sizes[-3]
    large = asked(feeder, affecting=size.customers)
    assert size.outages_per_year.value == near(large.outages_per_year.value)

    result = netnines.compare(bus_2(ties=False).network(), feeder.network(), source="bus")
    assert result.after.unavailability == asked(feeder).unavailability
    change = sum(site.customers * site.change_minutes_per_year.value for site in result.sites)
    assert change == near(result.change.customer_minutes_per_year.value)
    assert change < 0


@pytest.mark.parametrize("seed", range(4))
def test_a_perfect_site_loses_only_its_own_faults(seed):
    feeder = random_feeder(seed, rate=50)
    sites = asked(feeder, netnines.sites, perfect_terminals=True, tolerance=0).sites
    spared = {*feeder.sources, "n7"}
    nodes = [x | {"failures_per_year": 0} if x["id"] in spared else x for x in feeder.nodes]
    others = asked(replace(feeder, nodes=nodes), netnines.sites, tolerance=0).sites
    found, expected = (next(x for x in rows if x.id == "n7") for rows in (sites, others))
    assert yearly(found) == near(yearly(expected), 1e-9)


def test_bounds_hold_when_the_time_runs_out():
    feeder = random_feeder(3, rate=1, spreads=False, directed=True)
    hurried = asked(feeder, time_limit=1e-9)
    assert not hurried.converged
    assert (
        hurried.unavailability.lower <= asked(feeder).unavailability <= hurried.unavailability.upper
    )


def test_design_finds_the_front_of_ties_and_closed_links():
    feeder = bus_2(fuses=False)
    closed = {"id": "closed", "source": "A3", "target": "D3", "failures_per_year": 0.1}
    offered = [tie | {"cost": cost} for tie, cost in zip(feeder.ties, (2, 4), strict=True)]
    offered.append(closed | {"mttr_hours": 5, "cost": 1})
    built = [link for link in feeder.links if not link.get("standby")]
    planned = [link | {"status": "planned"} for link in offered]
    result = asked(replace(feeder, links=built + planned), netnines.design)
    sets = [each for count in range(4) for each in itertools.combinations(offered, count)]
    front = []
    for chosen in sorted(sets, key=lambda links: sum(link["cost"] for link in links)):
        down = asked(replace(feeder, links=[*built, *chosen])).unavailability.value
        if not front or down < front[-1][1]:
            front.append((sorted(link["id"] for link in chosen), down))
    assert [sorted(point.links) for point in result.front] == [links for links, _ in front]
    assert [point.unavailability.value for point in result.front] == near([x for _, x in front])
