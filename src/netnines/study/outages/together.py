"""Outages that begin together, and are one failure: of a known risk, or of a new one."""

from collections import defaultdict
from typing import NamedTuple

import numpy as np
from scipy.special import pdtrc

from netnines.graphs.traversal import connected_components
from netnines.model.outages import DAY
from netnines.model.system import System
from netnines.study.outages.intervals import Floats, Ints, Outages, matches

WINDOW = 300.0
"""Outages that begin within so many seconds begin together."""
_NEARBY_WINDOWS = 6  # outages that begin a little further apart show what chance gives
_MOST_FOLLOWERS = 12  # of an outage, so that the work stays linear in a dense log
_FALSE_ALARMS = 0.02  # the chance that a log with no shared risk shows one
_FAR_MORE_OFTEN = 5


class Together(NamedTuple):
    members: list[int]
    outages: int
    expected: float
    """By chance, for the two members that fail least."""


class Failures:
    """Outages, of which more and more are found to be part of another element's."""

    def __init__(self, outages: Outages) -> None:
        self.outages = outages
        self.explained_until = np.full(len(outages.start), -np.inf)

    @property
    def is_own(self) -> np.ndarray:
        return np.isneginf(self.explained_until)

    def add_causes(self, events: list[tuple[int, list[int]]]) -> None:
        """Each event is an element, and some outages. It is out for as long as all of them are."""
        if not events:
            return
        _, start, end = self.outages
        spans = [(cause, start[rows].min(), end[rows].min()) for cause, rows in events]
        for (_, rows), (_, _, until) in zip(events, spans, strict=True):
            self.explained_until[rows] = until
        self.outages = self.outages.joined(Outages(*map(np.array, zip(*spans, strict=True))))
        self.explained_until = np.append(self.explained_until, [-np.inf] * len(events))


def explain_by_known_risks(failures: Failures, system: System) -> None:
    """By a ticket for a node or a group; else, where all its members go out, by the group."""
    pairs = [(member, group) for member, each in enumerate(system.groups_of) for group in each]
    in_groups = np.array(pairs, np.int64).reshape(-1, 2)
    ends = np.array(system.ends, np.int64).reshape(-1) + system.link_count
    at_nodes = np.column_stack([np.arange(len(ends)) // 2, ends])
    _explain_by_tickets(failures, *np.concatenate([in_groups, at_nodes]).T)
    _explain_by_members(failures, *in_groups.T)


def _explain_by_tickets(failures: Failures, members: Ints, risks: Ints) -> None:
    element, start, end = failures.outages  # in order of element and start
    has_tickets = np.isin(risks, element)
    rows, pair = matches(element, members[has_tickets])
    risk = risks[has_tickets][pair]
    # NumPy orders complex numbers by one part and then the other.
    latest = np.searchsorted(element + 1j * start, risk + 1j * (start[rows] + WINDOW), "right") - 1
    is_part = (abs(start[rows] - start[latest]) <= WINDOW) | (end[rows] <= end[latest])
    is_part &= (latest >= 0) & (element[latest] == risk)
    np.maximum.at(failures.explained_until, rows[is_part], end[latest[is_part]])


def _explain_by_members(failures: Failures, members: Ints, groups: Ints) -> None:
    element, start, _ = failures.outages
    is_own = failures.is_own
    rows, pair = matches(np.where(is_own, element, -1), members)
    order = np.lexsort((start[rows], groups[pair]))
    rows, group = rows[order], groups[pair][order]
    size = np.bincount(groups)[group]
    last = np.minimum(np.arange(len(rows)) + size - 1, len(rows) - 1)
    is_whole = (size > 1) & (group[last] == group) & (start[rows[last]] - start[rows] <= WINDOW)
    firsts, events = np.flatnonzero(is_whole), []
    for first in firsts[np.argsort(-size[firsts], kind="stable")].tolist():
        out = rows[first : first + size[first]]
        if is_own[out].all() and len(set(element[out].tolist())) == size[first]:
            is_own[out] = False
            events.append((int(group[first]), out.tolist()))
    failures.add_causes(events)


def explain_by_new_risks(failures: Failures, first_new: int, seconds: float) -> list[Together]:
    """The sets that fail together in so many seconds, as elements from ``first_new`` on."""
    element, start, _ = failures.outages
    rows = np.flatnonzero(failures.is_own)
    rows = rows[np.lexsort((element[rows], start[rows]))]
    element, start = element[rows], start[rows]
    counts = np.bincount(element, minlength=first_new)
    links, chance = _telling_pairs(element, start, counts, seconds)
    involved, ends = np.unique(links, return_inverse=True)
    parts = connected_components(len(involved), [(u, v) for u, v in ends.reshape(-1, 2).tolist()])
    events = [{int(element[at]): int(rows[at]) for at in involved[part]} for part in parts]
    events_of = defaultdict(list)
    for event in events:
        for member in event:
            events_of[member].append(event)
    candidates = {tuple(sorted(each)) for each in (*events, *element[links].tolist())}
    found, causes = list[Together](), []
    for members in sorted(candidates, key=lambda each: (-len(each), each)):
        whole = [event for event in events_of[members[0]] if event.keys() >= {*members}]
        if len(whole) > 1:
            causes += [(first_new + len(found), [*map(each.pop, members)]) for each in whole]
            expected = float(np.sort(counts[[*members]])[:2].prod() * chance)
            found.append(Together([*members], len(whole), expected))
    failures.add_causes(causes)
    return found


def _telling_pairs(
    element: Ints, start: Floats, counts: Ints, seconds: float
) -> tuple[Ints, float]:
    """Pairs of outages that begin together, of elements that do so far more often than by chance.

    Also that chance for any two outages. In a storm it is well above what an even spread gives.
    """
    close, nearby = [np.empty((0, 2), np.int64)], 0
    for step in range(1, min(_MOST_FOLLOWERS + 1, len(start))):
        lag, differs = start[step:] - start[:-step], element[step:] != element[:-step]
        first = np.flatnonzero(differs & (lag <= WINDOW))
        close.append(np.column_stack([first, first + step]))
        nearby += int((differs & (lag > WINDOW) & (lag <= (1 + _NEARBY_WINDOWS) * WINDOW)).sum())
    pairs = np.concatenate(close)
    if not len(pairs):
        return pairs, 0.0
    one, other = element[pairs].T
    key = np.minimum(one, other) * len(counts) + np.maximum(one, other)
    keys, times = np.unique(key, return_counts=True)
    all_pairs = (float(counts.sum()) ** 2 - float(counts @ counts)) / 2
    tick = np.gcd.reduce(start.astype(np.int64), initial=int(DAY))  # a log may have only dates
    by_log = max(nearby / _NEARBY_WINDOWS, (times == 1).sum()) / all_pairs
    chance = float(max(max(2 * WINDOW, tick) / seconds, by_log))
    keys, times = keys[times > 1], times[times > 1]
    expected = counts[keys // len(counts)] * counts[keys % len(counts)] * chance
    tried = (several := float((counts > 1).sum())) * (several - 1) / 2
    is_telling = pdtrc(times - 1, expected) * tried < _FALSE_ALARMS
    return pairs[np.isin(key, keys[is_telling & (times >= _FAR_MORE_OFTEN * expected)])], chance
