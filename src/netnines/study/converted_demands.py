"""The demands, as rows for ``convert`` to write."""

from collections.abc import Sequence

from netnines.formats.writers.records import Cell, plain
from netnines.model.demands import TrafficDemand
from netnines.model.errors import counted
from netnines.model.names import NodeIndex
from netnines.model.network import Network, Node
from netnines.model.remarks import Remark, warning


def demand_rows(
    demands: Sequence[TrafficDemand], whole: Network, written: Sequence[Node], remarks: list[Remark]
) -> list[dict[str, Cell]]:
    """Their ends are called as the ``written`` nodes are."""
    if not demands:
        return []
    index, known = NodeIndex(written), NodeIndex(whole.nodes)
    records: list[dict[str, Cell]] = []
    for demand in demands:
        names = demand.source, demand.target
        if any(known.matching(name) and not index.matching(name) for name in names):
            continue
        source, target = (
            written[at[0]].id if len(at := index.matching(name)) == 1 else name for name in names
        )
        named: dict[str, Cell] = {"id": demand.id or None, "source": source, "target": target}
        amount, limit = plain(demand.amount), plain(demand.max_latency_ms)
        named |= {"amount": amount, "max_latency_ms": limit, "priority": plain(demand.priority)}
        named |= {name: getattr(demand, name) for name in ("sla_target", "status", "bidirectional")}
        records.append(named)
    if lost := len(demands) - len(records):
        said = (
            f"Not written: {counted(lost, 'demand')} with an end that is itself left out. "
            "Bring the ends in to keep them."
        )
        remarks.append(warning("demands-left-out", said, whole.file))
    return records
