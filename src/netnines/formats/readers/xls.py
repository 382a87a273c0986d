"""The workbooks of Excel 97 to 2003."""

import io
from contextlib import suppress

import xlrd

from netnines.formats.files.text import Source, require_small
from netnines.formats.readers.cell_styles import Style, style_of
from netnines.formats.tabular.merged_cells import Grid, Merge
from netnines.formats.tabular.sheet import Looks, Sheet


class Book:
    """The format itself keeps a sheet within the limit on cells."""

    def __init__(self, source: Source) -> None:
        self._file = source.file
        self._book = book = xlrd.open_workbook(
            file_contents=source.data,
            logfile=io.StringIO(),
            formatting_info=True,
            on_demand=True,
            ragged_rows=True,
        )
        self.names: list[str] = book.sheet_names()
        shown = zip(self.names, book._sheet_visibility, strict=False)  # else all are loaded
        self.hidden = {name for name, hidden in shown if hidden}
        self._styles = [
            style_of(book.format_map[each.format_key].format_str or "")._replace(
                struck=bool(book.font_list[each.font_index].struck_out)
            )
            for each in book.xf_list
        ]

    def sheet(self, name: str) -> Sheet:
        looks, characters = Looks(), 0
        found = self._book.sheet_by_name(name)
        self._book.unload_sheet(name)
        grid: Grid = []
        for row in range(found.nrows):
            grid.append(cells := found.row_values(row))
            while cells and cells[-1] == "":
                cells.pop()
            for column, value in enumerate(cells):
                if value != "":
                    characters += len(value) if isinstance(value, str) else 0
                    style = self._styles[found.cell_xf_index(row, column)]
                    cells[column] = self._seen(value, found.cell_type(row, column), style)
                    if style.struck:
                        looks.struck.add((row, column))
        require_small(characters, self._file)
        while grid and not grid[-1]:
            grid.pop()
        looks.hidden_rows = {row for row, info in found.rowinfo_map.items() if info.hidden}
        looks.merges = [Merge(range(*each[:2]), range(*each[2:])) for each in found.merged_cells]
        return Sheet(name, grid, looks, self._file)

    def _seen(self, value: float, type: int, style: Style) -> object:
        if type == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(value, "#ERROR")
        if type == xlrd.XL_CELL_BOOLEAN:
            return bool(value)
        if type == xlrd.XL_CELL_TEXT:
            return value
        if (shown := style.shown(value)) is not None:
            return shown
        if type == xlrd.XL_CELL_DATE:
            with suppress(OverflowError, ValueError):
                return xlrd.xldate_as_datetime(value, self._book.datemode)
        return value
