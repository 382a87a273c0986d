import io
import zipfile

import pytest

LINKS = [["source", "target", "availability"], [1, 2, 0.999999999999], [2, "c", 0.9]]


def rezipped(content, part, change):
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        for name in old.namelist():
            data = change(old.read(name)) if name.endswith(part) else old.read(name)
            new.writestr(name, data, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def test_sheets_hold_links_nodes_and_groups(load, workbook):
    content = workbook(
        Notes=[["Read me"]],
        Nodes=[["id", "unavailability", "groups"], [1, 0.25, "power"]],
        LINKS=[["Backbone"], [], *LINKS],
        groups=[["id", "availability"], ["power", 0.5]],
    )
    study = load(content, "net.dat")
    assert study.element_ids == ["1-2", "2-c", "1", "2", "c", "power"]
    assert [failure.down for failure in study.system.failures] == [1e-12, 0.1, 0.25, 0, 0, 0.5]
    assert any("'Notes'" in each.message for each in study.remarks)


def test_the_first_sheet_that_fits_holds_the_links(load, workbook):
    assert len(load(workbook(Cover=[["Plan"]], Sheet2=LINKS)).network.links) == 2


def test_a_percent_format_is_not_applied_twice(load, workbook):
    def as_percent(sheet):
        sheet["C2"].number_format = "0.00%"

    rows = [["from", "to", "Unavailability (%)"], ["a", "b", 0.001], ["b", "c", 0.1]]
    failures = load(workbook(as_percent, links=rows)).system.failures
    assert [failure.down for failure in failures[:2]] == [0.001, 0.001]


def test_a_merged_cell_speaks_for_each_row(load, workbook):
    study = load(workbook(lambda sheet: sheet.merge_cells("C2:C3"), links=LINKS))
    assert study.system.failures[1].down == 1e-12


@pytest.mark.parametrize(("cell", "word"), [("#N/A", "#N/A"), ("=1-0.1", "formula")])
def test_a_cell_with_no_value_is_not_taken_as_blank(refusal, workbook, cell, word):
    message = refusal(workbook(links=[*LINKS, ["c", "d", cell]]), link_availability=0.9)
    assert "line 4" in message and word in message


def test_a_far_cell_is_refused_before_it_fills_memory(refusal, workbook):
    content = rezipped(
        workbook(links=LINKS), "sheet1.xml", lambda xml: xml.replace(b'r="C3"', b'r="XFD1048576"')
    )
    assert "limit" in refusal(content)


def test_the_unpacked_size_is_limited(refusal, workbook, monkeypatch):
    monkeypatch.setattr("netnines.formats.files.text.LARGEST_UNPACKED", 1 << 20)
    padded = rezipped(workbook(links=LINKS), "sheet1.xml", lambda xml: xml + b" " * (2 << 20))
    assert "unpacked" in refusal(padded)
    assert "unpacked" in refusal(workbook(links=LINKS + [["x" * 30_000, "y", 0.9]] * 40))


def test_entities_in_a_workbook_are_refused(refusal, workbook):
    declared = b'<!DOCTYPE a [<!ENTITY e "x">]><worksheet'
    content = rezipped(
        workbook(links=LINKS), "sheet1.xml", lambda xml: xml.replace(b"<worksheet", declared)
    )
    assert "entities" in refusal(content)


def test_damaged_and_old_workbooks(refusal, workbook):
    assert "damaged" in refusal(workbook(links=LINKS)[:900])
    assert "Save it as xlsx" in refusal(b"\xd0\xcf\x11\xe0" + bytes(600))
