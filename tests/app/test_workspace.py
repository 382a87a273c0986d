"""What a planner does one step off the straight path, below the page."""

import io
import json
from pathlib import Path

import networkx as nx
import openpyxl
import pytest

import netnines
from netnines.app import question
from netnines.app.messages import remark_messages
from netnines.app.workspace import Workspace
from netnines.model.errors import InputError
from netnines.model.remarks import warning
from netnines.model.text import fix

EXAMPLES = Path(__file__).parents[2] / "examples"
RING = b"id,source,target,availability,capacity\nab,a,b,0.9,10\nbc,b,c,0.9,10\nca,c,a,0.9,10\n"
DEMANDS = b"source,target,amount\na,b,6\na,c,6\n"


@pytest.fixture
def work():
    with Workspace() as workspace:
        yield workspace


def do(work, action, **more):
    return work.edit({"action": action, **more})["network"]


def drop(work, role=None, **files):
    named = [(name.replace("_", "."), content) for name, content in files.items()]
    return work.upload(named, role)["network"]


def ask(work, view="what-if"):
    asked, answers = work.ask(view), {}
    while answer := asked.next().result():
        answers |= answer
    return answers


def row(work, field="availability"):
    return next(x["cells"][1:] for x in ask(work)["figures"]["rows"] if x["field"] == field)


def buttons(*messages):
    controls = (part for each in messages for part in each if isinstance(part, dict))
    return {each["label"]: each["edit"] for each in controls if "edit" in each}


def roles(network):
    return {each["name"]: each["role"] for each in network["files"]}


def report(work):
    return work.download({"what": "report"}).decode()


@pytest.fixture
def lists():
    sheets = {
        "Circuit list": [["From", "To", "Availability"], ["a", "b", 0.9], ["b", "c", 0.8]],
        "Site list": [["Site", "Subscribers"], ["a", 0], ["b", 1], ["c", 9]],
        "Wanted": [["From", "To", "Wish"], ["a", "b", 3]],
    }
    book = openpyxl.Workbook(write_only=True)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_sheet_that_is_not_read_is_shown_and_can_be_given_a_role(work, lists):
    sheets = {each["sheet"]: each for each in drop(work, a_xlsx=lists)["sheets"]}
    assert [each["role"] for each in sheets.values()] == ["links", "", ""]
    assert [x["cells"] for x in sheets["Site list"]["columns"]] == [[*"abc"], [*"019"]]
    do(work, "role", role="source", id="a")
    do(work, "file-role", file=0, sheet="Site list", role="nodes")
    assert row(work) == ["73.8%"]  # (1 * 0.9 + 9 * 0.72) / 10
    do(work, "file-role", file=0, sheet="Site list", role="")
    fixes = buttons(*ask(work)["figures"]["warnings"])
    assert row(work) == ["81%"] and not any("Site list” as the sites" in x for x in fixes)
    do(work, "undo")
    do(work, "undo")
    work.edit(buttons(*ask(work)["figures"]["warnings"])["Read “Site list” as the sites"])
    assert row(work) == ["73.8%"]


def test_demands_on_any_sheet_have_their_own_columns(work, lists):
    drop(work, a_xlsx=lists)
    do(work, "set", keyword="link_capacity", value="5")
    sheets = do(work, "file-role", file=0, sheet="Wanted", role="demands")["sheets"]
    [demands] = (each for each in sheets if each["role"] == "demands")
    assert demands["columns"][2]["field"] is None and "error" in ask(work)["figures"]
    do(work, "columns", columns={"demands.amount": "Wish"})
    assert row(work) == ["90%"] and "error" not in ask(work, "traffic")["view"]


def test_each_layer_has_its_own_picks_and_units(work):
    drop(work, a_csv=b"source,target,Far\na,b,1\n")
    drop(work, "over", b_csv=b"source,target,Far\na,b,3000\n")
    upper, lower = do(work, "columns", columns={"over.links.length_m": "Far"})["sheets"]
    assert upper["columns"][2]["field"] is None
    unit = lower["columns"][2]["unit"]
    assert lower["units"]["over.links.length_km"][unit] == "metres"
    assert do(work, "drop-table", role="over")["named"] == []


def test_a_map_as_the_layer_below_keeps_its_snap_its_routes_and_its_customers(work):
    def feature(kind, at, **data):
        return {
            "type": "Feature",
            "geometry": {"type": kind, "coordinates": at},
            "properties": data,
        }

    sites = {"a": ([8, 50], 0), "b": ([8.2, 50], 1), "c": ([8.2, 50.1], 9)}
    lines = [[8, 50], [8.1, 50.05]], [[8.101, 50.05], [8.2, 50]], [[8.2, 50], [8.2, 50.1]]
    features = [feature("Point", at, name=x, customers=count) for x, (at, count) in sites.items()]
    features += [feature("LineString", line, availability=0.9) for line in lines]
    drop(work, ip_csv=b"source,target\na,b\nb,c\n")
    fibre = json.dumps({"type": "FeatureCollection", "features": features}).encode()
    drop(work, "over", fibre_geojson=fibre)
    [snap] = buttons(ask(work)["figures"]["error"]).values()
    work.edit(snap)
    assert len(work.drawing()["links"][0]["lines"]) > 1
    do(work, "role", role="source", id="a")
    assert row(work) == ["73.71%"]  # (1 * 0.9**2 + 9 * 0.9**3) / 10


def test_a_fix_that_skips_a_column_says_so():
    said = warning("a", "Give " + fix(column={"failures_per_year": ""}))
    [message] = remark_messages([said], {})["warnings"]
    assert [*buttons(message)] == ["Ignore the column for failures a year", "Accept"]


def test_a_refused_pick_leaves_every_list(work):
    drop(work, links_csv=b"source,target,Note\nAsh,Elm,x\n", sites_csv=b"id\nAsh\nElm\n")
    network = do(work, "columns", columns={"links.availability": "Note"})
    assert network["problem"] and [x["role"] for x in network["sheets"]] == ["links", "nodes"]
    links, _ = do(work, "columns", columns={"links.bundle": "source"})["sheets"]
    assert [each["header"] for each in links["columns"]] == ["source", "target", "Note"]


def test_no_dropped_file_is_lost(work):
    subscribers = b"site,subscribers\na,1\nb,2\nc,3\n"
    network = drop(work, a_csv=RING, subscribers_csv=subscribers, notes_pdf=b"%PDF-1.4\n\0")
    assert roles(network) == {"a.csv": "links", "subscribers.csv": "nodes", "notes.pdf": ""}
    more = {
        f"{x}_csv": f"source,target,availability\na,{y},0.5\n".encode() for x, y in ("xb", "yc")
    }
    assert drop(work, "links", **more)["size"] == "3 sites, 5 links"
    assert roles(drop(work, "nodes", new_csv=subscribers))["subscribers.csv"] == ""
    assert "x.csv" not in roles(do(work, "remove-file", file=1))


def test_a_corrected_file_keeps_the_picks_and_the_source(work):
    drop(work, a_csv=b"source,target,Good\na,b,0.9\n")
    do(work, "columns", columns={"links.availability": "Good"})
    do(work, "role", role="source", id="a")
    assert drop(work, "corrected", a_csv=b"source,target,Good\na,b,0.8\n")["source"] == ["a"]
    assert row(work) == ["80%"]


def test_before_and_after_follow_the_service(work):
    assert drop(work, a_csv=RING, demands_csv=DEMANDS)["service"] == "traffic"
    for link in ("ab", "ca"):
        do(work, "change", mark=f"link:{link}", columns={"capacity": "1,200"})
    assert row(work)[:2] == ["81%", "97.2%"]
    do(work, "fix", keywords={"service": "connectivity"})
    assert row(work)[:2] == ["97.2%", "97.2%"]
    assert "Service: traffic" in buttons(*ask(work)["figures"]["notes"])


def test_routes_are_a_service(save):
    routes = save("capacity,path\n5,a|b\n5,a|c|b\n", "routes.csv")
    with Workspace(save(RING.decode()), {"routes": routes, "need": 5}) as work:
        do(work, "down", marks=["link:ab"])
        assert row(work)[:2] == ["98.1%", "81%"]
        assert "Service: connectivity" in buttons(ask(work, "design")["view"]["error"])
        assert "the fixed routes" in report(work)


def test_trying_a_plan_after_other_edits_shows_the_saving_that_it_promised(work):
    do(work, "example", name="isp")
    do(work, "down", marks=["link:hub-market"])
    do(work, "set", keyword="budget", value="300,000")
    view = ask(work, "design")["view"]
    forms = do(work, "try", **view["map"]["plan"])["forms"]
    step = ask(work)["figures"]["last_step"]
    saving = step["text"].removeprefix("The last step saves ").removesuffix(" a year.")
    assert step["verdict"] == "better" and saving in view["paragraphs"][1]
    assert float(forms["design"][0]["value"]) == 300_000 - view["map"]["plan"]["cost"]
    page = report(work)
    assert "The plan costs" in page and "In all, the edits" in page


def test_modules_are_bought_by_trying_the_plan(work):
    drop(work, a_csv=RING, demands_csv=DEMANDS)
    assert "Service: connectivity" in buttons(ask(work, "design")["view"]["error"])
    do(work, "set", keyword="module", value="10=1")
    do(work, "set", keyword="budget", value="2")
    do(work, "try", **ask(work, "design")["view"]["map"]["plan"])
    assert row(work)[:2] == ["81%", "97.2%"] and 'id="traffic"' in report(work)


def test_the_report_comes_after_every_candidate_is_built(work):
    drop(work, a_csv=b"source,target,availability,candidate\na,b,0.9,no\na,b,0.8,yes\n")
    do(work, "set", keyword="budget", value="5")
    do(work, "try", **ask(work, "design")["view"]["map"]["plan"])
    page = report(work)
    assert "“What to build” is left out" in page and "is built. The plan costs 1." in page


def test_the_report_comes_with_a_note_for_a_section_that_has_no_answer(work):
    drop(work, a_csv=b"source,target,availability\na,b,0.9\n", demands_csv=DEMANDS)
    assert "is left out of this report" in report(work)
    drop(work, a_csv=b"source,target\na,b\n")
    assert "There are no figures" in report(work)


@pytest.mark.parametrize("typed", ["abc", "-5", "100"])
def test_a_bad_capacity_is_refused_in_its_form(work, typed):
    drop(work, a_csv=RING.replace(b",10\n", b",40G\n"))
    with pytest.raises(InputError, match="capacit") as refusal:
        do(work, "change", mark="link:ab", columns={"capacity": typed})
    assert refusal.value.file is None and work.described()["network"]["edits"] == []


def test_a_drawn_link_takes_a_repair_time_after_two_other_figures(work):
    drop(work, a_csv=b"source,target,availability\na,b,0.9\n")
    mark = do(work, "add", source="a", target="b")["edits"][0]["mark"]
    do(work, "change", mark=mark, columns={"availability": "99%", "failures_per_year": "2"})
    do(work, "change", mark=mark, columns={"mttr_hours": "3"})
    assert row(work)[1] == "99.9%" and len(work.drawing()["links"]) == 2


def test_a_link_shows_the_data_that_are_assumed_for_it(work):
    drop(work, a_csv=b"source,target,length_km\na,b,100\n")
    do(work, "set", keyword="cut_km", value="400")
    do(work, "set", keyword="repair_hours", value="6")
    assert work.drawing()["links"][0]["facts"][-1] == "taken as 0.25 failures a year of 6 hours"


def test_every_site_that_an_edit_exposes_is_named_and_on_the_map():
    with Workspace(nx.cycle_graph(15), {"link_availability": 0.9, "source": 0}) as work:
        do(work, "down", marks=["link:0-1"])
        view = ask(work)["view"]
    assert "more" not in " ".join(view["paragraphs"])
    assert {f"node:{site}" for site in range(1, 15)} <= set(view["map"]["exposed"])


def test_the_sla_is_judged_at_the_risk_that_is_typed(work):
    drop(work, a_csv=b"source,target,failures_per_year,mttr_hours\na,b,0.5,24\n")  # one month in 25
    for risk, answer in (("1%", "no"), ("10%", "yes")):
        do(work, "set", keyword="risk", value=risk)
        assert f"Can be signed: {answer}." in ask(work, "sla")["view"]["paragraphs"][1]


def test_kept_scenarios_stand_side_by_side_and_are_saved(work, tmp_path):
    drop(work, a_csv=RING)
    do(work, "down", marks=["link:ab"])
    assert do(work, "keep", name="window")["edits"] == []
    [table] = ask(work, "scenarios")["view"]["tables"]
    assert table["rows"][0][0] == "window" and "81%" in table["rows"][0]
    (file := tmp_path / "a.netnines").write_bytes(work.download({"what": "study"}))
    assert netnines.compare(file).scenarios[0].availability.value == pytest.approx(0.81)


def test_a_circuit_is_protected_and_a_log_is_learnt_from(work):
    do(work, "example", name="isp")
    drop(work, "any", outages_csv=(EXAMPLES / "isp" / "outages.csv").read_bytes())
    answers = ask(work, "fit")
    assert answers["view"]["tables"] and "90% range" in answers["figures"]["scope"]
    drop(work, a_csv=RING)
    for site in "ab":
        do(work, "role", role="terminals", id=site)
    assert "98.1%" in json.dumps(ask(work, "protect")["view"])


def test_the_later_rounds_end_at_one_percent_and_offer_more(monkeypatch):
    monkeypatch.setattr(question, "_PATIENCE_SECONDS", 0)
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(30, 30))
    with Workspace(grid, {"link_availability": 0.9999}) as work:
        [edit] = buttons(*ask(work)["figures"]["notes"]).values()
        assert edit["keywords"] == {"tolerance": 1e-5}
