"""The columns that were not read, and warnings of those that may matter."""

import re
from collections.abc import Sequence
from statistics import median

from netnines.formats.profiles import pattern, word_set
from netnines.formats.tabular.quantities import WORDING, is_plainly_failure_data, quantity_named
from netnines.formats.tabular.raw import MOST_JUDGED, RawColumn, RawTable
from netnines.formats.tabular.sample import looks_like_availability, sampled, sampled_numbers
from netnines.formats.tabular.status import cell_text, quoted, status_of
from netnines.formats.tabular.status_signs import warn_of_unread_status, warn_of_zero_capacity
from netnines.formats.tabular.synonyms import header_key, header_words, meanings
from netnines.formats.tabular.units import (
    has_multiple,
    km_in,
    names_a_length,
    per_period_in,
    plain_cell,
    unit_in,
)
from netnines.model import units
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, HOW_OFTEN_COLUMNS
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import FailureData
from netnines.model.text import Words, option
from netnines.model.typed import as_number

_PER_KM = re.compile("ohm|nf|db|us")
_OTHER_OUTAGES = re.compile(r"\b(?:tran|transient|momentary|temp|temporary|planned|sched|maint)")
_LONGEST_REPAIR_HOURS = 500
_MOST_FAILURES_A_YEAR = 20
_LEAST_FAILURES_A_YEAR = 1e-3
_NINES = re.compile(r"(?<![0-9.,])99(?:[.,][0-9]+)? ?%")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]+)[)\]]\s*$")


def remark_unread(
    table: RawTable, failures: Sequence[FailureData | None], statuses: Sequence[str | None]
) -> None:
    headers = [column.header for column in table.unread]
    if headers:
        listed = option("column") + f"): {some(headers, 8)}."
        words = f"These columns of the {table.kind} were not read (" + listed
        table.assume("unread-columns", words, unread_columns=headers)
    if unchecked := headers[MOST_JUDGED:]:
        said = f"Only {MOST_JUDGED} of the unread columns were checked, and not {quoted(unchecked)}"
        table.warn(
            "unchecked-columns", f"{said}. Name any that counts with " + option("column") + "."
        )
    if headers and "mttr_hours" in COLUMNS[table.kind]:
        _warn_of_failure_data(table, failures)
    if table.header_line is None:
        _warn_of_nested_data(table)
    if headers and table.kind == "links":
        _warn_of_lengths(table, failures)
    if "status" in COLUMNS[table.kind] and "status" not in table.skipped:
        there = [each in (None, "live") for each in statuses] or [True] * len(table)
        for column in table.unread:
            warn_of_unread_status(table, column, there)
        if table.kind == "links":
            warn_of_zero_capacity(table, statuses)


def _warn_of_failure_data(table: RawTable, failures: Sequence[FailureData | None]) -> None:
    """One warning for each column that could give what a default stands in for."""
    named = [(column, quantity_named(column.header)) for column in table.unread]
    # Who lists repair times lists how often they are needed, too.
    rate_is_due = table.has("mttr_hours") or any(each == "mttr_hours" for _, each in named)
    rate_is_due &= not table.says_how_often
    rate_is_due &= not any(each in HOW_OFTEN_COLUMNS for _, each in named)
    guessed = [(each, _quantity_held(each, rate_is_due)) for each, known in named if not known]
    suspects = [pair for pair in named + guessed if pair[1] and _has_figures(pair[0])]
    if table.unread_by_key().keys() & {"buildyear", "capitalcost"}:  # PyPSA's years to write off
        suspects = [each for each in suspects if header_key(each[0].header) != "lifetime"]
    # Passing and planned outages are not the failures, if another column has those.
    suspects = [each for each in suspects if not _is_other_outage(each[0].header)] or suspects
    if not suspects:
        return
    # An availability needs no repair time, and a node with no failure data never fails.
    stated = (each or FailureData() for each in failures)
    rest = {row: data for row, data in enumerate(stated) if data.availability is None}
    no_rate = [row for row, data in rest.items() if data.failures_per_hour is None]
    no_repair = [
        row
        for row, data in rest.items()
        if data.mttr_hours is None and (table.kind == "links" or data.failures_per_hour is not None)
    ]
    for column, quantity in suspects:
        assert quantity
        of_repair = quantity in ("mttr_hours", "repair_rate")
        fields = ("mttr_hours",) if of_repair else HOW_OFTEN_COLUMNS
        if any(field in table.skipped for field in fields):
            continue
        is_alone = table.header_line is not None and not any(map(table.has, fields))
        if is_alone and is_plainly_failure_data(column.header):
            cause = f"column {column.header!r} looks like failure data, but its name or unit is "
            remedy, line = _remedy(table, column, quantity), table.header_line
            raise InputError(cause + "not known", remedy, table.file, line, "unread-failure-data")
        rows = no_repair if of_repair else no_rate
        if sampled([column.cells[row] for row in rows]):
            lacking = f"{counted(len(rows), table.kind[:-1])} with no"
            lacking += " repair time" if of_repair else " failure data"
            said = f"{column.header!r} was not read, and a default stands in for {lacking}. "
            table.warn("unread-failure-data", said + _remedy(table, column, quantity) + ".")


def _is_other_outage(header: str) -> bool:
    return bool(_OTHER_OUTAGES.search(" ".join(header_words(header[:200]))))


def _has_figures(column: RawColumn) -> bool:
    return bool(sampled_numbers(column)) or _holds_durations(column) or _shares(column)


def _holds_durations(column: RawColumn) -> bool:
    """Whether the cells are written as times, such as '4:30' or '6 h'."""
    declared = COLUMNS["links"]["mttr_hours"]
    typed = [as_number(plain_cell(declared, cell)) for cell in sampled(column.cells)]
    return bool(typed) and all(each and _is_short_time(each.unit) for each in typed)


def _is_short_time(unit: str) -> bool:
    return 1 / 60 <= units.HOURS.get(header_key(unit), 0) <= 24


def _quantity_held(column: RawColumn, rate_is_due: bool) -> str | None:
    """What a column could be by its numbers and its unit, where its name tells nothing."""
    words = header_words(column.header[:200])
    bare = " ".join(header_words(_bare(column.header)))
    if not words or pattern("headers", "something_else").search(bare):
        return None
    numbers = sampled_numbers(column)
    if _holds_durations(column) and word_set("headers", "moments").isdisjoint(words):
        return "mtbf_hours" if numbers and median(numbers) > _LONGEST_REPAIR_HOURS else "mttr_hours"
    if not numbers or min(numbers) < 0 or not any(numbers):
        return None
    if per_period_in(column.header):
        return "failures_per_year"
    hours = units.HOURS.get(words[-1], 0) if len(words) > 1 else 0
    if hours == 1 or (_is_short_time(words[-1]) and _BRACKETED.search(column.header[:200])):
        return "mtbf_hours" if median(numbers) * hours > _LONGEST_REPAIR_HOURS else "mttr_hours"
    has_nines = any(0.99 <= n < 1 or 99 < n < 100 or 99_000 < n < 100_000 for n in numbers)
    if looks_like_availability(column, 0.9) and (has_nines or max(numbers) <= 1):
        return "availability"
    # A measurement has a unit, and a setting is the same in every row.
    rate_is_due &= len(set(numbers)) > 1 and not _BRACKETED.search(column.header[:200])
    is_small = max(numbers) <= (_MOST_FAILURES_A_YEAR if rate_is_due else 1)
    return "unknown" if is_small and any(n % 1 for n in numbers) else None


def _bare(header: str) -> str:
    return re.split("[(/]", header[:200])[0] if per_period_in(header) else header[:200]


def _remedy(table: RawTable, column: RawColumn, quantity: str) -> Words:
    """A mapping is offered only with the unit that it would take, and only if that can be right."""
    header = column.header
    field = quantity if quantity in FAILURE_COLUMNS else "unavailability"
    field = "mttr_hours" if quantity == "repair_rate" else field
    skip, read = table.column_fix(field), table.column_fix(field, header)
    if table.has(field):  # to name or to skip the field would drop the column that is read
        own = table.column(field).header
        return f"If it holds {WORDING[field]}, fill the gaps in {own!r} from it; if not, delete it"
    if quantity == "unknown":
        said = "Its numbers could be failure data. If so, name it availability, unavailability or "
        return said + "failures_per_year; if not, give " + skip
    if "sla" in header_words(header) and table.kind == "nodes" and quantity == "availability":
        said = "Is it how the nodes fail, or what they are promised? For the first, give "
        return said + read + "; for the second, " + skip
    declared = COLUMNS[table.kind][field]
    unclear_length = not (declared.per_km and km_in(header)) and names_a_length(header)
    is_share = declared.type == "probability"
    if (
        quantity != field
        or unclear_length
        or "nines" in header_words(header)
        or _is_other_outage(header)
        or has_multiple(header)
        or ("%" in header and not is_share)
        or (field != "failures_per_year" and per_period_in(header))
    ):
        return f"It seems to hold {WORDING[quantity]}: work out {field} from it, or give " + skip
    holds = WORDING[field]
    bracketed = _BRACKETED.search(header[:200])
    has_unit = unit_in(header, declared)
    if bracketed and declared.usual_unit and not has_unit:
        return (
            f"It seems to hold {holds}, but {bracketed[1]!r} is no known unit: write one such as "
            "'h', 'min' or 'days' in its place, or give " + skip
        )
    if doubt := _doubt_of_unit(table, column, field):
        return f"{doubt}; or skip it with " + skip
    if field == "failures_per_year" and not has_unit:
        holds = "failures a year" if km_in(header) else "failures a year of the whole element"
    elif declared.usual_unit and not has_unit:
        holds += " in hours"
    elif field == "unavailability" and not has_unit:
        holds += ", as a fraction"
    otherwise = "; if in another unit, put that in its header; or skip it with " + skip
    return f"If it holds {holds}, read it with " + read + otherwise


def _doubt_of_unit(table: RawTable, column: RawColumn, field: str) -> str | None:
    """What to do in place of a mapping, where the numbers speak against the unit it would take."""
    header, numbers = column.header, sampled_numbers(column)
    if not numbers:
        return f"If it holds {WORDING[field]}, delete its words" if _shares(column) else None
    is_bare = not unit_in(header, COLUMNS[table.kind][field]) and not _holds_durations(column)
    if is_bare and "life" in header_key(header):  # mostly in years
        return f"If it holds {WORDING[field]}, name it with its unit, as in 'MTBF (years)'"
    if field != "failures_per_year" or per_period_in(header) or km_in(header):
        return None
    lengths = sampled_numbers(table.column("length_km")) if table.has("length_km") else []
    is_opendss = lengths or table.unread_by_key().keys() & {"pctperm", "linecode"}
    if header_key(header) == "faultrate" and is_opendss:
        return (
            "In OpenDSS it is per unit of length, and only pctperm % of the faults last: work out "
            "failures_per_year as faultrate x length x pctperm / 100. Or name its unit, as in "
            "'Faults per km per year'"
        )
    # Lines of many lengths that share a rate have it from their type.
    is_by_length = 2 * len(set(numbers)) <= len(set(lengths))
    if is_by_length or max(numbers) < _LEAST_FAILURES_A_YEAR:
        return (
            "If it holds a failure rate, it may be per length or per hour: name it with its unit, "
            "as in 'Failures per year', 'Failures per km per year' or 'Failures per hour'"
        )
    return None


def _shares(column: RawColumn) -> bool:
    """Whether the cells have percentages among their words, such as 'Gold 99.99%'."""
    return any(_NINES.search(str(cell)[:200]) for cell in sampled(column.cells))


def _warn_of_nested_data(table: RawTable) -> None:
    """Some tools keep an element's attributes in a record within it, such as 'properties'."""
    known = meanings(table.kind)
    for column in table.unread:
        records = [cell for cell in sampled(column.cells) if isinstance(cell, dict)]
        keys = {key for record in records for key in record if isinstance(key, str)}
        fields = {key: known.get(header_key(key), ("",))[0] for key in sorted(keys)}
        if inner := [
            key
            for key, field in fields.items()
            if field in (*FAILURE_COLUMNS, "length_km", "status") and field not in table.skipped
            if field != "status" or _not_all_live([each[key] for each in records if key in each])
        ]:
            said = f"{column.header!r} was not read, but holds {quoted(inner)}. Move what counts"
            table.warn(
                "nested-attributes", f"{said} out of it, to the {table.kind}' own attributes."
            )


def _not_all_live(cells: list[object]) -> bool:
    return len({status_of(cell_text(cell)) or cell_text(cell) for cell in cells}) > 1


def _warn_of_lengths(table: RawTable, failures: Sequence[FailureData | None]) -> None:
    if table.has("length_km") or "length_km" in table.skipped or all(failures):
        return
    for column in table.unread:
        header = column.header
        is_in_km = unit_in(header, COLUMNS["links"]["length_km"]) == 1 and not km_in(header)
        if is_in_km and not _PER_KM.search(header_key(header)) and sampled_numbers(column):
            read, skip = table.column_fix("length_km", header), table.column_fix("length_km")
            said = f"{header!r} was not read. If it holds the links' lengths, read it with " + read
            table.warn("unread-length", said + "; if not, give " + skip + ".")
