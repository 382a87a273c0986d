"""The circuits to protect, and the latencies of the links that they may use."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from netnines.formats.sources import as_network, table_by_options
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.model.errors import InputError, counted
from netnines.model.names import NodeIndex, made_distinct
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption
from netnines.model.system import Study
from netnines.model.text import aside, option
from netnines.study.prepare import prepare
from netnines.study.traffic.amounts import Amount, Fault, amount_of, common_unit, in_unit
from netnines.study.traffic.ways import link_latencies


class Order(NamedTuple):
    """A circuit that is wanted. Its ends are positions among the study's nodes."""

    id: str
    source: int
    target: int
    max_latency_ms: float
    amount: float = 1.0


class CircuitStudy(NamedTuple):
    study: Study
    orders: list[Order]
    latencies: list[float] | None
    """Of each link, from its source and then from its target. None if no circuit has a limit."""
    perfect_ends: bool
    remarks: list[Remark]


def prepare_circuits(source: object, options: Mapping[str, Any]) -> CircuitStudy:
    table, terminals = options.get("circuits"), options.get("terminals")
    if (table is None) == (terminals is None):
        remedy = "Name the two ends with " + option("terminals") + ", or give a table with "
        cause = "no circuit is named" if table is None else "the circuits are named in two ways"
        raise InputError(cause, remedy + option("circuits", "FILE"), code="no-circuit")
    is_read = isinstance(source, Network) and table is not None
    for_the_table = dict.fromkeys((*TABLE_OPTIONS, "column") if is_read else ())
    whole = as_network(source, {**options, **for_the_table})
    _refuse_bundles(whole)
    study = prepare(whole, {**options, "perfect_terminals": False})
    remarks = list(study.remarks)
    limit = options.get("max_latency_ms", math.inf)
    if table is None:
        orders = [_between_terminals(study, limit)]
    else:
        orders = _listed(table, study, limit, options, remarks)
    latencies = None
    if any(each.max_latency_ms < math.inf for each in orders):
        latencies = link_latencies(whole, study.network, remarks)
    if perfect_ends := bool(options.get("perfect_terminals")):
        ends = "A circuit's own ends never take it down" + aside("perfect_terminals")
        remarks.append(assumption("perfect-terminals", ends))
    if any(link.get("capacity") is not None for link in study.network.links):
        said = "The links' capacities are not counted: each circuit is routed as if it were alone."
        remarks.append(assumption("link-capacities-not-counted", said))
    return CircuitStudy(study, orders, latencies, perfect_ends, remarks)


def _refuse_bundles(network: Network) -> None:
    for link in network.links:
        if link.get("min_links") not in (None, 1):
            cause = f"link {link.id} is in a bundle with min_links, which a fixed path cannot count"
            remedy = "Give the bundle as one link, with its own failure data"
            raise InputError(cause, remedy, network.file, code="bundle-on-a-path")


def _between_terminals(study: Study, limit: float) -> Order:
    if len(ends := study.system.terminals) != 2:
        cause = f"a circuit has two ends, not {len(ends)}"
        remedy = "Name two different nodes with " + option("terminals")
        raise InputError(cause, remedy, code="no-circuit")
    return Order("-".join(study.network.nodes[end].id for end in ends), ends[0], ends[1], limit)


def _listed(
    source: object, study: Study, limit: float, options: Mapping[str, Any], remarks: list[Remark]
) -> list[Order]:
    table, nodes = table_by_options(source, "circuits", options), study.network.nodes
    if not len(table):
        raise InputError("there are no circuits", "List at least one", table.file)
    table.require_distinct(table["id"])
    index, orders, amounts = NodeIndex(nodes), [], dict[int, Amount]()
    names = zip(table.filled("source"), table.filled("target"), strict=True)
    for row, (first, second) in enumerate(names):
        name = table["id"][row]
        fault = Fault(f"circuit {(name or f'{first}-{second}')[:80]}", table.file, table.lines[row])
        try:
            start, end = index.find(first, "its source"), index.find(second, "its target")
        except InputError as error:
            raise fault(error._cause, error._remedy, error.code) from None
        if start == end:
            raise fault("both its ends are one node", "Correct one, or delete the row")
        own_limit = limit
        if (stated := table["max_latency_ms"][row]) is not None:
            own_limit = amount_of(stated, "max_latency_ms", fault, True).number
        if (stated := table["amount"][row]) is not None:
            amounts[row] = amount_of(stated, "amount", fault)
            if not amounts[row].number:
                raise fault("its amount is 0", "Give more, or leave the cell empty")
        orders.append(Order(name, start, end, own_limit))
    remarks += table.remarks
    if unit := common_unit([*amounts.values()], len(amounts)):
        said = f"The routes' capacities are in {unit}, for {counted(len(amounts), 'circuit')}."
        remarks.append(assumption("circuit-unit", said))
    for row, amount in amounts.items():
        orders[row] = orders[row]._replace(amount=in_unit(amount, unit))
    by_ends = [f"{nodes[x.source].id}-{nodes[x.target].id}" for x in orders if not x.id]
    made = iter(made_distinct(by_ends, [each.id for each in orders]))
    return [each if each.id else each._replace(id=next(made)) for each in orders]
