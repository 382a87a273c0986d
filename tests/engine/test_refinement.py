"""The refinement loop on a problem of its own, and cancelling in every function that runs it."""

import random
import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import networkx as nx
import pytest
import truth

import netnines
from netnines.engine import _sweep
from netnines.engine.connectivity.orders import Orders
from netnines.engine.parallel.executor import map_within
from netnines.engine.reduce.split import split
from netnines.engine.refine.loop import Interval, Problem, refine
from netnines.engine.refine.series import Importance
from netnines.engine.sweep.capped import CappedSweeps
from netnines.model.budget import Budget
from netnines.model.text import as_flag, option


class Halving(Problem):
    subject = "figures"

    def __init__(self):
        self.width, self.gaps, self.finished = 1.0, [], 0

    def intervals(self):
        return [Interval(1.0, self.width), Interval(0.25, self.width)]

    def step(self, budget, gap):
        self.gaps.append(gap)
        self.width /= 2

    def finish(self, budget):
        self.finished += not budget.expired()


def test_the_loop_ends_when_every_interval_is_narrow():
    problem, lines = Halving(), []
    refine(problem, Budget(tolerance=0.25, progress=lines.append))
    assert (problem.gaps, problem.finished) == ([1 / 16] * 4, 1)
    assert lines == [f"{done} of 2 figures within the tolerance" for done in (0, 1, 1)]


def test_an_interrupt_ends_the_loop_and_leaves_time_to_finish():
    problem = Halving()
    budget = Budget(tolerance=0, progress=lambda _: setattr(budget.events, "interrupted", True))
    refine(problem, budget)
    assert (len(problem.gaps), problem.finished) == (2, 1)


def test_an_interrupt_in_the_backward_pass_leaves_true_importances(monkeypatch):
    system = truth.system_of(list(nx.complete_graph(5).edges), 0.1)
    (component,) = split(system).components
    budget, importance = Budget(), CappedSweeps.importance

    def interrupted(sweeps, limits):
        budget.events.interrupted = True
        return importance(sweeps, limits)

    monkeypatch.setattr(CappedSweeps, "importance", interrupted)
    problem = Importance([CappedSweeps(component.chances, Orders(component))])
    refine(problem, budget)
    assert problem.birnbaum == [[pytest.approx([truth.birnbaum(system, 0)] * 2)] * 10]


def test_the_kernels_passes_and_order_search_stop():
    (component,) = split(truth.system_of(list(nx.complete_graph(17).edges), 0.1)).components
    storing, stopped = _sweep.Settings(), _sweep.Settings()
    storing.cap, storing.store, stopped.seconds = 10, _sweep.Store.STATES, 0
    plan = component.plan(range(len(component.ends)))
    diagram = plan.sweep(component.chances, storing).diagram
    assert set(diagram.importance(1, stopped)) == {(0, 1)}
    assert set(plan.sites(diagram, component.own_risks, stopped)) <= {(0, 0), (0, 1)}
    assert _sweep.beam_search_order(component.graph, 1e9, [], stopped) == []


def on_network(function, **options):
    graph = nx.complete_graph(30)
    return lambda **limits: function(graph, link_availability=0.5, **options, **limits)


def on_routes(**options):
    rng = random.Random(0)
    elements = [{"id": f"e{i}", "availability": 0.9, "mttr_hours": 4} for i in range(120)]
    ids = [each["id"] for each in elements]
    routes = [{"capacity": 1 + i % 7, "elements": rng.sample(ids, 5)} for i in range(80)]
    return lambda **limits: netnines.capacity(routes, elements=elements, **options, **limits)


ENDLESS = {
    "auto": on_network(netnines.analyze, repair_hours=4, top=3),
    "sweep": on_network(netnines.analyze, method="sweep"),
    "sampling": on_network(netnines.analyze, method="sampling"),
    "weakpoints": on_network(netnines.weakpoints, cuts=0),
    "cuts": on_network(netnines.weakpoints, cuts=10**6),
    "sites": on_network(netnines.sites, source=0),
    "polynomial": on_network(netnines.polynomial),
    "need": on_routes(need="60%"),
    "path sets": on_routes(need="60%", path_sets=True),
    "distribution": on_routes(),
}


@pytest.mark.parametrize("name", ENDLESS)
@pytest.mark.parametrize("by_signal", [False, True])
def test_cancelling_from_the_first_line_of_progress(name, by_signal):
    cancel, lines = threading.Event(), []

    def progress(line):
        if not lines:
            signal.raise_signal(signal.SIGINT) if by_signal else cancel.set()
        lines.append(line)

    result = ENDLESS[name](tolerance=1e-12, negligible=0, cancel=cancel, progress=progress)
    assert (result.stopped_by, result.converged) == ("interrupt", False)


@pytest.mark.parametrize("work", [*ENDLESS.values(), on_network(netnines.pairs)])
def test_cancelled_before_the_start(work):
    cancel = threading.Event()
    cancel.set()
    assert work(cancel=cancel).stopped_by == "interrupt"


def test_an_error_from_a_thread_is_spelled_as_its_caller_does():
    def refuse(keyword, _):
        raise netnines.InputError(option(keyword))

    with ThreadPoolExecutor(1) as threads, pytest.raises(netnines.InputError) as raised:
        list(map_within(threads, Budget(), refuse, ["time_limit"]))
    assert (str(raised.value), raised.value._spelled(as_flag)) == ("time_limit.", "--time-limit.")
