"""The remarks of tables, of their text, and of putting a network together from them."""

import io
import json

import openpyxl
from remark_case import Case

import netnines

PAIRS = ("a,b", "b,c", "c,d", "d,a")
RING = "source,target\n" + "\n".join(PAIRS)
BOTH_WAYS = [*PAIRS, *(pair[::-1] for pair in PAIRS)]
USUAL = {"link_availability": 0.9}
CABLES = "side_a_device,side_a_type,side_a_name,side_b_device,side_b_type,side_b_name"


def table(header, *rows):
    return "\n".join([header, *rows])


def ring(header, *cells, pairs=PAIRS):
    """The last of the cells fills the remaining rows."""
    cells += cells[-1:] * (len(pairs) - len(cells))
    return table(f"source,target,{header}", *map(",".join, zip(pairs, cells, strict=True)))


def read(code, files, **options):
    return Case(code, files, options, netnines.read)


def beside(code, kind, content, links=RING):
    return read(code, {"links.csv": links, "more.csv": content}, **{kind: "more.csv"})


def traffic(code, links):
    return Case(code, links, {"demands": {"a": {"c": 1}}, **USUAL}, "traffic")


def graph(code, nodes=({}, {}), link=None, **about):
    content = {
        "graph": about,
        "nodes": [{"id": name, **node} for name, node in zip("ab", nodes, strict=True)],
        "links": [{"source": "a", "target": "b", **(link or {})}],
    }
    return read(code, {"net.json": json.dumps(content)})


def boxed(code, data="", end="a"):
    content = f"""<graphml><key id="k" for="node" attr.name="availability" attr.type="double"/>
    <graph edgedefault="undirected"><node id="b"/>
    <node id="box">{data}<graph><node id="a"/></graph></node>
    <edge source="{end}" target="b"/></graph></graphml>"""
    return read(code, {"net.graphml": content})


def gnpy(*fibres):
    elements, connections = [{"uid": name, "type": "Roadm"} for name in "abc"], []
    for source, target, km in fibres:
        name, length = source + target, {"length": km, "length_units": "km"}
        elements.append({"uid": name, "type": "Fiber", "params": length})
        connections.append({"from_node": source, "to_node": name})
        connections.append({"from_node": name, "to_node": target})
    return {"net.json": json.dumps({"elements": elements, "connections": connections})}


def repair_in_shifts():
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["source", "target", "mttr_hours"])
    book.active.append(["a", "b", 3])
    book.active["C2"].number_format = '0 "shifts"'
    book.save(content)
    return content.getvalue()


def cable(code, kind, device="r2", port="eth0"):
    return read(code, table(CABLES, f"r1,dcim.interface,eth1,{device},{kind},{port}"))


LATIN = table("source,target", "Köln,Düsseldorf").encode("cp1252")
ONE_WAY = gnpy(("a", "b", 10), ("b", "a", 30), ("b", "c", 5), ("c", "a", 5))
PORTS = "source,target,source device,target device"
SAME_LABEL = 'graph [ node [ id 1 label "x" ] node [ id 2 label "x" ] edge [ source 1 target 2 ] ]'

CASES = [
    # Text and rows
    read("guessed-encoding", {"links.csv": LATIN}),
    Case("code-page", {"links.csv": LATIN}, {"terminals": ["Köln", "Düsseldorf"], **USUAL}),
    read("rows-above-header", "Backbone,2024\n" + RING),
    read("unread-note", "All lengths in miles\n" + ring("length", "5")),
    read("total-row", ring("length_km", "5") + "\nTotal,,20"),
    read("bad-rows-skipped", RING + "\na,", skip_bad_rows=True),
    read("bad-input", RING + "\na,"),
    read("short-rows", "from to km cost\na b 1\nb c 2"),
    beside("total-row", "nodes", table("id", *"abcd", "Total")),
    Case(
        "demand-matrix",
        {"links.csv": ring("capacity", "9"), "d.csv": ",a,b\na,,1\nb,1,"},
        {"demands": "d.csv", **USUAL},
        "traffic",
    ),
    # Numbers and units
    read("not-a-number", ring("length_km", "far")),
    beside("not-a-number", "nodes", "id,customers\na,many"),
    read("unclear-decimal-mark", ring("length_km", '"1,234"')),
    traffic("unclear-decimal-mark", ring("capacity", '"1,234"')),
    read("guessed-decimal-mark", ring("mtbf", '"50,000 hours"')),
    read("thousands-separator", ring("length_km", '"1,234"', "2.5")),
    read("two-figures", ring("mttr_hours", "8/4")),
    read("contradicting-columns", ring("span length,distance", "1,2")),
    traffic("contradicting-columns", ring("link capacity,bandwidth", "1,2")),
    read("differing-columns", ring("length_km,distance", "1,2")),
    read("rounded-column", ring("availability,unavailability", "0.999,0.00104")),
    read("fraction-or-percent", ring("availability", "99.9")),
    read("usual-unit", ring("mttr", "4")),
    read("unit-converted", ring("mttr (min)", "40")),
    read("unit-kept", ring("cost", "5 EUR")),
    read("unit-in-number-format", {"net.xlsx": repair_in_shifts}),
    read("unit-column", ring("length,length_unit", "5,miles")),
    read("conflicting-units", ring("length (km),length_unit", "5,miles")),
    read("guessed-length-unit", ring("length", "50000")),
    read(
        "scaled-by-length",
        ring("length_km,Cuts per km", "5,0.01"),
        column={"failures_per_year": "Cuts per km"},
    ),
    # Failure data
    read("column-recognised", ring("Verfügbarkeit", "0.999")),
    read("rates-without-period", ring("lambda,mu", "0.001,0.2")),
    read("short-mtbf", ring("mtbf", "5")),
    read("mostly-down", ring("availability", "0.001")),
    read("never-up", ring("availability", "0", "0.99")),
    read("instant-repair", ring("mtbf_hours,mttr_hours", "900,0", "900,4")),
    read("placeholder-repair-time", ring("mttr_hours", "9999", "4")),
    # Columns that were not read
    read("unread-columns", ring("colour", "red")),
    read("unchecked-columns", ring(",".join(f"note{n}" for n in range(201)), "x," * 200 + "x")),
    read("unread-failure-data", ring("Restore (min)", "240")),
    read("unread-failure-data", ring("Measured availability", "0.999")),
    read("unread-failure-data", ring("Downtime per year (h)", "3")),
    read("unread-failure-data", ring("Mystery", "0.25", "0.5")),
    read("unread-failure-data", ring("Restore (shifts)", "2")),
    read("unread-failure-data", ring("Lifetime", "30")),
    beside("unread-failure-data", "nodes", "id,SLA\na,99.9%"),
    read("unread-length", ring("Stretch km", "40")),
    read("unread-model-column", ring("mttr_hours,Travel time", "4,2")),
    read("unread-model-column", "bus0,bus1,bus2\na,b,c"),
    graph("unread-failure-data", link={"details": {"availability": 0.9}}),
    read("unread-model-column", ring("srlg_ids", "7", "8")),
    read("unread-model-column", ring("check_valve", "yes", "no")),
    read("never-fails", ring("failures_per_year", "0", "2")),
    read("cost-is-price", ring("capacity,cost", "9,5")),
    Case("unread-failure-data", ring("km,Zahl", "9,500")),
    Case("guessed-length-unit", ring("length", "240")),
    traffic("unread-metric", ring("capacity,cost", "9,5")),
    traffic("unread-metric", ring("capacity,weight", "9,5")),
    Case(
        "unread-customers",
        {"links.csv": RING, "sites.csv": "id,homes\na,0\nb,9"},
        {"nodes": "sites.csv", "source": "a", **USUAL},
    ),
    # Status
    read("unknown-status", ring("status", "blue", "live")),
    read("unread-status", ring("Phase", "planned", "live")),
    read("zero-capacity", ring("capacity", "0", "10")),
    read("open-or-closed", ring("status", "open", "closed")),
    read("several-circuits", ring("circuits", "2")),
    read("unread-model-column", ring("cables", "2")),
    read("live-in-future", ring("status", "In service 2099", "live")),
    read("judged-by-date", ring("status", "In service 2001", "live")),
    read("judged-by-date", ring("Decommissioned on", "2099-01-01")),
    beside("unread-model-column", "groups", "id,status\ng,planned", ring("groups", "g")),
    # Nodes and groups
    beside("not-degrees", "nodes", "id,lat,lon\na,400,9"),
    read("placeholder-node", RING + "\na,TBD"),
    read("look-alike-nodes", RING + "\nSão Paulo,Sao Paulo"),
    read("self-loops", RING + "\na,a"),
    beside("unlisted-nodes", "nodes", "id\na"),
    beside("unlinked-nodes", "nodes", table("id", *"abcde")),
    beside("idle-groups", "groups", "id,availability\ng,0.9"),
    beside("node-ids", "nodes", table("name,code", "Ash,a", "Box,b", "Cob,c", "Dam,d")),
    beside("guessed-node-ids", "nodes", ",name\n0,Ash\n1,Box", "source,target\n0,1"),
    # Rows that may be one link
    read("shared-link-id", ring("name", "trunk")),
    read("repeated-link-id", ring("name", "x", "y", "x", pairs=("a,b", "b,c", "a,b"))),
    read("pasted-twice", table("source,target", *PAIRS * 2)),
    read("parts-of-one-link", ring("fibre", "1", "2", pairs=("a,b", "a,b"))),
    read("one-sided-status", ring("status", "out", "live", pairs=BOTH_WAYS)),
    read("repeats-merged", table("source,target", "r1:eth0,r2:eth1", "r2:eth1,r1:eth0")),
    read(
        "mirrored-with-other-ports",
        ring("source port,target port", *(f"p{n},q{n}" for n in range(8)), pairs=BOTH_WAYS),
    ),
    read("directions-paired", ONE_WAY),
    read("directions-differ-in-length", ONE_WAY),
    Case("no-way-back", ONE_WAY, {"terminals": ["a", "b"]}),
    # Ports and cables
    read("ports-as-nodes", "source,target\neth0,eth1"),
    read("ports-dropped", "source,target\nr1:eth0,r2:eth1"),
    read("devices-as-nodes", table(PORTS, "eth0,eth1,r1,r2")),
    read("ports-or-devices", table(PORTS, "p,q,r1,r2", "s,t,r1,r2")),
    cable("cables-without-traffic", "dcim.consoleport"),
    cable("patch-panels", "dcim.frontport"),
    cable("circuits-as-nodes", "circuits.circuittermination"),
    cable("cable-on-several-devices", "dcim.interface", '"r2,r3"', '"eth0,eth1"'),
    read(
        "device-at-several-sites",
        table(CABLES + ",side_a_site,side_b_site", "r,dcim.interface,e0,r,dcim.interface,e0,A,B"),
    ),
    # Several files
    beside("links-in-two-files", "links", "source,target\na,b"),
    beside("renamed-links", "links", "source,target\na,b"),
    read(
        "restated-nodes",
        {
            "links.csv": RING,
            "links.netnines-nodes.csv": "id,availability\na,0.9",
            "more.csv": "source,target\na,c",
            "more.netnines-nodes.csv": "id,availability\na,0.8",
        },
        links="more.csv",
    ),
    # Graphs
    graph("coordinates", [{"pos": [10, 50]}, {"pos": [11, 51]}]),
    graph("file-default", edge_default={"availability": 0.9}),
    read("shared-labels", {"net.gml": SAME_LABEL}),
    boxed("frames-left-out"),
    boxed("boxes-as-groups", data='<data key="k">0.9</data>'),
    boxed("links-at-boxes", end="box"),
]
