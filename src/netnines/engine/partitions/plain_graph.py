"""A system as undirected links alone, for the methods that take no more, and its reduced blocks."""

from collections import Counter
from typing import NamedTuple

from netnines.engine import _reduce
from netnines.engine.partitions.chance import NEVER, SURE, Chance, ChanceLink, all_up
from netnines.graphs.biconnected import blocks_from
from netnines.graphs.union_find import UnionFind
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.system import System
from netnines.model.text import Words, fix, joined, option


class Graph(NamedTuple):
    """Undirected links over the nodes 0 to ``node_count - 1``."""

    node_count: int
    links: list[ChanceLink]


def refusal(method: str, cause: str, *alternatives: Words) -> InputError:
    """The error of a method that cannot take a network, which names those that can."""
    remedies = ["Use " + fix(method="sweep") + ", which takes any network", *alternatives]
    cause_in_full = option("method", method) + f" {cause}"
    return InputError(cause_in_full, joined(", or ", remedies), code="unsuited-method")


def plain_graph(
    system: System, chances: list[Chance], method: str
) -> tuple[Chance, Graph, list[int]]:
    """A factor, a graph and its terminals: the system works when the one is up and they are joined.

    The factor is what the terminals need. Perfect links are contracted, and those never up dropped.
    """
    decomposition = fix(method="decomposition")
    if any(system.directed):
        undirected = "give " + option("undirected", True)
        raise refusal(method, "does not take directed links", decomposition, undirected)
    first_node = system.link_count
    needed = {first_node + node for node in system.terminals}
    needed |= {group for element in needed for group in system.groups_of[element]}
    for element, groups in enumerate(system.groups_of[: system.first_group]):
        if groups and any(system.failures[g].down and g not in needed for g in groups):
            raise refusal(method, "does not take shared-risk groups")
        if element >= first_node and element not in needed and system.failures[element].down:
            cause = "does not take failing nodes other than the terminals"
            raise refusal(method, cause, decomposition)

    merged = UnionFind(system.node_count)
    for (u, v), failure in zip(system.ends, system.failures, strict=False):
        if not failure.down:
            merged.union(u, v)
    node_count, number = merged.numbering()
    links = [
        (number[u], number[v], chance)
        for (u, v), chance in zip(system.ends, chances, strict=False)
        if chance.up and number[u] != number[v]
    ]
    terminals = list(dict.fromkeys(number[node] for node in system.terminals))
    factor = all_up(chances[element] for element in sorted(needed))
    return factor, Graph(node_count, links), terminals


def reduced_blocks(graph: Graph, steps: Counter[str], budget: Budget) -> tuple[Chance, list[Graph]]:
    """A factor and some blocks: the graph is connected when it is up and they all are.

    The blocks have no parallel links and no node with fewer than three neighbours.
    """
    blocks = blocks_from(0, graph.node_count, [link[:2] for link in graph.links])
    if sum(len(block.nodes) for block in blocks) < graph.node_count - 1:
        return NEVER, []
    factor, remaining = SURE, []
    for block in blocks:
        budget.check()
        links = [graph.links[link] for link in block.links]
        if len(links) > 1:
            reductions, links = _series_parallel(_renumbered(links), steps)
            factor = factor.both(reductions)
        if len(links) == 1:
            factor = factor.both(links[0][2])
        else:
            remaining.append(_renumbered(links))
    return factor, remaining


def _series_parallel(block: Graph, steps: Counter[str]) -> tuple[Chance, list[ChanceLink]]:
    """The factor and the links that remain, node by node."""
    ends, chances = [link[:2] for link in block.links], [link[2] for link in block.links]
    factor, removed, links = _reduce.reduce_block(block.node_count, ends, chances)
    for step, count in ("parallel", len(ends) - len(links) - removed), ("degree-2", removed):
        if count:
            steps[step] += count
    links.sort(key=lambda link: link[0])
    return Chance(*factor), [(u, v, Chance(*chance)) for u, v, chance in links]


def _renumbered(links: list[ChanceLink]) -> Graph:
    seen: dict[int, int] = {}
    links = [(seen.setdefault(u, len(seen)), seen.setdefault(v, len(seen)), c) for u, v, c in links]
    return Graph(len(seen), links)
