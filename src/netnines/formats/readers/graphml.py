"""GraphML, with yEd's labels and groups of nodes."""

from dataclasses import dataclass, field

from netnines.formats.assemble.defaults import defaults_taken
from netnines.formats.assemble.demands import graph_demands
from netnines.formats.assemble.graph import Graph
from netnines.formats.assemble.nesting import flatten
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.formats.readers.graph_files import KIND_OF_TAG, only_graph
from netnines.formats.readers.json_values import parse_json
from netnines.formats.tabular.cells import literal
from netnines.formats.tabular.synonyms import header_key, meanings
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_NUMERIC_TYPES = ("double", "float")


@dataclass
class _Keys:
    """The attributes that the file declares."""

    file: str
    names: dict[str, str] = field(default_factory=dict)
    numeric: set[str] = field(default_factory=set)
    defaults: dict[str, dict[str, object]] = field(default_factory=dict)
    defaults_used: dict[tuple[str, str], object] = field(default_factory=dict)

    def declare(self, key: Element) -> None:
        code = key.required("id", self.file)
        self.names[code] = name = key.attributes.get("attr.name", code)
        if key.attributes.get("attr.type") in _NUMERIC_TYPES:
            self.numeric.add(code)
        if default := key.text_of("default"):
            owner = key.attributes.get("for", "all")
            for tag in KIND_OF_TAG if owner == "all" else [owner]:
                self.defaults.setdefault(tag, {})[name] = self._value(code, default)

    def attributes_of(self, element: Element, with_defaults: bool = True) -> dict[str, object]:
        found: dict[str, object] = {}
        kind = KIND_OF_TAG.get(element.tag, "nodes")
        for data in element.all("data"):
            code = data.required("key", self.file)
            name = self.names.get(code, code)
            if code not in self.names and header_key(code) not in meanings(kind):
                cause = f"the key {code!r} is not declared"
                raise InputError(cause, "Add a <key> for it", self.file, data.line)
            value = self._value(code, data.text)
            if data.text and found.setdefault(name, value) != value:
                raise InputError(f"{name} is given twice", "Delete one", self.file, data.line)
        for name, value in self.defaults.get(element.tag, {}).items():
            if with_defaults and name not in found:
                found[name] = self.defaults_used[element.tag, name] = value
        return found

    def _value(self, code: str, text: str) -> object:
        return literal(text) if code in self.numeric else text


def read(document: Document) -> Graph:
    root, file = document.xml, document.file
    keys = _Keys(file)
    for key in root.all("key"):
        keys.declare(key)
    top, graph = only_graph(root.all("graph"), file), Graph(file=file)
    nodes, edges = _flattened(top, file)
    from_yed = any("yfiles.type" in key.attributes for key in root.all("key"))
    _add_links(graph, edges, keys, from_yed)
    groups, demands = map(keys.attributes_of(top).get, ("groups", "demands"))
    if isinstance(demands, str) and demands.startswith('[{"'):
        graph.demands = graph_demands(parse_json(demands, file))
    if isinstance(groups, str) and groups.startswith(("{", "[")):
        graph.groups = parse_json(groups, file)
    flatten(graph, *_add_nodes(graph, nodes, keys), document.settings)
    for (tag, name), value in keys.defaults_used.items():
        if tag in KIND_OF_TAG:
            graph.remarks += defaults_taken(KIND_OF_TAG[tag], {name: value}, file)
    return graph


def _flattened(top: Element, file: str) -> tuple[list[Element], list[tuple[Element, bool]]]:
    """The nodes and edges of a graph and those nested in it; each edge with its graph's default."""
    nodes, edges = [], []
    graphs = [(top, "undirected")]
    for graph, inherited in graphs:
        default = graph.attributes.get("edgedefault", inherited).strip().lower()
        if default not in ("directed", "undirected"):
            remedy = "Write directed or undirected"
            raise InputError(f"edgedefault is {default[:40]!r}", remedy, file, graph.line)
        for child in graph.children:
            if child.tag == "node":
                nodes.append(child)
                graphs += [(inner, default) for inner in child.all("graph")]
            elif child.tag == "locator" or (child.tag == "edge" and child.all("graph")):
                cause = "a part of the graph stands in another file, or inside an edge"
                raise InputError(cause, "List its nodes and edges in this graph", file, child.line)
            elif child.tag == "edge":
                edges.append((child, default == "directed"))
            elif child.tag == "hyperedge":
                remedy = "Replace it by a node with a link to each end"
                raise InputError("a hyperedge is not a link", remedy, file, child.line)
    return nodes, edges


def _add_links(
    graph: Graph, edges: list[tuple[Element, bool]], keys: _Keys, from_yed: bool
) -> None:
    codes = [edge.attributes.get("id") for edge, _ in edges]
    # yEd numbers its edges, and NetworkX puts a multigraph's keys here: neither names a link.
    named = not from_yed and not all(code is None or code.isdigit() for code in codes)
    for (edge, directed), code in zip(edges, codes, strict=True):
        attributes = keys.attributes_of(edge)
        attributes.setdefault("directed", edge.attributes.get("directed", directed))
        if named:
            attributes.setdefault("id", code)
        source, target = (edge.required(end, keys.file) for end in ("source", "target"))
        graph.add_link(source, target, attributes, edge.line)


def _add_nodes(graph: Graph, nodes: list[Element], keys: _Keys) -> tuple[dict[str, str], set[str]]:
    """Gives the box that each node stands in, and the boxes."""
    linked = {*graph.sources, *graph.targets}
    parents, boxes = dict[str, str](), set[str]()
    for node in nodes:
        key = as_text(node.required("id", keys.file))
        inner = [each for held in node.all("graph") for each in held.all("node")]
        parents |= {as_text(each.required("id", keys.file)): key for each in inner}
        is_frame = node.all("graph") or "yfiles.foldertype" in node.attributes
        if inner or (is_frame and key not in linked):
            boxes.add(key)
        attributes = keys.attributes_of(node, with_defaults=key in linked or key not in boxes)
        drawn = (each.text for data in node.all("data") for each in data.descendants("NodeLabel"))
        label = attributes.get("label") or attributes.get("Label") or next(filter(None, drawn), "")
        graph.add_node(key, attributes, node.line)
        graph.labels.append(as_text(label))
    return parents, boxes
