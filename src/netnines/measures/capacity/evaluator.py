"""Answers the questions of one call for any set of demands, and notes what they are worth."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from netnines.engine.capacity.levels import MOST_LEVELS, curve
from netnines.engine.capacity.route_system import RouteSystem
from netnines.measures.capacity.needs import Approach, Solved, named_path_sets, solve_needs
from netnines.measures.capacity.standard import check_class
from netnines.model.budget import Budget
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.remarks import Remark, assumption
from netnines.model.routing import Demand, FailureClass
from netnines.results.capacity import CapacityLevel, ClassCheck, Service
from netnines.results.importance import WeakPoint
from netnines.results.measures import six_measures
from netnines.services.importance import are_exact
from netnines.services.routes import Routes, has_converged

_WEAK_POINT_SHARE = 0.1  # of the time


@dataclass
class Evaluator:
    """Demands with a need get its measures. Those without get the classes, or the distribution."""

    routes: Routes
    classes: Sequence[FailureClass]
    approach: Approach
    exact: bool = True
    converged: bool = True
    method_fell_short: bool = False
    weak_points: list[WeakPoint] | None = None
    notes: list[Remark] = field(default_factory=list)

    def service(self, demands: Sequence[Demand], budget: Budget, explain: bool = False) -> Service:
        """All of the demands at once. ``explain`` finds the weak points too."""
        route_system = RouteSystem(self.routes.elements, demands)
        has_needs = demands[0].need is not None
        found: dict[str, Any] = {}
        if self.classes:
            found |= self._classes(
                demands, route_system, budget.share(0.5) if has_needs else budget
            )
        if has_needs:
            found |= self._measures(demands, route_system, budget, explain)
        elif not self.classes:
            found["distribution"] = self._distribution(demands, route_system, budget)
        return Service(
            routes=sum(len(demand.routes) for demand in demands),
            total_capacity=float(sum(demand.total for demand in demands)),
            expected_capacity=math.fsum(
                float(capacity * demand.unit) * math.prod(self.routes.failures[e].up for e in over)
                for demand in demands
                for capacity, over in demand.routes
            ),
            **found,
        )

    def _measures(
        self, demands: Sequence[Demand], route_system: RouteSystem, budget: Budget, explain: bool
    ) -> dict[str, Any]:
        wanted = [demand.need.of(demand) for demand in demands if demand.need]
        needs = [demand.units_for(demand.need) for demand in demands if demand.need]
        limits = budget.share(1 - _WEAK_POINT_SHARE) if explain else budget
        solved = solve_needs(
            route_system, needs, self.approach, limits, explain or route_system.has_rates
        )
        self._note(solved, route_system, limits)
        answer = self.routes.answer(solved.met, route_system, limits, explain)
        found = {
            "need": float(sum(wanted)),
            "method": solved.method,
            **six_measures(answer.availability, answer.unavailability, answer.outages_per_hour),
        }
        if explain:
            self.weak_points = self.routes.weak_points(answer, budget)
            self.exact &= are_exact(self.weak_points)
        if self.approach.path_sets and solved.path_sets:
            found["path_sets"] = named_path_sets(
                solved.path_sets, route_system, self.routes.elements
            )
            found["path_sets_complete"] = solved.path_sets.complete
        return found

    def _classes(
        self, demands: Sequence[Demand], route_system: RouteSystem, budget: Budget
    ) -> dict[str, Any]:
        approach = replace(self.approach, path_sets=False)
        checks: list[ClassCheck] = []
        for each in self.classes:
            limits = budget.share(1 / (len(self.classes) - len(checks)))
            check, solved = check_class(each, demands, route_system, approach, limits)
            self._note(solved, route_system, limits)
            self.converged &= check.verdict != "undecided"
            checks.append(check)
        return {"classes": checks, "method": solved.method}

    def _note(self, solved: Solved, route_system: RouteSystem, budget: Budget) -> None:
        converged = has_converged(solved.met, route_system, budget)
        self.exact &= solved.met.exact
        self.converged &= converged
        if solved.method == "disjoint-products" and not converged and not budget.expired():
            self.method_fell_short = True

    def _distribution(
        self, demands: Sequence[Demand], route_system: RouteSystem, budget: Budget
    ) -> list[CapacityLevel]:
        found = curve(route_system, budget)
        self.exact &= found.exact
        self.converged &= found.excess(budget) <= 1
        if found.thinned:
            said = (
                f"The capacity has too many levels to list: the distribution has the "
                f"{MOST_LEVELS:,} likeliest. The chance of less than each counts the others too."
            )
            self.notes.append(assumption("levels-left-out", said))
        elif not found.exact:
            said = (
                "The distribution lists the levels that the capped sweep reached. The chance of "
                "any others is inside the bounds."
            )
            self.notes.append(assumption("levels-left-out", said))
        one = demands[0] if len(demands) == 1 else None
        return [
            CapacityLevel(
                capacity=float(int(level) * one.unit) if one else None,
                share=level / one.units if one else level,
                probability=probability,
                availability=bounds.availability,
                unavailability=bounds.unavailability,
                outages_per_year=None if outages is None else outages.scaled(HOURS_PER_YEAR),
            )
            for level, probability, bounds, outages in found.levels
        ]
