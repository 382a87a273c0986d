"""Rates, repair times and shared risks from logs whose truth is known."""

import random

import networkx as nx
import pytest
from made_up_logs import World, ring_with_spurs, ticket

import netnines

GRAPH = ring_with_spurs()
TEN_YEARS = World(years=10).period


def fitted(graph, tickets, period=TEN_YEARS, **options):
    result = netnines.fit(graph, outages=tickets, **period, uncertainty=False, **options)
    return result, {row.id: row for row in result.elements}


def every(days, element, hours=5, first=3):
    return [ticket(element, 24 * day, hours) for day in range(first, 3650, days)]


def test_a_long_log_gives_the_true_data_whatever_its_order():
    world = World(years=10, cuts_per_km=0.2, unevenness=0.5)
    true, tickets = world.drawn(GRAPH, 1)
    _, rows = fitted(GRAPH, tickets)
    for *_, link in true.edges(data=True):
        row = rows[link["id"]]
        assert row.failures_per_year.value == pytest.approx(link["failures_per_year"], rel=0.4)
        assert row.mttr_hours.value == pytest.approx(8, rel=0.1)
    random.Random(0).shuffle(tickets)
    assert fitted(GRAPH, tickets)[1] == rows


def test_no_outage_is_not_perfect_and_only_the_really_bad_is_named():
    _, tickets = World(years=10).drawn(GRAPH, 2)
    tickets = [each for each in tickets if each["element"] != "L0"] + every(61, "L4")
    _, rows = fitted(GRAPH, tickets)
    assert rows["L0"].outages == 0 < rows["L0"].failures_per_year.lower
    assert [name for name, row in rows.items() if row.worse_than_class] == ["L4"]


def test_classes_and_young_links_are_told_apart():
    graph = nx.path_graph(7)
    for at, ends in enumerate(graph.edges):
        graph.edges[ends].update({"id": f"L{at}", "class": "aerial" if at < 3 else "buried"})
    graph.edges[2, 3]["in_service_since"] = "2031-06-01"
    tickets = every(73, "L0", 2) + every(73, "L1", 2, first=9) + every(1800, "L4", 40, first=20)
    result, rows = fitted(graph, tickets)
    assert rows["L2"].failures_per_year.value == pytest.approx(5, rel=0.1)
    assert rows["L5"].failures_per_year.value < 0.2
    assert rows["L2"].mttr_hours.value < 3 and rows["L5"].mttr_hours.value > 20
    assert result.to_dict()["elements"][0]["class"] == result.to_pandas()["class"][0]


def test_stated_data_are_the_prior():
    link = nx.Graph([("a", "b", {"id": "L", "failures_per_year": 1, "mttr_hours": 5})])
    _, short = fitted(link, every(9999, "L"), {"log_from": "2021-01-01", "log_to": "2021-01-10"})
    _, long = fitted(link, every(37, "L"))
    assert 1 < short["L"].failures_per_year.value < 4 < 8 < long["L"].failures_per_year.value < 10
    link.edges["a", "b"]["error_factor"] = 1
    assert fitted(link, every(37, "L"))[1]["L"].failures_per_year.value == pytest.approx(1)


def test_an_open_ticket_is_censored():
    tickets = [*every(400, "L1", 10), {**ticket("L2", 24 * 3650 - 100, 1), "end": ""}]
    assert fitted(GRAPH, tickets)[1]["L1"].mttr_hours.value == pytest.approx(20)


def test_a_planted_duct_is_one_shared_risk():
    world = World(years=10, duct=("L0", "L1", "L5"))
    _, tickets = world.drawn(GRAPH, 3)
    result, rows = fitted(GRAPH, tickets)
    [found] = result.together
    assert found.elements == ["L0", "L1", "L5"] and found.expected < 0.01
    assert rows["L0"].outages == sum(each["element"] == "L0" for each in tickets)
    assert rows["L0"].failures_per_year.value > found.outages / 10
    seen, predicted = (x.outages_per_year.value for x in (result.observed, result.predicted))
    assert predicted == pytest.approx(seen, rel=0.15)
    assert "fail-together" in [each.code for each in result.remarks]


def test_storms_are_no_shared_risks():
    world = World(years=4, cuts_per_km=0.05, storm_share=0.6)
    results = [fitted(GRAPH, world.drawn(GRAPH, seed)[1], world.period)[0] for seed in range(4)]
    assert not any(each.together for each in results)
    assert all(each.storm_days and 0.2 < each.storm_share < 1 for each in results)


def test_links_that_go_out_with_their_node_or_span_are_that_failure():
    below = nx.Graph([("a", "b", {"id": "S1", "km": 50}), ("b", "c", {"id": "S2", "km": 50})])
    above = nx.Graph()
    for name, spans in (("ab", "S1"), ("bc", "S2"), ("ac", "S1|S2")):
        above.add_edge(*name, id=name, spans=spans)
    tickets = [each for name in ("S1", "ab", "ac") for each in every(365, name)]
    tickets += [each for name in ("bc", "ac") for each in every(730, name, first=50)]
    tickets += [each for name in ("b", "ab", "bc") for each in every(1825, name, first=99)]
    result, rows = fitted(above, tickets, over=below)
    assert {name: row.outages for name, row in rows.items() if row.outages} == {
        "S1": 10,
        "S2": 5,
        "b": 2,
    }
    assert not result.together


def test_edits_change_nothing_of_what_was_learnt_for_the_others():
    _, tickets = World(years=10).drawn(GRAPH, 4)
    network = netnines.read(GRAPH, outages=tickets, **TEN_YEARS)
    edited = network.without("L0").with_link("n0", "n4", id="new", length_km=50)
    was, now = (
        {row.id: row.unavailability for row in netnines.weakpoints(each).elements}
        for each in (network, edited)
    )
    assert now.pop("new") > 0 and was.pop("L0") > 0
    assert now == pytest.approx(was)
