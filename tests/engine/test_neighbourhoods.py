import random

import networkx as nx
import pytest

from netnines.engine.connectivity import neighbourhoods, sites
from netnines.model.budget import Budget
from netnines.study.prepare import prepare


def mesh(seed):
    draw, graph = random.Random(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(5, 7))
    for node, data in graph.nodes(data=True):
        data["unavailability"] = draw.choice([0, 0, 1e-4, 0.05]) if node else 0
    for *_, data in graph.edges(data=True):
        data["unavailability"] = draw.choice([1e-4, 0.01, 0.2])
    return prepare(graph, {"terminals": [0]}).system


@pytest.mark.parametrize("seed", range(5))
def test_each_neighbourhood_holds_the_truth_and_together_they_close(seed, monkeypatch):
    monkeypatch.setattr(neighbourhoods, "_FIRST_NODES", 6)
    monkeypatch.setattr(neighbourhoods, "_FIRST_PATHS", 2)
    system = mesh(seed)
    (block,) = sites.components_from_source(system)
    truth = sites.while_up(system, Budget(tolerance=0), block.nodes, True)
    local = neighbourhoods.Neighbourhoods(block, sites._of_a_neighbourhood)
    known, widths = [sites.NOT_KNOWN] * len(truth), []
    while any(each.upper > 1.01 * each.lower + 1e-12 for each in known):
        for node, bounds in local.bounds(known, Budget(threads=2)):
            exact = truth[node].chance.value
            assert bounds.lower <= exact * (1 + 1e-10) and exact <= bounds.upper * (1 + 1e-10)
            known[node] = known[node].intersect(bounds)
            widths.append(bounds.upper - bounds.lower)
    assert max(widths) > 1e-3  # some neighbourhoods were far smaller than the mesh
