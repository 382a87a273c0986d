"""One Dask worker against two, and what it costs to cut one sweep into many slices."""

import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from benchmarks import networks, tools
from benchmarks.harness import Case, run_once
from benchmarks.tables import Target, duration, number, ratio_of, required, table, time_of

TITLE = "A cluster"
SAME = Target("The slices add up to the whole, to 1e-11")


def _work(quick):
    side, runs = (12, 500) if quick else (14, 8000)
    grid, real = partial(networks.grid, side, side, 0.5), networks.topology
    return {
        f"One exact sweep of the {side}x{side} grid": (grid, "analyze", {"tolerance": 0}),
        "`pairs` on the 9x9 grid, exact": (
            partial(networks.grid, 9, 9, 0.1),
            "pairs",
            {"tolerance": 0},
        ),
        f"`spares` on `sndlib/germany50`, {runs:,} runs": (
            partial(real, "sndlib/germany50", rates=True),
            "spares",
            {"count": 3, "simulate": runs},
        ),
        "Sampling the 12x12 grid, q = 0.2, to 0.03%": (
            partial(networks.grid, 12, 12, 0.2),
            "analyze",
            {"method": "sampling", "tolerance": 0.1 if quick else 3e-4},
        ),
    }


def on_cluster(meter, build, command, address, options):
    import distributed  # noqa: F401  (imports are not timed)

    import netnines

    graph = build()
    with meter:
        assert getattr(netnines, command)(graph, cluster=address, **options).converged


def slices_in_turn(meter, build, count):
    """The seconds to cut, each slice's seconds on one thread, and the availability."""
    from netnines.engine.connectivity.solve import solve
    from netnines.engine.slicing.slices import Slice, cut_slices
    from netnines.model.budget import Budget
    from netnines.study.prepare import prepare

    whole = Slice(prepare(build(), {}).system)
    budget = Budget(tolerance=0, memory_bytes=4 << 30)
    with meter, ThreadPoolExecutor(1) as pool:
        started = time.perf_counter()
        made = cut_slices([whole], count, pool, budget)
        cutting, seconds, up = time.perf_counter() - started, [], 0.0
        for each in (whole, *made):
            if not each.halves:
                started = time.perf_counter()
                up += each.chance * solve(each.system, budget).bounds.up
                seconds.append(time.perf_counter() - started)
    return cutting, seconds, up


def run(options):
    yield from _two_workers(options)
    yield from _many_slices(options)


def _two_workers(options):
    from tests.cluster.processes import dask_processes

    work = _work(options.quick)
    runs = {
        name: [run_once(Case(tools.ours, build, command, threads=1, **keywords))]
        for name, (build, command, keywords) in work.items()
    }
    with dask_processes(0) as dask:
        for workers in (1, 2):
            dask.staff(workers)
            for name, (build, command, keywords) in work.items():
                runs[name].append(
                    run_once(Case(on_cluster, build, command, dask.address, keywords))
                )
    yield (
        "A scheduler and workers of one thread each, all on this machine beside the client. The "
        "times include connecting; each is one run."
    )
    yield table(
        ["Work", "No cluster, one thread", "One worker", "Two workers", "Speed-up"],
        [[name, *map(time_of, each), ratio_of(*each[1:])] for name, each in runs.items()],
    )


def _many_slices(options):
    side, nodes, counts = (10, 12, (1, 2, 10)) if options.quick else (13, 15, (1, 2, 10, 100))
    builds = {
        f"{side}x{side} grid": partial(networks.grid, side, side, 0.5),
        f"K{nodes}": partial(networks.complete, nodes, 0.5),
    }
    rows, errors = [], []
    for name, build in builds.items():
        runs = [required(run_once(Case(slices_in_turn, build, n, cap_seconds=400))) for n in counts]
        _, (whole,), up = runs[0]
        for cutting, seconds, total in runs:
            errors.append(abs(total / up - 1))
            rows.append(
                [
                    name,
                    len(seconds),
                    duration(cutting) if len(seconds) > 1 else "",
                    duration(sum(seconds)),
                    f"{number(sum(seconds) / whole)}x",
                    duration(max(seconds)),
                    f"{number(whole / max(seconds))}x",
                ]
            )
    yield (
        "One sweep at q = 0.5 cut into slices, which are solved exactly one after another on one "
        "thread. With a worker for each, the slowest slice sets the time; the last column is that "
        "forecast, without the cutting, which the workers share too."
    )
    header = ["Network", "Slices", "Cutting", "All slices", "Overhead", "Slowest slice"]
    yield table([*header, "Speed-up at best"], rows)
    yield SAME.check(max(errors) < 1e-11, f"{max(errors):.1g}")
