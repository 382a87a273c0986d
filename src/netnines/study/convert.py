"""Writing what was understood, with every default filled in."""

import sys
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from netnines.formats.files.registry import WRITABLE, Format, written_extensions
from netnines.formats.files.text import SHEETS_BELOW
from netnines.formats.maps.drawing import FIGURES
from netnines.formats.sources import as_network
from netnines.formats.writers import export, maps
from netnines.formats.writers.export import Sheet
from netnines.formats.writers.records import record_of
from netnines.formats.writers.write import check_output, output_path, write_together
from netnines.model.columns import END_COLUMNS, OTHER_END, RATE_COLUMNS
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, printable
from netnines.model.failure import HOURS_PER_YEAR, PERFECT, Failure, FailureData
from netnines.model.network import Element, Link, Network, Node, elements_in
from netnines.model.options.shared import FilePath
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.text import aside, fix, option
from netnines.model.typed import as_text
from netnines.results.measures import NetworkSize
from netnines.results.result import Result
from netnines.study.absent import left_out
from netnines.study.converted_demands import demand_rows
from netnines.study.converted_layers import Rows, as_two_layers
from netnines.study.elements.failure_data import (
    Resolver,
    chance_cell,
    overridden,
    own_km,
    says_how_often,
    tells_of_failures,
)
from netnines.study.elements.lengths import has_link_data
from netnines.study.prepare import prepare

_ALWAYS_WRITTEN = {
    "links": ("id", "source", "target", "unavailability"),
    "nodes": ("id",),
    "groups": ("id",),
}
_PER_KM = "failures_per_km_per_year"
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
    demands_in: Callable[[Network, list[Remark]], Sequence[TrafficDemand]],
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
    _require_writable_names(study.network)
    has_default = Resolver(overridden(whole.options, options)).link_default is not None
    counting = zip(elements_in(study.network), study.system.failures, strict=True)
    rows = [(e, failure if _is_known(e, failure, has_data) else None) for e, failure in counting]
    rows += absent
    shares, below = figures(whole) if figures else {}, {}
    if whole.below is not None and format.name in export.WITH_LAYERS:
        layers = as_two_layers(whole, rows, study.down, options, has_data)
        of_risks = {key: shares.get(("groups", name), {}) for key, name in layers.risks.items()}
        rows, below = layers.upper, _sheets(layers.lower, False, of_risks if shares else {})
    sheets = _sheets(rows, has_default, shares)
    sheets |= {SHEETS_BELOW + table: sheet for table, sheet in below.items()}
    remarks = list(study.remarks)
    nodes = [*study.network.nodes, *(each for each, _ in absent if isinstance(each, Node))]
    demands = demand_rows(demands_in(whole, remarks), whole, nodes, remarks)
    if demands and file == "-" and format.module == "delimited":
        said = "The demands are not written, as standard output takes one table. Name a file."
        remarks.append(warning("demands-not-written", said, whole.file))
        demands = []
    sheets["demands"] = _sheet(demands, ("source", "target", "amount"), ())
    if absent:
        said = "What the figures leave out by its status is written too."
        remarks.append(assumption("absent-written", said))
    if whole.below is not None and whole.below.below is not None and below:
        said = "The third layer is written as shared risks of the second, without its spans' ends."
        remarks.append(assumption("layer-written-as-risks", said))
    elif whole.below is not None and not below:
        said = "The layer below is written as shared risks, without the spans' ends, so a new link "
        said += "would ride nothing. To keep both layers, write a workbook or CSV."
        remarks.append(assumption("layer-written-as-risks", said))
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


def _require_writable_names(network: Network) -> None:
    """A graph's names can be anything; those in a file must read back as the same elements."""
    for elements in (network.nodes, network.links, network.groups):
        seen = {""}
        for element in elements:
            name = as_text(element.id)
            if name in seen or "\0" in name or (elements is network.groups and "|" in name):
                cause = f"the name {element.id!r} would not read back from a file"
                raise InputError(cause, "Rename it", network.file)
            seen.add(name)


def _sheets(rows: Rows, has_default: bool, figures: Figures) -> dict[str, Sheet]:
    records: dict[str, list[_Record]] = {table: [] for table in _ALWAYS_WRITTEN}
    routes: dict[str, list[Any]] = {table: [] for table in _ALWAYS_WRITTEN}
    first_source: dict[frozenset[str], str] = {}
    for element, failure in rows:
        record = record_of(element, _failure_cells(failure))
        # The rates come last, so that the other columns keep their places.
        del record["mtbf_hours"], record["as_converted"]
        record |= _rate_cells(element, failure, has_default and isinstance(element, Link))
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


def _failure_cells(failure: Failure | None) -> _Record:
    if failure is None:
        return {}
    repair = float(f"{failure.down / failure.frequency:.15g}") if failure.frequency else None
    return {**chance_cell(failure.up, failure.down), "mttr_hours": repair}


def _rate_cells(element: Element, failure: Failure | None, has_default: bool) -> _Record:
    """Where the chance follows from a rate, that is written too: a faster repair then helps.

    A rate that follows from the length is written by length, and takes the column of failures a
    year. So the others are times between failures.
    """
    cells: _Record = {"mtbf_hours": None, _PER_KM: None, "as_converted": None}
    data = element.failure or FailureData()
    by_length = not says_how_often(data) and not isinstance(element, Node) and not has_default
    if not (failure and failure.frequency and (data.failures_per_hour or by_length)):
        return cells
    rate, cells["as_converted"] = failure.frequency / failure.up, failure.down
    if isinstance(element, Link) and element.length_km and own_km(element) == element.length_km:
        is_per_km = by_length or any(name in RATE_COLUMNS for name, _ in element.per_km)
        if is_per_km and not element.get("spans"):
            return cells | {_PER_KM: float(f"{rate * HOURS_PER_YEAR / element.length_km:.15g}")}
    return cells | {"mtbf_hours": float(f"{1 / rate:.15g}")}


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
