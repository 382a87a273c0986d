"""One period's downtime with devices and batteries, against closed forms and long-run means."""

import math

import pytest
from feeders import YEAR, Feeder, random_feeder
from scipy import integrate, stats

import netnines


def one_link(*nodes, **cells):
    link = {"id": "main", "source": "a", "target": "b", "failures_per_year": 0.5, "mttr_hours": 20}
    backup = link | {"id": "backup", "failures_per_year": 0, "standby": True}
    links = [link, backup | cells] if cells else [link | {"failures_per_year": 0}]
    return Feeder(links, [{"id": "a"}, *(nodes or [{"id": "b"}])], ["a"]).network()


def yearly_sla(network, hours, **options):
    return netnines.sla(network, target=1 - hours / YEAR, period="year", tolerance=0.03, **options)


def test_a_cold_backup_misses_at_the_second_switch():
    result = yearly_sla(one_link(switch_hours=1), 1.5)
    assert result.miss_probability.value == pytest.approx(stats.poisson.sf(1, 0.5), rel=0.04)


def test_a_backup_that_does_not_close_waits_for_the_repair():
    network = one_link(switch_hours=0, switch_success=0.9)
    result = yearly_sla(network, 10, repair_shape="fixed")
    assert result.miss_probability.value == pytest.approx(-math.expm1(-0.05), rel=0.04)


@pytest.mark.parametrize(
    ("shape", "repair"),
    [
        ("exponential", stats.expon(scale=6)),
        ("lognormal", stats.lognorm(1, scale=6 * math.exp(-0.5))),
        ("fixed", stats.uniform(6 - 1e-9, 2e-9)),
    ],
)
def test_a_battery_hides_the_start_of_each_repair(shape, repair):
    network = one_link({"id": "b", "failures_per_year": 0.01, "mttr_hours": 6, "battery_hours": 4})
    result = yearly_sla(network, 1, repair_shape=shape)
    assert result.miss_probability.value == pytest.approx(0.01 * repair.sf(5), rel=0.04)
    beyond = integrate.quad(repair.sf, 4, 2000, points=[6, 50])[0]
    assert result.mean_downtime_minutes.value == pytest.approx(60 * 0.01 * beyond, rel=0.04)


def test_a_battery_that_outlasts_a_fixed_repair_hides_it_all():
    network = one_link({"id": "b", "failures_per_year": 9, "mttr_hours": 3, "battery_hours": 4})
    assert yearly_sla(network, 1, repair_shape="fixed").miss_probability.upper == 0


@pytest.mark.parametrize("seed", range(4))
def test_each_sites_mean_is_the_long_run_figure(seed):
    feeder = random_feeder(seed, rate=0.5, size=5, spreads=seed > 0)
    network, options = feeder.network(), {"source": feeder.sources}
    expected = {x.id: x.downtime_minutes_per_year for x in netnines.sites(network, **options).sites}
    for site in yearly_sla(network, 10, **options).sites:
        near = pytest.approx(expected[site.id].value, rel=0.05, abs=0.1)  # two faults, and a tie
        assert site.mean_downtime_minutes.value == near
