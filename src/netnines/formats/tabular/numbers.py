"""From a column of cells to numbers: decimal marks, units and ranges."""

import datetime
import math
import re
from collections.abc import Callable
from decimal import Decimal
from functools import cache
from typing import NamedTuple

from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.plain import plain_numbers
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.units import plain_cell, unit_of_cell
from netnines.model.columns import COLUMNS, Column
from netnines.model.errors import some
from netnines.model.stated import Unclear
from netnines.model.text import aside, fix
from netnines.model.typed import LARGEST_NUMBER, NumberWithUnit, as_number
from netnines.model.units import MONEY, PER_YEAR, PERCENT

Numbers = list[float | None]

_DEGREE_LIMITS = {"latitude": 90.0, "longitude": 360.0}
_BARE_FRACTION = re.compile(r"\s*[0-9]+ ?/ ?[0-9]+\D*")
_ENGLISH_UNITS = ("hours", "hrs", "days", "years", "miles", "feet", "ft")
_SAME_WITHIN = 0.01
_FEW_HOURS = 100


class Amount(NamedTuple):
    """A number as typed, and the factor of the unit typed beside it."""

    value: Decimal
    unit: float | None


def numbers(table: RawTable, declared: Column) -> Numbers:
    """A column in its own unit. Others of the same meaning fill its gaps, and must agree."""
    first, *others = table.columns[declared.name]
    kept = _numbers(table, declared, first)
    for other in others:
        differs = False
        for row, (one, two) in enumerate(zip(kept, _numbers(table, declared, other), strict=True)):
            if one is None:
                kept[row] = two
            elif two is not None and not math.isclose(one, two, rel_tol=_SAME_WITHIN):
                if not first.rank <= 0 < other.rank:
                    raise table.contradiction(row, declared.name, other)
                differs = True
        if differs:
            said = f"Columns {first.header!r} and {other.header!r} differ; {first.header!r} was "
            choice = table.column_fix(declared.name, other.header)
            table.warn("differing-columns", said + "read (" + choice + " reads the other).")
    return kept


def agreed_column(table: RawTable, declared: Column) -> RawColumn:
    """The preferred column, once the others of the same meaning are found to agree with it."""
    if len(table.columns[declared.name]) > 1:
        numbers(table, declared)
    return table.column(declared.name)


def amounts(table: RawTable, declared: Column, column: RawColumn) -> list[Amount | None]:
    """A column's numbers with all their digits, before any unit applies."""
    found: list[Amount | None] = []
    known: dict[str, Amount | None] = {}
    mark = cache(lambda: table.decimal or evident_mark(table, column))
    for row, cell in enumerate(column.cells):
        if type(cell) is float and math.isfinite(cell):
            found.append(Amount(Decimal(repr(cell)), None))
        elif isinstance(cell, str):
            if cell not in known:
                known[cell] = _amount(table, declared, column, row, mark)
            found.append(known[cell])
        else:
            found.append(None if cell is None else _amount(table, declared, column, row, mark))
    if pairs := [
        f"{cell.strip()!r}, which was read as the fraction {amount.value:.6g}"
        for cell, amount in known.items()
        if "/" in cell and amount and amount.value > 1 and _BARE_FRACTION.fullmatch(cell)
    ]:
        said = f"{column.header!r} has {some(pairs, 1)}. If it is two figures, write the one"
        table.warn("two-figures", f"{said} that counts.")
    if declared.units is MONEY or declared.type == "exact":
        _require_one_unit(table, column, found)
    return found


def _require_one_unit(table: RawTable, column: RawColumn, found: list[Amount | None]) -> None:
    """Money and capacity are never converted."""
    first = None
    for row, (cell, amount) in enumerate(zip(column.cells, found, strict=True)):
        if amount and amount.unit and (typed := as_number(cell)):
            first = first or typed.unit
            if header_key(typed.unit) != header_key(first):
                fault = f"but another is in {first!r}"
                raise table.bad_cell(row, column, fault, "Write all in one unit")
    if first:
        said = f"{column.header!r} is in {first!r}, and so are the figures that follow from it."
        table.assume("unit-kept", said)


def _amount(
    table: RawTable, declared: Column, column: RawColumn, row: int, mark: Callable[[], str | None]
) -> Amount | None:
    cell = column.cells[row]
    # Under a header in minutes, 4:30 would not be hours.
    typed = as_number(plain_cell(declared, cell) if column.unit in (None, 1) else cell)
    if typed is None:
        if is_blank(cell):
            return None
        table.require_value(row, column)
        if isinstance(cell, datetime.date):
            remedy = "A spreadsheet may have made it of 1.5 or 1/2: format the cell as a number"
            raise table.bad_cell(row, column, "which is a date", remedy)
        remedy = "Write a number, leave the cell empty, or skip the column: "
        skip = "Write a number" if declared.required else remedy + table.column_fix(declared.name)
        raise table.bad_cell(row, column, "which is not a number", skip, "not-a-number")
    point, comma, unit = typed
    value = comma if point is None else point
    if point is not None and comma is not None and point != comma:
        if declared.type in ("probability", "degrees"):  # these never reach a thousand
            value = min(point, comma, key=abs)
        elif unit in _ENGLISH_UNITS and point > comma and not mark() and table.usual_mark:
            said = f"In column {column.header!r}, ',' was taken to separate thousands, as the unit "
            marks = fix(decimal=".") + " if that is right, or " + fix(decimal=",") + " if not."
            table.warn("guessed-decimal-mark", said + "is in English. Give " + marks)
        else:
            value = _settle(table, column, row, mark(), point, comma)
    assert value is not None
    if not unit or unit in declared.signs:
        return Amount(value, None)
    factor = unit_of_cell(declared, unit)
    if factor is None and isinstance(cell, NumberWithUnit):
        if declared.units is not MONEY and declared.type != "exact":
            said = f"The number format of {column.header!r} shows {cell.unit!r}, which is not known"
            said += " as its unit and was ignored. Convert the numbers."
            table.warn("unit-in-number-format", said)
        return Amount(value, None)
    if factor is None:
        raise table.bad_cell(row, column, "whose unit is not known", "Write the number alone")
    return Amount(value, factor)


def evident_mark(table: RawTable, column: RawColumn) -> str | None:
    """The decimal mark that the column's other cells show, or else the table's."""
    declared = COLUMNS[table.kind]
    numeric = [
        each for f, found in table.columns.items() if declared[f].is_numeric for each in found
    ]
    for columns in ([column], numeric):
        texts = {cell for each in columns for cell in each.cells if isinstance(cell, str)}
        marks = {
            "," if typed.with_point is None else "."
            for typed in map(as_number, texts)
            if typed and (typed.with_point is None or typed.with_comma is None)
        }
        if marks:
            return marks.pop() if len(marks) == 1 else "both"
    return None


def settled_number(
    point: Decimal, comma: Decimal, mark: str | None, usual_mark: str | None
) -> Decimal | Unclear:
    """One of a number's two readings. The usual mark decides only where it makes a fraction."""
    if mark is None and abs(point) < abs(comma):
        mark = usual_mark
    if mark in (".", ","):
        return point if mark == "." else comma
    remedy = "Say which with " + fix(decimal=".") + " or " + fix(decimal=",")
    return Unclear.of(f"which may mean {point:f} or {comma:f}", remedy, "unclear-decimal-mark")


def _settle(
    table: RawTable, column: RawColumn, row: int, mark: str | None, point: Decimal, comma: Decimal
) -> Decimal:
    value = settled_number(point, comma, mark, table.usual_mark)
    if isinstance(value, Unclear):
        raise table.bad_cell(row, column, value, value.remedy, value.code)
    if not table.decimal and abs(value) > min(abs(point), abs(comma)):
        said = f"In column {column.header!r}, {',' if mark == '.' else '.'!r} separates thousands, "
        said += f"as the file's other numbers have the decimal mark {mark!r}"
        table.assume("thousands-separator", said + aside("decimal"))
    return value


def _numbers(table: RawTable, declared: Column, column: RawColumn) -> Numbers:
    scale = column.unit or 1.0
    found: Numbers
    if plain := plain_numbers(column.cells, table.decimal):
        scaled = plain.numbers if scale == 1 else [number * scale for number in plain.numbers]
        found, bare = plain.by_row(scaled), True
    elif all(type(cell) is float for cell in column.cells):  # some are not finite
        found, bare = [cell * scale for cell in column.cells], True
    else:
        typed = amounts(table, declared, column)
        found = [each and float(each.value) * (each.unit or scale) for each in typed]
        bare = any(each and each.unit is None for each in typed)
    _require_range(table, declared.name, column, found)
    if column.row_units:
        found, bare = _in_row_units(column, found)
    if column.reciprocal:
        if 0 in found:
            remedy = "Give a rate above 0, or leave the cell empty"
            raise table.bad_cell(found.index(0), column, "so it is never repaired", remedy)
        return [each and scale * scale / each for each in found]
    if bare:
        _remark_on_unit(table, declared, column, found)
    km = column.for_km
    if not km:
        return found
    table.per_km[declared.name] = [each and each / km for each in found]
    return _by_length(table, column, found, km)


def _in_row_units(column: RawColumn, found: Numbers) -> tuple[Numbers, bool]:
    """The numbers by their rows' units, and whether any has none. A cell's own unit goes first."""
    scaled, bare = list(found), False
    for row, (number, unit) in enumerate(zip(found, column.row_units, strict=True)):
        typed = as_number(column.cells[row])
        if number is not None and typed and not typed.unit:
            scaled[row] = number * unit / (column.unit or 1.0) if unit else number
            bare |= unit is None
    return scaled, bare


def _remark_on_unit(table: RawTable, declared: Column, column: RawColumn, found: Numbers) -> None:
    """For a column in which some cells name no unit."""
    header, is_named = column.header, column.rank < 0
    if column.unit is not None:
        if column.unit not in (1.0, PERCENT):
            said = f"{header!r} was multiplied by {column.unit:.7g} to give {declared.name}."
            table.assume("unit-converted", said)
        return
    most = max(filter(None, found), default=0) if declared.name == "mtbf_hours" else 0
    if 0 < most < _FEW_HOURS:
        said = f"{header!r} names no unit, and in hours nothing lasts longer than {most:g}."
        table.warn("short-mtbf", f"{said} Put the unit in the header, as in '{header} (years)'.")
    if declared.usual_unit:
        unit = "unit that is known" if is_named else "unit"
        table.assume("usual-unit", f"{header!r} names no {unit}; {declared.usual_unit} was taken.")
    elif is_named and declared.units is PER_YEAR:
        table.assume("usual-unit", f"{header!r} names no period that is known; a year was taken.")


def _require_range(table: RawTable, field: str, column: RawColumn, found: Numbers) -> None:
    most = _DEGREE_LIMITS.get(field, LARGEST_NUMBER)
    least = -most if field in _DEGREE_LIMITS else 0.0
    for row, number in enumerate(found):
        if number is None or least <= number <= most:
            continue
        if math.isnan(number):
            raise table.bad_cell(row, column, "which is not a number", "Give a number or None")
        if field in _DEGREE_LIMITS:
            remedy = "Give degrees, and check that latitude and longitude are not swapped; if they "
            skip = fix(column=dict.fromkeys(_DEGREE_LIMITS, ""))
            remedy += "are a drawing's, give "
            raise table.bad_cell(
                row, column, f"which is not a {field}", remedy + skip, "not-degrees"
            )
        fault = "which is negative" if number < 0 else "which is too large"
        raise table.bad_cell(row, column, fault, "Give a finite number, 0 or more")


def _by_length(table: RawTable, column: RawColumn, found: Numbers, km: float) -> Numbers:
    lengths: Numbers = [None] * len(table)
    if table.has("length_km"):
        lengths = numbers(table, COLUMNS[table.kind]["length_km"])
    for row, (number, length) in enumerate(zip(found, lengths, strict=True)):
        if number is not None and length is None:
            raise table.bad_cell(row, column, "but there is no length", "Give its length_km")
    said = f"{column.header!r} is for each {km:.7g} km, so it was scaled by length_km."
    table.assume("scaled-by-length", said)
    return [each and each * (length or 0) / km for each, length in zip(found, lengths, strict=True)]
