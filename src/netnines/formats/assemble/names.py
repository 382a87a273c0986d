"""Names in a file that may be one node or two, or none."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache

from netnines.formats.profiles import word_set
from netnines.model.errors import some
from netnines.model.names import folded
from netnines.model.remarks import Remark, warning

Pair = tuple[str, str]

_ACCENT_OR_JOINT = re.compile(r"[\u0300-\u036f _.-](?:(?<=[^ _.-])|(?<=[^\W\d_].))")
_MARKS_THAT_FOLD = ("  ", "\n ", " \n", "\n#", ".\n", ",\n", ";\n", ".0")
_DOMAIN = re.compile(r"\.[A-Za-z]{2}")
_HOST = re.compile(r"[\w-]+(?:(?:\.[\w-]+)+\.[A-Za-z]{2,}|\.(?:local|lan|localdomain|internal))")


@cache
def _placeholders() -> frozenset[str]:
    spellings = (str.lower, str.upper, str.title, str.capitalize)
    names = word_set("cells", "no_names")
    return frozenset(spell(name) for name in names for spell in spellings) | {"nan", "NaN"}


def all_folded(names: Sequence[str]) -> list[str]:
    """``folded`` of each name. Where only their case can change, that is one step for all."""
    text = "\n".join(["", *names, ""])
    tidy = text.isascii() and "".join(names).isprintable()
    if tidy and not any(mark in text for mark in _MARKS_THAT_FOLD):
        return list(names) if text == text.lower() else text.lower().split("\n")[1:-1]
    return list(map(folded, names))


def look_alikes(names: Sequence[str]) -> list[Pair]:
    """Names that differ only in accents, or in what joins their words."""
    text = "\0".join(names)
    if (bare := _unaccented(text)) == text:
        return []
    keys = bare.split("\0")
    return clashes(names, keys if len(keys) == len(names) else [*map(_unaccented, names)])


def clashes(names: Sequence[str], keys: Sequence[str]) -> list[Pair]:
    """The first name that has some key, with each later one that has it too."""
    if len(set(keys)) == len(keys):
        return []
    first: dict[str, str] = {}
    pairs = zip(map(first.setdefault, keys, names), names, strict=True)
    return [(one, other) for one, other in pairs if one != other]


def short_and_long(names: Sequence[str]) -> list[Pair]:
    """Names that are also there with a domain, or with the zeros that a spreadsheet drops."""
    text = "\n".join(["", *names])
    if "\n0" not in text and not _DOMAIN.search(text):
        return []
    known = set(names)
    return [(short, name) for name in names if (short := _short(name)) != name and short in known]


def _short(name: str) -> str:
    if name.isdigit():
        return name.lstrip("0")
    return name.partition(".")[0] if "." in name and _HOST.fullmatch(name) else name


def look_alike_warnings(pairs: Sequence[Pair], file: str | None) -> list[Remark]:
    if not pairs:
        return []
    first, *others = (f"{one!r} and {other!r}" for one, other in pairs)
    said = f"{first} are two nodes; spell them alike if they are one."
    return [
        warning("look-alike-nodes", f"{said} So are {some(others, 3)}." if others else said, file)
    ]


def placeholders(names: Sequence[str]) -> list[str]:
    """Those that stand for an end that is not known, or for the one above."""
    return sorted(_placeholders().intersection(names))


def _unaccented(text: str) -> str:
    return _ACCENT_OR_JOINT.sub("", unicodedata.normalize("NFD", text).casefold())
