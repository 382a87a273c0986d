"""From a table of routes, and the elements or the network that they run over, to a Routing."""

import math
import os
from collections import Counter
from collections.abc import Container, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from netnines.formats.files.text import files_opened_once, is_file
from netnines.formats.readers.frame import is_frame
from netnines.formats.sources import as_network
from netnines.formats.tabular.table import Table
from netnines.formats.tabular.units import unit_in
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError, counted
from netnines.model.names import folded
from netnines.model.network import Network
from netnines.model.options.declaration import options_for
from netnines.model.options.shared import TableSource
from netnines.model.options.what_if import WhatIfOptions
from netnines.model.routing import Demand, Route, Routing
from netnines.model.system import Study
from netnines.model.text import aside, option
from netnines.study.elements.failure_data import Resolver, overridden
from netnines.study.prepare import prepare
from netnines.study.routing.absent_routes import absent_routes, without_absent
from netnines.study.routing.amounts import exact
from netnines.study.routing.bundles import add_other_members
from netnines.study.routing.catalogue import Catalogue
from netnines.study.routing.link_capacities import link_capacity_remarks
from netnines.study.routing.records import RouteSettings, split_columns, table_from
from netnines.study.routing.shared_by_all import shared_by_all
from netnines.study.what_if.down import down_remark
from netnines.study.what_if.factors import Factors

_MOST_UNITS = 1 << 126
_FILE_OPTIONS = ("links", "nodes", "groups", "layer", "format")
_NETWORK_OPTIONS = (
    *("node_availability", "node_unavailability", "cut_km"),
    *("undirected", "keep_twins", "largest_part", "perfect_terminals", "add", "edits"),
)


@dataclass(frozen=True)
class OverBuiltLinks:
    """A table of routes, of which those over candidate links are left out."""

    routes: TableSource


@files_opened_once()
def read_routing(
    routes: TableSource | OverBuiltLinks,
    elements: TableSource | None,
    network: object,
    options: Mapping[str, Any],
) -> Routing:
    candidates_built = not isinstance(routes, OverBuiltLinks)
    routes = routes.routes if isinstance(routes, OverBuiltLinks) else routes
    if elements is None and network is None:
        name = str(routes) if isinstance(routes, str | os.PathLike) else ""
        if not name.lower().endswith((".xlsx", ".xlsm", ".ods")):
            remedy = "Give " + option("elements") + " or " + option("network")
            raise InputError("nothing says how the routes' elements fail", remedy)
        elements = routes  # a workbook may hold both tables
    own_columns, network_columns = split_columns(options.get("column"), _is_unread(network))
    settings = RouteSettings.of({**options, "column": own_columns})
    table = table_from(routes, "routes", settings)
    element_table = None if elements is None else table_from(elements, "elements", settings)
    # The what-ifs that were given to ``read`` hold for the table of elements too.
    read_with = network.options if isinstance(network, Network) else {}
    options = overridden(options_for(WhatIfOptions, read_with), options)
    listed = set(element_table.ids() if element_table else ())
    own = [name for name in options.get("down", ()) if network is None or name in listed]
    others = [name for name in options.get("down", ()) if name not in own]
    for_network = {**options, "elements": elements, "down": others}
    whole, study = _study_of(network, network_columns, for_network, candidates_built)
    networks = (whole, study.network) if whole and study else None
    absent = absent_routes(table, element_table, networks, options)
    catalogue = Catalogue(study)
    notes = list(study.remarks if study else ())
    down = study.down if study else frozenset()
    if element_table is not None:
        resolver = Resolver(options)
        factors = Factors.of(options)
        catalogue.add_table(element_table, resolver, factors)
        notes += element_table.remarks + resolver.remarks + factors.remarks
    if own:
        down |= {catalogue.take_down(name) for name in own}
        notes.append(down_remark(own))
    settings.require_named_columns(table.file)
    table.require_distinct(table["id"])
    capacities = _capacities(table)
    over = _elements_of_routes(table, catalogue, bool(options.get("perfect_terminals")), absent)
    if whole and study:
        notes += add_other_members(over, catalogue, study, whole)
    # As in the other measures, a node that never fails is no element.
    kept = [n for n, e in enumerate(catalogue.elements) if e.kind != "node" or e.failure.down]
    place = {number: index for index, number in enumerate(kept)}
    numbered = [tuple(place[n] for n in sorted(numbers) if n in place) for numbers in over]
    rows_of = without_absent(_rows_by_demand(table), absent, table, notes)
    if study and not candidates_built:
        unbuilt = {number for number, link in enumerate(study.network.links) if link.candidate}
        rows_of = _built(rows_of, [not unbuilt.isdisjoint(each) for each in over], table)
    demands = _demands(table, rows_of, capacities, numbered)
    if study:
        rows = [row for rows in rows_of.values() for row in rows]
        unit = unit_in(
            table.columns["capacity"][0].header.replace("/", ""), COLUMNS["links"]["capacity"]
        )
        carried = ((float(capacities[row]), over[row]) for row in rows)
        notes += link_capacity_remarks(study.network, carried, unit)
    by_demand = {name: [over[row] for row in rows] for name, rows in rows_of.items()}
    notes += shared_by_all(by_demand, catalogue, table.file)
    notes = list(dict.fromkeys(table.remarks + notes))
    return Routing(tuple(catalogue.elements[n] for n in kept), demands, tuple(notes), down, study)


def _is_unread(network: object) -> bool:
    return is_file(network) or is_frame(network)


def _study_of(
    network: object, columns: list[str], options: Mapping[str, Any], built: bool
) -> tuple[Network | None, Study | None]:
    """The network as it was read, and its study."""
    idle = _FILE_OPTIONS + _NETWORK_OPTIONS if network is None else _FILE_OPTIONS
    for name in () if _is_unread(network) else idle:
        if options.get(name) is not None and options[name] is not False:
            remedy = "Give " + option("network", "FILE") + ", or leave it out"
            raise InputError(option(name) + " is for a network's file", remedy)
    if network is None:
        return None, None
    reading = {**options, "column": columns} if _is_unread(network) else {}
    whole = as_network(network, reading | {"edits": options.get("edits")})
    options = {**options, "perfect_terminals": False}
    return whole, prepare(
        whole, options, candidates_built=built, keep_down_links=True, keep_bundles=True
    )


def _capacities(table: Table) -> list[Fraction]:
    column = table.columns["capacity"][0]
    capacities = []
    for row, amount in enumerate(table["capacity"]):
        if amount is None:
            raise table.error(row, f"{column.header} is empty", "Give a number above 0")
        if amount <= 0:
            raise table.bad_cell(row, column, "which is not positive", "Give a number above 0")
        capacity = exact(column.cells[row], amount)
        if capacity is None:
            raise table.bad_cell(row, column, "which is out of range", "Use another unit")
        capacities.append(capacity)
    return capacities


def _elements_of_routes(
    table: Table, catalogue: Catalogue, perfect_ends: bool, absent: Container[int]
) -> list[set[int]]:
    if not table.has("elements") and not table.has("path"):
        remedy = "Add one of them, or name it as in " + option("column", {"elements": "HEADER"})
        raise InputError("the routes have neither 'elements' nor 'path'", remedy, table.file)
    if perfect_ends:
        said = "A route's own ends never take it down" + aside("perfect_terminals")
        table.assume("perfect-terminals", said)
    routes: list[set[int]] = []
    for row, (names, path) in enumerate(zip(table["elements"], table["path"], strict=True)):
        if row in absent:
            routes.append(set())
            continue
        if not names and not path:
            raise table.error(row, "it has no elements and no path", "List them, separated by '|'")
        try:
            listed = [catalogue.find(name, links_first=True) for name in names]
            numbers = {*listed, *(catalogue.links_along(path, listed) if path else ())}
        except InputError as error:
            raise table.error(row, error._cause, error._remedy, error.code) from None
        visits = Counter(catalogue.nodes_on(numbers))
        ends = {node for node, count in visits.items() if count == 1 and perfect_ends}
        routes.append(catalogue.with_supplies([*numbers, *visits]) - ends)
    return routes


def _rows_by_demand(table: Table) -> dict[str, list[int]]:
    named = any(table["demand"])
    rows_of: dict[str, list[int]] = {}
    spellings: dict[str, str] = {}
    for row, name in enumerate(table.filled("demand") if named else table["demand"]):
        if (other := spellings.setdefault(folded(name), name)) != name:
            cause = f"{name!r} and {other!r} may be one demand or two"
            raise table.error(row, cause, "Spell them alike, or tell them further apart")
        rows_of.setdefault(name, []).append(row)
    return rows_of


def _built(
    rows_of: dict[str, list[int]], unbuilt: Sequence[bool], table: Table
) -> dict[str, list[int]]:
    """Each demand's routes that exist; or all of them, if it has none yet."""
    kept = {
        name: [row for row in rows if not unbuilt[row]] or rows for name, rows in rows_of.items()
    }
    planned = sum(unbuilt[row] for rows in kept.values() for row in rows)
    if left_out := sum(unbuilt) - planned:
        said = f"The capacity leaves out {counted(left_out, 'route')} over candidate links."
        table.assume("candidate-routes-left-out", said)
    if planned:
        said = f"The capacity counts {counted(planned, 'route')} over candidate links as built, "
        said += "because the demand has no other. Take them out of the routes for today's figures."
        table.warn("candidate-routes-counted", said)
    return kept


def _demands(
    table: Table,
    rows_of: Mapping[str, Sequence[int]],
    capacities: Sequence[Fraction],
    elements: Sequence[tuple[int, ...]],
) -> tuple[Demand, ...]:
    demands = []
    for name, rows in rows_of.items():
        unit = Fraction(
            math.gcd(*(capacities[row].numerator for row in rows)),
            math.lcm(*(capacities[row].denominator for row in rows)),
        )
        routes = tuple(Route(int(capacities[row] / unit), elements[row]) for row in rows)
        demands.append(Demand(name or None, routes, unit))
        if demands[-1].units >= _MOST_UNITS:
            raise table.error(
                max(rows, key=lambda row: capacities[row].denominator),
                "the capacities span more than 37 digits, too many to add exactly",
                "Round the finest, or leave out the routes that carry next to nothing",
            )
    return tuple(demands)
