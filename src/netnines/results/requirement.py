"""Whether the bounds show that a required availability is reached."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal

from netnines.model.errors import counted, some
from netnines.model.typed import EXACT
from netnines.results.quantity import Quantity
from netnines.results.result import Result

_ROUNDING = 1e-12  # so that one link of 99.9% reaches 99.9%


def is_met(unavailability: Quantity, allowed: float) -> bool:
    return unavailability.upper <= allowed * (1 + _ROUNDING)


def is_decided(unavailability: Quantity, allowed: float) -> bool:
    return is_met(unavailability, allowed) or unavailability.lower > allowed * (1 + _ROUNDING)


@dataclass(frozen=True, slots=True)
class DemandTarget:
    """Whether the bounds show that a demand reaches its own ``sla_target``."""

    id: str
    sla_target: float
    unavailability: Quantity
    met: bool
    decided: bool


@dataclass(frozen=True, slots=True)
class Requirement:
    """The verdict on ``require``. It is true if it is ``met``."""

    availability: float
    unavailability: float
    """The most that is allowed."""
    met: bool
    """Whether the bounds show that it is reached."""
    decided: bool
    """False while the bounds lie on both sides of it."""
    _missed_targets: tuple[str, ...] = field(default=(), repr=False)

    @classmethod
    def undecided(cls, availability: Decimal) -> "Requirement":
        return cls(float(availability), float(EXACT.subtract(1, availability)), False, False)

    def __bool__(self) -> bool:
        return self.met

    @property
    def sentence(self) -> str:
        percent = EXACT.subtract(100, 100 * Decimal(repr(self.unavailability))).normalize(EXACT)
        required = f"Required {percent:f}%"
        if not self.decided:
            return f"{required}: NOT SHOWN. The work ended with the bounds on both sides of it."
        if missed := self._missed_targets:
            own = f"The sla_target is missed for {counted(len(missed), 'demand')}"
            return f"{required}: NOT MET. {own}: {some(list(missed))}."
        return f"{required}: {'met' if self.met else 'NOT MET'}."

    def judged(self, unavailabilities: Iterable[Quantity]) -> "Requirement":
        """The verdict where each of these must reach it."""
        allowed, figures = self.unavailability, list(unavailabilities)
        met = all(is_met(each, allowed) for each in figures)
        missed = any(is_decided(x, allowed) and not is_met(x, allowed) for x in figures)
        return Requirement(self.availability, self.unavailability, met, met or missed)

    def with_targets(self, targets: Sequence[DemandTarget]) -> "Requirement":
        """The verdict where these demands must reach their own targets too."""
        missed = tuple(each.id for each in targets if each.decided and not each.met)
        met = self.met and all(each.met for each in targets)
        decided = met or bool(missed) or (self.decided and not self.met)
        return replace(self, met=met, decided=decided, _missed_targets=missed)


@dataclass(frozen=True, kw_only=True)
class Gated(Result):
    """A result that can be held to an availability."""

    requirement: Requirement | None = None
    """None unless ``require`` is given."""


@dataclass(frozen=True, kw_only=True)
class ForTraffic(Result):
    """A result that may be about traffic."""

    delivered: bool = False
    """Whether the measures are those of the average bit, and not of meeting every demand."""
    demand_targets: list[DemandTarget] = field(default_factory=list)
    """The demands that have an ``sla_target``, which ``require`` holds them to."""
