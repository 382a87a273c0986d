"""Monte Carlo, with the single points of failure and "nothing is down" counted exactly."""

import math
import random

from netnines.engine import _scenarios
from netnines.engine.reduce.single_points import single_points
from netnines.engine.refine.series import in_series
from netnines.engine.risks.graphs import chances_of, graph_of
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.system import System
from netnines.results.quantity import ALWAYS_DOWN, Bounds, Quantity

_FIRST_DRAWS = 4096
_Z = 1.96


class MonteCarlo:
    """An estimate of the unavailability, which each ``run`` improves."""

    def __init__(self, system: System, budget: Budget) -> None:
        single = list({*single_points(system, budget)[0], *system.terminal_elements})
        self._settled = in_series(Bounds(*system.failures[each][:2]) for each in single)
        around = adjacency(system.node_count, system.ends, system.directed)
        hops = hops_from(around, system.terminals[0])
        if any(hops[terminal] < 0 for terminal in system.terminals):
            self._settled = ALWAYS_DOWN
        self._kernel = _scenarios.MonteCarlo(graph_of(system), chances_of(system.failures), single)
        self._seeds = random.Random(budget.seed)
        self.draws = self.outages = 0

    def run(self, budget: Budget) -> None:
        """Draw more, until the interval meets the tolerance or the time is up."""
        while not budget.expired() and not budget.accepts(self.unavailability()):
            more, seed = max(self.draws, _FIRST_DRAWS), self._seeds.getrandbits(63)
            draws, outages = self._kernel.draw(more, seed, budget.threads, budget.expired)
            self.draws += draws
            self.outages += outages
            budget.report(f"{self.draws:,} scenarios drawn")

    def unavailability(self, times_the_draws: float = 1.0) -> Quantity:
        """With Wilson's 95% interval; or that which is expected of more draws."""
        share, draws = self.outages / max(self.draws, 1), self.draws * times_the_draws
        middle = (share * draws + _Z**2 / 2) / (draws + _Z**2)
        half = _Z * math.sqrt(draws * share * (1 - share) + _Z**2 / 4) / (draws + _Z**2)
        scale = self._settled.up * self._kernel.chance_of_a_failure()
        shares = share, min(max(middle - half, 0.0), share), max(min(middle + half, 1.0), share)
        return Quantity(*(self._settled.down + scale * each for each in shares))
