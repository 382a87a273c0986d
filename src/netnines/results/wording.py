"""Quantities in words, with no digit that their bounds do not support."""

import math
from collections.abc import Callable, Sequence
from decimal import ROUND_CEILING, ROUND_FLOOR, ROUND_HALF_EVEN, Context, Decimal
from functools import cache
from itertools import accumulate

from netnines.model.errors import some
from netnines.results.quantity import Quantity

_WIDE = Context(prec=400)
_MINUTES_IN = (("days", 1440.0), ("hours", 60.0), ("minutes", 1.0), ("seconds", 1 / 60))
_HOURS_IN = (("years", 8760.0), ("days", 24.0), ("hours", 1.0), ("minutes", 1 / 60))
_MOST_PERCENT_PLACES = 12
_SHORT = 9
_TIE = 1.01  # closer than this, the order makes no difference to a reader
_YEAR_MINUTES = 525_600
_NINES = (*(1 - Decimal(10) ** -count for count in range(1, 14)), Decimal(1))
_NINES_IN_PERCENT = [(100 * each).normalize() for each in _NINES]
_NOISE = Decimal("1e-10")  # of an unavailability that was typed as an availability


def figure(quantity: Quantity, digits: int = 4, marks: Sequence[Decimal] = ()) -> str:
    """The digits on which both bounds agree, or a range rounded outwards.

    Nothing is rounded up to one of the ascending ``marks``, or past it.

    >>> figure(Quantity(0.012345, 0.012341, 0.012349)), figure(Quantity(2e-7, 1.41e-7, 2.63e-7))
    ('0.0123', '1.4e-7 to 2.7e-7')
    """
    if math.isinf(quantity.lower):
        return "infinite"
    if math.isinf(quantity.upper):
        return f"at least {_spell(_rounded(quantity.lower, 2, ROUND_FLOOR))}"
    low, high = _supported(quantity, digits)
    if marks and high >= marks[0]:
        lower, upper = (_rounded(end, 14, ROUND_FLOOR) for end in (quantity.lower, quantity.upper))
        if any(lower < mark <= low for mark in marks):
            low, high = (_rounded(float(end), digits, ROUND_FLOOR) for end in (lower, upper))
            high = high if low == high else _rounded(quantity.upper, digits, ROUND_CEILING)
        high = min([high, *(mark for mark in marks if upper <= mark)])
    return _spell(low) if low == high else f"{_spell(low)} to {_spell(high)}"


def probability(chance: Quantity, digits: int = 4) -> str:
    """A figure that is never rounded up to a nine, or to 1.

    >>> probability(Quantity.exactly(0.99996)), probability(Quantity.exactly(0.98999))
    ('0.9999', '0.9899')
    """
    return figure(chance, digits, _NINES)


def bounds(quantity: Quantity, least_digits: int = 2) -> str:
    """Both bounds, rounded outwards just past the first digit in which they differ.

    >>> bounds(Quantity(0.0123456, 0.01234551, 0.01234569))
    '0.01234551 to 0.01234569'
    """
    gap = quantity.upper - quantity.lower
    agreeing = math.ceil(math.log10(quantity.upper / gap)) if gap > 0 else 12
    digits = min(max(agreeing + 2, least_digits), 14)
    low = _rounded(quantity.lower, digits, ROUND_FLOOR)
    return f"{_spell(low)} to {_spell(_rounded(quantity.upper, digits, ROUND_CEILING))}"


def amount(number: float) -> str:
    """A cost, a capacity or a count: as stated if it is short, else to four digits or the unit.

    >>> amount(8040.0), amount(0.1 + 0.2), amount(1234.56789), amount(math.inf)
    ('8,040', '0.3', '1,235', 'unlimited')
    """
    if math.isinf(number):
        return "unlimited"
    if len(stated := f"{number:,.12g}") <= _SHORT:
        return stated
    return f"{number:,.0f}" if 1000 <= number < 1e15 else f"{number:.4g}"


def customers(count: float) -> str:
    return f"{amount(count)} customer{'' if count == 1 else 's'}"


def any_of(sources: Sequence[str]) -> str:
    return f"any of {some(sources)}" if len(sources) > 1 else some(sources)


def percentage(availability: Quantity, unavailability: Quantity) -> str:
    """An availability in percent, with the digits that its unavailability supports."""
    if unavailability.upper > 0.1:
        return percent(availability, 4)
    low, high = _supported(unavailability, 3)
    # 99.99% and 99.95% are promises, which a figure must not reach by rounding.
    if len(high.as_tuple().digits) == 1 and unavailability.upper > high * (1 + _NOISE):
        low, high = (
            _rounded(end, 3, ROUND_CEILING) for end in (unavailability.lower, unavailability.upper)
        )
        low = low if low == high else _rounded(unavailability.lower, 3, ROUND_FLOOR)
    if 0 < high < Decimal(10) ** -_MOST_PERCENT_PLACES:
        return f"above 99.{'9' * (_MOST_PERCENT_PLACES - 2)}%"
    best, worst = (f"{_WIDE.subtract(100, end.scaleb(2)):f}" for end in (low, high))
    return f"{best}%" if low == high else f"{worst}% to {best}%"


def percent(share: Quantity, digits: int = 3) -> str:
    return f"{figure(share.scaled(100), digits, _NINES_IN_PERCENT)}%"


def nines(unavailability: Quantity) -> str:
    """-log10 of the unavailability, rounded down so that it never flatters."""
    if unavailability.upper == 0:
        return "never down"

    def tenths(down: float) -> str:
        return f"{math.floor(-10 * math.log10(down) + 1e-9) / 10:.1f}"

    least = tenths(unavailability.upper)
    if unavailability.lower == 0:
        return f"at least {least} nines"
    most = tenths(unavailability.lower)
    return f"{least} nines" if least == most else f"{least} to {most} nines"


def minutes(quantity: Quantity, digits: int = 3) -> str:
    """A number of minutes, in the unit that reads best. Rounding never fills a whole year."""
    return _in_best_unit(quantity, _MINUTES_IN, digits, _YEAR_MINUTES)


def hours(quantity: Quantity, digits: int = 3) -> str:
    """A number of hours, in the unit that reads best."""
    return _in_best_unit(quantity, _HOURS_IN, digits)


def signed(change: Quantity, spell: Callable[[Quantity], str]) -> str:
    """A change with its sign; or, where the bounds leave the sign open, its largest size."""
    if change.lower == change.upper == 0:
        return "none"
    if change.lower > 0 or change.upper < 0:
        size = spell(abs(change))
        return ("+" if change.lower > 0 else "-") + (f"({size})" if " to " in size else size)
    return f"within {spell(Quantity.between(0, abs(change).upper)).removeprefix('0 to ')}"


def order_notes(ranked: Sequence[Quantity], shown: int) -> list[str]:
    """A sentence, unless the bounds show that the first so many are in their true order."""
    most_below = [*accumulate((each.upper for each in reversed(ranked[1:])), max)][::-1]
    if all(
        most <= _TIE * each.lower for each, most in zip(ranked[:shown], most_below, strict=False)
    ):
        return []
    return ["The bounds overlap, so a later row may be worse than an earlier one."]


def _in_best_unit(
    quantity: Quantity, units: tuple[tuple[str, float], ...], digits: int, mark: int = 0
) -> str:
    if math.isinf(quantity.lower):
        return "for ever"
    if quantity.upper == 0:
        return "none"
    name, size = next((unit for unit in units if quantity.value >= 2 * unit[1]), units[-1])
    marks = [_rounded(mark / size, 14, ROUND_FLOOR)] if mark else []
    return f"{figure(quantity.scaled(1 / size), digits, marks)} {name}"


def _supported(quantity: Quantity, digits: int) -> tuple[Decimal, Decimal]:
    def ends(count: int, down: str, up: str) -> tuple[Decimal, Decimal]:
        low = _rounded(quantity.lower, count, down)
        is_same = down == up and quantity.lower == quantity.upper
        return low, low if is_same else _rounded(quantity.upper, count, up)

    for count in range(digits, 1, -1):
        low, high = ends(count, ROUND_HALF_EVEN, ROUND_HALF_EVEN)
        if low == high:
            return low, high
    return ends(2, ROUND_FLOOR, ROUND_CEILING)


def _rounded(value: float, digits: int, rounding: str) -> Decimal:
    # Fourteen digits first, so that 0.1 + 0.2 is not rounded up as if it exceeded 0.3.
    return _context(digits, rounding).create_decimal(f"{value:.13e}").normalize()


@cache
def _context(digits: int, rounding: str) -> Context:
    return Context(prec=digits, rounding=rounding)


def _spell(number: Decimal) -> str:
    if number and not -4 <= number.adjusted() < 9:
        return f"{number:e}".replace("e+", "e")
    return f"{number:,f}"
