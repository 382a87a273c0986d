"""The remarks of maps. Places are in metres."""

import json
import sqlite3
from contextlib import closing
from pathlib import Path

from drawing import geojson, layer, line, point
from remark_case import Case

import netnines

A, B, C = (0, 0), (9000, 0), (9000, 9000)
AB, BC = line(A, B, name="ab"), line(B, C, name="bc")
SITES = point(A, name="a"), point(B, name="b"), point(C, name="c")
ALONGSIDE = line(A, (5000, 0), C, name="ac")


def drawn(code, *features, **options):
    return Case(code, {"map.geojson": geojson(*features).read()}, options, "read")


def with_feature(code, geometry):
    collection = json.load(geojson(AB))
    collection["features"].append({"type": "Feature", "properties": {}, "geometry": geometry})
    return Case(code, {"map.geojson": json.dumps(collection)})


def in_kml(code, before, after=""):
    route = "<Placemark><LineString><coordinates>10,0 10.1,0</coordinates></LineString></Placemark>"
    return Case(
        code,
        {"map.kml": f"<kml><Document>{before}{route}{after}</Document></kml>"},
        function="read",
    )


def shapefile_without_projection(_):
    layer("map.shp", [AB], "EPSG:4326")
    Path("map.prj").unlink()
    return netnines.read("map.shp")


def geopackage_with_a_view(_):
    layer("map.gpkg", [AB], "EPSG:4326", name="routes")
    with closing(sqlite3.connect("map.gpkg")) as database:
        database.executescript(
            "CREATE VIEW some AS SELECT * FROM routes;"
            "INSERT INTO gpkg_contents (table_name, data_type) VALUES ('some', 'features');"
        )
    return netnines.read("map.gpkg")


def ofds(networks):
    route = {"type": "LineString", "coordinates": [[10, 0], [10.1, 0]]}
    return json.dumps({"networks": [{"spans": [{"id": "1", "route": route}]}] * networks})


def named(*places, ends, **properties):
    return line(*places, source=ends[0], target=ends[1], **properties)


CASES = [
    drawn("snapped", AB, BC),
    drawn("drawn-lengths", AB),
    drawn("map-counts", line(A, B, C), *SITES),
    drawn("split-lines", line(A, B, C, availability=0.9), *SITES),
    drawn("map-in-parts", AB, line((9000, 300), C)),
    drawn("map-in-parts", AB, line((9000, 300), C), line((20_000, 9000), (50_000, 9000))),
    drawn("near-miss", AB, BC, line(C, (0, 120))),
    drawn("stray-points", AB, *SITES[:2], point((4000, 300), name="hut")),
    drawn("idle-points", AB, *SITES[:2], point(C, name="c", status="planned")),
    drawn("unlinked-points", AB, point(C, name="c", featureType="node")),
    drawn("points-merged", AB, *SITES[:2], point((5, 5), name="annex")),
    drawn("sites-share-a-name", AB, point(A, name="hut"), point(B, name="hut")),
    drawn("node-at-idle-branch", AB, line((4000, 0), C, status="planned")),
    drawn("seems-unbuilt", AB, line(B, C, name="Proposed spur")),
    drawn("seems-unbuilt", line(A, B, status="live"), line(B, C, name="Proposed spur")),
    drawn("named-ends", named(A, B, ends="ab"), named(B, C, ends="bc")),
    drawn("unnamed-ends", named(A, B, ends="ab"), BC),
    drawn("far-named-end", named(A, B, ends="ac"), *SITES),
    drawn("not-ends", named(A, B, ends=("2020-01-01", "2021-01-01"))),
    drawn("length-unit-from-drawing", line(A, B, length=9100)),
    drawn("length-unlike-drawing", line(A, B, length=300)),
    drawn("length-unlike-drawing", line(A, B, length_km=9000)),
    drawn("shared-trench", AB, ALONGSIDE),
    Case(
        "shared-trench",
        {"map.geojson": geojson(AB, BC, line(A, (-900, 0), (9000, 5), status="planned")).read()},
        {"include_planned": True},
    ),
    drawn("trenches", AB, ALONGSIDE, trench_metres=20),
    drawn("trenches", AB, BC, trench_metres=20),
    drawn("unused-option", line(A, B, shared_km=1), BC, trench_metres=20),
    with_feature("undrawn-features", None),
    with_feature("polygons", {"type": "Polygon", "coordinates": []}),
    in_kml("folder-status", "<Folder><name>Planned</name>", "</Folder>"),
    in_kml("unread-network-links", "<NetworkLink><Link><href>more.kml</href></Link></NetworkLink>"),
    Case("several-networks", {"map.json": ofds(2)}),
    Case("no-projection", "", function=shapefile_without_projection),
    Case("unread-view", "", function=geopackage_with_a_view),
]
