"""Logs as people keep them."""

import datetime
import io

import networkx as nx
import pytest

import netnines

PAIR = nx.Graph([("a", "b", {"id": "L1", "km": 40}), ("b", "c", {"id": "L2", "km": 90})])
YEAR = {"log_from": "2023-01-01", "log_to": "2023-12-31", "uncertainty": False}


def fitted(text, **options):
    return netnines.fit(PAIR, outages=io.StringIO(text), **YEAR | options)


def minutes(text, **options):
    return round(fitted(text, **options).observed.downtime_minutes_per_year.value, 6)


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2023-03-14 10:00", "2023-03-14T13:30:00"),
        ("2023-03-14T10:00:00Z", "2023-03-14T14:30:00.000+01:00"),
        ("2023-03-14 10:00 CET", "2023-03-14 07:30 -0500"),
        ("14/03/2023 10:00", "14/03/2023 13:30"),
        ("3/14/23 10:00 AM", "3/14/23 1:30 PM"),
        ("14.03.2023 10:00 Uhr", "14.03.2023 13:30 Uhr"),
        ("14 mars 2023 10h00", "14. März 2023 13:30"),
        ("Tue Mar 14 10:00:00 2023", "14-Mar-23 13:30"),
        ("2023年3月14日 10:00", "20230314T133000"),
        ("44999.41666666667", "44999.5625"),
        ("1678788000", "1678800600000"),
        ("2023-03-14 20:30", "2023-03-14 24:00"),
    ],
)
def test_spellings_of_dates(start, end):
    assert minutes(f"element,start,end\nL1,{start},{end}\n") == 210


@pytest.mark.parametrize(
    "text",
    [
        "Asset;Start;Duration (min)\nL1;2023-03-14 10:00;210\n",
        "element,start,duration_hours\nl1,2023-03-14 10:00,3:30\n",
        "From,To,Start,End\nb,a,2023-03-14 10:00,2023-03-14 13:30\n",
        "id,source,target,start,end\n7,a,b,2023-03-14 10:00,2023-03-14 13:30\n",
        "ID,Link,Start date,Start time,End date,End time\n7,L1,2023-03-14,10:00,2023-03-14,13:30\n",
        "element,start,end,duration_hours\nL1,2023-03-14,2023-03-14,3.5\n",
        "element,start,end\nL1,2023-12-31 20:30,still out\n",
        "element,start,end\nL1,2022-12-01,2023-01-01 03:00\nL1,2023-12-31 23:30,\n",
        "element,start,duration_hours,Kind\nL1,2023-03-14,3.5,Auto\nL2,2023-04-14,9,Plan\n",
    ],
)
def test_shapes_of_tables(text):
    assert minutes(text) == 210


def test_a_workbook_and_a_frame_hold_dates(tmp_path):
    pandas = pytest.importorskip("pandas")
    start = datetime.datetime(2023, 3, 14, 10)
    end = start + datetime.timedelta(hours=3.5)
    frame = pandas.DataFrame({"element": ["L1"], "start": [start], "end": [end]})
    frame.to_excel(tmp_path / "log.xlsx", index=False)
    for log in (frame, tmp_path / "log.xlsx"):
        result = netnines.fit(PAIR, outages=log, **YEAR)
        assert result.observed.downtime_minutes_per_year.value == pytest.approx(210)


@pytest.mark.parametrize("shown_as", ["yyyy-mm-dd h:mm", "m/d/yy h:mm", "d-mmm-yy"])
def test_a_workbook_that_counts_from_1904(tmp_path, shown_as):
    openpyxl = pytest.importorskip("openpyxl")
    book = openpyxl.Workbook()
    book.epoch = datetime.datetime(1904, 1, 1)
    book.active.append(["element", "start", "end"])
    book.active.append(["L1", 43537.25, 43537.5])
    book.active["B2"].number_format = book.active["C2"].number_format = shown_as
    book.save(tmp_path / "log.xlsx")
    result = netnines.fit(PAIR, outages=tmp_path / "log.xlsx", uncertainty=False)
    assert (result.log_from, result.log_to) == ("2023-03-14 06:00", "2023-03-14 12:00")


def test_stray_tickets_at_both_ends_are_pointed_out():
    days = ["2011-05-01", "2019-05-01", *(f"2023-03-{x}" for x in range(10, 30)), "2032-03-01"]
    text = "element,start,duration_hours\n" + "".join(f"L1,{day},2\n" for day in days * 2)
    (said,) = (x for x in fitted(text, log_from=None, log_to=None).remarks if "silence" in x.code)
    assert said.fixes == [{"log_from": "2023-03-10", "log_to": "2023-03-29"}]
    assert not fitted(text, **said.fixes[0]).warnings


def test_named_columns_and_a_network_that_is_read_already():
    text = "Was,Wann,Min\nL1,2023-03-14 10:00,210\n"
    column = ["outages.element=Was", "outages.start=Wann", "outages.duration_minutes=Min"]
    result = netnines.fit(netnines.read(PAIR), outages=io.StringIO(text), column=column, **YEAR)
    assert result.observed.downtime_minutes_per_year.value == pytest.approx(210)


def test_day_and_month_are_not_guessed():
    text = "element,start,end\nL1,01/02/2023,03/02/2023\n"
    with pytest.raises(netnines.InputError, match="which is the day") as refusal:
        fitted(text)
    assert refusal.value.fixes == [{"date_order": "dmy"}, {"date_order": "mdy"}]
    assert (minutes(text, date_order="dmy"), minutes(text, date_order="mdy")) == (2880, 59 * 1440)


def test_a_zone_counts_the_hour_in_which_the_clocks_change():
    text = "element,start,end\nL1,2023-03-26 01:00,2023-03-26 04:00\n"
    assert (minutes(text), minutes(text, time_zone="Europe/Paris")) == (180, 120)


def test_every_ticket_is_accounted_for():
    rows = ["L1,2023-03-14 10:00,2,no"] * 2 + ["L1,2023-03-14 11:00,2.5,", "L2,2023-05-01,0,no"]
    rows += ["L2,2023-06-01,5,yes", "gone,2023-06-01,5,no", "L2,2024-01-01,5,no"]
    result = fitted("\n".join(["element,start,duration_hours,planned", *rows]))
    counts = {
        "unknown": 1,
        "outside_period": 1,
        "planned": 1,
        "zero_length": 1,
        "merged": 2,
        "still_open": 0,
    }
    assert result.to_dict()["tickets"] == {"total": 7, **counts}
    assert result.observed.downtime_minutes_per_year.value == pytest.approx(210)
    assert {row.id: row.outages for row in result.elements} == {"L1": 1, "L2": 0}


@pytest.mark.parametrize(
    ("row", "code"),
    [
        ("L1,2023-03-14 10:00,2023-03-14 09:00", "end-before-start"),
        ("L1,2023-02-30,2023-03-14", "bad-date"),
        ("L1,2023-03-14 10:00 IST,2023-03-15", "bad-date"),
        ("L1,,2023-03-14", "bad-date"),
        (",2023-03-14,2023-03-15", "bad-input"),
    ],
)
def test_a_bad_ticket_is_refused_by_its_line_or_skipped(row, code):
    text = f"element,start,end\nL2,2023-01-05 10:00,2023-01-05 13:30\n{row}\n"
    with pytest.raises(netnines.InputError) as refusal:
        fitted(text)
    assert (refusal.value.code, refusal.value.line) == (code, 3)
    assert minutes(text, skip_bad_rows=True) == 210


@pytest.mark.parametrize("period", [("2024-01-01", "2024-02-01"), ("2023-12-01", "2023-01-01")])
def test_an_empty_period_is_refused(period):
    with pytest.raises(netnines.InputError) as refusal:
        fitted(
            "element,start,end\nL1,2023-03-14,2023-03-15\n", log_from=period[0], log_to=period[1]
        )
    assert refusal.value.code == "empty-period"
