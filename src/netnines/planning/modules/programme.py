"""The chance-constrained integer programme: which modules to buy, and which cases to give up.

Its variables are each link's modules; for each count that matters, whether the link has so many;
and for each case, how much of it is lost.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from netnines.model.budget import Budget
from netnines.planning.modules.needs import Counts, Needs
from netnines.planning.modules.scenarios import Numbers

_SOLVER_ERROR = 1e-9


class Cut(NamedTuple):
    """A case loses at least ``loss``, less ``relief`` for each module on each of the ``links``."""

    loss: float
    links: list[int]
    relief: list[float]

    def loss_with(self, modules: Counts) -> float:
        relieved = zip(self.links, self.relief, strict=True)
        return self.loss - sum(modules.item(link) * relief for link, relief in relieved)


@dataclass
class Losses:
    """A lower bound on one unavailability, for any modules. No case has both needs and cuts."""

    beyond_help: float
    needs: Needs
    weights: Numbers
    """Of the cases, by their numbers in ``cuts``."""
    is_all_or_nothing: bool = True
    cuts: dict[int, list[Cut]] = field(default_factory=dict)

    def of_case(self, case: int, modules: Counts) -> float:
        loss = max([0.0, *(cut.loss_with(modules) for cut in self.cuts.get(case, ()))])
        return float(loss > _SOLVER_ERROR) if self.is_all_or_nothing else loss

    def lost_with(self, modules: Counts) -> float:
        by_cuts = sum(self.weights[case] * self.of_case(case, modules) for case in self.cuts)
        return self.beyond_help + self.needs.lost_with(modules) + float(by_cuts)


class Question(NamedTuple):
    """Each of the ``limits`` is losses with the most that they may be."""

    limits: Sequence[tuple[Losses, float]]
    most_cost: float
    least_loss: bool
    """Whether the first of the limits' losses is to be least, and not the cost."""
    at_least: Counts
    too_few: Sequence[Counts] = ()
    """The answer has more modules than each of these, on some link."""
    start: Counts | None = None


class Solution(NamedTuple):
    """No answer does better than ``bound``, which is infinite if there is none."""

    modules: Counts | None
    bound: float


def solve(costs: Numbers, most: Counts, question: Question, budget: Budget) -> Solution:
    """``costs`` are of one module on each link, which has no use for more than ``most``."""
    allowed = [most_lost - losses.beyond_help for losses, most_lost in question.limits]
    if min(allowed) < 0:
        return Solution(None, math.inf)
    all_losses = [losses for losses, _ in question.limits]
    sure = [losses.needs.sure(each) for losses, each in zip(all_losses, allowed, strict=True)]
    least = np.max([question.at_least, *sure], axis=0)
    needs = [losses.needs.beyond(least) for losses in all_losses]
    too_few = [each for each in question.too_few if (each >= least).all()]

    model = _Model(least, most)
    further = np.vstack([*(each.counts for each in needs), *(each + 1 for each in too_few)])
    model.add_levels(further, at_levels_only=not any(losses.cuts for losses in all_losses))
    for counts in too_few:
        model.add_more_than(counts)
    lost = [model.add_losses(*each) for each in zip(all_losses, needs, allowed, strict=True)]
    links, unit = np.arange(len(costs)), float(costs.max()) or 1.0
    model.add_row(links, costs / unit, most=question.most_cost / unit)
    if question.least_loss:
        modules, bound = model.minimise(*lost[0], question.start, budget)
        spare = math.inf if bound == math.inf else bound * allowed[0]
        return Solution(modules, all_losses[0].beyond_help + spare)
    modules, bound = model.minimise(links, costs / unit, question.start, budget)
    return Solution(modules, max(bound * unit, float(costs @ least)))


class _Model:
    def __init__(self, least: Counts, most: Counts) -> None:
        import highspy

        self._solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
        self._solver.setOptionValue("output_flag", False)
        self._least, self._most = least, most
        self._levels: list[tuple[Counts, int]] = []  # by link: its counts, and the first's variable
        self._add_variables(least, most, whole=True)

    def _add_variables(self, least: Any, most: Any, whole: bool) -> Any:
        count, first = len(most), self._solver.getNumCol()
        self._solver.addVars(count, np.zeros(count) + least, np.zeros(count) + most)
        variables = np.arange(first, first + count)
        self._solver.changeColsIntegrality(count, variables, np.full(count, whole, np.uint8))
        return variables

    def add_row(
        self, variables: Any, factors: Any, least: float = -math.inf, most: float = math.inf
    ) -> None:
        self._solver.addRow(least, most, len(variables), variables, factors)

    def _add_pairs(self, first: Any, second: Any, factor: float, least: float) -> None:
        """For each pair of variables: first + factor * second >= least."""
        count = len(first)
        ends = np.full(count, least), np.full(count, math.inf)
        variables, factors = np.column_stack([first, second]).ravel(), np.tile([1, factor], count)
        self._solver.addRows(count, *ends, 2 * count, 2 * np.arange(count), variables, factors)

    def add_levels(self, counts: Counts, at_levels_only: bool) -> None:
        for link, least in enumerate(self._least):
            levels = np.unique(counts[:, link])
            levels = levels[(levels > least) & (levels <= self._most[link])]
            self._levels.append((levels, self._solver.getNumCol()))
            reached = self._add_variables(0, np.ones(len(levels)), whole=True)
            self._add_pairs(reached[:-1], reached[1:], -1, 0)
            steps = np.diff(levels, prepend=least)
            most = least if at_levels_only else math.inf
            self.add_row([link, *reached], [1, *-steps], least, most)

    def _reaches(self, link: int, counts: Any) -> Any:
        """The variables that tell whether the link has so many modules."""
        levels, first = self._levels[link]
        return first + np.searchsorted(levels, counts)

    def add_more_than(self, counts: Counts) -> None:
        links: Iterable[int] = np.flatnonzero(counts < self._most)
        more = [self._reaches(link, counts[link] + 1) for link in links]
        self.add_row(more, np.ones(len(more)), least=1)

    def add_losses(self, losses: Losses, needs: Needs, allowed: float) -> tuple[Any, Numbers]:
        """Gives the cases' variables, and their weights as shares of what is allowed."""
        unmet = self._add_variables(0, np.ones(len(needs.weights)), whole=False)
        for link, column in enumerate(needs.counts.T):
            cases = np.flatnonzero(column)
            self._add_pairs(unmet[cases], self._reaches(link, column[cases]), 1, 1)
        weights = losses.weights[list(losses.cuts)]
        most = np.minimum(allowed / np.maximum(weights, 1e-300), 1)
        if losses.is_all_or_nothing:
            most = np.floor(most)
        lost = self._add_variables(0, most, losses.is_all_or_nothing)
        for variable, cuts in zip(lost, losses.cuts.values(), strict=True):
            for cut in cuts:
                self.add_row([variable, *cut.links], [1, *cut.relief], least=cut.loss)
        variables, weights = np.r_[unmet, lost], np.r_[needs.weights, weights * (most > 0)]
        shares = weights / allowed if allowed else weights
        self.add_row(variables, shares, most=1 if allowed else 0)
        return variables, shares

    def minimise(
        self, variables: Any, factors: Numbers, start: Counts | None, budget: Budget
    ) -> tuple[Counts | None, float]:
        from highspy import HighsModelStatus, SolutionStatus

        solver, count = self._solver, len(self._least)
        solver.changeColsCost(len(variables), variables, factors)
        if start is not None:
            self._start_from(start)
        for name in ("mip_rel_gap", "mip_abs_gap"):
            solver.setOptionValue(name, 0.0)
        solver.setOptionValue("mip_feasibility_tolerance", 1e-8)
        solver.setOptionValue("time_limit", budget.remaining)
        solver.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.expired()))
        if budget.expired():
            return None, 0.0
        # HiGHS keeps one pool for each calling thread, and will not resize it.
        solver.setOptionValue("threads", budget.threads)
        solver.resetGlobalScheduler(True)
        solver.run()
        solver.resetGlobalScheduler(True)
        status, found = solver.getModelStatus(), solver.getInfo()
        if status == HighsModelStatus.kInfeasible:
            return None, math.inf
        modules = None
        if found.primal_solution_status == SolutionStatus.kSolutionStatusFeasible:
            modules = np.round(solver.getSolution().col_value[:count]).astype(np.int32)
        ended = HighsModelStatus.kOptimal, HighsModelStatus.kTimeLimit, HighsModelStatus.kInterrupt
        return modules, max(found.mip_dual_bound, 0.0) if status in ended else 0.0

    def _start_from(self, modules: Counts) -> None:
        """The solver fills in the other variables."""
        reached = [
            levels <= count for count, (levels, _) in zip(modules, self._levels, strict=True)
        ]
        values = np.concatenate(reached).astype(float)
        self._solver.setSolution(len(values), len(modules) + np.arange(len(values)), values)
