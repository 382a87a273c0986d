"""Demands from a typed table, from a graph's attribute, or from a dict."""

from collections.abc import Mapping, Sequence
from typing import Any

from netnines.formats.tabular.cells import as_truth
from netnines.formats.tabular.stated import stated_value
from netnines.formats.tabular.status_words import status_by_word
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.table import Table
from netnines.model.columns import COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.typed import as_share, as_text


def demands_of(table: Table) -> list[TrafficDemand]:
    ends = table.filled("source"), table.filled("target")
    rest = table["amount"], table["id"], table["max_latency_ms"], table.lines
    service = table["priority"], table["sla_target"], table["status"], table["bidirectional"]
    return list(map(TrafficDemand, *ends, *rest, *service))


def demand_records(given: object) -> list[Mapping[str, Any]] | None:
    """Rows, from {source: {target: amount}}, {(source, target): amount} or a list of dicts."""
    if isinstance(given, Sequence) and all(isinstance(row, Mapping) for row in given):
        return list(given)
    if not isinstance(given, Mapping):
        return None
    if all(isinstance(row, Mapping) for row in given.values()):
        given = {(s, t): amount for s, row in given.items() for t, amount in row.items()}
    if not all(isinstance(ends, tuple) and len(ends) == 2 for ends in given):
        return None
    return [{"source": s, "target": t, "amount": amount} for (s, t), amount in given.items()]


def graph_demands(attribute: object) -> list[TrafficDemand]:
    """Those of a graph's attribute 'demands'; none if it holds something else."""
    rows, columns = demand_records(attribute) or [], COLUMNS["demands"]
    if not all({"source", "target", "amount"} <= row.keys() for row in rows):
        return []
    return [
        TrafficDemand(
            as_text(row["source"]),
            as_text(row["target"]),
            stated_value(row["amount"], columns["amount"]),
            as_text(row.get("id")),
            stated_value(row.get("max_latency_ms"), columns["max_latency_ms"]),
            priority=stated_value(row.get("priority"), columns["priority"]),
            sla_target=None if (share := as_share(row.get("sla_target"))) is None else float(share),
            status=status_by_word().get(header_key(as_text(row.get("status")))),
            bidirectional=as_truth(row.get("bidirectional")),
        )
        for row in rows
    ]
