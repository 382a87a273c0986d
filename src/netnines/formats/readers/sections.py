"""Text that stacks several tables, each under a title, as pyNTM and REPETITA write it."""

import re
from itertools import islice

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.readers.book import Book, kind_called
from netnines.formats.readers.delimited import find_separator, split_rows, without_wide_rows
from netnines.formats.tabular.sheet import Looks, Sheet
from netnines.model.columns import Kind
from netnines.model.errors import InputError
from netnines.model.names import made_distinct

# A title may be in brackets, or have a count of rows after it.
_TITLE = r"\[?([^\W\d]\w{1,40}(?: [^\W\d]\w{0,20})?)\]?:?(?: [0-9]+)?[,;\t ]*+\n"
_MOST_SECTIONS = 50
_FIRST = re.compile(r"(?:\s*+#.*+)*+\s*+" + _TITLE)
_LATER = re.compile(r"\n[,;\t ]*+\n" + _TITLE + r"(?=[^\n]*\w[,;\t| ]+\W?\w)")


def is_stacked(document: Document) -> bool:
    """One title alone is that of an ordinary table, and later ones may be headings within it."""
    first, *later = _sections(document.text).items() or [("", "")]
    return bool(later) and bool(
        document.settings.sheets
        or any(kind_called(title) for title, _ in (first, *later))
        or any(find_separator(text, "links", document.settings) for _, text in later)
    )


def _sections(text: str) -> dict[str, str]:
    """Each starts with as many empty lines as stand above it, to keep the line numbers."""
    if not (first := _FIRST.match(text)):
        return {}
    titles = [first, *islice(_LATER.finditer(text, first.end()), _MOST_SECTIONS)]
    ends = [*(each.start() for each in titles[1:]), len(text)]
    bodies = [
        "\n" * text.count("\n", 0, title.end()) + text[title.end() : end]
        for title, end in zip(titles, ends, strict=True)
    ]
    return dict(zip(made_distinct(each[1] for each in titles), bodies, strict=True))


def read(document: Document) -> Draft:
    return book(document).draft()


def book(document: Document, kind: Kind = "links") -> Book:
    if not (sections := _sections(document.text)):
        raise InputError("this file starts with no title", "Give another format", document.file)

    def sheet(title: str) -> Sheet:
        text = sections[title]
        header = text.lstrip().partition("\n")[0]
        separator = next((each for each in "\t,;|" if each in header), " ")
        if separator == "\t" and "  " in text:  # aligned by hand
            separator = " "
        rows = dict(without_wide_rows([*split_rows(text, separator, document.file)], document))
        grid = [list(rows.get(line, ())) for line in range(1, max(rows, default=0) + 1)]
        return Sheet(title, grid, Looks(), document.file)

    return Book(document, [*sections], sheet, noun="section")
