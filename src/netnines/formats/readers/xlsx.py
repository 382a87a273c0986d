"""The workbooks of Excel since 2007.

A library reads the values. What it does not tell is read here from the parts of the archive: sizes,
errors, formats, and hidden and merged cells.
"""

import io
import posixpath
import re
import zipfile
from contextlib import suppress
from functools import cache

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from netnines.formats.files.archive import Archive
from netnines.formats.files.markup import Element, parse_xml
from netnines.formats.files.text import Source, require_small
from netnines.formats.readers.cell_styles import Style, telling_styles
from netnines.formats.tabular.cells import UNCALCULATED
from netnines.formats.tabular.merged_cells import Merge
from netnines.formats.tabular.sheet import (
    MOST_CELLS,
    Looks,
    Sheet,
    damaged,
    too_many_cells,
)

_CELL = re.compile(rb"<(?:\w{1,9}:)?c(\s[^<>]*+)?(?<!/)>")
_CELL_END = re.compile(rb"</(?:\w{1,9}:)?c>|\Z")
_REFERENCE = re.compile(rb"""\sr\s*=\s*["']([A-Za-z]{1,9})([0-9]{1,19})""")
_ROW_NUMBER = re.compile(rb"""<(?:\w{1,9}:)?row\s[^<>]{0,200}?\br\s*=\s*["']([0-9]{1,19})""")
_STYLE = re.compile(rb"""\ss=["']([0-9]{1,9})""")
_FORMULA = re.compile(rb"<(?:\w{1,9}:)?f[\s>/]")
_VALUE = re.compile(rb"<(?:\w{1,9}:)?v>([^<]+)")
_MERGED = re.compile(
    rb"""mergeCell\s+ref=["']([A-Z]{1,3})([1-9][0-9]{0,6}):([A-Z]{1,3})([0-9]{1,7})["']"""
)
_HIDDEN_ROW = re.compile(rb"""<(?:\w{1,9}:)?row\s(?=[^<>]{0,400}?\bhidden=["'][1t])[^<>]*+""")
_TEXT_END = re.compile(rb"</(?:\w{1,9}:)?si>|<(?:\w{1,9}:)?si/>")
_SHARED_TEXT = re.compile(rb"""t=["']s["'][^<>]{0,200}>\s*+<(?:\w{1,9}:)?v>([0-9]{1,9})""")
_STRING_COUNT = re.compile(rb"""uniqueCount\s*=\s*["']\+?([0-9]{1,20})""")


class Book:
    """Its parts are checked against the limits before the library sees them."""

    def __init__(self, source: Source) -> None:
        self._file, archive = source.file, Archive(source)
        require_small(archive.unpacked_size, self._file)
        self._parts = {name.lower(): archive.content(name) for name in archive.names}
        for name, content in self._parts.items():
            if name.endswith((".xml", ".rels")) and b"<!ENTITY" in content:
                parse_xml(content, self._file)
            count = _STRING_COUNT.search(content, 0, 4096)
            if count and int(count[1]) > len(content):
                raise damaged(self._file)
        book = self._xml("xl/workbook.xml")
        self._sheets = self._sheet_parts(book)
        styled = "xl/styles.xml" in self._parts
        self._styles = telling_styles(self._xml("xl/styles.xml")) if styled else {}
        self._calculation = next((each.attributes for each in book.all("calcPr")), {})
        self._book = CalamineWorkbook.from_filelike(self._repacked(archive.names))
        sheets = self._book.sheets_metadata
        self.names = [sheet.name for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        self.hidden = {each.name for each in sheets if each.visible != SheetVisibleEnum.Visible}

    def sheet(self, name: str) -> Sheet:
        looks = self._looks(name)
        grid = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Sheet(name, grid, looks, self._file)

    def _repacked(self, names: list[str]) -> io.BytesIO:
        """The parts as they were checked: an archive can show another reader other content."""
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as archive:
            for name in names:
                archive.writestr(zipfile.ZipInfo(name), self._parts[name.lower()])
        packed.seek(0)
        return packed

    def _xml(self, name: str) -> Element:
        return parse_xml(self._parts[name], self._file)

    def _sheet_parts(self, book: Element) -> dict[str, bytes]:
        targets = {
            each.attributes.get("Id"): each.attributes.get("Target", "")
            for each in self._xml("xl/_rels/workbook.xml.rels").children
        }
        sheets = {}
        for sheet in book.descendants("sheet"):
            code = next((v for k, v in sheet.attributes.items() if k.endswith("}id")), None)
            part = posixpath.normpath(posixpath.join("/xl", targets.get(code, ""))).lower()
            sheets[sheet.attributes.get("name", "")] = self._parts.get(part.lstrip("/"))
        return {name: content for name, content in sheets.items() if content is not None}

    def _looks(self, sheet: str) -> Looks:
        """What a person sees in a sheet, where the library would report something else.

        Refuses a sheet whose cells span more than the limit: the library fills the whole span.
        """
        content = self._sheets[sheet]
        require_small(self._text_size(content), self._file)
        found = Looks(merges=[*map(_merge, _MERGED.findall(content))])
        results: dict[tuple[int, int], bytes] = {}
        rows = columns = 1
        unnumbered = False
        special = self._styles or b't="e"' in content or _FORMULA.search(content)
        for cell in _CELL.finditer(content):
            if not (reference := _REFERENCE.search(cell[1] or b"")):
                unnumbered = True
                continue
            row, column = int(reference[2]), _column_number(reference[1])
            rows, columns = max(rows, row), max(columns, column)
            if special and row:
                self._look_at(content, cell, (row - 1, column - 1), found, results)
        if unnumbered:
            lines = content.split(b"row>")
            rows = max([rows, *map(int, _ROW_NUMBER.findall(content))]) + content.count(b"row")
            columns += max(len(_CELL.findall(line)) for line in lines)
        if rows * columns > MOST_CELLS:
            raise too_many_cells(sheet, self._file)
        found.corrections |= dict.fromkeys(self._uncalculated(results), UNCALCULATED)
        found.stale_formulas = (
            bool(results)
            and self._calculation.get("calcOnSave") in ("0", "false")
            and self._calculation.get("calcMode") == "manual"
        )
        hidden = _HIDDEN_ROW.findall(content) if b"hidden" in content else []
        found.hidden_rows = {int(row) - 1 for tag in hidden for row in _ROW_NUMBER.findall(tag)}
        return found

    def _uncalculated(self, results: dict[tuple[int, int], bytes]) -> list[tuple[int, int]]:
        """Libraries that write formulas store nothing or 0 as each result, and ask for a
        calculation on opening. Only Excel, which does calculate, writes a chain of them."""
        empty = [place for place, result in results.items() if result in (b"", b"0")]
        asked = self._calculation.get("fullCalcOnLoad") in ("1", "true")
        if "xl/calcchain.xml" not in self._parts and (asked or len(empty) == len(results)):
            return empty
        return [place for place in empty if not results[place]]

    def _text_size(self, sheet: bytes) -> int:
        sizes = [
            len(text) for text in _TEXT_END.split(self._parts.get("xl/sharedstrings.xml", b""))
        ]
        used = (int(index) for index in _SHARED_TEXT.findall(sheet))
        return sum(sizes[index] for index in used if index < len(sizes))

    def _look_at(
        self,
        content: bytes,
        cell: re.Match[bytes],
        place: tuple[int, int],
        found: Looks,
        results: dict[tuple[int, int], bytes],
    ) -> None:
        """Add one cell to what was found, and to the formulas' stored results."""
        attributes = cell[1].replace(b"'", b'"')
        end = _CELL_END.search(content, cell.end(), cell.end() + 10_000)
        inside = content[cell.end() : end.start() if end else cell.end()]
        value = stored[1] if (stored := _VALUE.search(inside)) else b""
        index = _STYLE.search(attributes)
        style = self._styles.get(int(index[1]) if index else 0, Style())
        numeric = b" t=" not in attributes or b't="n"' in attributes
        if style.struck:
            found.struck.add(place)
        if b't="e"' in attributes:
            found.corrections[place] = value.decode(errors="replace") or "#ERROR"
        elif _FORMULA.search(inside) and (numeric or value):
            results[place] = value if numeric else b"text"
        if numeric:
            with suppress(ValueError):
                if (shown := style.shown(float(value))) is not None:
                    found.corrections[place] = shown


def _merge(corners: tuple[bytes, ...]) -> Merge:
    left, top, right, bottom = corners
    columns = range(_column_number(left) - 1, _column_number(right))
    return Merge(range(int(top) - 1, int(bottom)), columns)


@cache
def _column_number(letters: bytes) -> int:
    number = 0
    for letter in letters.upper():
        number = 26 * number + letter - ord("A") + 1
    return number
