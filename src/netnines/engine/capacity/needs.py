"""Whether every demand keeps the capacity that it needs, by the capped sweep."""

from collections.abc import Sequence
from typing import NamedTuple

from netnines.engine import _capacity
from netnines.engine.capacity.orders import Orders
from netnines.engine.capacity.route_system import RouteSystem
from netnines.engine.refine.series import refine_series
from netnines.engine.sweep.capped import CappedSweeps
from netnines.model.budget import Budget
from netnines.results.quantity import ALWAYS_DOWN, ALWAYS_UP, Bounds


class Met(NamedTuple):
    """The chance that the needs are met, and if asked for, bounds on each part's importance."""

    bounds: Bounds
    importance: Sequence[tuple[float, float]] = ()

    @property
    def exact(self) -> bool:
        return not self.bounds.unknown and all(low == high for low, high in self.importance)


def foregone(system: RouteSystem, needs: Sequence[int]) -> Met | None:
    """The answer where no failure can change it."""
    none = [(0.0, 0.0)] * len(system.chances)
    pairs = list(zip(system.demands, needs, strict=True))
    if any(need > sum(route.capacity for route in routes) for routes, need in pairs):
        return Met(ALWAYS_DOWN, none)
    if all(need <= sum(r.capacity for r in routes if not r.elements) for routes, need in pairs):
        return Met(ALWAYS_UP, none)
    return None


def sweep_needs(system: RouteSystem, needs: Sequence[int], budget: Budget, importance: bool) -> Met:
    """Tighten the bounds until the budget is satisfied or spent."""
    if known := foregone(system, needs):
        return known
    orders = Orders(system, lambda order: _capacity.NeedsPlan(system.demands, needs, order))
    bounds, birnbaum = refine_series([CappedSweeps(system.chances, orders)], budget, importance)
    return Met(bounds, birnbaum[0] if importance else ())
