"""GEXF, as Gephi and NetworkX write it."""

from netnines.formats.assemble.defaults import with_defaults
from netnines.formats.assemble.graph import Graph
from netnines.formats.assemble.nesting import flatten
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.formats.readers.graph_files import KIND_OF_TAG, changes_over_time, only_graph
from netnines.formats.tabular.cells import literal
from netnines.formats.tabular.synonyms import header_key, meanings
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_IS_DIRECTED = {"directed": True, "undirected": False, "mutual": False}
_TIMES = {"start", "end", "startopen", "endopen", "timestamp", "timestamps", "intervals"}


def read(document: Document) -> Graph:
    file = document.file
    top, graph = only_graph(document.xml.all("graph"), file), Graph(file=file)
    for_nodes, for_edges = (_Declared(top, tag, file) for tag in KIND_OF_TAG)
    nodes, edges = list(top.descendants("node")), list(top.descendants("edge"))
    _add_links(graph, edges, for_edges, top.attributes.get("defaultedgetype", "undirected"))
    parents: dict[str, str] = {}
    for node in nodes:
        key, attributes = as_text(node.required("id", file)), for_nodes.of(node)
        graph.add_node(key, attributes, node.line)
        graph.labels.append(as_text(node.attributes.get("label")))
        inner = (each for held in node.all("nodes") for each in held.all("node"))
        parents |= {as_text(each.required("id", file)): key for each in inner}
        listed = (each.attributes.get("for") for each in node.descendants("parent"))
        if parent := node.attributes.get("pid") or (node.all("parents") and next(listed, None)):
            parents[key] = as_text(parent)
    flatten(graph, parents, set(parents.values()), document.settings)
    timed = (e for e in (*nodes, *edges) if e.all("spells") or _TIMES & e.attributes.keys())
    if first := next(timed, None):
        graph.remarks.append(changes_over_time(file, first.line))
    defaults = {"node_default": for_nodes.defaults, "edge_default": for_edges.defaults}
    return with_defaults(graph, defaults)


class _Declared:
    """The attributes that the file declares for its nodes, or for its edges."""

    def __init__(self, graph: Element, tag: str, file: str) -> None:
        self.file, self._kind = file, KIND_OF_TAG[tag]
        self._by_id = {
            each.required("id", file): each
            for held in graph.all("attributes")
            if held.attributes.get("class") == tag
            for each in held.all("attribute")
        }
        self.defaults = dict(
            self._named(code, default)
            for code, each in self._by_id.items()
            if (default := each.text_of("default"))
        )

    def of(self, element: Element) -> dict[str, object]:
        found: dict[str, object] = {}
        for each in (value for held in element.all("attvalues") for value in held.children):
            code = each.attributes.get("for") or each.required("id", self.file)  # 'id' in GEXF 1.0
            if code not in self._by_id and code != "weight":
                cause = f"the attribute {code[:40]!r} is not declared"
                raise InputError(cause, "Add an <attribute> for it", self.file, each.line)
            name, value = self._named(code, each.attributes.get("value", ""))
            is_read = header_key(name) in meanings(self._kind)
            if value != "" and found.setdefault(name, value) != value and is_read:
                remedy = "Keep the value that holds now"
                raise InputError(f"{name} is given twice", remedy, self.file, each.line)
        return found

    def _named(self, code: str, text: str) -> tuple[str, object]:
        declared = self._by_id[code].attributes if code in self._by_id else {}
        name, type = declared.get("title", code), declared.get("type", "").lower()
        if type.startswith("list") and text.startswith("["):  # before GEXF 1.3, 'a|b'
            return name, [each.strip(" '\"") for each in text.strip("[]").split(",")]
        return name, literal(text) if type in ("double", "float", "bigdecimal") else text


def _add_links(graph: Graph, edges: list[Element], declared: _Declared, default: str) -> None:
    # Gephi and NetworkX number the edges, which names none of them.
    named = not all(edge.attributes.get("id", "0").isdigit() for edge in edges)
    for edge in edges:
        type = edge.attributes.get("type", default).strip().lower()
        if type not in _IS_DIRECTED:
            remedy = "Write directed, undirected or mutual"
            raise InputError(f"an edge's type is {type[:40]!r}", remedy, graph.file, edge.line)
        attributes = declared.of(edge)
        attributes.pop("networkx_key", None)
        attributes.setdefault("directed", _IS_DIRECTED[type])
        for name in ("label", "kind", "weight", "id"):
            if name in edge.attributes and (named or name != "id"):
                attributes.setdefault(name, edge.attributes[name])
        source, target = (edge.required(end, declared.file) for end in ("source", "target"))
        graph.add_link(source, target, attributes, edge.line)
