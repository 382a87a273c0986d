"""GML, GraphML, node-link JSON and SNDlib, with the oddities of real archives."""

import gzip
import json
import math

import networkx as nx
import pytest

import netnines
from netnines.model.names import NodeIndex
from netnines.study.prepare import prepare

KM_A_DEGREE = 6371 * math.pi / 180


def gml(nodes, edges):
    blocks = [f"node [ id {number} {node} ]" for number, node in enumerate(nodes)]
    blocks += [f"edge [ source {source} target {target} ]" for source, target in edges]
    return "graph [\n" + "\n".join(blocks) + "\n]\n"


def at(longitude):
    return f"Latitude 0.0 Longitude {longitude}"


def graphml(body, keys="", default="undirected"):
    return f'<graphml xmlns:y="y">{keys}\n<graph edgedefault="{default}">{body}</graph></graphml>'


def sndlib(nodes, links):
    first = "?SNDlib native format; type: network; version: 1.0"
    return f"{first}\n# made up\nNODES (\n{nodes}\n)\nLINKS (\n{links}\n)\nDEMANDS (\n)\n"


def said(study, words):
    return any(words in each.message for each in study.remarks)


WRITERS = {
    "gml": lambda graph: "\n".join(nx.generate_gml(graph)),
    "graphml": lambda graph: "\n".join(nx.generate_graphml(graph)),
    "json": lambda graph: json.dumps(nx.node_link_data(graph, edges="edges")),
    "older json": lambda graph: json.dumps(nx.node_link_data(graph, edges="links")),
}


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("writer", WRITERS.values(), ids=WRITERS)
def test_what_networkx_writes_reads_as_its_graph(load, kind, writer):
    graph = kind()
    graph.add_node("Köln & Bonn", unavailability=1e-18)
    graph.add_edge("Köln & Bonn", "b", availability=0.999999999999)
    graph.add_edge("b", "c", mtbf_hours=1000, mttr_hours=2.5)
    graph.add_edge("b", "c", mtbf_hours=1234.567)
    graph.add_node("alone")
    study, direct = load(writer(graph), "no-extension"), prepare(graph, {})
    assert (study.system, study.element_ids) == (direct.system, direct.element_ids)
    assert study.system.failures[0].down == 1e-12


def test_parallel_links_need_no_multigraph_flag(load):
    study = load(gml(["", ""], [(0, 1), (0, 1), (1, 1)]), link_availability=0.9)
    assert [link.id for link in study.network.links] == ["0-1", "0-1#2"]


def test_repeated_labels_stay_distinct(load):
    labels = ['label "None"', 'label "None"', 'label "Ulm"']
    network = load(gml(labels, [(0, 1), (1, 2)]), link_availability=0.9).network
    assert [NodeIndex(network.nodes).find(name, "-t") for name in ("None#1", "1", "Ulm")] == [
        1,
        1,
        2,
    ]
    with pytest.raises(netnines.InputError, match=r"ambiguous.*'None#0', 'None#1'"):
        NodeIndex(network.nodes).find("None", "-t")


def test_labels_read_as_a_person_reads_them(load):
    labels = ['label " A, [B] # "', 'label "R&not &amp; &#246;"']
    nodes = load(gml(labels, [(0, 1)]), link_availability=0.9).network.nodes
    assert [node.id for node in nodes] == ["A, [B] #", "R&not & ö"]


def test_lengths_come_from_coordinates(load):
    nodes = [at(179), at(-179), at(-179), at(-170), ""]
    study = load(gml(nodes, [(0, 1), (1, 2), (2, 3), (3, 4)]))
    short_way, same_place, far, median = (link.length_km for link in study.network.links)
    assert (short_way, far) == pytest.approx((2 * KM_A_DEGREE, 9 * KM_A_DEGREE))
    assert (same_place, median) == (1, short_way)
    assert said(study, "median") and said(study, "1 km")


def test_no_coordinates_at_all_names_the_flag(refusal):
    assert "link_availability" in refusal(gml(["graphics [ x 1.0 y 2.0 ]", ""], [(0, 1)]))


def test_a_node_table_adds_to_a_graph(load, refusal):
    text = gml([f'label "a" {at(0)}', f'label "b" {at(1)}'], [(0, 1)])
    study = load(text, nodes="id,availability\nb,0.75\n")
    assert [failure.down for failure in study.system.failures[1:]] == [0, 0.25]
    assert "nodes.csv, line 2" in refusal(text, nodes="id,availability\nz,0.75\n")


YED = graphml(
    '<node id="n0"><graph><node id="n0::n0"><data key="d0"><y:ShapeNode><y:Geometry x="1" y="2"/>'
    "<y:NodeLabel>core\nrouter</y:NodeLabel></y:ShapeNode></data></node></graph></node>"
    '<node id="n1"/><edge id="e0" source="n0::n0" target="n1"/>',
    '<key for="node" id="d0" yfiles.type="nodegraphics"/>',
    "directed",
)


def test_yed_names_come_from_labels_and_arrows_offer_undirected(cli, save):
    path = save(YED, "net.graphml")
    assert [link.id for link in netnines.read(path).links] == ["core router-n1"]
    refused = cli("analyze", path, "--link-availability", 0.9)
    assert refused.status == 2 and "--undirected" in refused.err
    answer = cli("analyze", path, "--link-availability", 0.9, "--undirected", "--json").json
    assert answer["availability"]["value"] == pytest.approx(0.9)


def test_graphml_defaults_and_mixed_directions(load):
    key = '<key id="k" for="edge" attr.name="availability"><default>0.9</default></key>'
    edges = '<edge source="a" target="b" directed="true"/><edge id="x" source="a" target="b"/>'
    study = load(graphml('<node id="a"/><node id="b"/>' + edges, key))
    assert (study.system.directed, study.element_ids[:2]) == ((True, False), ["a-b", "x"])
    assert study.system.failures[1].up == 0.9 and said(study, "default availability")


def test_json_of_topohub_and_d3(load):
    nodes = [{"id": 7, "name": "Ulm", "pos": [283.0, 248.0]}, {"id": 8, "pos": [1.0, 2.0]}]
    text = json.dumps({"nodes": nodes, "edges": [{"source": 7, "target": 8, "dist": 0.0}]})
    network = load(text).network
    assert (network.links[0].length_km, network.nodes[0].latitude) == (1, None)
    assert NodeIndex(network.nodes).find("Ulm", "-t") == 0
    nodes = [{"name": "a", "group": 1}, {"name": "b", "group": 2}]
    text = json.dumps({"nodes": nodes, "links": [{"source": 1, "target": 0, "fit": 5}]})
    assert load(text).element_ids == ["b-a", "a", "b"]


def test_sndlib_twins_are_merged_and_true_parallels_kept(load):
    nodes = "A ( 0.00 28.00 )\nB ( 0.00 29.00 )"
    twins = load(sndlib(nodes, "L1 ( A B ) 0 0 0 0 ( 40.0 2.5 )\nL2 ( B A ) 0 0 0 0 ( )"))
    assert [link.length_km for link in twins.network.links] == pytest.approx([KM_A_DEGREE])
    assert said(twins, "--keep-twins") and said(twins, "degrees")
    assert len(load(sndlib(nodes, "L1 ( A B )\nL2 ( A B )")).network.links) == 2


SNDLIB_XML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network"><networkStructure><nodes coordinatesType="{}">
<node id="Köln"><coordinates><x>6</x><y>50</y></coordinates></node>
<node id="B"><coordinates><x>6</x><y>51</y></coordinates></node></nodes>
<links><link id="L"><source>Köln</source><target>B</target></link></links>
</networkStructure></network>"""


def test_drawing_coordinates_are_never_degrees(load, refusal):
    link = load(SNDLIB_XML.format("geographical").encode("latin-1")).network.links[0]
    assert (link.source, link.length_km) == ("Köln", pytest.approx(KM_A_DEGREE))
    assert "link_availability" in refusal(SNDLIB_XML.format("pixel"))
    assert "link_availability" in refusal(sndlib("A ( 283 48 )\nB ( 4 20 )", "L ( A B )"))
    assert "link_availability" in refusal(gml(["lon 283 lat 248", "lon 4 lat 201"], [(0, 1)]))


REFUSED = {
    "model file": ("?SNDlib native format; type: model; version: 1.0\n", "SNDlib model file"),
    "cut sndlib": (sndlib("A\nB", "L ( A B )")[:-15], "never closed"),
    "cut gml": (gml(["", ""], [(0, 1)])[:-3], "line 1: the file ends"),
    "cut xml": (YED[:-9], "not well formed"),
    "cut json": ('{"nodes": [', "not JSON"),
    "unknown end": (gml(["", ""], [(0, 5)]), "line 4: a link ends at '5'"),
    "repeated id": ("graph [ node [ id 1 ] node [ id 1 ] ]", "twice"),
    "two graphs": (gml([""], []) * 2, "2 graphs"),
    "repeated key": ('[{"source": 1, "target": 2, "fit": 1, "fit": 2}]', "twice"),
    "json nan": ('[{"source": 1, "target": 2, "availability": NaN}]', "link 1-2"),
    "hyperedge": (graphml("<hyperedge/>"), "hyperedge"),
    "other xml": ("<svg/>", "<svg>"),
    "dot": ("graph G {\na -- b\n}", "DOT"),
    "entity": ('<!DOCTYPE g [<!ENTITY a "aa">]><graphml>&a;</graphml>', "entities"),
    "outer entity": ('<!DOCTYPE g [<!ENTITY a SYSTEM "net.csv">]><graphml/>', "entities"),
    "deep xml": ("<graphml>" * 100_000, "nesting"),
    "deep gml": ("graph [ " * 100_000, "nesting"),
    "deep json": ("[" * 100_000, "nesting"),
}


@pytest.mark.parametrize(("content", "words"), REFUSED.values(), ids=REFUSED)
def test_refusals(refusal, content, words):
    assert words in refusal(content, "net")


def test_the_size_of_a_file_is_limited(refusal, monkeypatch):
    monkeypatch.setattr("netnines.formats.files.text.LARGEST_FILE", 1 << 20)
    large = b"a b\n" * (1 << 19)
    assert "limit of 1 MB" in refusal(large)
    assert "unpacked" in refusal(gzip.compress(large))


def test_control_characters_are_not_printed_raw(cli, save):
    path = save("source,target,availability\n\x1b[2Ja,b,7\n")
    assert "\\x1b[2Ja" in cli("analyze", path).err
