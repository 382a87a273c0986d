"""``Network.to_networkx``: the data as stated, so that a call's options apply as before."""

from typing import Any, cast

import networkx

from netnines.formats.assemble.graph import OPTIONS_ATTRIBUTE
from netnines.model.network import Network
from netnines.study.edits.rows import stated_row
from netnines.study.layers.flatten import as_one_layer


def to_networkx(network: Network) -> "networkx.MultiGraph[str]":
    network = as_one_layer(network)
    has_arcs = any(link.directed for link in network.links)
    graph: Any = networkx.MultiDiGraph() if has_arcs else networkx.MultiGraph()
    for node in network.nodes:
        names = {} if node.aliases in ((), (node.name,)) else {"name": list(node.aliases)}
        graph.add_node(node.id, **stated_row(node, "id") | names)
    for link in network.links:
        row = stated_row(link, "source", "target") | (
            {"directed": link.directed} if has_arcs else {}
        )
        graph.add_edge(link.source, link.target, link.id, **row)
    if network.groups:
        graph.graph["groups"] = {group.id: stated_row(group, "id") for group in network.groups}
    if network.demands:
        graph.graph["demands"] = [demand._asdict() for demand in network.demands]
    if network.options:
        graph.graph[OPTIONS_ATTRIBUTE] = dict(network.options)
    return cast("networkx.MultiGraph[str]", graph)
