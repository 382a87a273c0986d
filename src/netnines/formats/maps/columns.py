"""The properties of a map's lines and points as tables."""

import re
from collections.abc import Sequence
from dataclasses import replace
from statistics import median
from typing import Any

from netnines.formats.maps.drawing import Feature
from netnines.formats.tabular.numbers import numbers
from netnines.formats.tabular.raw import RawColumn, RawTable, table_of_records
from netnines.formats.tabular.sample import rough_number, sampled
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.status import statuses
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.table import settle_columns
from netnines.model.columns import COLUMNS, Kind
from netnines.model.typed import as_number, as_text
from netnines.model.units import KM

_UUID = re.compile(r"\{?[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}?")
_UNTITLED = re.compile(r"(?i)untitled (?:path|placemark)")
_UNITS = {name: KM[name] for name in ("km", "miles", "metres", "feet")}
_LEAST_DETOUR, _MOST_DETOUR = 0.9, 2.5


def table_of(kind: Kind, features: Sequence[Feature], settings: Settings, file: str) -> RawTable:
    records = [feature.properties for feature in features]
    table = table_of_records(kind, records, settings, file, [each.line for each in features])
    ids = table.columns.pop("id", [])  # all are names here, even those that repeat
    settle_columns(table)
    table.columns["id"] = ids
    return table


def take_names(table: RawTable, features: Sequence[Feature]) -> tuple[list[str], list[list[str]]]:
    """The name to show for each row, and all its names, the id first. The columns are removed."""
    columns = [*table.columns.pop("id"), *table.columns.pop("name", ())]
    rows = zip(*([*map(as_text, column.cells)] for column in columns), strict=True)
    every = [[*dict.fromkeys(filter(None, row))] for row in rows] or [[] for _ in features]
    labels = [each for each in columns if each.rank < 0 or "name" in header_key(each.header)]
    shown = []
    for row, (names, feature) in enumerate(zip(every, features, strict=True)):
        if not feature.keeps_id:
            if table.kind == "nodes":
                names = [*filter(None, (as_text(each.cells[row]) for each in labels)), *names]
            names = sorted(
                (name for name in names if not _UNTITLED.fullmatch(name)),
                key=lambda name: bool(_UUID.fullmatch(name)),
            )
        shown.append(names[0] if names else "")
    return shown, every


def status_of(table: RawTable) -> list[str]:
    found = statuses(table, COLUMNS[table.kind]["status"]) if table.has("status") else []
    return [status or "live" for status in found] or ["live"] * len(table)


def with_rows(table: RawTable, rows: Sequence[Sequence[int]]) -> RawTable:
    """A row for each list of rows, whose every cell is the first of theirs that is not blank."""

    def picked(cells: Sequence[Any]) -> list[Any]:
        return [
            cells[some[0]]
            if len(some) == 1
            else next((cells[row] for row in some if cells[row] not in (None, "")), None)
            for some in (rows if cells else ())
        ]

    def column_of(column: RawColumn) -> RawColumn:
        return column._replace(cells=picked(column.cells), row_units=picked(column.row_units))

    return replace(
        table,
        columns={name: [*map(column_of, each)] for name, each in table.columns.items()},
        unread=[*map(column_of, table.unread)],
        lines=picked(table.lines) or [None] * len(rows),
    )


def settle_lengths(table: RawTable, drawn_km: Sequence[float | None]) -> None:
    """Each line's length: as stated, in the unit that the drawing bears out, or else as drawn."""
    stated: Sequence[float | None] = [None] * len(table)
    if table.has("length_km") and _settle_unit(table, drawn_km):
        stated = numbers(table, COLUMNS["links"]["length_km"])
    lengths = [own or km or own for own, km in zip(stated, drawn_km, strict=True)]
    table.columns["length_km"] = [RawColumn("length_km", lengths, unit=1.0)]
    if any(km and not own for own, km in zip(stated, drawn_km, strict=True)):
        which = "Other lengths" if any(stated) else "Lengths"
        table.assume("drawn-lengths", f"{which} follow the drawn routes.")


def _settle_unit(table: RawTable, drawn_km: Sequence[float | None]) -> bool:
    """Whether the column of lengths is to be read."""
    column = table.columns["length_km"][0]
    typed = filter(None, map(as_number, sampled(column.cells)))
    has_unit = column.unit is not None or column.row_units or any(each.unit for each in typed)
    figures = numbers(table, COLUMNS["links"]["length_km"]) if has_unit else None
    pairs = zip(figures or map(rough_number, column.cells), drawn_km, strict=True)
    if not (ratios := [figure / km for figure, km in pairs if figure and km]):
        return True
    ratio, header = median(ratios), column.header
    drawn = table.column_fix("length_km") + " takes the drawn lengths"
    if has_unit:
        if not 0.7 < ratio < 10:
            said = f"{header!r} gives a typical line {ratio:.3g} times its drawn length. "
            table.warn("length-unlike-drawing", f"{said}Check the unit; " + drawn + ".")
        return True
    for name, km in _UNITS.items():
        if _LEAST_DETOUR < ratio * km < _MOST_DETOUR:
            table.columns["length_km"] = [column._replace(unit=km)]
            said = f"{header!r} was read as {name}, which the drawing bears out ("
            table.assume("length-unit-from-drawing", said + drawn + ").")
            return True
    table.warn(
        "length-unlike-drawing",
        f"{header!r} names no unit, and fits the drawing in none, so it was not read. If it holds "
        f"the lengths, put the unit in its name, as in '{header}_km'; if not, " + drawn + ".",
    )
    return False
