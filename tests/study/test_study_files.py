"""A study as flags, as TOML, as an archive and in Python is one and the same."""

import hashlib
import inspect
import json
import os
import pickle
import shutil
import tempfile
import zipfile
from pathlib import Path

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import netnines
from netnines.cli import COMMANDS
from netnines.model.options.declaration import declared
from netnines.model.options.keywords import every_keyword
from netnines.model.text import SHORT_FLAGS, long_flag
from netnines.study.record.keys import NOT_KEYS

HEADER = ["id", "source", "target", "Stretch", "capacity", "mttr_hours", "status"]
LINKS = [
    ["ab", "a", "b", 40, 10, 9, "live"],
    ["bc", "b", "c", 70, 10, "", "live"],
    ["cd", "c", "d", 55, 10, 12, "live"],
    ["da", "d", "a", 35, 9, "", "live"],
    ["ac", "a", "c", 90, 10, 30, "planned"],
    ["bd", "b", "d", 20, 10, 7, "live"],
]
DEMANDS = [["d1", "a", "c", 6], ["d2", "b", "d", 3]]
NODES = "id,customers,mtbf_hours\na,0,90000\nb,7,\nc,2,50000\nd,12,\n"
ROUTES = "id,capacity,path\nr1,5,a|b|c\nr2,5,a|d|c\n"
NEEDS = {
    "sites": {"source": ["a"]},
    "sla": {"target": "99.9%", "tolerance": 0.3, "repair_hours": 5.0},
    "traffic": {"demands": "demands.csv"},
    "capacity": {"routes": "routes.csv", "need": ["5"]},
    "spares": {"count": 1},
    "protect": {"terminals": ["a", "c"]},
    "fit": {"outages": "log.csv"},
    "compare": {"failure_factor": None},  # as a flag, it is for the side after alone
}
LOG = "element,start,duration_hours\nab,2024-01-05,3\ncd,2024-06-01,8\nab,2024-11-20,2\n"
ASKING = sorted(set(COMMANDS) - {"serve", "init"})

options = st.fixed_dictionaries(
    {"column": st.sampled_from([["length_km=Stretch"], ["links.length_mi=Stretch"]])},
    optional={
        "cut_km": st.sampled_from([120.0, 300.5]),
        "repair_hours": st.just(6.0),
        "node_availability": st.sampled_from(["99.99%", 0.9995]),
        "failure_factor": st.just(2.5),
        "source": st.just(["a"]),
        "growth": st.just(1.2),
        "include_planned": st.just(True),
    },
)
edits = st.lists(
    st.sampled_from(
        [
            {"change": "ab", "capacity": 4},
            {"change": "cd", "mttr_hours": 2},
            {"change": "ac", "status": "live"},
            {"remove": "bd"},
            {"add": ["d", "b"], "id": "new", "length_km": 48, "capacity": 10},
            {"change": "d1", "amount": 9},
            {"remove": "demand:d2"},
        ]
    ),
    unique_by=repr,
    max_size=4,
)


def table(header, rows):
    return "".join(",".join(map(str, row)) + "\n" for row in [header, *rows])


def write_files(folder, edits=(), km=1.0):
    """With the edits made by hand. ``km`` is the length of the column Stretch's unit."""
    links, demands = {x[0]: list(x) for x in LINKS}, {x[0]: list(x) for x in DEMANDS}
    for edit in edits:
        if "remove" in edit:
            links.pop(edit["remove"], None) or demands.pop("d2")
        elif "add" in edit:
            links["new"] = ["new", "d", "b", 48 / km, 10, "", "live"]
        elif "amount" in edit:
            demands["d1"][3] = edit["amount"]
        else:
            name, value = list(edit.items())[1]
            links[edit["change"]][HEADER.index(name)] = value
    folder.mkdir()
    (folder / "links.csv").write_text(table(HEADER, links.values()))
    (folder / "demands.csv").write_text(
        table(["id", "source", "target", "amount"], demands.values())
    )
    for name, text in (("nodes", NODES), ("routes", ROUTES), ("log", LOG)):
        (folder / f"{name}.csv").write_text(text)


def as_flags(keywords):
    for name, value in keywords.items():
        for each in value if isinstance(value, list) else [value]:
            yield SHORT_FLAGS.get(name) or long_flag(name)
            yield from () if each is True else [each]


def figures(found):
    """The numbers of a result, by their place in it."""
    if isinstance(found, dict | list):
        items = found.items() if isinstance(found, dict) else enumerate(found)
        apart = ("seconds", "provenance", "remarks", "details")
        pairs = ((key, figures(each)) for key, each in items if key not in apart)
        return {f"{key}/{at}": x for key, inner in pairs for at, x in inner.items()}
    return {"": float(found)} if isinstance(found, int | float) else {}


@pytest.mark.parametrize("command", ASKING)
@settings(max_examples=3, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(options=options, edits=edits, in_scenario=st.integers(0, 4))
def test_flags_toml_archive_and_python_agree(
    cli, tmp_path, monkeypatch, command, options, edits, in_scenario
):
    monkeypatch.chdir(top := Path(tempfile.mkdtemp(dir=tmp_path)))
    function = getattr(netnines, command)
    keys = {"nodes": "nodes.csv", **options, **NEEDS.get(command, {})}
    keys = {name: value for name, value in keys.items() if value is not None}
    if command != "traffic":
        edits = [each for each in edits if "amount" not in each and "demand" not in str(each)]
    if command == "fit":  # an edit comes after the log, but a changed file says what was watched
        edits = [each for each in edits if "capacity" in each and "change" in each]
    write_files(top / "plain")
    write_files(top / "by hand", edits, 1.609344 if "_mi" in keys["column"][0] else 1)
    more = {"compare": ["--down", "bc"], "convert": ["out.csv"]}.get(command, [])

    monkeypatch.chdir("by hand")
    idle = {"growth"} if command != "traffic" else set()
    idle |= {"source"} if command == "convert" else set()
    taken = {*declared(function), "demands"} - idle
    first = ["routes.csv", "--network"] if command == "capacity" else []
    flags = as_flags({name: value for name, value in keys.items() if name in taken})
    run = cli(command, *first, "links.csv", *more, *flags, "--json")
    expected = pytest.approx(figures(run.json), rel=1e-9, abs=1e-12)

    monkeypatch.chdir(top / "plain")
    study = netnines.Study("links.csv", **keys).with_edits(*edits[:in_scenario])
    study = study.with_scenario("last", edits=edits[in_scenario:])
    if command == "compare":  # a scenario would be for the side after alone
        study = study.with_edits(*edits[in_scenario:]).with_scenario("last")
    study.save(top / "a.toml")
    study.save(top / "a.netnines")
    own = {"compare": {"down": "bc"}, "convert": {"output": "out.csv"}}.get(command, {})
    assert figures(function(study, scenario="last", **own).to_dict()) == expected
    monkeypatch.chdir(top)
    assert figures(cli(command, "a.toml", *more, "--scenario", "last", "--json").json) == expected
    shutil.rmtree("plain")
    found = cli(command, "a.netnines", *more, "--scenario", "last", "--json").json
    assert figures(found) == expected


@pytest.fixture
def folder(tmp_path, monkeypatch):
    write_files(tmp_path / "data")
    monkeypatch.chdir(tmp_path)
    return tmp_path / "data"


HEAD = 'network = "links.csv"\ncolumn = { length_km = "Stretch" }\n'


def written(folder, text):
    (folder / "a.toml").write_text(HEAD + text)
    return "data/a.toml"


@pytest.mark.parametrize(
    ("text", "line", "code", "words"),
    [
        ("cut_kn = 3", 3, "unknown-key", "Did you mean 'cut_km'"),
        ("\nstudy_format = 2", 4, "study-format", "study_format is 2"),
        ("cut_km = -1\n[scenarios.s]", 3, "bad-option", "above 0"),
        ('undirected = "no"', 3, "bad-option", "true or false"),
        ("cut_km = [", 3, "bad-study", "not TOML"),
        ('nodes = "node.csv"\n[scenarios.s]', 3, "no-such-file", "'nodes.csv'"),
        ('nodes = "//host/share/nodes.csv"', 3, "bad-study", "no address"),
        ('output = "x.html"', 3, "bad-study", "cannot be a key"),
        ('[scenarios.s]\ncluster = "local"', 4, "bad-study", "cannot be a key"),
        ("[scenarios.t]", 3, "unknown-scenario", "no scenario 's'"),
        ('source = ["z"]\n[scenarios.s]', 3, "unknown-name", "'z' is not a node"),
        ('[scenarios.s]\n\ndown = ["z"]', 5, "unknown-name", "'z' is not a link"),
        ('edits = [\n{ chnage = "ab" },\n]', 4, "bad-edit", "Did you mean 'change'"),
        ('[scenarios.s]\nedits = [{ change = "ab", capcity = 1 }]', 4, "bad-input", "'capacity'"),
        (
            'edits = [{ remove = "ab" }]\n[scenarios.s]\nedits = [\n  { remove = "bc" },\n'
            '  { change = "ab", capacity = 1 },\n]',
            7,
            "unknown-name",
            "'ab' is not a link",
        ),
    ],
)
def test_a_fault_gets_its_line(folder, text, line, code, words):
    with pytest.raises(netnines.InputError, match=words) as refusal:
        netnines.analyze(written(folder, text), scenario="s")
    error = refusal.value
    assert (error.file, error.line, error.code) == ("data/a.toml", line, code)


def test_a_flag_overrides_a_scenario_and_that_the_study(folder):
    study = written(folder, "cut_km = 1\nnode_availability = 0.5\n[scenarios.s]\ncut_km = 2")
    flags = {"node_unavailability": 0.01, "column": {"links.length_m": "Stretch"}}
    for more, cut_km in (({"scenario": "s"}, 2), ({"scenario": "s", "cut_km": 3}, 3), ({}, 1)):
        plain = netnines.analyze(folder / "links.csv", cut_km=cut_km, **flags)
        assert netnines.analyze(study, **more, **flags).unavailability == plain.unavailability


def test_saving_keeps_the_comments(folder):
    text = "# why\ncut_km = 300  # from the log\n\n[scenarios.s]\nedits = [\n  # first\n"
    text += '  { remove = "bd" },  # sold\n]\n'
    study = netnines.Study.open(file := written(folder, text))
    edits = [*study.scenarios["s"]["edits"], {"remove": "ab"}]
    study.with_options(repair_hours=4).with_scenario("s", edits=edits).save(file)
    assert set((HEAD + text).splitlines()) <= set(Path(file).read_text().splitlines())
    again = netnines.Study.open(file)
    assert (again.options["repair_hours"], again.scenarios) == (4, {"s": {"edits": edits}})


def test_no_output_replaces_a_file_of_the_study(cli, folder):
    study = written(folder, '[scenarios.s]\nnodes = "nodes.csv"')
    for command in (["pairs", study, "-o"], ["report", study, "-o"], ["convert", study]):
        for file in ("data/links.csv", "data/nodes.csv", study):
            assert "also an input" in cli(*command, file).err


@pytest.mark.parametrize("path", ["../data/links.csv", "/links.csv", "C:\\links.csv"])
def test_no_path_leaves_an_archive(folder, path):
    with zipfile.ZipFile("a.netnines", "w") as archive:
        archive.writestr("study.toml", f"network = '{path}'")
    with pytest.raises(netnines.InputError, match=r"line 1: .* outside the archive"):
        netnines.analyze("a.netnines")


def test_an_archive_holds_the_files_unchanged_with_their_companions(cli, folder, monkeypatch):
    netnines.convert(written(folder, 'nodes = "nodes.csv"'), "one.csv")
    assert cli("init", "one.csv", "--demands", "data/demands.csv", "-o", "a.netnines").status == 0
    with zipfile.ZipFile("a.netnines") as archive:
        for name in ("one.csv", "one.netnines-nodes.csv"):
            assert archive.read(name) == Path(name).read_bytes()
    expected = netnines.analyze("one.csv", demands="data/demands.csv").unavailability
    os.remove("one.netnines-nodes.csv")
    assert netnines.analyze("a.netnines").unavailability == expected
    monkeypatch.setattr("netnines.formats.files.archive.LARGEST_UNPACKED", 500)
    assert "larger than the limit" in cli("analyze", "a.netnines").err


def test_init_spells_out_the_columns_and_never_overwrites(cli, save, tmp_path):
    file = save("From,To,Length (m),Fix,Owner\na,b,4000,90,me\nb,c,9000,30,you\n")
    flags = ["--column", "mttr_minutes=Fix", "--cut-km", 10, "-t", "a", "-t", "c"]
    study = tmp_path / "a.toml"
    assert cli("init", file, *flags, "-o", study).status == 0
    text = study.read_text()
    assert 'links.length_m = "Length (m)"' in text and '# Not read, in the links: "Owner"' in text
    found = cli("analyze", study, "--json").json
    assert figures(found) == figures(cli("analyze", file, *flags, "--json").json)
    assert "exists already" in cli("init", file, "-o", study).err and study.read_text() == text


def test_provenance_names_each_file_by_its_hash(cli, folder):
    study = written(folder, 'nodes = "nodes.csv"\n[scenarios.s]\ncut_km = 9')
    found = cli("pairs", study, "--scenario", "s", "--repair-hours", 2, "--json").json["provenance"]
    roles = {"study": study, "network": "data/links.csv", "nodes": "data/nodes.csv"}
    hashes = {role: hashlib.sha256(Path(x).read_bytes()).hexdigest() for role, x in roles.items()}
    assert {x["role"]: (os.path.normpath(x["file"]), x["sha256"]) for x in found["inputs"]} == {
        role: (os.path.normpath(file), hashes[role]) for role, file in roles.items()
    }
    assert found["version"] == netnines.__version__
    assert {"cut_km": 9, "repair_hours": 2, "scenario": "s"}.items() <= found["options"].items()
    assert all(each in netnines.report(study).html for each in hashes.values())
    later = netnines.analyze(netnines.read(study).without("bd")).provenance
    assert {each.sha256 for each in later.inputs} == set(hashes.values())
    assert later.options["edits"] == [{"remove": "bd"}]
    assert pickle.loads(pickle.dumps(netnines.analyze)) is netnines.analyze


SCENARIOS = """source = ["a"]
down = ["bd"]
[scenarios.window]
down = ["ab"]
[scenarios.built]
edits = [{ change = "ac", status = "live" }]
[scenarios.same]
"""


def test_compare_sets_each_scenario_beside_the_study(cli, folder):
    study = written(folder, SCENARIOS)
    found, before = netnines.compare(study), netnines.analyze(study).unavailability
    assert [row.name for row in found.scenarios] == ["window", "built", "same"]
    assert found.before.unavailability == before
    for row in found.scenarios:
        after = netnines.analyze(study, scenario=row.name).unavailability
        one = netnines.compare(study, scenario=row.name)
        assert row.unavailability == after == one.after.unavailability
        assert row.change == one.change and one.before.unavailability == before
        assert row.change.unavailability.value == pytest.approx(after.value - before.value)
    assert netnines.report(study).scenarios.scenarios == found.scenarios
    worst = found.scenarios[0].availability.value
    for required, status in ((worst - 1e-9, 0), (worst + 1e-9, 1)):
        assert cli("compare", study, "--require", required).status == status


def test_each_side_has_its_own_study(folder):
    study = written(folder, SCENARIOS)
    other = netnines.Study.open(study).with_options(cut_km=100)
    file = netnines.Study.open(study).with_options(down=None)
    for old, new in ((study, other), (study, "data/links.csv"), ("data/links.csv", study)):
        found = netnines.compare(old, new)
        for side, source in ((found.before, old), (found.after, new)):
            alone = netnines.analyze(file if source == "data/links.csv" else source)
            assert side.unavailability == alone.unavailability


def test_compare_writes_the_measures_where_there_are_no_sites(cli, folder):
    study = written(folder, 'demands = "demands.csv"')
    found = cli("compare", study, "--down", "ab", "-o", "out.csv", "--json").json
    row = Path("out.csv").read_text().splitlines()[2].split(",")
    assert (row[0], float(row[4])) == ("unavailability", found["after"]["unavailability"]["value"])


def test_a_change_that_the_service_ignores_fails_a_strict_gate(cli, folder):
    study = written(folder, '[scenarios.s]\nedits = [{ change = "ab", capacity = 20 }]')
    for more in ([], ["--scenario", "s"]):
        assert "the capacity of ab" in cli("compare", study, *more, "--strict").err
        assert cli("compare", study, *more, "--strict", "--demands", "data/demands.csv").status == 0


def test_a_named_column_must_be_on_one_side_at_least(save):
    old, new = save("from,to,km\na,b,5\n", "old.csv"), save("from,to,Reach\na,b,5\n", "new.csv")
    assert netnines.compare(old, new, column={"length_km": "Reach"}).differences == []
    with pytest.raises(netnines.InputError, match="no such column"):
        netnines.compare(old, new, column={"length_km": "Raech"})


FIBRE = "id,source,target,length_km,status\ns1,a,b,50,\ns2,b,c,80,\ns3,a,c,20,planned\n"
RIDERS = "id,source,target,spans\nx,a,b,s1\ny,a,c,s1|s2\n"


def test_edits_of_the_layer_below_keep_the_layer(save):
    read = netnines.read(save(RIDERS), over=save(FIBRE, "fibre.csv"))
    edited = read.changed("s1", length_km=500).changed("s3", status="live")
    edited = edited.changed("y", spans=["s3"]).with_link("b", "c", id="z")
    fibre = save(FIBRE.replace(",50,", ",500,").replace("planned", ""), "by hand.csv")
    links = save(RIDERS.replace("s1|s2", "s3") + "z,b,c,\n", "riders.csv")
    expected = netnines.analyze(links, over=fibre).unavailability
    assert netnines.analyze(edited).unavailability == expected
    stated = netnines.analyze(edited).provenance.options["edits"]
    assert netnines.analyze(read, edits=json.loads(json.dumps(stated))).unavailability == expected
    with pytest.raises(netnines.InputError, match="'s1' carries 2 links"):
        netnines.analyze(read, edits=[{"remove": "s1"}])


def test_init_takes_every_key():
    keys = {name for name, _ in every_keyword()} - {*NOT_KEYS, "sources"}
    assert keys <= {*inspect.signature(netnines.init).parameters}


@pytest.mark.parametrize(("command", "name"), [("init", "a.netnines"), ("convert", "a.xlsx")])
def test_a_column_of_the_links_is_not_sought_among_the_demands(tmp_path, command, name):
    (links := tmp_path / "l.csv").write_text("source,target,Grade,capacity\na,b,0.9,5\n")
    (demands := tmp_path / "d.csv").write_text("source,target,Load now\na,b,1\n")
    column = {"links.availability": "Grade", "demands.amount": "Load now"}
    getattr(netnines, command)(links, tmp_path / name, demands=demands, column=column)
    assert netnines.traffic(tmp_path / name).availability.value == pytest.approx(0.9)
