"""The units that people write in a header or in a cell."""

import datetime
import re

from netnines.formats.profiles import pattern, profile
from netnines.formats.tabular.durations import hours_in
from netnines.formats.tabular.synonyms import folded_header, header_key, header_words
from netnines.model.columns import Column
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.units import HOURS, KM, PER_YEAR, PERIODS, SHARE

_LENGTH = r"(km|kilomet(?:re|er)s?|mi|miles?)(?![a-z])"
_PER_LENGTH = re.compile(
    r"(?:(?<![a-z])p(?:er|ro|[ao]r)|/)[\s_(]*(?:(?:year|yr|a)[\s_·*.-]+)?"
    rf"(?:([1-9][0-9]{{0,5}}(?:[, ]000)?)[\s_]*)?{_LENGTH}"
)
_PER_PERIOD = re.compile(
    r"(?:(?<![^\W_])(?:per|pro?|par|por|all?|в)[\s_']|/)[\s_(·*./-]*([^\W\d_]+)(?![^\W_])"
    r"|([^\W\d_]+)\^?[-\u2212]1(?![0-9])"
)
_CAMEL_JOINT = re.compile(r"(?<=[a-zA-Z])(?=[A-Z][a-z])|(?<=[pP]er)(?=[A-Z0-9])")
_ANNUM = re.compile(r"[(\[]a[)\]]\s*$|(?<= in )a\s*$")
_HEMISPHERE = re.compile(r"([0-9][0-9.,]*)\s?°?\s?([NSEW])", re.IGNORECASE)
_HEMISPHERES = {"latitude": "NS", "longitude": "EW"}


def years_spelled_out(header: str) -> str:
    """'a' is the symbol of a year, but only where it cannot be the A end.

    >>> years_spelled_out("MTBF [a]"), years_spelled_out("MTBF (A)")
    ('MTBF years', 'MTBF (A)')
    """
    return _ANNUM.sub("years", header)


def unit_in(header: str, declared: Column) -> float | None:
    """The unit in a header of the user's own, such as 'Span (miles)'; None unless it is clear.

    >>> from netnines.model.columns import COLUMNS
    >>> unit_in("Cuts per month per km", COLUMNS["links"]["failures_per_year"])
    12.0
    >>> unit_in("Span (1000 km)", COLUMNS["links"]["length_km"])
    """
    if declared.name == "mtbf_hours":
        header = years_spelled_out(header)
    words = re.findall(
        r"[^\W_]+", _PER_LENGTH.sub(" ", folded_header(header)).replace("%", " percent")
    )
    if not words or (len(words) > 1 and words[-2].isdigit() and int(words[-2][:9]) > 1):
        return None
    if declared.units is PER_YEAR and (times := per_period_in(header)):
        return times
    if declared.units is PER_YEAR and words[-1] in ("h", "hr"):
        return HOURS_PER_YEAR
    leads_with_time = pattern("units", "leading_time").fullmatch(words[0])
    if declared.units is HOURS and words[-1] not in HOURS and leads_with_time:
        return HOURS.get(words[0])  # as in 'Days between cuts'
    return declared.units.get(words[-1]) or _unit_within(header, declared)


def _unit_within(header: str, declared: Column) -> float | None:
    """The one unit that is not a header's last word, or that only a capital sets apart.

    >>> from netnines.model.columns import COLUMNS
    >>> mttr = COLUMNS["links"]["mttr_hours"]
    >>> [unit_in(h, mttr) for h in ("daysToRepair", "Fix (d) avg", "Min repair", "Fix, 3 years on")]
    [24.0, 24.0, None, None]
    """
    text = _PER_LENGTH.sub(" ", " ".join(header_words(header[:200])))
    words = re.sub(r"\b(?:[0-9]+|last|past) \w+", " ", text).split()
    if declared.units is PER_YEAR:
        hours = profile("units")["how_often"]
        found = {HOURS_PER_YEAR / hours[word] for word in words if word in hours}
        found.add(per_period_in(text))
    elif any(declared.units is each for each in (HOURS, KM, SHARE)):
        clear = [word for word in words if pattern("units", "clear_unit").fullmatch(word)]
        bracketed = re.findall(r"[(\[]\s*([^\W_]+)\.?\s*[)\]]", folded_header(header[:200]))
        if len(words) > 1 and len(words[-1]) > 1 and text.endswith(words[-1]):
            clear.append(words[-1])
        found = {*map(declared.units.get, clear + bracketed)}
    else:
        return None
    found.discard(None)
    return found.pop() if len(found) == 1 else None


def _spaced(header: str) -> str:
    """Folded, with the words of 'cutsPerKm' apart."""
    return folded_header(_CAMEL_JOINT.sub(" ", header))


def km_in(header: str) -> float | None:
    """The length that a header's figure is for.

    >>> km_in("Cuts per 1,000 km per year"), km_in("FIT/km"), km_in("Length (km)")
    (1000.0, 1.0, None)
    """
    found = _PER_LENGTH.search(_spaced(header))
    return found and int(re.sub(r"\D", "", found[1] or "1")) * KM[found[2]]


def without_length(header: str) -> str:
    """A header without the length that its figure is for. The year of '/yr.km' stays."""
    return _PER_LENGTH.sub(
        lambda found: " /year " if re.search(r"\W(?:year|yr|a)\W", found[0]) else " / ",
        _spaced(header),
    )


def per_period_in(header: str) -> float | None:
    """How many of the periods that a header's rate is for make a year.

    >>> [per_period_in(h) for h in ("λ (f/yr.km)", "Ausfälle pro Jahr", "mu (1/h)", "MTTR (h)")]
    [1.0, 1.0, 8760.0, None]
    """
    text = without_length(header[:200]).replace("n/a", "")
    for found in _PER_PERIOD.finditer(re.sub(r"/\s+(?=p(?:er|ro|[ao]r)[\s_])|/\s+_", " ", text)):
        if hours := PERIODS.get(found[1] or found[2]):
            return HOURS_PER_YEAR / hours
    return 1.0 if pattern("units", "yearly").search(text) else None


def has_multiple(header: str) -> bool:
    """Whether a header's figure is for many periods or elements, as in 'per million hours'."""
    return bool(pattern("units", "multiple").search(without_length(header))) or has_scale(header)


def has_scale(header: str) -> bool:
    """Whether a header's figures are in thousands or the like, as in 'MTBF (million hours)'."""
    return bool(pattern("units", "scale").search(without_length(header)))


def names_a_length(header: str) -> bool:
    return bool(re.search(rf"(?<![a-z]){_LENGTH}", _spaced(header)))


def unit_of_cell(declared: Column, unit: str) -> float | None:
    """The factor of a unit that is written after a number; None if the column has none such."""
    if declared.units is PER_YEAR:
        unit = pattern("units", "events").sub("per ", unit)
    if declared.name == "mtbf_hours" and unit.strip() == "a":
        return HOURS_PER_YEAR
    key = header_key(unit)
    if key.startswith("per") and key not in declared.units:  # 'per a' is listed as '1/a'
        key = "1" + key.removeprefix("per")
    return 1.0 if key == declared.name else declared.units.get(key)


def plain_cell(declared: Column, cell: object) -> object:
    """A time on a clock's face in hours, or a coordinate with its hemisphere as a sign.

    >>> from netnines.model.columns import COLUMNS
    >>> nodes = COLUMNS["nodes"]
    >>> plain_cell(nodes["mttr_hours"], "4:30"), plain_cell(nodes["longitude"], "9.1° W")
    ('4.500000000000 hours', '-9.1')
    """
    if declared.units is HOURS:
        if isinstance(cell, datetime.timedelta):
            return f"{cell.total_seconds() / 3600:.12f} hours"
        if isinstance(cell, str | datetime.time) and (hours := hours_in(str(cell))) is not None:
            return f"{hours:.12f} hours"
    elif declared.name in _HEMISPHERES and isinstance(cell, str):
        found = _HEMISPHERE.fullmatch(cell.strip())
        if found and (side := _HEMISPHERES[declared.name].find(found[2].upper())) >= 0:
            return f"-{found[1]}" if side else found[1]
    return cell
