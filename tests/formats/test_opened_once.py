"""A command opens each of its files once, however many purposes the file serves."""

import builtins
import io
import os
import sys
from collections import Counter

import pandas as pd
import pytest

import netnines

LINKS = (
    "id,source,target,mtbf_hours,mttr_hours,capacity,length_km\n"
    "ab,a,b,9000,4,10,50\nbc,b,c,8000,4,10,60\nca,c,a,7000,4,10,70\n"
)
NODES = (
    "id,customers,mtbf_hours,mttr_hours,latitude,longitude\n"
    "a,1,90000,2,50,10\nb,2,90000,2,50.4,10\nc,3,90000,2,50.3,10.7\n"
)
DEMANDS = "source,target,amount\na,b,4\n"
ROUTES = "capacity,elements\n5,ab|pump\n5,ca|bc\n"
ELEMENTS = "id,mtbf_hours,mttr_hours\npump,5000,3\nab,9000,4\nbc,8000,4\nca,7000,4\n"
PUMP = ELEMENTS[: ELEMENTS.index("ab,")]


def book(**tables):
    content = io.BytesIO()
    with pd.ExcelWriter(content) as writer:
        for name, text in tables.items():
            pd.read_csv(io.StringIO(text)).to_excel(writer, sheet_name=name, index=False)
    return content.getvalue()


@pytest.fixture(scope="module")
def contents():
    return {
        "book.xlsx": book(links=LINKS, nodes=NODES, demands=DEMANDS, routes=ROUTES, elements=PUMP),
        "plant.xlsx": book(routes=ROUTES, elements=ELEMENTS),
        "links.csv": LINKS,
        "links.netnines-nodes.csv": NODES,
        "links.netnines-demands.csv": DEMANDS,
        "other.csv": LINKS.replace("7000", "5000"),
        "nodes.csv": NODES,
        "demands.csv": DEMANDS,
        "routes.csv": ROUTES,
        "pump.csv": PUMP,
    }


@pytest.fixture
def opens(contents, save, tmp_path, monkeypatch):
    """Counts, by name, how often each of the files is opened."""
    for name, content in contents.items():
        save(content, name)
    monkeypatch.chdir(tmp_path)
    counts, real_open = Counter(), builtins.open

    def counting(file, *arguments, **keywords):
        if isinstance(file, str | os.PathLike) and os.path.basename(file) in contents:
            counts[os.path.basename(file)] += 1
        return real_open(file, *arguments, **keywords)

    monkeypatch.setattr(builtins, "open", counting)
    monkeypatch.setattr(io, "open", counting)
    return counts


COMMANDS = [
    "analyze book.xlsx --nodes book.xlsx",
    "analyze links.csv --source a --require 99.9%",
    "weakpoints book.xlsx",
    "sites book.xlsx --source a",
    "pairs book.xlsx",
    "polynomial book.xlsx",
    "sla book.xlsx --target 99.9% --tolerance 0.5",
    "design book.xlsx --suggest 1",
    "spares book.xlsx --count 1",
    "convert book.xlsx out.graphml",
    "convert links.csv out.xlsx",
    "traffic book.xlsx",
    "traffic book.xlsx --demands book.xlsx",
    "traffic links.csv",
    "capacity plant.xlsx --elements plant.xlsx --need 5",
    "capacity book.xlsx --network book.xlsx --elements book.xlsx --need 5",
    "compare book.xlsx --down ab",
    "compare book.xlsx --demands book.xlsx --down ab",
    "weakpoints book.xlsx --routes book.xlsx --elements book.xlsx --need 5",
    "compare links.csv other.csv --nodes nodes.csv",
    "compare links.csv --new-nodes nodes.csv",
    "report book.xlsx -o out.html --need 5",
    "report book.xlsx -o out.html --demands book.xlsx --source a",
    "report links.csv -o out.html --routes routes.csv --elements pump.csv --need 5",
]


@pytest.mark.parametrize("command", [*COMMANDS, "capacity plant.xlsx"])
def test_a_command_opens_each_file_once(command, opens, cli):
    run = cli(*command.split())
    assert run.status == 0, run.err
    assert opens[command.split()[1]] == 1
    assert set(opens.values()) == {1}


def figures(result):
    """Without what tells of the file's name or of the time taken."""
    if not isinstance(result, dict):
        return result
    varying = {"seconds", "assumptions", "warnings", "remarks", "provenance"}
    return {key: figures(value) for key, value in result.items() if key not in varying}


@pytest.mark.parametrize("command", [each for each in COMMANDS if ".xlsx" in each.split()[1]])
def test_standard_input_serves_as_the_file_does(command, opens, cli, contents, monkeypatch):
    name = command.split()[1]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(contents[name])))
    piped = cli(*command.replace(name, "-").split(), "--json").json
    assert not opens
    assert figures(piped) == figures(cli(*command.split(), "--json").json)


@pytest.mark.parametrize("name", ["book.xlsx", "links.csv"])
def test_a_network_outlives_its_files(name, opens, contents):
    wanted = netnines.traffic(name).unavailability
    network = netnines.read(name)
    for each in contents:
        os.remove(each)
    assert netnines.traffic(network).unavailability == wanted
    assert netnines.traffic(network.changed("ab", cost=1)).unavailability == wanted
    assert (netnines.report(network).capacity is not None) == (name == "book.xlsx")


def test_a_later_call_sees_a_changed_file(save):
    path = save(LINKS)
    assert len(netnines.read(path).links) == 3
    save(LINKS + "ad,a,d,9000,4,10,50\n")
    assert len(netnines.read(path).links) == 4


def test_a_stream_given_twice_is_no_spare():
    stream = io.StringIO(LINKS)
    with pytest.raises(netnines.InputError, match="given twice"):
        netnines.read(stream, links=[stream])


def test_demands_that_cannot_be_loaded_stop_only_traffic(save):
    save(b"\x1f\x8bnot gzip", "net.netnines-demands.csv")
    network = netnines.read(save(LINKS))
    with pytest.raises(netnines.InputError, match="gzip file is damaged"):
        netnines.traffic(network)


def test_a_report_takes_its_routes_from_a_frame(save):
    routes = pd.DataFrame({"capacity": [5, 5], "elements": ["ab", "ca|bc"]})
    section = netnines.report(save(LINKS), routes=routes, need=5).capacity
    alone = netnines.capacity(routes, network=save(LINKS), need=5)
    assert section.unavailability == alone.unavailability
