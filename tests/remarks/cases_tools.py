"""The remarks on what other tools' files leave open."""

import io
import json
import sqlite3
from contextlib import closing
from pathlib import Path

from drawing import geojson, layer, line
from remark_case import Case

import netnines

A, B, C, MIDDLE = (0, 0), (9000, 0), (9000, 9000), (4000, 0)
LINKS = "source,target,availability,capacity\na,b,0.9,9\nb,c,0.9,9\n"
TRIANGLE = """?SNDlib native format; type: network; version: 1.0
DEMANDS (
 1 ( a b ) 1 1 UNLIMITED
 2 ( a c ) 1 1 UNLIMITED
 3 ( b c ) 1 1 UNLIMITED
)
"""
NUMBERED = (
    '<network version="3"><node id="0"/><node id="1"/><node id="2"/><layer>'
    '<demand ingressNodeId="0" egressNodeId="1" offeredTraffic="1"/></layer></network>'
)
ON_A_MODULE = {
    "termination_a": {"device": {"name": "a"}},
    "termination_b": {"module": {"display": "card", "parent_module_bay": {"id": "1"}}},
}
CIRCUITS = "Termination A,Termination B,Device A,Device B\n" + "".join(
    f"e0,7: Termination {side},r{at},\n" for at, side in enumerate("AZAZ")
)
CROSSING = line(A, MIDDLE, B), line((4000, -900), MIDDLE, C), line(B, C)


def read(code, content):
    return Case(code, {"net": content}, function="read")


def page(**more):
    return json.dumps(json.load(geojson(line(A, B))) | more)


def open_geopackage(_):
    layer("map.gpkg", [line(A, B, name="ab")], "EPSG:4326")
    with closing(sqlite3.connect("map.gpkg")) as database:
        database.execute("PRAGMA journal_mode = WAL")
    return netnines.read(io.BytesIO(Path("map.gpkg").read_bytes()))


CASES = [
    Case("triangular-demands", {"links.csv": LINKS, "d": TRIANGLE}, {"demands": "d"}, "traffic"),
    Case("demands-by-order", {"links.csv": LINKS, "d": NUMBERED}, {"demands": "d"}, "traffic"),
    read("modules-as-nodes", json.dumps([ON_A_MODULE])),
    read("circuits-share-an-id", CIRCUITS),
    read("one-page", page(links={"next": "2"})),
    read("one-page", page(links=[{"rel": "next", "href": "2"}])),
    read("one-page", page(properties={"exceededTransferLimit": True})),
    read("crossing-at-vertex", geojson(*CROSSING).read()),
    Case(
        "links-on-no-span",
        "source,target,availability,groups,spans\na,b,1,s,s\na,b,0.9,,\n",
        {"groups": [{"id": "s", "availability": 0.9}]},
    ),
    Case("open-geopackage", "", function=open_geopackage),
]
