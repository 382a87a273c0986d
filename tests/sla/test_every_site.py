import random

import networkx as nx
import pytest

import netnines
from netnines.engine.sla import every_site


def region(seed):
    """A mesh with spurs, twins, failing nodes, ducts, and a site that is never up."""
    draw, graph = random.Random(seed), nx.MultiGraph()
    for node in range(12):
        graph.add_node(node, **draw.choice([{}, {"mtbf_hours": 9000, "mttr_hours": 9}]))
        for _ in range(draw.randint(1, 2) if node else 0):
            data = {"mtbf_hours": draw.choice([300, 2000]), "mttr_hours": draw.choice([5, 40])}
            graph.add_edge(
                node, draw.randrange(node), **data, groups=draw.choice(["", "", "a", "b"])
            )
    groups = [{"id": name, "mtbf_hours": 3000, "mttr_hours": 20} for name in "ab"]
    return netnines.read(graph, groups=groups, down="node:7")


@pytest.mark.parametrize(("seed", "shape"), [(0, "exponential"), (1, "lognormal")])
def test_one_history_agrees_with_exact_means_and_with_forced_outages(seed, shape, monkeypatch):
    monkeypatch.setattr(every_site, "_FAULTS_A_BATCH", 200_000)
    network = region(seed)
    asked = {"source": [0, 3], "target": "99.5%", "repair_shape": shape, "tolerance": 0.4}
    exact = {x.id: x.unavailability.value for x in netnines.sites(network, source=[0, 3]).sites}
    forced = {x.id: x.miss_probability for x in netnines.sla(network, **asked).sites}
    monkeypatch.setattr(every_site, "_FEWEST_SITES", 1)
    sites = netnines.sla(network, **asked).sites
    means = [(x.mean_downtime_minutes, 730 * 60 * exact[x.id]) for x in sites]
    assert all(mean.value == pytest.approx(truth, rel=0.3) for mean, truth in means)
    covered = sum(x.lower * (1 - 1e-9) <= truth <= x.upper * (1 + 1e-9) for x, truth in means)
    assert covered >= 0.8 * len(sites)
    assert sum(x.miss_probability != forced[x.id] for x in sites) > len(sites) / 2
    for site in sites:
        ours, theirs = site.miss_probability, forced[site.id]
        assert ours.lower <= 1.05 * theirs.upper and theirs.lower <= 1.05 * ours.upper
