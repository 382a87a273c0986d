"""What a workbook's styles say about a cell's meaning (ECMA-376, part 1, 18.8.30 and 18.8.31)."""

import datetime
import re
from typing import NamedTuple

from netnines.formats.files.markup import Element
from netnines.formats.tabular.synonyms import header_key
from netnines.model.typed import EXACT, NumberWithUnit
from netnines.model.units import HOURS, KM

_BUILT_IN = {"9": "0%", "10": "0.00%", "22": "m/d/yy h:mm"} | dict.fromkeys(
    ("18", "19", "20", "21", "45", "46", "47"), "h:mm"
)
_TOKEN = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]|general|[0#?]e[+-]|.', re.IGNORECASE)
_LONGEST_CODE = 255
_LONGEST_DURATION_DAYS = 3660  # a larger serial number is a date


class Style(NamedTuple):
    """``unit`` is the text after the number, which is shown divided by ``divisor``."""

    percent: bool = False
    duration: bool = False
    unit: str = ""
    divisor: int = 1
    struck: bool = False

    def shown(self, number: float) -> object:
        """The number as a person sees it; None where the style adds nothing."""
        if self.percent:
            return f"{EXACT.create_decimal(repr(number)).scaleb(2, EXACT):f}%"
        if self.duration and 0 <= number < _LONGEST_DURATION_DAYS:
            return datetime.timedelta(days=number)
        return NumberWithUnit(number / self.divisor, self.unit) if self.unit else None


def telling_styles(styles: Element) -> dict[int, Style]:
    """The cell styles that bear on meaning, by their index."""
    codes = _BUILT_IN | {
        each.attributes.get("numFmtId", ""): each.attributes.get("formatCode", "")
        for holder in styles.all("numFmts")
        for each in holder.children
    }
    formats = {number: style_of(code) for number, code in codes.items()}
    fonts = [font for holder in styles.all("fonts") for font in holder.children]
    struck = {
        str(at)
        for at, font in enumerate(fonts)
        if any(each.attributes.get("val") not in ("0", "false") for each in font.all("strike"))
    }
    found = (
        formats.get(each.attributes.get("numFmtId", ""), Style())._replace(
            struck=each.attributes.get("fontId") in struck
        )
        for holder in styles.all("cellXfs")
        for each in holder.children
    )
    return {at: style for at, style in enumerate(found) if style != Style()}


def style_of(code: str) -> Style:
    """What a number format does to positive numbers.

    >>> style_of("0.0%").percent, style_of('0.0"%"').unit, style_of("[h]:mm").duration
    (True, '%', True)
    """
    tokens = _TOKEN.findall(code[:_LONGEST_CODE])
    if ";" in tokens:
        tokens = tokens[: tokens.index(";")]
    signs = [token.lower().strip("[]")[:2] for token in tokens if token[0] not in '"\\_*']
    digits = [at for at, t in enumerate(tokens) if t[0] in "0#?" or t.lower() == "general"]
    if "%" in signs:
        return Style(percent=True)
    if not {"h", "hh", "s", "ss", "mm"}.isdisjoint(signs):
        return Style(duration=True)
    if not digits:
        return Style()
    after = tokens[digits[-1] + 1 :]
    thousands = next((at for at, token in enumerate(after) if token != ","), len(after))
    text = "".join(token for token in after[thousands:] if token[0] not in "_*[")
    unit = re.sub(r'["\\]', "", text).strip(" ()")
    key = header_key(unit)
    # In '0,"k"' the letter only undoes the division.
    if not key or (thousands and key not in KM and key not in HOURS) or (thousands and unit == "M"):
        return Style()
    return Style(unit=unit, divisor=1000**thousands)
