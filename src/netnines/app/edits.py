"""From what the page sends to the next scenario."""

import re
from collections.abc import Callable, Collection, Mapping
from dataclasses import replace
from typing import Any

from netnines.app import files
from netnines.app.cells import check_capacity, ungrouped
from netnines.app.columns import with_picks
from netnines.app.scenario import Edit, Scenario
from netnines.app.settings import FIXABLE, check, setting
from netnines.app.tables import ROLES
from netnines.formats.tabular.naming import column_entries
from netnines.model.columns import CHANCE_COLUMNS, FAILURE_COLUMNS, RATE_COLUMNS
from netnines.model.edits import Edit as RecordedEdit
from netnines.model.errors import InputError
from netnines.model.failure import FailureData
from netnines.model.network import Group, Link, Node
from netnines.model.text import Mention
from netnines.reporting.plain_words import meaning
from netnines.results import wording
from netnines.results.columns import Label, by_id
from netnines.study.edits import apply
from netnines.study.elements.index import ElementIndex, qualified

_Sent = Mapping[str, Any]
_KINDS = {"link": "Link", "node": "Site", "group": "Shared risk"}
_BUILT = {"status": ("live",), "candidate": ("no", False)}
_HOW_OFTEN = {*FAILURE_COLUMNS} - {"mttr_hours"}
EDITABLE = {*FAILURE_COLUMNS, "length_km", "capacity", "customers", "status", "candidate"}
EDITABLE |= {"capacity_back", "spans", "latency_ms"}  # a plan may change these too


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
    check(keywords)
    if "column" in keywords:
        picks = with_picks(scenario.settings.get("column", {}), _texts(keywords, "column"))
        keywords = keywords | {"column": picks}
    if "sheet" in keywords:
        keywords = keywords | {"sheet": column_entries(keywords["sheet"])}
    return scenario.with_settings(keywords)


def _toggle_accepted(scenario: Scenario, sent: _Sent) -> Scenario:
    return _toggled(scenario, "accept", text(sent, "code"))


def _toggled(scenario: Scenario, keyword: str, item: str) -> Scenario:
    items = scenario.settings.get(keyword, [])
    return scenario.with_settings(
        {keyword: [each for each in items if each != item] if item in items else [*items, item]}
    )


def _name_columns(scenario: Scenario, sent: _Sent) -> Scenario:
    named = with_picks(scenario.settings.get("column", {}), _texts(sent, "columns"))
    return scenario.with_settings(
        {"column": {name: header for name, header in named.items() if name != sent.get("forget")}}
    )


def _drop_table(scenario: Scenario, sent: _Sent) -> Scenario:
    role = text(sent, "role")
    return files.with_files(scenario, [x for x in scenario.opened.by_role if x[0] != role])


def file_number(scenario: Scenario, number: object) -> int:
    if not isinstance(number, int) or not 0 <= number < len(scenario.opened.listed):
        raise _malformed("file")
    return number


def _give_role(scenario: Scenario, sent: _Sent) -> Scenario:
    """To a file, or to one of its sheets."""
    number, role = file_number(scenario, sent.get("file")), text(sent, "role")
    if sent.get("sheet") is not None:
        return files.with_sheet_role(scenario, number, text(sent, "sheet"), role)
    if role and role not in ROLES:
        raise _malformed("role")
    return files.with_file_role(scenario, number, role)


def _remove_file(scenario: Scenario, sent: _Sent) -> Scenario:
    return files.with_file_role(scenario, file_number(scenario, sent.get("file")), None)


def _toggle_role(scenario: Scenario, sent: _Sent) -> Scenario:
    """A first source makes the figures the customers'."""
    if (role := text(sent, "role")) not in ("source", "terminals"):
        raise _malformed("role")
    changed = _toggled(scenario, role, text(sent, "id"))
    if role == "source" and role not in scenario.settings and changed.service != "customers":
        return changed.with_settings({"service": "customers"})
    return changed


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
    columns = {k: ungrouped(v) for k, v in _texts(sent, "columns").items() if v.strip()}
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
    if isinstance(element, Link):
        check_capacity(element, columns, network)
    for at, edit in enumerate(edits):
        if edit.kind == "add" and edit.mark == mark:
            merged = _merged(edit.columns, columns)
            note = _what_stays(element, merged, scenario.settings)
            edits[at] = replace(edit, columns=merged, note=note)
            break
    else:
        note = _what_stays(element, columns, scenario.settings)
        edits.append(Edit("change", mark, columns, note=note))
    changed = replace(scenario, edits=tuple(edits))
    changed.with_new_links()  # what cannot be applied is refused now, in its form
    return changed


def _merged(old: _Sent, new: _Sent) -> dict[str, Any]:
    """A drawn link's data. Any two of a chance, a rate and a repair time settle the third."""
    replaced: Collection[str] = ()
    if _HOW_OFTEN & new.keys():
        is_settled = new.keys() & CHANCE_COLUMNS and new.keys() & RATE_COLUMNS
        replaced = FAILURE_COLUMNS if is_settled else _HOW_OFTEN
    elif "mttr_hours" in new and old.keys() & CHANCE_COLUMNS:
        replaced = RATE_COLUMNS
    return {name: cell for name, cell in old.items() if name not in replaced} | dict(new)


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


def _try_plan(scenario: Scenario, sent: _Sent) -> Scenario:
    """Make the edits that ``design`` advises. What they cost comes off the budget."""
    stated, cost = sent.get("edits"), sent.get("cost")
    if not isinstance(stated, list) or not isinstance(cost, int | float) or not cost >= 0:
        raise _malformed("plan")
    before = scenario.edits
    for each in stated:
        scenario = with_recorded(scenario, RecordedEdit.of(each))
    if not (new := [edit for edit in scenario.edits if edit not in before]):
        return scenario
    note = f"The plan costs {wording.amount(cost)}{' in all' if new[1:] else ''}."
    edits = (replace(x, note=note) if x is new[-1] else x for x in scenario.edits)
    scenario = replace(scenario, edits=tuple(edits))
    budget = scenario.settings.get("budget")
    return scenario.with_settings({"budget": budget and max(float(budget) - cost, 0.0)})


def with_recorded(scenario: Scenario, edit: RecordedEdit) -> Scenario:
    """An edit as a study states it. A link that is not to be built is left out, not removed."""
    network = scenario.with_new_links()
    if edit.has_ends:
        return add_link(scenario, *map(str, edit.subject), **edit.cells)
    layer = network.below if edit.below and network.below else network
    element = ElementIndex(layer).find(edit.subject)
    if edit.below:
        apply.edited(network, edit)  # it refuses bad data
        change = Edit("change", qualified(element), edit.cells, below=True)
        return replace(scenario, edits=(*scenario.edits, change))
    if edit.action == "change":
        return change_data(scenario, qualified(element), edit.cells)
    if element.get("status") in ("planned", "out"):
        return scenario
    return change_data(scenario, qualified(element), {"status": "out"})


def _keep(scenario: Scenario, sent: _Sent) -> Scenario:
    """The edits become a scenario of the study, and the page is free for another."""
    name = text(sent, "name").strip()
    if not name or name in scenario.kept or name in scenario.saved.rest.scenarios:
        raise InputError("the scenario needs a name of its own", "Type one that is not in use")
    if not scenario.is_edited:
        raise InputError("there is nothing to keep", "Make an edit first")
    return replace(scenario.without_edits(), kept={**scenario.kept, name: scenario.as_keys})


def _forget(scenario: Scenario, sent: _Sent) -> Scenario:
    return replace(scenario, kept={k: v for k, v in scenario.kept.items() if k != sent.get("name")})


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
    text = " and ".join(cell) if isinstance(cell, list) else str(cell)
    return f"{float(text):.1f}" if re.fullmatch(r"[1-9]\d*\.\d{11,}", text) else text


def described(edit: Edit, label: Label = by_id) -> str:
    kind, _, id = edit.mark.partition(":")
    id = id if edit.below else label(kind, id)
    name = f"{_KINDS.get(kind, '')} {id}".strip() if id else kind
    if edit.below:
        name += " of the layer below"
    if edit.columns and all(cell in _BUILT.get(key, ()) for key, cell in edit.columns.items()):
        return f"{name} is built" + (f". {edit.note}" if edit.note else "")
    shown = {key: cell for key, cell in edit.columns.items() if key not in ("id", "directed")}
    data = ", ".join(f"{meaning(key)} {_short(cell)}" for key, cell in shown.items())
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
    "reset": lambda scenario, _: scenario.without_edits(),
    "file-role": _give_role,
    "remove-file": _remove_file,
    "try": _try_plan,
    "keep": _keep,
    "forget": _forget,
}
