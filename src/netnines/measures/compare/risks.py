"""Who gains and who loses by a change, and what is left with no way round."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

from netnines.engine.customers.cuts import Losses
from netnines.engine.customers.forest import Forest
from netnines.measures.compare.exposure import Exposure
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.collector import collector_paused
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results.compare import CutOff, OnOnePath, SiteChange
from netnines.results.quantity import Quantity
from netnines.results.weakpoints import SinglePoint
from netnines.services.importance import rounded
from netnines.services.service import Service

_NOISE = 1e-13  # the same figure, summed in another order


def less(after: Quantity, before: Quantity) -> Quantity:
    """The change. Exact figures that agree up to rounding have none."""
    lower, upper = after.lower - before.upper, after.upper - before.lower
    if max(-lower, upper) <= _NOISE * before.lower:
        return Quantity.exactly(0.0)
    return Quantity(after.value - before.value, lower, upper)


@collector_paused()
def site_fields(old: Exposure, new: Exposure) -> dict[str, Any]:
    """The fields of a comparison that list sites."""
    sites = [
        SiteChange(name, new.customers[name], was, now, less(now, was).scaled(MINUTES_PER_YEAR))
        for name, now in new.unavailability.items()
        if (was := old.unavailability.get(name)) is not None
    ]
    sites.sort(key=lambda site: (-rounded(_proved(site.change_minutes_per_year)), site.id))
    most_first = sorted(new.customers.items(), key=lambda site: (-site[1], site[0]))
    return {
        "sites": sites,
        "cut_off": [
            CutOff(name, count)
            for name, count in most_first
            if name not in new.on_the_way and (name in old.on_the_way or name not in old.customers)
        ],
        "on_one_path": [
            OnOnePath(name, count, had, has)
            for name, count in most_first
            if (has := new.on_the_way.get(name, 0)) > (had := old.on_the_way.get(name, 0))
        ],
    }


def _proved(change: Quantity) -> float:
    """The end of the bounds that is nearer to no change."""
    return max(change.lower, 0.0) + min(change.upper, 0.0)


def single_point_fields(
    old: Exposure, new: Exposure, paired: Mapping[int, int], budget: Budget
) -> dict[str, Any]:
    """``paired`` is by the studies' numbers. A single point that is down has not gone."""
    before, after = old.service, new.service
    if before.ids != before.study.element_ids or after.ids != after.study.element_ids:
        paired = _in_own_numbers(before, after, paired)
    still = {paired.get(element) for element in old.single_points}
    gone = [
        element
        for element in _still_needed(old, new, budget)
        if paired.get(element) not in new.single_points
        if (before.kind(element), before.ids[element]) not in after.taken_down
    ]
    fresh = [element for element in new.single_points if element not in still]
    return {"new_single_points": _rows(new, fresh), "gone_single_points": _rows(old, gone)}


def _in_own_numbers(before: Service, after: Service, paired: Mapping[int, int]) -> dict[int, int]:
    """The pairs, where services number their elements themselves. Only links can change ids."""
    old, new = before.study.network.links, after.study.network.links
    renamed = {link.id: new[paired[at]].id for at, link in enumerate(old) if at in paired}
    number = {(after.kind(at), name): at for at, name in enumerate(after.ids)}
    kinds = map(before.kind, range(len(before.ids)))
    names = [
        (k, renamed.get(x, "") if k == "link" else x)
        for k, x in zip(kinds, before.ids, strict=True)
    ]
    return {at: number[name] for at, name in enumerate(names) if name in number}


def _still_needed(old: Exposure, new: Exposure, budget: Budget) -> Collection[int]:
    """The old single points, less those that only what is now down for good depended on."""
    if old.supply is None:
        try:
            return () if new.service.share_down((), budget) else old.single_points
        except OutOfBudget:
            return ()
    lost = {node.id for node in new.service.study.network.nodes} - new.on_the_way.keys()
    if not lost:
        return old.single_points
    sites = zip(old.service.study.network.nodes, old.supply.customers, strict=True)
    others = replace(old.supply, customers=tuple(0.0 if x.id in lost else n for x, n in sites))
    found = Losses(Forest(others)).single_points(budget)[0] if others.total else {}
    return found.keys() & old.single_points.keys()


def _rows(side: Exposure, elements: list[int]) -> list[SinglePoint]:
    service, ids, counts = side.service, side.service.ids, side.single_points
    order = sorted(elements, key=lambda e: (-(counts[e] or 0), -service.failures[e].down, ids[e]))
    return [SinglePoint(ids[element], service.kind(element), counts[element]) for element in order]
