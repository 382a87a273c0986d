"""``netnines.report``: runs the commands that the page shows, within one time limit."""

import os
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Annotated, Any, Unpack

import netnines
from netnines.formats.files.text import files_opened_once
from netnines.formats.writers.write import check_output, write_atomically
from netnines.model.options.declaration import Option, input_files, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.sections import CutOptions
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions, FilePath
from netnines.model.options.single import Title
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, prefixed, refuse_if_strict, warning
from netnines.model.text import fix, option
from netnines.reporting.findings import Findings
from netnines.reporting.inputs import as_built
from netnines.reporting.methods import further_assumptions
from netnines.reporting.page import render
from netnines.reporting.request import Request
from netnines.reporting.schedule import Task, run_within
from netnines.reporting.sections import SECTIONS, SectionOptions, Sections, design_job
from netnines.reporting.services import ByService
from netnines.results.analyze import Analysis
from netnines.results.measures import Measured, NetworkSize
from netnines.results.requirement import Gated
from netnines.results.result import Result
from netnines.study.prepare import Studies, studies_reused

_PAGE_SECONDS, _PAGE_SECONDS_AN_ELEMENT = 0.2, 2e-4
_PAGE_WEIGHT, _OTHER_WEIGHT = 5, 3  # of the figures for the page's service, and for another
_BEFORE = "the network before building"


@dataclass(frozen=True, kw_only=True)
class Report(Sections, Gated, Measured):
    """The result of ``report``: the measures of ``analyze``, and each other command's result.

    The measures and ``weakpoints`` are for ``service``: connectivity, unless another is named or
    directed links leave it undefined. ``guarantee`` is that of the measures; ``converged`` is true
    if every section is.
    """

    network: NetworkSize
    terminals: list[str] | None
    output: str | None
    asked_service: str
    """The one that heads the page, and that ``requirement`` judges."""
    by_customer: ByService | None = field(default=None, repr=False)
    by_traffic: ByService | None = field(default=None, repr=False)
    by_routes: ByService | None = field(default=None, repr=False)
    _headline: Analysis = field(repr=False)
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
    RequireOption, UncertaintyOption, SectionOptions, ServiceOptions, CutOptions, ClusterOptions
):
    pass


@public
@files_opened_once()
def report(
    network: Any,
    *,
    output: Annotated[FilePath | None, Option("The file to write the page to.")] = None,
    title: Title = None,
    **options: Unpack[_Options],
) -> Report:
    """One self-contained HTML page about a network, written to ``output``.

    Its first figures, its weak points, its SLA and ``require`` are for the ``service``. ``source``
    adds the section of ``sites``; ``target`` that of ``sla``; ``routes`` that of ``capacity``;
    ``demands`` that of ``traffic``; ``suggest``, or links marked candidate, that of ``design``;
    ``circuits`` that of ``protect``; and ``count`` that of ``spares``. The other keywords mean what
    they mean there. The cost is that of those functions together, and they share one
    ``time_limit``. A study with scenarios adds their table, as ``compare`` gives it.

    >>> import netnines, networkx as nx
    >>> result = netnines.report(nx.cycle_graph(4), link_availability=0.9, source=0)
    >>> "94.77%" in result.html, result.sites.sites[0].id
    (True, '2')
    """
    studies: Studies = {}
    with start_budget(options) as limits, studies_reused(studies):
        request = Request.of(network, options)
    check_output(output, [request.whole.file, *input_files(report, options)])
    shared = {name: value for name, value in request.asked.items() if name != "require"}
    shared["uncertainty"] = False  # it is for the first figures alone
    # The result's own fields are for connectivity, unless a service is named.
    own = request.asked.get("service", next(iter(request.services)))
    tasks = _tasks(request)
    request.remarks.extend(_unjudged_routes(request))
    refuse_if_strict(request.remarks, options, request.whole.file)

    page_seconds = _PAGE_SECONDS + _PAGE_SECONDS_AN_ELEMENT * len(request.study.system.failures)
    with studies_reused(studies):
        parts = run_within(tasks, shared, limits, min(page_seconds, limits.remaining / 2))
    sections = {name: parts[name] for name in SECTIONS if name in parts}
    analyses = {each: parts[_name("analyze", each, request.service)] for each in request.services}
    weakest = {each: parts[_name("weakpoints", each, request.service)] for each in request.services}
    findings = Findings(request, analyses, weakest, sections, parts.get(_BEFORE))
    with start_budget({}):  # a first Ctrl-C must not lose the finished work
        html = render(findings, title, limits)
        if output is not None:
            write_atomically(output, html)
    by_service = {
        each: ByService.of(
            analyses[each],
            weakest[each],
            parts.get(_name("design", each, request.design_service)),
        )
        for each in request.services
    }
    sections["weakpoints"] = by_service[own].weakpoints
    sections["design"] = by_service[own].design or sections.get("design")
    analysis = analyses[own]
    reasons = [part.stopped_by or "time-limit" for part in parts.values() if not part.converged]
    return Report(
        service=own,
        asked_service=request.service,
        network=analysis.network,
        terminals=analysis.terminals,
        **{name: getattr(analysis, name) for name in Measured.__annotations__},
        plausible=analysis.plausible,
        uncertain_inputs=analysis.uncertain_inputs,
        **sections,
        by_customer=by_service.get("customers"),
        by_traffic=by_service.get("traffic"),
        by_routes=by_service.get("routes"),
        output=None if output is None else os.fspath(output),
        requirement=findings.analyze.requirement,
        _headline=findings.analyze,
        _html=html,
        guarantee=analysis.guarantee,
        converged=not reasons,
        stopped_by="interrupt" if "interrupt" in reasons else next(iter(reasons), None),
        seconds=limits.elapsed,
        remarks=_remarks(request, analysis, parts),
    )


def _name(command: str, service: str, shown: str) -> str:
    """Of a task. The one whose result the page shows has the command's own name."""
    return command if service == shown else f"{command} for {service}"


def _tasks(request: Request) -> dict[str, Task]:
    """In the order of work. The headlines come first, as their own input may be refused."""
    tasks = {}
    for name, section in sorted(SECTIONS.items(), key=lambda each: not each[1].is_headline):
        if job := section.plan(request):
            tasks[name] = Task(job, section.weight)
    required, is_wanted = request.asked.get("require"), request.asked.get("uncertainty")
    job = request.job_for(
        request.service, netnines.analyze, require=required, uncertainty=is_wanted
    )
    tasks["analyze"] = Task(job, _PAGE_WEIGHT)
    for service in request.services:
        for command in (netnines.analyze, netnines.weakpoints):
            name = _name(command.__name__, service, request.service)
            tasks.setdefault(name, Task(request.job_for(service, command), _OTHER_WEIGHT))
    is_for_customers = "design" in tasks and request.design_service == "customers"
    if is_for_customers and (job := design_job(request, "connectivity")):
        tasks["design for connectivity"] = Task(job, _OTHER_WEIGHT)
    if request.bought and request.service != "routes":  # fixed routes gain nothing by it
        before, scope = as_built(request.bought.before, request.asked)
        if not scope or scope.code != "candidates-counted":
            job = request.job_for(request.service, netnines.analyze, before)
            tasks[_BEFORE] = Task(job, _OTHER_WEIGHT)
    tasks["weakpoints"] = tasks.pop("weakpoints")  # last, to have the time that the others leave
    return tasks


def _unjudged_routes(request: Request) -> Iterator[Remark]:
    """Circuits, and routes without a need, are no service: a promise is not about them."""
    asked, service = request.asked, request.service
    if "service" in asked or "need" in asked or not asked.keys() & {"routes", "circuits"}:
        return
    beside = "routes" if "routes" in asked else "circuits"
    for keyword in sorted(asked.keys() & {"target", "require"}):
        said = option(keyword) + f" is judged for {service}, and not for the {beside}. For those, "
        said += "give " + option("routes") + " with " + option("need") + "; or else "
        yield warning("routes-without-need", said + fix(service=service) + ".")


def _remarks(request: Request, analysis: Analysis, parts: Mapping[str, Result]) -> list[Remark]:
    said = [*filter(None, [request.scope]), *request.remarks, *analysis.remarks]
    for whose, further in further_assumptions(parts, said).items():
        said += [prefixed(whose, each) for each in further]
    said += [each for part in parts.values() for each in part.remarks if each.level == "warning"]
    if "customers" in request.services:
        return [each for each in said if each.code != "unused-customers"]
    return said
