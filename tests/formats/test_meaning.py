"""Files that could be misread: links listed twice, unread failure data, ports and units."""

import io
import json
import re
import shlex

import networkx
import pandas
import pytest

import netnines


def analyzed(text, **options):
    return netnines.analyze(io.StringIO(text), **options)


def one_link(header, cells, **options):
    return analyzed(f"source,target,length_km,{header}\na,b,45,{cells}\n", **options)


def by_rate(per_year, hours=24):
    return pytest.approx(per_year * hours / (8760 + per_year * hours))


def node_link(multigraph, *links):
    links = [{"source": u, "target": v, "availability": 0.9, **more} for u, v, more in links]
    return json.dumps({"multigraph": multigraph, "links": links})


@pytest.mark.parametrize(
    ("text", "links", "named"),
    [
        ("source,target\np,q\nq,p\n", 1, "each direction"),
        ("source,target\np,q\nq,p\nq,r\nr,q\nr,s\n", 3, "r and s"),
        ("source,target\np,q\nq,p\nq,r\nr,s\n", 4, "both directions"),
        ("name,source,target\nL1,p,q\nL1,p,q\n", 2, "'L1'"),
        (node_link(False, ("p", "q", {}), ("p", "q", {})), 1, "no multigraph"),
        (node_link(True, ("p", "q", {"key": 0}), ("q", "p", {"key": 0})), 1, "key"),
        (node_link(True, ("p", "q", {"key": 0}), ("q", "p", {"key": 1})), 2, None),
        ("source,target,status\np,q,live\nq,p,out\n", 1, None),
        ("source,target\np,q\np,q\n", 2, None),
        ("source,target\np:eth0,q:eth0\nq:eth1,p:eth1\n", 2, None),
        ("from,from port,to,to port\np,1,q,7\nq,7,p,1\nq,8,p,2\nq,9,r,1\n", 3, None),
        ("from,from port,to,to port\np,10G,q,10G\np,10G,q,10G\n", 2, None),
    ],
)
def test_links_listed_twice(text, links, named):
    result = analyzed(text, **({} if text[0] == "{" else {"link_availability": 0.9}))
    assert result.network.links == links
    assert [named in warning for warning in result.warnings] == [True] * bool(named)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("SLA", "99.9%", pytest.approx(0.001)),
        ("SLA (%)", "99.9", pytest.approx(0.001)),
        ("unavailability,unit", "0.1,%", pytest.approx(0.001)),
        ("length,length_unit", "45000,m", by_rate(0.1)),
        ("prob_failure", "0.004", pytest.approx(0.004)),
        ("Verfügbarkeit in %", "99.5", pytest.approx(0.005)),
        ("breaks per km per year", "0.2", by_rate(9)),
        ("failures/100 km/yr", "2", by_rate(0.9)),
        ("λ (f/yr.km)", "0.2", by_rate(9)),
        ("Ausfälle pro Monat,Störungen pro Jahr", ",3", by_rate(3)),
        ("failure rate (1/h),repair rate (1/h)", "1e-4,0.25", by_rate(0.876, 4)),
        ("lambda (1/year),mu (1/day)", "2,3", by_rate(2, 8)),
        ("MTBF,MTBF unit,MTTR,MTTR unit", "2,years,30,min", by_rate(0.5, 0.5)),
    ],
)
def test_failure_data_under_other_names(header, cells, expected):
    result = one_link(header, cells)
    assert (result.unavailability.value, result.warnings) == (expected, [])


def test_bare_lambda_and_mu():
    result = one_link("lambda,mu", "0.001,0.099")
    assert result.unavailability.value == pytest.approx(0.01)
    assert "'lambda' and 'mu'" in result.warnings[0]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Perm OutRate", "2"),
        ("Duration", "16"),
        ("Downtime (min/yr)", "50"),
        ("Käytettävyys", "99.95"),
        ("p", "0.998"),
        ("q", "0.002"),
        ("Outages last year", "3"),
        ("Hours down", "12"),
        ("U (h/yr)", "4"),
        ("Viat (1/a)", "3"),
        ("Vikaväli (h)", "50000"),
    ],
)
def test_a_default_beside_what_could_be_failure_data(header, cell):
    graph = networkx.Graph([("a", "b", {"km": 45, header: float(cell)})])
    frame = pandas.DataFrame([{"from": "a", "to": "b", "km": 45, header: float(cell)}])
    for result in (one_link(header, cell), netnines.analyze(graph), netnines.analyze(frame)):
        assert [header in warning for warning in result.warnings] == [True]
        assert result.unread_columns == [header]
    assert one_link(f"{header},mtbf_hours,mttr_hours", f"{cell},1000,4").warnings == []
    skip = shlex.split(one_link(header, cell).warnings[0].rpartition("--column")[2].rstrip("."))
    assert one_link(header, cell, column=skip).warnings == []


def test_other_numbers_draw_no_warning():
    header = (
        "r,x,b,r_ohm_per_km,efficiency,Fault level (kA),default,SLA,Cost per year,fibres,Breaker"
    )
    result = one_link(header, "0.01,0.1,0.4,0.16,0.99,25,0,Gold,900,48,1")
    assert (result.warnings, result.unread_columns) == ([], header.split(","))


def test_passing_outages_are_not_offered_as_the_failures():
    (warning,) = one_link("Perm OutRate,Tran OutRate", "0.5,3").warnings
    assert "failures_per_year=Perm OutRate" in warning
    assert "read it with" not in one_link("Tran OutRate", "3").warnings[0]


def test_coordinates_beside_an_unread_length():
    nodes = [{"id": "a", "lat": 40, "lon": -74}, {"id": "b", "lat": 1, "lon": 104}]
    assert analyzed("source,target\na,b\n", nodes=nodes).warnings == []
    (warning,) = analyzed("source,target,Sheath km\na,b,19000\n", nodes=nodes).warnings
    assert "length_km=Sheath km" in warning


def test_a_nodes_sla_is_asked_about():
    text, nodes = "source,target,availability\na,b,1\n", [{"id": "a", "SLA": "99%"}]
    assert "promised" in analyzed(text, nodes=nodes).warnings[0]
    result = analyzed(text, nodes=nodes, column={"nodes.availability": "SLA"})
    assert (result.unavailability.value, result.warnings) == (pytest.approx(0.01), [])


@pytest.mark.parametrize(
    ("header", "offered"),
    [
        ("failure chance", "unavailability"),
        ("Mean time between two failures", "mtbf_hours"),
        ("Failure duration", "mttr_hours"),
        ("Failures per million hours", None),
        ("Failure rate (%)", None),
        ("Unavailability (h/yr)", None),
    ],
)
def test_only_a_mapping_that_fits_is_offered(header, offered):
    with pytest.raises(netnines.InputError) as refusal:
        one_link(header, "0.004")
    found = re.search(r"read it with column=\{'(\w+)'", refusal.value.remedy)
    assert (found and found[1]) == offered


@pytest.mark.parametrize(
    ("field", "header"),
    [
        ("mttr_hours", "repair rate (1/h)"),
        ("mttr_hours", "mu"),
        ("mtbf_hours", "Failure rate"),
        ("mtbf_hours", "MTTR"),
        ("failures_per_year", "prob_failure"),
        ("failures_per_year", "FIT"),
        ("failures_per_year", "Faults per 100 years"),
        ("availability", "prob_failure"),
        ("unavailability", "Downtime (min/yr)"),
        ("length_km", "Travel (hours)"),
    ],
)
def test_a_mapping_against_its_header_is_refused(field, header):
    with pytest.raises(netnines.InputError, match="the header speaks of"):
        one_link(header, "0.5", column={field: header})


@pytest.mark.parametrize(
    "text",
    [
        "from,to,from_device,to_device\neth0,eth1,p,q\neth0,eth1,q,r\n",
        "A End,Z End,A End Device,Z End Device\nup,up,p,q\ndown,up,q,r\n",
        "source,target\np:eth0,q:eth1\nq:eth0,r:eth1\n",
        "source,target\np Gi0/1,q Gi0/1\nq Gi0/2,r Gi0/1\n",
    ],
)
def test_the_ends_are_devices(text):
    assert [node.id for node in netnines.read(io.StringIO(text)).nodes] == ["p", "q", "r"]


def test_sites_whose_devices_share_names_stay_the_nodes():
    text = "Site A,Site B,Device A,Device B\np,q,R1,R2\nq,r,R1,R1\n"
    network = netnines.read(io.StringIO(text))
    assert ([node.id for node in network.nodes], network.warnings) == (["p", "q", "r"], [])


def test_ports_alone_draw_a_warning():
    assert "ports" in netnines.read(io.StringIO("from,to\nGi0/1,Gi0/2\n")).warnings[0]


@pytest.mark.parametrize(
    ("length", "placed", "km", "named"),
    [
        (120, True, 120, None),
        (12_000, True, 12, "read as metres"),
        (75, True, 75, "miles"),
        (60_000, False, 60, "read as metres"),
        (5000, False, 5000, "may be in metres"),
        (300, False, 300, "no coordinates bear out"),
    ],
)
def test_lengths_with_no_unit(length, placed, km, named):
    north = 50.1 if length > 1000 else 51
    nodes = [{"id": "a", "lat": 50, "lon": 8}, {"id": "b", "lat": north, "lon": 8}]
    result = analyzed(f"source,target,length\na,b,{length}\n", nodes=nodes if placed else None)
    assert result.unavailability.value == by_rate(km / 450)
    assert [named in warning for warning in result.warnings] == [True] * bool(named)


def test_a_column_of_units():
    text = "source,target,length,unit\na,b,5000,m\nb,c,2,Miles\nc,d,3 km,m\n"
    lengths = [link.length_km for link in netnines.read(io.StringIO(text)).links]
    assert lengths == pytest.approx([5, 3.218688, 3])
    with pytest.raises(netnines.InputError, match="'furlongs'"):
        netnines.read(io.StringIO(text + "d,e,1,furlongs\n"))


@pytest.mark.parametrize(
    ("text", "options", "named"),
    [
        ("source,target,length_km\na,b,45000\n", {}, "78 days a year"),
        ("source,target,length_km,length_unit\na,b,5000,m\n", {}, "'length_unit'"),
        ("src,dst,src_host,dst_host,km\n1,2,p,q,5\n3,4,q,r,5\n2,3,q,q,5\n", {}, "source=src_host"),
        ("source,target,km\np,q,5\nr,s,5\n", {}, "never connected"),
        ("source,target,km\np,q,5\n", {"terminals": ["p"]}, "one terminal"),
        ("source,target,mtbf_hours\na,b,5\n", {}, "default repair time"),
        ("source,target,MTBF,MTTR\na,b,5,4\n", {}, "(years)"),
        ("source,target,mtbf_hours,mttr_hours\na,b,900,4\n", {"repair_hours": 8}, "--repair-hours"),
        ("source,target,km\nKöln,b,5\nKoln,b,5\n", {}, "two nodes"),
    ],
)
def test_checks_of_the_whole(text, options, named):
    assert [named in warning for warning in analyzed(text, **options).warnings] == [True]
    with pytest.raises(netnines.InputError, match="a warning is an error"):
        analyzed(text, strict=True, **options)


def test_a_default_that_a_table_of_elements_takes_is_not_idle():
    result = netnines.capacity(
        [{"id": "r", "capacity": 1, "elements": "a-b|x", "colour": "red"}],
        elements=[{"id": "x", "mtbf_hours": 1000}],
        network=io.StringIO("source,target,mtbf_hours,mttr_hours\na,b,900,4\n"),
        repair_hours=8,
    )
    assert (result.warnings, result.unread_columns) == ([], ["colour"])
