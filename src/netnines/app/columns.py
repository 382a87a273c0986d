"""The meanings and units that a column can have, and the user's picks among them."""

from collections.abc import Mapping
from functools import cache
from typing import Any, cast

from netnines.formats.tabular.naming import NETWORK_TABLES, OVER, column_meant, name_with_unit
from netnines.model import units
from netnines.model.columns import COLUMNS, Column, Kind
from netnines.reporting.plain_words import meaning_without_unit

_UNITS = (
    (units.HOURS, ("seconds", "minutes", "hours", "days", "months", "years")),
    (units.KM, ("km", "metres", "miles", "feet")),
    (units.PER_YEAR, ("per year", "per month", "per day", "per hour")),
    (units.SHARE, ("percent", "fraction")),
    (units.BIT_RATE, ("kbps", "Mbps", "Gbps", "Tbps")),
    (units.MILLISECONDS, ("microseconds", "milliseconds")),
)


def kind_of(table: str) -> Kind:
    return cast(Kind, table.removeprefix(OVER))


@cache
def choices(table: str) -> dict[str, Any]:
    """By the names that the option ``column`` takes: each meaning, and each one's units."""
    columns = COLUMNS[kind_of(table)]
    return {
        "meanings": {f"{table}.{name}": meaning_without_unit(name) for name in columns},
        "units": {
            f"{table}.{name}": {f"{table}.{each}": words for each, words in found.items()}
            for name, column in columns.items()
            if (found := _units(column))
        },
    }


def _units(column: Column) -> dict[str, str]:
    names = {}
    for word in next((words for table, words in _UNITS if table is column.units), ()):
        names[name_with_unit(column, column.units[word.lower().replace(" ", "")])] = word
    if column.units is units.PER_YEAR:
        names[name_with_unit(column, 1, 1)] = "per km a year"
        names[name_with_unit(column, 1, 100)] = "per 100 km a year"
    return {name: words for name, words in names.items() if name}


def subject_of(name: str) -> tuple[str, str]:
    """The table and the field that a pick is about. A bare name is for the first that has it.

    >>> subject_of("length_m"), subject_of("over.nodes.id"), subject_of("amount")
    (('links', 'length_km'), ('over.nodes', 'id'), ('demands', 'amount'))
    """
    meant = column_meant(name := name.strip().lower(), "")
    table, _, field = (meant[0] if meant else name).rpartition(".")
    if table not in ("", "over"):
        return table, field
    kind = next((each for each in COLUMNS if field in COLUMNS[each]), "links")
    return (OVER + kind if table else kind), field


def applies_to(name: str, table: str) -> bool:
    """Picks for the network hold for the layer below too, where that has none of its own."""
    own, field = subject_of(name)
    if "." not in name and own in NETWORK_TABLES:
        return kind_of(table) in NETWORK_TABLES and field in COLUMNS[kind_of(table)]
    return own in (table, kind_of(table))


def with_picks(old: Mapping[str, str], new: Mapping[str, str]) -> dict[str, str]:
    """A header has one meaning in its table, and a meaning one header: the new replace the old."""
    taken = {(subject_of(name)[0], header) for name, header in new.items() if header}
    meant = set(map(subject_of, new))
    kept = {
        name: header
        for name, header in old.items()
        if (subject_of(name)[0], header) not in taken and subject_of(name) not in meant
    }
    return kept | dict(new)
