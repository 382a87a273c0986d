"""The single points of failure. They follow from the layout, with or without failure data."""

from collections import Counter

from netnines.engine.reduce.link_needs import element_arcs, links_needing
from netnines.engine.reduce.split import blocks_between_terminals
from netnines.graphs import cycle_space
from netnines.graphs.dominators import immediate_dominators
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.system import System


@collector_paused()
def single_points(system: System, budget: Budget) -> tuple[list[int], bool]:
    """The elements whose failure alone is an outage, and whether no limit cut the list short.

    A terminal that never fails is one only if it would take other terminals with it.
    """
    around = adjacency(system.node_count, system.ends, system.directed)
    root, directed = system.terminals[0], any(system.directed)

    def separates(links: set[int]) -> bool:
        hops = hops_from(around, root, links)
        return any(hops[terminal] < 0 for terminal in system.terminals)

    if separates(set()):
        return [], True
    found = _bridges_and_cut_nodes(system) | (_dominators(system) if directed else set())
    found |= {
        element
        for element in system.terminal_elements
        if element >= system.first_group or system.failures[element].down
    }
    links_of = links_needing(system, range(system.first_group, len(system.failures)))
    if not links_of:
        return sorted(found), True

    found |= {group for element in found for group in system.groups_of[element]}
    labels = cycle_space.cut_labels(system.node_count, system.ends, system.terminals)
    for group in links_of.keys() - found:
        if budget.overdue():
            return sorted(found), False
        links = links_of[group]
        if directed or len(links) > cycle_space.MOST_LINKS:
            is_cut = separates(links)
        else:
            is_cut = cycle_space.hold_a_cut(labels[link] for link in links)
        if is_cut:
            found.add(group)
    return sorted(found), True


def _bridges_and_cut_nodes(system: System) -> set[int]:
    blocks = [block for block, _ in blocks_between_terminals(system) or []]
    # Any other entry also lies in the block before, on the way from the first terminal.
    entries = Counter(block.entry for block in blocks)
    entries[system.terminals[0]] -= 1
    bridges = {block.links[0] for block in blocks if len(block.links) == 1}
    return bridges | {system.node_element(node) for node in +entries}


def _dominators(system: System) -> set[int]:
    """The links and nodes that lie on every path to some terminal."""
    root = system.node_element(system.terminals[0])
    above = immediate_dominators(element_arcs(system), root)
    found = {root}
    for terminal in system.terminals[1:]:
        element = system.node_element(terminal)
        while (element := above[element]) not in found:
            found.add(element)
    return found - {root}
