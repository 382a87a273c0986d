import io
from dataclasses import replace

import networkx as nx
import pytest
from hypothesis import given, settings
from truth import contains, systems, works

import netnines
from netnines import InputError
from netnines.engine.customers.exposure import single_points_on_the_way
from netnines.model.budget import Budget
from netnines.results.compare import Difference

RING = "id,source,target,mtbf_hours,mttr_hours\n" + "".join(
    f"{u}{v},{u},{v},900,100\n" for u, v in ("ab", "bc", "cd", "da", "de")
)


def ids(rows):
    return [row.id for row in rows]


def test_the_risk_sheet_of_a_window(save):
    result = netnines.compare(save(RING), source="a", down=["bc", "de"])
    assert ids(result.cut_off) == ["e"]
    assert ids(result.on_one_path) == ["b", "c", "d"]
    assert {(x.id, x.customers) for x in result.new_single_points} == {
        *[("ab", 1), ("da", 2), ("cd", 1)]
    }
    assert result.gone_single_points == []
    assert ids(result.sites) == ["e", "c", "b", "d", "a"]
    assert result.sites[1].change_minutes_per_year.value == pytest.approx((0.19 - 0.19**2) * 525600)
    assert result.differences == [Difference(name, "link", "down") for name in ("bc", "de")]
    assert result.before.what_if == [] and result.what_if == result.after.what_if != []


def test_both_sides_are_what_analyze_gives(save):
    path, asked = save(RING), {"source": "a", "affecting": 2}
    result = netnines.compare(path, **asked, repair_factor=0.5)
    before = netnines.analyze(path, **asked)
    after = netnines.analyze(path, **asked, repair_factor=0.5)
    for found, expected in ((result.before, before), (result.after, after)):
        assert found.to_dict() | {"seconds": 0} == expected.to_dict() | {"seconds": 0}
    assert result.change.outages_per_year == after.outages_per_year - before.outages_per_year
    assert result.change.availability == -result.change.unavailability
    assert result.differences == []


def test_two_files_pair_their_links_off_by_their_ends(save):
    new = "source,target,failures_per_year,mttr_hours\n" + "".join(
        f"{u},{v},{8760 / 900},{50 if u == 'c' else 100}\n"
        for u, v in ("ba", "cb", "dc", "de", "ea")
    )
    nodes = io.StringIO("id\na\nb\nc\nd\ne\n")
    result = netnines.compare(save(RING), save(new, "new.csv"), nodes=nodes)
    assert [(x.id, x.change, x.column) for x in result.differences] == [
        ("da", "removed", None),
        ("e-a", "added", None),
        ("bc", "changed", "unavailability"),
        ("bc", "changed", "mttr_hours"),
    ]
    assert ids(result.gone_single_points) == ["de", "d"]


def test_a_network_s_own_what_ifs_hold_on_both_sides(save):
    network = netnines.read(save(RING), down="ab", repair_factor=2)
    result = netnines.compare(network, source="a", down="de", repair_factor=0.5)
    expected = netnines.analyze(save(RING), source="a", down=["ab", "de"])
    assert result.after.unavailability == expected.unavailability
    assert ids(result.differences) == ["de"]


def test_bounds_on_a_small_change_hold_it_and_show_its_sign():
    grid = netnines.read(nx.grid_2d_graph(7, 7), link_availability=0.99)
    new = grid.changed(grid.links[40].id, availability=0.9901)
    exact = netnines.compare(grid, new, tolerance=0).change.unavailability.value
    change = netnines.compare(grid, new, tolerance=0.1).change.unavailability
    assert change.lower - 1e-15 <= exact <= change.upper + 1e-15 and change.upper < 0
    same = netnines.compare(grid, grid, tolerance=0.1)
    assert contains(same.change.unavailability, 0) and same.change.unavailability.upper == 0


def test_there_must_be_something_to_compare(save):
    with pytest.raises(InputError, match="nothing to compare"):
        netnines.compare(save(RING))


@settings(max_examples=80)
@given(systems(failing_nodes=True, groups=True, directed=True))
def test_single_points_on_the_way_are_those_of_the_truth_table(system):
    source, never = system.terminals[0], {n for n, x in enumerate(system.failures) if not x.up}
    counts, complete = single_points_on_the_way(replace(system, terminals=(source,)), Budget())
    for node in range(system.node_count):
        pair = replace(system, terminals=tuple(dict.fromkeys((source, node))))
        assert complete and (node in counts) == works(pair, never)
        if node in counts:
            others = set(range(len(system.failures))) - pair.terminal_elements
            assert counts[node] == sum(not works(pair, never | {each}) for each in others)
