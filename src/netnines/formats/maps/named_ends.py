"""The ends that a map names in the properties of its lines."""

import math
import re
from collections import defaultdict
from collections.abc import Sequence

from netnines.formats.maps.drawing import Feature
from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.settings import Settings
from netnines.model.errors import InputError
from netnines.model.names import folded
from netnines.model.text import fix
from netnines.model.typed import as_text

_ENDS = ("source", "target")
_DATE = re.compile(r"\d{4}[-/]\d\d[-/]\d\d|\d\d?[/.]\d\d?[/.]\d{4}")
_MOST_COMPARED = 6
SNAP_THE_ENDS = fix(column=dict.fromkeys(_ENDS, ""))
Point = Sequence[float]


def end_names(
    table: RawTable, lines: Sequence[Feature], known: set[str], settings: Settings
) -> list[tuple[str, str]]:
    """Each line's two ends, blank where it names none. ``known`` are the points' names."""
    names = [("", "")] * len(lines)
    if "source" in table.skipped or "target" in table.skipped:
        return names
    # Each layer may call them otherwise.
    headers: dict[tuple[str, ...], list[str]] = {}
    for row, line in enumerate(lines):
        if (keys := tuple(line.properties)) not in headers:
            found = match_headers("links", [*keys], settings)
            paired = all(end in found for end in _ENDS)
            headers[keys] = [keys[found[end][0].position] for end in _ENDS] if paired else []
            settings.note_headers("links", (), _ENDS * paired)
        if headers[keys]:
            source, target = (line.properties[header] for header in headers[keys])
            names[row] = _name(source, known), _name(target, known)
    given = [name for pair in names for name in pair if name]
    used = [*dict.fromkeys(header for pair in headers.values() for header in pair)]
    never_meet = len(given) > 4 and len(set(given)) == len(given) and known.isdisjoint(given)
    are_dates = bool(given) and all(map(_DATE.match, given))
    if (never_meet or are_dates) and all(line.parts for line in lines):
        table.unread += [RawColumn(header, ()) for header in used]
        said = f"{' and '.join(used)} name no sites that lines share, so they are not ends."
        table.assume("not-ends", said)
        return [("", "")] * len(lines)
    if given and not all(line.keeps_id for line in lines):
        said = f"The ends are as named in {' and '.join(used)} ("
        table.assume("named-ends", said + SNAP_THE_ENDS + " snaps them instead).")
    return names


def _name(cell: object, known: set[str]) -> str:
    text = as_text(cell)
    return "" if text not in known and (is_blank(text) or text.casefold() == "unknown") else text


class NodeNames:
    """The number of the node that a name means: that of a point, or a new one after those."""

    def __init__(self, names_of_points: Sequence[Sequence[str]], file: str) -> None:
        self.count = len(names_of_points)
        self.new: dict[int, str] = {}
        self._file = file
        self._exact: dict[str, list[int]] = defaultdict(list)
        self._folded: dict[str, list[int]] = defaultdict(list)
        for names_at in (slice(1), slice(1, None)):  # an id goes before another point's name
            taken = set(self._exact)
            for point, names in enumerate(names_of_points):
                for name in set(names[names_at]) - taken:
                    self._exact[name].append(point)
                    self._folded[folded(name)].append(point)

    def find(self, name: str, ends: Sequence[Point], places: dict[int, Point]) -> int:
        """Of several points of one name, it is the nearest to the line's ``ends``."""
        found = self._exact.get(name) or self._folded.get(folded(name))
        if not found:
            self.new[self.count] = name
            found = self._exact[name] = self._folded[folded(name)] = [self.count]
            self.count += 1
        if len(set(found)) == 1:
            return found[0]
        if not ends or any(point not in places for point in found):
            raise InputError(f"several points are called {name!r}", "Rename them", self._file)
        return min(found, key=lambda point: _to_nearer(places[point], ends))


def _to_nearer(place: Point, ends: Sequence[Point]) -> float:
    return min(math.dist(place, end) for end in ends)


def runs_backwards(
    nodes: Sequence[tuple[int, int]], ends: Sequence[Sequence[Point]], places: dict[int, Point]
) -> list[bool]:
    """Whether each line is drawn from its target to its source. Nodes with no place get one."""
    lines_at: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for line, pair in enumerate(nodes):
        for side, node in enumerate(pair):
            if node >= 0 and node not in places and ends[line]:
                lines_at[node].append((line, side))
    for node, ((line, side), *others) in lines_at.items():
        if others:
            places[node] = min(
                (ends[line][side], ends[line][1 - side]),
                key=lambda end: sum(_to_nearer(end, ends[at]) for at, _ in others[:_MOST_COMPARED]),
            )
    backwards = []
    for pair, drawn in zip(nodes, ends, strict=True):
        known = [(side, places[node]) for side, node in enumerate(pair) if node in places and drawn]
        as_drawn = sum(math.dist(place, drawn[side]) for side, place in known)
        backwards.append(sum(math.dist(place, drawn[1 - side]) for side, place in known) < as_drawn)
    for node, ((line, side), *_) in lines_at.items():
        places.setdefault(node, ends[line][side ^ backwards[line]])
    return backwards
