"""What one cell says: a list, a yes or no, or nothing."""

import re
from collections.abc import Iterable

from netnines.formats.profiles import pattern, word_set
from netnines.model.typed import EXACT, PLAIN_NUMBER, as_text

UNCALCULATED = "a formula that no spreadsheet has calculated yet"

_PYTHON_LIST = re.compile(r"\[(?:'[^'\\]*'(?:, )?)*\]|\(\)")
_LITERAL = re.compile(r"[+-]?(?:[0-9]++\.[0-9]*+|\.[0-9]++)(?:[eE][+-]?[0-9]++)?")
_DIGITS_IN_A_FLOAT = 15
_GUARDED = re.compile(r"'+[=+\-@#]")
_BLANKS = frozenset({"", "-", "--", "\u2013", "\u2014", "n/a", "na", "n.a.", "null", "none"})


def literal(token: str) -> object:
    """A number in a format that fixes the decimal point, with all its digits; else the text."""
    if not _LITERAL.fullmatch(token):
        return token
    return float(token) if len(token) <= _DIGITS_IN_A_FLOAT else EXACT.create_decimal(token)


def guarded(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would run as a formula."""
    risky = _GUARDED.match("'" + text.lstrip()) and not PLAIN_NUMBER.fullmatch(text)
    return "'" + text if risky else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _GUARDED.match(text) else text


def is_blank(cell: object) -> bool:
    return cell is None or (isinstance(cell, str) and as_text(cell).casefold() in _BLANKS)


def is_error_value(cell: object) -> bool:
    """Whether a spreadsheet shows this in place of a value.

    >>> [*map(is_error_value, ["#SPILL!", "#¡VALOR!", "#N/D", "Err:502", "#1", "#A"])]
    [True, True, True, True, False, False]
    """
    if not isinstance(cell, str):
        return False
    if "#" in cell:
        is_error = pattern("cells", "error_value").fullmatch(cell.strip())
        return bool(is_error) and cell == cell.upper()
    is_code = ":" in cell and pattern("cells", "error_code").fullmatch(cell.strip())
    return bool(is_code) or cell == UNCALCULATED


def as_list(cell: object) -> tuple[str, ...]:
    """The names in a cell, which are separated by '|', or in a Python collection."""
    if isinstance(cell, str) and _PYTHON_LIST.fullmatch(cell):  # as pandas and NetworkX write one
        cell = cell.split("'")[1::2]
    elif isinstance(cell, str) or not isinstance(cell, Iterable):
        cell = as_text(cell).split("|")
    elif isinstance(cell, set | frozenset):
        cell = sorted(cell, key=str)
    return tuple(filter(None, map(as_text, cell)))


def as_truth(cell: object) -> bool | None:
    """Yes or no; None for anything else."""
    text = as_text(cell).casefold()
    if text in word_set("cells", "yes"):
        return True
    return False if text in word_set("cells", "no") else None
