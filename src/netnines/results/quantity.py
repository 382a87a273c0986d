"""A number with its bounds, and what the bounds are worth."""

import math
import numbers
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeVar

_T = TypeVar("_T")
_ROUNDING = 1e-14
_CANCELLATION = 1e-6  # a sum so much smaller than its terms shows their rounding
_MOST_CROSSING = 1e-9  # of a bound: more than the rounding of the longest sums
_DIFFERENCE_NOISE = 1e-12  # what rounding may leave of a difference of chances
_SUM_NOISE = 1e-90  # the kernel's searches take a smaller chance for 0

Guarantee = Literal["exact", "certified", "statistical", "approximate"]


class ContradictoryBounds(RuntimeError):
    """Bounds that should both be true exclude each other, so one was worked out wrongly."""


def upper_end(lower: float, upper: float, noise: float = _DIFFERENCE_NOISE) -> float:
    """``upper``, or ``lower`` if rounding has crossed them. A wider crossing is a bug.

    ``noise`` is the rounding that may be there however small the two are.
    """
    if lower <= upper:
        return upper
    if lower > upper + _MOST_CROSSING * abs(upper) + noise:
        raise ContradictoryBounds(
            f"a figure was proved to be at least {lower!r} and at most {upper!r}. "
            "This is a bug in netnines: please report it, with the input and the options"
        )
    return lower


@dataclass(frozen=True, slots=True)
class Quantity:
    """A value between ``lower`` and ``upper``. The result's ``guarantee`` says how surely.

    Arithmetic with numbers or other quantities carries the bounds along. Comparisons, ``float``,
    ``round`` and ``format`` use the value.

    >>> up = Quantity(0.75, 0.5, 1.0)
    >>> 1 - up, up > 0.7, f"{up:.1%}"
    (Quantity(value=0.25, lower=0.0, upper=0.5), True, '75.0%')
    """

    value: float
    lower: float
    upper: float

    @classmethod
    def exactly(cls, value: float) -> "Quantity":
        return cls(value, value, value)

    @classmethod
    def between(cls, lower: float, upper: float) -> "Quantity":
        """The middle of an interval, or its lower end where it has no upper."""
        lower, upper = lower + 0.0, upper_end(lower, upper) + 0.0  # -0.0 becomes 0.0
        return cls(lower if math.isinf(upper) else lower + (upper - lower) / 2, lower, upper)

    def __float__(self) -> float:
        return self.value

    def __round__(self, digits: int | None = None) -> float:
        return round(self.value, digits)

    def __format__(self, spec: str) -> str:
        return format(self.value, spec)

    def __neg__(self) -> "Quantity":
        return Quantity(0.0 - self.value, 0.0 - self.upper, 0.0 - self.lower)

    def __abs__(self) -> "Quantity":
        nearest = max(self.lower, -self.upper, 0.0)
        return Quantity(abs(self.value), nearest, max(-self.lower, self.upper))

    def __add__(self, other: "Quantity | float") -> "Quantity":
        return _apply(_sum, self, other)

    def __sub__(self, other: "Quantity | float") -> "Quantity":
        return _apply(lambda left, right: _sum(left, -right), self, other)

    def __rsub__(self, other: float) -> "Quantity":
        return _apply(_sum, -self, other)

    def __mul__(self, other: "Quantity | float") -> "Quantity":
        return _apply(_product, self, other)

    def __truediv__(self, other: "Quantity | float") -> "Quantity":
        return _apply(_ratio, self, other)

    def __rtruediv__(self, other: float) -> "Quantity":
        return _apply(_ratio, other, self)

    __radd__, __rmul__ = __add__, __mul__

    def __eq__(self, other: object) -> bool:
        """A number equals the value; another quantity must have the same bounds too."""
        if isinstance(other, Quantity):
            return (self.value, self.lower, self.upper) == (other.value, other.lower, other.upper)
        return _compare(operator.eq, self, other)

    def __hash__(self) -> int:
        return hash(self.value)

    def __lt__(self, other: "Quantity | float") -> bool:
        return _compare(operator.lt, self, other)

    def __le__(self, other: "Quantity | float") -> bool:
        return _compare(operator.le, self, other)

    def __gt__(self, other: "Quantity | float") -> bool:
        return _compare(operator.gt, self, other)

    def __ge__(self, other: "Quantity | float") -> bool:
        return _compare(operator.ge, self, other)

    def scaled(self, factor: float) -> "Quantity":
        return Quantity(self.value * factor, self.lower * factor, self.upper * factor)

    def clipped(self) -> "Quantity":
        """As a share: from 0 to 1."""
        return Quantity(*(min(max(x, 0.0), 1.0) for x in (self.value, self.lower, self.upper)))

    def intersect(self, other: "Quantity") -> "Quantity":
        """What two true intervals around the same number prove together."""
        lower, upper = max(self.lower, other.lower), min(self.upper, other.upper)
        return Quantity.between(lower, upper)

    def over(self, divisor: "Quantity") -> "Quantity":
        """The quotient of two quantities that are not negative; x / 0 is infinite, 0 / 0 is 0."""
        return Quantity(
            quotient(self.value, divisor.value),
            quotient(self.lower, divisor.upper),
            quotient(self.upper, divisor.lower),
        )


def _apply(operation: Callable[[Quantity, Quantity], _T], *operands: Any) -> _T:
    if not all(isinstance(each, Quantity | numbers.Real) for each in operands):
        return NotImplemented  # type: ignore[no-any-return]
    left, right = (x if isinstance(x, Quantity) else Quantity.exactly(float(x)) for x in operands)
    return operation(left, right)


def _compare(test: Callable[[float, float], bool], left: Quantity, right: object) -> bool:
    return _apply(lambda a, b: test(a.value, b.value), left, right)


def _sum(left: Quantity, right: Quantity) -> Quantity:
    value, size = left.value + right.value, abs(left.value)
    # 1 - availability must still hold an unavailability too small for the availability to show.
    slack = _ROUNDING * size if abs(value) < _CANCELLATION * size else 0.0
    return Quantity(value, left.lower + right.lower - slack, left.upper + right.upper + slack)


def _product(left: Quantity, right: Quantity) -> Quantity:
    def times(a: float, b: float) -> float:
        return a * b if a and b else 0.0  # an open end times 0 is 0

    ends = [times(a, b) for a in (left.lower, left.upper) for b in (right.lower, right.upper)]
    return Quantity(times(left.value, right.value), min(ends), max(ends))


def _ratio(left: Quantity, right: Quantity) -> Quantity:
    if right.lower == right.upper == 0:
        raise ZeroDivisionError("division by a quantity that is exactly 0")
    if right.upper <= 0:
        return _ratio(-left, -right)
    value = left.value / right.value if right.value else left.value and left.value * math.inf
    if right.lower < 0:
        return Quantity(value, -math.inf, math.inf)
    return Quantity(
        value,
        left.lower / right.upper if left.lower >= 0 else -quotient(-left.lower, right.lower),
        left.upper / right.upper if left.upper <= 0 else quotient(left.upper, right.lower),
    )


def quotient(dividend: float, divisor: float) -> float:
    if divisor > 0:
        return dividend / divisor
    return math.inf if dividend > 0 else 0.0


def worst_first(quantity: Quantity) -> tuple[float, float]:
    """A key that sorts by what is proved, so that a wide interval does not lead; then by doubt."""
    return -quantity.lower, -quantity.upper


def guarantee_of(quantities: Iterable[Quantity]) -> Guarantee:
    """The guarantee of a result whose bounds are all true."""
    return "exact" if all(each.lower == each.upper for each in quantities) else "certified"


class Bounds(NamedTuple):
    """Probability proved to be up, proved to be down, and undecided. The three sum to 1."""

    up: float
    down: float
    unknown: float = 0.0

    @property
    def availability(self) -> Quantity:
        return Quantity.between(min(self.up, 1.0), min(self.up + self.unknown, 1.0))

    @property
    def unavailability(self) -> Quantity:
        return Quantity.between(min(self.down, 1.0), min(self.down + self.unknown, 1.0))

    @property
    def is_rarely_up(self) -> bool:
        return self.down > 0.5

    @property
    def rarer(self) -> float:
        """The smaller of the two chances, which needs the digits."""
        return self.up if self.is_rarely_up else self.down

    def in_series(self, other: "Bounds") -> "Bounds":
        """The bounds on two independent things that must both be up."""
        return Bounds(
            self.up * other.up,
            self.down + (self.up + self.unknown) * other.down,
            self.unknown * (other.up + other.unknown) + self.up * other.unknown,
        )

    def intersect(self, other: "Bounds") -> "Bounds":
        """What two true statements about the same system prove together."""
        tight, loose = (self, other) if self.unknown <= other.unknown else (other, self)
        up, down = max(tight.up, loose.up), max(tight.down, loose.down)
        most_up = upper_end(up, min(each.up + each.unknown for each in (self, other)))
        most_down = min(each.down + each.unknown for each in (self, other))
        most_down = upper_end(down, most_down, _SUM_NOISE)
        # Measure the gap on the side whose numbers are small: the other has rounded it away.
        least, most = (down, most_down) if down <= up else (up, most_up)
        unknown = most - least + _ROUNDING * least
        return Bounds(up, down, unknown) if unknown < tight.unknown else tight


ALWAYS_UP = Bounds(1.0, 0.0)
ALWAYS_DOWN = Bounds(0.0, 1.0)
UNKNOWN = Bounds(0.0, 0.0, 1.0)
