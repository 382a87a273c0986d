"""Routes that are planned or out, by their own status or by that of what they run over."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import Any

from netnines.formats.tabular.table import Table
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex
from netnines.model.network import Network
from netnines.model.remarks import Remark, warning
from netnines.model.text import aside
from netnines.study.elements.failure_data import overridden
from netnines.study.elements.status import (
    absent_links,
    absent_nodes,
    including_planned,
    left_out_remarks,
)
from netnines.study.layers.status_below import with_status_of_spans


def absent_routes(
    routes: Table,
    elements: Table | None,
    networks: tuple[Network, Network] | None,
    options: Mapping[str, Any],
) -> dict[int, str]:
    """The status of each row that is not there. ``networks`` are as read, and as studied."""
    named: dict[str, str] = {}
    steps: dict[tuple[str, str], str] = {}
    index = NodeIndex(networks[0].nodes if networks else ())
    if networks:
        options = overridden(networks[0].options, options)
        named, steps = _left_out(*networks, options)
    if elements is not None:
        named |= _absent_elements(elements, named, options)

    def node(name: str) -> str:
        found = index.matching(name)
        return networks[0].nodes[found[0]].id if networks and found else name

    absent = {}
    own = _stated(routes, options)
    for row, (names, path) in enumerate(zip(routes["elements"], routes["path"], strict=True)):
        found = {own[row], *map(named.get, names)}
        if steps:
            found.update(map(steps.get, pairwise(map(node, path))))
        if "out" in found:
            absent[row] = "out"
        elif "planned" in found and not options.get("include_planned"):
            absent[row] = "planned"
    return absent


def without_absent(
    rows_of: Mapping[str, list[int]],
    absent: Mapping[int, str],
    routes: Table,
    remarks: list[Remark],
) -> dict[str, list[int]]:
    """Each demand's routes that are there."""
    if len(absent) == len(routes):
        cause = "every route is planned or out, or runs over something that is"
        remedy = "Correct the status, or give " + including_planned("planned" in absent.values())
        raise InputError(cause, remedy + " for the planned", routes.file, code="no-live-route")
    named = [(routes["id"][row] or f"number {row + 1}", status) for row, status in absent.items()]
    remarks += left_out_remarks("route", named, routes.file)
    kept = {name: [row for row in rows if row not in absent] for name, rows in rows_of.items()}
    if unserved := [name for name, rows in kept.items() if not rows]:
        helps = all("planned" in map(absent.get, rows_of[name]) for name in unserved)
        said = f"The figures leave out {counted(len(unserved), 'demand')} with no live route: "
        remedy = f"{some(unserved)}. Correct the status, or give " + including_planned(helps)
        remarks.append(warning("demands-without-routes", said + remedy + ".", routes.file))
    return {name: rows for name, rows in kept.items() if rows}


def _stated(table: Table, options: Mapping[str, Any]) -> Sequence[str | None]:
    statuses: Sequence[str | None] = table["status"]
    is_plan = set(statuses) <= {"planned", "out"}
    if "planned" in statuses and (is_plan or options.get("include_planned")):
        why = aside("include_planned") if options.get("include_planned") else " (none is live yet)."
        table.assume("planned-counted", f"The planned {table.kind} count as built" + why)
        return [each if each == "out" else None for each in statuses]
    return statuses


def _absent_elements(
    table: Table, others: Mapping[str, str], options: Mapping[str, Any]
) -> dict[str, str]:
    """An element cannot work without its supplies, so it takes their status."""
    stated = zip(table.ids(), _stated(table, options), strict=True)
    absent = {**others, **{name: each for name, each in stated if each and each != "live"}}
    users: dict[str, list[str]] = {}
    for name, supplies in zip(table.ids(), table["groups"], strict=True):
        for supply in supplies:
            users.setdefault(supply, []).append(name)
    waiting = list(absent)
    while waiting:
        supply = waiting.pop()
        for user in users.get(supply, ()):
            if absent.get(user) not in ("out", absent[supply]):
                absent[user] = absent[supply]
                waiting.append(user)
    return absent


def _left_out(
    whole: Network, studied: Network, options: Mapping[str, Any]
) -> tuple[dict[str, str], dict[tuple[str, str], str]]:
    """The status of what the study lacks: by id, and by the steps that no other link makes."""
    whole = with_status_of_spans(replace(whole, options=options), options, [])
    present = {link.id for link in studied.links}
    links = {name: each for name, each in absent_links(whole).items() if name not in present}
    if not links:
        return {}, {}
    present |= {node.id for node in studied.nodes}
    nodes = {name: each for name, each in absent_nodes(whole).items() if name not in present}
    steps: dict[tuple[str, str], str] = {}
    for link in whole.links:
        if status := links.get(link.id):
            for step in (link.source, link.target), (link.target, link.source):
                steps[step] = "planned" if steps.get(step) == "planned" else status
    for link in studied.links:
        steps.pop((link.source, link.target), None)
        if not link.directed:
            steps.pop((link.target, link.source), None)
    return nodes | links, steps
