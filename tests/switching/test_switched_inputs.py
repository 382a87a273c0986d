"""What the columns of devices and batteries mean, and what may not pass over them in silence."""

import io
import itertools
import json
import math
import re
import subprocess
import sys

import pytest
from feeders import YEAR, Feeder, bus_2, random_feeder

import netnines
from netnines.model.budget import Budget
from netnines.services.choice import service_for
from netnines.views import view_of

HEADER = "id,source,target,failures_per_year,mttr_hours"


def table(columns, *rows):
    return io.StringIO("\n".join([f"{HEADER},{columns}", *rows]))


def backup(hours="", success=""):
    rows = "main,a,b,1,10,,,", f"spare,a,b,0,10,yes,{hours},{success}"
    return table("standby,switch_hours,switch_success", *rows)


def codes(result):
    return [each.code for each in result.remarks if each.level == "warning"]


def test_a_cold_backup_costs_its_time_or_the_repair():
    result, faults = netnines.analyze(backup(0.5, "90%")), 1 / (1 + 10 / YEAR)
    assert result.outages_per_year.value == pytest.approx(faults)
    assert result.switching_minutes_per_year.value == pytest.approx(faults * 0.9 * 30)
    assert result.repair_minutes_per_year.value == pytest.approx(faults * 0.1 * 600)
    assert result.warnings == []


def test_a_quick_switch_is_momentary():
    quick = netnines.analyze(backup(), switch_hours=5 / 60)
    assert (quick.unavailability, quick.outages_per_year) == (0, 0)
    assert quick.momentary_per_year.value == pytest.approx(1, rel=0.002)
    slow = netnines.analyze(backup(), switch_hours=5 / 60, momentary_minutes=3)
    assert (slow.momentary_per_year, slow.outages_per_year) == (0, quick.momentary_per_year)


def test_a_battery_hides_short_failures_for_every_service():
    nodes = [{"id": "b", "failures_per_year": 2, "mttr_hours": 3, "battery_hours": 6}, {"id": "a"}]
    network = Feeder([{"source": "a", "target": "b", "availability": 1, "capacity": 1}], nodes, [])
    bare = 6 / (YEAR + 6)
    for options in (
        {},
        {"source": "a"},
        {"demands": [{"source": "a", "target": "b", "amount": 1}]},
    ):
        result = netnines.analyze(network.network(), **options)
        assert result.unavailability.value == pytest.approx(bare * math.exp(-2))
        assert result.mean_outage_hours.value == pytest.approx(3)


@pytest.mark.parametrize(
    ("columns", "cells", "words"),
    [
        ("breaker", "middle", "names no end"),
        ("disconnector", "yes", "names no end"),
        ("standby,switch_hours", "yes,-1", "negative"),
        ("standby,switch_success", "yes,1.5", "not a probability"),
    ],
)
def test_a_bad_cell_is_refused_with_its_line(columns, cells, words):
    with pytest.raises(netnines.InputError, match=words) as refused:
        netnines.analyze(table(columns, f"l,a,b,1,10,{cells}"))
    assert refused.value.line == 2


def test_switching_needs_rates():
    links = io.StringIO("source,target,availability,standby\na,b,0.99,no\na,b,0.99,yes")
    with pytest.raises(netnines.InputError, match="no failure rate"):
        netnines.analyze(links)


@pytest.mark.parametrize("column", ["status,normally open", "Normally open,yes"])
def test_normally_open_is_standby_only_beside_devices(column):
    header, cell = column.split(",")

    def analyzed(breaker):
        rows = f"main,a,b,1,10,{breaker},", f"tie,a,b,0,10,,{cell}"
        return netnines.analyze(table(f"breaker,{header}", *rows))

    assert analyzed("both").mean_outage_hours.value == pytest.approx(1)
    assert analyzed("").mean_outage_hours.value == pytest.approx(10)
    assert (codes(analyzed("both")), codes(analyzed(""))) == ([], ["open-left-out"])


@pytest.mark.parametrize("column", ["Recloser,yes", "Fuse at,B1", "device,fuse"])
def test_a_feeder_whose_devices_were_not_read_is_warned_of(column):
    header, cell = column.split(",")
    result = netnines.analyze(table(header, f"l,a,b,1,10,{cell}", "m,b,c,1,10,"), source="a")
    assert any("SAIFI" in each and header in each for each in result.warnings)


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (netnines.pairs, {}),
        (netnines.polynomial, {}),
        (netnines.analyze, {"routes": [{"elements": "main", "capacity": 1}], "need": 1}),
        (netnines.analyze, {"demands": [{"source": "a", "target": "b", "amount": 1}]}),
    ],
)
def test_no_question_passes_over_devices_in_silence(function, options):
    links = table("standby,capacity", "main,a,b,1,10,no,5", "spare,a,b,1,10,yes,5")
    assert "switching-not-counted" in codes(function(links, **options))


def test_the_papers_methods_refuse_devices():
    with pytest.raises(netnines.InputError, match="does not count switching"):
        netnines.analyze(backup(), method="packing")


def test_with_the_main_link_down_the_backup_is_closed():
    rows = "main,a,b,1,10,no", "spare,a,b,2,10,yes"
    result = netnines.analyze(table("standby", *rows), down="main")
    assert result.unavailability.value == pytest.approx(20 / (YEAR + 20))
    assert result.warnings == []


def test_a_link_that_is_never_up_trips_nothing():
    feeder = bus_2()
    down = netnines.analyze(feeder.network(), source="bus", down="to A2")
    links = [
        {"id": x["id"], "source": x["source"], "target": x["target"], "availability": 0}
        if x["id"] == "to A2"
        else x
        for x in feeder.links
    ]
    never = netnines.analyze(Feeder(links, feeder.nodes, []).network(), source="bus")
    assert never.unavailability.value == pytest.approx(down.unavailability.value)


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.graphml"])
def test_converting_keeps_devices_and_batteries(tmp_path, name):
    feeder = random_feeder(5, rate=1)
    first = feeder.links[0]
    twin = first | {"id": "twin", "source": first["target"], "target": first["source"]}
    feeder.links.append(twin | {"breaker": "source", "disconnector": None})
    feeder.nodes[3] |= {"failures_per_year": 2, "mttr_hours": 3, "battery_hours": 1}
    written = netnines.convert(feeder.network(), tmp_path / name)
    tables = {x: file for x in ("nodes", "groups") for file in written.files if f"_{x}." in file}
    before = netnines.analyze(feeder.network(), source=feeder.sources)
    after = netnines.analyze(tmp_path / name, source=feeder.sources, **tables)
    assert after.unavailability.value == pytest.approx(before.unavailability.value, rel=1e-9)
    assert written.warnings == []


def test_a_link_that_is_listed_both_ways_keeps_the_devices_of_both_rows():
    rows = [f"{a}{b},{a},{b},1,10,source" for a, b in ("ab", "ba", "bc", "cb", "cd", "dc")]
    assert {link.get("breaker") for link in netnines.read(table("breaker", *rows)).links} == {
        "both"
    }


def test_overlapping_faults_are_each_narrowed_in_their_own_time():
    feeder = random_feeder(7, rate=1, times=(0.5, 1, 3))
    for tie in feeder.ties:
        tie["switch_success"] = 1
    service = service_for(feeder.network(), {"source": feeder.sources}, counts_devices=True)
    customers = {node["id"]: node["customers"] for node in feeder.nodes}
    for first, second in itertools.permutations(feeder.failing, 2):
        for ages in ({first: 0.1}, {first: 0.7, second: 0.1}, {first: 1.5, second: 9}):
            lost = sum(customers[node] for node in customers.keys() - feeder.served(ages))
            numbered = {service.ids.index(name): hours for name, hours in ages.items()}
            share = service.switching.share_down_at(numbered, Budget())
            assert share == pytest.approx(lost / sum(customers.values()))


def test_the_report_maps_the_devices_and_what_a_fault_trips(tmp_path):
    netnines.report(bus_2().network(), output=tmp_path / "r.html", source="bus")
    page = (tmp_path / "r.html").read_text(encoding="utf-8")
    drawn = json.loads(re.search(r'id="data"[^>]*>(.*?)</script>', page, re.S)[1])["map"]
    kinds = [device["kind"] for device in drawn["devices"]]
    assert [*map(kinds.count, ("breaker", "disconnector", "standby"))] == [26, 10, 2]
    name_of = {each["mark"]: each["name"] for each in drawn["nodes"]}
    link = next(each["mark"] for each in drawn["links"] if each["name"].startswith("to B1 "))
    tripped = {name_of.get(each) for each in drawn["trips"][drawn["trip_of"][link]]}
    assert tripped == {"B0", "B0a", "B1", "B1a", None}
    assert "Awaiting a switch" in page
    assert "Devices that would save most" in page


def test_a_network_without_devices_imports_none_of_this():
    script = (
        "import io, sys, netnines\n"
        "links = io.StringIO('source,target,availability\\na,b,0.9')\n"
        "assert netnines.analyze(links, source='a').momentary_per_year is None\n"
        "print([name for name in sys.modules if 'switch' in name or name.endswith('.devices')])"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "[]"


def test_links_suggested_for_a_feeder_are_ties_and_are_saved_as_such(tmp_path):
    links, nodes, study = (tmp_path / name for name in ("links.csv", "nodes.csv", "study.toml"))
    rows = "1,s,a,1,10,source,", "2,a,b,1,10,,source", "3,s,c,1,10,source,"
    links.write_text(table("breaker,disconnector", *rows).read())
    nodes.write_text("id,latitude,longitude\ns,50,0\na,50.1,0\nb,50.1,0.1\nc,50,0.1\n")
    result = netnines.design(links, nodes=nodes, source="s", suggest=2, budget=99, save_as=study)
    advised = netnines.analyze(study, scenario="advised")
    assert advised.unavailability.value == pytest.approx(result.front[0].unavailability.value)
    assert advised.unavailability < result.existing.unavailability
    assert advised.outages_per_year < 1.01 * netnines.analyze(study).outages_per_year


def test_a_log_is_replayed_with_its_switching():
    rows = "1,s,a,1,4,source,,", "2,a,b,1,4,,source,", "3,s,c,1,4,source,,", "tie,b,c,0,4,,,yes"
    log = [
        {"element": "1", "start": "2023-02-01 00:00", "duration_hours": 5},  # a: 5 h, b: 1 h
        {"element": "2", "start": "2023-03-01 00:00", "duration_hours": 3},  # a: 1 h, b: 3 h
        {"element": "2", "start": "2023-04-01 00:00", "duration_hours": 0.5},  # both, to the repair
    ]
    period = {"log_from": "2023-01-01", "log_to": "2023-12-31"}
    links = table("breaker,disconnector,standby", *rows)
    observed = netnines.fit(links, outages=log, source="s", **period).observed
    assert observed.downtime_minutes_per_year.value == pytest.approx(60 * 11 / 3)
    assert observed.outages_per_year.value == pytest.approx(6 / 3)


def test_a_battery_counts_at_a_site_of_the_layer_below():
    sites = [{"id": "hut", "failures_per_year": 2, "mttr_hours": 3, "battery_hours": 6}]
    spans = io.StringIO("source,target,availability\na,hut,1\nhut,b,1")
    below = netnines.read(spans, nodes=[*sites, {"id": "a"}, {"id": "b"}])
    result = netnines.analyze(io.StringIO("source,target\na,b"), over=below)
    assert result.unavailability.value == pytest.approx(6 / (YEAR + 6) * math.exp(-2))


def test_the_plausible_range_counts_switching():
    rows = "main,a,b,1,10,no,3", "spare,a,b,0,10,yes,"
    result = netnines.analyze(table("standby,error_factor", *rows), uncertainty=True)
    plausible = result.plausible.downtime_minutes_per_year
    assert (plausible.lower, plausible.upper) == pytest.approx((20, 180), rel=0.1)


def test_a_comparison_shows_the_outages_that_became_momentary():
    plain = netnines.read(table("standby", "main,a,b,1,10,no"))
    quick = netnines.read(backup(0.01))
    result = netnines.compare(plain, quick)
    assert result.change.momentary_per_year.value == pytest.approx(1, rel=0.002)
    assert "Momentary a year" in repr(view_of(result))
    back = netnines.compare(quick, plain).change.momentary_per_year
    assert back.value == -result.change.momentary_per_year.value
    assert "Momentary" not in repr(view_of(netnines.compare(plain, backup(1))))


def test_a_report_does_not_warn_of_feeders_that_only_a_tie_joins():
    rows = "one,s,a,1,5,both,", "two,t,b,1,5,both,", "tie,a,b,0,5,,yes"
    network = netnines.read(table("breaker,standby", *rows))
    assert codes(netnines.report(network, source=["s", "t"], strict=True)) == []
    assert codes(netnines.analyze(network)) == ["standby-closed"]
