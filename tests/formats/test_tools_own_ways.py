"""What Net2Plan, SNDlib, NetBox, Nautobot and OFDS mean by their files."""

import json

import pytest

import netnines

LARGEST = "1.7976931348623157E308"


def arcs(id, a, b, inside="", speed=200_000):
    return "".join(
        f'<link id="{at}" originNodeId="{u}" destinationNodeId="{v}" capacity="10" '
        f'lengthInKm="100" propagationSpeedInKmPerSecond="{speed}">{inside}</link>'
        for at, u, v in ((id, a, b), (id + 1, b, a))
    )


def n2p(layer, after=""):
    nodes = "".join(f'<node id="{n}" name="n{n}"/>' for n in (1, 2, 3))
    return f'<network version="6">{nodes}<layer>{layer}</layer>{after}</network>'


def weight(key, value):
    return f'<attribute key="{key}-linkWeight" value="{value}"/>'


def test_net2plan_weights_and_speeds(save):
    both = weight("ospf", 3) + weight("igp", 7)
    layer = arcs(10, 1, 2, both) + arcs(12, 2, 3, weight("ospf", 3), LARGEST) + arcs(14, 3, 1)
    links = netnines.read(save(n2p(layer))).links
    assert [(e.get("metric"), e.get("latency_ms")) for e in links] == [(7, None), (3, 0), (1, None)]


def test_net2plan_bundle_is_its_members(save):
    routes = "".join(f'<route demandId="{20 + n % 2}" currentPath="{n}"/>' for n in range(10, 14))
    layer = arcs(10, 1, 2) + arcs(12, 1, 2) + arcs(14, 1, 2, weight("igp", 5)) + routes
    after = "".join(
        f'<sameLayerCouplingDemand layerDemandId="{20 + n}" layerLinkId="{14 + n}"/>'
        for n in (0, 1)
    )
    for id, link in enumerate((10, 12, 14), 30):
        after += f'<srg id="{id}" meanTimeToFailInHours="9" meanTimeToRepairInHours="1" '
        after += f'links="{link}"/>'
    network = netnines.read(save(n2p(layer, after)))
    assert [(e.get("bundle"), e.get("metric")) for e in network.links] == [("bundle 14", 5)] * 2
    found = netnines.analyze(network, terminals=["n1", "n2"])
    assert found.availability.value == pytest.approx(0.9 * 0.99)


def version_1(names, links="", demands=""):
    nodes = "".join(f'<node name="{name}" xCoord="0" yCoord="0"/>' for name in names)
    topology = f"<physicalTopology>{nodes}{links}</physicalTopology>"
    return f"<network>{topology}<demandSet>{demands}</demandSet></network>"


FIRST_DESIGN = version_1(
    "abc",
    "".join(
        f'<link originNodeId="{u}" destinationNodeId="{v}" linkCapacityInErlangs="9" '
        f'linkLengthInKm="5" availability="{up}"/>'
        for a, b, up in ((0, 1, 0.9), (1, 2, 0.8))
        for u, v in ((a, b), (b, a))
    ),
)


@pytest.mark.parametrize(("names", "up"), [(["Node 0", "Node 1", "Node 2"], 0.9), ("cba", 0.8)])
def test_net2plan_version_1_with_a_traffic_file(save, names, up):
    entry = '<demandEntry ingressNodeId="0" egressNodeId="1" offeredTrafficInErlangs="2"/>'
    demands = save(version_1(names, demands=entry), "traffic.n2p")
    result = netnines.traffic(save(FIRST_DESIGN, "net.n2p"), demands=demands)
    assert result.availability.value == pytest.approx(up)
    assert bool(result.warnings) == (names != "cba")


def test_sndlib_demand_is_its_value_times_its_routing_unit(save):
    native = "NODES (\na ( 1 2 ) () ()\nb\n)\nLINKS (\nL ( a b ) 1 ( )\n)\n"
    native += "DEMANDS (\nD ( a b ) 155 2 UNLIMITED\n)"
    ends = "<source>a</source><target>b</target>"
    xml = (
        '<network><networkStructure><nodes><node id="a"/><node id="b"/></nodes>'
        f"<links><link>{ends}</link></links></networkStructure><demands><demand>{ends}"
        "<routingUnit>155</routingUnit><demandValue>2</demandValue></demand></demands></network>"
    )
    for text in (native, xml):
        assert [each.amount for each in netnines.read(save(text, "net")).demands] == [310]


def cables(*ends, **page):
    listed = [{"termination_a": a, "termination_b": b} for a, b in ends]
    return json.dumps({"results": listed, **page})


def port(device, name="e0"):
    return {"name": name, "device": {"id": device, "name": device}}


def test_circuits_of_two_providers_may_share_an_id(save):
    def circuit(id, provider, side):
        return {
            "term_side": side,
            "circuit": {"id": id, "cid": "7", "provider": {"name": provider}},
        }

    text = cables((port("a"), circuit(1, "X", "A")), (port("b"), circuit(2, "Y", "Z")))
    assert [node.id for node in netnines.read(save(text)).nodes] == ["a", "7 (X)", "b", "7 (Y)"]


@pytest.mark.parametrize(
    "module",
    [
        {"display": "LC", "parent_module_bay": {"parent_device": {"id": "b", "name": "b"}}},
        {"display": "SFP installed in LC installed in b", "parent_module_bay": {"id": "1"}},
    ],
)
def test_nautobot_port_on_a_module_is_on_its_device(save, module):
    text = cables((port("a"), {"name": "e1", "module": module}), (port("b"), port("c")))
    network = netnines.read(save(text))
    assert ([node.id for node in network.nodes], network.warnings) == (["a", "b", "c"], [])


@pytest.mark.parametrize("page", [{"count": None, "next": "2"}, {"next": None, "previous": "1"}])
def test_a_page_without_a_count_is_refused(refusal, page):
    assert "one page" in refusal(cables((port("a"), port("b")), **page))


SPANS = ["id", *(f"spans/0/{key}" for key in ("id", "start", "end", "route/coordinates"))]


def test_ofds_workbook_is_read_as_its_json_is(save, workbook):
    book = workbook(
        links=[["id", "links/0/href"]],
        nodes=[
            ["id", "nodes/0/id", "nodes/0/name", "nodes/0/location/coordinates"],
            ["n", 1, "Ash", "10;50"],
            ["n", 2, "Elm", "11;50"],
        ],
        spans=[SPANS, ["# title", "Identifier"], ["n", 1, 1, 2, "10,50;10.5,51;11,50"]],
    )
    route = {"type": "LineString", "coordinates": [[10, 50], [10.5, 51], [11, 50]]}
    text = json.dumps({"spans": [{"id": 1, "start": 1, "end": 2, "route": route}]})
    network, expected = netnines.read(save(book, "net.xlsx")), netnines.read(save(text))
    assert [(e.source, e.target) for e in network.links] == [("Ash", "Elm")]
    assert network.links[0].length_km == expected.links[0].length_km > 200


def test_ofds_ids_are_unique_only_within_a_network(save):
    table = ",".join(SPANS) + '\nx,1,1,2,"10,50;11,50"\ny,1,1,2,"20,50;21,50"'
    span = {"id": 1, "start": 1, "end": 2, "fibreLength": 5}
    lines = "\n".join(json.dumps({"id": id, "spans": [span]}) for id in "xy")
    for text in (table, lines):
        assert len(netnines.read(save(text)).nodes) == 4
