"""The public function."""

import math
from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.engine.traffic.figures import Figures
from netnines.engine.traffic.router import AllUp, Cause, Router
from netnines.measures.require import until_decided
from netnines.measures.traffic.headroom import headroom
from netnines.measures.traffic.links import link_loads
from netnines.measures.uncertainty.defaults import default_error
from netnines.measures.uncertainty.function import for_figures, with_uncertainty
from netnines.model.budget import Budget
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.shared import NetworkAndLimitOptions, TableSource
from netnines.model.options.single import Headroom
from netnines.model.options.traffic import RoutingOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, refuse_if_strict
from netnines.model.typed import as_share
from netnines.results.measures import six_measures
from netnines.results.quantity import Quantity, guarantee_of
from netnines.results.requirement import Requirement
from netnines.results.traffic import DemandOutage, LinkLoad, PriorityOutage, Scenario, Traffic
from netnines.services.traffic import Demands
from netnines.study.traffic.prepare import TrafficStudy


class _Options(
    RequireOption, UncertaintyOption, RoutingOptions, NetworkAndLimitOptions, total=False
):
    cluster: Annotated[str | None, Option("A Dask scheduler, or 'local' to start one.", "ADDRESS")]
    headroom: Headroom


@public
def traffic(
    network: Any,
    demands: TableSource | Mapping[Any, Any] | None = None,
    **options: Unpack[_Options],
) -> Traffic:
    """How much traffic arrives after rerouting, and how often some demand does not fit or is late.

    ``demands`` is a table of source, target and amount, or a square matrix: a path, an open file,
    a DataFrame, a list of dicts, or ``{source: {target: amount}}``. An SNDlib file brings its own.

    The cost grows with the number of likely combinations of failures. The search skips failures
    that cannot change a scenario, as in Steffen et al., "Probabilistic Verification of Network
    Configurations".

    >>> import networkx as nx
    >>> ring = nx.cycle_graph("abc")
    >>> demands = {"a": {"b": 6, "c": 6}}
    >>> result = traffic(ring, demands, link_capacity=10, link_availability=0.9)
    >>> round(result.unavailability.value, 12), result.links[0].capacity_needed
    (0.19, 12.0)
    """
    with start_budget(options) as budget:
        service = Demands.of(network, {**options, "demands": demands})
        refuse_if_strict(service.remarks, options, service.study.network.file)
        result = _with_headroom(service, options, for_figures(service, options, budget))
        return with_uncertainty(result, service, options, budget)


def _with_headroom(service: Demands, options: _Options, budget: Budget) -> Traffic:
    ask = partial(_traffic, service, options["growth"])
    if (share := as_share(options.get("headroom"))) is None:
        return until_decided(ask, options, budget, ends_early=False)
    room = headroom(service, Requirement.undecided(share), options["growth"], budget.share(0.7))
    result = until_decided(ask, options, budget, ends_early=False)
    return replace(
        result,
        headroom=float(share),
        max_growth=room.max_growth,
        remarks=[*result.remarks, *room.remarks],
        **budget.outcome(result.converged and not room.remarks, result.stopped_by),
    )


def _traffic(service: Demands, growth: float, budget: Budget) -> Traffic:
    prepared, routing = service.prepared, service.routing
    links: list[LinkLoad] = []
    unrouted: list[Remark] = []

    def survey(router: Router, all_up: AllUp, executor: Executor, limits: Budget) -> None:
        links[:], unrouted[:] = link_loads(prepared, router, all_up, executor, limits)

    solved, search = service.search(budget, survey)
    answer, found = solved.answer, search.found
    rows = _demand_rows(prepared, found, routing == "shortest")
    figures = [found.loss, *(row.unavailability for row in rows if row.unavailability)]
    return Traffic(
        **service.fields,
        routing=routing,
        growth=growth,
        unit=prepared.unit,
        total_traffic=math.fsum(flow.amount for flow in prepared.system.flows),
        **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        **solved.fields,
        _default_error=default_error(service, answer),
        traffic_unmet=found.loss,
        traffic_lost=answer.unavailability if service.delivered else found.dropped,
        some_demand_unmet=found.unmet.unavailability,
        priorities=_priority_rows(prepared, found),
        estimate=answer.estimate,
        demands=rows,
        links=links,
        scenarios=_scenarios(prepared, search.peak.causes),
        scenarios_searched=search.scenarios,
        guarantee=guarantee_of(figures) if answer.guarantee == "exact" else "certified",
        **budget.outcome(answer.converged and not unrouted, answer.stopped_by),
        remarks=[*solved.remarks, *unrouted],
    )


def _demand_rows(prepared: TrafficStudy, found: Figures, each: bool) -> list[DemandOutage]:
    nodes = prepared.study.network.nodes
    rows = [
        DemandOutage(
            *(name, nodes[flow.source].id, nodes[flow.target].id, flow.amount),
            unavailability=chance if each else None,
            downtime_minutes_per_year=chance.scaled(MINUTES_PER_YEAR) if each else None,
            priority=prepared.priorities[flow.rank] if prepared.priorities else None,
        )
        for name, flow, chance in zip(
            prepared.demand_ids, prepared.system.flows, found.demands, strict=True
        )
    ]
    return sorted(rows, key=lambda row: -row.unavailability.lower if row.unavailability else 0)


def _priority_rows(prepared: TrafficStudy, found: Figures) -> list[PriorityOutage]:
    flows, rows = prepared.system.flows, []
    total = math.fsum(flow.amount for flow in flows)
    for rank, priority in enumerate(prepared.priorities):
        amount = math.fsum(flow.amount for flow in flows if flow.rank == rank)
        down, lost = found.ranks_down[rank], found.ranks_dropped[rank].scaled(total / amount)
        if len(prepared.priorities) == 1:  # optimal routing has no figures by rank
            down, lost = found.unmet.unavailability, found.dropped
        lost = lost.intersect(Quantity.between(0, down.upper))
        rows.append(PriorityOutage(priority, amount, down, lost))
    return rows


def _scenarios(prepared: TrafficStudy, causes: Sequence[Cause]) -> list[Scenario]:
    risks, ids = prepared.system.risks, prepared.study.element_ids
    rows = []
    for cause in causes:
        down = set(cause.risks)
        chances = (each.down if at in down else each.up for at, (_, each, _) in enumerate(risks))
        elements = sorted(risks[at].element for at in down)
        dropped = min(cause.least_dropped, 1)
        rows.append(
            Scenario(
                [ids[element] for element in elements],
                Quantity.exactly(math.prod(chances, start=1.0)),
                Quantity.between(min(cause.least_loss, 1), min(cause.most_loss, 1)),
                list(map(prepared.study.system.kind, elements)),
                Quantity.between(dropped, min(dropped + (cause.most_loss - cause.least_loss), 1)),
            )
        )
    return rows
