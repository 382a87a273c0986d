"""The checks that options share."""

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from typing import Any

from netnines.model.errors import InputError, nearest
from netnines.model.options.declaration import Check
from netnines.model.text import option
from netnines.model.typed import LARGEST_NUMBER, as_number, as_share

_SMALLEST_SIZE = 1 << 20


def refused(keyword: str, value: object, remedy: str) -> InputError:
    return InputError(option(keyword) + f" is {value!r}", remedy, code="bad-option")


def whole(least: int) -> Check:
    def check(keyword: str, value: object) -> int:
        if not isinstance(value, numbers.Integral) or int(value) < least:
            raise refused(keyword, value, f"Give a whole number, {least} or more")
        return int(value)

    return check


def one_of(names: Sequence[str]) -> Check:
    def check(keyword: str, value: object) -> object:
        if value not in names:
            cause = option(keyword) + f" {value!r} is unknown"
            raise InputError(cause, nearest(str(value), names), code="bad-option")
        return value

    return check


def each(check: Check) -> Check:
    """For one value or several; gives a list."""
    return lambda keyword, values: [
        check(keyword, value) for value in ([values] if isinstance(values, str) else values)
    ]


def warning_code(keyword: str, value: object) -> object:
    from importlib.resources import files

    codes = files("netnines.model").joinpath("warning_codes.txt").read_text("utf-8").split()
    return one_of(codes)(keyword, value)


def not_negative(keyword: str, value: object) -> float:
    if not isinstance(value, numbers.Real) or not float(value) >= 0:
        raise refused(keyword, value, "Give a number that is not negative")
    return float(value)


def finite(keyword: str, value: object) -> float:
    if math.isinf(number := not_negative(keyword, value)):
        raise refused(keyword, value, "Give a finite number that is not negative")
    return number


def seconds(keyword: str, value: object) -> float:
    if not (number := not_negative(keyword, value)):
        raise refused(keyword, 0, "Give a positive number of seconds")
    return number


def positive(keyword: str, value: object) -> float:
    typed = as_number(value)
    number = float(typed.with_point or 0) if typed and not typed.unit else 0.0
    if not 1 / LARGEST_NUMBER <= number <= LARGEST_NUMBER:
        raise refused(keyword, value, "Give a finite number above 0")
    return number


def factor(keyword: str, value: object) -> float:
    """A percentage could be the whole or the rise."""
    if "%" in str(value) and (share := as_share(value)) is not None and share > -1:
        rise, percent = float(share), abs(100 * float(share))
        readings = f"{1 + rise:g} for {percent:g}% {'less' if rise < 0 else 'more'}"
        if rise > 0:
            readings += f", or {rise:g} for {percent:g}% as much"
        raise refused(keyword, value, f"Give a factor: {readings}")
    return positive(keyword, value)


def probability(keyword: str, value: object) -> object:
    """Leaves the value as it was typed, with all its digits; ``as_share`` reads it."""
    share = as_share(value)
    if share is None or not 0 <= share <= 1:
        example = "0.001 or 0.1%" if "unavailability" in keyword else "0.999 or 99.9%"
        if share is not None and 1 < share <= 100:
            example = f"{float(share) / 100:.12g} for {float(share):.12g}%"
        remedy = f"Give a probability from 0 to 1, such as {example}"
        raise InputError(option(keyword) + f" is {value}", remedy, code="bad-option")
    return value


def count_or_share(keyword: str, value: object) -> object:
    """Leaves the value as it was typed, since a percent sign makes it a share of some total."""
    number = as_share(value)
    if number is None or not float(number) > 0 or ("%" in str(value) and number > 1):
        raise refused(keyword, value, "Give a number above 0, or a share up to 100%, such as 10%")
    return value


def module(keyword: str, value: Any) -> tuple[object, float]:
    """From 'CAPACITY=COST', a pair, or a dict of one. The capacity is left as it was typed."""
    parts = value.split("=") if isinstance(value, str) else value
    if isinstance(value, Mapping):
        parts = [part for pair in value.items() for part in pair]
    cost = as_number(parts[1]) if isinstance(parts, list | tuple) and len(parts) == 2 else None
    number = cost.with_point if cost and not cost.unit else None
    if number is not None and 0 <= number <= LARGEST_NUMBER:
        return parts[0], float(number)
    raise refused(
        keyword, value, "Give a capacity and its cost as a bare number, such as 100G=8000"
    )


def size(keyword: str, value: object) -> int:
    """In bytes."""
    match = re.fullmatch(r"\s*(\d+\.?\d*|\.\d+)\s*([kmgt]?)(?:i?b)?\s*", str(value).lower())
    count = float(match[1]) * 1024 ** " kmgt".index(match[2] or " ") if match else 0
    if count < _SMALLEST_SIZE:
        raise refused(keyword, value, "Give a size from 1M, such as 500M or 4G")
    return int(min(count, 1 << 60))


def event(keyword: str, value: Any) -> object:
    if not callable(getattr(value, "is_set", None)):
        raise refused(keyword, value, "Give a threading.Event, and set it to stop the work")
    return value


def function(keyword: str, value: object) -> object:
    if not callable(value):
        raise refused(keyword, value, "Give a function of one line of text, such as print")
    return value
