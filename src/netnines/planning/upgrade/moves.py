"""Proposes moves: each link that could mend a likely cut, on the way that avoids most harm."""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from contextlib import suppress

from netnines.model.budget import Budget, OutOfBudget
from netnines.model.failure import Failure
from netnines.planning.upgrade.catalogue import Catalogue, Plan
from netnines.services.service import Cut, Service
from netnines.study.layers.ways import Way

_CUTS = 40
_LINKS_ROUTED = 16
_MOST_MOVES = 4
_MINOR = 0.03  # of the most that a link is known to mend
_NEVER_UP = Failure(0.0, 1.0, 0.0)


def promising_moves(catalogue: Catalogue, plan: Plan, budget: Budget) -> list[tuple[str, Way]]:
    """A few moves, those that seem to save most first."""
    ways, service = catalogue.ways, catalogue.service_with(plan)
    assert ways is not None
    harm = _harm_of_cuts(service, budget.share(0.3))
    mended = _mended_by_link(service, harm, budget.share(0.5))
    unbought = catalogue.span_costs.keys() - catalogue.riders(plan).keys()
    way_of = catalogue.way_of | dict(plan.moves)
    savings: dict[tuple[str, Way], float] = {}
    for link in sorted(mended, key=lambda link: -sum(mended[link].values()))[:_LINKS_ROUTED]:
        if budget.expired():
            break
        # It must also stay out of the cuts that it alone now prevents.
        without = _harm_of_cuts(service.with_failures({link: _NEVER_UP}), budget.share(0.2))
        at_stake = {cut: each for cut, each in without.items() if cut not in harm} | mended[link]
        name, of_risk = service.ids[link], _by_risk(service, at_stake)
        before = _harm_on(service, at_stake, ways.risks_on(way_of[name]))
        for avoided in (unbought, ()) if unbought else ((),):
            barred = {*avoided, *catalogue.spans_down}
            # Where all depends on the link, no cut is left to list, and the shortest way is best.
            for weights in (of_risk,) if without else (of_risk, {}):
                if way := ways.avoiding(catalogue.links[name], weights, barred):
                    savings[name, way] = before - _harm_on(service, at_stake, ways.risks_on(way))
    useful = [move for move, saving in savings.items() if saving > 0]
    useful.sort(key=lambda move: -savings[move])
    free = [move for move in useful if unbought.isdisjoint(move[1])]
    return list(dict.fromkeys([*useful[:_MOST_MOVES], *free[:_MOST_MOVES]]))


def _harm_of_cuts(service: Service, budget: Budget) -> dict[Cut, float]:
    cuts, _ = service.likeliest_cuts(_CUTS, budget)
    return {cut: service.chance_of(cut) * (lost or 1) for cut, lost in cuts.items() if cut}


def _mended_by_link(
    service: Service, harm: Mapping[Cut, float], budget: Budget
) -> dict[int, dict[Cut, float]]:
    """The cuts that would do less harm if the link did not share their risks."""
    members: dict[int, set[int]] = {}
    for element, groups in enumerate(service.study.system.groups_of):
        for group in groups:
            members.setdefault(group, set()).add(element)
    mended: dict[int, dict[Cut, float]] = {}
    with suppress(OutOfBudget):
        for cut in sorted(harm, key=lambda cut: -harm[cut]):
            if harm[cut] < _MINOR * max(
                (sum(each.values()) for each in mended.values()), default=0
            ):
                break
            failed = {each for element in cut for each in members.get(element, [element])}
            down = service.share_down(cut, budget)
            for link in sorted(failed.difference(cut)):
                budget.check()
                if service.kind(link) != "link":
                    continue
                if (left := service.share_down(failed - {link}, budget)) < down:
                    mended.setdefault(link, {})[cut] = harm[cut] * (1 - left / down)
    return mended


def _by_risk(service: Service, harm: Mapping[Cut, float]) -> dict[str, float]:
    total: dict[str, float] = defaultdict(float)
    for cut, each in harm.items():
        for risk in _groups_in(service, cut):
            total[risk] += each
    return total


def _harm_on(service: Service, harm: Mapping[Cut, float], risks: set[str]) -> float:
    return sum(each for cut, each in harm.items() if not risks.isdisjoint(_groups_in(service, cut)))


def _groups_in(service: Service, cut: Cut) -> Iterable[str]:
    return (service.ids[element] for element in cut if service.kind(element) == "group")
