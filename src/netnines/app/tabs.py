"""The app's tabs: which function each one asks, and with what. Each shows its result's view."""

from typing import Any, NamedTuple

import netnines
from netnines.app.scenario import Scenario
from netnines.app.settings import SLA_TARGET
from netnines.model.errors import InputError
from netnines.model.text import Text, fix, joined, option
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
        cause = f"“{TABS[tab].title}” has no answer for the service {scenario.service}"
        raise InputError(cause, "Ask about " + _other_services(scenario))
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
    if tab == "design" and not _has_offers(scenario):
        if scenario.service == "traffic":  # no links are suggested for it
            remedy = "Fill in " + option("module") + ", or list planned links with their capacity. "
            remedy += "Or ask about " + _other_services(scenario)
            raise InputError("Nothing is on offer for the traffic yet", remedy)
        options.setdefault("suggest", _SUGGESTED)
    return options


def _other_services(scenario: Scenario) -> Text:
    """Every tab has an answer for these."""
    others = (each for each in scenario.services if each in ("connectivity", "customers"))
    return joined(" or ", [fix(service=each) for each in others])


def _has_offers(scenario: Scenario) -> bool:
    network, settings = scenario.network, scenario.settings
    if "planned" in absent_links(network).values() and not settings.get("include_planned"):
        return True
    if settings.keys() & {"module", "reroute"} or any(link.candidate for link in network.links):
        return True
    has_modules = any(link.get("module_capacity") is not None for link in network.links)
    return scenario.service == "traffic" and has_modules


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
