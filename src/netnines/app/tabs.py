"""The app's tabs: which function each one asks, and with what. Each shows its result's view."""

from typing import Any, NamedTuple

import netnines
from netnines.app.scenario import Scenario
from netnines.app.settings import SLA_TARGET
from netnines.model.errors import InputError
from netnines.model.text import fix, joined, option
from netnines.reporting.names import mark
from netnines.reporting.shades import shading
from netnines.results.compare import Comparison
from netnines.results.design import Design
from netnines.results.result import Result
from netnines.services.choice import is_answered
from netnines.study.elements.status import absent_links
from netnines.views.design import recommended

_SUGGESTED = 5


class Tab(NamedTuple):
    title: str
    function: str


TABS = {
    "what-if": Tab("What if", "compare"),
    "weakpoints": Tab("Weak points", "weakpoints"),
    "sites": Tab("Sites", "sites"),
    "traffic": Tab("Traffic", "traffic"),
    "sla": Tab("SLA", "sla"),
    "design": Tab("What to build", "design"),
    "protect": Tab("Circuits", "protect"),
    "fit": Tab("Outage log", "fit"),
    "scenarios": Tab("Scenarios", "compare"),
}


def titles(scenario: Scenario | None) -> dict[str, str]:
    """The last two are shown only once there is something in them."""
    is_shown = {
        "fit": scenario and "outages" in scenario.opened.files,
        "scenarios": scenario and (scenario.kept or scenario.saved.rest.scenarios),
    }
    shown = {name: tab.title for name, tab in TABS.items() if is_shown.get(name, True)}
    return shown | {"data": "Data"}


def options_of(tab: str, scenario: Scenario) -> dict[str, Any]:
    """What the tab's function is asked, but for the what-ifs."""
    options = scenario.asked(getattr(netnines, TABS[tab].function))
    if tab == "sites" and "source" not in options:
        remedy = "Select the site that feeds the others, and make it a " + option("source")
        raise InputError("No site is a source yet", remedy)
    if not is_answered(tab, scenario.service):
        others = [fix(service=each) for each in scenario.services if is_answered(tab, each)]
        cause = f"“{TABS[tab].title}” has no answer for the service {scenario.service}"
        raise InputError(cause, "Ask about " + joined(" or ", others))
    if tab == "traffic":
        if not scenario.opened.has_demands:
            remedy = "Add a " + option("demands") + " with the columns source, target and amount"
            raise InputError("The network has no demands", remedy)
        options |= scenario.reading_of("demands")
        if "demands" in scenario.opened.files:
            options["demands"] = scenario.opened.files["demands"]
    if tab == "protect":
        if "circuits" in options:
            options.pop("terminals", None)
            options |= scenario.reading_of("circuits")
        elif len(options.get("terminals", ())) != 2:
            remedy = "Choose its two ends as " + option("terminals") + ", or add a "
            raise InputError("There is no circuit to protect yet", remedy + option("circuits"))
    if tab == "sla":
        options.setdefault("target", SLA_TARGET)
    if tab == "design":
        planned = "planned" in absent_links(scenario.network).values()
        planned &= not scenario.settings.get("include_planned")
        links = scenario.network.links
        has_offers = any(x.candidate or x.get("module_capacity") is not None for x in links)
        if not (planned or has_offers or options.keys() & {"module", "reroute"}):
            options.setdefault("suggest", _SUGGESTED)
    return options


def on_map(result: Result) -> dict[str, Any]:
    """What the map shows of a result. ``offer`` marks what to build, and ``plan`` builds it."""
    if isinstance(result, Comparison):
        exposed = [mark("node", site.id) for site in result.on_one_path]
        exposed += [mark(each.kind, each.id) for each in result.new_single_points]
        return {"cut_off": [mark("node", site.id) for site in result.cut_off], "exposed": exposed}
    if isinstance(result, Design):
        candidates = [
            {"id": link.id, "source": link.source, "target": link.target}
            | ({"length_km": repr(link.length_km)} if link.length_km else {})
            for link in result.candidates
        ]
        if (pick := recommended(result)) is None:
            return {"candidates": candidates}
        plan = {"edits": result._edits[result.front.index(pick)], "cost": pick.cost}
        offer = [mark("link", id) for id in pick.changed]
        return {"candidates": candidates, "offer": offer, "plan": plan}
    return shading(result)
