"""The gaps that snapping left open, and the distance that would close them."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from netnines.formats.maps.joining import Joined, Spots
from netnines.formats.maps.nearby import CrowdedError, Segments, near_pairs
from netnines.formats.maps.sphere import RADIUS, Floats, Indices, Lines, in_space
from netnines.graphs.union_find import UnionFind
from netnines.model.earth import distance_text, place_text
from netnines.model.errors import counted, some
from netnines.model.remarks import Remark, warning
from netnines.model.text import Text, Words, fix, option

_MOST_WORK = 1_000_000
_MOST_NAMED = 5
_NEAR_MISS = 4
_WIDEST_SLIP = 2000
"""In metres. A wider gap is more likely a missing line than a slip of the hand."""


def gap_warnings(
    segments: Segments, spots: Spots, joined: Joined, names: Sequence[str], snap: float, file: str
) -> Iterator[Remark]:
    """``names`` are those of the lines."""
    ends = 2 * len(names)
    if spots.named[:ends].min() >= 0:
        return
    parts = UnionFind(len(joined.site_of))
    for piece in joined.pieces:
        parts.union(piece.source, piece.target)
    part_of = np.array([parts.find(site) for site in joined.site_of])
    points = in_space(spots.degrees)

    def told(gaps: Sequence[tuple[float, int, int]]) -> str:
        texts = [
            f"{distance_text(metres / 1000)} from {place_text(*spots.degrees[spot, ::-1])} "
            f"to {names[line][:60]}"
            for metres, spot, line in gaps[:_MOST_NAMED]
        ]
        more = f"; and {len(gaps) - len(texts):,} more" if len(gaps) > len(texts) else ""
        return "; ".join(texts) + more

    said: Words
    if (count := len(np.unique(part_of[:ends]))) > 1:
        said = f"Snapping at {snap:g} m leaves the lines in {count:,} parts. "
        if gaps := _closing_gaps(segments, points[:ends], part_of[:ends], snap):
            said += f"The gaps, widest first: {told(gaps[::-1])}. Close them in the map, or give "
            said += _wider_snaps([metres for metres, *_ in gaps], count)
        else:
            said += "They lie far apart. Draw what is missing."
        yield warning("map-in-parts", said, file)
    elif misses := _near_misses(segments, points, spots, joined, snap):
        said = f"{counted(len(misses), 'dead end')} nearly met another line, and stayed apart: "
        said += f"{told(misses)}. If they meet, close the gap in the map, or give "
        yield warning("near-miss", said + fix(snap_metres=_rounded_up(misses[0][0])) + ".", file)


def crossing_warnings(lines: Lines, spots: Spots, snap: float, file: str) -> Iterator[Remark]:
    """In some maps, as in OpenStreetMap's, lines that cross at a common vertex are joined."""
    if spots.named[: 2 * len(lines.metres)].min() >= 0:
        return
    places, place = np.unique(lines.degrees.copy().view(complex).ravel(), return_inverse=True)
    count, start = len(places), np.delete(np.arange(len(place)), lines.last)
    met = np.bincount(np.unique(lines.line_of * count + place) % count)
    steps = np.sort([place[start], place[start + 1]], axis=0)
    steps, uses = np.unique(steps[0] * count + steps[1], return_counts=True)
    met[np.ravel(np.divmod(steps[uses > 1], count))] = 0  # lines that run together do not cross
    met[place[[*lines.first, *lines.last]]] = 0
    if len(where := places[met > 1].view(float).reshape(-1, 2)):
        sites = np.unique(spots.degrees, axis=0)
        one, other, _ = near_pairs(in_space(np.concatenate([where, sites])), snap)
        where = np.delete(where, one[(one < len(where)) & (other >= len(where))], axis=0)
    if found := [place_text(*each[::-1]) for each in where]:
        said = f"Lines cross at a common vertex in {counted(len(found), 'place')}, and were not "
        said += f"joined: {some(found, 3)}. Where they do meet, list a site with "
        yield warning("crossing-at-vertex", said + option("nodes") + ".", file)


def _wider_snaps(gaps: Sequence[float], parts: int) -> Text:
    """What would close all these gaps, and what would close the slips of the hand alone."""
    widest, left = _rounded_up(gaps[-1]), parts - len(gaps)
    if left == 1:
        said = fix(snap_metres=widest) + ", which would make one network"
    else:
        said = option("snap_metres", widest) + f", which would leave {left:,} parts"
    said += ", but also joins all else that is so near."
    slips = [metres for metres in gaps if metres < _WIDEST_SLIP]
    if 0 < len(slips) < len(gaps):
        modest = option("snap_metres", _rounded_up(slips[-1]))
        said += " " + modest + f" would leave {parts - len(slips):,} parts."
    return said


def describe_strays(
    segments: Segments, degrees: Floats, names: Sequence[str], customers: float, snap: float
) -> Text:
    """The points that are on no line, and how far off each is."""
    points, reach = in_space(degrees), max(snap, 1)
    nearest = np.full(len(points), math.inf)
    segments.work = 0
    with suppress(CrowdedError):
        while np.isinf(nearest).any() and reach < RADIUS and segments.work < _MOST_WORK:
            reach *= 2
            asking = np.flatnonzero(np.isinf(nearest))
            feet = segments.feet(points[asking], reach)
            np.minimum.at(nearest, asking[feet.point], feet.metres)
    order = np.argsort(nearest, kind="stable").tolist()
    told = [
        names[at] + (f" ({distance_text(nearest[at] / 1000)} off)" if nearest[at] < RADIUS else "")
        for at in order
    ]
    whom = f", with {customers:,.10g} customers" if customers else ""
    said = f"The figures leave out {counted(len(names), 'point')} on no line{whom}: {some(told)}. "
    said += "Draw a line to each that is a site, or raise "
    raised = said + option("snap_metres") + f" from {snap:g}."
    if snap < nearest.max() < _WIDEST_SLIP:
        return raised + " " + fix(snap_metres=_rounded_up(nearest.max())) + " reaches them all."
    return raised


def _rounded_up(metres: float) -> int:
    step: int = 10 ** max(math.floor(math.log10(max(metres, 1))) - 1, 0)
    return (math.floor(metres / step) + 1) * step


def _closing_gaps(
    segments: Segments, ends: Floats, part_of: Indices, snap: float
) -> list[tuple[float, int, int]]:
    """A minimum spanning tree of the parts, as (metres, end, line), the narrowest first."""
    parts, gaps, reach = UnionFind(int(part_of.max()) + 1), [], max(snap, 1)
    segments.work = 0
    while part_of.min() < part_of.max() and reach < 4 * RADIUS and segments.work < _MOST_WORK:
        reach *= 2
        is_small = part_of != np.bincount(part_of).argmax()
        is_small[segments.may_be_near(ends, is_small[::2], reach)] = True
        asking = np.flatnonzero(is_small)
        try:
            feet = segments.feet(ends[asking], reach, (part_of[asking], part_of[::2]))
        except CrowdedError:
            break
        order = np.argsort(feet.metres, kind="stable")
        end, line = asking[feet.point[order]], feet.line[order]
        pairs = part_of[end] * (part_of.max() + 1) + part_of[2 * line]
        for at in np.sort(np.unique(pairs, return_index=True)[1]).tolist():
            if parts.union(int(part_of[end[at]]), int(part_of[2 * line[at]])):
                gaps.append((float(feet.metres[order[at]]), int(end[at]), int(line[at])))
        part_of = np.array([*map(parts.find, part_of.tolist())])
    return gaps


def _near_misses(
    segments: Segments, points: Floats, spots: Spots, joined: Joined, snap: float
) -> list[tuple[float, int, int]]:
    """Bare ends just short of another line, which may leave a ring open."""
    ends = 2 * len(segments.lines.metres)
    degree = Counter(site for piece in joined.pieces for site in (piece.source, piece.target))
    marked = set(joined.site_of[ends:])
    dead = [
        end
        for end, site in enumerate(joined.site_of[:ends])
        if degree[site] == 1 and site not in marked and spots.named[end] < 0
    ]
    feet = segments.feet(points[dead], _NEAR_MISS * snap)
    lengths, misses, seen = segments.lines.metres, [], set()
    for at in np.argsort(feet.metres, kind="stable").tolist():
        end, line, metres = dead[feet.point[at]], int(feet.line[at]), float(feet.metres[at])
        is_spur = lengths[end // 2] < 2 * _NEAR_MISS * snap
        if end // 2 != line and not is_spur and metres > snap and end not in seen:
            seen.add(end)
            misses.append((metres, end, line))
    return misses[::-1]
