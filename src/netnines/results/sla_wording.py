"""Sampled figures and promised availabilities in words, for the terminal and the page."""

import math
from decimal import ROUND_FLOOR, Decimal

from netnines.results import wording
from netnines.results.quantity import Quantity

_ABOUT = 1.5  # an interval whose ends differ by more is shown whole
_LEAST_IN_PERCENT = 1e-4


def _is_narrow(estimate: Quantity) -> bool:
    """Whether the value can stand for the interval."""
    return estimate.upper <= _ABOUT * estimate.lower


def _range(estimate: Quantity) -> str:
    """Two digits of each bound, rounded outwards; one number if they are the same."""
    if 0 < estimate.upper < _LEAST_IN_PERCENT:
        return wording.figure(estimate, 1)
    return f"{wording.figure(estimate.scaled(100), 1)}%"


def chance(estimate: Quantity) -> str:
    """
    >>> chance(Quantity(0.0674, 0.065, 0.07)), chance(Quantity(0, 0, 3e-7))
    ('6.7%', 'below 3e-7')
    """
    if 0.99 < estimate.lower < 1:
        return "above 99%"
    if (estimate.lower, estimate.upper) == (0, 1):
        return "not known"
    return _range(two_digits(estimate)).replace("0 to ", "below ", estimate.lower == 0)


def interval(estimate: Quantity) -> str:
    """What ``chance`` leaves unsaid."""
    is_unsaid = _is_narrow(estimate) and estimate.lower < min(estimate.upper, 0.99)
    return f"95% interval {_range(estimate)}" if is_unsaid else ""


def share(of_fee: Quantity) -> str:
    return "below 0.001%" if 0 < of_fee.upper < 1e-5 else wording.percent(two_digits(of_fee))


def two_digits(estimate: Quantity) -> Quantity:
    """The value to two digits if it can stand for the interval, or else the interval."""
    return Quantity.exactly(float(f"{estimate.value:.2g}")) if _is_narrow(estimate) else estimate


def duration(minutes: Quantity) -> str:
    if minutes.upper == 0 or not _is_narrow(minutes):
        return wording.minutes(minutes)
    number, unit = wording.minutes(Quantity.exactly(minutes.value)).split()
    return f"{wording.figure(Quantity.exactly(float(number.replace(',', ''))), 2)} {unit}"


def period_name(period: str) -> str:
    """A noun for a period. One of so many days is just a period."""
    return "period" if period[0].isdigit() else period


def one_in(estimate: Quantity, period: str) -> str:
    """How rare a period with that chance is; nothing where that would not help."""
    if not 1e-9 < estimate.value < 0.5 or not _is_narrow(estimate):
        return ""
    return f"one {period} in {float(f'{1 / estimate.value:.2g}'):,.12g}"


def stated(availability: float) -> str:
    return f"{Decimal(repr(availability)).scaleb(2).normalize():f}%"


def promise(best_target: Quantity) -> str:
    """The lower bound, rounded down to two digits of its unavailability.

    >>> promise(Quantity(0.99842, 0.99836, 0.9985))
    '99.83%'
    """
    if best_target.lower == 1:
        return "100%"
    last = math.floor(math.log10(1 - best_target.lower)) - 1
    return stated(float(Decimal(best_target.lower).quantize(Decimal(10) ** last, ROUND_FLOOR)))


def with_margin(quantity: Quantity) -> str:
    """A mean and its margin, both to the margin's second digit."""
    if math.isinf(quantity.value):
        return "for ever"
    margin = max(quantity.upper - quantity.value, quantity.value - quantity.lower)
    if math.isinf(margin):
        return f"{quantity.value:.2g} +/- ?"
    if not margin:
        return f"{quantity.value:g}"
    places = 1 - math.floor(math.log10(margin))
    return " +/- ".join(f"{round(x, places):,.{max(places, 0)}f}" for x in (quantity.value, margin))
