from collections.abc import Callable, Iterator
from dataclasses import replace

from netnines.model.errors import counted
from netnines.results import kinds, wording
from netnines.results.columns import Element
from netnines.results.fit import Fit
from netnines.results.quantity import Quantity
from netnines.views.view import Draft, Facts, View

_MEASURES: list[tuple[str, str, Callable[[Quantity], str]]] = [
    ("Downtime a year", "downtime_minutes_per_year", wording.minutes),
    ("Outages a year", "outages_per_year", kinds.FIGURE.words),
    ("Mean outage", "mean_outage_hours", wording.hours),
]


def view(result: Fit, draft: Draft) -> View:
    sides = {
        "The log": result.observed,
        "Predicted": result.predicted,
        "Plausibly": result.plausible,
    }
    shown = {title: side for title, side in sides.items() if side}
    rows = [
        [
            title,
            *("" if x is None else words(x) for x in (getattr(s, name) for s in shown.values())),
        ]
        for title, name, words in _MEASURES
    ]
    tables = (
        draft.take(name) for name in ("years", "together", "elements", "storm_days", "causes")
    )
    years, together, elements, storms, causes = tables
    return View(
        "The outage log",
        result._subject,
        [
            Facts(rows, headings=["", *shown]),
            list(_findings(result, draft)),
            replace(years, is_whole=True),
            together,
            elements,
            storms,
            replace(causes, only="page"),
        ],
    )


def _findings(result: Fit, draft: Draft) -> Iterator[str]:
    tickets = result.tickets
    apart = {
        "for unknown elements": tickets.unknown,
        "outside the period": tickets.outside_period,
        "planned": tickets.planned,
        "of no length": tickets.zero_length,
        "merged into others": tickets.merged,
        "still open": tickets.still_open,
    }
    some = ", ".join(f"{count:,} {why}" for why, count in apart.items() if count)
    read = f"From {result.log_from} to {result.log_to}: {counted(tickets.total, 'ticket')}"
    yield f"{read} ({some})." if some else f"{read}."
    is_never_up = result.predicted.availability.upper == 0
    if is_never_up:
        yield "The service is down before anything fails, so the log cannot check the model."
    elif result.more_than_luck is None:
        yield "Too few histories could be simulated to tell whether the difference is luck."
    elif not result.more_than_luck:
        yield "The difference between the log and the model is no more than luck."
    elif result.years[-1].observed_minutes > result.years[-1].predicted_minutes:
        yield "The log is worse than luck explains: look for storms, or a missing shared risk."
    else:
        yield "The log is better than luck explains: look for protection that the model lacks."
    if worse := [Element(x.kind, x.id) for x in result.elements if x.worse_than_class]:
        yield f"Worse than their class: {draft.names(worse)}."
    if result.storm_days and result.storm_share is not None and not is_never_up:
        days = counted(len(result.storm_days), "storm day")
        yield f"Outages that began on {days} hold {result.storm_share:.0%} of the log's downtime."
