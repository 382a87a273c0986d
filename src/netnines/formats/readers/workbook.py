"""Workbooks (xlsx, xls and ods), whose sheets hold the tables."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import Protocol

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.files.registry import READABLE, binary_format
from netnines.formats.files.text import Source
from netnines.formats.maps.drawing import Drawing
from netnines.formats.profiles import pattern, profile
from netnines.formats.readers import gnpy_sheets
from netnines.formats.readers.ofds_headers import ofds_table
from netnines.formats.readers.sheet import Sheet, damaged
from netnines.formats.tabular.even_rows import cells_at
from netnines.formats.tabular.grid import Row, missing_header
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.quantities import quantity_named
from netnines.formats.tabular.raw import MOST_JUDGED, RawTable
from netnines.formats.tabular.sample import sampled
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.status import status_of
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import FAILURE_COLUMNS, Kind
from netnines.model.errors import InputError, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.typed import as_number, as_text

_ALSO = {"links": ("line", "branch", "edge", "cable", "cables", "circuit", "circuits")}
_FILLER = re.compile(r"(?:data|list|table|sheet)$")
_MOST_SHEETS_CHECKED = 30
_MOST_TITLE_ROWS = 10


class _Book(Protocol):
    """The ``Book`` in the module that is named after the format."""

    names: list[str]
    hidden: set[str]

    def sheet(self, name: str) -> Sheet: ...


def read(document: Document) -> Draft | Drawing:
    def add_sheets(wanted: list[Kind]) -> list[Remark]:
        draft.tables |= {kind: table for kind in wanted if (table := book.named(kind)) is not None}
        if from_gnpy and "nodes" in draft.tables:
            gnpy_sheets.settle_nodes(draft.tables["nodes"])
        missing = [kind for kind in wanted if kind not in draft.tables]
        return [*book.unread_sheets(), *book.missed_tables(missing, draft.links)]

    book = Workbook(document.source, document.settings)
    if tables := book.ofds_tables():
        from netnines.formats.readers.wkt import read_ofds  # only maps need Shapely

        return read_ofds(tables, document.file)
    draft = Draft(book.table("links"), add_tables=add_sheets)
    if from_gnpy := gnpy_sheets.is_from_gnpy(draft.links):
        gnpy_sheets.settle_links(draft)
    return draft


def read_table(document: Document, kind: Kind) -> RawTable:
    return Workbook(document.source, document.settings).table(kind)


def _suggests(sheet: str, kind: Kind) -> bool:
    names = (*profile("headers")["sheets"][kind], *_ALSO.get(kind, ()))
    return _FILLER.sub("", header_key(sheet)) in names


def _seems_to_list_branches(name: str, sheet: Sheet) -> bool:
    other_branches = pattern("headers", "other_branches")
    is_so_named = _suggests(name, "links") or other_branches.match(header_key(name))
    return bool(is_so_named) and any(as_number(cell) for _, row in sheet.rows for cell in row)


def _gives_failure_data(sheet: Sheet, keys: set[str]) -> bool:
    """Whether a header names failure data, above figures in a row that one of ``keys`` labels."""
    for top, (_, cells) in enumerate(sheet.rows[:_MOST_TITLE_ROWS]):
        named = [at for at, cell in enumerate(cells[:MOST_JUDGED]) if quantity_named(as_text(cell))]
        for _, row in sheet.rows[top + 1 : top + MOST_JUDGED] if named else ():
            if not keys.isdisjoint(map(as_text, row[: named[0]])) and any(
                as_number(row[at]) for at in named if at < len(row)
            ):
                return True
    return False


def _differ(states: list[object]) -> bool:
    return len({status_of(text) or text for text in map(as_text, states) if text}) > 1


def _names_ends(sheet: Sheet, links: RawTable) -> bool:
    ends = {*map(as_text, links.column("source").cells)}
    return any(not ends.isdisjoint(map(as_text, row)) for _, row in sheet.rows[:MOST_JUDGED])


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


class Workbook:
    """A workbook, read a sheet at a time."""

    def __init__(self, source: Source, settings: Settings) -> None:
        self._file = source.file
        self._settings = settings
        format = binary_format(source.data) or READABLE["xlsx"]
        reader = import_module(f"netnines.formats.readers.{format.name}")
        with _faults_as_damage(self._file):
            self._book: _Book = reader.Book(source)
        self._names, self._hidden = self._book.names, self._book.hidden
        self._unread = list(self._names)
        self._unchecked: set[str] = set()
        self._sheets: dict[str, Sheet] = {}

    def ofds_tables(self) -> list[Sequence[Row]]:
        """The nodes and spans, if the workbook is one of the Open Fibre Data Standard."""
        names = {name.casefold(): name for name in self._names}
        wanted = [names[kind] for kind in ("nodes", "spans") if kind in names and "spans" in names]
        return [table for name in wanted if (table := ofds_table(self._sheet(name).rows))]

    def named(self, kind: Kind, names: list[str] | None = None) -> RawTable | None:
        """The table on the sheet that is named after its kind, unless that sheet is empty."""
        names = self._names if names is None else names
        usual = profile("headers")["sheets"][kind]
        called = [n for wanted in usual for n in names if header_key(n) == wanted]
        for name in sorted(called, key=self._hidden.__contains__):
            if rows := self._sheet(name).rows:
                table = self._table(name, kind)
                if table is None:
                    raise missing_header(rows, kind, self._settings, self._place(name))
                return table
        return None

    def table(self, kind: Kind) -> RawTable:
        """The sheet that is named after its kind, else the first whose header fits.

        Hidden sheets come last.
        """
        fault = InputError("the workbook is empty", "Check that it was saved", self._file)
        visible = [name for name in self._names if name not in self._hidden]
        for names in (visible, [name for name in self._names if name in self._hidden]):
            table = self.named(kind, names)
            for name in self._candidates(kind, names):
                if table is None:
                    table, rows = self._table(name, kind), self._sheet(name).rows
                    if table is None and rows and fault.line is None:
                        fault = missing_header(rows, kind, self._settings, self._place(name))
            if table is not None:
                if kind == "links":
                    self._warn_of_other_links(table)
                return table
        raise fault

    def _candidates(self, kind: Kind, names: list[str]) -> list[str]:
        """Those not named after another kind; first those with a name such as 'Line data'."""
        usual = profile("headers")["sheets"]
        others = {name for each, called in usual.items() if each != kind for name in called}
        kept = [name for name in names if header_key(name) not in others or len(self._names) == 1]
        return sorted(kept, key=lambda name: not _suggests(name, kind))

    def _passed_over(self, kind: Kind) -> Iterator[tuple[str, Sheet]]:
        """The visible sheets that were not read, and might hold such a table."""
        visible = [name for name in self._unread if name not in self._hidden]
        names = self._candidates(kind, visible)
        self._unchecked.update(names[_MOST_SHEETS_CHECKED:])
        for name in names[:_MOST_SHEETS_CHECKED]:
            with suppress(InputError):  # a sheet that is not read may be of any size
                yield name, self._sheet(name)

    def _warn_of_other_links(self, table: RawTable) -> None:
        rivals = [
            repr(name)
            for name, sheet in self._passed_over("links")
            if not pattern("headers", "not_the_network").search(name.casefold())
            and (self._has_links(sheet) or _seems_to_list_branches(name, sheet))
        ]
        if rivals:
            used = next(name for name in self._names if name not in self._unread)
            table.warn(
                "links-on-other-sheets",
                f"The links were read from sheet {used!r} alone, but there seem to be links in "
                f"{some(rivals)} too. Put all that count on one sheet, and hide the others.",
            )

    def missed_tables(self, kinds: list[Kind], links: RawTable) -> Iterator[Remark]:
        """Warnings of unread sheets with failure data, or with nodes that are not live."""
        missed: dict[str, str] = {}
        if not links.says_how_often:
            columns = [*links.columns.get("id", ()), *links.unread]
            ends = {as_text(c) for end in links.ends for c in end.cells}
            keys = {as_text(cell) for each in columns for cell in sampled(each.cells)} - ends
            remedy = "Put it in columns beside the links, or hide the sheet"
            for name, sheet in self._passed_over("links"):
                if _gives_failure_data(sheet, keys) and not self._has_links(sheet):
                    missed[name] = f"failure data of links or their types. {remedy}"
        for kind in kinds:
            remedy = f"Name it {kind!r} to have it read, or hide it"
            for name, sheet in self._passed_over(kind):
                if what := self._what_is_missed(sheet, kind, links):
                    missed.setdefault(name, f"{what} of {kind}. {remedy}")
        for name, what in missed.items():
            said = f"Sheet {name!r} was not read, but seems to hold {what}."
            yield warning("data-on-unread-sheet", said, self._place(name))
        if names := [repr(name) for name in self._unread if name in self._unchecked]:
            said = f"There are too many sheets to check for links or failure data: {some(names)}."
            yield warning("unchecked-sheets", f"{said} Hide those that hold none.", self._file)

    def _has_links(self, sheet: Sheet) -> bool:
        return sheet.with_header("links", self._settings) is not None

    def _what_is_missed(self, sheet: Sheet, kind: Kind, links: RawTable) -> str | None:
        if not (found := sheet.with_header(kind, self._settings)) or self._has_links(sheet):
            return None
        (_, headers), *rows = found[0][found[1].position :]
        matches = match_headers(kind, [*map(as_text, headers)], self._settings)
        if matches.keys() & FAILURE_COLUMNS:
            return "failure data"
        states = [c for each in matches.get("status", ()) for c in cells_at(rows, each.position)]
        return "the status" if _differ(states) and _names_ends(sheet, links) else None

    def unread_sheets(self) -> Iterator[Remark]:
        usual = profile("headers")["sheets"]["demands"]
        demands = [name for name in self._unread if header_key(name) in usual]
        for name in demands:
            said = f"Sheet {name!r} can give demands, which only traffic uses."
            yield assumption("sheet-of-demands", said, self._place(name))
        if names := some([repr(name) for name in self._unread if name not in demands]):
            used = some([repr(name) for name in self._names if name not in self._unread])
            said = f"Sheets not read: {names}. Read: {used}. To choose, name one 'links'."
            yield assumption("unread-sheets", said, self._file)

    def _place(self, sheet: str) -> str:
        return f"{self._file}, sheet {sheet}" if len(self._names) > 1 else self._file

    def _table(self, name: str, kind: Kind) -> RawTable | None:
        table = self._sheet(name).table(kind, self._settings, self._place(name))
        if table is not None:
            self._unread = [each for each in self._unread if each != name]
            if name in self._hidden:
                said = f"The {kind} were read from sheet {name!r}, which is hidden."
                table.warn("hidden-sheet", f"{said} Show it if it is current, or delete it.")
        return table

    def _sheet(self, name: str) -> Sheet:
        """Only the last sheet is kept, as each may be large."""
        if name not in self._sheets:
            with _faults_as_damage(self._file):
                self._sheets = {name: self._book.sheet(name)}
        return self._sheets[name]
