"""Which failure data an element takes, and what the options change."""

import subprocess
import sys
from fractions import Fraction

import networkx as nx
import numpy as np
import pytest

import netnines
from netnines.graphs.traversal import connected_components
from netnines.study.prepare import prepare


def link(options=None, **data):
    return prepare(nx.Graph([("a", "b", data)]), options or {}).system.failures[0]


@pytest.mark.parametrize(
    ("data", "options", "down", "rate"),
    [
        ({"availability": 0.999999999999}, {}, 1e-12, None),
        ({"availability": "0.999999999999999999"}, {}, 1e-18, None),
        ({"availability": np.float32(0.999)}, {}, 0.001, None),
        ({"availability": Fraction(2, 3)}, {}, 1 / 3, None),
        ({"availability": np.int64(1)}, {}, 0, 0),
        ({"availability": 0}, {}, 1, None),
        ({"unavailability": 0.2, "mttr_hours": 5}, {"repair_hours": 1}, 0.2, 0.05),
        ({"unavailability": 0.2}, {"repair_hours": 1}, 0.2, 0.25),
        ({"unavailability": 0.2, "mtbf_hours": 10}, {}, 0.2, 0.1),
        ({"mtbf_hours": 976}, {}, 0.024, 1 / 976),
        ({"failures_per_year": 876, "mttr_hours": 10}, {}, 0.5, 0.1),
        ({"fit": 1e6}, {"repair_hours": 1000}, 0.5, 1e-3),
        ({"availability": 0.5, "length_km": 9}, {"link_availability": 0.9}, 0.5, None),
        ({"length_km": 9}, {"link_availability": 0.999999999999}, 1e-12, None),
        ({"mttr_hours": 5}, {"link_unavailability": 0.2}, 0.2, 0.05),
        ({"length_km": 450}, {}, 24 / 8784, 1 / 8760),
        ({"length_km": 450, "dist": 7}, {}, 24 / 8784, 1 / 8760),
        ({"dist": 0, "mttr_hours": 8760}, {"cut_km": 1}, 0.5, 1 / 8760),
        ({"dist": 0.25, "mttr_hours": 8760}, {"cut_km": 1}, 0.2, 0.25 / 8760),
    ],
)
def test_failure_data(data, options, down, rate):
    failure = link(options, **data)
    assert failure.down == pytest.approx(down, rel=1e-14, abs=0)
    assert failure.up == pytest.approx(1 - down, rel=1e-14, abs=0)
    assert failure.rate == (None if rate is None else pytest.approx(rate, rel=1e-14))


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"link_availability": 99.9}, "link_availability is 99.9"),
        ({"node_unavailability": float("nan")}, "node_unavailability is nan"),
        ({"link_availability": 0.9, "link_unavailability": 0.1}, "both"),
        ({"cut_km": 0}, "cut_km"),
        ({"repair_hours": -1}, "repair_hours"),
        ({"terminals": []}, "empty"),
        ({"terminals": ["aa"]}, "Did you mean 'a'"),
    ],
)
def test_bad_options(options, words):
    with pytest.raises(netnines.InputError, match=words):
        netnines.analyze(nx.Graph([("a", "b", {"availability": 0.9})]), **options)


def test_a_call_overrides_the_options_given_to_read():
    network = netnines.read(nx.path_graph(2), link_availability=0.9, node_availability=0.5)
    failures = prepare(network, {"link_unavailability": 0.25, "node_availability": None})
    assert [failure.down for failure in failures.system.failures] == [0.25, 0.5, 0.5]


def test_terminals_are_found_by_their_text_and_collapse():
    grid, options = nx.grid_2d_graph(2, 2), {"link_availability": 0.9}
    study = prepare(grid, options | {"terminals": [(1, 1), "(0, 0)", (1, 1)]})
    assert study.system.terminals == (3, 0)
    assert prepare(nx.path_graph(12), options | {"terminals": "11"}).system.terminals == (11,)


def test_a_perfect_terminal_keeps_its_groups():
    graph = nx.Graph([(1, 2), (2, 3)], groups={"power": {"availability": 0.5}})
    graph.nodes[1]["groups"] = ["power"]
    options = {"link_availability": 1, "node_availability": 0.75, "perfect_terminals": True}
    system = prepare(graph, options | {"terminals": [1, 3]}).system
    assert [failure.down for failure in system.failures[2:]] == [0, 0.25, 0, 0.5]
    assert system.groups_of[2] == (5,)


def test_the_largest_part():
    graph, options = nx.Graph(["ab", "cd", "de"]), {"link_availability": 0.9}
    system = prepare(graph, options).system
    assert connected_components(system.node_count, system.ends) == [[2, 3, 4], [0, 1]]
    options["largest_part"] = True
    assert prepare(graph, options).element_ids == ["c-d", "d-e", "c", "d", "e"]
    with pytest.raises(netnines.InputError, match="outside the largest part"):
        prepare(graph, options | {"terminals": ["a", "c"]})


def test_opposite_arcs_stay_two_until_directions_are_ignored():
    arcs, options = nx.cycle_graph(3).to_directed(), {"link_availability": 0.9}
    assert prepare(arcs, options).system.directed == (True,) * 6
    options["undirected"] = True
    assert prepare(arcs, options).system.directed == (False,) * 3
    assert prepare(netnines.read(arcs, keep_twins=True), options).system.directed == (False,) * 6


def test_counting_needs_no_failure_data():
    study = prepare(nx.path_graph(2), {}, need_failure_data=False)
    assert study.system.failures[0] == (0.5, 0.5, None)


def test_every_default_is_an_assumption():
    said = " ".join(x.message for x in prepare(nx.Graph([(1, 2, {"dist": 5})]), {}).remarks)
    assert all(words in said for words in ("km was taken", "450 km", "24 hours", "never fail"))


def test_reading_a_table_imports_nothing_heavy(save):
    program = (
        "import sys, netnines; from netnines.study.prepare import prepare;"
        "prepare(netnines.read(sys.argv[1]), {});"
        "print(*{'numpy', 'networkx', 'charset_normalizer', 'python_calamine'} & set(sys.modules))"
    )
    command = [sys.executable, "-c", program, save("from,to,km\na,b,1\n")]
    assert subprocess.run(command, capture_output=True, check=True).stdout.split() == []
