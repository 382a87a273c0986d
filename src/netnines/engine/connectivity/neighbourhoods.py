"""Bounds for the sites of a large map, one neighbourhood at a time.

A sweep of the whole map must count all that it drops against every site. But a site's likely cuts
lie near it, or across the corridor that joins it to the source. Deleting the rest of the map can
only raise its unavailability, and contracting the rest can only lower it.
"""

import random
from collections.abc import Callable, Sequence
from dataclasses import replace

from netnines.engine.connectivity.corridor import Corridor
from netnines.engine.parallel.executor import executor_for, map_within
from netnines.engine.reduce.component import Component
from netnines.engine.reduce.minor import minor
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.system import System
from netnines.results.quantity import Quantity

SolveSites = Callable[[System, Budget, Sequence[int]], list[Quantity]]

_FIRST_TOLERANCE, _FIRST_NEGLIGIBLE = 9e-3, 9e-13
_TIGHTER = 30
_FIRST_NODES, _FIRST_PATHS, _FIRST_SECONDS = 350, 12, 1.0
_WIDENING = 1.4


class Neighbourhoods:
    """Brings all sites to a rough tolerance first, and then to ever tighter ones."""

    def __init__(self, component: Component, solve: SolveSites) -> None:
        self._component, self._solve = component, solve
        self._around = adjacency(len(component.nodes), component.ends)
        self._tolerance, self._negligible = _FIRST_TOLERANCE, _FIRST_NEGLIGIBLE
        self._tries = [0] * len(component.nodes)
        # Centres that are spread at random overlap far less than those taken in turn.
        self._order = random.Random(0).sample(range(len(self._tries)), len(self._tries))

    def bounds(self, known: Sequence[Quantity], budget: Budget) -> list[tuple[int, Quantity]]:
        """Nodes with new bounds, from one neighbourhood for each thread."""
        while not (wide := [node for node in self._order if self._is_wide(known[node])]):
            if not self._negligible:
                return []
            self._tolerance /= _TIGHTER
            self._negligible /= _TIGHTER
        chosen: list[tuple[list[int], float]] = []
        taken: set[int] = set()
        for centre in sorted(wide, key=self._tries.__getitem__):
            if centre not in taken and len(chosen) < budget.threads:
                near = self._near(centre)
                inner = (known[node] for node in near[: len(near) // 3 + 1])
                chosen.append((near, min(each.lower for each in inner if self._is_wide(each))))
                taken.update(near)
        found = []
        with executor_for(replace(budget, cluster=None)) as executor:
            for (near, _), bounds in map_within(executor, budget, self._bounds_near, chosen):
                self._tries[near[0]] += 1
                found += bounds
        return found

    def _is_wide(self, chance: Quantity) -> bool:
        return chance.upper - chance.lower > max(self._tolerance * chance.lower, self._negligible)

    def _near(self, centre: int) -> list[int]:
        """The nearest nodes, from the centre outwards; more of them at each try."""
        hops = hops_from(self._around, centre)
        count = int(_FIRST_NODES * _WIDENING ** self._tries[centre])
        return sorted(range(len(hops)), key=hops.__getitem__)[:count]

    def _bounds_near(
        self, chosen: tuple[list[int], float], budget: Budget
    ) -> list[tuple[int, Quantity]]:
        (near, least), component = chosen, self._component
        widening = _WIDENING ** self._tries[near[0]]
        inside = {*near, *component.terminals}
        if near[0] not in component.terminals:
            pair = replace(component, terminals=[*component.terminals, near[0]])
            inside |= Corridor(pair).nodes(int(_FIRST_PATHS * widening), budget)
        gap = max(self._tolerance * least, self._negligible)
        limits = replace(budget, tolerance=self._tolerance / 4, negligible=gap / 4, progress=None)
        nodes, seconds = sorted(inside), _FIRST_SECONDS * widening**3
        deleted, contracted = (
            self._solve(minor(component, inside, contract), limits.at_most(seconds), nodes)
            for contract in (False, True)
        )
        return [
            (node, Quantity.between(low.lower, high.upper))
            for node, low, high in zip(nodes, contracted, deleted, strict=True)
        ]
