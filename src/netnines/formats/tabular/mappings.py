"""Refuses to read a column as something that its own header says it is not."""

import re

from netnines.formats.tabular.quantities import WORDING, quantity_named
from netnines.formats.tabular.synonyms import header_words
from netnines.formats.tabular.units import (
    has_multiple,
    has_scale,
    km_in,
    names_a_length,
    per_period_in,
)
from netnines.model import units
from netnines.model.columns import CHANCE_COLUMNS, FAILURE_COLUMNS, Column
from netnines.model.errors import InputError
from netnines.model.text import option

_TIMES = ("mtbf_hours", "mttr_hours")


def require_fitting(declared: Column, header: str) -> None:
    field = declared.name
    # A figure for some length must not be taken for that of a whole link.
    if km_in(header) and declared.is_numeric and not declared.per_km:
        cause = f"{field} cannot be given per length"
        remedy = "Give each its own value, or a failure rate per km"
    elif not km_in(header) and field in FAILURE_COLUMNS and names_a_length(header):
        cause = "the header names a length, but not clearly which the figures are for"
        remedy = "Write it as in 'Failures per 1000 km per year', or leave the length out of it"
    elif field in (*FAILURE_COLUMNS, "length_km") and (other := _conflict(field, header)):
        cause = f"the header speaks of {other}, but {field} is {WORDING.get(field, 'a length')}"
        remedy = f"Work out {field} in a column of that name; or, if the header misleads, change it"
    else:
        return
    raise InputError(option("column", {field: header}) + f": {cause}", remedy, code="unfit-column")


def _conflict(field: str, header: str) -> str | None:
    """Only what is beyond doubt: an 'outage rate' may be a probability, and 'uptime' a time."""
    words, named = header_words(header), quantity_named(header)
    text, is_rate = " ".join(words), bool(per_period_in(header))
    is_time = not is_rate and len(words) > 1 and len(words[-1]) > 1 and words[-1] in units.HOURS
    is_time = is_time or bool(re.search(r"[(\[]h[)\]]", header))
    is_multiple = has_scale(header) if field in _TIMES else has_multiple(header)
    if is_multiple and field not in ("fit", "length_km"):
        return "a multiple of a unit"
    if is_rate and field != "failures_per_year":
        return WORDING["downtime"] if named == "downtime" else "a rate"
    if "percent" in words and field not in CHANCE_COLUMNS:
        return "a percentage"
    if is_time and field in (*CHANCE_COLUMNS, "length_km"):
        return "a time"
    if named is None or named == field:
        return None
    if field in _TIMES:
        clear = (
            re.search(r"mt[bt][fr]|rate|freq|prob|avail|lambda|λ", text) or named == "repair_rate"
        )
    elif field in CHANCE_COLUMNS:
        clear = named in (*CHANCE_COLUMNS, *_TIMES, "fit") or field == "availability"
    elif field == "length_km":
        clear = False
    else:
        counts = field == "fit" and named == "failures_per_year"
        clear = not counts and "repairs" not in words and not (is_rate and named in CHANCE_COLUMNS)
    return WORDING[named] if clear else None
