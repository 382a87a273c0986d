"""What the reader of a map gives: lines and points, with their properties."""

import re
from dataclasses import dataclass, field
from typing import Any

from netnines.model.demands import TrafficDemand
from netnines.model.remarks import Remark

Properties = dict[str, Any]

ROLE = "featureType"
"""The property by which OFDS marks a 'node', and ``convert`` a 'site', a 'link' or a 'group'."""
STRAIGHT = "route_unknown"
"""Marks a link that ``convert`` drew straight only to show it."""
DEMANDS = "netnines_demands"
"""Where ``convert`` keeps the demands: a member of the GeoJSON, or data of the KML's Document."""
SHARE = "downtime_share"
FIGURES = (SHARE, f"{SHARE}_lower", f"{SHARE}_upper", "downtime_saved_minutes_per_year")
"""The results that ``convert`` may add."""
NOT_BUILT = re.compile(r"(?i)\b(?:planned|proposed|under construction|decommissioned)\b")


@dataclass
class Feature:
    """``parts`` are arrays of (longitude, latitude): a line's strokes, or a point's one row."""

    properties: Properties
    parts: list[Any]
    line: int | None = None
    declared: bool = False
    """A point that is a node even if no line reaches it."""
    keeps_id: bool = False
    """Its id is shown, whatever other name it has."""
    seems_unbuilt: bool = False
    """Its folder or its description hints so, but gives no status."""
    is_hidden: bool = False


@dataclass
class Drawing:
    """The layers of one map. A declared point or a line with named ends may have no parts."""

    file: str
    lines: list[Feature] = field(default_factory=list)
    points: list[Feature] = field(default_factory=list)
    groups: list[Feature] = field(default_factory=list)
    demands: list[TrafficDemand] = field(default_factory=list)
    areas: int = 0
    vertices: int = 0
    """How many a reader has met so far, where it must count them as it goes."""
    remarks: list[Remark] = field(default_factory=list)

    def add(
        self,
        properties: Properties,
        strokes: list[Any],
        spots: list[Any],
        areas: int,
        line: int | None = None,
    ) -> None:
        """One feature of a file. A point that comes with a line only places its label."""
        self.areas += areas
        if areas and not strokes and not spots:
            return
        role = properties.get(ROLE)
        if role in ("node", "span", "site", "link", "group"):
            del properties[ROLE]
        is_ours = role in ("site", "link")
        if is_ours or role == "group":
            strokes = [] if properties.pop(STRAIGHT, None) else strokes
            properties = {key: cell for key, cell in properties.items() if key not in FIGURES}
        if role == "group":
            self.groups.append(Feature(properties, strokes, line))
        elif role in ("node", "site"):
            self.points.append(Feature(properties, spots[:1], line, True, is_ours))
        elif strokes or not spots:
            self.lines.append(Feature(properties, strokes, line, keeps_id=is_ours))
        else:
            self.points.append(Feature(properties, spots, line))

    def include(self, other: "Drawing") -> None:
        """Take in another layer, so that the two are joined as one."""
        self.lines += other.lines
        # The spans of OFDS bring copies of their nodes.
        nodes = {_identity(point): point for point in self.points if point.declared}
        for point in other.points:
            if nodes and (known := nodes.get(_identity(point))):
                known.properties |= point.properties
            else:
                self.points.append(point)
        self.groups += other.groups
        self.demands += other.demands
        self.areas += other.areas
        self.remarks += other.remarks


def _identity(point: Feature) -> tuple[str, str]:
    return str(point.properties.get("id")), str([part.round(5).tolist() for part in point.parts])
