"""The linear programme that carries the most traffic, with one commodity for each target."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netnines.model.budget import Budget
from netnines.model.demands import TrafficSystem

Solution = tuple[float, list[float], list[float]]
"""The amount lost, the flows by commodity and arc, and the arcs' dual prices."""

_TOTAL = 1e4  # the solver's tolerances are absolute, so the traffic is scaled to this
_HOP_COST = 1e-7  # keeps flows from wandering, and is far too small to cost any traffic
_BYTES_A_VARIABLE = 1000
_SECONDS_A_VARIABLE = 4e-6  # to set the solver up, which cannot be interrupted
_SLICE_SECONDS = 0.3


class Programme:
    """Solves for any arcs down. A thread takes an idle solver, which keeps its last basis."""

    def __init__(self, system: TrafficSystem, memory_bytes: int) -> None:
        self._system = system
        self._scale = _TOTAL / sum(flow.amount for flow in system.flows)
        self._targets = sorted({flow.target for flow in system.flows})
        self._flow_count = len(self._targets) * len(system.arcs)
        self._capacities = np.array([arc.capacity for arc in system.arcs]) * self._scale
        variables = self._flow_count + len(system.flows)
        self._most_solvers = memory_bytes // 2 // (variables * _BYTES_A_VARIABLE)
        self._setup_seconds = variables * _SECONDS_A_VARIABLE
        self._seats = threading.Semaphore(self._most_solvers)
        self._idle: list[Any] = []
        self._solved: dict[tuple[int, ...], tuple[float, NDArray[Any], NDArray[Any]]] = {}
        self._most_solved = min(memory_bytes // 2, 1 << 28) // (8 * variables + 1000)

    def solve(self, budget: Budget, arcs_down: list[int]) -> Solution | None:
        """None if a limit came first."""
        key = tuple(arcs_down)
        found = self._solved.get(key)
        if found is None:
            budget.events.out_of_memory |= not self._most_solvers
            if not self._most_solvers or budget.remaining <= self._setup_seconds:
                return None
            with self._solver() as solver:
                found = self._run(solver, arcs_down, budget)
            if found is None:
                return None
            if len(self._solved) < self._most_solved:
                self._solved[key] = found
        return found[0], found[1].tolist(), found[2].tolist()

    @contextmanager
    def _solver(self) -> Iterator[Any]:
        with self._seats:
            try:
                solver = self._idle.pop()
            except IndexError:
                solver = self._new_solver()
            yield solver
            self._idle.append(solver)

    def _run(
        self, solver: Any, arcs_down: list[int], budget: Budget
    ) -> tuple[float, NDArray[Any], NDArray[Any]] | None:
        from highspy import HighsModelStatus

        count = len(self._capacities)
        limits = self._capacities.copy()
        limits[arcs_down] = 0
        solver.changeRowsBounds(count, np.arange(count), np.full(count, -np.inf), limits)
        retried = False
        while True:
            if budget.expired():
                return None
            seconds = min(budget.remaining, max(_SLICE_SECONDS, self._setup_seconds))
            solver.setOptionValue("time_limit", solver.getRunTime() + seconds)
            solver.run()
            status = solver.getModelStatus()
            if status == HighsModelStatus.kOptimal:
                break
            if status != HighsModelStatus.kTimeLimit:
                if retried:
                    return None
                retried = True
                solver.clearSolver()
                solver.setOptionValue("threads", 0)  # HiGHS refuses to resize a pool that it has
        solution = solver.getSolution()
        values = np.maximum(solution.col_value, 0) / self._scale
        flows = values[: self._flow_count]
        flows.reshape(len(self._targets), count)[:, arcs_down] = 0
        prices = np.clip(-np.array(solution.row_dual[:count]), 0, 1)
        prices[(prices < 1000 * _HOP_COST) | np.isinf(limits)] = 0
        return float(values[self._flow_count :].sum()), flows, prices

    def _new_solver(self) -> Any:
        """Rows: each arc's capacity, then each commodity's balance at each node but its target."""
        import highspy

        system, nodes, arcs = self._system, self._system.node_count, len(self._system.arcs)
        tails = np.array([arc.tail for arc in system.arcs], int)
        heads = np.array([arc.head for arc in system.arcs], int)
        first_row = {target: arcs + nodes * place for place, target in enumerate(self._targets)}
        firsts = np.array([*first_row.values()])[:, None]
        rows = np.broadcast_arrays(np.arange(arcs), firsts + tails, firsts + heads)
        sources = np.array([first_row[flow.target] + flow.source for flow in system.flows])
        amounts = np.array([flow.amount for flow in system.flows]) * self._scale
        least = np.bincount(sources, amounts, arcs + nodes * len(first_row))
        most = least.copy()
        free = [*range(arcs), *(row + target for target, row in first_row.items())]
        least[free], most[free] = -np.inf, np.inf

        flows, losses = self._flow_count, len(amounts)
        model: Any = highspy.HighsLp()
        model.num_col_, model.num_row_ = flows + losses, len(least)
        model.col_cost_ = np.r_[np.full(flows, _HOP_COST), np.ones(losses)]
        model.col_lower_ = np.zeros(flows + losses)
        model.col_upper_ = np.r_[np.full(flows, np.inf), amounts]
        model.row_lower_, model.row_upper_ = least, most
        model.a_matrix_.start_ = np.r_[3 * np.arange(flows), 3 * flows + np.arange(losses + 1)]
        model.a_matrix_.index_ = np.r_[np.stack(rows, -1).ravel(), sources]
        model.a_matrix_.value_ = np.r_[np.tile([1.0, 1.0, -1.0], flows), np.ones(losses)]
        solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        for name, value in (
            ("output_flag", False),
            ("threads", 1),  # each of our threads has a solver of its own
            ("presolve", "off"),
            ("solver", "simplex"),
            ("primal_feasibility_tolerance", 1e-9),
            ("dual_feasibility_tolerance", 1e-9),
        ):
            solver.setOptionValue(name, value)
        solver.passModel(model)
        return solver
