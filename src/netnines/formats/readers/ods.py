"""OpenDocument spreadsheets (ODF 1.3, part 3, chapter 9), as LibreOffice writes them."""

import datetime
import re
from collections.abc import Iterator
from contextlib import suppress

from netnines.formats.files.archive import Archive
from netnines.formats.files.markup import Element, parse_xml
from netnines.formats.files.text import Source, require_small
from netnines.formats.readers.cell_styles import Style
from netnines.formats.tabular.cells import UNCALCULATED, is_error_value
from netnines.formats.tabular.merged_cells import Grid, Merge
from netnines.formats.tabular.sheet import (
    MOST_CELLS,
    Looks,
    Sheet,
    damaged,
    too_many_cells,
)
from netnines.model.typed import NumberWithUnit

# The tree keeps no order between text and elements, so those inside a paragraph go first.
_SPACE = re.compile(rb"<text:(?:s|tab|line-break)(?:\s[^<>]*+)?(?:(?<=/)|/)>")
_MARKUP = re.compile(rb"</?text:(?:span|a)(?:[\s/][^<>]*+)?>")
_DURATION = re.compile(r"P(?:([0-9]+)D)?T(?:([0-9]+)H)?(?:([0-9]+)M)?(?:([0-9.]+)S)?")
_WITH_UNIT = re.compile(r"-?([0-9][0-9.,\s]*+)([^\W\d_][^0-9]*|%)")
_ROW_HOLDERS = ("table-row-group", "table-header-rows", "table-rows")
_MOST_ROWS = 1 << 20  # as in a spreadsheet


def _own(element: Element) -> dict[str, str]:
    """Its attributes without their namespaces. The first of a name is the standard's."""
    return {key.rpartition("}")[2]: value for key, value in reversed(element.attributes.items())}


class Book:
    def __init__(self, source: Source) -> None:
        self._file = source.file
        content = Archive(source).member("content.xml").data
        root = parse_xml(_MARKUP.sub(b"", _SPACE.sub(b" ", content)), self._file)
        bodies = [each for body in root.all("body") for each in body.all("spreadsheet")]
        if not bodies:
            raise damaged(self._file)
        self._tables = {_own(each).get("name", ""): each for each in bodies[0].all("table")}
        looks = [
            (_own(style).get("name"), _own(each))
            for held in root.all("automatic-styles")
            for style in held.children
            for each in style.children
        ]
        unseen = {name for name, each in looks if each.get("display") == "false"}
        self._struck = {n for n, e in looks if e.get("text-line-through-style", "none") != "none"}
        self.names = list(self._tables)
        self.hidden = {
            n for n, each in self._tables.items() if _own(each).get("style-name") in unseen
        }

    def sheet(self, name: str) -> Sheet:
        """Rows and cells may be repeated a million times, so only the filled ones are made."""
        grid: Grid = []
        looks = Looks()
        row = width = characters = 0
        for element, folded in _rows(self._tables[name], False):
            times, cells = self._count(_own(element), "number-rows-repeated"), list[object]()
            column, struck = 0, list[int]()
            for cell in element.children:
                own = _own(cell)
                repeats = self._count(own, "number-columns-repeated")
                if cell.tag == "table-cell" and (value := self._value(cell, own)) != "":
                    width = max(width, column + repeats)
                    characters += len(value) * repeats * times if isinstance(value, str) else 0
                    if (row + times) * width > MOST_CELLS:
                        raise too_many_cells(name, self._file)
                    cells += [""] * (column - len(cells)) + [value] * repeats
                    if own.get("style-name") in self._struck:
                        struck += range(column, column + repeats)
                    down, across = (
                        self._count(own, f"number-{n}-spanned") for n in ("rows", "columns")
                    )
                    if down * across > 1:
                        looks.merges.append(
                            Merge(range(row, row + down), range(column, column + across))
                        )
                column += repeats
            require_small(characters, self._file)
            if cells:
                if row + times > _MOST_ROWS:
                    raise too_many_cells(name, self._file)
                grid += ([] for _ in range(row - len(grid)))
                grid += (cells.copy() for _ in range(times))
                looks.struck.update((at, each) for each in struck for at in range(row, row + times))
                if folded or _own(element).get("visibility", "visible") != "visible":
                    looks.hidden_rows.update(range(row, row + times))
            row += times
        return Sheet(name, grid, looks, self._file)

    def _count(self, attributes: dict[str, str], name: str) -> int:
        text = attributes.get(name, "1")
        if not re.fullmatch(r"[1-9][0-9]{0,17}", text):
            raise damaged(self._file)
        return int(text)

    def _value(self, cell: Element, own: dict[str, str]) -> object:
        shown, type = "\n".join(each.text for each in cell.all("p")), own.get("value-type")
        if is_error_value(shown):
            return shown
        if "formula" in own and not type and not cell.all("p"):
            return UNCALCULATED
        with suppress(KeyError, ValueError, OverflowError):
            if type == "percentage":
                return Style(percent=True).shown(float(own["value"]))
            if type in ("float", "currency"):
                return _with_unit(float(own["value"]), shown)
            if type == "boolean":
                return own["boolean-value"] == "true"
            if type == "date":
                return datetime.datetime.fromisoformat(own["date-value"])
            if type == "time" and (found := _DURATION.fullmatch(own["time-value"])):
                days, hours, minutes, seconds = (float(each or 0) for each in found.groups())
                return datetime.timedelta(days, seconds, minutes=minutes, hours=hours)
        return shown or own.get("string-value", "")


def _rows(holder: Element, folded: bool) -> Iterator[tuple[Element, bool]]:
    for child in holder.children:
        if child.tag == "table-row":
            yield child, folded
        elif child.tag in _ROW_HOLDERS:
            yield from _rows(child, folded or _own(child).get("display") == "false")


def _with_unit(number: float, shown: str) -> object:
    """A number format may add a unit, and may show thousands: 12500 as '12.5 km'."""
    if not (found := _WITH_UNIT.fullmatch(shown)):
        return number
    digits = re.sub(r"\s", "", found[1])
    readings = (digits.replace(",", ""), digits.replace(".", "").replace(",", "."))
    for divisor in (1, 1e3, 1e6):
        for text in readings:
            with suppress(ValueError):
                if abs(float(text) - abs(number) / divisor) <= 0.5:
                    return NumberWithUnit(number / divisor, found[2].strip())
    return number
