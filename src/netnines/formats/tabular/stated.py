"""Columns that only some questions use. A cell that is no number stays text, and stops no other."""

import math
import re
from collections.abc import Callable
from functools import cache

from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.numbers import evident_mark, settled_number
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import Column
from netnines.model.stated import EachWay, Quantity, Stated, Unclear
from netnines.model.typed import as_number, as_text
from netnines.model.units import BIT_RATE, BIT_RATE_NAMES

_UNIT = re.compile(r"(.*[0-9])\s*([^\W\d_]+(?:\s?/\s?s(?:ec)?)?)")
_BYTES = re.compile(r"[kKMGT]B(?:/s|ps|\b)")
_EACH_WAY = re.compile(r"(.{1,40}?) from (.+) and (\S{1,40}(?: \S{1,9})?) from (.+)")
_UNLIMITED = ("inf", "infinity", "infinite", "unlimited", "∞")


def stated(table: RawTable, declared: Column) -> list[Stated]:
    """The preferred column. Others of the same meaning fill its gaps."""
    first, *others = table.columns[declared.name]
    kept = _column(table, declared, first)
    for other in others:
        for row, value in enumerate(_column(table, declared, other)):
            if kept[row] is None:
                kept[row] = value
            elif value not in (None, kept[row]) and not first.rank <= 0 < other.rank:
                both = f"{kept[row]} under {first.header}, but {value} under {other.header}"
                remedy = "Choose with " + table.column_fix(declared.name, first.header)
                kept[row] = Unclear.of(both, remedy, "contradicting-columns")
    return kept


def _column(table: RawTable, declared: Column, column: RawColumn) -> list[Stated]:
    if _BYTES.search(column.header):
        return [None if is_blank(cell) else f"{as_text(cell)} in bytes" for cell in column.cells]
    mark = cache(lambda: table.decimal or evident_mark(table, column))

    def value(cell: object) -> Stated:
        return stated_value(cell, declared, column.unit, mark, table.usual_mark)

    of_text = cache(value)
    return [of_text(cell) if isinstance(cell, str) else value(cell) for cell in column.cells]


def stated_value(
    cell: object,
    declared: Column,
    unit: float | None = None,
    mark: Callable[[], str | None] = lambda: None,
    usual_mark: str | None = ".",
) -> Stated:
    """A number in the column's own unit; a bit rate keeps its unit.

    >>> from netnines.model.columns import COLUMNS
    >>> capacity = COLUMNS["links"]["capacity"]
    >>> [stated_value(cell, capacity) for cell in ("10", "2,5G", "400 Mb/s", "STM-16", "n/a")]
    [10.0, '2.5 Gbit/s', '400 Mbit/s', 'STM-16', None]
    """
    if isinstance(cell, Quantity | EachWay):
        return cell
    if is_blank(cell) or (isinstance(cell, float) and math.isnan(cell)):
        return None
    text = as_text(cell)
    if text.casefold() in _UNLIMITED:
        return Quantity.of(math.inf)
    if " from " in text and (ways := _EACH_WAY.fullmatch(text)):  # as convert writes it
        out, back = (stated_value(each, declared) for each in ways.group(1, 3))
        return EachWay.of(ways[2], out, ways[4], back)
    if isinstance(cell, str) and (found := _UNIT.fullmatch(text)):
        cell, unit = found[1], declared.units.get(header_key(found[2]))
        if unit is None or _BYTES.search(found[2]):
            return text
    typed = as_number(cell)
    if typed is None or typed.unit:
        return text
    point, comma = typed.with_point, typed.with_comma
    if point is not None and comma is not None and point != comma:
        settled = settled_number(point, comma, mark(), usual_mark)
        if isinstance(settled, Unclear):
            return Unclear.of(f"{text}, {settled}", settled.remedy, settled.code)
        point = settled
    number = float((comma if point is None else point) or 0)
    if math.isinf(number):
        return text
    if unit and declared.units is BIT_RATE:
        return Quantity.of(number, BIT_RATE_NAMES[unit])
    return number * (unit or 1)
