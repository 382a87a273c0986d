"""The sections of a report. Each is one field of ``Sections``, with a function for its job."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple, get_type_hints

import netnines
from netnines.measures.compare.sides import CHANGES
from netnines.measures.sla.function import has_site_targets
from netnines.model.budget import DEFAULT_TOLERANCE
from netnines.model.options.contract import ContractOptions
from netnines.model.options.declaration import options_for
from netnines.model.options.sections import (
    CircuitOptions,
    CustomerOptions,
    GoalOptions,
    RouteOptions,
    SpareOptions,
)
from netnines.model.options.shared import LimitOptions
from netnines.model.options.traffic import RoutingOptions
from netnines.model.remarks import warning
from netnines.model.text import fix, option
from netnines.reporting.built import scenario_keys
from netnines.reporting.inputs import refuse_idle
from netnines.reporting.request import Request
from netnines.reporting.schedule import LEAST_SECONDS, Job
from netnines.results.capacity import Capacity
from netnines.results.design import Design
from netnines.results.fit import Fit
from netnines.results.protect import Protection
from netnines.results.scenarios import Scenarios
from netnines.results.sites import Sites
from netnines.results.sla import Sla
from netnines.results.spares import SparePlan
from netnines.results.traffic import Traffic
from netnines.results.weakpoints import WeakPoints
from netnines.services.choice import is_answered
from netnines.study.record.call import current_call

_DEFAULT_RUNS = 1000


class Section(NamedTuple):
    plan: Callable[[Request], Job | None]
    """Gives the job, or None if nothing asks for the section. It then refuses its idle options."""
    weight: int
    """Its share of the time, beside the others'."""
    is_headline: bool = False
    """Whether its findings stand on the first screen too. Such sections are worked out first."""


class SectionOptions(SpareOptions, ContractOptions, GoalOptions, RouteOptions, CircuitOptions):
    pass


def _traffic(request: Request) -> Job | None:
    if "traffic" in request.services:
        table, own = request.asked.get("demands"), request.reading["traffic"]
        return lambda given: netnines.traffic(
            request.built, table, **options_for(netnines.traffic, given | own)
        )
    missing = option("demands", "FILE")
    refuse_idle(request.asked, RoutingOptions, missing, column=request.reading["traffic"]["column"])
    return None


def _scenarios(request: Request) -> Job | None:
    call = current_call()
    if call.scenario is not None or not call.study.scenarios:
        return None
    # Keywords override the scenarios' keys, and the requirement is the headline's.
    study = call.as_study().with_options(require=None)
    given = options_for(netnines.compare, call.given)
    own = {name: value for name, value in given.items() if name not in (*CHANGES, "require")}
    own["service"] = request.service
    return lambda shared: netnines.compare(study, **own | options_for(LimitOptions, shared))


def _weakpoints(request: Request) -> Job:
    return request.job_for(request.service, netnines.weakpoints)


def _design(request: Request) -> Job | None:
    if request.asked.get("suggest") or request.scope or request.offers_upgrades:
        return design_job(request, request.design_service)
    if not request.bought:
        missing = option("suggest") + ", or mark links in a column named candidate"
        refuse_idle(request.asked, GoalOptions, missing, suggest=None)
    return None


def design_job(request: Request, service: str) -> Job | None:
    """It has only what the scenario's purchases leave of the study's budget."""
    budget = request.asked.get("budget")
    if request.bought and budget is not None and "budget" not in scenario_keys():
        if (cost := request.bought.cost) is None or cost >= budget:
            return None
        budget -= cost
    return request.job_for(service, netnines.design, request.whole, budget=budget)


def _sites(request: Request) -> Job | None:
    if "source" in request.asked:
        return request.job(netnines.sites)
    refuse_idle(request.asked, CustomerOptions, option("source", "NAME"))
    return None


def _sla(request: Request) -> Job | None:
    asked, service = request.asked, request.service
    if "target" not in asked:
        has_targets = request.study.system.has_rates and has_site_targets(request.built)
        if not (has_targets and "customers" in request.services):
            refuse_idle(asked, ContractOptions, option("target"))
            return None
        service = "customers"
    elif not is_answered("sla", service) and "service" not in asked:
        # A report has always taken a target beside demands, so this is no refusal.
        service = request.graph_service
        said = f"No SLA is answered for the service {request.service}. The one here is for "
        said += f"{service}, and says nothing of it. For a page about {service}, give "
        request.remarks.append(warning("sla-for-other-service", said + fix(service=service) + "."))
    # A simulation cannot reach the others' default tolerance, and has one of its own.
    tolerance = None if asked["tolerance"] == DEFAULT_TOLERANCE else asked["tolerance"]
    return request.job_for(service, netnines.sla, tolerance=tolerance)


def _capacity(request: Request) -> Job | None:
    reading = request.reading["routes"]
    if "routes" not in request.asked:
        refuse_idle(request.asked, RouteOptions, option("routes", "FILE"), column=reading["column"])
        return None
    own = {"network": request.whole, **reading}
    return lambda given: _with_curve(given["routes"], options_for(netnines.capacity, given) | own)


def _with_curve(routes: Any, keywords: dict[str, Any]) -> Capacity:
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


def _protect(request: Request) -> Job | None:
    if "circuits" not in request.asked:
        refuse_idle(request.asked, CircuitOptions, option("circuits", "FILE"))
        return None
    run = request.job(netnines.protect)
    return lambda given: run(given | request.reading["circuits"] | {"terminals": None})


def _fit(request: Request) -> Job | None:
    if request.whole.log is None:
        return None
    return request.job_for(request.service, netnines.fit)


def _spares(request: Request) -> Job | None:
    if "count" not in request.asked:
        refuse_idle(request.asked, SpareOptions, option("count"))
        return None
    run = request.job(netnines.spares)
    return lambda given: run({"simulate": _DEFAULT_RUNS} | given)


@dataclass(frozen=True, kw_only=True)
class Sections:
    """Each command's result, in the order of the page."""

    traffic: Annotated[Traffic | None, Section(_traffic, 6, is_headline=True)] = field(
        default=None, repr=False
    )
    scenarios: Annotated[Scenarios | None, Section(_scenarios, 4)] = field(default=None, repr=False)
    weakpoints: Annotated[WeakPoints, Section(_weakpoints, 4)] = field(repr=False)
    design: Annotated[Design | None, Section(_design, 4)] = field(default=None, repr=False)
    sites: Annotated[Sites | None, Section(_sites, 2)] = field(default=None, repr=False)
    sla: Annotated[Sla | None, Section(_sla, 3, is_headline=True)] = field(default=None, repr=False)
    capacity: Annotated[Capacity | None, Section(_capacity, 2, is_headline=True)] = field(
        default=None, repr=False
    )
    protect: Annotated[Protection | None, Section(_protect, 2, is_headline=True)] = field(
        default=None, repr=False
    )
    fit: Annotated[Fit | None, Section(_fit, 3)] = field(default=None, repr=False)
    spares: Annotated[SparePlan | None, Section(_spares, 2)] = field(default=None, repr=False)


SECTIONS: dict[str, Section] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(Sections, include_extras=True).items()
}
