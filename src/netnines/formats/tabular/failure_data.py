"""From a table's columns to the failure data that each row states."""

import math
from decimal import Decimal
from typing import NamedTuple

from netnines.formats.tabular.numbers import Numbers, agreed_column, amounts, numbers
from netnines.formats.tabular.plain import chances_of, exact_values, plain_numbers
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.model.bulk import records_of
from netnines.model.columns import CHANCE_COLUMNS, COLUMNS, FAILURE_COLUMNS, RATE_COLUMNS, Column
from netnines.model.failure import HOURS_PER_YEAR, Failure, FailureData
from netnines.model.typed import EXACT, LARGEST_NUMBER
from netnines.model.units import PERCENT

_FIT_HOURS = 1e9
_LEAST_BARE_PERCENTAGE = 50
_CORRECT_ONE = "Correct one, or leave it empty"
_ROUNDING = 1e-9
_UNEDITED_WITHIN = 1e-6
_ALWAYS_AGREE_WITHIN = 0.005
_NEVER_AGREE_BEYOND = 0.1


class _Chance(NamedTuple):
    """A stated probability, with the decimal that says how finely it was typed."""

    up: float
    down: float
    typed: Decimal
    header: str


def failure_data(table: RawTable) -> list[FailureData | None]:
    """What each row states, or None. Columns that say the same twice must agree."""
    if not any(map(table.has, FAILURE_COLUMNS)):
        return [None] * len(table)
    plain = _plain_chances(table)
    chances = [] if plain else _chances(table)
    repairs, written = _numbers(table, "mttr_hours"), _numbers(table, "as_converted")
    rates = _rates(table, repairs, written)
    if plain and (records := _uncontested(*plain, rates, repairs)):
        return records
    stated: list[FailureData | None] = []
    rows = zip(chances or _chances(table), rates, repairs, strict=True)
    for row, (chance, rate, repair) in enumerate(rows):
        if chance is None:
            blank = rate is None and repair is None
            stated.append(None if blank else FailureData(None, None, rate, repair))
        elif rate is not None and (down := written[row]) is not None:
            stated.append(
                _as_edited(table, row, chance, FailureData(None, None, rate, repair), down)
            )
        elif rate is not None and repair is not None:
            implied = Failure.from_rate(rate, repair)
            _require_agreement(table, row, chance, implied, "the failure rate with mttr_hours")
            stated.append(FailureData(None, None, rate, repair))
        elif chance.down > 0 and any(map(_is_zero, (rate, repair))):
            what = "it never fails" if repair is None else "its repair takes no time"
            cause = f"{chance.header} says that it is sometimes down, but {what}"
            raise table.error(row, cause, _CORRECT_ONE)
        else:
            stated.append(FailureData(chance.up, chance.down, rate, repair))
    return stated


def _as_edited(
    table: RawTable, row: int, chance: _Chance, by_rate: FailureData, written: float
) -> FailureData:
    """Of a converted row's chance and rate, the one that was edited since; else the rate."""
    rate, repair = by_rate.failures_per_hour, by_rate.mttr_hours
    agree = _gives(rate, repair, chance.down)
    if math.isclose(chance.down, written, rel_tol=_UNEDITED_WITHIN):
        if not agree:
            said = "Where a rate, length or repair time was edited after convert, "
            table.assume("edited-after-convert", said + f"{chance.header} follows from them.")
        return by_rate
    if agree or _gives(rate, repair, written):
        said = f"Where {chance.header} was edited after convert, the rate follows from it."
        table.assume("edited-after-convert", said)
    else:
        said = f"For {table.name_of(row)}, {chance.header} was edited after convert, and so was "
        said += "its rate or repair time. They disagree, and the rate was not read: empty one."
        table.warn("edits-disagree", said, row)
    return FailureData(chance.up, chance.down, None, repair)


def _gives(rate: float | None, repair: float | None, down: float | None) -> bool:
    if rate is None or repair is None or down is None:
        return False
    return math.isclose(Failure.from_rate(rate, repair).down, down, rel_tol=_ALWAYS_AGREE_WITHIN)


def _is_zero(number: float | None) -> bool:
    return number is not None and number < 1 / LARGEST_NUMBER


def _plain_chances(table: RawTable) -> tuple[Numbers, Numbers] | None:
    """Each row's chances of being up and down, if at most one column of bare numbers has them."""
    found = [(field, each) for field in CHANCE_COLUMNS for each in table.columns.get(field, ())]
    if not found:
        return [None] * len(table), [None] * len(table)
    field, column = found[0]
    plain = plain_numbers(column.cells, table.decimal) if len(found) == 1 else None
    if plain is None:
        return None
    least, most = min(plain.numbers), max(plain.numbers)
    if not (0 <= least <= most <= 1 or _LEAST_BARE_PERCENTAGE < least <= most <= 100):
        return None
    # All are of one kind, so the largest speaks for the column.
    row = plain.numbers.index(most)
    (largest,) = exact_values([plain.cells[row]])
    pair = chances_of(plain, _in_percent(table, field, column, {row: largest}))
    if pair is None:
        return None
    given, rest = map(plain.by_row, pair)
    return (given, rest) if field == "availability" else (rest, given)


def _uncontested(
    ups: Numbers, downs: Numbers, rates: Numbers, repairs: Numbers
) -> list[FailureData | None] | None:
    """The rows as they stand; None if a chance might contradict a rate or a repair time."""
    count = len(ups)
    if ups.count(None) < count:
        instant = 0 in repairs or min(filter(None, repairs), default=1) < 1 / LARGEST_NUMBER
        if instant or rates.count(None) < count:
            return None
    columns = {"availability": ups, "unavailability": downs, "failures_per_hour": rates}
    stated: list[FailureData | None] = [
        *records_of(FailureData, count, **columns, mttr_hours=repairs)
    ]
    if None in ups and None in rates and None in repairs:
        for row, (up, rate, repair) in enumerate(zip(ups, rates, repairs, strict=True)):
            if up is None and rate is None and repair is None:
                stated[row] = None
    return stated


def _numbers(table: RawTable, field: str) -> list[float | None]:
    return numbers(table, COLUMNS[table.kind][field]) if table.has(field) else [None] * len(table)


def _chances(table: RawTable) -> list[_Chance | None]:
    kept: list[_Chance | None] = [None] * len(table)
    for field in CHANCE_COLUMNS:
        columns = table.columns.get(field, [])
        for column in columns:
            if columns[0].rank == 0 and column.rank > 1:
                said = f"{column.header!r} was not read: {columns[0].header!r} goes first."
                table.assume("unread-columns", said, unread_columns=[column.header])
                continue
            for row, chance in enumerate(_column_of_chances(table, field, column)):
                earlier = kept[row]
                if chance and earlier:
                    # The small one of the two probabilities is the one that holds the digits.
                    chance, rough = sorted((chance, earlier), key=_coarseness)
                    _require_agreement(table, row, rough, Failure(*chance[:2]), chance.header)
                kept[row] = chance or earlier
    return kept


def availabilities(table: RawTable, declared: Column) -> Numbers:
    """A column that is written as an availability is, but is no failure data."""
    first = agreed_column(table, declared)
    return [each and each.up for each in _column_of_chances(table, declared.name, first)]


def _coarseness(chance: _Chance) -> tuple[int, Decimal]:
    return int(chance.typed.as_tuple().exponent) if chance.typed else 0, chance.typed


def _column_of_chances(table: RawTable, field: str, column: RawColumn) -> list[_Chance | None]:
    typed = amounts(table, COLUMNS[table.kind][field], column)
    bare = {row: each.value for row, each in enumerate(typed) if each and each.unit is None}
    in_percent = _in_percent(table, field, column, bare)
    chances: list[_Chance | None] = []
    for row, amount in enumerate(typed):
        if amount is None:
            chances.append(None)
            continue
        percent = amount.unit == PERCENT or (in_percent and amount.unit is None)
        value = amount.value.scaleb(-2, EXACT) if percent else amount.value
        if not 0 <= value <= 1:
            remedy = "Give a probability from 0 to 1, or a percentage such as 99.9%"
            raise table.bad_cell(row, column, "which is not a probability", remedy)
        given, rest = abs(float(value)), float(EXACT.subtract(1, value))
        up, down = (rest, given) if field == "unavailability" else (given, rest)
        chances.append(_Chance(up, down, value, column.header))
    return chances


def _in_percent(table: RawTable, field: str, column: RawColumn, bare: dict[int, Decimal]) -> bool:
    """Whether the numbers that have no percent sign are percentages all the same."""
    marked = column.unit == PERCENT
    if field == "unavailability" or not bare:
        return marked
    large = [row for row, value in bare.items() if _LEAST_BARE_PERCENTAGE <= value <= 100]
    small = [row for row, value in bare.items() if 0 < value <= 1]
    if large and small:
        fault = f"but another is {bare[small[0]]}: percentages and fractions are mixed"
        remedy = "Write all as fractions (0.999), or put % after each percentage (99.9%)"
        raise table.bad_cell(large[0], column, fault, remedy)
    if marked and small and max(bare.values()) <= 1:
        said = f"{column.header!r} holds nothing above 1, so it was read as fractions."
        table.assume("fraction-or-percent", said)
        return False
    if large and not marked:
        if any(0 < value < _LEAST_BARE_PERCENTAGE for value in bare.values()):
            return False
        said = f"{column.header!r} holds numbers above 1, so it was read as percentages."
        table.assume("fraction-or-percent", said)
    return marked or bool(large)


def _require_agreement(table: RawTable, row: int, rough: _Chance, fine: Failure, name: str) -> None:
    one, two = (rough.down, fine.down) if fine.down < fine.up else (rough.up, fine.up)
    if math.isclose(one, two, rel_tol=_ROUNDING, abs_tol=2e-16):
        return
    last_place = 10.0 ** min(int(rough.typed.as_tuple().exponent), 0)
    rounded = abs(one - two) <= last_place / 2
    if not math.isclose(one, two, rel_tol=_NEVER_AGREE_BEYOND if rounded else _ALWAYS_AGREE_WITHIN):
        cause = f"{rough.header} and {name} contradict each other: they give an unavailability"
        raise table.error(row, f"{cause} of {rough.down:.6g} and of {fine.down:.6g}", _CORRECT_ONE)
    table.assume(
        "rounded-column", f"{rough.header!r} was taken as a rounding of what {name} gives."
    )


def _rates(table: RawTable, repairs: Numbers, written: Numbers) -> list[float | None]:
    """Failures an hour while up. One that was typed beside convert's takes its place."""
    rates: list[float | None] = [None] * len(table)
    stated_by = [""] * len(table)
    for field in filter(table.has, RATE_COLUMNS):
        for row, number in enumerate(_numbers(table, field)):
            if number is None:
                continue
            if field != "mtbf_hours":
                rate = number / (_FIT_HOURS if field == "fit" else HOURS_PER_YEAR)
            elif number > 1 / LARGEST_NUMBER:
                rate = 1 / number
            else:
                remedy = "Give a positive time, or leave the cell empty"
                raise table.error(row, f"{table.column(field).header} is 0", remedy)
            earlier = rates[row]
            if earlier is None or _gives(earlier, repairs[row], written[row]):
                _forget_per_km(table, stated_by[row], row)
                rates[row], stated_by[row] = rate, field
            elif _gives(rate, repairs[row], written[row]):
                _forget_per_km(table, field, row)
            elif not math.isclose(earlier, rate, rel_tol=_ALWAYS_AGREE_WITHIN):
                cause = (
                    f"{stated_by[row]} and {field} contradict each other: they give "
                    f"{earlier * HOURS_PER_YEAR:.6g} and {rate * HOURS_PER_YEAR:.6g} a year"
                )
                raise table.error(row, cause, _CORRECT_ONE)
    return rates


def _forget_per_km(table: RawTable, field: str, row: int) -> None:
    if field in table.per_km:
        table.per_km[field][row] = None
