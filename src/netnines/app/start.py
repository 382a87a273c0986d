"""The scenario that the app starts with."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import netnines
from netnines.app.edits import add_link
from netnines.app.scenario import Edit, Scenario
from netnines.app.settings import TABLES
from netnines.formats.files.text import is_file, load
from netnines.model.errors import InputError
from netnines.model.names import NodeIndex, listed
from netnines.model.options.declaration import declared, options_for
from netnines.model.options.shared import ReadingOptions
from netnines.model.text import option
from netnines.study.elements.index import ElementIndex, qualified


def first_scenario(network: Any, options: Mapping[str, Any]) -> Scenario | None:
    given = {k: v for k, v in options.items() if v is not None and v is not False}
    if network is None:
        if given:
            cause = option(next(iter(given))) + " is given, but no network"
            raise InputError(cause, "Name its file too")
        return None
    if given.pop("strict", False):
        netnines.read(network := _rereadable(network), **options_for(netnines.read, options))
    if not isinstance(network, str | os.PathLike) and not is_file(network):
        network = netnines.read(network, **options_for(ReadingOptions, given))
        given = {k: v for k, v in given.items() if k not in declared(ReadingOptions)}
    files = {"network": network} | {role: given.pop(role) for role in TABLES if role in given}
    files = {role: _rereadable(file) for role, file in files.items()}
    down, add = given.pop("down", ()), given.pop("add", ())
    if "column" in given and not isinstance(given["column"], Mapping):
        given["column"] = dict(str(each).partition("=")[::2] for each in listed(given["column"]))
    roles: dict[str, Any] = {
        role: listed(given.pop(role)) for role in ("source", "terminals") if role in given
    }
    if "accept" in given:
        given["accept"] = listed(given["accept"])
    scenario = Scenario.of(files, given)
    if scenario.opened.network is None and not down and not add:
        return scenario.with_settings(roles)  # the page shows why, and the controls that mend it

    # The page knows elements by their ids alone.
    nodes = scenario.network.nodes
    index = NodeIndex(nodes, scenario.network.file)
    for role, names in roles.items():
        ids = [nodes[index.find(name, option(role))].id for name in names]
        scenario = scenario.with_settings({role: ids})
    for *ends, columns in add:
        source, target = (nodes[index.find(end, option("add"))].id for end in ends)
        scenario = add_link(scenario, source, target, **columns)
    elements = ElementIndex(scenario.with_new_links())
    marks = [
        qualified(elements.find(name)) if elements.matching(name) else name  # or of the layer below
        for name in down
    ]
    return replace(scenario, edits=(*scenario.edits, *(Edit("down", mark) for mark in marks)))


def _rereadable(file: Any) -> Any:
    """Each change of a setting reads the files again. One that is missing is refused now."""
    if isinstance(file, list):
        return [*map(_rereadable, file)]
    if not is_file(file):
        return file
    loaded = load(file)
    return os.fspath(file) if isinstance(file, str | os.PathLike) and file != "-" else loaded
