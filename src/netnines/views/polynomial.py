from dataclasses import replace

from netnines.model.text import option
from netnines.results.polynomial import TOO_LONG, Polynomial, spelled
from netnines.views.view import Draft, Facts, Part, View


def view(result: Polynomial, draft: Draft) -> View:
    table = draft.take("counts")
    parts: list[Part] = [
        ["No counts: they need an exact sweep, and room for their digits, within the limits."]
    ]
    if result.counts is not None:
        total = sum(result.counts)
        parts = [
            replace(table, rows=[row for row in table.rows if row.count], is_whole=True),
            Facts([("Of any size", spelled(total))]),
            [option("json") + " has every digit."] if total >= TOO_LONG else [],
        ]
    return View("Reliability polynomial", parts=parts, has_figures=result.counts is not None)
