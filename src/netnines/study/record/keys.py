"""A study's keys: which there are, what they hold, and how one set overrides another."""

import datetime
from collections.abc import Callable, Mapping
from typing import Any

from netnines.formats.tabular.naming import column_meant
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError, nearest
from netnines.model.options.declaration import Option
from netnines.model.options.keywords import (
    as_stored,
    every_keyword,
    is_list,
    option_named,
    paths_in,
)
from netnines.study.elements.failure_data import overridden

NOT_KEYS = ("output", "save_as", "cluster", "port", "no_browser", "progress", "cancel", "scenario")
"""A study from someone else can write nothing, and reach no address."""
BY_NAME = ("column", "sheet")
"""Options whose entries are overridden one by one."""


def key_option(name: str) -> Option:
    if name in NOT_KEYS:
        cause = f"{name!r} cannot be a key of a study"
        remedy = "Give it with the command"
        if name == "scenario":
            remedy += ". To define one, write [scenarios.NAME]"
        raise InputError(cause, remedy, code="bad-study")
    if (option := option_named(name)) is None:
        known = [key for key, _ in every_keyword() if key not in NOT_KEYS]
        remedy = nearest(name.replace("-", "_"), [*known, "scenarios", "study_format"])
        raise InputError(f"{name[:80]!r} is not a key of a study", remedy, code="unknown-key")
    return option


def check_key(name: str, value: object) -> Option:
    option = key_option(name)
    if wanted := _wanted(name, option, value):
        raise InputError(f"{name} is {str(value)[:80]}", f"Give {wanted}", code="bad-option")
    return option


def _wanted(name: str, option: Option, value: object) -> str | None:
    """What the value should be, if it is of a type that no flag could give."""
    values = value if isinstance(value, list) and is_list(option) else [value]
    if name == "edits":
        return None if isinstance(value, list) else "a list of edits"
    if option.kind is bool:
        return None if isinstance(value, bool) else "true or false, without quotes"
    if option.metavar == "FILE":
        is_named = all(isinstance(each, str) and each and "\0" not in each for each in values)
        return None if is_named else "the name of a file, in quotes"
    if any(isinstance(each, bool | datetime.time) for each in values):
        return "a name or a number"
    if not is_list(option) and isinstance(value, list | Mapping):
        return "one value"
    if name in BY_NAME and not all(isinstance(each, str | Mapping) for each in values):
        return f'a table [{name}] of NAME = "VALUE"'
    return None


def as_keyword(option: Option, value: Any) -> Any:
    """A key's value as its flag would give it."""
    if option.metavar == "FILE" or option.flags == ():
        return value
    if isinstance(value, Mapping) or is_list(option):
        return as_stored(option, value)
    is_text = option.kind is str and option.typed_as is None
    return str(value) if is_text or isinstance(value, datetime.date) else value


def with_paths(keys: Mapping[str, Any], moved: Callable[[str], str]) -> dict[str, Any]:
    """The keys, with ``moved`` applied to each path in them."""
    changed = dict(keys)
    for name in filter(names_files, keys):
        paths = [moved(path) for path in paths_in(keys[name])]
        changed[name] = paths if isinstance(keys[name], list | tuple) else paths[0]
    return changed


def names_files(name: str) -> bool:
    option = option_named(name)
    return option is not None and option.metavar == "FILE"


def overriding(keys: Mapping[str, Any], more: Mapping[str, Any]) -> dict[str, Any]:
    """``more`` take the place of ``keys``, but their edits come after."""
    merged = overridden(keys, more)
    for name, value in more.items():
        if name == "edits" and name in keys and not callable(value):
            value = [*keys[name], *value]
        elif name in BY_NAME and name in keys:
            option = key_option(name)
            own = as_stored(option, value)
            named = {_subject(each) for each in own}
            value = [*(x for x in as_stored(option, keys[name]) if _subject(x) not in named), *own]
        merged[name] = value
    return merged


def _subject(entry: str) -> str:
    """What NAME=VALUE names: length_m and links.length_km are one column."""
    name = entry.partition("=")[0].strip().lower()
    name = meant[0] if (meant := column_meant(name, "")) else name
    return next((f"{kind}.{name}" for kind in COLUMNS if name in COLUMNS[kind]), name)
