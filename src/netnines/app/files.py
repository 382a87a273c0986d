"""Giving files and sheets their roles. A pick goes with the table that it was about."""

from collections.abc import Mapping, Sequence
from typing import Any

from netnines.app.columns import applies_to
from netnines.app.opened import is_same_file
from netnines.app.scenario import Scenario
from netnines.app.tables import BELOW, ROLES, sheet_roles, survey
from netnines.formats.tabular.naming import NETWORK_TABLES, named_sheets
from netnines.formats.tabular.synonyms import header_key
from netnines.model.errors import InputError

ByRole = Sequence[tuple[str, Any]]
_OWN_SHEETS = (*NETWORK_TABLES, "demands", *BELOW)
"""The network's reader finds these in its own file. Any other table needs the file named."""


def arranged(by_role: ByRole) -> tuple[dict[str, Any], list[Any]]:
    """The files by keyword, and the unused ones. Of two in one role, the later has it."""
    links = [file for role, file in by_role if role == "links"]
    if not links:
        raise InputError("no file would hold the links", "First give that role to another")
    files = {"network": links[0]} | {role: x for role, x in by_role if role not in ("links", "")}
    known = [*links, *files.values()]
    unused: list[Any] = []
    for _, file in by_role:
        if not any(is_same_file(file, other) for other in (*known, *unused)):
            unused.append(file)
    return files | ({"links": links[1:]} if links[1:] else {}), unused


def with_files(scenario: Scenario, by_role: ByRole) -> Scenario:
    """New demands or routes become what the figures are about, as for the command."""
    files, unused = arranged(by_role)
    is_new_service = bool({"demands", "routes"} & (files.keys() - scenario.opened.files.keys()))
    scenario = _without_stale_picks(scenario.with_files(files, unused))
    return scenario.with_settings({"service": None} if is_new_service else {})


def with_file_role(scenario: Scenario, number: int, role: str | None) -> Scenario:
    """An empty role leaves the file unused, and None removes it."""
    file, sheets = scenario.opened.listed[number][1], _picked_sheets(scenario)
    others = [each for each in scenario.opened.by_role if not is_same_file(each[1], file)]
    own = {each.name for each in survey(scenario.opened)[0] if each.file == number}
    scenario = _with_sheets(scenario, {k: v for k, v in sheets.items() if k not in own})
    return with_files(scenario, others if role is None else [*others, (role, file)])


def with_file_replaced(scenario: Scenario, number: int, new: str) -> Scenario:
    old, by_role = scenario.opened.listed[number][1], scenario.opened.by_role
    return with_files(scenario, [(role, new if is_same_file(x, old) else x) for role, x in by_role])


def with_sheet_role(scenario: Scenario, number: int, sheet: str, role: str) -> Scenario:
    file_role, file = scenario.opened.listed[number]
    tables = [each for each in survey(scenario.opened)[0] if each.file == number]
    was = [each.name for each in tables if each.sheet == sheet]
    if not was or role not in ("", *sheet_roles(file_role)):
        raise InputError("there is no such sheet or role", "Reload the page")
    sheets, by_role = _picked_sheets(scenario), scenario.opened.by_role

    def others(name: str) -> list[str]:
        """Only links can be on several sheets."""
        read = [x.sheet for x in tables if x.name == name and x.sheet and x.is_complete]
        return [x for x in sheets.get(name, read) if x != sheet and name.endswith("links")]

    for name in filter(None, was):
        sheets[name] = others(name)
        if name == "links" or (name, file_role) == ("over.links", "over"):
            if not sheets[name]:
                raise InputError("no sheet would hold the links", "First give that role to another")
        elif name in _roles_of(by_role, file):
            by_role = [("" if each == name else each, x) for each, x in by_role]
            del sheets[name]
        elif name == "over.links" and not sheets[name]:
            sheets = {table: names for table, names in sheets.items() if table not in BELOW}
    if role:
        sheets[role] = [*others(role), sheet]
        if file_role != "over":  # a file that had the role loses it
            keyword = "over" if role in BELOW else role
            by_role = [("" if x == keyword != "links" else x, each) for x, each in by_role]
        if role in ROLES and role != "links" and (file_role != "links" or role not in _OWN_SHEETS):
            by_role = [*by_role, (role, file)]
    scenario = with_files(_with_sheets(scenario, sheets), by_role)
    return scenario.with_settings({"service": "traffic"} if role == "demands" else {})


def _roles_of(by_role: ByRole, file: Any) -> list[str]:
    return [role for role, each in by_role if is_same_file(each, file)]


def _picked_sheets(scenario: Scenario) -> dict[str, list[str]]:
    return named_sheets(scenario.settings.get("sheet"))


def _with_sheets(scenario: Scenario, sheets: Mapping[str, list[str]]) -> Scenario:
    entries = [f"{table}={name}" for table, names in sheets.items() for name in names or [""]]
    return scenario.with_settings({"sheet": entries})


def _without_stale_picks(scenario: Scenario) -> Scenario:
    """Sheets come first: until they are found, their columns are not."""
    if sheets := _picked_sheets(scenario):
        names = {header_key(each.sheet or "") for each in survey(scenario.opened)[0]}
        found = {k: [x for x in v if header_key(x) in names] for k, v in sheets.items()}
        scenario = _with_sheets(scenario, {k: v for k, v in found.items() if v or not sheets[k]})
    tables = survey(scenario.opened)[0]

    def is_found(name: str, header: str) -> bool:
        columns = [c for x in tables if x.name and applies_to(name, x.name) for c in x.columns]
        if not header or header.startswith("#"):  # none, or one by its position
            return bool(columns)
        return header_key(header) in (header_key(each.header) for each in columns)

    picks = scenario.settings.get("column", {})
    return scenario.with_settings({"column": {k: v for k, v in picks.items() if is_found(k, v)}})
