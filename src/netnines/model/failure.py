"""How an element fails: as the user stated it, and as the methods need it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from netnines.model.bulk import tuples_of

HOURS_PER_YEAR = 8760.0
MINUTES_PER_YEAR = HOURS_PER_YEAR * 60


class Failure(NamedTuple):
    """Resolved failure data.

    ``up`` and ``down`` are carried separately, because ``1 - up`` loses the digits that matter.
    ``rate`` is failures an hour while up, or None where the input does not tell.
    """

    up: float
    down: float
    rate: float | None = None

    @classmethod
    def from_rate(cls, rate: float, repair_hours: float) -> "Failure":
        odds = rate * repair_hours
        return tuple.__new__(cls, (1 / (1 + odds), odds / (1 + odds), rate))

    @classmethod
    def from_rates(cls, rates: Iterable[float], repair_hours: float) -> "list[Failure]":
        rows = ((1 / (1 + (odds := x * repair_hours)), odds / (1 + odds), x) for x in rates)
        return tuples_of(cls, rows)

    @property
    def frequency(self) -> float | None:
        """Failures an hour in the long run; an element that never changes has none."""
        if self.up == 0 or self.down == 0:
            return 0.0
        return None if self.rate is None else self.up * self.rate

    def behind_battery(self, hours: float) -> "Failure":
        """An exponential repair that has lasted so long has its mean time still to go."""
        if not (frequency := self.frequency):
            return self
        exponent = -hours * frequency / self.down
        up, left = self.up - self.down * math.expm1(exponent), math.exp(exponent)
        return Failure(up, self.down * left, frequency * left / up)


PERFECT = Failure(1.0, 0.0, 0.0)


@dataclass(frozen=True, slots=True)
class FailureData:
    """Failure data as stated, before any default applies.

    ``availability`` and ``unavailability`` are both given or both None.
    """

    availability: float | None = None
    unavailability: float | None = None
    failures_per_hour: float | None = None
    mttr_hours: float | None = None
