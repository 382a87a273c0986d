"""The names that the options ``column`` and ``sheet`` take, such as 'over.links.length_m'."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from netnines.formats.tabular.synonyms import header_key
from netnines.formats.tabular.units import km_in, per_period_in
from netnines.model.columns import COLUMNS, Column, Kind
from netnines.model.errors import InputError, nearest
from netnines.model.options.shared import ColumnNames
from netnines.model.text import option
from netnines.model.units import PER_YEAR

NETWORK_TABLES: tuple[Kind, ...] = ("links", "nodes", "groups")
OVER = "over."
TYPES = "types"
"""A sheet that is no table by itself: its columns are joined to the links and the nodes."""


class Named(NamedTuple):
    """A header, with the ``unit`` and the ``km`` that its figures are for, if the user said so."""

    header: str
    unit: float | None = None
    km: float | None = None


def column_entries(column: Any) -> list[str]:
    """The option ``column`` or ``sheet`` in any of its forms, as a list of NAME=VALUE."""
    if not isinstance(column, Mapping):
        return [column] if isinstance(column, str) else [*map(str, column or ())]
    listed = {k: v if isinstance(v, list | tuple) else [v] for k, v in column.items()}
    return [f"{name}={each or ''}" for name, values in listed.items() for each in values]


def named_columns(column: ColumnNames) -> dict[str, Named]:
    """By the field's own name, after its layer and its table where those are given."""
    found: dict[str, Named] = {}
    for entry in column_entries(column):
        name, equals, header = (part.strip() for part in entry.partition("="))
        if not equals:
            remedy = "Write NAME=HEADER: length_km=Distance"
            raise InputError(option("column") + f" is {entry!r}", remedy)
        if not (meant := column_meant(name.lower(), header)):
            known = [f"{k}.{f}" if "." in name else f for k in COLUMNS for f in COLUMNS[k]]
            remedy = nearest(name.lower(), known)
            if column_meant(header.lower(), name):
                remedy = f"Write it the other way round: {header.lower()}={name.lower()}"
            cause = option("column", entry) + f": {name.lower()!r} is not a field"
            raise InputError(cause, remedy)
        if found.setdefault(*meant) != meant[1]:
            raise InputError(option("column") + f" names {meant[0]} twice", "Give it once")
    return found


def column_meant(name: str, header: str) -> tuple[str, Named] | None:
    """The field that a name stands for, with the unit that the name ends in.

    >>> column_meant("over.links.length_m", "L")
    ('over.links.length_km', Named(header='L', unit=0.001, km=None))
    """
    table, _, own = name.removeprefix(OVER).rpartition(".")
    kinds = NETWORK_TABLES if name.startswith(OVER) else COLUMNS
    fields = [each for kind in kinds if table in ("", kind) for each in COLUMNS[kind].values()]
    if any(own == each.name for each in fields):
        return name, Named(header)
    for each in fields:
        stem = _stem(each)
        if own.startswith(f"{stem}_") and (unit := _unit(each, own.removeprefix(stem))):
            return name.removesuffix(own) + each.name, Named(header, unit, km_in(own))
    return None


def _stem(declared: Column) -> str:
    """Its name without its own unit."""
    stem, _, last = declared.name.rpartition("_")
    return stem.removesuffix("_per") if stem and last in declared.units else declared.name


def _unit(declared: Column, words: str) -> float | None:
    if km_in(words) and not declared.per_km:
        return None
    if declared.units is PER_YEAR:
        return per_period_in(words.replace("_", " "))
    return 1.0 if km_in(words) else declared.units.get(header_key(words))


def name_with_unit(declared: Column, unit: float | None, km: float | None = None) -> str | None:
    """The name that has a column read in this unit; None if the unit has no name.

    >>> name_with_unit(COLUMNS["links"]["failures_per_year"], 12, 100)
    'failures_per_100_km_per_month'
    """
    if unit is None and not km:
        return declared.name
    length = "" if not km else "_per_km" if km == 1 else f"_per_{km:g}_km"
    words = (f"per_{w}" if declared.units is PER_YEAR else w for w in declared.units)
    names = [f"{_stem(declared)}{length}_{word}" for word in words]
    fitting = [n for n in names if column_meant(n, "") == (declared.name, Named("", unit or 1, km))]
    return next(iter(fitting), declared.name + length if unit in (None, 1) else None)


def named_sheets(sheet: ColumnNames) -> dict[str, list[str]]:
    """By table, the sheets that hold it. An empty list turns the table off."""
    tables = [*COLUMNS, TYPES, *(OVER + kind for kind in NETWORK_TABLES)]
    found: dict[str, list[str]] = {}
    for entry in column_entries(sheet):
        table, equals, name = (part.strip() for part in entry.partition("="))
        table = f"{OVER}links" if table.lower() == "over" else table.lower()
        if not equals or table not in tables:
            remedy = f"Write TABLE=NAME, as in links=Circuits. {nearest(table, [*tables, 'over'])}"
            raise InputError(option("sheet") + f" is {entry!r}", remedy)
        names = found.setdefault(table, [])
        if name and name not in names:
            names.append(name)
        is_links = table.endswith("links")
        if (is_links and not names) or (not is_links and len(names) > 1):
            cause = option("sheet") + f" names {len(names)} sheets of {table}"
            raise InputError(cause, "Name one; only links may be on several")
    return found
