"""Net2Plan designs: one layer, with the risks that it takes from the layers below."""

import math
import re
import sys
from collections.abc import Iterable, Iterator, Sequence

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.directions import draft_of_pairs, pairing_remarks
from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.formats.profiles import profile
from netnines.formats.readers.net2plan_design import Arc, Design, Layer, is_up, user_attributes
from netnines.formats.readers.net2plan_risks import Risks
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.stated import stated_value
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.stated import EachWay, Quantity, Stated
from netnines.model.text import Words, fix, joined, option
from netnines.model.units import BIT_RATE, BIT_RATE_NAMES

_DEFAULT_NAME = re.compile(r"(?:Link|Demand|Node)[- ][0-9]+")
_USUAL_KM_PER_SECOND = 200_000.0
_SPEED = "propagationSpeedInKmPerSecond"
_WEIGHTS = profile("net2plan")["weights"]

_Pair = tuple[Arc, ...]


def read(document: Document) -> Draft:
    design, settings = Design(document.xml, document.file), document.settings
    graph = Graph(file=document.file)
    layer = _chosen_layer(design, settings, graph.remarks)
    risks = Risks(design, layer, settings)
    pairs = risks.links
    linked = {end for arc in layer.arcs for end in (arc.source, arc.target)}
    every = (arc for each in design.layers for arc in each.arcs)
    elsewhere = {end for arc in every for end in (arc.source, arc.target)} - linked
    for name, node in design.nodes.items():
        if name not in elsewhere and name not in design.virtual:
            attributes = user_attributes(node) | {"groups": risks.of_node[name] or None}
            graph.add_node(name, _filled(attributes | _status(is_up(node))), node.line)
            graph.positions.append((node.attributes.get("xCoord"), node.attributes.get("yCoord")))
    if elsewhere:
        said = f"Left out, as only other layers reach them: {some(sorted(elsewhere))}."
        graph.remarks.append(assumption("nodes-of-other-layers", said, design.file))
    if design.virtual:
        said = "The virtual nodes for anycast, and their links, were left out."
        graph.remarks.append(assumption("virtual-nodes", said, design.file))
    graph.remarks += pairing_remarks(pairs, design.file)
    traffic = _Traffic(design, layer)
    for pair in pairs:
        _add_link(graph, pair, risks, traffic)
    if not any(arc.km for arc in layer.arcs):  # they were never filled in
        graph.links = [_filled({**link, "length_km": None}) for link in graph.links]
    lists = (each.get("groups", ()) for each in (*graph.nodes, *graph.links))
    used = {name for names in lists for name in names}
    graph.groups = [record for name, record in risks.groups.items() if name in used]
    graph.remarks += _risk_remarks(pairs, risks, design.file)
    graph.demands = traffic.demands(graph.remarks)
    if graph.demands and any(link["metric"] == 1 for link in graph.links):
        said = f"As in Net2Plan, a link's metric is its {_WEIGHTS[0]}, or else 1."
        graph.remarks.append(assumption("default-metric", said, design.file))
    return draft_of_pairs(graph, settings)


def read_demands(document: Document, nodes: Sequence[str]) -> list[TrafficDemand]:
    """Those of a traffic file, whose nodes may only be numbered, for a network with ``nodes``."""
    design = Design(document.xml, document.file)
    loaded = [layer for layer in design.layers if layer.element.all("demand")]
    if not loaded:
        return []
    demands = _Traffic(design, max(loaded, key=_is_default)).demands(document.remarks)
    numbered = [name for name in design.nodes if _DEFAULT_NAME.fullmatch(name)]
    if len(numbered) != len(nodes) or set(numbered) == set(nodes):
        return demands
    said = "The traffic file only numbers its nodes. As in Net2Plan, they were matched by order: "
    said += f"{numbered[0]!r} is {nodes[0]!r}. Check that the network lists them in that order."
    document.remarks.append(warning("demands-by-order", said, design.file))
    name = dict(zip(numbered, nodes, strict=True)).get
    return [d._replace(source=name(d.source, ""), target=name(d.target, "")) for d in demands]


def _is_default(layer: Layer) -> bool:
    return layer.element.attributes.get("isDefaultLayer") == "true"


def _chosen_layer(design: Design, settings: Settings, remarks: list[Remark]) -> Layer:
    layers = {layer.name: layer for layer in design.layers if layer.arcs}
    if not layers:
        raise InputError("the design has no links", "Add them in Net2Plan", design.file)
    settings.read_layers = True
    choices = joined(" or ", (fix(layer=name) for name in layers))
    if wanted := settings.layer:
        called = [name for name in layers if name.casefold() == wanted.casefold()]
        if not called:
            cause = option("layer", wanted) + ": the design has no such layer with links"
            raise InputError(cause, "Give " + choices, design.file, code="unknown-layer")
        return layers[wanted if wanted in layers else called[0]]
    chosen = max(layers.values(), key=_is_default)
    if others := some([repr(name) for name in layers if name != chosen.name]):
        said = f"The figures are for the layer {chosen.name!r}. The design also has {others}: "
        how: Words = "choose with " + choices + "."
        if settings.is_below:  # the option is for the network above
            how = "to use another, make it the default layer in Net2Plan."
        remarks.append(warning("several-layers", said + how, design.file, chosen.element.line))
    return chosen


def _filled(attributes: dict[str, object]) -> dict[str, object]:
    return {key: value for key, value in attributes.items() if value not in (None, "")}


def _status(up: bool) -> dict[str, object]:
    return {} if up else {"status": "out"}


def _own_name(element: Element) -> str:
    name = element.attributes.get("name", "").strip()
    return "" if _DEFAULT_NAME.fullmatch(name) else name


def _add_link(graph: Graph, pair: _Pair, risks: Risks, traffic: "_Traffic") -> None:
    """One link for each of its ways: as they share their risks, that is exact."""
    out, ways = pair[0], risks.ways(pair)
    own, data = user_attributes(*(arc.element for arc in pair)), risks.failure_data(pair)
    own = {key: value for key, value in own.items() if key not in _WEIGHTS}
    if any(risks.span_name(pair) in way for way in ways):
        own, data = {key: value for key, value in own.items() if key not in data}, {}
    stated = {
        "id": _own_name(out.element),
        "length_km": max(arc.km for arc in pair),
        "directed": len(pair) == 1,
        **traffic.columns(pair, len(ways) or 1),
        **_status(bool(ways)),
    }
    for way in ways or [frozenset()]:
        attributes = own | _filled(stated)
        if way:
            attributes["groups"] = sorted(way)
            if not data:
                attributes["availability"] = 1
        graph.add_link(out.source, out.target, attributes, out.element.line)


def _risk_remarks(pairs: list[_Pair], risks: Risks, file: str) -> Iterator[Remark]:
    def named(chosen: Iterable[_Pair]) -> str:
        return some([f"{pair[0].source}-{pair[0].target}" for pair in chosen], 3)

    if routed := sum(map(risks.is_routed, pairs)):
        said = f"The design routes {counted(routed, 'link')} over other links. "
        said += "Each fails with those, and not by its own length."
        yield assumption("routed-links", said, file)
        if names := named(p for p in pairs if not risks.is_routed(p) and not any(risks.ways(p))):
            said = f"The design gives no route through a layer below for {names}, so each fails "
            said += "alone, by its length. Couple each to a demand with a route."
            yield warning("uncoupled-links", said, file)
    if risks.has_groups:
        said = "As in Net2Plan, a link in a shared-risk group fails only with its groups, and not "
        yield assumption("fails-only-with-groups", said + "also by its length.", file)
        if names := named(filter(risks.fails_by_length, pairs)):
            said = f"No shared-risk group covers {names}, or a link that carries them. In Net2Plan "
            said += "such links never fail; here they fail by length. Put each in a group."
            yield warning("links-in-no-group", said, file)
    if names := named(pair for pair in pairs if len(risks.ways(pair)) > 1):
        said = (
            f"Several routes carry {names}. Each route is a link of its own, with an equal share "
            "of the capacity. That is exact for connectivity; for traffic, check the shares."
        )
        yield warning("several-routes", said, file)
    if names := some(sorted(risks.unrouted), 3):
        said = f"The demands that carry {names} have no fixed routes, so the risks below them "
        said += "are not counted. Give them source routing."
        yield warning("no-fixed-routes", said, file)
    if names := some(risks.dynamic):
        said = f"Dynamic groups are not counted, as the file does not list their members: {names}."
        yield warning("dynamic-groups", f"{said} Make them ordinary groups.", file)


class _Traffic:
    """A layer's capacities and demands. They may differ in unit, as frequency slots and Gbit/s."""

    def __init__(self, design: Design, layer: Layer) -> None:
        self._design, self._layer = design, layer
        self._capacity_unit, self._demand_unit = (
            header_key(layer.element.attributes.get(name, ""))
            for name in ("linkCapacityUnitsName", "demandTrafficUnitsName")
        )
        self._in_bits = self._capacity_unit in BIT_RATE and self._demand_unit in BIT_RATE

    def _stated(self, number: float, unit: str) -> Stated:
        return Quantity.of(number, BIT_RATE_NAMES[BIT_RATE[unit]]) if self._in_bits else number

    def columns(self, pair: _Pair, ways: int) -> dict[str, object]:
        out, back = (self._of_arc(arc, ways) for arc in (pair[0], pair[-1]))
        bundles = [self._design.bundle_of[a.id].id for a in pair if a.id in self._design.bundle_of]
        return {"bundle": f"bundle {min(bundles)}" if bundles else None} | {
            name: value
            if value == back[name]
            else EachWay.of(pair[0].source, value, pair[0].target, back[name])
            for name, value in out.items()
        }

    def _of_arc(self, arc: Arc, ways: int) -> dict[str, Stated]:
        capacity = self._design.number(arc.element, "capacity") / ways
        speed = _USUAL_KM_PER_SECOND
        if _SPEED in arc.element.attributes:
            speed = _positive(arc.element, _SPEED) or math.inf
        given = user_attributes(self._design.bundle_of.get(arc.id, arc).element)
        weight = next((given[key] for key in (*_WEIGHTS, "metric") if key in given), 1)
        return {
            "capacity": self._stated(capacity, self._capacity_unit),
            "metric": stated_value(weight, COLUMNS["links"]["metric"]),
            "latency_ms": None if speed == _USUAL_KM_PER_SECOND else 1000 * arc.km / speed,
        }

    def demands(self, remarks: list[Remark]) -> list[TrafficDemand]:
        design, found = self._design, self._layer.element.all("demand")
        if multicast := len(self._layer.element.all("multicastDemand")):
            said = f"Not read: {counted(multicast, 'multicast demand')}."
            remarks.append(assumption("unread-demands", said, design.file))
        real = [each for each in found if design.end(each, "ingressNodeId") not in design.virtual]
        real = [each for each in real if design.end(each, "egressNodeId") not in design.virtual]
        if chains := len(found) - len(real):
            said = f"Not read: {counted(chains, 'service chain')} between virtual nodes."
            remarks.append(assumption("unread-demands", said, design.file))
        bundles = {design.carriers.get(arc.id) for arc in self._layer.arcs}
        found = [each for each in real if each.attributes.get("id") not in bundles]
        loads = [1.0 if self._in_bits else self._load_per_unit(each) for each in found]
        units = {self._capacity_unit, self._demand_unit} - {""}
        if any(load not in (None, 1.0) for load in loads) or (len(units) > 1 and not self._in_bits):
            if None in loads:
                said = "The demands were not read: they are not in the unit of the capacities."
                remarks.append(assumption("unread-demands", said, design.file))
                return []
            said = "Each demand was taken as the capacity that it occupies on its routes."
            remarks.append(assumption("demands-as-occupied", said, design.file))
        return [
            TrafficDemand(
                design.end(each, "ingressNodeId"),
                design.end(each, "egressNodeId"),
                self._stated(
                    design.number(each, "offeredTraffic") * (load or 1), self._demand_unit
                ),
                _own_name(each),
                _positive(each, "maximumAcceptableE2EWorstCaseLatencyInMs"),
                each.line,
            )
            for each, load in zip(found, loads, strict=True)
        ]

    def _load_per_unit(self, demand: Element) -> float | None:
        """The capacity that a unit of the demand takes on a link, where its routes show that."""
        carried = occupied = 0.0
        for route in self._design.routes.get(demand.attributes.get("id", ""), ()):
            if amount := _positive(route, "currentCarriedTrafficIfNotFailing"):
                carried += amount
                occupied += _positive(route, "currentLinksAndResourcesOccupationIfNotFailing") or 0
        return round(occupied / carried, 12) if occupied else None


def _positive(element: Element, attribute: str) -> float | None:
    """The attribute's first number. Net2Plan writes -1, 0 or the largest double for none."""
    try:
        number = float(element.attributes[attribute].split()[0])
    except (KeyError, IndexError, ValueError):
        return None
    return number if 0 < number < math.sqrt(sys.float_info.max) else None
