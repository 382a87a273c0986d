"""The demands of a study: from a table, a matrix or the network's own file."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from netnines.formats.assemble.demands import demand_records, demands_of
from netnines.formats.document import Document
from netnines.formats.readers import sndlib
from netnines.formats.registry import binary_format
from netnines.formats.sources import own_table, read_table
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.formats.text import is_file, load
from netnines.model.columns import COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex, made_distinct
from netnines.model.network import Network
from netnines.model.options.shared import ColumnNames
from netnines.model.spelling import option
from netnines.study.remarks import Remarks
from netnines.study.traffic.amounts import Amount, Fault, amount_of

_OWN_COLUMNS = ("demands.", *(set(COLUMNS["demands"]) - set(COLUMNS["links"])))
_SNDLIB = re.compile(r"\s*(?:\?SNDlib|<[\s\S]*sndlib\.zib\.de)", re.IGNORECASE)


class Wanted(NamedTuple):
    """A checked demand. Its ends are positions among the study's nodes."""

    id: str
    source: int
    target: int
    amount: Amount
    max_latency_ms: float


def split_columns(column: ColumnNames) -> tuple[list[str], list[str]]:
    """The ``column`` entries for the demands, and those for the network."""
    if isinstance(column, Mapping):
        column = [f"{name}={header or ''}" for name, header in column.items()]
    entries = [column] if isinstance(column, str) else [*map(str, column or ())]
    own = [each for each in entries if each.strip().lower().startswith(_OWN_COLUMNS)]
    return own, [each for each in entries if each not in own]


def read_demands(
    network: Network, given: Any, options: Mapping[str, Any], remarks: Remarks
) -> tuple[Sequence[TrafficDemand], str | None]:
    """The demands as stated, and the file that states them."""
    if given is None and network.demands:
        remarks.assume("The demands are the network's own; each is traffic in one direction.")
        return network.demands, network.file
    settings = Settings(options.get("column"), options.get("encoding"), options.get("decimal"))
    if given is None:
        if (found := own_table(network, settings)) is None:
            remedy = "a table of source, target and amount, or a matrix"
            raise InputError(
                "there are no demands", f"Give {option('demands', 'FILE')}: {remedy}", network.file
            )
        table, place = typed(found[0]), found[1]
        remarks.assume(f"The demands were read from {place}.")
    else:
        if is_file(given):
            given = load(given)
            document = Document(given, settings)
            if not binary_format(given.data) and _SNDLIB.match(document.text[:2000]):
                return sndlib.read_demands(document), given.file
        elif isinstance(given, Mapping):
            given = demand_records(given) or [given]
        table = read_table(given, "demands", settings)
    settings.require_named_columns(table.file)
    table.require_distinct(table["id"])
    remarks.assume(*table.assumptions)
    return demands_of(table), table.file


def checked_demands(
    demands: Sequence[TrafficDemand],
    file: str | None,
    whole: Network,
    studied: Network,
    remarks: Remarks,
) -> list[Wanted]:
    """Those that need the network. ``whole`` still has the nodes that the study leaves out."""
    index, known = NodeIndex(studied.nodes), NodeIndex(whole.nodes)
    found: list[Wanted] = []
    empty, local, outside = 0, 0, []
    for demand in demands:
        fault = _fault_of(demand, file)
        amount = amount_of(demand.amount, "amount", fault)
        try:
            ends = [
                index.find(name, f"its {end}")
                if index.matching(name) or not known.matching(name)
                else -1
                for end, name in (("source", demand.source), ("target", demand.target))
            ]
        except InputError as error:
            raise fault(error.cause, error.remedy) from None
        if not amount.number:
            empty += 1
        elif -1 in ends:
            outside.append(demand.id or f"{demand.source}-{demand.target}")
        elif ends[0] == ends[1]:
            local += 1
        else:
            limit = math.inf
            if demand.max_latency_ms is not None:
                limit = amount_of(demand.max_latency_ms, "max_latency_ms", fault, True).number
            found.append(Wanted(demand.id, ends[0], ends[1], amount, limit))
    if not found:
        cause = "no demand has an amount above 0 between two nodes of the network"
        raise InputError(cause, "List at least one", file)
    if empty:
        remarks.assume(f"Left out {counted(empty, 'demand')} with an amount of 0.")
    if local:
        remarks.assume(f"Left out {counted(local, 'demand')} from a node to itself.")
    if outside:
        remarks.warn(
            f"The figures leave out {counted(len(outside), 'demand')} with an end that is itself "
            f"left out of the network: {some(outside)}. Delete them, or bring their ends in."
        )
    return _named(found, studied, remarks)


def _fault_of(demand: TrafficDemand, file: str | None) -> Fault:
    def fault(cause: str, remedy: str) -> InputError:
        name = demand.id or f"{demand.source}-{demand.target}"
        return InputError(f"demand {name[:80]}: {cause}", remedy, file, demand.line)

    return fault


def _named(demands: list[Wanted], network: Network, remarks: Remarks) -> list[Wanted]:
    nodes = network.nodes
    by_ends = [f"{nodes[d.source].id}-{nodes[d.target].id}" for d in demands if not d.id]
    if repeats := len(by_ends) - len(set(by_ends)):
        remarks.assume(f"Rows with the same ends are separate demands, which add up: {repeats:,}.")
    made = iter(made_distinct(by_ends, [each.id for each in demands]))
    return [each if each.id else each._replace(id=next(made)) for each in demands]
