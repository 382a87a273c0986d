from dataclasses import replace
from typing import cast

from netnines.model.errors import counted, some
from netnines.model.text import Words
from netnines.results import wording
from netnines.results.columns import Element
from netnines.results.measures import Measured
from netnines.results.protect import Circuit, Protection
from netnines.results.quantity import worst_first
from netnines.views.common import measure_rows
from netnines.views.view import Draft, Facts, Part, View

_TITLE = "Protected circuits"
_FOOTNOTE = "A circuit is down while both its paths are, and changes over at once."


def view(result: Protection, draft: Draft) -> View:
    circuits = sorted(result.circuits, key=lambda each: worst_first(each.unavailability))
    table, worst = replace(draft.take("circuits"), rows=circuits), circuits[0]
    downtime = wording.minutes(worst.downtime_minutes_per_year)
    if len(circuits) == 1:
        ends = f"from {draft.sites([worst.source])} to {draft.sites([worst.target])}"
        summary = [f"The circuit {ends} is down for {downtime} a year.", *_remarks(worst, draft)]
        figures = Facts(measure_rows(cast(Measured, worst)))
        parts: list[Part] = [_paths(worst, draft), figures, [*summary[1:]]]
        subject = f"a protected circuit {ends}"
        return View(_TITLE, subject, [*parts, replace(table, only="page")], summary, _FOOTNOTE)
    proved = sum(each.optimal and bool(each.paths) for each in circuits)
    sentences: list[Words] = [
        f"Of {len(circuits):,} circuits, {worst.id} is down most: {downtime} a year.",
        f"The best pair of paths is proved for {proved:,} of them.",
    ]
    if (gate := result.requirement) is not None:
        short = [each.id for each in circuits if not gate.judged([each.unavailability]).met]
        if short:
            sentences.append(f"What is required is not reached by {some(short)}.")
    subject = counted(len(circuits), "protected circuit")
    return View(_TITLE, subject, [sentences, table], footnote=_FOOTNOTE)


def _paths(circuit: Circuit, draft: Draft) -> list[Words]:
    """In full, since someone will set them up."""
    lines: list[Words] = []
    for at, (role, path) in enumerate(zip(("Working", "Protection"), circuit.paths, strict=False)):
        latency = f" ({circuit.latencies_ms[at]:.4g} ms)" if circuit.latencies_ms else ""
        lines.append(f"{role}{latency}: {', '.join(draft.label('link', id) for id in path)}")
    return lines


def _remarks(circuit: Circuit, draft: Draft) -> list[str]:
    if not circuit.paths:
        return []
    shared = draft.names(map(Element, circuit.shared_kinds, circuit.shared))
    return [
        f"Both paths need {shared}." if shared else "The paths share nothing that can fail.",
        "No pair is better." if circuit.optimal else "A better pair may exist.",
    ]
