import math
from dataclasses import replace

from netnines.model.errors import counted
from netnines.results import wording
from netnines.results.traffic import Traffic
from netnines.views.common import bounds_rows, measure_rows
from netnines.views.view import Draft, Facts, View


def view(result: Traffic, draft: Draft) -> View:
    total = f"{result.total_traffic:,.6g} {result.unit or ''}".strip()
    unmet = ("Traffic unmet", f"{wording.percent(result.traffic_unmet)} of all, on average")
    rows = [*measure_rows(result), unmet, *bounds_rows(result.unavailability, result.estimate)]
    suffering = [x for x in result.demands if x.unavailability and x.unavailability.lower]
    links = draft.take("links").with_last("worst_cause", "capacity_needed")
    if all(link.capacity == math.inf for link in result.links):
        links = links.retitled(utilisation="", worst_utilisation="")
    return View(
        "Traffic",
        f"{counted(len(result.demands), 'demand')}, {total} in all; {result.routing} routing",
        [
            Facts(rows, "Meeting every demand"),
            replace(draft.take("demands"), rows=suffering),
            draft.take("scenarios").with_last("traffic_unmet"),
            [_overflows(result)],
            replace(links, tag=lambda link: "overflows" if link.overflows else ""),
        ],
        [_shortfall(result), _overflows(result)],
        f"Routing is {result.routing}. A link's load is that of its busier direction, and it needs "
        "the capacity of its worst load. A cause's time is that with just those elements down.",
    )


def _shortfall(result: Traffic) -> str:
    if not result.unavailability.upper:
        return "Every demand is always met."
    outages = result.outages_per_year
    often = f", in {wording.figure(outages, 3)} outages" if outages else ""
    return (
        f"Some demand is not met for "
        f"{wording.minutes(result.downtime_minutes_per_year)} a year{often}. On average "
        f"{wording.percent(result.traffic_unmet)} of all traffic is unmet."
    )


def _overflows(result: Traffic) -> str:
    count = sum(link.overflows for link in result.links)
    which = counted(count, "link") if count else "No link"
    routing = ", in the routing that was found" if result.routing == "optimal" else ""
    return f"{which} {'overflow' if count > 1 else 'overflows'} under a single failure{routing}."
