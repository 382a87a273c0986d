"""A graph's default attributes: a GraphML key's, which NetworkX keeps in the graph's own."""

from collections.abc import Mapping

from netnines.formats.assemble.graph import Attributes, Graph
from netnines.formats.tabular.synonyms import header_key, meanings
from netnines.model.columns import Kind
from netnines.model.remarks import Remark, assumption

_ATTRIBUTES: dict[str, Kind] = {"nodedefault": "nodes", "edgedefault": "links"}


def defaults_taken(kind: Kind, defaults: Attributes, file: str | None) -> list[Remark]:
    return [
        assumption(
            "file-default",
            f"The file's default {name}, {value}, was taken for {kind} that have none.",
            file,
        )
        for name, value in defaults.items()
        if header_key(str(name)) in meanings(kind)
    ]


def with_defaults(graph: Graph, about: Attributes) -> Graph:
    """Fill in ``node_default`` and ``edge_default``, if the graph's own attributes have them."""
    for key, defaults in about.items():
        if (kind := _ATTRIBUTES.get(header_key(str(key)))) and isinstance(defaults, Mapping):
            records = graph.nodes if kind == "nodes" else graph.links
            used = {k: v for k, v in defaults.items() if any(k not in each for each in records)}
            graph.remarks += defaults_taken(kind, used, graph.file)
            if used:
                records[:] = [{**used, **record} for record in records]
    return graph
