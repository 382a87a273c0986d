from dataclasses import replace

from netnines.model.errors import some
from netnines.results import wording
from netnines.results.scenarios import Scenarios
from netnines.views.common import measure_rows
from netnines.views.doubt import change_span
from netnines.views.view import Draft, Facts, View


def view(result: Scenarios, draft: Draft) -> View:
    table = draft.take("scenarios").with_last("outages_per_year", "mean_outage_hours")
    found = []
    for row in result.scenarios:
        change = row.change_minutes_per_year
        if change.upper < 0:
            found.append((change.upper, f"{row.name} saves {wording.minutes(-change)} a year"))
    savings = [words for _, words in sorted(found)]
    summary = [f"{some(savings, 3)}." if savings else "No scenario is shown to save downtime."]
    unmet = [x.name for x in result.scenarios if x.requirement is not None and not x.requirement]
    failing = [f"Not shown to meet the requirement: {some(unmet, 20)}."] if unmet else []
    ranges = [
        (row.name, change_span(row.plausible_change.downtime_minutes_per_year))
        for row in result.scenarios
        if row.plausible_change
    ]
    title = "The change a year (90% range, for how well the failure data are known)"
    return View(
        "Scenarios",
        result._subject,
        [
            Facts(measure_rows(result.before), "As it stands"),
            replace(table, is_whole=True),
            Facts(ranges, title) if ranges else [],
            [*failing],
        ],
        [*summary, *failing],
    )
