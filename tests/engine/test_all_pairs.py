import random

import networkx as nx
import pytest

import netnines
from netnines.engine.connectivity.all_pairs import exact_pairs
from netnines.model.budget import Budget
from netnines.study.prepare import prepare


def narrow_network(seed):
    """With spurs, parallel links, failing nodes, and links that are always up or down."""
    draw = random.Random(seed)
    graph = nx.MultiGraph()
    for node in range(24):
        graph.add_node(node, unavailability=draw.choice([0, 0, 1e-7, 0.2]))
        for _ in range(draw.randint(1, 3) if node else 0):
            chance = draw.choice([0, 1, 1e-9, 1e-4, 0.1, 0.1, 0.6])
            graph.add_edge(node, draw.randrange(max(node - 5, 0), node), unavailability=chance)
    return graph


@pytest.mark.parametrize("perfect", [False, True])
@pytest.mark.parametrize("seed", range(6))
def test_one_diagram_equals_a_sweep_for_each_pair(seed, perfect):
    network, draw = netnines.read(narrow_network(seed)), random.Random(seed)
    terminals = draw.sample(range(24), 21)
    table = exact_pairs(prepare(network, {"terminals": terminals}).system, perfect, Budget())
    for _ in range(25):
        u, v = draw.sample(range(21), 2)
        pair = {"terminals": [terminals[u], terminals[v]], "perfect_terminals": perfect}
        truth = netnines.analyze(network, **pair, tolerance=0).unavailability.value
        assert table[u, v] == pytest.approx(truth, rel=1e-10, abs=0)


def test_a_wide_network_is_left_to_the_capped_sweeps():
    system = prepare(nx.complete_graph(24), {"link_availability": 0.99}).system
    assert exact_pairs(system, False, Budget()) is None
