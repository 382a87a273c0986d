"""``netnines.init``: a study from the keywords, with what was understood written down."""

import json
import os
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Annotated, Any, NamedTuple, Unpack

from netnines.formats.sources import as_network, table_by_options
from netnines.formats.tabular.columns_read import ColumnRead, columns_read
from netnines.formats.tabular.naming import NETWORK_TABLES, column_entries, column_meant
from netnines.formats.writers.write import output_path
from netnines.methods import METHODS
from netnines.model.columns import COLUMNS
from netnines.model.errors import InputError, printable
from netnines.model.names import NodeIndex, listed
from netnines.model.network import Network
from netnines.model.options import checks
from netnines.model.options.contract import ContractOptions
from netnines.model.options.declaration import Option, public
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.sections import (
    CircuitOptions,
    CutOptions,
    GoalOptions,
    RouteOptions,
    SpareOptions,
    StandardOptions,
)
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import FilePath, Options
from netnines.model.options.single import (
    Headroom,
    ListPathSets,
    LostLinkOptions,
    MaxPathSets,
    NewTableOptions,
    Shares,
    Sizes,
    Title,
    Top,
)
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import Remark, messages, refuse_if_strict
from netnines.model.routing import CAPACITY_METHODS
from netnines.model.system import Study
from netnines.model.text import option
from netnines.results.init import NewStudy, ReadColumn
from netnines.results.measures import NetworkSize
from netnines.services.choice import service_name
from netnines.study.elements.lengths import has_link_data
from netnines.study.prepare import prepare
from netnines.study.record.call import current_call
from netnines.study.traffic.demands import read_demands

_METHODS = tuple(dict.fromkeys([*METHODS, *CAPACITY_METHODS]))
_HEAD = """\
# A netnines study. Its keys are the Python keywords, and its paths start from its own folder.
study_format = 1
network = ""
"""
_EXAMPLE = """
# A scenario is applied by its name, and compare shows all of them side by side. For example:
# [scenarios.upgrade]
# edits = [{ change = "ID", mttr_hours = 4 }, { add = ["A", "B"], length_km = 48 }]
"""


class _Options(
    UncertaintyOption,
    RequireOption,
    CircuitOptions,
    SpareOptions,
    StandardOptions,
    ContractOptions,
    GoalOptions,
    RouteOptions,
    ServiceOptions,
    CutOptions,
    Options,
    LostLinkOptions,
    NewTableOptions,
    total=False,
):
    method: Annotated[
        str, Option("The method of analyze, or of capacity.", "NAME", checks.one_of(_METHODS))
    ]
    top: Top
    sizes: Sizes
    headroom: Headroom
    path_sets: ListPathSets
    max_path_sets: MaxPathSets
    title: Title
    shares: Shares
    to: Annotated[str | None, Option("The format that convert writes.", "FORMAT")]


class _Reading(NamedTuple):
    network: Network
    columns: list[ColumnRead]
    remarks: list[Remark]
    data: list[object]
    """All that was read, and the codes of the warnings, to tell two readings apart."""


@public
def init(network: Any, output: FilePath = "study.toml", **options: Unpack[_Options]) -> NewStudy:
    """Write the study that gives the same figures as these keywords. It replaces no file.

    Each column's meaning and unit is spelt out in it, and those that were not read are comments.
    An ``output`` that ends in .netnines holds the input files too. Time is linear.

    >>> import netnines, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     _ = (links := pathlib.Path(folder, "links.csv")).write_text("from,to,miles\\na,b,5")
    ...     result = netnines.init(links, pathlib.Path(folder, "plan.toml"), cut_km=300)
    >>> [column.meaning for column in result.columns]
    ['source', 'target', 'length_mi']
    """
    started, study = time.monotonic(), current_call().as_study()
    if os.path.lexists(file := output_path(output)):
        raise InputError("this file exists already", "Name another", file, code="cannot-write")
    study._check_saving(file)
    reading = _read(network, options)
    whole = reading.network
    prepared = _prepared(whole, options)
    for name in listed(options.get("source")):
        NodeIndex(whole.nodes, whole.file).find(name, option("source"))
    remarks = [*prepared.remarks, *reading.remarks]
    refuse_if_strict(remarks, options, whole.file)
    if study.file is None:  # a study's own text stays as it is
        entries = _spelt_out(network, options, reading)
        study = study.with_options(column=None).with_options(column=entries or None)
        study._text = _text(reading.columns, entries, remarks)
    study.save(file)
    return NewStudy(
        output=file,
        network=NetworkSize(len(whole.nodes), len(whole.links)),
        columns=[ReadColumn(x.table, x.header, x.name or x.field) for x in reading.columns],
        guarantee="exact",
        converged=True,
        seconds=time.monotonic() - started,
        remarks=remarks,
    )


def _prepared(network: Network, options: Mapping[str, Any]) -> Study:
    """As the study's service will take it, so that its warnings and refusals are that one's."""
    has_data = has_link_data(network, options)
    is_routed = service_name(options) in ("traffic", "routes")
    return prepare(
        network,
        options,
        need_failure_data=has_data,
        keep_bundles=is_routed or not has_data,
        counts_devices=not is_routed,
        as_stated=not has_data,
    )


def _read(source: Any, options: Mapping[str, Any]) -> _Reading:
    remarks: list[Remark] = []
    data: list[object] = []
    with columns_read() as columns:
        network = as_network(source, options)
        for kind in (each for each in COLUMNS if each not in NETWORK_TABLES):
            if kind == "demands" and (kind in options or options.get("service") == "traffic"):
                data.append(read_demands(network, options.get(kind), options, remarks))
            elif kind in options:
                table = table_by_options(options[kind], kind, options)
                data += [table[name] for name in COLUMNS[kind] if table.has(name)]
                remarks += table.remarks
    for layer in filter(None, (network, network.below)):
        data.append(replace(layer, below=None, remarks=(), assumptions=()))
        data.append({each.code for each in (*layer.remarks, *remarks) if each.level == "warning"})
    # An edit is read as a row too, but of no file.
    of_files = dict.fromkeys(_plainly_named(each) for each in columns if each.file)
    return _Reading(network, list(of_files), remarks, data)


def _plainly_named(column: ColumnRead) -> ColumnRead:
    """One that is in its field's own unit has the field's name."""
    meant = column.name and column_meant(column.name, "")
    is_own = meant and meant[1].unit == 1 and not meant[1].km
    return column._replace(name=column.field) if is_own else column


def _spelt_out(source: Any, options: Mapping[str, Any], reading: _Reading) -> list[str]:
    """The entries of ``column`` that name all that can be named, and change nothing."""
    given = column_entries(options.get("column"))
    named = {f"{x.table}.{x.name}={x.header}": x.header for x in reading.columns if x.name}

    def beside_given(entries: Sequence[str]) -> list[str]:
        headers = {named[each] for each in entries}
        return [*entries, *(x for x in given if x.partition("=")[2].strip() not in headers)]

    def reads_alike(entries: Sequence[str]) -> bool:
        with suppress(InputError):
            return _read(source, {**options, "column": beside_given(entries)}).data == reading.data
        return False

    kept = list(named)
    if not reads_alike(kept):
        kept = []
        for entry in named:
            if reads_alike([*kept, entry]):
                kept.append(entry)
    return beside_given(kept)


def _text(columns: Sequence[ColumnRead], entries: Sequence[str], remarks: Sequence[Remark]) -> str:
    """The study's comments and its table of columns. Saving fills in the other keys."""
    lines = [*(f"# Warning: {printable(each)}" for each in messages(remarks, "warning")), _HEAD]
    if entries:
        lines += ["[column]", '# TABLE.MEANING_UNIT = "Header"']
    pairs = [entry.partition("=")[::2] for entry in entries]
    lines += [f"{name.strip()} = {_quoted(header.strip())}" for name, header in pairs]
    for each in columns:
        if each.field is None:
            lines.append(f"# Not read, in the {each.table}: {_quoted(each.header)}")
        elif each.header not in (header.strip() for _, header in pairs):
            lines.append(f"# Read as {each.table}.{each.field}: {_quoted(each.header)}")
    return "\n".join([*lines, _EXAMPLE])


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=not text.isprintable())
