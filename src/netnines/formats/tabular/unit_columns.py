"""Columns that give the unit of another, row by row, such as 'length_unit'."""

import re

from netnines.formats.profiles import pattern
from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.sample import sampled
from netnines.formats.tabular.status import cell_text
from netnines.formats.tabular.synonyms import header_key, meanings
from netnines.formats.tabular.units import km_in, names_a_length, per_period_in
from netnines.model import units
from netnines.model.columns import COLUMNS, Column
from netnines.model.typed import as_text

_MEASURES = (units.KM, units.HOURS, units.PER_YEAR, units.SHARE)


def apply_unit_columns(table: RawTable) -> None:
    for column in list(table.unread):
        key = header_key(column.header)
        without_unit = pattern("units", "unit_column").sub("", key)
        subject = min((without_unit, re.sub("unit[ea]?s?$", "", key)), key=len)
        if subject == key:
            continue
        for field, found in table.columns.items():
            declared = COLUMNS[table.kind][field]
            if declared.units not in _MEASURES:
                continue
            if (at := _measured(table, column, subject, declared)) is not None:
                found[at] = _with_units(table, found[at], column, declared)
                table.mark_read(column)


def _measured(table: RawTable, column: RawColumn, subject: str, declared: Column) -> int | None:
    """Which of a field's columns the units are for. A bare 'unit' shows that by its cells."""
    found = table.columns[declared.name]
    keys = [header_key(each.header) for each in found]
    if subject in keys:
        return keys.index(subject)
    if subject:
        return 0 if meanings(table.kind).get(subject, ("",))[0] == declared.name else None
    fits = any(_factor(cell_text(cell), declared) for cell in sampled(column.cells))
    return 0 if fits and found[0].unit is None else None


def _with_units(
    table: RawTable, measured: RawColumn, column: RawColumn, declared: Column
) -> RawColumn:
    factors = _factors(table, column, declared)
    if measured.unit is not None and {*factors} - {None, measured.unit}:
        table.warn(
            "conflicting-units",
            f"{measured.header!r} was read in the unit of its header, but {column.header!r} gives "
            "another. Delete that column, or take the unit out of the header.",
        )
        return measured
    table.assume("unit-column", f"{column.header!r} gives the unit of {measured.header!r}.")
    if declared.units is not units.SHARE:
        return measured._replace(row_units=factors)
    rows = zip(measured.cells, factors, strict=True)
    return measured._replace(
        cells=[
            f"{as_text(cell).rstrip('%')}%"
            if unit == units.PERCENT and not is_blank(cell)
            else cell
            for cell, unit in rows
        ]
    )


def _factor(text: str, declared: Column) -> float | None:
    if declared.units is units.PER_YEAR:
        return None if km_in(text) or names_a_length(text) else per_period_in(text)
    return declared.units.get(header_key(text))


def _factors(table: RawTable, column: RawColumn, declared: Column) -> list[float | None]:
    texts = ["" if is_blank(cell) else cell_text(cell) for cell in column.cells]
    known = {text: _factor(text, declared) for text in set(texts)}
    for row, text in enumerate(texts):
        if text and not known[text]:
            remedy = f"Give {declared.name} in a unit such as {next(iter(declared.units))!r}"
            raise table.bad_cell(row, column, "which is no unit that is known", remedy)
    return [known[text] for text in texts]
