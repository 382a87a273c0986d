import networkx as nx
import pytest

import netnines
from netnines.measures.patience import impatient
from netnines.results.measures import Measured
from netnines.results.quantity import Quantity
from netnines.views.common import figure_rows

WIDE = nx.grid_2d_graph(11, 11)


@pytest.mark.parametrize("blocks", [1, 3])
def test_a_network_that_is_rarely_up_gets_the_digits_of_its_availability(blocks):
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 9))
    exact = netnines.analyze(grid, link_availability=0.4, tolerance=0).availability.value
    chain = nx.Graph((u + 80 * n, v + 80 * n) for n in range(blocks) for u, v in grid.edges)
    found = netnines.analyze(chain, link_availability=0.4, negligible=0)
    assert found.converged
    assert found.availability.value == pytest.approx(exact**blocks, rel=1e-6, abs=0)


def test_someone_who_waits_gets_one_percent_and_is_told():
    truth = netnines.analyze(WIDE, link_availability=0.9, tolerance=0).unavailability.value
    with impatient(seconds=0):
        result = netnines.analyze(WIDE, link_availability=0.9)
        chosen = netnines.analyze(WIDE, link_availability=0.9, tolerance=1e-4)
    down = result.unavailability
    assert result.converged
    assert down.lower <= truth <= down.upper <= 1.01 * down.lower
    assert "--tolerance" in result.assumptions[-1]
    assert chosen.unavailability.upper <= 1.0001 * chosen.unavailability.lower


@pytest.mark.parametrize(
    ("estimate", "first"),
    [(Quantity(1e-4, 9e-5, 1.1e-4), "Estimate"), (Quantity(1e-4, 1e-5, 5e-4), "Availability")],
)
def test_a_good_estimate_leads_wide_bounds(estimate, first):
    down = Quantity.between(1e-6, 1e-3)
    result = Measured(
        availability=1 - down,
        unavailability=down,
        downtime_minutes_per_year=down.scaled(525_600),
        outages_per_year=None,
        mean_up_hours=None,
        mean_outage_hours=None,
        guarantee="certified",
        converged=False,
        seconds=1.0,
    )
    rows = figure_rows(result, estimate)
    assert rows[0][0] == first
    assert ("52.6 minutes down a year, ±10%" in rows[0][1]) == (first == "Estimate")


@pytest.mark.parametrize(
    "graph", [nx.path_graph(6), nx.cycle_graph(9), nx.circular_ladder_graph(9)]
)
def test_the_outages_of_a_site_that_is_nearly_always_down_hold_the_truth(graph):
    network = netnines.read(graph, link_availability=1e-4, repair_hours=10)
    for site in netnines.sites(network, source=0).sites[:3]:
        truth = netnines.analyze(network, terminals=[0, site.id], tolerance=0).outages_per_year
        assert site.outages_per_year.lower <= truth.value <= site.outages_per_year.upper
