"""The result of ``cycle_probability``."""

from dataclasses import dataclass
from typing import Any

from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True, kw_only=True)
class CycleProbability(Result):
    """The result of ``cycle_probability``. ``float()`` of it is the probability."""

    probability: Quantity
    complement: Quantity
    """The chance of no cycle, with digits of its own."""
    details: dict[str, Any]

    def __float__(self) -> float:
        return self.probability.value
