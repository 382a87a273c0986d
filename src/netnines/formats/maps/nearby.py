"""Which points and lines are within so many metres of each other.

The index is flat: it holds the shadows of things on one plane through the Earth. No shadow is
longer than what casts it, so no near pair is missed, and each that is found is measured in space.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np
import shapely

from netnines.formats.maps.sphere import (
    RADIUS,
    Floats,
    Indices,
    Lines,
    dot,
    in_space,
    metres_between,
    on_great_circle,
    on_surface,
    spread,
)
from netnines.model.errors import InputError
from netnines.model.text import option

_LONGEST_SEGMENT = 3000.0
_MOST_ADDED_SEGMENTS = 500_000
_SEGMENTS_IN_A_BOX = 8
_POINTS_AT_ONCE = 2000
_PAIRS_AT_ONCE = 20_000
_MOST_PAIRS, _PAIRS_FOR_EACH = 3_000_000, 20


class Feet(NamedTuple):
    """For pairs of a point and a segment: the nearest place on the line, and how far off it is."""

    point: Indices
    line: Indices
    along: Floats
    metres: Floats


class Plane:
    """The plane that faces the middle of some points."""

    def __init__(self, points: Floats) -> None:
        self._axes = np.linalg.svd(points.sum(axis=0)[None])[2][1:]

    def shadows(self, points: Floats) -> Floats:
        return np.column_stack([np.einsum("ij,j->i", points, axis) for axis in self._axes])


def near_pairs(points: Floats, metres: float) -> tuple[Indices, Indices, Floats]:
    """Each pair of points within that distance, once, and their distance."""
    flat = Plane(points).shadows(points)
    tree = shapely.STRtree(shapely.points(flat))
    found, count = [], 0
    for one, other in _meetings(tree, flat - metres, flat + metres):
        found.append(np.array([one, other])[:, one < other])
        require_few(count := count + found[-1].shape[1], _MOST_PAIRS + _PAIRS_FOR_EACH * len(flat))
    one, other = np.concatenate(found, axis=1)
    apart = metres_between(points[one], points[other])
    return one[apart <= metres], other[apart <= metres], apart[apart <= metres]


class Segments:
    """The lines as short, straight segments, in an index of boxes that hold a few each."""

    def __init__(self, lines: Lines) -> None:
        self.lines = lines
        self.line, self.along, self.metres, self.start, self.end = _short_segments(lines)
        self._plane = Plane(lines.points)
        ends = self._plane.shadows(self.start), self._plane.shadows(self.end)
        sag = (self.metres**2 / (8 * RADIUS))[:, None]
        self._low, self._high = np.minimum(*ends) - sag, np.maximum(*ends) + sag
        _, number = spread(np.bincount(self.line))
        self._first = np.flatnonzero(number % _SEGMENTS_IN_A_BOX == 0)
        self._count = np.diff(self._first, append=len(self.line))
        self._box_line = self.line[self._first]
        self._box_low = np.minimum.reduceat(self._low, self._first)
        self._box_high = np.maximum.reduceat(self._high, self._first)
        self._tree = shapely.STRtree(_boxes(self._box_low, self._box_high))
        self.work = 0
        """How many boxes the searches for points have met."""
        self._most_pairs = _MOST_PAIRS + _PAIRS_FOR_EACH * len(self.line)
        self._pairs = 0

    def feet(self, points: Floats, metres: float, apart: tuple[Any, Any] | None = None) -> Feet:
        """``apart`` labels the points and the lines; pairs with the same label are passed over."""
        found = [Feet(np.empty(0, np.intp), np.empty(0, np.intp), np.empty(0), np.empty(0))]
        flat = self._plane.shadows(points)
        low, high, count = flat - metres, flat + metres, 0
        for point, box in _meetings(self._tree, low, high):
            self.work += len(box)
            if apart:
                differ = apart[0][point] != apart[1][self._box_line[box]]
                point, box = point[differ], box[differ]
            for some in _batches(len(box)):
                at, segment = self._opened(point[some], box[some], low, high)
                found.append(self._measured(points, at, segment, metres))
                require_few(count := count + max(len(at), len(box[some])), self._most_pairs)
        return Feet(*map(np.concatenate, zip(*found, strict=True)))

    def may_be_near(self, points: Floats, chosen_lines: Any, metres: float) -> Indices:
        """The points that are within that distance of the box of a chosen line, at least."""
        tree = shapely.STRtree(shapely.points(self._plane.shadows(points)))
        boxes = np.flatnonzero(chosen_lines[self._box_line])
        near = np.zeros(len(points), dtype=bool)
        for _, met in _meetings(
            tree, self._box_low[boxes] - metres, self._box_high[boxes] + metres
        ):
            self.work += len(met)
            near[met] = True
        return np.flatnonzero(near)

    def pairs(self, some_lines: range, metres: float) -> Iterator[tuple[Indices, Indices]]:
        """Segments of these lines, each with those of earlier lines that may be near it."""
        first, last = np.searchsorted(self._box_line, [some_lines.start, some_lines.stop])
        low, high = self._box_low[first:last] - metres, self._box_high[first:last] + metres
        for asking, met in _meetings(self._tree, low, high):
            self._pairs += len(met)
            require_few(self._pairs, self._most_pairs, "trench_metres")
            earlier = np.flatnonzero(self._box_line[met] < self._box_line[asking + first])
            for some in _batches(len(earlier), _PAIRS_AT_ONCE // _SEGMENTS_IN_A_BOX):
                own, other = asking[earlier[some]], met[earlier[some]]
                pair, theirs = self._opened(np.arange(len(own)), other, low[own], high[own])
                bounds = self._low[theirs] - metres, self._high[theirs] + metres
                at, ours = self._opened(np.arange(len(theirs)), own[pair] + first, *bounds)
                self._pairs += len(ours)
                require_few(self._pairs, self._most_pairs, "trench_metres")
                yield ours, theirs[at]

    def _opened(
        self, asker: Indices, box: Indices, low: Floats, high: Floats
    ) -> tuple[Indices, Indices]:
        """The segments in each box that reach into the bounds of its asker."""
        pair, number = spread(self._count[box])
        asker, segment = asker[pair], self._first[box][pair] + number
        for axis in (0, 1):
            meet = self._low[segment, axis] <= high[asker, axis]
            meet &= self._high[segment, axis] >= low[asker, axis]
            asker, segment = asker[meet], segment[meet]
        return asker, segment

    def _measured(self, points: Floats, at: Indices, segment: Indices, metres: float) -> Feet:
        start = self.start[segment]
        way = self.end[segment] - start
        share = (dot(points[at] - start, way) / np.maximum(dot(way, way), 1e-18)).clip(0, 1)
        off = metres_between(points[at], on_surface(start + share[:, None] * way))
        along = self.along[segment] + share * self.metres[segment]
        near = off <= metres
        return Feet(at[near], self.line[segment[near]], along[near], off[near])


class CrowdedError(InputError):
    """A search would find more than memory can hold."""


def require_few(count: int, limit: int, distance: str = "snap_metres") -> None:
    if count > limit:
        cause = f"the map's lines lie on each other in more than the limit of {limit:,} places"
        remedy = "Draw each street once, or give a smaller " + option(distance)
        raise CrowdedError(cause, remedy, code="too-large")


def _meetings(tree: Any, low: Floats, high: Floats) -> Iterator[tuple[Indices, Indices]]:
    """Which of these boxes meet which in the tree; the more they meet, the fewer at a time."""
    first, size = 0, 8
    while first < len(low):
        asking, met = tree.query(_boxes(low[first : first + size], high[first : first + size]))
        yield asking + first, met
        first += size
        size = min(2 * size, _POINTS_AT_ONCE) if len(met) < 10 * _PAIRS_AT_ONCE else size // 2 + 1


def _boxes(low: Floats, high: Floats) -> Any:
    return shapely.box(low[:, 0], low[:, 1], high[:, 0], high[:, 1])


def _batches(count: int, size: int = _PAIRS_AT_ONCE) -> Iterator[slice]:
    return (slice(first, first + size) for first in range(0, count, size))


def _short_segments(lines: Lines) -> tuple[Indices, Floats, Floats, Floats, Floats]:
    """Each one's line, distance along it, length, start and end, line by line.

    Between far vertices Google Earth draws the great circle, and a GIS a line that is straight in
    degrees. A file does not tell which its author saw, so both are listed where they differ.
    """
    longest = max(_LONGEST_SEGMENT, lines.metres.sum() / _MOST_ADDED_SEGMENTS)
    vertex = np.delete(np.arange(len(lines.steps)), lines.last)
    is_long = lines.steps[vertex] > longest
    short, long = vertex[~is_long], vertex[is_long]
    found = [(short, lines.along[short], lines.steps[short], *lines.points[[short, short + 1]])]

    def curved(at: Indices, share: Floats) -> Floats:
        return on_great_circle(lines.points[at], lines.points[at + 1], share)

    def straight(at: Indices, share: Floats) -> Floats:
        way = lines.degrees[at + 1] - lines.degrees[at]
        way[:, 0] = (way[:, 0] + 180) % 360 - 180
        return in_space(lines.degrees[at] + share[:, None] * way)

    half = np.full(len(long), 0.5)
    differ = metres_between(curved(long, half), straight(long, half)) > 1
    for place, chosen in ((curved, long), (straight, long[differ])):
        counts = np.ceil(lines.steps[chosen] / longest).astype(np.intp)
        owner, number = spread(counts)
        at, count = chosen[owner], counts[owner]
        metres = lines.steps[at] / count
        ends = place(at, number / count), place(at, (number + 1) / count)
        found.append((at, lines.along[at] + number * metres, metres, *ends))
    vertex, along, metres, start, end = map(np.concatenate, zip(*found, strict=True))
    order = np.argsort(vertex, kind="stable") if len(long) else slice(None)
    return lines.line_of[vertex[order]], along[order], metres[order], start[order], end[order]
