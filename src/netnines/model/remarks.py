"""What a reader, a step or a measure has to tell the user: one record for every renderer."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from netnines.model.errors import InputError
from netnines.model.text import Text, Words, as_flag, joined, option

Level = Literal["warning", "assumption", "what-if"]


@dataclass(frozen=True, slots=True)
class Remark:
    """A warning, an assumption or a what-if. Each of ``fixes`` is a dict of keywords."""

    code: str
    level: Level
    message: str
    file: str | None
    line: int | None
    fixes: list[dict[str, Any]] = field(hash=False)
    _text: Text = field(repr=False, compare=False)
    _about: Mapping[str, Any] = field(repr=False, compare=False)
    """What a later step needs to know, so that none reads the message."""


def warning(
    code: str, words: Words, file: str | None = None, line: int | None = None, **about: Any
) -> Remark:
    """A sign that the figure may not be the one wanted. It names the cause and the remedy.

    With ``if_counted``, some link ids, it holds only in studies that count all of those links.
    """
    return _remark(code, "warning", words, file, line, about)


def assumption(
    code: str, words: Words, file: str | None = None, line: int | None = None, **about: Any
) -> Remark:
    """A default that was used. With ``unread_columns``, it is about those headers.

    ``if_assumed`` holds warnings that are due only beside the assumption of some code.
    """
    return _remark(code, "assumption", words, file, line, about)


def what_if(code: str, words: Words, **about: Any) -> Remark:
    """A change that the user asked for, which holds for this question alone."""
    return _remark(code, "what-if", words, None, None, about)


def _remark(
    code: str, level: Level, words: Words, file: str | None, line: int | None, about: dict[str, Any]
) -> Remark:
    text = Text.of(words)
    return Remark(code, level, text.spelled(as_flag), file, line, text.fixes, text, about)


def prefixed(words: str, remark: Remark) -> Remark:
    """A remark about one part of a result. That part's what-if is the whole's assumption."""
    level = "assumption" if remark.level == "what-if" else remark.level
    return replace(remark, level=level, message=words + remark.message, _text=words + remark._text)


def messages(remarks: Iterable[Remark], level: Level) -> list[str]:
    return list(dict.fromkeys(each.message for each in remarks if each.level == level))


def unread_columns(remarks: Iterable[Remark]) -> list[str]:
    headers = (header for each in remarks for header in each._about.get("unread_columns", ()))
    return list(dict.fromkeys(headers))


def unread_sheets(remarks: Iterable[Remark]) -> list[str]:
    return list(dict.fromkeys(name for each in remarks for name in each._about.get("sheets", ())))


def with_due(remarks: Iterable[Remark]) -> list[Remark]:
    """The remarks, and the warnings that have waited for one of them."""
    found = list(remarks)
    codes, places = {each.code for each in found}, {(each.code, each.file) for each in found}
    waiting = (pair for each in found for pair in each._about.get("if_assumed", {}).items())
    due = [each for code, each in waiting if code in codes and (each.code, each.file) not in places]
    return found + list(dict.fromkeys(due))


def accepted(remarks: Iterable[Remark], codes: Collection[str] | None) -> list[Remark]:
    """The remarks that are due. Warnings that the user has seen become assumptions."""
    return [
        replace(each, level="assumption")
        if each.level == "warning" and each.code in (codes or ())
        else each
        for each in with_due(remarks)
    ]


def refuse_if_strict(
    remarks: Iterable[Remark], options: Mapping[str, Any], file: str | None = None
) -> None:
    """Call it before long work, and before any file is written."""
    if not options.get("strict"):
        return
    remarks = accepted(remarks, options.get("accept"))
    if warnings := list(dict.fromkeys(each for each in remarks if each.level == "warning")):
        codes = sorted({each.code for each in warnings})
        remedy = "With " + option("strict") + ", a warning is an error. To let these pass, give "
        cause = joined(" ", (each._text for each in warnings))
        error = InputError(cause, remedy + option("accept", codes), file, code="strict")
        error.fixes = [{"accept": [*options.get("accept", ()), *codes]}]
        raise error
