"""Rows that sum up a table, and are none of its elements."""

import math
import re
from collections.abc import Sequence

from netnines.formats.profiles import word_set
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.sample import rough_number
from netnines.formats.tabular.synonyms import header_key
from netnines.model.typed import as_text, as_texts

_CONVERTED = ("id", "source", "target", "unavailability")
_SAME_WITHIN = 0.002

Cells = Sequence[object]


def is_total_word(cell: object) -> bool:
    """Whether a label is such a word, and perhaps something in brackets."""
    return header_key(as_text(cell).partition("(")[0]) in word_set("cells", "totals")


def names_a_total(cell: object) -> bool:
    """Whether a label begins or ends with such a word.

    >>> [*map(names_a_total, ["Total (3 sites)", "Nord Summe", "Sub-total", "Sumatra"])]
    [True, True, True, False]
    """
    words = re.findall(r"[^\W_]+", as_text(cell).casefold())
    keys = map(header_key, [*words[:1], *words[-1:], "".join(words)])
    return not word_set("cells", "totals").isdisjoint(keys)


def sums_up(cells: Cells, above: Sequence[Cells], names: Sequence[int]) -> bool:
    """Whether a figure in a row is the sum of those above. ``names`` are not columns of figures."""
    for at in range(len(cells)):
        if at not in names and (total := _figure(cells, at)):
            parts = [part for row in above if (part := _figure(row, at))]
            if len(parts) > 1 and math.isclose(sum(parts), total, rel_tol=_SAME_WITHIN):
                return True
    return False


def _figure(cells: Cells, at: int) -> float | None:
    return rough_number(cells[at]) if at < len(cells) else None


def without_unlinked_totals(nodes: RawTable, links: RawTable) -> RawTable:
    """A site may be called Total, but then some link ends there, or ``convert`` wrote it."""
    if all(links.has(name) and links.column(name).header == name for name in _CONVERTED):
        return nodes
    names = [
        as_texts(each.cells) for field in ("id", "name") for each in nodes.columns.get(field, ())
    ]
    linked = {name for end in links.ends for name in as_texts(end.cells)}
    labels = set(filter(is_total_word, set(names[0]) - linked))
    totals = {
        row
        for row, cells in enumerate(zip(*names, strict=True) if labels else ())
        if cells[0] in labels and linked.isdisjoint(cells)
    }
    if not totals:
        return nodes
    for row in sorted(totals):
        said = f"The row {names[0][row]!r} of the nodes is a total, and was skipped."
        nodes.assume("total-row", said, row)
    return nodes.without_rows(totals)
