"""Other machines: a coarse clock, a code page, a container's quota, another version."""

import io
import sys
import time
from types import SimpleNamespace

import networkx as nx
import pytest

import netnines
from netnines.cli import main
from netnines.engine.parallel.cluster.versions import require_same_versions, versions_on
from netnines.model import machine
from netnines.model.options.limits import start_budget


def test_a_clock_that_does_not_tick(monkeypatch):
    graph, options = nx.grid_2d_graph(6, 6), {"link_availability": 0.9, "tolerance": 0.1}
    known = netnines.analyze(graph, link_availability=0.9).unavailability.value
    monkeypatch.setattr(time, "monotonic", lambda: 1000.0)
    sampled = netnines.analyze(graph, method="sampling", **options)
    assert sampled.unavailability.value == pytest.approx(known, rel=0.2)
    assert netnines.pairs(nx.cycle_graph(5), **options).converged
    assert netnines.design(nx.complete_graph(4), search=True, **options).front
    assert netnines.spares(nx.cycle_graph(5), count=1, simulate=9, repair_hours=1, **options).runs


@pytest.mark.parametrize(("chosen", "name"), [("", "Łódź 東京"), ("cp1252", r"\u6771\u4eac")])
def test_names_outside_the_code_page(chosen, name, save, monkeypatch):
    path, written = save("source,target,availability\nŁódź 東京,b,0.9\n"), io.BytesIO()
    monkeypatch.setenv("PYTHONIOENCODING", chosen)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, "cp1252", write_through=True))
    with pytest.raises(SystemExit) as stop:
        main(["sites", str(path), "--source", "b"])
    assert not stop.value.code
    assert name in written.getvalue().decode(chosen or "utf-8")


@pytest.mark.parametrize(
    ("files", "threads"),
    [
        ({"cpu.max": "150000 100000\n"}, 2),
        ({"cpu.max": "max 100000\n"}, 64),
        ({"jobs/cpu.max": "300000 100000", "jobs/ours/cpu.max": "max 100000"}, 3),
        ({"cpu/cpu.cfs_quota_us": "50000", "cpu/cpu.cfs_period_us": "100000"}, 1),
        ({"cpu/cpu.cfs_quota_us": "-1", "cpu/cpu.cfs_period_us": "100000"}, 64),
    ],
)
def test_a_containers_cpu_quota(files, threads, tmp_path, monkeypatch):
    for name, text in {"own": "3:cpu,cpuacct:/host/ours\n0::/jobs/ours\n", **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(machine, "_CONTROL_GROUPS", tmp_path)
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_cpu_quotas", machine._cpu_quotas.__wrapped__)
    monkeypatch.setattr("os.sched_getaffinity", lambda _: range(64), raising=False)
    with start_budget({"memory_limit": "1G"}) as budget:
        assert budget.threads == threads


def check_cluster(ending, answer):
    """A cluster that is like this machine, but for one worker's answer to one question."""

    def run(function, name, on_error):
        return {"w1": function(name), "w2": answer if name.endswith(ending) else function(name)}

    pytest.importorskip("distributed")
    client = SimpleNamespace(run=run, run_on_scheduler=lambda function, name: function(name))
    require_same_versions(versions_on(client))


@pytest.mark.parametrize(
    ("ending", "answer", "message"),
    [
        ("netnines:__version__", "0.0.1", "worker w2 has 0.0.1"),
        ("netnines:__version__", ImportError(), "not installed on worker w2"),
        ("BUILD", "0123", "another build .* worker w2"),
        ("BUILD", ImportError(), "another build .* worker w2"),
    ],
)
def test_a_cluster_with_another_netnines_is_refused(ending, answer, message):
    with pytest.raises(netnines.InputError, match=message):
        check_cluster(ending, answer)


def test_a_cluster_with_another_dask_gets_a_warning(caplog):
    check_cluster("nothing", None)
    assert not caplog.text
    check_cluster("distributed:__version__", "2021.1.0")
    assert "worker w2 has 2021.1.0" in caplog.text
