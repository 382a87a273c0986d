"""The first screen, in words for a reader who never sees the command."""

from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple

from netnines.model.errors import counted, some
from netnines.reporting.findings import Findings
from netnines.reporting.names import Names
from netnines.results import wording
from netnines.results.analyze import Analysis
from netnines.results.result import Result
from netnines.results.weakpoints import WeakPoints
from netnines.results.wording import amount, customers
from netnines.services.importance import is_informative
from netnines.views.design import advice

_WORST = 3
_OVER_THE_NETWORK = {"traffic": "the traffic", "routes": "the fixed routes"}


class Tile(NamedTuple):
    field: str
    """The analysis's field that it shows."""
    label: str
    text: str
    detail: str = ""


class Harm(NamedTuple):
    name: str
    text: str
    share: float


class Brief(NamedTuple):
    service: str
    verdict: str
    tiles: list[Tile]
    worst: list[str]


def verdict(analysis: Analysis) -> str:
    """How good the network is, and for whom."""
    analysis = analysis._leading
    time = wording.minutes(analysis.downtime_minutes_per_year)
    if analysis._leading_part:
        subject, up, down = "The largest part of the network is", "up", "down"
    elif analysis.service in _OVER_THE_NETWORK:
        subject, up, down = f"The service for {service(analysis)} is", "up", "down"
    elif analysis.sources is None:
        subject, up, down = "The network is", "up", "down"
    elif analysis.affecting is None:
        subject, up, down = "The average customer is", "served", "without service"
    else:
        subject = (
            f"At least {customers(analysis.affecting)} {'is' if analysis.affecting == 1 else 'are'}"
        )
        up, down = "", "without service at once"
    if analysis.availability.upper == 0:
        return f"{subject} always {down}, not only when something fails."
    if analysis.unavailability.upper == 0:
        return (
            f"{subject} always {up}."
            if up
            else "No outage is ever as large as the one asked about."
        )
    return f"{subject} {down} for {time} a year."


def covered(analysis: Analysis) -> str:
    """Whom the figures count."""
    if any(each.code == "each-site-one-customer" for each in analysis.remarks):
        return f"{counted(round(analysis.customers or 0), 'site')} (each counts as one customer)"
    return customers(analysis.customers or 0)


def scope(findings: Findings) -> Iterator[str]:
    """What the figures are of."""
    analysis = findings.analyze
    terminals = analysis.terminals
    if analysis._leading_part:
        yield analysis._about_parts
    elif analysis.service in _OVER_THE_NETWORK:
        yield f"What counts: {analysis._subject}."
    elif sources := analysis.sources:
        where = f" at {some(terminals)}" if terminals else ""
        fed = f"any of {some(sources)}" if len(sources) > 1 else sources[0]
        yield f"That covers {covered(analysis)}{where}, fed from {fed}."
        if minutes := analysis.customer_minutes_per_year:
            yield f"Together they lose {wording.figure(minutes, 3)} customer-minutes a year."
    elif terminals is None:
        yield (
            "It counts as down whenever any site is down or cut off, however small, so this is "
            "not what a customer sees."
        )
    elif any(findings.study.system.directed) and len(terminals) > 1:
        yield f"It counts as up while {terminals[0]} reaches {some(terminals[1:])}."
    else:
        yield f"It counts as up while these are up and connected: {some(terminals)}."
    if "sites" in findings.sections and "customers" not in findings.analyses:
        yield "No site has customers to count."
    elif analysis.service == "connectivity" and "sites" not in findings.sections:
        yield "For the customers' figures, name the sites that feed the network as its sources."
    if findings.request.scope:
        yield findings.request.scope.message


def other_services(findings: Findings) -> Iterator[Brief]:
    """Those that were given beside the page's own, and have no headline."""
    for name, analysis in findings.analyses.items():
        is_given = name == "customers" or (name == "connectivity" and analysis.terminals)
        if is_given and findings.request.service not in (name, "customers"):
            worst = [each.name for each in harms(findings.weakest[name], findings.names)]
            yield Brief(service_of_tiles(analysis), verdict(analysis), list(tiles(analysis)), worst)


def service_of(result: Result, findings: Findings) -> str:
    """What a section's figures are about."""
    analysis = findings.analyses.get(result.service)
    return service(analysis) if analysis else _OVER_THE_NETWORK.get(result.service, result.service)


def service(result: Analysis) -> str:
    """What the figures are about, to stand beside each of them."""
    if result.service in _OVER_THE_NETWORK:
        return _OVER_THE_NETWORK[result.service]
    if not result.sources:
        return "all sites connected" if result.terminals is None else "the terminals connected"
    size = result.affecting
    return f"outages of {amount(size)} or more customers" if size else "the average customer"


def service_of_tiles(result: Analysis) -> str:
    return "the largest part" if result._leading_part else service(result)


def tiles(result: Analysis) -> Iterator[Tile]:
    result = result._leading
    up, down = result.availability, result.unavailability
    downtime, outages = result.downtime_minutes_per_year, result.outages_per_year
    between, length = result.mean_up_hours, result.mean_outage_hours
    yield Tile("availability", "Availability", wording.percentage(up, down), wording.nines(down))
    yield Tile("downtime_minutes_per_year", "Downtime a year", wording.minutes(downtime))
    if not (outages and between and length):
        yield Tile("outages_per_year", "Outages a year", "not known", "needs repair times")
    elif not outages.upper:
        yield Tile("outages_per_year", "Outages a year", "0", "nothing ever changes")
    else:
        apart = f"{wording.hours(between)} apart, on average"
        yield Tile("outages_per_year", "Outages a year", wording.figure(outages, 3), apart)
        yield Tile("mean_outage_hours", "An outage lasts", wording.hours(length), "on average")


def harms(weak: WeakPoints, names: Names) -> Iterator[Harm]:
    """The elements that hold most of the downtime."""
    worst = list(filter(is_informative, islice(weak.elements, _WORST)))
    single = {(each.kind, each.id): each.customers for each in weak.single_points_of_failure}
    for point in worst:
        share = wording.percent(point.bounds["criticality"])
        saved = wording.minutes(point.bounds["downtime_saved_minutes_per_year"])
        text = f"{share} of the downtime, or {saved} a year."
        if count := single.get((point.kind, point.id)):
            text += f" Its failure alone cuts off {customers(count)}."
        elif (point.kind, point.id) in single and weak.service == "traffic":
            text += " Its failure alone drops some traffic."
        elif (point.kind, point.id) in single:
            whole = "the service" if weak.service == "routes" else "the network"
            text += f" Its failure alone takes {whole} down."
        name = names.label(point.kind, point.id, with_kind=True)
        yield Harm(name[0].upper() + name[1:], text, point.bounds["criticality"].lower)


def was_built(findings: Findings) -> list[str]:
    """What the scenario builds, its cost and its saving."""
    if not (bought := findings.request.bought):
        return []
    cost = "" if bought.cost is None else f", at a cost of {amount(bought.cost)}"
    said = [f"This scenario builds {some([each.words for each in bought.purchases], 6)}{cost}."]
    if before := findings.before_building:
        was = before.downtime_minutes_per_year
        saved = was - findings.analyze.downtime_minutes_per_year
        if saved.lower > 0 or saved.upper < 0:
            verb = "save" if saved.lower > 0 else "add"
            said.append(f"Its edits {verb} {wording.minutes(abs(saved))} of downtime a year.")
        said.append(f"Without its edits, the downtime is {wording.minutes(was)} a year.")
    return said


def to_build(findings: Findings) -> list[str]:
    if findings.design:
        return advice(findings.design, findings.names.label)
    if findings.request.bought:
        return []
    return [
        "No new links were weighed.",
        "To see what they would save, list planned links and their costs with the others, or "
        "ask for suggestions.",
    ]
