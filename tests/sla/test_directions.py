"""The mean downtime of a period is the unavailability, on networks that mix directions."""

import random
from itertools import pairwise

import pytest

import netnines

MINUTES_A_MONTH = 730 * 60


def mixed_network(seed, save):
    """A ring of two-way and one-way links with chords, in which groups and nodes may fail."""
    draw = random.Random(seed)
    nodes = "abcde"[: draw.randint(2, 5)]
    ends = [*pairwise(nodes + nodes[0])]
    ends += [draw.sample(nodes, 2) for _ in range(draw.randint(1, 3))]
    rows = ["source,target,directed,unavailability,mttr_hours,groups"]
    for pair in ends:
        directed = draw.random() < 0.5
        source, target = pair if directed else draw.sample(pair, 2)
        group = "duct" if seed % 2 and (len(rows) == 1 or draw.random() < 0.3) else ""
        rows.append(f"{source},{target},{directed},{draw.choice([0.003, 0.03])},10,{group}")
    files = {}
    if seed % 2:
        files["groups"] = save("id,unavailability,mttr_hours\nduct,0.0005,10\n", "groups.csv")
    if seed % 3 == 0:
        listed = "".join(f"{node},0.0002,10\n" for node in nodes)
        files["nodes"] = save("id,unavailability,mttr_hours\n" + listed, "nodes.csv")
    network = netnines.read(save("\n".join(rows)), keep_twins=True, **files)
    return network, draw.sample(nodes, len(nodes))


def assert_mean_is(result, unavailability):
    """Within twice the 95% interval's reach, as many networks are tried."""
    mean, truth = result.mean_downtime_minutes, unavailability.value * MINUTES_A_MONTH
    assert mean.upper - mean.lower <= truth / 2
    assert mean.value == pytest.approx(truth, abs=mean.upper - mean.lower + 1e-9)


@pytest.mark.parametrize("seed", range(40))
def test_the_mean_agrees_with_analyze(seed, save):
    network, nodes = mixed_network(seed, save)
    service = [
        {"terminals": nodes[:2]},
        {"terminals": nodes[:3]},
        {"source": nodes[0]},
        {"source": nodes[0], "from_source": True},
        {"source": nodes[: 1 + (len(nodes) > 2)], "affecting": 1},
    ][seed % 5]
    result = netnines.sla(network, target=0.999, tolerance=0.5, threads=1, **service)
    assert_mean_is(result, netnines.analyze(network, **service).unavailability)


def test_a_way_back_is_no_detour_for_a_two_way_link(save):
    file = save(
        "source,target,unavailability,mttr_hours,directed\nb,a,0.02,10,yes\nb,a,0.0002,10,no\n"
    )
    result = netnines.sla(file, terminals=["a", "b"], require=0.999, risk=0.001)
    assert_mean_is(result, netnines.Quantity.exactly(0.0002))
    assert not result.requirement.met
