"""GNPy's topology JSON: ROADMs, with one-way lines of fibres and amplifiers between them."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.directions import draft_of_pairs, paired, pairing_remarks
from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.readers.json_values import are_objects, inside, parse_json
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.typed import as_text

_FIBRES = ("Fiber", "RamanFiber")
_IN_LINE = (*_FIBRES, "Edfa", "Multiband_amplifier", "Fused")
_TYPES = ("Roadm", "Transceiver", *_IN_LINE)
_KM = {"km": 1.0, "m": 1e-3}


@dataclass
class _Line:
    source: str
    target: str
    km: float
    fibres: int


def read(document: Document) -> Draft | None:
    top = parse_json(document.text, document.file)
    top = inside(top, "gnpy-network-topology:topology") or top
    if isinstance(top, dict) and ("links" in top or "edges" in top):
        return None
    topology, graph = _Topology(top, document.file), Graph(file=document.file)
    names = topology.site_names()
    for uid, name in names.items():
        graph.add_node(name, {"name": uid}, 0)
        graph.positions.append((topology.place(uid, "longitude"), topology.place(uid, "latitude")))
    graph.node_lines.clear()
    lines = topology.lines(names)
    if not lines:
        remedy = "Connect the ROADMs through fibres"
        raise InputError("no line of this GNPy topology joins two sites", remedy, document.file)
    pairs = paired(lines)
    for pair in pairs:
        attributes = {"length_km": max(line.km for line in pair), "directed": len(pair) == 1}
        graph.add_link(pair[0].source, pair[0].target, attributes, 0)
    graph.link_lines.clear()
    graph.remarks += [*pairing_remarks(pairs, document.file), *topology.remarks(lines, names)]
    return draft_of_pairs(graph, document.settings)


class _Topology:
    def __init__(self, top: object, file: str) -> None:
        self._file = file
        self._elements: dict[str, dict[str, Any]] = {}
        self._unitless: list[str] = []
        self._on_a_line: set[str] = set()
        for element in self._records(top, "elements"):
            uid, type = as_text(element.get("uid")), element.get("type")
            if not uid or self._elements.setdefault(uid, element) is not element:
                cause = f"the uid {uid[:80]!r} is empty, or used twice"
                raise InputError(cause, "Give each element its own", file)
            if type not in _TYPES:
                cause = f"element {uid[:80]!r} has the type {str(type)[:40]!r}"
                raise InputError(cause, f"Use one of {', '.join(_TYPES)}", file)
        self._after: dict[str, dict[str, None]] = {uid: {} for uid in self._elements}
        self._before: dict[str, dict[str, None]] = {uid: {} for uid in self._elements}
        for connection in self._records(top, "connections"):
            tail, head = (as_text(connection.get(end)) for end in ("from_node", "to_node"))
            for uid in (tail, head):
                if uid not in self._elements:
                    cause = f"a connection ends at {uid[:80]!r}, which is not among the elements"
                    raise InputError(cause, nearest(uid[:200], self._elements), file)
            self._after[tail][head] = self._before[head][tail] = None

    def _records(self, top: object, key: str) -> list[dict[str, Any]]:
        if not are_objects(found := inside(top, key)):
            remedy = "Give GNPy's topology, not its equipment or its services"
            raise InputError(f"there is no list of {key!r}", remedy, self._file)
        return found

    def _type(self, uid: str) -> str:
        return str(self._elements[uid]["type"])

    def place(self, uid: str, key: str) -> object:
        return inside(self._elements[uid], "metadata", "location", key)

    def site_names(self) -> dict[str, str]:
        """The ROADMs, and the transceivers that end a fibre. Each is named after its city."""
        sites = [
            uid for uid in self._elements if self._type(uid) == "Roadm" or self._ends_line(uid)
        ]
        cities = {uid: as_text(self.place(uid, "city")) for uid in sites}
        uses = Counter([*cities.values(), *sites])
        return {uid: city if city and uses[city] == 1 else uid for uid, city in cities.items()}

    def _ends_line(self, uid: str) -> bool:
        if self._type(uid) != "Transceiver":
            return False
        ways = [[uid, *self._walk(n, way)] for way in (self._after, self._before) for n in way[uid]]
        return any(self._type(each) in _FIBRES for way in ways for each in way)

    def _walk(self, uid: str, onward: dict[str, dict[str, None]]) -> list[str]:
        """The elements from this one to the next ROADM or transceiver, or to a dead end."""
        way = [uid]
        while self._type(uid) in _IN_LINE:
            if len(self._after[uid]) > 1 or len(self._before[uid]) > 1:
                cause = f"the line branches at {uid[:80]!r}, which is no ROADM"
                raise InputError(cause, "Give it one connection in and one out", self._file)
            if not onward[uid]:
                break
            way.append(uid := next(iter(onward[uid])))
        return way

    def lines(self, names: dict[str, str]) -> list[_Line]:
        found = []
        for site, name in names.items():
            for way in (self._walk(first, self._after) for first in self._after[site]):
                if way[-1] in names:
                    self._on_a_line.update(way)
                    lengths = [self._km(uid) for uid in way if self._type(uid) in _FIBRES]
                    found.append(_Line(name, names[way[-1]], sum(lengths), len(lengths)))
        return found

    def _km(self, uid: str) -> float:
        length, unit = (
            inside(self._elements[uid], "params", k) for k in ("length", "length_units")
        )
        if unit is None:
            self._unitless.append(uid)
            unit = "km"
        try:
            km = float(str(length)) * _KM[str(unit)]
        except (ValueError, KeyError):
            km = math.nan
        if not 0 <= km < math.inf:
            cause = f"fibre {uid[:80]!r} has the length {str(length)[:40]} {str(unit)[:20]}"
            raise InputError(cause, "Give a length of 0 or more, in km or m", self._file)
        return km

    def remarks(self, lines: list[_Line], names: dict[str, str]) -> Iterator[Remark]:
        if any(self._type(uid) == "Transceiver" and uid not in names for uid in self._elements):
            said = "The sites are the ROADMs; their transceivers were left out."
            yield assumption("transceivers-left-out", said, self._file)
        if any(line.fibres > 1 for line in lines):
            said = (
                "Fibres that follow each other through amplifiers or splices are one link, as long "
                "as all of them. The amplifiers are no sites, and never fail."
            )
            yield assumption("fibres-in-series", said, self._file)
        fibres = (uid for uid in self._elements if self._type(uid) in _FIBRES)
        if loose := [repr(uid) for uid in fibres if uid not in self._on_a_line]:
            said = f"Left out {counted(len(loose), 'fibre')} on no line between two sites: "
            said += f"{some(loose, 3)}. Add the missing connections."
            yield warning("loose-fibres", said, self._file)
        if self._unitless:
            said = f"The lengths of {some(self._unitless, 3)} were taken as km. Give length_units."
            yield warning("fibre-length-unit", said, self._file)
