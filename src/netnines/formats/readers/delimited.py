"""CSV and TSV, with whichever separator the header shows."""

import csv
import io
import os
import re
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import chain, islice, repeat

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.files.text import companion, exists, load
from netnines.formats.tabular.bad_rows import skipped_or_refused
from netnines.formats.tabular.cells import unguarded
from netnines.formats.tabular.even_rows import EvenRows
from netnines.formats.tabular.grid import (
    Header,
    Row,
    find_header,
    missing_header,
    table_of_rows,
    with_numbered_header,
)
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import Kind
from netnines.model.errors import InputError, counted
from netnines.model.remarks import Remark, assumption
from netnines.model.typed import as_text

SEPARATORS = (",", ";", "\t", "|", " ")
_RARE_SEPARATORS = ("#", "~", "^")
_DECLARED_SEPARATOR = re.compile(r'"?sep=([^\w\s"])"?\n')  # Excel's first line
_HEAD = 1 << 18
_ROWS_IN_HEAD = 1000
_END = "\uffff"


def read(document: Document) -> Draft:
    def add_companions(wanted: list[Kind]) -> list[Remark]:
        remarks = []
        for kind in wanted:
            if exists(file := companion(document.file, kind)):
                beside = Document(load(file), document.settings)
                draft.tables[kind] = read_table(beside, kind)
                said = f"The {kind} were read from {os.path.basename(file)}."
                remarks += [*beside.remarks, assumption("table-beside", said, file)]
        return remarks

    draft = Draft(read_table(document, "links"), add_tables=add_companions)
    return draft


def read_table(document: Document, kind: Kind) -> RawTable:
    text, file, settings = document.text, document.file, document.settings
    if settings.has_no_header(kind):
        return _table_with_no_header(document, kind)
    separator = find_separator(text, kind, settings, "\t" if file.lower().endswith(".tsv") else ",")
    if separator is None:
        heads = [_head(text, each) for each in SEPARATORS[:-1]]
        widest = max(heads, key=lambda rows: sum(len(cells) for _, cells in rows))
        raise missing_header(widest or [(1, [])], kind, settings, file)
    top = _head(text, separator)
    header = find_header(top, kind, settings)
    assert header is not None
    even = None if header.position else _even_rows(text, separator)
    if even:
        table = table_of_rows(even, 0, kind, settings, file)
    else:
        table = _table_below(top[: header.position + 1], separator, kind, document)
    if separator == ";":
        table.usual_mark = None
    return table


def _table_with_no_header(document: Document, kind: Kind) -> RawTable:
    text = re.sub(r"(?m)^[ \t]*+[#%].*", "", document.text)
    last = text.rstrip().rpartition("\n")[2]
    separator = next((each for each in "\t;,|" if each in last), " ")
    rows = with_numbered_header([*split_rows(text, separator, document.file)])
    if not find_header(rows[:1], kind, document.settings):
        raise missing_header(rows[:1], kind, document.settings, document.file)
    table = table_of_rows(rows, 0, kind, document.settings, document.file)
    table.usual_mark = None if separator == ";" else "."
    return table


def _even_rows(text: str, separator: str) -> EvenRows | None:
    """What ``split_rows`` gives, for a text with no quote, comment, padding, gap or uneven row."""
    padded = (f"{separator} ", "\n ") if " " in text else ()
    if separator == " " or any(mark in text for mark in ('"', "'", "#", "\r", _END, *padded)):
        return None
    lines = text.rstrip("\n").split("\n")
    head = lines[0].split(separator)
    if set(map(str.count, lines, repeat(separator))) != {len(head) - 1}:
        return None
    if text[0] == " " or not as_text(head[-1]) or separator * (len(head) - 1) in lines:
        return None
    if max(map(len, lines)) >= csv.field_size_limit():
        return None
    return EvenRows(separator.join(lines).split(separator), len(head), range(1, len(lines) + 1))


def _table_below(top: list[Row], separator: str, kind: Kind, document: Document) -> RawTable:
    """The table whose header is the last row of ``top``."""
    text, file = document.text, document.file
    head_line, head = top[-1]
    below = [row for row in split_rows(text, separator, file) if row[0] > head_line]
    body = [row for row in below if not _is_comment(row[1], separator)] if "#" in text else below
    rows = [(head_line, head), *body]
    if "'" in text:
        rows = [(line, [unguarded(str(cell)) for cell in cells]) for line, cells in rows]
    rows = without_wide_rows(rows, document)
    above = [row for row in top[:-1] if not _is_comment(row[1] or [""], separator)]
    table = table_of_rows(above + rows, len(above), kind, document.settings, file)
    if separator == " " and body and (most := max(len(row) for _, row in body)) < len(head):
        said = (
            f"The header has {len(head)} names, but no row has more than {most} cells. They were "
        )
        table.warn(
            "short-rows", said + "read from the left; check that they stand under their names."
        )
    if comments := len(below) - len(body):
        said = f"Skipped {counted(comments, 'comment line')} among the {kind}."
        table.assume("comment-lines", said)
    return table


def _is_comment(cells: Sequence[object], separator: str) -> bool:
    first = str(cells[0])
    return first.startswith("#" if separator == " " else "# ")


def find_separator(text: str, kind: Kind, settings: Settings, usual: str = ",") -> str | None:
    """The separator under which a header names the most fields; ``usual`` wins a tie."""
    best, most = None, 0
    declared = _DECLARED_SEPARATOR.match(text)
    rare = [each for each in _RARE_SEPARATORS if each in text[:_HEAD]]
    for separator in dict.fromkeys((declared[1] if declared else usual, *SEPARATORS, *rare)):
        if separator == " " and best:
            break
        if best and separator not in text[:_HEAD]:
            continue
        rows = _head(text, separator)
        header = find_header(rows, kind, settings)
        if header and header.fields > most and not _is_prose(text, rows, header, separator):
            best, most = separator, header.fields
    return best


def _is_prose(text: str, rows: list[Row], header: Header, separator: str) -> bool:
    """A title or a comment above an edge list may hold 'from' and 'to' among its words."""
    if separator not in " \t":
        return False
    words, *under = (sum(map(bool, cells)) for _, cells in rows[header.position :][:2])
    known, aligned = header.fields == words, under == [words]
    line = text[:_HEAD].split("\n")[rows[header.position][0] - 1]
    if line.lstrip().startswith(("# ", "%")) and header.fields == 2:
        return not (known and aligned)
    return separator == " " and not (known or aligned or header.fields > 2)


def _head(text: str, separator: str) -> list[Row]:
    rows = islice(split_rows(text[:_HEAD], separator, None), _ROWS_IN_HEAD)
    if separator == " ":  # '# source target availability'
        return [(line, cells[1:] if cells[0] == "#" else cells) for line, cells in rows]
    return list(rows)


def split_rows(text: str, separator: str, file: str | None) -> Iterator[Row]:
    """The rows that are not empty. With no file to name, a fault just ends them."""
    if separator == " ":
        text = text.replace("\t", " ")
    # The extra line is a row of its own unless a quote is left open.
    lines = chain(io.StringIO(text), [_END])
    reader = csv.reader(
        lines, delimiter=separator, quotechar=_quote(text, separator), skipinitialspace=True
    )
    physical = cache(lambda: text.split("\n"))
    line, width = 1, sys.maxsize
    try:
        for cells in reader:
            if (
                reader.line_num > line
                and file
                and (
                    cells[-1].endswith(_END)
                    or _are_rows(
                        physical()[line - 1 : reader.line_num], separator, min(width, len(cells))
                    )
                )
            ):
                remedy = "Close the quote, or remove it"
                raise InputError(
                    "a quote opens here and takes in the rows below", remedy, file, line
                )
            if any(cells) and cells != [_END]:
                yield line, cells
                width = max(len(cells), 2)
            line = reader.line_num + 1
    except csv.Error:
        if file:
            cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters"
            raise InputError(cause, "Check for a quote that is never closed", file, line) from None


def _quote(text: str, separator: str) -> str:
    """Single quotes count only if each that starts a cell also ends it, unlike 's-Hertogenbosch."""
    if "'" not in text:
        return '"'
    between = re.escape(separator)
    start = rf"(?m)(?:^|(?<={between})) {{0,9}}"
    rest, quoted = re.subn(rf"{start}'(?:[^'\n]|'')*+'(?= *(?:{between}|$))", "", text)
    return "'" if quoted and not re.search(f"{start}['\"]", rest) else '"'


def _are_rows(lines: list[str], separator: str, width: int) -> bool:
    """Whether the lines that a quoted cell spans would be whole rows without the quotes."""
    first, *others = lines
    # Prose has spaces after its commas. That tells it apart, unless the rows have them too.
    tight = re.compile(re.escape(separator) + r"(?=\S|$)")
    counts = [
        len(tight.findall(line)) if tight.search(first) else line.count(separator)
        for line in others
    ]
    return min(first.count(separator), max(counts, default=0)) >= max(width - 1, 1)


def without_wide_rows(rows: list[Row], document: Document) -> list[Row]:
    """The first row is the header."""
    head = rows[0][1] if rows else ()
    width = max((at + 1 for at, cell in enumerate(head) if as_text(cell)), default=0)
    remedy = (
        "Put quotes round a name or a number that holds the separator, or give the last column a "
        "header"
    )
    faults = {
        line: InputError(
            f"the row has {len(cells)} cells, but the header has {width}",
            remedy,
            document.file,
            line,
        )
        for line, cells in rows
        if len(cells) > width and any(map(as_text, cells[width:]))
    }
    document.remarks += skipped_or_refused([*faults.values()], document.settings)
    return [row for row in rows if row[0] not in faults]
