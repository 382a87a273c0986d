"""Each question for each service, over groups, a layer and failing nodes."""

import itertools
import math
import random

import networkx as nx
import pytest
from sla.uniformisation import chance_above

import netnines

CUSTOMERS = {"a": 0, "b": 1, "c": 3, "d": 6}
PATHS = [(2, "abc"), (3, "adc"), (1, "ac")]
ROUTES = [{"capacity": size, "path": list(path)} for size, path in PATHS]
ASKED = {
    "connectivity": {"terminals": ["a", "b", "c"]},
    "customers": {"source": "a"},
    "routes": {"routes": ROUTES, "need": 3},
    "traffic": {"demands": {"a": {"c": 2}}, "link_capacity": 1, "routing": "optimal"},
}


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-15)


class Case:
    """Five links over a ring of four spans. A duct, a link and a node fail too."""

    def __init__(self, service, seed):
        rng, self.service, self.customers = random.Random(seed), service, CUSTOMERS
        sites, self.links = rng.sample("abcd", 4), ["ab", "bc", "ad", "cd", "ac"]
        names = ["s0", "s1", "s2", "s3", "duct", rng.choice(self.links), rng.choice("bcd")]
        self.hours = {name: (rng.uniform(300, 3000), rng.uniform(2, 12)) for name in names}
        self.fibre, self.needs = nx.Graph(), {}
        for number, ends in enumerate(itertools.pairwise([*sites, sites[0]])):
            self.fibre.add_edge(*ends, id=f"s{number}", **self.data(f"s{number}"))
        self.graph, in_duct = nx.Graph(), rng.sample(self.links, 2)
        for node, count in CUSTOMERS.items():
            self.graph.add_node(node, customers=count, **self.data(node))
        for link in self.links:
            way = rng.choice(list(nx.all_simple_edge_paths(self.fibre, *link)))
            spans = [self.fibre.edges[hop]["id"] for hop in way]
            groups = ["duct"] if link in in_duct else []
            self.graph.add_edge(*link, id=link, spans=spans, groups=groups, **self.data(link))
            self.needs[link] = {link, *link, *spans, *groups}

    def data(self, name):
        if name not in self.hours:
            return {"availability": 1}
        return dict(zip(("mtbf_hours", "mttr_hours"), self.hours[name], strict=True))

    def network(self):
        groups = [{"id": "duct", **self.data("duct")}]
        return netnines.read(self.graph, over=self.fibre, groups=groups)

    def share_down(self, down):
        up = nx.Graph([tuple(x) for x, needs in self.needs.items() if needs.isdisjoint(down)])
        if self.service == "routes":
            return sum(size for size, path in PATHS if nx.is_path(up, path)) < 3
        if self.service == "traffic":
            return "a" not in up or "c" not in up or nx.edge_connectivity(up, "a", "c") < 2
        reached = nx.node_connected_component(up, "a") if "a" in up else {"a"}
        if self.service == "connectivity":
            return not reached >= {"b", "c"}
        lost = sum(count for node, count in self.customers.items() if node not in reached)
        return lost / sum(self.customers.values())

    def unavailability(self, **pinned):
        chances = {name: repair / (up + repair) for name, (up, repair) in self.hours.items()}
        chances |= pinned
        total = 0
        for states in itertools.product((False, True), repeat=len(chances)):
            parts = (q if x else 1 - q for q, x in zip(chances.values(), states, strict=True))
            if chance := math.prod(parts):
                total += chance * self.share_down(set(itertools.compress(chances, states)))
        return total


@pytest.mark.parametrize("service", ASKED)
@pytest.mark.parametrize("seed", range(3))
def test_weakpoints_compare_and_require(service, seed):
    case, asked = Case(service, seed), {**ASKED[service], "tolerance": 0}
    network, true = case.network(), case.unavailability()
    weak = netnines.weakpoints(network, **asked)
    assert (weak.service, weak.unavailability.value) == (service, close(true))
    birnbaum = {point.id: point.birnbaum for point in weak.elements}
    for name in case.hours:
        difference = case.unavailability(**{name: 1}) - case.unavailability(**{name: 0})
        assert birnbaum.get(name, 0) == close(difference)
    change = netnines.compare(network, **asked, down="duct")
    assert change.before.unavailability.value == close(true)
    assert change.after.unavailability.value == close(case.unavailability(duct=1))
    for factor in (0.999, 1.001):
        gate = netnines.analyze(network, **asked, require=1 - factor * true).requirement
        assert (gate.met, gate.decided) == (factor > 1, True)


@pytest.mark.parametrize("service", ["connectivity", "customers", "routes"])
@pytest.mark.parametrize("seed", range(3))
def test_the_report_and_its_sla(service, seed):
    case = Case(service, seed)
    asked = {**ASKED[service], "service": service, "target": "99.5%"}
    if service == "customers":
        asked["terminals"], case.customers = ["c"], {"c": 1}
    result = netnines.report(case.network(), **asked)
    assert result.unavailability.value == pytest.approx(case.unavailability(), rel=1e-6)
    names = list(case.hours)

    def is_down(failed):
        return case.share_down({names[e] for e in failed}) == 1

    true = chance_above(list(case.hours.values()), is_down, 730, 3.65)
    miss = result.sla.miss_probability
    assert result.sla.service == service and abs(miss.value - true) <= miss.upper - miss.lower


@pytest.mark.parametrize("service", ["connectivity", "customers"])
@pytest.mark.parametrize("seed", range(3))
def test_design(service, seed):
    case, costs = Case(service, seed), {"ac": 1, "cd": 2}
    for link, cost in costs.items():
        case.graph.edges[tuple(link)].update(candidate=True, cost=cost)
    result = netnines.design(case.network(), **ASKED[service], tolerance=0)
    for design in result.front:
        unbuilt = dict.fromkeys(costs.keys() - set(design.links), 1)
        assert design.unavailability.value == close(case.unavailability(**unbuilt))
    assert result.front[-1].unavailability.value == close(case.unavailability())


def test_a_refusal_or_a_doubt_offers_the_services_that_were_given():
    ring = nx.cycle_graph("abc")
    asked = {
        "source": "a",
        "demands": {"a": {"b": 1}},
        "link_capacity": 1,
        "link_availability": 0.9,
    }
    with pytest.raises(netnines.InputError) as error:
        netnines.sla(ring, **asked, target=0.9)
    assert error.value.fixes == [{"service": "customers"}]
    (doubt,) = [x for x in netnines.analyze(ring, **asked).remarks if x.code == "service-not-named"]
    assert doubt.fixes == [{"service": "traffic"}, {"service": "customers"}]
    with pytest.raises(netnines.InputError, match="netnines protect"):
        netnines.design(ring, routes=ROUTES, need=1)


def test_spares_says_that_it_ignores_the_customers():
    plan = netnines.spares(Case("connectivity", 0).network(), count=1)
    assert "unused-customers" in [each.code for each in plan.remarks]


def test_a_page_about_traffic_does_not_say_that_the_network_goes_down():
    page = netnines.report(Case("traffic", 0).network(), **ASKED["traffic"]).html
    assert "enough to drop some traffic" in page and "take the network down" not in page
