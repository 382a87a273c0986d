"""Which code page a file that is not UTF-8 was saved in.

A table holds a few names, too few for letter statistics. So each reading is judged by whether its
words could be spelled so in one language.
"""

# ruff: noqa: RUF001

import io
import re
import unicodedata
from collections.abc import Callable, Collection
from functools import partial
from itertools import islice

_SAMPLE_LINES = 200
_SAMPLE_BYTES = 1 << 14
_WESTERN = "äöüß áéíóúñü àâçéèêëîïôûùœ ãõáéíóúâêôçà àèéìòù åäöé æøåé áéíóúðæöÞ àèéíòóúïüç"
_CENTRAL = "ąćęłńóśźż áčďéěíňóřšťúůýž áäčďéíľĺňóôŕšťúýž áéíóöőúüű čćđšž ăâîşţ"
_TURKISH = "çğıöşüâİ"
_SIGNS = "\u00a0°·×€£¥§±²³µ–—’«»„“”、。・ー（）"
_VOWELS = "aeiouyæøœıаеёиоуыэюяіαεηιουω"
# Characters that are common in the names of places and plant.
_JAPANESE = (
    "東京大阪名古屋札幌福岡横浜神戸仙台広島川崎千葉山田本中野新北南西市町局所支店宮沢松長高井谷"
)
_CHINESE = "北京上海广州深圳天津重庆成都武汉南西安杭东山江河湖宁阳沈长沙郑济青岛连市县站中心机房城"
_KOREAN = "서울부산대구인천광주전수원제성남동북강경기청포항창안양고용시군역국사본센터지점"
_WORD = re.compile(r"[A-Za-z\x80-\U0010ffff]+")


def guess_code_page(data: bytes, names: Collection[str] = ()) -> tuple[str, str | None]:
    """The code page; and one of the user's ``names``, if that settled it."""
    lines = (line for line in io.BytesIO(data) if not line.isascii())
    sample = b"".join(islice(lines, _SAMPLE_LINES))[:_SAMPLE_BYTES]
    scores = {page: judge(sample.decode(page, "ignore")) for page, judge in _JUDGES.items()}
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


def _alphabetic(alphabets: str, text: str, latin: bool = True) -> float:
    """The mean plausibility of the characters beyond ASCII, in the language that fits best."""
    found = [
        (word[at], _fit(word, at, latin))
        for word in dict.fromkeys(_WORD.findall(text))
        for at in range(len(word))
        if not word[at].isascii()
    ]
    return max(
        sum(fit * (1 if sign in known else 0.4) for sign, fit in found) / max(len(found), 1)
        for known in (each + each.upper() + _SIGNS for each in alphabets.split())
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


def _east_asian(standard: str, first: bytes, last: bytes, usual: str, text: str) -> float:
    """Each national standard has its common characters from ``first`` to ``last``."""
    scores = []
    for run in re.finditer(r"[^\0-\x7f]+", text):
        # An accented letter and the plain one after it can pass for one wide character.
        in_a_word = re.search("[a-z]", text[max(run.start() - 1, 0) : run.end() + 1])
        for sign in run[0]:
            if sign in usual or (usual is _JAPANESE and "ぁ" <= sign <= "ヶ"):
                score = 1.1
            else:
                common = first <= sign.encode(standard, "ignore") <= last or sign in _SIGNS
                score = (0.9 if usual is _KOREAN else 0.85) if common else 0.2
            scores.append(score * (0.5 if in_a_word and len(run[0]) == 1 else 1))
    return sum(scores) / max(len(scores), 1)


_western = partial(_alphabetic, _WESTERN)
_japanese = partial(_east_asian, "euc_jp", b"\xb0\xa1", b"\xcf\xd3", _JAPANESE)
_cyrillic = partial(_alphabetic, "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ", latin=False)

# The first wins a tie.
_JUDGES: dict[str, Callable[[str], float]] = {
    "cp1252": _western,
    "cp1250": partial(_alphabetic, _CENTRAL),
    "cp1254": partial(_alphabetic, _TURKISH),
    "mac_roman": _western,
    "cp850": _western,
    "cp1251": _cyrillic,
    "cp1253": partial(_alphabetic, "αβγδεζηθικλμνξοπρσςτυφχψωάέήίόύώϊϋ", latin=False),
    "cp866": _cyrillic,
    "cp932": _japanese,
    "gbk": partial(_east_asian, "gb2312", b"\xb0\xa1", b"\xd7\xf9", _CHINESE),
    "euc_jp": _japanese,
    "cp949": partial(_east_asian, "euc_kr", b"\xb0\xa1", b"\xc8\xfe", _KOREAN),
    "big5": partial(_east_asian, "big5", b"\xa4\x40", b"\xc6\x7e", "台臺北中南高雄新竹桃園東港"),
}
