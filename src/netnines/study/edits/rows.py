"""An element as the cells that would state it, and the element that other cells make of it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.formats.assemble.build import nodes_of
from netnines.formats.assemble.elements import elements_of
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.raw import table_of_records
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.formats.writers.records import record_of
from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, RATE_COLUMNS, Kind
from netnines.model.errors import InputError, nearest
from netnines.model.failure import FailureData
from netnines.model.network import Element, Group, Link, Node, SameElement
from netnines.model.remarks import Remark
from netnines.study.edits.restated import restated
from netnines.study.elements.failure_data import chance_cell


def stated_row(element: Element, *left_out: str) -> dict[str, Any]:
    """The cells that are not blank, with no default filled in. Lists stay lists."""
    data = element.failure or FailureData()
    failure: dict[str, float | None] = {"mttr_hours": data.mttr_hours}
    if data.availability is not None and data.unavailability is not None:
        failure |= chance_cell(data.availability, data.unavailability)
    if (rate := data.failures_per_hour) is not None:
        failure |= {"mtbf_hours": 1 / rate} if rate else {"failures_per_year": 0.0}
    return {
        name: list(element.get(name)) if COLUMNS[element.table][name].type == "list" else cell
        for name, cell in record_of(element, failure).items()
        if cell is not None and name not in left_out
    }


def columns_named(kind: Kind, cells: Mapping[str, object]) -> dict[str, str]:
    """The column that each header means."""
    headers = list(cells)
    matches = match_headers(kind, headers, Settings(), with_ends=False)
    named = {headers[match.position]: name for name, found in matches.items() for match in found}
    if kind == "nodes":  # beside an id, its synonyms are other names
        named = {header: "name" if name == "id" else name for header, name in named.items()}
    named |= {header: header for header in headers if header in COLUMNS[kind]}
    for header in headers:
        if header not in named:
            cause = f"{header!r} is not a column of {kind}"
            raise InputError(cause, nearest(header, COLUMNS[kind]))
    if "parallel_links" in named.values():
        raise InputError("parallel_links is read only from a file", "Add each link by itself")
    return named


def rewritten(old: SameElement, cells: Mapping[str, object], remarks: list[Remark]) -> SameElement:
    """The element with these cells typed over its own. Its id is blank if they blank it."""
    given = set(columns_named(old.table, cells).values())
    row = stated_row(old, *given, *FAILURE_COLUMNS) | dict(cells)
    raw = table_of_records(old.table, [row], Settings())
    for end in {"source", "target"} & row.keys():
        raw.put(end, [row[end]])
    table = typed(raw)
    remarks += table.remarks
    failure = restated(old.failure, table.failures[0], given)
    if isinstance(old, Group):
        return replace(elements_of(Group, table)[0], failure=failure, route=old.route)
    if isinstance(old, Node):
        return _renamed(replace(nodes_of(table)[0], failure=failure), old, "name" in given)
    if not given.isdisjoint(RATE_COLUMNS) or not failure or failure.failures_per_hour is None:
        given.update(RATE_COLUMNS)
    link = elements_of(Link, table)[0]
    link = replace(link, failure=failure, directed=bool(link.directed), line=old.line)
    if given.isdisjoint(("source", "target")):
        link = replace(link, route=old.route)
    per_km = tuple(pair for pair in old.per_km if pair[0] not in given)
    if per_km and link.length_km != old.length_km:
        if link.length_km is None:
            raise InputError(f"link {old.id} has its {per_km[0][0]} per km", "Give it a length")
        link = rewritten(link, {name: each * link.length_km for name, each in per_km}, remarks)
    return replace(link, per_km=per_km + link.per_km)


def _renamed(new: Node, old: Node, has_name: bool) -> Node:
    """A new name takes the place of the old one. The other aliases stay."""
    names = (*new.aliases, *(name for name in old.aliases if name != old.name))
    return replace(new, aliases=tuple(dict.fromkeys(names)) if has_name else old.aliases)
