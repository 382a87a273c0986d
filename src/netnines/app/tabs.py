"""The app's tabs: which function each one asks, and with what. Each shows its result's view."""

from typing import Any, NamedTuple

import netnines
from netnines.app.scenario import Scenario
from netnines.app.settings import SLA_TARGET
from netnines.formats.sources import own_table
from netnines.formats.tabular.settings import Settings
from netnines.model.errors import InputError
from netnines.model.text import option
from netnines.reporting.names import mark
from netnines.reporting.shades import shading
from netnines.results.compare import Comparison
from netnines.results.design import Design
from netnines.results.result import Result
from netnines.study.elements.status import absent_links
from netnines.study.traffic.demands import split_columns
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
}


def options_of(tab: str, scenario: Scenario) -> dict[str, Any]:
    """What the tab's function is asked, but for the what-ifs."""
    options = scenario.asked(getattr(netnines, TABS[tab].function))
    if tab == "sites" and "source" not in options:
        remedy = "Select the site that feeds the others, and make it a " + option("source")
        raise InputError("No site is a source yet", remedy)
    if tab == "traffic":
        if column := split_columns(scenario.settings.get("column"))[0]:
            options["column"] = column
        if "demands" in scenario.opened.files:
            options["demands"] = scenario.opened.files["demands"]
        elif not scenario.network.demands and not own_table(scenario.network, Settings()):
            remedy = "Add a " + option("demands") + " with the columns source, target and amount"
            raise InputError("The network has no demands", remedy)
    if tab == "sla":
        options.setdefault("target", SLA_TARGET)
    if tab == "design":
        planned = "planned" in absent_links(scenario.network).values()
        planned &= not scenario.settings.get("include_planned")
        if not planned and not any(link.candidate for link in scenario.network.links):
            options.setdefault("suggest", _SUGGESTED)
    return options


def on_map(result: Result) -> dict[str, Any]:
    """What the map shows of a result. ``offer`` is the marks of what to build."""
    if isinstance(result, Comparison):
        return {"cut_off": [mark("node", site.id) for site in result.cut_off]}
    if isinstance(result, Design):
        candidates = [
            {"id": link.id, "source": link.source, "target": link.target}
            | ({"length_km": repr(link.length_km)} if link.length_km else {})
            for link in result.candidates
        ]
        links = pick.links if (pick := recommended(result)) else []
        return {"candidates": candidates, "offer": [mark("link", id) for id in links]}
    return shading(result)
