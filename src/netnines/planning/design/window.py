"""Every way to build a few candidates, from one sweep of the network that they would join.

This is the one step that both the proof and the search repeat. A window is independent of the
others and pickles, so it may run on another machine.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from netnines.engine import _sweep
from netnines.engine.connectivity.orders import Orders
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.sweeps import whole_of
from netnines.engine.reduce.split import split
from netnines.engine.refine.loop import refine
from netnines.engine.refine.series import in_series
from netnines.engine.sweep.capped import CappedSweeps
from netnines.engine.sweep.run import settings_for
from netnines.model.budget import Budget
from netnines.planning import _design
from netnines.planning.design.front import ROUNDING, Choice, contenders, in_doubt
from netnines.planning.design.problem import DesignProblem, mask_of, members
from netnines.results.quantity import ALWAYS_DOWN, Bounds

Numbers = NDArray[np.float64]

BYTES_A_SET = 200
_MOST_CONTENDERS = 20_000
_FEW_IN_DOUBT = 200  # are told apart more cheaply one by one than by a larger sweep
_MOST_TIGHTENING = 1e4


@dataclass(frozen=True, eq=False)
class Window:
    """The sets made of ``built`` and any of ``free``. Sets that ``rivals`` beat are of no interest.

    A ``proving`` window also goes on until few of its sets have bounds that overlap.
    """

    problem: DesignProblem
    built: int
    free: tuple[int, ...]
    tolerance: float
    rivals: Sequence[Choice] = ()
    proving: bool = False

    def links_at(self, setting: int) -> int:
        return self.built | mask_of(self.free[bit] for bit in members(setting))

    @property
    def unpaid_spans(self) -> tuple[tuple[int, int], ...]:
        """As the problem's spans, but with their riders as bits of a setting."""
        return tuple(
            (mask_of(bit for bit, each in enumerate(self.free) if riders >> each & 1), cost)
            for riders, cost in self.problem.spans
            if not riders & self.built
        )


class Evaluation(NamedTuple):
    choices: list[Choice]
    complete: bool
    """Whether every set that is not among the choices is proved to be beaten."""
    least_odds: Numbers
    """By setting: bit i tells whether ``free[i]`` is built."""


class _Part:
    """An independent component of the network, with its bounds for each setting of the window."""

    def __init__(self, sweeps: CappedSweeps, elements: Sequence[int], switches: range) -> None:
        place = {element: index for index, element in enumerate(elements)}
        self._switches = [place.get(switch, -1) for switch in switches]
        self._switched = max(self._switches, default=-1) >= 0
        self.sweeps = sweeps
        self.table: Any = Bounds(0.0, 0.0, 1.0)
        self.stuck = False

    def tighten(self, budget: Budget, gap: float) -> None:
        sweeps = self.sweeps
        forward = budget.share(0.4 if self._switched else 1)
        if gap:
            refine(sweeps, forward, lambda _: gap)
        else:
            sweeps.step(forward)
        self.stuck = sweeps.exhausted
        if not self._switched:
            self.table = sweeps.bounds
            return
        diagram = sweeps.replay(budget, _sweep.Store.DIAGRAM).run.diagram
        table = np.empty((3, 1 << len(self._switches)))
        settings = settings_for(budget)
        settings.memory //= 2  # the diagram has the rest
        if not _design.evaluate_choices(table, diagram, self._switches, settings):
            self.stuck = True
        elif table[2].mean() <= np.mean(self.table.unknown):
            self.table = Bounds(*table)


def evaluate(window: Window, budget: Budget) -> Evaluation:
    """Tighten the window's bounds until those of its best sets are within its tolerance."""
    parts, whole = (_of_supply if window.problem.supply else _of_terminals)(window)
    settings = 1 << len(window.free)
    loose, gap = parts, 0.0
    while True:
        for index, part in enumerate(loose):
            part.tighten(budget.share(max(1 / (len(loose) - index), 0.5)), gap)
        found = _undominated(window, _spread(whole([part.table for part in parts]), settings))
        excess = _excess(window, found)
        doubt = max((part.sweeps.bounds.unknown for part in parts), default=0.0)
        gap = doubt / min(2 * max(excess, 1), _MOST_TIGHTENING)
        loose = [part for part in parts if part.sweeps.bounds.unknown > gap and not part.stuck]
        if excess <= 1 or not loose or budget.expired():
            return found


_Parts = tuple[list[_Part], Callable[[list[Bounds]], list[Bounds]]]
"""A window's parts, and what turns their tables into the terms in series that make the whole."""


def _of_terminals(window: Window) -> _Parts:
    system = window.problem.system_with(window.built, window.free)
    switches = range(len(system.failures) - len(window.free), len(system.failures))
    reduced = split(system)
    if reduced is None:
        return [], lambda _: [ALWAYS_DOWN]
    sure = [Bounds(*reduced.tape[each]) for each in reduced.factors if each not in switches]
    settled = [in_series(sure)]
    for switch in set(reduced.factors).intersection(switches):
        built: Any = np.arange(1 << len(switches)) >> switches.index(switch) & 1
        settled.append(Bounds(built, 1 - built))
    parts = [
        _Part(CappedSweeps(each.chances, Orders(each)), each.elements, switches)
        for each in reduced.components
    ]
    return parts, lambda tables: [*settled, *tables]


def _of_supply(window: Window) -> _Parts:
    supply = window.problem.supply_with(window.built, window.free)
    count = len(supply.system.failures)
    switches = range(count - len(window.free), count)
    whole = whole_of(Forest(supply, switches))
    if whole.sweeps is None:
        return [], lambda _: [whole.settled]
    return [_Part(whole.sweeps, whole.elements, switches)], lambda tables: [whole.given(*tables)]


def _spread(terms: list[Bounds], settings: int) -> Numbers:
    """Independent terms in series, as rows of up, down and unknown. Each may vary by setting."""
    terms = sorted(terms, key=lambda term: np.ndim(term.up))
    return np.array([np.broadcast_to(row, settings) for row in reduce(Bounds.in_series, terms)])


def _excess(window: Window, evaluated: Evaluation) -> float:
    """How many times too wide the bounds are."""
    choices = evaluated.choices
    if not evaluated.complete or (window.proving and len(in_doubt(choices)) > _FEW_IN_DOUBT):
        return _MOST_TIGHTENING
    shares = (each.bounds.unknown / max(min(each.bounds[:2]), 1e-300) for each in choices)
    return max(shares, default=0.0) / window.tolerance


@lru_cache(maxsize=1)  # every window of one proof has the same candidates
def _by_cost(
    costs: tuple[int, ...], spans: tuple[tuple[int, int], ...]
) -> tuple[NDArray[np.intp], NDArray[np.int64]]:
    """The settings, cheapest first and then with fewest links, and their costs."""
    sums, counts = np.zeros(1, np.int64), np.zeros(1, np.int8)
    for cost in costs:
        sums, counts = np.concatenate([sums, sums + cost]), np.concatenate([counts, counts + 1])
    for riders, cost in spans:
        sums[np.arange(len(sums)) & riders != 0] += cost
    order = np.lexsort((counts, sums))
    return order, sums[order]


def _undominated(window: Window, table: Numbers) -> Evaluation:
    up, down, unknown = table
    with np.errstate(divide="ignore", over="ignore"):
        least = down / (up + unknown)
        most = (down + unknown) / up if unknown.any() else least
    own = tuple(window.problem.costs[each] for each in window.free)
    order, costs = _by_cost(own, window.unpaid_spans)
    base = window.problem.cost_of(window.built)

    # A set has to beat the worst case of each that comes before it in order of cost.
    to_beat = np.full(len(order) + 1, np.inf)
    to_beat[1:] = most[order]
    places = np.searchsorted(costs, [rival.cost - base for rival in window.rivals])
    np.minimum.at(to_beat, places, [rival.most_odds / (1 + ROUNDING) for rival in window.rivals])
    to_beat = np.minimum.accumulate(to_beat)[:-1]
    kept = np.flatnonzero(least[order] < to_beat)
    complete = len(kept) <= _MOST_CONTENDERS
    if not complete:
        kept = np.flatnonzero(most[order] < to_beat)
    choices = [
        Choice(base + cost, window.links_at(setting), Bounds(*bounds))
        for cost, setting, bounds in zip(
            costs[kept].tolist(), order[kept].tolist(), table.T[order[kept]].tolist(), strict=True
        )
    ]
    return Evaluation(contenders(choices), complete, least)
