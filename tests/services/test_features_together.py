"""Where standby links, bundles, layers, demands and studies meet, nothing is dropped unsaid."""

import io

import pytest

import netnines

HEADER = "id,source,target,mtbf_hours,mttr_hours,capacity,"
COLD = HEADER + "standby\nmain,A,B,990,10,10,\nspare,A,B,990,10,10,yes\n"
BUNDLE = HEADER + "bundle,min_links\n" + "".join(f"{x},A,B,990,10,10,L,2\n" for x in "abc")
DEMANDS = "id,source,target,amount\nweb,A,B,5\nmail,B,A,1\n"


def read(text, **options):
    return netnines.read(io.StringIO(text), **options)


def warned(result):
    return [each.code for each in result.remarks if each.level == "warning"]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "cold.csv").write_text(COLD)
    (tmp_path / "demands.csv").write_text(DEMANDS)
    return tmp_path


def test_init_warns_of_switching_only_for_a_service_that_ignores_it(folder):
    assert not warned(netnines.init("cold.csv", "sites.toml", source="A", strict=True))
    assert "Warning" not in (folder / "sites.toml").read_text()
    routed = netnines.init("cold.csv", "traffic.toml", demands="demands.csv")
    assert warned(routed) == ["switching-not-counted"]


def test_init_takes_the_bundles_that_traffic_does(folder):
    rows = BUNDLE.replace("min_links", "min_links,standby").replace("L,2", "L,2,")
    (folder / "both.csv").write_text(rows + "spare,A,B,990,10,10,,,yes\n")
    netnines.init("both.csv", "both.toml", demands="demands.csv")
    direct = netnines.traffic("both.csv", "demands.csv")
    assert netnines.traffic("both.toml").unavailability == direct.unavailability


def test_compare_lists_the_demands_that_differ(folder):
    edits = [
        {"change": "web", "amount": 15},
        {"remove": "mail"},
        {"add": ["B", "A"], "amount": 2, "id": "voice"},
    ]
    study = netnines.Study("cold.csv", demands="demands.csv").with_scenario("more", edits=edits)
    found = netnines.compare(study, scenario="more").differences
    assert [(x.kind, x.id, x.change, x.before, x.after) for x in found] == [
        ("demand", "mail", "removed", None, None),
        ("demand", "voice", "added", None, None),
        ("demand", "web", "changed", 5, 15),
    ]


def test_a_member_that_is_down_is_the_only_difference():
    result = netnines.compare(read(BUNDLE), down=["a"])
    assert [(x.kind, x.id, x.change) for x in result.differences] == [("link", "a", "down")]
    assert result.after.unavailability.value == pytest.approx(1 - 0.99**2)


def test_a_bundle_that_a_what_if_takes_down_is_named_and_the_file_is_not_blamed():
    routes = {"routes": [{"capacity": 1, "elements": "c"}], "need": 1}
    for service in ({}, routes):
        result = netnines.analyze(read(BUNDLE), down=["a", "b"], **service)
        assert (result.unavailability.value, warned(result)) == (1, ["bundle-always-down"])


def test_a_minimum_in_the_layer_below_is_a_warning():
    upper = read("source,target,spans\nA,B,a\n", over=read(BUNDLE))
    assert warned(netnines.analyze(upper)) == ["min-links-not-counted"]


def test_a_battery_in_a_table_of_elements_is_warned_of():
    pump = {"id": "pump", "mtbf_hours": 500, "mttr_hours": 8, "battery_hours": 4}
    result = netnines.capacity([{"capacity": 5, "elements": "pump"}], elements=[pump], need=5)
    assert "seems to give batteries" in result.warnings[0]
