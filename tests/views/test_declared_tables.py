"""A table that is declared once shows everywhere, with the same numbers, names and units."""

import csv
import json
import re
from dataclasses import dataclass, field, replace
from typing import Annotated

import networkx as nx
import pytest

import netnines
from netnines.app.tabs import TABS, Tab
from netnines.app.workspace import Workspace
from netnines.results import kinds
from netnines.results.columns import AsTable, Column, Element
from netnines.results.quantity import Quantity
from netnines.results.sites import Sites
from netnines.results.tables import tables_of
from netnines.views import view_of

RING = "id,source,target,availability,capacity\n7,6,7,0.99,5\n8,7,8,0.99,5\n6,8,6,0.99,5\n"


@dataclass(frozen=True)
class Visit:
    site: Annotated[str, Column("Visited", kinds.NODE)]
    drive_km: Annotated[float, Column("Drive", kinds.AMOUNT, unit="km")]
    wait_minutes: Annotated[Quantity, Column("Wait", kinds.MINUTES)]


@dataclass(frozen=True, kw_only=True)
class SitesWithVisits(Sites):
    visits: Annotated[list[Visit], AsTable("Repair visits")] = field(
        default_factory=lambda: [Visit("7", 41.5, Quantity(37.25, 37.24, 37.26))]
    )


@pytest.fixture
def ring(save, monkeypatch):
    """A network for which ``sites`` gives one more table."""
    monkeypatch.setattr("netnines.measures.sites.Sites", SitesWithVisits)
    return save(RING)


def rows_of(file):
    return list(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))


def test_a_new_table_shows_in_the_terminal(cli, ring):
    lines = cli("sites", ring, "--source", 6).out.partition("Repair visits:\n")[2].splitlines()
    assert [re.split(" {2,}", line.strip()) for line in lines[:2]] == [
        ["Visited", "Drive (km)", "Wait"],
        ["7", "41.5", "37 minutes"],
    ]


def test_a_new_table_shows_in_a_notebook(ring):
    html = netnines.sites(ring, source="6")._repr_html_().partition("<b>visits</b>")[2]
    assert re.findall(r"<t[hd](?: [^>]*)?>([^<]*)", html) == [
        *("site", "drive_km", "wait_minutes"),
        *("Visited", "Drive (km)", "Wait (minutes)"),
        *("7", "41.5", "37"),
    ]


def test_a_new_table_is_the_same_in_the_csv_and_in_pandas(cli, ring, tmp_path):
    expected = {
        "site": "7",
        "drive_km": 41.5,
        "wait_minutes": 37.25,
        "wait_minutes_lower": 37.24,
        "wait_minutes_upper": 37.26,
    }
    assert "out.visits.csv" in cli("sites", ring, "--source", 6, "-o", tmp_path / "out.csv").out
    assert rows_of(tmp_path / "out.visits.csv") == [{k: str(v) for k, v in expected.items()}]
    frame = netnines.sites(ring, source="6").to_pandas("visits")
    assert frame.to_dict("records") == [expected]
    assert frame.attrs == {
        "titles": {"site": "Visited", "drive_km": "Drive", "wait_minutes": "Wait"},
        "units": {"drive_km": "km", "wait_minutes": "minutes"},
    }


def assert_is_the_visits(table):
    assert table["title"] == "Repair visits"
    assert table["headers"] == ["Visited", "Drive (km)", "Wait (minutes)"]
    assert (table["rows"], table["marks"]) == ([["7", "41.5", "37"]], [["node:7"]])


def shown_in_the_app(work, tab):
    question = work.ask(tab)
    return [*iter(lambda: question.next().result(), None)][-1]["view"]


def test_a_new_table_shows_in_the_report(ring):
    html = netnines.report(ring, source="6").html
    assert "<h3>Repair visits</h3>" in html
    tables = json.loads(re.search(r'id="data">(.*?)</script>', html)[1])["tables"]
    assert_is_the_visits(tables[-1])


def test_a_new_table_shows_in_the_app_and_downloads_as_the_command_writes_it(cli, ring, tmp_path):
    cli("sites", ring, "--source", 6, "-o", tmp_path / "out.csv")
    with Workspace(ring, {"source": "6"}) as work:
        assert_is_the_visits(shown_in_the_app(work, "sites")["tables"][-1])
        (downloaded := tmp_path / "app.csv").write_bytes(work.download({"what": "visits"}))
    assert rows_of(downloaded) == rows_of(tmp_path / "out.visits.csv")


def test_another_command_takes_one_line_to_show_in_the_app(save, monkeypatch):
    monkeypatch.setitem(TABS, "pairs", Tab("Pairs", "pairs"))
    with Workspace(save(RING)) as work:
        assert work.described()["tabs"]["pairs"] == "Pairs"
        assert len(shown_in_the_app(work, "pairs")["tables"][0]["rows"]) == 3


def test_only_the_rows_shown_are_worded(ring):
    unreadable = [None] * 200_000
    result = netnines.sites(ring, source="6")
    table = view_of(replace(result, visits=result.visits + unreadable)).tables[-1]
    assert (len(table.rows), len(table.worded(1).rows)) == (200_001, 1)


def test_link_7_is_not_node_7(save):
    demands = [{"source": "6", "target": "8", "amount": 1}]
    result = netnines.traffic(save(RING), demands, node_availability=0.99)
    rows = tables_of(result)["scenarios"].worded().rows
    named = {row.texts[0]: row.elements for row in rows}
    assert named["7 + 6"] == [Element("link", "7"), Element("link", "6")]
    assert named["6 + node 7"] == [Element("link", "6"), Element("node", "7")]
    assert list(result.to_pandas()["source"]) == ["6"]


ASKED = {
    "analyze": {"top": 3},
    "weakpoints": {"source": "6"},
    "sites": {"source": "6", "sizes": True},
    "pairs": {},
    "polynomial": {},
    "protect": {"terminals": ["6", "8"]},
    "compare": {"down": ["link:7"]},
    "design": {"budget": 3},
    "spares": {"count": 1, "simulate": 5, "repair_hours": 4},
    "sla": {"source": "6", "target": 0.99, "repair_hours": 4, "tolerance": 0.2},
    "traffic": {"demands": [{"source": "6", "target": "8", "amount": 1}]},
}


@pytest.mark.parametrize("command", ASKED)
def test_each_column_on_a_screen_is_in_the_file_and_its_name_has_its_unit(command, save):
    result = getattr(netnines, command)(save(RING), **ASKED[command])
    assert "<table>" in result._repr_html_()
    tables = view_of(result).tables
    assert tables
    for table in tables:
        header, rows = table.for_csv()
        assert len(list(rows)) == len(table.worded().rows)
        for column in table.worded().columns:
            assert column.name in header
            assert column.unit_field in header or (column.unit or column.kind.unit) in column.name


def test_a_file_beside_the_output_never_replaces_an_input(cli, save, tmp_path):
    network = save(RING, "out.cuts.csv")
    run = cli("weakpoints", network, "-o", tmp_path / "out.csv")
    assert (run.status, network.read_text()) == (2, RING)
    assert "also an input" in run.err


def test_sites_without_rates_keep_their_columns_in_place(cli, save, tmp_path, monkeypatch):
    result = netnines.sites(nx.path_graph(2), source=0, link_availability=0.9)
    unrated = [replace(x, outages_per_year=None, mean_outage_hours=None) for x in result.sites]
    monkeypatch.setattr("netnines.measures.sites.Sites", lambda **_: replace(result, sites=unrated))
    cli("sites", save(RING), "--source", 6, "-o", tmp_path / "out.csv")
    assert list(rows_of(tmp_path / "out.csv")[0])[-2:] == ["outages_per_year", "mean_outage_hours"]


def test_a_warning_shows_the_code_that_accepts_it(cli, save):
    network = save("source,target,availability\na,b,0.99\nc,d,0.99\n")
    codes = re.findall(r"\[([a-z-]+)\]\n\n", cli("analyze", network).out)
    assert codes
    assert cli("analyze", network, "--strict").status == 2
    assert cli("analyze", network, "--strict", *(f"--accept={code}" for code in codes)).status == 0
