"""The main job: how available a network is, and how often it fails."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.measures.require import until_decided
from netnines.measures.uncertainty.defaults import default_error
from netnines.measures.uncertainty.function import for_figures, with_uncertainty
from netnines.methods import CLUSTER_METHODS, METHODS
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.single import Top
from netnines.model.options.what_if import RequireOption
from netnines.model.text import fix, option
from netnines.results.analyze import Analysis, LargestPart
from netnines.results.answer import Answer
from netnines.results.importance import WeakPoint
from netnines.results.measures import six_measures
from netnines.services.choice import read_inputs, service_for
from netnines.services.importance import is_informative
from netnines.services.service import SWEEPS, Service

_WEAK_POINT_TOLERANCE, _WEAK_POINT_SECONDS = 1e-5, 0.5


class _Options(RequireOption, UncertaintyOption, ServiceOptions, ClusterOptions):
    pass


@public
def analyze(
    network: Any,
    *,
    method: Annotated[
        str, Option(f"{', '.join(METHODS)}.", "NAME", checks.one_of(METHODS))
    ] = "auto",
    top: Top = 0,
    **options: Unpack[_Options],
) -> Analysis:
    """Availability, downtime and outages of a network, with their bounds.

    They are those of the service: of the terminals, unless ``service`` or an input names another.
    With ``source`` they are the average customer's (SAIDI, SAIFI and CAIDI), or with ``affecting``
    those of the outages that cut off at least so many. Only the methods auto and sweep count
    customers or give weak points. The cost grows with the network's length, and with the number
    of likely ways in which a cut across it can be joined.

    >>> import networkx as nx
    >>> result = analyze(nx.cycle_graph(4), link_availability=0.9)
    >>> round(result.availability.value, 12), result.guarantee
    (0.9477, 'exact')
    >>> result = analyze(nx.path_graph("abc"), source="a", link_availability=0.9)
    >>> result.customers, round(result.unavailability.value, 12)
    (2.0, 0.145)
    """
    network, asked = read_inputs(network, options, "analyze")
    if options.get("cluster") is not None and method not in CLUSTER_METHODS:
        remedy = (
            "Leave out " + option("cluster") + f", or use method {' or '.join(CLUSTER_METHODS)}"
        )
        raise InputError(option("method", method) + " does not run on a cluster", remedy)
    with start_budget(options) as budget:
        service = service_for(network, asked, counts_devices=True)
        if method not in service.methods:
            uncounted = "switching" if service.study.devices else service.name
            cause = option("method", method) + f" does not count {uncounted}"
            raise InputError(cause, "Use " + fix(method="auto"), code="method-not-for-service")
        ask = partial(analysis_of, service, method=method, top=top)
        result = until_decided(ask, options, for_figures(service, options, budget))
        result = with_uncertainty(result, service, options, budget)
        part = service.in_largest_part() if result.parts else None
        return _with_largest_part(result, part, options, budget) if part else result


def _with_largest_part(
    whole: Analysis, part: Service, options: Mapping[str, Any], budget: Budget
) -> Analysis:
    """The whole is never up, which takes no work to see. So the part decides how the work ended."""
    answer = part.solve(for_figures(part, options, budget)).answer
    measures = six_measures(answer.availability, answer.unavailability, answer.outages_per_hour)
    alone = with_uncertainty(replace(whole, **measures), part, options, budget)
    return replace(
        whole,
        of_largest_part=LargestPart(
            nodes=len(whole.parts[0]), **measures, plausible=alone.plausible
        ),
        uncertain_inputs=alone.uncertain_inputs,
        remarks=alone.remarks,
        _default_error=default_error(part, answer),
        guarantee=whole.guarantee if answer.guarantee == "exact" else answer.guarantee,
        **budget.outcome(whole.converged and answer.converged, whole.stopped_by),
    )


def analysis_of(service: Service, budget: Budget, method: str = "auto", top: int = 0) -> Analysis:
    explain = top > 0 and method in SWEEPS and service.is_monotone
    solved = service.solve(budget.share(0.9) if explain else budget, explain, method)
    answer = solved.answer
    points = _weak_points(service, answer, top, budget) if explain else []
    advises = explain and service.terminals is None and not budget.overdue()
    return Analysis(
        **service.fields,
        terminals=service.terminals,
        **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        **solved.fields,
        method=answer.method or method,
        details=_with_ids(answer.details, service),
        estimate=answer.estimate,
        weak_points=list(filter(is_informative, points)),
        parts=solved.parts,
        _default_error=default_error(service, answer),
        _advice=service.advice(answer.unavailability) if advises else [],
        guarantee=answer.guarantee,
        **budget.outcome(answer.converged, answer.stopped_by),
        remarks=solved.remarks,
    )


def _weak_points(service: Service, answer: Answer, top: int, budget: Budget) -> list[WeakPoint]:
    """An extra, which gets about as long as the answer took."""
    brief = budget.at_most(_WEAK_POINT_SECONDS + budget.elapsed)
    if answer.birnbaum is None and not budget.overdue():
        tolerance = budget.tolerance and max(budget.tolerance, _WEAK_POINT_TOLERANCE)
        rough = service.solve(replace(brief, tolerance=tolerance), importance=True)
        answer = replace(answer, birnbaum=rough.answer.birnbaum)
    return service.weak_points(answer, brief, top=top)


def _with_ids(details: Mapping[str, Any], service: Service) -> dict[str, Any]:
    """The details, with the element numbers of any disjoint terms turned into ids."""
    if "terms" not in details:
        return dict(details)
    ids = service.ids
    terms = [
        {**term, **{side: [ids[element] for element in term[side]] for side in ("up", "down")}}
        for term in details["terms"]
    ]
    return {**details, "terms": terms}
