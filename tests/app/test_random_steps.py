"""Random steps through the app: none may end in a dead end."""

import random
from pathlib import Path

import pytest

import netnines
from netnines.app import downloads
from netnines.app.workspace import Workspace
from netnines.model.errors import InputError

LINKS = "id,source,target,length_km,capacity,Note\nab,a,b,9,10,x\nbc,b,c,20,10,y\nca,c,a,30,10,z\n"
SITES = "id,customers,latitude,longitude\na,0,50,8\nb,5,50.1,8\nc,7,50,8.2\n"
FILES = {
    "sites.csv": SITES,
    "demands.csv": "source,target,amount\na,b,6\na,c,6\n",
    "more.csv": "source,target,availability,status\nb,c,0.99,planned\n",
    "paths.csv": "capacity,path\n5,a|b\n",
    "notes.txt": "Nothing to read here.",
}
CELLS = {
    "availability": ["99.9%", "2", "high"],
    "failures_per_year": ["2", "-1"],
    "mttr_hours": ["4", "1,200"],
    "capacity": ["20", "40G", "abc"],
    "length_km": ["15", "far"],
}
SETTINGS = {"repair_hours": "6", "growth": "2", "budget": "1,000", "need": "5", "cut_km": "x"}
STEPS, STEPS_A_REPORT, STEPS_A_REPORT_OF_A_FAULT = 125, 25, 3


def step(work, pick):
    """One thing that the page could send."""
    network = work.described()["network"]
    file, column = pick(range(len(network["files"]))), pick([*CELLS])
    link, site = f"link:{pick(['ab', 'bc', 'ca', 'a-b'])}", pick("abc")
    keyword, name = pick([*SETTINGS]), pick([*FILES])
    steps = [
        {"action": "down", "marks": [pick([link, f"node:{site}"])]},
        {"action": "add", "source": site, "target": pick("abc")},
        {"action": "change", "mark": link, "columns": {column: pick(CELLS[column])}},
        {"action": "role", "role": pick(["source", "terminals"]), "id": site},
        {"action": "set", "keyword": keyword, "value": pick([SETTINGS[keyword], ""])},
        {"action": "fix", "keywords": {"service": pick(network["services"])}},
        {"action": "file-role", "file": file, "role": pick(["", *network["file_roles"]])},
        {"action": "remove-file", "file": file},
        {"action": "revert", "at": 0},
        {"action": "keep", "name": pick("xyz")},
        {"action": "upload"},
    ]
    if network["sheets"]:
        table = pick(network["sheets"])
        if table["role"]:
            picked = {pick([*table["meanings"]]): pick(table["columns"])["header"]}
            steps.append({"action": "columns", "columns": picked})
        if table["sheet"]:
            role = pick(["", *table["roles"]])
            steps.append(
                {"action": "file-role", "role": role} | {k: table[k] for k in ("file", "sheet")}
            )
    if (sent := pick(steps))["action"] == "upload":
        return work.upload([(name, FILES[name].encode())], "any")
    return work.edit(sent)


def shown(work):
    return work.described()["network"] | {"drawing": None}


def fault_of(work):
    return shown(work)["problem"] or work.ask("what-if").next().result()["figures"].get("error")


@pytest.mark.parametrize("ending", ["csv", "xlsx", "graphml", "geojson"])
def test_no_step_leads_to_a_dead_end(ending, save, tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "_REPORT_SECONDS", 1)
    file = save(LINKS, "start.csv")
    if ending != "csv":
        netnines.convert(file, file := tmp_path / f"a.{ending}", nodes=save(SITES, "own.csv"))
    chance = random.Random(ending)
    with Workspace() as work:
        work.upload([(Path(file).name, Path(file).read_bytes())], None)
        for number in range(1, STEPS + 1):
            before = shown(work)
            try:
                step(work, chance.choice)
            except InputError as refusal:
                assert refusal.remedy and shown(work) == before
                continue
            fault = fault_of(work)
            if number % (STEPS_A_REPORT_OF_A_FAULT if fault else STEPS_A_REPORT) == 0:
                assert b"<h1" in work.download({"what": "report"})
            for button in (x for x in fault or () if isinstance(x, dict) and "edit" in x):
                work.edit(button["edit"])
                assert fault_of(work) != fault, button
                work.edit({"action": "undo"})
            if fault or chance.random() < 0.2:
                work.edit({"action": "undo"})
                assert shown(work) == before and not fault_of(work)
