"""Each command on a real scheduler and two worker processes, against the same run here."""

import re
import socket
import threading
from pathlib import Path

import networkx as nx
import pytest
from cluster.processes import dask_processes, wait_for

import netnines

pytest.importorskip("distributed")

EUROPE = Path(__file__).parents[2] / "examples" / "europe"


@pytest.fixture(scope="module")
def processes():
    with dask_processes(0) as processes:
        yield processes


@pytest.fixture
def dask(processes):
    processes.staff(2)
    return processes


@pytest.fixture(scope="module")
def europe():
    return netnines.read(EUROPE / "links.csv", nodes=EUROPE / "nodes.csv")


def components_done(dask):
    return sum(dask.client.run(lambda dask_worker: dask_worker.state.executed_count).values())


def both_ways(dask, command, *arguments, **options):
    before = components_done(dask)
    there = command(*arguments, cluster=dask.address, **options)
    assert components_done(dask) > before
    assert there.converged
    return there, command(*arguments, **options)


def by_pair(result):
    return {(pair.source, pair.target): pair.unavailability.value for pair in result.pairs}


def close(value):
    return pytest.approx(value, rel=1e-11, abs=0)


def test_a_scheduler_without_workers_is_refused(processes, cli):
    assert not processes.workers
    run = cli("pairs", EUROPE / "links.csv", "--cluster", processes.address, "--time-limit", 1)
    assert run.status == 2
    assert f"dask worker {processes.address}" in run.err


def test_the_manuals_example(dask, cli, monkeypatch):
    monkeypatch.chdir(EUROPE.parents[1])
    [example] = re.findall("^netnines (.*)", Path("docs/cluster.md").read_text("utf-8"), re.M)
    before = components_done(dask)
    assert cli(*example.replace("tcp://SCHEDULER:8786", dask.address).split()).status == 0
    assert components_done(dask) > before


def test_pairs(dask, europe):
    there, here = both_ways(dask, netnines.pairs, europe, tolerance=0)
    assert by_pair(there) == close(by_pair(here))


def test_design(dask, europe):
    there, here = both_ways(dask, netnines.design, europe, suggest=12, tolerance=0)
    assert there.optimal and here.optimal
    assert [point.links for point in there.front] == [point.links for point in here.front]
    values = ([point.unavailability.value for point in each.front] for each in (there, here))
    assert next(values) == close(next(values))


def test_simulation(dask, europe):
    there, here = both_ways(dask, netnines.spares, europe, count=2, simulate=300, seed=5)
    assert there.policies == here.policies


def test_sla(dask, europe):
    options = {"source": "Paris", "terminals": ["Oslo", "Rome"], "target": 0.9999}
    there, here = both_ways(dask, netnines.sla, europe, **options)
    assert there.sites == here.sites and there.exceedance == here.exceedance


def test_sampling(dask):
    options = {"method": "sampling", "link_unavailability": 0.1, "tolerance": 0.02, "seed": 3}
    there, here = both_ways(dask, netnines.analyze, nx.grid_2d_graph(7, 7), **options)
    assert there.unavailability == here.unavailability
    assert here.unavailability.lower < here.unavailability.upper


def test_one_sweep_in_slices(dask, monkeypatch):
    monkeypatch.setattr("netnines.engine.slicing.slices.HEAD_START_SECONDS", 0)
    options = {"link_unavailability": 0.3, "repair_hours": 5, "tolerance": 0}
    there, here = both_ways(dask, netnines.analyze, nx.grid_2d_graph(9, 9), **options)
    assert (there.details, there.guarantee) == ({"workers": 2, "slices": 2}, "exact")
    assert there.unavailability.value == close(here.unavailability.value)
    assert there.outages_per_year.value == close(here.outages_per_year.value)


def test_an_easy_sweep_stays_here_and_says_so(dask):
    result = netnines.analyze(nx.cycle_graph(4), link_availability=0.9, cluster=dask.address)
    assert result.availability.value == close(0.9477)
    assert any("cluster" in sentence for sentence in result.assumptions)


@pytest.mark.parametrize("victims", [1, 2])
def test_workers_killed_in_mid_run_change_nothing(dask, victims, caplog):
    grid, killed = nx.grid_2d_graph(8, 8), threading.Event()

    def kill_once_busy():
        wait_for(lambda: all(dask.client.processing().values()))
        for worker in dask.workers[:victims]:
            worker.kill()
            worker.wait()
        killed.set()

    killer = threading.Thread(target=kill_once_busy)
    killer.start()
    lines = []

    def progress(line):
        lines.append(line)
        if line.startswith("10 of"):  # however fast the run is, it cannot end first
            killed.wait(5)

    options = {"link_unavailability": 0.2, "tolerance": 0}
    there = netnines.pairs(grid, cluster=dask.address, progress=progress, **options)
    assert killed.is_set()
    killer.join()
    assert there.guarantee == "exact"
    assert by_pair(there) == close(by_pair(netnines.pairs(grid, **options)))
    assert ("without the cluster" in caplog.text) == (victims == 2)


def test_local_starts_its_own(cli):
    flags = [EUROPE / "links.csv", "--simulate", 50, "--threads", 2, "--json"]
    there = cli("spares", *flags, "--cluster", "local")
    assert not there.err
    assert there.json["policies"] == cli("spares", *flags).json["policies"]


def test_an_unreachable_scheduler_is_a_clear_error(cli):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        run = cli("pairs", EUROPE / "links.csv", "--cluster", address)
    assert run.status == 2
    assert run.err.count("\n") == 1
    assert f"no Dask scheduler answers at {address}" in run.err


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        (["--cluster", "no port"], "such as tcp://HOST:8786"),
        (["--cluster", "local", "--method", "packing"], "does not run on a cluster"),
    ],
)
def test_bad_use_of_the_flag(cli, flags, message):
    run = cli("analyze", EUROPE / "links.csv", *flags)
    assert run.status == 2
    assert message in run.err
