"""Fused radial feeders beside OpenDSS, and huge networks with breakers, disconnectors and ties."""

import contextlib
import io
import random
import tempfile
import time
from pathlib import Path

from benchmarks.harness import Case, compare
from benchmarks.tables import Target, memory_of, ratio, required, table, time_of

TITLE = "Switching"
SAME_SAIFI = Target("SAIFI against OpenDSS, relative difference", at_most=0.005)
WHOLE_COMMAND = Target("200,000 sites, whole command", at_most=15, unit="s")
GROWTH = Target("Ten times the size", at_most=15, unit="x")
_SITES_A_FEEDER = 200


def fused_feeder(lines):
    """For each line: the bus that it leaves, its faults a year, its fuse and its customers."""
    rng = random.Random(lines)
    return [
        (
            rng.randint(n // 2, n),
            rng.uniform(0.001, 0.01),
            not n or rng.random() < 0.2,
            rng.randint(1, 20),
        )
        for n in range(lines)
    ]


def our_saifi(meter, lines):
    from netnines import analyze

    rows = list(enumerate(fused_feeder(lines), 1))
    links = "source,target,failures_per_year,mttr_hours,breaker\n" + "".join(
        f"b{above},b{n},{rate},4,{'source' if fuse else ''}\n" for n, (above, rate, fuse, _) in rows
    )
    nodes = "id,customers\nb0,0\n" + "".join(f"b{n},{row[3]}\n" for n, row in rows)

    def saifi():
        result = analyze(io.StringIO(links), nodes=io.StringIO(nodes), source="b0")
        return result.outages_per_year.value

    saifi()  # its modules load on first use
    with meter:
        return saifi()


def opendss_saifi(meter, lines):
    import opendssdirect as dss

    script = ["clear", "new circuit.feeder bus1=b0 basekv=12.47"]
    for n, (above, rate, fuse, customers) in enumerate(fused_feeder(lines), 1):
        script += [
            f"new line.l{n} bus1=b{above} bus2=b{n} length=1 faultrate={rate} pctperm=100 repair=4",
            f"new load.p{n} bus1=b{n} kv=12.47 kw=0.01 numcust={customers}",
        ]
        if fuse:
            script.append(f"new fuse.f{n} monitoredobj=line.l{n} ratedcurrent=1e6")
    script += ["new energymeter.head line.l1", "solve", "relcalc"]
    with meter:
        dss.Text.Commands(script)
        dss.Meters.First()
        return dss.Meters.SAIFI()


def write_feeders(folder, sites, far_ties=False):
    """Random trees from one substation for each 20. A tenth of the links have a device, and each
    feeder has a tie to the next of its substation's, or from the last to the next substation.
    With ``far_ties`` it leads to any other feeder."""
    rng, feeders = random.Random(sites), sites // _SITES_A_FEEDER
    rows = ["source,target,failures_per_year,mttr_hours,breaker,disconnector,standby,switch_hours"]
    for site in range(sites):
        feeder, place = divmod(site, _SITES_A_FEEDER)
        above = f"n{site - rng.randint(1, min(place, 10))}" if place else f"s{feeder // 20}"
        devices = "source,,," if place % 50 == 0 else ",,,"
        if place % 10 == 0 and place % 50:
            devices = f",source,,{rng.choice([0.05, 0.5, 1, 2])}"
        rows.append(f"{above},n{site},{rng.uniform(0.001, 0.01):.4f},5,{devices}")
    for feeder in range(feeders):
        other = (feeder + (rng.randrange(1, feeders) if far_ties else 1)) % feeders
        ends = (each * _SITES_A_FEEDER + rng.randrange(100, 200) for each in (feeder, other))
        rows.append("n{},n{},0.01,5,,,yes,1".format(*ends))
    sources = [f"s{each}" for each in range(-(-feeders // 20))]
    counts = [*(f"n{n},{rng.randint(1, 50)}" for n in range(sites)), *(f"{x},0" for x in sources)]
    links, nodes = (Path(folder, f"{x}-{sites}-{far_ties}.csv") for x in ("links", "nodes"))
    links.write_text("\n".join(rows))
    nodes.write_text("\n".join(["id,customers", *counts]))
    return [str(links), "--nodes", str(nodes), *(f"--source={each}" for each in sources)]


def whole_command(meter, arguments):
    meter.imported()
    printed = io.StringIO()
    with meter, contextlib.redirect_stdout(printed):
        from netnines.cli import main

        with contextlib.suppress(SystemExit):
            main([*arguments, "--threads", "1"])
    meter.restate(time.process_time())
    assert "Guarantee" in printed.getvalue()
    assert "time limit" not in printed.getvalue()


def run(options):
    sizes = (100,) if options.quick else (100, 1000, 10_000)
    sides = {"ours": our_saifi, "OpenDSS": opendss_saifi}
    runs = compare({(x, n): Case(sides[x], n) for n in sizes for x in sides}, runs=3, patience=3)
    yield (
        "Random radial feeders with a fuse on one line in five. Each time is for reading the "
        "feeder from text and giving its SAIFI; OpenDSS must solve a power flow first. It adds up "
        "single faults, where we count two that overlap as one outage."
    )
    yield table(
        ["Lines", "SAIFI", "OpenDSS's", "Time", "OpenDSS's"],
        [
            [
                f"{n:,}",
                *(f"{required(runs[x, n]):.5f}" for x in sides),
                *(time_of(runs[x, n]) for x in sides),
            ]
            for n in sizes
        ],
    )
    yield SAME_SAIFI.judge(
        max(abs(runs["ours", n].value / runs["OpenDSS", n].value - 1) for n in sizes)
    )

    small, large = (2000, 20_000) if options.quick else (20_000, 200_000)
    commands = ("analyze", "sites")
    with tempfile.TemporaryDirectory() as folder:
        inputs = {sites: write_feeders(folder, sites) for sites in (small, large)}
        cases = {
            (x, n): Case(whole_command, [x, *inputs[n]], cap_seconds=120)
            for x in commands
            for n in inputs
        }
        far = write_feeders(folder, large, far_ties=True)
        cases |= {(x, "far"): Case(whole_command, [x, *far], cap_seconds=120) for x in commands}
        runs = compare(cases, runs=3)
    yield (
        f"Feeders of {_SITES_A_FEEDER} sites, each with 20 devices of mixed times and a tie to the "
        "next, or in the last row to any other. The times are processor time for the whole "
        "command, on one thread."
    )
    yield table(
        ["Sites", "`analyze --source`", "Memory", "`sites`", "Memory"],
        [
            [name, *(of(runs[x, n]) for x in commands for of in (time_of, memory_of))]
            for n, name in {small: f"{small:,}", large: f"{large:,}", "far": "Random ties"}.items()
        ],
    )
    yield WHOLE_COMMAND.judge(max(runs[x, n].seconds for x in commands for n in (large, "far")))
    yield GROWTH.judge(max(ratio(runs[x, large], runs[x, small]) for x in commands))
