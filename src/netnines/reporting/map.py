"""The map as data for the page: where each thing is drawn, and the report's shades."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

from netnines.model.budget import Budget
from netnines.model.errors import counted, printable
from netnines.model.network import Link, Network
from netnines.reporting import shades
from netnines.reporting.findings import Findings
from netnines.reporting.geography import geography, land, span
from netnines.reporting.layout import Points, layout
from netnines.reporting.names import Names, mark
from netnines.reporting.routes import drawn_trenches
from netnines.results.design import CandidateLink
from netnines.results.sites import Sites
from netnines.results.traffic import Traffic

_SIDE = 1000
_BEND = 0.12
_FROM_THE_END = {"breaker": 0.2, "disconnector": 0.35}
_DEVICE_KEYS = {
    "breaker": "✚ breaker",
    "disconnector": "⋈ disconnector",
    "standby": "⊗ standby link",
}

_Segment = tuple[complex, complex]
_Links = Sequence[Link | CandidateLink]


class Canvas:
    """Where a network's nodes lie. Without coordinates, ``candidates`` help to place them."""

    def __init__(self, network: Network, budget: Budget, candidates: _Links = ()) -> None:
        self._network = network
        self._number = {node.id: index for index, node in enumerate(network.nodes)}
        ends = self._ends([*network.links, *candidates])
        where = self._where = geography(network, ends[: len(network.links)])
        points = where.points if where else layout(len(network.nodes), ends, budget)
        extent = where.extent if where else points
        self._corner = complex(extent.real.min(), extent.imag.min())
        self._scale = _SIDE / span(extent)
        self._spots: list[complex] = points.tolist()
        self._routes = {network.links[at].id: x for at, x in where.routes.items()} if where else {}
        width, height = self._drawn(complex(extent.real.max(), extent.imag.max()))
        note = "" if where else "Not to scale: sites are placed by how they are linked."
        if where and where.guessed:
            guessed = counted(len(where.guessed), "site")
            note = f"The place of {guessed} without coordinates is a guess."
        rings = [ring.tolist() for ring in land(where)] if where else []
        shores = [[part for point in ring for part in self._drawn(point, 1)] for ring in rings]
        self._background = {"width": width, "height": height, "land": shores, "note": note}
        if where:
            self._background["degrees"] = {
                "south": self._corner.imag,
                "north_a_unit": 1 / self._scale,
                "east_a_unit": 360 / where.period / self._scale,
            }

    def drawing(self, links: _Links, names: Names) -> dict[str, Any]:
        """The land, the nodes, and these links between them."""
        ends = self._ends(links)
        courses = _courses(ends, self._spots, self._where.period if self._where else math.inf)
        drawing = self._background | {
            "nodes": [
                {"mark": mark("node", id), "name": printable(names.places[id])}
                | {"at": self._drawn(spot)}
                for id, spot in zip(self._number, self._spots, strict=True)
            ],
            "links": [
                {
                    "mark": mark("link", link.id),
                    "name": printable(names.label("link", link.id)),
                    "ends": pair,
                    "lines": self._along(self._routes[link.id])
                    if link.id in self._routes
                    else [self._drawn(start) + self._drawn(end) for start, end in course],
                }
                for link, pair, course in zip(links, ends, courses, strict=True)
            ],
        }
        return _with_devices(drawing, links)

    def trenches(self) -> dict[str, list[list[float]]]:
        """By mark: the segments of each group that has a route."""
        where = self._where
        found = drawn_trenches(self._network, where.routes, where.period) if where else {}
        return {mark("group", id): self._along(route) for id, route in found.items()}

    def _ends(self, links: _Links) -> list[tuple[int, int]]:
        return [(self._number[link.source], self._number[link.target]) for link in links]

    def _drawn(self, point: complex, places: int = 3) -> list[float]:
        point = (point - self._corner) * self._scale
        return [round(point.real, places), round(point.imag, places)]

    def _along(self, route: Points) -> list[list[float]]:
        return [self._drawn(start) + self._drawn(end) for start, end in pairwise(route.tolist())]


def _with_devices(drawing: dict[str, Any], links: _Links) -> dict[str, Any]:
    """A device stands on the first or the last segment of its link, and an open point mid-way."""
    devices = []
    for link, drawn in zip(links, drawing["links"], strict=True):
        cells = dict(link.extra) if isinstance(link, Link) else {}
        for kind, share in _FROM_THE_END.items():
            lines, end = drawn["lines"], cells.get(kind)
            if end in ("source", "both"):
                devices.append({"kind": kind, "at": _point_on(lines[0], share)})
            if end in ("target", "both"):
                devices.append({"kind": kind, "at": _point_on(lines[-1], 1 - share)})
        if cells.get("standby"):
            middle, is_odd = divmod(len(drawn["lines"]), 2)
            devices.append({"kind": "standby", "at": _point_on(drawn["lines"][middle], is_odd / 2)})
    if not devices:
        return drawing
    kinds = {each["kind"] for each in devices}
    legend = ", ".join(words for kind, words in _DEVICE_KEYS.items() if kind in kinds)
    return drawing | {"devices": devices, "note": f"{legend}. {drawing['note']}".strip()}


def _point_on(line: Sequence[float], share: float) -> list[float]:
    return [round(line[axis] + share * (line[axis + 2] - line[axis]), 3) for axis in (0, 1)]


def map_data(findings: Findings, budget: Budget) -> dict[str, Any]:
    """The report's map: shaded by the traffic's loads, or else by the weak points."""
    network = findings.study.network
    canvas = Canvas(network, budget, findings.candidates)
    drawing = canvas.drawing([*network.links, *findings.candidates], findings.names)
    trenches = canvas.trenches()
    found = shades.by_downtime(findings.weakpoints, trenches)
    if isinstance(traffic := findings.sections.get("traffic"), Traffic) and traffic.links:
        found |= shades.shading(traffic)
    if findings.design and (bought := shades.shading(findings.design)):
        as_they_are = {mark("link", link.id): 0 for link in network.links}
        found |= bought | {"shade": as_they_are | bought["shade"]}
    shade, legend = found.pop("shade"), found["shades"]
    for link in drawing["links"]:
        link["shade"] = shade.get(link["mark"], len(legend))
    has_unbuilt = any(link["mark"] not in shade for link in drawing["links"])
    legend.append(shades.dashed("could be built" if has_unbuilt else "", "#0072b2"))
    for link, is_directed in zip(drawing["links"], findings.study.system.directed, strict=False):
        if is_directed:
            link["arrow"] = True
    roles = dict.fromkeys(findings.analyze.terminals or (), "terminal")
    if isinstance(sites := findings.sections.get("sites"), Sites):
        roles |= dict.fromkeys(sites.sources, "source")
    for node, drawn in zip(network.nodes, drawing["nodes"], strict=True):
        if drawn["mark"] in shade:
            drawn["shade"] = shade[drawn["mark"]]
        if node.id in roles:
            drawn["role"] = roles[node.id]
    if findings.study.devices:
        from netnines.reporting.trips import trips

        sources = [name for name, role in roles.items() if role == "source"]
        found |= trips(findings.study, sources, budget)
    shaded = [{"shade": shade[x], "lines": lines} for x, lines in trenches.items() if x in shade]
    return drawing | found | {"trenches": shaded, "roles": sorted(set(roles.values()))}


def _courses(
    ends: Sequence[tuple[int, int]], spots: Sequence[complex], period: float
) -> Iterator[list[_Segment]]:
    """Each link's segments: straight, bent away from its twins, or off one edge and in again."""
    twins = defaultdict(list)
    for link, pair in enumerate(ends):
        twins[frozenset(pair)].append(link)
    for link, (u, v) in enumerate(ends):
        start, end = spots[u], spots[v]
        bundle = twins[frozenset((u, v))]
        across = (end - start).real
        if abs(across) > period / 2:
            turn = math.copysign(period, across)
            half = (end - turn - start) / 2
            yield [(start, start + half), (end - half, end)]
        elif len(bundle) == 1:
            yield [(start, end)]
        else:
            aside = (bundle.index(link) - (len(bundle) - 1) / 2) * min(_BEND, 0.5 / len(bundle))
            middle = (start + end) / 2 + 1j * (end - start) * (aside if u < v else -aside)
            yield [(start, middle), (middle, end)]
