"""No printed figure reaches a nine by rounding, or passes what is possible."""

import json
import math
import re
from dataclasses import dataclass, replace
from decimal import Decimal

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.results import wording
from netnines.results.json_text import json_pieces
from netnines.results.quantity import Quantity
from netnines.results.result import Result

exactly, between = Quantity.exactly, Quantity.between


def figures(text):
    return [Decimal(each) for each in re.findall(r"\d[\d.]*(?:e-?\d+)?", text.replace(",", ""))]


@pytest.mark.parametrize(
    ("down", "text"),
    [
        (exactly(1.0004e-4), "99.9899%"),
        (exactly(5.0001e-4), "99.9499%"),
        (exactly(1 - 0.9999), "99.99%"),
        (exactly(0.9996e-4), "99.99%"),
        (exactly(1.234e-4), "99.9877%"),
        (exactly(0.100004), "89.99%"),
        (between(0.99999e-4, 1.00001e-4), "99.9899% to 99.99001%"),
    ],
)
def test_availability_in_percent(down, text):
    assert wording.percentage(1 - down, down) == text


@settings(max_examples=300)
@given(st.integers(1, 9), st.floats(-8, -0.5), st.floats(-9, 0), st.booleans())
def test_a_nine_that_is_not_reached_is_not_shown(nines, excess, width, is_exact):
    upper = 10.0**-nines * (1 + 10**excess)
    down = between(upper if is_exact else upper * (1 - 10**width), upper)
    mark = 1 - Decimal(10) ** -nines
    assert figures(wording.percentage(1 - down, down))[0] < 100 * mark
    assert figures(wording.nines(down))[0] < nines
    if nines - excess < 12:  # or the availability itself has no digits for it
        assert figures(wording.probability(1 - down))[0] < mark


@given(st.floats(0, 1), st.floats(0, 1))
def test_nothing_passes_its_physical_limit(a, b):
    share = between(min(a, b), max(a, b))
    assert max(figures(wording.percent(share))) <= 100
    downtime = wording.minutes(share.scaled(525_600))
    assert "days" not in downtime or max(figures(downtime)) <= 365


def test_a_whole_is_shown_only_when_it_is_one():
    assert wording.minutes(between(0, 525_600)) == "0 to 365 days"
    assert wording.minutes(exactly(525_600)) == "365 days"
    assert wording.minutes(exactly(525_590)) == "364 days"
    assert [wording.percent(exactly(x)) for x in (0.9997, 1 - 1e-16)] == ["99.9%", "100%"]
    page = netnines.analyze(nx.path_graph(2), link_availability=0.989999)._repr_html_()
    assert ">0.9899<" in page and ">0.99<" not in page


def test_an_order_that_the_bounds_do_not_show_is_said_to_be_open():
    ranked = [exactly(0.3), between(0.1, 0.2), between(0.0, 0.15)]
    assert not wording.order_notes(ranked, 1)
    assert wording.order_notes(ranked, 2)


def test_json_of_long_tables_reads_back_as_the_result():
    result = netnines.weakpoints(nx.path_graph(1100), link_availability=0.9, repair_hours=2, cuts=1)
    assert json.loads("".join(json_pieces(result))) == result.to_dict()
    short = replace(result, elements=result.elements[:2], single_points_of_failure=[])
    assert "".join(json_pieces(short)) == json.dumps(short.to_dict(), indent=2)

    @dataclass(frozen=True, kw_only=True)
    class Odd(Result):
        rows: list

    rows = [{"%s": '"é\n', "x": math.inf, "y": 1.0, "z": True, "q": None}] * 1000
    rows += [exactly(1.0), None, {1: 2}, [1, 2]]
    odd = Odd(rows=rows, guarantee="exact", converged=True, seconds=0.0)
    assert json.dumps(json.loads("".join(json_pieces(odd)))) == json.dumps(odd.to_dict())
