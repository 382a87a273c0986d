"""A table with its geometry in a column of well-known text, as a GIS and OFDS write CSV."""

import csv
import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import shapely

from netnines.formats.files.document import Document
from netnines.formats.files.text import DEEPEST_NESTING, LARGEST_FILE, too_deep
from netnines.formats.maps.coordinates import require_few_vertices, to_degrees
from netnines.formats.maps.drawing import ROLE, Drawing, Properties
from netnines.formats.readers.delimited import SEPARATORS, split_rows
from netnines.formats.readers.geojson import add_feature, as_span
from netnines.formats.tabular.grid import Row
from netnines.model.errors import InputError

_SHAPE = re.compile(
    r"(?i)\s*+(?:SRID=([0-9]{1,9});)?"
    r"((?:(?:MULTI)?(?:LINESTRING|POINT|POLYGON)|GEOMETRYCOLLECTION) ?Z?M? ?(?:\(|EMPTY))"
)
_WITHIN_A_CELL = re.compile(r'"[^"]*+"?|\([^()]*+|SRID=[0-9]++;')
_OFDS_HEADER = re.compile(r"(?i)(?:networks/0/)?(node|span)s/0/(.+)")


def read(document: Document) -> Drawing:
    file = document.file
    headers, rows, column = _table(_rows(document))
    of_ofds = [_OFDS_HEADER.fullmatch(header) for header in headers]
    role = next((found[1].lower() for found in of_ofds if found), None)
    if role:  # the other columns describe the network
        headers = [found[2] if found else "" for found in of_ofds]
    elif column is None:
        raise InputError("no column holds well-known text", "Export it with its geometry", file)
    drawing, systems = Drawing(file), set()
    for line, cells in rows:
        if any(cells[len(headers) :]) or (column or 0) >= len(headers):
            cause = f"the row has {len(cells)} cells, but the header has {len(headers)}"
            raise InputError(cause, "Put quotes round the geometry", file, line)
        cells = [*cells, *[""] * (len(headers) - len(cells))]
        properties: Properties = {
            header: cells[at] for at, header in enumerate(headers) if header and at != column
        }
        if role:
            properties = (as_span(properties) if role == "span" else properties) | {ROLE: role}
        geometry = None
        if column is not None and (text := str(cells[column]).strip()):
            geometry, system = _geometry(text, drawing, line)
            systems.add(system)
        add_feature(drawing, properties, geometry, f"line {line}", line)
    if len(systems) > 1:
        raise InputError("the rows name different projections", "Export them in one", file)
    to_degrees(drawing, next(iter(systems), None))
    return drawing


def _table(rows: Sequence[Row]) -> tuple[list[str], Sequence[Row], int | None]:
    """The headers, which may stand below a title, the rows under them, and the shapes' column."""
    top, column = 0, None
    for row, (_, cells) in enumerate(rows):
        if any(_OFDS_HEADER.match(str(cell)) for cell in cells):
            top = row
        elif shapes := [at for at, cell in enumerate(cells) if _SHAPE.match(str(cell))]:
            column = shapes[0]
            top = max((at for at in range(row) if any(rows[at][1][column:][:1])), default=-1)
            break
    headers = [str(cell).strip() for cell in rows[top][1]] if top >= 0 else [""] * len(rows[0][1])
    return headers, rows[top + 1 :], column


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
