"""A result's tables: in words for the terminal and the page, and in full for a spreadsheet."""

import math
from collections.abc import Sequence
from dataclasses import fields
from decimal import ROUND_CEILING, Context

from netnines.model.errors import counted
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.traffic import DemandOutage, LinkLoad, Scenario, Traffic

_ROW_TYPES = {"demands": DemandOutage, "links": LinkLoad, "scenarios": Scenario}
_QUANTITIES = ("unavailability", "downtime_minutes_per_year", "probability", "traffic_unmet")
_ROUNDED_UP = Context(prec=5, rounding=ROUND_CEILING)


def demand_rows(result: Traffic) -> list[list[str]]:
    """The header, and the demands that are known to be unmet at times."""
    return [["Demand", _with_unit("Amount", result), "Unavailability", "Unmet a year"]] + [
        [
            row.id,
            _amount(row.amount),
            wording.figure(row.unavailability, 3),
            wording.minutes(row.downtime_minutes_per_year),
        ]
        for row in result.demands
        if row.unavailability and row.downtime_minutes_per_year and row.unavailability.lower
    ]


def scenario_rows(result: Traffic) -> list[list[str]]:
    return [["Down", "Time a year", "Traffic unmet"]] + [
        [
            " + ".join(row.elements) or "nothing",
            wording.minutes(row.probability.scaled(MINUTES_PER_YEAR)),
            wording.percent(row.traffic_unmet),
        ]
        for row in result.scenarios
    ]


def link_verdict(result: Traffic) -> str:
    count = sum(row.overflows for row in result.links)
    which = counted(count, "link") if count else "No link"
    routing = ", in the routing that was found" * (result.routing == "optimal")
    return f"{which} overflow{'s' * (count < 2)} under a single failure{routing}."


def link_rows(result: Traffic) -> list[list[str]]:
    header = ["Link", _with_unit("Capacity", result), "All up", "Worst", "When down", "Needs"]
    return [header] + [
        [
            row.id,
            _amount(row.capacity),
            _load(row.load, row.utilisation),
            _load(row.worst_load, row.worst_utilisation),
            row.worst_cause or "",
            _amount(float(_ROUNDED_UP.create_decimal(repr(row.capacity_needed)))),
        ]
        for row in result.links
    ]


def spreadsheet_rows(result: Traffic, table: str) -> tuple[list[str], list[list[object]]]:
    """The header and every row. A quantity takes three columns."""
    names = [each.name for each in fields(_ROW_TYPES[table])]
    ends = ("", "_lower", "_upper")
    header = [name + end for name in names for end in (ends if name in _QUANTITIES else ends[:1])]
    rows = [
        [cell for name in names for cell in _cells(name, getattr(row, name))]
        for row in getattr(result, table)
    ]
    return header, rows


def _cells(name: str, value: object) -> Sequence[object]:
    if isinstance(value, Quantity):
        return value.value, value.lower, value.upper
    if isinstance(value, list):
        return ["|".join(value)]
    return [value] * (3 if name in _QUANTITIES else 1)


def _with_unit(title: str, result: Traffic) -> str:
    return f"{title} ({result.unit})" if result.unit else title


def _amount(amount: float) -> str:
    if math.isinf(amount):
        return "unlimited"
    return f"{amount:,.0f}" if amount >= 1e5 else f"{amount:,.5g}"


def _load(load: float, utilisation: float) -> str:
    """In percent where there is a capacity; what overflows never shows as 100%."""
    if load and not 0 < utilisation < math.inf:
        return _amount(load)
    return f"{math.ceil(100 * utilisation * (1 - 1e-9)):,}%"
