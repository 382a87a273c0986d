"""From a goal, or none, to the plans that are advised, and what is proved of them."""

import math
from dataclasses import dataclass, field, replace

from netnines.model.budget import DEFAULT_TOLERANCE, Budget
from netnines.planning.upgrade.catalogue import Plan
from netnines.planning.upgrade.layouts import Layouts
from netnines.planning.upgrade.offers import SLOW_TOLERANCE, TIE, Aim, Found, Offer

_WORKING_SHARE = 0.85
_BUDGETS_TRIED = 12
_BRIEFLY_SECONDS = 3.0
_JUST_BELOW = 1 - 1e-6


@dataclass
class Advice:
    front: list[Offer]
    """Cheapest first."""
    pick: Offer | None
    optimal: bool
    existing: Offer
    converged: bool
    least_cost: float | None = None
    single_failures: Offer | None = None
    most_available: Offer | None = None
    """The best that money could buy, where that is not enough."""
    missed: list[str] = field(default_factory=list)
    """The demands whose own targets stand in the way."""


def advise(
    layouts: Layouts, money: float | None, most_down: float | None, budget: Budget
) -> Advice:
    judge = layouts.judge
    budget = budget.share(0.95)
    if budget.tolerance == DEFAULT_TOLERANCE and judge.is_slow:
        budget = replace(budget, tolerance=SLOW_TOLERANCE)
    existing = judge.offer(Plan(), Aim(), budget.share(0.05), is_ranked=False)
    today, for_single = layouts.sizing(Plan()), budget.share(0.2)
    if Aim(most_down).rules_out(today.with_all_modules(Aim(most_down), budget.share(0.1))):
        for_single = for_single.at_most(_BRIEFLY_SECONDS)  # the answer may be a plain no
    single = today.for_single_failures(for_single)
    working, least_cost = budget.share(_WORKING_SHARE), None
    if most_down is not None:
        found = layouts.best(Aim(most_down), working)
        optimal, least_cost = found.is_proved(Aim(most_down)), found.bound
        if found.offer and optimal:
            least_cost = found.offer.cost
        front = [found.offer] if found.offer else []
    elif money is not None:
        offer, optimal = _best_within(layouts, money, working)
        front = [offer] if offer else []
    else:
        front, optimal = _whole_front(layouts, working)
    if front and not single and front[-1].plan.links:  # today's links may carry nothing
        single = layouts.sizing(front[-1].plan).for_single_failures(budget.share(0.3))

    front = _unbeaten(
        [
            judge.tightened(offer.plan, budget.share(1 / (len(front) + 0.3 - done)))
            for done, offer in enumerate(front)
        ]
    )
    # The figures for comparison need no more digits than the advice has.
    doubt = min(
        (offer.bounds.unknown for offer in front), default=budget.tolerance * (most_down or 0)
    )
    alike = replace(budget, negligible=max(budget.negligible, doubt))
    existing = judge.tightened(existing.plan, alike.share(0.4))
    single = single and judge.tightened(single.plan, alike)
    pick = None
    if money is not None or most_down is not None:
        within = Aim(most_cost=math.inf if money is None else money)
        pick = next((offer for offer in front if within.affords(offer.cost)), None)
    converged = all(budget.satisfied_by(offer.bounds) for offer in front)
    converged &= optimal or (bool(front) and not working.expired())
    advice = Advice(front, pick, optimal, existing, converged, least_cost, single)
    if not front and (best := layouts.most_available()) and Aim(most_down).rules_out(best):
        advice.most_available, advice.missed = best, sorted(best.missed)
    return advice


def _best_within(layouts: Layouts, money: float, budget: Budget) -> tuple[Offer | None, bool]:
    """Of the plans that do equally well, the cheapest."""
    aim = Aim(most_cost=money)
    found: Found = layouts.best(aim, budget)
    offer, is_proved = found.offer, found.is_proved(aim)
    if offer and is_proved and offer.plan.modules:
        as_good = Aim(offer.down.upper * (1 + TIE))
        offer = as_good.best(offer, layouts.best(as_good, budget).offer)
    return offer, is_proved


def _whole_front(layouts: Layouts, budget: Budget) -> tuple[list[Offer], bool]:
    """From the best plan down, each time for a little less money. Failing that, a few budgets."""
    front, exactly = list[Offer](), budget.share(0.7)
    share = 1.0 if layouts.judge.is_small or not layouts.judge.catalogue.modules else 0.15
    money, is_proved = math.inf, True
    while is_proved:
        offer, is_proved = _best_within(layouts, money, exactly.share(share))
        front[:0] = filter(None, [offer])
        if is_proved and (offer is None or not offer.cost):
            return front, True
        money = offer.cost * _JUST_BELOW if offer else money
    for left in range(_BUDGETS_TRIED - 1, 0, -1) if money < math.inf else ():
        if not budget.expired():
            layouts.best(Aim(most_cost=money * left / _BUDGETS_TRIED), budget.share(1 / left))
    return _unbeaten([*front, *filter(Aim().accepts, layouts.offers)]), False


def _unbeaten(offers: list[Offer]) -> list[Offer]:
    kept: list[Offer] = []
    for offer in sorted(offers, key=lambda each: (each.cost, each.down.upper)):
        if not kept or offer.down.upper < kept[-1].down.upper:
            kept.append(offer)
    return kept
