"""A view as data for a page. The report and the app both show this."""

from collections.abc import Sequence
from typing import Any

from netnines.model.errors import printable
from netnines.model.text import Text
from netnines.reporting.names import Names, mark
from netnines.reporting.plain_words import plain
from netnines.results.compare import Comparison
from netnines.results.result import Result
from netnines.results.tables import Table
from netnines.results.weakpoints import WeakPoints
from netnines.views import view_of

GUARANTEES = {
    "exact": "Exact, up to rounding, for the failure data that were used.",
    "certified": "Certified: every digit shown is proved, and a range surely holds the true value.",
    "statistical": "Statistical: the figures come from simulation, with 95% confidence.",
    "approximate": "Approximate: there is no guarantee.",
}


def section(
    result: Result, names: Names, most_rows: int, brief: bool = False, top: int = 10
) -> dict[str, Any]:
    """The first paragraph is the finding. ``brief`` leaves out the columns of detail."""
    view = view_of(result, names.label, top)
    # Both pages have these results' figures at the top.
    all_facts = [] if isinstance(result, WeakPoints | Comparison) else view.facts
    tables = sorted(view.tables, key=lambda table: not table.main)
    return {
        "title": view.title,
        "paragraphs": [printable(plain(Text.of(each))) for each in view.findings],
        "facts": [each._asdict() for each in all_facts],
        "tables": [_table(x.brief() if brief else x, names, most_rows) for x in tables],
        "footnote": view.footnote,
    }


def _table(table: Table, names: Names, most_rows: int) -> dict[str, Any]:
    """``marks`` are what selecting each row shows on the map."""
    # A row is about the elements in its first column of them. A demand's ends have no column.
    naming = [each for each in table.columns if each.kind.element]
    if titled := [each for each in naming if each.title]:
        table, naming = table.with_first(titled[0].name), titled[:1]
    columns, rows = table.worded(most_rows, names.label)
    return {
        "id": table.name,
        "title": printable(table.title),
        "note": table.note,
        "headers": [printable(each.heading()) for each in columns],
        "classes": [
            ("number" if each.kind.is_number else "name") + (" detail" if each.is_detail else "")
            for each in columns
        ],
        "rows": [[*map(printable, row.texts)] for row in rows],
        "ranks": [_ranks(keys) for keys in zip(*(row.keys for row in rows), strict=True)],
        "marks": [
            [mark(*element) for each in naming for element in each.elements(row)]
            for row in table.rows[:most_rows]
        ],
        "tags": [row.tag for row in rows],
        "total": len(table.rows),
    }


def _ranks(keys: Sequence[float | None]) -> list[int] | None:
    """Ranks sort as the numbers do, take less room, and hold infinity, which JSON cannot."""
    numbers = sorted({key for key in keys if key is not None})
    rank: dict[float | None, int] = {key: place for place, key in enumerate(numbers)}
    return [rank.get(key, -1) for key in keys] if numbers else None
