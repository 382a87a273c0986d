"""Signs that the columns which were read do not hold what their headers were taken to say."""

import math
import re
from collections.abc import Sequence

from netnines.formats.profiles import pattern, profile
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.sample import sampled, sampled_numbers
from netnines.formats.tabular.status import cell_text, status_of
from netnines.formats.tabular.synonyms import header_key, header_words
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS
from netnines.model.errors import counted, some
from netnines.model.failure import FailureData

_MOSTLY_DOWN = 0.95
_MOST_ROWS = 100
_THIRD_END = {"bus0": "bus2", "bus1": "bus3", "hvbus": "mvbus"}
_UNKNOWN = {999.0, 9999.0, 99999.0}


def warn_of_noted_units(table: RawTable, notes: Sequence[str]) -> None:
    """``notes`` stand above the header, and may say 'All lengths in feet'."""
    for note in notes:
        words = " ".join(header_words(note[:200]))
        for field, subject in profile("headers")["noted_subjects"].items():
            found = re.search(rf"\b(?:{subject}).*?\bin (\w+)", words)
            if not found or not table.has(field) or table.column(field).unit is not None:
                continue
            if COLUMNS[table.kind][field].units.get(found[1], 1) != 1:
                header = table.column(field).header
                table.warn(
                    "unread-note",
                    f"The note {note[:80]!r} was not read, and {header!r} names no unit. If the "
                    f"note holds for it, call it '{header} ({found[1]})'.",
                )


def warn_of_odd_figures(table: RawTable, failures: Sequence[FailureData | None]) -> None:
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


def warn_of_lasting_outages(
    table: RawTable, failures: Sequence[FailureData | None], statuses: Sequence[str | None]
) -> None:
    """An availability of 0 is as often a gap in the data as an element that is gone."""
    if table.kind not in ("links", "nodes") or not table.has("availability"):
        return
    rows = [row for row, each in enumerate(failures) if each and each.availability == 0]
    if rows := [row for row in rows if not statuses or statuses[row] in (None, "live")]:
        header = table.column("availability").header
        never = "never works" if len(rows) == 1 else "never work"
        table.warn(
            "never-up",
            f"{header!r} is 0 for {counted(len(rows), table.kind[:-1])}, "
            f"which {never}: {some([*map(table.name_of, rows)], 3)}. Leave it empty where it is "
            "not known, or give the status out.",
            rows[0],
        )


def warn_of_missing_parts(table: RawTable) -> None:
    """Unread columns that would add to what was read: a delay, a third end, a group's status."""
    source = header_key(table.column("source").header) if table.has("source") else ""
    for column in table.unread:
        header, key = column.header, header_key(column.header)
        words = " ".join(header_words(header[:200]))
        if table.has("mttr_hours") and pattern("headers", "delay").search(words):
            if any(sampled_numbers(column)):
                own = table.column("mttr_hours").header
                table.warn(
                    "unread-delay",
                    f"{header!r} was not read, and {own!r} was taken for the whole of an outage. "
                    "Make that the time from failure to service, and delete the other.",
                )
        elif key == _THIRD_END.get(source) and sampled(column.cells):
            table.warn(
                "unread-third-end",
                f"{header!r} was not read, but seems to give some links a third end. Give each "
                "further end a link of its own, and delete the column.",
            )
        elif table.kind == "groups" and key == "status":
            texts = sorted({*map(cell_text, column.cells)})
            if gone := [text for text in texts if status_of(text) in ("planned", "out")]:
                table.warn(
                    "unread-group-status",
                    f"{header!r} holds {gone[0][:40]!r}, but groups have no status, and all "
                    "counted. Delete those that are not there, or the column.",
                )


def _down(data: FailureData) -> float:
    if data.unavailability is not None:
        return data.unavailability
    ratio = (data.failures_per_hour or 0) * (data.mttr_hours or 0)
    return ratio / (1 + ratio)
