"""Before and after, side by side."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import Any

from netnines.reporting.section import GUARANTEES
from netnines.reporting.summary import covered, verdict
from netnines.results import kinds, wording
from netnines.results.analyze import Analysis
from netnines.results.compare import Change
from netnines.results.quantity import Quantity
from netnines.results.result import Result
from netnines.views.doubt import could_be_sentence


def _length(hours: Quantity) -> str:
    return "for ever" if hours.lower == math.inf else wording.figure(hours, 3)


# A row has one unit, so that its figures can be compared. It is that of the tables.
_MEASURES: dict[str, tuple[str, Callable[[Quantity], str]]] = {
    "downtime_minutes_per_year": ("Minutes down a year", kinds.MINUTES.in_unit or wording.figure),
    "outages_per_year": ("Outages a year", kinds.FIGURE.words),
    "mean_outage_hours": ("Hours an outage lasts", _length),
    "customer_minutes_per_year": ("Customer-minutes a year", wording.figure),
}


def how_sure(*results: Result) -> str:
    said = GUARANTEES[max((each.guarantee for each in results), key=[*GUARANTEES].index)]
    return said if all(each.converged for each in results) else f"Best so far. {said}"


def figures(after: Analysis, before: Analysis | None, change: Change | None = None) -> Any:
    """Without ``before``, there is one column."""
    if before and before.parts != after.parts:  # their largest parts cannot be compared
        before, after = (replace(side, of_largest_part=None) for side in (before, after))
    before, after = before and before._leading, after._leading
    sides = [before, after] if before else [after]
    shown = [wording.percentage(side.availability, side.unavailability) for side in sides]
    if before:
        shown.append("")
    rows = [{"field": "availability", "cells": ["Availability", *shown]}]
    for name, (label, spell) in _MEASURES.items():
        values = [getattr(side, name) for side in sides]
        if all(value is not None for value in values):
            cells = [label, *map(spell, values)]
            if before:
                step = getattr(change, name) if change else _step(*values)
                cells.append("" if step is None else wording.signed(step, spell))
            rows.append({"field": name, "cells": cells})
    return {
        "finding": verdict(after),
        "scope": f"{_scope(after)} {could_be_sentence(after._leading)}".strip(),
        "headers": ["", "Before", "After", "Change"] if before else ["", "As it stands"],
        "rows": rows,
        "verdict": before and _verdict(before, after, change),
        "how_sure": how_sure(*sides),
    }


def last_step(before: Analysis, after: Analysis) -> dict[str, Any]:
    """What the last edit did, where that may differ from what all of them did."""
    if before.parts != after.parts:
        before, after = (replace(side, of_largest_part=None) for side in (before, after))
    before, after = before._leading, after._leading
    step = after.downtime_minutes_per_year - before.downtime_minutes_per_year
    way = _verdict(before, after, None)
    if way is None:
        return {"verdict": None, "text": "The last step is not shown to change the downtime."}
    verb = "saves" if way == "better" else "adds"
    return {"verdict": way, "text": f"The last step {verb} {wording.minutes(abs(step))} a year."}


def _verdict(before: Analysis, after: Analysis, change: Change | None) -> str | None:
    """Only what the bounds show."""
    step = change.unavailability if change else after.unavailability - before.unavailability
    return "worse" if step.lower > 0 else "better" if step.upper < 0 else None


def _step(before: Quantity, after: Quantity) -> Quantity | None:
    return after - before if before.upper + after.upper < math.inf else None


def _scope(result: Analysis) -> str:
    if result._leading_part:
        return result._about_parts
    if result.service in ("traffic", "routes"):
        return f"What counts: {result._subject}."
    if result.sources:
        return f"It covers {covered(result)}."
    if result.terminals:
        return "It counts as up while the terminals are connected."
    return "It counts as down while any site is cut off, so this is not what a customer sees."
