"""The report, the edited network and the tables, as bytes."""

import tempfile
import threading
from dataclasses import replace
from pathlib import Path

import netnines
from netnines.app.commands import title
from netnines.app.edits import described
from netnines.app.scenario import Scenario
from netnines.app.settings import FORMS
from netnines.app.tabs import options_of
from netnines.formats.writers.write import csv_text
from netnines.model.errors import InputError
from netnines.model.remarks import what_if
from netnines.reporting.inputs import OWN_DEMANDS
from netnines.reporting.report import Report
from netnines.results.result import Result
from netnines.views import view_of

_REPORT_SECONDS = 30


def report(scenario: Scenario, cancel: threading.Event) -> Report:
    """It has the sections that the settings ask for, and those that can be had without any."""
    options = options_of("weakpoints", scenario) | scenario.what_ifs
    for view in ("traffic", "sla", "design"):
        is_asked = bool(scenario.settings.keys() & FORMS[view])
        is_asked |= view == "traffic" and "demands" in scenario.opened.files
        if is_asked or (view != "sla" and _has_answer(scenario, view, cancel)):
            options |= options_of(view, scenario)
            if view == "traffic":
                options.setdefault("demands", OWN_DEMANDS)
    options["title"] = title(scenario) + (", edited" if scenario.of_kind("change") else "")
    # The function tells of its own what-ifs, but cannot know how the data differ from the file's.
    changes = (
        what_if("changed-data", f"{described(edit).rstrip('.')}.")
        for edit in scenario.of_kind("change")
    )
    edited = replace(scenario.network, remarks=(*scenario.network.remarks, *changes))
    return netnines.report(edited, **options, time_limit=_REPORT_SECONDS, cancel=cancel)


def _has_answer(scenario: Scenario, view: str, cancel: threading.Event) -> bool:
    try:
        options = options_of(view, scenario) | scenario.what_ifs
        getattr(netnines, view)(scenario.network, **options, time_limit=0.1, cancel=cancel)
    except InputError:
        return False
    return True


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
