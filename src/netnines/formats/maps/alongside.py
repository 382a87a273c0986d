"""Where two lines run side by side."""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from netnines.formats.maps.nearby import Segments, require_few
from netnines.formats.maps.sphere import Floats, Indices, dot, norm

_PARALLEL = math.cos(math.radians(20))
_LONGEST_BREAK = 4
"""A run goes on over a bend or a wobble of so many times the distance."""
_SHORTEST_METRES = 0.01
_LINES_AT_ONCE = 500
_MOST_RUNS, _RUNS_A_LINE = 200_000, 10


class Run(NamedTuple):
    """From ``start`` to ``end``, in metres along it, a line is beside an earlier one.

    Those two places face ``other_start`` and ``other_end``, which may be in falling order.
    """

    line: int
    other: int
    start: float
    end: float
    other_start: float
    other_end: float

    def facing(self, along: float) -> float:
        share = (along - self.start) / (self.end - self.start)
        return self.other_start + share * (self.other_end - self.other_start)


def runs(segments: Segments, metres: float) -> Iterator[list[Run]]:
    """All runs within that distance, for some lines at a time. To cross is not to run beside."""
    lines, count = len(segments.lines.metres), 0
    for first in range(0, lines, _LINES_AT_ONCE):
        pairs = segments.pairs(range(first, first + _LINES_AT_ONCE), metres)
        gap = _LONGEST_BREAK * metres
        found = [_merged(_overlaps(segments, *pair, metres), gap) for pair in pairs]
        if found:
            rows = _merged(np.concatenate(found), gap)
            count += len(rows)
            require_few(count, _MOST_RUNS + _RUNS_A_LINE * lines, "trench_metres")
            yield [Run(int(line), int(other), *rest) for line, other, *rest in rows.tolist()]


def _overlaps(segments: Segments, own: Indices, other: Indices, metres: float) -> Floats:
    """Rows as in ``Run``: the part of each segment that is in the strip along the other."""
    way, axis = (segments.end[each] - segments.start[each] for each in (own, other))
    length = norm(axis)
    parallel = _are_parallel(way, axis)
    doubtful = np.flatnonzero(~parallel & (length > 0))
    headings = (_heading(segments, each[doubtful], metres) for each in (own, other))
    parallel[doubtful] = _are_parallel(*headings)
    own, other, way, length = own[parallel], other[parallel], way[parallel], length[parallel]
    axis = axis[parallel] / length[:, None]
    origin = segments.start[other]
    offset = segments.start[own] - origin
    aside = np.cross(origin, axis)
    aside /= norm(aside)[:, None]
    ahead, advance = dot(offset, axis), dot(way, axis)
    low, high = np.zeros(len(own)), np.ones(len(own))
    for at, rate, least, most in (
        (ahead, advance, 0, length),
        (dot(offset, aside), dot(way, aside), -metres, metres),
    ):
        rate = np.where(np.abs(rate) < 1e-12, 1e-12, rate)
        limits = (least - at) / rate, (most - at) / rate
        low, high = np.maximum(low, np.minimum(*limits)), np.minimum(high, np.maximum(*limits))
    same_side = norm(offset) <= length + segments.metres[own] + 2 * metres  # of the Earth
    keep = same_side & ((high - low) * segments.metres[own] > _SHORTEST_METRES)
    scale = segments.metres[other] / length
    columns: list[Any] = [segments.line[own], segments.line[other]]
    columns += [segments.along[own] + share * segments.metres[own] for share in (low, high)]
    columns += [segments.along[other] + (ahead + share * advance) * scale for share in (low, high)]
    rows: Floats = np.column_stack(columns)[keep]
    return rows


def _are_parallel(one: Floats, other: Floats) -> Any:
    return np.abs(dot(one, other)) > _PARALLEL * norm(one) * norm(other)


def _heading(segments: Segments, at: Indices, metres: float) -> Floats:
    """The way of a line around each segment. In a surveyed trace, a short one points anywhere."""
    reach = (2 * metres / np.maximum(segments.metres[at], 1e-9)).clip(0, 20).astype(np.intp)
    first = np.maximum(at - reach, np.searchsorted(segments.line, segments.line[at]))
    last = np.minimum(at + reach, np.searchsorted(segments.line, segments.line[at], "right") - 1)
    heading: Floats = segments.end[last] - segments.start[first]
    return heading


def _merged(rows: Floats, gap: float) -> Floats:
    """One row for those that follow on from each other along both lines."""
    if not len(rows):
        return rows
    rising = rows[:, 5] > rows[:, 4]
    order = np.lexsort((rows[:, 2], rising, rows[:, 1], rows[:, 0]))
    rows, sign = rows[order], np.where(rising[order], 1, -1)
    line, other, start, end = rows[:, :4].T
    facing_start, facing_end = rows[:, 4] * sign, rows[:, 5] * sign
    is_new = np.ones(len(rows), dtype=bool)
    is_new[1:] = (np.diff(line) != 0) | (np.diff(other) != 0) | (np.diff(sign) != 0)
    lift = np.cumsum(is_new) * (end.max() + 2 * gap)  # one running maximum serves all pairs
    reached = np.maximum.accumulate(end + lift) - lift
    is_new[1:] |= start[1:] > reached[:-1] + gap
    is_new[1:] |= np.abs(np.diff(facing_start - start)) > 2 * gap + (end - start)[:-1] / 10
    first = np.flatnonzero(is_new)
    return np.column_stack(
        [
            line[first],
            other[first],
            start[first],
            np.maximum.reduceat(end, first),
            np.minimum.reduceat(facing_start, first) * sign[first],
            np.maximum.reduceat(facing_end, first) * sign[first],
        ]
    )
