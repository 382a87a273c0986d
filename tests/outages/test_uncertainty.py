"""Plausible ranges against closed forms, plain sampling, and logs whose truth is known."""

import math
import subprocess
import sys

import networkx as nx
import numpy as np
import pytest
from made_up_logs import World, ring_with_spurs

import netnines

BOTH_DEFAULTS = math.exp(math.hypot(math.log(3), math.log(2)))


def ends(quantity):
    return [quantity.lower, quantity.value, quantity.upper]


def with_data(graph, **columns):
    for *_, link in graph.edges(data=True):
        link.update(columns)
    return graph


@pytest.mark.parametrize(("graph", "power"), [(nx.path_graph(4), 1), (nx.cycle_graph(5), 2)])
def test_a_default_is_one_draw_for_all(graph, power):
    graph = with_data(graph, length_km=2)
    result = netnines.analyze(graph, uncertainty=True)
    down, factor = result.unavailability.value, BOTH_DEFAULTS**power
    expected = [down / factor, down, down * factor]
    assert ends(result.plausible.unavailability) == pytest.approx(expected, rel=0.04 * power)
    assert result.plausible.mean_outage_hours.upper == pytest.approx(48 / power, rel=0.01)
    assert result.uncertain_inputs[0].input == "the default failure rate"
    assert result.uncertain_inputs[0].share == pytest.approx(0.715, abs=0.03)
    plain = netnines.analyze(graph)
    assert plain.plausible is None and plain.unavailability == result.unavailability
    assert plain._default_error == pytest.approx(factor, rel=0.01)


def test_stated_data_are_sure_and_a_default_repair_leaves_a_probability_alone():
    result = netnines.analyze(
        nx.cycle_graph(4), link_availability=0.99, repair_hours=4, uncertainty=True
    )
    assert ends(result.plausible.unavailability) == pytest.approx([result.unavailability.value] * 3)
    assert result.plausible.outages_per_year.upper == pytest.approx(
        2 * result.outages_per_year.value, rel=0.01
    )
    assert result._default_error == 1


SERVICES = {
    "connectivity": {"terminals": ["a", "c"]},
    "customers": {"source": "a", "terminals": ["c"]},
    "traffic": {"demands": {"a": {"c": 1}}, "link_capacity": 5},
    "routes": {"routes": [{"capacity": 1, "path": x} for x in ("a|c", "a|b|c")], "need": 1},
}


@pytest.mark.parametrize("service", SERVICES)
def test_error_factors_are_independent_for_every_service(service):
    ring = with_data(nx.cycle_graph("abc"), failures_per_year=20, mttr_hours=30, error_factor=5)
    odds = 20 * 30 / 8760 * np.random.default_rng(0).lognormal(0, math.log(5) / 1.645, (3, 10**5))
    up = 1 / (1 + odds)
    expected = np.quantile((1 - up[0]) * (1 - up[1] * up[2]), [0.05, 0.5, 0.95])
    result = netnines.analyze(ring, **SERVICES[service], uncertainty=True)
    assert ends(result.plausible.unavailability) == pytest.approx(expected, rel=0.07)


def test_both_sides_of_a_comparison_get_the_same_draws():
    graph = with_data(ring_with_spurs(), length_km=2)
    result = netnines.compare(graph, source="n0", failure_factor=1.01, uncertainty=True)
    change = result.change.unavailability.value
    expected = [change / BOTH_DEFAULTS, change, change * BOTH_DEFAULTS]
    assert ends(result.plausible.unavailability) == pytest.approx(expected, rel=0.05)


def test_a_saving_has_the_range_of_the_same_comparison():
    graph = with_data(nx.path_graph("abcd"), length_km=30)
    ring = graph.copy()
    ring.add_edge("a", "d", length_km=50)
    change = netnines.compare(graph, ring, source="a", uncertainty=True).plausible
    ring.edges["a", "d"].update(candidate=True, cost=1)
    [point] = netnines.design(ring, source="a", budget=1, uncertainty=True).front
    expected = ends(-change.downtime_minutes_per_year)
    assert ends(point.plausible_minutes_saved_per_year) == pytest.approx(expected, rel=0.03)
    assert expected[2] / expected[1] == pytest.approx(BOTH_DEFAULTS, rel=0.05)


def test_the_seed_and_not_the_threads_decide():
    world, graph = World(), ring_with_spurs()
    asked = {"outages": world.drawn(graph, 0)[1], **world.period, "source": "n0"}
    one, two = (netnines.analyze(graph, **asked, threads=count).plausible for count in (1, 2))
    assert one == two != netnines.analyze(graph, **asked, seed=1).plausible
    assert netnines.analyze(graph, **asked, uncertainty=False).plausible is None


def test_the_range_from_a_log_mostly_holds_the_truth():
    world, graph, held = World(sigma=1), ring_with_spurs(), 0
    for seed in range(12):
        true, tickets = world.drawn(graph, seed)
        down = netnines.analyze(true, source="n0").unavailability.value
        result = netnines.analyze(graph, source="n0", outages=tickets, **world.period, threads=1)
        lower, _, upper = ends(result.plausible.unavailability)
        held += lower <= down <= upper < 12 * lower
    assert held >= 9


def test_the_note_on_defaults_needs_no_flag_and_no_numpy(tmp_path, cli):
    (links := tmp_path / "links.csv").write_text("source,target,length_km\na,b,45\n")
    run = cli("analyze", links, "--strict")
    assert run.status == 0
    assert "about 39 minutes to 8.8 hours a year, as it rests on default failure data" in run.out
    code = "import netnines, sys; netnines.analyze(sys.argv[1]); assert 'numpy' not in sys.modules"
    subprocess.run([sys.executable, "-c", code, links], check=True)
    assert "8.8 hours" in netnines.report(links).html.replace("\u00a0", " ")


@pytest.mark.parametrize("service", SERVICES)
def test_weak_points_and_scenarios_have_ranges_too(service):
    ring = with_data(nx.cycle_graph("abc"), length_km=2)
    asked = {**SERVICES[service], "uncertainty": True}
    plausible = netnines.analyze(ring, **asked).plausible.unavailability
    found = netnines.weakpoints(ring, **asked).plausible.unavailability
    assert ends(found) == pytest.approx(ends(plausible), rel=0.01)
    study = netnines.Study(ring).with_scenario("slow", repair_factor=2)
    result = netnines.compare(study, **asked)
    assert result.before.plausible.unavailability == plausible
    # Two links must be down, so repairs twice as long give four times the downtime.
    (slow,), before = result.scenarios, np.array(ends(plausible))
    assert ends(slow.plausible.unavailability) == pytest.approx(4 * before, rel=0.02)
    assert ends(slow.plausible_change.unavailability) == pytest.approx(3 * before, rel=0.02)
