"""Files whose figure would mislead unless they are read with care, or a warning says why."""

import io

import openpyxl
import pytest

import netnines

RING = [("r1", "r2"), ("r2", "r3"), ("r3", "r1")]
RING_DOWN = 3 * 0.1**2 * 0.9 + 0.1**3
NEIGHBOURS = "local_hostname,local_port,remote_hostname,remote_port\n"


def ring(header, *cells):
    rows = (f"{a},{b},{cell}" for (a, b), cell in zip(RING, cells, strict=True))
    return "\n".join([f"source,target,{header}", *rows])


def from_both_ends(row):
    return "".join(f"{row(a, b, n)}\n{row(b, a, n)}\n" for n, (a, b) in enumerate(RING))


def said(text, **options):
    try:
        return " ".join(netnines.read(io.StringIO(text), **options).warnings)
    except netnines.InputError as error:
        return str(error)


@pytest.mark.parametrize(
    "text",
    [
        "Bus1,Bus2\ns.1.2.3,a.1.2.3\na.1.2,b.1.2\nb.3,s",
        NEIGHBOURS + from_both_ends(lambda a, b, n: f"{a},Gi0/{n},{b},GigabitEthernet0/{n}"),
        NEIGHBOURS + 2 * from_both_ends(lambda a, b, n: f"{a},eth{n},{b},eth{n}"),
        NEIGHBOURS.replace("\n", ",protocol\n")
        + "".join(f"{a},p{b},{b},p{a},{by}\n" for a, b in RING for by in ("lldp", "cdp")),
        ring("Installed", 1999, 2004, 2010),
        ring("build_year,lifetime", "1990,60", "2000,60", "2010,40"),
        ring("capacity", 0, 0, 0),
        ring("capacity,status", "10,live", "10,live", "0,live"),
        ring("s_nom,s_nom_opt", "5,5", "5,5", "0,3"),
        ring("status", "live", "live", "live (until 2090)"),
    ],
)
def test_a_clean_ring(text):
    result = netnines.analyze(io.StringIO(text), link_availability=0.9)
    assert result.unavailability.value == pytest.approx(RING_DOWN)
    assert not result.warnings


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (ring("capacity", 10, 10, 0), "'capacity' is 0 for 1 link"),
        (ring("s_nom", 10, 10, 0.0), "'s_nom' is 0"),
        (ring("Fibre count", 48, 96, 0), "'Fibre count'"),
        (ring("status", "live", "live", "In service 2090"), "year is to come"),
        (ring("deleted_at", "", "", "2020-02-01"), "'deleted_at'"),
        (ring("Remarks", "", "", "removed in 2021"), "removed in 2021"),
        (ring("Service level", "Gold 99.99%", "Gold 99.99%", "Basic 99%"), "'Service level'"),
        (ring("unavailability", 0.999, 0.999, 0.99), "swapped"),
        (ring("mtbf_hours,mttr_hours", *["5,8760"] * 3), "swapped"),
        (ring("failures_per_year,mttr_hours", "1,5", "1,5", "1,0"), "'mttr_hours' is 0"),
        (ring("failures_per_year,mttr_hours", "1,5", "1,5", "1,9999"), "holds 9999"),
        ("Lengths are in feet\n" + ring("Length", 90, 80, 70), "length_feet=Length"),
        ("source,target\nr1,r2\nr2,r1.corp.net", "'r1.corp.net'"),
        ("source,target\n001,002\n002,1", "'001'"),
        ("source,target\nr1,r2\nr2,TBD\nr1,TBD", "'TBD'"),
        (NEIGHBOURS + from_both_ends(lambda a, b, n: f"{a},eth{n},{b},{500 + n}"), "other ports"),
        (
            "source,target,status\n"
            + from_both_ends(lambda a, b, n: f"{a},{b},{'down' if (a, n) == ('r1', 0) else 'up'}"),
            "one status",
        ),
    ],
)
def test_a_warning_names_the_cause(text, cause):
    assert cause in said(text)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("faultrate", (0.1, 0.2, 0.3)),
        ("Trips by fault", (0.1, 0.1, 0.1)),
        ("failure_rate", (2e-5, 3e-5, 4e-5)),
        ("MTBF (million hours)", (200, 300, 400)),
        ("Unavailability (‰)", (0.1, 0.2, 0.3)),
        ("lifetime", (40, 50, 60)),
    ],
)
def test_no_mapping_is_offered_in_a_doubtful_unit(header, cells):
    text = said(ring(f"km,{header}", *(f"{n + 2},{cell}" for n, cell in enumerate(cells))))
    assert repr(header) in text
    assert "read it with" not in text


def test_a_mapping_in_millions_is_refused():
    text = ring("MTBF (million hours)", 1, 2, 3)
    assert "a multiple" in said(text, column={"mtbf_hours": "MTBF (million hours)"})


@pytest.mark.parametrize(
    ("name", "rows", "cause"),
    [
        ("Rates", [["Type", "Faults per km"], ["OH", 0.1]], "links or their types"),
        ("History", [["Name", "Failures per year"], ["L0", 0.1]], "links or their types"),
        ("Transformers", [["HV", "LV", "MVA"], ["r1", "r4", 40]], "links in 'Transformers'"),
        ("Substations", [["Name", "In service"], ["r1", "yes"], ["r2", "no"]], "status of nodes"),
        ("Substations", [["Name", "In service"], ["r1", "yes"], ["r2", "yes"]], None),
        ("Summary", [["Year", "Outages"], [2020, 4]], None),
    ],
)
def test_a_sheet_that_was_not_read(tmp_path, name, rows, cause):
    book = openpyxl.Workbook()
    book.active.title = "Lines"
    book.active.append(["Name", "From", "To", "km", "Type"])
    for n, ends in enumerate(RING):
        book.active.append([f"L{n}", *ends, 10, "OH"])
    other = book.create_sheet(name)
    for row in rows:
        other.append(row)
    book.save(tmp_path / "grid.xlsx")
    warnings = netnines.read(tmp_path / "grid.xlsx").warnings
    assert [cause in each for each in warnings] == [True] * bool(cause)


def test_an_open_file_that_was_read_before():
    file = io.StringIO(ring("km", 1, 2, 3))
    netnines.read(file)
    with pytest.raises(netnines.InputError, match="seek"):
        netnines.read(file)
