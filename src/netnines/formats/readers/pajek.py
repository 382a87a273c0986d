"""Pajek networks (.net), and projects (.paj) that hold one."""

import re
from dataclasses import dataclass, field

from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.readers.graph_files import changes_over_time, only_graph
from netnines.formats.tabular.cells import literal
from netnines.model.errors import InputError
from netnines.model.remarks import warning

_WORD = re.compile(r'"([^"]*)"|(\S+)')
_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")
_WHOLE = re.compile(r"[0-9]{1,12}")
_TIMES = re.compile(r"\s\[[0-9*,\- ]+\]\s*$")
_SHAPES = {"ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"}
_LOOKS = re.compile(
    r"(?i)[sxy]_(?:size|fact)|phi|[rqwcpsa]|[ibl]c|bw|l[arp]|lphi|fos|font|ap|[hak][12]"
)
_LINKS = ("edges", "arcs", "edgeslist", "arcslist", "matrix")
_OTHER_OBJECTS = ("partition", "vector", "permutation", "cluster", "hierarchy")

_Row = tuple[int, list[str]]


@dataclass
class _Section:
    name: str
    line: int
    words: list[str]
    rows: list[_Row] = field(default_factory=list)


def read(document: Document) -> Graph:
    graph = Graph(file=document.file)
    sections = _sections(document.text, graph)
    vertices = only_graph([each for each in sections if each.name == "vertices"], document.file)
    first_mode = _add_nodes(graph, vertices, most=len(document.text) + 1000)
    for section in sections:
        if section.name == "matrix":
            _add_matrix(graph, section, first_mode)
        elif section.name in _LINKS:
            _add_links(graph, section)
    if len({each.words[0] for each in sections if each.words and each.name in _LINKS}) > 1:
        said = "The links of all the file's relations were counted. Delete those that are no links."
        graph.remarks.append(warning("several-relations", said, graph.file))
    return graph


def _sections(text: str, graph: Graph) -> list[_Section]:
    sections: list[_Section] = []
    in_network, first_timed = True, None
    for line, content in enumerate(text.split("\n"), 1):
        content, times = _TIMES.subn("", content.strip())
        if times and not first_timed:
            first_timed = line
        if not content or content.startswith("%"):
            continue
        words = [quoted or bare for quoted, bare in _WORD.findall(content)]
        if content.startswith("*"):
            name = words[0][1:].lower()
            if name == "network" or name in _OTHER_OBJECTS:
                in_network = name == "network"
            elif name not in ("vertices", *_LINKS):
                remedy = "Write *Vertices, *Edges, *Arcs, *Edgeslist, *Arcslist or *Matrix"
                raise InputError(f"{words[0][:40]!r} is not known", remedy, graph.file, line)
            elif in_network:
                sections.append(_Section(name, line, words[1:]))
        elif in_network and not sections:
            raise InputError("this stands before *Vertices", "Delete it", graph.file, line)
        elif in_network:
            sections[-1].rows.append((line, words))
    if first_timed:
        graph.remarks.append(changes_over_time(graph.file, first_timed))
    return sections


def _add_nodes(graph: Graph, section: _Section, most: int) -> int:
    """Gives the number of nodes in the first mode of a two-mode network, else 0."""
    counts = [int(word) for word in section.words[:2] if _WHOLE.fullmatch(word)]
    if not counts or max(counts) > most:
        cause = "*Vertices has no number, or one far above what the file holds"
        raise InputError(cause, "Give the number of nodes", graph.file, section.line)
    listed: dict[str, _Row] = {}
    for row in section.rows:
        if listed.setdefault(_vertex(row[1][0], counts[0], graph, row[0]), row) is not row:
            raise InputError(
                f"vertex {row[1][0]} is listed twice", "Delete one", graph.file, row[0]
            )
    for key in map(str, range(1, counts[0] + 1)):
        line, words = listed.get(key, (section.line, []))
        # The coordinates are a drawing's.
        rest = words[2:]
        while rest and (_NUMBER.fullmatch(rest[0]) or rest[0].lower() in _SHAPES):
            del rest[0]
        graph.add_node(key, _attributes(rest), line)
        graph.labels.append(words[1] if len(words) > 1 else "")
    return counts[1] if len(counts) > 1 else 0


def _vertex(word: str, count: int, graph: Graph, line: int) -> str:
    if not _WHOLE.fullmatch(word) or not 1 <= int(word) <= count:
        cause = f"{word[:40]!r} is not the number of a vertex"
        raise InputError(cause, f"Write a number from 1 to {count}", graph.file, line)
    return str(int(word))


def _attributes(words: list[str]) -> dict[str, object]:
    pairs = zip(words[::2], words[1::2], strict=False)
    return {
        "label" if name == "l" else name: literal(value)
        for name, value in pairs
        if not _LOOKS.fullmatch(name)
    }


def _add_links(graph: Graph, section: _Section) -> None:
    for line, words in section.rows:
        attributes: dict[str, object] = {"directed": section.name.startswith("arcs")}
        if words[0].endswith(":"):  # the number of a relation
            words = words[1:]
        if not section.name.endswith("list"):
            words, rest = words[:2], words[2:]
            if len(words) < 2:
                raise InputError("a link has one end", "Give both", graph.file, line)
            if rest and _NUMBER.fullmatch(rest[0]):
                attributes["weight"] = float(rest.pop(0))
            attributes |= _attributes(rest)
        ends = [_vertex(word, len(graph.keys), graph, line) for word in words]
        for target in ends[1:]:
            graph.add_link(ends[0], target, attributes, line)


def _add_matrix(graph: Graph, section: _Section, first_mode: int) -> None:
    """A symmetric matrix, or that of a two-mode network, holds two-way links."""
    height, width = first_mode or len(graph.keys), len(graph.keys) - first_mode
    cells = [(line, word) for line, words in section.rows for word in words]
    if len(cells) != height * width or not all(_NUMBER.fullmatch(word) for _, word in cells):
        cause = f"the matrix is not {height} by {width} numbers"
        raise InputError(cause, "Check that the file is complete", graph.file, section.line)
    entries = {
        (at // width + 1, at % width + 1 + first_mode): (line, float(word))
        for at, (line, word) in enumerate(cells)
        if float(word)
    }
    symmetric = all(entries.get((b, a), (0, 0))[1] == x for (a, b), (_, x) in entries.items())
    directed = not symmetric and not first_mode
    for (source, target), (line, weight) in entries.items():
        if directed or source <= target:
            graph.add_link(source, target, {"directed": directed, "weight": weight}, line)
