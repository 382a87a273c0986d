import csv
import os

import networkx as nx
import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import netnines
from netnines.formats.tabular.cells import is_error_value
from netnines.formats.writers.write import write_atomically
from netnines.model.typed import as_text
from netnines.study.prepare import prepare

FORMATS = ["csv", "tsv", "xlsx", "graphml"]
AWKWARD = ["=SUM(A1)", "'=x", "+1", "-1", "@a", "# c", "a", "A", "007", "1.0", "none", "id", "a,;b"]
AWKWARD += ['"q"', "<&>", "_x0041_", "source", "target", "1,234", "{=1}", "Total", "graph ["]

letters = st.characters(exclude_categories=["Cc", "Cs", "Cn"])
names = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=5).map(as_text).filter(
    lambda name: name and not is_error_value(name)
)
chances = st.floats(1e-18, 1) | st.sampled_from([0, 1])
hours = st.floats(0.01, 1e7)
failures = st.one_of(
    st.fixed_dictionaries({field: values}, optional={"mttr_hours": hours})
    for field, values in [("availability", chances), ("unavailability", chances), ("fit", hours)]
)


@st.composite
def networks(draw):
    risks = draw(st.dictionaries(names.filter(lambda name: "|" not in name), failures, max_size=2))
    graph = nx.MultiDiGraph(groups=risks)
    member = st.lists(st.sampled_from(list(risks)), max_size=2) if risks else st.just([])
    for name in draw(st.lists(names, min_size=2, max_size=5, unique=True)):
        graph.add_node(name, groups=draw(member), **draw(failures | st.just({})))
    for _ in range(draw(st.integers(1, 6))):
        ends = draw(st.permutations(list(graph)))[:2]
        data = draw(failures | st.fixed_dictionaries({"length_km": hours}))
        extras = {"id": names, "cost": hours, "candidate": st.booleans()}
        data |= draw(st.fixed_dictionaries({"directed": st.booleans()}, optional=extras))
        graph.add_edge(*ends, groups=draw(member), **data)
    return graph


def facts(network):
    study = prepare(network, {})
    network = study.network
    keys = [
        (
            "link",
            link.id,
            link.directed,
            link.groups,
            link.candidate,
            (tuple if link.directed else frozenset)((link.source, link.target)),
        )
        for link in network.links
    ]
    keys += [("node", node.id, node.groups) for node in network.nodes]
    keys += [("group", group.id) for group in network.groups]
    numbers = {}
    for key, failure in zip(keys, study.system.failures, strict=True):
        numbers |= {(key, "up"): failure.up, (key, "down"): failure.down}
        numbers[key, "frequency"] = failure.frequency
    for link in network.links:
        numbers |= {(link.id, "km"): link.length_km, (link.id, "cost"): link.cost}
    return {key: number for key, number in numbers.items() if number is not None}


@pytest.mark.parametrize("format", FORMATS)
@given(graph=networks())
def test_a_converted_network_reads_back_the_same(tmp_path_factory, format, graph):
    path = tmp_path_factory.getbasetemp() / f"round-trip.{format}"
    netnines.convert(graph, path)
    assert facts(netnines.read(path)) == pytest.approx(facts(graph), rel=1e-13, abs=0)


@pytest.mark.parametrize(
    "command", [["convert"], ["report", "-o"], ["pairs", "-o"], ["sites", "--source", "0", "-o"]]
)
def test_a_workbook_of_several_sheets_is_not_written_over(cli, tmp_path, command):
    file = tmp_path / "plan.xlsx"
    netnines.convert(nx.path_graph(3), file, link_availability=0.9)
    before = file.read_bytes()
    assert cli(command[0], file, *command[1:], file).status == 2
    assert file.read_bytes() == before


def test_a_formula_stays_text(tmp_path):
    graph = nx.Graph([("=SUM(A1)", "b", {"availability": 0.9})])
    netnines.convert(graph, tmp_path / "out.xlsx")
    cell = openpyxl.load_workbook(tmp_path / "out.xlsx")["links"]["B2"]
    assert (cell.value, cell.data_type) == ("=SUM(A1)", "s")
    netnines.convert(graph, tmp_path / "out.csv")
    with open(tmp_path / "out.csv") as table:
        assert next(csv.DictReader(table))["source"] == "'=SUM(A1)"


def test_networkx_reads_the_graphml(tmp_path):
    netnines.convert(nx.path_graph(3), tmp_path / "out.graphml", link_availability=0.75)
    edges = nx.read_graphml(tmp_path / "out.graphml").edges(data="unavailability")
    assert list(edges) == [("0", "1", 0.25), ("1", "2", 0.25)]


def test_the_command_resolves_the_flags(cli, save, tmp_path):
    flags = ["--cut-km", 100, "--node-availability", 0.99, "--repair-hours", 3]
    source, output = save("from,to,km\na,b,100\nb,c,300\n"), tmp_path / "out.csv"
    written = cli("convert", source, output, *flags, "--json").json
    assert [os.path.basename(file) for file in written["files"]] == [
        "out.csv",
        "out.netnines-nodes.csv",
    ]
    before = cli("analyze", source, *flags, "--json").json
    after = cli("analyze", output, "--json").json
    for measure in ("unavailability", "outages_per_year"):
        assert after[measure] == pytest.approx(before[measure], rel=1e-12)


def test_a_network_with_no_data_gets_a_column_to_fill_in(cli, save):
    assert cli("convert", save("1 2\n"), "-").out == "id,source,target,unavailability\n1-2,1,2,\n"


def test_nothing_is_lost_on_a_refusal(cli, save, tmp_path):
    source, kept = save("from,to,km,note\na,b,1,mine\n"), save("precious", "out.csv")
    assert "also an input" in cli("convert", source, source).err
    assert "--to" in cli("convert", source, tmp_path / "out.pdf").err
    assert "cannot write" in cli("convert", source, tmp_path / "nowhere" / "out.csv").err
    assert cli("convert", source, kept, "--cut-km", -1).status == 2
    assert (kept.read_text(), len(os.listdir(tmp_path))) == ("precious", 2)


def test_a_failed_write_leaves_the_old_file(save, tmp_path, monkeypatch):
    def disk_full(_):
        raise OSError(28, "No space left on device")

    kept = save("precious")
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(netnines.InputError, match="No space"):
        write_atomically(kept, "new")
    assert (kept.read_text(), os.listdir(tmp_path)) == ("precious", ["net.csv"])


def test_the_count_is_of_what_was_written(save, tmp_path):
    links = save("source,target,availability,status\na,b,0.9,live\nb,c,0.9,planned\n")
    written = netnines.convert(links, tmp_path / "out.graphml").network
    assert (written.nodes, written.links) == (3, 2)
    assert len(netnines.read(tmp_path / "out.graphml").links) == 2


@pytest.mark.parametrize("format", [*FORMATS, "geojson"])
@pytest.mark.parametrize("columns", [{"mttr_hours": 2}, {"length_km": 7}])
def test_rates_lengths_and_demands_stay_as_stated(save, tmp_path, format, columns):
    links = save(
        "id,source,target,length_km,failures_per_year,availability,capacity\n"
        "x,a,b,90,,,5\ny,b,c,40,3,,5\nz,c,a,20,,0.99,5\n"
    )
    given = {"cut_km": 100, "repair_hours": 8}
    demands = save("source,target,amount\na,b,4\nb,c,3\n", "demands.csv")
    netnines.convert(links, out := tmp_path / f"out.{format}", demands=demands, **given)
    for name in "xyz":
        first = netnines.traffic(netnines.read(links, **given).changed(name, **columns), demands)
        again = netnines.traffic(netnines.read(out).changed(name, **columns))
        for measure in ("unavailability", "outages_per_year"):
            assert getattr(again, measure).value == pytest.approx(getattr(first, measure).value)
