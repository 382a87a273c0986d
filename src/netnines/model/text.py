"""Sentences that name options. The options stay data until a reader's own spelling is known."""

import shlex
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any

Spelling = Callable[[str, object], str]
"""Spells a keyword, with its value unless that is None."""

SHORT_FLAGS = {"terminals": "-t"}
_SINGULAR_FLAGS = {"terminals": "terminal", "classes": "class", "class_constants": "class_constant"}


@dataclass(frozen=True, slots=True)
class Mention:
    """Options that a sentence names. Those of a fix can be passed as they are."""

    keywords: Mapping[str, Any]
    is_fix: bool


@dataclass(frozen=True, slots=True)
class Text:
    """Words and options, joined with ``+``.

    >>> text = "Give " + fix(largest_part=True) + ", or name " + option("terminals") + "."
    >>> text.spelled(as_flag), text.spelled(as_keyword)
    ('Give --largest-part, or name -t.', 'Give largest_part=True, or name terminals.')
    >>> text.fixes
    [{'largest_part': True}]
    """

    parts: tuple[str | Mention, ...] = ()

    @classmethod
    def of(cls, words: "Words") -> "Text":
        return cls((words,) if words else ()) if isinstance(words, str) else words

    def __add__(self, other: "Words") -> "Text":
        return Text(self.parts + Text.of(other).parts)

    def __radd__(self, other: str) -> "Text":
        return Text.of(other) + self

    def __bool__(self) -> bool:
        return bool(self.parts)

    def __format__(self, specification: str) -> str:
        raise TypeError("an f-string would lose the options of a Text: join it with +")

    @property
    def fixes(self) -> list[dict[str, Any]]:
        found: list[dict[str, Any]] = []
        for part in self.parts:
            if isinstance(part, Mention) and part.is_fix and part.keywords not in found:
                found.append(dict(part.keywords))
        return found

    def spelled(self, spelling: Spelling) -> str:
        between = " " if spelling is as_flag else " and "
        return "".join(
            part
            if isinstance(part, str)
            else between.join(spelling(*each) for each in part.keywords.items())
            for part in self.parts
        )


Words = str | Text


def option(keyword: str, value: object = None) -> Text:
    """Name an option that was given, or one whose value only the user knows."""
    return Text((Mention({keyword: value}, is_fix=False),))


def fix(**keywords: Any) -> Text:
    """Name options that, passed just as they are, put an end to the remark or the error."""
    return Text((Mention(keywords, is_fix=True),))


def aside(keyword: str) -> Text:
    """End a sentence with the option that it is about, in brackets."""
    return " (" + option(keyword) + ")."


def joined(separator: str, items: Iterable[Words]) -> Text:
    """``str.join``, for words that may name options."""
    return Text(tuple(x for each in items for x in (separator, *Text.of(each).parts))[1:])


def as_keyword(keyword: str, value: object) -> str:
    return keyword if value is None else f"{keyword}={value!r}"


def as_flag(keyword: str, value: object) -> str:
    """As it is typed. A result's messages are spelled so, since ``to_dict`` is the command's JSON.

    >>> as_flag("undirected", True), as_flag("column", {"length_km": "Route km"})
    ('--undirected', "--column 'length_km=Route km'")
    """
    name = SHORT_FLAGS.get(keyword) or long_flag(keyword)
    if value is None or value is True:
        return name
    if isinstance(value, tuple):
        return " ".join([name, *map(str, value)])
    if isinstance(value, Mapping):
        value = [f"{key}={each}" for key, each in value.items()]
    values = value if isinstance(value, list) else [value]
    return " ".join(f"{name} {shlex.quote(str(each))}" for each in values)


def long_flag(keyword: str) -> str:
    return "--" + _SINGULAR_FLAGS.get(keyword, keyword).replace("_", "-")
