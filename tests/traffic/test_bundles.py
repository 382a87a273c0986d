"""A bundle with ``min_links`` is down for every service, against truth tables."""

import io

import networkx as nx
import pytest
from delivery_truth import Table, random_classes
from traffic_truth import Case

import netnines
from netnines import InputError

HEADER = "id,source,target,mtbf_hours,mttr_hours,capacity,metric,bundle,min_links\n"


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-15)


def assert_matches(result, table):
    assert result.unavailability.value == close(table.mean(float))
    assert result.outages_per_year.value == close(table.outages_per_year(float))


def members(count, min_links):
    links = [
        {"id": f"m{at}", "source": "a", "target": "b", "mtbf_hours": 50 + 30 * at, "mttr_hours": 9}
        | {"bundle": "lag", "min_links": min_links, "groups": ["duct"]}
        for at in range(count)
    ]
    duct = {"id": "duct", "mtbf_hours": 900, "mttr_hours": 5}
    return Case(links, [{"id": "a"}, {"id": "b"}], [duct], [])


@pytest.mark.parametrize("seed", range(12))
def test_connectivity_and_customers_count_the_minimum(seed):
    case = random_classes(seed)
    network, sites = case.network(keep_twins=True), [node["id"] for node in case.nodes[1:]]

    def reached(arcs):
        graph = nx.DiGraph([arc[:2] for arc in arcs])
        return nx.descendants(graph, "a") if "a" in graph else set()

    apart = Table(case, lambda arcs: "c" not in reached(arcs))
    assert_matches(netnines.analyze(network, terminals=["a", "c"], tolerance=0), apart)
    for point in netnines.weakpoints(network, terminals=["a", "c"], tolerance=0).elements:
        if point.id in apart.failing:
            assert point.birnbaum == close(apart.birnbaum(point.id, float))
    cut_off = Table(case, lambda arcs: 1 - len(reached(arcs)) / len(sites))
    assert_matches(netnines.analyze(network, source="a", from_source=True, tolerance=0), cut_off)


@pytest.mark.parametrize(("count", "min_links"), [(2, 2), (3, 2), (4, 3), (3, 3), (2, 3)])
def test_a_route_over_a_member_needs_enough_others(count, min_links):
    case, routes = members(count, min_links), [{"capacity": 1, "elements": "m0"}]
    result = netnines.analyze(case.network(), routes=routes, need=1, tolerance=0)
    assert_matches(result, Table(case, lambda arcs: ("a", "b", 0) not in arcs))


@pytest.mark.parametrize("min_links", [2, 7, 9])
def test_a_bundle_of_many_members(min_links):
    case = members(9, min_links)
    assert_matches(
        netnines.analyze(case.network(), tolerance=0), Table(case, lambda arcs: not arcs)
    )


def test_routes_that_cannot_be_counted_are_refused():
    routes = [{"capacity": 1, "elements": name} for name in ("m0", "m1")]
    with pytest.raises(InputError, match="bundle lag has min_links 2, which is not counted"):
        netnines.analyze(members(3, 2).network(), routes=routes, need=1)


def test_a_member_that_is_down_still_gives_its_minimum():
    rows = HEADER + "x,a,b,9,1,5,1,lag,2\ny,a,b,9,1,5,1,lag,\nz,a,b,9,1,5,1,lag,\n"
    for service in ({}, {"demands": {"a": {"b": 1}}}):
        result = netnines.analyze(io.StringIO(rows), down="x", **service)
        assert result.unavailability.value == close(1 - 0.9**2)


def test_a_bundle_is_one_next_hop():
    """Two bundles of 2 x 100 carry 280. One that loses a member is still sent its 140."""
    rows = "".join(f"{name}{at},a,b,999,1,100,1,{name},\n" for name in "pq" for at in (1, 2))
    result = netnines.traffic(io.StringIO(HEADER + rows), {"a": {"b": 280}})
    assert result.unavailability.value == close(1 - 0.999**4)
    assert result.scenarios[0].traffic_lost.value == close(40 / 280)


@pytest.mark.parametrize(
    ("second", "words"),
    [
        ("y,a,c,9,1,5,1,lag,", "both in bundle lag, but join other nodes"),
        ("y,a,b,9,1,5,7,lag,", "have the metrics 1 and 7"),
        ("y,a,b,9,1,5,1,lag,3", "another of bundle lag has 2"),
        ("y,a,b,9,1,5,1,lag,1.5", "no whole number"),
        ("y,a,b,9,1,5,1,,2", "but no bundle"),
    ],
)
def test_members_must_be_alike(second, words):
    with pytest.raises(InputError, match=words) as error:
        netnines.traffic(io.StringIO(f"{HEADER}x,a,b,9,1,5,1,lag,2\n{second}\n"), {"a": {"b": 1}})
    assert error.value.line == 3


@pytest.mark.parametrize(
    "text",
    [
        "device_a,port_a,device_b,port_b\na,Eth1,b,Eth1\na,Eth2,b,Eth2\na,ae0,b,Port-Channel7\n",
        "source,target\na:Eth1,b:Eth1\na:Eth2,b:Eth2\na:Port-Channel1,b:Port-Channel1\n",
        "id,source,target,bundle\nx,a,b,Po1\ny,a,b,Po1\nPo1,a,b,\n",
    ],
)
def test_a_port_channel_beside_its_members_is_their_bundle(text):
    one, other = netnines.read(io.StringIO(text)).links
    assert one.get("bundle") == other.get("bundle") is not None


def test_a_port_channel_alone_is_a_link():
    text = "device_a,port_a,device_b,port_b\na,Po1,b,Po1\nb,Eth1,c,Eth1\n"
    assert [link.get("bundle") for link in netnines.read(io.StringIO(text)).links] == [None, None]
