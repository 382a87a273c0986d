"""A certified interval in polynomial time, from parts of the network that share no link.

The system works if one of some disjoint spanning trees (or routes) is whole, and fails if one of
some disjoint cuts is down. Reductions, blocks and splits at minimum cuts tighten the first bound,
after "Network partition in network reliability computation" (in Japanese).
"""

from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from functools import reduce
from typing import TypeVar

from netnines.engine.partitions.chance import (
    NEVER,
    Chance,
    Operator,
    any_up,
    unfinished_answer,
)
from netnines.engine.partitions.plain_graph import plain_graph, reduced_blocks, refusal
from netnines.engine.reduce.split import split
from netnines.methods.packing.all_terminal import (
    better,
    disjoint_cuts,
    packing_bound,
    splitting_bound,
)
from netnines.methods.packing.two_terminal import TwoTerminalBlock
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.collector import collector_paused
from netnines.model.system import System
from netnines.model.text import fix
from netnines.results.answer import Answer
from netnines.results.quantity import ALWAYS_DOWN, Bounds, upper_end

_Found = TypeVar("_Found")

_SHARE_FOR_CUTS = 0.4


@collector_paused()
def solve(system: System, budget: Budget) -> Answer:
    """Bounds for all nodes over undirected links, or for two terminals."""
    everyone = len(system.terminals) == system.node_count
    if len(system.terminals) <= 2 and (any(system.directed) or not everyone):
        return _two_terminals(system, budget)
    if not everyone:
        count = len(system.terminals)
        cause = f"takes two terminals or all nodes, not {count:,} of {system.node_count:,}"
        raise refusal("packing", cause, fix(method="decomposition"))
    return _all_nodes(system, budget)


def _all_nodes(system: System, budget: Budget) -> Answer:
    operator = Operator(system)
    required, graph, _ = plain_graph(system, operator.chances, "packing")
    steps: Counter[str] = Counter()
    try:
        budget.check()
        factor, blocks = reduced_blocks(graph, steps, budget)
    except OutOfBudget:
        return unfinished_answer(required, {})
    counts = {"blocks": len(blocks), "trees": 0, "splits": 0, "cuts": 0}
    worst = best = required.both(factor)
    if not blocks:
        return operator.exact_answer(best, {"steps": dict(steps), **counts})

    # Small blocks first: the time that they leave passes to the large ones.
    blocks.sort(key=lambda block: len(block.links))
    timed_out = False
    for index, block in enumerate(blocks):
        if budget.interrupted:
            return unfinished_answer(best, {"steps": dict(steps), **counts})
        share = budget.share(1 / (len(blocks) - index))
        for_cuts = share.share(_SHARE_FOR_CUTS)
        cuts = list(disjoint_cuts(block, for_cuts))
        timed_out |= for_cuts.expired()
        best = reduce(Chance.both, cuts, best)
        packed, trees = NEVER, 0
        with suppress(OutOfBudget):
            packed, trees = packing_bound(block, share.share(0.5))
        bound, splits = splitting_bound(block, packed, share)
        timed_out |= share.expired() or not trees
        worst = worst.both(bound)
        counts["cuts"] += len(cuts)
        counts["trees"] += trees
        counts["splits"] += splits
    details: dict[str, object] = {"steps": dict(steps), **counts}
    with suppress(OutOfBudget):
        alone = required.both(packing_bound(graph, budget)[0])
        details["upper_by_packing_alone"] = alone.bounds.down
        worst = better(worst, alone)
    return _answer(worst, best, details, budget, timed_out)


def _two_terminals(system: System, budget: Budget) -> Answer:
    parts = split(system)
    if parts is None:
        return Answer.from_bounds(ALWAYS_DOWN, converged=True)
    for component in parts.components:
        if len(component.elements) > len(component.ends) + sum(
            risk >= 0 for risk in component.own_risks
        ):
            raise refusal("packing", "does not take shared-risk groups")
    worst = best = Chance(*parts.tape.all_up(parts.factors))
    counts = {"blocks": len(parts.components), "routes": 0, "cuts": 0}
    for component in parts.components:
        if budget.interrupted:
            return unfinished_answer(best, dict(counts))
        block = TwoTerminalBlock(component, budget)
        packings = _until_expired(block.route_packings())
        worst = worst.both(reduce(better, map(any_up, packings), NEVER))
        cuts = _until_expired(block.disjoint_cuts())
        best = reduce(Chance.both, cuts, best)
        counts["routes"] += max(map(len, packings), default=0)
        counts["cuts"] += len(cuts)
    return _answer(worst, best, dict(counts), budget)


def _until_expired(found: Iterable[_Found]) -> list[_Found]:
    kept = []
    with suppress(OutOfBudget):
        for each in found:
            kept.append(each)
    return kept


def _answer(
    worst: Chance, best: Chance, details: dict[str, object], budget: Budget, timed_out: bool = False
) -> Answer:
    """``timed_out`` says that some step ran out of its share of the time."""
    low, high = worst.bounds, best.bounds
    least, most = (high.down, low.down) if high.down < 0.5 else (low.up, high.up)
    bounds = Bounds(low.up, high.down, upper_end(least, most) - least)
    converged = budget.satisfied_by(bounds)
    return replace(
        Answer.from_bounds(bounds, converged),
        details=details,
        stopped_by=None if converged or timed_out or budget.expired() else "method",
    )
