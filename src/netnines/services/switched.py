"""Connectivity or customers, in a network with breakers, disconnectors or standby links."""

import heapq
import math
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from netnines.engine.customers.intervals import Intervals
from netnines.engine.switching.solve import Switching
from netnines.engine.switching.waits import Waits
from netnines.model.budget import Budget
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR, Failure
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import Study, System
from netnines.model.text import Words, option
from netnines.results.answer import Answer
from netnines.results.importance import WeakPoint
from netnines.results.quantity import Bounds, Quantity
from netnines.services.connectivity import Connectivity
from netnines.services.customers import Customers
from netnines.services.notes import cluster_notes, separate_parts
from netnines.services.service import Cut, Cuts, Service, SinglePoints, SiteView, Solved


@dataclass(frozen=True)
class Switched(Service):
    """Its figures are those until the repairs, plus the waits for switches.

    Its single points, its cuts and ``share_down`` are about what no switching restores.
    """

    plain: Connectivity | Customers
    """The same question, with every link live and no fault spreading."""

    @classmethod
    def of(cls, plain: Service) -> Self:
        assert isinstance(plain, Connectivity | Customers)
        return cls(plain.study, plain.remarks, plain)

    @property
    def name(self) -> str:  # type: ignore[override]
        return self.plain.name

    @property
    def subject(self) -> str:
        return self.plain.subject

    @property
    def model(self) -> Switching:
        return self.switching

    @property
    def terminals(self) -> list[str] | None:
        return self.plain.terminals

    @property
    def customers_by_site(self) -> dict[int, float]:
        return self.plain.customers_by_site

    @property
    def fields(self) -> dict[str, Any]:
        return self.plain.fields

    @cached_property
    def switching(self) -> Switching:
        assert self.study.devices
        system, supply = self.plain.as_graph()
        if supply:
            return Switching(supply, self.study.devices)
        counting = set(system.terminals)
        sites = tuple(float(node in counting) for node in range(system.node_count))
        from_first = Supply(replace(system, terminals=system.terminals[:1]), sites, 1.0)
        return Switching(from_first, self.study.devices, sources_stop_faults=False)

    @cached_property
    def until_repair(self) -> Connectivity | Customers:
        """The question about the zones. Its elements are parts, so its names mean nothing."""
        repairs = self.switching.repairs
        terminals = dict.fromkeys(repairs.node_of[list(self.study.system.terminals)].tolist())
        study = replace(self.study, system=replace(repairs.supply.system, terminals=(*terminals,)))
        if isinstance(self.plain, Customers):
            return replace(self.plain, study=study, supply=repairs.supply)
        return replace(self.plain, study=study)

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        plain = self.plain.with_failures(changes)
        return replace(self, study=plain.study, plain=plain)

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        parts = set(self.switching.repairs.part_of[list(failed)].tolist()) - {-1}
        return self.until_repair.share_down(parts, budget)

    def bounds(self, budget: Budget) -> Bounds:
        waiting = self.switching.waits(budget).by_fault.down.total()
        up, down, unknown = self.until_repair.bounds(budget)
        if waiting.upper <= up:
            return Bounds(
                up - waiting.upper, down + waiting.lower, unknown + (waiting.upper - waiting.lower)
            )
        least = min(down + waiting.lower, 1.0)
        return Bounds(0.0, least, 1 - least)

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        waits = self.switching.waits(budget)
        repaired = self.until_repair.solve(budget, importance, method)
        before = repaired.answer
        down, outages, momentary = (each.total() for each in waits.by_fault)
        frequency = before.outages_per_hour or Quantity.between(0.0, math.inf)
        answer = replace(
            before,
            availability=(before.availability - down).clipped(),
            unavailability=(before.unavailability + down).clipped(),
            outages_per_hour=frequency + outages,
            guarantee=before.guarantee if waits.exact else "certified",
            converged=before.converged and waits.exact,
            birnbaum=self._birnbaum(before, waits),
            estimate=before.estimate and (before.estimate + down).clipped(),
            details={},
        )
        fields = {
            "switching_minutes_per_year": down.scaled(MINUTES_PER_YEAR),
            "repair_minutes_per_year": before.unavailability.scaled(MINUTES_PER_YEAR),
            "switching_outages_per_year": outages.scaled(HOURS_PER_YEAR),
            "repair_outages_per_year": frequency.scaled(HOURS_PER_YEAR),
            "momentary_per_year": momentary.scaled(HOURS_PER_YEAR),
        }
        remarks = [*self.structure_remarks(), *self.remarks, *before.remarks]
        if isinstance(self.plain, Customers):
            waiting = waits.by_node.down.scaled(np.array(self.plain.supply.customers)).total()
            minutes = repaired.fields["customer_minutes_per_year"]
            fields["customer_minutes_per_year"] = minutes + waiting.scaled(MINUTES_PER_YEAR)
            remarks += cluster_notes("Customers", budget)
        remarks += unused_standby_notes(self.study, self.switching, waits)
        return Solved(answer, remarks, fields, separate_parts(self.study) if repaired.parts else [])

    def single_points(self, budget: Budget) -> tuple[SinglePoints, bool]:
        """Of a zone with several elements, only those that can fail are named."""
        parts, complete = self.until_repair.single_points(budget)
        return {e: count for part, count in parts.items() for e in self._members(part)}, complete

    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[Cuts, bool]:
        """If each part stands for its likeliest element, the likeliest cuts are among its cuts'."""
        of_parts, likeliest = self.until_repair, {}
        for part, failure in enumerate(of_parts.failures):
            if failure.down and len(members := self._members(part)) > 1:
                likeliest[part] = self.failures[members[0]]
        cuts, complete = of_parts.with_failures(likeliest).likeliest_cuts(count, budget)
        found: Cuts = {}
        for parts, customers in cuts.items():
            best: list[Cut] = [()]
            for part in parts:
                longer = ((*cut, each) for cut in best for each in self._members(part)[:count])
                best = heapq.nlargest(count, longer, key=self.chance_of)
            found |= {tuple(sorted(cut)): customers for cut in best}
        return {
            cut: found[cut] for cut in heapq.nlargest(count, found, key=self.chance_of)
        }, complete

    def chance_of(self, cut: Iterable[int]) -> float:
        """A standby link that does not close counts as down."""
        standby, chance = self.switching.devices.standby, 1.0
        for element in cut:
            up, down, _ = self.failures[element]
            if element in standby and element not in self.switching.zones.closed_for_good:
                down += up * (1 - standby[element].success)
            chance *= down
        return chance

    def weak_points(
        self, answer: Answer, budget: Budget, cuts: Iterable[Cut] = (), top: int | None = None
    ) -> list[WeakPoint]:
        """The importances hold the time spent waiting, so the outages are shared out apart."""
        points = super().weak_points(replace(answer, outages_per_hour=None), budget, cuts, top)
        if not isinstance(answer.birnbaum, _Importances) or answer.outages_per_hour is None:
            return points
        number = {(self.kind(element), name): element for element, name in enumerate(self.ids)}

        def with_share(point: WeakPoint, started: Quantity, of_all: Quantity) -> WeakPoint:
            share = started.over(of_all).clipped()
            return replace(
                point, outage_share=share.value, bounds=point.bounds | {"outage_share": share}
            )

        started = answer.birnbaum.outages_started
        return [
            with_share(x, started[number[x.kind, x.id]], answer.outages_per_hour) for x in points
        ]

    def as_graph(self) -> tuple[System, Supply | None]:
        remedy = "Use netnines analyze, or netnines compare to try a change"
        cause = "this question cannot count breakers, disconnectors or standby links"
        raise InputError(cause, remedy, self.study.network.file)

    def by_site(self, common: Collection[str]) -> SiteView:
        view = self.plain.by_site(common)
        return view._replace(switching=replace(self.switching, supply=view.supply.at_least(None)))

    def in_largest_part(self) -> Self | None:
        part = self.plain.in_largest_part()
        return None if part is None else self.of(part)

    def structure_remarks(self) -> list[Remark]:
        remarks = self.plain.structure_remarks()
        if isinstance(self.plain, Customers) and self.switching.zones.has_unserved:
            remarks = self.plain.never_served_remarks()
        return [*remarks, *closed_standby_notes(self.study, self.switching)]

    def _contenders(self, birnbaum: Sequence[Quantity], top: int | None) -> Iterable[int]:
        return self.plain._contenders(birnbaum, top)

    def _members(self, part: int) -> list[int]:
        members = self.switching.repairs.members.get(part, [])
        return (
            members if len(members) < 2 else [each for each in members if self.failures[each].down]
        )

    def _birnbaum(self, until_repair: Answer, waits: Waits) -> "_Importances | None":
        if until_repair.birnbaum is None:
            return None
        zones, birnbaum = (
            self.switching.zones,
            self.switching.repairs.birnbaum(until_repair.birnbaum),
        )
        while_down = np.divide(
            1, zones.down, out=np.zeros(len(zones.down)), where=zones.frequency > 0
        )
        whole = birnbaum + waits.by_fault.down.scaled(while_down)
        importances = _Importances(*np.minimum([whole.lower, whole.upper], 1.0))
        importances.outages_started = birnbaum.scaled(zones.frequency) + waits.by_fault.outages
        return importances


class _Importances(Intervals):
    """How much more of the service is down while an element is; and the outages that it starts."""

    outages_started: Intervals


def closed_standby_notes(study: Study, switching: Switching) -> list[Remark]:
    if not (ids := [study.network.links[link].id for link in switching.zones.closed_for_good]):
        return []
    said = f"Taken as closed all year: {counted(len(ids), 'standby link')} ({some(ids, 3)}), "
    words: Words = said + "without which some sites have no supply."
    if not switching.sources_stop_faults:
        said += "without which the nodes are never connected. That holds for connectivity, and "
        words = said + "not for the customers of several sources (" + option("source") + ")."
    if study.down:
        return [assumption("standby-closed", words)]
    remedy = " Add any live links that are missing."
    return [warning("standby-closed", words + remedy, study.network.file)]


def unused_standby_notes(study: Study, switching: Switching, waits: Waits) -> list[Remark]:
    """Where only several faults at once call for a standby link, its time shows nowhere."""
    zones = switching.zones
    is_slow = bool(np.any(zones.closes > switching.devices.momentary_hours))
    if not is_slow or any(each.upper.any() for each in waits.by_node):
        return []
    said = "No single fault calls for a standby link, so the time to close one is not counted, and "
    said += "outages come out too few. For an upper bound, leave the standby links out."
    return [warning("standby-time-not-counted", said, study.network.file)]
