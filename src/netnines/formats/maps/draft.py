"""From a drawing to the tables of its links and nodes."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from netnines.formats.assemble.build import Draft
from netnines.formats.maps import columns
from netnines.formats.maps.drawing import NOT_BUILT, Drawing, Feature
from netnines.formats.maps.gaps import crossing_warnings, describe_strays, gap_warnings
from netnines.formats.maps.joining import Joined, Piece, Spots, join
from netnines.formats.maps.named_ends import (
    SNAP_THE_ENDS,
    NodeNames,
    Point,
    end_names,
    runs_backwards,
)
from netnines.formats.maps.nearby import Segments
from netnines.formats.maps.points import Points
from netnines.formats.maps.routes import SHARED_OUT, Drawn, with_routes
from netnines.formats.maps.sphere import Floats, Lines, in_degrees, in_space
from netnines.formats.maps.strokes import chains, in_sequence, route_of
from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.raw import RawTable, table_of_records
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import END_COLUMNS, HOW_OFTEN_COLUMNS
from netnines.model.earth import distance_text, place_text
from netnines.model.errors import InputError, counted, some
from netnines.model.names import made_distinct
from netnines.model.remarks import assumption, warning
from netnines.model.text import Words, option
from netnines.model.typed import as_text

_OF_THE_WHOLE_LINE = (*HOW_OFTEN_COLUMNS, "length_km", "cost", *SHARED_OUT)
_FAR_FROM_ITS_POINT_METRES = 5000

_Tip = tuple[int, float, int]
"""A line, the metres along it, and the site there."""


def draft_of_drawing(drawing: Drawing, settings: Settings, nodes: RawTable | None = None) -> Draft:
    """The sites of a table of ``nodes`` are points of the map too, where it gives their places."""
    if not any(line.parts or line.properties for line in drawing.lines):
        cause = f"the map has {counted(len(drawing.points), 'point')}, but no lines"
        remedy = "Give the layer of the routes, and one of points as " + option("nodes") + "."
        if drawing.areas:
            remedy += " Polygons are not read: draw each ring as a path."
        for remark in drawing.remarks:
            if remark.level == "warning":  # it may tell where the lines are
                remedy += " " + remark._text
        raise InputError(cause, remedy, drawing.file, code="no-lines")
    return _Map(drawing, settings, nodes).draft()


class _Map:
    """A row is a feature of the file, and a line is one stroke of it."""

    def __init__(self, drawing: Drawing, settings: Settings, nodes: RawTable | None) -> None:
        self.drawing, self.settings, self.snap = drawing, settings, settings.snap_metres
        self.remarks = list(drawing.remarks)
        self.points = Points(drawing, settings, nodes)
        self.table = columns.table_of("links", drawing.lines, settings, drawing.file)
        self.names, _ = columns.take_names(self.table, drawing.lines)
        # Its warnings come later, from the table of links, with the links' counts.
        self.status = columns.status_of(replace(self.table, remarks=[]))
        self.node_names = NodeNames(self.points.names, drawing.file)
        self.places = self.points.places()
        self.row_of: list[int] = []
        self.undrawn: list[tuple[int, int, int]] = []
        """The row and the two nodes of each link that has named ends and no route."""
        routes, self.named_ends = self._strokes()
        self.lines = Lines(routes)

    def draft(self) -> Draft:
        joined, site_of_node = self._joined()
        pieces = [p for p in joined.pieces if p.source != p.target or p.end - p.start > self.snap]
        device_ends = self._ends_of_lines_with_devices(pieces)
        marked = {*site_of_node.values(), *(site for _, _, site in device_ends)}
        links = chains(pieces, marked, self._continues)
        self._tell(joined, len(pieces) - len(links))
        ends = [(chain[0].source, chain[-1].target) for chain in links]
        ends += [(site_of_node[source], site_of_node[target]) for _, source, target in self.undrawn]
        if all(source == target for source, target in ends):
            remedy = "Put a point at each site of a ring, and give the lines a length or named ends"
            raise InputError("no line of the map links two places", remedy, self.drawing.file)
        declared, ids = self._nodes(joined, site_of_node, {site for pair in ends for site in pair})
        drawn = np.bincount(self.row_of, self.lines.metres, len(self.table)).tolist()
        columns.settle_lengths(self.table, [metres / 1000 or None for metres in drawn])
        rows = [self.row_of[chain[0].line] for chain in links] + [row for row, *_ in self.undrawn]
        self._tell_counts(ends, ids, set(site_of_node.values()))
        self._tell_idle_branches(ends, rows, ids, set(site_of_node.values()))
        table = columns.with_rows(self.table, [[row] for row in rows])
        link_ids = self._link_ids(rows, [f"{ids[source]}-{ids[target]}" for source, target in ends])
        table.put("id", link_ids, verbatim=True)
        for side, name in enumerate(("source", "target")):
            table.put(name, [ids[pair[side]] for pair in ends], verbatim=True)
        routes = {}
        for name, chain, row in zip(link_ids, links, rows, strict=False):
            share = _metres(chain) / drawn[row] if drawn[row] else 1.0
            line_ends = tuple(map(device_ends.get, _tips(chain[0], chain[-1])))
            route = route_of(chain, self.lines)
            routes[name] = Drawn(route, share, self.end_names[row][0], line_ends)
        draft = Draft(table, declared=declared, remarks=self.remarks, keys=link_ids)
        draft.demands = self.drawing.demands
        if groups := self.drawing.groups:
            records = [group.properties for group in groups]
            found = table_of_records("groups", records, self.settings, self.drawing.file)
            if not found.has("id"):
                raise InputError("the map's groups have no ids", "Give each an id", found.file)
            draft.tables["groups"] = found
        trenches = {str(g.properties.get("id")): in_sequence(g.parts) for g in groups if g.parts}
        draft.finish = partial(with_routes, routes, trenches, self.settings)
        return draft

    def _strokes(self) -> tuple[list[Floats], list[int]]:
        """Each line, drawn from its source to its target, and the node at each end, or -1."""
        features = self.drawing.lines
        known = {name for names in self.points.names for name in names}
        names = self.end_names = end_names(self.table, features, known, self.settings)
        named = {row: features[row].parts for row, pair in enumerate(names) if any(pair)}
        whole = {row: in_sequence(parts) for row, parts in named.items() if parts}
        tips = np.array([(route[0], route[-1]) for route in whole.values()]).reshape(-1, 2)
        tips_of = dict(zip(whole, in_space(tips).reshape(-1, 2, 3).tolist(), strict=True))
        ends = [tips_of.get(row, ()) for row in named]
        find = partial(self.node_names.find, places=self.places)
        nodes = [
            (find(source, at) if source else -1, find(target, at) if target else -1)
            for (source, target), at in zip(map(names.__getitem__, named), ends, strict=True)
        ]
        backwards = dict(zip(named, runs_backwards(nodes, ends, self.places), strict=True))
        self._warn_of_far_ends(list(named), nodes, ends)
        nodes_of = dict(zip(named, nodes, strict=True))
        routes: list[Floats] = []
        at_ends: list[int] = []
        empty = []
        for row, feature in enumerate(features):
            pair = nodes_of.get(row, (-1, -1))
            parts = [whole[row][:: -1 if backwards[row] else 1]] if row in whole else feature.parts
            routes += parts
            at_ends += pair * len(parts)
            self.row_of += [row] * len(parts)
            if not parts and min(pair) >= 0:
                self.undrawn.append((row, *pair))
            elif not parts:
                empty.append(row)
        row_of_end = np.repeat(self.row_of, 2).tolist()
        unnamed = sorted({row for row, node in zip(row_of_end, at_ends, strict=True) if node < 0})
        if named and unnamed:
            said = f"An end is not named for {counted(len(unnamed), 'line')}, so it was found by "
            said += f"snapping: {self._listed(unnamed, 6)}. Name the nodes at both ends."
            self._warn("unnamed-ends", said, unnamed)
        if empty:
            said = f"The figures leave out {counted(len(empty), 'feature')} with no geometry and "
            said += f"no two named ends: {self._listed(empty)}. Draw each, or delete it."
            self._warn("undrawn-features", said, empty)
        return routes, at_ends

    def _warn_of_far_ends(
        self, rows: list[int], nodes: list[tuple[int, int]], ends: Sequence[Sequence[Point]]
    ) -> None:
        slack = _FAR_FROM_ITS_POINT_METRES, 10 * self.snap  # the second where no point marks it
        far = [
            row
            for row, pair, tips in zip(rows, nodes, ends, strict=True)
            if tips
            and any(
                min(math.dist(self.places[node], tip) for tip in tips)
                > max(slack[node in self.node_names.new], math.dist(*tips) / 2)
                for node in pair
                if node >= 0
            )
        ]
        if far:
            said = (
                f"A named end lies far from the route of {counted(len(far), 'line')}: "
                f"{self._listed(far)}. The names were followed: check that no two places share "
                "one, or snap the ends with "
            )
            self._warn("far-named-end", said + SNAP_THE_ENDS + ".", far)

    def _joined(self) -> tuple[Joined, dict[int, int]]:
        """Also the site of each node: of the points, and then of the names that no point has."""
        lines, points = self.lines, self.points
        used = {*self.named_ends, *(node for _, *pair in self.undrawn for node in pair)}
        placed = [node for node in range(self.node_names.count) if node in self.places]
        tips = lines.degrees[np.column_stack([lines.first, lines.last]).ravel()]
        where = in_degrees(np.array([self.places[node] for node in placed]).reshape(-1, 3))
        for at, node in enumerate(placed):
            where[at] = points.degrees.get(node, where[at])
        named = [node if node in used or points.is_declared(node) else -1 for node in placed]
        self.spots = Spots(
            np.concatenate([tips, where]),
            np.array(self.named_ends + named, dtype=np.intp),
            [False] * len(tips) + [points.is_idle(node) for node in placed],
            [self.status[row] == "live" for row in self.row_of],
        )
        joined = Joined(list(range(len(placed))), [], [], 0)
        if self.row_of:
            self.segments = Segments(lines)
            joined = join(self.segments, self.spots, self.snap)
            called = [self._called(row) for row in self.row_of]
            file = self.drawing.file
            self.remarks += gap_warnings(self.segments, self.spots, joined, called, self.snap, file)
            self.remarks += crossing_warnings(lines, self.spots, self.snap, file)
        site_of = {node: len(joined.site_of) + node for node in range(self.node_names.count)}
        return joined, site_of | dict(zip(placed, joined.site_of[len(tips) :], strict=True))

    def _ends_of_lines_with_devices(self, pieces: Sequence[Piece]) -> dict[_Tip, str]:
        """The 'source' and the 'target' of each row with a breaker or a disconnector."""
        devices = [self.table.column(name).cells for name in END_COLUMNS if self.table.has(name)]
        of_row = defaultdict(list)
        for piece in pieces:
            row = self.row_of[piece.line]
            if any(not is_blank(x[row]) and as_truth(x[row]) is not False for x in devices):
                of_row[row].append(piece)
        return {
            tip: end
            for own in of_row.values()
            for tip, end in zip(_tips(min(own), max(own)), ("source", "target"), strict=True)
        }

    def _continues(self, line: int, other: int) -> bool:
        """Without points, every end is a site. With them, a bare joint in one cable is none."""
        rows = self.row_of[line], self.row_of[other]
        one, two = (self.drawing.lines[row].properties for row in rows)
        stated = (
            self.table.columns[name][0].cells[rows[0]]
            for name in (*_OF_THE_WHOLE_LINE, "directed")
            if self.table.has(name)
        )
        return rows[0] == rows[1] or (bool(self.points.names) and one == two and not any(stated))

    def _nodes(
        self, joined: Joined, site_of_node: dict[int, int], linked: set[int]
    ) -> tuple[RawTable, dict[int, str]]:
        """The table of nodes, and each site's id."""
        members: dict[int, list[int]] = defaultdict(list)
        strays = []
        for node, site in site_of_node.items():
            if site in linked or self.points.is_declared(node):
                members[site].append(node)
            elif node not in self.node_names.new:
                strays.append(node)
        if idle := [self.points.called(node) for node in strays if self.points.is_idle(node)]:
            said = f"Left out as planned or out, with no line of their own: {some(idle)}."
            self._assume("idle-points", said)
        if (strays := [node for node in strays if not self.points.is_idle(node)]) and self.row_of:
            where = np.array([self.points.degrees[node] for node in strays])
            names = [self.points.called(node) for node in strays]
            customers = sum(self.points.customers[node] or 0 for node in strays)
            words = describe_strays(self.segments, where, names, customers, self.snap)
            self._warn("stray-points", words)
        sites = [*members, *sorted(linked - members.keys())]
        # Of a site's spots the last is taken, as the points come after the lines' ends.
        place_of = dict(zip(joined.site_of, self.spots.degrees.tolist(), strict=True))
        table = self.points.table_of_sites(
            [members.get(site, []) for site in sites],
            [place_of.get(site) for site in sites],
            self.node_names.new,
        )
        ids = dict(zip(sites, table.columns["id"][0].cells, strict=True))
        if alone := [ids[site] for site in members if site not in linked]:
            said = f"The map has {counted(len(alone), 'node')} on no link: {some(alone)}. "
            self._warn("unlinked-points", said + "Link each that is part of the network.")
        return table, ids

    def _link_ids(self, rows: Sequence[int], by_ends: Sequence[str]) -> list[str]:
        uses = Counter(self.names[row] for row in rows)
        return made_distinct(
            ends if not name else name if uses[name] == 1 else f"{name} ({ends})"
            for name, ends in zip(map(self.names.__getitem__, rows), by_ends, strict=True)
        )

    def _called(self, row: int) -> str:
        feature: Feature = self.drawing.lines[row]
        if self.names[row] or not feature.parts:
            return self.names[row] or f"feature {row + 1}"
        return f"the line from {place_text(*feature.parts[0][0, ::-1])}"

    def _listed(self, rows: Sequence[int], most: int = 5) -> str:
        return some([*map(self._called, rows)], most)

    def _warn(self, code: str, words: Words, rows: Sequence[int] = ()) -> None:
        line = self.drawing.lines[rows[0]].line if rows else None
        self.remarks.append(warning(code, words, self.drawing.file, line))

    def _assume(self, code: str, words: Words) -> None:
        self.remarks.append(assumption(code, words, self.drawing.file))

    def _tell(self, joined: Joined, joints: int) -> None:
        if min(self.spots.named, default=0) < 0:
            done = (
                f"Ends and points within {self.snap:g} m are one site ("
                + option("snap_metres")
                + ")"
            )
            if joined.moves:
                widest = distance_text(max(joined.moves) / 1000)
                done += f"; {counted(len(joined.moves), 'gap')} closed, of up to {widest}"
            if joined.splits:
                done += f"; {counted(joined.splits, 'split')} at a branch or a point"
            if joints:
                done += f"; {counted(joints, 'joint')} within a line not counted as a site"
            self._assume("snapped", done + ". Lines that only cross are not joined.")
        if joined.splits and self.table.says_how_often:
            said = "The pieces of a split line share its failures by their lengths."
            self._assume("split-lines", said)
        if self.drawing.areas:
            self._assume("polygons", f"Passed over: {counted(self.drawing.areas, 'polygon')}.")
        if "status" not in self.table.skipped:
            self._warn_of_unbuilt_lines()

    def _tell_counts(
        self, ends: Sequence[tuple[int, int]], ids: dict[int, str], marked: set[int]
    ) -> None:
        """A user checks the reading against the counts of the layers, which snapping changes."""
        lines, points = len(self.drawing.lines), len(self.points.names)
        links = sum(source != target for source, target in ends)
        if lines == links and points in (0, len(ids)):
            return
        said = f"The map has {counted(points, 'point')} and " if points else "The map has "
        said += f"{counted(lines, 'line')}, which gave {counted(len(ids), 'node')} and "
        said += counted(links, "link")
        if points and (bare := len(ids.keys() - marked)):
            said += f"; {counted(bare, 'node')} at an end or a branch had no point"
        self._assume("map-counts", f"{said}.")

    def _tell_idle_branches(
        self,
        ends: Sequence[tuple[int, int]],
        rows: Sequence[int],
        ids: dict[int, str],
        marked: set[int],
    ) -> None:
        """The node stays when such a branch is left out, and can change the figures."""
        status = self.status
        idle = {site for at, row in enumerate(rows) if status[row] != "live" for site in ends[at]}
        live: dict[int, list[int]] = {site: [] for site in sorted(idle - marked)}
        for pair, row in zip(ends, rows, strict=True):
            for site in pair:
                if site in live and status[row] == "live":
                    live[site].append(row)
        if found := [ids[at] for at, met in live.items() if len(met) == 2 and met[0] == met[1]]:
            said = "Where a line that is planned or out leaves a live one, there is a node even "
            said += f"without it: {some(found)}. To count only some nodes, name them with "
            self._assume("node-at-idle-branch", said + option("terminals") + ".")

    def _warn_of_unbuilt_lines(self) -> None:
        lines, stated = self.drawing.lines, self.table.columns.get("status", ())
        rows = [row for row in range(len(lines)) if not any(as_text(c.cells[row]) for c in stated)]
        otherwise: Words = "."
        if len(rows) == len(lines):  # else the option would also undo the others' status
            otherwise = ", or " + self.table.column_fix("status") + " if that is right."
        some_shown = not all(line.is_hidden for line in lines)
        for though, found in {
            "whatever the name says": [row for row in rows if NOT_BUILT.search(self.names[row])],
            "whatever the folder or the description says": [
                row for row in rows if lines[row].seems_unbuilt
            ],
            "though hidden in the map": [r for r in rows if some_shown and lines[r].is_hidden],
        }.items():
            if found:
                said = f"{counted(len(found), 'line')} counted as live, {though}: "
                said += f"{self._listed(found, 3)}. Give a property named status"
                self._warn("seems-unbuilt", said + otherwise, found)


def _tips(first: Piece, last: Piece) -> tuple[_Tip, _Tip]:
    return (first.line, first.start, first.source), (last.line, last.end, last.target)


def _metres(chain: Sequence[Piece]) -> float:
    return sum(abs(piece.end - piece.start) for piece in chain)
