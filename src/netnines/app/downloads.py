"""The report, the edited network and the tables, as bytes."""

import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from html import escape
from pathlib import Path
from typing import Any

import netnines
from netnines.app.commands import title
from netnines.app.edits import described
from netnines.app.messages import in_plain
from netnines.app.scenario import Scenario
from netnines.app.settings import FORMS
from netnines.app.tabs import TABS, options_of
from netnines.formats.writers.write import csv_text
from netnines.model.errors import InputError
from netnines.model.options.declaration import options_for
from netnines.model.remarks import Remark, warning, what_if
from netnines.reporting.inputs import OWN_DEMANDS
from netnines.reporting.report import Report
from netnines.results import wording
from netnines.results.compare import Comparison
from netnines.results.result import Result
from netnines.views import view_of

_REPORT_SECONDS = 30


def report_page(scenario: Scenario, cancel: threading.Event) -> str:
    """It always comes, if only to say why there are no figures."""
    try:
        return report(scenario, cancel).html
    except InputError as error:
        return _without_figures(scenario, error)


def report(scenario: Scenario, cancel: threading.Event) -> Report:
    """A section that has no answer leaves a note in its place."""
    notes = list(_changes(scenario, cancel))
    service, fault = scenario.service, _fault(scenario, "weakpoints", cancel)
    if fault and service != "connectivity":
        scenario = scenario.with_settings({"service": "connectivity"})
        notes.append(_left_out(f"The service {service}", fault))
    sections = {}
    for view, is_asked in _sections(scenario).items():
        if not (fault := _fault(scenario, view, cancel)):
            sections[view] = options_of(view, scenario)
        elif is_asked:
            notes.append(_left_out(f"“{TABS[view].title}”", fault))
    while True:
        try:
            return _report(scenario, sections, notes, cancel)
        except InputError as error:
            if not sections:
                raise
            notes.append(_left_out(f"“{TABS[sections.popitem()[0]].title}”", error))


def _sections(scenario: Scenario) -> dict[str, bool]:
    """The views to try, and whether each was asked for. The likeliest to fail come last."""
    files, typed = scenario.opened.files, scenario.settings.keys()
    wanted = {
        "sites": "source" in typed,
        "traffic": scenario.opened.has_demands or typed & FORMS["traffic"],
        "protect": "circuits" in files,
        "sla": typed & FORMS["sla"],
    }
    asked = {view: True for view, is_wanted in wanted.items() if is_wanted}
    has_built = any(edit.columns.keys() & {"status", "candidate"} for edit in scenario.edits)
    return asked | {"design": has_built or bool(typed & FORMS["design"])}


def _report(
    scenario: Scenario,
    sections: Mapping[str, dict[str, Any]],
    notes: list[Remark],
    cancel: threading.Event,
) -> Report:
    options: dict[str, Any] = {}
    column: dict[str, str] = {}
    for own in (*sections.values(), options_of("weakpoints", scenario)):
        options |= options_for(netnines.report, own)
        column |= own.get("column", {})
    if "traffic" in sections or scenario.service == "traffic":
        options.setdefault("demands", OWN_DEMANDS)
    options |= scenario.what_ifs | {"service": scenario.service, "column": column or None}
    options["title"] = title(scenario) + (", edited" if scenario.of_kind("change") else "")
    network = replace(scenario.network, remarks=(*scenario.network.remarks, *notes))
    return netnines.report(network, **options, time_limit=_REPORT_SECONDS, cancel=cancel)


def _fault(scenario: Scenario, view: str, cancel: threading.Event) -> InputError | None:
    try:
        options = options_of(view, scenario) | scenario.what_ifs
        getattr(netnines, view)(scenario.network, **options, time_limit=0.1, cancel=cancel)
    except InputError as error:
        return error
    return None


def _left_out(what: str, error: InputError) -> Remark:
    return warning("section-left-out", f"{what} is left out of this report: {in_plain(error)}")


def _changes(scenario: Scenario, cancel: threading.Event) -> Iterator[Remark]:
    """``report`` tells of its own what-ifs, but cannot know how the data differ from the file's."""
    for edit in scenario.edits:
        if edit.kind == "change" or edit.note:
            yield what_if("changed-data", f"{described(edit).rstrip('.')}.")
    if not scenario.is_edited:
        return
    with suppress(InputError):
        changed = scenario.network if scenario.of_kind("change") else None
        options = options_of("what-if", scenario) | scenario.what_ifs
        found = netnines.compare(scenario.original, changed, **options, time_limit=3, cancel=cancel)
        assert isinstance(found, Comparison)
        step = found.change.downtime_minutes_per_year
        if step.lower > 0 or step.upper < 0:
            verb, was = "add" if step.lower > 0 else "save", found.before.downtime_minutes_per_year
            said = f"In all, the edits {verb} {wording.minutes(abs(step))} of downtime a year. "
            yield what_if("changed-data", said + f"Without them it is {wording.minutes(was)}.")


def _without_figures(scenario: Scenario, error: InputError) -> str:
    lines = [f"There are no figures: {in_plain(error)}", *map(described, scenario.edits)]
    name = escape(title(scenario))
    head = f'<!DOCTYPE html><html lang="en"><meta charset="utf-8"><title>{name}</title>'
    return f"{head}<h1>{name}</h1>" + "".join(f"<p>{escape(line)}</p>" for line in lines)


def network(scenario: Scenario) -> bytes:
    """A workbook of the network as the figures take it."""
    with tempfile.TemporaryDirectory() as folder:
        netnines.convert(scenario.network, file := Path(folder, "edited.xlsx"), **scenario.what_ifs)
        return file.read_bytes()


def table(result: Result | None, name: str) -> bytes:
    """A table of the result's view: every row, with all digits and bounds."""
    for each in view_of(result).tables if result else ():
        if each.name == name:
            return csv_text(*each.for_csv()).encode(errors="replace")
    raise InputError("this table is not ready", "Wait for its figures")
