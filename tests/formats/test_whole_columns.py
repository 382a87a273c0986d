"""Converting a column as a whole gives what converting each cell gives: values, remarks, errors."""

import io
import itertools
import random
from dataclasses import replace
from decimal import Decimal
from unittest import mock

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.formats.assemble.graph import from_networkx
from netnines.formats.assemble.names import all_folded, look_alikes
from netnines.formats.readers import delimited
from netnines.formats.tabular import failure_data, numbers
from netnines.formats.tabular.plain import chances_of, plain_numbers
from netnines.model.bulk import column_of, records_of, with_columns
from netnines.model.failure import FailureData
from netnines.model.names import folded
from netnines.model.network import Link, Node
from netnines.model.typed import as_text, as_texts
from netnines.study.elements.failure_data import Resolver

HEADERS = [
    *("availability", "unavailability", "Availability (%)", "Unavailability (%)", "mtbf", "fit"),
    *("mttr_hours", "MTTR (min)", "length_km", "Length (miles)", "cost", "failures_per_year"),
]
FAMILIES = [
    ["0.999", "0.99995", "1", "0", "1e-5", "2.5E-07", "", "-0", "0.99999999999999999999"],
    ["99.9", "99.995", "100", "50", "", "75", "100.00000000000000000001"],
    ["1.234", "12.500", "7", "", "1234.567", "0.125", "012.345"],
    ["1.5", "2.250", "1e3", "1e999", "-1", "1.00000000000000000001", "n/a", "9 h", "1_0", "inf"],
    [0.25, 1e-9, 0.999, 1.0, 0, 1, None, 0.1],
    [99.9, 100, 3, True, float("nan"), float("inf"), 10**400, "", 1e-200, -0.0],
]
COLUMN = st.sampled_from(FAMILIES).flatmap(
    lambda family: st.lists(st.sampled_from(family), min_size=3, max_size=3)
)
NAMES = st.lists(st.text("aAé ß.0#,_-1\n\t\0\u0301\u00a0", max_size=4), max_size=4)


def outcome(make, **options):
    try:
        network = netnines.read(make(), **options)
    except netnines.InputError as error:
        return str(error)
    return repr(network.links), network.remarks


@settings(max_examples=200, derandomize=True, deadline=None)
@given(
    st.dictionaries(st.sampled_from(HEADERS), COLUMN, min_size=1, max_size=2),
    st.sampled_from([None, None, ".", ","]),
    st.sampled_from(["graph", ",", ";"]),
)
def test_plain_columns_are_read_as_their_cells_are(columns, decimal, form):
    rows = [{header: cells[row] for header, cells in columns.items()} for row in range(3)]

    def make():
        if form == "graph":
            return nx.Graph([(row, row + 1, data) for row, data in enumerate(rows)])
        lines = [["source", "target", *columns]]
        lines += [[row, row + 1, *data.values()] for row, data in enumerate(rows)]
        return io.StringIO("\n".join(form.join(map(str, line)) for line in lines))

    with (
        mock.patch.object(numbers, "plain_numbers", return_value=None),
        mock.patch.object(failure_data, "_plain_chances", return_value=None),
    ):
        by_cell = outcome(make, decimal=decimal)
    assert outcome(make, decimal=decimal) == by_cell


@settings(max_examples=150, derandomize=True, deadline=None)
@given(
    st.sampled_from([",", ";", "\t"]),
    st.sampled_from(["km", "note", "", "km "]),
    st.lists(
        st.sampled_from(
            [
                *("a|b|1", "b|c|2.5", "c|a|", "b|a|1", "c |d e|7", "a|a|3", "é|d|x", "Total||9"),
                *("||", "", "a|b", "a| b|1", "source|target|km", "||miles", "-|-|-", "|b|1"),
            ]
        ),
        max_size=5,
    ),
    st.sampled_from(["", "\n", "\r\n\n"]),
)
def test_even_rows_are_read_as_any_rows_are(separator, last, rows, ending):
    text = "\n".join([f"source|target|{last}", *rows]).replace("|", separator) + ending
    with mock.patch.object(delimited, "_even_rows", return_value=None):
        by_row = outcome(lambda: io.StringIO(text))
    assert outcome(lambda: io.StringIO(text)) == by_row


@pytest.mark.parametrize("form", [float, repr])
@pytest.mark.parametrize(
    ("number", "percent"),
    [
        (lambda draw: draw.random() / 2 ** draw.randint(1, 12), False),
        (lambda draw: round(1 - draw.random() ** 9 / 2, draw.randint(1, 14)), False),
        (lambda draw: round(100 - draw.random() ** 9, draw.randint(1, 13)), True),
        (lambda draw: 1 - draw.random() / 1000, False),
    ],
)
def test_a_chance_is_taken_from_one_with_all_its_digits(form, number, percent):
    draw = random.Random(0)
    cells = [form(number(draw)) for _ in range(3000)]
    exact = [Decimal(str(cell)) / (100 if percent else 1) for cell in cells]
    given, rests = chances_of(plain_numbers(cells, None), percent)
    assert given == [float(each) for each in exact]
    assert rests == [float(1 - each) for each in exact] != [1 - each for each in given]


@settings(max_examples=150, derandomize=True, deadline=None)
@given(NAMES)
def test_names_as_a_column(names):
    assert as_texts(names) == [as_text(name) for name in names]
    assert all_folded(names) == [folded(name) for name in names]


def test_look_alikes():
    assert look_alikes(["x", "Saint-Étienne", "saint etienne"]) == [
        ("Saint-Étienne", "saint etienne")
    ]
    assert look_alikes(["1-2", "12", "a\0b", "ab"]) == []


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
def test_the_edges_of_a_graph_come_in_its_own_order(kind):
    draw = random.Random(1)
    graph = kind([(draw.randrange(6), draw.randrange(6), {"n": n}) for n in range(25)])
    for each in (graph, graph.subgraph([4, 1, 2, 0])):
        found = from_networkx(each)
        edges = [(str(u), str(v), data) for u, v, data in each.edges(data=True)]
        assert list(zip(found.sources, found.targets, found.links, strict=True)) == edges


def test_records_from_columns_are_those_of_the_constructor():
    links = records_of(Link, 2, id="xy", source="ab", target="bc", length_km=[1.0, None])
    assert links == [Link("x", "a", "b", length_km=1.0), Link("y", "b", "c")]
    assert with_columns(links, cost=[3, 3]) == [replace(link, cost=3) for link in links]
    with pytest.raises(TypeError, match="needs target"):
        records_of(Link, 1, id="x", source="a")


def test_a_column_is_each_records_attribute():
    link = Link("x", "a", "b")
    assert column_of([link, Node("a"), mock.Mock(id=7), link], "id") == ["x", "a", 7, "x"]
    assert column_of([Node("a", aliases=("1", "A"))], "name") == ["A"]
    with pytest.raises(AttributeError):
        column_of([link, object.__new__(Link)], "id")


STATED = [
    None,
    FailureData(0.9, 0.1),
    FailureData(1.0, 0.0),
    FailureData(0.0, 1.0),
    FailureData(0.9, 0.1, mttr_hours=4.0),
    FailureData(0.9, 0.1, failures_per_hour=0.01),
    FailureData(failures_per_hour=0.01),
    FailureData(mttr_hours=4.0),
]


@pytest.mark.parametrize("options", [{}, {"repair_hours": 3}, {"cut_km": 70}])
@pytest.mark.parametrize("default", [None, FailureData(0.75, 0.25)])
def test_failures_as_a_column(options, default):
    for stated in itertools.product(STATED, repeat=2):
        whole, single = Resolver(options), Resolver(options)
        assert whole.resolve_all(stated, default) == [single.resolve(x, default) for x in stated]
        assert whole.remarks == single.remarks
    assert whole.by_lengths([0, 3.7]) == [single.by_length(km, None) for km in (0, 3.7)]
    assert whole.remarks == single.remarks
