"""Routes over networks and tables, needs, classes, limits and bad input."""

import math
import random
import signal

import networkx as nx
import openpyxl
import pytest
from truth import contains

import netnines
from netnines import InputError, capacity

PAIR = [{"id": "a", "availability": 0.9}, {"id": "b", "availability": 0.8}]
SPLIT = [{"capacity": 0.1, "elements": "a"}, {"capacity": 0.2, "elements": "b"}]
LINKS = "id,source,target,availability,groups\nst,s,t,0.9,duct\nsm,s,m,0.8,duct\nmt,m,t,0.7,\n"


@pytest.fixture
def write(tmp_path):
    def write(name, text):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return write


@pytest.fixture
def triangle(write):
    return {
        "network": write("links.csv", LINKS),
        "nodes": write("nodes.csv", "id,availability\ns,0.99\nm,0.5\nt,\n"),
        "groups": write("groups.csv", "id,availability\nduct,0.95\n"),
    }


def up(*arguments, **options):
    return pytest.approx(capacity(*arguments, **options).availability.value, rel=1e-12)


def tangle(routes=40, elements=60, down=0.02):
    rng = random.Random(1)
    return {
        "routes": [
            {"capacity": rng.randint(1, 99), "elements": rng.sample(range(elements), 5)}
            for _ in range(routes)
        ],
        "elements": [{"id": e, "unavailability": down, "mttr_hours": 4} for e in range(elements)],
    }


@pytest.mark.parametrize("need", [0.3, "0.3", "100%", "3e-1"])
def test_decimals_compare_exactly(need):
    assert up(SPLIT, elements=PAIR, need=need) == 0.72


def test_a_need_above_the_total_is_never_met():
    result = capacity(SPLIT, elements=PAIR, need="0.30000000000000000001", path_sets=True)
    assert (result.unavailability.value, result.path_sets, result.converged) == (1, [], True)
    assert "never met" in result.assumptions[-1]
    assert capacity(SPLIT, elements=PAIR, need=1).unavailability.value == 1


@pytest.mark.parametrize(
    "detour", [{"path": "s|m|t"}, {"path": list("tms")}, {"elements": "sm|mt"}]
)
def test_a_route_picks_up_its_nodes_and_groups(triangle, detour):
    routes = [{"capacity": 1, "path": "s|t"}, {"capacity": 1, **detour}]
    either = 1 - 0.1 * (1 - 0.8 * 0.5 * 0.7)
    assert up(routes, **triangle, need=1) == 0.99 * 0.95 * either
    assert up(routes, **triangle, need=1, perfect_terminals=True) == 0.95 * either
    result = capacity(routes, **triangle, need=1, path_sets=True)
    assert result.path_sets == [["st", "s", "duct"], ["sm", "mt", "s", "m", "duct"]]
    assert (result.elements[0].id, result.elements[0].kind) == ("st", "link")


def test_every_path_as_a_route_is_two_terminal_connectivity():
    graph = nx.grid_2d_graph(3, 3)
    routes = [{"capacity": 1, "path": p} for p in nx.all_simple_paths(graph, (0, 0), (2, 2))]
    data = {"link_availability": 0.9, "node_availability": 0.95, "repair_hours": 8}
    ours = capacity(routes, network=graph, need=1, **data)
    theirs = netnines.analyze(graph, terminals=[(0, 0), (2, 2)], **data)
    assert ours.unavailability.value == pytest.approx(theirs.unavailability.value, rel=1e-12)
    assert ours.outages_per_year.value == pytest.approx(theirs.outages_per_year.value, rel=1e-12)


def test_supplies_are_transitive_and_may_form_a_ring(write):
    elements = write(
        "e.csv", "id,availability,needs\na,0.9,ups\nups,0.8,grid\ngrid,0.7,a\nb,0.1,\n"
    )
    assert up(SPLIT[:1], elements=elements, need=0.1) == 0.9 * 0.8 * 0.7


def test_a_long_chain_of_supplies():
    chain = [{"id": n, "availability": 0.9999, "needs": [n + 1][: 3000 - n]} for n in range(3001)]
    assert up([{"capacity": 1, "elements": [0]}], elements=chain, need=1) == 0.9999**3001


def test_a_networks_node_may_need_a_supply(triangle):
    supplies = [{"id": "t", "needs": "power"}, {"id": "power", "availability": 0.6}]
    routes = [{"capacity": 1, "path": "s|t"}]
    assert up(routes, **triangle, elements=supplies, need=1) == 0.9 * 0.99 * 0.95 * 0.6


def test_parallel_and_directed_links(write):
    links = write("l.csv", "source,target,availability,directed\na,b,0.9,\na,b,0.8,\nb,c,0.5,yes\n")
    route = {"capacity": 1, "path": "a|b|c"}
    assert up([{**route, "elements": "a-b#2"}], network=links, need=1) == 0.4
    with pytest.raises(InputError, match="from 'a' to 'b' is ambiguous: 'a-b', 'a-b#2'"):
        capacity([route], network=links)
    with pytest.raises(InputError, match=r"no link from 'c' to 'b'.*other way"):
        capacity([{"capacity": 1, "path": "c|b"}], network=links)


def test_routes_that_cannot_fail():
    graph = nx.path_graph(2)
    routes = [{"capacity": 2, "path": [0, 1]}]
    assert up(routes, network=graph, link_availability=1, need=2) == 1
    levels = capacity([{"capacity": 2, "elements": [0]}], network=graph, link_availability=0.5)
    assert [(x.capacity, x.probability.value) for x in levels.distribution] == [(2, 1)]


def test_tiny_chances_keep_their_digits_on_both_sides():
    routes = [{"capacity": 1, "elements": [e]} for e in range(3)]
    for method in ("sweep", "disjoint-products"):
        for field, need in (("unavailability", 1), ("availability", 3)):
            elements = [{"id": e, field: 1e-40} for e in range(3)]
            result = capacity(routes, elements=elements, need=need, method=method)
            assert getattr(result, field).value == pytest.approx(1e-120, rel=1e-12, abs=0)


def test_many_equal_routes_are_binomial():
    elements = [{"id": e, "unavailability": 0.1} for e in range(200)]
    routes = [{"capacity": 2.5, "elements": [e]} for e in range(200)]
    levels = capacity(routes, elements=elements, tolerance=0).distribution
    truth = [math.comb(200, k) * 0.1**k * 0.9 ** (200 - k) for k in range(201)]
    assert [x.probability.value for x in levels] == pytest.approx(truth, rel=1e-11, abs=0)
    assert levels[0].outages_per_year is None


def test_needs_by_demand(cli, write):
    routes = write("r.csv", "demand,capacity,elements\nx,1,a\nx,1,b\ny,5,a\n")
    elements = write("e.csv", "id,availability\na,0.9\nb,0.8\n")
    command = ("capacity", routes, "--elements", elements, "--json")
    result = cli(*command, "--need", "x=2", "--need", "10%").json
    assert [each["availability"]["value"] for each in (result, *result["demands"])] == (
        pytest.approx([0.72, 0.72, 0.9])
    )
    assert cli(*command, "--demand", "y").json["expected_capacity"] == pytest.approx(4.5)
    assert "no --need for y" in cli(*command, "--need", "x=2").err
    assert "not a demand" in cli(*command, "--need", "z=2").err


def test_own_classes(cli, write):
    routes = write("r.csv", "capacity,elements\n1,a\n1,b\n")
    elements = write("e.csv", "id,availability\na,0.9\nb,0.8\n")
    classes = [
        "id=out,below=50%,availability=98%",
        "id=half,at_most=1,target=0.25",
        "at_most=0,constant=1",
    ]
    flags = [word for each in classes for word in ("--class", each)]
    command = ("capacity", routes, "--elements", elements, *flags, "--subscribers", 3, 3)
    found = cli(*command, "--erlangs", 1, "--json").json["classes"]
    assert [each["probability"]["value"] for each in found] == pytest.approx([0.02, 0.28, 0.02])
    assert [each["target"] for each in found] == pytest.approx([0.02, 0.25, 0.1])
    assert [each["verdict"] for each in found] == ["pass", "fail", "pass"]
    assert "at most 1" in cli(*command, "--erlangs", 1).out
    assert "--erlangs" in cli(*command).err


def test_a_close_verdict_is_tightened_past_the_tolerance():
    system = tangle(24, 36)
    truth = capacity(**system, need="50%", tolerance=0).unavailability.value
    classes = [{"below": "50%", "target": truth * factor} for factor in (1.00001, 0.99999)]
    result = capacity(**system, classes=classes, tolerance=0.5)
    assert [check.verdict for check in result.classes] == ["pass", "fail"]


def test_a_list_that_explodes_is_cut_short_and_the_sweep_answers():
    system = tangle(24, 36)
    truth = capacity(**system, need="20%", tolerance=0).unavailability.value
    result = capacity(**system, need="20%", path_sets=True, max_path_sets=5)
    assert (len(result.path_sets), result.path_sets_complete, result.method) == (5, False, "sweep")
    assert result.converged and "--max-path-sets" in result.assumptions[-1]
    result = capacity(**system, need="20%", method="disjoint-products", max_path_sets=5)
    assert result.stopped_by == "method" and contains(result.unavailability, truth)


@pytest.mark.parametrize(
    "limit", [{"time_limit": 1e-9}, {"time_limit": 0.2}, {"memory_limit": "1M"}]
)
def test_limits_give_true_bounds(limit):
    system = tangle(60, 90, down=0.1)
    needed = capacity(**system, need="50%", **limit)
    curve = capacity(**system, **limit)
    for result in (needed, curve):
        assert (result.guarantee, result.converged) == ("certified", False)
        assert result.stopped_by == next(iter(limit)).replace("_", "-")
    assert needed.unavailability.lower < needed.unavailability.upper
    used = {element for route in system["routes"] for element in route["elements"]}
    assert contains(curve.distribution[0].availability, 0.9 ** len(used))


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("r,1,stt,", "line 2: route r: 'stt' is not a link, node, group or element. Did you mean"),
        ("r,1,,s|x", "'x' is not a node"),
        ("r,1,,s-m-t", "Separate the names in a list with '|'"),
        ("r,1,,s|s", "no link from 's' to 's'"),
        ("r,1,,s", "only one node"),
        ("r,1,,", "no elements and no path"),
        ("r,0,st,", "capacity is '0', which is not positive"),
        ("r,-2,st,", "not positive"),
        ("r,,st,", "capacity is empty"),
        ("r,lots,st,", "not a number"),
        ("r,1e999,st,", "out of range"),
        ("r,1e-30,st,\nq,1e30,st,", "37 digits"),
        ("r,1,st,\nr,1,st,", "line 3: route r: the id 'r' is used twice"),
        ("", "there are no routes"),
    ],
)
def test_bad_routes(cli, write, triangle, rows, message):
    routes = write("routes.csv", f"id,capacity,elements,path\n{rows}\n")
    run = cli("capacity", routes, "--network", triangle["network"], "--groups", triangle["groups"])
    assert run.status == 2 and "routes.csv" in run.err and message in run.err


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"need": need}, "need is") for need in (0, -1, "x", "1,500", "5 Gbps", math.nan, True)),
        ({"need": ["1", "2"]}, "given twice"),
        ({"path_sets": True}, "for a given need"),
        ({"method": "swep"}, "Did you mean 'sweep'"),
        ({"elements": None}, "elements or network"),
        ({"elements": PAIR[:1]}, "'b' is not an element"),
        ({"elements": [PAIR[0], {"id": "b"}]}, "element b: it has no failure data"),
        ({"elements": [*PAIR, {**PAIR[0], "id": "c", "needs": "d"}]}, "in its needs, 'd' is not"),
        ({"elements": {"a": 0.9}}, "list of dicts"),
        ({"routes": [{"capacity": 1, "path": "a|b"}]}, "needs a network"),
        ({"routes": [{**SPLIT[0], "demand": "x"}, SPLIT[1]]}, "demand is empty"),
        ({"node_availability": 0.9}, "is for a network"),
        ({"subscribers": (1, -1), "erlangs": 1}, "subscribers is -1"),
        ({"subscribers": (1, 1), "erlangs": 1, "class_constants": [1, 2]}, "has 2 values"),
        ({"classes": [{"below": 1}]}, "exactly one of target"),
        ({"classes": [{"below": 1, "target": 2}]}, "target is 2"),
        ({"classes": ["gold"]}, "classes is 'gold'"),
    ],
)
def test_bad_arguments(options, message):
    with pytest.raises(InputError) as caught:
        capacity(**{"routes": SPLIT, "elements": PAIR, **options})
    assert message in str(caught.value)


def test_text_and_a_spreadsheets_csv(cli, write):
    routes = write("r.csv", "Service;Bandwidth (Gbps);Uses\nx;0,1;a\nx;0,2;b\n\x1b[2Jy;1;a|b\n")
    elements = write("e.csv", "Name;Availability;Fed by\na;0,9;b\nb;0,8;\n")
    columns = ("--column", "elements=Uses", "--column", "needs=Fed by")
    command = ("capacity", routes, "--elements", elements, *columns)
    run = cli(*command, "--need", "0.3", "--path-sets")
    assert "72%" in run.out and "a + b" in run.out and "\x1b" not in run.out
    assert "smallest share" in cli(*command).out
    assert "The capacity left (2 of 3):" in cli(*command, "--demand", "x", "--top", 2).out


def test_a_workbook_holds_both_tables(tmp_path):
    book = openpyxl.Workbook()
    for name, rows in (("elements", PAIR), ("routes", SPLIT)):
        sheet = book.create_sheet(name)
        for row in (rows[0].keys(), *(each.values() for each in rows)):
            sheet.append(list(row))
    book.save(tmp_path / "book.xlsx")
    assert up(tmp_path / "book.xlsx", need=0.3) == 0.72


@pytest.mark.parametrize("need", ["50%", None])
def test_ctrl_c_gives_the_best_answer_so_far(need):
    sent = []

    def interrupt_once(_):
        if not sent:
            sent.append(signal.raise_signal(signal.SIGINT))

    result = capacity(**tangle(60, 90, down=0.1), need=need, progress=interrupt_once)
    assert (result.stopped_by, result.guarantee) == ("interrupt", "certified")
