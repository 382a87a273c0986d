"""Names and new links, where there is or was a layer below."""

import io

import netnines

BELOW = "id,source,target,availability\n1,1,2,0.999\n2,2,3,0.999\n3,3,4,0.999\n"
ABOVE = "id,source,target,spans\n3,1,2,1\n4,2,3,2\n"


def layers():
    return netnines.read(io.StringIO(ABOVE), over=io.StringIO(BELOW))


def test_an_idle_span_that_is_down_changes_nothing():
    result = netnines.analyze(layers(), down="group:3")
    assert result.unavailability == netnines.analyze(layers()).unavailability
    assert "link 3 of the layer below" in result.warnings[0]


def test_a_link_added_to_the_graph_of_two_layers_is_warned_of():
    graph = layers().to_networkx()
    assert not netnines.analyze(graph).warnings
    graph.add_edge("1", "3", id="new", availability=0.99999)
    assert "none are given for new" in netnines.analyze(graph).warnings[0]
