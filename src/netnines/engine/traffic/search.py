"""The scenario search as a problem: passes with ever lower thresholds, over remembered verdicts."""

import math
import random
import time
from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

from netnines.engine.parallel.executor import map_within, width_of
from netnines.engine.refine.loop import Interval, Problem
from netnines.engine.traffic.figures import Figures, Goal, mean_of
from netnines.engine.traffic.router import MOST_CAUSES, Cause, Pass, Router, Tally
from netnines.model.budget import Budget
from netnines.model.demands import TrafficSystem
from netnines.results.quantity import Quantity

_SMALL_WORK = 2_000_000  # scenarios times links and demands: a few hundredths of a second
_FEW_SCENARIOS = 200
_FEW_RISKS = {"shortest": 12, "optimal": 6}  # so few that all scenarios are walked at once
_MOST_DRAWS = 5_000
_MOST_DRAWS_AT_LENGTH = 150_000
_MOST_RISKS_DRAWN = 1e8  # each draw visits every risk
_GOOD_ERROR = 0.01
_SLACK_FOR_DEMANDS = 10  # times the tolerance
_QUICK_SECONDS = 0.1
_Z = 1.959964


class DaySearch(Problem):
    """The mean over the loads of a day, each of which has its own search, the peak's first.

    The tolerance is for what the goal names; while the work is small, for every figure.
    """

    finishing_share = 0.08

    def __init__(self, levels: Sequence["ScenarioSearch"], shares: Sequence[float]) -> None:
        self.peak = levels[0]
        self._levels, self._shares = levels, shares
        self._has_begun = False

    @property
    def found(self) -> Figures:
        return mean_of([each.found for each in self._levels], self._shares)

    @property
    def scenarios(self) -> int:
        return sum(each.scenarios for each in self._levels)

    def intervals(self) -> list[Interval]:
        goal, found = self.peak.goal, self.found
        wanted = goal.intervals(found, self.scenarios < self.peak.small_work)
        if goal.needs_demands:
            # Screening names no demand, so what it found bad widens the bounds of each one.
            levels = zip(self._levels, self._shares, strict=True)
            unnamed = sum(share * each.down_unnamed for each, share in levels)
            wanted.append(Interval(found.unmet.down, unnamed / _SLACK_FOR_DEMANDS))
        return wanted

    def step(self, budget: Budget, gap: float) -> None:
        """At first every load; then the one that has left the likeliest branch."""
        levels = zip(self._levels, self._shares, strict=True)
        left = {each: share * each.heaviest_left for each, share in levels if not each.exhausted}
        for each in [max(left, key=left.__getitem__)] if self._has_begun else left:
            each.step(budget, gap)
        self._has_begun = True
        if len(self._levels) == 1 and self.peak.stays_wide(budget):
            self.peak.sample_at_length(budget)
        self.exhausted = all(each.exhausted for each in self._levels)

    def finish(self, budget: Budget) -> None:
        if len(self._levels) == 1:
            self.peak.sample(budget)


class ScenarioSearch:
    """The passes at one load."""

    def __init__(
        self, system: TrafficSystem, router: Router, executor: Executor, budget: Budget, goal: Goal
    ) -> None:
        self._system, self._router, self._executor = system, router, executor
        self._width = width_of(executor, budget)
        self._threshold = 1.0
        self._seconds = 0.0
        self._routed = 0
        self._undecided = 1.0  # the probability that the last pass drew from
        self._open = 1.0  # the width that the last pass left
        self._drawn: Tally | None = None
        self.goal = goal
        self.small_work = _SMALL_WORK // (len(system.arcs) + len(system.flows) + 50)
        self.heaviest_left = 1.0
        self.down_unnamed = 0.0
        self.exhausted = False
        self.scenarios = 0
        self.found = Figures.unknown(system)
        self.causes: list[Cause] = []
        self._settings: Pass | None = None  # of the pass that left the least open
        self._estimate: Quantity | None = None
        self._has_sampled_at_length = False

    @property
    def estimate(self) -> Quantity | None:
        if (found := self._estimate) is None:
            return None
        known = self.found.measure(self.goal.delivered).unavailability
        ends = found.value, found.lower, found.upper
        return Quantity(*(min(max(each, known.lower), known.upper) for each in ends))

    def step(self, budget: Budget, gap: float) -> None:
        started = time.monotonic()
        fall = self._fall(budget, gap)
        self._threshold = min(self._threshold * fall, self.heaviest_left)
        if len(self._system.risks) <= _FEW_RISKS[self._router.routing]:
            self._threshold = 0.0
        draws = min(self.scenarios + _FEW_SCENARIOS, _MOST_DRAWS)
        spacing = self._undecided * fall / draws if self._undecided else math.inf
        goal = self.goal
        # Under optimal, each draw of a share would take a linear programme.
        is_costly = goal.delivered and self._router.routing == "optimal"
        most_draws = 0 if is_costly or goal.allowed is not None else 32 * draws
        routed = self._routed if self._routed >= _FEW_SCENARIOS else 0
        settings = Pass(
            self._threshold,
            spacing,
            most_draws,
            budget.seed,
            goal.delivered,
            goal.importance,
            routed,
        )
        tally = self._pass(settings, budget)
        self._seconds = time.monotonic() - started
        if tally is None:
            return
        if tally.draws_ran_out:  # they are not from all over
            tally.draws = []
        self._take(tally, settings)
        budget.report(f"{self.scenarios:,} scenarios")
        self.heaviest_left = min(tally.heaviest_left, self._threshold)
        # Branches above the threshold are left only where a limit kept them from being routed.
        stuck = tally.heaviest_left >= self._threshold and budget.events.out_of_memory
        self.exhausted = not tally.heaviest_left or (stuck and self._threshold < 1e-30)

    def _fall(self, budget: Budget, gap: float) -> float:
        """The factor on the threshold. Both the work and the width go about as its root."""
        if self.scenarios < _FEW_SCENARIOS:
            return 1 / 16
        # Screening goes far below the threshold, where the work can rise abruptly.
        is_screening = self.scenarios > 10 * self._routed and self._seconds > _QUICK_SECONDS
        least = 1 / 3 if is_screening else 1 / 8
        width = self._open
        if self.goal.needs_demands:
            width = max(width, self.down_unnamed / _SLACK_FOR_DEMANDS)
        for_gap = (0.8 * gap / width) ** 1.5 if gap < width else 0.0
        for_time = (self._seconds / max(0.6 * budget.remaining, 1e-9)) ** 1.5
        return min(max(least, for_gap, for_time), 0.6)

    def _pass(self, settings: Pass, budget: Budget) -> Tally | None:
        total, forks = self._router.top(settings, budget)
        if not forks:
            return total
        if self._seconds < 0.02 and self.scenarios < self.small_work:
            found = {0: self._router.slice(settings, forks, 1, 0, budget)}
            slices = 1
        else:
            slices = 2 * self._width
            work = partial(self._router.slice, settings, forks, slices)
            found = dict(map_within(self._executor, budget, work, range(slices)))
        for number in range(slices):  # in order, so that the sums are the same in each run
            if (tally := found.get(number)) is None:
                return None
            total.add(tally)
        return total

    def _take(self, tally: Tally, settings: Pass) -> None:
        width = tally.dropped_open if self.goal.delivered else tally.down_open
        if width <= self._open:
            self._open, self._settings = width, settings
            self._undecided = tally.demands_open if self.goal.delivered else tally.down_open
            if tally.draws:
                self._drawn = tally
        self.down_unnamed = tally.down_unnamed
        self._routed = max(self._routed, tally.scenarios)
        if tally.scenarios + tally.screened >= self.scenarios:
            self.scenarios = tally.scenarios + tally.screened
            ranked = sorted(tally.causes, key=lambda cause: (-cause.odds, cause.risks))
            self.causes = ranked[:MOST_CAUSES]
        self.found = self.found.with_pass(tally, self._system, self.goal.importance)

    def stays_wide(self, budget: Budget) -> bool:
        """Whether, with a fifth of the time gone, the bounds are not even within a factor of 2."""
        bounds = self.found.measure(self.goal.delivered)
        is_wanted = self.goal.is_shown and self._router.routing == "shortest"
        is_late = 4 * budget.elapsed > budget.remaining > 0
        is_wide = bounds.unknown > max(bounds.down, budget.allowed_gap(bounds.down))
        return is_wanted and is_late and is_wide and not self._has_sampled_at_length

    def sample_at_length(self, budget: Budget) -> None:
        """A trial tells how many states a good estimate takes. Those are drawn afresh."""
        tried = self._sample(self._drawn, budget.share(0.05))
        self._has_sampled_at_length = True
        if not (self._settings and self._undecided):
            return
        draws = float(_MOST_DRAWS)
        if (trial := self._estimate) and trial.value:
            error = (trial.upper - trial.lower) / 2 / trial.value
            draws = max(draws, tried * (error / _GOOD_ERROR) ** 2)
        draws = min(draws, _MOST_DRAWS_AT_LENGTH, _MOST_RISKS_DRAWN / len(self._system.risks))
        settings = self._settings._replace(
            draw_spacing=self._undecided / draws, most_draws=int(2 * draws) + 9, seed=~budget.seed
        )
        tally = self._pass(settings, budget)
        if tally and not tally.draws_ran_out:
            self._sample(tally, budget)

    def sample(self, budget: Budget) -> None:
        """Sample the undecided part, where the bounds are too wide."""
        if not budget.satisfied_by(self.found.measure(self.goal.delivered)):
            self._sample(self._drawn, budget.share(0.8))

    def _sample(self, tally: Tally | None, budget: Budget) -> int:
        """Keeps the narrower estimate, and gives the number of states tried."""
        if tally is None or not tally.draws or budget.expired():
            return 0
        random.Random(budget.seed).shuffle(tally.draws)
        parts = [tally.draws[start :: self._width] for start in range(self._width)]
        in_parts = partial(map_within, self._executor, replace(budget, progress=None))
        if self.goal.delivered:
            lost = [each for _, part in in_parts(self._router.dropped, parts) for each in part]
            tried, bad, untold = len(lost), sum(lost), 0
            decided, undecided = tally.dropped - tally.dropped_when_open, tally.demands_open
        else:
            counts = [each for _, each in in_parts(self._router.count_bad, parts)]
            tried, bad, untold = (sum(each[at] for each in counts) for at in range(3))
            decided, undecided = tally.down, tally.down_open
        if tried > untold:
            least, most = _wilson(bad, tried, -1), _wilson(bad + untold, tried, 1)
            shares = (bad + untold / 2) / tried, least, most
            found, before = Quantity(*(decided + undecided * x for x in shares)), self._estimate
            if before is None or found.upper - found.lower < before.upper - before.lower:
                self._estimate = found
        return tried


def _wilson(hits: float, tried: int, side: int) -> float:
    """One end of the 95% score interval, with the correction for continuity.

    Shares between 0 and 1 vary less than hits and misses do, so it holds for their sum too.
    """
    share = (hits + side / 2) / tried
    if not 0 < share < 1:
        return min(max(share, 0.0), 1.0)
    spread = _Z * math.sqrt(share * (1 - share) / tried + (_Z / (2 * tried)) ** 2)
    return (share + _Z**2 / (2 * tried) + side * spread) / (1 + _Z**2 / tried)
