"""The advice where a plan is a set of links, none of which can do harm."""

import math

from netnines.model.budget import Budget
from netnines.planning.design.candidates import Candidates
from netnines.planning.design.explore import find_front
from netnines.planning.design.front import Choice, Goal
from netnines.planning.design.problem import DesignProblem, members
from netnines.planning.upgrade.advice import Advice
from netnines.planning.upgrade.catalogue import Plan
from netnines.planning.upgrade.offers import Offer


def advise_on_links(
    candidates: Candidates, money: float | None, target: float | None, search: bool, budget: Budget
) -> Advice:
    catalogue, ids = candidates.catalogue, list(candidates.catalogue.links)
    system, supply = candidates.service.as_graph()
    number = catalogue.place_of
    riders = catalogue.riders(Plan(frozenset(catalogue.link_costs)))
    spans = [({number[x] for x in on}, catalogue.span_costs[span]) for span, on in riders.items()]
    costs = {number[link]: cost for link, cost in catalogue.link_costs.items()}
    problem = DesignProblem.of(system, costs, supply, spans)
    goal = Goal.of(money, target, problem.cost_power)
    front, optimal, existing, cut_short = find_front(problem, goal, budget, search)
    # A proof among fewer candidates than were asked for is no answer to the question.
    optimal &= candidates.complete
    cut_short |= not candidates.complete

    def offer(choice: Choice) -> Offer:
        links = frozenset(ids[problem.candidates[each]] for each in members(choice.links))
        return Offer(problem.money(choice.cost), Plan(links), choice.bounds)

    converged = all(map(budget.satisfied_by, [existing, *(choice.bounds for choice in front)]))
    converged &= not cut_short and (optimal or not budget.interrupted)
    pick = goal.pick(front) if money is not None or target is not None else None
    offers, today = list(map(offer, front)), Choice(0, 0, existing)
    advice = Advice(offers, pick and offer(pick), optimal, offer(today), converged)
    if goal.most_odds is not None:
        enough = Goal(most_odds=goal.most_odds).pick(front)
        if optimal:
            advice.least_cost = problem.money(enough.cost) if enough else math.inf
        elif today.least_odds > goal.most_odds:
            advice.least_cost = problem.money(min(problem.costs_beside(0), default=0))
        else:
            advice.least_cost = 0.0
        if optimal and offers and not enough:
            advice.most_available = offers[-1]
    return advice
