"""What the listed scenarios prove of any choice of modules. All that is not listed counts as met.

A case is a scenario at one of the day's loads. Under shortest paths, capacity moves no traffic, so
each case needs so many modules on each link. Elsewhere a case gets cuts, once a plan is seen to
fail it: an overloaded hop or, under optimal routing, a metric inequality.
"""

import heapq
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from netnines.engine.traffic.programme import Programme
from netnines.engine.traffic.router import Router
from netnines.graphs.shortest_paths import search_from
from netnines.graphs.traversal import adjacency
from netnines.model.budget import Budget
from netnines.model.demands import TrafficSystem
from netnines.planning.modules.needs import MOST_LEVELS, Counts, Needs
from netnines.planning.modules.programme import Cut, Losses
from netnines.planning.modules.scenarios import Numbers, Scenarios, routed
from netnines.results.traffic import ROUNDING
from netnines.services.traffic import Demands

_CASES_A_ROUND = {"shortest": 400, "optimal": 40}
_HOPS_A_CASE = 8
_SOLVER_BYTES = 1 << 29


class Relaxation:
    """``sizes`` is a module's capacity, by the ids of the links that can have some."""

    def __init__(
        self, service: Demands, sizes: Mapping[str, float], scenarios: Scenarios, budget: Budget
    ) -> None:
        self._service, self.scenarios = service, scenarios
        system = self._system = service.prepared.system
        self._factors, shares = np.array(service.prepared.loads).T
        self._weights = np.outer(shares, scenarios.chances).ravel()
        self._total = sum(flow.amount for flow in system.flows)
        self._may_be_late = any(flow.max_latency_ms < math.inf for flow in system.flows)
        self._sizes = np.array(list(sizes.values()))
        place = {name: place for place, name in enumerate(sizes)}
        self._link_of = [place.get(service.ids[link]) for link in system.link_of_arc]
        self._in_bundles = {arc for bundle in system.bundles for arc in bundle.arcs}
        self._loads, lost = routed(system, system.flows, scenarios, budget)
        self._lost = np.tile(lost, len(shares))
        self._counts, can_be_met = self._needs(self._loads, lost)
        self.is_by_needs = not (service.routing == "optimal" or service.delivered or system.bundles)
        if self.is_by_needs:
            self.losses = self._losses(self._counts, can_be_met)
        else:
            lost = self._lost if service.delivered else np.sign(self._lost)
            no_needs = Needs(self._counts[:0], self._weights[:0])
            beyond_help = float(self._weights @ lost)
            self.losses = Losses(beyond_help, no_needs, self._weights, not service.delivered)

    def of_demand(self, number: int, budget: Budget) -> Losses:
        """Under shortest paths, each arc that it takes must carry all that is served as soon."""
        system = self._system
        own = system.flows[number]
        taken, lost = routed(system, [own], self.scenarios, budget)
        loads = self._loads
        if len(ahead := [f for f in system.flows if f.rank <= own.rank]) < len(system.flows):
            loads, _ = routed(system, ahead, self.scenarios, budget)
        taken[:, list(self._in_bundles)] = 0
        return self._losses(*self._needs(loads * (taken > 0), lost))

    def _losses(self, counts: Counts, can_be_met: NDArray[np.bool_]) -> Losses:
        needs = Needs(counts, self._weights * can_be_met).beyond(np.zeros(1, np.int32))
        return Losses(float(self._weights @ ~can_be_met), needs, self._weights)

    def _needs(self, loads: Numbers, lost: Numbers) -> tuple[Counts, NDArray[np.bool_]]:
        """By case, the modules for each link; and whether those would meet it."""
        counts = np.zeros((len(self._weights), len(self._sizes)), np.int32, order="F")
        can_be_met = np.tile(lost == 0, len(self._factors))
        for link, excess in self._excesses(loads):
            if link is None:
                can_be_met &= excess <= 0
            else:
                needed = np.ceil(np.maximum(excess, 0) / self._sizes[link])
                counts[:, link] = np.maximum(counts[:, link], needed)
        counts[~can_be_met] = 0
        return counts, can_be_met

    def _excesses(self, loads: Numbers) -> Iterator[tuple[int | None, Numbers]]:
        """For each arc, its link's place and, by case, its load less its capacity."""
        for link, arc, own in zip(self._link_of, self._system.arcs, loads.T, strict=True):
            yield link, np.outer(self._factors / (1 + ROUNDING), own).ravel() - arc.capacity

    def rough_needs(self) -> Needs:
        """For a first plan. They ask too much: they take shortest paths, and add overloads."""
        if not self._service.delivered:
            return Needs(self._counts, self._weights).beyond(np.zeros(1, np.int32))
        rows, weights = [self._counts[:0]], [np.zeros(0)]
        for link, excess in self._excesses(self._loads):
            if link is None or excess.max() <= 0:
                continue
            modules = excess[excess > 0] / self._sizes[link]
            chances = (
                self._weights[excess > 0] / np.repeat(self._factors, len(self._loads))[excess > 0]
            )
            levels = np.unique(np.ceil(np.linspace(0, modules.max(), MOST_LEVELS + 1)))
            level_of = np.searchsorted(levels, modules) - 1
            partly = np.bincount(level_of, chances * (modules - levels[level_of]))
            beyond = np.cumsum(np.bincount(level_of, chances)[:0:-1])[::-1]
            relieved = partly + np.r_[beyond, 0] * np.diff(levels)
            rows.append(np.outer(levels[1:], np.arange(len(self._sizes)) == link).astype(np.int32))
            weights.append(relieved * self._sizes[link] / self._total)
        return Needs(np.vstack(rows), np.concatenate(weights))

    def failures_served(self, link: int, modules: Counts, most: int) -> list[list[int]]:
        """The likeliest scenarios that would lose more with one module fewer on this link."""
        fewer, losses = modules.copy(), self.losses
        fewer[link] -= 1
        harmed = (
            case
            for case in sorted(losses.cuts, key=lambda case: -self._weights[case])
            if any(link in cut.links and cut.loss_with(fewer) > 0 for cut in losses.cuts[case])
            if losses.of_case(case, fewer) > losses.of_case(case, modules)
        )
        cases = list(islice(harmed, most))
        if not cases:  # the last module may be for scenarios that are not listed
            needed = self._counts[:, link]
            rows = np.flatnonzero(needed >= max(min(modules[link], needed.max()), 1))
            met = rows[(self._counts[rows] <= modules).all(axis=1)]
            cases = (met if len(met) else rows).tolist()
        likeliest = sorted({case % len(self._loads) for case in cases})[:most]
        risks = self._system.risks
        return [[risks[risk].element for risk in self.scenarios.failed[at]] for at in likeliest]

    def tighten(self, modules: Counts, negligible: float, budget: Budget) -> bool:
        """Add cuts for what these modules lose beyond ``losses``, unless that is negligible."""
        if self.is_by_needs:
            return False
        is_optimal = self._service.routing == "optimal"
        found = self._metric_cuts if is_optimal else self._overloaded_hops
        losses, overlooked, count = self.losses, 0.0, 0
        for case, cuts in found(modules, budget):
            known = losses.of_case(case, modules)
            cuts = [cut for cut in cuts if cut.loss_with(modules) > known + 1e-9]
            if not cuts:
                continue
            losses.cuts.setdefault(case, []).extend(cuts)
            overlooked += self._weights[case] * (losses.of_case(case, modules) - known)
            count += 1
            if count >= _CASES_A_ROUND[self._service.routing] and overlooked > negligible:
                break
        return overlooked > negligible

    def _capacities(self, modules: Counts) -> Numbers:
        added = [0 if link is None else modules[link] * self._sizes[link] for link in self._link_of]
        return np.array([arc.capacity + x for arc, x in zip(self._system.arcs, added, strict=True)])

    def _open_cases(self, modules: Counts, order: Numbers, budget: Budget) -> Iterator[int]:
        """Those that may lose more than is known, by ``order`` from the greatest down to 0."""
        losses = self.losses
        for case in np.argsort(-order, kind="stable")[: np.count_nonzero(order > 0)].tolist():
            if budget.expired():
                return
            if not losses.is_all_or_nothing or not (
                self._lost[case] or losses.of_case(case, modules)
            ):
                yield case

    def _overloaded_hops(self, modules: Counts, budget: Budget) -> Iterator[tuple[int, list[Cut]]]:
        hops = [[arc] for arc in range(len(self._link_of)) if arc not in self._in_bundles]
        hops += [list(bundle.arcs) for bundle in self._system.bundles]
        loads = self._loads
        room = np.where(loads > 0, self._capacities(modules) * (1 + ROUNDING), 0)
        worst = np.zeros(len(self._weights))
        for hop in hops:
            excess = np.outer(self._factors, loads[:, hop].sum(axis=1)) - room[:, hop].sum(axis=1)
            worst = np.maximum(worst, excess.ravel())
        order = self._weights * (worst if self._service.delivered else worst > 0)
        for case in self._open_cases(modules, order, budget):
            load, scenario = divmod(case, len(loads))
            offered = self._factors[load] * loads[scenario]
            excess = (offered - room[scenario]).tolist()
            overloads = [(sum(excess[arc] for arc in hop), hop) for hop in hops]
            full = [hop for over, hop in heapq.nlargest(_HOPS_A_CASE, overloads) if over > 0]
            prices = [{arc: 1.0 for arc in hop if offered[arc] > 0} for hop in full]
            yield case, [self._cut(case, offered[list(each)].sum(), each) for each in prices]

    def _metric_cuts(self, modules: Counts, budget: Budget) -> Iterator[tuple[int, list[Cut]]]:
        capacities = self._capacities(modules).tolist()
        arcs = [
            arc._replace(capacity=x) for arc, x in zip(self._system.arcs, capacities, strict=True)
        ]
        flows = [flow._replace(rank=0) for flow in self._system.flows]
        sized = replace(self._system, arcs=arcs, flows=flows)
        systems = [sized.scaled(factor) for factor in self._factors]
        routers = [Router(each, "optimal", _SOLVER_BYTES) for each in systems]
        programmes = [Programme(each, _SOLVER_BYTES) for each in systems]
        for case in self._open_cases(modules, self._weights, budget):
            load, scenario = divmod(case, len(self._loads))
            failed = self.scenarios.failed[scenario]
            if not routers[load].count_bad([failed], budget)[1]:
                continue
            down = _arcs_down(sized, failed)
            if solution := programmes[load].solve(budget, sorted(down)):
                prices = {arc: price for arc, price in enumerate(solution[2]) if arc not in down}
                yield case, [self._cut(case, _least_paid(systems[load], prices), prices)]

    def _cut(self, case: int, paid: float, prices: Mapping[int, float]) -> Cut:
        """At these prices, the traffic lost is at least ``paid`` less the arcs' worth."""
        total = self._total * self._factors[case // len(self._loads)]
        relief: dict[int, float] = {}
        loss = paid / (1 + ROUNDING)
        for arc, price in prices.items():
            if price:
                loss -= price * self._system.arcs[arc].capacity
                if (link := self._link_of[arc]) is not None:
                    relief[link] = relief.get(link, 0.0) + price * self._sizes[link]
        if not self._service.delivered:
            return _all_or_nothing(loss, relief)
        # What is cut off is in no load. A late demand is, and so is all that a programme loses.
        counted = (
            self._lost[case] if self._may_be_late or self._service.routing == "optimal" else 0.0
        )
        return Cut(loss / total - counted, list(relief), [each / total for each in relief.values()])


def _all_or_nothing(loss: float, relief: Mapping[int, float]) -> Cut:
    """Modules are whole, so if all are worth the same, the need rounds up."""
    if loss <= 0:
        return Cut(0.0, [], [])
    worths: Sequence[float] = list(relief.values())
    if worths and max(worths) <= min(worths) * (1 + 1e-12):
        loss = math.ceil(loss / max(worths)) * min(worths)
    return Cut(1.0, list(relief), [min(each / loss, 1.0) for each in worths])


def _arcs_down(system: TrafficSystem, failed: Sequence[int]) -> set[int]:
    down = {arc for risk in failed for arc in system.risks[risk].arcs}
    for bundle in system.bundles:
        if len(set(bundle.arcs) - down) < bundle.min_links:
            down.update(bundle.arcs)
    return down


def _least_paid(system: TrafficSystem, prices: Mapping[int, float]) -> float:
    """Each flow pays for its cheapest path over the arcs that have a price, or 1 if it is lost."""
    ends = [(arc.head, arc.tail) for arc in system.arcs]
    backwards = adjacency(system.node_count, ends, [True] * len(ends))
    costs = [prices.get(arc, math.inf) for arc in range(len(ends))]
    targets = {flow.target for flow in system.flows}
    distance = {node: search_from(backwards, costs, node, set())[1] for node in targets}
    return sum(flow.amount * min(distance[flow.target][flow.source], 1) for flow in system.flows)
