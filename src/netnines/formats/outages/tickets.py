"""From a table of trouble tickets to an OutageLog."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netnines.formats.outages.dates import is_open
from netnines.formats.outages.times import BadRows, Floats, numbered, times_of
from netnines.formats.profiles import profile
from netnines.formats.tabular.bad_rows import offering_to_skip, rows_skipped
from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.numbers import numbers
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.synonyms import best_end_pair, folded_header
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError, some
from netnines.model.network import Network, elements_in
from netnines.model.outages import DAY, HOUR, OutageLog, spelled
from netnines.model.text import option
from netnines.model.typed import as_text, as_texts

_SAMPLE = 2000
_MOST_DISAGREEMENT = 1.1 * HOUR  # the clocks change by an hour


def with_log(network: Network, table: RawTable, options: Mapping[str, Any]) -> Network:
    if not len(table):
        raise InputError("the log has no tickets", "Give one that has some", table.file)
    bad = BadRows(table)
    names, named = _names(table, network, bad)
    start, end, order = times_of(table, options.get("date_order"), options.get("time_zone"), bad)
    end = _ends(table, start, end, bad)
    planned = _planned(table, bad)
    causes = numbered(
        as_texts(table.column("cause").cells) if table.has("cause") else [""] * len(table)
    )
    if bad.first:
        if bad.mask.all():
            raise bad.first
        if not options.get("skip_bad_rows"):
            raise offering_to_skip(bad.first)
        table.remarks.append(rows_skipped(bad.first, int(bad.mask.sum())))
    columns: list[Any] = [each[~bad.mask] for each in (named, causes[1], start, end, planned)]
    if unread := [each.header for each in table.unread]:
        table.assume("unread-log-columns", f"The log's other columns are not used: {some(unread)}.")
    watched = replace(network, log=None)
    log = OutageLog(table.file, watched, order, names, causes[0], *columns)
    return replace(network, log=log, remarks=(*network.remarks, *table.remarks))


def _lacking(table: RawTable, what: str, field: str) -> InputError:
    remedy = f"Add a column named {field}, or name it with "
    naming = option("column", {f"outages.{field}": "HEADER"})
    cause = f"no column of the log tells {what}"
    return InputError(cause, remedy + naming, table.file, table.header_line, "missing-header")


def _names(
    table: RawTable, network: Network, bad: BadRows
) -> tuple[list[tuple[str, ...]], NDArray[np.int64]]:
    """Each ticket's element or, where it has none, its ends."""
    unread = table.unread_by_key()
    if not table.has("source") and (pair := best_end_pair(unread, unread)):
        table.columns |= {"source": [unread[pair[1]]], "target": [unread[pair[2]]]}
        table.mark_read(*table.ends)
    has_ends = table.has("source") and table.has("target")
    if not has_ends and not table.has("element"):
        raise _lacking(table, "what was out", "element")
    ids = [""] * len(table)
    if table.has("element"):
        column, is_known = _likeliest_ids(table, network)
        if is_known or not has_ends or column.rank <= 0:
            ids = as_texts(column.cells)
    ends = [as_texts(each.cells) for each in table.ends] if has_ends else [ids, ids]
    rows = zip(ids, *ends, strict=True)
    names: list[tuple[str, ...]]
    names, named = numbered((name,) if name else (source, target) for name, source, target in rows)
    is_blank_name = np.array([not all(name) for name in names])[named]
    bad.add(
        is_blank_name, lambda row: table.error(row, "the ticket names no element", "Fill it in")
    )
    return names, named


def _likeliest_ids(table: RawTable, network: Network) -> tuple[RawColumn, bool]:
    """A column 'id' may number the tickets, so the network's ids choose; and whether they did."""
    known: set[str] = set()
    layer: Network | None = network
    while layer is not None:
        known.update(each.id for each in elements_in(layer))
        layer = layer.below

    def hits(column: RawColumn) -> int:
        return sum(name in known for name in as_texts(column.cells[:_SAMPLE]))

    first = table.column("element")
    best = first if first.rank <= 0 else max(table.columns["element"], key=hits)
    return best, 2 * hits(best) > min(len(table), _SAMPLE)


def _ends(table: RawTable, start: Floats, end: Floats, bad: BadRows) -> Floats:
    """Infinity for a ticket that is still open."""
    if table.has("duration_hours"):
        column = table.column("duration_hours")
        still_open = {cell for cell in {*map(as_text, column.cells)} if is_open(cell)}
        cells = [None if as_text(cell) in still_open else cell for cell in column.cells]
        table.columns["duration_hours"] = [column._replace(cells=cells)]
        hours = np.array(numbers(table, COLUMNS["outages"]["duration_hours"]), float)
        by_duration = start + np.round(hours * HOUR, 3)
        if not np.nansum(end % DAY):  # bare dates tell less than durations do
            end = np.where(np.isnan(hours), end, by_duration)
        elif (differs := abs(end - by_duration) > _MOST_DISAGREEMENT + 0.01 * (end - start)).any():
            said = f"{column.header!r} disagrees with the start and the end in {differs.sum():,} "
            said += "of the tickets, and the end was used. Check the unit and the dates."
            table.warn("duration-disagrees", said, int(differs.argmax()))
        end = np.where(np.isnan(end), by_duration, end)
    elif not table.has("end"):
        raise _lacking(table, "when an outage ended, or how long it lasted", "end")

    def backwards(row: int) -> InputError:
        cause = f"the outage ends at {spelled(end[row])}, before its start at {spelled(start[row])}"
        remedy = "Correct the ticket; if the clocks changed, give " + option("time_zone")
        return table.error(row, cause, remedy, "end-before-start")

    bad.add(end < start, backwards)
    return np.where(np.isnan(end), np.inf, end)


def _says_planned(text: str) -> bool | None:
    words, folded = profile("outages"), folded_header(text)
    if folded in words["planned"]:
        return True
    return False if folded in words["unplanned"] or is_blank(text) else None


def _planned(table: RawTable, bad: BadRows) -> NDArray[np.bool_]:
    if not table.has("planned") and "planned" not in table.skipped:
        _find_planned(table)
    if not table.has("planned"):
        return np.zeros(len(table), bool)
    column = table.column("planned")
    texts, which = numbered(as_texts(column.cells))
    meanings = [_says_planned(each) if as_truth(each) is None else as_truth(each) for each in texts]
    remedy = "Write yes or no, or count every ticket with " + table.column_fix("planned")
    fault = "which is neither planned nor unplanned"
    is_unclear = np.array([each is None for each in meanings])[which]
    bad.add(is_unclear, lambda row: table.bad_cell(row, column, fault, remedy, "bad-outage-type"))
    return np.array(meanings, bool)[which]


def _find_planned(table: RawTable) -> None:
    """A column under any header that tells planned work from faults."""
    doubts = []
    for column in [*table.unread, *table.columns.get("cause", ())]:
        meanings = {text: _says_planned(text) for text in {*as_texts(column.cells[:_SAMPLE])}}
        if not (words := sorted(text for text, is_so in meanings.items() if is_so)):
            continue
        if None in meanings.values():
            doubts.append((column, words[0]))
            continue
        table.columns["planned"] = [column]
        table.mark_read(column)
        said = f"Tickets with {words[0]!r} under {column.header!r} were taken as planned work."
        table.assume("planned-column", said)
        return
    for column, word in doubts[:1]:
        said = (
            f"Tickets with {word!r} under {column.header!r} count as failures. Mark planned work "
        )
        said += "in a column named planned, or say that there is none with "
        table.warn("planned-not-marked", said + table.column_fix("planned") + ".")
