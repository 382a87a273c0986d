"""Each result in words and tables."""

from collections.abc import Iterator

from netnines.model.errors import counted, some
from netnines.reporting import charts
from netnines.reporting.design import design_section
from netnines.reporting.findings import Findings
from netnines.reporting.risks import not_diverse
from netnines.reporting.section import Cell, Row, Section, Time, amount, cell, hours, table, yearly
from netnines.reporting.sla import sla_section
from netnines.reporting.traffic import traffic_section
from netnines.results import wording
from netnines.results.capacity import Capacity
from netnines.results.quantity import Quantity
from netnines.results.sites import Sites
from netnines.results.spares import SparePlan


def sections(findings: Findings) -> Iterator[Section]:
    if findings.traffic:
        yield traffic_section(findings, findings.traffic)
    yield _weak_points(findings)
    if findings.design:
        yield design_section(findings, findings.design)
    if findings.weakpoints.not_diverse:
        yield not_diverse(findings)
    if findings.weakpoints.cuts:
        yield _cuts(findings)
    if findings.sites:
        yield _sites(findings, findings.sites)
    if findings.sla:
        yield sla_section(findings, findings.sla)
    if findings.capacity:
        yield _capacity(findings.capacity)
    if findings.spares:
        yield _spares(findings, findings.spares)


def _weak_points(findings: Findings) -> Section:
    result = findings.weakpoints
    single = {(each.kind, each.id): each.customers for each in result.single_points_of_failure}
    rows = (
        Row(
            [
                Cell(findings.named(point.id, point.kind)),
                cell(point.bounds["criticality"], wording.percent),
                Time(point.bounds["downtime_saved_minutes_per_year"]),
                cell(point.bounds.get("outage_share"), wording.percent),
                _count(single.get((point.kind, point.id))),
                yearly(point.unavailability),
                cell(point.bounds["birnbaum"]),
            ],
            [findings.marks[point.kind, point.id]],
            "single point" * ((point.kind, point.id) in single),
        )
        for point in result.elements
    )
    headers = ["What fails", "Share of downtime", "Saved a year if perfect", "Share of outages"]
    headers += ["Customers it alone cuts off", "Itself down a year", "Chance it is decisive"]
    return Section(
        "weakpoints",
        "Weak points",
        result,
        ["Each one's share is the part of the downtime that would go if it never failed."],
        [table("elements", headers, rows, findings.most_rows, len(result.elements))],
        footnote="Shares overlap where an outage takes several failures, so they need not add up "
        "to 100%. An element is decisive when it alone decides whether the service is up; the "
        "chance of that is its Birnbaum importance.",
    )


def _cuts(findings: Findings) -> Section:
    rows = (
        Row(
            [
                Cell(" + ".join(map(findings.named, cut.elements, cut.kinds))),
                cell(Quantity.exactly(cut.probability)),
                yearly(Quantity.exactly(cut.probability)),
                _count(cut.customers),
            ],
            [findings.marks[key] for key in zip(cut.kinds, cut.elements, strict=True)],
        )
        for cut in findings.weakpoints.cuts
    )
    harm = "cuts customers off" if findings.weakpoints.sources else "takes the network down"
    return Section(
        "cuts",
        "Likeliest cuts",
        findings.weakpoints,
        [f"Each of these {harm} when all its members are down at once."],
        [table("cuts", ["Down together", "Chance", "Time a year", "Customers out"], rows)],
    )


def _count(customers: float | None) -> Cell:
    return Cell("") if customers is None else Cell(amount(customers), customers)


def _sites(findings: Findings, result: Sites) -> Section:
    weighted = any(site.customers not in (0, 1) for site in result.sites)
    rows = (
        Row(
            [
                Cell(findings.label("node", site.id)),
                Time(site.downtime_minutes_per_year),
                cell(site.unavailability),
                cell(site.outages_per_year),
                hours(site.mean_outage_hours),
                _count(site.customers if weighted else None),
                cell(site.customer_minutes_per_year if weighted else None),
            ],
            [findings.marks["node", site.id]],
            "source" * (site.id in result.sources),
        )
        for site in result.sites
    )
    headers = ["Site", "Cut off a year", "Unavailability", "Outages a year"]
    headers += ["Mean outage", "Customers", "Customer-minutes a year"]
    which = "all of " if len(result.sources) > 1 else ""
    return Section(
        "sites",
        "Sites",
        result,
        [f"How long each site is down or cut off from {which}{some(result.sources)}, worst first."],
        [table("sites", headers, rows, findings.most_rows, len(result.sites))],
    )


def _capacity(result: Capacity) -> Section:
    several = len(result.demands) > 1
    whose = f" of {len(result.demands):,} demands" * several
    said = [f"The full capacity of {counted(result.routes, 'route')}{whose} is "]
    said[0] += f"{amount(result.total_capacity)}."
    if several:
        said[0] += " The curve is for the smallest share that any demand keeps."
    if result.availability and result.unavailability and result.downtime_minutes_per_year:
        what = "All needs are" if several else f"A need of {amount(result.need or 0)} is"
        said.append(
            f"{what} met {wording.percentage(result.availability, result.unavailability)} of the "
            f"time. Time short a year: {wording.minutes(result.downtime_minutes_per_year)}."
        )
    levels = (
        Row(
            [
                Cell(wording.percent(Quantity.exactly(level.share), 4), level.share),
                Cell("") if level.capacity is None else Cell(amount(level.capacity), level.share),
                cell(level.unavailability),
                yearly(level.unavailability),
                cell(level.outages_per_year),
            ]
        )
        for level in result.distribution or ()
    )
    classes = (
        Row(
            [
                Cell(check.id),
                Cell(check.condition),
                cell(check.probability),
                cell(Quantity.exactly(check.target)),
                Cell(check.verdict),
            ]
        )
        for check in result.classes or ()
    )
    demands = (
        Row(
            [
                Cell(each.id),
                Cell(amount(each.total_capacity), each.total_capacity),
                Cell("") if each.need is None else Cell(amount(each.need), each.need),
                Time(each.downtime_minutes_per_year),
                cell(each.outages_per_year),
            ]
        )
        for each in result.demands * several
    )
    short = ["Time short a year", "Times a year"]
    tables = [
        table("levels", ["Share", "Capacity", "Chance of less", *short], levels),
        table("classes", ["Class", "Capacity left", "Chance", "Target", "Verdict"], classes),
        table("demands", ["Demand", "Capacity", "Need", *short], demands),
    ]
    chart = charts.capacity_curve(result.distribution or [])
    return Section("capacity", "Capacity", result, said, tables, chart, headline=" ".join(said[1:]))


def _spares(findings: Findings, plan: SparePlan) -> Section:
    said = [
        "In a disaster links fail one after another and are not repaired. A spare stands beside "
        "one link, and can be moved until that link fails."
    ]
    if plan.runs:
        said.append(
            f"The curves show how long the network stays connected in "
            f"{counted(plan.runs, 'simulated run')}; policy none has no spares."
        )
    places = (
        Row(
            [Cell(spare.link or "wait"), Cell(", ".join(spare.cut))],
            [findings.marks["link", spare.link]] if spare.link else [],
        )
        for spare in plan.placement
    )
    means = (
        Row(
            [
                Cell(each.policy),
                hours(each.mean_hours),
                cell(each.mean_rounds),
                cell(each.mean_fixed),
            ]
        )
        for each in plan.policies
    )
    tables = [
        table(
            "policies", ["Policy", "Lasts on average", "Failures until then", "Spares used"], means
        ),
        table("placement", ["Put a spare beside", "It protects the cut"], places),
    ]
    chart = charts.survival_curves(plan.policies) if plan.policies else None
    return Section("spares", "Spares", plan, said, tables, chart)
