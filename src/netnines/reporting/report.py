"""``netnines.report``: runs the commands that the page shows, within one time limit."""

import os
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from html import escape
from typing import Annotated, Any, Unpack

import netnines
from netnines.formats.files.text import files_opened_once
from netnines.formats.writers.write import check_output, write_atomically
from netnines.measures.sla.function import has_site_targets
from netnines.model.budget import DEFAULT_TOLERANCE
from netnines.model.network import Network
from netnines.model.options.contract import ContractOptions
from netnines.model.options.declaration import Option, declared, input_files, options_for, public
from netnines.model.options.limits import start_budget
from netnines.model.options.sections import (
    CustomerOptions,
    CutOptions,
    GoalOptions,
    RouteOptions,
    SpareOptions,
)
from netnines.model.options.services import without_traffic_or_routes
from netnines.model.options.shared import ClusterOptions, FilePath, ReadingOptions, TableSource
from netnines.model.options.traffic import DEMANDS, RoutingOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import prefixed
from netnines.model.text import option
from netnines.reporting.customers import ByCustomer, counts_customers, without_sources
from netnines.reporting.findings import Findings
from netnines.reporting.inputs import (
    OWN_DEMANDS,
    as_built,
    network_and_route_reading,
    refuse_idle,
    rereadable,
    with_own_routes,
)
from netnines.reporting.methods import further_assumptions
from netnines.reporting.page import render
from netnines.reporting.schedule import BY_CUSTOMER, LEAST_SECONDS, Job, run_within
from netnines.results.capacity import Capacity
from netnines.results.design import Design
from netnines.results.measures import Measured, NetworkSize
from netnines.results.requirement import Gated
from netnines.results.result import Result
from netnines.results.sites import Sites
from netnines.results.sla import Sla
from netnines.results.spares import SparePlan
from netnines.results.traffic import Traffic
from netnines.results.weakpoints import WeakPoints
from netnines.study.customers import prepare_service
from netnines.study.prepare import Studies, prepare, require_terminals_if_directed, studies_reused
from netnines.study.routing.routes import AsItStands
from netnines.study.traffic.demands import split_columns

_SECTIONS = ("traffic", "weakpoints", "design", "sites", "sla", "capacity", "spares")
_DEFAULT_RUNS = 1000
_PAGE_SECONDS, _PAGE_SECONDS_AN_ELEMENT = 0.2, 2e-4


@dataclass(frozen=True, kw_only=True)
class Report(Gated, Measured):
    """The result of ``report``: the measures of ``analyze``, and each other command's result.

    ``guarantee`` is that of the measures; ``converged`` is true if every section is.
    """

    network: NetworkSize
    terminals: list[str] | None
    output: str | None
    weakpoints: WeakPoints = field(repr=False)
    sites: Sites | None = field(default=None, repr=False)
    sla: Sla | None = field(default=None, repr=False)
    capacity: Capacity | None = field(default=None, repr=False)
    traffic: Traffic | None = field(default=None, repr=False)
    design: Design | None = field(default=None, repr=False)
    spares: SparePlan | None = field(default=None, repr=False)
    by_customer: ByCustomer | None = field(default=None, repr=False)
    """With sources, what the page shows. The other fields are about the terminals all the same."""
    _html: str = field(repr=False)

    @property
    def html(self) -> str:
        """The whole page."""
        return self._html

    def _repr_html_(self) -> str:
        return (
            '<iframe title="netnines report" sandbox="allow-scripts" '
            f'style="width:100%;height:800px;border:0" srcdoc="{escape(self._html)}"></iframe>'
        )


class _Options(
    RequireOption,
    SpareOptions,
    ContractOptions,
    GoalOptions,
    RoutingOptions,
    RouteOptions,
    CustomerOptions,
    CutOptions,
    ClusterOptions,
):
    pass


@public
@files_opened_once()
def report(
    network: Any,
    *,
    output: Annotated[FilePath | None, Option("The file to write the page to.")] = None,
    title: Annotated[
        str | None, Option("The heading.", "TEXT", otherwise="the file's name")
    ] = None,
    routes: Annotated[
        TableSource | None, Option("Add the capacity of these routes.", "FILE")
    ] = None,
    demands: Annotated[TableSource | None, DEMANDS] = None,
    **options: Unpack[_Options],
) -> Report:
    """One self-contained HTML page about a network, written to ``output``.

    ``source`` makes the page about customers, and adds the section of ``sites``;
    ``target`` that of ``sla``; ``routes`` that of ``capacity``; ``demands`` that of ``traffic``;
    ``suggest``, or links marked candidate, that of ``design``; and ``count`` that of ``spares``.
    The other keywords mean what they mean there. The cost is that of those functions together,
    and they share one ``time_limit``.

    >>> import networkx as nx
    >>> result = report(nx.cycle_graph(4), link_availability=0.9, source=0)
    >>> "94.77%" in result.html, result.sites.sites[0].id
    (True, '2')
    """
    for_demands, for_others = split_columns(options.get("column"))
    whole, route_reading = network_and_route_reading(
        network, {**options, "column": for_others}, routes is None and demands is not None
    )
    check_output(output, [whole.file, routes, demands, *input_files(report, options)])
    asked = {name: value for name, value in options.items() if name not in declared(ReadingOptions)}
    required = {"require": asked.pop("require", None)}
    studies: Studies = {}
    with start_budget(asked) as limits, studies_reused(studies):
        if routes is None:
            whole, sheets = with_own_routes(whole, route_reading.get("column"))
            routes, asked = sheets.pop("routes", None), sheets | asked
        built, scope = as_built(whole, asked)
        study = prepare(built, asked)
        plain = without_sources(study, asked)
        require_terminals_if_directed(study, asked | plain)
        for_customers = counts_customers(study, asked)
        if "affecting" in asked and for_customers:
            prepare_service(built, asked)  # refuses a threshold before any work

    jobs = {
        "analyze": _job(netnines.analyze, built, plain),
        "weakpoints": _job(netnines.weakpoints, built, plain),
    }
    if "source" in asked:
        jobs["sites"] = _job(netnines.sites, built)
    else:
        refuse_idle(asked, CustomerOptions, option("source", "NAME"))
    if "target" in asked or (for_customers and study.system.has_rates and has_site_targets(built)):
        # A simulation cannot reach the others' default tolerance, and has one of its own.
        is_default = asked["tolerance"] == DEFAULT_TOLERANCE
        jobs["sla"] = _job(netnines.sla, built, {"tolerance": None} if is_default else None)
    else:
        refuse_idle(asked, ContractOptions, option("target"))
    if routes is not None:
        routes = rereadable(routes)
        crossed = whole if built is whole else AsItStands(whole)
        jobs["capacity"] = lambda given: _capacity(
            routes, {**options_for(netnines.capacity, given), "network": crossed, **route_reading}
        )
    else:
        refuse_idle(asked, RouteOptions, option("routes", "FILE"), column=route_reading["column"])
    if demands is not None:
        own = route_reading | {"column": for_demands}
        table = None if demands is OWN_DEMANDS else rereadable(demands)
        jobs["traffic"] = lambda given: netnines.traffic(
            built, table, **options_for(netnines.traffic, given | own)
        )
    else:
        refuse_idle(asked, RoutingOptions, option("demands", "FILE"), column=for_demands or None)
    if asked.get("suggest") or scope:
        jobs["design"] = _job(netnines.design, whole, plain)
    else:
        remedy = option("suggest") + ", or mark links in a column named candidate"
        refuse_idle(asked, GoalOptions, remedy, suggest=None)
    for name, subject in (("analyze", built), ("weakpoints", built), ("design", whole)):
        if for_customers and name in jobs:
            jobs[name + BY_CUSTOMER] = _job(getattr(netnines, name), subject)
    # The requirement is for the figures that head the page.
    headline = "analyze" + BY_CUSTOMER if for_customers else "analyze"
    jobs[headline] = _job(netnines.analyze, built, required if for_customers else plain | required)
    if "count" in asked:
        asked.setdefault("simulate", _DEFAULT_RUNS)
        jobs["spares"] = _job(netnines.spares, built)
    else:
        refuse_idle(asked, SpareOptions, option("count"))

    page_seconds = _PAGE_SECONDS + _PAGE_SECONDS_AN_ELEMENT * len(study.system.failures)
    with studies_reused(studies):
        parts = run_within(jobs, asked, limits, min(page_seconds, limits.remaining / 2))
    by_customer = {
        k.removesuffix(BY_CUSTOMER): v for k, v in parts.items() if k.endswith(BY_CUSTOMER)
    }
    results = {name: part for name, part in parts.items() if not name.endswith(BY_CUSTOMER)}
    shown, analysis = results | by_customer, results.pop("analyze")
    sections = {name: shown[name] for name in _SECTIONS if name in shown}
    findings = Findings(study, shown["analyze"], sections, analysis if by_customer else None, scope)
    with start_budget({}):  # a first Ctrl-C must not lose the finished work
        html = render(findings, title, limits)
        if output is not None:
            write_atomically(output, html)
    reasons = [part.stopped_by or "time-limit" for part in parts.values() if not part.converged]
    said = [*filter(None, [scope]), *analysis.remarks]
    for whose, further in further_assumptions(parts, said).items():
        said += [prefixed(whose, each) for each in further]
    said += [each for part in parts.values() for each in part.remarks if each.level == "warning"]
    if by_customer:
        said = [each for each in said if each.code != "unused-customers"]
    return Report(
        network=analysis.network,
        terminals=analysis.terminals,
        **{name: getattr(analysis, name) for name in Measured.__annotations__},
        **results,
        by_customer=ByCustomer.of(**by_customer) if by_customer else None,
        output=None if output is None else os.fspath(output),
        requirement=findings.analyze.requirement,
        _html=html,
        guarantee=analysis.guarantee,
        converged=not reasons,
        stopped_by="interrupt" if "interrupt" in reasons else next(iter(reasons), None),
        seconds=limits.elapsed,
        remarks=said,
    )


def _job(
    function: Callable[..., Result], network: Network, changes: dict[str, Any] | None = None
) -> Job:
    return lambda given: function(
        network, **options_for(function, without_traffic_or_routes(given) | (changes or {}))
    )


def _capacity(routes: Any, keywords: dict[str, Any]) -> Capacity:
    """The result for the need and the classes, with the curve that ``capacity`` then leaves out."""
    if "need" not in keywords and "classes" not in keywords:
        return netnines.capacity(routes, **keywords)
    seconds = keywords["time_limit"]
    asked = netnines.capacity(routes, **{**keywords, "time_limit": seconds / 2})
    left = 0 if asked.stopped_by == "interrupt" else seconds - asked.seconds
    rest = {**keywords, "need": None, "classes": None, "time_limit": max(left, LEAST_SECONDS)}
    curve = netnines.capacity(routes, **rest)
    return replace(
        asked,
        distribution=curve.distribution,
        guarantee=curve.guarantee if asked.guarantee == "exact" else asked.guarantee,
        converged=asked.converged and curve.converged,
        stopped_by=asked.stopped_by or curve.stopped_by,
        seconds=asked.seconds + curve.seconds,
        remarks=asked.remarks + curve.remarks,
    )
