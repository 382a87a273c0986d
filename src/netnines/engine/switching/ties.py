"""Whether the pieces that a fault cuts off get back over standby links that may fail to close."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from netnines.engine.connectivity.sites import cut_off_chances
from netnines.engine.customers.solve import solve_service
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.failure import PERFECT, Failure
from netnines.model.supply import Supply
from netnines.model.system import System

SERVED = -1
"""The piece that is all that the fault has not cut off."""


class Tie(NamedTuple):
    tail: int
    head: int
    success: float
    is_directed: bool = False


def left_cut_off(
    ties: Sequence[Tie], customers: Mapping[int, float], missing: float | None, budget: Budget
) -> tuple[dict[int, float], float]:
    """Each piece's chance to stay cut off, and the chance that the ``missing`` customers do.

    ``customers`` are by piece. With ``missing`` None, the second figure is not asked for.
    """
    budget.check()
    ties = [tie for tie in ties if tie.tail != tie.head]
    needs_count = missing is not None and 0 < missing <= sum(customers.values())
    large = float(missing is not None and missing <= 0)
    if all(SERVED in tie[:2] and not tie.is_directed for tie in ties):
        chances = dict.fromkeys(customers, 1.0)
        for tie in ties:
            chances[max(tie.tail, tie.head)] *= 1 - tie.success
        if not needs_count:
            return chances, large
        if len(chances) == 1:
            return chances, max(chances.values())
    node_of = {piece: node for node, piece in enumerate([SERVED, *customers])}
    failures = (*(Failure(x.success, 1 - x.success) for x in ties), *[PERFECT] * len(node_of))
    system = System(
        node_count=len(node_of),
        ends=tuple((node_of[tie.tail], node_of[tie.head]) for tie in ties),
        directed=tuple(tie.is_directed for tie in ties),
        failures=failures,
        groups_of=((),) * len(failures),
        terminals=(0,),
    )
    exactly = replace(budget, tolerance=0.0, progress=None)
    found = cut_off_chances(system, [0], exactly, False, range(1, len(node_of)))
    doubt = sum(chance.upper - chance.lower for chance in found.values())
    if needs_count:
        bounds = solve_service(Supply(system, (0.0, *customers.values()), missing), exactly).bounds
        large, doubt = bounds.down, doubt + bounds.unknown
    if doubt:
        raise OutOfBudget
    return {piece: found[node_of[piece]].value for piece in customers}, large
