"""The graphs of Cytoscape, graphology, the JSON Graph Format and NetworkX, as node-link JSON."""

from typing import Any

from netnines.formats.readers.json_values import are_objects, inside
from netnines.model.typed import as_text

_WRAPPERS = ("data", "attributes", "metadata")


def as_node_link(top: Any) -> Any:
    """Any other JSON is given back as it is."""
    if isinstance(top, list):
        return _of_cytoscape({}, top) if _are_elements(top) else top
    if not isinstance(top, dict):
        return top
    if "edges" not in top and "links" not in top:
        if isinstance(elements := top.get("elements"), dict):
            listed = [e for key in ("nodes", "edges") for e in _records(elements.get(key))]
            return _of_cytoscape(top, listed) if _are_elements(listed) else top
        if _are_elements(elements):
            return _of_cytoscape(top, _records(elements))
        if "adjacency" in top:
            return _of_adjacency(top)
    graphs = _records(top.get("graphs")) or _records([top.get("graph")])
    if len(graphs) == 1 and isinstance(graphs[0].get("nodes"), dict):
        return _of_graph_format(graphs[0])
    nodes = _records(top.get("nodes"))
    if nodes and all("key" in node and node.keys() <= {"key", "attributes"} for node in nodes):
        return _of_graphology(top, nodes)
    return top


def _records(listed: object) -> list[dict[str, Any]]:
    return listed if are_objects(listed) else []


def _are_elements(listed: object) -> bool:
    records = _records(listed)
    return any(map(_is_edge, records)) and all(isinstance(e.get("data"), dict) for e in records)


def _is_edge(element: dict[str, Any]) -> bool:
    return isinstance(data := element.get("data"), dict) and {"source", "target"} <= data.keys()


def _of_cytoscape(top: dict[str, Any], elements: list[dict[str, Any]]) -> dict[str, Any]:
    """A node's ``parent`` is the box that it stands in."""
    nodes = [dict(each["data"]) for each in elements if not _is_edge(each)]
    parents = {as_text(node.get("id")): as_text(node.pop("parent", None)) for node in nodes}
    return {
        **{key: top[key] for key in ("directed", "multigraph") if key in top},
        "graph": top.get("data"),
        "nodes": nodes,
        "edges": [each["data"] for each in elements if _is_edge(each)],
        "parents": Parents({key: box for key, box in parents.items() if box and box in parents}),
    }


class Parents(dict[str, str]):
    """The box that each node stands in, which no JSON can pass for."""


def _of_adjacency(top: dict[str, Any]) -> dict[str, Any]:
    """NetworkX lists a two-way link at both of its ends."""
    nodes, lists = _records(top.get("nodes")), top["adjacency"]
    if not isinstance(lists, list) or len(lists) != len(nodes) or not all(map(are_objects, lists)):
        return top
    edges, seen = [], set()
    for node, neighbours in zip(nodes, lists, strict=True):
        for each in neighbours:
            ends, key = (str(node.get("id")), str(each.get("id"))), str(each.get("key"))
            if top.get("directed") or (ends[::-1], key) not in seen:
                data = {name: value for name, value in each.items() if name != "id"}
                edges.append({**data, "source": node.get("id"), "target": each.get("id")})
            seen.add((ends, key))
    return {**top, "edges": edges}


def _unwrapped(record: Any) -> Any:
    if not isinstance(record, dict):
        return record
    inner = next((key for key in _WRAPPERS if isinstance(record.get(key), dict)), None)
    return record if inner is None else record[inner] | {k: record[k] for k in record if k != inner}


def _of_graph_format(graph: dict[str, Any]) -> dict[str, Any]:
    """Its graphs are directed unless they say otherwise."""
    nodes = graph["nodes"]
    if not all(isinstance(node, dict) for node in nodes.values()):
        return graph
    edges = graph.get("edges")
    return {
        "directed": graph.get("directed", True),
        "nodes": [_unwrapped(node) | {"id": key} for key, node in nodes.items()],
        "edges": [*map(_unwrapped, edges)] if isinstance(edges, list) else edges,
    }


def _of_graphology(top: dict[str, Any], nodes: list[dict[str, Any]]) -> dict[str, Any]:
    """In a mixed graph, which is its default, an edge is directed unless it says otherwise."""
    if not (edges := _records(top.get("edges"))):
        return top
    two_way = inside(top, "options", "type") == "undirected"
    links = [_with_id(edge) for edge in edges]
    for link in links:
        link.setdefault("directed", not (link.pop("undirected", False) or two_way))
    return {"nodes": [*map(_with_id, nodes)], "edges": links, "graph": top.get("attributes")}


def _with_id(record: dict[str, Any]) -> dict[str, Any]:
    plain = dict(_unwrapped(record))
    if "key" in record:
        plain["id"] = plain.pop("key")
    return plain
