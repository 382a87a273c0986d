"""Bounds on many quantities at once, in arrays."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from netnines.model.budget import Budget
from netnines.model.bulk import records_of
from netnines.results.quantity import Quantity, upper_end

Numbers = NDArray[np.float64]
Indices = NDArray[np.int64]


def ends_of(quantities: Iterable[Quantity]) -> Numbers:
    """A row of lower ends and a row of upper ends."""
    return np.array([(each.lower, each.upper) for each in quantities]).reshape(-1, 2).T.copy()


def upper_ends(lower: Numbers, upper: Numbers) -> Numbers:
    """``upper_end`` for each pair."""
    checked, crossed = np.array(upper, float), lower > upper
    checked[crossed] = [*map(upper_end, lower[crossed].tolist(), upper[crossed].tolist())]
    return checked


class Intervals(Sequence[Quantity]):
    """Quantities that become objects only when they are asked for."""

    def __init__(self, lower: Numbers, upper: Numbers, value: Numbers | None = None) -> None:
        self.lower, self.upper = lower, upper_ends(lower, upper)
        self.value = lower + (self.upper - lower) / 2 if value is None else value

    @property
    def exact(self) -> bool:
        return np.array_equal(self.lower, self.upper)

    def within(self, budget: Budget) -> bool:
        """Whether the budget accepts them all."""
        allowed = np.maximum(budget.tolerance * self.lower, budget.allowed_gap(0.0))
        return bool(np.all(self.upper - self.lower <= allowed))

    def __len__(self) -> int:
        return len(self.lower)

    def __getitem__(self, index: Any) -> Any:
        return Quantity(self.value.item(index), self.lower.item(index), self.upper.item(index))

    def __iter__(self) -> Iterator[Quantity]:
        value = self.value.tolist()
        lower, upper = (value, value) if self.exact else (self.lower.tolist(), self.upper.tolist())
        return iter(records_of(Quantity, len(value), value=value, lower=lower, upper=upper))

    def at(self, places: Indices) -> "Intervals":
        return Intervals(self.lower[places], self.upper[places], self.value[places])

    def __add__(self, other: "Intervals") -> "Intervals":
        return Intervals(self.lower + other.lower, self.upper + other.upper)

    def total(self) -> Quantity:
        return Quantity.between(float(self.lower.sum()), float(self.upper.sum()))

    def scaled(self, factors: Numbers | float) -> "Intervals":
        return Intervals(self.lower * factors, self.upper * factors, self.value * factors)

    def over(self, divisors: "Intervals") -> "Intervals":
        """As ``Quantity.over``."""
        pairs = (
            (self.lower, divisors.upper),
            (self.upper, divisors.lower),
            (self.value, divisors.value),
        )
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return Intervals(*(np.where(top > 0, top / bottom, 0.0) for top, bottom in pairs))
