"""The service of the average customer, or the one that is down while so many are cut off."""

import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from netnines.engine.customers.cuts import Losses, likeliest_large_cuts
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.intervals import Intervals
from netnines.engine.customers.solve import ServiceSolution, solve_service
from netnines.model.budget import Budget
from netnines.model.bulk import column_of
from netnines.model.errors import counted, some
from netnines.model.failure import MINUTES_PER_YEAR, Failure
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import System
from netnines.model.text import option
from netnines.results.answer import Answer
from netnines.results.quantity import Bounds, Quantity
from netnines.results.wording import amount, any_of, customers
from netnines.services.dead_links import beside_dead_links
from netnines.services.notes import cluster_notes, missing_rate_notes
from netnines.services.service import Cuts, Diagnosis, Service, SinglePoints, SiteView, Solved
from netnines.services.states import reached
from netnines.study.customers import prepare_service

_AVERAGE_SHARE = 0.15  # of the time, where the question is about large outages
_BOUNDS_SHARE = 0.8  # the rest is for an estimate, if the bounds stay apart
_CONTENDERS_A_PLACE = 10


@dataclass(frozen=True)
class Customers(Service):
    name = "customers"

    supply: Supply

    @classmethod
    def of(cls, network: Network, options: Mapping[str, Any], **how: bool) -> Self:
        study, supply = prepare_service(network, options, **how)
        assert supply is not None
        return cls(
            study, study.remarks, supply, has_named_terminals=options.get("terminals") is not None
        )

    @property
    def subject(self) -> str:
        supply, sources = self.supply, self._names(self.supply.sources)
        whose = customers(supply.total) + (f" at {some(self.terminals)}" if self.terminals else "")
        fed = f"fed from {any_of(sources)}"
        if supply.affecting is None:
            return f"the average of {whose} {fed}"
        return f"outages that cut off at least {amount(supply.affecting)} of {whose} {fed}"

    @property
    def model(self) -> Supply:
        return self.supply

    @cached_property
    def customers_by_site(self) -> dict[int, float]:
        return {site: self.supply.customers[site] for site in self.study.system.terminals}

    @property
    def fields(self) -> dict[str, Any]:
        return super().fields | {
            "sources": self._names(self.supply.sources),
            "customers": self.supply.total,
            "affecting": self.supply.affecting,
        }

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        study = replace(self.study, system=self.study.system.with_failures(changes))
        return replace(self, study=study, supply=self.supply.with_failures(changes))

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        supply = self.supply
        is_served = reached(supply.system, supply.sources, failed)
        lost = math.fsum(supply.customers[site] for site in supply.sites if not is_served[site])
        return lost / supply.total if supply.affecting is None else float(lost >= supply.threshold)

    def bounds(self, budget: Budget) -> Bounds:
        return solve_service(self.supply, budget).bounds

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        importance = importance or self.study.system.has_rates
        if self.supply.affecting is None:
            return self._solve(budget, importance)[0]
        solved, solution, _ = self._solve(budget.share(_BOUNDS_SHARE), importance)
        if budget.satisfied_by(solution.bounds):
            return solved
        from netnines.engine.customers.splitting import estimate_by_splitting
        from netnines.methods.auto.estimate import cut_to_fit

        likely = estimate_by_splitting(solution.forest, budget)
        estimate = cut_to_fit(likely, solved.answer.unavailability)
        return replace(solved, answer=replace(solved.answer, estimate=estimate))

    def _solve(self, budget: Budget, importance: bool) -> tuple[Solved, ServiceSolution, Losses]:
        supply, of_average = self.supply, None
        if supply.affecting is not None:
            of_average = solve_service(supply.at_least(None), budget.share(_AVERAGE_SHARE))
        solution = solve_service(supply, budget, importance)
        average, losses = (of_average or solution).bounds, Losses(solution.forest)
        answer = replace(
            Answer.from_bounds(solution.bounds, solution.converged(budget)),
            guarantee="exact" if solution.exact and not average.unknown else "certified",
            outages_per_hour=solution.outages_per_hour,
            method="sweep",
            birnbaum=solution.birnbaum,
        )
        remarks = [
            *self._never_served(losses, solution.forest),
            *self.remarks,
            *missing_rate_notes(self.study),
            *cluster_notes("Customers", budget),
        ]
        minutes = average.unavailability.scaled(MINUTES_PER_YEAR * supply.total)
        return Solved(answer, remarks, {"customer_minutes_per_year": minutes}), solution, losses

    def single_points(self, budget: Budget) -> tuple[SinglePoints, bool]:
        return self._single_points(self._losses, budget)

    def _single_points(self, losses: Losses, budget: Budget) -> tuple[SinglePoints, bool]:
        def find(system: System) -> tuple[dict[int, float], bool]:
            return Losses(Forest(replace(self.supply, system=system))).single_points(budget)

        return beside_dead_links(losses.single_points(budget), self.supply.system, find)

    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[Cuts, bool]:
        solution = None
        if self.supply.affecting is not None:
            solution = solve_service(self.supply, budget.share(0.7))
        return _likeliest_cuts(self._losses, solution, count, budget)

    def diagnose(self, count: int, budget: Budget) -> Diagnosis:
        """The solution comes first, since the cuts of large outages are read from its sweep."""
        solved, solution, losses = self._solve(budget.share(0.7), importance=True)
        single, all_single = self._single_points(losses, budget)
        cuts, all_cuts = _likeliest_cuts(losses, solution, count, budget.share(0.7))
        return Diagnosis(solved, dict(sorted(single.items())), cuts, all_single, all_cuts)

    def as_graph(self) -> tuple[System, Supply]:
        return self.study.system, self.supply

    def by_site(self, common: Collection[str]) -> SiteView:
        return SiteView(self.supply, self._names(self.supply.sources), self.supply.customers, [])

    def never_served_remarks(self) -> list[Remark]:
        forest = Forest(self.supply)
        return self._never_served(Losses(forest), forest)

    def _contenders(self, birnbaum: Sequence[Quantity], top: int | None) -> Iterable[int]:
        if top is None or not isinstance(birnbaum, Intervals):
            return super()._contenders(birnbaum, top)
        harm = birnbaum.lower * np.array(column_of(self.failures, "down"))
        worst = np.argsort(-harm.astype(np.float32), kind="stable")[: _CONTENDERS_A_PLACE * top]
        return sorted(worst.tolist())

    @cached_property
    def _losses(self) -> Losses:
        return Losses(Forest(self.supply))

    def _never_served(self, losses: Losses, forest: Forest) -> list[Remark]:
        """The customers who are cut off with everything up."""
        if not (names := self._names(losses.unserved_sites.tolist())):
            return []
        said = (
            f"No source ever serves {customers(losses.never_served)} at "
            f"{counted(len(names), 'site')} ({some(names, 3)}), who count as cut off all year."
        )
        if self.study.is_parted or not forest.up.all():  # the user took something out on purpose
            return [assumption("never-connected", said)]
        remedy = " Add the links that are missing, or another " + option("source") + "."
        return [warning("never-connected", said + remedy)]


def _likeliest_cuts(
    losses: Losses, solution: ServiceSolution | None, count: int, budget: Budget
) -> tuple[Cuts, bool]:
    if solution is None or solution.whole is None:
        cuts, complete = losses.likeliest(count, budget)
    elif len(known := list(solution.cuts[:count])) == count:
        cuts, complete = known, True
    else:
        cuts, complete = likeliest_large_cuts(
            solution.whole, count, budget, solution.bounds.unknown
        )
        cuts = max(cuts, known, key=len)
    return {cut: losses.taken_out(cut) for cut in cuts}, complete
