"""Dates and times as people write them.

dateutil is not used: it guesses the order of day and month cell by cell, knows only English, and
would take minutes for a million tickets.
"""

import datetime
import math
import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple

from netnines.formats.profiles import profile
from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.synonyms import folded_header
from netnines.model.options.outages import DATE_ORDERS
from netnines.model.outages import DAY, EPOCH, HOUR
from netnines.model.typed import as_text

_CLOCK = re.compile(
    r"(?<![0-9])([0-9]{1,2})[:h]([0-9]{2})(?::([0-9]{2}(?:[.,][0-9]+)?))?(?: ?([ap])\.?m\b\.?)?"
    r"(?: ?([a-z]{1,4})\b)?(?: ?([+-])([0-9]{1,2}):?([0-9]{2})?$)?",
    re.IGNORECASE,
)
_COMPACT = re.compile(r"([0-9]{8})[T ]?([0-9]{2})([0-9]{2})([0-9]{2})?(Z?)")
_NUMBER = re.compile(r"[0-9]{1,13}(?:[.,][0-9]+)?")
_EXCEL_DAY = re.compile(r"[1-9][0-9]{4}(?:[.,][0-9]+)?")
_EXCEL_DAY_OF_1970 = 25569
_LAST_SHORT_YEAR = 69
_FILLERS = ("", "h", "hrs", "uhr", "on")


class Clock(NamedTuple):
    seconds: float
    offset: float = math.nan
    """Seconds east of Greenwich, where a zone is named."""


class Day(NamedTuple):
    """The start of a day under each of DATE_ORDERS; NaN where that makes no date of it."""

    dmy: float
    mdy: float
    ymd: float


NO_DAY = Day(math.nan, math.nan, math.nan)


def halves(cell: object) -> tuple[str, str]:
    """The text of a cell's day and of its time, which repeat far more often than whole cells."""
    if isinstance(cell, datetime.timedelta):  # a spreadsheet's time of day
        cell = (EPOCH + datetime.timedelta(seconds=round(cell.total_seconds()))).time()
    text = (
        cell if isinstance(cell, str) and cell.isascii() else as_text(cell).replace("\u202f", " ")
    )
    if clock := _CLOCK.search(text):
        return text[: clock.start()] + " " + text[clock.end() :], clock[0]
    if compact := _COMPACT.fullmatch(text):
        day, hours, minutes, seconds, zone = compact.groups()
        return day, f"{hours}:{minutes}:{seconds or '00'}{zone}"
    return text, ""


def is_open(text: str) -> bool:
    """Whether a cell says nothing, or that the outage has not ended."""
    return is_blank(text) or folded_header(text).strip() in profile("outages")["still_open"]


def clock_of(text: str) -> Clock | None:
    """None if it is no time of day, or its zone is not known.

    >>> clock_of("1:30 PM CET"), clock_of("24:00-05:00"), clock_of("25:00")
    (Clock(seconds=48600.0, offset=3600.0), Clock(seconds=86400.0, offset=-18000.0), None)
    """
    if not (found := _CLOCK.fullmatch(text.lower())):
        return Clock(0.0)
    hour, minute, second, half, zone, sign, east_hours, east_minutes = found.groups("")
    hours = int(hour) % 12 + (12 if half == "p" else 0) if half else int(hour)
    seconds = hours * HOUR + 60 * int(minute) + float(second.replace(",", ".") or 0)
    zones = profile("outages")["zones"]
    if seconds > DAY or int(minute) > 59 or zone not in (*zones, *_FILLERS):
        return None
    if sign:
        east = int(east_hours) * HOUR + 60 * int(east_minutes or 0)
        return Clock(seconds, east if sign == "+" else -east)
    return Clock(seconds, zones[zone] * HOUR if zone in zones else math.nan)


def day_of(text: str) -> Day:
    """Every reading of a date: in figures, with a month's name, or as a computer's number.

    >>> [moment / DAY for moment in day_of("2/1/1970")], day_of("2. Jan. 1970").mdy / DAY
    ([1.0, 31.0, nan], 1.0)
    """
    text = folded_header(text).strip()[:60]
    if _NUMBER.fullmatch(text):
        return Day(*[_from_number(float(text.replace(",", ".")))] * 3)
    figures = re.findall("[0-9]+", text)
    # The last such word, since a weekday such as 'mardi' may come first.
    months = [month for word in re.findall("[a-z]{3,}", text) if (month := _month(word))]
    if months and len(figures) == 2:
        day, year = figures[::-1] if len(figures[0]) == 4 else figures
        return Day(*[_midnight(year, months[-1], day)] * 3)
    if len(figures) != 3:
        return NO_DAY
    first, second, third = figures
    by_year = _midnight(first, second, third)
    if len(first) == 4:
        return Day(by_year, by_year, by_year)
    return Day(_midnight(third, second, first), _midnight(third, first, second), by_year)


def is_excel_day(text: str) -> bool:
    """Whether it is a bare count of days, which does not tell from which year it counts."""
    return bool(_EXCEL_DAY.fullmatch(text.strip()))


def possible_orders(days: Iterable[Day]) -> list[str]:
    """The orders that make a date of most cells. Of those that agree on all, the first."""
    readings = list(zip(*days, strict=True))
    if not readings:
        return [DATE_ORDERS[0]]
    dates = [tuple(each for each in reading if not math.isnan(each)) for reading in readings]
    most = max(map(len, dates))
    orders: dict[tuple[float, ...], str] = {}
    for order, reading in zip(DATE_ORDERS, dates, strict=True):
        if len(reading) == most:
            orders.setdefault(reading, order)
    # Short years can be taken for days, which spreads a log over decades.
    years = {order: _spread(reading) // (10 * 365 * DAY) for reading, order in orders.items()}
    return [order for order in years if years[order] == min(years.values())]


def moment_of(cell: object, order: str | None = None) -> float | None:
    """One date, with any time but no zone; None unless it has just one reading."""
    day_text, clock_text = halves(cell)
    day, clock = day_of(day_text), clock_of(clock_text)
    readings = {each for each in ([getattr(day, order)] if order else day) if not math.isnan(each)}
    return readings.pop() + clock.seconds if clock and len(readings) == 1 else None


def _spread(moments: Sequence[float]) -> float:
    return max(moments, default=0) - min(moments, default=0)


def _month(word: str) -> int:
    stems = (tuple(each.split()) for each in profile("outages")["months"])
    return next((month for month, each in enumerate(stems, 1) if word.startswith(each)), 0)


def _midnight(year: str, month: str | int, day: str) -> float:
    if len(year) in (2, 4) and len(day) <= 2:
        century = 0 if len(year) == 4 else 2000 if int(year) <= _LAST_SHORT_YEAR else 1900
        with suppress(ValueError, OverflowError):
            date = datetime.datetime(century + int(year), int(month), int(day))
            return (date - EPOCH).total_seconds() if 1800 < date.year < 2200 else math.nan
    return math.nan


def _from_number(number: float) -> float:
    """Excel's days, a date such as 20240305, or Unix time in seconds or milliseconds."""
    if 10_000 <= number < 100_000:
        return round((number - _EXCEL_DAY_OF_1970) * DAY)
    if 1e7 <= number < 1e8:
        digits = str(int(number))
        return _midnight(digits[:4], digits[4:6], digits[6:])
    seconds = number / 1000 if number >= 1e11 else number
    return seconds if 1e8 <= seconds < 7e9 else math.nan
