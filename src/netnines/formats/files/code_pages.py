"""Which code page a file that is not UTF-8 was saved in.

A table holds a few names, too few for letter statistics. So each reading is judged by whether its
words could be spelled so in one language.
"""

# ruff: noqa: RUF001

import io
import re
import unicodedata
from collections.abc import Collection
from itertools import islice
from typing import Any

from netnines.formats.profiles import profile

_SAMPLE_LINES = 200
_SAMPLE_BYTES = 1 << 14
_SIGNS = "\u00a0°·×€£¥§±²³µ–—’«»„“”、。・ー（）"
_VOWELS = "aeiouyæøœıаеёиоуыэюяіαεηιουω"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


def guess_code_page(data: bytes, names: Collection[str] = ()) -> tuple[str, str | None]:
    """The code page; and one of the user's ``names``, if that settled it."""
    lines = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(islice(lines, _SAMPLE_LINES))[:_SAMPLE_BYTES]
    known, scores = profile("code_pages"), {}
    for page, name in known["pages"]:
        script = known["scripts"][name]
        judge = _alphabetic if "alphabets" in script else _east_asian
        scores[page] = judge(sample.decode(page, "ignore"), script)
    wanted = [name for name in names if not name.isascii()]
    best = None
    for page in sorted(scores, key=lambda page: -scores[page]):
        try:
            text = data.decode(page)
        except UnicodeError:
            continue
        if all(name in text for name in wanted):
            return page, wanted[0] if wanted else None
        best = best or page
    return best or "latin-1", None


def _is_vowel(letter: str) -> bool:
    return unicodedata.normalize("NFD", letter.lower())[0] in _VOWELS


def _alphabetic(text: str, script: dict[str, Any]) -> float:
    """The mean plausibility of the characters beyond ASCII, in the language that fits best."""
    found = [
        (word[at], _fit(word, at, script["latin"]))
        for word in dict.fromkeys(_WORD.findall(text))
        for at in range(len(word))
        if not word[at].isascii()
    ]
    return max(
        sum(fit * (1 if sign in known else 0.4) for sign, fit in found) / max(len(found), 1)
        for known in (each + each.upper() + _SIGNS for each in script["alphabets"])
    )


def _fit(word: str, at: int, latin: bool) -> float:
    sign, before, after = word[at], word[at - 1 : at], word[at + 1 : at + 2]
    beside = before + after
    if not sign.isalpha() or sign == "µ":
        if sign not in _SIGNS or not beside.isascii():
            return 0.0
        if sign in "\u00a0–—’·":
            return 0.75 if beside else 1.0
        return 0.1 if len(beside) == 2 else 0.6 if beside else 1.0
    if sign.isupper() and (before.islower() or (before and after.islower())):
        return 0.1
    if sign.islower() and after.isupper() and sign != "ß":
        return 0.2
    if not latin:
        return 0.1 if any(map(str.isascii, beside)) or not beside else 0.95
    if len(word) > 2 and not any(map(str.isascii, word[max(at - 2, 0) : at + 3])):
        return 0.2
    fit = 1.0 if any(map(str.isascii, word)) else 0.5
    if not before and sign.islower():
        fit *= 0.85
    # Three vowels in a row are rare, and so are three consonants.
    alike = len(beside) == 2 and _is_vowel(before) == _is_vowel(sign) == _is_vowel(after)
    return fit * (0.7 if alike else 1.0)


def _east_asian(text: str, script: dict[str, Any]) -> float:
    """Each national standard has its common characters from ``first`` to ``last``."""
    first, last = map(bytes.fromhex, script["common"])
    standard, scores = script["standard"], []
    for run in re.finditer(r"[^\0-\x7f]+", text):
        # An accented letter and the plain one after it can pass for one wide character.
        in_a_word = re.search("[a-z]", text[max(run.start() - 1, 0) : run.end() + 1])
        for sign in run[0]:
            if sign in script["usual"] or (script.get("kana") and "ぁ" <= sign <= "ヶ"):
                score = 1.1
            else:
                common = first <= sign.encode(standard, "ignore") <= last or sign in _SIGNS
                score = script["score"] if common else 0.2
            scores.append(score * (0.5 if in_a_word and len(run[0]) == 1 else 1))
    return sum(scores) / max(len(scores), 1)
