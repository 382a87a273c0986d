"""The scenario that the app starts with."""

import os
from collections.abc import Mapping
from dataclasses import replace
from itertools import takewhile
from typing import Any

import netnines
from netnines.app.edits import EDITABLE, add_link, with_recorded
from netnines.app.scenario import Edit, Saved, Scenario
from netnines.app.settings import CONTROLS, TABLES
from netnines.formats.files.text import is_file, load
from netnines.formats.sources import as_network
from netnines.formats.tabular.naming import column_entries
from netnines.model import edits
from netnines.model.errors import InputError
from netnines.model.names import NodeIndex, listed
from netnines.model.options.declaration import checked, declared, options_for
from netnines.model.options.services import INPUTS
from netnines.model.options.shared import ReadingOptions
from netnines.model.options.traffic import RoutingOptions
from netnines.model.options.what_if import WhatIfOptions
from netnines.model.text import option
from netnines.study.elements.index import ElementIndex, qualified
from netnines.study.record.call import Call


def scenario_of_study(call: Call, name: str | None) -> Scenario:
    """``name`` is the file that holds just this, if there is one."""
    call = replace(call, function=netnines.report)  # it has the options of every view
    known = {*declared(netnines.serve), *CONTROLS, *declared(RoutingOptions)}
    keywords = call.keywords()
    if "network" not in keywords:
        raise InputError("the study has no network", "Name its file in it", call.study.file)
    options = {key: value for key, value in keywords.items() if key in known - {"strict"}}
    options |= checked(options, WhatIfOptions)
    if "headroom" in call.keys:  # the one option of a view that the report lacks
        options["headroom"] = call.keys["headroom"]
    if "edits" in options:
        as_network(keywords["network"], keywords)  # a fault in an edit gets its line
        options["edits"] = call.keys["edits"]
    with call.placing_names():
        scenario = first_scenario(keywords["network"], options)
    assert scenario is not None
    rest = call.as_study().with_options(**dict.fromkeys(options), network=None)
    return replace(scenario, saved=Saved(rest, name)).marked_as_saved()


def first_scenario(network: Any, options: Mapping[str, Any]) -> Scenario | None:
    defaults = {name: each.default for name, each in declared(RoutingOptions).items()}
    given = {k: v for k, v in options.items() if v is not None and v is not False}
    given = {k: v for k, v in given.items() if k not in defaults or v != defaults[k]}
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
    if "sheet" in given:
        given["sheet"] = column_entries(given["sheet"])
    service = given.pop("service", None)
    if "accept" in given:
        given["accept"] = listed(given["accept"])
    scenario = _with_changes(files, given)
    if scenario.opened.network is None and not down and not add:
        # The page shows why, and the controls that mend it.
        return scenario.with_settings(roles | {"service": service}).marked_as_saved()

    # The page knows elements by their ids alone.
    nodes = scenario.network.nodes
    index = NodeIndex(nodes, scenario.network.file)
    for role, names in roles.items():
        ids = [nodes[index.find(name, option(role))].id for name in names]
        scenario = scenario.with_settings({role: ids})
    if service not in (None, *scenario.services):
        cause = option("service", service) + " lacks its input"
        raise InputError(cause, "Give " + option(INPUTS[service][0]), code="missing-input")
    scenario = scenario.with_settings({"service": service})
    for *ends, columns in add:
        source, target = (nodes[index.find(end, option("add"))].id for end in ends)
        scenario = add_link(scenario, source, target, **columns)
    elements = ElementIndex(scenario.with_new_links())
    marks = [
        qualified(elements.find(name)) if elements.matching(name) else name  # or of the layer below
        for name in down
    ]
    downs = (Edit("down", mark) for mark in marks)
    return replace(scenario, edits=(*scenario.edits, *downs)).marked_as_saved()


def _with_changes(files: Mapping[str, Any], given: Mapping[str, Any]) -> Scenario:
    """The last edits, if the page could have made them, go into its list. The rest are as read."""
    stated = list(given.get("edits", ()))
    count = len(list(takewhile(_is_of_the_page, reversed(stated))))
    as_read, own = stated[: len(stated) - count], stated[len(stated) - count :]
    settings = {key: value for key, value in {**given, "edits": as_read}.items() if value != []}
    scenario = Scenario.of(files, settings)
    for each in own:
        if each not in scenario.opened.planning_edits:
            scenario = with_recorded(scenario, edits.Edit.of(each))
    return scenario


def _is_of_the_page(stated: Mapping[str, Any]) -> bool:
    is_marked = str(stated.get("change")).startswith(("link:", "node:", "group:"))
    return is_marked and EDITABLE.issuperset(stated.keys() - {"change", "below"})


def _rereadable(file: Any) -> Any:
    """Each change of a setting reads the files again. One that is missing is refused now."""
    if isinstance(file, list):
        return [*map(_rereadable, file)]
    if not is_file(file):
        return file
    loaded = load(file)
    return os.fspath(file) if isinstance(file, str | os.PathLike) and file != "-" else loaded
