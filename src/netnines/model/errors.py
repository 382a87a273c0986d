"""The one error that bad input raises, and the wording that such errors share."""

import difflib
import re
from collections.abc import Iterable, Sequence

from netnines.model.text import Spelling, Text, Words, as_keyword, joined

# Control characters, line separators, bidirectional overrides and lone surrogates.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")


class InputError(ValueError):
    """Bad input or usage. The message names the place, the cause and the remedy.

    ``code`` is a stable name for the kind of refusal. Each of ``fixes`` is a dict of keywords that
    puts an end to it.
    """

    _name: str | None = None
    """The name that was not found, so that a study can tell which of its lines gave it."""

    _rows: Sequence[int] = ()
    """The rows of a table that it is about, for a reader that may leave them out."""

    def __init__(
        self,
        cause: Words,
        remedy: Words = "",
        file: str | None = None,
        line: int | None = None,
        code: str = "bad-input",
    ) -> None:
        self._cause, self._remedy = Text.of(cause), Text.of(remedy)
        self.cause = self._cause.spelled(as_keyword)
        self.remedy = self._remedy.spelled(as_keyword)
        self.file = file
        self.line = line
        self.code = code
        self.fixes = (self._cause + self._remedy).fixes
        super().__init__(self.cause, self.remedy, file, line)

    def __str__(self) -> str:
        return self._spelled(as_keyword)

    def _spelled(self, spelling: Spelling) -> str:
        return printable(self._text.spelled(spelling))

    @property
    def _text(self) -> Text:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else ""]))
        sentences = (
            each if each.spelled(as_keyword).endswith((".", "?")) else each + "."
            for each in filter(None, (self._cause, self._remedy))
        )
        return (f"{place}: " if place else "") + joined(" ", sentences)


def unknown_name(name: str, cause: Words, remedy: Words, file: str | None) -> InputError:
    error = InputError(cause, remedy, file, code="unknown-name")
    error._name = name
    return error


def printable(text: str) -> str:
    """Spell out the characters that would steer a terminal."""
    return _UNPRINTABLE.sub(lambda match: ascii(match[0])[1:-1], text)


def some(names: Sequence[str], most: int = 5) -> str:
    """List the first few names, and count the rest."""
    rest = f" and {len(names) - most:,} more" if len(names) > most else ""
    return ", ".join(names[:most]) + rest


def counted(count: int, noun: str) -> str:
    """'1 link', '2 links'."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def nearest(name: str, known: Iterable[str]) -> str:
    """A remedy that offers the known names most like an unknown one."""
    names = list(dict.fromkeys(known))
    by_folded = {candidate.casefold(): candidate for candidate in names}
    folded = name.casefold()
    close = difflib.get_close_matches(folded, by_folded, n=3, cutoff=0.6)
    close += [key for key in by_folded if folded and folded in key and key not in close]
    if close:
        return f"Did you mean {' or '.join(repr(by_folded[key]) for key in close[:3])}?"
    return f"Use one of {some([repr(each) for each in names])}" if names else "There are none"
