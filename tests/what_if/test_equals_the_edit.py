"""Each what-if gives what the same edit of the files gives, in every command."""

import csv
import random
from dataclasses import dataclass

import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st

import netnines
from netnines import InputError

SITES = "abcdef"
DEMANDS = {"a": {"d": 4, "c": 3}, "e": {"b": 4}}
ROUTES = [{"capacity": 1, "path": list(path)} for path in ("abcd", "afed", "abc")]
# Sentences and times differ, and a file's own element that is never up is listed in its tables.
IGNORED = {
    "provenance",
    "remarks",
    "assumptions",
    "warnings",
    "what_if",
    "seconds",
    "files",
    "output",
}


@dataclass
class Files:
    links: list
    nodes: list
    groups: list
    defaults: dict

    def written(self, folder):
        paths = {}
        for name in ("links", "nodes", "groups"):
            rows, paths[name] = getattr(self, name), folder / f"{name}.csv"
            with paths[name].open("w", newline="") as file:
                table = csv.DictWriter(file, list(dict.fromkeys(k for row in rows for k in row)))
                table.writeheader()
                table.writerows(rows)
        return netnines.read(paths.pop("links"), **paths, **self.defaults)


def random_files(seed):
    """A ring with chords. Failure data are rates, availabilities, or follow from coordinates."""
    rng = random.Random(seed)

    def data():
        repair = {"mttr_hours": rng.uniform(2, 30)}
        rate, chance = {"mtbf_hours": rng.uniform(300, 9000)}, rng.uniform(1e-3, 0.05)
        return rng.choice([rate, rate | repair, {"unavailability": chance} | repair])

    ends = [*zip(SITES, SITES[1:] + "a", strict=True), *rng.sample(["ad", "be", "cf", "bf"], 2)]
    links = [
        {"id": f"L{n}", "source": u, "target": v, **rng.choice([data(), {}])}
        for n, (u, v) in enumerate(ends)
    ]
    for link in rng.sample(links, 2):
        link["groups"] = "duct"
    for link in rng.sample([link for link in links if "groups" not in link], 3):
        link["groups"] = "pole"
    nodes = [
        {"id": name, "latitude": rng.uniform(45, 55), "longitude": rng.uniform(0, 15)}
        | {"customers": rng.randint(1, 9), **rng.choice([data(), {}])}
        for name in SITES
    ]
    groups = [{"id": name, **data()} for name in ("duct", "pole")]
    return Files(links, nodes, groups, {"cut_km": 450.0, "repair_hours": 24.0})


def link_down(files, rng):
    return {"down": [files.links.pop(rng.randrange(len(files.links)))["id"]]}


def node_down(files, rng):
    node = rng.choice(files.nodes)
    files.links = [x for x in files.links if node["id"] not in (x["source"], x["target"])]
    files.groups = [g for g in files.groups if any(x.get("groups") == g["id"] for x in files.links)]
    node.update(unavailability=1, mtbf_hours=None, mttr_hours=None)
    return {"down": [node["id"]]}


def group_down(files, rng):
    name = files.groups.pop(rng.randrange(2))["id"]
    files.links = [link for link in files.links if link.get("groups") != name]
    return {"down": [name]}


def link_added(files, rng):
    u, v = rng.choice(["ac", "ce", "df"])
    files.links.append({"id": f"{u}-{v}", "source": u, "target": v})
    return {"add": [(u, v)]}


def scaled(files, rng):
    failure, repair = rng.choice([(rng.uniform(0.1, 5), 1), (1, rng.uniform(0.1, 5)), (3, 0.2)])
    files.defaults = {"cut_km": 450 / failure, "repair_hours": 24 * repair}
    for row in files.links + files.nodes + files.groups:
        if "unavailability" in row:
            chance = row.pop("unavailability")
            row["mtbf_hours"] = row["mttr_hours"] * (1 - chance) / chance
        if "mtbf_hours" in row:
            row["mtbf_hours"] /= failure
        if "mttr_hours" in row:
            row["mttr_hours"] *= repair
    return {"failure_factor": failure, "repair_factor": repair}


def converted(network, folder, **options):
    netnines.convert(network, folder / "out.graphml", **options)
    return netnines.sites(folder / "out.graphml", source="a")


def command(function, **own):
    return lambda network, _, **options: function(network, **own, **options)


COMMANDS = {
    "analyze": command(netnines.analyze, top=3),
    "analyze customers": command(netnines.analyze, source="a", affecting="30%"),
    "weakpoints": command(netnines.weakpoints, terminals=["a", "d"], cuts=3),
    "weakpoints customers": command(netnines.weakpoints, source=["a", "c"], cuts=3),
    "sites": command(netnines.sites, source="a"),
    "pairs": command(netnines.pairs),
    "polynomial": command(netnines.polynomial),
    "traffic": command(netnines.traffic, demands=DEMANDS, link_capacity=10, tolerance=0),
    "sla": command(netnines.sla, target=0.99, terminals=["a", "d"], tolerance=0.5, threads=1),
    "design": command(netnines.design, terminals=["a", "d"]),
    "spares": command(netnines.spares, count=1, policy="highest-rate"),
    "report": command(netnines.report, source="a", cuts=2),
    "convert": converted,
}


def figures(value, path=(), down=()):
    """Every leaf of a result's JSON by its path. Rows go by their ids, as ties may swap."""
    if isinstance(value, dict):
        for name in value.keys() - IGNORED:
            yield from figures(value[name], (*path, name), down)
    elif isinstance(value, list) and value and isinstance(value[0], dict):
        for number, row in enumerate(value):
            key = tuple(row[name] for name in ("id", "source", "target") if name in row)
            if not (path[-1] == "elements" and row["id"] in down):
                yield from figures(row, (*path, key or number), down)
    else:
        yield path, value


def answer(function, *arguments, **options):
    try:
        return function(*arguments, **options).to_dict()
    except InputError as error:
        return {"refused": error.cause}


@pytest.mark.parametrize("name", COMMANDS)
@pytest.mark.parametrize("edit", [link_down, node_down, group_down, link_added, scaled])
@settings(max_examples=2, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(seed=st.integers(0, 10**6))
def test_a_what_if_equals_the_edit(tmp_path, monkeypatch, name, edit, seed):
    monkeypatch.setattr("netnines.reporting.report.render", lambda *_: "")  # slow, and only words
    files = random_files(seed)
    network = files.written(tmp_path)
    what_if = edit(files, random.Random(seed))
    asked = answer(COMMANDS[name], network, tmp_path, **what_if)
    edited = answer(COMMANDS[name], files.written(tmp_path), tmp_path)
    assert "refused" not in asked or name == "spares"
    assert "refused" in asked or name == "convert" or asked["what_if"]
    expected = dict(figures(edited, down=what_if.get("down", ())))
    found = dict(figures(asked))
    assert found.keys() == expected.keys()
    for path, value in expected.items():
        close = pytest.approx(value, rel=1e-6, abs=1e-12) if isinstance(value, float) else value
        assert found[path] == close, path


@pytest.mark.parametrize("edit", [link_down, node_down, group_down, link_added, scaled])
@settings(max_examples=5, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
@given(seed=st.integers(0, 10**6))
def test_capacity_and_compare_equal_the_edit(tmp_path, edit, seed):
    files = random_files(seed)
    network = files.written(tmp_path)
    what_if = edit(files, random.Random(seed))
    edited = files.written(tmp_path)
    sheet, of_files = (
        netnines.compare(network, source="a", **what_if),
        netnines.compare(network, edited, source="a"),
    )
    assert sheet.change.unavailability.value == pytest.approx(of_files.change.unavailability.value)
    assert (sheet.cut_off, sheet.on_one_path) == (of_files.cut_off, of_files.on_one_path)
    assert sheet.new_single_points == of_files.new_single_points

    # Routes name the links, so here what is down stays in the file.
    down = what_if.get("down", [])
    edited = network.changed(*down, unavailability=1) if down else edited
    asked = netnines.capacity(ROUTES, network=network, need=2, **what_if)
    expected = netnines.capacity(ROUTES, network=edited, need=2)
    assert asked.unavailability.value == pytest.approx(expected.unavailability.value)
    assert asked.outages_per_year.value == pytest.approx(expected.outages_per_year.value)
    assert not {point.id for point in asked.elements} & set(down)
