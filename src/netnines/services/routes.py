"""The service that is down while fixed routes carry less than the need."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, Self

from netnines.engine.capacity.needs import Met, sweep_needs
from netnines.engine.capacity.route_system import RouteSystem
from netnines.engine.connectivity.solve import Solution, most_doubt
from netnines.model.budget import Budget
from netnines.model.errors import InputError, some
from netnines.model.failure import PERFECT, Failure
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption
from netnines.model.routing import Demand, Element, Routing, elements_used
from netnines.model.supply import Supply
from netnines.model.system import Study, System
from netnines.model.text import option
from netnines.results.answer import Answer
from netnines.results.quantity import Bounds, Quantity
from netnines.services.notes import cluster_notes, no_repair_time
from netnines.services.service import Solved
from netnines.services.states import JudgedByTrial
from netnines.study.routing.amounts import with_needs
from netnines.study.routing.routes import read_routing

_MOST_UNITS_IN_A_GRAPH = 10**10  # its weights are floats, compared with room for rounding
_NO_NETWORK = Study(Network((), ()), System(0, (), (), (), (), ()), ())
_NO_IMPORTANCE = Quantity.exactly(0.0)


@dataclass(frozen=True)
class Routes(JudgedByTrial):
    """Its elements are the network's, less the nodes that never fail, and those of a table."""

    name = "routes"

    elements: tuple[Element, ...]
    demands: Sequence[Demand]
    down: frozenset[tuple[str, str]]

    @classmethod
    def of(cls, network: Network, options: Mapping[str, Any]) -> Self:
        if options.get("need") is None:
            raise no_need("routes")
        routing = read_routing(options["routes"], options.get("elements"), network, options)
        return cls.over(routing, options)

    @classmethod
    def over(cls, routing: Routing, options: Mapping[str, Any]) -> Self:
        """The demands may lack needs, which only ``capacity`` allows."""
        demands = with_needs(routing.demands, options.get("need"), options.get("demand"))
        study = routing.study or _NO_NETWORK
        return cls(study, routing.remarks, routing.elements, demands, routing.down)

    @property
    def subject(self) -> str:
        first, *others = self.demands
        if others:
            return f"the routes of all {len(self.demands):,} demands must carry their needs"
        whose = "the routes" if first.id is None else f"the routes of {first.id}"
        return f"{whose} must carry {first.need}"

    @property
    def model(self) -> object:
        return self.elements, self.demands

    @cached_property
    def ids(self) -> list[str]:
        return [element.id for element in self.elements]

    @cached_property
    def failures(self) -> Sequence[Failure]:
        return [element.failure for element in self.elements]

    def kind(self, element: int) -> str:
        return self.elements[element].kind

    @property
    def taken_down(self) -> Collection[tuple[str, str]]:
        return self.down

    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        elements = list(self.elements)
        for element, failure in changes.items():
            elements[element] = elements[element]._replace(failure=failure)
        return replace(self, elements=tuple(elements))

    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        return float(self._suspects(failed, budget) is None)

    def bounds(self, budget: Budget) -> Bounds:
        system = RouteSystem(self.elements, self.demands)
        return sweep_needs(system, self._needs, budget, False).bounds

    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        system = RouteSystem(self.elements, self.demands)
        met = sweep_needs(system, self._needs, budget, importance or system.has_rates)
        remarks = [
            *self.remarks,
            *self.structure_remarks(),
            *self.rate_remarks(),
            *cluster_notes("Routes", budget),
        ]
        return Solved(self.answer(met, system, budget, importance), remarks)

    def answer(self, met: Met, system: RouteSystem, budget: Budget, importance: bool) -> Answer:
        """From what a method found for the parts of a system over these elements."""
        birnbaum = None
        if importance:
            in_use = system.birnbaum(met.importance)
            birnbaum = [in_use.get(each, _NO_IMPORTANCE) for each in range(len(self.elements))]
        return replace(
            Answer.from_bounds(met.bounds, has_converged(met, system, budget)),
            guarantee="exact" if met.exact else "certified",
            outages_per_hour=system.outages_per_hour(met.importance),
            method="sweep",
            birnbaum=birnbaum,
        )

    def structure_remarks(self) -> list[Remark]:
        short = [each for each in self.demands if each.need and each.need.of(each) > each.total]
        if not short:
            return []
        whose = f" of {some([str(each.id) for each in short])}" if short[0].id is not None else ""
        said = f"The need{whose} is above the capacity of all the routes, so it is never met."
        return [assumption("need-never-met", said)]

    def rate_remarks(self) -> list[Remark]:
        used = [self.elements[number] for number in self.relevant]
        bare = [element.id for element in used if element.failure.frequency is None]
        if not bare or not any(element.failure.frequency for element in used):
            return []
        said = f"Outages are not counted on routes over {some(bare, 3)}: there is a probability"
        return [no_repair_time(f"{said} but no repair time.")]

    def as_graph(self) -> tuple[System, Supply]:
        """A star. Each route is a site with its capacity as customers, and a link from the centre.

        The link never fails by itself, and the route's elements are its shared risks.
        """
        demand, *others = self.demands
        if others:
            ids = some([str(each.id) for each in self.demands])
            cause = f"the routes have several demands ({ids}), and only one can be simulated"
            remedy = "Choose one, as in " + option("demand", demand.id)
            raise InputError(cause, remedy, code="several-demands")
        if demand.units > _MOST_UNITS_IN_A_GRAPH:
            cause = "the routes' capacities span more than 10 digits, too many to simulate"
            raise InputError(cause, "Round the finest")
        if (spare := demand.units - self._needs[0]) < 0:
            raise InputError("the need is above the capacity of all the routes", "Lower the need")
        count, used = len(demand.routes), elements_used([demand])
        group = {element: number for number, element in enumerate(used, 2 * count + 1)}
        risks = [tuple(group[element] for element in route.elements) for route in demand.routes]
        system = System(
            node_count=count + 1,
            ends=tuple((count, site) for site in range(count)),
            directed=(False,) * count,
            failures=(*[PERFECT] * (2 * count + 1), *(self.failures[each] for each in used)),
            groups_of=(*risks, *[()] * (count + 1 + len(used))),
            terminals=(count,),
        )
        capacities = (*(float(route.capacity) for route in demand.routes), 0.0)
        return system, Supply(system, capacities, affecting=spare + 1)

    @property
    def relevant(self) -> Iterable[int]:
        return elements_used(self.demands)

    @cached_property
    def _needs(self) -> list[int]:
        """In each demand's own units."""
        return [each.units_for(each.need) for each in self.demands if each.need]

    @cached_property
    def _never_up(self) -> set[int]:
        return {element for element, failure in enumerate(self.failures) if not failure.up}

    def _suspects(self, failed: Collection[int], budget: Budget) -> set[int] | None:
        """The elements of some whole routes that meet the needs; None if there are too few."""
        down, found = self._never_up.union(failed), set[int]()
        for demand, short in zip(self.demands, self._needs, strict=True):
            for route in demand.routes:
                if short > 0 and down.isdisjoint(route.elements):
                    found.update(route.elements)
                    short -= route.capacity
            if short > 0:
                return None
        return found


def no_need(keyword: str, value: object = None) -> InputError:
    remedy = "Add one, as in " + option("need", "50%") + ", which is one path of a 1+1 circuit"
    return InputError(option(keyword, value) + " is for a given need", remedy, code="no-need")


def has_converged(met: Met, system: RouteSystem, budget: Budget) -> bool:
    doubt = most_doubt(met.importance, system.chances)
    return Solution(met.bounds, importance_doubt=doubt).converged(budget)
