"""SNDlib's network files, native and XML. Modules, costs and limits on hops are not read."""

import re
from collections.abc import Iterator

from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError
from netnines.model.stated import Stated

_FILE_TYPE = re.compile(r"\s*\?SNDlib[^\n]{0,80}?type:\s*(\w{1,20})", re.IGNORECASE)
_SECTION = re.compile(r"([A-Za-z_]+)\s*\(\s*(\))?")
_NODE = re.compile(
    r"([^\s()]++)\s*+(?:\(\s*+(?:([^\s(),]++)[\s,]++([^\s(),]++)\s*+)?\)(?:\s*+\([^()]*+\))*+)?"
)
_LINK_OR_DEMAND = re.compile(
    r"([^\s()]++)\s*+\(\s*+([^\s()]++)\s++([^\s()]++)\s*+\)([^()]*+)(?:\([^()]*+\))?"
)


def read(document: Document) -> Graph:
    file, graph = document.file, Graph(document.file)
    is_xml = document.text.lstrip().startswith("<")
    declared = _FILE_TYPE.match(document.text)
    file_type = document.xml.tag if is_xml else declared[1].lower() if declared else "network"
    if file_type != "network":
        cause = f"this is an SNDlib {file_type} file, which holds no nodes or links"
        raise InputError(cause, "Give the network file of the same instance", file)
    if is_xml:
        _add_xml(graph, document.xml, file)
    else:
        _add_native(graph, document.text, file)
    if not graph.links:
        remedy = "Give an SNDlib network file, not one of demands alone"
        raise InputError("there are no links", remedy, file)
    if not any(link["capacity"] for link in graph.links):  # none is installed: it is to be designed
        graph.links = [{"id": link["id"]} for link in graph.links]
    graph.demands = read_demands(document)
    return graph


def _add_native(graph: Graph, text: str, file: str) -> None:
    for section, line, entry in _entries(text, file):
        if section == "NODES":
            if not (node := _NODE.fullmatch(entry)):
                raise InputError("this is not a node", "Write NAME ( X Y )", file, line)
            graph.add_node(node[1], {}, line)
            graph.positions.append(node[2] and _position(node[2], node[3], file, line))
        elif section == "LINKS":
            if not (link := _LINK_OR_DEMAND.fullmatch(entry)):
                raise InputError("this is not a link", "Write ID ( SOURCE TARGET ) ...", file, line)
            installed = _number(next(iter(link[4].split()), "0"))
            graph.add_link(link[2], link[3], {"id": link[1], "capacity": installed}, line)


def _entries(text: str, file: str) -> Iterator[tuple[str, int, str]]:
    """Each entry of each section, with the line where it starts."""
    section = ""
    pieces: list[str] = []
    depth = opened = 0
    for line, raw in enumerate(text.split("\n"), 1):
        content = raw.strip()
        if not content or content.startswith(("#", "?")):
            continue
        content = content.partition(" #")[0].rstrip()
        if not section:
            if not (start := _SECTION.fullmatch(content)):
                raise InputError(
                    "this stands outside every section", "Match the brackets", file, line
                )
            section, opened = "" if start[2] else start[1].upper(), line
        elif content == ")" and not depth:
            section = ""
        elif section != "META":
            pieces.append(content)
            depth += content.count("(") - content.count(")")
            if depth <= 0:
                yield section, line + 1 - len(pieces), " ".join(pieces)
                pieces, depth = [], 0
    if section:
        remedy = "Check that the file is complete"
        raise InputError(f"the {section} section is never closed", remedy, file, opened)


def _add_xml(graph: Graph, root: Element, file: str) -> None:
    for structure in root.all("networkStructure"):
        for nodes in structure.all("nodes"):
            graph.drawn |= nodes.attributes.get("coordinatesType") == "pixel"
            for node in nodes.all("node"):
                points = [
                    _position(each.text_of("x") or "", each.text_of("y") or "", file, each.line)
                    for each in node.all("coordinates")
                ]
                graph.add_node(node.required("id", file), {}, node.line)
                graph.positions.append(points[0] if points else None)
        for link in (link for links in structure.all("links") for link in links.all("link")):
            source, target = link.text_of("source"), link.text_of("target")
            if not source or not target:
                raise InputError("a link lacks <source> or <target>", "Add it", file, link.line)
            modules = [each.text_of("capacity") for each in link.all("preInstalledModule")]
            installed = _number(next(filter(None, modules), "0"))
            attributes = {"id": link.attributes.get("id", ""), "capacity": installed}
            graph.add_link(source, target, attributes, link.line)


def read_demands(document: Document) -> list[TrafficDemand]:
    """Also those of a file that has no links, as SNDlib's series of matrices are."""
    demands = []
    if document.text.lstrip().startswith("<"):
        for each in (each for found in document.xml.all("demands") for each in found.all("demand")):
            tags = "source", "target", "routingUnit", "demandValue"
            source, target, unit, value = (each.text_of(tag) or "" for tag in tags)
            name, amount = each.attributes.get("id", ""), _amount(unit or "1", value)
            demands.append(TrafficDemand(source, target, amount, name, line=each.line))
        return demands
    for section, line, entry in _entries(document.text, document.file):
        if section == "DEMANDS":
            found = _LINK_OR_DEMAND.fullmatch(entry)
            name, source, target, figures = found.groups() if found else (entry, "", "", "")
            amount = _amount(*figures.split()[:2])
            demands.append(TrafficDemand(source, target, amount, name, line=line))
    return demands


def _amount(routing_unit: str = "", value: str = "") -> Stated:
    try:
        return float(routing_unit) * float(value)
    except ValueError:
        return f"{routing_unit} times {value}" if value else None


def _number(text: str) -> Stated:
    try:
        return float(text)
    except ValueError:
        return text or None


def _position(x: str, y: str, file: str, line: int) -> tuple[float, float]:
    try:
        return float(x), float(y)
    except ValueError:
        cause = f"the coordinates {x[:20]!r} and {y[:20]!r} are not numbers"
        raise InputError(cause, "Write them as in 13.4 and 52.5", file, line) from None
