"""The public function."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.engine.parallel.executor import executor_for
from netnines.engine.refine.loop import refine
from netnines.engine.traffic.router import AllUp, Router, bytes_a_thread
from netnines.engine.traffic.search import ScenarioSearch
from netnines.measures.notes import missing_rate_notes
from netnines.measures.require import until_decided
from netnines.measures.traffic.links import link_loads, overloaded
from netnines.model.budget import Budget, start_budget
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.options.declaration import Option, public
from netnines.model.options.shared import NetworkAndLimitOptions, TableSource
from netnines.model.options.traffic import RoutingOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import refuse_if_strict, warning
from netnines.model.spelling import flag, option
from netnines.results.measures import NetworkSize, six_measures
from netnines.results.quantity import Quantity, guarantee_of
from netnines.results.traffic import DemandOutage, LinkLoad, Scenario, Traffic
from netnines.study.traffic.prepare import TrafficStudy, prepare_traffic

_OVERLOADED_SECONDS = 0.5
_BYTES_A_DEMAND = 2000  # its rows as read, and in the result
_SECONDS_A_DEMAND = 1e-5  # to make its row of the result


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
        prepared = prepare_traffic(network, demands, options)
        refuse_if_strict(prepared.remarks, options, prepared.study.network.file)
        return until_decided(
            partial(_traffic, prepared, options), options, budget, ends_early=False
        )


def _traffic(prepared: TrafficStudy, options: Mapping[str, Any], budget: Budget) -> Traffic:
    study, system, routing = prepared.study, prepared.system, options["routing"]
    working, spare_bytes = _fitted(prepared, routing, budget)
    router = Router(system, routing, spare_bytes)
    links: list[LinkLoad] = []
    whole_table = cut_short = False
    with executor_for(working) as executor:
        search = ScenarioSearch(system, router, executor, working)
        if all_up := router.all_up(working):
            cut_short = (
                all_up.bad and budget.tolerance > 0 and working.remaining > _OVERLOADED_SECONDS
            )
            share = working.share(0.9 if routing == "shortest" else 0.5)
            if cut_short and routing == "optimal":  # each failure then takes a programme
                share = share.at_most(4 * _OVERLOADED_SECONDS)
            links, whole_table = link_loads(prepared, router, all_up, executor, share)
            if all_up.bad:
                said = _unmet_with_all_up(prepared, all_up, links)
                prepared.remarks.append(warning("unmet-with-all-up", said))
            refine(search, working.at_most(_OVERLOADED_SECONDS) if cut_short else working)
        else:
            said = (
                "A limit came before even the routing with everything up was found. Raise "
                f"{flag('time_limit')} or {flag('memory_limit')}."
            )
            prepared.remarks.append(warning("nothing-routed", said))
    bounds = search.bounds
    frequency = search.frequency if system.has_rates else None
    rows = _demand_rows(prepared, search, routing == "shortest")
    figures = [bounds.unavailability, search.loss, search.frequency]
    figures += [row.unavailability for row in rows if row.unavailability]
    converged = budget.satisfied_by(bounds) and whole_table
    gave_up = cut_short and not converged and not budget.interrupted
    return Traffic(
        network=NetworkSize(system.node_count, study.system.link_count),
        routing=routing,
        growth=options["growth"],
        unit=prepared.unit,
        total_traffic=math.fsum(flow.amount for flow in system.flows),
        **six_measures(bounds.availability, bounds.unavailability, frequency),
        traffic_unmet=search.loss,
        estimate=None if converged else search.estimate,
        demands=rows,
        links=links,
        scenarios=_scenarios(prepared, search),
        scenarios_searched=search.scenarios,
        guarantee="certified" if bounds.unknown else guarantee_of(figures),
        **budget.outcome(converged, "overload" if gave_up else None),
        assumptions=[
            *prepared.remarks,
            *([] if system.has_rates else missing_rate_notes(study)),
        ],
    )


def _fitted(prepared: TrafficStudy, routing: str, budget: Budget) -> tuple[Budget, int]:
    """The budget with as many threads as the memory holds, and the bytes that they leave."""
    system = prepared.system
    each = bytes_a_thread(system, routing)
    room = budget.table_bytes - min(_BYTES_A_DEMAND * len(system.flows), budget.table_bytes // 2)
    if 1.5 * each > room:
        raise InputError(
            f"routing these demands needs about {math.ceil(4 * each / 2**20) + 80:,}M of memory",
            f"Raise {option('memory_limit')}, or merge demands so that they have fewer targets",
        )
    threads = max(min(budget.threads, room // 2 // each), 1)
    kept = min(_SECONDS_A_DEMAND * len(system.flows), budget.remaining / 2)
    fitted = replace(budget.at_most(budget.remaining - kept), threads=threads)
    return fitted, (room - each * threads - each // 2) * 3 // 4


def _unmet_with_all_up(prepared: TrafficStudy, all_up: AllUp, links: list[LinkLoad]) -> str:
    is_whole = not prepared.study.down
    state = "everything up" if is_whole else f"nothing out but what {flag('down')} names"
    if full := overloaded(links):
        named = [f"{row.id} ({row.load:,.6g} on a capacity of {row.capacity:,.6g})" for row in full]
        remedy = "Check the units and the metrics" if is_whole else "Move traffic first"
        return (
            f"The network is overloaded with {state}, on {counted(len(full), 'link')}: "
            f"{some(named)}. {remedy}, or add capacity."
        )
    names = [prepared.demand_ids[number] for number in all_up.unmet]
    which = f"{counted(len(names), 'demand')} ({some(names)})" if names else "some demand"
    remedy = "Check the links, their directions and the latency limits"
    if not is_whole:
        remedy = "Leave out what is known to be lost, to see the risk to the rest"
    return (
        f"Even with {state}, there is no path, or none that is quick enough, for {which}. {remedy}."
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
