"""A system with sources and customers: what every question about customers takes."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from netnines.model.failure import Failure
from netnines.model.system import System

_TIE = 1e-12  # so that 0.1 + 0.2 customers are as many as 0.3


@dataclass(frozen=True)
class Supply:
    """A site is served while it is up and a source that is up reaches it.

    The system's elements are those of the study, and its terminals are the sources. Its directed
    links lead the way from a source to a site, whichever way the question was put.
    """

    system: System
    customers: tuple[float, ...]
    """By node; 0 for one that does not count."""
    affecting: float | None = None
    """The service is down while at least so many are cut off. None for the average customer."""

    @property
    def sources(self) -> tuple[int, ...]:
        return self.system.terminals

    @cached_property
    def total(self) -> float:
        return math.fsum(self.customers)

    @property
    def sites(self) -> list[int]:
        """The nodes that have customers."""
        return [node for node, count in enumerate(self.customers) if count]

    @property
    def threshold(self) -> float:
        """What to compare a sum of customers with: ``affecting``, less room for rounding."""
        assert self.affecting is not None
        return self.affecting * (1 - _TIE)

    def at_least(self, affecting: float | None) -> "Supply":
        return replace(self, affecting=affecting)

    def with_failures(self, changes: Mapping[int, Failure]) -> "Supply":
        return replace(self, system=self.system.with_failures(changes))
