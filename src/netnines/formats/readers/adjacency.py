"""NetworkX's adjacency lists: a node and its neighbours on one line, or on a line each."""

import re
from collections.abc import Iterator

from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.readers.edgelist import (
    attributes_in,
    items_in,
    split_attributes,
    without_comments,
)
from netnines.model.errors import InputError, counted
from netnines.model.remarks import assumption

_Lines = Iterator[tuple[int, str]]


def read(document: Document) -> Graph:
    file, text = document.file, without_comments(document.text)
    lines = ((number, line) for number, line in enumerate(text.split("\n"), 1) if line.strip())
    names = re.sub(r"\([^()\n]*\)|\{.*", "", text)
    separator = next((each for each in "\t;|," if each in names), " ")
    is_multiline = "{" in text
    graph, first_lines = Graph(file=file), dict[str, int]()
    for number, line in lines:
        node, *others = items_in(line, separator)
        first_lines.setdefault(node, number)
        if is_multiline:
            _add_listed_below(graph, node, others, number, lines)
        else:
            for other in others:
                graph.add_link(node, other, {}, number)
    for node, number in zip(graph.targets, graph.link_lines, strict=True):
        first_lines.setdefault(node, number)
    for node, number in first_lines.items():
        graph.add_node(node, {}, number)
    said = "An adjacency list gives no directions, so links work both ways."
    graph.remarks.append(assumption("no-directions", said, file))
    return graph


def _add_listed_below(graph: Graph, node: str, rest: list[str], number: int, lines: _Lines) -> None:
    if len(rest) != 1 or not re.fullmatch("[0-9]{1,9}", rest[0]):
        remedy = "Write a node's name and the number of its neighbours"
        raise InputError("this line should start a node", remedy, graph.file, number)
    for _ in range(int(rest[0])):
        at, line = next(lines, (number, ""))
        other, attributes = split_attributes(line)
        if not attributes:
            cause = f"{node!r} lacks some of its {counted(int(rest[0]), 'neighbour')}"
            raise InputError(cause, "Give each a line: name {attributes}", graph.file, at)
        graph.add_link(node, other, attributes_in(attributes, graph.file, at), at)
