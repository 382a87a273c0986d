"""The report's sections, limits and errors, without a browser."""

import itertools
import json
import re
import signal
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.model.budget import Budget
from netnines.model.options.limits import start_budget
from netnines.reporting.layout import layout
from netnines.reporting.schedule import Task, run_within
from netnines.results.notebook import result_frame

EUROPE = Path(__file__).parents[2] / "examples" / "europe"
RING = nx.cycle_graph("abcd")


def data_of(html):
    return json.loads(re.search(r'id="data">(.*?)</script>', html)[1], parse_constant=pytest.fail)


def sections_of(html):
    return re.findall(r'<section id="(\w+)">', html)


def placed(coordinates, links):
    graph = nx.Graph(links)
    for node, (latitude, longitude) in coordinates.items():
        graph.add_node(node, latitude=latitude, longitude=longitude)
    return data_of(netnines.report(graph, link_availability=0.9).html)["map"]


def test_the_command_writes_the_page_and_its_json_holds_each_commands(cli, tmp_path):
    page, links = tmp_path / "page.html", EUROPE / "links.csv"
    whole = cli("report", links, "--source", "Paris", "-o", page, "--json").json
    assert whole["output"] == str(page)
    assert sections_of(page.read_text(encoding="utf-8")) == ["weakpoints", "sites"]
    tables = data_of(page.read_text(encoding="utf-8"))["tables"]
    assert [table["id"] for table in tables] == [
        "elements",
        "single_points_of_failure",
        "cuts",
        "sites",
    ]
    assert whole["unavailability"] == cli("analyze", links, "--json").json["unavailability"]
    alone = cli("sites", links, "--source", "Paris", "--json").json
    assert whole["sites"]["sites"] == alone["sites"]
    assert whole["capacity"] is whole["design"] is whole["spares"] is None


def test_the_page_is_named_after_the_file(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert "Wrote links-report.html" in cli("report", EUROPE / "links.csv").out
    assert str(EUROPE) not in (tmp_path / "links-report.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--need", "25%"], "--routes"),
        (["--budget", "0"], "--suggest"),
        (["--simulate", "10"], "--count"),
        (["--from-source"], "--source"),
        (["--source", "Pariss"], "Did you mean 'Paris'"),
        (["--suggest", "-1"], "--suggest"),
        (["-o", "no/such/folder/page.html"], "folder that exists"),
    ],
)
def test_bad_flags_get_one_message_and_the_old_page_stays(cli, tmp_path, flags, message):
    page = tmp_path / "page.html"
    page.write_text("old")
    run = cli("report", EUROPE / "links.csv", "-o", page, *flags)
    assert (run.status, run.out, page.read_text()) == (2, "", "old")
    assert message in run.err


def test_the_page_never_replaces_an_input(cli, tmp_path):
    links, nodes = tmp_path / "links.csv", tmp_path / "nodes.csv"
    links.write_text("source,target,length_km\na,b,10\n")
    nodes.write_text("id\na\nb\n")
    for file in (links, nodes):
        assert "also an input" in cli("report", links, "--nodes", nodes, "-o", file).err


def test_candidates_are_not_counted_as_built():
    graph = nx.path_graph("abc")
    graph.add_edge("a", "c", candidate=True, cost=5)
    result = netnines.report(graph, link_availability=0.9)
    assert result.unavailability.value == pytest.approx(1 - 0.9**2)
    assert result.design.front[-1].unavailability.value == pytest.approx(0.028)
    assert "without its 1 candidate link" in result.assumptions[0]
    assert result.assumptions[0] in result.html


def test_numbered_sites_and_links_are_explained_by_name():
    graph = nx.Graph([(1, 2, {"id": "L7"})])
    nx.set_node_attributes(graph, {1: "Oslo", 2: "Bergen"}, "name")
    html = netnines.report(graph, link_availability=0.9, source="Oslo").html
    assert '<td class="name">L7 (Oslo to Bergen)</td>' in html
    assert '<td class="name">2 (Bergen)</td>' in html


def test_a_network_that_needs_its_candidates_is_shown_with_them():
    graph = nx.Graph(["ab"])
    graph.add_edge("b", "c", candidate=True)
    result = netnines.report(graph, link_availability=0.9)
    assert result.availability.value == pytest.approx(0.81)
    assert "with its 1 candidate link built" in result.html


def test_a_workbook_with_routes_keeps_its_warnings(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "links"
    for row in (
        ["source", "target", "availability", "status", "colour"],
        [*"ab", 0.9, "odd", "red"],
    ):
        book.active.append(row)
    routes = book.create_sheet("Routes")
    for row in (["capacity", "path"], [1, "a|b"]):
        routes.append(row)
    book.save(file := tmp_path / "plan.xlsx")
    read, result = netnines.read(file), netnines.report(file, output=tmp_path / "page.html")
    assert read.warnings and set(read.warnings) <= set(result.warnings)
    assert result.unread_columns == ["colour"]


def test_a_workbooks_routes_bring_the_curve_even_with_a_need(cli, tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "links"
    for row in (["source", "target", "availability"], "ab", "bc", "ac"):
        book.active.append([*row, 0.9][:3])
    routes = book.create_sheet("Routes")
    for row in (["Gbps", "path"], [1, "a|b|c"], [2, "a|c"]):
        routes.append(row)
    book.save(file := tmp_path / "plan.xlsx")
    flags = ["--need", "2", "--column", "capacity=Gbps", "-o", tmp_path / "page.html"]
    capacity = cli("report", file, *flags, "--json").json["capacity"]
    assert capacity["availability"]["value"] == pytest.approx(0.9)
    chances = [level["probability"]["value"] for level in capacity["distribution"]]
    assert chances == pytest.approx([0.9 * 0.81, 0.9 * 0.19, 0.1 * 0.81, 0.1 * 0.19])


def test_tables_of_the_sections_convert_to_pandas():
    result = netnines.report(RING, link_availability=0.9, source="a")
    assert list(result_frame(result, "sites.sites").id) == [s.id for s in result.sites.sites]
    assert list(result_frame(result).availability) == pytest.approx([0.9477])
    assert len(repr(result)) < 2000


def test_wide_bounds_are_shown_as_ranges_with_a_warning():
    result = netnines.report(nx.grid_2d_graph(14, 14), link_availability=0.7, time_limit=1e-3)
    assert (result.converged, result.stopped_by) == (False, "time-limit")
    assert "The time limit came first" in result.html
    assert re.search(r'id="availability">.*?data-upper="[^"]*">([^<]*)', result.html, re.S)[
        1
    ].count(" to ")
    assert "not settled in the time" in result.html


def test_a_section_that_ran_out_of_time_gets_what_the_others_left():
    done = netnines.analyze(RING, link_availability=0.9)
    given_seconds = []

    def slow(shared):
        given_seconds.append(shared["time_limit"])
        return replace(done, converged=False, stopped_by="time-limit")

    with start_budget({"time_limit": 10_100}) as limits:
        tasks = {"sites": Task(slow, 2), "analyze": Task(lambda _: done, 3)}
        run_within(tasks, {}, limits, reserve=100)
    assert given_seconds == pytest.approx([4000, 10_000], rel=0.02)


def test_ctrl_c_still_gives_a_page():
    lines = []

    def interrupt_once(line):
        lines.append(line)
        if len(lines) == 1:
            signal.raise_signal(signal.SIGINT)

    grid = nx.grid_2d_graph(16, 16)
    result = netnines.report(grid, link_availability=0.7, tolerance=0, progress=interrupt_once)
    assert result.stopped_by == result.weakpoints.stopped_by == "interrupt"
    assert "was interrupted" in result.html


def test_north_is_up_and_the_pacific_is_not_cut():
    drawing = placed({"Tokyo": (36, 140), "Suva": (-18, 178), "LA": (34, -118)}, [("Tokyo", "LA")])
    at = {node["name"]: node["at"] for node in drawing["nodes"]}
    assert at["Tokyo"][0] < at["Suva"][0] < at["LA"][0]
    assert at["Suva"][1] < at["LA"][1] < at["Tokyo"][1]
    assert drawing["land"]


def test_a_ring_round_the_earth_leaves_by_one_edge_and_returns_by_the_other():
    spots = {str(east): (east / 10, east) for east in range(-150, 180, 60)}
    drawing = placed(spots, nx.cycle_graph(spots).edges)
    assert sorted(len(link["lines"]) for link in drawing["links"]) == [1, 1, 1, 1, 1, 2]


def test_a_site_without_coordinates_is_drawn_and_owned_up_to():
    drawing = placed({"a": (50, 0), "b": (51, 5), "c": (48, 3)}, ["ab", "bc", "cd"])
    assert "1 site without coordinates" in drawing["note"]
    assert len({tuple(node["at"]) for node in drawing["nodes"]}) == 4


def test_the_layout_unfolds_a_grid():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 6))
    points = layout(len(grid), list(grid.edges), Budget())
    for u, v in itertools.combinations(grid, 2):
        if not grid.has_edge(u, v):
            assert abs(points[u] - points[v]) > 1
    assert max(abs(points[u] - points[v]) for u, v in grid.edges) < 1.6
    assert np.ptp(points.real) > np.ptp(points.imag)


@settings(max_examples=15)
@given(
    st.lists(st.tuples(st.integers(0, 6), st.integers(1, 6)), min_size=1, max_size=9),
    st.sampled_from([0, 0.9, 1]),
)
def test_any_small_network_gets_a_page_with_every_node_in_a_place_of_its_own(steps, up):
    graph = nx.MultiGraph((u, (u + step) % 7) for u, step in steps)
    result = netnines.report(graph, link_availability=up, repair_hours=4, source=steps[0][0])
    drawing = data_of(result.html)["map"]
    assert len({tuple(node["at"]) for node in drawing["nodes"]}) == len(graph)
    assert len({str(link["lines"]) for link in drawing["links"]}) == len(steps)
    assert not re.search(r"\b(nan|None|inf)\b", result.html.split("<script")[0].split("<h1>")[1])
