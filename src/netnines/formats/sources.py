"""From whatever a user passes to a typed table, or to a Network."""

import os
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from copy import copy
from dataclasses import replace
from itertools import combinations
from typing import Any

from netnines.formats.assemble.build import Draft, build
from netnines.formats.assemble.defaults import with_defaults
from netnines.formats.assemble.graph import (
    OPTIONS_ATTRIBUTE,
    Graph,
    draft_of,
    from_networkx,
    is_networkx,
)
from netnines.formats.assemble.node_ids import settle_node_ids
from netnines.formats.assemble.union import union
from netnines.formats.checks.table import checked_table
from netnines.formats.files.document import Document
from netnines.formats.files.registry import OTHER_ZIP, Format, is_workbook, named_format
from netnines.formats.files.text import (
    SHEETS_BELOW,
    Source,
    companion,
    exists,
    files_opened_once,
    is_file,
    load,
)
from netnines.formats.maps.drawing import Drawing
from netnines.formats.readers.frame import is_frame, read_frame
from netnines.formats.recognise import reader_of, recognise, table_format
from netnines.formats.tabular.naming import NETWORK_TABLES, OVER, TYPES
from netnines.formats.tabular.raw import RawTable, table_of_records
from netnines.formats.tabular.settings import TABLE_OPTIONS, Settings
from netnines.formats.tabular.table import Table
from netnines.formats.tabular.totals import without_unlinked_totals
from netnines.model.collector import collector_paused
from netnines.model.columns import Kind, required_columns
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.options.declaration import checked, declared, options_for
from netnines.model.options.outages import LogOptions
from netnines.model.options.shared import DEFAULT_SNAP_METRES, DataOptions, ReadingOptions
from netnines.model.remarks import assumption, warning
from netnines.model.text import option
from netnines.model.typed import as_text

_SIDES: tuple[Kind, ...] = ("nodes", "groups")
_LATER_SHEETS: tuple[Kind, ...] = ("demands", "routes", "elements")
_FOR_MAPS = ("snap_metres", "trench_metres")


@files_opened_once()
def as_network(source: Any, options: Mapping[str, Any] | None = None) -> Network:
    """The network in any source, by those of the options that are for reading."""
    given = {k: v for k, v in options_for(ReadingOptions, options or {}).items() if v is not None}
    if edit := given.pop("edits", None):  # the public function has made a function of them
        edited: Network = edit(as_network(source, {**(options or {}), "edits": None}))
        return edited
    if not given.keys().isdisjoint(declared(LogOptions)):
        return _with_log(source, options or {})
    if isinstance(source, Network) and not given:
        return source
    keep_twins = bool(given.pop("keep_twins", False))
    below = given.pop("over", None)
    settings = Settings.of(given, *NETWORK_TABLES)
    settings.snap_metres = given.get("snap_metres", DEFAULT_SNAP_METRES)
    settings.trench_metres = given.get("trench_metres")
    settings.node_names = _node_names(options or {})
    elsewhere = {name for name, value in (options or {}).items() if value is not None}
    own_sheets = [
        name
        for table, names in settings.sheets.items()
        if table == "links" or table.partition(".")[0] not in elsewhere
        for name in names
    ]
    if below is None and "over.links" in settings.sheets and is_file(source):
        below, settings.own_sheets = source, own_sheets
        settings.sheets = {"over.nodes": [], "over.groups": []} | settings.sheets
    if below is not None and not isinstance(below, Network):
        settings.is_below = True
        below = _read(below, {}, settings, keep_twins)
    if not isinstance(source, Network):
        settings.layer, settings.read_layers, settings.is_below = given.get("layer"), False, False
        settings.own_sheets = own_sheets
        network = _read(source, {**given, "over": below}, settings, keep_twins)
    elif given.keys() - (_FOR_MAPS if settings.read_a_map else ()):
        cause = option(next(iter(given))) + " is for reading, and this Network is read already"
        raise InputError(cause, "Pass its file, or leave that out")
    else:
        network = source
    settings.require_named_sheets([*NETWORK_TABLES, TYPES], network.file)
    if below is not None:
        network = replace(network, below=below)
    if not settings.read_a_map and (idle := [name for name in _FOR_MAPS if name in given]):
        said = option(idle[0]) + " was not used: it is for maps, which draw the routes."
        unused = warning("unused-option", said + " Leave it out.")
        network = replace(network, remarks=(*network.remarks, unused))
    if "layer" in given and not settings.read_layers:
        cause = option("layer") + " is for a Net2Plan design, and this is none"
        remedy = "Leave it out. For a layer below, give " + option("over")
        raise InputError(cause, remedy, network.file)
    kept = {**network.options, "keep_twins": True}
    return replace(network, options=kept) if keep_twins else network


def _with_log(source: Any, options: Mapping[str, Any]) -> Network:
    if options.get("outages") is None:
        idle = next(name for name in declared(LogOptions) if options.get(name) is not None)
        remedy = "Give " + option("outages", "FILE")
        raise InputError(option(idle) + " is for an outage log", remedy, code="missing-input")
    from netnines.formats.outages.tickets import with_log  # only a log needs NumPy

    for_log = [*declared(LogOptions)]
    if isinstance(source, Network):
        for_log += ["column", *TABLE_OPTIONS]
    network = as_network(source, {**options, **dict.fromkeys(for_log)})
    settings = Settings.of(options, "outages")
    with collector_paused():
        table = _as_table(_side(options["outages"], "outages", settings), "outages", settings)
        settings.require_named_sheets(["outages"], table.file)
        settings.require_named_columns(table.file)
        return with_log(network, table, options)


def _node_names(options: Mapping[str, Any]) -> list[str]:
    given = map(options.get, ("terminals", "source", "sources"))
    listed = (each if isinstance(each, list | tuple | set) else [each] for each in given)
    return [as_text(name) for names in listed for name in names if isinstance(name, str)]


@collector_paused()
def _read(source: Any, options: Mapping[str, Any], settings: Settings, keep_twins: bool) -> Network:
    named = named_format(options["format"]) if "format" in options else None
    given = {kind: _side(options[kind], kind, settings) for kind in _SIDES if kind in options}
    sources = [source, *more_sources(options.get("links"))]
    _require_distinct_files([load(each) for each in sources if is_file(each)])
    found = [_found(each, None if at else named, settings) for at, each in enumerate(sources)]
    parts = _with_one_map([content for content, _ in found], given, settings)
    parts += [Draft(more) for each in parts if isinstance(each, Draft) for more in each.more_links]
    tables = {kind: _as_table(side, kind, settings) for kind, side in given.items()}
    drafts = [_draft(part, tables, settings) for part in parts]
    shared = {kind: table for draft in reversed(drafts) for kind, table in draft.tables.items()}
    if not settings.is_below:  # a named column may be in any of the files
        settings.require_named_columns(drafts[0].links.file)
    for table in {id(t): t for d in drafts if (t := d.tables.get("nodes")) is not None}.values():
        settle_node_ids(table, drafts)
    networks = []
    for draft, part in zip(drafts, parts, strict=True):
        draft.tables, draft.is_part = shared | draft.tables, len(drafts) > 1
        if "nodes" in draft.tables and draft.declared is None:
            draft.tables["nodes"] = without_unlinked_totals(draft.tables["nodes"], draft.links)
        is_from_networkx = isinstance(part, Graph) and part.file is None
        networks.append(build(draft, keep_twins or is_from_networkx))
    network = union(networks) if len(networks) > 1 else networks[0]
    loaded, kept = found[0][1], {}
    if is_networkx(source) and OPTIONS_ATTRIBUTE in source.graph:
        kept = _kept_options(source.graph[OPTIONS_ATTRIBUTE])
    own = _own_tables(loaded, parts[0], settings) if loaded and not settings.is_below else {}
    if loaded and options.get("over") is None and isinstance(first := parts[0], Draft):
        network = _with_own_layer(network, loaded, first.sheets_below, settings)
    return replace(network, file=loaded.file if loaded else None, options=kept, _own_tables=own)


def _with_own_layer(
    network: Network, source: Source, sheets: Sequence[str], settings: Settings
) -> Network:
    """With the layer below that ``convert`` put on these sheets, or in a file beside it."""
    below = copy(settings)
    below.is_below, below.sheets, below.own_sheets = True, {}, [*sheets]
    if SHEETS_BELOW + "links" in sheets and "over.links" not in settings.sheets:
        for kind in NETWORK_TABLES:
            below.sheets[OVER + kind] = [name for name in sheets if name == SHEETS_BELOW + kind]
    elif exists(beside := companion(source.file, "over")):
        source = load(beside)
        if len(source.data.splitlines()) < 2:  # emptied when one layer was written over two
            return network
    else:
        return network
    said = f"The layer below was read from {os.path.basename(source.file)}."
    remarks = (*network.remarks, assumption("table-beside", said, source.file))
    return replace(network, below=_read(source, {}, below, False), remarks=remarks)


def _own_tables(
    source: Source, first: Draft | Graph, settings: Settings
) -> dict[Kind, Source | str]:
    has_sheets = (
        isinstance(first, Draft) and first.has_sheets
    ) or settings.sheets.keys() & _LATER_SHEETS
    own: dict[Kind, Source | str] = dict.fromkeys(_LATER_SHEETS, source) if has_sheets else {}
    if exists(beside := companion(source.file, "demands")):
        own["demands"] = beside  # if it cannot be loaded, the question that needs it says why
        with suppress(InputError):
            own["demands"] = load(beside)
    return own


def own_table(
    network: Network, settings: Settings, kind: Kind = "demands"
) -> tuple[RawTable, str] | None:
    """The demands, routes or elements that came with the network's file, and where they were.

    Their bytes were loaded with the network. They become a table only now, since the question
    that needs them names their columns, and a fault in them should stop no other question.
    """
    if kind not in network._own_tables:
        return None
    source = load(network._own_tables[kind])
    if source.file != network.file:
        table = _as_table(_side(source, kind, settings), kind, settings)
        return table, os.path.basename(source.file)
    document = Document(source, settings)
    reader = reader_of(table_format(document), source.file)
    sheet = reader.book(document, kind).named(kind) if hasattr(reader, "book") else None
    place = "the workbook's own sheet of them" if is_workbook(source.data) else "the network's file"
    return None if sheet is None else (sheet, place)


def more_sources(links: Any) -> list[Any]:
    """What the option ``links`` holds: one source, or several."""
    if links is None:
        return []
    is_one = is_file(links) or is_frame(links) or is_networkx(links)
    return list(links) if isinstance(links, Iterable) and not is_one else [links]


def _found(
    source: Any, named: Format | None, settings: Settings
) -> tuple[Draft | Graph | Drawing, Source | None]:
    """What a reader made of one source, and the file that it read."""
    if is_networkx(source):
        return with_defaults(from_networkx(source), source.graph), None
    if is_frame(source):
        return Draft(read_frame(source, "links", settings)), None
    if not is_file(source):
        remedy = "Pass a path, an open file, a DataFrame of links or a NetworkX graph"
        raise InputError(f"a {type(source).__name__} is not a network", remedy)
    document = Document(load(source), settings)
    if (format := recognise(document, named)).title == OTHER_ZIP:
        from netnines.formats.files.archive import only_member

        document = Document(only_member(document.source), settings)
        format = recognise(document, named)
    content = _content(document, format)
    content.remarks += document.remarks
    return content, document.source


def _content(document: Document, format: Format) -> Draft | Graph | Drawing:
    """A reader gives None for JSON that only looked like its tool's."""
    content: Draft | Graph | Drawing | None = reader_of(format, document.file).read(document)
    return _content(document, named_format("json")) if content is None else content


def _require_distinct_files(sources: list[Source]) -> None:
    for one, other in combinations(sources, 2):
        on_disk = os.path.isfile(one.file) and os.path.isfile(other.file)
        if one is other or (on_disk and os.path.samefile(one.file, other.file)):
            cause = "this file is given twice, so each of its links would seem to have a spare"
            raise InputError(cause, "Leave it out of " + option("links"), other.file)


def _with_one_map(
    found: list[Draft | Graph | Drawing], given: dict[Kind, RawTable | Drawing], settings: Settings
) -> list[Draft | Graph]:
    """The layers of a map are joined as one. One of points is taken out of the ``given`` tables."""
    parts: list[Draft | Graph] = []
    drawing, place = None, 0
    for each in found:
        if not isinstance(each, Drawing):
            parts.append(each)
        elif drawing is None:
            drawing, place = each, len(parts)
        else:
            drawing.include(each)
    if drawing is not None:
        from netnines.formats.maps.draft import draft_of_drawing  # only maps need Shapely

        settings.read_a_map = True
        if isinstance(nodes := given.get("nodes"), Drawing):
            drawing.include(nodes)
            del given["nodes"]
        table = nodes if isinstance(nodes, RawTable) else None
        parts.insert(place, draft_of_drawing(drawing, settings, table))
    return parts


def _draft(found: Draft | Graph, given: dict[Kind, RawTable], settings: Settings) -> Draft:
    draft = draft_of(found, settings) if isinstance(found, Graph) else found
    draft.remarks += draft.add_tables([kind for kind in _SIDES if kind not in given])
    draft.tables |= given
    return draft


def _kept_options(stated: object) -> dict[str, Any]:
    """A graph's own options, which no public function has checked."""
    known = [*DataOptions.__annotations__, "keep_twins"]
    if not isinstance(stated, Mapping) or not set(stated).issubset(known):
        cause = f"the graph's {OPTIONS_ATTRIBUTE} is {str(stated)[:80]}"
        raise InputError(cause, f"Give a dict with any of {', '.join(known)}")
    return {**stated, **checked(stated, DataOptions)}


def read_table(source: Any, kind: Kind, settings: Settings) -> Table:
    """One table; from a workbook, the sheet that is named after its kind, or that fits it."""
    table = checked_table(_as_table(_side(source, kind, settings), kind, settings))
    settings.require_named_sheets([kind], table.file)
    return table


def table_by_options(source: Any, kind: Kind, options: Mapping[str, Any]) -> Table:
    """A table that is no part of the network, read as the options say. Pass on its remarks."""
    settings = Settings.of(options, kind)
    table = read_table(source, kind, settings)
    settings.require_named_columns(table.file)
    return table


def _as_table(side: RawTable | Drawing, kind: Kind, settings: Settings) -> RawTable:
    if isinstance(side, RawTable):
        return side
    if kind != "nodes" or not side.points:
        cause = f"this map is no table of {kind}"
        raise InputError(cause, "Give a CSV file or a workbook; for nodes, also points", side.file)
    from netnines.formats.maps.points import table_of_points

    return table_of_points(side, settings)


def _side(source: Any, kind: Kind, settings: Settings) -> RawTable | Drawing:
    if is_frame(source):
        return read_frame(source, kind, settings)
    if is_file(source):
        document = Document(load(source), settings)
        format = table_format(document)
        reader = reader_of(format, document.file)
        found: RawTable | Drawing
        if hasattr(reader, "book"):
            found = reader.book(document, kind).table(kind)
        elif hasattr(reader, "read_table"):
            found = reader.read_table(document, kind)
        elif isinstance(content := _content(document, format), Drawing):
            found = content
        else:
            found = _table_of_graph(content, kind, document)
        found.remarks += document.remarks
        return found
    # pandas writes an empty cell as NaN, the one value that differs from itself.
    rows = [
        {key: cell for key, cell in row.items() if not isinstance(cell, float) or cell == cell}
        for row in dicts_of(source, kind)
    ]
    table = table_of_records(kind, rows, settings)
    for name in required_columns(kind):
        if not table.has(name):
            if rows:
                raise InputError(f"the {kind} have no {name!r}", "Give each one")
            table.put(name, [])
    return table


def _table_of_graph(content: Draft | Graph, kind: Kind, document: Document) -> RawTable:
    draft = draft_of(content, document.settings) if isinstance(content, Graph) else content
    table = draft.declared if kind == "nodes" else draft.tables.get(kind)
    if table is None:
        raise InputError(f"this is no table of {kind}", "Give a CSV file", document.file)
    return table


def dicts_of(records: object, what: str) -> list[Mapping[str, Any]]:
    rows: list[Any] = list(records) if isinstance(records, Iterable) else [records]
    if not all(isinstance(row, Mapping) for row in rows):
        cause = f"the {what} are a {type(records).__name__}, but not one of dicts"
        raise InputError(cause, "Give a list of dicts; or, for a table, a file or a DataFrame")
    return rows
