"""What ``analyze`` and ``weakpoints`` share when sources are named."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from netnines.engine.customers.cuts import Cut, Losses, likeliest_large_cuts
from netnines.engine.customers.solve import ServiceSolution, solve_service
from netnines.measures.elements import network_weak_points
from netnines.model.budget import Budget
from netnines.model.errors import counted, some
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.remarks import WarningText
from netnines.model.spelling import flag
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.results.customers import customers
from netnines.results.importance import WeakPoint
from netnines.results.quantity import Quantity
from netnines.study.customers import service_fields

_AVERAGE_SHARE = 0.15  # of the time, where the question is about large outages


@dataclass(frozen=True)
class Solved:
    study: Study
    service: Supply
    solution: ServiceSolution
    losses: Losses
    average: Quantity
    """The average customer's unavailability, whatever the question."""

    @property
    def exact(self) -> bool:
        return self.solution.exact and self.average.lower == self.average.upper

    @property
    def fields(self) -> dict[str, Any]:
        """Those of a ``ForCustomers``."""
        minutes = self.average.scaled(MINUTES_PER_YEAR * self.service.total)
        return {**service_fields(self.study, self.service), "customer_minutes_per_year": minutes}

    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[list[Cut], bool]:
        """Up to so many minimal cuts, and whether no limit cut the list short."""
        if (whole := self.solution.whole) is None:
            return self.losses.likeliest(count, budget)
        known = list(self.solution.cuts[:count])
        if len(known) == count:
            return known, True
        cuts, complete = likeliest_large_cuts(whole, count, budget)
        return max(cuts, known, key=len), complete

    def weak_points(
        self, budget: Budget, cuts: Sequence[Sequence[int]] = (), top: int | None = None
    ) -> list[WeakPoint]:
        solution, service, among = self.solution, self.service, None
        assert solution.birnbaum is not None
        if top is not None:
            harm = solution.birnbaum.lower * solution.forest.down
            among = np.sort(np.argsort(-harm.astype(np.float32), kind="stable")[: 10 * top])
        return network_weak_points(
            self.study,
            solution.birnbaum,
            solution.bounds.unavailability,
            solution.outages_per_hour,
            budget,
            cuts,
            top,
            among=None if among is None else among.tolist(),
            resolve=lambda changes, limits: solve_service(service.with_failures(changes), limits),
        )

    @property
    def notes(self) -> list[str]:
        """The customers who are cut off with everything up."""
        nodes = self.study.network.nodes
        names = [nodes[node].id for node in self.losses.unserved_sites.tolist()]
        if not names:
            return []
        said = (
            f"No source ever serves {customers(self.losses.never_served)} at "
            f"{counted(len(names), 'site')} ({some(names, 3)}), who count as cut off all year."
        )
        if (
            self.study.is_parted or not self.solution.forest.up.all()
        ):  # the user took something out, and means it
            return [said]
        remedy = f"Add the links that are missing, or another {flag('source')}."
        return [WarningText(f"{said} {remedy}")]


def solved(study: Study, service: Supply, budget: Budget, importance: bool) -> Solved:
    average = None
    if service.affecting is not None:
        average = solve_service(service.at_least(None), budget.share(_AVERAGE_SHARE))
    solution = solve_service(service, budget, importance)
    down = (average or solution).bounds.unavailability
    return Solved(study, service, solution, Losses(solution.forest), down)
