"""Simulated periods, in rounds of batches.

The size of each batch and round follows from the data and the rounds before, never from the clock
or the number of workers, and batches are added in order. So a seed repeats any run that converges.
"""

import hashlib
import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import cache, partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from netnines.engine.parallel.executor import executor_for, map_within
from netnines.engine.refine.loop import Interval, Problem, refine
from netnines.engine.sla import _sla
from netnines.engine.sla.distribution import Tally
from netnines.engine.sla.every_site import plain_tallies
from netnines.engine.sla.figures import Contract, Figures
from netnines.engine.sla.services import Services
from netnines.model.budget import Budget
from netnines.results.quantity import Quantity

_FAULTS_A_BATCH = 300_000
_BYTES_A_SITE = 50_000
_FEWEST_PERIODS_A_BATCH = 8
_FIRST_BATCH_SHARE = 8  # with many sites, each gets a rough answer before any gets a fine one
_MOST_BATCHES_A_ROUND = 2048
_HISTORY_SHARE = 0.85  # of the time, where one history serves many sites
_MOST_NARROWING = 2  # of an interval, that one round aims at


class Question(NamedTuple):
    site: int | None
    """None for the service as a whole."""
    allowance: float


class _Batch(NamedTuple):
    question: Question
    number: int
    levels: tuple[float, ...]
    """The downtimes to aim the forced outages at."""
    cuts: list[list[int]] | None
    """None if they are still to be found."""
    is_small: bool


class _Played(NamedTuple):
    tally: Tally
    cuts: list[list[int]]


class _Progress(NamedTuple):
    tally: Tally
    figures: Figures
    levels: tuple[float, ...]
    cuts: list[list[int]] | None
    batches: int
    intervals: list[Interval]


class Outcome(NamedTuple):
    figures: list[Figures]
    """For each question."""
    periods: int
    converged: bool


def simulate(
    services: Services,
    questions: Sequence[Question],
    contract: Contract,
    budget: Budget,
    forcing: bool = True,
) -> Outcome:
    """Without ``forcing`` the periods are plain ones, for comparison."""
    allowances = {site: allowance for site, allowance in questions if site is not None}
    levels = tuple({x for each in {*allowances.values()} for x in _levels(each, contract)})
    with executor_for(budget) as executor:
        # The service as a whole must not wait for its sites.
        share = budget.share(_HISTORY_SHARE if len(allowances) == len(questions) else 0.4)
        tallies = plain_tallies(services, allowances, levels, contract, executor, share)
        plain = {
            question: _progress_of(tallies[question.site], question, contract)
            for question in questions
            if question.site in tallies
        }
        rest = [each for each in questions if each not in plain or _is_open(plain[each], budget)]
        problem = _Simulation(services, rest, contract, executor, forcing)
        refine(problem, budget)
    found = plain | problem.progress
    for question, progress in plain.items():
        if _is_open(found[question], budget):
            found[question] = min(progress, found[question], key=_doubt_of_a_miss)
    each = [found[question] for question in questions]
    return Outcome(
        [progress.figures for progress in each],
        sum(progress.tally.periods for progress in each),
        not any(_is_open(progress, budget) for progress in each),
    )


class _Simulation(Problem):
    subject = "figures"

    def __init__(
        self,
        services: Services,
        questions: Sequence[Question],
        contract: Contract,
        executor: Executor,
        forcing: bool,
    ) -> None:
        self._services, self._contract, self._executor = services, contract, executor

        @cache
        def at_first(allowance: float) -> _Progress:
            tally = _no_periods(allowance, contract)
            figures, levels = Figures.of(tally, allowance, contract), _levels(allowance, contract)
            return _Progress(
                tally, figures, levels, None if forcing else [], 0, [Interval(0.0, 1.0)]
            )

        self.progress = {question: at_first(question.allowance) for question in questions}

    def intervals(self) -> list[Interval]:
        return [interval for each in self.progress.values() for interval in each.intervals]

    def step(self, budget: Budget, gap: float) -> None:
        batches = self._next_round(budget)
        work = partial(_play, self._services, self._contract, budget)
        planned = Counter(batch.question for batch in batches)
        played: dict[Question, dict[int, _Played]] = defaultdict(dict)
        for count, (batch, result) in enumerate(
            map_within(self._executor, budget, work, batches), 1
        ):
            question = batch.question
            played[question][batch.number] = result
            if len(played[question]) == planned[question]:
                self._add(question, played.pop(question))
            budget.report(f"{count:,} of {len(batches):,} batches of periods")
        for question, some in played.items():
            self._add(question, some)

    def _next_round(self, budget: Budget) -> list[_Batch]:
        held = list(islice(self.progress.items(), max(budget.table_bytes // _BYTES_A_SITE, 1)))
        unmet = [(question, done) for question, done in held if _is_open(done, budget)]
        self.exhausted = not unmet
        budget.events.out_of_memory |= not unmet and len(held) < len(self.progress)
        batches = []
        for question, done in unmet:
            growth = min(_shortfall(done.intervals, budget), _MOST_NARROWING) ** 2
            count = math.ceil(done.batches * (growth - 1))
            count = max(min(count, _MOST_BATCHES_A_ROUND // len(unmet)), 1)
            is_small = not done.batches and len(unmet) > 1
            batches += [
                _Batch(question, done.batches + number, done.levels, done.cuts, is_small)
                for number in range(count)
            ]
        return sorted(batches, key=lambda batch: batch.number)

    def _add(self, question: Question, played: Mapping[int, _Played]) -> None:
        before = self.progress[question]
        tally = sum((played[number].tally for number in sorted(played)), before.tally)
        progress = _progress_of(tally, question, self._contract, before.levels)
        cuts, batches = played[min(played)].cuts, before.batches + len(played)
        self.progress[question] = progress._replace(cuts=cuts, batches=batches)


def _progress_of(
    tally: Tally, question: Question, contract: Contract, levels: tuple[float, ...] = ()
) -> _Progress:
    """The tally's figures. Its levels aim also at the downtime that has the risk asked for."""
    figures = Figures.of(tally, question.allowance, contract)
    means = figures.miss, figures.credit, figures.mean.scaled(1 / contract.period)
    intervals, curve = list(map(_interval, means)), figures.curve
    if curve.at(0).upper > contract.risk:
        # The percentile's own width would never shrink at a step of the curve.
        edge = max(curve.first_within(contract.risk) - 1, 0)
        lower, width = _interval(curve.at(edge))
        intervals.append(Interval(lower, width / 2))
        if width > lower / 4:
            levels = (*_levels(question.allowance, contract), float(curve.edges[edge]))
    if contract.is_undecided(figures):
        intervals.append(Interval(0.0, 1.0))
    return _Progress(tally, figures, levels, None, 1, intervals)


def _doubt_of_a_miss(progress: _Progress) -> float:
    return _interval(progress.figures.miss).width


def _is_open(progress: _Progress, budget: Budget) -> bool:
    return not progress.batches or _shortfall(progress.intervals, budget) > 1


def _interval(quantity: Quantity) -> Interval:
    return Interval(quantity.lower, quantity.upper - quantity.lower)


def _shortfall(intervals: Sequence[Interval], budget: Budget) -> float:
    """How many times too wide the worst interval is."""
    gaps = [(width, budget.allowed_gap(lower)) for lower, width in intervals if width]
    return max((width / gap if gap else math.inf for width, gap in gaps), default=0.0)


def _levels(allowance: float, contract: Contract) -> tuple[float, ...]:
    levels = {allowance, *(level for level, _ in contract.credits), contract.required}
    return tuple(sorted(each for each in levels if each is not None and each < contract.period))


def _no_periods(allowance: float, contract: Contract) -> Tally:
    return Tally.empty(contract.period, _levels(allowance, contract))


def _play(
    services: Services, contract: Contract, whole: Budget, batch: _Batch, own: Budget
) -> _Played:
    def expired() -> bool:
        # Not the batch's own share of the time, which could cut short a run that converges.
        return own.interrupted or whole.expired()

    service, elements = services.of(batch.question.site, contract.repair_shape)
    tally = _no_periods(batch.question.allowance, contract)
    if service.is_up(True) == service.is_up(False):
        return _Played(replace(tally, always_down=not service.is_up(False)), [])
    model = _sla.Model(service, elements, contract.period, batch.levels, contract.repair_lengths)
    digest = hashlib.sha256(
        f"{whole.seed:x} {batch.question.site} {batch.number}".encode()
    ).digest()
    cuts, unforced = batch.cuts, 0.0
    if cuts is None:
        cuts, unforced = model.likely_cuts(int.from_bytes(digest[:8]), expired)
    faults = 4 + sum(each.rate * (contract.period + each.mean) for each in elements)
    size = _FAULTS_A_BATCH / faults / (_FIRST_BATCH_SHARE if batch.is_small else 1)
    periods, bound, rows = model.simulate(
        cuts,
        tally.edges.tolist(),
        max(int(size), _FEWEST_PERIODS_A_BATCH),
        int.from_bytes(digest[8:16]),
        expired,
    )
    return _Played(Tally(tally.edges, np.array(rows), periods, bound, unforced), cuts)
