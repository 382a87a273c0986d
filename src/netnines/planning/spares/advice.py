"""Where the spares go now."""

from collections.abc import Sequence
from typing import NamedTuple

from netnines.model.budget import Budget
from netnines.model.network import Link
from netnines.planning.spares._spares import Simulator
from netnines.planning.spares.sat import cover, solver_until
from netnines.planning.spares.situation import Situation
from netnines.results.spares import Spare


class Advice(NamedTuple):
    """Not ``finished`` if time ran out before the policy had its last word."""

    placement: list[Spare]
    unprotected: list[str]
    finished: bool


def advise(situation: Situation, links: Sequence[Link], policy: str, budget: Budget) -> Advice:
    simulator = situation.simulator()
    bridges = simulator.bridges()
    if policy == "sat":
        cuts, finished = _by_solver(simulator, situation.spares, budget)
    else:
        placed = simulator.place(policy, solver_until(budget.expired), budget.expired)
        finished = placed is not None
        if placed is None:
            placed = bridges[: situation.spares]
        cuts = {link: [link] for link in set(placed).intersection(bridges)}
        for link in set(placed) - cuts.keys():
            expired = budget.expired()
            cuts[link] = [] if expired else simulator.cut_protected_by(link)
            finished &= not expired
    placement = [
        Spare(links[link].id, links[link].source, links[link].target, [links[c].id for c in cut])
        for link, cut in sorted(cuts.items(), key=lambda item: (len(item[1]), item[0]))
    ]
    placement += [Spare() for _ in range(situation.spares - len(placement))]
    return Advice(placement, [links[link].id for link in bridges if link not in cuts], finished)


def _by_solver(
    simulator: Simulator, spares: int, budget: Budget
) -> tuple[dict[int, list[int]], bool]:
    """Each backed link with the most vulnerable cut-set that holds it."""
    cutsets = simulator.cutsets()
    found = cover(cutsets, spares, budget.expired)
    backed = set(found.links)
    cuts: dict[int, list[int]] = {}
    for rank in range(found.covered):
        cut = cutsets[rank]
        for link in backed.intersection(cut):
            cuts.setdefault(link, cut)
    return cuts, found.finished
