"""Failure classes and their targets: the design standard of Hayashi's thesis, section 3.2."""

import math
import numbers
from collections.abc import Mapping, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import Any

from netnines.engine.capacity.needs import Met
from netnines.engine.capacity.route_system import RouteSystem
from netnines.engine.refine.tighter import tighter_budgets
from netnines.measures.capacity.needs import Approach, Solved, solve_needs
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.options.checks import refused
from netnines.model.remarks import Remark, assumption
from netnines.model.routing import Amount, Demand, FailureClass
from netnines.model.text import option
from netnines.results.capacity import ClassCheck, Verdict
from netnines.results.quantity import Quantity
from netnines.study.routing.amounts import failure_classes

_FORMULA = ("subscribers", "erlangs", "spread_constant", "class_constants")
_PERCENT_LEFT = (90, 80, 60, 10)
_ROUNDING = 1e-12  # a chance that equals its target but for rounding passes


def classes_with_targets(options: Mapping[str, Any], notes: list[Remark]) -> list[FailureClass]:
    """The user's classes or else the standard's, each with a target. Empty if none are asked."""
    own = failure_classes(options["classes"]) if options.get("classes") is not None else None
    class_constants = options.get("class_constants")
    has_formula = any(options.get(name) is not None for name in _FORMULA)
    if own is None:
        if not has_formula:
            return []
        own = _standard_classes(class_constants, notes)
    elif class_constants is not None:
        raise InputError(
            option("class_constants")
            + " is for the standard's classes, and "
            + option("classes")
            + " replaces those",
            "Give each class its own, as in " + option("classes", ["at_most=60%,constant=2"]),
        )
    if all(each.constant is None for each in own):
        if has_formula:
            said = "Every class has its own target, so subscribers and traffic are not used."
            notes.append(assumption("standard-not-used", said))
        return list(own)
    divisor = 7 + _spread(options, notes)
    return [
        each if each.constant is None else replace(each, target=each.constant / divisor)
        for each in own
    ]


def _standard_classes(
    constants: Sequence[float] | float | None, notes: list[Remark]
) -> list[FailureClass]:
    if constants is None:
        notes.append(_as_in_example("Every class's constant", "class_constants"))
    given = _positive_numbers(1 if constants is None else constants, "class_constants")
    if len(given) not in (1, len(_PERCENT_LEFT)):
        raise InputError(
            option("class_constants") + f" has {len(given)} values",
            "Give one for all classes, or four for classes 1 to 4",
        )
    return [
        FailureClass(
            str(i + 1), Amount(Fraction(left, 100), True), True, None, given[i % len(given)]
        )
        for i, left in enumerate(_PERCENT_LEFT)
    ]


def _spread(options: Mapping[str, Any], notes: list[Remark]) -> float:
    subscribers, erlangs = options.get("subscribers"), options.get("erlangs")
    constant = options.get("spread_constant")
    if subscribers is None or erlangs is None:
        raise InputError(
            "The standard's targets need both "
            + option("subscribers")
            + " and "
            + option("erlangs"),
            "Give the subscribers of the two areas, and the traffic of one, such as 0.1",
        )
    areas = _positive_numbers(subscribers, "subscribers")
    if len(areas) != 2:
        raise refused("subscribers", subscribers, "Give two numbers, one for each area")
    if constant is None:
        notes.append(_as_in_example("The spread's constant", "spread_constant"))
    traffic = _positive(erlangs, "erlangs")
    scale = _positive(1 if constant is None else constant, "spread_constant")
    # The thesis's formulas take a second square root here; its worked example does not.
    return math.sqrt(areas[0] * areas[1] * traffic / scale)


def _as_in_example(what: str, keyword: str) -> Remark:
    words = f"{what} is 1, as in the standard's example (" + option(keyword) + ")."
    return assumption("standard-constant", words)


def _positive_numbers(values: Sequence[float] | float, keyword: str) -> list[float]:
    many = isinstance(values, Sequence) and not isinstance(values, str)
    return [_positive(value, keyword) for value in (values if many else [values])]  # type: ignore[union-attr]


def _positive(value: object, keyword: str) -> float:
    if not isinstance(value, numbers.Real) or not 0 < float(value) < math.inf:
        raise refused(keyword, value, "Give a positive number")
    return float(value)


def check_class(
    each: FailureClass,
    demands: Sequence[Demand],
    route_system: RouteSystem,
    approach: Approach,
    budget: Budget,
) -> tuple[ClassCheck, Solved]:
    """The chance that any of the demands is in the class, tightened until the verdict is clear."""
    assert each.target is not None
    needs = [
        each.limit.of(demand) // demand.unit + 1 if each.inclusive else demand.units_for(each.limit)
        for demand in demands
    ]
    solved = solve_needs(route_system, needs, approach, budget, False)
    target = each.target

    def width() -> float:
        is_open = _verdict(solved.met.bounds.unavailability, target) == "undecided"
        return budget.tolerance if is_open and limits.satisfied_by(solved.met.bounds) else 0.0

    limits = budget
    for limits in tighter_budgets(replace(budget, negligible=0.0), width):
        bounds = solve_needs(route_system, needs, approach, limits, False).met.bounds
        solved = replace(solved, met=Met(bounds.intersect(solved.met.bounds)))
    chance = solved.met.bounds.unavailability
    condition = f"{'at most' if each.inclusive else 'below'} {each.limit}"
    return ClassCheck(
        each.id, condition, chance, each.target, _verdict(chance, each.target)
    ), solved


def _verdict(chance: Quantity, target: float) -> Verdict:
    allowed = target * (1 + _ROUNDING)
    if chance.upper <= allowed:
        return "pass"
    return "fail" if chance.lower > allowed else "undecided"
