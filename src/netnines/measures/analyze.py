"""The main job: how available a network is, and how often it fails."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.engine.connectivity.solve import solve
from netnines.formats.sources import as_network
from netnines.measures.elements import network_weak_points
from netnines.measures.importance import is_informative
from netnines.measures.notes import (
    disconnection_notes,
    lone_terminal_notes,
    missing_rate_notes,
    separate_parts,
)
from netnines.measures.require import until_decided
from netnines.measures.spurs import spur_notes
from netnines.methods import CLUSTER_METHODS, METHODS, method_named
from netnines.model.budget import Budget, start_budget
from netnines.model.errors import InputError
from netnines.model.options import checks
from netnines.model.options.declaration import Option, public
from netnines.model.options.sections import CustomerOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.spelling import flag, option
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.results.analyze import Analysis
from netnines.results.answer import Answer
from netnines.results.importance import WeakPoint
from netnines.results.measures import NetworkSize, six_measures
from netnines.study.customers import prepare_service

_SWEEPING = ("auto", "sweep")
_WEAK_POINT_TOLERANCE, _WEAK_POINT_SECONDS = 1e-5, 0.5


class _Options(RequireOption, CustomerOptions, ClusterOptions):
    pass


@public
def analyze(
    network: Any,
    *,
    method: Annotated[
        str, Option(f"{', '.join(METHODS)}.", "NAME", checks.one_of(METHODS))
    ] = "auto",
    top: Annotated[int, Option("Weak points to give too.", "N", checks.whole(0))] = 0,
    **options: Unpack[_Options],
) -> Analysis:
    """Availability, downtime and outages of a network, with their bounds.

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
    network = as_network(network, options)
    if options.get("cluster") is not None and method not in CLUSTER_METHODS:
        remedy = f"Leave out {option('cluster')}, or use method {' or '.join(CLUSTER_METHODS)}"
        raise InputError(f"{option('method', method)} does not run on a cluster", remedy)
    if options.get("source") is not None and method not in _SWEEPING:
        remedy = f"Leave out {option('method')}, or {option('source')}"
        raise InputError(f"{option('method', method)} does not count customers", remedy)
    with start_budget(options) as budget:
        study, service = prepare_service(network, options)
        ask = partial(analysis_of, study, service, options, method=method, top=top)
        return until_decided(ask, options, budget)


def analysis_of(
    study: Study,
    service: Supply | None,
    options: Mapping[str, Any],
    budget: Budget,
    method: str = "auto",
    top: int = 0,
) -> Analysis:
    system, nodes = study.system, study.network.nodes
    named = options.get("terminals") is not None
    terminals = [nodes[node].id for node in system.terminals] if named else None
    if service:
        return _for_customers(study, service, terminals, top, budget)
    explain = top > 0 and method in _SWEEPING
    answer = method_named(method)(system, budget.share(0.9) if explain else budget)
    points = _weak_points(study, answer, top, budget) if explain else []
    parts = [] if answer.availability.lower > 0 else separate_parts(study)
    advises = explain and not named and not budget.overdue()
    return Analysis(
        network=NetworkSize(system.node_count, system.link_count),
        terminals=terminals,
        **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        method=answer.method or method,
        details=_with_ids(answer.details, study),
        estimate=answer.estimate,
        weak_points=list(filter(is_informative, points)),
        parts=parts,
        _advice=spur_notes(study, answer.unavailability) if advises else [],
        guarantee=answer.guarantee,
        **budget.outcome(answer.converged, answer.stopped_by),
        assumptions=[
            *disconnection_notes(study, parts),
            *study.remarks,
            *missing_rate_notes(study),
            *lone_terminal_notes(study),
            *answer.remarks,
        ],
    )


def _for_customers(
    study: Study, service: Supply, terminals: list[str] | None, top: int, budget: Budget
) -> Analysis:
    from netnines.measures.customers import solved  # only this question needs NumPy

    system = study.system
    found = solved(study, service, budget.share(0.9), importance=top > 0 or system.has_rates)
    solution, bounds = found.solution, found.solution.bounds
    brief = budget.at_most(_WEAK_POINT_SECONDS + budget.elapsed)
    points = found.weak_points(brief, top=top) if top else []
    alone = f"Customers are counted on this machine alone; {flag('cluster')} is not used."
    return Analysis(
        network=NetworkSize(system.node_count, system.link_count),
        terminals=terminals,
        **six_measures(bounds.availability, bounds.unavailability, solution.outages_per_hour),
        **found.fields,
        method="sweep",
        details={},
        estimate=None,
        weak_points=list(filter(is_informative, points)),
        parts=[],
        guarantee="exact" if found.exact else "certified",
        **budget.outcome(solution.converged(budget)),
        assumptions=[
            *found.notes,
            *study.remarks,
            *missing_rate_notes(study),
            *[alone] * (budget.cluster is not None),
        ],
    )


def _weak_points(study: Study, answer: Answer, top: int, budget: Budget) -> list[WeakPoint]:
    """An extra, which gets about as long as the answer took."""
    birnbaum, brief = answer.birnbaum, budget.at_most(_WEAK_POINT_SECONDS + budget.elapsed)
    if birnbaum is None:
        if budget.overdue():
            return []
        tolerance = budget.tolerance and max(budget.tolerance, _WEAK_POINT_TOLERANCE)
        loose = replace(brief, tolerance=tolerance)
        birnbaum = solve(study.system, loose, importance=True).birnbaum or []
    return network_weak_points(
        study, birnbaum, answer.unavailability, answer.outages_per_hour, brief, top=top
    )


def _with_ids(details: Mapping[str, Any], study: Study) -> dict[str, Any]:
    """The details, with the element numbers of any disjoint terms turned into ids."""
    if "terms" not in details:
        return dict(details)
    ids = study.element_ids
    terms = [
        {**term, **{side: [ids[element] for element in term[side]] for side in ("up", "down")}}
        for term in details["terms"]
    ]
    return {**details, "terms": terms}
