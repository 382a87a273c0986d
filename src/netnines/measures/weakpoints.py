"""What takes a network down: importance, single points of failure and the likeliest cuts."""

import math
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, Unpack

from netnines.engine.connectivity.cuts import cuts_within
from netnines.engine.connectivity.solve import solve
from netnines.engine.reduce.single_points import single_points
from netnines.formats.sources import as_network
from netnines.measures.elements import network_weak_points
from netnines.measures.importance import are_exact
from netnines.measures.notes import disconnection_notes, missing_rate_notes, separate_parts
from netnines.measures.require import until_decided
from netnines.measures.shared_risks import shared_risk_fields
from netnines.measures.spurs import spur_notes
from netnines.model.budget import Budget, start_budget
from netnines.model.bulk import records_of
from netnines.model.collector import collector_paused
from netnines.model.options.declaration import public
from netnines.model.options.sections import CustomerOptions, CutOptions
from netnines.model.options.shared import Options
from netnines.model.options.what_if import RequireOption
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.results.measures import NetworkSize, six_measures
from netnines.results.weakpoints import Cut, SinglePoint, WeakPoints
from netnines.study.customers import prepare_service

_SECONDS_A_ROW = 6e-5  # to make it and to write it
_SINGLE_POINTS_CUT_SHORT = "A limit came first: there may be more single points of failure."
_CUTS_CUT_SHORT = "A limit came first: any cuts listed are the likeliest, but there may be more."


class _Options(RequireOption, CutOptions, CustomerOptions, Options):
    pass


@public
def weakpoints(network: Any, **options: Unpack[_Options]) -> WeakPoints:
    """Every element's importance, most critical first, and the ``cuts`` likeliest minimal cuts.

    All importances come from one pass back over one sweep. Each cut costs a few maximum flows.
    With ``source``, an element's criticality is its share of the customer-minutes, and single
    points and cuts say how many customers they take out.

    >>> import networkx as nx
    >>> ring_with_spur = nx.Graph(["ab", "bc", "ca", "cd"])
    >>> result = weakpoints(ring_with_spur, link_availability=0.9)
    >>> result.elements[0].id, round(result.elements[0].birnbaum, 3), result.cuts[0].elements
    ('c-d', 0.972, ['c-d'])
    """
    network = as_network(network, options)
    with start_budget(options) as budget:
        study, service = prepare_service(network, options)
        ask = partial(_weak_points, study, service, options)
        return until_decided(ask, options, budget, ends_early=False)


def _weak_points(
    study: Study, service: Supply | None, options: Mapping[str, Any], budget: Budget
) -> WeakPoints:
    if service:
        return _for_customers(study, service, options["cuts"], budget)
    system, ids = study.system, study.element_ids
    apart = separate_parts(study)  # now, so that less is left to do after a cancel
    single, all_single = single_points(system, budget)
    single.sort(key=lambda each: -system.failures[each].down)
    likeliest, all_found = cuts_within(system, options["cuts"], budget.share(0.5))
    for_rows = min(max(0.1 * budget.remaining, _SECONDS_A_ROW * len(ids)), budget.remaining / 2)
    solution = solve(system, budget.at_most(budget.remaining - for_rows), importance=True)
    bounds, frequency = solution.bounds, solution.outages_per_hour
    elements = network_weak_points(
        study, solution.birnbaum or [], bounds.unavailability, frequency, budget, likeliest
    )
    return WeakPoints(
        network=NetworkSize(system.node_count, system.link_count),
        **six_measures(bounds.availability, bounds.unavailability, frequency),
        elements=elements,
        single_points_of_failure=_single_points(study, single, [None] * len(single)),
        cuts=_cuts(study, likeliest, [None] * len(likeliest)),
        **shared_risk_fields(study, elements, single),
        _advice=[] if budget.overdue() else spur_notes(study, bounds.unavailability),
        guarantee="exact" if solution.exact and are_exact(elements) else "certified",
        **budget.outcome(all_single and all_found and solution.converged(budget)),
        assumptions=[
            *disconnection_notes(study, apart),
            *study.remarks,
            *missing_rate_notes(study),
            *[_SINGLE_POINTS_CUT_SHORT] * (not all_single),
            *[_CUTS_CUT_SHORT] * (not all_found),
        ],
    )


def _for_customers(study: Study, service: Supply, count: int, budget: Budget) -> WeakPoints:
    from netnines.measures.customers import solved  # only this question needs NumPy

    system = study.system
    found = solved(study, service, budget.share(0.7), importance=True)
    solution, bounds = found.solution, found.solution.bounds
    single, all_single = found.losses.single_points(budget)
    likeliest, all_found = found.likeliest_cuts(count, budget.share(0.7))
    largest = sorted(single, key=lambda each: (-single[each], -system.failures[each].down, each))
    elements = found.weak_points(budget, likeliest)
    return WeakPoints(
        network=NetworkSize(system.node_count, system.link_count),
        **six_measures(bounds.availability, bounds.unavailability, solution.outages_per_hour),
        **found.fields,
        elements=elements,
        single_points_of_failure=_single_points(study, largest, [single[e] for e in largest]),
        cuts=_cuts(study, likeliest, [*map(found.losses.taken_out, likeliest)]),
        **shared_risk_fields(study, elements, single),
        guarantee="exact" if found.exact and are_exact(elements) else "certified",
        **budget.outcome(all_single and all_found and solution.converged(budget)),
        assumptions=[
            *found.notes,
            *study.remarks,
            *missing_rate_notes(study),
            *[_SINGLE_POINTS_CUT_SHORT] * (not all_single),
            *[_CUTS_CUT_SHORT] * (not all_found),
        ],
    )


@collector_paused()
def _single_points(
    study: Study, elements: Sequence[int], customers: Sequence[float | None]
) -> list[SinglePoint]:
    ids, kinds = map(study.element_ids.__getitem__, elements), map(study.system.kind, elements)
    return records_of(SinglePoint, len(elements), id=ids, kind=kinds, customers=customers)


def _cuts(
    study: Study, cuts: Sequence[Sequence[int]], customers: Sequence[float | None]
) -> list[Cut]:
    system, ids = study.system, study.element_ids
    found = [
        Cut(
            [ids[element] for element in cut],
            [system.kind(element) for element in cut],
            math.prod(system.failures[element].down for element in cut),
            count,
        )
        for cut, count in zip(cuts, customers, strict=True)
    ]
    return sorted(found, key=lambda cut: -cut.probability)
