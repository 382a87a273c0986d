"""A plan as a shopping list: each item, its cost, and the failures that it is there for."""

from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from netnines.model.budget import Budget, OutOfBudget
from netnines.model.errors import InputError
from netnines.planning.upgrade.catalogue import Catalogue, Plan
from netnines.planning.upgrade.layouts import Layouts
from netnines.results.columns import Element
from netnines.results.design import Move, Obstacle, Purchase, Upgrade
from netnines.services.service import Service

_REASONS = 3
_CUTS_TRIED = 40
_OBSTACLES = 10


def contents(catalogue: Catalogue, plan: Plan) -> dict[str, Any]:
    """As fields of a point, in the order of the network's links."""
    counts, ways = dict(plan.modules), dict(plan.moves)
    links = sorted({*plan.links, *counts, *ways}, key=catalogue.place_of.__getitem__)
    return {
        "links": [link for link in links if link in plan.links],
        "upgrades": [
            Upgrade(link, counts[link], min(catalogue.modules[link].capacities_with(counts[link])))
            for link in links
            if link in counts
        ],
        "spans": list(catalogue.riders(plan)),
        "moves": [Move(link, list(ways[link])) for link in links if link in ways],
    }


def purchases(layouts: Layouts, plan: Plan, budget: Budget) -> list[Purchase]:
    """Spans, new links, moves and then modules: the order in which they are put in."""
    catalogue = layouts.judge.catalogue
    bought = contents(catalogue, plan)
    changed = list(dict.fromkeys([*bought["links"], *(move.id for move in bought["moves"])]))
    reasons: dict[str, list[str]] = {link: [] for link in changed}
    with suppress(OutOfBudget, InputError):  # a what-if may name what a smaller plan lacks
        service = None
        for done, link in enumerate(changed):
            budget.check()
            service = service or catalogue.service_with(plan)
            share = budget.share(min(3 / (len(changed) - done), 1))
            reasons[link] = _mended(service, catalogue.service_with(plan.without(link)), share)

    def item(kind: str, name: str, cost: float, needed_for: list[str], **more: Any) -> Purchase:
        link = catalogue.ways.spans[name] if catalogue.ways and kind == "span" else None
        link = link or catalogue.links[name]
        return Purchase(kind, name, link.source, link.target, cost, needed_for, **more)

    items = []
    for span, riders in catalogue.riders(plan).items():
        needed_for = list(dict.fromkeys(each for link in riders for each in reasons[link]))
        items.append(item("span", span, catalogue.span_costs[span], needed_for[:_REASONS]))
    for link in bought["links"]:
        way = dict(plan.moves).get(link, catalogue.way_of[link])
        items.append(item("link", link, catalogue.link_costs[link], reasons[link], spans=[*way]))
    for move in bought["moves"]:
        cost = catalogue.move_cost or 0.0
        items.append(item("move", move.id, cost, reasons[move.id], spans=move.spans))
    for each in bought["upgrades"]:
        served = layouts.sizing(plan).failures_served(plan, each.id, _REASONS)
        cost = each.modules * catalogue.modules[each.id].cost
        sizes = {"modules": each.modules, "capacity": each.capacity}
        items.append(item("modules", each.id, cost, list(map(_in_words, served)), **sizes))
    return items


def obstacles(catalogue: Catalogue, plan: Plan, budget: Budget) -> list[Obstacle]:
    """The likeliest cuts that the plan leaves."""
    try:
        service = catalogue.service_with(plan)
    except InputError:  # a what-if may name what the plan lacks
        return []
    cuts, _ = service.likeliest_cuts(_OBSTACLES, budget)
    found = sorted(cuts, key=lambda cut: -service.chance_of(cut))
    with suppress(OutOfBudget):
        if not found and service.share_down((), budget):
            found = [()]
    return [
        Obstacle(
            [service.ids[x] for x in cut], list(map(service.kind, cut)), service.chance_of(cut)
        )
        for cut in found
    ]


def _mended(with_it: Service, without: Service, budget: Budget) -> list[str]:
    """The likeliest failures that do more harm without an item than with it."""
    if without.share_down((), budget) > with_it.share_down((), budget):
        return [_in_words([])]
    number_of = {(with_it.kind(at), name): at for at, name in enumerate(with_it.ids)}
    cuts, _ = without.likeliest_cuts(_CUTS_TRIED, budget.share(0.7))
    mended = []
    for cut in sorted(cuts, key=lambda cut: -without.chance_of(cut)):
        named = [(without.kind(element), without.ids[element]) for element in cut]
        same = [number_of[each] for each in named if each in number_of]
        if with_it.share_down(same, budget) < without.share_down(cut, budget):
            mended.append(_in_words(named))
            if len(mended) == _REASONS:
                break
    return mended


def _in_words(failed: Iterable[tuple[str, str]]) -> str:
    return " + ".join(Element(*each).named() for each in failed) or "nothing (all up)"
