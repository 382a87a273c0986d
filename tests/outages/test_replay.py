"""The replay against one that asks NetworkX at every moment, and the spread of whole periods."""

import datetime
import math
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up_logs import FIRST_DAY, World, replayed, ring_with_spurs, ticket

import netnines

DAYS = 20
PERIOD = {"log_from": "2021-01-01", "log_to": "2021-01-20", "uncertainty": False}


@settings(max_examples=12, deadline=None, derandomize=True)
@given(st.integers(0, 10**6), st.sampled_from(["all", "customers", "large"]), st.booleans())
def test_the_replay_equals_an_independent_one(seed, service, directed):
    luck = random.Random(seed)
    graph = ring_with_spurs(5, 2)
    graph.edges["n0", "n1"]["groups"] = graph.edges["n2", "n3"]["groups"] = "duct"
    ends = {link["id"]: (u, v) for u, v, link in graph.edges(data=True)}
    names = [*ends, "n0", "n2", "duct"]
    tickets = [
        ticket(luck.choice(names), luck.uniform(-50, 500), luck.uniform(1, 60)) for _ in names * 2
    ]
    asked = {"groups": [{"id": "duct", "length_km": 5}]}
    if service == "all":
        asked["terminals"] = list(graph)
    else:
        asked |= {"source": "n0", "affecting": 3 if service == "large" else None}
    if directed:  # an arc that changes nothing, and takes the replay off the kernel
        graph = nx.MultiGraph(graph)
        graph.add_edge("n0", "s0", directed=True, availability=0)

    def cut_off(down):
        left = ring_with_spurs(5, 2)
        left.remove_edges_from(ends[name] for name in down & ends.keys())
        if "duct" in down:
            left.remove_edges_from([("n0", "n1"), ("n2", "n3")])
        left.remove_nodes_from(down)
        served = nx.node_connected_component(left, "n0") if "n0" in left else set()
        lost = set(graph) - served - {"n0"}
        return (
            lost
            if service == "customers"
            else {0}
            if len(lost) >= (3 if service == "large" else 1)
            else set()
        )

    hours, outages = replayed(tickets, cut_off, FIRST_DAY, FIRST_DAY + datetime.timedelta(DAYS))
    sites = len(graph) - 1 if service == "customers" else 1
    observed = netnines.fit(graph, outages=tickets, **PERIOD, **asked).observed
    assert observed.unavailability.value == pytest.approx(hours / sites / 24 / DAYS)
    assert observed.outages_per_year.value == pytest.approx(outages / sites * 365 / DAYS)


def test_traffic_and_routes_are_replayed():
    ring = nx.cycle_graph("abc")
    tickets = [ticket("a-b", 10, 6), ticket("b-c", 100, 12), ticket("a-c", 106, 12)]
    traffic = {"demands": {"a": {"b": 6, "c": 6}}, "link_capacity": 10}
    routes = {"routes": [{"capacity": 1, "path": path} for path in ("a|c", "a|b|c")], "need": 1}
    for asked, hours in ((traffic, 18), (routes, 6)):
        observed = netnines.fit(ring, outages=tickets, **PERIOD, **asked).observed
        assert observed.unavailability.value == pytest.approx(hours / 24 / DAYS)


def test_years_add_up_and_a_model_that_misses_the_overlaps_is_told():
    ring, world = nx.cycle_graph("abcd"), World(years=3)
    pairs = [("a-b", "c-d"), ("b-c", "a-d")]
    tickets = [
        ticket(name, 2000 * at + late, 10)
        for at in range(12)
        for late, name in enumerate(pairs[at % 2])
    ]
    result = netnines.fit(ring, outages=tickets, **world.period, uncertainty=False)
    assert [(row.year, row.observed_minutes / 540) for row in result.years] == [
        *[("2021", 5), ("2022", 4), ("2023", 3), ("all", 12)]
    ]
    assert result.more_than_luck and not result.together


def test_the_whole_networks_saidi_is_a_sum_over_independent_spurs():
    star = nx.star_graph(20)
    nx.set_edge_attributes(star, 0.5, "failures_per_year")
    nx.set_edge_attributes(star, 2, "mttr_hours")
    result = netnines.sla(star, source=0, target=0.999, period="year", repair_shape="fixed")
    # A Poisson number of outages with a mean of 10, each of 6 minutes for the average customer.
    found = [each.value for each in result.network_percentiles_minutes.values()]
    assert found == pytest.approx([60, 84, 108], abs=0.5)


def test_sla_draws_repair_times_from_the_log():
    link = nx.Graph([("a", "b", {"id": "L"})])
    tickets = [ticket("L", 870 * at, 50 if at % 10 == 0 else 0.01) for at in range(100)]
    asked = {"outages": tickets, **World(years=10).period}
    result = netnines.sla(link, **asked, target=0.99, tolerance=0.04)
    # A month is missed if it holds 7.3 hours of a long repair, of which there is one a year.
    window = (730 + 50 - 2 * 7.3) / 8760
    assert result.repair_shape == "log"
    assert result.miss_probability.value == pytest.approx(1 - math.exp(-window), rel=0.05)
