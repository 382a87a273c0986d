"""What a user of ``protect`` types and reads."""

import csv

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


def read_csv(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def test_the_files_of_protect_and_capacity_hold_plain_cells(cli, save, tmp_path):
    links, routes = save(RING), tmp_path / "routes.csv"
    circuits = save("id,from,to\ngold,a,c\nspur,a,e\n", "circuits.csv")
    run = cli("protect", links, "--circuits", circuits, "-o", routes, "--require", "99.999%")
    assert "not reached by spur." in " ".join(run.out.split())
    assert read_csv(tmp_path / "routes.circuits.csv")[0]["paths"] == "ab|bc; da|cd"
    asked = ["--network", links, "--need", "50%", "--path-sets"]
    cli("capacity", routes, *asked, "-o", tmp_path / "out.csv")
    assert read_csv(tmp_path / "out.csv")[0]["id"] == "ce"
    gold, _ = read_csv(tmp_path / "out.demands.csv")
    assert next(iter(gold.items())) == ("id", "gold")
    assert sorted(gold["path_sets"].split("; ")) == ["ab|bc", "cd|da"]


@pytest.mark.parametrize("nodes", [None, "id,lat,lon\na,50,0\nc,50,0.1\n"])
def test_latency_follows_the_spans(save, nodes):
    upper = "id,source,target,spans\nspur,a,c,ab|bc|ce|ce\nlong,a,c,da|cd\n"
    network = netnines.read(
        save(upper, "ip.csv"), over=save(RING), nodes=nodes and save(nodes, "nodes.csv")
    )
    (circuit,) = netnines.protect(network, terminals=["a", "c"], max_latency_ms=5).circuits
    assert circuit.latencies_ms == pytest.approx([1.1, 3])
    demands = [{"source": "a", "target": "c", "amount": 1, "max_latency_ms": 2}]
    late = netnines.traffic(network.without("spur"), demands, link_capacity=1)
    assert late.unavailability.value == pytest.approx(1)
