"""Routes with capacities over elements that fail: what ``capacity`` studies."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from typing import NamedTuple

from netnines.model.failure import Failure
from netnines.model.remarks import Remark
from netnines.model.system import Study

CAPACITY_METHODS = ("auto", "sweep", "disjoint-products")


class Element(NamedTuple):
    """``kind`` is 'link', 'node' or 'group' in a network, and 'element' in a plain table."""

    id: str
    kind: str
    failure: Failure


class Route(NamedTuple):
    """Carries ``capacity`` of its demand's units while all its elements, by number, are up."""

    capacity: int
    elements: tuple[int, ...]


class Amount(NamedTuple):
    """A capacity, or with ``is_share`` a share of a demand's whole capacity."""

    value: Fraction
    is_share: bool = False

    def of(self, demand: "Demand") -> Fraction:
        return self.value * demand.total if self.is_share else self.value

    def __str__(self) -> str:
        return f"{float(100 * self.value):.12g}%" if self.is_share else f"{float(self.value):.12g}"


@dataclass(frozen=True, slots=True)
class Demand:
    """The routes of one service. Capacities are whole multiples of ``unit``, so sums are exact.

    ``id`` is None where the input names no demands.
    """

    id: str | None
    routes: tuple[Route, ...]
    unit: Fraction = Fraction(1)
    need: Amount | None = None

    @property
    def units(self) -> int:
        return sum(route.capacity for route in self.routes)

    @property
    def total(self) -> Fraction:
        return self.units * self.unit

    def units_for(self, amount: Amount) -> int:
        """The fewest units that make up so much."""
        return math.ceil(amount.of(self) / self.unit)


@dataclass(frozen=True, slots=True)
class Routing:
    """Validated routes. Each lists all that it depends on: nodes, groups and supplies too."""

    elements: tuple[Element, ...]
    demands: tuple[Demand, ...]
    remarks: tuple[Remark, ...] = ()
    down: frozenset[tuple[str, str]] = frozenset()
    """The kind and id of each element that a what-if takes down."""
    study: Study | None = None
    """Of the network that the routes cross, if one is given."""


@dataclass(frozen=True, slots=True)
class FailureClass:
    """Capacity below ``limit``, or with ``inclusive`` at it too, and the chance that is allowed.

    That chance is either ``target``, or the design standard's formula with ``constant``.
    """

    id: str
    limit: Amount
    inclusive: bool
    target: float | None = None
    constant: float | None = None


def elements_used(demands: Iterable[Demand]) -> list[int]:
    return sorted({e for demand in demands for route in demand.routes for e in route.elements})
