"""The service that is down while some demand is not met."""

import math
from collections.abc import Callable, Collection, Iterable, Mapping
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from netnines.engine.parallel.executor import executor_for
from netnines.engine.refine.loop import refine
from netnines.engine.traffic.router import AllUp, Router, bytes_a_thread
from netnines.engine.traffic.search import ScenarioSearch
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import PERFECT, Failure
from netnines.model.remarks import Remark, warning
from netnines.model.text import Text, option
from netnines.results.answer import Answer
from netnines.results.quantity import UNKNOWN, Bounds, Quantity, guarantee_of, quotient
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

    @classmethod
    def of(cls, network: object, options: Mapping[str, Any]) -> Self:
        prepared = prepare_traffic(network, options.get("demands"), options)
        return cls(prepared.study, prepared.remarks, prepared, options["routing"])

    @property
    def subject(self) -> str:
        count = len(self.prepared.demand_ids)
        return f"{'the demand' if count == 1 else f'all {count:,} demands'} must be met"

    @property
    def model(self) -> object:
        return self.prepared.system, self.routing

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        prepared = self.prepared.with_failures(changes)
        return replace(self, study=prepared.study, prepared=prepared)

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        if not all(element in self._risk_of for element in failed):
            return self.with_failures(dict.fromkeys(failed, _NEVER_UP)).share_down((), budget)
        risks = sorted({self._risk_of[element] for element in failed})
        tried, bad, untold = self._router.count_bad([risks], budget)
        if untold or not tried:
            raise OutOfBudget
        return float(bad)

    def bounds(self, budget: Budget) -> Bounds:
        return self.search(budget)[1].bounds

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        if not importance:
            return self.search(budget)[0]
        solved = self.search(budget.share(0.3))[0]
        whole, converged = solved.answer.unavailability, solved.answer.converged
        birnbaum = [Quantity.exactly(0.0)] * len(self.failures)
        asked = [e for e, each in enumerate(self.failures) if each.down or self.kind(e) != "node"]
        for done, element in enumerate(asked):
            budget.report(f"importance {done + 1:,} of {len(asked):,}")
            limits = budget.share(1 / (len(asked) - done))
            birnbaum[element], is_narrow = self._birnbaum(element, whole, limits)
            converged &= is_narrow
        guarantee = guarantee_of(birnbaum) if solved.answer.guarantee == "exact" else "certified"
        answer = replace(solved.answer, birnbaum=birnbaum, converged=converged, guarantee=guarantee)
        return replace(solved, answer=answer)

    def _birnbaum(self, element: int, whole: Quantity, budget: Budget) -> tuple[Quantity, bool]:
        """From one more search, with the element in its rarer state; and whether that converged."""
        up, down, _ = self.failures[element]
        pinned = self.with_failures({element: _NEVER_UP if down <= up else PERFECT})
        bounds = UNKNOWN if budget.expired() else pinned.bounds(budget)
        found = bounds.unavailability
        worse, better = (found, whole) if down <= up else (whole, found)
        ends = worse.lower - better.upper, worse.upper - better.lower
        lower, upper = (
            end / max(up, down) if abs(end) > _NOISE * whole.lower else 0.0 for end in ends
        )
        least = -1.0 if self.routing == "shortest" else 0.0
        return Quantity.between(max(lower, least), min(upper, 1.0)), budget.satisfied_by(bounds)

    def search(self, budget: Budget, survey: Survey | None = None) -> tuple[Solved, ScenarioSearch]:
        system, remarks = self.prepared.system, list(self.remarks)
        working, spare_bytes = self._fitted(budget)
        router = Router(system, self.routing, spare_bytes)
        cut_short = False
        with executor_for(working) as executor:
            search = ScenarioSearch(system, router, executor, working)
            if all_up := router.all_up(working):
                if all_up.bad:
                    remarks.append(self._unmet_with_all_up(all_up))
                    cut_short = budget.tolerance > 0 and working.remaining > _OVERLOADED_SECONDS
                if survey:
                    share = working.share(0.9 if self.routing == "shortest" else 0.5)
                    if cut_short and self.routing == "optimal":  # each failure takes a programme
                        share = share.at_most(4 * _OVERLOADED_SECONDS)
                    survey(router, all_up, executor, share)
                refine(search, working.at_most(_OVERLOADED_SECONDS) if cut_short else working)
            else:
                said = "A limit came before even the routing with everything up was found. "
                remarks.append(warning("nothing-routed", said + RAISE_LIMITS + "."))
        if not system.has_rates:
            remarks += missing_rate_notes(self.study)
        bounds, converged = search.bounds, budget.satisfied_by(search.bounds)
        answer = replace(
            Answer.from_bounds(bounds, converged),
            guarantee="certified" if bounds.unknown else guarantee_of([search.frequency]),
            outages_per_hour=search.frequency if system.has_rates else None,
            method="scenarios",
            stopped_by="overload" if cut_short and not (converged or budget.interrupted) else None,
            estimate=None if converged else search.estimate,
        )
        return Solved(answer, remarks), search

    def _suspects(self, failed: Collection[int], budget: Budget) -> Iterable[int] | None:
        return None if self.share_down(failed, budget) else self._risk_of

    @cached_property
    def _risk_of(self) -> dict[int, int]:
        return {risk.element: number for number, risk in enumerate(self.prepared.system.risks)}

    @cached_property
    def _router(self) -> Router:
        return Router(self.prepared.system, self.routing, _BYTES_FOR_TRIALS)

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
        threads = max(min(budget.threads, room // 2 // each), 1)
        kept = min(_SECONDS_A_DEMAND * len(system.flows), budget.remaining / 2)
        fitted = replace(budget.at_most(budget.remaining - kept), threads=threads)
        return fitted, (room - each * threads - each // 2) * 3 // 4

    def _unmet_with_all_up(self, all_up: AllUp) -> Remark:
        is_whole, state = not self.taken_down, Text.of("everything up")
        if not is_whole:
            state = "nothing out but what " + option("down") + " names"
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
