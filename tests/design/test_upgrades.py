"""Modules, links, spans and moves, against an exhaustive search and the ordinary commands."""

import csv
import math
import subprocess
import sys
import threading

import networkx as nx
import pytest
from design.upgrades import Case, every_plan, front_of, over_fibre, with_modules
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import netnines
from netnines.planning.upgrade import layouts, offers
from netnines.views import view_of
from netnines.views.design import advice


def with_own_target(seed):
    case = with_modules(seed)
    case.demands[0] |= {"priority": 1, "sla_target": 0.975}
    case.demands[1] |= {"priority": 2}
    return case


def with_bundle(seed):
    case = with_modules(seed)
    case.links[0] |= {"bundle": "lag", "capacity": 2, "module_capacity": 4, "module_cost": 3}
    case.links[-1] = case.links[0] | {"id": "twin", "module_cost": 4}
    return case


KINDS = {
    "shortest": with_modules,
    "optimal": lambda seed: with_modules(seed, routing="optimal"),
    "delivered": lambda seed: with_modules(seed, delivered=True),
    "optimal delivered": lambda seed: with_modules(seed, routing="optimal", delivered=True),
    "loads": lambda seed: with_modules(seed, load={1.2: 6, 0.6: 18}),
    "own target": with_own_target,
    "bundle": with_bundle,
    "spans": over_fibre,
    "moves": lambda seed: over_fibre(seed, reroute=3),
    "moves for customers": lambda seed: over_fibre(seed, reroute=3, source="a"),
    "all": lambda seed: over_fibre(seed, traffic=True, reroute=3),
    "all under optimal": lambda seed: over_fibre(seed, True, reroute=3, routing="optimal"),
}


def just_reached_by(down):
    return 1 - down * (1 + 1e-5)


@pytest.mark.parametrize("kind", KINDS)
def test_the_front_and_a_target_match_an_exhaustive_search(tmp_path, kind):
    case = KINDS[kind](1)
    file, options = case.arguments(tmp_path)
    front = front_of(every_plan(case))
    whole = netnines.design(file, **options)
    assert whole.optimal
    assert [point.cost for point in whole.front] == [cost for cost, _ in front]
    assert [x.unavailability.value for x in whole.front] == pytest.approx([u for _, u in front])
    cost, down = front[len(front) // 2]
    picked = netnines.design(file, **options, target_availability=just_reached_by(down))
    assert picked.optimal
    assert picked.front[0].cost == picked.least_cost == cost
    assert sum(item.cost for item in picked.purchases) == cost


@pytest.mark.parametrize("kind", ["shortest", "optimal", "delivered", "own target", "all"])
def test_the_way_for_large_networks_brackets_the_optimum(tmp_path, monkeypatch, kind):
    monkeypatch.setattr(offers, "_FEW_UNDER_TRAFFIC", 0)
    monkeypatch.setattr(layouts, "_MOST_MOVES", 0)
    case = KINDS[kind](1)
    file, options = case.arguments(tmp_path)
    cost, down = front_of(every_plan(case))[-2]
    result = netnines.design(file, **options, target_availability=just_reached_by(down))
    assert result.least_cost <= cost <= result.front[0].cost
    assert result.optimal == (result.least_cost == result.front[0].cost)


@settings(max_examples=8, deadline=None, suppress_health_check=list(HealthCheck))
@given(kind=st.sampled_from(sorted(KINDS)), seed=st.integers(0, 999), share=st.floats(0, 1))
def test_the_saved_scenario_meets_the_target(tmp_path, kind, seed, share):
    file, options = KINDS[kind](seed).arguments(tmp_path)
    study, target = tmp_path / f"{kind} {seed} {share}.toml", 0.85 + 0.14 * share
    result = netnines.design(file, **options, target_availability=target, save_as=study)
    assert study.exists() == bool(result.front)
    if not result.front:
        assert result.least_cost == math.inf
        return
    checked = netnines.analyze(study, scenario="advised", require=target)
    assert checked.requirement
    assert checked.unavailability.value == pytest.approx(result.front[0].unavailability.value)


def test_a_new_link_that_does_harm_is_left_out_or_given_modules(tmp_path):
    """The short cut draws all the traffic, and is too thin for it."""
    common = {"unavailability": 0.01, "metric": 2, "capacity": 10, "status": "live"}
    links = [{"id": u + v, "source": u, "target": v, **common} for u, v in ("ab", "bc", "ac")]
    links[2] |= {"status": "planned", "cost": 1, "metric": 1, "capacity": 2}
    links[2] |= {"module_capacity": 4, "module_cost": 5}
    case = Case(links, demands=[{"source": "a", "target": "c", "amount": 9}])
    file, options = case.arguments(tmp_path)
    assert netnines.traffic(file, **options, include_planned=True).unavailability > 0.98
    result = netnines.design(file, **options)
    assert [point.cost for point in result.front] == [0, 11]
    assert [point.cost for point in result.front] == [x for x, _ in front_of(every_plan(case))]
    assert result.to_dict()["front"][1]["upgrades"] == [{"id": "ac", "modules": 2, "capacity": 10}]


def ring(**columns):
    graph = nx.Graph()
    nx.add_cycle(graph, "abc", **({"unavailability": 0.01, "capacity": 10} | columns))
    return graph


DEMANDS = {"a": {"b": 6, "c": 6}}


def test_sizing_for_single_failures_stands_beside_the_advice():
    result = netnines.design(ring(), demands=DEMANDS, module="5=7", target_availability=0.989)
    assert result.front[0].cost == 7
    usual = result.single_failures
    assert (usual.cost, [each.id for each in usual.upgrades]) == (14, ["a-b", "a-c"])
    assert usual.unavailability.value == pytest.approx(3 * 0.01**2 * 0.99 + 0.01**3)
    [item] = result.purchases
    assert {item.id, *item.needed_for} == {"a-b", "a-c"}


def test_a_target_beyond_any_capacity_is_answered_with_its_cuts():
    graph = ring()
    graph.add_edge("c", "d", unavailability=0.002, capacity=10)
    result = netnines.design(
        graph, demands={"a": {"d": 6}}, module="5=7", target_availability=0.999
    )
    assert (result.front, result.optimal, result.least_cost) == ([], True, math.inf)
    assert result.obstacles[0].elements == ["c-d"]
    assert result.best_possible.value == pytest.approx(0.998 * (1 - 0.01 * (1 - 0.99**2)))
    assert advice(result, lambda kind, id: id)[0] == "There is no working plan to reach 99.9%."


def test_modules_keep_the_unit_and_both_directions(tmp_path):
    file = tmp_path / "links.csv"
    file.write_text("source,target,unavailability,capacity,capacity_back\na,b,0.01,10G,1G\n")
    demands = tmp_path / "demands.csv"
    demands.write_text("source,target,amount\nb,a,2G\n")
    study = tmp_path / "plan.toml"
    asked = {"demands": demands, "module": "400M=3", "budget": 10}
    result = netnines.design(file, **asked, save_as=study)
    assert (result.front[0].cost, result.front[0].upgrades[0].capacity) == (9, 2.2)
    assert netnines.traffic(study, scenario="advised").unavailability.value == pytest.approx(0.01)


def test_a_cancelled_call_claims_nothing():
    cancel = threading.Event()
    cancel.set()
    asked = {"demands": DEMANDS, "module": "5=7", "target_availability": 0.999}
    result = netnines.design(ring(), **asked, cancel=cancel)
    assert (result.optimal, result.stopped_by) == (False, "interrupt")
    assert result.least_cost <= 14


@pytest.mark.parametrize(
    ("columns", "options", "code"),
    [
        ({}, {"module": "0=5"}, "bad-module"),
        ({}, {"module": "5"}, "bad-option"),
        ({}, {"module": "5G=5"}, "mixed-units"),
        ({"module_capacity": 5}, {}, "missing-cost"),
        ({"module_cost": 5}, {}, "bad-module"),
        ({"status": "planned"}, {"module": "5=5"}, "missing-cost"),
        ({}, {}, "nothing-to-choose"),
        ({}, {"module": "5=5", "demands": None}, "missing-input"),
        ({}, {"reroute": 1}, "missing-input"),
        ({}, {"module": "5=5", "save_as": "plan.toml"}, "missing-input"),
    ],
)
def test_what_cannot_be_priced_is_refused(columns, options, code):
    with pytest.raises(netnines.InputError) as error:
        netnines.design(ring(**columns), **({"demands": DEMANDS} | options))
    assert error.value.code == code


def test_costs_in_two_units_are_refused(tmp_path):
    file = tmp_path / "links.csv"
    header = "source,target,availability,capacity,candidate,cost (kEUR),module_cost (EUR)"
    file.write_text(f"{header}\na,b,0.9,5,no,,7\na,c,0.9,5,yes,1,7\n")
    with pytest.raises(netnines.InputError, match="mix units"):
        netnines.design(file, demands=DEMANDS, module="5=5")


def test_own_targets_are_refused_under_optimal_routing():
    demands = [{"source": "a", "target": "b", "amount": 1, "sla_target": 0.9}]
    with pytest.raises(netnines.InputError, match="a target of its own"):
        netnines.design(ring(), demands=demands, module="5=5", routing="optimal")


@pytest.fixture
def one_cable(tmp_path):
    """Both links from a leave in one cable. A longer way round by y is there, and a dig by x."""
    ends = {"am": 10, "mb": 10, "mc": 10, "bc": 10, "ay": 40, "yb": 40, "ax": 10, "xb": 10}
    spans = [
        {"id": name, "source": name[0], "target": name[1], "length_km": km}
        | ({"status": "planned", "cost": 500} if "x" in name else {"status": "live"})
        for name, km in ends.items()
    ]
    links = [
        {"id": f"l{u}{v}", "source": u, "target": v, "spans": way}
        for (u, v), way in {"ab": "am|mb", "ac": "am|mc", "bc": "bc"}.items()
    ]
    return Case(links, spans)


@pytest.mark.parametrize("most_moves", [0, 400])
@pytest.mark.parametrize("down", ["mb", "m", None])
def test_a_move_brings_back_a_link_whose_span_is_down(
    tmp_path, monkeypatch, one_cable, down, most_moves
):
    monkeypatch.setattr(layouts, "_MOST_MOVES", most_moves)
    if down is None:
        one_cable.spans[1]["status"] = "out"
    file, options = one_cable.arguments(tmp_path)
    options |= {"down": [down]} if down else {}
    study = tmp_path / "plan.toml"
    [point] = netnines.design(file, **options, reroute=5, budget=5, save_as=study).front
    moved = netnines.read(file, over=options.pop("over")).changed("lab", spans="ay|yb")
    by_hand = netnines.analyze(moved, **options).unavailability.value
    assert point.unavailability.value == pytest.approx(by_hand)
    assert netnines.analyze(study, scenario="advised").unavailability.value == pytest.approx(
        by_hand
    )


def test_a_link_that_is_brought_back_can_be_new_and_gain_modules(tmp_path, one_cable):
    one_cable.links[0] |= {"status": "planned", "cost": 100}
    file, options = one_cable.arguments(tmp_path)
    asked = {"demands": {"a": {"b": 15}}, "link_capacity": 10, "module": "10=7", "reroute": 5}
    [point] = netnines.design(file, **options, **asked, down=["mb", "lac"], budget=112).front
    assert (point.cost, point.links, point.moved, point.modules) == (112, ["lab"], ["lab"], 1)


def test_a_span_is_paid_for_once(tmp_path, one_cable):
    for name, way in (("b", "ax|xb"), ("c", "ax|xb|bc")):
        row = {"id": f"new {name}", "source": "a", "target": name, "spans": way}
        one_cable.links.append(row | {"status": "planned", "cost": 7})
    file, options = one_cable.arguments(tmp_path)
    result = netnines.design(file, **options, link_unavailability=1e-3)
    assert [(x.cost, x.spans) for x in result.front] == [
        (0, []),
        (1007, ["ax", "xb"]),
        (1014, ["ax", "xb"]),
    ]
    assert netnines.design(file, **options, budget=1000).front[0].links == []


def test_a_suggestion_takes_diverse_fibre_and_costs_its_length(tmp_path, one_cable):
    file, options = one_cable.arguments(tmp_path)
    nodes = [{"id": x, "latitude": 50 + n / 10, "longitude": 8} for n, x in enumerate("abc")]
    (tmp_path / "nodes.csv").write_text(
        "id,latitude,longitude\n" + "".join(",".join(map(str, x.values())) + "\n" for x in nodes)
    )
    asked = {"nodes": tmp_path / "nodes.csv", "suggest": 2, "target_availability": 0.99999}
    result = netnines.design(file, **options, **asked, save_as=tmp_path / "plan.toml")
    [item] = result.purchases
    assert (item.cost, item.spans, item.needed_for[0]) == (80, ["ay", "yb"], "group am")
    assert netnines.analyze(tmp_path / "plan.toml", scenario="advised", require=0.99999).requirement


def test_a_moved_link_keeps_its_metric_and_its_latency_follows(tmp_path, one_cable):
    for link in one_cable.links:
        link |= {"capacity": 10, "length_km": 20}
    demand = {"source": "a", "target": "b", "amount": 1}
    costs = []
    for limit in (0.5, 0.3):  # the way round takes 0.4 ms
        one_cable.demands = [demand | {"max_latency_ms": limit}]
        file, options = one_cable.arguments(tmp_path)
        result = netnines.design(file, **options, reroute=1, target_availability=0.99999)
        costs.append(result.front[0].cost)
    assert costs == [1, 1001]


def test_a_budget_for_links_that_all_exist_is_refused(tmp_path, one_cable):
    file, options = one_cable.arguments(tmp_path)
    with pytest.raises(netnines.InputError, match="nothing to buy"):
        netnines.design(file, **options, budget=20_000_000)


def test_the_command_prints_and_writes_the_shopping_list(tmp_path, one_cable):
    file, options = one_cable.arguments(tmp_path)
    flags = ["--over", options["over"], "--reroute", "5", "--budget", "5", "-o", "plan.csv"]
    command = [sys.executable, "-m", "netnines", "design", file, *flags]
    shown = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
    assert "For at most 5, buy:" in shown
    with open(tmp_path / "plan.csv") as written:
        [row] = csv.DictReader(written)
    assert (row["kind"], row["cost"], row["spans"][:5]) == ("move", "5.0", "ay|yb")
    with open(tmp_path / "plan.front.csv") as written:
        assert [point["cost"] for point in csv.DictReader(written)] == ["5.0"]

    command[command.index("--budget") :] = ["--target-availability", "1", "-o", "plan.csv"]
    subprocess.run(command, cwd=tmp_path, capture_output=True, check=True)
    assert (tmp_path / "plan.csv").read_text().splitlines() == [",".join(row)]


def test_a_network_that_is_overloaded_today_is_said_to_be():
    asked = {"demands": DEMANDS, "module": "5=7", "growth": 2}
    refused, bought = (netnines.design(ring(), **asked, budget=money) for money in (1, 14))
    for result in (refused, bought):
        assert "Today: down even when nothing has failed." in view_of(result).parts[0]
    assert view_of(refused).parts[-1][-1:] == ["Proved: no plan from these options will do."]
    assert bought.purchases[0].needed_for[0] == "nothing (all up)"


def test_the_report_has_the_purchases_and_shades_their_links():
    asked = {"demands": DEMANDS, "module": "5=7", "target_availability": 0.999}
    result = netnines.report(ring(), **asked)
    assert (result.design.service, result.design.front[0].cost) == ("traffic", 14)
    for words in ("Shopping list", "Paid for each link", "Add 2 modules to 2 links"):
        assert words in result.html


@pytest.mark.parametrize("asked", [{}, {"source": "B"}])
def test_moves_are_refused_where_they_would_change_the_sites_that_count(save, asked):
    links = save("source,target,spans\nA,B,ab\nB,C,bc\n")
    spans = "id,source,target,availability,status\nab,A,B,0.99,{}\nbc,B,C,0.98,\nca,C,A,0.97,\n"
    with pytest.raises(netnines.InputError, match="no link at A"):
        netnines.design(links, over=save(spans.format("out"), "out.csv"), reroute=5, **asked)
    live = save(spans.format("live"), "live.csv")
    [point] = netnines.design(links, over=live, reroute=5, budget=5, down="ab", **asked).front
    both = 0.98 * 0.97  # A now rides the spans by way of C
    assert point.availability.value == pytest.approx((both + 0.98) / 2 if asked else both)
