"""Needs and failure classes as users state them. Capacities are exact: 0.1 + 0.2 meets 0.3."""

import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

from netnines.formats.sources import dicts_of
from netnines.model.errors import InputError, nearest, some
from netnines.model.routing import Amount, Demand, FailureClass
from netnines.model.text import Words, option
from netnines.model.typed import as_number, as_text

Need = float | str | Decimal | Fraction
Needs = Need | Mapping[Any, Need] | Sequence[str]
Classes = Sequence[Mapping[str, Any] | str]

_LARGEST_EXPONENT = 100
_LIMITS = ("below", "at_most")
_TARGETS = ("target", "availability", "constant")
_CLASS_EXAMPLE = "as in id=gold,below=50%,target=1e-4"


def exact(typed: object, value: Decimal) -> Fraction | None:
    """The number that was read as ``value``; None if it is absurdly large or small."""
    if value and abs(value.adjusted()) > _LARGEST_EXPONENT:
        return None
    if isinstance(typed, numbers.Rational):
        return Fraction(int(typed.numerator), int(typed.denominator))
    return Fraction(value)


def _amount(given: object, what: Words, may_be_zero: bool = False) -> Amount:
    typed = as_number(given)
    value = None
    # 1,500 could be read two ways, and no other number is at hand to tell.
    if typed and typed.with_point is not None and typed.unit in ("", "%") and "," not in str(given):
        value = exact(given, typed.with_point)
    if not typed or value is None or value < 0 or not (value or may_be_zero):
        least = "0 or more" if may_be_zero else "above 0"
        remedy = f"Give a number {least}, with no commas or unit, or a percentage such as 25%"
        raise InputError(what + f" is {str(given)[:60]!r}", remedy)
    return Amount(value / 100, True) if typed.unit else Amount(value)


def with_needs(demands: Sequence[Demand], need: Needs | None, only: object) -> list[Demand]:
    """The demands, or just the one named ``only``, each with its need if any is given."""
    known = {demand.id: demand for demand in demands if demand.id is not None}

    def find(name: object, keyword: str) -> Demand:
        text = as_text(name)
        if text not in known:
            remedy = nearest(text[:200], known) if known else "Give the routes a 'demand' column"
            cause = option(keyword) + f" names {text[:200]!r}, which is not a demand"
            raise InputError(cause, remedy, code="unknown-name")
        return known[text]

    chosen = list(demands) if only is None else [find(only, "demand")]
    if need is None:
        return chosen
    needs: dict[str | None, Amount] = {}
    for name, given in _stated_needs(need):
        whose = None if name is None else find(name, "need").id
        if whose in needs:
            twice = " is given twice" if whose is None else f" is given twice for {whose!r}"
            remedy = "Give one; without " + option("need") + ", every level is listed"
            raise InputError(option("need") + twice, remedy)
        needs[whose] = _amount(given, option("need"))
    chosen = [replace(each, need=needs.get(each.id, needs.get(None))) for each in chosen]
    if lacking := [each.id or "the routes" for each in chosen if each.need is None]:
        remedy = "Add one for all the rest, as in " + option("need", "50%")
        raise InputError("there is no " + option("need") + f" for {some(lacking)}", remedy)
    return chosen


def _stated_needs(need: Needs) -> list[tuple[object, object]]:
    """(demand, need) pairs; the demand is None in a need for all."""
    if isinstance(need, Mapping):
        return list(need.items())
    stated: list[tuple[object, object]] = []
    for entry in need if isinstance(need, list | tuple) else [need]:
        name, equals, value = str(entry).rpartition("=")
        stated.append((name, value) if equals else (None, entry))
    return stated


def failure_classes(classes: Classes) -> list[FailureClass]:
    """From dicts, or from texts such as ``id=gold,below=50%,target=1e-4``."""
    given = classes if isinstance(classes, list | tuple) else [classes]
    rows = dicts_of([_fields(each) if isinstance(each, str) else each for each in given], "classes")
    if not rows:
        raise InputError("the list of classes is empty", "Give some, or leave it out")
    return [_failure_class(row, number) for number, row in enumerate(rows, 1)]


def _fields(text: str) -> dict[str, str]:
    pairs = [[side.strip() for side in entry.split("=", 1)] for entry in text.split(",")]
    if any(len(pair) != 2 for pair in pairs) or len({pair[0] for pair in pairs}) < len(pairs):
        cause = option("classes") + f" is {text[:200]!r}"
        raise InputError(cause, f"Give each field once, {_CLASS_EXAMPLE}")
    return {pair[0]: pair[1] for pair in pairs}


def _failure_class(row: Mapping[str, Any], number: int) -> FailureClass:
    name = as_text(row.get("id")) or str(number)
    known = ("id", *_LIMITS, *_TARGETS)
    for key in row:
        if key not in known:
            raise InputError(f"class {name}: {key!r} is not a field", nearest(str(key), known))

    def one_of(keys: tuple[str, ...]) -> tuple[str, Amount]:
        found = [key for key in keys if row.get(key) is not None]
        if len(found) != 1:
            cause = f"class {name} needs exactly one of {', '.join(keys)}"
            raise InputError(cause, f"Give it {_CLASS_EXAMPLE}")
        key = found[0]
        return key, _amount(row[key], f"class {name}: {key}", key not in ("below", "constant"))

    (side, limit), (kind, (value, _)) = one_of(_LIMITS), one_of(_TARGETS)
    if kind == "constant":
        return FailureClass(name, limit, side == "at_most", constant=float(value))
    if value > 1:
        remedy = "Give a probability from 0 to 1, or a percentage such as 99.99%"
        raise InputError(f"class {name}: {kind} is {row[kind]!r}", remedy)
    target = 1 - value if kind == "availability" else value
    return FailureClass(name, limit, side == "at_most", float(target))
