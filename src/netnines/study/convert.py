"""Writing what was understood, with every default filled in."""

import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from netnines.formats.assemble.demands import demands_of
from netnines.formats.files.registry import WRITABLE, Format, written_extensions
from netnines.formats.maps.drawing import FIGURES
from netnines.formats.sources import as_network, own_table
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.table import typed
from netnines.formats.writers import export, maps
from netnines.formats.writers.export import Sheet
from netnines.formats.writers.records import plain, record_of
from netnines.formats.writers.write import check_output, output_path, write_together
from netnines.model.columns import END_COLUMNS, OTHER_END
from netnines.model.errors import InputError, counted, printable
from netnines.model.failure import PERFECT, Failure
from netnines.model.names import NodeIndex
from netnines.model.network import Element, Link, Network, Node, elements_in
from netnines.model.options.shared import FilePath
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.system import Study
from netnines.model.text import aside, fix, option
from netnines.model.typed import as_text
from netnines.results.measures import NetworkSize
from netnines.results.result import Result
from netnines.study.absent import Absent, left_out
from netnines.study.elements.failure_data import chance_cell, says_how_often, tells_of_failures
from netnines.study.elements.lengths import has_link_data
from netnines.study.prepare import prepare

_ALWAYS_WRITTEN = {
    "links": ("id", "source", "target", "unavailability"),
    "nodes": ("id",),
    "groups": ("id",),
}
_Record = dict[str, str | float | bool | None]
Figures = Mapping[tuple[str, str], Mapping[str, float]]
"""Cells by an element's table and id."""


@dataclass(frozen=True, kw_only=True)
class Conversion(Result):
    """What was written. ``files`` starts with the one to read."""

    network: NetworkSize
    files: list[str]


def write_network(
    network: object,
    output: FilePath,
    to: str | None,
    options: Mapping[str, Any],
    inputs: Sequence[object],
    figures: Callable[[Network], Figures] | None,
) -> Conversion:
    """None of the ``inputs`` may be replaced. ``figures`` gives further columns."""
    started = time.monotonic()
    file = output_path(output)
    format = _output_format(file, to)
    whole = as_network(network, options)
    if file != "-":
        check_output(file, [whole.file, *inputs])
    has_data = has_link_data(whole, options)
    study = prepare(whole, options, need_failure_data=has_data, keep_bundles=True, as_stated=True)
    absent = left_out(whole, study.network, options)
    if study.down and absent and has_data:
        # A site with only planned links left would read back as left out, and not as cut off.
        study = prepare(whole, options, keep_down_links=True, keep_bundles=True, as_stated=True)
        absent = left_out(whole, study.network, options)
    _require_writable_names(study)
    sheets = _sheets(study, has_data, absent, figures(whole) if figures else {})
    remarks = list(study.remarks)
    nodes = [*study.network.nodes, *(each for each, _ in absent if isinstance(each, Node))]
    demands = _demands(whole, nodes, options, remarks)
    if demands and file == "-" and format.module == "delimited":
        said = "The demands are not written, as standard output takes one table. Name a file."
        remarks.append(warning("demands-not-written", said, whole.file))
        demands = []
    sheets["demands"] = _sheet(demands, ("source", "target", "amount"), ())
    if absent:
        said = "What the figures leave out by its status is written too."
        remarks.append(assumption("absent-written", said))
    if format.is_map and (unplaced := sum(node.latitude is None for node in study.network.nodes)):
        said = f"A map will not show the {counted(unplaced, 'node')} with no coordinates. "
        remedy = "Give latitude and longitude in a table of nodes" + aside("nodes")
        remarks.append(warning("nodes-not-on-map", said + remedy, whole.file))
    if not has_data:
        said = "The links have no failure data; fill in their unavailability."
        remarks.append(assumption("written-without-failure-data", said, whole.file))
    refuse_if_strict(remarks, options, whole.file)
    contents = getattr(maps if format.is_map else export, format.writer)(sheets, file)
    if file == "-":
        _print(contents)
    else:
        for companion in contents.keys() - {file}:
            check_output(companion, [whole.file, *inputs])
        write_together(contents)
    return Conversion(
        network=NetworkSize(len(nodes), len(sheets["links"].rows)),
        files=list(contents),
        guarantee="exact",
        converged=True,
        seconds=time.monotonic() - started,
        remarks=remarks,
    )


def _output_format(file: str, to: str | None) -> Format:
    format = (to or ("csv" if file == "-" else Path(file).suffix)).lower().lstrip(".")
    if format not in WRITABLE:
        unclear = f"the name {file!r} does not tell the format"
        cause = option("to") + f" is {to!r}" if to else unclear
        remedy = f"End the name in {written_extensions()}, or give one as " + option("to")
        raise InputError(cause, remedy)
    return WRITABLE[format]


def _require_writable_names(study: Study) -> None:
    """A graph's names can be anything; those in a file must read back as the same elements."""
    network = study.network
    for elements in (network.nodes, network.links, network.groups):
        seen = {""}
        for element in elements:
            name = as_text(element.id)
            if name in seen or "\0" in name or (elements is network.groups and "|" in name):
                cause = f"the name {element.id!r} would not read back from a file"
                raise InputError(cause, "Rename it", network.file)
            seen.add(name)


def _sheets(study: Study, has_data: bool, absent: Absent, figures: Figures) -> dict[str, Sheet]:
    counting = zip(elements_in(study.network), study.system.failures, strict=True)
    rows = [(e, failure if _is_known(e, failure, has_data) else None) for e, failure in counting]
    records: dict[str, list[_Record]] = {table: [] for table in _ALWAYS_WRITTEN}
    routes: dict[str, list[Any]] = {table: [] for table in _ALWAYS_WRITTEN}
    first_source: dict[frozenset[str], str] = {}
    for element, failure in rows + absent:
        record = record_of(element, _failure_cells(failure))
        route = None if isinstance(element, Node) else element.route
        if isinstance(element, Link) and not element.directed:
            # Parallel links are all written one way round, or a reader would take them for twins.
            source, target = element.source, element.target
            if first_source.setdefault(frozenset((source, target)), source) != source:
                record |= {"source": target, "target": source}
                record |= {name: OTHER_END.get(record[name]) for name in END_COLUMNS}
                route = None if route is None else route[::-1]
        if figures:
            record |= dict.fromkeys(FIGURES) | {**figures.get((element.table, element.id), {})}
        records[element.table].append(record)
        routes[element.table].append(route)
    return {t: _sheet(records[t], always, routes[t]) for t, always in _ALWAYS_WRITTEN.items()}


def _is_known(element: Element, failure: Failure, has_data: bool) -> bool:
    """Whether the failure comes from data or a default, and does not merely stand in for them."""
    if isinstance(element, Link):
        return has_data
    if isinstance(element, Node):
        return bool(element.failure) or failure != PERFECT
    return says_how_often(element.failure) or (has_data and tells_of_failures(element))


def _demands(
    whole: Network, written: Sequence[Node], options: Mapping[str, Any], remarks: list[Remark]
) -> list[_Record]:
    """The network's own, with their ends called as the ``written`` nodes are."""
    demands = whole.demands
    if not demands:
        try:
            found = own_table(whole, Settings(decimal=options.get("decimal")))
            demands = tuple(demands_of(typed(found[0]))) if found else ()
        except InputError as error:  # it stops no question but traffic
            why = "The demands are not written. " + error._text
            remarks.append(warning("demands-not-written", why, error.file, error.line))
    if not demands:
        return []
    index, known = NodeIndex(written), NodeIndex(whole.nodes)
    records: list[_Record] = []
    for demand in demands:
        names = demand.source, demand.target
        if any(known.matching(name) and not index.matching(name) for name in names):
            continue
        source, target = (
            written[at[0]].id if len(at := index.matching(name)) == 1 else name for name in names
        )
        named: _Record = {"id": demand.id or None, "source": source, "target": target}
        amount, limit = plain(demand.amount), plain(demand.max_latency_ms)
        named |= {"amount": amount, "max_latency_ms": limit, "priority": plain(demand.priority)}
        named |= {name: getattr(demand, name) for name in ("sla_target", "status", "bidirectional")}
        records.append(named)
    if lost := len(demands) - len(records):
        said = (
            f"Not written: {counted(lost, 'demand')} with an end that is itself left out. "
            "Bring the ends in to keep them."
        )
        remarks.append(warning("demands-left-out", said, whole.file))
    return records


def _failure_cells(failure: Failure | None) -> _Record:
    """Each fact once, so that editing a cell contradicts no other."""
    if failure is None:
        return {}
    repair = float(f"{failure.down / failure.frequency:.15g}") if failure.frequency else None
    return {**chance_cell(failure.up, failure.down), "mttr_hours": repair}


def _sheet(records: list[_Record], always: tuple[str, ...], routes: Sequence[Any]) -> Sheet:
    header = [
        name
        for name in (records[0] if records else always)
        if name in always or any(record[name] is not None for record in records)
    ]
    return Sheet(header, [[record[name] for name in header] for record in records], routes)


def _print(contents: dict[str, str | bytes]) -> None:
    content, *more = contents.values()
    if more or isinstance(content, bytes):
        cause = "a workbook, a KMZ, or tables of nodes and groups, cannot go to standard output"
        raise InputError(cause, "Name a file, or give " + fix(to="graphml"), code="needs-a-file")
    lines = content.removeprefix("\ufeff").split("\n")
    if sys.stdout.isatty():
        lines = ["\t".join(map(printable, line.split("\t"))) for line in lines]
    sys.stdout.write("\n".join(lines))
