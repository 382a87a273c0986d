"""What a Net2Plan design (.n2p) holds: nodes, layers of one-way links, routes and risk groups."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field

from netnines.formats.files.markup import Element
from netnines.formats.profiles import profile, word_set
from netnines.formats.tabular.cells import literal
from netnines.model.errors import InputError
from netnines.model.names import made_distinct

_FIRST_VERSION_READ_WHOLE = 5


@dataclass
class Arc:
    """A one-way link. ``source`` and ``target`` are the names of its nodes."""

    id: str
    source: str
    target: str
    km: float
    element: Element


@dataclass
class Layer:
    name: str
    element: Element
    arcs: list[Arc] = field(default_factory=list)


def is_up(element: Element) -> bool:
    return element.attributes.get("isUp", "true").strip().lower() != "false"


def _is_virtual(node: Element) -> bool:
    tags = (tag.attributes.get("value") for tag in node.all("tag"))
    return not word_set("net2plan", "virtual_nodes").isdisjoint(tags)


def _from_version_1(old: Element) -> Element:
    """Version 1 has no layers, and knows its elements by their order."""
    names = profile("net2plan")["version_1"]
    root, layer = Element("network", {}, old.line), Element("layer", {}, old.line)
    root.children = [layer, *old.descendants("srg")]
    for tag, parent in ("node", root), ("link", layer), ("demandEntry", layer):
        for number, each in enumerate(old.descendants(tag)):
            element = Element(tag.removesuffix("Entry"), {"id": str(number)}, each.line)
            parent.children.append(element)
            for key, value in each.attributes.items():
                if key in names:
                    element.attributes[names[key]] = value
                else:
                    element.children.append(Element("attribute", {"key": key, "value": value}, 0))
    return root


def user_attributes(*elements: Element) -> dict[str, object]:
    """Those that have a value. The first element's count most."""
    found = (each.attributes for owner in elements[::-1] for each in owner.all("attribute"))
    return {each.get("key", ""): literal(each["value"]) for each in found if each.get("value")}


class Design:
    """Ids are unique in the whole design."""

    def __init__(self, root: Element, file: str) -> None:
        root = _from_version_1(root) if root.all("physicalTopology") else root
        self.root, self.file = root, file
        self._require_known_version()
        nodes = root.all("node")
        ids = [node.required("id", file) for node in nodes]
        given = (each.attributes.get("name", "").strip() for each in nodes)
        names = made_distinct(name or f"Node {id}" for name, id in zip(given, ids, strict=True))
        self.nodes = dict(zip(names, nodes, strict=True))
        self._names = dict(zip(ids, names, strict=True))
        self.virtual = {name for name, node in self.nodes.items() if _is_virtual(node)}
        """The two nodes at which Net2Plan's NIW library starts and ends its service chains."""
        layers = root.all("layer")
        titles = (each.attributes.get("name", "").strip() or "Layer" for each in layers)
        self.layers = [*map(Layer, made_distinct(titles), layers)]
        self.routes: dict[str, list[Element]] = {}
        """By the id of their demand."""
        for layer in self.layers:
            for link in layer.element.all("link"):
                ends = (self.end(link, end) for end in ("originNodeId", "destinationNodeId"))
                source, target = ends
                km = self.number(link, "lengthInKm")
                layer.arcs.append(Arc(link.required("id", file), source, target, km, link))
            for route in layer.element.descendants("route"):
                self.routes.setdefault(route.required("demandId", file), []).append(route)
        self.arcs = {arc.id: arc for layer in self.layers for arc in layer.arcs}
        if len(self.arcs) + len(self._names) < len(ids) + sum(len(e.arcs) for e in self.layers):
            raise InputError("two nodes or two links have one id", "Save it again", file)
        for layer in self.layers:
            layer.arcs = [arc for arc in layer.arcs if not self.is_virtual(arc)]
        self._resources = {each.attributes.get("id") for each in root.all("resource")}
        self.carriers = self._carriers()
        """For each link that is coupled to a demand, that demand's id."""
        self.bundle_of = {
            member.id: arc for layer in self.layers for arc, member in self._bundled(layer)
        }
        """By the id of a member, the link that stands for its bundle."""

    def _bundled(self, layer: Layer) -> Iterator[tuple[Arc, Arc]]:
        """A bundle is coupled to a demand whose every route is one link of the same layer."""
        own = {arc.id for arc in layer.arcs}
        for arc in layer.arcs:
            paths = self.paths_under(arc)
            if all(len(path) == 1 and path[0].id in own and path[0] is not arc for path in paths):
                yield from ((arc, path[0]) for path in paths)

    def paths_under(self, arc: Arc) -> list[list[Arc]]:
        """The routes of the demand that carries a link, if one does."""
        return [*map(self._path, self.routes.get(self.carriers.get(arc.id, ""), ()))]

    def is_virtual(self, arc: Arc) -> bool:
        return arc.source in self.virtual or arc.target in self.virtual

    def _require_known_version(self) -> None:
        version = self.root.attributes.get("version", "")
        number = int(version) if version.isdecimal() and len(version) < 4 else 0
        is_plain = len(self.root.all("layer")) == 1 and not any(self.root.descendants("srg"))
        if number < _FIRST_VERSION_READ_WHOLE and not is_plain:
            cause = "this design is in one of Net2Plan's early formats"
            raise InputError(cause, "Open it in a current Net2Plan, and save it", self.file)

    def _carriers(self) -> dict[str, str]:
        found: dict[str, str] = {}
        for tag, links, demand in (
            ("layerCouplingDemand", "upperLayerLinkId", "lowerLayerDemandId"),
            ("layerCouplingMulticastDemand", "upperLayerLinkIds", "lowerLayerDemandId"),
            ("sameLayerCouplingDemand", "layerLinkId", "layerDemandId"),
        ):
            for each in self.root.all(tag):
                ids = each.required(links, self.file).split()
                found |= dict.fromkeys(ids, each.required(demand, self.file))
        return found

    def end(self, element: Element, attribute: str) -> str:
        return self.node(element.required(attribute, self.file), element)

    def node(self, id: str, element: Element) -> str:
        if id not in self._names:
            raise self.unknown("node", id, element)
        return self._names[id]

    def unknown(self, kind: str, id: str, element: Element) -> InputError:
        cause = f"<{element.tag}> names the {kind} {id[:40]!r}, which the design lacks"
        return InputError(cause, "Check that the file is complete", self.file, element.line)

    def number(self, element: Element, attribute: str) -> float:
        text = element.required(attribute, self.file)
        try:
            number = float(text)
        except ValueError:
            number = math.nan
        if not number >= 0:
            cause = f"{attribute} is {text[:40]!r}"
            raise InputError(cause, "Give a number of 0 or more", self.file, element.line)
        return number

    def _path(self, route: Element) -> list[Arc]:
        """A route's links, without the resources that it passes."""
        ids = route.required("currentPath", self.file).split()
        if unknown := [id for id in ids if id not in self.arcs and id not in self._resources]:
            raise self.unknown("link", unknown[0], route)
        arcs = (self.arcs[id] for id in ids if id in self.arcs)
        return [arc for arc in arcs if not self.is_virtual(arc)]
