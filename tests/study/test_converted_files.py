"""A converted file can be edited by hand, and keeps the layer below."""

import csv
import io

import pytest

import netnines

LINKS = "id,source,target,length_km,mtbf_hours,mttr_hours\nkm,A,B,45,,\nown,B,C,20,9996,4\n"
FIBRE = """id,source,target,length_km,mtbf_hours,groups,status
s1,A,X,100,,duct,
s2,X,B,200,5000,,
s3,X,C,300,,duct,
s4,B,C,400,,,
idle,A,C,900,,,
new,A,B,500,,,planned
spur,X,Y,30,,,
"""
IP = """id,source,target,spans,availability,groups
ab,A,B,s1|spur|spur|s2,,power
ac,A,C,s1|s3,0.999,
bc,B,C,,,power
later,A,B,new,,
"""


def down(network, **options):
    return netnines.analyze(network, **options).unavailability.value


def by_rate(mtbf, mttr):
    return mttr / (mtbf + mttr)


def edited(folder, link, **cells):
    netnines.convert(io.StringIO(LINKS), file := folder / "out.csv")
    rows = list(csv.DictReader(file.read_text().splitlines()))
    lines = [rows[0], *((row | cells if row["id"] == link else row).values() for row in rows)]
    file.write_text("\n".join(map(",".join, lines)))
    return file


@pytest.mark.parametrize(
    ("link", "cells", "expected"),
    [
        ("own", {"mttr_hours": "8"}, by_rate(9996, 8)),
        ("own", {"mttr_hours": ""}, by_rate(9996, 24)),
        ("own", {"mtbf_hours": "500"}, by_rate(500, 4)),
        ("own", {"unavailability": "0.01"}, 0.01),
        ("own", {"unavailability": ""}, 0.0004),
        ("own", {"failures_per_km_per_year": "0.1"}, by_rate(4380, 4)),
        ("km", {"mttr_hours": "6"}, by_rate(87600, 6)),
        ("km", {"length_km": "90"}, by_rate(43800, 24)),
        ("km", {"mtbf_hours": "500"}, by_rate(500, 24)),
        ("km", {"unavailability": "0.01"}, 0.01),
    ],
)
def test_what_was_edited_counts(tmp_path, link, cells, expected):
    ends = {"km": ["A", "B"], "own": ["B", "C"]}[link]
    file = edited(tmp_path, link, **cells)
    assert down(file, terminals=ends, strict=True) == pytest.approx(expected, rel=1e-12)


def test_edits_that_disagree_get_a_warning(tmp_path):
    result = netnines.analyze(edited(tmp_path, "own", unavailability="0.01", mtbf_hours="50"))
    assert "the rate was not read" in result.warnings[0]


def test_a_users_rate_per_km_does_not_contradict_an_unavailability():
    header = "source,target,length_km,failures_per_km_per_year,unavailability,mttr_hours\n"
    assert down(io.StringIO(header + "A,B,10,0.002,0.001,5")) == pytest.approx(0.001)


def layers():
    lower = netnines.read(
        io.StringIO(FIBRE),
        nodes=[{"id": name, "mtbf_hours": 9e4 if name == "X" else None} for name in "ABCXY"],
        groups=[{"id": "duct", "length_km": 7}],
    )
    return netnines.read(io.StringIO(IP), over=lower, groups=[{"id": "power", "fit": 4e4}])


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
@pytest.mark.parametrize(
    "options",
    [
        {},
        {"cut_km": 200, "repair_hours": 7, "failure_factor": 3},
        {"include_planned": True, "link_availability": 0.99},
        {"down": ["s2"]},
        {"down": ["idle", "Y"]},
        {"add": [("A", "C")]},
    ],
)
def test_both_layers_are_kept(tmp_path, name, options):
    netnines.convert(layers(), file := tmp_path / name, **options)
    assert down(file) == pytest.approx(down(layers(), **options), rel=1e-12)
    moved = [{"change": "ac", "spans": "idle"}, {"change": "s4", "length_km": 350, "below": True}]
    expected = down(layers(), edits=moved, **options)
    assert down(file, edits=moved) == pytest.approx(expected, rel=1e-12)


def test_the_layer_below_goes_into_an_archive_and_does_not_outlive_its_network(tmp_path):
    netnines.convert(layers(), file := tmp_path / "out.csv")
    netnines.init(file, tmp_path / "all.netnines")
    netnines.convert(io.StringIO(LINKS), file)
    assert down(file) == pytest.approx(down(io.StringIO(LINKS)), rel=1e-12)
    assert down(tmp_path / "all.netnines") == pytest.approx(down(layers()), rel=1e-12)
