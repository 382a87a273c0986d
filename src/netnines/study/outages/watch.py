"""Which of a log's tickets count, for which elements, and over what time."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from netnines.formats.outages.dates import halves, moment_of
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.network import Element, Link, Network, elements_in
from netnines.model.outages import DAY, OutageLog, spelled
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, fix, option
from netnines.study.elements.index import ElementIndex, label_of
from netnines.study.outages.intervals import Floats, Ints, Outages

_FEWEST_DAYS, _LONG_GAP_SHARE, _LONG_GAP_IN_QUARTILES = 16, 0.1, 12


class Tally(NamedTuple):
    """What became of the tickets."""

    tickets: int
    unknown: int
    outside_period: int
    planned: int
    zero_length: int
    merged: int
    still_open: int


class Watch(NamedTuple):
    """The unplanned outages that reach into a period, merged. Some began before it."""

    start: float
    end: float
    outages: Outages
    since: Floats
    """By element, when it began to be watched."""
    tally: Tally
    is_counted: Any
    """By ticket."""


def watch_of(
    log: OutageLog, network: Network, options: Mapping[str, Any], remarks: list[Remark]
) -> Watch:
    """``network`` is the one that was watched, as one layer."""
    tickets = Outages(_elements(log, network, remarks)[log.named], log.start, log.end)
    start, end = _period(log, options, remarks)
    known = tickets.element >= 0
    inside = known & (log.start <= end) & ((log.start >= start) | (log.end > start))
    if options.get("log_to") is not None:
        inside &= log.start < end
    unplanned = inside & ~log.planned
    is_counted = unplanned & (log.end > log.start)
    outages = tickets.at(is_counted).merged()
    if not (outages.start >= start).any() or end <= start:
        cause = f"no unplanned outage that lasts begins from {spelled(start)} to {spelled(end)}"
        remedy = (
            f"The tickets begin from {spelled(log.start.min())} to {spelled(log.start.max())}. "
        )
        check = "Check " + option("log_from") + " and " + option("log_to")
        raise InputError(cause, remedy + check, log.file, code="empty-period")
    stages = [len(known), known.sum(), inside.sum(), unplanned.sum(), is_counted.sum()]
    left_out = -np.diff([*stages, len(outages.start)])
    tally = Tally._make([len(known), *left_out.tolist(), int((outages.end > end).sum())])
    since = _since(log, elements_in(network), outages, remarks)
    return Watch(start, end, outages, np.clip(since, start, end), tally, is_counted)


def _period(
    log: OutageLog, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[float, float]:
    starts, ends = log.start[~log.planned], log.end[~log.planned]
    if not len(starts):
        cause = "every ticket is planned work, so the log tells nothing of failures"
        raise InputError(cause, "Check its column planned", log.file, code="empty-period")
    start, end = (_day_given(name, options, log) for name in ("log_from", "log_to"))
    if start is None:
        start = float(starts.min())
    if end is None:
        last = ends[starts == starts.max()]
        end = float(last[np.isfinite(last)].max(initial=starts.max()))
    elif end % DAY == 0:
        end += DAY
    if options.get("log_from") is None or options.get("log_to") is None:
        said = f"The log was taken to run from {spelled(start)} to {spelled(end)}, by its "
        said += "unplanned outages; quiet time before or after would lower the rates"
        remarks.append(assumption("log-period", said + aside("log_from"), log.file))
        remarks += _long_silences(log, starts[(start <= starts) & (starts <= end)], options)
    return start, end


def _long_silences(log: OutageLog, starts: Floats, options: Mapping[str, Any]) -> list[Remark]:
    """One old ticket that was carried over, or a mistyped year, would lower every rate."""
    days, silences, ends = np.unique(starts // DAY) * DAY, [], {}
    while len(days) >= _FEWEST_DAYS:
        gaps = np.diff(days)
        after = int(gaps.argmax()) + 1
        keyword = "log_from" if 2 * after < len(days) else "log_to"
        long = max(_LONG_GAP_SHARE * gaps.sum(), _LONG_GAP_IN_QUARTILES * np.quantile(gaps, 0.75))
        if gaps.max() <= long or options.get(keyword) is not None:
            break
        last, first = spelled(days[after - 1]), spelled(days[after])
        silences.append(f"between {last} and {first}")
        ends[keyword], days = (
            (first, days[after:]) if keyword == "log_from" else (last, days[:after])
        )
    if not silences:
        return []
    said = f"No unplanned outage begins {some(silences, 3)}, which is far longer than usual. "
    said += "If the log does not cover that time, the rates are too low: give "
    return [warning("silence-in-log", said + fix(**ends) + ".", log.file)]


def _day_given(keyword: str, options: Mapping[str, Any], log: OutageLog) -> float | None:
    if (given := options.get(keyword)) is None:
        return None
    if (moment := moment_of(given, log.date_order)) is None:
        cause = option(keyword) + f" is {str(given)[:60]!r}, which is no date, or could be two"
        raise InputError(cause, "Write it as in 2024-03-31", code="bad-date")
    return moment


def _elements(log: OutageLog, network: Network, remarks: list[Remark]) -> Ints:
    """The number of the element for each of the log's names; -1 where there is none."""
    index = ElementIndex(network)
    by_ends: dict[tuple[str, ...], list[int]] = {}
    if any(len(name) == 2 for name in log.names):
        by_ends = _links_by_ends(network, log.watched.below)
    folded = {each.id.casefold(): [number] for number, each in enumerate(index.elements)}

    def found(name: tuple[str, ...]) -> list[int]:
        if len(name) == 1:
            return index.matching(name[0]) or folded.get(name[0].casefold(), [])
        nodes = ((index.nodes.matching(end), end) for end in name)
        ends = tuple(network.nodes[at[0]].id if at else end for at, end in nodes)
        return by_ends.get(ends) or by_ends.get(ends[::-1], [])

    choices = list(map(found, log.names))
    names = ["-".join(filter(None, name))[:80] for name in log.names]
    numbers = np.array([each[0] if each else -1 for each in choices], np.int64)
    unknown = [name for name, each in zip(names, choices, strict=True) if name and not each]
    if (numbers[log.named] < 0).all():
        cause = f"the log names nothing in the network: {some(unknown, 3)}"
        remedy = nearest(unknown[0], (each.id for each in index.elements[:5000])).rstrip("?")
        other = ". Another column is read with " + option("column", {"outages.element": "HEADER"})
        raise InputError(cause, remedy + other, log.file, code="unknown-log-elements")
    if unknown:
        tickets = counted(int((numbers[log.named] < 0).sum()), "ticket")
        said = f"Left out {tickets} for what is not in service in the network: {some(unknown)}. "
        said += "If any was renamed, the rates are too low: give it today's id in the log."
        remarks.append(warning("unknown-log-elements", said, log.file))
    if unclear := [at for at, each in enumerate(choices) if len(each) > 1]:
        taken = label_of(index.elements[numbers[unclear[0]]])
        said = f"In the log, {some([names[at] for at in unclear], 3)} could be several elements, "
        said += f"and the first was taken ({taken}). Name each by its id, or as in node:7."
        remarks.append(warning("ambiguous-log-elements", said, log.file))
    return numbers


def _links_by_ends(network: Network, below: Network | None) -> dict[tuple[str, ...], list[int]]:
    """A span's ends count where no link has them."""
    first_group = len(network.links) + len(network.nodes)
    groups = {group.id: number for number, group in enumerate(network.groups, first_group)}
    spans = [
        (groups[each.id], each) for each in (below.links if below else ()) if each.id in groups
    ]
    found: dict[tuple[str, ...], list[int]] = {}
    for layer in (spans, enumerate(network.links)):
        own: dict[tuple[str, ...], list[int]] = {}
        for number, link in layer:
            own.setdefault((link.source, link.target), []).append(number)
            if not link.directed:
                own.setdefault((link.target, link.source), []).append(number)
        found |= own
    return found


def _since(
    log: OutageLog, elements: list[Element], outages: Outages, remarks: list[Remark]
) -> Floats:
    since = np.full(len(elements), -math.inf)
    moments: dict[str, float | None] = {}
    for number, element in enumerate(elements):
        if isinstance(element, Link) and element.candidate:
            since[number] = math.inf
        elif element.extra and (date := element.get("in_service_since")):
            if date not in moments:
                is_year = len(halves(date)[0]) == 4
                moments[date] = moment_of(f"{date}-01-01" if is_year else date, log.date_order)
            if moments[date] is None:
                cause = f"{label_of(element)} is in service since {date[:60]!r}, which is no date, "
                remedy = "Write it as in 2024-03-31, or give " + option("date_order")
                raise InputError(
                    cause + "or could be two", remedy, log.watched.file, code="bad-date"
                )
            since[number] = moments[date]
    early = outages.at(outages.start < since[outages.element])
    if names := [elements[each].id for each in np.unique(early.element).tolist()]:
        said = f"The log has outages of {some(names, 3)} from before they were in service, so "
        said += "each counts from its first. Check in_service_since, and what is a candidate."
        remarks.append(warning("out-before-in-service", said, log.file))
        np.minimum.at(since, early.element, early.start)
    return since
