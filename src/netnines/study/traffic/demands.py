"""The demands of a study: from a table, a matrix or the network's own file."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from netnines.formats.assemble.demands import demand_records, demands_of
from netnines.formats.checks.table import checked_table
from netnines.formats.files.document import Document
from netnines.formats.files.registry import binary_format
from netnines.formats.files.text import is_file, load
from netnines.formats.readers import net2plan, sndlib
from netnines.formats.sources import own_table, read_table
from netnines.formats.tabular.settings import Settings, column_entries
from netnines.model.columns import COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex, made_distinct
from netnines.model.network import Network
from netnines.model.options.shared import ColumnNames
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import fix, option
from netnines.study.edits.demands import edited_demands
from netnines.study.elements.status import left_out_remarks
from netnines.study.traffic.amounts import Amount, Fault, amount_of

_OWN_COLUMNS = ("demands.", *(set(COLUMNS["demands"]) - set(COLUMNS["links"])))
_SNDLIB = re.compile(r"\s*(?:\?SNDlib|<[\s\S]*sndlib\.zib\.de)", re.IGNORECASE)
_NET2PLAN = re.compile(r"\s*<[\s\S]*<(?:layer|physicalTopology)\b")


class Wanted(NamedTuple):
    """A checked demand. Its ends are positions among the study's nodes."""

    id: str
    source: int
    target: int
    amount: Amount
    max_latency_ms: float
    priority: float | None
    sla_target: float | None

    def way_back(self) -> "Wanted":
        name = f"{self.id} (back)" if self.id else ""
        return self._replace(id=name, source=self.target, target=self.source)


def split_columns(column: ColumnNames) -> tuple[list[str], list[str]]:
    """The ``column`` entries for the demands, and those for the network."""
    entries = column_entries(column)
    own = [each for each in entries if each.strip().lower().startswith(_OWN_COLUMNS)]
    return own, [each for each in entries if each not in own]


def read_demands(
    network: Network, given: Any, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[Sequence[TrafficDemand], str | None]:
    """The demands as stated and edited, and the file that states them."""
    stated, file = _stated(network, given, options, remarks)
    return edited_demands(stated, network, remarks), file


def _stated(
    network: Network, given: Any, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[Sequence[TrafficDemand], str | None]:
    if given is None and network.demands:
        said = "The demands are the network's own; each is traffic in one direction."
        remarks.append(assumption("own-demands", said, network.file))
        remarks += _triangle_warnings(network.demands, network.file)
        return network.demands, network.file
    settings = Settings.of({**options, "column": split_columns(options.get("column"))[0]})
    if given is None:
        if (found := own_table(network, settings)) is None:
            give = "Give " + option("demands", "FILE")
            remedy = give + ": a table of source, target and amount, or a matrix"
            raise InputError("there are no demands", remedy, network.file, code="no-demands")
        table, place = checked_table(found[0]), found[1]
        remarks.append(
            assumption("own-demands", f"The demands were read from {place}.", table.file)
        )
    else:
        if is_file(given):
            given = load(given)
            document = Document(given, settings)
            text = "" if binary_format(given.data) else document.text
            if _SNDLIB.match(text[:2000]):
                demands = sndlib.read_demands(document)
                remarks += _triangle_warnings(demands, given.file)
                return demands, given.file
            if _NET2PLAN.match(text):
                demands = net2plan.read_demands(document, [node.id for node in network.nodes])
                remarks += document.remarks
                return demands, given.file
        elif isinstance(given, Mapping):
            given = demand_records(given) or [given]
        table = read_table(given, "demands", settings)
    settings.require_named_columns(table.file)
    table.require_distinct(table["id"])
    remarks += table.remarks
    return demands_of(table), table.file


def _triangle_warnings(demands: Sequence[TrafficDemand], file: str | None) -> list[Remark]:
    """An SNDlib network does not say whether its links are directed: its model file does."""
    pairs = {(each.source, each.target) for each in demands if each.source != each.target}
    ends = {end for pair in pairs for end in pair}
    is_two_way = any(pair[::-1] in pairs for pair in pairs) or any(d.bidirectional for d in demands)
    if is_two_way or not len(pairs) >= len(ends) > 2:
        return []
    said = (
        "No two nodes have demands both ways. That suggests SNDlib's undirected model, in which "
        "the two directions share a link's capacity. Here each has all of it, so the figures may "
        "be too good. If the traffic is two-way, give a table with a column named bidirectional as "
    )
    return [warning("triangular-demands", said + option("demands") + ".", file)]


def live_demands(
    demands: Sequence[TrafficDemand], file: str | None, include_planned: bool, remarks: list[Remark]
) -> Sequence[TrafficDemand]:
    """Without those that are out of service or, as for links, only planned."""
    statuses = [each.status or "live" for each in demands]
    left_out = {"planned", "out"}
    if "planned" in statuses and (include_planned or "live" not in statuses):
        left_out = {"out"}
        said = f"The figures count {counted(statuses.count('planned'), 'planned demand')}."
        remarks.append(assumption("planned-counted", said, file))
    absent = [(_label(each), str(each.status)) for each in demands if each.status in left_out]
    remarks += left_out_remarks("demand", absent, file)
    return [each for each in demands if each.status not in left_out]


def _label(demand: TrafficDemand) -> str:
    return demand.id or f"{demand.source}-{demand.target}"


def _priority(demand: TrafficDemand, fault: Fault) -> float | None:
    priority = demand.priority
    if priority is None:
        return None
    if isinstance(priority, str) or priority < 1:
        # Routers count classes from 0, and most serve the highest first.
        shown = repr(priority[:80]) if isinstance(priority, str) else f"{priority:g}"
        raise fault(
            f"its priority is {shown}",
            "Give 1 to the demands that are served first, 2 to the next, and so on; or skip the "
            "priorities with " + fix(column={"priority": ""}),
            "bad-priority",
        )
    return int(priority) if priority == int(priority) else priority


def checked_demands(
    demands: Sequence[TrafficDemand],
    file: str | None,
    whole: Network,
    studied: Network,
    remarks: list[Remark],
) -> list[Wanted]:
    """Those that need the network. ``whole`` still has the nodes that the study leaves out."""
    index, known = NodeIndex(studied.nodes), NodeIndex(whole.nodes)
    found: list[Wanted] = []
    empty, local, outside = 0, 0, []
    for demand in demands:
        label = _label(demand)
        fault = Fault(f"demand {label[:80]}", file, demand.line)
        amount = amount_of(demand.amount, "amount", fault)
        try:
            ends = [
                index.find(name, f"its {end}")
                if index.matching(name) or not known.matching(name)
                else -1
                for end, name in (("source", demand.source), ("target", demand.target))
            ]
        except InputError as error:
            raise fault(error._cause, error._remedy, error.code) from None
        if not amount.number:
            empty += 1
        elif -1 in ends:
            outside.append(label)
        elif ends[0] == ends[1]:
            local += 1
        else:
            limit = math.inf
            if demand.max_latency_ms is not None:
                limit = amount_of(demand.max_latency_ms, "max_latency_ms", fault, True).number
            priority = _priority(demand, fault)
            wanted = Wanted(demand.id, ends[0], ends[1], amount, limit, priority, demand.sla_target)
            found += [wanted, wanted.way_back()] if demand.bidirectional else [wanted]
    if not found:
        cause = "no demand has an amount above 0 between two nodes of the network"
        raise InputError(cause, "List at least one", file)
    for count, why in ((empty, "with an amount of 0"), (local, "from a node to itself")):
        if count:
            said = f"Left out {counted(count, 'demand')} {why}."
            remarks.append(assumption("idle-demands", said, file))
    if outside:
        said = (
            f"The figures leave out {counted(len(outside), 'demand')} with an end that is itself "
        )
        said += f"left out of the network: {some(outside)}. Delete them, or bring their ends in."
        remarks.append(warning("demands-left-out", said, file))
    return _named(found, studied, remarks)


def _named(demands: list[Wanted], network: Network, remarks: list[Remark]) -> list[Wanted]:
    nodes = network.nodes
    by_ends = [f"{nodes[d.source].id}-{nodes[d.target].id}" for d in demands if not d.id]
    if repeats := len(by_ends) - len(set(by_ends)):
        said = f"Rows with the same ends are separate demands, which add up: {repeats:,}."
        remarks.append(assumption("repeated-demands", said))
    made = iter(made_distinct(by_ends, [each.id for each in demands]))
    return [each if each.id else each._replace(id=next(made)) for each in demands]
