"""The command and the function: inputs, limits, repeatability and what is printed."""

import csv
import sys
import threading

import networkx as nx
import pytest
from sla.meshes import parallel, random_mesh

from netnines import InputError, Quantity, convert, read, report, sla

LINKS = "source,target,mtbf_hours,mttr_hours\nhub,a,8760,4\nhub,b,8760,4\nhub,c,8760,4\n"


def figures(result):
    return {**result.to_dict(), "seconds": None, "provenance": None}


def test_a_seed_repeats_on_any_threads():
    network = random_mesh(3).read()
    asked = {"target": 0.999, "source": "a", "tolerance": 0.05, "repair_shape": "lognormal"}
    first = sla(network, threads=1, **asked)
    assert first.converged
    assert figures(sla(network, threads=5, **asked)) == figures(first)
    assert sla(network, seed=1, **asked).miss_probability != first.miss_probability


def test_the_command_gives_the_function_s_result(cli, save):
    file = save(LINKS)
    printed = cli("sla", file, "--target", "99.9%", "--credit", "99.9=10%", "--json").json
    found = sla(file, target=0.999, credit={0.999: 0.1})
    assert {**printed, "seconds": None, "provenance": None} == figures(found)
    assert found.allowed_downtime_minutes == pytest.approx(43.8)
    assert found.expected_credit.value == pytest.approx(found.miss_probability.value / 10)


@pytest.mark.parametrize("cells", [("99.9%", "99%"), ("99.9", "99"), ("0.999", "0.99")])
def test_sites_have_their_own_targets(save, tmp_path, cells):
    nodes = save("id,SLA target\nhub,\na,{}\nb,{}\nc,\n".format(*cells), "nodes.csv")
    convert(save(LINKS), tmp_path / "net.graphml", nodes=nodes)
    network = read(tmp_path / "net.graphml")
    result = sla(network, source="hub", target="99.99%", tolerance=0.3)
    targets = [(site.id, site.target) for site in result.sites]
    assert targets == [("c", 0.9999), ("a", 0.999), ("b", 0.99), ("hub", 0.9999)]
    assert result.sites[-1].miss_probability == Quantity.exactly(0) and not result.warnings


def test_targets_that_are_missing_or_unused_are_warned_of(save):
    network = read(save(LINKS), nodes=save("id,sla_target\nhub,\na,99.9%\nb,\nc,\n", "nodes.csv"))
    result = sla(network, source="hub")
    assert [site.id for site in result.sites] == ["a"] and "b, c" in result.warnings[0].replace(
        " and", ","
    )
    assert "--source" in sla(network, target=0.999).warnings[0]


def test_text_and_csv(cli, save, tmp_path):
    output = tmp_path / "out.csv"
    run = cli("sla", save(LINKS), "--source", "hub", "--target", "0.999", "-o", output)
    assert "99.9% a month, which allows 43.8 minutes" in run.out and "one month in 15" in run.out
    rows = list(csv.DictReader(output.read_text("utf-8-sig").splitlines()))
    assert len(rows) == 4 and float(rows[0]["miss_probability"]) == pytest.approx(0.0674, rel=0.07)
    assert "downtime_p99_minutes_upper" in rows[0]


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ([], "--target"),
        (["--target", "99.95"], "0.9995"),
        (["--target", "0.99", "--period", "moth"], "month"),
        (["--target", "0.99", "--credit", "99.9"], "99.9=10%"),
        (["--target", "0.99", "--credit", "99.9=10"], "99.9=10%"),
        (["--target", "0.99", "--credit", "99.9=10%", "--credit", "99=5%"], "not added up"),
        (["--target", "0.99", "--credit", "99.9=1"], "1% or as 100%"),
        (["--target", "0.99", "--risk", "0"], "between 0 and 1"),
        (["--target", "0.99", "--source", "hob"], "hub"),
    ],
)
def test_bad_options(cli, save, arguments, said):
    run = cli("sla", save(LINKS), *arguments)
    assert run.status == 2 and said in run.err


def test_repair_times_are_needed(cli, save):
    file = save("source,target,availability\na,b,0.999\n")
    run = cli("sla", file, "--target", "0.999")
    assert run.status == 2 and "--repair-hours" in run.err
    assert sla(file, target=0.999, repair_hours=4).converged
    with pytest.raises(InputError, match="too many to simulate"):
        sla(file, target=0.999, repair_hours=1e-9)


def test_what_never_changes_is_exact():
    never = sla(nx.path_graph(3), link_availability=1, target=1)
    assert (never.miss_probability, never.guarantee) == (Quantity.exactly(0), "exact")
    assert never.best_target == Quantity.exactly(1)
    always = sla(nx.path_graph(3), link_availability=0, target=0.5)
    assert (always.miss_probability, always.guarantee) == (Quantity.exactly(1), "exact")
    assert always.downtime_percentiles_minutes["50"] == Quantity.exactly(730 * 60)
    assert sla(parallel((100, 4)).read(), target=0).miss_probability == Quantity.exactly(0)


def test_what_is_possible_is_never_said_to_have_no_chance():
    result = sla(parallel((1e6, 0.01)).read(), target=0.5, time_limit=1)
    miss = result.miss_probability
    assert miss.lower == 0 and sys.float_info.min <= miss.upper < 1e-3


def test_a_cancel_gives_true_bounds():
    cancel = threading.Event()
    cancel.set()
    result = sla(random_mesh(1).read(), target=0.999, source="a", cancel=cancel)
    assert result.stopped_by == "interrupt"
    assert all((s.miss_probability.lower, s.miss_probability.upper) == (0, 1) for s in result.sites)


def test_the_report_has_a_section_with_the_curve(save):
    file = save(LINKS)
    result = report(file, source="hub", target="99.9%", period="year")
    assert figures(result.sla) == figures(sla(file, source="hub", target="99.9%", period="year"))
    assert (
        "Service-level agreement" in result.html and "Downtime in a year (minutes)" in result.html
    )
    assert result.sla.to_pandas()["id"].tolist()[-1] == "hub"
    with pytest.raises(InputError, match="target"):
        report(file, period="year")


def test_sites_beyond_the_memory_limit_keep_true_bounds():
    options = {"link_availability": 0.999, "repair_hours": 4, "tolerance": 1, "memory_limit": "1M"}
    result = sla(nx.star_graph(9), source=0, target=0.999, **options)
    assert result.stopped_by == "memory-limit"
    assert result.sites[0].miss_probability.lower > 0
    assert Quantity(0.5, 0, 1) in [site.miss_probability for site in result.sites]


def test_require_is_judged_by_the_risk_and_not_by_the_mean(cli, save):
    mesh = parallel((8760, 4))
    true = mesh.chance_apart(0.999, "month")
    for risk, met in ((1.015 * true, True), (0.985 * true, False)):  # both inside the tolerance
        result = sla(mesh.read(), target=0.99, require="99.9%", risk=risk)
        assert (result.requirement.met, result.requirement.decided) == (met, True)
        assert result.target == 0.99 and result.converged
    run = cli("sla", save(LINKS), "--source", "hub", "--require", "99.9%")
    assert run.status == 1 and "Required 99.9%: NOT MET" in run.out
    run = cli("sla", save(LINKS), "--source", "hub", "--require", "99.9%", "--risk", "8%", "--json")
    assert run.json["requirement"]["met"] and run.json["target"] == 0.999


def test_require_holds_for_every_site_and_is_not_shown_by_a_run_cut_short(save):
    file = save(LINKS + "hub,a,8760,4\nhub,b,8760,4\n")
    result = sla(file, source="hub", require=0.999)
    assert result.miss_probability.upper < 0.05 and not result.requirement.met
    assert sla(file, source="hub", require=0.999, affecting=2).requirement.met
    (stop := threading.Event()).set()
    assert not sla(file, require=0.999, cancel=stop).requirement.decided
