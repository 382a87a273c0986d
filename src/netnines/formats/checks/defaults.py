"""Unread columns that could hold what a default stands in for.

Only the study knows whether it takes a default. So most of these warnings wait, in an assumption
of the table, for the assumption that names that default: see ``model.remarks.with_due``.
"""

from collections.abc import Sequence

from netnines.formats.checks.unread_failure_data import listing_failure_data, unnamed_figures
from netnines.formats.tabular.quantities import is_harmless
from netnines.formats.tabular.raw import RawColumn
from netnines.formats.tabular.sample import sampled_numbers
from netnines.formats.tabular.status import quoted
from netnines.formats.tabular.synonyms import header_words
from netnines.formats.tabular.table import Table
from netnines.formats.tabular.units import unit_in
from netnines.model.columns import COLUMNS
from netnines.model.remarks import Remark, warning
from netnines.model.text import Text, joined

_MOST_FIXES = 3
_WORDS = {
    "metric": {"cost", "metric", "weight"},
    "customers": {"population", "load", "demand"},
    "length_km": {"length", "distance", "dist"},
}
"""Harmless to the failure data, but not to these."""


def warnings_if_assumed(table: Table) -> dict[str, Remark]:
    """By the code of the assumption that makes each one due."""
    due = {}
    if table.kind == "links" and not table.has("spans") and (columns := unnamed_figures(table)):
        said = listing_failure_data(table, columns)
        remark = warning("unread-failure-data", said, table.file, table.header_line)
        due = dict.fromkeys(("failures-by-length", "default-repair-time"), remark)
    if table.kind == "links" and (columns := _could_hold(table, "metric")):
        due["default-metric"] = _metric_warning(table, columns)
    if table.kind == "nodes" and (columns := _could_hold(table, "customers")):
        said = _offer(table, "customers", columns, "Each site counted as one customer")
        due["each-site-one-customer"] = warning("unread-customers", said, table.file)
    return due


def note_costs(table: Table) -> None:
    """A router's 'cost' is its metric."""
    if table.kind != "links" or not table.has("capacity") or not table.has("cost"):
        return
    cost = table.column("cost")
    if cost.header.casefold() == "cost" and cost.rank >= 0 and _could_hold(table, "metric", [cost]):
        due = {"default-metric": _metric_warning(table, [cost])}
        table.assume("cost-is-price", f"{cost.header!r} was read as a price.", if_assumed=due)


def warn_of_lengths(table: Table) -> None:
    """Coordinates stand in for lengths."""
    if table.kind != "links" or all(table.failures):
        return
    declared = COLUMNS["links"]["length_km"]
    columns = [
        each
        for each in _could_hold(table, "length_km", table.unread)
        if not each.for_km and (unit_in(each.header, declared) == 1 or _has_word(each, "length_km"))
    ]
    if columns:
        table.warn("unread-length", _offer(table, "length_km", columns, "No lengths were read"))


def _metric_warning(table: Table, columns: list[RawColumn]) -> Remark:
    said = _offer(table, "metric", columns, "The links have no metric")
    return warning("unread-metric", said, table.file, table.header_line)


def _could_hold(table: Table, field: str, among: Sequence[RawColumn] = ()) -> list[RawColumn]:
    """Those with numbers of 0 or more. Unless ``among`` is given, the harmless are left out."""
    if table.has(field) or field in table.skipped or (table.is_below and field != "length_km"):
        return []
    among = among or [c for c in table.unread if _has_word(c, field) or not is_harmless(c.header)]
    numbers = ((column, sampled_numbers(column)) for column in among)
    found = [column for column, each in numbers if any(each) and min(each) >= 0]
    return sorted(found, key=lambda column: not _has_word(column, field))


def _has_word(column: RawColumn, field: str) -> bool:
    return not _WORDS[field].isdisjoint(header_words(column.header[:200]))


def _offer(table: Table, field: str, columns: list[RawColumn], default: str) -> Text:
    headers = [column.header for column in columns]
    reads = joined(" or ", (table.column_fix(field, each) for each in headers[:_MOST_FIXES]))
    said = f"{default}, but {quoted(headers, 8)} could hold that. If so, give "
    return said + reads + "; if not, " + table.column_fix(field) + "."
