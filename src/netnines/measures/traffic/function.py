"""The public function."""

import math
from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.engine.traffic.router import AllUp, Router
from netnines.engine.traffic.search import ScenarioSearch
from netnines.measures.require import until_decided
from netnines.measures.traffic.links import link_loads
from netnines.model.budget import Budget
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.shared import NetworkAndLimitOptions, TableSource
from netnines.model.options.traffic import RoutingOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, refuse_if_strict
from netnines.results.measures import six_measures
from netnines.results.quantity import Quantity, guarantee_of
from netnines.results.traffic import DemandOutage, LinkLoad, Scenario, Traffic
from netnines.services.traffic import Demands
from netnines.study.traffic.prepare import TrafficStudy


class _Options(RequireOption, RoutingOptions, NetworkAndLimitOptions, total=False):
    cluster: Annotated[str | None, Option("A Dask scheduler, or 'local' to start one.", "ADDRESS")]


@public
def traffic(
    network: Any,
    demands: TableSource | Mapping[Any, Any] | None = None,
    **options: Unpack[_Options],
) -> Traffic:
    """How likely, and how often, some demand does not fit or is late after rerouting.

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
        ask = partial(_traffic, service, options["growth"])
        return until_decided(ask, options, budget, ends_early=False)


def _traffic(service: Demands, growth: float, budget: Budget) -> Traffic:
    prepared, routing = service.prepared, service.routing
    links: list[LinkLoad] = []
    unrouted: list[Remark] = []

    def survey(router: Router, all_up: AllUp, executor: Executor, limits: Budget) -> None:
        links[:], unrouted[:] = link_loads(prepared, router, all_up, executor, limits)

    solved, search = service.search(budget, survey)
    answer = solved.answer
    rows = _demand_rows(prepared, search, routing == "shortest")
    figures = [search.loss, *(row.unavailability for row in rows if row.unavailability)]
    return Traffic(
        **service.fields,
        routing=routing,
        growth=growth,
        unit=prepared.unit,
        total_traffic=math.fsum(flow.amount for flow in prepared.system.flows),
        **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        traffic_unmet=search.loss,
        estimate=answer.estimate,
        demands=rows,
        links=links,
        scenarios=_scenarios(prepared, search),
        scenarios_searched=search.scenarios,
        guarantee=guarantee_of(figures) if answer.guarantee == "exact" else "certified",
        **budget.outcome(answer.converged and not unrouted, answer.stopped_by),
        remarks=[*solved.remarks, *unrouted],
    )


def _demand_rows(prepared: TrafficStudy, search: ScenarioSearch, each: bool) -> list[DemandOutage]:
    nodes = prepared.study.network.nodes
    chances = map(Quantity.between, search.demands_lower.tolist(), search.demands_upper.tolist())
    rows = [
        DemandOutage(
            *(name, nodes[flow.source].id, nodes[flow.target].id, flow.amount),
            unavailability=chance if each else None,
            downtime_minutes_per_year=chance.scaled(MINUTES_PER_YEAR) if each else None,
        )
        for name, flow, chance in zip(
            prepared.demand_ids, prepared.system.flows, chances, strict=True
        )
    ]
    return sorted(rows, key=lambda row: -row.unavailability.lower if row.unavailability else 0)


def _scenarios(prepared: TrafficStudy, search: ScenarioSearch) -> list[Scenario]:
    risks, ids = prepared.system.risks, prepared.study.element_ids
    rows = []
    for cause in search.causes:
        down = set(cause.risks)
        chances = (each.down if at in down else each.up for at, (_, each, _) in enumerate(risks))
        elements = sorted(risks[at].element for at in down)
        rows.append(
            Scenario(
                [ids[element] for element in elements],
                Quantity.exactly(math.prod(chances, start=1.0)),
                Quantity.between(min(cause.least_loss, 1), min(cause.most_loss, 1)),
                list(map(prepared.study.system.kind, elements)),
            )
        )
    return rows
