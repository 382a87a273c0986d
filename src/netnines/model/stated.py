"""Capacities, metrics, latencies and amounts. Only the question that uses one checks it.

Those that are no bare number are text to a program and in a written file. They also hold what the
text says, so that no later step parses it.
"""

import math

from netnines.model.text import Words

Stated = float | str | None
"""A bare number, one of the classes below, or a cell that is no number."""


class Quantity(str):
    """A bit rate, such as '10 Gbit/s'; or 'unlimited'."""

    number: float
    unit: str | None

    @classmethod
    def of(cls, number: float, unit: str | None = None) -> "Quantity":
        digits = repr(number).removesuffix(".0")
        made = cls("unlimited" if number == math.inf else f"{digits} {unit}")
        made.number, made.unit = number, unit
        return made


class EachWay(str):
    """One cell for two directions. It names the ends, so the link may be turned round."""

    from_end: dict[str, Stated]

    @classmethod
    def of(cls, source: str, out: Stated, target: str, back: Stated) -> "EachWay":
        made = cls(f"{out} from {source} and {back} from {target}")
        made.from_end = {source: out, target: back}
        return made


class Unclear(str):
    """A cell that has two readings, and what would settle it."""

    remedy: Words
    code: str

    @classmethod
    def of(cls, text: str, remedy: Words, code: str) -> "Unclear":
        made = cls(text)
        made.remedy, made.code = remedy, code
        return made


def both_ways(value: Stated, source: str, target: str) -> tuple[Stated, Stated]:
    """The value from the source, and that from the target."""
    if isinstance(value, EachWay) and value.from_end.keys() == {source, target}:
        return value.from_end[source], value.from_end[target]
    return value, value


def number_and_unit(value: Stated) -> tuple[float, str | None] | None:
    """None if it is no number."""
    if isinstance(value, Quantity):
        return value.number, value.unit
    return None if value is None or isinstance(value, str) else (value, None)
