from collections.abc import Mapping
from dataclasses import replace

from netnines.model.text import Words
from netnines.results.analyze import Analysis
from netnines.views.common import figure_rows, weak_points
from netnines.views.view import Draft, Facts, View


def view(result: Analysis, draft: Draft) -> View:
    weakest = weak_points(draft.take("weak_points")).brief()
    leading = result._leading
    return View(
        "Availability",
        result._subject,
        [
            [result._about_parts] if result._leading_part else [],
            Facts(figure_rows(leading, result.estimate)),
            list(result._advice),
            replace(weakest, title="Weakest points (netnines weakpoints lists all)", is_whole=True),
            _method(result),
        ],
    )


def _method(result: Analysis) -> list[Words]:
    if result.method in ("sweep", "scenarios") and not result.details:
        return []
    lines: list[Words] = [f"Method: {result.method}"]
    for name, value in result.details.items():
        if isinstance(value, Mapping):
            value = ", ".join(f"{key} {count}" for key, count in value.items()) or "none"
        if not isinstance(value, list):
            lines.append(f"  {name.replace('_', ' ')}: {value}")
    return lines
