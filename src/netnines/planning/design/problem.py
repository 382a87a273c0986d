"""What may be built, and at what cost. A set of candidates is a bit mask: bit i for candidate i."""

import math
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from functools import cached_property

from netnines.engine.connectivity.sites import with_super_source
from netnines.engine.connectivity.solve import solve
from netnines.engine.customers.solve import solve_service
from netnines.engine.customers.sweeps import useful_links
from netnines.engine.reduce.split import blocks_between_terminals
from netnines.graphs.shortest_paths import steiner_tree
from netnines.graphs.traversal import Adjacency, adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.failure import Failure
from netnines.model.supply import Supply
from netnines.model.system import System
from netnines.results.quantity import Bounds

_SWITCH = Failure(0.5, 0.5)  # so that a capped sweep favours neither building nor leaving out


def members(links: int) -> list[int]:
    return [index for index, bit in enumerate(f"{links:b}"[::-1]) if bit == "1"]


def mask_of(candidates: Iterable[int]) -> int:
    return sum(1 << candidate for candidate in candidates)


@dataclass(frozen=True)
class DesignProblem:
    """``costs`` are whole numbers of 10^``cost_power``, so that 0.1 + 0.2 ties with 0.3."""

    system: System
    existing: tuple[int, ...]
    candidates: tuple[int, ...]
    """The links that may be built, less those that could never be of use."""
    costs: tuple[int, ...]
    cost_power: int
    supply: Supply | None = None
    """What the designs are for, if not to connect the terminals. Its system is ``system``."""
    spans: tuple[tuple[int, int], ...] = ()
    """For each planned span, the candidates that ride it, and its cost, which is paid once."""

    @classmethod
    def of(
        cls,
        system: System,
        cost_of_link: Mapping[int, float],
        supply: Supply | None = None,
        spans: Sequence[tuple[Container[int], float]] = (),
    ) -> "DesignProblem":
        """``spans`` are the links that ride each planned span, with its cost."""
        if supply:
            system = supply.system
            links = useful_links(with_super_source(system, supply.sources), supply.sites)
        else:
            links = [x for block, _ in blocks_between_terminals(system) or [] for x in block.links]

        def lives(element: int) -> bool:
            return all(system.failures[each].up for each in (element, *system.groups_of[element]))

        useful = {
            link
            for link in links
            if link < system.link_count
            and lives(link)
            and all(lives(system.node_element(end)) for end in system.ends[link])
        }
        candidates = sorted(useful & cost_of_link.keys())
        stated = [*(cost_of_link[link] for link in candidates), *(cost for _, cost in spans)]
        costs = [Decimal(f"{cost:.15g}") for cost in stated]
        power = sum(costs, Decimal(0)).adjusted() - 17  # every sum fits in 63 bits
        units = tuple(round(cost.scaleb(-power)) for cost in costs)
        riders = [mask_of(i for i, x in enumerate(candidates) if x in on) for on, _ in spans]
        shared = tuple(zip(riders, units[len(candidates) :], strict=True))
        existing = tuple(sorted(useful - {*candidates}))
        own = units[: len(candidates)]
        return cls(system, existing, tuple(candidates), own, power, supply, shared)

    @property
    def everything(self) -> int:
        return (1 << len(self.candidates)) - 1

    def cost_of(self, links: int) -> int:
        own = sum(self.costs[candidate] for candidate in members(links))
        return own + sum(cost for riders, cost in self.spans if riders & links)

    def costs_beside(self, links: int) -> Sequence[int]:
        """Each candidate's cost, with the spans that no other of these links has paid for."""
        if not self.spans:
            return self.costs
        return [
            own + sum(cost for riders, cost in self.spans if riders & (links | 1 << i) == 1 << i)
            for i, own in enumerate(self.costs)
        ]

    def money(self, cost: int) -> float:
        return float(Decimal(cost).scaleb(self.cost_power))

    def system_with(self, built: int, switched: Sequence[int] = ()) -> System:
        """The network with these candidates built.

        The ``switched`` ones are there too, each in a shared-risk group of its own that stands for
        not building it. Those groups are the system's last elements, in the same order.
        """
        system = self.system
        links = [*self.existing, *(self.candidates[each] for each in (*members(built), *switched))]
        elements = [*links, *range(system.link_count, len(system.failures))]
        shift = system.link_count - len(links)
        groups_of = [
            groups and tuple(group - shift for group in groups)
            for groups in map(system.groups_of.__getitem__, elements)
        ]
        for index in range(len(switched)):
            groups_of[len(links) - len(switched) + index] += (len(elements) + index,)
        return replace(
            system,
            ends=tuple(system.ends[link] for link in links),
            directed=tuple(system.directed[link] for link in links),
            failures=(*map(system.failures.__getitem__, elements), *[_SWITCH] * len(switched)),
            groups_of=(*groups_of, *[()] * len(switched)),
        )

    def supply_with(self, built: int, switched: Sequence[int] = ()) -> Supply:
        assert self.supply
        return replace(self.supply, system=self.system_with(built, switched))

    def bounds_with(self, built: int, budget: Budget) -> Bounds:
        if self.supply:
            return solve_service(self.supply_with(built), budget).bounds
        return solve(self.system_with(built), budget).bounds

    def cheap_working_set(self, costs: Sequence[float], barred: Container[int] = ()) -> int | None:
        """Joins the terminals at these costs, always the nearest next; None if nothing can.

        With every node a terminal and no directions, this is Prim's minimum spanning tree.
        ``barred`` links, numbered as in the system, are not used. For a supply, it joins the
        sources to all the sites that can be served.
        """
        system = self.system
        # Whole numbers with the cost in the high bits, so that reliability only breaks ties.
        weights = [math.inf] * system.link_count + [0] * len(system.terminals)
        prices = [*((link, 0) for link in self.existing), *zip(self.candidates, costs, strict=True)]
        for link, cost in prices:
            if link not in barred:
                weakness = -math.log(system.failures[link].up)
                weights[link] = (int(cost * 2**64) << 192) + int(weakness * 2**128)
        around, terminals = self._to_join
        tree = steiner_tree(around, weights, terminals[0], terminals)
        if tree is None:
            return None
        used = set(tree)
        return mask_of(index for index, link in enumerate(self.candidates) if link in used)

    @cached_property
    def _to_join(self) -> tuple[Adjacency, Sequence[int]]:
        system, supply = self.system, self.supply
        if not supply:
            return adjacency(system.node_count, system.ends, system.directed), system.terminals
        rooted = with_super_source(system, supply.sources)
        around = adjacency(rooted.node_count, rooted.ends, rooted.directed)
        useless = {*range(system.link_count)}.difference(self.existing, self.candidates)
        hops = hops_from(around, rooted.terminals[0], useless)
        return around, [*rooted.terminals, *(site for site in supply.sites if hops[site] > 0)]
