"""The quadrilateral-star transformation: an approximation, for unavailability and frequency.

After section 4.4.2 of Hayashi's thesis, which takes it from Gadani and Misra. The star is derived
in docs/methods.md. What the transformations leave is solved exactly, by partition tables.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from netnines.engine.partitions.chance import NEVER, Chance, Operator, unfinished_answer
from netnines.engine.partitions.partition_tables import MOST_NEIGHBOURS, PartitionTables, Role
from netnines.engine.partitions.plain_graph import plain_graph, refusal
from netnines.graphs.flows import Flow
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.collector import collector_paused
from netnines.model.errors import counted
from netnines.model.remarks import assumption
from netnines.model.system import System
from netnines.results.answer import Answer

Around = list[dict[int, Chance]]
Corners = tuple[int, int, int, int]

# A star misjudges the cuts that part its corners two from two. They must be no likelier than the
# likeliest isolation of a terminal, raised to this power.
_MISJUDGED_CUT_POWER = 1.25
# The links that bypass a quadrilateral are sought among this many nodes around it.
_NEARBY_NODES = 40
_NEGLIGIBLE_CHANGE = 1e-15
_MOST_ROUNDS = 200


@collector_paused()
def solve(system: System, budget: Budget) -> Answer:
    """Any terminals over undirected links, where the transformed network is narrow enough."""
    operator = Operator(system)
    required, graph, terminals = plain_graph(system, operator.chances, "quad-star")
    around: Around = [{} for _ in range(graph.node_count)]
    try:
        budget.check()
        for u, v, chance in graph.links:
            around[u][v] = around[v][u] = around[u].get(v, NEVER).either(chance)
        _transform(around, terminals, budget)
        connected = required.both(_connected(around, terminals, budget))
    except OutOfBudget:
        return unfinished_answer(required, {})
    stars = len(around) - graph.node_count
    note = (
        f"The method replaced {counted(stars, 'quadrilateral')} by stars, and solved the rest "
        "exactly."
        if stars
        else "No quadrilateral could safely be replaced by a star, so all was solved exactly."
    )
    answer = operator.exact_answer(connected, {"stars": stars})
    return replace(answer, guarantee="approximate", remarks=[assumption("stars-used", note)])


def star_arms(sides: list[Chance]) -> list[Chance] | None:
    """The arms that leave each corner alone exactly as often as the quadrilateral does.

    Corner i lies between ``sides[i - 1]`` and ``sides[i]``. In the star it has company when its
    own arm and another are up, so ``arm = company / P(another arm is up)``, solved by iteration.
    None where no star matches, as happens when the sides are very unequal.
    """
    company = [sides[corner - 1].either(sides[corner]) for corner in range(4)]
    arms = list(company)
    for _ in range(_MOST_ROUNDS):
        change = 0.0
        for corner, wanted in enumerate(company):
            other = arms[corner - 1].either(arms[corner - 2]).either(arms[corner - 3])
            if not other.up.real or wanted.down.real <= other.down.real:
                return None
            arm = Chance(wanted.up / other.up, (wanted.down - other.down) / other.up)
            if arm.up.real > 1:
                return None
            change = max(change, abs(arm.down.real / arms[corner].down.real - 1))
            arms[corner] = arm
        if change <= _NEGLIGIBLE_CHANGE:
            return arms
    return None


def _transform(around: Around, terminals: list[int], budget: Budget) -> None:
    """Replace quadrilaterals by stars, whose centres become new nodes."""
    isolation = min(sum(link.weight for link in around[node].values()) for node in terminals)
    needed = _MISJUDGED_CUT_POWER * isolation
    # Hubs go first and are then left alone, which keeps the search from passing through them.
    done: set[int] = set()
    for first in sorted(range(len(around)), key=lambda node: -len(around[node])):
        budget.check()
        done.add(first)
        for corners in _quadrilaterals(around, first, done, budget):
            a, b, c, d = corners
            ring = list(pairwise((*corners, a)))
            if not all(v in around[u] for u, v in ring):
                continue
            arms = star_arms([around[u][v] for u, v in ring])
            splits = (corners, (b, c, d, a), (a, c, b, d))
            if arms and all(_well_connected(around, each, needed, budget) for each in splits):
                for (u, v), arm in zip(ring, arms, strict=True):
                    del around[u][v], around[v][u]
                    around[u][len(around)] = arm
                around.append(dict(zip(corners, arms, strict=True)))


def _quadrilaterals(around: Around, a: int, done: set[int], budget: Budget) -> Iterator[Corners]:
    """Rings of four links through a node, which the caller may change as they come.

    Nodes with two neighbours are left to the exact reductions.
    """
    via: dict[int, int] = {}
    for b in [node for node in around[a] if node not in done]:
        for c in list(around[b]):
            budget.check()
            if c not in done and min(len(around[node]) for node in (a, b, c)) > 2:
                if (d := via.get(c, b)) != b:
                    yield a, b, c, d
                via[c] = b


def _well_connected(around: Around, corners: Corners, needed: float, budget: Budget) -> bool:
    """Whether every cut between the first two corners and the last two has this weight."""
    number = {node: index for index, node in enumerate(corners)}
    nearby = list(corners)
    for node in nearby:
        for other in around[node]:
            if len(nearby) >= _NEARBY_NODES:
                break
            if other not in number:
                number[other] = len(nearby)
                nearby.append(other)
    flow = Flow(len(nearby), budget)
    flow.add(0, 1, math.inf)
    flow.add(2, 3, math.inf)
    for node in nearby:
        for other in around[node].keys() & number.keys():
            flow.add(number[node], number[other], around[node][other].weight)
    while needed > 0 and (amount := flow.push(0, 3)[0]):
        needed -= amount
    return needed <= 0


def _connected(around: Around, terminals: list[int], budget: Budget) -> Chance:
    if len(terminals) > 1 and not all(around[node] for node in terminals):
        return NEVER
    links = [(u, v, c) for u, others in enumerate(around) for v, c in others.items() if u < v]
    tables = PartitionTables(links, budget)
    roles = dict.fromkeys(tables.neighbours, Role.OPTIONAL)
    roles.update(dict.fromkeys(terminals, Role.TERMINAL))
    # One terminal stays to the end, so a part that closes with a terminal in it is cut off.
    del roles[max(terminals, key=lambda node: len(around[node]))]
    if not tables.eliminate_fewest_first(roles):
        cause = f"keeps nodes with more than {MOST_NEIGHBOURS} neighbours as it is reduced"
        raise refusal("quad-star", f"needs a narrow network, but this one {cause}")
    return tables.factor
