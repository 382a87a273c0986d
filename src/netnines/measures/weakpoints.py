"""What takes a network down: importance, single points of failure and the likeliest cuts."""

from functools import partial
from typing import Any, Unpack

from netnines.measures.require import until_decided
from netnines.measures.shared_risks import shared_risk_fields
from netnines.measures.uncertainty.defaults import default_error
from netnines.measures.uncertainty.function import for_figures, with_uncertainty
from netnines.model.budget import Budget
from netnines.model.bulk import records_of
from netnines.model.collector import collector_paused
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.sections import CutOptions
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import Options
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import assumption
from netnines.results.measures import six_measures
from netnines.results.weakpoints import Cut, SinglePoint, WeakPoints
from netnines.services.choice import read_inputs, service_for
from netnines.services.importance import are_exact
from netnines.services.service import Cuts, Service, SinglePoints

_BEFORE_IMPROVEMENTS = 0.7  # of the time
_SINGLE_POINTS_CUT_SHORT = "A limit came first: there may be more single points of failure."
_CUTS_CUT_SHORT = "A limit came first: any cuts listed are the likeliest, but there may be more."


class _Options(RequireOption, UncertaintyOption, CutOptions, ServiceOptions, Options):
    pass


@public
def weakpoints(network: Any, **options: Unpack[_Options]) -> WeakPoints:
    """Every element's importance, most critical first, and the ``cuts`` likeliest minimal cuts.

    All importances come from one pass back over one sweep. Each cut costs a few maximum flows.
    With ``source``, an element's criticality is its share of the customer-minutes, and single
    points and cuts say how many customers they take out. With ``demands``, all come from one
    search, and an importance is negative for an element whose failure helps.

    >>> import networkx as nx
    >>> ring_with_spur = nx.Graph(["ab", "bc", "ca", "cd"])
    >>> result = weakpoints(ring_with_spur, link_availability=0.9)
    >>> result.elements[0].id, round(result.elements[0].birnbaum, 3), result.cuts[0].elements
    ('c-d', 0.972, ['c-d'])
    """
    network, asked = read_inputs(network, options, "weakpoints")
    with start_budget(options) as budget:
        service = service_for(network, asked, counts_devices=True)
        ask = partial(_weak_points, service, options["cuts"])
        share = for_figures(service, options, budget)
        result = until_decided(ask, options, share, ends_early=False)
        return with_uncertainty(result, service, options, budget)


def _weak_points(service: Service, count: int, budget: Budget) -> WeakPoints:
    first = budget.share(_BEFORE_IMPROVEMENTS) if service.study.devices else budget
    solved, single, cuts, all_single, all_cuts = service.diagnose(count, first)
    answer, remarks = solved.answer, list(solved.remarks)
    if not all_single:
        remarks.append(assumption("list-cut-short", _SINGLE_POINTS_CUT_SHORT))
    if not all_cuts:
        remarks.append(assumption("list-cut-short", _CUTS_CUT_SHORT))
    elements = service.weak_points(answer, budget, cuts)
    points = _single_points(service, single)
    improvements, all_tried = None, True
    if service.study.devices:
        from netnines.measures.improvements import improvements_of

        improvements, all_tried = improvements_of(service, budget, remarks)
    converged = all_single and all_cuts and all_tried and answer.converged
    return WeakPoints(
        **service.fields,
        **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        **solved.fields,
        elements=elements,
        single_points_of_failure=points,
        cuts=_cuts(service, cuts),
        **shared_risk_fields(service.study, elements, points),
        improvements=improvements,
        _default_error=default_error(service, answer),
        _advice=[] if budget.overdue() else service.advice(answer.unavailability),
        guarantee="exact" if answer.guarantee == "exact" and are_exact(elements) else "certified",
        **budget.outcome(converged, answer.stopped_by),
        remarks=remarks,
    )


@collector_paused()
def _single_points(service: Service, found: SinglePoints) -> list[SinglePoint]:
    """Those that take out most come first, and of those the likeliest."""
    failures = service.failures
    order = sorted(found, key=lambda each: (-(found[each] or 0), -failures[each].down))
    return records_of(
        SinglePoint,
        len(order),
        id=map(service.ids.__getitem__, order),
        kind=map(service.kind, order),
        customers=map(found.__getitem__, order),
    )


def _cuts(service: Service, found: Cuts) -> list[Cut]:
    ids = service.ids
    cuts = [
        Cut([ids[each] for each in cut], [*map(service.kind, cut)], service.chance_of(cut), count)
        for cut, count in found.items()
    ]
    return sorted(cuts, key=lambda cut: -cut.probability)
