"""How well failure data are known: as random factors on rates and on repair times."""

import math
from collections.abc import Mapping
from typing import Literal, NamedTuple, Protocol

from netnines.model.network import Element

Law = Literal["lognormal", "gamma", "inverse gamma"]
Z_95 = 1.6448536269514722
"""The 95th percentile of the standard normal distribution."""


class Factor(NamedTuple):
    """Elements with equal factors share one draw. Factors that differ are independent."""

    name: str
    """What is in doubt, in words that fit into a sentence."""
    law: Law
    spread: float
    """The standard deviation of its logarithm; for a gamma, one over the root of the shape."""

    @classmethod
    def of_error(cls, name: str, error_factor: float) -> "Factor":
        return cls(name, "lognormal", math.log(error_factor) / Z_95)


class Term(NamedTuple):
    """An element's rate and repair time are multiplied by these powers of a factor."""

    factor: Factor
    rate: float = 0.0
    repair: float = 0.0


Doubt = tuple[Term, ...]
Doubts = Mapping[tuple[str, str], Doubt]
"""By an element's table and id."""


class Learning(Protocol):
    """What was learnt from an outage log, as far as the questions need it."""

    def doubt(self, element: Element) -> Doubt | None:
        """None for an element whose data were not learnt."""

    @property
    def repair_lengths(self) -> list[float]: ...


DEFAULT_RATE = Factor.of_error("the default failure rate", 3)
DEFAULT_REPAIR = Factor.of_error("the default repair time", 2)
