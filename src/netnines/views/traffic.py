import math
from dataclasses import replace

from netnines.model.errors import counted, some
from netnines.results import sla_wording, wording
from netnines.results.columns import yearly
from netnines.results.traffic import Traffic
from netnines.views.common import figure_rows
from netnines.views.view import Draft, Facts, View

_AT_THE_PEAK = "A cause's time is over all hours; its shares are those of the peak load alone."


def view(result: Traffic, draft: Draft) -> View:
    total = f"{result.total_traffic:,.6g} {result.unit or ''}".strip()
    rows = figure_rows(result, result.estimate)
    lead = [_delivery(result), *_headroom(result), *_targets(result)]
    suffering = [x for x in result.demands if x.unavailability and x.unavailability.lower]
    links = draft.take("links").with_last("worst_cause", "capacity_needed")
    if all(link.capacity == math.inf for link in result.links):
        links = links.retitled(utilisation="", worst_utilisation="")
    causes = draft.take("scenarios").with_last("traffic_lost", "traffic_unmet")
    if any(each.code == "daily-load" for each in result.remarks):
        causes = replace(causes, note=_AT_THE_PEAK)
    return View(
        "Traffic",
        f"{counted(len(result.demands), 'demand')}, {total} in all; {result.routing} routing",
        [
            [*lead],
            Facts(rows, "The average bit" if result.delivered else "Meeting every demand"),
            draft.take("priorities"),
            replace(draft.take("demands"), rows=suffering),
            causes,
            [_overflows(result)],
            replace(links, tag=lambda link: "overflows" if link.overflows else ""),
        ],
        [*lead, _overflows(result)],
        f"Routing is {result.routing}. A link's load is that of its busier direction, and it needs "
        "the capacity of its worst load. A cause's time is that with just those elements down.",
    )


def _delivery(result: Traffic) -> str:
    hit, lost = result.some_demand_unmet, result.traffic_lost
    if not hit.upper:
        return "All traffic is delivered: every demand is always met."
    outages = None if result.delivered else result.outages_per_year
    often = f", in {wording.figure(outages, 3)} outages" if outages else ""
    return (
        f"On average {wording.percentage(1 - lost, lost)} of the traffic is delivered. Some demand "
        f"is hit, wholly or in part, for {wording.minutes(yearly(hit))} a year{often}."
    )


def _headroom(result: Traffic) -> list[str]:
    if result.headroom is None or result.max_growth is None:
        return []
    target = sla_wording.stated(result.headroom)
    if result.max_growth == math.inf:
        return [f"No growth takes it below {target}."]
    if not result.max_growth:
        return [f"No growth, however small, was shown to reach {target}."]
    return [f"It reaches {target} with up to {result.max_growth:.10g} times the demands as stated."]


def _targets(result: Traffic) -> list[str]:
    targets = result.demand_targets
    if not targets:
        return []
    met = sum(each.met for each in targets)
    said = f"Demands that meet their own sla_target: {met:,} of {len(targets):,}"
    if missed := [each.id for each in targets if each.decided and not each.met]:
        said += f"; it is missed for {some(missed)}"
    if undecided := [each.id for each in targets if not each.decided]:
        said += f"; the bounds leave it open for {some(undecided)}"
    return [said + "."]


def _overflows(result: Traffic) -> str:
    count = sum(link.overflows for link in result.links)
    which = counted(count, "link") if count else "No link"
    routing = ", in the routing that was found" if result.routing == "optimal" else ""
    return f"{which} {'overflow' if count > 1 else 'overflows'} under a single failure{routing}."
