import sys
from html.parser import HTMLParser

import networkx as nx
import pytest

import netnines
from netnines.results.notebook import result_frame, result_html

HOSTILE = "</script><img src=x onerror=alert(1)>"
RING = nx.cycle_graph("abcd")


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)

    def handle_data(self, data):
        self.texts.append(data)


def test_a_quantity_becomes_three_columns_equal_to_the_json():
    result = netnines.sites(RING, source="a", link_availability=0.9)
    frame = result_frame(result)
    for row, site in zip(frame.itertuples(), result.to_dict()["sites"], strict=True):
        assert row.id == site["id"]
        ends = row.unavailability, row.unavailability_lower, row.unavailability_upper
        assert ends == tuple(site["unavailability"].values())


def test_weak_points_carry_their_bounds_and_other_tables_go_by_name():
    result = netnines.weakpoints(RING, link_availability=0.9)
    assert list(result_frame(result).birnbaum_upper) == pytest.approx([3 * 0.81 * 0.1] * 4)
    assert list(result_frame(result, "cuts").probability) == pytest.approx([0.01] * 6)
    assert list(result_frame(result, "single_points_of_failure").columns) == [
        "id",
        "kind",
        "customers",
    ]
    with pytest.raises(netnines.InputError, match="Did you mean 'cuts'"):
        result_frame(result, "cut")


def test_a_result_without_a_main_table_is_one_row():
    frame = result_frame(netnines.analyze(RING, link_availability=0.9))
    assert list(frame.availability) == pytest.approx([0.9477])
    assert list(frame.network_links) == [4]


def test_counts_stay_exact():
    result = netnines.polynomial(nx.MultiGraph([("a", "b")] * 120))
    assert list(result_frame(result)["count"]) == result.counts
    assert max(result.counts) > 2**64


def test_without_pandas_the_error_says_what_to_do(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match="pip install pandas"):
        result_frame(netnines.analyze(RING, link_availability=0.9))


def test_names_stay_text():
    result = netnines.sites(nx.path_graph([HOSTILE, "b"]), source=HOSTILE, link_availability=0.9)
    page = Parsed(result_html(result))
    assert HOSTILE in page.texts
    assert "img" not in page.tags


def test_long_tables_are_cut_and_say_so():
    html = result_html(netnines.pairs(nx.cycle_graph(20), link_availability=0.9))
    assert "the first 10 of 190 rows" in html
    assert Parsed(html).tags.count("tr") < 20


def test_an_availability_is_not_rounded_to_one():
    html = result_html(netnines.analyze(nx.path_graph(2), link_unavailability=3e-7))
    assert "0.9999997" in Parsed(html).texts
