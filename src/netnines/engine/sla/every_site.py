"""One simulated history for many sites: it settles all those whose misses are common."""

import hashlib
from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial

import numpy as np

from netnines.engine.parallel.executor import map_within
from netnines.engine.refine.loop import Interval, Problem, refine
from netnines.engine.sla import _sla
from netnines.engine.sla.distribution import Floats, Tally
from netnines.engine.sla.figures import Contract
from netnines.engine.sla.services import Services
from netnines.model.budget import Budget

_FEWEST_SITES = 100
_RARE = 1e-3  # a miss that is surely rarer is left to forced outages
_FAULTS_A_BATCH = 3_000_000
_MOST_PERIODS_A_BATCH = 100_000
_MOST_BATCHES_A_ROUND = 16
_BYTES_AN_EDGE_AND_NODE = 100


def plain_tallies(
    services: Services,
    allowances: Mapping[int, float],
    levels: tuple[float, ...],
    contract: Contract,
    executor: Executor,
    budget: Budget,
) -> dict[int, Tally]:
    """By site; none where each is better simulated by itself."""
    if len(allowances) < _FEWEST_SITES or not services.can_share_a_history:
        return {}
    edges = Tally.empty(contract.period, levels).edges
    size = _BYTES_AN_EDGE_AND_NODE * len(edges) * services.system.node_count
    if size * budget.threads > budget.table_bytes:
        return {}
    history = _History(services, allowances, edges, contract, executor)
    refine(history, budget)
    return history.tallies()


class _History(Problem):
    subject = "sites"

    def __init__(
        self,
        services: Services,
        allowances: Mapping[int, float],
        edges: Floats,
        contract: Contract,
        executor: Executor,
    ) -> None:
        self._services, self._edges, self._contract = services, edges, contract
        self._executor = executor
        self._places = services.places_of(allowances)
        self._first_missing = np.searchsorted(edges, [allowances[x] for x in self._places]) + 1
        self._rows = np.zeros((len(self._places), len(edges) + 4))
        self._periods = self._batches = 0

    def intervals(self) -> list[Interval]:
        """Rough ones, which only say when to stop."""
        if not self._periods:
            return [Interval(0.0, 1.0)]
        is_miss = np.arange(len(self._edges) + 1) >= self._first_missing[:, None]
        misses = (self._rows[:, :-3] * is_miss).sum(axis=1)
        margin = 2 * np.sqrt(misses * (1 - misses / self._periods) + 4)
        common = misses + margin >= _RARE * self._periods
        ends = np.maximum(misses - margin, 0) / self._periods, 2 * margin / self._periods
        return list(map(Interval, *(each[common].tolist() for each in ends)))

    def step(self, budget: Budget, gap: float) -> None:
        count = min(max(self._batches // 4, 2), _MOST_BATCHES_A_ROUND)
        numbers = range(self._batches, self._batches + count)
        work = partial(_play, self._services, self._contract, self._edges, budget)
        played = dict(map_within(self._executor, budget, work, numbers))
        for periods, rows in map(played.__getitem__, sorted(played)):
            rows = rows[list(self._places.values())]
            self._rows[:, :-1] += rows[:, :-1]
            self._rows[:, -1] = np.maximum(self._rows[:, -1], rows[:, -1])
            self._periods += periods
        self._batches += count

    def tallies(self) -> dict[int, Tally]:
        found = {}
        for site, row in zip(self._places, self._rows, strict=True):
            counts = row[:-3]  # each period weighs 1, and so does its square
            rows = np.vstack([np.column_stack([counts, counts, counts > 0]), row[-3:]])
            found[site] = Tally(self._edges, rows, self._periods)
        return found if self._periods else {}


def _play(
    services: Services, contract: Contract, edges: Floats, whole: Budget, number: int, own: Budget
) -> tuple[int, Floats]:
    service, elements = services.of_every_site(contract.repair_shape)
    model = _sla.Model(service, elements, contract.period, (), contract.repair_lengths)
    faults = 4 + sum(each.rate * (contract.period + each.mean) for each in elements)
    seed = hashlib.sha256(f"{whole.seed:x} every site {number}".encode()).digest()[:8]
    periods, rows = model.simulate_every_site(
        edges.tolist(),
        min(int(_FAULTS_A_BATCH / faults) + 1, _MOST_PERIODS_A_BATCH),
        int.from_bytes(seed),
        lambda: own.interrupted or whole.expired(),
    )
    return periods, np.array(rows)
