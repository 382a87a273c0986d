"""The section on a service-level agreement."""

from typing import Any

from netnines.measures.sla.text import figure_rows, site_headers
from netnines.reporting import charts
from netnines.reporting.findings import Findings
from netnines.reporting.section import Cell, Row, Section, Time, cell, table
from netnines.results import wording
from netnines.results.sla import SiteSla, Sla
from netnines.results.sla_wording import chance, one_in, promise, share, stated, two_digits


def miss_sentence(result: Sla) -> str:
    miss, period = result.miss_probability, result.period
    whose = "the average customer's" if result.sites and result.affecting is None else "the"
    how_often = one_in(miss, period)
    lead = f"The chance of missing {whose} target in a {period} is {chance(miss)}"
    return lead + (f", or {how_often}." if how_often else ".")


def sla_section(findings: Findings, result: Sla) -> Section:
    lead, period = miss_sentence(result), result.period
    return Section(
        "sla",
        "Service-level agreement",
        result,
        [lead],
        [_sites(findings, result, result.sites) | {"caption": "Each site"}] if result.sites else [],
        charts.exceedance_curve(result),
        footnote="The mean is a poor guide to a contract: one long repair can use up the allowance "
        f"of many {period}s.",
        headline=lead,
        facts=figure_rows(result),
    )


def _sites(findings: Findings, result: Sla, sites: list[SiteSla]) -> dict[str, Any]:
    rows = (
        Row(
            [
                Cell(findings.label("node", site.id)),
                Cell(stated(site.target or 0.0), site.target),
                cell(site.miss_probability, lambda each: wording.percent(two_digits(each), 2)),
                Time(site.mean_downtime_minutes, sampled=True),
                Time(site.downtime_percentiles_minutes["99"], sampled=True),
                *[cell(site.expected_credit, share)] * (result.expected_credit is not None),
                cell(site.best_target, promise),
            ],
            [findings.marks["node", site.id]],
        )
        for site in sites
    )
    headers = ["Site", *site_headers(result)]
    return table("sla-sites", headers, rows, findings.most_rows, len(sites))
