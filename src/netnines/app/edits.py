"""From what the page sends to the next scenario."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any

import netnines
from netnines.app.scenario import Edit, Scenario
from netnines.app.settings import FIXABLE, TABLES, setting
from netnines.model.columns import FAILURE_COLUMNS
from netnines.model.errors import InputError
from netnines.model.failure import FailureData
from netnines.model.network import Group, Link, Node
from netnines.model.options.declaration import checked
from netnines.model.text import Mention
from netnines.reporting.plain_words import meaning
from netnines.study.elements.index import ElementIndex

_Sent = Mapping[str, Any]
_KINDS = {"link": "Link", "node": "Site", "group": "Shared risk"}
_BUILT = {"status": "live", "candidate": "no"}
_HOW_OFTEN = {*FAILURE_COLUMNS} - {"mttr_hours"}
EDITABLE = {*FAILURE_COLUMNS, "length_km", "capacity", "customers", "status", "candidate"}


def edited(scenario: Scenario, sent: _Sent) -> Scenario:
    action = _ACTIONS.get(text(sent, "action"))
    if action is None:
        raise _malformed("action")
    return action(scenario, sent)


def text(sent: _Sent, name: str) -> str:
    if not isinstance(value := sent.get(name), str):
        raise _malformed(name)
    return value


def _texts(sent: _Sent, name: str) -> dict[str, str]:
    if not isinstance(values := sent.get(name, {}), dict):
        raise _malformed(name)
    return {key: text(values, key) for key in values}


def _malformed(name: str) -> InputError:
    return InputError(f"the page sent no proper {name[:80]}", "Reload it")


def _set(scenario: Scenario, sent: _Sent) -> Scenario:
    keyword = text(sent, "keyword")
    return scenario.with_settings({keyword: setting(keyword, text(sent, "value"))})


def _fix(scenario: Scenario, sent: _Sent) -> Scenario:
    keywords = sent.get("keywords")
    if not isinstance(keywords, dict) or not keywords.keys() <= FIXABLE:
        raise _malformed("fix")
    checked(keywords, netnines.report)
    if "column" in keywords:
        keywords = keywords | {"column": _with_columns(scenario, _texts(keywords, "column"))}
    return scenario.with_settings(keywords)


def _toggle_accepted(scenario: Scenario, sent: _Sent) -> Scenario:
    return _toggled(scenario, "accept", text(sent, "code"))


def _toggled(scenario: Scenario, keyword: str, item: str) -> Scenario:
    items = scenario.settings.get(keyword, [])
    return scenario.with_settings(
        {keyword: [each for each in items if each != item] if item in items else [*items, item]}
    )


def _name_columns(scenario: Scenario, sent: _Sent) -> Scenario:
    named = _with_columns(scenario, _texts(sent, "columns"))
    return scenario.with_settings(
        {"column": {name: header for name, header in named.items() if name != sent.get("forget")}}
    )


def _with_columns(scenario: Scenario, new: dict[str, str]) -> dict[str, str]:
    """A header has one meaning in its table, and a meaning one header: the new replace the old."""
    taken = {(_table_of(name), header) for name, header in new.items() if header}
    meant = {name.removeprefix("links.") for name in new}
    return {
        name: header
        for name, header in scenario.settings.get("column", {}).items()
        if (_table_of(name), header) not in taken and name.removeprefix("links.") not in meant
    } | new


def _table_of(column: str) -> str:
    return column.rpartition(".")[0] or "links"


def _drop_table(scenario: Scenario, sent: _Sent) -> Scenario:
    if (role := text(sent, "role")) not in TABLES:
        raise _malformed("role")
    return scenario.with_files({k: v for k, v in scenario.opened.files.items() if k != role})


def _toggle_role(scenario: Scenario, sent: _Sent) -> Scenario:
    if (role := text(sent, "role")) not in ("source", "terminals"):
        raise _malformed("role")
    return _toggled(scenario, role, text(sent, "id"))


def _toggle_down(scenario: Scenario, sent: _Sent) -> Scenario:
    """If all are down, they come back."""
    marks = sent.get("marks")
    if not isinstance(marks, list) or not all(isinstance(mark, str) for mark in marks):
        raise _malformed("marks")
    down = [Edit("down", mark) for mark in dict.fromkeys(marks)]
    if new := [edit for edit in down if edit not in scenario.edits]:
        return replace(scenario, edits=(*scenario.edits, *new))
    return replace(scenario, edits=tuple(edit for edit in scenario.edits if edit not in down))


def add_link(scenario: Scenario, source: str, target: str, **columns: Any) -> Scenario:
    if not {source, target} <= {node.id for node in scenario.network.nodes}:
        raise InputError("an end of the new link is not a site", "Choose both from the list")
    if source == target:
        raise InputError("both ends of the new link are the same site", "Choose another")
    link = scenario.with_new_links().with_link(source, target, **columns).links[-1]
    note = _what_stays(link, columns, scenario.settings)
    edit = Edit("add", f"link:{link.id}", columns, (source, target), note)
    return replace(scenario, edits=(*scenario.edits, edit))


def _change(scenario: Scenario, sent: _Sent) -> Scenario:
    mark = text(sent, "mark")
    columns = {name: value for name, value in _texts(sent, "columns").items() if value.strip()}
    if not columns or not EDITABLE.issuperset(columns):
        raise InputError("no new data is given", "Fill in what is to change")
    return change_data(scenario, mark, columns)


def change_data(scenario: Scenario, mark: str, columns: Mapping[str, Any]) -> Scenario:
    network = scenario.with_new_links()
    try:
        network = network.changed(mark, **columns)
    except InputError as error:
        # A remedy that names an option is for reading a file, and this was typed.
        if any(isinstance(part, Mention) for part in error._remedy.parts):
            raise InputError(error._cause, "Write a plain number, such as 8000 or 2.5") from None
        raise
    element, edits = ElementIndex(network).find(mark), list(scenario.edits)
    for at, edit in enumerate(edits):
        if edit.kind == "add" and edit.mark == mark:
            replaced = _HOW_OFTEN if _HOW_OFTEN & columns.keys() else set()
            kept = {name: value for name, value in edit.columns.items() if name not in replaced}
            note = _what_stays(element, kept | dict(columns), scenario.settings)
            edits[at] = replace(edit, columns=kept | dict(columns), note=note)
            break
    else:
        note = _what_stays(element, columns, scenario.settings)
        edits.append(Edit("change", mark, columns, note=note))
    return replace(scenario, edits=tuple(edits))


def _what_stays(element: Link | Node | Group, columns: _Sent, settings: _Sent) -> str:
    """Why a new repair time or length leaves the downtime as it was."""
    if _HOW_OFTEN & columns.keys():
        return ""
    data, kind = element.failure or FailureData(), element.table[:-1]
    has_rate = data.failures_per_hour is not None
    has_default = bool({f"{kind}_availability", f"{kind}_unavailability"} & settings.keys())
    has_chance = data.availability is not None or (has_default and not has_rate)
    if "mttr_hours" in columns and has_chance:
        return "Its availability is stated and stays, so only the number of outages changes."
    if "mttr_hours" in columns and isinstance(element, Node) and not has_rate:
        return "It never fails until it has an availability or failures a year."
    is_stated = isinstance(element, Link) and not element.per_km and (has_chance or has_rate)
    if "length_km" in columns and is_stated:
        return "Its failures are stated, and do not follow its length."
    return ""


def _build(scenario: Scenario, sent: _Sent) -> Scenario:
    """Links that are planned or candidates become real; those that were suggested are added."""
    if not isinstance(links := sent.get("links"), list):
        raise _malformed("links")
    for each in links:
        link = _texts({"link": each}, "link")
        own = next((x for x in scenario.network.links if x.id == link.get("id")), None)
        if any(edit.mark == f"link:{link.get('id')}" for edit in scenario.of_kind("add")):
            continue  # asked for twice
        if own is None:
            length = {name: link[name] for name in ("length_km",) if name in link}
            scenario = add_link(scenario, text(link, "source"), text(link, "target"), **length)
        else:
            columns = {"candidate": "no"} if own.candidate else {}
            columns |= {"status": "live"} if own.get("status") or not columns else {}
            scenario = _change(scenario, {"mark": f"link:{own.id}", "columns": columns})
    return scenario


def _revert(scenario: Scenario, sent: _Sent) -> Scenario:
    """Take back one edit, wherever it stands."""
    at = sent.get("at")
    if not isinstance(at, int) or not 0 <= at < len(scenario.edits):
        raise _malformed("edit")
    gone = scenario.edits[at]
    # A new link's id follows from the links before it, so the rest are made again.
    rest, marks = replace(scenario, edits=()), {gone.mark: ""} if gone.kind == "add" else {}
    for edit in scenario.edits[:at] + scenario.edits[at + 1 :]:
        if edit.kind == "add" and marks:
            rest = add_link(rest, *edit.ends, **edit.columns)
            marks[edit.mark] = rest.edits[-1].mark
        elif mark := marks.get(edit.mark, edit.mark):
            rest = replace(rest, edits=(*rest.edits, replace(edit, mark=mark)))
    return rest


def _short(cell: object) -> str:
    """A suggested link's length comes with every digit.

    >>> _short("123.22214733199993"), _short("0.9999999999999"), _short("99.9999999999%")
    ('123.2', '0.9999999999999', '99.9999999999%')
    """
    text = str(cell)
    return f"{float(text):.1f}" if re.fullmatch(r"[1-9]\d*\.\d{11,}", text) else text


def described(edit: Edit) -> str:
    kind, _, id = edit.mark.partition(":")
    name = f"{_KINDS.get(kind, '')} {id}".strip() if id else kind
    if edit.columns and all(_BUILT.get(k) == v for k, v in edit.columns.items()):
        return f"{name} is built"
    data = ", ".join(f"{meaning(key)} {_short(cell)}" for key, cell in edit.columns.items())
    if edit.note:
        data += f". {edit.note}"
    if edit.kind == "add":
        return f"New link from {' to '.join(edit.ends)}" + (f": {data}" if data else "")
    return f"{name} is down" if edit.kind == "down" else f"{name}: {data}"


_ACTIONS: dict[str, Callable[[Scenario, _Sent], Scenario]] = {
    "set": _set,
    "fix": _fix,
    "accept": _toggle_accepted,
    "columns": _name_columns,
    "drop-table": _drop_table,
    "role": _toggle_role,
    "down": _toggle_down,
    "add": lambda scenario, sent: add_link(scenario, text(sent, "source"), text(sent, "target")),
    "change": _change,
    "build": _build,
    "revert": _revert,
    "reset": lambda scenario, _: replace(
        scenario.with_settings({"failure_factor": None, "repair_factor": None}), edits=()
    ),
}
