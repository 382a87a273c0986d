"""Text that stacks several tables, each under a title, as pyNTM and REPETITA write it."""

import re
from itertools import islice

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.readers.book import Book, kind_called
from netnines.formats.readers.delimited import find_separator, split_rows, without_wide_rows
from netnines.formats.tabular.sheet import Looks, Sheet
from netnines.model.columns import Kind
from netnines.model.names import made_distinct

# A title may be in brackets or quotes, or have a count of rows after it.
_TITLE = r'["\[]?([^\W\d]\w{1,40}(?: [^\W\d]\w{0,20})?)["\]]?:?(?: [0-9]+)?[,;\t ]*+\n'
_FIRST = re.compile(r"(?:\s*+#.*+)*+\s*+" + _TITLE)
_LATER = re.compile(r"\n[,;\t ]*+\n" + _TITLE + r"(?=[^\n]*\w\W+\w)")
_MOST_SECTIONS = 50
_UNTITLED = "top"


def is_stacked(document: Document) -> bool:
    """One title alone is that of an ordinary table, and later ones may be headings within it."""
    sections, settings = _sections(document.text), document.settings
    later = [*sections.values()][1:]
    return bool(later) and bool(
        settings.sheets
        or any(map(kind_called, sections))
        or any(find_separator(text, "links", settings) for text in later)
    )


def _sections(text: str) -> dict[str, str]:
    """Each starts with as many empty lines as stand above it, to keep the line numbers."""
    first = _FIRST.match(text)
    later = [*islice(_LATER.finditer(text, first.end() if first else 0), _MOST_SECTIONS)]
    names = [first[1] if first else _UNTITLED, *(each[1] for each in later)]
    starts = [first.end() if first else 0, *(each.end() for each in later)]
    ends = [*(each.start() for each in later), len(text)]
    return {
        name: "\n" * text.count("\n", 0, start) + text[start:end]
        for name, start, end in zip(made_distinct(names), starts, ends, strict=True)
    }


def read(document: Document) -> Draft:
    return book(document).draft()


def book(document: Document, kind: Kind = "links") -> Book:
    sections = _sections(document.text)

    def sheet(title: str) -> Sheet:
        text = re.sub(r"(?m)^# .*", "", sections[title])
        header = text.lstrip().partition("\n")[0]
        separator = next((each for each in "\t;,|" if each in header), " ")
        if separator == "\t" and "  " in text:  # aligned by hand
            separator = " "
        rows = dict(without_wide_rows([*split_rows(text, separator, document.file)], document))
        grid = [list(rows.get(line, ())) for line in range(1, max(rows, default=0) + 1)]
        return Sheet(title, grid, Looks(), document.file)

    return Book(document, [*sections], sheet, noun="section")
