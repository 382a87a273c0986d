"""The command that gives a view's figures."""

import os
import shlex
from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from netnines.app.scenario import Scenario
from netnines.app.tabs import TABS, options_of
from netnines.app.uploads import EXAMPLES, example_of, is_upload
from netnines.model.options.declaration import options_for
from netnines.model.options.shared import NetworkOptions
from netnines.model.text import SHORT_FLAGS, long_flag

# The edited network has these filled in, but a link that is suggested still takes them.
_FOR_NEW_LINKS = ("cut_km", "repair_hours", "link_availability", "link_unavailability")


def file_name(file: object) -> str:
    """As the user knows it: an upload's path is the app's own."""
    if not isinstance(file, str | os.PathLike):
        return "network"
    return PurePath(file).name if is_upload(file) else os.fspath(file)


def file_names(files: object) -> list[str]:
    return [] if files is None else [*map(file_name, _listed(files))]


def stem(scenario: Scenario) -> str:
    file = file_name(scenario.opened.files["network"])
    return example_of(file) or PurePath(file).stem


def title(scenario: Scenario) -> str:
    file = file_name(scenario.opened.files["network"])
    return EXAMPLES[name].title if (name := example_of(file)) else PurePath(file).name


def command(scenario: Scenario, view: str) -> dict[str, str]:
    """The ``line``, a ``note`` on its files, and the ending of a download that it ``needs``."""
    files, options = scenario.opened.files, options_of(view, scenario)
    function, note = TABS[view].function, "Run it in the folder that holds your files."
    needs = ""
    if "demands" in options:
        options["demands"] = file_name(options["demands"])
    if _needs_edited(scenario):
        asked = {name: value for name, value in scenario.what_ifs.items() if name != "add"}
        needs = "base.xlsx" if asked else "edited.xlsx"
        file = f"{stem(scenario)}-{needs}"
        function = "analyze" if function == "compare" else function
        note = "It reads the changed data from a file, so download that first."
        if "suggest" in options:
            options |= {k: v for k, v in scenario.settings.items() if k in _FOR_NEW_LINKS}
        options |= asked
    else:
        file = file_name(files["network"])
        function = "analyze" if function == "compare" and not scenario.is_edited else function
        tables = {role: file_names(x) for role, x in options_for(NetworkOptions, files).items()}
        options = tables | scenario.opened.options | options | scenario.what_ifs
        if function == "traffic" and "column" in scenario.settings:
            options["column"] = scenario.settings["column"]
    file = os.path.join(os.curdir, file) if file.startswith("-") else file
    words = [word for keyword, value in options.items() for word in _words(keyword, value)]
    return {"line": shlex.join(["netnines", function, file, *words]), "note": note, "needs": needs}


def _needs_edited(scenario: Scenario) -> bool:
    """Whether there is data that only a file can give the command."""
    files = [x for each in scenario.opened.files.values() for x in _listed(each)]
    is_named = all(isinstance(file, str | os.PathLike) and file != "-" for file in files)
    is_changed = not scenario.opened.is_as_filed or any(edit.columns for edit in scenario.edits)
    return is_changed or not is_named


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
