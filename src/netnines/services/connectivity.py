"""The service that is down while the terminals are apart."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from netnines.engine.connectivity.cuts import cuts_within
from netnines.engine.connectivity.solve import solve
from netnines.engine.reduce.single_points import single_points
from netnines.methods import METHODS, method_named
from netnines.model.budget import Budget
from netnines.model.errors import InputError, some
from netnines.model.failure import Failure
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption
from netnines.model.supply import Supply
from netnines.model.system import System
from netnines.model.text import Text, option
from netnines.results.answer import Answer
from netnines.results.quantity import Bounds, Quantity
from netnines.services.dead_links import beside_dead_links
from netnines.services.notes import (
    disconnection_notes,
    lone_terminal_notes,
    missing_rate_notes,
    separate_parts,
)
from netnines.services.service import Cuts, Diagnosis, Service, SinglePoints, SiteView, Solved
from netnines.services.spurs import spur_notes
from netnines.services.states import reached
from netnines.study.customers import prepare_service, stated_customers


@dataclass(frozen=True)
class Connectivity(Service):
    name = "connectivity"
    methods = METHODS

    @classmethod
    def of(cls, network: Network, options: Mapping[str, Any], **how: bool) -> Self:
        study, _ = prepare_service(network, options, **how)
        return cls(study, study.remarks, has_named_terminals=options.get("terminals") is not None)

    @property
    def subject(self) -> str:
        return f"{some(self.terminals or ['all nodes'])} must be connected"

    @property
    def model(self) -> System:
        return self.study.system

    @cached_property
    def _parts(self) -> list[list[str]]:
        return separate_parts(self.study)

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        return replace(self, study=replace(self.study, system=self.model.with_failures(changes)))

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        terminals = self.model.terminals
        is_reached = reached(self.model, terminals[:1], failed)
        return float(not all(is_reached[node] for node in terminals))

    def bounds(self, budget: Budget) -> Bounds:
        return solve(self.model, budget).bounds

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        study = self.study
        if importance and method is None:
            answer = self._with_importance(budget)
        else:
            answer = method_named(method or "auto")(self.model, budget)
        parts = [] if answer.availability.lower > 0 else self._parts
        remarks = [
            *disconnection_notes(study, parts, self.has_named_terminals),
            *self.remarks,
            *missing_rate_notes(study),
            *lone_terminal_notes(study),
            *answer.remarks,
        ]
        return Solved(answer, remarks, parts=parts)

    def _with_importance(self, budget: Budget) -> Answer:
        solution = solve(self.model, budget, importance=True)
        return replace(
            Answer.from_bounds(solution.bounds, solution.converged(budget)),
            guarantee="exact" if solution.exact else "certified",
            outages_per_hour=solution.outages_per_hour,
            birnbaum=solution.birnbaum,
        )

    def single_points(self, budget: Budget) -> tuple[SinglePoints, bool]:
        def find(system: System) -> tuple[SinglePoints, bool]:
            elements, complete = single_points(system, budget)
            return dict.fromkeys(elements), complete

        return beside_dead_links(find(self.model), self.model, find)

    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[Cuts, bool]:
        cuts, complete = cuts_within(self.model, count, budget)
        return dict.fromkeys(cuts), complete

    def diagnose(self, count: int, budget: Budget) -> Diagnosis:
        _ = self._parts  # now, so that less is left to do after a cancel
        return super().diagnose(count, budget)

    def as_graph(self) -> tuple[System, None]:
        return self.model, None

    def by_site(self, common: Collection[str]) -> SiteView:
        """The terminals as sites that one of them feeds: the first, or the best-linked."""
        system, ids = self.model, [node.id for node in self.study.network.nodes]
        hubs = [node for node in system.terminals if ids[node] in common]
        hubs = [node for node in hubs if ("node", ids[node]) not in self.taken_down] or hubs
        if not hubs:
            raise InputError("the two networks have no node in common", "Name the sites alike")
        if not self.has_named_terminals:
            links = Counter(end for ends in system.ends for end in ends)
            hubs.sort(key=lambda node: (-links[node], ids[node]))
        hub = hubs[0]
        counting = set(system.terminals) - {hub}
        weights = tuple(float(node in counting) for node in range(system.node_count))
        stated = [count or 0.0 for count in stated_customers(self.study.network)]
        said = "No " + option("source") + f" is named, so the sites are asked to reach {ids[hub]}."
        return SiteView(
            Supply(replace(system, terminals=(hub,)), weights),
            [ids[hub]],
            stated if any(stated) else weights,
            [assumption("hub-chosen", said)],
        )

    def in_largest_part(self) -> Self | None:
        system, nodes, largest = self.model, self.study.network.nodes, set(self._parts[0])
        inside = tuple(node for node in system.terminals if nodes[node].id in largest)
        lacks_source = any(system.directed) and system.terminals[0] not in inside
        if len(inside) < 2 or lacks_source:
            return None
        return replace(self, study=replace(self.study, system=replace(system, terminals=inside)))

    def structure_remarks(self) -> list[Remark]:
        notes = disconnection_notes(self.study, self._parts, self.has_named_terminals)
        return [*notes, *lone_terminal_notes(self.study)]

    def advice(self, unavailability: Quantity) -> list[Text]:
        return spur_notes(self.study, unavailability)
