"""The keywords of all the public functions, and their values as a study file holds them."""

import datetime
import math
import numbers
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import Any, get_args, get_origin

from netnines.model.network import Group, Link, Node
from netnines.model.options.declaration import Option, declared

FUNCTIONS: list[Callable[[], Any]] = []
"""What loads each public function. The package fills it."""

_NETWORK = Option("The network.", "FILE", typed_as=str)


def every_keyword() -> Iterator[tuple[str, Option]]:
    """A function is loaded only once those before it have been gone through."""
    yield "network", _NETWORK
    for load in FUNCTIONS:
        yield from declared(load()).items()


@cache
def option_named(name: str) -> Option | None:
    return next((option for keyword, option in every_keyword() if keyword == name), None)


def is_list(option: Option) -> bool:
    return get_origin(option.kind) in (list, tuple)


def entries(table: Mapping[Any, Any], prefix: str = "") -> Iterator[str]:
    """A table as its flag takes it, NAME=VALUE. TOML reads a name with a dot as a nested table."""
    for name, value in table.items():
        if isinstance(value, Mapping):
            yield from entries(value, f"{prefix}{name}.")
            continue
        for each in value if isinstance(value, list | tuple) else [value]:
            yield f"{prefix}{name}={'' if each is None else each}"


def as_stored(option: Option, value: Any) -> Any:
    """One form for a value, whether it came from a flag, a study or Python."""
    if option.metavar != "FILE" and is_list(option) and isinstance(value, Mapping):
        return list(entries(value))
    value = plain_value(value)
    if is_list(option) and not isinstance(value, list):
        return [value]
    if isinstance(value, str) and float in (option.annotation, *get_args(option.annotation)):
        with suppress(ValueError, ArithmeticError):
            if math.isfinite(number := float(value)) and Decimal(repr(number)) == Decimal(value):
                return number
    return value


def plain_value(value: Any) -> Any:
    """In the types that both TOML and JSON have. A table in memory is named by its type alone."""
    if value is None or isinstance(value, bool):
        return value
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, numbers.Integral):
        return int(value)
    if isinstance(value, float):
        return float(value)
    if isinstance(value, str | numbers.Number | datetime.date):
        return str(value)
    if isinstance(value, Link | Node | Group):
        return f"{value.table[:-1]}:{value.id}"
    if isinstance(value, Mapping):
        return {str(key): plain_value(item) for key, item in value.items()}
    if type(value) in (list, tuple, set, frozenset, range):
        return [plain_value(item) for item in value]
    return f"<{type(value).__name__}>"


def paths_in(value: object) -> list[str]:
    """The paths in the value of an option that names files."""
    values: Iterable[object] = value if type(value) in (list, tuple, set) else [value]  # type: ignore[assignment]
    return [os.fspath(each) for each in values if isinstance(each, str | os.PathLike)]
