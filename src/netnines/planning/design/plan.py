"""The public function."""

from dataclasses import replace
from typing import Annotated, Any, Unpack

from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.sections import GoalOptions
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions, Probability, probability
from netnines.model.typed import as_share
from netnines.planning.design.candidates import candidates_of
from netnines.planning.design.explore import find_front
from netnines.planning.design.front import Choice, Goal
from netnines.planning.design.problem import DesignProblem, members
from netnines.results.design import Design, Point
from netnines.results.quantity import Bounds, Quantity, guarantee_of
from netnines.results.requirement import Requirement
from netnines.services.choice import read_inputs

_SUGGESTING_SHARE = 0.2


class _Options(GoalOptions, ServiceOptions, ClusterOptions, total=False):
    require: Annotated[
        Probability,
        probability("Status 1 unless a set that is advised is shown to reach it.", "AVAILABILITY"),
    ]


@public
def design(network: Any, **options: Unpack[_Options]) -> Design:
    """The front of cost against unavailability.

    Links marked ``candidate`` are optional and the rest exist; with no such marks all are optional.
    ``suggest`` proposes so many candidates from the coordinates and the weak cuts. ``budget`` picks
    the best point that costs no more, and ``target_availability`` the cheapest that reaches it.
    With ``source`` the unavailability is the average customer's, or that of ``affecting``.

    Proving the front takes time that doubles with each candidate past about 16. Where it would not
    end within the time limit, or with ``search``, the front is searched for and ``optimal`` is
    False. Either way each point's bounds are true. The question is from Koide, Shinmori and Ishii,
    "An efficient method to compute the all-terminal reliability of all subnetworks" (in Japanese).

    >>> import networkx as nx
    >>> graph = nx.path_graph("abc")
    >>> graph.add_edge("a", "c", candidate=True, cost=5)
    >>> result = design(graph, link_availability=0.9)
    >>> [(point.cost, point.links, round(point.unavailability.value, 6)) for point in result.front]
    [(0.0, [], 0.19), (5.0, ['a-c'], 0.028)]
    >>> result.optimal
    True
    """
    network, asked = read_inputs(network, options, "design")
    money, share = options.get("budget"), as_share(options.get("target_availability"))
    target = None if share is None else float(share)
    count, search = options.get("suggest") or 0, options.get("search", False)
    with start_budget(options) as limits:
        candidates = candidates_of(network, asked, count, limits.share(_SUGGESTING_SHARE))
        service = candidates.service
        system, supply = service.as_graph()
        links = service.study.network.links
        problem = DesignProblem.of(system, candidates.cost_of_link, supply)
        customers = supply.total if supply and supply.affecting is None else None
        goal = Goal.of(money, target, problem.cost_power)
        front, optimal, existing, cut_short = find_front(problem, goal, limits, search)
        # A proof among fewer candidates than were asked for is no answer to the question.
        optimal &= candidates.complete
        cut_short |= not candidates.complete

        def point(choice: Choice) -> Point:
            down = choice.bounds.unavailability
            minutes = down.scaled(MINUTES_PER_YEAR)
            saved = _saved(existing, choice).scaled(MINUTES_PER_YEAR)
            return Point(
                cost=problem.money(choice.cost),
                links=[links[problem.candidates[each]].id for each in members(choice.links)],
                unavailability=down,
                availability=choice.bounds.availability,
                downtime_minutes_per_year=minutes,
                minutes_saved_per_year=saved,
                customer_minutes_per_year=minutes.scaled(customers) if customers else None,
                customer_minutes_saved_per_year=saved.scaled(customers) if customers else None,
            )

        picking = money is not None or target is not None
        pick = goal.pick(front)
        picked = [choice for choice in front if not picking or choice is pick]
        bounds = [existing, *(choice.bounds for choice in front)]
        converged = all(map(limits.satisfied_by, bounds))
        converged &= not cut_short and (optimal or not limits.interrupted)
        today = point(Choice(0, 0, existing))
        return Design(
            front=[point(choice) for choice in picked],
            optimal=optimal,
            requirement=_verdict(options.get("require"), picked, optimal),
            alternatives=[point(choice) for choice in front if picking and choice not in picked],
            existing=today,
            **service.fields,
            customer_minutes_per_year=today.customer_minutes_per_year,
            candidates=candidates.links,
            cost_unit=candidates.cost_unit,
            _budget=money,
            _target=target,
            terminals=service.terminals,
            guarantee=guarantee_of(each.unavailability for each in bounds),
            **limits.outcome(converged),
            remarks=candidates.remarks,
        )


def _verdict(required: object, advised: list[Choice], optimal: bool) -> Requirement | None:
    """One set that reaches it is enough. That none does takes a proof."""
    if (share := as_share(required)) is None:
        return None
    asked = Requirement.undecided(share)
    each = [asked.judged([choice.bounds.unavailability]) for choice in advised]
    met = any(each)
    return replace(asked, met=met, decided=met or (optimal and all(x.decided for x in each)))


def _saved(existing: Bounds, choice: Choice) -> Quantity:
    if not choice.links:
        return Quantity.exactly(0.0)
    before, after = existing, choice.bounds
    # Subtract on the side whose numbers are small.
    if before.down <= after.up:
        larger, smaller = before.unavailability, after.unavailability
    else:
        larger, smaller = after.availability, before.availability
    return Quantity.between(max(larger.lower - smaller.upper, 0.0), larger.upper - smaller.lower)
