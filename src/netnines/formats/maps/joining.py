"""Snapping: which ends and points are one site, and where sites split lines."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from netnines.formats.maps.nearby import Segments, near_pairs, require_few
from netnines.formats.maps.sphere import Floats, Indices, Lines, in_space, metres_between
from netnines.graphs.union_find import UnionFind

SAME_PLACE_METRES = 0.001
_MOST_SPLITS = 50_000
_DETOUR = 2
"""Along a line, a site reaches so many times the snapping distance."""


class Piece(NamedTuple):
    """The part of a line between two sites. ``start`` and ``end`` are metres along the line."""

    line: int
    start: float
    end: float
    source: int
    target: int


@dataclass
class Spots:
    """All that can be snapped: both ends of each line, in turn, and then the points.

    ``named`` has the node that the file says each is, or -1. An ``idle`` point is planned or out,
    and does not split a ``live`` line.
    """

    degrees: Floats
    named: Indices
    idle: list[bool]
    live: list[bool]


@dataclass
class Joined:
    """``site_of`` each spot, by number; the ``moves`` in metres that made them meet."""

    site_of: list[int]
    pieces: list[Piece]
    moves: list[float]
    splits: int


def join(segments: Segments, spots: Spots, snap: float) -> Joined:
    snap = max(snap, SAME_PLACE_METRES)
    lines, points = segments.lines, in_space(spots.degrees)
    sites, linked, moves = _sites(lines, points, spots, snap)
    site_of = np.array(sites.numbering()[1])
    cuts = _cuts(segments, points, spots, site_of, np.array(linked.numbering()[1]), snap)
    ends, pieces = site_of.tolist(), []
    for line, metres in enumerate(lines.metres.tolist()):
        start, source = 0.0, ends[2 * line]
        for along, site, off in cuts.get(line, ()):
            pieces.append(Piece(line, start, along, source, site))
            start, source = along, site
            moves.append(off)
        pieces.append(Piece(line, start, metres, source, ends[2 * line + 1]))
    moves = [metres for metres in moves if metres > SAME_PLACE_METRES]
    return Joined(ends, pieces, moves, len(pieces) - len(lines.metres))


def _sites(
    lines: Lines, points: Floats, spots: Spots, snap: float
) -> tuple[UnionFind, UnionFind, list[float]]:
    """The sites; the same with those united that short lines link; and the gaps that were closed.

    The nearest are joined first. Two that short lines link already stay apart, or a route that is
    drawn from pole to pole would shrink to one site.
    """
    sites, linked = UnionFind(len(points)), UnionFind(len(points))
    moves: list[float] = []
    first_of: dict[int, int] = {}
    for spot, node in enumerate(spots.named.tolist()):
        if node >= 0:
            sites.union(first_of.setdefault(node, spot), spot)
            linked.union(first_of[node], spot)
    if spots.named.min() >= 0:
        return sites, linked, moves
    named = set(first_of.values())
    # Hundreds of ends may lie on one place, and need not all be paired.
    _, distinct, same = np.unique(points, axis=0, return_index=True, return_inverse=True)
    one, other, apart = near_pairs(points[distinct], snap)
    short = 2 * np.flatnonzero(lines.metres <= _DETOUR * snap)
    one = np.concatenate([distinct[same.ravel()], short, distinct[one]])
    other = np.concatenate([np.arange(len(points)), short + 1, distinct[other]])
    spanned = metres_between(points[short], points[short + 1])
    apart = np.concatenate([np.zeros(len(points)), spanned, apart])
    is_line = np.zeros(len(one), dtype=bool)
    is_line[len(points) : len(points) + len(short)] = True
    order = np.argsort(apart, kind="stable")
    for u, v, metres, drawn in zip(
        *(each[order].tolist() for each in (one, other, apart, is_line)), strict=True
    ):
        u, v = sites.find(u), sites.find(v)
        if drawn:
            linked.union(u, v)
        elif not (u in named and v in named) and linked.union(u, v):
            sites.union(*((v, u) if v in named else (u, v)))
            moves.append(metres)
    return sites, linked, moves


def _cuts(
    segments: Segments, points: Floats, spots: Spots, site_of: Indices, linked: Indices, snap: float
) -> dict[int, list[tuple[float, int, float]]]:
    """For each line that is split: the distance along it, the site, and how far off that is."""
    lengths, reach = segments.lines.metres, _DETOUR * snap
    is_named = spots.named[: 2 * len(lengths)].reshape(-1, 2).min(axis=1) >= 0
    of_named = np.isin(site_of, site_of[spots.named >= 0])
    if is_named.all() and of_named.all():
        return {}
    idle = np.array(spots.idle)
    _, asking = np.unique(np.column_stack([points, site_of, idle]), axis=0, return_index=True)
    spot, line, along, off = segments.feet(points[asking], snap)
    spot = asking[spot]
    keep = ~(is_named[line] & of_named[spot]) & ~(idle[spot] & np.array(spots.live)[line])
    for side, from_end in enumerate((along, lengths[line] - along)):
        is_own = linked[spot] == linked[2 * line + side]
        keep &= from_end > np.where(is_own, reach + snap, SAME_PLACE_METRES)
    site, line, along, off = site_of[spot[keep]], line[keep], along[keep], off[keep]
    # A line may pass a site more than once. Each pass is cut at its nearest place.
    order = np.lexsort((along, site, line))
    site, line, along, off = site[order], line[order], along[order], off[order]
    is_new = np.ones(len(site), dtype=bool)
    is_new[1:] = (np.diff(line) != 0) | (np.diff(site) != 0) | (np.diff(along) > reach)
    best = np.lexsort((off, np.cumsum(is_new)))[is_new]
    best = best[np.lexsort((along[best], line[best]))]
    require_few(len(best), _MOST_SPLITS + 2 * len(points))
    cuts: dict[int, list[tuple[float, int, float]]] = {}
    for at in best.tolist():
        cuts.setdefault(int(line[at]), []).append((float(along[at]), int(site[at]), float(off[at])))
    return cuts
