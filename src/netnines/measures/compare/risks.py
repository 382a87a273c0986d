"""Who gains and who loses by a change, and what is left with no way round."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.engine.customers.cuts import Losses
from netnines.engine.customers.forest import Forest
from netnines.measures.compare.side import Exposure, Side
from netnines.measures.importance import rounded
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results.compare import CutOff, OnOnePath, SiteChange
from netnines.results.quantity import Quantity
from netnines.results.weakpoints import SinglePoint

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
    before: Side,
    after: Side,
    old: Exposure,
    new: Exposure,
    paired: Mapping[int, int],
    budget: Budget,
) -> dict[str, Any]:
    """One that is down, or that only the cut-off sites needed, is not gone: it has happened."""
    still = {paired.get(element) for element in old.single_points}
    system, ids = before.study.system, before.study.element_ids
    of_others = set(old.single_points)
    if lost := set(after.node_ids) - new.on_the_way.keys():
        sites = zip(before.node_ids, old.service.customers, strict=True)
        others = replace(old.service, customers=tuple(n * (name not in lost) for name, n in sites))
        found = Losses(Forest(others)).single_points(budget)[0] if others.total else {}
        of_others = set(found)
    gone = {
        element: count
        for element, count in old.single_points.items()
        if paired.get(element) not in new.single_points and element in of_others
        if (system.kind(element), ids[element]) not in after.study.down
    }
    fresh = {each: count for each, count in new.single_points.items() if each not in still}
    return {"new_single_points": _rows(after, fresh), "gone_single_points": _rows(before, gone)}


def _rows(side: Side, points: Mapping[int, float | None]) -> list[SinglePoint]:
    system, ids = side.study.system, side.study.element_ids
    order = sorted(points, key=lambda e: (-(points[e] or 0), -system.failures[e].down, ids[e]))
    return [SinglePoint(ids[element], system.kind(element), points[element]) for element in order]
