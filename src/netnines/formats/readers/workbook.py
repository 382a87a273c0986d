"""Workbooks (xlsx, xls and ods), whose sheets hold the tables."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from typing import Protocol

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.files.registry import READABLE, binary_format
from netnines.formats.maps.drawing import Drawing
from netnines.formats.readers import gnpy_sheets
from netnines.formats.readers.book import Book
from netnines.formats.tabular.sheet import Sheet, damaged
from netnines.model.columns import Kind
from netnines.model.errors import InputError
from netnines.model.remarks import Remark


class _Book(Protocol):
    """The ``Book`` in the module that is named after the format."""

    names: list[str]
    hidden: set[str]

    def sheet(self, name: str) -> Sheet: ...


def read(document: Document) -> Draft | Drawing:
    opened = book(document)
    names = {name.casefold(): name for name in opened.names}
    if "spans" in names:
        from netnines.formats.readers.wkt import read_ofds  # only maps need Shapely

        sheets = (opened.sheet(names[kind]).rows for kind in ("nodes", "spans") if kind in names)
        if drawing := read_ofds(sheets, document.file):
            return drawing
    draft = opened.draft()
    if gnpy_sheets.is_from_gnpy(draft.links):
        gnpy_sheets.settle_links(draft)
        add_sheets = draft.add_tables

        def add_gnpy_sheets(wanted: list[Kind]) -> list[Remark]:
            remarks = add_sheets(wanted)
            if "nodes" in draft.tables:
                gnpy_sheets.settle_nodes(draft.tables["nodes"])
            return remarks

        draft.add_tables = add_gnpy_sheets
    return draft


def book(document: Document, kind: Kind = "links") -> Book:
    format = binary_format(document.data) or READABLE["xlsx"]
    reader = import_module(f"netnines.formats.readers.{format.name}")
    with _faults_as_damage(document.file):
        opened: _Book = reader.Book(document.source)

    def sheet(name: str) -> Sheet:
        with _faults_as_damage(document.file):
            return opened.sheet(name)

    return Book(document, opened.names, sheet, opened.hidden)


@contextmanager
def _faults_as_damage(file: str) -> Iterator[None]:
    """Whatever a library raises on a workbook, the user's remedy is the same."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:  # a panic in a library's Rust is not an Exception
        if isinstance(error, InputError) and error.code in ("too-large", "xml-entities"):
            raise
        raise damaged(file) from None
