from dataclasses import replace

from netnines.model.errors import counted
from netnines.results.columns import Element
from netnines.results.tables import Table
from netnines.results.weakpoints import WeakPoints
from netnines.views.common import measure_rows, weak_points
from netnines.views.view import Draft, Facts, Part, View


def view(result: WeakPoints, draft: Draft) -> View:
    single = dict.fromkeys(Element(x.kind, x.id) for x in result.single_points_of_failure)
    single_points: Part = draft.take("single_points_of_failure")
    if not (single and result.sources):
        none = "none" if result.converged else "none found"
        single_points = [f"Single points of failure: {draft.names(single) or none}"]
    elements = replace(
        weak_points(draft.take("elements")),
        note="Downtime is RAW times more while it is down, and RRW times less if it is perfect.",
        ranked_by="downtime_saved_minutes_per_year",
        tag=lambda point: "single point" if (point.kind, point.id) in single else "",
    )
    cuts = draft.take("cuts").with_last("customers", "elements")
    return View(
        "Weak points",
        "" if result.service == "connectivity" else result._subject,
        [
            Facts(measure_rows(result)),
            list(result._advice),
            single_points,
            elements,
            *_shared_risks(result, draft),
            draft.take("not_diverse").with_last("single_point"),
            replace(cuts, is_whole=True),
        ],
        _summary(result, list(single), draft),
        "An element's share of the downtime is the part that would go if it never failed. Shares "
        "overlap where an outage takes several failures, so they need not add up to 100%. Its "
        "Birnbaum importance is the chance that it alone decides whether the service is up.",
    )


def _summary(result: WeakPoints, single: list[Element], draft: Draft) -> list[str]:
    harms = {"traffic": "drop some traffic", "routes": "take the service down"}
    usual = "cut customers off" if result.sources else "take the network down"
    harm = harms.get(result.service, usual)
    count = counted(len(single), "single point")
    said = [f"{count} of failure, where one fault is enough to {harm}."]
    if result.availability.upper == 0:
        said = ["No one fault is to blame: the service is down before anything fails."]
    elif not single:
        said = ["No single point of failure" + ("." if result.converged else " was found so far.")]
    if single:
        listed = {(each.kind, each.id) for each in result.elements}
        if unlisted := [each for each in single if each not in listed]:
            said.append(f"Among them, and not in the table: {draft.names(unlisted)}.")
    return said


def _shared_risks(result: WeakPoints, draft: Draft) -> list[Table]:
    """The trenches, and what the other groups among the weakest points take down."""
    table = draft.take("shared_risks").with_first("id", "place")
    weakest = {point.id for point in result.elements[: draft.top] if point.kind == "group"}
    trenches = [risk for risk in table.rows if risk.ends]
    others = [x for x in table.rows if x.id in weakest and (x.links or x.nodes) and not x.ends]
    return [
        replace(
            table.retitled(id="Trench"), name="trenches", title="Shared trenches", rows=trenches
        ),
        replace(table, rows=others),
    ]
