"""Files that hold several tables by name: a workbook's sheets, a text's sections, JSON's lists."""

from collections.abc import Callable, Collection, Iterator
from contextlib import suppress
from functools import lru_cache

from netnines.formats.assemble.build import Draft
from netnines.formats.checks.sheets import missed_tables, other_links
from netnines.formats.files.document import Document
from netnines.formats.files.text import SHEETS_BELOW
from netnines.formats.profiles import pattern, profile
from netnines.formats.tabular.by_type import join_types
from netnines.formats.tabular.grid import missing_header
from netnines.formats.tabular.naming import TYPES
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.sheet import Sheet
from netnines.formats.tabular.synonyms import header_key
from netnines.model.columns import Kind
from netnines.model.errors import InputError, some
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, option

_MOST_SHEETS_CHECKED = 30


def kind_called(sheet: str) -> str | None:
    """The table that a sheet is named after.

    >>> [*map(kind_called, ["Edges", "NODES_TABLE", "Notes"])]
    ['links', 'nodes', None]
    """
    keys = {header_key(sheet), header_key(sheet.removesuffix("_TABLE"))}
    usual = profile("headers")["sheets"]
    return next((kind for kind in usual if not keys.isdisjoint(usual[kind])), None)


class Book:
    """``sheet`` gives the sheet of a name. ``noun`` is what the format calls one."""

    def __init__(
        self,
        document: Document,
        names: list[str],
        sheet: Callable[[str], Sheet],
        hidden: Collection[str] = (),
        noun: str = "sheet",
    ) -> None:
        self._document = document
        self._file, self._settings = document.file, document.settings
        self.names, self._hidden, self._noun = names, hidden, noun
        self.sheet = lru_cache(maxsize=1)(sheet)  # each may be large
        self._below = [name for name in names if name.startswith(SHEETS_BELOW)]
        self._read: list[str] = []
        self._unchecked: set[str] = set()

    def draft(self) -> Draft:
        """The links, and on demand the sheets that are named for nodes and groups."""

        def add_sheets(wanted: list[Kind]) -> list[Remark]:
            draft.tables |= {k: table for k in wanted if (table := self.named(k)) is not None}
            for name in self._chosen(TYPES) or ():
                join_types([first, *more, *draft.tables.values()], self.sheet(name), self._settings)
                self._read.append(name)
            missing = [k for k in wanted if k not in draft.tables and self._chosen(k) is None]
            remarks = [*missed_tables(self._passed_over, missing, draft.links, self._settings)]
            if self._chosen("links") is None:
                remarks += other_links(self._passed_over, self._read[0], self._file, self._settings)
            return [*remarks, *self._document.remarks, *self._unread_sheets()]

        first = self.table("links")
        more = [self._required(name, "links") for name in (self._chosen("links") or [])[1:]]
        draft = Draft(first, add_tables=add_sheets, more_links=more, has_sheets=True)
        draft.sheets_below = self._below
        return draft

    def named(self, kind: Kind, names: list[str] | None = None) -> RawTable | None:
        """The table on the sheet that the user chose, or on one that is named after its kind."""
        if (chosen := self._chosen(kind)) is not None:
            return self._required(chosen[0], kind) if chosen else None
        usual = [*profile("headers")["sheets"].get(kind, ()), *map(header_key, self.names)]
        called = [name for name in names or self._free() if kind_called(name) == kind]
        called.sort(key=lambda name: (name in self._hidden, usual.index(header_key(name))))
        return next((self._required(name, kind) for name in called if self.sheet(name).rows), None)

    def table(self, kind: Kind) -> RawTable:
        """The one that ``named`` gives, else the first whose header fits. Hidden ones come last."""
        fault = InputError("the workbook is empty", "Check that it was saved", self._file)
        for is_hidden in (False, True):
            names = [name for name in self._free() if (name in self._hidden) == is_hidden]
            if (names or self._chosen(kind)) and (table := self.named(kind, names)) is not None:
                return table
            for name in self._candidates(kind, names):
                if (table := self._table(name, kind)) is not None:
                    return table
                if self.sheet(name).rows and fault.code != "missing-header":
                    fault = self._missing_header(name, kind)
        raise fault

    def _chosen(self, kind: str) -> list[str] | None:
        return self._settings.chosen_sheets(kind, self.names, self._file)

    def _free(self) -> list[str]:
        """The sheets that are neither read nor chosen for a table."""
        taken = {*map(header_key, [*self._settings.own_sheets, *self._below])}
        return [n for n in self.names if n not in self._read and header_key(n) not in taken]

    def _candidates(self, kind: Kind, names: list[str]) -> list[str]:
        """Those not named after another kind; for links, first a name such as 'Line data'."""
        kept = [n for n in names if kind_called(n) in (kind, None) or len(self.names) == 1]
        likely = pattern("headers", "likely_links").fullmatch
        return sorted(kept, key=lambda name: kind == "links" and not likely(header_key(name)))

    def _passed_over(self, kind: Kind) -> Iterator[Sheet]:
        """The visible sheets that were not read, and might hold such a table."""
        names = self._candidates(kind, [name for name in self._free() if name not in self._hidden])
        self._unchecked.update(names[_MOST_SHEETS_CHECKED:])
        for name in names[:_MOST_SHEETS_CHECKED]:
            with suppress(InputError):  # a sheet that is not read may be of any size
                yield self.sheet(name)

    def _unread_sheets(self) -> Iterator[Remark]:
        if self._settings.is_below and self._settings.own_sheets:
            return  # the layer above lists them
        demands = [name for name in self._free() if kind_called(name) == "demands"]
        for name in demands:
            said = f"{self._noun.title()} {name!r} can give demands, which only traffic uses."
            yield assumption("sheet-of-demands", said, self._place(name))
        if unread := [name for name in self._free() if name not in demands]:
            said = f"{self._noun.title()}s not read: {_listed(unread)}. Read: {_listed(self._read)}"
            yield assumption("unread-sheets", said + aside("sheet"), self._file, sheets=unread)
        if names := [name for name in unread if name in self._unchecked]:
            said = f"There are too many sheets to check for links or data: {_listed(names)}."
            remedy = " Name any that counts with " + option("sheet") + "."
            yield warning("unchecked-sheets", said + remedy, self._file)

    def _place(self, name: str) -> str:
        return f"{self._file}, {self._noun} {name}" if len(self.names) > 1 else self._file

    def _missing_header(self, name: str, kind: Kind) -> InputError:
        rows = self.sheet(name).rows or [(1, [])]
        error = missing_header(rows, kind, self._settings, self._place(name))
        if len(self.names) == 1:
            return error
        line = None if self._noun == "list" else error.line
        others = f". To read another {self._noun} of {_listed(self.names)}, give "
        remedy = error._remedy + others + option("sheet", {self._settings.table_name(kind): "NAME"})
        return InputError(error._cause, remedy, error.file, line, error.code)

    def _required(self, name: str, kind: Kind) -> RawTable:
        if (table := self._table(name, kind)) is None:
            raise self._missing_header(name, kind)
        return table

    def _table(self, name: str, kind: Kind) -> RawTable | None:
        table = self.sheet(name).table(kind, self._settings, self._place(name))
        if table is not None:
            self._read.append(name)
            if name in self._hidden and not self._chosen(kind):
                said = f"The {kind} were read from sheet {name!r}, which is hidden. If it is "
                choice = self._settings.sheet_fix(kind, name)
                table.warn("hidden-sheet", said + "current, give " + choice + ".")
        return table


def _listed(names: list[str]) -> str:
    return some([*map(repr, names)], 8)
