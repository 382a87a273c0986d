import csv
import io

import networkx as nx
import pandas as pd
import pytest
from traffic_truth import ISP

import netnines
from netnines import InputError

LINKS = "source,target,availability,capacity\na,b,0.9,{0}\nb,c,0.9,{0}\nc,a,0.9,{0}\n"
DEMANDS = "source,target,amount\na,b,6\na,c,6\n"
SNDLIB = """?SNDlib native format; type: network; version: 1.0
NODES (\n a\n b\n c\n)
LINKS (
 L1 ( a b ) 10.00 0.00 0.00 0.00 ( 40.00 1.00 )
 L2 ( b c ) 10.00 0.00 0.00 0.00 ( )
 L3 ( c a ) 10.00 0.00 0.00 0.00 ( )
)
DEMANDS (\n D1 ( a b ) 1 6.00 UNLIMITED\n D2 ( a c ) 1 6.00 UNLIMITED\n)
"""


def run(links=None, demands=DEMANDS, **options):
    given = (LINKS.format(10) if links is None else links, demands)
    return netnines.traffic(
        *(io.StringIO(x) if isinstance(x, str) else x for x in given), **options
    )


def down(*arguments, **options):
    return pytest.approx(run(*arguments, **options).unavailability.value, rel=1e-12)


def test_the_isp_has_its_known_values(cli, save):
    files = {name: save(text, f"{name}.csv") for name, text in ISP.items()}
    flags = [part for name in list(ISP)[1:] for part in (f"--{name}", files[name])]
    shortest = cli("traffic", files["links"], *flags, "--json").json
    skip = ("--column", "max_latency_ms=", "--routing", "optimal", "--tolerance", 0)
    optimal = cli("traffic", files["links"], *flags, *skip, "--json").json
    names = ("unavailability", "traffic_unmet", "outages_per_year")
    found = [each[name]["value"] for each in (shortest, optimal) for name in names]
    found += [row["unavailability"]["value"] for row in shortest["demands"]]
    known = [7.9397472844e-4, 3.1136277729e-4, 5.9426113587e-1]
    known += [5.4055245435e-4, 1.2171298042e-4, 3.7243252713e-1]
    known += [5.7936268143e-4, 3.0465452531e-4, 2.9797268734e-4]
    assert found == pytest.approx(known, rel=1e-9)
    result = netnines.traffic(files.pop("links"), **files).to_dict()
    assert result | {"seconds": 0} == shortest | {"seconds": 0}


@pytest.mark.parametrize(
    "demands",
    [
        "From;To;Traffic\na;b;6,0\na;c;6",
        ",a,b,c\na,-,6,6\nb,0,,0\nc,,,",
        "Busy hour\nfrom/to,c,b,a,Total\na,6,6,0,12\nb,0,0,0,0\nc,0,0,0,0\nTotal,6,6,0,12",
        {"a": {"b": 6, "c": 6}},
        {("a", "b"): 6, ("a", "c"): "6"},
        [{"source": "a", "target": end, "amount": 6} for end in "bc"],
        pd.DataFrame({"source": "a", "target": ["b", "c"], "amount": 6}),
        pd.DataFrame([[0, 6, 6], [0, 0, 0], [0, 0, None]], [*"abc"], [*"abc"]),
        SNDLIB,
    ],
    ids=range(9),
)
def test_demands_in_every_form(demands):
    result = run(demands=demands)
    assert [(d.source, d.amount) for d in result.demands] == [("a", 6)] * 2
    assert result.unavailability.value == pytest.approx(0.19) and not result.warnings


def test_a_workbook_and_sndlib_bring_their_own_demands(tmp_path):
    with pd.ExcelWriter(book := tmp_path / "net.xlsx") as writer:
        pd.read_csv(io.StringIO(LINKS.format(10))).to_excel(writer, sheet_name="links", index=False)
        matrix = pd.DataFrame([[0, 6, 6], [0, 0, 0], [0, 0, 0]], [*"abc"], [*"abc"])
        matrix.to_excel(writer, sheet_name="demands")
    assert down(book, None) == down(book, book) == 0.19
    network = netnines.read(io.StringIO(SNDLIB), link_availability=0.9)
    assert down(network, None) == down(network.to_networkx(), None) == 0.19
    assert down(network.without("c"), None) == 0.1
    assert down(network, None, growth=5 / 6) == 0.028


def test_units_are_converted():
    result = run(LINKS.format("10G"), "source,target,amount\na,b,6000 Mbit/s\na,c,0.006T")
    assert (result.unit, result.total_traffic, result.links[0].worst_load) == ("Gbit/s", 12, 12)
    links = LINKS.format(10_000).replace("capacity", "Capacity (Mb/s)")
    assert down(links, "Gbit/s,a,b,c\na,,6,6\nb,,,\nc,,,") == 0.19


@pytest.mark.parametrize(
    ("links", "demands", "options", "words"),
    [
        (None, "source,target,amount\na,bb,1", {}, "line 2.*'bb' is not a node.*'b'"),
        (None, "source,target,amount\na,b,-1", {}, "line 2.*amount is -1"),
        (None, "source,target,amount\na,b,", {}, "amount is missing"),
        (None, "source,target,amount\na,b,0", {}, "no demand has an amount"),
        (None, "source,target,amount\na,b,1G", {}, "units do not agree"),
        (None, "source,target\na,b", {}, "'amount'"),
        (None, None, {}, "no demands"),
        (LINKS.format("10G"), "source,target,amount\na,b,1 GB/s", {}, "amount is '1 GB/s'"),
        (LINKS.format("STM-16"), DEMANDS, {}, "line 2.*capacity is 'STM-16'"),
        (LINKS.format(10) + "c,d,0.9,n/a", DEMANDS, {}, "line 5.*capacity is missing"),
        (LINKS.format(""), DEMANDS, {}, "no capacity.*link_capacity"),
        (LINKS.format(0).replace("capacity", "metric"), DEMANDS, {"link_capacity": 1}, "above 0"),
        (None, "source,target,amount,max_latency_ms\na,b,1,5", {}, "no latency and no length"),
        (None, "from,to,amount,max latency\na,b,1,5", {"routing": "optimal"}, "latency limit"),
        (None, DEMANDS, {"growth": 0}, "growth"),
        (None, DEMANDS, {"growth": 2, "strict": True}, "overloaded"),
    ],
)
def test_bad_input_gets_a_clear_error(links, demands, options, words):
    with pytest.raises(InputError, match=words):
        run(links, demands, **options)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.graphml"])
def test_the_columns_survive_conversion_and_stop_no_other_command(name, tmp_path):
    text = "source,target,availability,capacity,metric,Delay (us)\n"
    text += "a,b,0.9,STM-16,x,500\nb,c,0.9,2.5G,-1,\nc,a,0.9,7,3,#N/A"
    network = netnines.read(io.StringIO(text)).changed("b-c", cost=1)
    netnines.convert(network, tmp_path / name)
    for copy in map(netnines.read, (tmp_path / name, network.to_networkx())):
        assert {link.get("capacity") for link in copy.links} == {"STM-16", "2.5 Gbit/s", 7}
        assert copy.links[0].get("latency_ms") == 0.5
        assert netnines.analyze(copy).unavailability.value == pytest.approx(0.028)


def test_a_link_listed_each_way_keeps_both_capacities():
    network = netnines.read(io.StringIO("from,to,availability,capacity\nb,a,0.9,2\na,b,0.9,10"))
    for copy in (network, network.to_networkx()):
        assert down(copy, {"a": {"b": 6}}) == 0.1
        assert down(copy, {"b": {"a": 6}}) == 1


def test_the_layer_below_takes_links_down_together():
    fibre = io.StringIO("id,source,target,availability\nf,a,b,0.9")
    links = "id,source,target,capacity,spans\nx,a,b,10,f\ny,a,b,10,f"
    result = run(links, {"a": {"b": 6}}, over=fibre)
    assert result.unavailability.value == pytest.approx(0.1)
    assert [row.elements for row in result.scenarios] == [["f"]]


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
def test_an_overloaded_network_is_told_so_with_its_links(routing):
    graph = nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 5))
    graph.add_edge(24, "far", capacity=1)
    options = {"link_capacity": 100, "link_availability": 0.999, "routing": routing}
    result = netnines.traffic(graph, {node: {"far": 1} for node in range(25)}, **options)
    assert "overloaded with everything up, on 1 link: 24-far (25 on" in result.warnings[0]
    assert result.unavailability.lower > 0.99 and result.stopped_by in (None, "overload")


def test_no_rows_are_no_tables(cli, save):
    links = save(LINKS.format(10))
    text = cli("traffic", links, "--demands", save(DEMANDS, "demands.csv"), "--top", 0).out
    assert "2 links overflow" in text and "Fullest first" not in text and "Needs" not in text
    assert "Nines" not in cli("pairs", links, "--top", 0).out


def test_the_command_writes_three_tables_and_spares_its_inputs(cli, save, tmp_path):
    given = ("traffic", save(LINKS.format(10)), "--demands", save(DEMANDS, "demands.csv"))
    assert "2 links overflow" in cli(*given, "-o", tmp_path / "out.csv").out
    assert not (tmp_path / "out.priorities.csv").exists()
    demands, links, scenarios = (
        [*csv.DictReader((tmp_path / f"out{part}.csv").read_text().splitlines())]
        for part in ("", ".links", ".scenarios")
    )
    assert float(demands[0]["unavailability_upper"]) == pytest.approx(0.181)
    assert (links[0]["capacity_needed"], links[0]["worst_cause"]) == ("12.0", "c-a")
    assert float(scenarios[0]["probability"]) == pytest.approx(0.081)
    assert cli(*given, "-o", given[-1]).status == 2


def test_capacity_warns_of_a_route_above_its_link():
    network = netnines.read(io.StringIO(LINKS.format("100G")))
    over, within = (
        netnines.capacity([{"capacity": amount, "path": "a|b"}], network=network)
        for amount in (300, 100)
    )
    assert "a-b (300 on 100 Gbit/s)" in over.warnings[0] and "traffic" in over.warnings[0]
    assert not within.warnings and "traffic" in within.assumptions[-1]


def test_the_report_has_the_section_and_shades_by_load():
    report = netnines.report(io.StringIO(LINKS.format(10)), demands=io.StringIO(DEMANDS))
    assert report.traffic.unavailability.value == pytest.approx(0.19)
    assert "2 links overflow" in report.html and "100 to 125%" in report.html
    with pytest.raises(InputError, match="demands"):
        netnines.report(io.StringIO(LINKS.format(10)), growth=2)
