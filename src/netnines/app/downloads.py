"""The report, the edited network and the tables, as bytes."""

import tempfile
import threading
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

import netnines
from netnines.app.commands import title
from netnines.app.edits import described
from netnines.app.scenario import Scenario
from netnines.app.settings import FORMS
from netnines.app.views import options_of
from netnines.formats.writers.write import csv_text, for_spreadsheets
from netnines.model.errors import InputError
from netnines.model.remarks import what_if
from netnines.reporting.report import Report
from netnines.results.result import Result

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
                options.setdefault("demands", scenario.network.file)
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


def network(scenario: Scenario, is_base: bool) -> bytes:
    """A workbook with every edit. The base is for a command that gives the downs and factors
    itself: in a file, what is down would be a weak point, and no factor would reach a new link."""
    lasting = {k: v for k, v in scenario.what_ifs.items() if k == "add" or not is_base}
    with tempfile.TemporaryDirectory() as folder:
        netnines.convert(scenario.network, file := Path(folder, "edited.xlsx"), **lasting)
        return file.read_bytes()


def table(result: Result | None, field: str) -> bytes:
    """Every row, with all digits and bounds."""
    whole = result.to_dict() if result else {}
    rows = whole.get(field)
    if field == "front" and rows is not None:
        rows = sorted(rows + whole["alternatives"], key=lambda point: point["cost"])
    if not rows or not isinstance(rows, list) or not isinstance(rows[0], dict):
        raise InputError("this table is not ready", "Wait for its figures")
    records = [dict(_cells(row)) for row in rows]
    header = list(dict.fromkeys(name for record in records for name in record))
    text = csv_text(header, ([record.get(name) for name in header] for record in records))
    return for_spreadsheets(text).encode(errors="replace")


def _cells(record: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, object]]:
    for name, value in record.items():
        if isinstance(value, dict):
            yield from _cells(value, prefix if name == "bounds" else f"{prefix}{name}_")
        else:
            header = prefix[:-1] if name == "value" else prefix + name
            yield header, "|".join(map(str, value)) if isinstance(value, list) else value
