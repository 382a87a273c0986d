"""The views: which function each one asks, and how its result is shown."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import netnines
from netnines.app.parts import (
    Names,
    Shown,
    downtime,
    in_minutes,
    listing,
    minutes,
    number,
    row,
    shading,
    stated,
)
from netnines.app.scenario import Scenario
from netnines.app.settings import SLA_TARGET
from netnines.formats.tabular.settings import Settings
from netnines.measures.sla.text import figure_rows
from netnines.measures.traffic import tables as traffic_text
from netnines.model.errors import InputError, counted, some
from netnines.model.text import option
from netnines.planning.design import Design
from netnines.reporting.design import advice, recommended
from netnines.reporting.map import share_title, with_shared_risks
from netnines.reporting.section import Cell, cell
from netnines.reporting.sla import miss_sentence
from netnines.reporting.traffic import LOAD_LABELS, load_shades, traffic_summary
from netnines.results import sla_wording, wording
from netnines.results.compare import Comparison
from netnines.results.quantity import Quantity
from netnines.results.sites import Sites
from netnines.results.sla import Sla
from netnines.results.traffic import Traffic
from netnines.results.weakpoints import WeakPoints
from netnines.study.status import absent_links
from netnines.study.traffic.demands import own_table, split_columns

_SUGGESTED = 5
_KINDS = {"link": "", "node": "site", "group": "shared risk"}


class View(NamedTuple):
    function: str
    show: Callable[[Any, Names], Shown]


def options_of(view: str, scenario: Scenario) -> dict[str, Any]:
    """What the view's function is asked, but for the what-ifs."""
    options = scenario.asked(getattr(netnines, VIEWS[view].function))
    if view == "sites" and "source" not in options:
        remedy = "Select the site that feeds the others, and make it a " + option("source")
        raise InputError("No site is a source yet", remedy)
    if view == "traffic":
        if column := split_columns(scenario.settings.get("column"))[0]:
            options["column"] = column
        if "demands" in scenario.opened.files:
            options["demands"] = scenario.opened.files["demands"]
        elif not scenario.network.demands and not own_table(scenario.network, Settings()):
            remedy = "Add a " + option("demands") + " with the columns source, target and amount"
            raise InputError("The network has no demands", remedy)
    if view == "sla":
        options.setdefault("target", SLA_TARGET)
    if view == "design":
        planned = "planned" in absent_links(scenario.network).values()
        planned &= not scenario.settings.get("include_planned")
        if not planned and not any(link.candidate for link in scenario.network.links):
            options.setdefault("suggest", _SUGGESTED)
    return options


def _changes(result: Comparison, names: Names) -> Shown:
    def listed(sites: Iterable[Any]) -> str:
        return some([names[f"node:{site.id}"] for site in sites], 8)

    said, sources = [], some([names[f"node:{id}"] for id in result.sources], 3)
    if result.cut_off:
        said.append(f"Cut off from {sources}: {listed(result.cut_off)}.")
    if result.on_one_path:
        said.append(f"Left on one path to {sources}: {listed(result.on_one_path)}.")
    for words, points in (
        ("New single points of failure", result.new_single_points),
        ("No longer single points of failure", result.gone_single_points),
    ):
        if points:
            said.append(f"{words}: {some([names[f'{x.kind}:{x.id}'] for x in points], 8)}.")
    rows = (
        row(
            [mark := f"node:{site.id}"],
            *(Cell(names[mark]), minutes(site.before), minutes(site.after)),
            cell(site.change_minutes_per_year, lambda step: wording.signed(step, in_minutes)),
        )
        for site in result.sites
    )
    headers = ["Site", "Before", "After", "Change"]
    title = "Minutes a year cut off from " + sources
    sites = listing("sites", title, headers, rows, len(result.sites))
    return Shown(said, [sites], {"cut_off": [f"node:{site.id}" for site in result.cut_off]})


def _weak_points(result: WeakPoints, names: Names) -> Shown:
    single = {(point.kind, point.id) for point in result.single_points_of_failure}
    rows = (
        row(
            [mark := f"{each.kind}:{each.id}"],
            Cell(names[mark]),
            cell(each.bounds["criticality"], wording.percent),
            downtime(each.bounds["downtime_saved_minutes_per_year"]),
            tag=", ".join(
                filter(None, [_KINDS[each.kind], "single point" * ((each.kind, each.id) in single)])
            ),
        )
        for each in result.elements
    )
    headers = ["What fails", "Share of downtime", "Minutes a year saved if perfect"]
    elements = listing("elements", "What hurts most", headers, rows, len(result.elements))
    rows = (
        row(
            marks := [f"{kind}:{id}" for kind, id in zip(cut.kinds, cut.elements, strict=True)],
            Cell(" + ".join(names[mark] for mark in marks)),
            minutes(Quantity.exactly(cut.probability)),
            *[stated(cut.customers)] * bool(result.sources),
        )
        for cut in result.cuts
    )
    headers = ["Down together", "Minutes a year", *["Customers out"] * bool(result.sources)]
    cuts = listing("cuts", "The likeliest outages", headers, rows)
    shares = {f"{x.kind}:{x.id}": x.bounds["criticality"] for x in result.elements}
    members = {
        f"group:{risk.id}": [f"link:{x}" for x in risk.links] + [f"node:{x}" for x in risk.nodes]
        for risk in result.shared_risks
    }
    harm = "cut customers off" if result.sources else "take the network down"
    said = (
        f"{counted(len(single), 'single point')} of failure, where one fault is enough to {harm}."
    )
    listed = {(each.kind, each.id) for each in result.elements}
    unlisted = [names[f"{kind}:{id}"] for kind, id in sorted(single - listed)]
    if result.availability.upper == 0:
        said = "No one fault is to blame: the service is down before anything fails."
    elif not single:
        said = "No single point of failure" + ("." if result.converged else " was found so far.")
    on_map = shading("", shares)
    shade = with_shared_risks(on_map["shade"], members)
    on_map |= {
        "shaded_by": share_title(shade != on_map["shade"]),
        "shade": shade,
        "groups": members,
    }
    more = [f"Among them, and not in the table: {some(unlisted, 8)}."] * bool(unlisted)
    return Shown([said, *more], [elements, cuts], on_map)


def _sites(result: Sites, names: Names) -> Shown:
    rows = (
        row(
            [f"node:{site.id}"],
            *(Cell(names[f"node:{site.id}"]), stated(site.customers)),
            *(downtime(site.downtime_minutes_per_year), number(site.outages_per_year)),
        )
        for site in result.sites
    )
    headers = ["Site", "Customers", "Minutes down a year", "Outages a year"]
    shares = {f"node:{site.id}": site.unavailability for site in result.sites}
    on_map = shading("Share of the time cut off", shares)
    said = [
        f"{names[f'node:{site.id}']} is worst served: it is cut off for "
        f"{wording.minutes(site.downtime_minutes_per_year)} a year."
        for site in result.sites[:1]
        if site.unavailability.lower
    ]
    return Shown(
        said, [listing("sites", "Worst served first", headers, rows, len(result.sites))], on_map
    )


def _traffic(result: Traffic, names: Names) -> Shown:
    unit = f" ({result.unit})" if result.unit else ""
    rows = (
        row(
            [mark := f"link:{link.id}"],
            *(Cell(names[mark]), stated(link.capacity), stated(link.load)),
            *(stated(link.worst_load), Cell(link.worst_cause or "")),
            tag="overflows" * link.overflows,
        )
        for link in result.links
    )
    headers = ["Link", "Capacity", "Load", "Worst load", "With this down"]
    links = listing(
        "links", f"Loads under a single failure{unit}", headers, rows, len(result.links)
    )
    rows = (
        row(
            marks := names.marks(each.elements),
            Cell(" + ".join(names[mark] for mark in marks) or "nothing"),
            *(minutes(each.probability), cell(each.traffic_unmet, wording.percent)),
        )
        for each in result.scenarios
    )
    headers = ["Down", "Minutes a year", "Traffic unmet"]
    causes = listing("scenarios", "The likeliest causes", headers, rows)
    rows = (
        row(
            ends := [f"node:{each.source}", f"node:{each.target}"],
            Cell(" to ".join(names[end] for end in ends)),
            *(stated(each.amount), minutes(each.unavailability)),
        )
        for each in result.demands
    )
    demands = listing(
        "demands",
        "Demands",
        ["Demand", f"Amount{unit}", "Minutes unmet a year"],
        rows,
        len(result.demands),
    )
    said = [traffic_summary(result), traffic_text.link_verdict(result)]
    on_map = shading("Worst load under a single failure", {})
    on_map["shade"] = {f"link:{id}": shade for id, shade in load_shades(result).items()}
    for shade, label in zip(on_map["shades"], LOAD_LABELS, strict=False):
        shade["label"] = label
    return Shown(said, [links, causes, demands], on_map)


def _sla(result: Sla, names: Names) -> Shown:
    rows = (
        row(
            [f"node:{site.id}"],
            Cell(names[f"node:{site.id}"]),
            Cell("" if site.target is None else sla_wording.stated(site.target), site.target),
            cell(site.miss_probability, sla_wording.chance),
            cell(site.best_target, sla_wording.promise),
        )
        for site in (result.sites or [])
    )
    headers = ["Site", "Target", "Chance of a miss", "Safe to promise"]
    # An estimate's interval often spans two shades, however long the simulation runs.
    shares = {
        f"node:{site.id}": Quantity.exactly(site.miss_probability.value)
        for site in result.sites or ()
    }
    on_map = shading("Chance of a miss", shares) if shares else {}
    return Shown(
        [miss_sentence(result)],
        [listing("sites", f"In one {result.period}", headers, rows, len(shares))],
        on_map,
        figure_rows(result),
    )


def _design(result: Design, names: Names) -> Shown:
    offered = {link.id: link for link in result.candidates}
    points = sorted(result.front + result.alternatives, key=lambda point: point.cost)
    pick = recommended(result)
    rows = (
        row(
            [f"link:{id}" for id in point.links],
            Cell(some([names[f"link:{id}"] for id in point.links], 6) or "nothing"),
            *(stated(point.cost), downtime(point.downtime_minutes_per_year)),
            downtime(point.minutes_saved_per_year),
            tag="recommended" * (point is pick),
        )
        for point in points
    )
    cost = f"Cost ({result.cost_unit})" if result.cost_unit else "Cost"
    headers = ["Build", cost, "Minutes down a year", "Minutes saved"]
    said = [
        *advice(result, lambda kind, id: names[f"{kind}:{id}"]),
        "Proved: no other set of these links is better for the money."
        if result.optimal
        else "Not proved: a better set may exist. The figures for each hold all the same.",
    ]
    candidates = [
        {"id": link.id, "source": link.source, "target": link.target}
        | ({"length_km": repr(link.length_km)} if link.length_km else {})
        for link in offered.values()
    ]
    designs = listing("front", "The best for each price", headers, rows, len(points))
    offer = [f"link:{id}" for id in pick.links] if pick else []
    return Shown([said[0], " ".join(said[1:])], [designs], {"candidates": candidates}, offer=offer)


VIEWS = {
    "what-if": View("compare", _changes),
    "weakpoints": View("weakpoints", _weak_points),
    "sites": View("sites", _sites),
    "traffic": View("traffic", _traffic),
    "sla": View("sla", _sla),
    "design": View("design", _design),
}
