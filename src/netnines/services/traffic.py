"""The service that is down while some demand is not met, or by the share that does not arrive."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from netnines.engine.parallel.executor import executor_for
from netnines.engine.refine.loop import refine
from netnines.engine.traffic.figures import Figures, Goal
from netnines.engine.traffic.router import AllUp, Router, bytes_a_thread
from netnines.engine.traffic.search import DaySearch, ScenarioSearch
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import PERFECT, Failure
from netnines.model.remarks import Remark, warning
from netnines.model.text import Text, option
from netnines.results.answer import Answer
from netnines.results.quantity import UNKNOWN, Bounds, Quantity, guarantee_of, quotient
from netnines.results.requirement import DemandTarget, is_decided, is_met
from netnines.results.traffic import ROUNDING
from netnines.services.notes import RAISE_LIMITS, missing_rate_notes
from netnines.services.service import Solved
from netnines.services.states import JudgedByTrial
from netnines.study.traffic.prepare import TrafficStudy, prepare_traffic

Survey = Callable[[Router, AllUp, Executor, Budget], None]
"""Work that shares the search's router, and comes before the search."""

_OVERLOADED_SECONDS = 0.5
_BYTES_A_DEMAND = 2000  # its rows as read, and in the result
_SECONDS_A_DEMAND = 1e-5  # to make its row of the result
_BYTES_FOR_TRIALS = 1 << 26
_NOISE = 1e-13  # the same figure, summed in another order
_NEVER_UP = Failure(0.0, 1.0, 0.0)


@dataclass(frozen=True)
class Demands(JudgedByTrial):
    """A failure can move traffic off a full link, so more failures are not always worse."""

    name = "traffic"
    methods = ("auto",)
    is_monotone = False

    prepared: TrafficStudy
    routing: str
    delivered: bool = False
    """Whether it is down by the share of the traffic that does not arrive."""

    @classmethod
    def of(cls, network: object, options: Mapping[str, Any], **how: bool) -> Self:
        prepared = prepare_traffic(network, options.get("demands"), options, **how)
        delivered = bool(options.get("delivered"))
        return cls(prepared.study, prepared.remarks, prepared, options["routing"], delivered)

    @property
    def subject(self) -> str:
        count = len(self.prepared.demand_ids)
        if self.delivered:
            return f"the average bit of {counted(count, 'demand')} must arrive"
        return f"{'the demand' if count == 1 else f'all {count:,} demands'} must be met"

    @property
    def model(self) -> object:
        return self.prepared.system, self.prepared.loads, self.routing, self.delivered

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        prepared = self.prepared.with_failures(changes)
        return replace(self, study=prepared.study, prepared=prepared)

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        if not all(element in self._risk_of for element in failed):
            return self.with_failures(dict.fromkeys(failed, _NEVER_UP)).share_down((), budget)
        risks = sorted({self._risk_of[element] for element in failed})
        levels = zip(self._routers, self.prepared.loads, strict=True)
        return sum(self._share_at(each, risks, budget) * load.share_of_day for each, load in levels)

    def _share_at(self, router: Router, risks: list[int], budget: Budget) -> float:
        if self.delivered:
            if shares := router.dropped([risks], budget):
                return shares[0]
        else:
            tried, bad, untold = router.count_bad([risks], budget)
            if tried and not untold:
                return float(bad)
        raise OutOfBudget

    def bounds(self, budget: Budget) -> Bounds:
        return self.search(budget, goal=Goal(self.delivered))[1].found.measure(self.delivered)

    def reaches(self, allowed: float, growth: float, budget: Budget) -> bool | None:
        """Whether its unavailability is at most so much, with the demands multiplied further.

        None if a limit came first.
        """
        prepared = replace(self.prepared, system=self.prepared.system.scaled(growth))
        goal, until_decided = Goal(self.delivered, allowed=allowed), replace(budget, tolerance=0)
        search = replace(self, prepared=prepared).search(until_decided, goal=goal)[1]
        found = search.found.measure(self.delivered).unavailability
        return is_met(found, allowed) if is_decided(found, allowed) else None

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        if not importance:
            return self.search(budget)[0]
        # The search never meets a link or a group that is always up, or always down.
        apart = [
            element
            for element, each in enumerate(self.failures)
            if not each.up or (not each.down and self.kind(element) != "node")
        ]
        goal = Goal(self.delivered, importance=True, targets=self.prepared.targets)
        solved, search = self.search(budget.share(0.6) if apart else budget, goal=goal)
        found = search.found
        whole = solved.answer.unavailability
        widest = float(max(found.saved.upper - found.saved.lower, default=0.0))
        converged = solved.answer.converged and widest <= budget.allowed_gap(whole.lower)
        birnbaum = [Quantity.exactly(0.0)] * len(self.failures)
        for (element, (_, down, _), _), saved in zip(
            self.prepared.system.risks, found.saved, strict=True
        ):
            birnbaum[element] = self._within_range(saved.lower / down, saved.upper / down)
        for done, element in enumerate(apart):
            budget.report(f"importance {done + 1:,} of {len(apart):,}")
            limits = budget.share(1 / (len(apart) - done))
            birnbaum[element], is_narrow = self._birnbaum(element, whole, limits)
            converged &= is_narrow
        guarantee = guarantee_of(birnbaum) if solved.answer.guarantee == "exact" else "certified"
        answer = replace(solved.answer, birnbaum=birnbaum, converged=converged, guarantee=guarantee)
        return replace(solved, answer=answer)

    def _birnbaum(self, element: int, whole: Quantity, budget: Budget) -> tuple[Quantity, bool]:
        """From one more search, with the element in its rarer state; and whether that converged."""
        is_up = bool(self.failures[element].up)
        pinned = self.with_failures({element: _NEVER_UP if is_up else PERFECT})
        bounds = UNKNOWN if budget.expired() else pinned.bounds(budget)
        worse, better = (bounds.unavailability, whole) if is_up else (whole, bounds.unavailability)
        ends = worse.lower - better.upper, worse.upper - better.lower
        lower, upper = (end if abs(end) > _NOISE * whole.lower else 0.0 for end in ends)
        return self._within_range(lower, upper), budget.satisfied_by(bounds)

    def _within_range(self, lower: float, upper: float) -> Quantity:
        """Of an importance. Only under ``shortest`` can a failure help."""
        least = -1.0 if self.routing == "shortest" else 0.0
        return Quantity.between(*(min(max(end, least), 1.0) for end in (lower, upper)))

    def search(
        self, budget: Budget, survey: Survey | None = None, goal: Goal | None = None
    ) -> tuple[Solved, DaySearch]:
        prepared, remarks = self.prepared, list(self.remarks)
        goal = goal or Goal(self.delivered, targets=prepared.targets, is_shown=True)
        working, spare_bytes = self._fitted(budget)
        systems = [prepared.system.scaled(load.factor) for load in prepared.loads]
        routers = [Router(each, self.routing, spare_bytes // len(systems)) for each in systems]
        cut_short = False
        with executor_for(working) as executor:
            levels = zip(systems, routers, strict=True)
            search = DaySearch(
                [ScenarioSearch(*each, executor, working, goal) for each in levels],
                [load.share_of_day for load in prepared.loads],
            )
            if (all_up := routers[0].all_up(working)) and all(x.all_up(working) for x in routers):
                if all_up.bad:
                    remarks.append(self._unmet_with_all_up(all_up))
                    has_time = budget.tolerance > 0 and working.remaining > _OVERLOADED_SECONDS
                    cut_short = has_time and self._is_all_or_nothing
                if survey:
                    share = working.share(0.9 if self.routing == "shortest" else 0.5)
                    if cut_short and self.routing == "optimal":  # each failure takes a programme
                        share = share.at_most(4 * _OVERLOADED_SECONDS)
                    survey(routers[0], all_up, executor, share)
                refine(search, working.at_most(_OVERLOADED_SECONDS) if cut_short else working)
            else:
                said = "A limit came before even the routing with everything up was found. "
                remarks.append(warning("nothing-routed", said + RAISE_LIMITS + "."))
        has_rates, found = prepared.system.has_rates, search.found
        if not has_rates:
            remarks += missing_rate_notes(self.study)
        bounds = found.measure(self.delivered)
        converged = budget.satisfied_by(bounds)
        answer = replace(
            Answer.from_bounds(bounds, converged),
            guarantee="certified" if bounds.unknown else guarantee_of([found.frequency]),
            outages_per_hour=found.frequency if has_rates else None,
            method="scenarios",
            stopped_by="overload" if cut_short and not (converged or budget.interrupted) else None,
            estimate=None if converged else search.peak.estimate,
        )
        fields = {"delivered": self.delivered, "demand_targets": self._demand_targets(found)}
        return Solved(answer, remarks, fields), search

    @property
    def _is_all_or_nothing(self) -> bool:
        """Whether a network that is overloaded with everything up leaves little else to ask."""
        prepared = self.prepared
        in_part = self.delivered or prepared.priorities or prepared.targets
        return not in_part and len(prepared.loads) == 1

    def _demand_targets(self, found: Figures) -> list[DemandTarget]:
        rows = []
        for number, allowed in self.prepared.targets.items():
            name, chance = self.prepared.demand_ids[number], found.demands[number]
            verdict = is_met(chance, allowed), is_decided(chance, allowed)
            rows.append(DemandTarget(name, 1 - allowed, chance, *verdict))
        return rows

    def _suspects(self, failed: Collection[int], budget: Budget) -> Iterable[int] | None:
        return None if self.share_down(failed, budget) else self._risk_of

    @cached_property
    def _risk_of(self) -> dict[int, int]:
        return {risk.element: number for number, risk in enumerate(self.prepared.system.risks)}

    @cached_property
    def _routers(self) -> list[Router]:
        system, loads = self.prepared.system, self.prepared.loads
        memory = _BYTES_FOR_TRIALS
        return [Router(system.scaled(load.factor), self.routing, memory) for load in loads]

    def _fitted(self, budget: Budget) -> tuple[Budget, int]:
        """The budget with as many threads as the memory holds, and the bytes that they leave."""
        system = self.prepared.system
        each, whole = bytes_a_thread(system, self.routing), budget.table_bytes
        room = whole - min(_BYTES_A_DEMAND * len(system.flows), whole // 2)
        if 1.5 * each > room:
            megabytes = math.ceil(4 * each / 2**20) + 80
            remedy = ", or merge demands so that they have fewer targets"
            raise InputError(
                f"routing these demands needs about {megabytes:,}M of memory",
                "Raise " + option("memory_limit") + remedy,
                code="too-little-memory",
            )
        room -= min(each // 2 * (len(self.prepared.loads) - 1), room // 4)
        threads = max(min(budget.threads, room // 2 // each), 1)
        kept = min(_SECONDS_A_DEMAND * len(system.flows), budget.remaining / 2)
        fitted = replace(budget.at_most(budget.remaining - kept), threads=threads)
        return fitted, (room - each * threads - each // 2) * 3 // 4

    def _unmet_with_all_up(self, all_up: AllUp) -> Remark:
        is_whole, state = not self.taken_down, Text.of("everything up")
        if not is_whole:
            state = "nothing out but what " + option("down") + " names"
        if len(self.prepared.loads) > 1:
            state += " at the peak"
        if full := self._overloaded(all_up):
            remedy = "Check the units and the metrics" if is_whole else "Move traffic first"
            where = f", on {counted(len(full), 'link')}: {some(full)}. {remedy}, or add capacity."
            return warning("overloaded", "The network is overloaded with " + state + where)
        names = [self.prepared.demand_ids[number] for number in all_up.unmet]
        which = f"{counted(len(names), 'demand')} ({some(names)})" if names else "some demand"
        remedy = "Check the links, their directions and the latency limits"
        if not is_whole:
            remedy = "Leave out what is known to be lost, to see the risk to the rest"
        lacking = f", there is no path, or none that is quick enough, for {which}. {remedy}."
        return warning("demand-never-met", "Even with " + state + lacking)

    def _overloaded(self, all_up: AllUp) -> list[str]:
        """Each such link with its fuller direction's figures, fullest first."""
        system, found = self.prepared.system, dict[int, str]()
        arcs = zip(system.link_of_arc, system.arcs, all_up.loads, strict=True)
        rows = [(quotient(load, arc.capacity), link, load, arc) for link, arc, load in arcs]
        for fullness, link, load, arc in sorted(rows, key=lambda row: -row[0]):
            if fullness > 1 + ROUNDING and link not in found:
                found[link] = f"{self.ids[link]} ({load:,.6g} on a capacity of {arc.capacity:,.6g})"
        return list(found.values())
