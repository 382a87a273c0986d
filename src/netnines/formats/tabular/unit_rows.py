"""A row of units under the header."""

import re
from collections.abc import Sequence

from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.headers import Match, Matches, match_headers
from netnines.formats.tabular.mappings import require_fitting
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.units import (
    has_multiple,
    km_in,
    per_period_in,
    unit_of_cell,
    years_spelled_out,
)
from netnines.model import units
from netnines.model.columns import COLUMNS, Column, Kind
from netnines.model.errors import InputError
from netnines.model.typed import as_number, as_text

_BRACKETED = re.compile(r"[(\[](.*)[)\]]")
_RECIPROCAL = re.compile(r"1 ?/ ?\D")
_FIT = re.compile("fit|.*(?:109|1e9|billion)")
_DEGREES = re.compile("°|deg|wgs", re.IGNORECASE)
_KNOWN = {*units.HOURS, *units.KM, *units.SHARE, *units.MONEY, *units.CAPACITY, *units.DEGREES}
_KNOWN |= {*units.MILLISECONDS, "kv", "mva", "ohm", "pu", "fit"}


def units_in_row(
    kind: Kind, matches: Matches, cells: Sequence[object], needed: Sequence[int]
) -> dict[int, str]:
    """The unit at each position; nothing unless this is a row of units."""
    texts = {at: _bare(cell) for at, cell in enumerate(cells) if not is_blank(cell)}
    texts = {at: text for at, text in texts.items() if header_key(text) or text in "$€£¥°"}
    if not texts.keys().isdisjoint(needed):
        return {}
    if any(as_number(text) and not _RECIPROCAL.match(text) for text in texts.values()):
        return {}
    for field, found in matches.items():
        declared = COLUMNS[kind][field]
        for text in filter(None, (texts.get(match.position) for match in found)):
            if declared.units is units.MONEY or _factor(declared, text):
                return texts
    is_known = any(header_key(t) in _KNOWN or per_period_in(t) or km_in(t) for t in texts.values())
    return texts if is_known else {}


def with_units(
    kind: Kind, headers: Sequence[str], matches: Matches, texts: dict[int, str], settings: Settings
) -> tuple[list[str], Matches]:
    """The headers and their fields. A header that named no field takes its unit as a part."""
    known = {match.position for found in matches.values() for match in found}
    joined = [f"{h} ({texts[at]})" if h and at in texts else h for at, h in enumerate(headers)]
    titles = [headers[at] if at in known else title for at, title in enumerate(joined)]
    matches = match_headers(kind, titles, settings)
    for field, found in matches.items():
        declared = COLUMNS[kind][field]
        for place, match in enumerate(found):
            at = match.position
            if at not in known or at not in texts:
                continue
            if km_in(texts[at]) and declared.is_numeric and not km_in(headers[at]):
                require_fitting(declared, joined[at])
                titles[at] = joined[at]
            found[place] = match._replace(unit=_unit(declared, headers[at], match, texts[at]))
    return titles, matches


def _bare(cell: object) -> str:
    text = as_text(cell)[:200]
    return found[1] if (found := _BRACKETED.fullmatch(text)) else text


def _factor(declared: Column, text: str) -> float | None:
    if declared.units is units.PER_YEAR:
        return None if has_multiple(text) else per_period_in(text) or unit_of_cell(declared, text)
    if declared.units is units.SHARE and header_key(text) == "pu":
        return 1.0
    if declared.name == "mtbf_hours":
        text = years_spelled_out(f"({text})")
    return declared.units.get(header_key(text))


def _unit(declared: Column, header: str, match: Match, text: str) -> float | None:
    if declared.name == "fit" and not _FIT.match(header_key(text)) and not _is_per_km(text):
        cause = f"{header!r} is failures in 10^9 hours, but the unit under it is {text[:40]!r}"
        raise InputError(cause, "Convert the figures, and write FIT there")
    if not declared.units or declared.units is units.MONEY:
        return match.unit
    if declared.units is units.DEGREES and _DEGREES.search(text):
        return match.unit
    unit = _factor(declared, text)
    if unit is None and (declared.type == "stated" or (declared.per_km and _is_per_km(text))):
        return match.unit  # a stated column must not stop the questions that do not use it
    if unit is None:
        example = "1/year" if declared.units is units.PER_YEAR else next(iter(declared.units))
        raise InputError(
            f"the unit {text[:40]!r} under {header!r} is not one of {declared.name}",
            f"Give it in a unit such as {example!r}",
        )
    if match.unit not in (None, unit):
        cause = f"{header!r} names one unit, and the row under it another: {text[:40]!r}"
        raise InputError(cause, "Delete the wrong one")
    return unit


def _is_per_km(text: str) -> bool:
    return bool(km_in(text)) and not has_multiple(text)
