"""How many single points of failure lie between each site and the sources."""

from netnines.engine.reduce.link_needs import element_arcs, links_needing, links_never_up
from netnines.graphs.biconnected import blocks_from
from netnines.graphs.dominators import immediate_dominators
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.system import System

_ROOT = -1


@collector_paused()
def single_points_on_the_way(system: System, budget: Budget) -> tuple[dict[int, int], bool]:
    """The count for each node that a source reaches, and whether no limit cut the work short.

    The sources are the terminals. A site's links and nodes are its dominators; each group takes a
    search. The site itself and a lone source do not count, as no path avoids them.
    """
    first_node, groups_of = system.link_count, system.groups_of
    barred = links_never_up(system)
    sources = [
        node
        for node in system.terminals
        if all(system.failures[x].up for x in (first_node + node, *groups_of[first_node + node]))
    ]
    lone = sources if len(sources) == 1 else []
    count = _by_dominators if any(system.directed) else _by_blocks
    counts = count(system, sources, lone, barred)
    if system.first_group == len(system.failures):
        return counts, True

    links_of = links_needing(system, range(system.first_group, len(system.failures)))
    root = system.node_count
    around = adjacency(
        root + 1,
        [*system.ends, *((root, node) for node in sources)],
        [*system.directed, *[True] * len(sources)],
    )
    spared = {group for node in lone for group in groups_of[first_node + node]}
    for group in links_of.keys() - spared:
        if budget.expired():
            return counts, False
        hops = hops_from(around, root, barred | links_of[group])
        for node in counts:
            counts[node] += hops[node] < 0 and group not in groups_of[first_node + node]
    return counts, True


def _by_blocks(
    system: System, sources: list[int], lone: list[int], barred: set[int]
) -> dict[int, int]:
    """Without directions, the dominators are the bridges and the blocks' entries."""
    root = system.node_count
    ends = [pair for link, pair in enumerate(system.ends) if link not in barred]
    counts = {root: 0}
    for block in reversed(blocks_from(root, root + 1, [*ends, *((root, x) for x in sources)])):
        count = counts[block.entry]
        if block.entry != root:
            count += (block.entry not in lone) + (len(block.links) == 1)
        for node in block.nodes:
            counts.setdefault(node, count)
    del counts[root]
    return counts


def _by_dominators(
    system: System, sources: list[int], lone: list[int], barred: set[int]
) -> dict[int, int]:
    first_node = system.link_count
    arcs = [(_ROOT, first_node + node) for node in sources] + element_arcs(system, barred)
    unavoidable = {_ROOT, *map(system.node_element, lone)}
    depth = {_ROOT: 0}
    for element, above in immediate_dominators(arcs, _ROOT).items():
        depth[element] = depth[above] + (above not in unavoidable)
    return {each - first_node: count for each, count in depth.items() if each >= first_node}
