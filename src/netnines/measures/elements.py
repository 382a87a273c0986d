"""The weak points of a network's own links, nodes and groups."""

import heapq
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from netnines.engine.connectivity.solve import Solution, solve
from netnines.measures.importance import rounded, weak_points
from netnines.model.budget import Budget
from netnines.model.failure import PERFECT, Failure
from netnines.model.system import Study
from netnines.results.importance import WeakPoint
from netnines.results.quantity import Quantity


def network_weak_points(
    study: Study,
    birnbaum: Sequence[Quantity],
    unavailability: Quantity,
    outages_per_hour: Quantity | None,
    budget: Budget,
    cuts: Sequence[Sequence[int]] = (),
    top: int | None = None,
    among: Sequence[int] | None = None,
    resolve: Callable[[Mapping[int, Failure], Budget], Solution] | None = None,
) -> list[WeakPoint]:
    """Every link and group, and every node that can fail, most critical first; or the ``top``.

    Where the bounds prove nothing of the order, the members of the likeliest ``cuts`` come first.
    Only the elements ``among`` are looked at. ``resolve`` answers the question with other failure
    data, if it is not about the study's terminals.
    """
    system, not_known = study.system, Quantity.between(0.0, unavailability.upper)

    def if_perfect(element: int) -> Quantity:
        if budget.expired():
            return not_known
        # What is left may be far below negligible, and still be the divisor.
        limits = replace(budget.share(0.1), negligible=budget.negligible * unavailability.lower)
        changes = {element: PERFECT}
        again = (
            resolve(changes, limits) if resolve else solve(system.with_failures(changes), limits)
        )
        return again.bounds.unavailability

    ids = study.element_ids
    elements = [
        (element, ids[element], kind)
        for element in (range(len(ids)) if among is None else among)
        if (kind := system.kind(element)) != "node" or system.failures[element].down
        if (kind, ids[element]) not in study.down
    ]
    if top is not None:

        def proved(row: tuple[int, str, str]) -> float:
            return rounded(birnbaum[row[0]].lower * system.failures[row[0]].down)

        elements = heapq.nlargest(top, elements, key=proved)
    in_cuts: dict[int, float] = {}
    for cut in cuts:
        chance = math.prod(system.failures[element].down for element in cut)
        for element in cut:
            in_cuts[element] = in_cuts.get(element, 0.0) + chance
    return weak_points(
        elements, system.failures, birnbaum, unavailability, outages_per_hour, if_perfect, in_cuts
    )
