"""The kinds of value that a column can hold, and how each is worded."""

import math
from collections.abc import Callable
from decimal import ROUND_CEILING, Context, Decimal
from functools import partial
from typing import NamedTuple

from netnines.model.errors import some
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results import sla_wording, wording
from netnines.results.quantity import Quantity

_MOST_DIGITS = 30
_ROUNDED_UP = Context(prec=5, rounding=ROUND_CEILING)


class Kind(NamedTuple):
    """``words`` is given a number as a Quantity, and anything else as it is."""

    words: Callable[..., str]
    is_number: bool = True
    unit: str = ""
    """That in which a time is held. ``words`` may name another, where it reads better."""
    in_unit: Callable[[Quantity], str] | None = None
    """A time as a bare number of ``unit``."""
    element: str = ""
    """'link', 'node' or 'group' for ids; 'any' where another field tells which."""
    also: str = ""
    """Another field of the row, which ``words`` is given too."""


def _any_value(value: object) -> str:
    if isinstance(value, Quantity):
        # Near 1 the digits that matter come after the nines.
        return wording.probability(value, 12 if 0.99 < value.value < 1 else 4)
    if isinstance(value, float):
        if 0.5 < value < 1:
            return wording.probability(Quantity.exactly(value), 6)
        return f"{value:,.12g}" if value >= 1e6 else f"{value:,.6g}"
    if isinstance(value, int) and not isinstance(value, bool):
        return f"{value:,}" if abs(value) < 10**_MOST_DIGITS else f"{Decimal(value):.6e}"
    if isinstance(value, list):
        return some([f"({_any_value(x)})" if isinstance(x, list) else _any_value(x) for x in value])
    return str(value)


def _time(unit: str, minutes_in_unit: int, words: Callable[[Quantity], str]) -> Kind:
    year = Decimal(round(MINUTES_PER_YEAR) // minutes_in_unit)  # which rounding must not fill

    def in_unit(time: Quantity) -> str:
        return wording.figure(time, 3 if time.upper < 1e5 else 4, [year])

    return Kind(words, unit=unit, in_unit=in_unit)


def _utilisation(share: Quantity) -> str:
    """Rounded up, so that what overflows never shows as 100%."""
    return f"{math.ceil(100 * share.value * (1 - 1e-9)):,}%" if share.value < math.inf else ""


def _estimate(quantity: Quantity) -> str:
    return f"{wording.figure(Quantity.exactly(quantity.value), 2)} ({wording.figure(quantity, 2)})"


def _amount_needed(amount: Quantity) -> str:
    return wording.amount(float(_ROUNDED_UP.create_decimal(repr(amount.value))))


TEXT = Kind(_any_value, is_number=False)
YES = Kind(lambda is_so: "yes" if is_so else "", is_number=False)
YES_OR_NO = Kind(lambda is_so: "yes" if is_so else "no", is_number=False)
LINK = Kind(some, is_number=False, element="link")
NODE = Kind(some, is_number=False, element="node")
GROUP = Kind(some, is_number=False, element="group")
ELEMENT = Kind(lambda names: " + ".join(names) or "nothing", is_number=False, element="any")
LINKS_TO_BUILD = LINK._replace(words=lambda names: ", ".join(names) or "nothing")

AMOUNT = Kind(lambda amount: wording.amount(amount.value))
AMOUNT_NEEDED = Kind(_amount_needed)
MEAN_AMOUNT = Kind(lambda amount: f"{amount:,.10g}")  # what is lost is in the last digits
FIGURE = Kind(partial(wording.figure, digits=3))
ROUGH_FIGURE = Kind(partial(wording.figure, digits=2))
ESTIMATE = Kind(_estimate)
LONG_FIGURE = Kind(wording.figure)
CHANCE = Kind(partial(wording.probability, digits=3))
LONG_CHANCE = Kind(wording.probability)
STATED_CHANCE = Kind(partial(wording.probability, digits=12))
NINES = Kind(lambda unavailability: wording.nines(unavailability).removesuffix(" nines"))
PERCENT = Kind(wording.percent)
AVAILABILITY = Kind(wording.percentage, also="unavailability")
ROUGH_PERCENT = Kind(lambda share: f"{share.value:.0%}")
LONG_PERCENT = Kind(partial(wording.percent, digits=4))
UTILISATION = Kind(_utilisation)

MINUTES = _time("minutes", 1, wording.minutes)
HOURS = _time("hours", 60, wording.hours)
MINUTES_GAINED = MINUTES._replace(
    words=partial(wording.signed, spell=wording.minutes),
    in_unit=partial(wording.signed, spell=FIGURE.words),
)
SAMPLED_MINUTES = MINUTES._replace(
    words=sla_wording.duration, in_unit=lambda time: wording.figure(sla_wording.two_digits(time), 2)
)

SAMPLED_CHANCE = Kind(sla_wording.chance)
SAMPLED_SHARE = Kind(sla_wording.share)
TARGET = Kind(lambda availability: sla_wording.stated(availability.value))
PROMISE = Kind(sla_wording.promise)
MEAN = Kind(sla_wording.with_margin)
