"""Edits of demands. A question reads its demands after the network, which keeps their edits."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from netnines.formats.assemble.demands import demands_of
from netnines.formats.tabular.raw import table_of_records
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.model.columns import COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.edits import Edit
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.names import made_distinct
from netnines.model.network import Network
from netnines.model.remarks import Remark, warning
from netnines.study.edits.rows import columns_named

PREFIX = "demand:"
_OWN_COLUMNS = set(COLUMNS["demands"]).difference(COLUMNS["links"], COLUMNS["nodes"])


def is_of_demand(edit: Edit) -> bool:
    return str(edit.subject).startswith(PREFIX) or not _OWN_COLUMNS.isdisjoint(edit.cells)


def noted(network: Network, edit: Edit) -> Network:
    columns_named("demands", edit.cells)
    return replace(network, _demand_edits=(*network._demand_edits, edit))


def noting_removed(network: Network, nodes: set[str]) -> Network:
    """A node's demands go with it."""
    edits = (Edit("remove", f"node:{name}", {}) for name in sorted(nodes))
    return replace(network, _demand_edits=(*network._demand_edits, *edits))


def edited_demands(
    stated: Sequence[TrafficDemand], network: Network, remarks: list[Remark]
) -> Sequence[TrafficDemand]:
    if not network._demand_edits:
        return stated
    demands, nodes, lost = list(stated), {node.id for node in network.nodes}, []
    for edit in network._demand_edits:
        if edit.has_ends:
            ends = dict(zip(("source", "target"), edit.subject, strict=True))
            demands.append(_demand({**ends, **edit.cells}))
        elif str(edit.subject).startswith("node:"):
            if (node := edit.subject.removeprefix("node:")) not in nodes:
                lost += [d.id or _by_ends(d) for d in demands if node in (d.source, d.target)]
                demands = [each for each in demands if node not in (each.source, each.target)]
        elif edit.action == "remove":
            del demands[_position(demands, edit.subject)]
        else:
            at = _position(demands, edit.subject)
            demands[at] = _changed(demands[at], edit.cells)
    if lost:
        said = f"The figures leave out {counted(len(lost), 'demand')} with an end that an edit "
        remarks.append(warning("demands-left-out", said + f"removed: {some(lost)}."))
    return demands


def demand_ids(demands: Sequence[TrafficDemand]) -> list[str]:
    """One with no id is called by its ends."""
    by_ends = [_by_ends(each) for each in demands if not each.id]
    made = iter(made_distinct(by_ends, [each.id for each in demands]))
    return [each.id or next(made) for each in demands]


def _by_ends(demand: TrafficDemand) -> str:
    return f"{demand.source}-{demand.target}"


def _position(demands: Sequence[TrafficDemand], subject: object) -> int:
    name, ids = str(subject).removeprefix(PREFIX), demand_ids(demands)
    if name not in ids:
        raise InputError(f"{name!r} is not a demand", nearest(name, ids), code="unknown-name")
    return ids.index(name)


def _demand(cells: Mapping[str, Any]) -> TrafficDemand:
    table = typed(table_of_records("demands", [{"amount": None, **cells}], Settings()))
    return demands_of(table)[0]._replace(line=None)


def _changed(old: TrafficDemand, cells: Mapping[str, Any]) -> TrafficDemand:
    new = _demand({"source": old.source, "target": old.target, **cells})
    given = columns_named("demands", cells).values()
    return old._replace(**{name: getattr(new, name) for name in given})
