"""Workbooks and tables as people make them: each gives the right figure, or says why not."""

import datetime
import io
from fractions import Fraction

import pytest
import xlsxwriter
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.styles import Font

import netnines
from netnines.model.remarks import messages
from netnines.model.typed import as_number

HEAD = ["source", "target", "availability"]
LINKS = [HEAD, ["a", "b", 0.9], ["b", "c", 0.8]]


def downs(study):
    return [failure.down for failure in study.system.failures[: len(study.network.links)]]


def warnings(study):
    return " ".join(messages(study.remarks, "warning"))


def written_by_a_library(*formulas):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["source", "target", "unavailability"])
        for row, (formula, stored) in enumerate(formulas, 1):
            sheet.write_row(row, 0, ["a", "b"])
            sheet.write_formula(row, 2, formula, None, stored)
    return content.getvalue()


def test_a_formula_needs_its_result(load, refusal):
    assert downs(load(written_by_a_library(("=1/4", 0.25)))) == [0.25]
    for stored in (0, ""):
        message = refusal(written_by_a_library(("=1/4", 0.25), ("=1/8", stored)))
        assert "line 3" in message and "Recalculate" in message


@pytest.mark.parametrize(
    "error", ["#SPILL!", "#NV", "#BEZUG!", "#¿NOMBRE?", "#N/B", "#ЗНАЧ!", "#溢出!", "Err:502"]
)
@pytest.mark.parametrize("row", ["{};b;0,9", "a;{};0,9", "a;b;{}", "{};;"])
def test_error_values_are_refused(refusal, error, row):
    message = refusal(f"source;target;availability\nx;y;0,9\n{row.format(error)}\n")
    assert "line 3" in message and error in message


def test_a_name_with_a_hash_is_no_error_value(load):
    assert load("source,target,km,note\n#1,#A,5,#REF!\n").network.links[0].id == "#1-#A"


@pytest.mark.parametrize("state", ["hidden", "veryHidden"])
def test_hidden_sheets_come_last(load, workbook, state):
    def hide(sheet):
        sheet.sheet_state = state
        sheet.parent.active = 1

    study = load(workbook(hide, links=[HEAD, ["a", "b", 0.5]], Now=LINKS))
    assert downs(study) == [0.1, 0.2] and not warnings(study)
    assert "hidden" in warnings(load(workbook(hide, Old=LINKS, Cover=[["Plan"]])))


def test_sheets_that_were_passed_over(load, workbook):
    study = load(workbook(Ties=[HEAD, ["a", "c", 0.5]], **{"Line data": LINKS}))
    assert downs(study) == [0.1, 0.2] and "'Ties'" in warnings(study)
    plant = [["id", "availability"], ["a", 0.5]]
    assert "'Plant'" in warnings(load(workbook(links=LINKS, Plant=plant)))
    demands = [["source", "target", "amount"], ["a", "c", 5]]
    assert not warnings(load(workbook(links=LINKS, Demands=demands, Notes=[["Draft", 2]])))


def test_rows_that_look_removed_count_with_a_warning(load, workbook):
    def change(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["A3"].font = Font(strike=True)

    study = load(workbook(change, links=LINKS))
    assert downs(study) == [0.1, 0.2]
    assert "filtered out (2)" in warnings(study) and "struck through (3)" in warnings(study)


def merging(*ranges):
    return lambda sheet: [sheet.merge_cells(each) for each in ranges]


def test_merged_blocks(load, workbook):
    rows = [[*HEAD, "note"], ["a", "b", 0.9], ["b", "c"]]
    assert downs(load(workbook(merging("C2:D3"), links=rows))) == [0.1, 0.1]
    rows = [["from", "to", "km", "mtbf", "mttr"], ["a", "b", 9, 1000]]
    assert "merged" in warnings(load(workbook(merging("D2:E2"), links=rows)))
    study = load(workbook(merging("A3:C3"), links=[*LINKS[:2], ["Planned"], LINKS[2]]))
    assert downs(study) == [0.1, 0.2] and "'Planned'" in warnings(study)


@pytest.mark.parametrize(
    ("upper", "lower", "merged"),
    [
        (["From", "To", "MTBF", "MTTR"], [None, None, "h", "min"], ["A1:A2", "B1:B2"]),
        (["Ends", None, "MTBF (h)", "MTTR (min)"], ["From", "To"], ["A1:B1", "C1:C2", "D1:D2"]),
    ],
)
def test_a_header_on_two_rows(load, workbook, upper, lower, merged):
    study = load(workbook(merging(*merged), links=[upper, lower, ["a", "b", 9, 60]]))
    assert downs(study) == [pytest.approx(0.1)]


def formatted(workbook, header, value, code):
    def change(sheet):
        sheet["D2"].number_format = code

    return workbook(change, links=[["from", "to", "mtbf_hours", header], ["a", "b", 970, value]])


@pytest.mark.parametrize(
    ("header", "value", "code"),
    [
        ("unavailability", 3, '0.00"%"'),
        ("unavailability", 3, "0\\%"),
        ("unavailability", 0.03, "0.0%;[Red]-0.0%"),
        ("mttr", 1800, '#,##0 "min"'),
        ("mttr", 1.25, 'General" days"'),
        ("mttr", 30, "0.00E+00"),
        ("mttr", 30, "#,##0.00_);(#,##0.00)"),
        ("mttr", 1.25, "h:mm"),
        ("mttr", 1.25, "[h]:mm:ss"),
        ("mttr", 1.25, 'd "d" hh:mm'),
    ],
)
def test_number_formats(load, workbook, header, value, code):
    study = load(formatted(workbook, header, value, code))
    assert downs(study) == [pytest.approx(0.03)] and not warnings(study)


def test_formats_that_cannot_be_followed(load, refusal, workbook):
    assert "'shifts'" in warnings(load(formatted(workbook, "mttr", 3, '0 "shifts"')))
    assert "date" in refusal(formatted(workbook, "mttr", datetime.date(2024, 5, 1), "d-mmm"))


@pytest.mark.parametrize(
    "cell", ["30 hrs.", "1¼ days", "1 1/4 d", "1 day, 6:00:00", "P1DT6H", "1d 6h", "29h 60m"]
)
def test_times_in_words(load, cell):
    assert downs(load(f"from;to;mtbf;mttr\na;b;970;{cell}\n")) == [pytest.approx(0.03)]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("failures_per_year", each) for each in ("12/yr", "1 per month", "12 1/a", "12 f/yr")),
        ("fit", "1369863.0137 FIT"),
        ("unavailability", "1 in 74"),
        ("availability", "73/74"),
    ],
)
def test_rates_with_their_units(load, header, cell):
    study = load(f"from,to,{header},mttr\na,b,{cell},10\n")
    assert downs(study) == [pytest.approx(1 / 74)]


def test_numbers_that_could_mislead(load, refusal):
    assert "unit" in refusal("from,to,mtbf,mttr\na,b,2/year,4\n")
    assert "one unit" in refusal("from,to,km,cost\na,b,1,5 EUR\nb,c,1,5 kEUR\n")
    assert "fraction" in warnings(load("from,to,mtbf,mttr\na,b,9000,24/7\n"))
    study = load('from,to,mtbf,mttr\na,b,"1,999 hours",60 minutes\n')
    assert downs(study) == [pytest.approx(1 / 2000)] and "--decimal" in warnings(study)


@given(st.integers(0, 10**6), st.integers(1, 10**6))
def test_a_fraction_is_its_quotient(above, below):
    assert float(as_number(f"{above}/{below}").with_point) == float(Fraction(above, below))


PLAIN = "source,target,km\na,b,10\nb,c,20\n"
SAME = {
    "total": PLAIN + "Gesamt:,,30\n",
    "count": PLAIN + "Total links,2,30\n",
    "dash": PLAIN + "Итого,-,30\n",
    "no label": PLAIN + ",,30\n",
    "subtotal": PLAIN.replace("\nb,", "\nSous-total,,10\nb,"),
    "rule": PLAIN.replace("km\n", "km\n---,---,---\n"),
    "no units": PLAIN.replace("km\n", "km\n,,[-]\n"),
    "hashes": PLAIN.replace(",", "#"),
    "declared": "sep=:\n" + PLAIN.replace(",", ":"),
    "single quotes": "'source','target','km'\n'a','b','10'\n'b','c','20'\n",
    "geometry": "source,target,km,wkt\na,b,10,'LINESTRING (1 2, 3 4)'\nb,c,20,''\n",
    "line break": 'source,target,km,note\na,b,10,"Leased\nat 1,200"\nb,c,20,\n',
    "first cell": 'note,source,target,km\n"One\ntwo",a,b,10\n,b,c,20\n',
}


@pytest.mark.parametrize("content", SAME.values(), ids=SAME)
def test_tables_that_read_as_the_plain_one(load, content):
    study = load(content)
    assert [(link.id, link.length_km) for link in study.network.links] == [("a-b", 10), ("b-c", 20)]
    assert not warnings(study)


def test_what_only_looks_like_a_total_or_a_quote(load, refusal):
    assert len(load(PLAIN + "Total,a,30\n").network.links) == 3
    assert "empty" in refusal(PLAIN + "Media City,,7\n")
    study = load("from,to,km\n's-Gravenhage,'t Zand,5\n't Zand,Land's End',5\n")
    assert study.network.nodes[0].id == "'s-Gravenhage"
    assert "quote" in refusal('from,to,km,note\na,b,1,"x\nb,c,1,5"\n')


@pytest.mark.parametrize("row", ["Total,1.7", "合計,", "Average,0.85", "Summe (2),0.72"])
def test_a_total_under_the_nodes(load, row):
    nodes = f"id,availability\na,0.9\nb,0.8\n{row}\n"
    assert [node.id for node in load("from,to,km\na,b,1\n", nodes=nodes).network.nodes] == [
        "a",
        "b",
    ]


def test_a_site_called_total_keeps_its_data(load):
    study = load("from,to,km\na,Total,1\n", nodes="id,availability\na,0.9\nTotal,0.9\n")
    assert study.system.failures[2].down == 0.1


def test_demands_that_differ_only_in_case(save):
    routes = save("capacity,elements,demand\n1,a-b,main\n1,b-c,Main\n", "routes.csv")
    with pytest.raises(netnines.InputError, match="'Main' and 'main'"):
        netnines.capacity(routes, network=save(PLAIN, "net.csv"))
