"""The best modules for one layout.

The integer programme proposes, and its bound holds for every plan. The ordinary service judges.
Where the two differ, a small network's plans are ruled out one by one, until they agree. A large
one's programme is asked again with a margin, which gives a plan and no proof.
"""

import math
from bisect import bisect_right
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from netnines.model.budget import Budget, OutOfBudget
from netnines.planning.modules.needs import Counts
from netnines.planning.modules.programme import Losses, Question, Solution, solve
from netnines.planning.modules.relaxation import Relaxation
from netnines.planning.modules.scenarios import Scenarios, likeliest
from netnines.planning.upgrade.catalogue import Plan
from netnines.planning.upgrade.offers import TIE, Aim, Found, Judge, Offer
from netnines.services.traffic import Demands

_MOST_CASES = 60_000
_CASES_A_SECOND = 5_000
_BYTES_A_LOAD = 48
_UNLISTED = 0.02  # of the unavailability that modules decide
_CLOSE_ENOUGH = 0.003
_MARGINS = 3
_RETREAT = 0.6
_SOLVING_SHARE = {True: 0.22, False: 0.45}  # by whether one solve is enough
_FEW_LINKS = 12
_TARGETS_A_ROUND = 8


class Sizing:
    """``offers`` are the plans that it has tried, and ``unlimited`` has modules for any load."""

    def __init__(self, judge: Judge, layout: Plan) -> None:
        self._judge, self._layout, catalogue = judge, layout, judge.catalogue
        self._modules = catalogue.modules_on(layout)
        self._costs = np.array([module.cost for module in self._modules.values()])
        self._most = np.array([module.most for module in self._modules.values()], np.int32)
        self._none = np.zeros_like(self._most)
        self._paid = catalogue.cost_of(layout)
        self._is_small = judge.is_small and len(self._modules) <= _FEW_LINKS
        self._relaxation: Relaxation | None = None
        self._of_demands: dict[str, Losses] = {}
        self.offers: list[Offer] = []
        self.unlimited: Offer | None = None

    @cached_property
    def _service(self) -> Demands:
        service = self._judge.catalogue.service_with(self._layout)
        assert isinstance(service, Demands)
        return service

    def with_all_modules(self, aim: Aim, budget: Budget) -> Offer:
        self.unlimited = self._judge.offer(self._plan(self._most), aim, budget, not self._modules)
        return self.unlimited

    def best(self, aim: Aim, rival: Offer | None, budget: Budget) -> Found:
        """Plans that do not beat the ``rival`` are of no interest."""
        unlimited = self.with_all_modules(aim, budget.share(0.2 if self._modules else 1))
        if aim.rules_out(unlimited):
            return Found(None, math.inf)
        bound = unlimited.down.lower if aim.most_down is None else self._paid
        with suppress(OutOfBudget):
            if self._modules and bound < aim.score(rival) * (1 - TIE):
                self._list_scenarios(aim, unlimited, budget)
                if not (rival and self._is_small):
                    self._follow_greedy(aim, budget.share(0.5))
                bound = max(bound, self._optimise(aim, rival, budget))
        if aim.most_down is not None or not self._modules:  # better than no plan, however dear
            self.offers.append(unlimited)
        return Found(aim.best(*self.offers), bound)

    def failures_served(self, plan: Plan, link: str, most: int) -> list[list[tuple[str, str]]]:
        """The kind and id of what fails in the likeliest scenarios that need a link's modules."""
        if self._relaxation is None:
            return []
        place, service = list(self._modules).index(link), self._service
        found = self._relaxation.failures_served(place, self._counts(plan), most)
        return [[(service.kind(each), service.ids[each]) for each in failed] for failed in found]

    def for_single_failures(self, budget: Budget) -> Offer | None:
        """The cheapest modules that carry the peak after each failure that any modules could."""
        if not self._modules:
            return None
        service, prepared = self._service, self._service.prepared
        at_peak = replace(prepared, loads=[prepared.loads[0]._replace(share_of_day=1.0)])
        unlimited = self._judge.catalogue.service_with(self._plan(self._most))
        singles = {(at,): (risk.element,) for at, risk in enumerate(prepared.system.risks)}
        with suppress(OutOfBudget):
            if unlimited.share_down((), budget):
                return None
            failed = [
                [],
                *(list(x) for x in singles if not unlimited.share_down(singles[x], budget)),
            ]
            scenarios = Scenarios(failed, np.full(len(failed), 1 / len(failed)))
            service = replace(service, prepared=at_peak, delivered=False)
            relaxation = Relaxation(service, self._sizes, scenarios, budget)
            question = Question([(relaxation.losses, 0.0)], math.inf, False, self._none)
            if (modules := self._settled(relaxation, question, 0.0, budget).modules) is not None:
                return self._judge.offer(self._plan(modules), Aim(), budget, is_ranked=False)
        return None

    @property
    def _sizes(self) -> dict[str, float]:
        return {link: module.capacity for link, module in self._modules.items()}

    def _plan(self, modules: Counts) -> Plan:
        bought = zip(self._modules, modules.tolist(), strict=True)
        return self._layout._replace(modules=frozenset(each for each in bought if each[1]))

    def _counts(self, plan: Plan) -> Counts:
        bought = dict(plan.modules)
        return np.array([bought.get(link, 0) for link in self._modules], np.int32)

    def _offer(self, modules: Counts, aim: Aim, budget: Budget) -> Offer:
        return self._judge.offer(self._plan(modules), aim, budget)

    def _try(self, modules: Counts, aim: Aim, budget: Budget) -> Offer:
        self.offers.append(self._offer(modules, aim, budget))
        return self.offers[-1]

    def _list_scenarios(self, aim: Aim, unlimited: Offer, budget: Budget) -> None:
        """As many as the time allows, unless the last list is about as good."""
        prepared, least = self._service.prepared, unlimited.down.lower
        unlisted = _UNLISTED * (least if aim.most_down is None else aim.most_down - least)
        fitting = budget.table_bytes // (_BYTES_A_LOAD * (len(prepared.system.arcs) + 1))
        cases = min(_MOST_CASES, fitting, _CASES_A_SECOND * max(budget.remaining, 1))
        most = max(int(cases) // len(prepared.loads), 1)
        if self._relaxation:
            known = self._relaxation.scenarios
            if known.unlisted <= max(2 * unlisted, 1e-15) or 2 * len(known.failed) > most:
                return
        scenarios = likeliest(prepared.system.risks, unlisted, most, budget.share(0.1))
        self._relaxation = Relaxation(self._service, self._sizes, scenarios, budget)
        self._of_demands = {}

    def _follow_greedy(self, aim: Aim, budget: Budget) -> None:
        """Each of its plans lies within the one before, so bisection finds the last to do."""
        assert self._relaxation
        relaxation = self._relaxation
        plans = relaxation.rough_needs().thinned(self._costs, budget)
        costs = [self._paid + self._costs @ modules for modules, _ in plans]
        if aim.most_down is None:
            if affordable := [at for at, cost in enumerate(costs) if aim.affords(cost)]:
                self._try(plans[affordable[0]][0], aim, budget)
            return
        spare, unlisted = (
            aim.most_down - relaxation.losses.beyond_help,
            relaxation.scenarios.unlisted,
        )
        is_guess_close = relaxation.is_by_needs and unlisted <= spare / 2
        spare -= min(unlisted, spare / 2)
        losses = [lost for _, lost in plans]
        guess = max(bisect_right(losses, spare) - 1, 0)
        will_do, too_few = -1, len(plans)
        while will_do + 1 < too_few:
            if aim.accepts(
                self._try(plans[guess][0], aim, budget.share(0.6 if will_do < 0 else 0.3))
            ):
                will_do = guess
            else:
                too_few = guess
            to_gain = 1 - costs[too_few - 1] / (costs[will_do] or 1)
            is_done = will_do >= 0 and (is_guess_close or to_gain < _CLOSE_ENOUGH)
            if is_done or budget.expired():
                return
            if will_do < 0:  # the guess was near, so a little more is likely to do
                guess = min(bisect_right(losses, _RETREAT * losses[guess]), guess) - 1
            else:
                guess = (will_do + too_few) // 2

    def _optimise(self, aim: Aim, rival: Offer | None, budget: Budget) -> float:
        """Gives a score that no plan beats."""
        assert self._relaxation
        relaxation, too_few = self._relaxation, list[Counts]()
        bound, margin, margins, is_sound = 0.0, 0.0, 0, True
        while margins <= _MARGINS and not budget.expired():
            own = aim.best(*self.offers)
            to_beat = aim.score(aim.best(own, rival))
            if bound >= to_beat * (1 - TIE):
                break
            self._add_own_targets(budget)
            question = self._question(aim, to_beat, margin)._replace(too_few=too_few)
            if own and not self._is_small:
                question = question._replace(start=self._counts(own.plan))
            negligible = 0.0 if self._is_small else _UNLISTED * question.limits[0][1]
            share = budget.share(0.9 if self._is_small else _SOLVING_SHARE[relaxation.is_by_needs])
            modules, least = self._settled(relaxation, question, negligible, share)
            if is_sound:
                paid = 0.0 if aim.most_down is None else self._paid
                bound = max(bound, min(paid + least, to_beat))
            if modules is None:
                break
            known = len(self._of_demands)
            offer = self._try(modules, aim, budget.share(0.3))
            self._add_own_targets(budget)
            if aim.accepts(offer) and (aim.most_down is not None or not self._is_small):
                break
            if not aim.affords(offer.cost):  # by less than the solver can tell
                break
            if len(self._of_demands) > known:
                continue
            if self._is_small:
                # A plan that is left in doubt may be the best, so no later bound holds.
                is_sound &= aim.rules_out(offer) or not offer.bounds.unknown
                too_few.append(self._as_many_as_fail(modules, aim, rival, budget))
            else:
                missed = offer.down.upper - relaxation.losses.lost_with(modules)
                margin = max(1.3 * margin, missed) + _CLOSE_ENOUGH * min(aim.allowed, 1)
                margins, is_sound = margins + 1, False
        return bound

    def _question(self, aim: Aim, to_beat: float, margin: float) -> Question:
        assert self._relaxation
        prepared = self._service.prepared
        targets = {prepared.demand_ids[number]: most for number, most in prepared.targets.items()}
        doubt = self._relaxation.scenarios.unlisted if margin else 0.0
        own = [(x, targets[name] * (1 + TIE) - doubt) for name, x in self._of_demands.items()]
        if aim.most_down is None:
            most_lost, most_cost = min(to_beat, 1) * (1 + TIE), aim.most_cost
        else:
            most_lost, most_cost = aim.allowed - margin, to_beat
        limits = [(self._relaxation.losses, most_lost), *own]
        return Question(limits, most_cost - self._paid, aim.most_down is None, self._none)

    def _add_own_targets(self, budget: Budget) -> None:
        """Those that the last plan may have missed: each takes a routing of every scenario."""
        if self._relaxation and self.offers:
            last, numbered = self.offers[-1], self._service.prepared.demand_ids
            for name in sorted((last.missed | last.doubted) - self._of_demands.keys())[
                :_TARGETS_A_ROUND
            ]:
                self._of_demands[name] = self._relaxation.of_demand(numbered.index(name), budget)

    def _settled(
        self, relaxation: Relaxation, question: Question, negligible: float, budget: Budget
    ) -> Solution:
        """Solve and add cuts in turn. Late in its time it only adds modules, which ends sooner."""
        freely, bound = budget.share(1 if self._is_small else 0.5), 0.0
        while True:
            share = budget if relaxation.is_by_needs or self._is_small else budget.share(0.15)
            modules, least = solve(self._costs, self._most, question, share)
            if not question.at_least.any():
                bound = max(bound, least)
            if modules is None or not relaxation.tighten(modules, negligible, budget):
                return Solution(
                    None if budget.expired() and relaxation.losses.cuts else modules, bound
                )
            if freely.expired() and not question.least_loss:
                question = question._replace(at_least=modules, start=None)

    def _as_many_as_fail(
        self, modules: Counts, aim: Aim, rival: Offer | None, budget: Budget
    ) -> Counts:
        """More capacity never harms, so a larger plan that fails rules out all within it."""
        to_beat = math.inf
        if aim.most_down is None:
            to_beat = aim.score(aim.best(rival, *self.offers)) * (1 - TIE)
        for link, most in enumerate(self._most):
            if modules[link] < most and not budget.expired():
                more = modules.copy()
                more[link] = most
                offer = self._offer(more, aim, budget.share(0.2))
                if aim.rules_out(offer) or offer.down.lower >= to_beat:
                    modules = more
        return modules
