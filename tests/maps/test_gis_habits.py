"""Maps as QGIS, GDAL and Google Earth leave them."""

import shutil
import sqlite3
from contextlib import closing

import pytest
from drawing import geojson, layer, line, point

import netnines
from netnines.model.stated import both_ways

A, B, C = (0, 0), (9000, 0), (9000, 9000)


def test_edits_in_an_open_geopackage_count(tmp_path):
    file = layer(tmp_path / "map.gpkg", [line(A, B, availability=0.9)], "EPSG:4326", name="routes")
    with closing(sqlite3.connect(file, isolation_level=None)) as database:
        for (name,) in database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'"):
            database.execute(f'DROP TRIGGER "{name}"')  # they call GDAL's functions
        database.execute("PRAGMA journal_mode = WAL")
        database.execute("UPDATE routes SET availability = 0.8")
        for end in ("", "-wal"):
            shutil.copy(f"{file}{end}", tmp_path / f"copy.gpkg{end}")
    assert netnines.analyze(tmp_path / "copy.gpkg").availability.value == pytest.approx(0.8)


def test_a_layer_of_a_geopackage_is_chosen_as_a_sheet_is(tmp_path):
    file = tmp_path / "map.gpkg"
    layer(file, [line(A, B, name="fibre")], "EPSG:4326", name="routes")
    layer(file, [line(B, C, name="lane")], "EPSG:4326", name="roads")
    assert [e.id for e in netnines.read(file, sheet={"links": "routes"}).links] == ["fibre"]


def test_a_shapefile_in_utf_8_needs_no_cpg(tmp_path):
    file = layer(tmp_path / "map.shp", [line(A, B, name="Łódź to Köln")], "EPSG:4326")
    (tmp_path / "map.cpg").unlink()
    assert netnines.read(file).links[0].id == "Łódź to Köln"


@pytest.mark.parametrize(
    "shape",
    [
        "<LineString><coordinates>10,0,0,10.1,0,0</coordinates></LineString>",
        "<MultiLineString><LineString><coordinates>10,0 10.1,0</coordinates></LineString>"
        "</MultiLineString>",
    ],
)
def test_kml_that_google_earth_takes(save, shape):
    network = netnines.read(save(f"<kml><Placemark>{shape}</Placemark></kml>"))
    assert network.links[0].length_km == pytest.approx(11.12, abs=0.01)


def test_gdal_keeps_our_ids_in_the_placemarks(save):
    text = (
        '<kml><Placemark id="Ash"><ExtendedData><Data name="featureType"><value>site</value>'
        "</Data></ExtendedData><Point><coordinates>10,0</coordinates></Point></Placemark>"
        "<Placemark><LineString><coordinates>10,0 10.1,0</coordinates></LineString></Placemark>"
        "</kml>"
    )
    assert netnines.read(save(text)).nodes[0].id == "Ash"


@pytest.mark.parametrize("metric", ["30 from a and 60 from b", "60 from b and 30 from a"])
def test_the_parts_of_a_line_share_its_metric_each_way(metric):
    whole = line(A, B, source="a", target="b", metric=metric, capacity="1 from a and 2 from b")
    network = netnines.read(geojson(whole, line((3000, 0), C)))

    def ways(name):
        return [v for e in network.links[:2] for v in both_ways(e.get(name), e.source, e.target)]

    assert ways("metric") == pytest.approx([10, 20, 20, 40], rel=1e-3)
    assert ways("capacity") == [1, 2, 1, 2]


def test_only_a_bare_crossing_at_a_vertex_is_warned_of():
    middle = (4000, 0)
    across = line(A, middle, B), line((4000, -900), middle, C), line(B, C)
    together = line(A, (2000, 0), middle, B), line((0, 900), (2000, 0), middle, C), line(B, C)

    def warns(*features):
        remarks = netnines.read(geojson(*features)).remarks
        return any(each.code == "crossing-at-vertex" for each in remarks)

    assert warns(*across)
    assert not warns(*across, point(middle, name="joint"))
    assert not warns(*together)


def test_lines_that_lie_on_each_other_are_refused_by_a_limit(monkeypatch):
    monkeypatch.setattr("netnines.formats.maps.nearby._MOST_PAIRS", 1000)
    street = [line((200 * n, 0), (90_000 + 200 * n, 0)) for n in range(400)]
    with pytest.raises(netnines.InputError, match="limit of"):
        netnines.read(geojson(*street))
    zigzags = [line((-900, y), (500, 200), *[A, (900, 0)] * 200, (9000, y)) for y in (300, 900)]
    assert "not looked for" in " ".join(netnines.read(geojson(*zigzags)).warnings)
    with pytest.raises(netnines.InputError, match="smaller trench_metres"):
        netnines.read(geojson(*zigzags), trench_metres=20)
