"""A view as lines of text."""

import shutil
import textwrap
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from netnines.model.errors import counted, printable, some
from netnines.model.text import Text, Words, as_flag
from netnines.results import kinds
from netnines.results.columns import Column
from netnines.results.tables import Table
from netnines.results.wording import order_notes
from netnines.views.view import Facts, Part

_INDENT = "  "
_MOST_NAMED = 4
_FOR_ALL_ROWS = "raise --top, or write them all with -o FILE.csv"


def part_lines(part: Part, top: int | None) -> list[str]:
    if isinstance(part, list):
        return [line for words in part for line in _sentence(words)]
    if not part.rows or (isinstance(part, Table) and part.only == "page"):
        return []
    if isinstance(part, Facts):
        return _facts(part)
    if top is None:
        top = part.usual_rows
    most = len(part.rows) if part.is_whole else min(top, len(part.rows))
    count = f" ({most:,} of {len(part.rows):,})" if 0 < most < len(part.rows) else ""
    return [*paragraph(f"{part.title}{count}:"), *_table(part, most)]


def _sentence(words: Words) -> list[str]:
    text = Text.of(words).spelled(as_flag)
    return paragraph(text.lstrip(), _INDENT if text.startswith(_INDENT) else "")


def _facts(facts: Facts) -> list[str]:
    rows, align = facts.rows, ""
    if facts.headings:
        rows = [facts.headings, *rows]
        align = "".join(">" if heading else "<" for heading in facts.headings)
    if facts.title:
        return [f"{facts.title}:", *_aligned(rows, align, _INDENT)]
    return list(_aligned(rows, align))


def _table(table: Table, most: int) -> Iterator[str]:
    count = len(table.rows)
    if not most:
        yield f"{_INDENT}{counted(count, 'row')}: {_FOR_ALL_ROWS}"
        return
    rows = table.rows[:most]
    if table.is_curve:
        rows = [table.rows[step * (count - 1) // max(most - 1, 1)] for step in range(most)]
    shown = replace(table, rows=rows)
    columns, worded = shown.worded(fixed_units=False)
    cells = [
        [column.heading(fixed_units=False), *_cells(shown, column, texts)]
        for column, *texts in zip(columns, *(row.texts for row in worded), strict=True)
    ]
    align = "".join(">" if column.kind.is_number else "<" for column in columns)
    yield from _aligned(list(zip(*cells, strict=True)), align, _INDENT)
    notes = [table.note]
    if count > most and table.main:
        between = " in between" if table.is_curve else ""
        notes.insert(0, f"and {count - most:,} more{between}: {_FOR_ALL_ROWS}")
    if table.ranked_by:
        notes += order_notes(list(map(table.column(table.ranked_by).read, table.rows)), most)
    for note in notes:
        yield from paragraph(note, _INDENT)


def _cells(table: Table, column: Column, texts: list[str]) -> list[str]:
    """Two kinds of column read better in a way that needs rows that cannot be sorted again."""
    if column.kind is kinds.ELEMENT and column.name == "id":
        elements = [column.elements(row)[0] for row in table.rows]
        return list(_aligned(elements))
    if column.kind is kinds.LINKS_TO_BUILD:
        sets: list[list[str]] = [[], *map(column.read, table.rows)]
        return [_step(before, links) for before, links in pairwise(sets)]
    return texts


def _step(before: Sequence[str], links: Sequence[str]) -> str:
    """The links in full if they are few, else as a change to the row above."""
    if len(links) <= _MOST_NAMED or not before:
        return some(links, _MOST_NAMED) or "nothing"
    added = [link for link in links if link not in before]
    dropped = [link for link in before if link not in links]
    if len(added) + len(dropped) > _MOST_NAMED:
        return (
            f"{counted(len(links), 'link')}: {len(added)} new, {len(dropped)} of the above left out"
        )
    return " ".join(["the above", *(f"+ {x}" for x in added), *(f"- {x}" for x in dropped)])


def paragraph(text: str, bullet: str = "") -> list[str]:
    """Wrap a sentence for the terminal."""
    return textwrap.wrap(
        printable(text),
        min(shutil.get_terminal_size((100, 24)).columns, 100),
        initial_indent=bullet,
        subsequent_indent=" " * len(bullet),
        break_on_hyphens=False,
        break_long_words=False,
    )


def _aligned(rows: Sequence[Sequence[str]], align: str = "", indent: str = "") -> Iterator[str]:
    """Lines of aligned columns. ``align`` has '<' or '>' for each; the default is left."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    for row in cells:
        padded = []
        for cell, width, side in zip(row, widths, align.ljust(len(widths), "<"), strict=True):
            padding = " " * (width - _width(cell))
            padded.append(padding + cell if side == ">" else cell + padding)
        yield (indent + "  ".join(padded)).rstrip()


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    return sum(
        2 if unicodedata.east_asian_width(character) in "WF" else 1
        for character in text
        if not unicodedata.combining(character)
    )
