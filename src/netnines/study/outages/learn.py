"""A network with the failure data that its outage log shows."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np

from netnines.model.bulk import with_columns
from netnines.model.doubt import Doubt
from netnines.model.errors import counted, some
from netnines.model.failure import PERFECT
from netnines.model.names import made_distinct
from netnines.model.network import Element, Group, Link, Network, elements_in
from netnines.model.outages import HOUR, OutageLog, spelled
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.system import System
from netnines.study.elements.failure_data import Resolver, says_how_often
from netnines.study.elements.index import label_of
from netnines.study.elements.status import in_service
from netnines.study.layers.flatten import flattened
from netnines.study.layers.status_below import with_status_of_spans
from netnines.study.outages.estimates import Estimates, Evidence
from netnines.study.outages.priors import Prior, priors_of
from netnines.study.outages.together import (
    Failures,
    Together,
    explain_by_known_risks,
    explain_by_new_risks,
)
from netnines.study.outages.watch import Watch, watch_of

_BEARING = (
    *("log_from", "log_to", "cut_km", "link_availability", "link_unavailability"),
    *("node_availability", "node_unavailability"),
)
_MOST_LENGTHS = 10_000
_LONG_OPEN_HOURS = 30 * 24


class History(NamedTuple):
    """What a log holds. The sets that fail together follow the watched network's elements."""

    elements: list[Element]
    priors: list[Prior]
    watch: Watch
    evidence: Evidence
    together: list[Together]
    remarks: list[Remark]

    @property
    def first_set(self) -> int:
        return len(self.elements) - len(self.together)


@dataclass(frozen=True, eq=False)
class Learnt:
    history: History
    estimates: Estimates
    rows: Mapping[tuple[str, str], int]
    """By table and id, where the estimates are of each element that takes them."""

    def doubt(self, element: Element) -> Doubt | None:
        row = self.rows.get((element.table, element.id))
        return None if row is None else self.estimates.doubt(row, label_of(element))

    @property
    def repair_lengths(self) -> list[float]:
        """Each finished repair over its element's mean; of many, an even choice."""
        lengths = np.sort(self.estimates.repairs.lengths)
        step = len(lengths) // _MOST_LENGTHS + 1
        return [*lengths[step // 2 :: step].tolist()]


def with_learnt_data(
    network: Network, log: OutageLog, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[Network, Learnt]:
    """``network`` has one layer, and may have been edited since the log was read.

    A new element takes its class's data. Data that an edit states are taken as they are.
    """
    key = repr([options.get(name) for name in _BEARING])
    if (history := log.learnt.get(key)) is None:
        log.learnt.clear()
        history = log.learnt[key] = _history(log, options)
    remarks += history.remarks
    network = _with_sets(network, history)
    watched = {(each.table, each.id): row for row, each in enumerate(history.elements)}
    elements, priors = elements_in(network), list(history.priors)
    rows: dict[tuple[str, str], int] = {}
    own_priors = None
    for at, element in enumerate(elements):
        row = watched.get((element.table, element.id))
        if row is not None and _fails_alike(history.elements[row], element):
            rows[element.table, element.id] = row
        elif not says_how_often(element.failure):
            own_priors = own_priors or priors_of(network, options)
            rows[element.table, element.id] = len(priors)
            priors.append(own_priors[at])
    estimates = Estimates(priors, history.evidence, history.watch, Resolver(options))
    data = estimates.data()
    rows = {name: row for name, row in rows.items() if data[row]}
    learnt: dict[str, Any] = {}
    for table in ("links", "nodes", "groups"):
        members = getattr(network, table)
        failures = [
            data[rows[table, x.id]] if (table, x.id) in rows else x.failure for x in members
        ]
        learnt[table] = tuple(with_columns(members, failure=failures))
    remarks.append(_learnt_remark(log, history, [table for table, _ in rows]))
    return replace(network, **learnt, log=None), Learnt(history, estimates, rows)


def _fails_alike(watched: Element, now: Element) -> bool:
    is_rerouted = isinstance(watched, Link) and watched.length_km != now.get("length_km")
    return watched.failure == now.failure and (says_how_often(now.failure) or not is_rerouted)


def _history(log: OutageLog, options: Mapping[str, Any]) -> History:
    own = {name: options[name] for name in _BEARING if options.get(name) is not None}
    network = in_service(with_status_of_spans(log.watched, own, []), own, [])
    network = flattened(network, own, [], need_failure_data=False)
    elements, priors, remarks = elements_in(network), priors_of(network, own), list[Remark]()
    watch = watch_of(log, network, options, remarks)
    system = System.of(network, [PERFECT] * len(elements), [])
    failures = Failures(watch.outages)
    explain_by_known_risks(failures, system)
    sets = explain_by_new_risks(failures, len(elements), watch.end - watch.start)
    members = [some([elements[each].id for each in found.members], 3) for found in sets]
    names = [f"together: {each}".replace("|", "/") for each in members]
    elements += map(Group, made_distinct(names, [group.id for group in network.groups]))
    priors += [Prior("groups", "together", "together")] * len(sets)
    if sets:
        pairs = zip(members, sets, strict=True)
        listed = some([f"({name}) {each.outages} times" for name, each in pairs], 3)
        said = f"The log shows {counted(len(sets), 'set')} of elements that fail together far more "
        said += f"often than by chance: {listed}. Each counts as a shared risk. Find the cause, "
        remarks.append(warning("fail-together", said + "and declare it as a group.", log.file))
    evidence = Evidence.of(failures, watch, len(elements))
    _warn_of_long_open(log, watch, evidence, elements, remarks)
    return History(elements, priors, watch, evidence, sets, remarks)


def _warn_of_long_open(
    log: OutageLog, watch: Watch, evidence: Evidence, elements: list[Element], remarks: list[Remark]
) -> None:
    element, start, end = watch.outages
    hours = (watch.end - start) / HOUR
    least = max(_LONG_OPEN_HOURS, evidence.hours[evidence.is_finished].max(initial=0))
    if len(rows := np.flatnonzero(np.isinf(end) & (hours > least))):
        names = [f"{elements[element[row]].id} since {spelled(start[row])}" for row in rows]
        said = f"Tickets have been open for longer than any repair took: {some(names, 3)}. They "
        said += "count as down all that time. If they were only never closed, give them an end."
        remarks.append(warning("long-open-tickets", said, log.file))


def _with_sets(network: Network, history: History) -> Network:
    """A group cannot belong to another, so its members stand for it in a set."""
    if not history.together:
        return network
    sets: dict[tuple[str, str], list[str]] = {}
    groups = [Group(each.id) for each in history.elements[history.first_set :]]
    for group, found in zip(groups, history.together, strict=True):
        for member in map(history.elements.__getitem__, found.members):
            sets.setdefault((member.table, member.id), []).append(group.id)
    changed: dict[str, Any] = {}
    used: set[str] = set()
    for table in ("links", "nodes"):
        members, lists = getattr(network, table), []
        for each in members:
            keys = [(table, each.id), *(("groups", name) for name in each.groups)]
            more = dict.fromkeys(name for key in keys for name in sets.get(key, ()))
            used.update(more)
            lists.append((*each.groups, *more))
        changed[table] = tuple(with_columns(members, groups=lists))
    groups = [group for group in groups if group.id in used]
    return replace(network, **changed, groups=(*network.groups, *groups))


def _learnt_remark(log: OutageLog, history: History, tables: list[str]) -> Remark:
    watch, tally = history.watch, history.watch.tally
    whose = [counted(tables.count(table), table[:-1]) for table in dict.fromkeys(tables)]
    failures = counted(len(history.evidence.start), "failure")
    days = counted(round((watch.end - watch.start) / HOUR / 24), "day")
    said = f"Rates and repair times of {' and '.join(whose) or 'nothing here'} were learnt from "
    said += f"{failures} in {days} of the log."
    apart = {"planned": tally.planned, "zero-length": tally.zero_length}
    if left_out := [counted(count, f"{word} outage") for word, count in apart.items() if count]:
        said += f" Left out: {' and '.join(left_out)}."
    return assumption("learnt-from-log", said, log.file)
