"""Scenarios that are bounded by the demands' detours, without routing, against truth tables."""

import math

import pytest
from delivery_truth import figures_and_truths, known, run
from traffic_truth import holds, sized_grid

import netnines
from netnines.engine.traffic import search
from netnines.engine.traffic.figures import Figures
from netnines.engine.traffic.router import Pass, Router
from netnines.model.budget import Budget
from netnines.study.traffic.prepare import prepare_traffic


def one_pass(monkeypatch, threshold, routed_before):
    """Makes each search a single pass. Gives the list that their tallies will go in."""
    tallies = []

    def step(self, budget, gap):
        settings = Pass(threshold, math.inf, 0, 0, self.goal.delivered, False, routed_before)
        tallies.append(self._pass(settings, budget))
        self._take(tallies[-1], settings)
        self.exhausted = True

    monkeypatch.setattr(search.ScenarioSearch, "step", step)
    return tallies


@pytest.mark.parametrize("delivered", [False, True])
@pytest.mark.parametrize("seed", range(14))
def test_every_interval_holds_the_truth(seed, delivered, monkeypatch):
    """With ties, priorities, bundles and latency limits, and with detours of each depth."""
    (case, table), screened = known(seed, "shortest"), 0
    for threshold in (0.5, 1e-2, 1e-3, 1e-5):
        for routed_before in (4, 16, 10**6):
            tallies = one_pass(monkeypatch, threshold, routed_before)
            result = run(case, delivered=delivered)
            screened += tallies[0].screened
            for found, truth in figures_and_truths(result, case, table, delivered):
                slack = 1e-9 * abs(truth) + 1e-13
                assert found.lower - slack <= truth <= found.upper + slack
    assert screened or seed == 0  # there, the one demand's link never fails


@pytest.mark.parametrize("seed", range(3))
def test_the_mean_over_a_day_holds_the_truth(seed, monkeypatch):
    one_pass(monkeypatch, 1e-2, 10**6)
    result = run(known(seed, "shortest")[0], delivered=True, load={1: 18, 2: 6})
    usual, peak = (figures_and_truths(result, *known(seed, "shortest", x), True) for x in (1, 2))
    for (found, at_usual), (_, at_peak) in zip(usual, peak, strict=True):
        assert holds(found, 0.75 * at_usual + 0.25 * at_peak)


@pytest.mark.parametrize("delivered", [False, True])
def test_screening_narrows_the_bounds_on_a_network_that_is_full_to_the_brim(delivered):
    network, demands = sized_grid(3, 3)
    exact = netnines.traffic(network, demands, tolerance=0, delivered=delivered)
    system = prepare_traffic(network, demands, {"routing": "shortest", "growth": 1}).system
    widths = []
    for routed_before in (0, 30, 10**6):
        router, budget = Router(system, "shortest", 1 << 26), Budget()
        router.all_up(budget)
        for threshold in (1e-3, 1e-4, 1e-5):  # the later passes use what the earlier ones found
            settings = Pass(threshold, math.inf, 0, 0, delivered, False, routed_before)
            tally, forks = router.top(settings, budget)
            tally.add(router.slice(settings, forks, 1, 0, budget))
            found = Figures.unknown(system).with_pass(tally, system, False)
            assert tally.up + tally.down + tally.down_open == pytest.approx(1, rel=1e-12)
            assert holds(found.unmet.unavailability, exact.some_demand_unmet.value)
            assert holds(found.dropped, exact.traffic_lost.value)
            assert holds(found.loss, exact.traffic_unmet.value)
            assert holds(found.frequency, exact.outages_per_year.value / 8760)
        widths.append(found.measure(delivered).unknown)
    assert widths[-1] < widths[0]


@pytest.mark.parametrize("delivered", [False, True])
def test_nine_in_ten_estimates_hold_the_truth(delivered, monkeypatch):
    network, demands = sized_grid(3, 3)
    truth = netnines.traffic(network, demands, tolerance=0, delivered=delivered).unavailability
    tallies = one_pass(monkeypatch, 1e-3, 30)
    monkeypatch.setattr(search, "_MOST_DRAWS", 400)
    monkeypatch.setattr(search.ScenarioSearch, "stays_wide", lambda *_: True)
    runs = [netnines.traffic(network, demands, delivered=delivered, seed=x) for x in range(50)]
    assert tallies[0].screened
    assert sum(holds(each.estimate, truth.value) for each in runs) >= 45
    estimate, bounds = runs[0].estimate, runs[0].unavailability
    assert estimate.upper - estimate.lower < (bounds.upper - bounds.lower) / 2
