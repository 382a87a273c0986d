"""A study as TOML text: its keys, the line of each, and the text with other keys."""

import re
import tomllib
from bisect import bisect_left
from collections.abc import Callable, Mapping, MutableMapping, Sequence
from contextlib import suppress
from typing import Any

from netnines.formats.files.text import Source, decode, too_deep, too_large
from netnines.model.errors import InputError
from netnines.model.version import __version__

FORMAT = 1
FORMAT_KEY = "study_format"
_LARGEST = 4 << 20

Place = Sequence[str | int]
"""The way to a value, such as ('scenarios', 'upgrade', 'edits', 0)."""


def text_of(source: Source) -> str:
    if len(source.data) > _LARGEST:
        raise too_large(source.file, "the study is", _LARGEST)
    return decode(source, "utf-8", [])


def keys_in(text: str, file: str) -> dict[str, Any]:
    """All but the format's version, which must be one that is known."""
    try:
        keys = tomllib.loads(text)
    except RecursionError:
        raise too_deep(file) from None
    except ValueError as error:
        found = re.search(r"at line (\d+)", str(error))
        line = int(found[1]) if found else text.rstrip().count("\n") + 1
        cause = f"this is not TOML: {str(error).partition(' (at ')[0]}"
        remedy = "Put text in quotes, and a path with backslashes in single quotes"
        raise InputError(cause, remedy, file, line, "bad-study") from None
    version = keys.pop(FORMAT_KEY, FORMAT)
    if type(version) is not int or version != FORMAT:
        cause = f"{FORMAT_KEY} is {version!r}, and netnines {__version__} reads version {FORMAT}"
        is_later = type(version) is int and version > FORMAT
        remedy = "Upgrade netnines" if is_later else f"Write {FORMAT_KEY} = {FORMAT}"
        raise InputError(cause, remedy, file, line_of(text, [FORMAT_KEY]), "study-format")
    return keys


def line_of(text: str, place: Place) -> int | None:
    """tomllib keeps no lines, so this finds the shortest start of the text that has the value."""
    lines = text.split("\n")
    count = bisect_left(range(len(lines) + 1), True, key=lambda n: _has(lines[:n], place))
    return count if 0 < count <= len(lines) else None


def _has(lines: list[str], place: Place) -> bool:
    for end in range(len(lines), 0, -1):
        for closing in ("", "\n]", "\n]}", "\n]}]"):
            with suppress(ValueError):
                value: Any = tomllib.loads("\n".join(lines[:end]) + closing)
                try:
                    for step in place:
                        value = value[step]
                except (LookupError, TypeError):
                    return False
                return True
    return False


def with_keys(text: str, keys: Mapping[str, Any], is_same: Callable[[str, Any, Any], bool]) -> str:
    """The text with these keys and no others. Its comments stay, and so do the same values."""
    import tomlkit

    document = tomlkit.parse(text)
    _update(document, {FORMAT_KEY: FORMAT, **keys}, is_same)
    return tomlkit.dumps(document)


def _update(
    table: MutableMapping[str, Any],
    keys: Mapping[str, Any],
    is_same: Callable[[str, Any, Any], bool],
) -> None:
    keys = _nested_like(table, keys)
    for name in [name for name in table if name not in keys]:
        del table[name]
    for name, value in keys.items():
        old: Any = table.get(name)
        before: Any = old.unwrap() if hasattr(old, "unwrap") else old
        if isinstance(old, MutableMapping) and isinstance(value, Mapping):
            _update(old, value, is_same)
        elif name == "edits" and isinstance(old, list) and isinstance(value, list) and value:
            _update_edits(old, before, value)
        elif old is None or not is_same(name, before, value):
            table[name] = _item(name, value)


def _nested_like(table: Mapping[str, Any], keys: Mapping[str, Any]) -> dict[str, Any]:
    """TOML reads nodes.id = "Site" as a table within a table."""
    nested: dict[str, Any] = {}
    for name, value in keys.items():
        first, dot, rest = name.partition(".")
        if dot and name not in table and isinstance(table.get(first), Mapping):
            nested.setdefault(first, {})[rest] = value
        else:
            nested[name] = value
    return nested


def _update_edits(items: Any, before: list[Any], edits: list[Any]) -> None:
    """The edits that stay keep their comments."""
    from tomlkit.items import AoT

    kept = 0
    for at, edit in enumerate(before):
        if edits[kept : kept + 1] == [edit]:
            kept += 1
        else:
            del items[at - (len(before) - len(items))]
    for edit in edits[kept:]:
        items.append(edit if isinstance(items, AoT) else _inline(edit))


def _item(name: str, value: Any) -> Any:
    import tomlkit

    if isinstance(value, Mapping):
        table = tomlkit.table(is_super_table=name == "scenarios" and bool(value))
        for key, each in value.items():
            table[key] = _item(key, each)
        return table
    item = _inline(value)
    return item.multiline(True) if name == "edits" and isinstance(value, list) else item


def _inline(value: Any) -> Any:
    """TOML has no None; an empty text empties a cell just as well."""
    import tomlkit

    if isinstance(value, Mapping):
        table = tomlkit.inline_table()
        table.update({key: _inline(each) for key, each in value.items()})
        return table
    if isinstance(value, list):
        array = tomlkit.array()
        array.extend(map(_inline, value))
        return array
    return "" if value is None else value
