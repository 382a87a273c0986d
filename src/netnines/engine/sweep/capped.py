"""Capped sweeps as problems: at rising caps, and with a backward pass for the importances."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, takewhile

from netnines.engine._sweep import Store
from netnines.engine.reduce.component import Chances
from netnines.engine.refine.series import Differentiable
from netnines.engine.sweep.run import (
    GROWTH,
    NO_CAP,
    Candidate,
    FinishedSweep,
    Proposer,
    cap_growth,
    sweep,
    until_interrupt,
)
from netnines.model.budget import DEFAULT_TOLERANCE, Budget

_FIRST_STATES = 60_000  # over all layers: about a millisecond
_SMALLEST_CAP = 48
_SEARCH_SHARE = 0.15  # of the next sweep's predicted time
_FIRST_SEARCH_SECONDS = 3e-6  # an element
_SMALL_ELEMENTS = 200
_NEXT_TO_NOTHING_SECONDS = 3e-3
_STORED_STATE_BYTES = 16
_MOST_STATES_KEPT = 500_000
_FIRST_ALLOWANCE = 1 / 64  # of the gap
_UNSEEN_ALLOWANCE = 1e-14  # of the gap: less than the rounding of the answer
_SURE_SHARE = 0.02  # of the time left: such an exact sweep ends in time, even if misjudged
_FALLBACK_SHARE = 0.1  # of an exact sweep's time, for bounds in case it does not end
_NEAR = 2000  # times the gap: two raises of the cap most often gain that much


class CappedSweeps(Differentiable):
    """Compares the proposed plans at a small cap, and takes the one that drops least further."""

    first_plan_leads = False
    """Whether the first plan, if it comes near the gap, goes on before the others are tried."""
    drops_early = False
    """Whether even a first sweep may drop what the gap allows, as only the bounds are wanted."""
    keeps_diagrams = False
    """Whether small sweeps store their layers, which saves ``importance`` a replay."""

    def __init__(self, chances: Chances, propose: Proposer) -> None:
        self.chances = chances
        self.best: FinishedSweep | None = None
        self._propose = propose
        self._ranked: list[FinishedSweep] = []  # the last comparison, best first
        self._untried: Iterator[Candidate] = iter(())  # left when a comparison could end early
        self._searched = 0.0
        self._exact_plan: Candidate | None = None
        self._first_cap = max(_FIRST_STATES // len(chances), _SMALLEST_CAP)

    def step(self, budget: Budget, gap: float = 0.0) -> None:
        if self.best is None:
            self.first_plan_leads &= len(self.chances) >= _SMALL_ELEMENTS and budget.tolerance > 0
            begin = self._first_sweep if self.first_plan_leads else self._first_comparison
            begin(budget, gap)
        elif self.first_plan_leads:
            self._continue_or_compare(self.best, budget, gap)
        elif gap > 0 or not self._try_exact(budget):
            self._raise_cap(self.best, budget, gap)
        self.exhausted |= not self.bounds.unknown or budget.expired()

    def replay(self, budget: Budget, store: Store) -> FinishedSweep:
        """The best sweep again with its layers stored, at a lower cap if they would not fit."""
        assert self.best
        best, run = self.best, self.best.run
        stored_bytes = _STORED_STATE_BYTES + (run.state_bytes if store is Store.STATES else 0)
        fit = min(
            0.4 * budget.table_bytes / (stored_bytes * (run.states + 1)),
            0.2 * budget.remaining / (run.seconds + 1e-6),
        )
        # Branches of probability 0, which the plain sweep skips, need room too.
        cap = 16 * best.cap if run.complete else best.cap
        if fit < 1:
            cap = max(int(fit * run.peak_states), min(self._first_cap, best.cap))
        # The backward pass takes about as long again.
        return sweep(best.candidate, self.chances, budget.share(0.6), cap, best.allowance, store)

    def importance(self, budget: Budget) -> list[tuple[float, float]]:
        if self.best is None:
            return [(0.0, 1.0)] * len(self.chances)
        store = Store.EVERY_BRANCH
        kept = self._store(self.best.cap) is store and not self.best.run.short_of_time
        swept = self.best if kept else self.replay(budget, store)
        return swept.run.diagram.importance(
            self.bounds.unavailability.upper, until_interrupt(budget)
        )

    def plan_for_exact(self, budget: Budget) -> Candidate:
        """The cheapest plan to sweep without a cap, searched for in proportion to its cost."""
        if self.best is None:
            self.step(budget)
        untried = takewhile(lambda _: not budget.overdue(), self._untried)
        self._ranked += [self._sweep(each, self._first_cap, budget) for each in untried]

        def cheapest() -> float:
            return min(each.candidate.exact_seconds for each in self._ranked)

        share = 0.1 / min(budget.threads, 4)
        while (search := 4 * self._searched) < min(share * cheapest(), 0.03 * budget.remaining, 5):
            found = [
                each for each in self._search(search, budget) if each.exact_seconds < cheapest()
            ]
            self._ranked += [self._sweep(each, self._first_cap, budget) for each in found]
        # Among plans of about one cost, what a capped sweep drops tells the denser apart.
        near = [each for each in self._ranked if each.candidate.exact_seconds < 1.2 * cheapest()]
        return min(near, key=lambda each: each.run.dropped).candidate

    def _search(self, seconds: float, budget: Budget) -> Iterable[Candidate]:
        self._searched = seconds
        return self._propose(seconds, budget)

    def _sweep(
        self, candidate: Candidate, cap: int, budget: Budget, allowance: float = 0
    ) -> FinishedSweep:
        swept = sweep(candidate, self.chances, budget, cap, allowance, self._store(cap))
        self.bounds = self.bounds.intersect(swept.bounds)
        if self.best is None or swept.run.dropped <= self.best.run.dropped:
            self.best = swept
        return swept

    def _store(self, cap: int) -> Store:
        # Branches of probability 0 would take room from the others: those wait for the replay.
        small = self.keeps_diagrams and cap * len(self.chances) <= _MOST_STATES_KEPT
        keep = small and all(map(all, self.chances))
        return Store.EVERY_BRANCH if keep else Store.NOTHING

    def _compare(
        self,
        candidates: Iterable[Candidate],
        cap: int,
        budget: Budget,
        gap: float,
        allowance: float = 0,
    ) -> None:
        """Sweep the candidates in turn, until the bounds are as tight as is asked."""
        known = {id(each.candidate): each for each in self._ranked if each.cap == cap}
        self._ranked, self._untried = [], iter(candidates)
        for each in self._untried:
            self._ranked.append(known.get(id(each)) or self._sweep(each, cap, budget, allowance))
            done = self.bounds.unknown <= gap if gap else budget.satisfied_by(self.bounds)
            if done or budget.expired():
                break
        self._ranked.sort(key=lambda each: (each.run.dropped, each.candidate.cost))

    def _first_sweep(self, budget: Budget, gap: float) -> None:
        self._untried = iter(self._search(_FIRST_SEARCH_SECONDS * len(self.chances), budget))
        first = next(self._untried)
        allowance = _FIRST_ALLOWANCE * gap if self._may_drop(first) else 0.0
        self._ranked = [self._sweep(first, self._first_cap, budget, allowance)]

    def _continue_or_compare(self, first: FinishedSweep, budget: Budget, gap: float) -> None:
        self.first_plan_leads = False
        in_time = GROWTH * first.run.seconds < 0.2 * budget.remaining
        if self.bounds.unknown <= _NEAR * gap and in_time:
            self._sweep(first.candidate, GROWTH**2 * first.cap, budget, 0.8 * gap)
        else:
            self._compare(chain([first.candidate], self._untried), first.cap, budget, gap)

    def _first_comparison(self, budget: Budget, gap: float) -> None:
        """Where an exact answer costs next to nothing, give that, whatever the tolerance."""
        candidates = iter(self._search(_FIRST_SEARCH_SECONDS * len(self.chances), budget))
        plans, small = [next(candidates)], len(self.chances) < _SMALL_ELEMENTS
        swept = None
        if (
            small
            and plans[0].exact_seconds >= _NEXT_TO_NOTHING_SECONDS
            and plans[0].cost < math.inf
        ):
            plans += candidates  # the first will hardly be exact, and another may save its sweep
            swept = self._sweep_if_cheap(plans, budget)
        if swept and not self.bounds.unknown:
            self._ranked = [swept]
            self._untried = iter([each for each in plans if each is not swept.candidate])
            return
        allowance = _UNSEEN_ALLOWANCE * gap if self._may_drop(plans[0]) else 0.0
        self._compare(chain(plans, candidates), self._first_cap, budget, gap, allowance)
        if self.bounds.unknown and not swept:
            plans = [each.candidate for each in self._ranked]
            if small:
                untried = [*self._untried]
                plans, self._untried = plans + untried, iter(untried)
            self._sweep_if_cheap(plans, budget)

    def _sweep_if_cheap(self, plans: Sequence[Candidate], budget: Budget) -> FinishedSweep | None:
        cheapest = min(plans, key=lambda each: each.cost)
        if cheapest.exact_seconds >= _NEXT_TO_NOTHING_SECONDS:
            return None
        return self._sweep(cheapest, 8 * self._first_cap, budget)

    def _may_drop(self, plan: Candidate) -> bool:
        """Whether a first sweep has an allowance. One that might be exact stays so."""
        states = 100 * self._first_cap * len(self.chances)
        return self.drops_early and plan.cost > math.log(states, 3)

    def _raise_cap(self, best: FinishedSweep, budget: Budget, gap: float) -> None:
        reached = max(best.run.peak_states, 1) if best.run.short_of_time else best.cap
        seconds = max(best.run.seconds, 1e-6)
        search = _SEARCH_SHARE * min(GROWTH * seconds, budget.remaining, 10.0)
        rivals = [
            *self._untried,
            *(self._search(search, budget) if search > 3 * self._searched else ()),
        ]
        if rivals:
            kept = [each.candidate for each in self._ranked[:2]]
            cap = max(reached // GROWTH, self._first_cap)
            self._compare([*kept, *rivals], cap, budget, gap)
            if self.bounds.unknown <= gap:
                return
        growth = cap_growth(0.6 * budget.remaining / seconds)
        if growth is None:
            self.exhausted = True
            return
        swept = self._sweep(self._ranked[0].candidate, int(growth * reached), budget, gap / 2)
        if swept.run.short_of_memory or swept.run.short_of_time or swept.cap >= NO_CAP:
            self.exhausted = True
        elif swept is not self.best:  # the comparison misled: back to the plan that it displaced
            self._ranked = [best]
            self.exhausted = swept.candidate is best.candidate

    def _try_exact(self, budget: Budget) -> bool:
        """Skip the caps between, if an exact sweep looks within reach."""
        candidate = self._exact_plan = self._exact_plan or self.plan_for_exact(budget)
        if self.bounds.unknown:
            seconds = candidate.exact_seconds / budget.threads
            if seconds > 10 * budget.remaining or self._needs_fallback(seconds, budget):
                return False
            self._sweep_uncapped(candidate, budget)
        self.exhausted = True
        return True

    def _needs_fallback(self, exact_seconds: float, budget: Budget) -> bool:
        """Whether to tighten the bounds first, as an exact sweep cut short proves little."""
        assert self.best
        is_tight = self.bounds.unknown <= DEFAULT_TOLERANCE * self.bounds.down
        if is_tight or exact_seconds < _SURE_SHARE * budget.remaining:
            return False
        is_cheap = GROWTH * self.best.run.seconds < _FALLBACK_SHARE * exact_seconds
        return is_cheap or exact_seconds > budget.remaining

    def _sweep_uncapped(self, candidate: Candidate, budget: Budget) -> None:
        self._sweep(candidate, NO_CAP, budget)
