"""The measures for given needs, by the sweep or by disjoint products."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from netnines.engine.capacity.needs import Met, sweep_needs
from netnines.engine.capacity.path_sets import PathSets, bits, minimal_path_sets
from netnines.engine.capacity.products import disjoint_products
from netnines.engine.capacity.route_system import RouteSystem
from netnines.model.budget import Budget
from netnines.model.routing import Element

_AUTO_PRODUCTS = 5_000
_AUTO_PATH_SETS = 1_000


@dataclass(frozen=True, slots=True)
class Approach:
    """The user's choice of method, and whether the path sets are to be listed."""

    method: str
    path_sets: bool
    max_path_sets: int


@dataclass(frozen=True, slots=True)
class Solved:
    met: Met
    method: str
    path_sets: PathSets | None = None


def solve_needs(
    route_system: RouteSystem,
    needs: Sequence[int],
    approach: Approach,
    budget: Budget,
    importance: bool,
) -> Solved:
    if approach.method == "disjoint-products":
        sets = minimal_path_sets(route_system, needs, approach.max_path_sets, budget.share(0.5))
        met = disjoint_products(sets, route_system.chances, math.inf, budget)
        return Solved(met, approach.method, sets)
    if not approach.path_sets:
        return Solved(sweep_needs(route_system, needs, budget, importance), "sweep")
    sets = minimal_path_sets(route_system, needs, approach.max_path_sets, budget.share(0.4))
    if approach.method == "auto" and sets.complete and len(sets.masks) <= _AUTO_PATH_SETS:
        met = disjoint_products(sets, route_system.chances, _AUTO_PRODUCTS, budget.share(0.3))
        if met.exact:
            return Solved(met, "disjoint-products", sets)
    return Solved(sweep_needs(route_system, needs, budget, importance), "sweep", sets)


def named_path_sets(
    sets: PathSets, route_system: RouteSystem, elements: Sequence[Element]
) -> list[list[str]]:
    """Smallest first, each in the order of the input."""
    numbered = [
        sorted(e for part in bits(mask) for e in route_system.members[part]) for mask in sets.masks
    ]
    numbered.sort(key=lambda members: (len(members), members))
    return [[elements[element].id for element in members] for members in numbered]
