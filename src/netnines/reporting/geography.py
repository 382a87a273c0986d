"""Where the nodes lie on a map, and the land around them."""

import json
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from importlib.resources import files

import numpy as np
from numpy.typing import NDArray

from netnines.graphs.traversal import adjacency
from netnines.model.network import Network
from netnines.reporting.layout import Points
from netnines.reporting.routes import drawn_routes
from netnines.study.elements.lengths import places

_LEAST_DEGREES_FOR_LAND = 1.5  # the coastline is too coarse for less
_LAND_DETAIL = 1000
_GOLDEN_ANGLE = math.pi * (3 - math.sqrt(5))


@dataclass(frozen=True)
class Geography:
    """Points in degrees of latitude; a turn round the earth is ``period`` of them wide."""

    points: Points
    period: float
    guessed: list[int]
    """The nodes without coordinates, which are drawn beside their neighbours."""
    routes: dict[int, Points]

    @property
    def extent(self) -> Points:
        """All that is drawn of the network."""
        return np.concatenate([self.points, *self.routes.values()])


def geography(network: Network, ends: Sequence[tuple[int, int]]) -> Geography | None:
    """An equirectangular map, or None if the coordinates are too few or too alike to draw by."""
    nodes, known = network.nodes, places(network)
    distinct = len(set(known.values()))
    if 2 * len(known) < len(nodes) or distinct < min(3, max(len(nodes), 2)):
        return None
    north, east = np.array(list(known.values())).T
    squeeze = max(math.cos(math.radians((north.min() + north.max()) / 2)), 0.1)
    spots = dict(zip(known, (_unbroken(east) * squeeze + 1j * north).tolist(), strict=True))
    points = np.array([spots.get(node.id, math.nan) for node in nodes], dtype=np.complex128)
    guessed = [number for number, node in enumerate(nodes) if node.id not in known]
    if guessed:
        _place_by_neighbours(points, ends)
    routes = drawn_routes(nodes, network.links, points, 360 * squeeze)
    return Geography(points, 360 * squeeze, guessed, routes)


def span(points: Points) -> float:
    """The longer side of the box around the points."""
    return float(max(np.ptp(points.real), np.ptp(points.imag))) or 1.0


def _unbroken(east: NDArray[np.float64]) -> NDArray[np.float64]:
    """Longitudes with the map's edge in their widest gap, so that the Pacific is not cut in two."""
    east = (east + 180) % 360 - 180
    ordered = np.sort(east)
    gaps = np.diff(ordered)
    if gaps.max() < 360 - (ordered[-1] - ordered[0]) + 30:
        return east
    return np.where(east <= ordered[gaps.argmax()], east + 360, east)


def _place_by_neighbours(points: Points, ends: Sequence[tuple[int, int]]) -> None:
    neighbours = adjacency(len(points), ends)
    placed = ~np.isnan(points)
    known = points[placed]
    step = 0.03 * span(known)
    queue = np.flatnonzero(placed).tolist()
    for node in queue:
        for other, _ in neighbours[node]:
            if not placed[other]:
                around = [points[each] for each, _ in neighbours[other] if placed[each]]
                points[other] = np.mean(around) + step * np.exp(1j * _GOLDEN_ANGLE * len(queue))
                placed[other] = True
                queue.append(other)
    lost = np.flatnonzero(~placed)
    below = known.real.min() + 1j * (known.imag.min() - 2 * step)
    points[lost] = below + np.linspace(0, span(known), len(lost))


def land(where: Geography) -> Iterator[Points]:
    """Closed outlines of the land in and around the map, no finer than a screen shows."""
    size = span(points := where.extent)
    if size < _LEAST_DEGREES_FOR_LAND:
        return
    grain, margin = size / _LAND_DETAIL, min(size, 30)
    west, east = points.real.min() - margin, points.real.max() + margin
    south, north = points.imag.min() - margin, points.imag.max() + margin
    for longitude, latitude in _coasts():
        if latitude.max() < south or latitude.min() > north:
            continue
        for turn in (-360, 0, 360, 720):
            x = (longitude + turn) * where.period / 360
            if x.max() < west or x.min() > east:
                continue
            # Pressing an outline against the box's sides leaves what it covers inside unchanged.
            ring = np.round((x.clip(west, east) + 1j * latitude.clip(south, north)) / grain)
            ring = ring[np.diff(ring, prepend=math.nan) != 0]
            before, after = ring - np.roll(ring, 1), np.roll(ring, -1) - ring
            straight = ((before.conj() * after).imag == 0) & (before != 0) & (after != 0)
            if len(ring := ring[~straight]) > 4:
                yield ring * grain


def _coasts() -> Iterator[tuple[NDArray[np.float64], NDArray[np.float64]]]:
    """Each arc of this TopoJSON file is a whole outline, in steps on a grid."""
    world = json.loads(files("netnines.reporting").joinpath("assets/land-50m.json").read_bytes())
    grid = world["transform"]
    for arc in world["arcs"]:
        longitude, latitude = (np.cumsum(arc, axis=0) * grid["scale"] + grid["translate"]).T
        longitude = np.unwrap(longitude, period=360)
        if abs(longitude[-1] - longitude[0]) < 180:  # not Antarctica, which never closes
            yield longitude, latitude
