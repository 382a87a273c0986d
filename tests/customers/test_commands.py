"""Customers through the public functions and the commands."""

import csv
import functools
import itertools
import math
import random
import statistics
from dataclasses import replace

import networkx as nx
import pytest
from capping import capped
from customer_truth import Table, cut_off, harm, lost, services
from hypothesis import given, settings
from hypothesis import strategies as st

import netnines
from netnines.engine.customers.solve import ServiceSolution
from netnines.engine.sla import simulation
from netnines.measures.sizes import outage_sizes
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT, Failure
from netnines.planning.design.explore import find_front
from netnines.planning.design.front import Goal
from netnines.planning.design.problem import DesignProblem, members
from netnines.study.customers import prepare_service

LINKS = """id,source,target,length_km,mttr_hours,groups
r1,Hub,Mill,40,10,bridge
r2,Mill,Port,55,10,
r3,Port,Vale,35,10,
r4,Vale,Hub,60,10,
x1,Hub,Port,70,10,bridge
s1,Vale,Farm,80,14,
s2,Mill,Town,15,14,
"""
NODES = """id,customers,mtbf_hours,mttr_hours
Hub,0,200000,4
Mill,900,,
Port,2500,100000,6
Vale,600,,
Farm,40,,
Town,4000,,
"""
GROUPS = "id,failures_per_year,mttr_hours\nbridge,0.03,36\n"


@pytest.fixture
def files(save):
    nodes, groups = save(NODES, "nodes.csv"), save(GROUPS, "groups.csv")
    return [save(LINKS), "--nodes", nodes, "--groups", groups]


@pytest.fixture
def isp(files):
    return netnines.read(files[0], nodes=files[2], groups=files[4])


def figures(result):
    return pytest.approx((result.unavailability.value, result.outages_per_year.value), rel=1e-10)


def test_reference_values(isp):
    average = netnines.analyze(isp, source="Hub")
    assert figures(average) == (6.6627644313e-5, 8.8579475218e-2)
    assert (average.customers, average.guarantee, average.warnings) == (8040, "exact", [])
    assert round(average.customer_minutes_per_year, 1) == 281_556.7
    without = netnines.analyze(isp.without("r4"), source="Hub")
    assert figures(without) == (2.0171449801e-4, 1.3171541060e-1)

    by_site = netnines.sites(isp, source="Hub", sizes=True)
    for result in (
        netnines.analyze(isp, source="Hub", affecting=4000),
        netnines.analyze(isp, source="Hub", terminals=["Town"]),
        next(site for site in by_site.sites if site.id == "Town"),
        next(size for size in by_site.sizes if size.customers == 4000),
    ):
        assert figures(result) == (7.3342672770e-5, 7.7231766668e-2)
    for affecting in (5000, "62.2%"):
        large = netnines.analyze(isp, source="Hub", affecting=affecting)
        assert figures(large) == (2.0045981842e-5, 4.3865852699e-2)

    weak = netnines.weakpoints(isp, source="Hub")
    birnbaum = {point.id: round(point.birnbaum, 9) for point in weak.elements}
    assert [birnbaum[x] for x in ("s2", "s1", "bridge")] == [0.497502451, 0.004975025, 0.000355398]
    single = {point.id: point.customers for point in weak.single_points_of_failure}
    assert single == {"Hub": 8040, "Mill": 4900, "s2": 4000, "Port": 2500, "Vale": 640, "s1": 40}
    assert {tuple(cut.elements): cut.customers for cut in weak.cuts}["r3", "r4"] == 640


def test_an_event_simulation_agrees_with_the_outages_a_customer(isp):
    study, service = prepare_service(isp, {"source": "Hub", "cut_km": 0.3})
    result = netnines.analyze(isp, source="Hub", cut_km=0.3)
    failures = study.system.failures
    failing = [element for element, failure in enumerate(failures) if failure.down]
    rng, down, out = random.Random(1), frozenset(), set()
    cut_off_in = functools.cache(lambda state: cut_off(service.system, state))
    outages, downtimes = [], []
    for _ in range(20):
        hours = interrupted = customer_hours = 0.0
        for _ in range(4000):
            rates = [failures[e].frequency / failures[e][e in down] for e in failing]
            hours += (stay := 1 / sum(rates))
            customer_hours += stay * sum(service.customers[node] for node in out)
            down ^= set(rng.choices(failing, rates))
            interrupted += sum(service.customers[node] for node in cut_off_in(down) - out)
            out = cut_off_in(down)
        outages.append(interrupted / 8040 / hours * 8760)
        downtimes.append(customer_hours / 8040 / hours)
    for batches, ours in [(outages, result.outages_per_year), (downtimes, result.unavailability)]:
        error = statistics.stdev(batches) / math.sqrt(len(batches))
        assert abs(statistics.fmean(batches) - ours.value) < 3 * error < 0.1 * ours.value


@settings(max_examples=15)
@given(services(most=7))
def test_sizes(service):
    exact, _ = outage_sizes(service, Budget(tolerance=0))
    rough, _ = capped(2, lambda: outage_sizes(service, Budget()))
    for size in [*exact[:3], *exact[-2:], *rough[::4]]:
        table = Table(service.system, harm(service.at_least(size.customers)))
        for quantity, value in [
            (size.unavailability, table.mean()),
            (size.outages_per_year, 8760 * table.frequency()),
        ]:
            assert quantity.lower * (1 - 1e-10) - 1e-11 <= value
            assert value <= quantity.upper * (1 + 1e-10) + 1e-11
    assert all(size.unavailability.lower == size.unavailability.upper for size in exact)
    never = {e for e, failure in enumerate(service.system.failures) if not failure.up}
    if least := lost(service, never):
        assert exact[0].customers == pytest.approx(least)


@settings(max_examples=40)
@given(st.one_of(services(most=7), services(most=7, affecting=True)), st.randoms(), st.booleans())
def test_design_fronts(service, rng, search):
    system = service.system
    links = rng.sample(range(system.link_count), min(system.link_count, 3))
    costs = {link: rng.randint(1, 4) for link in links}

    def down_with(built):
        absent = service.with_failures(dict.fromkeys({*links} - {*built}, Failure(0.0, 1.0, 0.0)))
        return Table(absent.system, harm(absent)).mean()

    sets = (each for size in range(4) for each in itertools.combinations(links, size))
    points = [(sum(map(costs.get, each)), down_with(each)) for each in sets]
    problem = DesignProblem.of(system, costs, service)
    found = find_front(problem, Goal(), Budget(tolerance=0), search)
    assert found.optimal or search
    ours = [(problem.money(each.cost), each.bounds.down) for each in found.front]
    for choice in found.front:
        built = [problem.candidates[each] for each in members(choice.links)]
        assert choice.bounds.down == pytest.approx(down_with(built), rel=1e-10, abs=0)
    for cost, down in points if found.optimal else ():
        assert down > 1 - 1e-12 or any(c <= cost and d <= down * (1 + 1e-10) for c, d in ours)

    rough = capped(rng.randint(1, 3), lambda: find_front(problem, Goal(), Budget(), search))
    for choice in rough.front:
        down = down_with([problem.candidates[each] for each in members(choice.links)])
        bounds = choice.bounds.unavailability
        assert bounds.lower * (1 - 1e-10) <= down <= bounds.upper * (1 + 1e-10)


@pytest.mark.parametrize("affecting", [None, 500])
def test_suggestions_go_round_the_failing_site_that_others_hang_on(affecting):
    graph = nx.Graph()
    places = {"Hub": (0, 0), "North": (0.1, 0), "Pop": (0, 0.2), "Town": (0.1, 0.25)}
    places |= {"Farm": (-0.01, 0), "Barn": (0, -0.01)}
    for name, (north, east) in places.items():
        count = {"Town": 900, "Hub": 0}.get(name, 1)
        graph.add_node(name, latitude=50 + north, longitude=8 + east, customers=count)
    graph.nodes["Pop"]["unavailability"] = 1e-3
    ring = [("Hub", "North"), ("North", "Pop"), ("Pop", "Hub"), ("Pop", "Town")]
    graph.add_edges_from(ring, unavailability=1e-7)
    graph.add_edges_from([("Hub", "Farm"), ("Hub", "Barn")], unavailability=2e-3)
    result = netnines.design(graph, source="Hub", suggest=1, affecting=affecting)
    assert result.front[-1].links == ["North-Town"]
    assert result.front[-1].unavailability < result.existing.unavailability / 50


def test_design_builds_for_the_town_and_not_the_farm(isp):
    offered = isp.with_link("Farm", "Port", length_km=60, candidate=True, cost=1)
    offered = offered.with_link("Town", "Hub", length_km=60, candidate=True, cost=1)
    offered = netnines.Network(
        offered.nodes,
        tuple(replace(each, candidate=bool(each.candidate)) for each in offered.links),
        offered.groups,
    )
    assert netnines.design(offered, budget=1).front[0].links == ["Farm-Port"]
    result = netnines.design(offered, budget=1, source="Hub")
    (point,) = result.front
    assert point.links == ["Town-Hub"] and result.optimal
    saved = result.customer_minutes_per_year - point.customer_minutes_per_year
    assert point.customer_minutes_saved_per_year.value == pytest.approx(saved.value)


def test_trees_with_ducts_take_no_sweep_and_match_their_paths():
    rng, graph = random.Random(2), nx.Graph()
    ducts = {f"d{n}": rng.uniform(1e-4, 1e-2) for n in range(40)}
    for node in range(1, 3000):
        parent = max(node - rng.randint(1, 30), 0)
        named = rng.sample(sorted(ducts), rng.randint(0, 2))
        graph.add_edge(parent, node, unavailability=1e-4, groups="|".join(named))
    groups = [{"id": name, "unavailability": down} for name, down in ducts.items()]
    hops, risks = {0: 0}, {0: frozenset()}
    for parent, node in nx.bfs_edges(graph, 0):
        hops[node] = hops[parent] + 1
        risks[node] = risks[parent] | {*filter(None, graph[parent][node]["groups"].split("|"))}
    up = [0.9999 ** hops[v] * math.prod(1 - ducts[x] for x in risks[v]) for v in range(1, 3000)]
    result = netnines.analyze(graph, groups=groups, source=0)
    assert result.guarantee == "exact"
    assert result.availability.value == pytest.approx(sum(up) / len(up), rel=1e-11)


def test_directions_mean_the_same_in_every_command():
    graph = nx.DiGraph([("a", "b"), ("b", "c"), ("c", "a")])
    graph.add_nodes_from(
        [("a", {"customers": 0}), ("b", {"customers": 3}), ("c", {"customers": 1})]
    )
    for from_source, expected in [(False, (3 * 0.19 + 0.1) / 4), (True, (3 * 0.1 + 0.19) / 4)]:
        asked = {"source": "a", "from_source": from_source, "link_availability": 0.9}
        minutes = sum(x.customer_minutes_per_year for x in netnines.sites(graph, **asked).sites)
        for value in (
            netnines.analyze(graph, **asked).unavailability,
            netnines.report(graph, **asked).by_customer.weakpoints.unavailability,
            minutes / 4 / 525_600,
        ):
            assert value.value == pytest.approx(expected)


def test_perfect_terminals_spare_the_sources_and_the_sites(isp):
    _, service = prepare_service(isp, {"source": "Hub", "perfect_terminals": True})
    assert set(service.system.failures[7:13]) == {PERFECT}


def test_the_report_keeps_its_fields_and_shows_the_customers(isp):
    result = netnines.report(isp, source="Hub")
    assert result.unavailability == netnines.analyze(isp).unavailability
    assert result.weakpoints.elements[0].id == "s1"
    shown = result.to_dict()["by_customer"]
    assert shown["unavailability"]["value"] == pytest.approx(6.6627644313e-5)
    assert shown["weakpoints"]["elements"][0]["id"] == "s2"
    assert "SAIDI" in result.html and "8,040 customers" in result.html
    assert "customers column is not used" not in " ".join(result.assumptions)


def test_a_reports_guarantee_is_that_of_the_figures_shown(cli, files, tmp_path):
    asked = ["report", *files, "--source", "Hub", "--affecting", "10%", "-o", tmp_path / "a.html"]
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(ServiceSolution, "exact", False)
        text, fields = cli(*asked).out, cli(*asked, "--json").json
    assert "Guarantee: certified" in text
    assert (fields["guarantee"], fields["by_customer"]["guarantee"]) == ("exact", "certified")


def test_sla_simulates_the_large_outages_before_the_sites(isp, monkeypatch):
    monkeypatch.setattr(simulation, "_BYTES_A_SITE", 1 << 60)  # room for one question
    result = netnines.sla(isp, source="Hub", affecting="10%", target="99.9%", tolerance=1)
    assert 0 < result.miss_probability.lower <= result.miss_probability.upper < 0.1


def test_text_names_the_indices_and_points_to_the_source(cli, files, tmp_path):
    plain = " ".join(cli("analyze", *files).out.split())
    assert "One site, Farm, is cut off for 68% of this downtime" in plain
    assert "The customers column is not used" in plain and "--source" in plain
    text = cli("analyze", *files, "--source", "Hub").out
    assert all(name in text for name in ("SAIDI", "SAIFI", "CAIDI", "280,000 customer-minutes"))
    assert "SAIDI" not in cli("analyze", *files, "--source", "Hub", "--affecting", "10%").out
    cli("sites", *files, "--source", "Hub", "-o", tmp_path / "sites.csv")
    farm = next(csv.DictReader((tmp_path / "sites.csv").read_text("utf-8-sig").splitlines()))
    assert (farm["id"], float(farm["customers"])) == ("Farm", 40)
    assert float(farm["mean_outage_hours"]) == pytest.approx(12, abs=0.1)


def test_an_even_ring_gets_no_advice(cli, save):
    ring = save("source,target,length_km\na,b,9\nb,c,9\nc,d,9\nd,a,9\n")
    assert "--source" not in cli("analyze", ring).out


@pytest.mark.parametrize(
    ("nodes", "flags", "said"),
    [
        ("a,0\nb,-5\n", ["--source", "a"], "nodes.csv, line 3"),
        ("a,0\nb,0\n", ["--source", "a"], "every site has 0 customers"),
        ("a,0\nb,5\n", ["--source", "z"], "'z'"),
        ("a,0\nb,5\n", ["--source", "a", "--affecting", "6"], "only 5 customers"),
        ("a,0\nb,5\n", ["--source", "a", "--affecting", "101%"], "up to 100%"),
        ("a,0\nb,5\n", ["--source", "a", "--affecting", "0"], "above 0"),
        ("a,0\nb,5\n", ["--affecting", "1"], "--affecting needs a source"),
        ("a,0\nb,5\n", ["--source", "a", "-t", "a"], "has 0 customers"),
    ],
)
@pytest.mark.parametrize("command", ["analyze", "weakpoints", "design"])
def test_bad_input(cli, save, command, nodes, flags, said):
    links = save("source,target,length_km\na,b,9\n")
    run = cli(command, links, "--nodes", save(f"id,customers\n{nodes}", "nodes.csv"), *flags)
    assert (run.status, run.out) == (2, "") and said in " ".join(run.err.split())


def test_blank_cells_and_sites_out_of_reach_get_warnings():
    graph = nx.Graph(["ab", "ac", "de"])
    graph.add_nodes_from((name, {"customers": 2}) for name in "abde")
    result = netnines.analyze(graph, source="a", link_availability=0.9)
    assert result.unavailability.value == pytest.approx((0.2 + 4) / 8)
    said = " ".join(result.warnings)
    assert "blank for 1 site (c)" in said and "4 customers at 2 sites (d, e)" in said


def _overlap(a, b):
    return max(a.lower, b.lower) <= min(a.upper, b.upper) * (1 + 1e-10)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("graph", [nx.grid_2d_graph(4, 6), nx.complete_bipartite_graph(70, 3)])
def test_other_routes_agree_on_networks_too_large_for_a_table(graph, directed):
    graph = nx.convert_node_labels_to_integers(graph)
    if directed:
        graph = graph.to_directed()
        graph.remove_edges_from(list(graph.edges)[5::17])
    data = {"link_unavailability": 1e-3, "repair_hours": 5, "tolerance": 1e-3}
    fed = {"source": 0, "from_source": True, **data}
    anyone = netnines.analyze(graph, affecting=1, **fed)
    everyone = netnines.analyze(graph, terminals=list(graph), **data)
    average, each = netnines.analyze(graph, **fed), netnines.sites(graph, **fed)
    assert anyone.converged and average.converged and each.converged
    for name in ("unavailability", "outages_per_year"):
        assert _overlap(getattr(anyone, name), getattr(everyone, name))
        mean = sum(getattr(site, name) for site in each.sites) / average.customers
        assert _overlap(getattr(average, name), mean)


def test_a_tree_that_is_never_served_is_exactly_always_down():
    graph = nx.union(nx.path_graph("ab"), nx.path_graph(40))
    result = netnines.sites(graph, source="a", link_availability=0.7, repair_hours=3)
    for site in result.sites[:40]:
        assert (site.unavailability.lower, site.outages_per_year.upper) == (1, 0)
        assert site.mean_outage_hours.value == math.inf
