"""What a manager reads first, and what keeps the page quick."""

import json
import re
from html import unescape
from pathlib import Path

import networkx as nx
import pytest

import netnines
from netnines.model.text import fix, option
from netnines.reporting.page import FEWEST_ROWS
from netnines.reporting.plain_words import plain
from netnines.results.kinds import HOURS, MINUTES
from netnines.results.quantity import Quantity
from netnines.study import prepare

EXAMPLES = Path(__file__).parents[2] / "examples"


def first_screen(result):
    header = re.search(r"<header>(.*?)</header>", result.html, re.S)[1]
    return " ".join(unescape(re.sub(r"<[^>]*>", "", header)).split())


def tables_of(result):
    data = json.loads(re.search(r'id="data">(.*?)</script>', result.html)[1])
    return {each["id"]: each for each in data["tables"]}


def spur():
    """Hub - a - b. The links are down 0.1% and 0.2% of the time; a has 30 customers and b 10."""
    graph = nx.Graph()
    graph.add_edge("Hub", "a", unavailability=0.001)
    graph.add_edge("a", "b", unavailability=0.002)
    nx.set_node_attributes(graph, {"Hub": 0, "a": 30, "b": 10}, "customers")
    return graph


def test_it_says_how_customers_fare_and_what_hurts_most():
    text = first_screen(netnines.report(spur(), source="Hub"))
    # 0.001 + 0.999 * 0.002 / 4 of 8,760 hours; with Hub-a perfect, 0.002 / 4 is left.
    assert "The average customer is without service for 13.1 hours a year." in text
    assert (
        "Link Hub-a: 66.7% of the downtime, or 8.76 hours a year. "
        "Its failure alone cuts off 40 customers."
    ) in text


def test_without_sources_it_says_what_the_figure_is_not():
    text = first_screen(netnines.report(spur()))
    assert "not what a customer sees" in text and "name the sites that feed" in text


@pytest.mark.parametrize(
    ("goal", "built"),
    [({}, "Hub-b"), ({"budget": 1000}, "dear, Hub-b"), ({"budget": 1}, "nothing")],
)
def test_the_recommended_design_is_named_and_marked(goal, built):
    graph = nx.MultiGraph(spur())
    graph.add_edge("Hub", "b", id="Hub-b", candidate=True, cost=5, unavailability=0.01)
    graph.add_edge("Hub", "a", id="dear", candidate=True, cost=500, unavailability=0.001)
    result = netnines.report(graph, source="Hub", **goal)
    front = tables_of(result)["front"]
    built = built.replace("dear", "dear (Hub to a)")
    assert front["rows"][front["tags"].index("recommended")][0] == built
    assert f"Build {built}" in first_screen(result)


@pytest.fixture(scope="module")
def full():
    folder = EXAMPLES / "isp"
    files = {name: folder / f"{name}.csv" for name in ("nodes", "groups")}
    demands = [{"source": "Hub", "target": "Farm", "amount": 1}]
    asked = {"target": 0.999, "failure_factor": 2, "tolerance": 0.1, "demands": demands}
    return netnines.report(folder / "links.csv", source="Hub", link_capacity=10, **files, **asked)


def test_no_flag_or_jargon_is_near_the_top(full):
    text = first_screen(full)
    assert text.index("What if:") < text.index("The average customer")
    assert not re.search(r"--|Birnbaum|SAIDI|navailability|ertified", text)


def test_each_figure_says_which_service_it_is_about(full):
    text = first_screen(full)
    for figure in ("Availability", "Downtime a year", "Outages a year", "What hurts most"):
        assert f"{figure} for the average customer" in text
    assert text.index("Traffic: On average") < text.index("Some demand is hit")
    assert text.index("Some demand is hit") < text.index("Downtime a year")
    assert "Downtime a year for all sites connected" in first_screen(netnines.report(spur()))


def test_link_7_is_not_taken_for_node_7():
    graph = nx.Graph([("1", "7", {"id": "7"})])
    demands = [{"source": "1", "target": "7", "amount": 1}]
    asked = {"link_availability": 0.9, "node_availability": 0.99, "link_capacity": 5}
    causes = tables_of(netnines.report(graph, demands=demands, **asked))["scenarios"]
    marks = {row[0]: each for row, each in zip(causes["rows"], causes["marks"], strict=True)}
    assert marks["7 (1 to 7)"] == ["link:7"] and marks["site 7"] == ["node:7"]


def test_a_column_has_one_unit(full):
    for table in tables_of(full).values():
        for cells, ranks in zip(zip(*table["rows"], strict=True), table["ranks"], strict=True):
            assert not ranks or not re.search("second|minute|hour|day|year", " ".join(cells))
            assert not ranks or len({"%" in cell for cell in cells if cell}) == 1


def test_an_assumption_is_said_once():
    result = netnines.report(nx.cycle_graph(4), link_availability=0.9, source=0, suggest=0)
    sentence = "each site but a source counts 1"
    assert sum(sentence in each for each in result.assumptions) == 1
    assert result.html.count(sentence) == 1


def test_a_default_is_not_said_again_for_the_candidates(full):
    assert any("from length for 16 links" in each for each in full.by_customer.design.assumptions)
    assert full.html.count("Failures follow from length") == 1


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Down for the whole time: a (" + option("down") + ").", "Down for the whole time: a."),
        ("Or give " + fix(largest_part=True) + ".", "Or give “Largest part only”."),
        ("Give the " + option("over", "FILE") + ".", "Give the “Layer below”."),
        ("Check a--b (--down) and " + option("time_limit"), "Check a--b (--down) and “Time limit”"),
        (
            "Read it with " + fix(column={"mttr_hours": "Restore (min)"}),
            "Read it with “Restore (min)” as repair time",
        ),
    ],
)
def test_a_remark_is_told_in_plain_words(text, words):
    assert plain(text) == words


def test_rounding_never_fills_a_year():
    assert MINUTES.in_unit(Quantity.exactly(525_590)) == "525,500"
    assert HOURS.in_unit(Quantity.exactly(525_590 / 60)) == "8,750"
    assert MINUTES.in_unit(Quantity.exactly(525_600)) == "525,600"


def test_sections_share_one_study_and_late_tables_say_that_they_are_cut(monkeypatch):
    calls, prepared = [], prepare._prepared
    monkeypatch.setattr(prepare, "_prepared", lambda *x: calls.append(x) or prepared(*x))
    result = netnines.report(nx.star_graph(600), link_availability=0.9, source=0, time_limit=1e-3)
    assert len(calls) == 1
    assert len(tables_of(result)["elements"]["rows"]) == FEWEST_ROWS
    assert f"the first {FEWEST_ROWS} of 600 rows" in result.html
    assert len(result.weakpoints.elements) == 600


def test_a_plan_that_was_saved_is_reported_as_built(tmp_path):
    study, saved = EXAMPLES / "isp" / "study.toml", tmp_path / "plan.toml"
    [pick] = netnines.design(study, budget=200_000, save_as=saved).front
    text = first_screen(netnines.report(saved, scenario="advised"))
    assert f"This scenario builds hub-harbour, at a cost of {pick.cost:,.0f}." in text
    assert f"Its edits save {pick.minutes_saved_per_year.value:.0f} minutes" in text
    assert "What to build" not in text


def test_a_scenarios_purchases_come_out_of_the_budget():
    result = netnines.report(EXAMPLES / "isp" / "study.toml", scenario="harbour", budget=200_000)
    assert [each.cost <= 60_000 for each in result.by_customer.design.front] == [True]
    assert "What to build next" in first_screen(result)


def test_modules_that_were_bought_have_the_cost_that_design_gave(tmp_path):
    folder, saved = EXAMPLES / "traffic", tmp_path / "plan.toml"
    offer = {"demands": folder / "demands.csv", "module": "10G=700", "budget": 3000}
    [pick] = netnines.design(folder / "links.csv", **offer, save_as=saved).front
    assert pick.modules > 1
    text = first_screen(netnines.report(saved, scenario="advised"))
    assert f"on Birch-Elm, at a cost of {pick.cost:,.0f}. Its edits save" in text


def test_a_scenario_that_only_changes_data_builds_nothing():
    result = netnines.report(EXAMPLES / "isp" / "study.toml", scenario="crew", budget=200_000)
    assert "What was built" not in first_screen(result)
