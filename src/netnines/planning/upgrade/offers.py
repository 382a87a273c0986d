"""A plan with its figures from the ordinary service, and what is asked of it."""

import math
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

from netnines.engine.refine.tighter import tighter_budgets
from netnines.engine.traffic.figures import Goal
from netnines.model.budget import Budget
from netnines.planning.upgrade.catalogue import Catalogue, Plan
from netnines.results.quantity import UNKNOWN, Bounds, Quantity
from netnines.services.service import Service
from netnines.services.traffic import Demands

TIE = 1e-9
"""Costs or unavailabilities that differ by a smaller share than this are equal."""
SLOW_TOLERANCE = 1e-2
"""Enough for traffic, where each digit takes many more scenarios."""

_ROUNDING = 1e-12  # as for a requirement: one link of 99.9% reaches 99.9%
_ROUGH_TOLERANCE, _LOOSE_TOLERANCE = 1e-3, 0.5
_FIRST_LOOK = 1e-4
_FEW_ELEMENTS, _FEW_UNDER_TRAFFIC = 24, 13


class Offer(NamedTuple):
    """``missed`` and ``doubted`` are the demands that fall short of their own targets, or may."""

    cost: float
    plan: Plan
    bounds: Bounds = UNKNOWN
    missed: frozenset[str] = frozenset()
    doubted: frozenset[str] = frozenset()

    @property
    def down(self) -> Quantity:
        return self.bounds.unavailability


@dataclass(frozen=True)
class Aim:
    """The least cost for ``most_down``; or, without that, the least downtime for ``most_cost``."""

    most_down: float | None = None
    most_cost: float = math.inf

    @property
    def allowed(self) -> float:
        return math.inf if self.most_down is None else self.most_down * (1 + _ROUNDING)

    def affords(self, cost: float) -> bool:
        return cost <= self.most_cost * (1 + _ROUNDING)

    def accepts(self, offer: Offer) -> bool:
        works = offer.bounds.up > 0 and not offer.missed and not offer.doubted
        return works and self.affords(offer.cost) and offer.down.upper <= self.allowed

    def rules_out(self, offer: Offer) -> bool:
        """Whether its figures are proved to fall short, whatever it costs."""
        never_up = offer.bounds.up + offer.bounds.unknown == 0
        return never_up or bool(offer.missed) or offer.down.lower > self.allowed

    def score(self, offer: Offer | None) -> float:
        """What is to be least."""
        if offer is None:
            return math.inf
        return offer.down.upper if self.most_down is None else offer.cost

    def best(self, *offers: Offer | None) -> Offer | None:
        def rank(offer: Offer) -> tuple[float, float, float]:
            return float(f"{self.score(offer):.11e}"), offer.cost, offer.down.upper

        return min(filter(self.accepts, filter(None, offers)), key=rank, default=None)


class Found(NamedTuple):
    """The best offer that was found, and a score that no plan can beat."""

    offer: Offer | None
    bound: float

    def is_proved(self, aim: Aim) -> bool:
        return self.bound >= aim.score(self.offer) * (1 - TIE)


class Judge:
    """Asks the ordinary service about plans, and keeps the answers."""

    def __init__(self, catalogue: Catalogue, with_all: Service) -> None:
        self.catalogue, self._with_all = catalogue, with_all
        self._offers: dict[Plan, Offer] = {}

    @cached_property
    def is_small(self) -> bool:
        """Whether so few elements can fail that exact figures take no time."""
        few = _FEW_UNDER_TRAFFIC if isinstance(self._with_all, Demands) else _FEW_ELEMENTS
        return sum(1 for each in self._with_all.failures if each.up and each.down) <= few

    @property
    def is_slow(self) -> bool:
        return isinstance(self._with_all, Demands) and not self.is_small

    def offer(self, plan: Plan, aim: Aim, budget: Budget, is_ranked: bool = True) -> Offer:
        """Rough figures, made tighter for as long as they leave the aim in doubt.

        Slow ones are rougher still, unless the plan is to be ranked by them.
        """
        first = replace(budget, tolerance=0.0 if self.is_small else _ROUGH_TOLERANCE)
        if self.is_slow and is_ranked and aim.most_down is None:
            first = replace(budget, tolerance=SLOW_TOLERANCE)
        elif self.is_slow:
            first = replace(budget, tolerance=_LOOSE_TOLERANCE, negligible=_FIRST_LOOK)
        self.tightened(plan, first, aim.most_down if self.is_slow else None)

        def width() -> float:
            offer = self._offers[plan]
            if aim.rules_out(offer) or aim.accepts(offer._replace(cost=0.0)):
                return 0.0
            return offer.bounds.unknown / (offer.down.upper or 1)

        for tighter in tighter_budgets(budget, width, factor=3):
            self.tightened(plan, tighter, aim.most_down)
        return self._offers[plan]

    def tightened(self, plan: Plan, budget: Budget, allowed: float | None = None) -> Offer:
        """As near to the budget's tolerance as its time allows; or to one side of ``allowed``."""
        known = self._offers.get(plan)
        if known and budget.satisfied_by(known.bounds) and not known.doubted:
            return known
        bounds, missed, doubted = _figures(self.catalogue.service_with(plan), allowed, budget)
        if known:
            bounds = bounds.intersect(known.bounds)
            missed, doubted = missed | known.missed, doubted & known.doubted
        self._offers[plan] = Offer(self.catalogue.cost_of(plan), plan, bounds, missed, doubted)
        return self._offers[plan]


def _figures(
    service: Service, allowed: float | None, budget: Budget
) -> tuple[Bounds, frozenset[str], frozenset[str]]:
    """The bounds; and the demands that miss their own targets, and those that may."""
    if not isinstance(service, Demands):
        return service.bounds(budget), frozenset(), frozenset()
    if not service.prepared.targets:
        limits = budget if allowed is None else replace(budget, tolerance=0, negligible=0)
        _, search = service.search(limits, goal=Goal(service.delivered, allowed=allowed))
        return search.found.measure(service.delivered), frozenset(), frozenset()
    solved = service.solve(budget)
    up, down = solved.answer.availability, solved.answer.unavailability
    short = [each for each in solved.fields["demand_targets"] if not each.met]
    missed = frozenset(each.id for each in short if each.decided)
    doubted = frozenset(each.id for each in short) - missed
    return Bounds(up.lower, down.lower, down.upper - down.lower), missed, doubted
