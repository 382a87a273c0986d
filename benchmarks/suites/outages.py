"""Outage logs: how often the ranges hold the truth, and the speed of fit and of the draws."""

import os
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks import networks
from benchmarks.harness import GB, Case, run_once
from benchmarks.tables import Target, duration, memory_of, required, seconds_of, table, time_of

TITLE = "Outage logs and uncertainty"
_WORLDS = {
    "Few tickets": {"years": 2, "cuts_per_km": 0.008},
    "Many": {"years": 5, "cuts_per_km": 0.08},
    "Few, with long-tailed repairs": {"sigma": 1.5},
    "Many, with long-tailed repairs": {"years": 5, "cuts_per_km": 0.08, "sigma": 1.5},
    "Half in storms": {"years": 4, "cuts_per_km": 0.04, "storm_share": 0.5, "sigma": 1},
    "Uneven links": {"cuts_per_km": 0.02, "unevenness": 0.8, "sigma": 1},
}
_SOURCES = {"sndlib/germany50": 16, "backbone/europe": 0}
_DRAW_SECONDS = {"sndlib/germany50": 2, "backbone/europe": 10}
FIT_TIME = Target("A million tickets on 100,000 links, fitted", at_most=30, unit="s")
FIT_MEMORY = Target("Its memory", at_most=2, unit="GB")
GROWTH = Target("CPU time for ten times the log", at_most=12, unit="x")


def _logs():
    sys.path.insert(0, str(Path(__file__).parents[2] / "tests"))
    import made_up_logs

    return made_up_logs


def coverage(meter, world, seeds):
    """The mean tickets, and the shares of logs that hold the truth, and that show a duct."""
    from netnines import analyze

    graph, world = _logs().ring_with_spurs(), _logs().World(**world)
    tickets = held = ducts = 0
    with meter:
        for seed in range(seeds):
            true, log = world.drawn(graph, seed)
            asked = {"source": "n0", "threads": 1, "uncertainty": not world.duct}
            result = analyze(graph, outages=log, **world.period, **asked)
            if not world.duct:  # the true graph lacks the duct
                down = analyze(true, source="n0", threads=1).unavailability.value
                plausible = result.plausible.unavailability
                held += plausible.lower <= down <= plausible.upper
            tickets += len(log)
            ducts += any(each.code == "fail-together" for each in result.remarks)
    return tickets / seeds, held / seeds, ducts / seeds


def large_log(meter, links, tickets):
    """Rings of ten about one hub, over ten years. Gives the CPU seconds."""
    import numpy as np

    from netnines import fit

    luck = np.random.default_rng(0)
    km = luck.uniform(1, 50, links).round(1)
    start = np.datetime64("2015-01-01") + luck.integers(3650 * 1440, size=tickets).astype("m8[m]")
    end = start + np.ceil(luck.lognormal(5, 1, tickets)).astype("m8[m]")
    which = luck.choice(links, tickets, p=km / km.sum())
    with tempfile.TemporaryDirectory() as folder:
        network, log = Path(folder, "links.csv"), Path(folder, "log.csv")
        with network.open("w") as file:
            file.write("id,source,target,length_km\n")
            for at, length in enumerate(km):
                ends = (f"n{each}" if each % 10 else "hub" for each in (at, at + 1))
                file.write(f"L{at},{','.join(ends)},{length}\n")
        with log.open("w") as file:
            file.write("element,start,end\n")
            file.writelines(map("L{},{},{}\n".format, which, start, end))
        started = time.process_time()
        with meter:
            result = fit(network, outages=log, source="hub", time_limit=300)
    if not result.converged:
        raise RuntimeError("a limit cut the work short")
    return time.process_time() - started


def draws(meter, name):
    from netnines import analyze

    graph = networks.topology(name)
    for *_, link in graph.edges(data=True):
        down = link.pop("unavailability")
        link["length_km"] = down / (1 - down) * networks.CUT_KM * 8760 / networks.REPAIR_HOURS
    with meter:
        result = analyze(graph, source=list(graph)[_SOURCES[name]], uncertainty=True)
    return result.plausible.downtime_minutes_per_year


def run(options):
    seeds = 3 if options.quick else 200
    yield (
        f"{seeds} logs drawn from known rates, on a ring of eight with four spurs. The range is "
        "that of the average customer's unavailability. Long tails are lognormal, with sigma 1.5."
    )
    rows = []
    worlds = _WORLDS | {"A planted duct": {"years": 5, "duct": ("L0", "L5")}}
    cases = [Case(coverage, world, seeds, cap_seconds=600) for world in worlds.values()]
    with ThreadPoolExecutor(os.cpu_count()) as pool:  # these are not timed
        shares = list(map(required, pool.map(run_once, cases)))
    for (name, world), (tickets, held, ducts) in zip(worlds.items(), shares, strict=True):
        holds = "" if "duct" in world else f"{held:.1%}"
        rows.append([name, f"{tickets:.0f}", holds, f"{ducts:.1%}"])
    yield table(["Logs", "Tickets", "90% range holds the truth", "Shared risk found"], rows)

    yield "`fit --source` on rings of ten about one hub, with the replay and the ranges."
    most, rows, cpu_seconds = 1000 if options.quick else 100_000, [], []
    for links in (most // 10, most):
        taken = run_once(Case(large_log, links, 10 * links, cap_seconds=300))
        cpu_seconds.append(required(taken))
        cells = time_of(taken), duration(taken.value), memory_of(taken)
        rows.append([f"{links:,}", f"{10 * links:,}", *cells])
    yield table(["Links", "Tickets", "Time", "CPU time", "Memory"], rows)
    yield GROWTH.judge(cpu_seconds[1] / cpu_seconds[0], "on ten times the links")
    if not options.quick:
        yield FIT_TIME.judge(seconds_of(taken))
        yield FIT_MEMORY.judge(taken.total_bytes / GB)

    yield "`analyze --source --uncertainty`, with the default failure data."
    rows, verdicts = [], []
    for name in list(_SOURCES)[: 1 if options.quick else None]:
        minutes = required(taken := run_once(Case(draws, name, cap_seconds=120)))
        rows.append([f"`{name}`", f"{minutes.lower:.3g} to {minutes.upper:.3g}", time_of(taken)])
        target = Target(f"Ranges for `{name}`", at_most=_DRAW_SECONDS[name], unit="s")
        verdicts.append(target.judge(seconds_of(taken)))
    yield table(["Network", "Minutes a year", "Time"], rows)
    yield from verdicts
