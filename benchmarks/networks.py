"""The networks that the suites share, as NetworkX graphs with failure data."""

import itertools
from importlib.resources import files

import networkx as nx

CUT_KM = 450
REPAIR_HOURS = 24
NODE_UNAVAILABILITY = 1e-5
_REAL_FAMILIES = ("sndlib", "topozoo", "backbone", "caida/2024-08")


def grid(rows: int, columns: int, q: float) -> nx.Graph:
    """Nodes are numbered row by row, so 0 and ``rows * columns - 1`` are opposite corners."""
    return uniform(nx.grid_2d_graph(rows, columns), q)


def complete(nodes: int, q: float) -> nx.Graph:
    return uniform(nx.complete_graph(nodes), q)


def fat_tree(k: int, link_q: float, switch_q: float) -> tuple[nx.Graph, list[str]]:
    """Switches of ``k`` ports in three tiers, and the edge switches, which never fail."""
    graph, half = nx.Graph(), range(k // 2)
    for pod, upper, other in itertools.product(range(k), half, half):
        for switch in (f"edge {pod}.{other}", f"core {upper}.{other}"):
            graph.add_edge(f"aggregation {pod}.{upper}", switch, unavailability=link_q)
    edge = [switch for switch in graph if switch.startswith("edge")]
    nx.set_node_attributes(graph, dict.fromkeys(graph.nodes - edge, switch_q), "unavailability")
    return graph, edge


def uniform(graph: nx.Graph, q: float) -> nx.Graph:
    """A copy with its nodes numbered from 0, whose every link has unavailability ``q``."""
    numbered = nx.convert_node_labels_to_integers(graph, ordering="sorted")
    nx.set_edge_attributes(numbered, q, "unavailability")
    return numbered


def corpus_names() -> list[str]:
    """topohub's 347 real networks: all but its random Gabriel graphs."""
    return [
        f"{family}/{name.removesuffix('.json')}"
        for family in _REAL_FAMILIES
        for name in sorted(file.name for file in (files("topohub") / "data" / family).iterdir())
        if name.endswith(".json")
    ]


def topology(name: str, *, failing_nodes: bool = False, rates: bool = False) -> nx.Graph:
    """A topohub network, with topohub's node ids and the corpus's failure data.

    A link of d km (at least 1) is cut d / 450 times a year, for 24 hours each time. With
    ``failing_nodes`` each node has unavailability 1e-5; the corpus's two-terminal cases add
    ``perfect_terminals=True``. ``rates`` states the repair time too, so outages can be counted.
    """
    import topohub

    source = topohub.get(name)
    repair = {"mttr_hours": REPAIR_HOURS} if rates else {}
    node_data = {"unavailability": NODE_UNAVAILABILITY, **repair} if failing_nodes else {}
    graph = nx.Graph()
    graph.add_nodes_from((node["id"] for node in source["nodes"]), **node_data)
    for link in source["edges"]:
        odds = max(link["dist"], 1) * REPAIR_HOURS / (CUT_KM * 8760)
        graph.add_edge(link["source"], link["target"], unavailability=odds / (1 + odds), **repair)
    return graph


def holds_grid_30(result) -> bool:
    """Whether a result's interval meets 4.120885519e-6, the U of the 30x30 grid at q = 0.001."""
    bounds = result.unavailability
    return bounds.lower <= 4.1208855195e-6 and bounds.upper >= 4.1208855185e-6
