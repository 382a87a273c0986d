"""The columns of a log that hold times, all read in one order of day and month and on one clock."""

import datetime
import math
from collections.abc import Callable, Iterable
from functools import partial
from typing import TypeVar
from zoneinfo import ZoneInfo

import numpy as np
from numpy.typing import NDArray

from netnines.formats.outages.dates import (
    Clock,
    clock_of,
    day_of,
    halves,
    is_excel_day,
    is_open,
    possible_orders,
)
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.model.errors import InputError
from netnines.model.options.outages import DATE_ORDERS
from netnines.model.outages import EPOCH, HOUR, spelled
from netnines.model.text import fix, joined, option

_T = TypeVar("_T")
Floats = NDArray[np.float64]
_ORDER_WORDS = {"dmy": "day", "mdy": "month", "ymd": "year"}


def numbered(values: Iterable[_T]) -> tuple[list[_T], NDArray[np.int64]]:
    """The distinct values, and the position of each value among them."""
    seen: dict[_T, int] = {}
    positions = np.fromiter((seen.setdefault(each, len(seen)) for each in values), np.int64)
    return list(seen), positions


class BadRows:
    """The tickets that cannot be read, and the first of their errors."""

    def __init__(self, table: RawTable) -> None:
        self.mask = np.zeros(len(table), bool)
        self.first: InputError | None = None

    def add(self, mask: NDArray[np.bool_], error_at: Callable[[int], InputError]) -> None:
        if mask.any():
            self.mask |= mask
            self.first = self.first or error_at(int(mask.argmax()))


class _Cells:
    """One field's days and times, from one column or from one of each."""

    def __init__(self, columns: list[RawColumn]) -> None:
        dated = [each for each in columns if not _holds_only_times(each)]
        timed = [each for each in columns if _holds_only_times(each)]
        self.column = (dated or timed)[0]
        split = list(map(halves, self.column.cells))
        self.texts, self.day = numbered(day for day, _ in split)
        if dated and timed:
            split = list(map(halves, timed[0].cells))
        clocks, self.clock = numbered(clock for _, clock in split)
        self.days = list(map(day_of, self.texts))
        self.clocks = [clock_of(each) or Clock(math.nan) for each in clocks]


def _holds_only_times(column: RawColumn) -> bool:
    first = [halves(cell) for cell in column.cells[:50]]
    return any(clock for _, clock in first) and all(is_open(day) for day, _ in first)


def times_of(
    table: RawTable, order: str | None, zone: str | None, bad: BadRows
) -> tuple[Floats, Floats, str | None]:
    """The starts, the ends (NaN where there is none), and the order that the dates show."""
    fields = {name: _Cells(table.columns[name]) for name in ("start", "end") if table.has(name)}
    order = order or _order(table, fields.values())
    _note_excel_days(table, fields["start"])
    local, offsets = np.full((2, 2, len(table)), np.nan)
    for at, (name, cells) in enumerate(fields.items()):
        days = np.array(cells.days)[:, DATE_ORDERS.index(order or "ymd")]
        clocks = np.array(cells.clocks)[cells.clock]
        local[at], offsets[at] = days[cells.day] + clocks[:, 0], clocks[:, 1]
        may_lack = np.array([name == "end" and is_open(text) for text in cells.texts])[cells.day]
        unread = np.isnan(local[at]) & ~(may_lack & (clocks[:, 0] == 0))
        bad.add(unread, partial(_no_date, table, cells, order))
    start, end = _on_one_clock(table, local, offsets, zone)
    return start, end, order


def _note_excel_days(table: RawTable, cells: _Cells) -> None:
    """A workbook's date cells come as dates, in either of its systems. Bare numbers do not."""
    if number := next(filter(is_excel_day, cells.texts), None):
        said = f"Numbers were read as Excel's days from 1900: {number.strip()} is "
        said += f"{spelled(day_of(number).ymd)}. If the workbook counts from 1904, "
        table.assume("excel-days", said + "format those cells as dates.")


def _no_date(table: RawTable, cells: _Cells, order: str | None, row: int) -> InputError:
    fault = "which is no date and time"
    if order and not np.isnan(cells.days[cells.day[row]]).all():
        fault += f" with the {_ORDER_WORDS[order]} first"
    remedy = "Write it as in 2024-03-31 14:05, with any zone as in +01:00"
    return table.bad_cell(row, cells.column, fault, remedy, "bad-date")


def _order(table: RawTable, fields: Iterable[_Cells]) -> str | None:
    """None if every date says it for itself."""
    open_to_order = {
        text.strip(): day
        for cells in fields
        for text, day in zip(cells.texts, cells.days, strict=True)
        if not day.dmy == day.mdy == day.ymd and not all(map(math.isnan, day))
    }
    if not open_to_order:
        return None
    first, *others = possible_orders(open_to_order.values())
    if others:
        cause = f"no date shows which is the day and which the month, as in {min(open_to_order)!r}"
        choices = joined(" or ", (fix(date_order=each) for each in (first, *others)))
        raise InputError(cause, "Give " + choices, table.file, code="ambiguous-dates")
    table.assume("date-order", f"The log's dates have the {_ORDER_WORDS[first]} first.")
    return first


def _on_one_clock(table: RawTable, local: Floats, offsets: Floats, zone: str | None) -> Floats:
    """The clock is that of the earliest time with a zone, and does not change for the summer."""
    lacking = np.isnan(offsets) & ~np.isnan(local)
    if zone is not None:
        hours, which = np.unique(local[lacking] // HOUR, return_inverse=True)
        moments = (EPOCH + datetime.timedelta(hours=each) for each in hours.tolist())
        east = [ZoneInfo(zone).utcoffset(each) or datetime.timedelta() for each in moments]
        offsets[lacking] = np.array([each.total_seconds() for each in east])[which]
    if not (zoned := ~np.isnan(offsets)).any():
        return local
    own = offsets[zoned][local[zoned].argmin()]
    if zone is None and lacking.any():
        said = f"Only some times name a zone, and the others were taken as UTC{own / HOUR:+g}. "
        said += "Give their zone, as in "
        row = int(lacking.any(axis=0).argmax())
        table.warn("mixed-time-zones", said + option("time_zone", "Europe/Paris") + ".", row)
    return np.where(zoned, local - offsets + own, local)
