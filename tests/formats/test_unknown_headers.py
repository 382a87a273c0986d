"""Columns under headers that are not known: their values, their units, and the remedies offered."""

import io

import pytest

import netnines

ENDS = ("p,q", "q,r", "r,s", "s,p", "p,r")


def analyzed(text, **options):
    return netnines.analyze(io.StringIO(text), **options)


def with_column(header, cells, known="availability", value="0.99"):
    rows = (f"{ends},{value},{cell}\n" for ends, cell in zip(ENDS, cells.split(), strict=True))
    return analyzed(f"source,target,{known},{header}\n" + "".join(rows))


@pytest.mark.parametrize(
    ("header", "cells", "warns"),
    [
        ("Cond", "OK OK OK OOS OK", True),
        ("Switch", "NC NC NO NO NC", True),
        ("Code", "A A I A I", True),
        ("Glass", "lit dark lit dark lit", True),
        ("InSvc", "Y Y Y N Y", True),
        ("u", "1 1 1 0 1", True),
        ("Pracuje", "tak tak nie tak tak", True),
        ("Durum", "Aktif Aktif Aktif Pasif Aktif", True),
        ("Valid to", "- - 2019-03-01 - -", True),
        ("Protected", "yes yes yes no yes", False),
        ("Scenic", "0 0 1 0 0", False),
        ("Direction", "up down up up up", False),
        ("Equipment", "active active active passive active", False),
        ("Region", "ON ON ON QC ON", False),
    ],
)
def test_status_is_judged_by_its_values(header, cells, warns):
    assert [header in each for each in with_column(header, cells).warnings] == [True] * warns


@pytest.mark.parametrize(
    ("known", "value", "header", "cells", "warns"),
    [
        ("length_km,mttr", "90,4", "Hyppighet", "0.5 1.2 2 3.5 1", True),
        ("length_km,mttr", "90,4", "Fibres", "12 12 8 4 12", False),
        ("failures_per_year", "2", "Tid", "4:30 6:00 2:15 8:00 1:00", True),
        ("failures_per_year", "2", "Tid (min)", "90 60 45 30 20", True),
        ("length_km,mttr", "90,4", "Sag (m)", "3.5 4.2 5 6 2.1", False),
        ("length_km", "90", "Installed at", "10:30 9:15 11:00 14:20 8:00", False),
        ("length_km", "90", "Lease per month", "90 60 45 30 20", False),
        ("length_km", "90", "lambda (nm)", "1550 1550 1310 1550 1550", False),
    ],
)
def test_failure_data_is_judged_by_its_values(known, value, header, cells, warns):
    warnings = with_column(header, cells, known, value).warnings
    assert [header in each for each in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("known", "value", "header", "cells"),
    [
        ("length_km", "90", "Cuts last 5 years", "1 2 3 4 5"),
        ("length_km", "90", "Faults 2019-2023", "1 2 3 4 5"),
        ("failures_per_year", "2", "Repair (vrk)", "1 2 3 4 5"),
    ],
)
def test_no_mapping_is_offered_in_a_wrong_unit(known, value, header, cells):
    (warning,) = with_column(header, cells, known, value).warnings
    assert header in warning
    assert f"={header}" not in warning


def test_no_remedy_drops_a_column_that_is_read():
    for text in (
        "source,target,availability,status,Phase\np,q,.9,out,live\np,q,.9,,live\np,q,.9,,retired\n",
        "source,target,km,unavailability,FOR\np,q,9,0.1,\nq,r,9,,0.02\n",
    ):
        (warning,) = analyzed(text).warnings
        assert "--column" not in warning


@pytest.mark.parametrize(
    ("table", "column", "per_year", "hours"),
    [
        ("Länge,MTTR\n,,m,min\np,q,45000,90", {}, 0.1, 1.5),
        ("Länge,MTTR\n,,[m],(min)\np,q,45000,90", {"length_km": "Länge"}, 0.1, 1.5),
        ("Ausfallrate,Reparaturdauer\n-,-,1/a,min\np,q,2,90", {}, 2, 1.5),
        ("failure rate,repair rate\n,,1/yr,1/day\np,q,2,3", {}, 2, 8),
        ("km,lambda\n,,km,f/yr.km\np,q,10,0.2", {}, 2, 24),
        ("km,N\n,,-,per 100 km per month\np,q,10,2", {"failures_per_year": "N"}, 2.4, 24),
        ("N,Fix\n,,1/yr,days\np,q,2,3", {"failures_per_year": "N", "mttr_hours": "Fix"}, 2, 72),
        ("km,Fix\n,,km,min\np,q,450,30", {"mttr_hours": "Fix (min)"}, 1, 0.5),
        ("failures_per_year,Voltage\n,,-,kV\np,q,2,110", {}, 2, 24),
        ("Days between cuts\np,q,73", {"mtbf_hours": "Days between cuts"}, 5, 24),
    ],
)
def test_units_reach_columns_of_any_name(table, column, per_year, hours):
    result = analyzed(f"source,target,{table}\n", column=column)
    expected = pytest.approx(per_year * hours / (8760 + per_year * hours))
    assert (result.unavailability.value, result.warnings) == (expected, [])


@pytest.mark.parametrize(
    "table",
    [
        "km,mttr\n,,km,shifts",
        "km,mttr_hours\n,,km,min",
        "km,fit\n,,km,per million h",
        "km,failures_per_year\n,,km,hours",
    ],
)
def test_a_unit_that_does_not_fit_is_refused(table):
    with pytest.raises(netnines.InputError, match=r"line 2: .*under"):
        analyzed(f"source,target,{table}\np,q,1,2\n")


def test_a_list_that_is_pasted_twice():
    text = "source,target\n" + "".join(f"{ends}\n" for ends in ENDS * 2)
    assert "twice" in analyzed(text, link_availability=0.9).warnings[0]


def test_failure_data_in_a_nested_record():
    link = '{"source": "p", "target": "q", "km": 90, "properties": {"availability": 0.9}}'
    (warning,) = analyzed(f'{{"links": [{link}]}}').warnings
    assert "availability=properties.availability" in warning
