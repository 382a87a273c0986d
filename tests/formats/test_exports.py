"""Made-up files in the shapes that other tools export, against the networks that they mean."""

import itertools
import math
import re
from pathlib import Path

import networkx
import pytest

import netnines

FOLDER = Path(__file__).parent / "exports"
ANY = {"link_availability": 0.99}
MILE, FOOT = 1.609344, 0.0003048


def rate(per_year, hours=24):
    return per_year * hours / (8760 + per_year * hours)


def km(length):
    return rate(max(length, 1) / 450)


def chain(*downs):
    return [(at, at + 1, down) for at, down in enumerate(downs)]


def twins(down):
    return [(0, 1, down), (0, 1, down)]


def truth(links):
    total = 0.0
    for ups in itertools.product((True, False), repeat=len(links)):
        graph = networkx.Graph(link[:2] for link in itertools.compress(links, ups))
        graph.add_nodes_from(end for link in links for end in link[:2])
        if not networkx.is_connected(graph):
            total += math.prod(1 - q if up else q for (*_, q), up in zip(links, ups, strict=True))
    return total


# The file, its options, the network that it means, and what a warning or a refusal must name.
# Where nothing is to be named, the figure must be right and there must be no warning.
EXPORTS = [
    ("netbox_import.csv", {}, chain(km(2.5), km(4)), None),
    ("netbox_table.csv", {}, chain(km(2.5), km(4)), None),
    ("netbox_circuits.csv", {}, chain(km(90), km(50 * MILE)), None),
    ("netbox_wireless.csv", {}, chain(km(9000 * FOOT), km(3)), None),
    ("square.csv", {"nodes": FOLDER / "netbox_devices.csv"}, chain(0.01, 0.01), None),
    ("nautobot_1.csv", {}, chain(km(1.5), km(2)), None),
    ("nautobot_2.csv", {}, chain(km(2), km(2)), "termination_a_id"),
    ("pypsa_lines.csv", {}, chain(km(90), km(45)), None),
    ("pypsa_links.csv", {}, chain(km(300)), None),
    ("pypsa_eur_osm.csv", {}, chain(km(18.2504), km(96.4)), "metres"),
    ("pandapower_line.csv", {}, chain(km(2.8), km(4.4)), None),
    ("pandapower_parallel.csv", {}, twins(km(9)), "'parallel'"),
    ("square.csv", {"nodes": FOLDER / "pandapower_bus.csv"}, chain(0.01, 0.01), None),
    ("matpower_branch.csv", ANY, chain(0.01, 0.01), None),
    ("psse_branch.csv", {"column": {"length_km": "LEN"}}, chain(km(45)), None),
    ("power_grid_model.csv", ANY, chain(0.01, 0.01), None),
    ("opendss_lines.csv", {}, chain(rate(0.04, 3), rate(0.08, 3)), "faultrate"),
    ("ctm_lines.json", {}, chain(rate(0.24, 16)), "persistent_outage_rate"),
    ("batfish_layer3.csv", ANY, chain(0.01, 0.01), None),
    ("batfish_bgp.csv", ANY, chain(0.01, 0.01), None),
    ("lldp_neighbours.csv", ANY, [*twins(0.01), (1, 2, 0.01)], "direction"),
    ("osmnx_edges.csv", {}, chain(km(1.5002), km(2.4)), "metres"),
    ("osmnx.graphml", {"undirected": True}, chain(km(0.1305)), "metres"),
    ("epanet_pipes.csv", {}, chain(km(10000 * FOOT), km(5000 * FOOT)), "Closed"),
    ("utility_feeder.csv", {}, chain(rate(0.065 * 0.75, 5), rate(0.065 * 0.8, 5)), "λ|Switch"),
    ("utility_for.csv", {}, chain(0.004), "FOR"),
    ("utility_phase.csv", {}, chain(km(45)), "Build"),
    ("carrier_downtime.csv", {}, chain(1e-4), "Downtime"),
    ("carrier_unnamed.csv", {}, chain(0.0005, 0.001), "Guaranteed"),
    ("leitungen.csv", {}, chain(rate(0.2, 8)), None),
    ("liaisons.csv", {}, chain(0.001), None),
    ("enlaces.csv", {}, chain(rate(2, 10)), None),
    ("trechos.csv", {}, chain(rate(0.5)), "Taxa de falha"),
    ("tratte.csv", {}, chain(0.002), None),
    ("kabels.csv", {}, chain(rate(0.1, 6)), None),
    ("kaisen.csv", {}, chain(0.001), None),
    ("xianlu.csv", {}, chain(rate(0.3, 10)), None),
    ("linii.csv", {}, chain(0.0005), None),
]


@pytest.mark.parametrize(("name", "options", "meant", "cause"), EXPORTS, ids=lambda v: str(v)[:24])
def test_the_figure_is_right_or_the_cause_is_named(name, options, meant, cause):
    try:
        result = netnines.analyze(FOLDER / name, **options)
    except netnines.InputError as error:
        assert cause, error
        assert re.search(cause, error.cause), error
        return
    right = result.unavailability.value == pytest.approx(truth(meant), rel=1e-6)
    if cause:
        assert right or re.search(cause, " ".join(result.warnings))
    else:
        assert right
        assert result.warnings == []
