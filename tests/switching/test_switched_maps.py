"""Devices on the lines of a map, where points split those lines or bare joints join them."""

import json

import pytest

import netnines

PLACES = {"a": 0.0, "b": 0.1, "c": 0.2, "d": 0.3}


def read_map(folder, sites, *lines):
    """Each line is its strokes, such as "ab cd", and its properties."""

    def feature(kind, coordinates, properties):
        geometry = {"type": kind, "coordinates": coordinates}
        return {"type": "Feature", "geometry": geometry, "properties": properties}

    features = [feature("Point", [PLACES[x], 0], {"name": x}) for x in sites]
    for strokes, properties in lines:
        parts = [[[PLACES[x], 0] for x in stroke] for stroke in strokes.split()]
        features.append(feature("MultiLineString", parts, properties))
    path = folder / "feeder.geojson"
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return netnines.read(path)


def devices(network, column):
    """For each, the node at which it stands and the link's other end."""
    found = []
    for link in network.links:
        if link.get(column) in ("source", "both"):
            found.append(link.source + link.target)
        if link.get(column) in ("target", "both"):
            found.append(link.target + link.source)
    return sorted(found)


@pytest.mark.parametrize("column", ["breaker", "disconnector"])
@pytest.mark.parametrize(
    ("strokes", "end", "expected"),
    [
        ("ad", "source", ["ab"]),
        ("ad", "target", ["dc"]),
        ("ad", "both", ["ab", "dc"]),
        ("da", "source", ["dc"]),
        ("ab bd", "both", ["ab", "dc"]),
    ],
)
def test_a_device_stays_at_its_end_of_a_split_line(tmp_path, column, strokes, end, expected):
    network = read_map(tmp_path, "abcd", (strokes, {column: end}))
    assert len(network.links) == 3
    assert devices(network, column) == expected


def test_lines_that_are_alike_keep_a_device_each(tmp_path):
    fused = {"breaker": "source"}
    assert len(devices(read_map(tmp_path, "ad", ("ab", fused), ("bd", fused)), "breaker")) == 2
    bare = {"breaker": "no"}
    assert len(read_map(tmp_path, "ad", ("ab", bare), ("bd", bare)).links) == 1


def test_every_fault_on_a_split_line_trips_all_of_it(tmp_path):
    line = {"breaker": "source", "failures_per_year": 0.3, "mttr_hours": 1}
    result = netnines.analyze(read_map(tmp_path, "abcd", ("ad", line)), source="a")
    assert result.outages_per_year.value == pytest.approx(0.3, rel=1e-3)


def test_a_split_standby_line_is_as_likely_to_close(tmp_path):
    network = read_map(tmp_path, "abd", ("ad", {"standby": "yes", "switch_success": 0.9}))
    one, other = (link.get("switch_success") for link in network.links)
    assert one * other == pytest.approx(0.9)
