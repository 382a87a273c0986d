"""Names in a file that may be one node or two, or none."""

import re
import unicodedata
from collections.abc import Sequence

from netnines.model.names import folded

_ACCENT_OR_JOINT = re.compile(r"[\u0300-\u036f _.-](?:(?<=[^ _.-])|(?<=[^\W\d_].))")
_MARKS_THAT_FOLD = ("  ", "\n ", " \n", "\n#", ".\n", ",\n", ";\n", ".0")
_DOMAIN = re.compile(r"\.[A-Za-z]{2}")
_HOST = re.compile(r"[\w-]+(?:(?:\.[\w-]+)+\.[A-Za-z]{2,}|\.(?:local|lan|localdomain|internal))")
_NO_NAMES = (
    '- -- --- \u2013 \u2014 ? ?? ??? " \u3003 ditto unknown n/a tbd tbc none null (null) <na> '
    "unbekannt inconnu desconocido"
)
_PLACEHOLDERS = frozenset(
    spell(name)
    for name in (*_NO_NAMES.split(), "not available", "not known", "not connected")
    for spell in (str.lower, str.upper, str.title, str.capitalize)
) | {"nan", "NaN"}


def all_folded(names: Sequence[str]) -> list[str]:
    """``folded`` of each name. Where only their case can change, that is one step for all."""
    text = "\n".join(["", *names, ""])
    tidy = text.isascii() and "".join(names).isprintable()
    if tidy and not any(mark in text for mark in _MARKS_THAT_FOLD):
        return list(names) if text == text.lower() else text.lower().split("\n")[1:-1]
    return list(map(folded, names))


def look_alikes(names: Sequence[str]) -> tuple[str, str] | None:
    """Two names that differ only in accents, or in what joins their words."""
    text = "\0".join(names)
    if (bare := _unaccented(text)) == text:
        return None
    keys = bare.split("\0")
    if len(keys) != len(names):
        keys = list(map(_unaccented, names))
    if len(set(keys)) == len(keys):
        return None
    seen: dict[str, str] = {}
    for key, name in zip(keys, names, strict=True):
        if (other := seen.setdefault(key, name)) != name:
            return other, name
    return None


def short_and_long(names: Sequence[str]) -> tuple[str, str] | None:
    """A name, and the same with a domain or with the zeros that a spreadsheet drops."""
    text = "\n".join(["", *names])
    if "\n0" not in text and not _DOMAIN.search(text):
        return None
    known = set(names)
    for name in names:
        short = name.lstrip("0") if name.isdigit() else name
        if "." in name and _HOST.fullmatch(name):
            short = name.partition(".")[0]
        if short != name and short in known:
            return short, name
    return None


def placeholders(names: Sequence[str]) -> list[str]:
    """Those that stand for an end that is not known, or for the one above."""
    return sorted(_PLACEHOLDERS.intersection(names))


def _unaccented(text: str) -> str:
    return _ACCENT_OR_JOINT.sub("", unicodedata.normalize("NFD", text).casefold())
