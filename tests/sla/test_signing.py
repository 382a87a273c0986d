"""The yes or no of an SLA, and its periods."""

import math

import networkx as nx
import pytest

from netnines import InputError, sla

YEARLY = {"mtbf_hours": 8760, "mttr_hours": 4}
LINK = nx.Graph([("a", "b", YEARLY)])


@pytest.mark.parametrize(
    ("period", "hours"), [("week", 168), ("30d", 720), ("10 days", 240), (90, 2160), ("1.5", 36)]
)
def test_any_outage_in_a_period_misses_100_percent(period, hours):
    result = sla(LINK, target="100%", period=period)
    truth = 1 - 8760 / 8764 * math.exp(-hours / 8760)
    assert result.period_hours == hours
    assert result.miss_probability.value == pytest.approx(truth, rel=0.1)
    assert result.can_sign is (truth < 0.05)
    assert sla(LINK, target="100%", period=result.period).period_hours == hours


@pytest.mark.parametrize("period", [0, -3, "0d", "3 weeks", "nan", True])
def test_a_bad_period_is_refused(period):
    with pytest.raises(InputError, match="30d"):
        sla(LINK, target="99%", period=period)


def test_a_target_above_the_long_run_says_what_it_rests_on(cli, save):
    file = save("source,target,mtbf_hours,mttr_hours\na,b,8760,4\n")
    text = " ".join(cli("sla", file, "--target", "100%", "--period", "week").out.split())
    assert "Can be signed: yes" in text
    assert "100% a week, at a risk of 5% Long run 99.95" in text
    assert "a higher target rests on outages being rarer than the risk" in text
    yearly = cli("sla", file, "--target", "99%", "--period", "year").out
    assert "Can be signed: yes" in yearly and "long-run" not in yearly


def test_the_average_does_not_hide_a_site_that_cannot_be_signed_for():
    star = nx.Graph([("hub", "big", {"mtbf_hours": 1e6, "mttr_hours": 4}), ("hub", "far", YEARLY)])
    nx.set_node_attributes(star, {"hub": 0, "big": 1000, "far": 1}, "customers")
    result = sla(star, source="hub", target="99.9%", period="year")
    assert result.miss_probability.upper < 0.05 and result.can_sign is False
    assert {site.id: site.can_sign for site in result.sites} == {
        "hub": True,
        "big": True,
        "far": False,
    }
