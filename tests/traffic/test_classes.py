"""Known values of delivered traffic, the gates on it, and the columns of demands and directions."""

import io
import math

import pytest
from traffic_truth import ISP, holds, sized_grid

import netnines
from netnines import InputError
from netnines.engine.traffic import search

ONE_LINK = "source,target,availability,capacity\na,b,0.9,10\n"


def demands(port="", others="", target=""):
    rows = f"Hub,Town,25,{others},\nHub,Port,30,{port},{target}\nHub,Farm,2,{others},\n"
    return io.StringIO("source,target,amount,priority,sla_target\n" + rows)


def isp():
    tables = {name: io.StringIO(ISP[name]) for name in ("nodes", "groups")}
    return netnines.read(io.StringIO(ISP["links"]), **tables)


def run(links, wanted, **options):
    return netnines.traffic(io.StringIO(links), io.StringIO(wanted), **options)


@pytest.mark.parametrize(
    ("classes", "options", "known"),
    [
        ((), {}, (1.4839151263e-4, 6.4190208133e-4, 3.0465452531e-4)),
        ((1, 2), {}, (1.4839151263e-4, 6.4190208133e-4, 8.0024510735e-5)),
        ((), {"growth": 0.5}, (8.4955277781e-5, 4.1733587182e-4, 8.0024510735e-5)),
        ((), {"load": "0.5=24"}, (8.4955277781e-5, 4.1733587182e-4, 8.0024510735e-5)),
    ],
)
def test_the_isp_delivers_its_known_share(classes, options, known):
    result = netnines.traffic(isp(), demands(*classes), **options)
    port = next(row for row in result.demands if row.target == "Port")
    found = result.traffic_lost, result.unavailability, port.unavailability
    assert [each.value for each in found] == pytest.approx(known, rel=1e-9)


@pytest.mark.parametrize("question", [netnines.traffic, netnines.analyze, netnines.weakpoints])
def test_the_gate_judges_what_is_delivered_and_each_own_target(question):
    def verdict(wanted, **options):
        return question(isp(), demands=wanted, require="99.98%", **options).requirement

    assert not verdict(demands())
    assert verdict(demands(), delivered=True)
    assert verdict(demands(1, 2, "99.99%"), delivered=True)
    missed = verdict(demands(target="99.99%"), delivered=True)
    assert missed.decided and not missed and "Hub-Port" in missed.sentence


def test_compare_gives_the_change_in_what_is_delivered():
    result = netnines.compare(isp(), demands=demands(), down="x1", delivered=True)
    after = netnines.traffic(isp(), demands(), down="x1").traffic_lost.value
    assert result.change.unavailability.value == pytest.approx(after - 1.4839151263e-4, rel=1e-8)


def test_sampling_estimates_the_share_that_the_bounds_leave_open(monkeypatch):
    network, wanted = sized_grid()
    truth = netnines.traffic(network, wanted, tolerance=0).traffic_lost.value
    step = search.ScenarioSearch.step

    def brief_step(self, budget, gap):
        step(self, budget, gap)
        self.exhausted = self.scenarios > 100

    monkeypatch.setattr(search.ScenarioSearch, "step", brief_step)
    for seed in range(3):
        result = netnines.traffic(network, wanted, delivered=True, seed=seed)
        estimate, bounds = result.estimate, result.unavailability
        assert holds(estimate, truth) and holds(bounds, truth)
        assert estimate.upper - estimate.lower < (bounds.upper - bounds.lower) / 3


@pytest.mark.parametrize(
    ("capacity", "target", "most"), [(10, 0.9, 2.5), (10, 0.95, 0), ("unlimited", 0.9, math.inf)]
)
def test_headroom_is_round_or_none_or_without_end(capacity, target, most):
    links = ONE_LINK.replace(",10", f",{capacity}")
    assert run(links, "source,target,amount\na,b,4", headroom=target).max_growth == most


@pytest.mark.parametrize(
    ("load", "words"), [(["1=8", "0.5=12"], "add up to 20, not to 24"), ("1", "a factor and its")]
)
def test_the_hours_must_make_a_day(load, words):
    with pytest.raises(InputError, match=words):
        run(ONE_LINK, "source,target,amount\na,b,4", load=load)


def test_status_and_both_ways_choose_the_demands():
    wanted = "id,source,target,amount,status,bidirectional\n"
    wanted += "x,a,b,1,live,yes\ny,a,b,2,planned,\nz,a,b,4,decommissioned,\n"
    rows = run(ONE_LINK, wanted).demands
    assert [(row.id, row.source) for row in rows] == [("x", "a"), ("x (back)", "b")]
    assert run(ONE_LINK, wanted, include_planned=True).total_traffic == 4


def test_no_traffic_takes_the_greatest_metric_of_is_is():
    links = "source,target,availability,capacity,metric\na,b,0.9,9,10\na,b,0.9,9,{}\n"
    found = [run(links.format(x), "source,target,amount\na,b,1") for x in (2**24 - 1, 2**24 - 2)]
    assert [each.unavailability.value for each in found] == pytest.approx([0.1, 0.01])


@pytest.mark.parametrize("suffix", ["csv", "graphml", "xlsx"])
def test_converted_demands_keep_their_classes(suffix, tmp_path):
    import networkx as nx

    row = {"source": "a", "target": "b", "amount": 4}
    own = {"priority": 1, "sla_target": 0.95, "bidirectional": True}
    graph = nx.Graph(demands=[row | own, row | {"status": "planned"}, row])
    graph.add_edge("a", "b", capacity=5, availability=0.9)
    netnines.convert(graph, tmp_path / f"out.{suffix}")
    before, after = netnines.traffic(graph), netnines.traffic(tmp_path / f"out.{suffix}")
    assert before.total_traffic == 12 and len(before.demand_targets) == 2
    assert (before.priorities, before.demand_targets) == (after.priorities, after.demand_targets)
