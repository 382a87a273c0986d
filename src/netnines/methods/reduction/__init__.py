"""Exact reductions in linear time, on a network or on its planar dual.

After Masahiro Hayashi, "A study of reliability evaluation methods for communication networks"
(thesis, in Japanese), chapters 2 and 4.
"""

from collections import Counter
from dataclasses import dataclass, field

from netnines.engine.partitions.chance import Chance, ChanceLink, Operator, unfinished_answer
from netnines.engine.partitions.partition_tables import PartitionTables, Role
from netnines.engine.partitions.plain_graph import plain_graph, reduced_blocks, refusal
from netnines.graphs.faces import faces_beside
from netnines.methods.reduction.steps import reduce_fully
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.collector import collector_paused
from netnines.model.system import System
from netnines.model.text import fix
from netnines.results.answer import Answer

# A planarity test that is left unfinished runs on, so it starts only with this much time in hand.
_PLANARITY_SECONDS_A_LINK = 4e-5


@dataclass
class Steps:
    """How often each reduction was used, on the graph itself and on its dual."""

    direct: Counter[str] = field(default_factory=Counter)
    dual: Counter[str] = field(default_factory=Counter)

    @property
    def details(self) -> dict[str, object]:
        return {
            "used_dual": bool(self.dual),
            "steps": dict(+self.direct),
            "dual_steps": dict(+self.dual),
        }


@collector_paused()
def solve(system: System, budget: Budget) -> Answer:
    """The chance that all nodes are connected, for any planar dual-CF network."""
    if (count := len(system.terminals)) < system.node_count:
        cause = (
            f"needs every node to be a terminal, but only {count:,} of {system.node_count:,} are"
        )
        raise refusal("reduction", cause, fix(method="decomposition"))
    operator = Operator(system)
    connected, graph, _ = plain_graph(system, operator.chances, "reduction")
    steps = Steps()
    try:
        budget.check()
        factor, blocks = reduced_blocks(graph, steps.direct, budget)
        connected = connected.both(factor)
        for block in blocks:
            chance = reduce_block(block.links, False, steps, budget)
            if chance is None:
                raise refusal(
                    "reduction",
                    "needs a planar network that, itself or in its dual, holds "
                    f"no subdivided cube. A part with {block.node_count:,} nodes of three or more "
                    "links is not of that kind",
                )
            connected = connected.both(chance)
    except OutOfBudget:
        return unfinished_answer(connected, steps.details)
    return operator.exact_answer(connected, steps.details)


def reduce_block(
    links: list[ChanceLink], cycles: bool, steps: Steps, budget: Budget
) -> Chance | None:
    """Whether a block is connected or, with ``cycles``, free of them. None if the steps stick.

    The links that are down hold a cut exactly when their duals hold a cycle, so the dual answers
    the other question with the same number.
    """
    chance = reduce_directly(links, cycles, steps.direct, budget)
    if chance is None and (dual := dual_links(links, budget)):
        chance = (
            reduce_directly(dual, not cycles, steps.dual, budget)
            or reduce_directly(links, cycles, steps.direct, budget, any_star=True)
            or reduce_directly(dual, not cycles, steps.dual, budget, any_star=True)
        )
    return chance


def dual_links(links: list[ChanceLink], budget: Budget) -> list[ChanceLink] | None:
    """The links of the planar dual, each up while the link that it crosses is down."""
    if budget.remaining <= _PLANARITY_SECONDS_A_LINK * len(links):
        raise OutOfBudget
    if (beside := faces_beside([link[:2] for link in links], budget)) is None:
        return None
    return [(*faces, link[2].opposite()) for faces, link in zip(beside, links, strict=True)]


def reduce_directly(
    links: list[ChanceLink],
    cycles: bool,
    steps: Counter[str],
    budget: Budget,
    any_star: bool = False,
) -> Chance | None:
    """The same without the dual. The steps count only if they succeed."""
    tables, tried = PartitionTables(links, budget, cycles), Counter[str]()
    role = Role.OPTIONAL if cycles else Role.ONE_OF_ALL
    if not reduce_fully(tables, role, tried, budget, any_star):
        return None
    steps.update(tried)
    return tables.factor
