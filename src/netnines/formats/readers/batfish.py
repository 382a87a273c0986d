"""Batfish's layer-1 topology, and its answers on edges, made a table of neighbours."""

from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.readers.json_values import are_objects, inside, links_table, parse_json
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_ENDS = (("node1", "node2"), ("Interface", "Remote_Interface"))
_HEADERS = ["hostname", "interface", "remote_hostname", "remote_interface"]


def read(document: Document) -> Draft | None:
    file, edges = document.file, _edges(parse_json(document.text, document.file))
    if not are_objects(edges) or not edges:
        return None
    ends = next((pair for pair in _ENDS if isinstance(edges[0].get(pair[0]), dict)), None)
    if ends is None or "hostname" not in edges[0][ends[0]] or "id" in edges[0][ends[0]]:
        return None
    others = list(dict.fromkeys(key for edge in edges for key in edge if key not in ends))
    rows = []
    for number, edge in enumerate(edges, 1):
        cells = [cell for end in ends for cell in _plug(edge.get(end))]
        if not all(cells[::2]):
            cause = f"edge number {number} lacks a hostname"
            raise InputError(cause, f"Give one in both {ends[0]} and {ends[1]}", file)
        rows.append([*cells, *map(edge.get, others)])
    return Draft(links_table([*_HEADERS, *others], rows, document))


def _edges(top: Any) -> Any:
    if isinstance(answers := inside(top, "answerElements"), list):
        top = answers[0] if len(answers) == 1 else None
    return top.get("edges", top.get("rows")) if isinstance(top, dict) else top


def _plug(end: object) -> list[str]:
    port = inside(end, "interfaceName") or inside(end, "interface")
    return [as_text(inside(end, "hostname")), as_text(port)]
