"""The interface that every question is written against."""

import heapq
import math
from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, ClassVar, NamedTuple, Self

from netnines.model.budget import Budget
from netnines.model.failure import PERFECT, Failure
from netnines.model.remarks import Remark
from netnines.model.supply import Supply
from netnines.model.system import Battery, Study, System
from netnines.model.text import Text
from netnines.results.answer import Answer
from netnines.results.importance import WeakPoint
from netnines.results.measures import NetworkSize
from netnines.results.quantity import Bounds, Quantity
from netnines.services.importance import rounded, weak_points

if TYPE_CHECKING:
    from netnines.engine.switching.solve import Switching

Cut = tuple[int, ...]
SinglePoints = dict[int, float | None]
"""By element, the customers that it takes out; None where the service counts none."""
Cuts = dict[Cut, float | None]
"""Likewise, by minimal cut."""

SWEEPS = ("auto", "sweep")
_SECONDS_A_ROW = 6e-5  # to make a weak point and to write it


@dataclass(frozen=True)
class Solved:
    """A service's figures, and all that there is to say about them."""

    answer: Answer
    remarks: list[Remark]
    fields: Mapping[str, Any] = field(default_factory=dict)
    """Further figures, as fields of a result."""
    parts: list[list[str]] = field(default_factory=list)
    """The network's connected parts, where the service is down because there are several."""


class Diagnosis(NamedTuple):
    """What takes a service down. The last two tell whether no limit cut a list short."""

    solved: Solved
    single_points: SinglePoints
    cuts: Cuts
    all_single_points: bool
    all_cuts: bool


class SiteView(NamedTuple):
    """A service as sites that must reach ``sources``. ``customers`` are by node."""

    supply: Supply
    sources: list[str]
    customers: Sequence[float]
    remarks: list[Remark]
    switching: "Switching | None" = None
    """The same supply with its devices, if it has any."""


@dataclass(frozen=True)
class Service(ABC):
    """What must work, over numbered elements that fail independently.

    The elements are those of the study, unless a service has its own ``ids``, ``kind`` and
    ``failures``.
    """

    name: ClassVar[str]
    methods: ClassVar[Collection[str]] = SWEEPS
    is_monotone: ClassVar[bool] = True
    """Whether a failure never helps. If one may, importances can be negative."""

    study: Study
    remarks: Sequence[Remark]
    """What there is to say about the inputs."""
    has_named_terminals: bool = field(default=False, kw_only=True)

    @property
    @abstractmethod
    def subject(self) -> str:
        """What the figures are of, in words that fit into a sentence."""

    @property
    @abstractmethod
    def model(self) -> object:
        """The numbers that the figures follow from. Equal models have equal figures."""

    @abstractmethod
    def with_failures(self, changes: Mapping[int, Failure]) -> Self:
        """The same service, with other failure data for some elements."""

    @abstractmethod
    def share_down(self, failed: Collection[int], budget: Budget) -> float:
        """How much of the service is down while just these have failed. It may raise OutOfBudget.

        That is 0 or 1, except for the average customer or bit. Its mean is the unavailability.
        """

    @abstractmethod
    def bounds(self, budget: Budget) -> Bounds:
        """On the unavailability alone, which is the least work."""

    @abstractmethod
    def solve(self, budget: Budget, importance: bool = False, method: str | None = None) -> Solved:
        """The bounds and the outages' frequency. A named method may give no ``importance``."""

    @abstractmethod
    def single_points(self, budget: Budget) -> tuple[SinglePoints, bool]:
        """The elements that alone take it down, and whether no limit cut the list short."""

    @abstractmethod
    def likeliest_cuts(self, count: int, budget: Budget) -> tuple[Cuts, bool]:
        """Up to so many minimal cuts, and whether no limit cut the list short."""

    def as_graph(self) -> tuple[System, Supply | None]:
        """For the engines that walk a graph: terminals to connect, or else customers to serve."""
        raise NotImplementedError(f"the service {self.name} is no question about a graph")

    def by_site(self, common: Collection[str]) -> SiteView | None:
        """None if it has no figures for sites. A source that it picks is one of ``common``."""
        return None

    def in_largest_part(self) -> Self | None:
        """The service within the largest of several connected parts, if that means anything."""
        return None

    def structure_remarks(self) -> list[Remark]:
        """Signs, found without solving, that it is never up or never down."""
        return []

    def advice(self, unavailability: Quantity) -> list[Text]:
        """Sentences on how to read the figure."""
        return []

    @property
    def terminals(self) -> list[str] | None:
        """The nodes that were named as the only ones that count."""
        return self._names(self.study.system.terminals) if self.has_named_terminals else None

    @property
    def customers_by_site(self) -> dict[int, float]:
        """By node, for the sites that are each promised a service of their own."""
        return {}

    @property
    def fields(self) -> dict[str, Any]:
        """The question, as fields of a result."""
        size = NetworkSize(self.study.system.node_count, self.study.system.link_count)
        return {"service": self.name, "_subject": self.subject, "network": size}

    @cached_property
    def ids(self) -> list[str]:
        return self.study.element_ids

    @property
    def failures(self) -> Sequence[Failure]:
        return self.study.system.failures

    def kind(self, element: int) -> str:
        return self.study.system.kind(element)

    @property
    def batteries(self) -> Mapping[int, Battery]:
        """By element."""
        if not (batteries := self.study.batteries):
            return {}
        ids, system = self.study.element_ids, self.study.system
        named = {(system.kind(at), ids[at]): each for at, each in batteries.items()}
        keys = ((self.kind(at), name) for at, name in enumerate(self.ids))
        return {at: named[key] for at, key in enumerate(keys) if key in named}

    @property
    def taken_down(self) -> Collection[tuple[str, str]]:
        """The kind and id of each element that a what-if takes down."""
        return self.study.down

    @property
    def relevant(self) -> Iterable[int]:
        """The elements that may bear on it."""
        return range(len(self.failures))

    def chance_of(self, cut: Iterable[int]) -> float:
        """That all of these elements are down at once."""
        return math.prod(self.failures[element].down for element in cut)

    def diagnose(self, count: int, budget: Budget) -> Diagnosis:
        """The importances, the single points and ``count`` cuts, within one budget."""
        single, all_single = self.single_points(budget)
        cuts, all_cuts = self.likeliest_cuts(count, budget.share(0.5))
        left = budget.remaining
        for_rows = min(max(0.1 * left, _SECONDS_A_ROW * len(self.failures)), left / 2)
        solved = self.solve(budget.at_most(left - for_rows), importance=True)
        return Diagnosis(solved, single, cuts, all_single, all_cuts)

    def weak_points(
        self, answer: Answer, budget: Budget, cuts: Iterable[Cut] = (), top: int | None = None
    ) -> list[WeakPoint]:
        """Every link and group, and every node that can fail, most critical first; or the ``top``.

        Where the bounds prove nothing of the order, members of the likeliest ``cuts`` come first.
        """
        birnbaum, whole = answer.birnbaum, answer.unavailability
        if birnbaum is None:
            return []
        ids, failures, taken_down = self.ids, self.failures, self.taken_down

        def if_perfect(element: int) -> Quantity:
            if budget.expired():
                return Quantity.between(0.0, whole.upper)
            # What is left may be far below negligible, and still be the divisor.
            limits = replace(budget.share(0.1), negligible=budget.negligible * whole.lower)
            return self.with_failures({element: PERFECT}).bounds(limits).unavailability

        def proved_downtime(row: tuple[int, str, str]) -> float:
            return rounded(birnbaum[row[0]].lower * failures[row[0]].down)

        elements = [
            (element, ids[element], kind)
            for element in self._contenders(birnbaum, top)
            if (kind := self.kind(element)) != "node" or failures[element].down
            if (kind, ids[element]) not in taken_down
        ]
        if top is not None:
            elements = heapq.nlargest(top, elements, key=proved_downtime)
        in_cuts: dict[int, float] = {}
        for cut in cuts:
            chance = self.chance_of(cut)
            for element in cut:
                in_cuts[element] = in_cuts.get(element, 0.0) + chance
        # Where a repair can start an outage, importances do not tell who starts them.
        frequency = answer.outages_per_hour if self.is_monotone else None
        return weak_points(elements, failures, birnbaum, whole, frequency, if_perfect, in_cuts)

    def _names(self, nodes: Iterable[int]) -> list[str]:
        return [self.study.network.nodes[node].id for node in nodes]

    def _contenders(self, birnbaum: Sequence[Quantity], top: int | None) -> Iterable[int]:
        """The elements that may be among the ``top``."""
        return range(len(self.failures))
