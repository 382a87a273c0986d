"""Delivered traffic, priorities, loads, bundles and headroom, against truth tables."""

import pytest
from delivery_truth import figures_and_truths, known, measure_of, run

import netnines
from netnines.engine.traffic import search

CASES = [(seed, "shortest") for seed in range(14)] + [(seed, "optimal") for seed in range(4)]


def close(value, noise=1e-15):
    return pytest.approx(value, rel=1e-9, abs=noise)


def importances_and_truths(case, table, routing, delivered):
    result = netnines.weakpoints(
        case.network(keep_twins=True),
        demands=case.demands,
        routing=routing,
        delivered=delivered,
        tolerance=0,
    )
    for point in result.elements:
        if point.id in table.failing:
            yield point.bounds["birnbaum"], table.birnbaum(point.id, measure_of(case, delivered))


@pytest.mark.parametrize("delivered", [False, True])
@pytest.mark.parametrize(("seed", "routing"), CASES)
def test_every_figure_matches_the_truth_table(seed, routing, delivered):
    case, table = known(seed, routing)
    result = run(case, routing=routing, delivered=delivered)
    assert result.guarantee == "exact"
    for found, truth in figures_and_truths(result, case, table, delivered):
        assert found.value == close(truth)
    for found, truth in importances_and_truths(case, table, routing, delivered):
        assert found.lower == found.upper == close(truth, 1e-12)
    for row in result.scenarios:
        lost = table.states[frozenset(row.elements)][1]
        assert row.traffic_lost.value == close(measure_of(case, True)(lost))


@pytest.mark.parametrize("delivered", [False, True])
@pytest.mark.parametrize(("seed", "routing"), CASES)
def test_every_interval_holds_the_truth_when_stopped_early(seed, routing, delivered, monkeypatch):
    case, table = known(seed, routing)
    step = search.ScenarioSearch.step
    monkeypatch.setitem(search._FEW_RISKS, routing, 0)

    def counted_step(self, budget, gap):
        step(self, budget, gap)
        self.passes = getattr(self, "passes", 0) + 1
        self.exhausted |= self.passes > seed % 3

    monkeypatch.setattr(search.ScenarioSearch, "step", counted_step)
    result = run(case, routing=routing, delivered=delivered)
    for found, truth in [
        *figures_and_truths(result, case, table, delivered),
        *importances_and_truths(case, table, routing, delivered),
    ]:
        slack = 1e-9 * abs(truth) + 1e-13
        assert found.lower - slack <= truth <= found.upper + slack


@pytest.mark.parametrize("delivered", [False, True])
@pytest.mark.parametrize(("seed", "routing"), CASES[:3] + CASES[-1:])
def test_figures_are_means_over_the_day(seed, routing, delivered):
    result = run(known(seed, routing)[0], routing=routing, delivered=delivered, load={1: 18, 2: 6})
    usual, peak = (figures_and_truths(result, *known(seed, routing, x), delivered) for x in (1, 2))
    for (found, at_usual), (_, at_peak) in zip(usual, peak, strict=True):
        assert found.value == close(0.75 * at_usual + 0.25 * at_peak)


@pytest.mark.parametrize("delivered", [False, True])
@pytest.mark.parametrize("seed", range(5))
def test_the_headroom_is_the_last_growth_that_reaches_it(seed, delivered):
    case, _ = known(seed, "shortest")

    def down(growth):
        return run(case, growth=growth, delivered=delivered).unavailability.value

    allowed = (down(0.01) + down(50)) / 2
    most = run(case, headroom=1 - allowed, delivered=delivered, growth=3).max_growth
    assert down(most) <= allowed * (1 + 1e-9) and down(most * 1.00001) > allowed
