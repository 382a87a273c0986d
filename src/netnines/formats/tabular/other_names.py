"""Names from other trades and languages. They count only where the cells bear them out."""

import re
from statistics import median

from netnines.formats.profiles import profile
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.sample import looks_like_availability, sampled_numbers
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.units import km_in, per_period_in, without_length
from netnines.model import units
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, HOW_OFTEN_COLUMNS
from netnines.model.failure import HOURS_PER_YEAR

_SLA = re.compile(r"(?:link|circuit|carrier|contract(?:ed)?)?sla(?:availability|uptime)?(percent)?")
_SLA_LAST = re.compile(r"(?:availability|uptime)sla(percent)?")
_PERIOD = re.compile(r"(?:1|f|occ|failures|faults|次|回|件|회)?(?:per|pro|par|por|all?|в)?(.+)")
_MOST_REPAIRS_AN_HOUR = 5


def adopt_other_names(table: RawTable) -> None:
    """Move to ``columns`` the unread ones that hold what no column of the usual names does."""
    # convert writes a rate per km beside the unavailability that follows from it.
    says_how_often = table.says_how_often and not table.has("as_converted")
    meant = [(column, *meaning) for column in table.unread if (meaning := _meaning(column))]
    for column, field, adopted in sorted(meant, key=lambda each: each[2].reciprocal):
        # Alone, a water utility's 'repair rate' is how often its pipes break.
        if adopted.reciprocal and not any(map(table.has, FAILURE_COLUMNS)):
            continue
        if not _is_open(table, field) or not sampled_numbers(column):
            continue
        if field in HOW_OFTEN_COLUMNS and says_how_often:
            continue
        _adopt(table, field, column, adopted)
    if not any(map(table.has, FAILURE_COLUMNS)):
        _adopt_bare_rates(table)
    if table.kind == "links" and not table.says_how_often:
        _adopt_sla(table)


def _is_open(table: RawTable, field: str) -> bool:
    return field in COLUMNS[table.kind] and not table.has(field) and field not in table.skipped


def _adopt(table: RawTable, field: str, column: RawColumn, adopted: RawColumn) -> None:
    table.mark_read(column)
    table.columns[field] = [adopted._replace(rank=1)]
    meaning = f"1 / {field}" if adopted.reciprocal else field
    table.assume("column-recognised", f"{column.header!r} was read as {meaning}.")


def _meaning(column: RawColumn) -> tuple[str, RawColumn] | None:
    """The field of a header that is a known stem, with nothing after it but a known unit."""
    key, by_length = header_key(without_length(column.header)), km_in(column.header)
    for field, stems in profile("headers")["stems"].items():
        declared = COLUMNS["links"][field]
        for rest in _after(stems, key) if declared.per_km or not by_length else ():
            if field == "failures_per_year":
                unit = _times_a_year(column.header, rest)
            else:
                unit = declared.units.get(rest) or declared.units.get(re.sub("^[ie]n", "", rest))
            if unit or not (rest or field == "failures_per_year"):
                return field, column._replace(unit=unit)
    for rest in () if by_length else _after(profile("headers")["repair_rates"], key):
        if times := _times_a_year(column.header, rest):
            return "mttr_hours", column._replace(unit=HOURS_PER_YEAR / times, reciprocal=True)
    return None


def _after(stems: list[str], key: str) -> list[str]:
    return [key[len(stem) :] for stem in stems if key.startswith(stem)]


def _times_a_year(header: str, rest: str) -> float | None:
    found = _PERIOD.fullmatch(rest)
    is_period = rest in units.PERIODS or (found and found[1] in units.PERIODS)
    return per_period_in(header) if is_period else None


def _adopt_bare_rates(table: RawTable) -> None:
    """Lambda and mu with no units. Their ratio gives the availability, whatever the period."""
    found = {header_key(each.header): each for each in table.unread if sampled_numbers(each)}
    failing = next((found[key] for key in ("lambda", "λ", "failurerate") if key in found), None)
    mending = next((found[key] for key in ("mu", "μ", "repairrate") if key in found), None)
    if not failing or not mending or not table.skipped.isdisjoint(FAILURE_COLUMNS):
        return
    hourly = median(sampled_numbers(mending)) <= _MOST_REPAIRS_AN_HOUR
    hours, period = (1.0, "an hour") if hourly else (HOURS_PER_YEAR, "a year")
    _adopt(table, "failures_per_year", failing, failing._replace(unit=HOURS_PER_YEAR / hours))
    _adopt(table, "mttr_hours", mending, mending._replace(unit=hours, reciprocal=True))
    table.warn(
        "rates-without-period",
        f"{failing.header!r} and {mending.header!r} name no period, and were both read as so many "
        f"{period}. Put the period in each header, as in '{failing.header} (1/h)' or "
        f"'{failing.header} (1/year)'.",
    )


def _adopt_sla(table: RawTable) -> None:
    """What a carrier promises is all that its customer knows of a circuit."""
    for column in list(table.unread):
        key = header_key(column.header)
        found = _SLA.fullmatch(key) or _SLA_LAST.fullmatch(key)
        if found and _is_open(table, "availability") and looks_like_availability(column, 0.5):
            unit = units.PERCENT if found[1] else None
            _adopt(table, "availability", column, column._replace(unit=unit))
