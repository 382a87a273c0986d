"""A page, its SLA and its gate are about the service that was asked."""

import io

import pytest

import netnines

HEADER = "id,source,target,mtbf_hours,mttr_hours,capacity\n"
PAIRS = ("ab", "bc", "cd", "da", "ac", "bd")
MESH = HEADER + "".join(f"{u}{v},{u},{v},990,10,10\n" for u, v in PAIRS)
CIRCUIT = {"routes": [{"capacity": 1, "path": path} for path in ("a|b|c", "a|d|c")], "need": 1}
DEMANDS = {"demands": {"a": {"c": 8}, "b": {"c": 8}}}


def mesh():
    return netnines.read(io.StringIO(MESH))


def test_the_sla_and_the_gate_are_the_circuits():
    result = netnines.report(mesh(), **CIRCUIT, target="99.99%", require="99.99%")
    alone = netnines.sla(mesh(), **CIRCUIT, target="99.99%")
    assert (result.asked_service, result.sla.service) == ("routes", "routes")
    assert result.sla.miss_probability == alone.miss_probability
    assert result.by_routes.unavailability.value == pytest.approx((1 - 0.99**2) ** 2)
    assert result.requirement.decided and not result.requirement.met
    assert result.service == "connectivity" and result.unavailability.value < 1e-5
    assert "for the fixed routes" in result.html and "for all sites" not in result.html


@pytest.mark.parametrize("service", ["connectivity", "customers", "traffic", "routes"])
def test_a_named_service_heads_the_page_and_the_others_keep_their_sections(service):
    asked = {**CIRCUIT, **DEMANDS, "source": "a", "service": service, "require": "99.9%"}
    result, alone = netnines.report(mesh(), **asked), netnines.analyze(mesh(), **asked)
    assert result.service == result.asked_service == result.weakpoints.service == service
    assert result.unavailability.value == pytest.approx(alone.unavailability.value)
    assert result.requirement == alone.requirement
    assert result.sites and result.traffic and result.capacity


def test_demands_choose_the_gate():
    result = netnines.report(mesh(), **DEMANDS, require="99.9%")
    assert result.requirement.decided and not result.requirement.met
    assert result.by_traffic.unavailability.value == result.traffic.unavailability.value


def test_traffic_has_no_sla():
    with pytest.raises(netnines.InputError, match="sla is not answered for the service traffic"):
        netnines.report(mesh(), **DEMANDS, service="traffic", target="99%")


def test_demands_over_directed_links_need_no_terminals():
    links = io.StringIO("source,target,availability,capacity,directed\na,b,0.9,1,yes\n")
    result = netnines.report(links, demands={"a": {"b": 1}})
    assert result.service == "traffic"
    assert result.availability.value == pytest.approx(0.9)
