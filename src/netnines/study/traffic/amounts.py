"""Capacities and demands in one unit."""

import math
from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from netnines.model.errors import InputError
from netnines.model.stated import Stated, Unclear, number_and_unit
from netnines.model.text import Words
from netnines.model.typed import LARGEST_NUMBER
from netnines.model.units import BITS_IN


class Fault(NamedTuple):
    """Makes the errors about one link, demand or option."""

    subject: Words
    file: str | None = None
    line: int | None = None

    def __call__(self, cause: Words, remedy: Words, code: str = "bad-input") -> InputError:
        return InputError(self.subject + ": " + cause, remedy, self.file, self.line, code)


class Amount(NamedTuple):
    number: float
    unit: str | None
    column: str
    fault: Fault

    def __str__(self) -> str:
        return f"{self.number:g} {self.unit or 'with no unit'}"


def amount_of(value: Stated, column: str, fault: Fault, may_be_unlimited: bool = False) -> Amount:
    found = number_and_unit(value)
    example = (
        ", or a bit rate such as 10G or 400 Mbit/s" if column in ("capacity", "amount") else ""
    )
    least = "above 0" if column == "metric" else "of 0 or more"
    if found and found[0] == math.inf and may_be_unlimited:
        return Amount(*found, column, fault)
    if not found or not 0 <= found[0] <= LARGEST_NUMBER or (column == "metric" and not found[0]):
        shown = f"{value:g}" if isinstance(value, float) else repr(str(value)[:120])
        cause = f"its {column} is {'missing' if value is None else shown}"
        if isinstance(value, Unclear):
            raise fault(cause, value.remedy, value.code)
        raise fault(cause, f"Give a number {least}{example}")
    return Amount(*found, column, fault)


def common_unit(amounts: Sequence[Amount], capacities: int) -> str | None:
    """The commonest unit among the first ``capacities``. Either all have a unit, or none."""
    sized = [each for each in amounts if 0 < each.number < math.inf]
    named = next((each for each in sized if each.unit), None)
    if named is None:
        return None
    if bare := next((each for each in sized if not each.unit), None):
        raise bare.fault(
            f"the units do not agree: its {bare.column} is {bare}, but "
            f"{'another' if bare.column == named.column else 'some'} {named.column} is {named}",
            f"Give all capacities and amounts a unit, in the cells or in the header, as in "
            f"'{bare.column} ({named.unit})'; or give none a unit",
        )
    units = Counter(each.unit for each in amounts[:capacities] if each.unit)
    return units.most_common(1)[0][0] if units else named.unit


def in_unit(amount: Amount, unit: str | None) -> float:
    if not unit or not amount.unit or amount.unit == unit:
        return amount.number
    return amount.number * BITS_IN[amount.unit] / BITS_IN[unit]
