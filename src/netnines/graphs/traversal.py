"""Adjacency lists, breadth-first search and connected components."""

from collections.abc import Container, Iterable, Sequence

from netnines.graphs import _graphs

Adjacency = Sequence[Sequence[tuple[int, int]]]
"""For each node, its neighbours, each with the number of the link that leads there."""


def adjacency(
    node_count: int, ends: Iterable[tuple[int, int]], directed: Sequence[bool] = ()
) -> list[list[tuple[int, int]]]:
    """Links lead both ways, except those that ``directed`` marks."""
    around: list[list[tuple[int, int]]] = [[] for _ in range(node_count)]
    for link, (u, v) in enumerate(ends):
        around[u].append((v, link))
        if not (directed and directed[link]):
            around[v].append((u, link))
    return around


def hops_from(around: Adjacency, start: int, barred: Container[int] = ()) -> list[int]:
    """Each node's distance in links, or -1 if it is out of reach without the ``barred`` links."""
    hops = [-1] * len(around)
    hops[start] = 0
    queue = [start]
    for node in queue:
        for other, link in around[node]:
            if hops[other] < 0 and link not in barred:
                hops[other] = hops[node] + 1
                queue.append(other)
    return hops


def connected_components(node_count: int, ends: Iterable[tuple[int, int]]) -> list[list[int]]:
    """The sorted nodes of each component, largest first, then by lowest node."""
    return _graphs.connected_components(node_count, tuple(ends))


def hanging_trees(around: Adjacency) -> dict[int, tuple[int, int]]:
    """The parent of each node outside the 2-core, and the link to it; children come first."""
    degrees = [len(links) for links in around]
    leaves = [node for node, degree in enumerate(degrees) if degree == 1]
    above: dict[int, tuple[int, int]] = {}
    for node in leaves:
        for parent, link in around[node]:
            if parent not in above:
                above[node] = parent, link
                degrees[parent] -= 1
                if degrees[parent] == 1:
                    leaves.append(parent)
    return above
