"""The command that gives a view's figures."""

import os
import shlex
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

import netnines
from netnines.app.scenario import Scenario
from netnines.app.settings import TABLES
from netnines.app.tabs import TABS, options_of
from netnines.app.uploads import EXAMPLES, example_of, is_upload
from netnines.formats.files.text import ARCHIVE
from netnines.model.options.declaration import declared, options_for
from netnines.model.options.services import INPUTS
from netnines.model.options.shared import NetworkOptions
from netnines.model.text import SHORT_FLAGS, long_flag


def file_name(file: object) -> str:
    """As the user knows it: an upload's path is the app's own."""
    if not isinstance(file, str | os.PathLike):
        return "network"
    return PurePath(file).name if is_upload(file) else os.fspath(file)


def file_names(files: object) -> list[str]:
    return [] if files is None else [*map(file_name, _listed(files))]


def _main_file(scenario: Scenario) -> str:
    return scenario.saved.rest.file or file_name(scenario.opened.files["network"])


def stem(scenario: Scenario) -> str:
    file = _main_file(scenario)
    return example_of(file) or PurePath(file).stem


def title(scenario: Scenario) -> str:
    file = _main_file(scenario)
    return EXAMPLES[name].title if (name := example_of(file)) else PurePath(file).name


def command(scenario: Scenario, view: str) -> dict[str, Any]:
    """The ``line``, a ``note`` on its files, and whether it ``needs`` the study to be saved."""
    function, options = TABS[view].function, options_of(view, scenario)
    needs = False
    if scenario.saved.file is not None or view == "scenarios" or _needs_study(scenario):
        needs = not (scenario.is_saved and scenario.saved.file)
        file = (
            scenario.saved.file if not needs and scenario.saved.file else stem(scenario) + ARCHIVE
        )
        note = "It reads the study, so save that first." if needs else "It reads the saved study."
        function = "analyze" if view == "what-if" else function
        options = _beside_the_study(scenario, function, options)
    else:
        files, note = scenario.opened.files, "Run it in the folder that holds your files."
        file = file_name(files["network"])
        function = "analyze" if function == "compare" and not scenario.is_edited else function
        tables = {role: file_names(x) for role, x in options_for(NetworkOptions, files).items()}
        tables |= {role: file_names(options[role]) for role in TABLES if role in options}
        options = options | tables | scenario.opened.options | scenario.what_ifs
    file = os.path.join(os.curdir, file) if file.startswith("-") else file
    words = [word for keyword, value in options.items() for word in _words(keyword, value)]
    return {"line": shlex.join(["netnines", function, file, *words]), "note": note, "needs": needs}


def _beside_the_study(scenario: Scenario, function: str, options: dict[str, Any]) -> dict[str, Any]:
    """The view's own defaults, and its service where the study would choose another."""
    keys = {*scenario.settings, *scenario.opened.files, *scenario.saved.rest.options}
    more = {keyword: value for keyword, value in options.items() if keyword not in keys}
    choosing = {"service", *INPUTS["traffic"], *INPUTS["routes"]}
    if "service" in declared(getattr(netnines, function)) and keys & choosing:
        more["service"] = scenario.service
    return more


def _needs_study(scenario: Scenario) -> bool:
    """Whether there is data that no flag can give the command."""
    files = [x for each in scenario.opened.files.values() for x in _listed(each)]
    is_named = all(isinstance(file, str | os.PathLike) and file != "-" for file in files)
    is_changed = scenario.opened.planning_edits or any(edit.columns for edit in scenario.edits)
    return bool(is_changed or not is_named or "edits" in scenario.settings)


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value]


def _words(keyword: str, value: Any) -> Iterator[str]:
    if isinstance(value, dict):
        value = [f"{name}={header}" for name, header in value.items()]
    for each in _listed(value):
        yield SHORT_FLAGS.get(keyword) or long_flag(keyword)
        if isinstance(each, tuple):
            yield from each[:2]
        elif each is not True:
            yield f"{each:.15g}" if isinstance(each, float) else str(each)
