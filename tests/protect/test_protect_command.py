"""What a user of ``protect`` types and reads."""

import networkx as nx
import pytest
from customers.test_commands import GROUPS, LINKS, NODES

import netnines

RING = "id,source,target,length_km\nab,a,b,100\nbc,b,c,100\ncd,c,d,300\nda,d,a,300\nce,c,e,10\n"


def test_reference_values(save):
    isp = netnines.read(save(LINKS), nodes=save(NODES, "n.csv"), groups=save(GROUPS, "g.csv"))
    rows = [{"source": "Hub", "target": each} for each in ("Port", "Town")]
    port, town = netnines.protect(isp, circuits=rows).circuits
    assert port.unavailability.value == pytest.approx(8.0067270770e-5, rel=1e-9)
    assert town.unavailability.value == pytest.approx(7.3367105774e-5, rel=1e-9)
    assert set(port.shared) == {"Hub", "Port"} and set(town.shared) == {"Hub", "s2"}


def test_the_file_of_routes_gives_each_circuit_its_figure(cli, save, tmp_path):
    links, routes = save(RING), tmp_path / "routes.csv"
    circuits = save("id,from,to,amount\ngold,a,c,10G\n,b,e,500M\n,c,e,1G\n", "circuits.csv")
    found = cli("protect", links, "--circuits", circuits, "-o", routes, "--json").json
    again = cli("capacity", routes, "--network", links, "--need", "50%", "--json").json
    assert [each["total_capacity"] for each in again["demands"]] == [20, 1, 1]
    for circuit, demand in zip(found["circuits"], again["demands"], strict=True):
        assert circuit["id"] == demand["id"]
        assert circuit["unavailability"]["value"] == pytest.approx(
            demand["unavailability"]["value"]
        )
    (shared,) = again["warnings"]
    assert "routes of b-e need link ce" in shared and "gold" not in shared


def test_the_text_and_the_gate(cli, save):
    asked = ["protect", save(RING), "-t", "a", "-t", "e"]
    text = cli(*asked).out
    assert "Working: ab, bc, ce" in text and "Both paths need ce." in text
    assert [cli(*asked, "--require", each).status for each in ("99%", "99.9999%")] == [0, 1]
    assert "only one possible path" in cli(*asked, "--max-latency-ms", 2, "--strict").err
    assert "the quickest takes 1.05 ms" in cli(*asked, "--max-latency-ms", 1).err


@pytest.mark.parametrize(
    ("asked", "words"),
    [
        ({}, "no circuit is named"),
        ({"terminals": ["a", "a"]}, "two ends, not 1"),
        ({"circuits": [{"source": "a", "target": "x"}]}, "'x' is not a node"),
        ({"circuits": [{"source": "a", "target": "a"}]}, "both its ends"),
        ({"circuits": [{"source": "a", "target": "b", "max_latency_ms": "soon"}]}, "soon"),
        ({"terminals": ["a", "e"], "down": "ce"}, "no path from a to e"),
    ],
)
def test_bad_circuits_are_refused(save, asked, words):
    with pytest.raises(netnines.InputError, match=words):
        netnines.protect(save(RING), **asked)


def test_the_report_has_a_section_and_does_not_pass_the_mesh_off_as_the_circuit():
    asked = {"circuits": [{"source": 0, "target": 2}], "link_availability": 0.9, "require": 0.5}
    result = netnines.report(nx.cycle_graph(4), **asked)
    assert result.protect.circuits[0].unavailability.value == pytest.approx(0.19**2)
    assert '<section id="protect">' in result.html
    assert "not for the circuits" in result.warnings[0]
