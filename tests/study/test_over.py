"""Links over a lower layer, against a truth table of the lower layer's own elements."""

import io
import itertools
import math
import random

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.study.prepare import prepare

FIBRE = "id,source,target,length_km\ns1,A,X,100\ns2,X,B,200\ns3,X,C,300\ns4,B,C,400\ns5,A,C,900\n"
IP = "id,source,target,spans\nab,A,B,s1|s2\nac,A,C,s3|s1\nbc,B,C,s4\n"


def by_length(km, cut_km=450, hours=24):
    odds = km / cut_km / 8760 * hours
    return odds / (1 + odds)


def example_down(**rate):
    q1, q2, q3, q4 = (by_length(km, **rate) for km in (100, 200, 300, 400))
    return q1 + (1 - q1) * (q2 * q3 + q2 * q4 + q3 * q4 - 2 * q2 * q3 * q4)


def read(ip=IP, fibre=FIBRE, **options):
    return netnines.read(io.StringIO(ip), over=io.StringIO(fibre), **options)


def down(network, **options):
    return netnines.analyze(network, tolerance=0, **options).unavailability.value


def close(value):
    return pytest.approx(value, rel=1e-11)


@settings(max_examples=25)
@given(st.integers(0, 10**6))
def test_random_layers_match_the_truth_table(seed):
    rng = random.Random(seed)
    fibre = nx.cycle_graph(5)
    fibre.add_edge(0, 2)
    chance = {"duct": 0.05, 1: 0.02, 4: 0.03}
    for number, (u, v) in enumerate(fibre.edges):
        chance[name := f"s{number}"] = rng.uniform(0.01, 0.3)
        fibre[u][v].update(id=name, unavailability=chance[name], groups=["duct"] * (number < 2))
    nx.set_node_attributes(fibre, {site: chance[site] for site in (1, 4)}, "unavailability")
    fibre.graph["groups"] = {"duct": {"unavailability": chance["duct"]}}
    ip, needs = nx.MultiGraph(), []
    for u, v in [(0, 2), (2, 3), (3, 0), rng.sample([0, 2, 3], 2)]:
        path = rng.choice([*nx.all_simple_paths(fibre, u, v)])
        spans = [fibre[a][b] for a, b in itertools.pairwise(path)]
        names = [span["id"] for span in rng.sample(spans, len(spans))]
        optics = {"unavailability": chance.setdefault("optics", 0.1)} if not needs else {}
        ip.add_edge(u, v, spans="|".join(names), length_km=5000, **optics)
        ducts = [name for span in spans for name in span["groups"]]
        needs.append((u, v, {*names, *path, *ducts, *["optics"] * bool(optics)}))
    truth = 0.0
    for state in itertools.product((0, 1), repeat=len(chance)):
        failed = set(itertools.compress(chance, state))
        if len({frozenset((u, v)) for u, v, need in needs if not need & failed}) < 2:
            truth += math.prod(q if e in failed else 1 - q for e, q in chance.items())
    assert down(ip, over=fibre) == close(truth)


def test_spans_fail_by_length_and_a_clean_file_has_no_warning():
    result = netnines.analyze(read(), strict=True, cut_km=300, repair_hours=12)
    assert result.unavailability.value == close(example_down(cut_km=300, hours=12))
    assert not any("not used" in each for each in result.assumptions)


def test_the_lower_layer_keeps_its_own_options():
    fibre = netnines.read(io.StringIO(FIBRE), cut_km=300, repair_hours=12)
    ip = netnines.read(io.StringIO(IP))
    assert down(ip, over=fibre, cut_km=9) == close(example_down(cut_km=300, hours=12))


def test_without_spans_links_take_the_shortest_way_with_a_warning():
    result = netnines.analyze(read("source,target\nA,B\nA,C\nB,C\n"))
    assert result.unavailability.value == close(example_down())
    assert "shortest way" in result.warnings[0]


def test_nothing_is_counted_twice():
    repeats = "source,target,spans,groups\nA,B,s1|s2|s1,s1\nA,C,s1|s3,s1\nB,C,s4,\n"
    assert down(read(repeats)) == close(example_down())
    per_km = "source,target,spans,km,FIT per km\nA,B,s1|s2,9,1\nA,C,s1|s3,9,1\nB,C,s4,9,1\n"
    assert down(read(per_km, column={"fit": "FIT per km"})) == close(example_down())


def test_a_default_goes_to_one_layer():
    bare = "id,source,target\ns1,A,X\ns2,X,B\n"
    ip = "source,target,spans\nA,B,s1|s2\n"
    assert down(read(ip, bare), link_availability=0.9, strict=True) == close(1 - 0.81)
    up = 0.9 * (1 - by_length(100)) * (1 - by_length(200))
    assert down(read(ip), link_availability=0.9) == close(1 - up)


def test_a_link_is_no_more_in_service_than_its_spans(tmp_path):
    fibre = FIBRE.replace("length_km", "length_km,status").replace("400", "400,planned")
    without = down(read().without("bc"))
    result = netnines.analyze(read(fibre=fibre))
    assert result.unavailability.value == close(without)
    assert "(bc)" in result.warnings[0]
    assert down(read(fibre=fibre), include_planned=True, strict=True) == close(example_down())
    netnines.convert(read(fibre=fibre), tmp_path / "flat.xlsx")
    assert down(tmp_path / "flat.xlsx") == close(without)
    assert down(tmp_path / "flat.xlsx", include_planned=True) == close(example_down())
    around = 1 - (1 - by_length(200)) * (1 - by_length(300))
    assert down(read("source,target\nB,C\n", fibre)) == close(around)


def test_lengths_in_metres_below_get_a_warning():
    result = netnines.analyze(read(fibre=FIBRE.replace("00\n", "00000\n")))
    assert "km and not metres" in result.warnings[0]


def test_weak_points_name_the_spans_and_the_links_that_are_not_diverse():
    result = netnines.weakpoints(read(IP + "ab2,A,B,s1|s3|s4\n"))
    assert (result.elements[0].id, result.elements[0].kind) == ("s1", "group")
    assert (result.shared_risks[0].id, result.shared_risks[0].links) == ("s1", ["ab", "ac", "ab2"])
    first, *others = result.not_diverse
    assert (first.risks, first.single_point) == (["s1"], True)
    assert first.probability == close(by_length(100))
    assert {(*each.links, each.single_point) for each in others} == {
        ("ac", "ab2", False),
        ("bc", "ab2", False),
    }
    assert "Links that seem diverse and are not" in netnines.report(read()).html


def test_spares_count_the_spans_as_failures_of_each_link():
    plan = netnines.spares(read(), count=1, simulate=50)
    summed = "id,source,target,km\nab,A,B,300\nac,A,C,400.00001\nbc,B,C,400\n"
    alone = netnines.spares(io.StringIO(summed), count=1, simulate=50)
    assert plan.policies[0].mean_hours.value == pytest.approx(
        alone.policies[0].mean_hours.value, rel=0.3
    )
    assert "share a span (s1)" in plan.warnings[0]


def test_links_listed_both_ways_and_routers_that_share_a_site():
    ip = "source,target,spans\nr1,B,s1|s2\nB,r1,s2|s1\nr1,r2,n/a\nr2,r1,n/a\n"
    network = read(ip, nodes=[{"id": "r1", "name": "A"}, {"id": "r2", "name": "A"}])
    assert len(network.links) == 2
    assert down(network) == close(1 - (1 - by_length(100)) * (1 - by_length(200)))


def test_three_layers():
    waves = read("id,source,target,spans\nw1,A,B,s1|s2\nw2,A,C,s1|s3\nw3,B,C,s4\n")
    ip = io.StringIO("source,target,spans\nA,B,w1\nA,C,w2\nB,C,w3\n")
    assert down(ip, over=waves) == close(example_down())


def test_groups_fail_by_length_and_spans_may_name_them():
    groups = [{"id": f"s{n}", "length_km": 100 * n} for n in (1, 2, 3, 4)]
    assert down(io.StringIO(IP), groups=groups) == close(example_down())
    named = io.StringIO(IP.replace("spans", "groups"))
    assert down(named, groups=groups, link_availability=1) == close(example_down())


def test_spans_with_no_layer_below_get_a_warning():
    assert "--over" in netnines.analyze(io.StringIO(IP), link_availability=0.9).warnings[0]


@pytest.mark.parametrize("name", ["flat.csv", "flat.xlsx", "flat.graphml"])
def test_converted_files_give_the_same_results(tmp_path, name):
    netnines.convert(read(), tmp_path / name)
    assert down(tmp_path / name, strict=True) == close(example_down())


def test_graphs_and_edits():
    network = read()
    assert down(network.to_networkx()) == close(example_down())
    q1 = by_length(100)
    rest = (example_down() - q1) / (1 - q1)
    assert down(network.without("s1")) == close(rest)
    assert down(network.changed("s1", unavailability=0.5)) == close(0.5 + rest / 2)
    assert down(network.without("s4")) == close(q1 + (1 - q1) * by_length(200) * by_length(300))
    assert down(network.with_link("A", "C", spans="s5")) < example_down() / 10


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ("A,B,s1|s9", "span 's9' is not a link of the layer below"),
        ("A,B,s1", "no path from A to B: they stop at X"),
        ("A,B,s2", "they stop at A"),
        ("A,B,s1|s2|s3", "they branch or end at"),
        ("A,X,s1|s4", "does not touch s4"),
        ("A,Q,s1", "end 'Q' is not a node of the layer below"),
    ],
)
def test_bad_spans_are_refused_with_their_line(row, fault):
    with pytest.raises(netnines.InputError, match=fault) as caught:
        down(read(f"source,target,spans\nB,C,s4\n{row}\n"))
    assert caught.value.line == 3


@pytest.mark.parametrize("hub_first", [True, False])
def test_the_links_of_a_hub_take_the_shortest_ways_through_a_large_layer(hub_first):
    rng, ducts = random.Random(0), nx.convert_node_labels_to_integers(nx.grid_2d_graph(45, 45))
    ducts.add_edges_from((rng.randrange(2020, node), node) for node in range(2025, 2100))
    for number, (*_, data) in enumerate(ducts.edges(data=True)):
        data.update(id=f"d{number}", length_km=rng.uniform(1, 2))
    pairs = [(0, leaf)[:: 1 if hub_first else -1] for leaf in range(1, 520)] + [(600, 700)]
    pairs += [(node, node + 30) for node in range(2000, 2070)]
    rows = "".join(f"{u},{v}\n" for u, v in pairs)
    links = prepare(
        netnines.read(io.StringIO(f"source,target\n{rows}"), over=ducts), {}
    ).network.links
    for at in (0, 300, *range(518, len(pairs), 3), 519):
        way = nx.shortest_path(ducts, *pairs[at], weight="length_km")
        assert links[at].get("spans") == tuple(ducts.edges[x]["id"] for x in nx.utils.pairwise(way))


def test_spans_under_an_unread_header_are_refused_with_the_way_to_read_them(save):
    fibre = save("Cable ID,From,To,km\nK1,a,b,9\n", "fibre.csv")
    links = save("id,source,target,spans\nshort,a,b,K1\n", "ip.csv")
    with pytest.raises(netnines.InputError, match="head that column 'id'"):
        netnines.analyze(links, over=fibre)


def test_a_span_that_none_rides_during_a_cut_is_not_removed(save):
    fibre = save("id,From,To,km\nK1,a,x,9\nK2,x,b,9\nK3,a,b,30\n", "fibre.csv")
    links = save("id,source,target,spans\nshort,a,b,K1|K2\nlong,a,b,K3\n", "ip.csv")
    found = netnines.compare(links, over=fibre, down=["K1"]).differences
    assert {(each.id, each.change) for each in found} == {("short", "down"), ("K1", "down")}
