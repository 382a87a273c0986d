"""What each link needs to be of use: itself, its two ends, and the groups of all three."""

from collections.abc import Container

from netnines.model.collector import collector_paused
from netnines.model.system import System


@collector_paused()
def links_needing(system: System, elements: Container[int]) -> dict[int, set[int]]:
    """For each of these elements that some link needs, the links that fail with it."""
    links_of: dict[int, set[int]] = {}
    first_node, groups_of = system.link_count, system.groups_of
    for link, (u, v) in enumerate(system.ends) if elements else ():
        for own in (link, first_node + u, first_node + v):
            for element in (own, *groups_of[own]):
                if element in elements:
                    links_of.setdefault(element, set()).add(link)
    return links_of


def links_never_up(system: System) -> set[int]:
    never = {element for element, failure in enumerate(system.failures) if not failure.up}
    return set().union(*links_needing(system, never).values())


def element_arcs(system: System, barred: Container[int] = ()) -> list[tuple[int, int]]:
    """A graph whose vertices are the links and nodes, so that both kinds can be dominators."""
    arcs = []
    for link, ends in enumerate(system.ends):
        if link not in barred:
            u, v = map(system.node_element, ends)
            arcs += [(u, link), (link, v)]
            if not system.directed[link]:
                arcs += [(v, link), (link, u)]
    return arcs
