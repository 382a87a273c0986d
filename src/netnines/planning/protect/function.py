"""The public function."""

import math
from collections.abc import Iterator, Mapping
from typing import Any, Unpack

from netnines.model.errors import InputError, counted, some
from netnines.model.options.declaration import public
from netnines.model.options.limits import start_budget
from netnines.model.options.sections import CircuitOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, refuse_if_strict, warning
from netnines.model.text import fix
from netnines.model.typed import as_share
from netnines.planning.protect.figures import chances, in_series
from netnines.planning.protect.search import Found, PairSearch, needs_of_node
from netnines.results.measures import NetworkSize, six_measures
from netnines.results.protect import Circuit, CircuitRoute, Protection
from netnines.results.quantity import Quantity
from netnines.results.requirement import Requirement
from netnines.study.routing.circuits import CircuitStudy, Order, prepare_circuits


class _Options(RequireOption, CircuitOptions, ClusterOptions):
    pass


@public
def protect(network: Any, **options: Unpack[_Options]) -> Protection:
    """For each circuit, the two paths that are least often down at once.

    A circuit joins the two ``terminals``, or is a row of ``circuits``. Links, nodes, shared risks
    and the layer below all count. The search is a branch and bound on what the paths have in
    common. It can take exponential time, and a limit leaves the best pair so far.

    >>> import networkx as nx
    >>> ring = nx.cycle_graph("abc")
    >>> circuit = protect(ring, terminals=["a", "b"], link_availability=0.9).circuits[0]
    >>> circuit.paths, round(circuit.unavailability.value, 12), circuit.optimal
    ([['a-b'], ['a-c', 'b-c']], 0.019, True)
    """
    with start_budget(options) as budget:
        prepared = prepare_circuits(network, options)
        system, file = prepared.study.system, prepared.study.network.file
        refuse_if_strict(prepared.remarks, options, file)
        found = PairSearch.of(system, prepared.latencies).for_all(prepared.orders, budget)
        if options.get("circuits") is None:
            _require_a_path(prepared, found)
        ids = prepared.study.element_ids
        circuits = [_circuit(prepared, ids, order, found.get(order)) for order in prepared.orders]
        remarks = [*prepared.remarks, *_warnings(circuits, prepared.orders, found)]
        refuse_if_strict(remarks, options, file)
        budget.events.out_of_memory |= any(each.out_of_memory for each in found.values())
        return Protection(
            service="routes",
            network=NetworkSize(system.node_count, system.link_count),
            circuits=circuits,
            routes=list(_routes(circuits, prepared.orders)),
            requirement=_verdict(circuits, options.get("require")),
            guarantee="exact" if len(found) == len(circuits) else "certified",
            **budget.outcome(all(each.optimal for each in circuits)),
            remarks=remarks,
        )


def _require_a_path(prepared: CircuitStudy, found: Mapping[Order, Found]) -> None:
    ((order, each),) = found.items()
    if each.paths:
        return
    network = prepared.study.network
    ends = f"from {network.nodes[order.source].id} to {network.nodes[order.target].id}"
    if each.least_latency == math.inf:
        check = "Check the links' directions and status, and what is down"
        raise InputError(f"there is no path {ends}", check, network.file, code="no-path")
    cause = f"no path {ends} is within {order.max_latency_ms:g} ms: "
    cause += f"the quickest takes {each.least_latency:.6g} ms"
    remedy = "Allow at least " + fix(max_latency_ms=math.ceil(1000 * each.least_latency) / 1000)
    raise InputError(cause, remedy, network.file, code="latency-not-met")


def _circuit(prepared: CircuitStudy, ids: list[str], order: Order, found: Found | None) -> Circuit:
    system, nodes = prepared.study.system, prepared.study.network.nodes
    paths = found.paths if found else []
    shared: list[int] = []
    if found is None:
        measures = six_measures(Quantity.between(0, 1), Quantity.between(0, 1), None)
    elif not paths:
        measures = six_measures(Quantity.exactly(0.0), Quantity.exactly(1.0), None)
    else:
        failures = system.failures
        start = {each for each in needs_of_node(system, order.source) if failures[each].down}
        ends = order.source, order.target
        spared = {system.node_element(end) for end in ends if prepared.perfect_ends}
        needs = [start.union(*(arc.elements for arc in path)) - spared for path in paths]
        down = [in_series([failures[each] for each in need]).down for need in needs]
        if down[1] < down[0]:
            paths = paths[::-1]
        shared = sorted(needs[0] & needs[1], key=lambda each: (-failures[each].down, each))
        up, both_down, outages = chances(failures, *needs)
        frequency = None if outages is None else Quantity.exactly(outages)
        measures = six_measures(Quantity.exactly(up), Quantity.exactly(both_down), frequency)
    latencies = [math.fsum(arc.latency for arc in path) for path in paths]
    return Circuit(
        id=order.id,
        source=nodes[order.source].id,
        target=nodes[order.target].id,
        paths=[[ids[arc.link] for arc in path] for path in paths],
        latencies_ms=latencies if order.max_latency_ms < math.inf else None,
        shared=[ids[each] for each in shared],
        shared_kinds=[system.kind(each) for each in shared],
        **measures,
        optimal=found is not None and found.optimal,
    )


def _routes(circuits: list[Circuit], orders: list[Order]) -> Iterator[CircuitRoute]:
    for circuit, order in zip(circuits, orders, strict=True):
        if circuit.paths:
            yield CircuitRoute(f"{circuit.id} working", circuit.id, order.amount, circuit.working)
        if circuit.protection != circuit.working:
            name = f"{circuit.id} protection"
            yield CircuitRoute(name, circuit.id, order.amount, circuit.protection)


def _warnings(
    circuits: list[Circuit], orders: list[Order], found: Mapping[Order, Found]
) -> Iterator[Remark]:
    unreached, apart, late, single = [], [], [], []
    for circuit, order in zip(circuits, orders, strict=True):
        if (each := found.get(order)) is None:
            unreached.append(order.id)
        elif each.least_latency == math.inf:
            apart.append(order.id)
        elif not each.paths:
            late.append(f"{order.id} (the quickest takes {each.least_latency:.6g} ms)")
        elif each.optimal and circuit.working == circuit.protection:
            limit = f" (within {order.max_latency_ms:g} ms)" if circuit.latencies_ms else ""
            single.append(order.id + limit)

    def named(ids: list[str]) -> str:
        return f"{counted(len(ids), 'circuit')}: {some(ids)}"

    if unreached:
        said = f"A limit came first, so there are no routes for {named(unreached)}."
        yield warning("circuits-not-reached", said)
    if apart:
        yield warning("no-path", f"There is no path, and so no route, for {named(apart)}.")
    if late:
        said = f"No path is within the latency limit, so there is no route, for {named(late)}."
        yield warning("latency-not-met", said)
    if single:
        said = f"There is only one possible path, and so no protection, for {named(single)}."
        yield warning("one-path", said)


def _verdict(circuits: list[Circuit], require: object) -> Requirement | None:
    """A pair that is not proved best shows only that its own availability can be had."""
    if (share := as_share(require)) is None:
        return None
    return Requirement.undecided(share).judged(
        each.unavailability if each.optimal else Quantity.between(0, each.unavailability.upper)
        for each in circuits
    )
