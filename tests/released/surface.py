"""What a release offers: names, keywords, flags, and JSON on a small network.

Run with a release installed to record it: ``python tests/released/surface.py FOLDER``.
"""

import contextlib
import dataclasses
import inspect
import io
import json
import re
import shlex
import sys
import tempfile
import typing
from pathlib import Path

import networkx as nx
import numpy as np

import netnines
from netnines.cli import main

INPUTS = Path(__file__).parent / "inputs"
NETWORK = "links.csv --nodes nodes.csv --groups groups.csv"
ROUTES = "routes.csv --network links.csv --nodes nodes.csv --groups groups.csv"
CARRIER = "carrier.csv --nodes sites.csv"
RUNS = [
    f"analyze {NETWORK} --top 2",
    f"analyze {NETWORK} -t Hub -t Farm --perfect-terminals --repair-hours 6 --cut-km 300",
    f"analyze {NETWORK} --method decomposition -t Hub -t Farm --tolerance 0",
    "analyze links.csv --column groups= --method reduction",
    "analyze links.csv --column groups= --method packing",
    "analyze links.csv --column groups= --method quad-star",
    f"analyze {NETWORK} --method sampling --seed 1",
    f"weakpoints {NETWORK} --cuts 3",
    f"sites {NETWORK} --source Hub",
    f"pairs {NETWORK} -t Hub -t Port -t Farm",
    f"polynomial {NETWORK}",
    f"capacity {ROUTES} --need 100 --path-sets",
    f"capacity {ROUTES}",
    f"capacity {ROUTES} --subscribers 50000 20000 --erlangs 0.1",
    "design plan.csv",
    "design plan.csv --budget 60",
    "spares links.csv --column groups= --count 1 --failed ring1",
    "spares links.csv --column groups= --count 1 --simulate 20 --compare sat --seed 1",
    f"report {NETWORK} --source Hub --routes routes.csv --need 100 -o OUT/page.html",
    f"convert {NETWORK} OUT/converted.csv",
    f"analyze {CARRIER} --source Hub --top 2 --require 99%",
    f"analyze {CARRIER} --source Hub --affecting 10% --down west --repair-factor 2",
    f"analyze {CARRIER} --include-planned --add Hub Farm --failure-factor 3",
    "weakpoints wavelengths.csv --over carrier.csv",
    f"weakpoints {CARRIER} --source Hub --cuts 3",
    f"sites {CARRIER} --source Hub --sizes",
    f"compare {CARRIER} --source Hub --down east",
    f"compare {CARRIER} --add Hub Farm",
    f"sla {CARRIER} -t Hub -t Farm --target 99.9% --credit 99.9=10% --threads 1",
    f"sla {CARRIER} --source Hub --target 99.9% --threads 1",
    f"traffic {CARRIER} --demands demands.csv --tolerance 0",
    f"traffic {CARRIER} --demands amounts.csv --tolerance 0 --routing optimal --growth 1.5",
    f"design {CARRIER} --source Hub --budget 100",
    f"report {CARRIER} --source Hub --demands demands.csv --tolerance 0 -o OUT/carrier.html",
    f"convert {CARRIER} --source Hub --shares OUT/shares.geojson",
]
WRITTEN = [
    f"sites {CARRIER} --source Hub",
    f"pairs {CARRIER}",
    f"sla {CARRIER} --source Hub --target 99.9%",
    f"traffic {CARRIER} --demands demands.csv",
]
STORED = ["csv", "tsv", "xlsx", "graphml", "geojson", "kml", "kmz"]
COMMANDS = sorted({run.split()[0] for run in RUNS} | {"serve"})


def printed(arguments):
    with contextlib.redirect_stdout(io.StringIO()) as out, contextlib.chdir(INPUTS):
        try:
            main(arguments)
        except SystemExit as stop:
            assert not stop.code, arguments
    return out.getvalue()


def json_of(run, folder):
    words = [word.replace("OUT", str(folder)) for word in shlex.split(run)]
    return json.loads(printed([*words, "--json"]))


def headers_of(run, folder):
    """The header of each CSV file that a run writes."""
    folder = Path(tempfile.mkdtemp(dir=folder))
    printed([*shlex.split(run), "-o", str(folder / "out.csv")])
    return {
        file.name: file.read_text(encoding="utf-8-sig").splitlines()[0].split(",")
        for file in folder.iterdir()
    }


def flags_of(command):
    heads = re.findall(r"^  (-\S+(?: -\S+)*)", printed([command, "--help"]), re.MULTILINE)
    return sorted(flag.rstrip(",") for head in heads for flag in head.split())


def parameters_of(function):
    """The names that may be given by position, in order, and all keywords."""
    positional, keywords = [], []
    for each in inspect.signature(function).parameters.values():
        if each.kind is each.VAR_KEYWORD:
            keywords += typing.get_args(each.annotation)[0].__annotations__
        elif each.kind is not each.VAR_POSITIONAL and not each.name.startswith("_"):
            keywords.append(each.name)
            positional += [each.name] * (each.kind is each.POSITIONAL_OR_KEYWORD)
    return {"positional": positional, "keywords": sorted(keywords)}


def read_inputs():
    tables = {kind: INPUTS / f"{kind}.csv" for kind in ("nodes", "groups")}
    return netnines.read(INPUTS / "links.csv", **tables)


def read_with_demands():
    data = json.loads((INPUTS / "carrier.json").read_text(encoding="utf-8"))
    return netnines.read(nx.node_link_graph(data, edges="links"))


def objects():
    """One of each kind of object that a program can hold."""
    network = read_inputs()
    plain = netnines.read(INPUTS / "links.csv", column={"groups": ""})
    carrier = netnines.read(INPUTS / "carrier.csv", nodes=INPUTS / "sites.csv")
    return {
        "weakpoints": netnines.weakpoints(carrier, source="Hub"),
        "sites": netnines.sites(carrier, source="Hub", sizes=True),
        "pairs": netnines.pairs(carrier),
        "polynomial": netnines.polynomial(plain),
        "compare": netnines.compare(carrier, source="Hub", down="east"),
        "sla": netnines.sla(carrier, source="Hub", target="99.9%"),
        "traffic": netnines.traffic(carrier, INPUTS / "demands.csv"),
        "capacity": netnines.capacity(INPUTS / "routes.csv", network=network),
        "design": netnines.design(INPUTS / "plan.csv"),
        "spares": netnines.spares(plain, count=1),
        "demand": read_with_demands().demands[0],
        "network": network,
        "node": network.nodes[0],
        "link": network.links[0],
        "group": network.groups[0],
        "failure": network.groups[0].failure,
        "quantity": netnines.Quantity(1.0, 0.5, 2.0),
        "error": netnines.InputError("cause"),
        "analyze": netnines.analyze(network),
        "report": netnines.report(network),
        "subnetworks": netnines.subnetworks(plain),
        "cycle_probability": netnines.cycle_probability(plain),
        "planar_dual": netnines.planar_dual(plain),
    }


def attributes_of(thing):
    numpys = dir(np.ndarray) if isinstance(thing, np.ndarray) else []
    return sorted(name for name in dir(thing) if not name.startswith("_") and name not in numpys)


def contents_of(network):
    return {
        kind: [
            {name: value for name, value in dataclasses.asdict(each).items() if name != "line"}
            for each in getattr(network, kind)
        ]
        for kind in ("nodes", "links", "groups")
    }


def frames_of(result):
    """The columns of each table that ``to_pandas`` gives."""
    frames = {}
    for name in ["summary", *result.to_dict()]:
        with contextlib.suppress(netnines.InputError):
            frames[name] = list(result.to_pandas(name).columns)
    return frames


def reopened(file):
    """What a stored file holds, and the results that it gives."""
    network = netnines.read(file)
    found = {**contents_of(network), "analyze": netnines.analyze(network).to_dict()}
    if any(node.get("customers") for node in network.nodes):
        found["customers"] = netnines.analyze(network, source="Hub").to_dict()
    if Path(file).stem == "demands":
        found["traffic"] = netnines.traffic(file, tolerance=0).to_dict()
    return json.loads(json.dumps(found, default=np.ndarray.tolist))


def downloaded():
    """The workbook that the app gives after some edits."""
    from netnines.app.workspace import Workspace

    options = {"nodes": str(INPUTS / "sites.csv"), "source": "Hub"}
    with Workspace(str(INPUTS / "carrier.csv"), options) as workspace:
        workspace.edit({"action": "add", "source": "Hub", "target": "Farm"})
        workspace.edit({"action": "change", "mark": "link:spur", "columns": {"mttr_hours": "6"}})
        workspace.edit({"action": "down", "marks": ["link:south"]})
        return workspace.download({"what": "network"})


def store(folder):
    """Write each kind of file that a user may keep, and give their names."""
    carrier = netnines.read(INPUTS / "carrier.csv", nodes=INPUTS / "sites.csv")
    networks = {
        "stored": read_inputs(),
        "carrier": carrier,
        "demands": read_with_demands(),
        "layers": netnines.read(INPUTS / "wavelengths.csv", over=carrier),
    }
    names = [f"{stem}.{format}" for stem in networks for format in STORED]
    for name in names:
        netnines.convert(networks[Path(name).stem], folder / name)
    (folder / "download.xlsx").write_bytes(downloaded())
    return [*names, "download.xlsx"]


def record(folder):
    stored = {name: reopened(folder / name) for name in store(folder)}
    results = {name: each for name, each in objects().items() if hasattr(each, "to_pandas")}
    public = {name: getattr(netnines, name) for name in netnines.__all__}
    with tempfile.TemporaryDirectory() as scratch:
        surface = {
            "parameters": {name: parameters_of(each) for name, each in public.items()},
            "attributes": {name: attributes_of(each) for name, each in objects().items()},
            "flags": {command: flags_of(command) for command in COMMANDS},
            "json": {run: json_of(run, scratch) for run in RUNS},
            "frames": {name: frames_of(each) for name, each in results.items()},
            "written": {run: headers_of(run, scratch) for run in WRITTEN},
            "stored": stored,
        }
        lines = [
            f"{json.dumps(part)}: {{\n"
            + ",\n".join(f"{json.dumps(key)}: {json.dumps(value)}" for key, value in rows.items())
            + "}"
            for part, rows in surface.items()
        ]
        text = ("{" + ",\n".join(lines) + "}\n").replace(scratch, "OUT")
        text = text.replace(f"{folder}/", "")
    (folder / "surface.json").write_text(text, encoding="utf-8")


if __name__ == "__main__":
    record(Path(sys.argv[1]).resolve())
