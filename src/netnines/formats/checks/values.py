"""Signs that the columns which were read do not hold what their headers were taken to say."""

import math
import re

from netnines.formats.profiles import profile
from netnines.formats.tabular.synonyms import header_words
from netnines.formats.tabular.table import Table
from netnines.model.columns import COLUMNS, DEVICE_COLUMNS, FAILURE_COLUMNS
from netnines.model.errors import counted, some
from netnines.model.failure import FailureData
from netnines.model.text import option

_MOSTLY_DOWN = 0.95
_MOST_ROWS = 100
_UNKNOWN = {999.0, 9999.0, 99999.0}


def warn_of_noted_units(table: Table) -> None:
    """A note above the header may say 'All lengths in feet'."""
    for note in table.notes:
        words = " ".join(header_words(note[:200]))
        for field, subject in profile("headers")["noted_subjects"].items():
            found = re.search(rf"\b(?:{subject}).*?\bin (\w+)", words)
            if not found or not table.has(field) or table.column(field).unit is not None:
                continue
            if COLUMNS[table.kind][field].units.get(found[1], 1) != 1:
                header = table.column(field).header
                named = table.column_fix(f"{field.partition('_')[0]}_{found[1]}", header)
                said = f"The note {note[:80]!r} was not read, and {header!r} names no unit. If the "
                table.warn("unread-note", said + "note holds for it, give " + named + ".")


def warn_of_odd_figures(table: Table) -> None:
    failures = table.failures
    stated = [each for each in failures[:: len(failures) // _MOST_ROWS + 1] if each]
    headers = " and ".join(
        repr(table.column(field).header) for field in FAILURE_COLUMNS if table.has(field)
    )
    if len(stated) > 1 and all(_MOSTLY_DOWN < _down(each) < 1 for each in stated):
        table.warn(
            "mostly-down",
            f"By {headers}, the {table.kind} are down nearly all of the time. Check that up and "
            "down are not swapped.",
        )
    if not table.has("mttr_hours"):
        return
    header, remedy = table.column("mttr_hours").header, "Leave it empty where it is not known."
    instant = sum(1 for e in failures if e and e.mttr_hours == 0 and e.failures_per_hour)
    if instant and any(each.mttr_hours for each in stated):
        said = f"{header!r} is 0 for {counted(instant, table.kind[:-1])} with failures"
        table.warn("instant-repair", f"{said}, which then cause no downtime. {remedy}")
    repairs = {each.mttr_hours for each in failures if each and each.mttr_hours}
    codes = " and ".join(f"{hours:.0f}" for hours in sorted(_UNKNOWN & repairs))
    if codes and max(repairs - _UNKNOWN, default=math.inf) < min(_UNKNOWN) / 2:
        said = f"{header!r} holds {codes}, which was read as hours. {remedy}"
        table.warn("placeholder-repair-time", said)


def warn_of_extremes(table: Table) -> None:
    """An availability or a failure rate of 0 is as often a gap in the data as a fact."""
    if table.kind not in ("links", "nodes") or not table.says_how_often:
        return
    rows = [row for row, each in enumerate(table.failures) if each and each.availability == 0]
    if rows := _live(table, rows) if table.has("availability") else []:
        header = table.column("availability").header
        never = "never works" if len(rows) == 1 else "never work"
        said = f"{header!r} is 0 for {_named(table, rows, never)}. Leave it empty where it is not "
        table.warn("never-up", said + "known, or give the status out.", rows[0])
    rates = [each and each.failures_per_hour for each in table.failures]
    if table.kind == "links" and 0 in rates and any(rates):
        rows = [row for row, rate in enumerate(rates) if rate == 0]
        devices = [table[name] for name in DEVICE_COLUMNS]  # such a link may be a mere switch
        rows = [row for row in rows if not any(column[row] for column in devices)]
        lengths = table["length_km"]
        if rows := [row for row in _live(table, rows) if lengths[row] != 0]:
            never = "never fails" if len(rows) == 1 else "never fail"
            said = f"The failure rate is 0 for {_named(table, rows, never)}. If they only have not "
            remedy = "yet, leave it empty. If they cannot, give " + option("accept", "never-fails")
            table.warn("never-fails", said + remedy + ".", rows[0])


def _live(table: Table, rows: list[int]) -> list[int]:
    statuses = table["status"]
    return [row for row in rows if statuses[row] in (None, "live")]


def _named(table: Table, rows: list[int], verb: str) -> str:
    names = some([*map(table.name_of, rows)], 3)
    return f"{counted(len(rows), table.kind[:-1])}, which {verb}: {names}"


def _down(data: FailureData) -> float:
    if data.unavailability is not None:
        return data.unavailability
    ratio = (data.failures_per_hour or 0) * (data.mttr_hours or 0)
    return ratio / (1 + ratio)
