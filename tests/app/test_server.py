"""The app without a browser: its guards, and its figures against the command's."""

import csv
import http.client
import json
import re
import shutil
import signal
import socket
import subprocess
import sys
import zipfile
from pathlib import Path
from urllib.parse import urlencode, urlsplit

import networkx as nx
import pytest

import netnines
from netnines.app import server
from netnines.app.uploads import EXAMPLES as OFFERED
from netnines.app.workspace import Workspace

EXAMPLES = Path(__file__).parents[2] / "examples"


class Client:
    """Does what the page does, at the address of a server that the test started."""

    def __init__(self, address):
        parts = urlsplit(address)
        self.port, self.token = parts.port, parts.query.removeprefix("token=")

    def request(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=120)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            response = connection.getresponse()
            response.body = response.read()
            return response
        finally:
            connection.close()

    def send(self, name, body=None, **headers):
        body = json.dumps(body) if isinstance(body, dict) else body
        return self.request(f"/{self.token}/{name}", body, **headers)

    def edit(self, action, **more):
        state = json.loads(self.send("edit", {"action": action, **more}).body)
        assert "error" not in state
        return state["network"]

    def upload(self, *files, role=None):
        files = [
            each if isinstance(each, tuple) else (each.name, each.read_bytes()) for each in files
        ]
        query = [pair for name, data in files for pair in (("name", name), ("size", len(data)))]
        query += [("role", role)] * bool(role)
        body = b"".join(data for _, data in files)
        return json.loads(self.send(f"upload?{urlencode(query)}", body).body)["network"]

    def ask(self, view="what-if"):
        lines = self.send("ask", {"view": view}).body.splitlines()
        return {key: value for line in lines for key, value in json.loads(line).items()}


@pytest.fixture
def app(serve):
    return Client(serve())


def test_every_address_needs_the_token(app):
    assert app.request(f"/?token={app.token}").status == 200
    for path in ("/", "/?token=", f"/?token={app.token[:-1]}", "/state", "/x/app/main.js"):
        assert app.request(path).status == 403
    assert app.request("/edit", '{"action": "close"}').status == 403


@pytest.mark.parametrize(
    "header",
    [
        {"Host": "other.test"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://other.test"},
        {"Origin": "null"},
    ],
)
def test_another_host_or_origin_is_refused(app, header):
    assert app.send("edit", {"action": "example", "name": "isp"}, **header).status == 403
    own = app.send("state", Origin=f"http://127.0.0.1:{app.port}")
    assert json.loads(own.body)["network"] is None
    policy = own.headers["content-security-policy"]
    assert "default-src 'none'" in policy and "script-src 'self';" in policy


def test_an_upload_is_limited_in_size_and_time(app, monkeypatch):
    declared = {"Content-Length": str(server.LARGEST_UPLOAD + 1)}
    assert app.send("upload?name=a.csv&size=1", b"", **declared).status == 413
    monkeypatch.setattr(server, "LARGEST_UPLOAD", 100)
    assert app.send("upload?name=a.csv&size=101", iter([b"x" * 101])).status == 413  # in chunks
    monkeypatch.setattr(server, "UPLOAD_SECONDS", 0.05)
    assert app.send("upload?name=a.csv&size=9", b"x", **{"Content-Length": "9"}).status == 408
    assert app.send("state").status == 200


def test_the_page_cannot_name_a_path(app, save, tmp_path):
    nodes = save("id,availability\na,0.5\n", "own.csv")
    name = str(tmp_path / "written.csv")
    assert app.upload((name, b"source,target,availability\na,b,0.9\n"))["name"] == "written.csv"
    assert not Path(name).exists()
    for sent in (
        {"action": "set", "keyword": "nodes", "value": str(nodes)},
        {"action": "set", "keyword": "output", "value": name},
        {"action": "example", "name": str(tmp_path)},
    ):
        assert "error" in json.loads(app.send("edit", sent).body)
    assert app.send("app/../server.py").status == 404


@pytest.mark.parametrize("name", ["a.xlsx", "a.kmz", "a.graphml", "a.csv", "a.geojson"])
def test_a_bad_upload_gets_its_message_and_the_server_goes_on(app, name):
    problem = app.upload((name, b"PK\x03\x04\x00\xff not a network"))["problem"]
    assert problem[0].startswith(name) and " --" not in json.dumps(problem)
    assert app.send("edit", b"[").status == 400
    assert app.edit("undo") is None


def test_the_ends_of_an_unreadable_table_are_picked_one_by_one(app):
    assert app.upload(("a.csv", b"Here,There,availability\na,b,0.9\n"))["problem"]
    [sheet] = app.edit("columns", columns={"links.source": "Here"})["sheets"]
    meanings = {column["header"]: column["field"] for column in sheet["columns"]}
    assert meanings["Here"] == "links.source" and meanings["There"] is None
    assert app.edit("columns", columns={"links.target": "There"})["size"] == "2 sites, 1 link"


@pytest.mark.parametrize("name", OFFERED)
def test_each_example_opens_without_a_warning(app, name, rerun, assert_figures):
    app.edit("example", name=name)
    figures = app.ask()["figures"]
    assert figures["warnings"] == []
    assert_figures(rows_of(figures), rerun(figures["command"]["line"]))


def rows_of(figures):
    return {row["field"]: row["cells"] for row in figures["rows"]}


def open_workbook(app, workbook):
    app.upload(workbook)
    app.edit("columns", columns={"links.length_km": "Stretch"})
    app.edit("set", keyword="cut_km", value="300")


def open_layers(app, workbook):
    """Circuits over the workbook's network, with a table of demands."""
    folder = workbook.parent
    netnines.convert(workbook, fibre := folder / "fibre.xlsx", column={"length_km": "Stretch"})
    (ip := folder / "ip.csv").write_text(
        "id,source,target,capacity,spans\nnorth,Hub,Ash,10,north\neast,Ash,Oak,10,east|south\n"
        "west,Oak,Hub,10,west\nfar,Ash,Yew,10,east|spur\n"
    )
    (demands := folder / "demands.csv").write_text("source,target,amount\nHub,Oak,7\nHub,Ash,4\n")
    app.upload(ip, demands)
    app.upload(fibre, role="over")


# By view: a table, its column of figures, and where the JSON has them.
COLUMNS = {
    "weakpoints": (
        "elements",
        "Saved a year if perfect",
        lambda row: row["downtime_saved_minutes_per_year"],
    ),
    "sites": ("sites", "Downtime a year", lambda row: row["downtime_minutes_per_year"]["value"]),
    "traffic": ("demands", "Unmet a year", lambda row: row["unavailability"]["value"] * 525_600),
}


@pytest.mark.parametrize("opening", [open_workbook, open_layers])
def test_each_figure_is_the_commands(app, opening, workbook, rerun, assert_figures, assert_shows):
    opening(app, workbook)
    app.edit("role", role="source", id="Hub")

    def check():
        for what, ending in (("network", "-edited.xlsx"), ("study", ".netnines")):
            file = workbook.with_name(stem + ending)
            file.write_bytes(app.send("download", {"what": what}).body)
        figures = app.ask()["figures"]
        assert_figures(rows_of(figures), rerun(figures["command"]["line"]))
        edited = rerun(f'netnines analyze "{stem}-edited.xlsx" --source Hub')
        assert_figures(rows_of(figures), edited)
        for view, (field, title, figure) in COLUMNS.items():
            shown = app.ask(view)["view"]
            assert "error" not in shown
            table = next(table for table in shown["tables"] if table["id"] == field)
            column = table["headers"].index(f"{title} (minutes)")
            for cells, row in zip(
                table["rows"], rerun(shown["command"]["line"])[field], strict=True
            ):
                assert_shows(cells[column], figure(row))

    stem = app.edit("down", marks=["link:east"])["stem"]
    app.edit("set", keyword="repair_factor", value="2")
    check()
    new = app.edit("add", source="Hub", target="Yew")["edits"][-1]["mark"]
    app.edit("change", mark=new, columns={"capacity": "8"})
    app.edit("change", mark="link:north", columns={"failures_per_year": "3", "mttr_hours": "5"})
    app.edit("down", marks=["node:Oak"])
    check()


def test_a_maps_designs_and_sla_are_the_commands(app, tmp_path, rerun, assert_shows):
    app.upload(Path(shutil.copy(EXAMPLES / "fibre" / "fibre.kmz", tmp_path)))
    for keyword, value in {"trench_metres": "20", "repair_hours": "9", "suggest": "2"}.items():
        app.edit("set", keyword=keyword, value=value)
    app.edit("role", role="source", id="Exchange")
    app.edit("change", mark="node:Quarry", columns={"customers": "500"})
    (tmp_path / "fibre.netnines").write_bytes(app.send("download", {"what": "study"}).body)

    shown = app.ask("sla")["view"]
    sites = rerun(shown["command"]["line"])["sites"]
    table = csv.DictReader(
        app.send("download", {"what": "sites"}).body.decode("utf-8-sig").splitlines()
    )
    assert {row["id"]: float(row["miss_probability"]) for row in table} == pytest.approx(
        {site["id"]: site["miss_probability"]["value"] for site in sites}
    )

    shown = app.ask("design")["view"]
    [table], front = shown["tables"], rerun(shown["command"]["line"])["front"]
    for cells, point in zip(table["rows"], front, strict=True):
        assert_shows(cells[3], point["downtime_minutes_per_year"]["value"])
    links = [x for x in shown["map"]["candidates"] if f"link:{x['id']}" in shown["map"]["offer"]]
    once = app.edit("build", links=links)["edits"]
    assert app.edit("build", links=links)["edits"] == once
    promised = front[table["tags"].index("recommended")]["availability"]["value"]
    assert_shows(rows_of(app.ask()["figures"])["availability"][2], promised)


def test_candidates_are_not_built_until_the_user_builds_them(app, tmp_path, rerun, assert_figures):
    app.upload(("a.csv", b"source,target,availability,candidate\na,b,0.9,no\na,b,0.8,yes\n"))
    figures = app.ask()["figures"]
    assert rows_of(figures)["availability"][1] == "90%" and figures["warnings"] == []
    (tmp_path / "a.netnines").write_bytes(app.send("download", {"what": "study"}).body)
    assert rerun(figures["command"]["line"])["availability"]["value"] == pytest.approx(0.9)
    app.edit("build", links=app.ask("design")["view"]["map"]["candidates"])
    assert rows_of(app.ask()["figures"])["availability"][1:3] == ["90%", "98%"]


def test_the_report_leaves_out_a_candidate_to_a_new_site_as_the_page_does(app):
    app.upload(("a.csv", b"source,target,availability,candidate\na,b,0.9,no\nb,c,0.8,yes\n"))
    page = app.send("download", {"what": "report"}).body.decode()
    assert app.ask()["figures"]["finding"] in page and "without its 1 planned link" in page


def test_links_that_exist_are_never_offered_to_build(app):
    app.edit("example", name="isp")
    app.edit("set", keyword="include_planned", value="yes")
    own = {link["id"] for link in json.loads(app.send("drawing").body)["links"]}
    offered = {link["id"] for link in app.ask("design")["view"]["map"]["candidates"]}
    assert offered and offered.isdisjoint(own)


def test_weak_points_say_whom_an_outage_hits(app, workbook):
    open_workbook(app, workbook)
    app.edit("role", role="source", id="Hub")
    [cuts] = (each for each in app.ask("weakpoints")["view"]["tables"] if each["id"] == "cuts")
    assert cuts["headers"][3] == "Customers out" and cuts["rows"][0][3] == "40"
    app.edit("down", marks=["group:duct"])
    assert "down before anything fails" in app.ask("weakpoints")["view"]["paragraphs"][0]


def test_an_edit_says_why_it_leaves_the_downtime_alone(app):
    app.upload(("a.csv", b"source,target,availability,length_km\na,b,0.9,5\nb,c,,5\n"))
    for mark, column, why in (
        ("link:a-b", "mttr_hours", "availability is stated"),
        ("link:a-b", "length_km", "do not follow its length"),
        ("node:a", "mttr_hours", "never fails"),
    ):
        assert why in app.edit("change", mark=mark, columns={column: "2"})["edits"][-1]["text"]
        assert not app.ask()["figures"]["verdict"]
    for column in ("mttr_hours", "length_km"):
        edit = app.edit("change", mark="link:b-c", columns={column: "2"})["edits"][-1]
        assert edit["text"].endswith(" 2")


@pytest.mark.parametrize("columns", [{"availability": "high"}, {"customers": "many"}])
def test_a_typing_slip_offers_no_change_to_the_file(app, columns):
    app.edit("example", name="isp")
    sent = {"action": "change", "mark": "node:Hub", "columns": columns}
    [error] = json.loads(app.send("edit", sent).body)["error"]
    assert "Write a plain number" in error


def test_an_edit_whose_site_has_gone_is_named(app):
    app.upload(("a.csv", b"source,target,length_km\na,b,9\n"), ("sites.csv", b"id\na\nb\nc\n"))
    app.edit("add", source="a", target="c")
    app.edit("drop-table", role="nodes")
    for error in (app.ask()["figures"]["error"], json.loads(app.send("drawing").body)["error"]):
        assert "an edit names c" in error[0]
    app.edit("revert", at=0)
    assert "error" not in app.ask()["figures"]


def test_the_report_tells_of_changed_data_and_of_sites_counted_as_customers(app, workbook):
    open_workbook(app, workbook)
    app.edit("columns", columns={"nodes.customers": ""})
    app.edit("role", role="source", id="Hub")
    app.edit("change", mark="link:spur", columns={"mttr_hours": "3"})
    page = app.send("download", {"what": "report"}).body.decode()
    assert "What if:</strong> Link spur: hours to repair 3." in page
    assert "4 sites (each counts as one customer)" in page
    assert 'id="traffic"' in page and "Sheets not read" not in page


def test_a_study_keeps_what_the_app_has_no_use_for(app, tmp_path, rerun, assert_figures):
    text = (EXAMPLES / "isp" / "study.toml").read_text()
    files = [("isp.toml", text.encode()), *(EXAMPLES / "isp").glob("*.csv")]
    assert app.upload(*files)["is_saved"]
    new = app.edit("add", source="Hub", target="Farm")["edits"][-1]["mark"]
    before = app.edit("change", mark=new, columns={"mttr_hours": "5"})
    assert not before["is_saved"]
    (file := tmp_path / "isp.netnines").write_bytes(app.send("download", {"what": "study"}).body)
    figures = app.ask()["figures"]
    assert_figures(rows_of(figures), rerun(figures["command"]["line"]))
    assert app.upload(file)["edits"] == before["edits"]
    stored = zipfile.ZipFile(file).read("study.toml").decode()
    assert set(text.splitlines()) <= set(stored.splitlines())


def test_a_dropped_study_reads_only_what_came_with_it(app, save):
    own = save("source,target,availability\na,b,0.9\n")
    body = f"network = {json.dumps(str(own))}".encode()
    answer = json.loads(app.send(f"upload?name=a.toml&size={len(body)}", body).body)
    assert "the study needs net.csv" in answer["error"][0]


def test_a_newer_question_ends_the_older():
    hard = nx.grid_2d_graph(40, 40)
    with Workspace(nx.convert_node_labels_to_integers(hard), {"link_availability": 0.8}) as work:
        older = work.ask("what-if")
        assert older.next().result()["figures"]["how_sure"].startswith("Best so far")
        pending = older.next()
        work.edit({"action": "close"})
        assert pending.result() is None and older.next().result() is None


def test_a_port_in_use_is_refused(cli):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        run = cli("serve", "--no-browser", "--port", taken.getsockname()[1])
    assert run.status == 2 and "--port" in run.err


@pytest.mark.skipif(sys.platform == "win32", reason="it ends the app with a signal")
def test_the_command_prints_its_address_and_leaves_nothing(save, tmp_path, monkeypatch):
    file = save(text := "source,target,availability\na,b,0.9\n")
    monkeypatch.setenv("TMPDIR", str(tmp_path))
    line = [sys.executable, "-m", "netnines", "serve", file, "--no-browser"]
    with subprocess.Popen(line, stdout=subprocess.PIPE, text=True) as process:
        try:
            address = process.stdout.readline().strip()
            assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", address)
            app = Client(address)
            app.edit("change", mark="link:a-b", columns={"availability": "0.99"})
            assert rows_of(app.ask()["figures"])["availability"][1:3] == ["90%", "99%"]
            app.upload(file)
        finally:
            process.send_signal(signal.SIGTERM)
    assert process.returncode == 0
    assert [*tmp_path.iterdir()] == [file] and file.read_text() == text
