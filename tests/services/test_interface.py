"""Every service keeps the interface's promises, by truth tables."""

import itertools
import math
import random
import threading
from dataclasses import replace

import networkx as nx
import pytest
import traffic_truth
from capacity import test_truth_tables as routes_truth
from customer_truth import cut_off
from sla.uniformisation import chance_above
from truth import contains, works

import netnines
from netnines.model.budget import Budget
from netnines.model.failure import Failure
from netnines.model.options.declaration import checked
from netnines.services.choice import read_inputs, service_for

EXACT = Budget(tolerance=0)
ONE_LINK = nx.Graph([("a", "b", {"id": "ab", "mtbf_hours": 100, "mttr_hours": 1})])


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-300)


def service_of(network, **options):
    return service_for(*read_inputs(network, checked(options, netnines.analyze), "analyze"))


def routes_case(seed):
    """The case, its needs, and the keywords that ask about them."""
    rng = random.Random(seed)
    case = routes_truth.random_case(rng, demands=1 + seed % 2, most=6)
    needs = routes_truth.random_needs(rng, case)
    return case, needs, {"routes": case.routes, "elements": case.elements, "need": needs}


def with_truth(name, seed):
    """A service, and its share that is down by the ids of what has failed."""
    if name == "routes":
        case, needs, asked = routes_case(seed)
        failing = case.failing(needs)
        return service_of(ONE_LINK, **asked), lambda ids: float(ids - {"ab"} in failing)
    case = traffic_truth.random_case(seed, most_links=6)
    if name == "traffic":

        def is_unmet(ids):
            arcs = list(traffic_truth.arcs_up(case, ids))
            return float(traffic_truth.route_shortest(case, arcs)[1] > 0)

        return service_of(case.network(), demands=case.demands), is_unmet
    asked = {
        "connectivity": {"terminals": ["a", "b", "c"]},
        "customers": {"source": "a"},
        "large outages": {"source": "a", "affecting": 2},
    }
    service = service_of(case.network(), **asked[name])

    def share(ids):
        down = {service.ids.index(each) for each in ids}
        if name == "connectivity":
            return float(not works(service.model, down))
        lost = len(set(cut_off(service.model.system, down)) - {service.model.sources[0]})
        return lost / service.model.total if name == "customers" else float(lost >= 2)

    return service, share


def table_of(service, truth):
    """By set of failed elements, its chance and the share that is down."""
    failures = service.failures
    failing = [e for e, each in enumerate(failures) if each.up and each.down]
    never = {service.ids[e] for e, each in enumerate(failures) if not each.up}
    return {
        frozenset(down): (
            math.prod(failures[e].down if e in down else failures[e].up for e in failing),
            truth(frozenset(never.union(service.ids[e] for e in down))),
        )
        for count in range(len(failing) + 1)
        for down in itertools.combinations(failing, count)
    }


EACH = pytest.mark.parametrize(
    "name", ["connectivity", "customers", "large outages", "traffic", "routes"]
)


@EACH
@pytest.mark.parametrize("seed", range(5))
def test_states_and_bounds_follow_other_failure_data(name, seed):
    service, truth = with_truth(name, seed)
    element = random.Random(seed).randrange(len(service.failures))
    for each in (service, service.with_failures({element: Failure(0.7, 0.3, 0.01)})):
        table = table_of(each, truth)
        for down, (_, share) in table.items():
            assert each.share_down(down, EXACT) == close(share)
        mean = math.fsum(chance * share for chance, share in table.values())
        assert each.bounds(EXACT).unavailability.value == close(mean)
        assert each.solve(EXACT).answer.unavailability.value == close(mean)


@pytest.mark.parametrize("name", ["connectivity", "large outages", "traffic", "routes"])
@pytest.mark.parametrize("seed", range(10))
def test_the_cuts_are_the_likeliest_minimal_ones(name, seed):
    service, truth = with_truth(name, seed)
    bad = {down for down, (_, share) in table_of(service, truth).items() if share}
    minimal = {cut for cut in bad if cut and not any(other < cut for other in bad)}
    cuts, complete = service.likeliest_cuts(6, EXACT)
    assert complete and set(map(frozenset, cuts)) <= minimal
    likeliest = sorted(map(service.chance_of, minimal), reverse=True)[:6]
    assert sorted(map(service.chance_of, cuts), reverse=True) == close(likeliest)
    single, complete = service.single_points(EXACT)
    failing = {frozenset([e]) for e in single if service.failures[e].down}
    assert complete and failing == {cut for cut in minimal if len(cut) == 1}


@pytest.mark.parametrize("seed", range(12))
def test_the_weak_points_of_routes(seed):
    case, needs, asked = routes_case(seed)
    result = netnines.weakpoints(ONE_LINK, **asked, tolerance=0)
    assert (result.service, result.guarantee) == ("routes", "exact")
    assert routes_truth.figures(result) == close(list(case.measures(needs)))
    found = {point.id: point.birnbaum for point in result.elements}
    failing = case.failing(needs)
    assert found == close({"ab": 0} | {name: case.birnbaum(failing, name) for name in case.ids})


@pytest.mark.parametrize("seed", range(6))
def test_compare_takes_an_element_of_the_routes_down(seed):
    case, needs, asked = routes_case(seed)
    result = netnines.compare(ONE_LINK, **asked, down="e0", tolerance=0)
    failing = case.failing(needs)
    after = math.fsum(p for down, p in case.chances.items() if down | {"e0"} in failing)
    assert result.before.unavailability.value == close(case.measures(needs)[1])
    assert result.after.unavailability.value == close(after)
    assert (result.service, result.sites, result.differences) == ("routes", [], [])


@pytest.mark.parametrize("routing", ["shortest", "optimal"])
@pytest.mark.parametrize("seed", range(4))
def test_compare_and_require_see_the_capacities(seed, routing):
    old = traffic_truth.random_case(seed, latency=False, most_links=6)
    old = replace(old, links=[{**link, "capacity": 30} for link in old.links])
    new = replace(old, links=[{**link, "capacity": 7} for link in old.links])
    was, now = (traffic_truth.truth_of(case, routing).measures for case in (old, new))
    asked = {"demands": old.demands, "routing": routing, "tolerance": 0}
    result = netnines.compare(old.network(), new.network(), **asked)
    assert result.service == result.after.service == "traffic"
    assert {each.column for each in result.differences} == {"capacity"}
    for measure in ("unavailability", "outages_per_year"):
        figures = [getattr(side, measure).value for side in (result.before, result.after)]
        assert figures == close([was[measure], now[measure]])
    for required in (0.5, 0.99, 0.9999):
        gate = netnines.analyze(old.network(), **asked, require=required).requirement
        assert (gate.met, gate.decided) == (was["availability"] >= required, True)


@pytest.mark.parametrize("tolerance", [0, 0.3])
@pytest.mark.parametrize("seed", range(12))
def test_the_weak_points_of_traffic(seed, tolerance):
    case = traffic_truth.random_case(seed, most_links=7)
    truth = traffic_truth.truth_of(case)
    result = netnines.weakpoints(case.network(), demands=case.demands, tolerance=tolerance)
    assert result.service == "traffic" and (tolerance or result.guarantee == "exact")
    for point in result.elements:
        if own := point.unavailability.value:
            up = math.fsum(
                p for down, (p, _, lost, _) in truth.states.items() if lost and point.id not in down
            )
            whole = truth.measures["unavailability"]
            share = point.bounds["criticality"]
            true = 1 - up / (1 - own) / whole if whole else 0
            assert share.lower - 1e-9 <= true <= share.upper + 1e-9


def test_a_link_that_draws_too_much_traffic_has_a_negative_importance():
    ring = nx.Graph(
        [("a", "b", {"capacity": 1}), ("b", "c", {"capacity": 9}), ("c", "a", {"capacity": 9})]
    )
    result = netnines.weakpoints(ring, demands={"a": {"b": 5}}, link_availability=0.9, tolerance=0)
    assert (result.elements[-1].id, result.elements[-1].birnbaum) == ("a-b", close(-0.81))


CIRCUIT = nx.Graph()
HOURS = {"ab": (900, 9), "bc": (700, 6), "ad": (500, 8), "dc": (800, 5), "ac": (600, 7)}
for link, (up, repair) in HOURS.items():
    CIRCUIT.add_edge(*link, id=link, mtbf_hours=up, mttr_hours=repair)
PATHS = [(0.1, ["ab", "bc"]), (0.2, ["ad", "dc"])]
ROUTES = [{"capacity": capacity, "elements": links} for capacity, links in PATHS]


@pytest.mark.parametrize("need", [0.1, 0.2, 0.3])
def test_the_sla_of_routes_is_that_of_the_markov_chain(need):
    def is_down(failed):
        down = {list(HOURS)[element] for element in failed}
        return sum(size for size, links in PATHS if down.isdisjoint(links)) < need

    true = chance_above(list(HOURS.values())[:4], is_down, 730, 0.73)
    result = netnines.sla(CIRCUIT, routes=ROUTES, need=need, target="99.9%", threads=1)
    miss = result.miss_probability
    assert (result.service, result.sites, result.sources) == ("routes", None, None)
    assert abs(miss.value - true) <= miss.upper - miss.lower


def test_a_maintenance_window_leaves_a_circuit_on_one_route():
    result = netnines.compare(CIRCUIT, routes=ROUTES, need=0.1, down="ab")
    assert [point.id for point in result.new_single_points] == ["ad", "dc"]
    assert [(each.id, each.change) for each in result.differences] == [("ab", "down")]
    broken = netnines.compare(CIRCUIT, routes=ROUTES, need=0.3, down="ab")
    assert (broken.after.availability, broken.gone_single_points) == (0, [])


def test_the_last_input_chooses_unless_a_service_is_named():
    inputs = {"source": "a", "demands": {"a": {"c": 1}}, "link_capacity": 5}
    assert netnines.analyze(CIRCUIT).service == "connectivity"
    assert netnines.analyze(CIRCUIT, source="a").service == "customers"
    assert netnines.analyze(CIRCUIT, **inputs).service == "traffic"
    assert netnines.analyze(CIRCUIT, **inputs, routes=ROUTES, need=0.1).service == "routes"
    named = netnines.analyze(CIRCUIT, **inputs, service="connectivity", strict=True)
    assert named.unavailability == netnines.analyze(CIRCUIT).unavailability
    assert "unused-input" in [each.code for each in named.remarks]


@pytest.mark.parametrize(
    ("question", "service"),
    [("sla", "traffic"), ("design", "routes")],
)
def test_an_unanswered_question_is_refused_by_name(question, service):
    with pytest.raises(netnines.InputError, match=f"{question} .* the service {service}") as error:
        getattr(netnines, question)(CIRCUIT, service=service)
    assert error.value.code == "unanswered-service"


@pytest.mark.parametrize(
    "asked", [{"need": 1}, {"growth": 2}, {"service": "routes"}, {"service": "customers"}]
)
def test_an_option_without_its_input_is_refused(asked):
    with pytest.raises(netnines.InputError) as error:
        netnines.analyze(CIRCUIT, **asked)
    assert error.value.code == "missing-input"


@pytest.mark.parametrize("table", ["demands", "routes"])
def test_the_options_for_reading_reach_the_network_and_the_table(table, save):
    links = save("id,source,target,Up,directed\nx,a,b,0.9,yes\ny,b,a,0.9,yes\n", "links.csv")
    asked = {
        "demands": ("source,target,Busy\na,b,1\n", {"amount": "Busy"}, {"link_capacity": 5}),
        "routes": ("Busy,elements\n1,x\n1,y\n", {"capacity": "Busy"}, {"need": 1}),
    }
    text, column, more = asked[table]
    more |= {table: save(text, "table.csv"), "column": {"availability": "Up", **column}}
    result = netnines.analyze(links, undirected=True, keep_twins=True, **more)
    assert result.unavailability.value == close(0.01)


@pytest.mark.parametrize("question", ["weakpoints", "compare"])
@pytest.mark.parametrize(
    "asked", [{"routes": ROUTES, "need": 0.1}, {"demands": {"a": {"c": 1}}, "link_capacity": 5}]
)
def test_a_cancelled_question_has_true_bounds_and_can_be_shown(question, asked):
    ask, cancel = getattr(netnines, question), threading.Event()
    cancel.set()
    early, late = ask(CIRCUIT, **asked, down="ac", cancel=cancel), ask(CIRCUIT, **asked, down="ac")
    assert early.stopped_by == "interrupt" or early.converged
    assert "<table" in early._repr_html_()
    early, late = (getattr(each, "after", each).unavailability for each in (early, late))
    assert contains(early, late.value)
