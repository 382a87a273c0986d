from dataclasses import replace
from typing import cast

from netnines.model.errors import counted
from netnines.model.text import Words
from netnines.results import wording
from netnines.results.capacity import Capacity, DemandService
from netnines.results.measures import Measured
from netnines.results.quantity import worst_first
from netnines.views.common import measure_rows, weak_points
from netnines.views.view import Draft, Facts, Part, View


def view(result: Capacity, draft: Draft) -> View:
    levels = replace(draft.take("distribution"), is_curve=True)
    classes = replace(draft.take("classes"), is_whole=True)
    demands = replace(draft.take("demands").with_first("id"), rows=[])
    routes = counted(result.routes, "route")
    need = f"A need of {wording.amount(result.need or 0)}"
    need_is = f"{need} is"
    if len(result.demands) > 1:
        routes += f" of {len(result.demands):,} demands"
        need, need_is = "All needs met at once", "All needs are"
        levels = replace(levels, title="The smallest share that any demand keeps")
        classes = replace(classes, title="Failure classes, of any demand")
        demands = replace(demands, rows=sorted(result.demands, key=_badness))
    total = wording.amount(result.total_capacity)
    summary = [f"The full capacity of {routes} is {total}."]
    parts: list[Part] = []
    if result.need is not None:
        measured = cast(Measured, result)
        parts.append(Facts(measure_rows(measured), need))
        met = wording.percentage(measured.availability, measured.unavailability)
        short = wording.minutes(measured.downtime_minutes_per_year)
        summary.insert(0, f"{need_is} met {met} of the time. Time short a year: {short}.")
    weakest = replace(weak_points(draft.take("elements")).brief(), usual_rows=5)
    parts += [
        levels,
        classes,
        demands,
        replace(weakest, rows=[point for point in weakest.rows if point.criticality > 0]),
        _path_sets(result, draft.top),
        [] if result.method == "sweep" else [f"Method: {result.method}"],
    ]
    subject = f"{routes}; capacity {total}, of which {result.expected_capacity:,.10g} on average"
    return View("Capacity", subject, parts, summary)


def _path_sets(result: Capacity, top: int) -> list[Words]:
    if (path_sets := result.path_sets) is None:
        return []
    cut_short = "" if result.path_sets_complete else ", cut short"
    lines: list[Words] = [f"Minimal path sets ({len(path_sets):,}{cut_short}):"]
    lines += [f"  - {' + '.join(each) or 'nothing that can fail'}" for each in path_sets[:top]]
    if len(path_sets) > top:
        lines.append(f"  and {len(path_sets) - top:,} more")
    return lines


def _badness(demand: DemandService) -> tuple[float, float]:
    if demand.unavailability:
        return worst_first(demand.unavailability)
    return -len(demand.classes_missed), demand.expected_capacity / demand.total_capacity
