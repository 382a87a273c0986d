"""Dense networks whose cuts take many failures, against a closed form."""

import math

import networkx as nx
import pytest

import netnines


def some_leaf_is_isolated(leaves, spines, link_q, spine_q):
    """By the number of spines that are up."""
    return sum(
        math.comb(spines, up)
        * (1 - spine_q) ** up
        * spine_q ** (spines - up)
        * (-math.expm1(leaves * math.log1p(-(link_q**up))) if up else 1)
        for up in range(spines + 1)
    )


@pytest.mark.parametrize(("link_q", "spine_q"), [(1e-3, 1e-3), (1e-5, 1e-3), (1e-3, 1e-5)])
def test_a_leaf_and_spine_fabric_closes(link_q, spine_q):
    leaves, spines = 24, 7
    graph = nx.complete_bipartite_graph(leaves, spines)
    nx.set_edge_attributes(graph, link_q, "unavailability")
    for spine in range(leaves, leaves + spines):
        graph.nodes[spine]["unavailability"] = spine_q
    result = netnines.analyze(graph, terminals=range(leaves), tolerance=0.05, negligible=0)
    down = some_leaf_is_isolated(leaves, spines, link_q, spine_q)
    # Other cuts take so many more failures that they add less than a millionth.
    assert result.converged
    assert result.unavailability.lower <= down * (1 + 1e-6)
    assert result.unavailability.upper >= down * (1 - 1e-12)
