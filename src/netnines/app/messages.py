"""Errors and remarks for the page: plain words, a link to each control, a button for each fix."""

import os
import re
import tempfile
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from netnines.app.settings import CONTROLS, FIXABLE
from netnines.app.uploads import FOLDER_PREFIX
from netnines.model.errors import InputError, printable
from netnines.model.remarks import Remark
from netnines.model.text import Mention, Text
from netnines.reporting.plain_words import column_reading, in_words, plain, without_pointers

Message = list[str | dict[str, Any]]
"""Text, and controls: each has a ``label``, and an ``edit`` to make or a ``control`` to show."""

# An upload's path is the app's own, so the user is shown its name alone.
_UPLOAD_FOLDER = re.escape(os.path.join(tempfile.gettempdir(), FOLDER_PREFIX))
_UPLOAD_FOLDER += 2 * rf"\w+{re.escape(os.sep)}"


def error_message(error: InputError, settings: Mapping[str, Any]) -> Message:
    """
    >>> from netnines.model.text import fix
    >>> error = InputError("two ends are apart", "Give " + fix(snap_metres=120))
    >>> words, button = error_message(error, {})
    >>> words, button["label"]
    ('two ends are apart. Give “Snap distance (m): 120”.', 'Snap distance (m): 120')
    """
    return [*_words(error._text), *_buttons(error.fixes, settings, [])]


def in_plain(error: InputError) -> str:
    """For a page with no controls."""
    return re.sub(_UPLOAD_FOLDER, "", plain(error._text))


def message(text: Text, settings: Mapping[str, Any]) -> Message:
    """For the page's own hints."""
    return [*_words(text), *_buttons(text.fixes, settings, [])]


def remark_messages(
    remarks: Sequence[Remark], settings: Mapping[str, Any]
) -> dict[str, list[Message]]:
    """The warnings, and the rest as assumptions. A fix that several offer has one button."""
    offered: list[object] = []

    def worded(remark: Remark) -> Message:
        return [*_words(remark._text), *_buttons(remark.fixes, settings, offered)]

    warnings = [each for each in remarks if each.level == "warning"]
    alike, messages = Counter(each.code for each in warnings), [*map(worded, warnings)]
    for warning, parts in zip(warnings, messages, strict=True):
        if count := alike.pop(warning.code, 0):  # one code accepts all of its kind
            label = "Accept" if count == 1 else f"Accept all {count:,} of this kind"
            parts.append({"label": label, "edit": {"action": "accept", "code": warning.code}})
    others = (x for level in ("what-if", "assumption") for x in remarks if x.level == level)
    return {"warnings": messages, "assumptions": [worded(x) for x in others if x._text]}


def _words(text: Text) -> Message:
    """The first mention of an option leads to its control. A fix has its button instead."""
    parts: Message = []
    linked: set[str] = set()
    for part in without_pointers(text, kept=CONTROLS):
        words = Text((part,)).spelled(in_words)
        words = printable(re.sub(_UPLOAD_FOLDER, "", words))
        keyword = next(iter(part.keywords)) if isinstance(part, Mention) and not part.is_fix else ""
        if keyword in CONTROLS and keyword not in linked:
            linked.add(keyword)
            parts.append({"label": words, "control": keyword})
        elif parts and isinstance(parts[-1], str):
            parts[-1] += words
        else:
            parts.append(words)
    return parts


def _buttons(
    fixes: Iterable[Mapping[str, Any]], settings: Mapping[str, Any], offered: list[object]
) -> Iterator[dict[str, Any]]:
    """For each fix that the page can apply, that changes something, and that is not ``offered``."""
    for fix in fixes:
        new = {keyword: value for keyword, value in fix.items() if settings.get(keyword) != value}
        if "column" in new:  # a fix repeats the columns that are named already
            named = settings.get("column", {})
            new["column"] = {k: v for k, v in new["column"].items() if named.get(k) != v}
        if (
            any(each != {} for each in new.values())
            and new.keys() <= FIXABLE
            and new not in offered
        ):
            offered.append(new)
            label = " and ".join(_label(*each) for each in new.items())
            yield {"label": printable(label), "edit": {"action": "fix", "keywords": new}}


def _label(keyword: str, value: Any) -> str:
    """A fix in words is a button's label in quotes, or else says what to read as what."""
    words = in_words(keyword, value)
    if keyword == "column" and isinstance(value, Mapping):
        words = " and ".join(column_reading(*each) for each in value.items())
    is_reading = keyword in ("column", "sheet") and "” as " in words
    return f"Read {words}" if is_reading else words.replace("“", "").replace("”", "")
