"""GML, as the Internet Topology Zoo, NetworkX, yEd and igraph write it."""

import html
import re
from typing import Any

from netnines.formats.assemble.defaults import with_defaults
from netnines.formats.assemble.graph import Graph
from netnines.formats.assemble.nesting import flatten
from netnines.formats.files.document import Document
from netnines.formats.files.text import DEEPEST_NESTING, too_deep
from netnines.formats.readers.graph_files import only_graph
from netnines.formats.tabular.cells import as_truth, literal
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_TOKEN = re.compile(r'\n|"[^"]*"|#[^\n]*|[\[\]"]|[^\s\[\]"]+')
_KEY = re.compile(r"[^\W\d][\w.\-]*")
_ENTITY = re.compile(r"&(?:#[0-9]{1,7}|#[xX][0-9a-fA-F]{1,6}|\w{1,32});")
_LIST_MARKER = "_networkx_list_start"
_STRUCTURE = frozenset({"graph", "node", "edge", "id", "label", "source", "target", "directed"})
_CHECK_SYNTAX = "Check the quotes and brackets here and just above"


class _Block(dict[str, Any]):
    """What stands between two brackets. A key that repeats holds a list."""

    __slots__ = ("line",)
    line: int

    def add(self, key: str, value: object) -> None:
        if key not in self:
            self[key] = [] if value == _LIST_MARKER else value
        elif isinstance(self[key], list):
            self[key].append(value)
        else:
            self[key] = [self[key], value]

    def blocks(self, key: str, file: str) -> list["_Block"]:
        found = self.get(key, [])
        found = found if isinstance(found, list) else [found]
        if not all(isinstance(each, _Block) for each in found):
            raise InputError(f"a {key} has no brackets", f"Write {key} [ ... ]", file, self.line)
        return found

    def name(self, key: str, owner: str, file: str) -> str:
        value = self.pop(key, None)
        if value is None or isinstance(value, list | dict):
            raise InputError(f"{owner} needs exactly one {key}", _CHECK_SYNTAX, file, self.line)
        return as_text(value)


def read(document: Document) -> Graph:
    file = document.file
    top = _parse(document.text, file)
    block = only_graph(top.blocks("graph", file), file)
    directed = as_truth(block.get("directed", "0"))
    if directed is None:
        raise InputError("'directed' is neither 0 nor 1", "Write one of them", file, block.line)
    nodes, links = block.blocks("node", file), block.blocks("edge", file)
    for each in (*nodes, *links):
        if "node" in each or "edge" in each:
            cause = "a node or an edge stands inside another"
            raise InputError(cause, "Close the bracket", file, each.line)
    if "node" in top or "edge" in top:
        raise InputError("a node or an edge stands outside the graph", "Match the brackets", file)
    graph = Graph(
        file=file,
        directed=directed,
        keys=[node.name("id", "a node", file) for node in nodes],
        labels=[as_text(node.get("label", node.get("name"))) for node in nodes],
        nodes=list(nodes),
        node_lines=[node.line for node in nodes],
        sources=[link.name("source", "an edge", file) for link in links],
        targets=[link.name("target", "an edge", file) for link in links],
        links=list(links),
        link_lines=[link.line for link in links],
        groups=block.get("groups"),
        multigraph=as_truth(block.get("multigraph")),
    )
    # yEd marks a box with isGroup, and what stands in it with the box's id as gid.
    by_key = dict(zip(graph.keys, nodes, strict=True))
    boxes = {key for key, node in by_key.items() if as_truth(node.pop("isGroup", None))}
    parents = {
        key: as_text(node.pop("gid")) for key, node in by_key.items() if boxes and "gid" in node
    }
    flatten(graph, parents, boxes, document.settings)
    return with_defaults(graph, block)


def _parse(text: str, file: str) -> _Block:
    block = _Block()
    block.line = line = 1
    outer: list[_Block] = []
    spellings: dict[str, str] = {}
    key = None
    for match in _TOKEN.finditer(text):
        token = match[0]
        first = token[0]
        if first == "\n":
            line += 1
        elif first == "#":
            continue
        elif key is None:
            if first == "]" and outer:
                block = outer.pop()
            else:
                key = spellings.get(token) or spellings.setdefault(token, _key(token, file, line))
        elif first == "[":
            if len(outer) == DEEPEST_NESTING:
                raise too_deep(file, line)
            outer.append(block)
            block = _Block()
            block.line = line
            outer[-1].add(key, block)
            key = None
        elif token in ("]", '"'):
            cause = f"{key} has no value" if first == "]" else "a quote is never closed"
            raise InputError(cause, _CHECK_SYNTAX, file, line)
        else:
            block.add(key, _unescaped(token[1:-1]) if first == '"' else literal(token))
            line += token.count("\n")
            key = None
    if outer or key:
        remedy = "Check that the file is complete"
        raise InputError("the file ends inside what opens here", remedy, file, block.line)
    return block


def _key(token: str, file: str, line: int) -> str:
    if not _KEY.fullmatch(token):
        raise InputError(f"{token[:40]!r} stands where a key should", _CHECK_SYNTAX, file, line)
    return token.lower() if token.lower() in _STRUCTURE else token


def _unescaped(text: str) -> str:
    # Only whole entities: html.unescape alone would also change 'R&not'.
    return _ENTITY.sub(lambda match: html.unescape(match[0]), text) if "&" in text else text
