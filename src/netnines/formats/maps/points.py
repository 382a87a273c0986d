"""A map's points, which give its sites their names, customers and other columns."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from netnines.formats.assemble.build import nodes_of
from netnines.formats.maps import columns
from netnines.formats.maps.drawing import Drawing, Feature
from netnines.formats.maps.sphere import in_space
from netnines.formats.tabular.numbers import numbers
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.model.columns import COLUMNS
from netnines.model.earth import place_text
from netnines.model.errors import counted, some
from netnines.model.names import made_distinct

Degrees = Sequence[float]


class Points:
    """The points by number. Higher numbers are the nodes that only the ends of lines name."""

    def __init__(
        self, drawing: Drawing, settings: Settings, listed: RawTable | None = None
    ) -> None:
        features = [
            replace(point, parts=point.parts[at : at + 1])
            for point in drawing.points
            for at in range(len(point.parts) or 1)
        ]
        self._features = features
        self._table = columns.table_of("nodes", features, settings, drawing.file)
        self._shown, self.names = columns.take_names(self._table, features)
        self._status = columns.status_of(self._table)
        self.customers: list[float | None] = [None] * len(features)
        if self._table.has("customers"):
            whole = numbers(self._table, COLUMNS["nodes"]["customers"])
            counts = [len(p.parts) or 1 for p in drawing.points for _ in p.parts or [None]]
            self.customers = [each and each / n for each, n in zip(whole, counts, strict=True)]
        self._rows = len(features)
        self._lists_customers = listed is not None and listed.has("customers")
        if listed is not None:
            self._add_listed(listed)
        self.degrees: dict[int, Degrees] = {
            at: point.parts[0][0].tolist() for at, point in enumerate(features) if point.parts
        }

    def _add_listed(self, listed: RawTable) -> None:
        """Only their names and places: the table's other columns are applied to the network."""
        known = {name: at for at, names in enumerate(self.names) for name in names}
        for node in nodes_of(typed(listed)):
            if node.id in known:
                self._features[known[node.id]].declared = True
                continue
            parts = [] if node.latitude is None else [np.array([[node.longitude, node.latitude]])]
            self._features.append(Feature({}, parts, declared=True))
            self._shown.append(node.id)
            self.names.append([node.id, *node.aliases])
            self._status.append(node.get("status") or "live")
            self.customers.append(None)

    def places(self) -> dict[int, Sequence[float]]:
        points = in_space(np.array([*self.degrees.values()]).reshape(-1, 2))
        return dict(zip(self.degrees, points.tolist(), strict=True))

    def is_declared(self, node: int) -> bool:
        return node < len(self.names) and self._features[node].declared

    def is_idle(self, node: int) -> bool:
        return node < len(self.names) and self._status[node] != "live"

    def called(self, node: int) -> str:
        return self._shown[node] or place_text(*self.degrees[node][::-1])

    def table_of_sites(
        self,
        members: Sequence[Sequence[int]],
        places: Sequence[Degrees | None],
        other_names: Mapping[int, str],
    ) -> RawTable:
        """A row for each site, from its ``members``: the points and named ends that are at it."""
        names, aliases, rows, where, merged = [], [], [], [], []
        for nodes, place in zip(members, places, strict=True):
            points = sorted((node for node in nodes if node not in other_names), key=self._rank)
            called = [other_names[node] for node in nodes if node in other_names]
            called += filter(None, (self._shown[point] for point in points))
            place = self.degrees.get(points[0], place) if points else place
            names.append(called[0] if called else place_text(*place[::-1]) if place else "node")
            aliases.append([*called, *(name for point in points for name in self.names[point])])
            # What is planned at a live site adds nothing to it yet.
            alike = [at for at in points if self._status[at] == self._status[points[0]]]
            rows.append([at for at in alike if at < self._rows])
            where.append(place or (None, None))
            if len(set(called)) > 1:
                merged.append(" = ".join(dict.fromkeys(called)))
        table = columns.with_rows(self._table, rows)
        uses = Counter(names)
        ids = made_distinct(names)
        table.put("id", ids, verbatim=True)
        others = [
            tuple(n for n in dict.fromkeys(a) if n != i) for a, i in zip(aliases, ids, strict=True)
        ]
        table.put("name", others, verbatim=True)
        for axis, name in enumerate(("longitude", "latitude")):
            table.put(name, [place[axis] for place in where])
        if table.has("customers") or self._lists_customers:
            totals = [_total([self.customers[at] for at in row]) for row in rows]
            # A branch that no point marks is no place where anyone is served.
            table.put(
                "customers", [n if at else 0.0 for n, at in zip(totals, members, strict=True)]
            )
        if merged:
            table.assume("points-merged", f"Points at one site are one node: {some(merged, 3)}.")
        if repeated := [name for name, count in uses.items() if count > 1]:
            table.assume(
                "sites-share-a-name",
                f"Separate sites share {counted(len(repeated), 'name')} ({some(repeated, 3)}); "
                "'#2' marks the second.",
            )
        return table

    def _rank(self, point: int) -> tuple[bool, bool, float, bool]:
        """The point that a site is named after comes first."""
        declared, customers = self.is_declared(point), self.customers[point] or 0
        return not declared, self.is_idle(point), -customers, not self._shown[point]


def _total(customers: Sequence[float | None]) -> float | None:
    given = [each for each in customers if each is not None]
    return sum(given) if given else None


def table_of_points(drawing: Drawing, settings: Settings) -> RawTable:
    """A layer of points as the table of nodes of a network that is no map."""
    points = Points(drawing, settings)
    count = len(points.names)
    table = points.table_of_sites([[at] for at in range(count)], [None] * count, {})
    table.remarks += drawing.remarks
    return table
