"""The page's section on traffic, and the map's shades by worst load."""

import math
from typing import Any

from netnines.measures.traffic import tables
from netnines.reporting.findings import Findings
from netnines.reporting.section import Cell, Row, Section, Time, amount, table, yearly
from netnines.results import wording
from netnines.results.traffic import ROUNDING, Traffic

_STEPS = (0.5, 0.8, 1.0, 1.25)
LOAD_LABELS = ("up to 50%", "50 to 80%", "80 to 100%", "100 to 125%", "over 125%")


def traffic_section(findings: Findings, result: Traffic) -> Section:
    marks = findings.marks
    named: dict[str, list[int]] = {}
    for (_, name), mark in marks.items():
        named.setdefault(name, []).append(mark)

    scenarios = (
        Row(
            [
                Cell(" + ".join(row.elements) or "nothing"),
                yearly(row.probability),
                Cell(wording.percent(row.traffic_unmet), row.traffic_unmet.lower),
            ],
            [mark for name in row.elements for mark in named.get(name, ())],
        )
        for row in result.scenarios
    )
    return Section(
        "traffic",
        "Traffic",
        result,
        [traffic_summary(result), tables.link_verdict(result)],
        [
            _demands(findings, result) | {"caption": "Demands that suffer most"},
            table("traffic-scenarios", ["Down", "Time a year", "Traffic unmet"], scenarios)
            | {"caption": "Failures that leave traffic unmet"},
            _links(findings, result) | {"caption": "Load on each link"},
        ],
        headline=f"{traffic_summary(result)} {tables.link_verdict(result)}",
        footnote=f"Routing is {result.routing}. A link's load is that of its busier direction, and "
        "it needs the capacity of its worst load. "
        "A cause's time is that with just those elements down.",
    )


def _demands(findings: Findings, result: Traffic) -> dict[str, Any]:
    """Those that are known to be unmet at times."""
    unmet = [(x, x.unavailability) for x in result.demands if x.unavailability]
    unmet = [(row, chance) for row, chance in unmet if chance.lower]
    rows = (
        Row(
            [
                Cell(row.id),
                Cell(amount(row.amount), row.amount),
                Cell(wording.probability(chance, 3), chance.lower),
                Time(row.downtime_minutes_per_year),
            ],
            [findings.marks["node", row.source], findings.marks["node", row.target]],
        )
        for row, chance in unmet
    )
    headers = ["Demand", f"Amount{_unit(result)}", "Unavailability", "Unmet a year"]
    return table("traffic-demands", headers, rows, findings.most_rows, len(unmet))


def _links(findings: Findings, result: Traffic) -> dict[str, Any]:
    def used(text: str, capacity: float, utilisation: float) -> Cell:
        """Without a capacity, the text is an amount, which has no place among percentages."""
        return Cell(text, utilisation) if 0 < capacity < math.inf else Cell("")

    rows = (
        Row(
            [
                Cell(findings.label("link", row.id)),
                Cell(capacity, row.capacity),
                Cell(amount(row.load), row.load),
                used(all_up, row.capacity, row.utilisation),
                used(worst, row.capacity, row.worst_utilisation),
                Cell(cause),
                Cell(needed, row.capacity_needed),
            ],
            [findings.marks["link", row.id]],
            "overflows" * row.overflows,
        )
        for row, (_, capacity, all_up, worst, cause, needed) in zip(
            result.links, tables.link_rows(result)[1:], strict=True
        )
    )
    unit = _unit(result)
    headers = ["Link", f"Capacity{unit}", f"Usual load{unit}", "Usual use", "Worst use"]
    headers += ["Worst when down", f"Needs{unit}"]
    return table("traffic-links", headers, rows, findings.most_rows, len(result.links))


def _unit(result: Traffic) -> str:
    return f" ({result.unit})" if result.unit else ""


def traffic_summary(result: Traffic) -> str:
    if not result.unavailability.upper:
        return "Every demand is always met."
    outages = result.outages_per_year
    often = f", in {wording.figure(outages, 3)} outages" if outages else ""
    return (
        f"Some demand is not met for "
        f"{wording.minutes(result.downtime_minutes_per_year)} a year{often}. On average "
        f"{wording.percent(result.traffic_unmet)} of all traffic is unmet."
    )


def load_shades(result: Traffic) -> dict[str, int]:
    """By link, the place of its worst load among ``LOAD_LABELS``."""
    return {
        row.id: sum(row.worst_utilisation > step * (1 + ROUNDING) for step in _STEPS)
        for row in result.links
    }


def shade_by_load(drawing: dict[str, Any], findings: Findings, result: Traffic) -> None:
    """Shade the map's links by their worst load under a single failure."""
    shades = {findings.marks["link", id]: shade for id, shade in load_shades(result).items()}
    for link in drawing["links"]:
        link["shade"] = shades.get(link["mark"], link["shade"])
    for node in drawing["nodes"]:
        node.pop("shade", None)
    used = {link["shade"] for link in drawing["links"]}
    for number, shade in enumerate(drawing["shades"]):
        other = shade["label"] * (number in used)
        shade["label"] = LOAD_LABELS[number] if number < len(LOAD_LABELS) else other
    drawing["shaded_by"] = "Worst load under a single failure"
