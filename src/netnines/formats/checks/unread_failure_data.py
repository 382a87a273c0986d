"""Unread columns that could be failure data, by their headers or by their cells."""

import re

from netnines.formats.profiles import pattern
from netnines.formats.tabular.quantities import (
    WORDING,
    is_harmless,
    is_plainly_failure_data,
    quantity_named,
)
from netnines.formats.tabular.raw import RawColumn
from netnines.formats.tabular.sample import looks_like_availability, sampled, sampled_numbers
from netnines.formats.tabular.status import quoted
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.formats.tabular.table import Table
from netnines.formats.tabular.units import (
    has_multiple,
    names_a_length,
    per_period_in,
    plain_cell,
    unit_in,
)
from netnines.model import units
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, HOW_OFTEN_COLUMNS
from netnines.model.errors import InputError, counted
from netnines.model.failure import FailureData
from netnines.model.text import Words, option
from netnines.model.typed import as_number

_LEAST_FAILURES_A_YEAR = 1e-3
_NINES = re.compile(r"(?<![0-9.,])99(?:[.,][0-9]+)? ?%")
_BRACKETED = re.compile(r"[(\[][^()\[\]]+[)\]]\s*$")
_IN_A_UNIT = {
    "failures_per_year": "failures_per_km_per_year",
    "fit": "fit_per_km",
    "mtbf_hours": "mtbf_years",
    "mttr_hours": "mttr_minutes",
}


def warn_of_failure_data(table: Table) -> None:
    """One warning for each header that names failure data; else one for cells that look like it."""
    named = _named(table)
    likely = [] if named else [*filter(_looks_like_failure_data, unnamed_figures(table))]
    if not named and not likely:
        return
    # An availability needs no repair time, and a node with no failure data never fails.
    stated = (each or FailureData() for each in table.failures)
    rest = {row: data for row, data in enumerate(stated) if data.availability is None}
    no_rate = [row for row, data in rest.items() if data.failures_per_hour is None]
    no_repair = [
        row
        for row, data in rest.items()
        if data.mttr_hours is None and (table.kind == "links" or data.failures_per_hour is not None)
    ]
    likely = [c for c in likely if _fills(c, no_rate) or (_is_time(c) and _fills(c, no_repair))]
    if likely:
        table.warn("unread-failure-data", listing_failure_data(table, likely))
    for column, quantity in named:
        of_repair = quantity in ("mttr_hours", "repair_rate")
        fields = ("mttr_hours",) if of_repair else HOW_OFTEN_COLUMNS
        if any(field in table.skipped for field in fields):
            continue
        remedy = _remedy(table, column, quantity)
        is_alone = table.header_line is not None and not any(map(table.has, fields))
        if is_alone and is_plainly_failure_data(column.header):
            cause = f"column {column.header!r} looks like failure data, but its name or unit is "
            line = table.header_line
            raise InputError(cause + "not known", remedy, table.file, line, "unread-failure-data")
        if _fills(column, rows := no_repair if of_repair else no_rate):
            lacking = f"{counted(len(rows), table.kind[:-1])} with no"
            lacking += " repair time" if of_repair else " failure data"
            said = f"{column.header!r} was not read, and a default stands in for {lacking}. "
            table.warn("unread-failure-data", said + remedy + ".")


def unnamed_figures(table: Table) -> list[RawColumn]:
    """The columns that have the type of failure data, where no header names any."""
    if _named(table) or not table.skipped.isdisjoint(FAILURE_COLUMNS):
        return []
    others = (each for each in _suspects(table) if not _is_length(each))
    numbers = ((each, sampled_numbers(each)) for each in others)
    return [c for c, each in numbers if ({*each} - {0, 1} and min(each) >= 0) or _has_durations(c)]


def listing_failure_data(table: Table, columns: list[RawColumn]) -> Words:
    headers = quoted([each.header for each in columns], 8)
    said = f"A default stands in for failure data of the {table.kind}, but {headers} could hold "
    said += "some. If so, name it with its unit, as in "
    naming = option("column", {f"{table.kind}.mtbf_years": "HEADER"})
    spare = next((field for field in FAILURE_COLUMNS if not table.has(field)), "fit")
    return said + naming + "; if not, give " + table.column_fix(spare) + "."


def _suspects(table: Table) -> list[RawColumn]:
    others = (each for each in table.unread if header_key(each.header) not in table.harmless)
    return [each for each in others if not is_harmless(each.header)]


def _named(table: Table) -> list[tuple[RawColumn, str]]:
    found = [
        (column, quantity)
        for column in _suspects(table)
        if (quantity := quantity_named(column.header))
        and (sampled_numbers(column) or _has_durations(column) or _has_shares(column))
    ]
    # Passing and planned outages are not the failures, if another column has those.
    return [each for each in found if not _is_other_outage(each[0].header)] or found


def _fills(column: RawColumn, rows: list[int]) -> bool:
    return bool(column.cells and sampled([column.cells[row] for row in rows]))


def _is_other_outage(header: str) -> bool:
    return bool(pattern("quantities", "other_outages").search(" ".join(header_words(header[:200]))))


def _has_durations(column: RawColumn) -> bool:
    """Whether the cells are written as times, such as '4:30' or '6 h'."""
    declared = COLUMNS["links"]["mttr_hours"]
    typed = [as_number(plain_cell(declared, cell)) for cell in sampled(column.cells)]
    return bool(typed) and all(each and _is_short_time(each.unit) for each in typed)


def _has_shares(column: RawColumn) -> bool:
    """Whether the cells have percentages among their words, such as 'Gold 99.99%'."""
    return any(_NINES.search(str(cell)[:200]) for cell in sampled(column.cells))


def _is_short_time(unit: str) -> bool:
    return 1 / 60 <= units.HOURS.get(header_key(unit), 0) <= 24


def _is_length(column: RawColumn) -> bool:
    return not column.for_km and bool(unit_in(column.header, COLUMNS["links"]["length_km"]))


def _is_time(column: RawColumn) -> bool:
    words = header_words(column.header[:200])
    return (len(words) > 1 and _is_short_time(words[-1])) or _has_durations(column)


def _looks_like_failure_data(column: RawColumn) -> bool:
    """A time, so many in a period, a fraction, or a percentage near 100."""
    numbers = sampled_numbers(column)
    has_nines = looks_like_availability(column, 0.9) and any(n > 99 for n in numbers)
    return _is_time(column) or bool(per_period_in(column.header)) or has_nines or max(numbers) <= 1


def _remedy(table: Table, column: RawColumn, quantity: str) -> Words:
    """A fix is offered only with the unit that it would take, and only if that can be right."""
    header, holds = column.header, WORDING[quantity]
    field = {"repair_rate": "mttr_hours", "downtime": "unavailability"}.get(quantity, quantity)
    skip, read = table.column_fix(field), table.column_fix(field, header)
    if table.has(field):  # to name or to skip the field would drop the column that is read
        own = table.column(field).header
        return f"If it holds {holds}, fill the gaps in {own!r} from it; if not, delete it"
    if "sla" in header_words(header) and table.kind == "nodes" and quantity == "availability":
        said = "Is it how the nodes fail, or what they are promised? For the first, give "
        return said + read + "; for the second, " + skip
    naming = option("column", {_IN_A_UNIT.get(field, f"{field}_percent"): "HEADER"})
    if quantity != field or not (sampled_numbers(column) or _has_durations(column)):
        return f"It seems to hold {holds}: work out {field} from it, or give " + skip
    if not _has_clear_unit(table, column, field):
        said = f"It seems to hold {holds}, in a unit that is not clear. Say which, as in "
        return said + naming + ", or give " + skip
    if not unit_in(header, COLUMNS[table.kind][field]):
        holds = f"{holds}, in the unit of {field}"
    otherwise = "; say another unit as in " + naming + "; or skip it with " + skip
    return f"If it holds {holds}, read it with " + read + otherwise


def _has_clear_unit(table: Table, column: RawColumn, field: str) -> bool:
    header, declared = column.header, COLUMNS[table.kind][field]
    if (
        (names_a_length(header) and not (declared.per_km and column.for_km))
        or "nines" in header_words(header)
        or _is_other_outage(header)
        or has_multiple(header)
        or ("%" in header and declared.type != "probability")
        or (field != "failures_per_year" and per_period_in(header))
    ):
        return False
    if unit_in(header, declared) or _has_durations(column) or column.for_km:
        return True
    if field != "failures_per_year":  # a life is mostly in years
        return not (declared.usual_unit and (_BRACKETED.search(header) or "life" in header.lower()))
    # OpenDSS's is per length, and so is one that lines of many lengths share.
    numbers = sampled_numbers(column)
    lengths = sampled_numbers(table.column("length_km")) if table.has("length_km") else []
    is_by_length = header_key(header) == "faultrate" or 2 * len({*numbers}) <= len({*lengths})
    return not is_by_length and max(numbers) >= _LEAST_FAILURES_A_YEAR
