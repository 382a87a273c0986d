"""The compiled search for one system and routing, and the tasks that threads or workers run."""

import os
import threading
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.engine import _traffic
from netnines.engine.traffic.programme import Programme, Solution
from netnines.model.budget import Budget
from netnines.model.demands import TrafficSystem

MOST_CAUSES = 100
_MOST_VERDICT_BYTES = 3 << 29
_SUMS = (
    *("up", "down", "down_open", "loss", "loss_open"),
    *("frequency", "frequency_open", "repairs_untried", "demands_open", "scenarios"),
    *("dropped", "dropped_open", "dropped_when_open", "screened", "down_unnamed"),
)
_ARRAYS = ("demands", "ranks_down", "ranks_dropped", "harm", "help", "harm_open")


class Pass(NamedTuple):
    """Branches of at least ``threshold`` are walked. Of the rest, some states are drawn."""

    threshold: float
    draw_spacing: float
    most_draws: int
    seed: int
    delivered: bool = False
    importance: bool = False
    routed_before: int = 0


class Cause(NamedTuple):
    """A scenario that leaves demand unmet. ``odds`` is its probability over that of all up."""

    odds: float
    risks: list[int]
    least_loss: float
    most_loss: float
    least_dropped: float


@dataclass
class Tally:
    """What some branches add up to. Each ``_open`` is the most that the undecided could add.

    ``loss`` is the share of the traffic in unmet demands, and ``dropped`` that which does not
    arrive. cpp/traffic/tally.hpp describes the rest.
    """

    up: float
    down: float
    down_open: float
    loss: float
    loss_open: float
    frequency: float
    frequency_open: float
    repairs_untried: float
    demands_open: float
    down_unnamed: float
    scenarios: int
    screened: int
    dropped: float
    dropped_open: float
    dropped_when_open: float
    demands: NDArray[np.float64]
    ranks_down: NDArray[np.float64]
    ranks_dropped: NDArray[np.float64]
    harm: NDArray[np.float64]
    help: NDArray[np.float64]
    harm_open: NDArray[np.float64]
    heaviest_left: float
    causes: list[Cause]
    draws: list[list[int]]
    draws_ran_out: bool

    @classmethod
    def of(cls, found: _traffic.Tally) -> "Tally":
        sums = {name: getattr(found, name) for name in _SUMS}
        sums |= {name: np.array(getattr(found, name)) for name in _ARRAYS}
        return cls(
            **sums,
            heaviest_left=found.heaviest_left,
            causes=[Cause(*each) for each in found.causes],
            draws=[] if found.draws_ran_out else found.draws,
            draws_ran_out=found.draws_ran_out,
        )

    def add(self, other: "Tally") -> None:
        for name in (*_SUMS, *_ARRAYS, "causes", "draws"):
            setattr(self, name, getattr(self, name) + getattr(other, name))
        self.heaviest_left = max(self.heaviest_left, other.heaviest_left)
        self.draws_ran_out |= other.draws_ran_out


class AllUp(NamedTuple):
    loads: list[float]
    bad: bool
    unmet: list[int]


def bytes_a_thread(system: TrafficSystem, routing: str) -> int:
    """A walk has two routings: of its scenario, and of those with one failure less."""
    targets = len({flow.target for flow in system.flows})
    each = 24 * len(system.arcs)
    if routing == "shortest":
        each = 48 * system.node_count + len(system.arcs)
    return 2 * targets * each + 200 * len(system.flows)


class Router:
    """Remembers its verdicts. Sent to a worker, it is built there once, and starts anew."""

    def __init__(self, system: TrafficSystem, routing: str, memory_bytes: int) -> None:
        self._arguments = system, routing, memory_bytes
        self.routing = routing
        self._name = os.urandom(12)
        self._programme = None
        if routing == "optimal":
            self._programme = Programme(system, memory_bytes := memory_bytes // 2)
        has_rates = system.has_rates
        elements = [
            (each.up, each.down, (each.frequency or 0) / each.down if has_rates else 0.0, arcs)
            for _, each, arcs in system.risks
        ]
        kind = _traffic.Shortest if routing == "shortest" else _traffic.Optimal
        verdict_bytes = min(memory_bytes, _MOST_VERDICT_BYTES)
        self._study = kind(
            system.node_count, system.arcs, system.flows, elements, system.bundles, verdict_bytes
        )
        self._lock = threading.Lock()
        self._all_up: AllUp | None = None

    def __reduce__(self) -> tuple[Any, ...]:
        return _on_worker, (self._name, *self._arguments)

    def all_up(self, budget: Budget) -> AllUp | None:
        """The routing with nothing down, which all others start from; None if time ran out."""
        with self._lock:
            if self._all_up is None and (found := self._study.start(*self._calls(budget))):
                self._all_up = AllUp(*found)
        return self._all_up

    def fail_each(self, risks: range, budget: Budget) -> tuple[list[float], list[int], int]:
        """Each arc's highest load and the risk that causes it; and how many risks were tried."""
        if not self.all_up(budget):
            return [], [], 0
        return self._study.fail_each(list(risks), *self._calls(budget))

    def top(self, settings: Pass, budget: Budget) -> tuple[Tally, bytes]:
        """The scenarios of up to one failure, and the branches below them that are to be walked."""
        found = self._study.top(_compiled(settings, 0), *self._calls(budget))
        return Tally.of(found), found.forks

    def slice(
        self, settings: Pass, forks: bytes, slices: int, number: int, budget: Budget
    ) -> Tally | None:
        if not self.all_up(budget):
            return None
        compiled = _compiled(settings, number + 1)
        return Tally.of(self._study.slice(forks, number, slices, compiled, *self._calls(budget)))

    def count_bad(self, states: list[list[int]], budget: Budget) -> list[int]:
        """How many states were tried, were bad, and could not be told."""
        if not self.all_up(budget):
            return [0, 0, 0]
        return self._study.count_bad(states, *self._calls(budget))

    def dropped(self, states: list[list[int]], budget: Budget) -> list[float]:
        """The share of the traffic that does not arrive in each state, until a limit comes."""
        return self._study.dropped(states, *self._calls(budget)) if self.all_up(budget) else []

    def _calls(self, budget: Budget) -> tuple[Any, Any]:
        return budget.expired, partial(self._solve, budget)

    def _solve(self, budget: Budget, arcs_down: list[int]) -> Solution | None:
        return self._programme.solve(budget, arcs_down) if self._programme else None


def _compiled(settings: Pass, stream: int) -> _traffic.Pass:
    seed = hash((settings.seed, stream)) % (1 << 64)
    return _traffic.Pass(*settings[:3], MOST_CAUSES, seed, *settings[4:])


_latest: dict[bytes, Router] = {}
_latest_lock = threading.Lock()


def _on_worker(name: bytes, *arguments: Any) -> Router:
    with _latest_lock:
        if name not in _latest:
            _latest.clear()
            _latest[name] = Router(*arguments)
        return _latest[name]
