"""Exact methods for plain components; cpp/exact has the details.

Each gives the chances of being up and down, and any importances; or None at a limit.
"""

from collections.abc import Sequence

from netnines.engine._sweep import Graph, Settings

MOST_NODES: int

def all_pairs(
    links: Sequence[tuple[int, int]],
    of_links: Sequence[tuple[float, float]],
    of_nodes: Sequence[tuple[float, float]],
    terminals: Sequence[int],
    perfect: bool,
    most_blocks: int,
    settings: Settings,
    /,
) -> list[float] | None:
    """Row by row, the chance that two terminals are apart."""

def by_subsets(
    node_count: int,
    ends: Sequence[tuple[int, int]],
    chances: Sequence[tuple[float, float]],
    terminals: Sequence[int],
    importance: bool,
    settings: Settings,
    /,
) -> tuple[float, float, list[float]] | None: ...
def in_place(
    graph: Graph,
    link_order: Sequence[int],
    chances: Sequence[tuple[float, float]],
    settings: Settings,
    /,
) -> tuple[float, float, list[float]] | None: ...
