"""Each edit of a Network is the same edit made in its files, and a graph of it reads back."""

import csv
import pickle
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given
from hypothesis import strategies as st

import netnines
from netnines.study.prepare import prepare

NODES, GROUPS = ["a", "b", "c", "d"], ["duct", "power"]
CHANCES = [{"availability": "99.9%"}, {"unavailability": 0.25}, {"availability": 0.3}]
RATES = [{"mtbf_hours": 1000}, {"failures_per_year": 3}, {"fit": "5e4"}]
REPAIRS = [{"mttr_hours": 4}, {"mttr_hours": "90 min"}]
CHANCE, RATE = {"availability", "unavailability"}, {"mtbf_hours", "failures_per_year", "fit"}


def merged(*parts):
    return st.tuples(*parts).map(lambda rows: {k: v for row in rows for k, v in row.items()})


def maybe(**columns):
    return st.fixed_dictionaries({}, optional=columns)


chances, rates, repairs = map(st.sampled_from, (CHANCES, RATES, REPAIRS))
stated = chances | rates | merged(chances, rates) | merged(chances | rates, repairs)
failures = stated | repairs | st.just({})
memberships = st.lists(st.sampled_from(GROUPS), unique=True).map("|".join)
lengths = st.sampled_from([0.5, 70, "12 miles"])
link_data = merged(
    failures,
    maybe(length_km=lengths, cost=st.integers(0, 9), groups=memberships, candidate=st.booleans()),
)
places = st.fixed_dictionaries({"latitude": st.integers(-80, 80), "longitude": st.integers(0, 9)})
node_data = merged(failures, places | st.just({}), maybe(groups=memberships))
read_options = maybe(
    link_availability=st.just(0.9),
    node_unavailability=st.just(0.01),
    cut_km=st.just(100),
    repair_hours=st.just(6),
)
ends = st.permutations(NODES).map(lambda nodes: {"source": nodes[0], "target": nodes[1]})


@st.composite
def tables(draw):
    links = draw(
        st.lists(merged(ends, link_data, maybe(directed=st.booleans())), min_size=2, max_size=4)
    )
    return {
        "links": [{"id": f"L{n}", "length_km": 5} | link for n, link in enumerate(links)],
        "nodes": [{"id": name} | draw(node_data) for name in NODES],
        "groups": [{"id": name} | draw(stated) for name in GROUPS],
        "options": draw(read_options),
    }


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    folder = tmp_path_factory.mktemp("edits")

    def read_files(files):
        for kind in ("links", "nodes", "groups"):
            header = dict.fromkeys(["id", *["source", "target"] * (kind == "links")])
            header |= {key: None for row in files[kind] for key in row}
            with (folder / f"{kind}.csv").open("w", newline="") as file:
                writer = csv.DictWriter(file, header)
                writer.writeheader()
                writer.writerows(files[kind])
        paths = {kind: folder / f"{kind}.csv" for kind in ("nodes", "groups")}
        return netnines.read(folder / "links.csv", **paths, keep_twins=True, **files["options"])

    return read_files


def assert_same(one, other):
    assert (one.links, one.groups, one.options) == (other.links, other.groups, other.options)
    assert one.nodes == other.nodes


@given(files=tables(), data=st.data())
def test_without_is_deleting_rows(read, files, data):
    network = read(files)
    ids = [link["id"] for link in files["links"]] + NODES[1:] + GROUPS[1:]
    gone = data.draw(st.lists(st.sampled_from(ids), max_size=3))
    for kind in ("links", "nodes", "groups"):
        files[kind] = [
            row
            for row in files[kind]
            if not any(row.get(key) in gone for key in ("id", "source", "target"))
        ]
        for row in files[kind]:
            if "groups" in row:
                row["groups"] = "|".join(g for g in row["groups"].split("|") if g not in gone)
    if any(link.candidate is not None for link in network.links):
        files["links"] = [{"candidate": ""} | row for row in files["links"]]
    assert_same(network.without(*gone), read(files))


@given(files=tables(), source=st.sampled_from(NODES), columns=link_data, directed=st.booleans())
def test_with_link_is_adding_a_row(read, files, source, columns, directed):
    target = "a" if source != "a" else "new"
    edited = read(files).with_link(source, target, directed=directed, **columns)
    files["links"].append({"source": source, "target": target, "directed": directed} | columns)
    assert_same(edited, read(files))


@given(files=tables(), kind=st.sampled_from(["links", "nodes", "groups"]), data=st.data())
def test_changed_is_typing_over_cells(read, files, kind, data):
    row = data.draw(st.sampled_from(files[kind]))
    columns = data.draw({"links": link_data, "nodes": node_data, "groups": failures}[kind])
    edited = read(files).changed(row["id"], **columns)
    old, new = ([bool(each & cells.keys()) for each in (CHANCE, RATE)] for cells in (row, columns))
    has_repair = "mttr_hours" in columns
    if all(new):
        emptied = CHANCE | RATE | {"mttr_hours"}
    elif all(old) and not has_repair:
        emptied = CHANCE if new[0] else RATE if new[1] else set()
    else:
        emptied = CHANCE | RATE if any(new) else CHANCE if all(old) else set()
    row |= dict.fromkeys(emptied, "") | columns
    assert_same(edited, read(files))


def facts(network, **options):
    study = prepare(network, options)
    network, numbers = study.network, {}
    elements = [*network.links, *network.nodes, *network.groups]
    for element, failure in zip(elements, study.system.failures, strict=True):
        if element.table == "links" and not element.directed and element.source > element.target:
            element = replace(element, source=element.target, target=element.source)
        key = replace(element, failure=None)
        numbers |= {(key, name): x for name, x in failure._asdict().items() if x is not None}
    return pytest.approx(numbers, rel=1e-14, abs=0), numbers


@given(files=tables(), options=read_options)
def test_a_graph_reads_back_the_same(read, files, options):
    network = read(files)
    assert facts(network.to_networkx(), **options)[1] == facts(network, **options)[0]


@pytest.fixture
def ring():
    graph = nx.cycle_graph("abc")
    graph.nodes["a"]["name"] = "Aachen"
    return netnines.read(graph, link_availability=0.9)


def availability(network, **options):
    return netnines.analyze(network, **options).availability.value


def test_edits_give_the_figures_of_the_formulas(ring):
    assert availability(ring.without("a-b")) == pytest.approx(0.81)
    assert availability(ring.without("Aachen")) == pytest.approx(0.9)
    assert availability(ring.without("a-b", "a-c")) == 0
    assert availability(ring.with_link("c", 7, uptime="50%")) == pytest.approx(0.486)
    assert availability(ring.changed("b-a", Availability="100%")) == pytest.approx(0.99)
    assert availability(ring) == availability(ring.to_networkx()) == pytest.approx(0.972)


@pytest.mark.parametrize("options", [{"link_availability": 99.9}, {"cutkm": 1}, "text"])
def test_the_options_of_a_graph_are_checked(options):
    with pytest.raises(netnines.InputError, match="link_availability"):
        netnines.read(nx.Graph([("a", "b")], netnines_options=options))


def test_other_links_keep_their_ids(ring):
    doubled = ring.with_link("Aachen", "b").with_link("a", "b").without("a-b", "a-b#2")
    assert [link.id for link in doubled.links] == ["a-c", "b-c", "a-b#3"]
    moved = ring.changed("a-b", target="d")
    assert (moved.links[0].id, moved.links[0].target, moved.nodes[-1].id) == ("a-b", "d", "d")


def test_an_id_that_two_kinds_share():
    network = netnines.read(nx.Graph([(1, 2, {"id": 1}), (2, 3, {"id": 2})]))
    with pytest.raises(netnines.InputError, match="'link:1', 'node:1'"):
        network.without(1)
    assert len(network.without("link:1").nodes) == 3
    assert network.without("node:2").links == ()
    assert network.changed(network.links[0], km=3).links[0].length_km == 3


@pytest.mark.parametrize(
    ("old", "new", "down", "rate"),
    [
        ({"mtbf_hours": 90, "mttr_hours": 10}, {"availability": 0.5}, 0.5, 0.1),
        ({"availability": 0.5, "mttr_hours": 10}, {"mtbf_hours": 90}, 0.1, 1 / 90),
        ({"availability": 0.5, "mtbf_hours": 90}, {"mttr_hours": 10}, 0.1, 1 / 90),
        ({"availability": 0.5, "mtbf_hours": 90}, {"availability": None}, 24 / 114, 1 / 90),
        ({"availability": 0.5, "mtbf_hours": 90}, {"fit": 0}, 0, 0),
        ({"availability": 1, "fit": 0}, {"mtbf_hours": 24}, 0.5, 1 / 24),
        ({"availability": 1, "mttr_hours": 0}, {"availability": 0.5}, 0.5, None),
        ({"km": 1, "mttr_hours": 8760}, {"length_metres": 450e3}, 0.5, 1 / 8760),
        ({"km": 450, "availability": 0.1}, {"availability": ""}, 24 / 8784, 1 / 8760),
    ],
)
def test_new_failure_data_replaces_what_it_contradicts(old, new, down, rate):
    network = netnines.read(nx.Graph([("a", "b", old)])).changed("a-b", **new)
    assert prepare(network, {}).system.failures[0][1:] == pytest.approx((down, rate))


def test_figures_per_km_follow_a_new_length(save):
    text = "source,target,km,Cuts per 100 km per year,Cost per km\na,b,{},2,7\n"
    column = {"failures_per_year": "Cuts per 100 km per year", "cost": "Cost per km"}
    short, long = (netnines.read(save(text.format(km)), column=column) for km in (0, 300))
    assert facts(short.changed("a-b", km=10).changed("a-b", km=300))[1] == facts(long)[0]
    fixed = short.changed("a-b", mtbf_hours=5, cost=1).changed("a-b", km=9).links[0]
    assert (fixed.failure.failures_per_hour, fixed.cost) == (0.2, 1)


def test_two_arcs_that_were_read_as_one_link_are_edited_as_one():
    arcs = nx.cycle_graph("abc").to_directed()
    network = netnines.read(arcs, undirected=True, link_availability=0.9)
    assert availability(network.without("b-a")) == pytest.approx(0.81)
    assert availability(network.with_link("c", "d")) == pytest.approx(0.972 * 0.9)
    assert availability(network.to_networkx()) == pytest.approx(0.972)
    assert netnines.read(arcs).with_link("c", "d").links[-1].directed


def test_a_graph_keeps_every_name_of_a_node(save):
    text = 'graph [ node [ id 7 label "x" name "y" ] node [ id 8 ] edge [ source 7 target 8 ] ]'
    network = netnines.read(save(text, "net.gml"))
    assert netnines.read(network.to_networkx()).nodes == network.nodes
    assert set(network.changed("7", name="w").nodes[0].aliases) == {"w", "7"}


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (lambda n: n.without("Achen"), "Did you mean 'Aachen'"),
        (lambda n: n.without(["a", "b"]), r"without\(\*ids\)"),
        (lambda n: n.without("a", "b", "c"), "no node"),
        (lambda n: n.with_link("a", "Aachen"), "itself"),
        (lambda n: n.with_link("a", "B"), "one node or two"),
        (lambda n: n.with_link("a", ""), "empty"),
        (lambda n: n.with_link("a", "b", id="b-c"), "'b-c' already"),
        (lambda n: n.with_link("a", "b", availabilty=0.9), "Did you mean 'availability'"),
        (lambda n: n.with_link("a", "b", availability=1.5), "not a probability"),
        (lambda n: n.changed("a", length_km=5), "not a column of nodes"),
        (lambda n: n.changed("a", latitude=5), "longitude"),
        (lambda n: n.changed("a-b", link_id="x"), "cannot be changed"),
        (lambda n: n.changed("a-b", availability=0.5, mtbf=9, mttr=1), "contradict"),
        (lambda n: n.changed("a-b", availability=0.5).changed("a-b", mttr=0), "no time"),
        (
            lambda n: (
                n.changed("a", groups="duct").changed("duct", fit=1).changed("b", groups="dcut")
            ),
            "'duct'",
        ),
    ],
)
def test_a_bad_edit_is_refused(ring, edit, words):
    with pytest.raises(netnines.InputError, match=words):
        edit(ring)


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        (lambda ring: ring.without("a-b"), 0.9**2),
        (lambda ring: ring.without("a-b", "b-a"), 0.9**2),
        (lambda ring: ring.without("a-b").without("b-a"), 0.9**2),
        (lambda ring: ring.changed("b-a", availability=0.5).without("a-b"), 0.9**2),
        (lambda ring: ring.changed("b-a", availability=0.5), 0.81 + 0.18 * 0.5),
        (lambda ring: ring.without("a-b").with_link("a", "b", availability=0.5), 0.81 + 0.18 * 0.5),
    ],
)
def test_an_edit_holds_for_the_way_back_when_directions_are_ignored_later(edit, expected):
    ring = netnines.read(nx.cycle_graph("abc").to_directed(), link_availability=0.9)
    result = netnines.analyze(edit(ring), undirected=True)
    assert (result.availability.value, result.warnings) == (pytest.approx(expected), [])


def test_every_network_that_a_user_gets_has_the_edits(save):
    spans = save("source,target,km\na,b,5\nb,c,5\nc,a,5\n", "spans.csv")
    read = netnines.read(save("source,target\na,b\nb,c\nc,a\n"), over=spans)
    edited = [read.without("a"), read.with_link("a", "b"), read.changed("a-b", km=2)]
    others = [read, netnines.read(read), pickle.loads(pickle.dumps(read)), replace(read), *edited]
    dual = netnines.planar_dual(spans)
    for network in [dual, *others, *(each.below for each in others)]:
        assert type(network) is netnines.Network
        assert network.to_networkx().number_of_edges() == len(network.links)
    assert netnines.Network(dual.nodes, dual.links).without("face 1").links == ()
    with pytest.raises(AttributeError):
        read.links = ()
