"""A table with its geometry in a column of well-known text, as a GIS and OFDS write CSV."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
import shapely

from netnines.formats.files.document import Document
from netnines.formats.files.text import DEEPEST_NESTING, LARGEST_FILE, too_deep
from netnines.formats.maps.coordinates import require_few_vertices, to_degrees
from netnines.formats.maps.drawing import ROLE, Drawing, Properties
from netnines.formats.readers.delimited import SEPARATORS, split_rows
from netnines.formats.readers.geojson import add_feature, as_span
from netnines.formats.readers.ofds import prefixed, warn_of_networks
from netnines.formats.tabular.grid import Row
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_SHAPE = re.compile(
    r"(?i)\s*+(?:SRID=([0-9]{1,9});)?"
    r"((?:(?:MULTI)?(?:LINESTRING|POINT|POLYGON)|GEOMETRYCOLLECTION) ?Z?M? ?(?:\(|EMPTY))"
)
_WITHIN_A_CELL = re.compile(r'"[^"]*+"?|\([^()]*+|SRID=[0-9]++;')
_OFDS_HEADER = re.compile(r"(node|span)s/0/(.+)")
_MOST_TITLE_ROWS = 10


def read(document: Document) -> Drawing:
    file, rows = document.file, _rows(document)
    if drawing := read_ofds([rows], file):
        return drawing
    headers, rows, column = _table(rows, file)
    drawing, systems = Drawing(file), set()
    for line, cells in rows:
        cells = _as_wide_as(headers, cells, file, line)
        properties: Properties = {
            header: cells[at] for at, header in enumerate(headers) if header and at != column
        }
        geometry = None
        if text := str(cells[column]).strip():
            geometry, system = _geometry(text, drawing, line)
            systems.add(system)
        add_feature(drawing, properties, geometry, f"line {line}", line)
    if len(systems) > 1:
        raise InputError("the rows name different projections", "Export them in one", file)
    to_degrees(drawing, next(iter(systems), None), document.settings)
    return drawing


def read_ofds(tables: Iterable[Sequence[Row]], file: str) -> Drawing | None:
    """None if they are no tables of nodes or spans of the Open Fibre Data Standard."""
    drawing, records = Drawing(file), [each for rows in tables for each in _records(rows, file)]
    if not records:
        return None
    networks = {network for _, network, _ in records if network}
    for line, network, record in records:
        is_span, prefix = record[ROLE] == "span", f"{network}:" if len(networks) > 1 else ""
        record = prefixed(record, prefix, *(("start", "end") if is_span else ("id",)))
        text = _taken_geometry(record, "route" if is_span else "location")
        geometry = _geometry(text, drawing, line)[0] if text else None
        add_feature(drawing, as_span(record) if is_span else record, geometry, f"line {line}", line)
    warn_of_networks(drawing, len(networks) if drawing.lines else 0)
    to_degrees(drawing)
    return drawing


def _records(rows: Sequence[Row], file: str) -> Iterator[tuple[int, str, Properties]]:
    """The line, network and columns of each row below a header of OFDS."""
    for top, (_, cells) in enumerate(rows[:_MOST_TITLE_ROWS], 1):
        texts = [as_text(cell) for cell in cells]
        headers = [text.lower() if text[:1].isupper() else text for text in texts]
        headers = [header.removeprefix("networks/0/") for header in headers]
        found = {at: own for at, key in enumerate(headers) if (own := _OFDS_HEADER.fullmatch(key))}
        for line, row in rows[top:] if found else ():
            row = _as_wide_as(headers, row, file, line)
            record = {own[2]: row[at] for at, own in found.items()}
            # The template explains its columns in rows that start with '#'.
            if any(map(as_text, record.values())) and not str(row[0]).startswith("#"):
                network = as_text(row[headers.index("id")]) if "id" in headers else ""
                yield line, network, record | {ROLE: found[min(found)][1]}


def _taken_geometry(record: Properties, key: str) -> str:
    """As well-known text. Before OFDS 0.3, a point was '10;50' and a line '10,50;11,50'."""
    record.pop(f"{key}/type", None)
    if not (flat := as_text(record.pop(f"{key}/coordinates", None))):
        return as_text(record.pop(key, None))
    if key == "location":
        return f"POINT ({re.sub('[,;]', ' ', flat)})"
    return f"LINESTRING ({flat.replace(',', ' ').replace(';', ',')})"


def _as_wide_as(headers: list[str], cells: Sequence[Any], file: str, line: int) -> list[Any]:
    if any(cells[len(headers) :]):
        cause = f"the row has {len(cells)} cells, but the header has {len(headers)}"
        raise InputError(cause, "Put quotes round the geometry", file, line)
    return [*cells, *[""] * (len(headers) - len(cells))]


def _table(rows: Sequence[Row], file: str) -> tuple[list[str], Sequence[Row], int]:
    """The headers, which may stand below a title, the rows under them, and the shapes' column."""
    for row, (_, cells) in enumerate(rows):
        for column in (at for at, cell in enumerate(cells) if _SHAPE.match(str(cell))):
            top = max((at for at in range(row) if any(rows[at][1][column:][:1])), default=-1)
            headers = [str(cell).strip() for cell in rows[top][1]]
            return headers if top >= 0 else [""] * len(cells), rows[top + 1 :], column
    raise InputError("no column holds well-known text", "Export it with its geometry", file)


def _rows(document: Document) -> Sequence[Row]:
    text = document.text
    separator = max(SEPARATORS[:-1], key=_WITHIN_A_CELL.sub("", text[: 1 << 16]).count)
    usual = csv.field_size_limit(LARGEST_FILE)  # one route may have thousands of vertices
    try:
        return list(split_rows(text, separator, document.file)) or [(1, [])]
    finally:
        csv.field_size_limit(usual)


def _geometry(text: str, drawing: Drawing, line: int) -> tuple[Any, str | None]:
    """As GeoJSON has it, and the projection that PostGIS may write before it."""
    drawing.vertices += text.count(",") + 1
    require_few_vertices(drawing.vertices, drawing.file)
    if text.upper().count("COLLECTION") > DEEPEST_NESTING:
        raise too_deep(drawing.file, line)
    try:
        if found := _SHAPE.match(text):
            with np.errstate(all="ignore"):
                shape = shapely.force_2d(shapely.from_wkt(text[found.start(2) :]))
            return shapely.geometry.mapping(shape), found[1] and f"EPSG:{found[1]}"
    except (shapely.errors.ShapelyError, NotImplementedError):
        pass
    remedy = "Write it as LINESTRING (10 50, 10.1 50), longitude first"
    raise InputError(f"{text[:40]!r} is no geometry in well-known text", remedy, drawing.file, line)
