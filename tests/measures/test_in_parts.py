"""A network in parts, and links that are never up."""

import io

import networkx as nx
import pytest
from drawing import geojson, line
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.app.figures import figures

PARTS = "source,target,availability\na,b,0.9\nb,c,0.9\nc,a,0.9\nx,y,0.9\n"


def analyze(**options):
    return netnines.analyze(io.StringIO(PARTS), **options)


@settings(max_examples=20, derandomize=True, deadline=None)
@given(st.integers(0, 10_000))
def test_the_largest_part_has_the_figures_of_that_part_alone(seed):
    part = nx.connected_watts_strogatz_graph(7, 4, 0.5, seed=seed)
    for number, (u, v) in enumerate(part.edges):
        part.edges[u, v].update(mtbf_hours=50 + number, mttr_hours=3)
    whole = part.copy()
    whole.add_edge("x", "y", mtbf_hours=9, mttr_hours=1)
    found, alone = (netnines.analyze(g, node_availability=1, tolerance=0) for g in (whole, part))
    assert (found.availability.value, found.of_largest_part.nodes) == (0, 7)
    assert alone.of_largest_part is None
    for name in ("unavailability", "outages_per_year", "mean_outage_hours"):
        expected = getattr(alone, name).value
        assert getattr(found.of_largest_part, name).value == pytest.approx(expected)


def test_named_terminals_count_only_two_or_more_in_the_largest_part():
    assert analyze(terminals=["a", "b", "x"]).of_largest_part.availability.value == pytest.approx(
        1 - 0.1 * 0.19
    )
    apart = analyze(terminals=["a", "x"])
    assert apart.of_largest_part is None
    assert "largest_part" not in " ".join(apart.warnings + apart.assumptions)


def test_the_whole_is_what_a_requirement_and_a_what_if_are_about():
    assert not analyze(require=0.5).requirement
    cut = netnines.analyze(nx.path_graph("abcd"), link_availability=0.9, down="c-d")
    assert cut.of_largest_part.nodes == 3
    assert "always down" in figures(cut, None)["finding"]


def test_report_and_app_lead_with_the_largest_part_and_say_so():
    shown, page = figures(analyze(), None), netnines.report(io.StringIO(PARTS)).html
    assert shown["rows"][0]["cells"][1] == "97.2%"
    for words in ("largest part alone, with 3 of the 5 nodes", "The largest part of the network"):
        assert words in shown["finding"] + shown["scope"]
        assert words in page
    assert "97.2%" in page


def test_the_snapping_distance_is_offered_before_anything_is_dropped():
    gap = geojson(line((0, 0), (9000, 0)), line((9000, 300), (9000, 9000)))
    fixes = [fix for each in netnines.analyze(gap).remarks for fix in each.fixes]
    assert fixes[:2] == [{"snap_metres": 300}, {"largest_part": True}]


@pytest.mark.parametrize("options", [{}, {"source": "a"}])
def test_the_twin_of_a_link_that_is_never_up_is_a_single_point(options):
    text = "id,source,target,availability,groups\ndead,a,b,0,\nlive,a,b,0.9,duct\n"
    groups = [{"id": "duct", "availability": 0.9}]
    found = netnines.weakpoints(io.StringIO(text), groups=groups, **options)
    assert {"live", "duct"} == {each.id for each in found.single_points_of_failure} - {"a"}


def test_a_report_on_one_site_does_not_say_that_no_link_matters():
    result = netnines.report(io.StringIO(PARTS), source="a", terminals=["b"], strict=True)
    assert "no link matters" not in result.html + " ".join(result.assumptions)
