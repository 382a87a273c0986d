"""The workbooks of Excel since 2007."""

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from netnines.formats.files.text import Source
from netnines.formats.readers.sheet import Sheet
from netnines.formats.readers.sheet_parts import Parts, faults_as_damage


class Book:
    def __init__(self, source: Source) -> None:
        self._file = source.file
        self._parts = Parts(source)
        with faults_as_damage(self._file):
            self._book = CalamineWorkbook.from_filelike(self._parts.repacked())
            sheets = self._book.sheets_metadata
        self.names = [sheet.name for sheet in sheets if sheet.typ == SheetTypeEnum.WorkSheet]
        self.hidden = {each.name for each in sheets if each.visible != SheetVisibleEnum.Visible}

    def sheet(self, name: str) -> Sheet:
        with faults_as_damage(self._file):
            looks = self._parts.looks(name)
            grid = self._book.get_sheet_by_name(name).to_python(skip_empty_area=False)
        return Sheet(name, grid, looks, self._file)
