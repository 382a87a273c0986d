"""Shapefiles, zipped or not, and GeoPackages, through GDAL.

GDAL fetches addresses that some formats hold. So it sees only private copies, under names of our
own, whose first bytes show them to be one of these two formats.
"""

import os
import posixpath
import sqlite3
import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import closing
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from netnines.formats.files.archive import Archive, is_zip
from netnines.formats.files.document import Document
from netnines.formats.files.registry import GEOPACKAGE, SHAPEFILE
from netnines.formats.files.text import SHAPEFILE_PARTS, exists, load
from netnines.formats.maps.coordinates import gis_library, require_few_vertices, to_degrees
from netnines.formats.maps.drawing import Drawing
from netnines.model.errors import InputError
from netnines.model.remarks import warning

_WAL = ".gpkg-wal"
"""While a GeoPackage is open in QGIS, the edits that were saved are in this file alone."""
_POINT, _LINES, _FIRST_COLLECTION = 0, (1, 2), 4
_PLAIN_TABLES = (
    "SELECT table_name, sql LIKE 'CREATE TABLE%' FROM gpkg_contents LEFT JOIN sqlite_master "
    "ON lower(name) = lower(table_name) WHERE data_type = 'features'"
)
_FOREIGN = "SELECT 1 FROM sqlite_master WHERE sql LIKE '%VirtualOGR%' OR sql LIKE '%ogr_layer_%(%'"


def read(document: Document) -> Drawing:
    pyogrio = gis_library("pyogrio", "a shapefile or a GeoPackage", document.file)
    drawing, layers = Drawing(document.file), []
    faults = pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, sqlite3.Error
    for name, files in _datasets(document):
        with tempfile.TemporaryDirectory() as folder, warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of heights and measures, which are not needed
            for extension, data in files.items():
                Path(folder, f"layer{extension}").write_bytes(data)
            is_open = files.get(".gpkg", b"")[18:19] == b"\2" and _WAL not in files
            if is_open and not os.path.isfile(document.file):
                said = f"{name} may be open in a GIS, which keeps the last edits in a -wal file "
                said += "beside it. Close it there, and give it again."
                drawing.remarks.append(warning("open-geopackage", said, document.file))
            path = os.path.join(folder, f"layer{next(iter(files))}")
            try:
                for layer in _tables(path, drawing) if ".gpkg" in files else [None]:
                    encoding = None if layer else document.settings.encoding or _encoding(files)
                    found = pyogrio.raw.read(
                        path,
                        layer=layer,
                        encoding=encoding,
                        force_2d=True,
                        return_fids=True,
                        datetime_as_string=True,
                    )
                    called = layer or Path(name).stem
                    layers.append((called, _layer(layer or name, document.file, *found)))
            except (*faults, shapely.errors.ShapelyError, UnicodeError):
                cause = f"{name} is damaged, or is no shapefile or GeoPackage"
                raise InputError(cause, "Export it again", document.file) from None
    names, chosen = [name for name, _ in layers], document.settings.chosen_sheets
    of_links, of_nodes = chosen("links", names, drawing.file), chosen("nodes", names, drawing.file)
    for name, part in layers:
        part.lines = part.lines if of_links is None or name in of_links else []
        part.points = part.points if of_nodes is None or name in of_nodes else []
        drawing.include(part)
    return drawing


def _encoding(files: Mapping[str, bytes]) -> str | None:
    """Without a .cpg file GDAL takes Latin-1, but text that is valid as UTF-8 is seldom that."""
    records = files[".dbf"][int.from_bytes(files[".dbf"][8:10], "little") :]
    is_valid = records.decode(errors="ignore").encode() == records
    return "UTF-8" if is_valid and not records.isascii() and ".cpg" not in files else None


def _datasets(document: Document) -> Iterator[tuple[str, dict[str, bytes]]]:
    """The name of each, and its files by extension, the main one first."""
    file = document.file
    if document.extension == ".shx":
        raise InputError("this is the index of a shapefile", "Give the .shp file beside it", file)
    if is_zip(document.data):
        archive = Archive(document.source)
        names = {name.lower(): name for name in archive.names}
        for lower, name in names.items():
            stem, extension = posixpath.splitext(lower)
            if extension in (".shp", ".gpkg"):
                found = [end for end in (*SHAPEFILE_PARTS, _WAL) if stem + end in names]
                beside = {end: archive.member(names[stem + end]).data for end in found}
                yield name, _checked(archive.member(name).data, beside, name, file)
        return
    stem, beside = os.path.splitext(file)[0], {}
    for end in SHAPEFILE_PARTS if exists(file) else ():
        for path in filter(exists, (stem + end, stem + end.upper())):
            beside[end] = load(path).data
    if exists(log := f"{os.path.realpath(file)}-wal") and load(log).data:
        beside[_WAL] = load(log).data
    name = os.path.basename(file)
    yield name, _checked(document.data, beside, name, file)


def _checked(data: bytes, beside: Mapping[str, bytes], name: str, file: str) -> dict[str, bytes]:
    if data.startswith(GEOPACKAGE.magic):
        return {".gpkg": data} | ({_WAL: beside[_WAL]} if _WAL in beside else {})
    if not data.startswith(SHAPEFILE.magic):
        raise InputError(f"{name} is no shapefile or GeoPackage", "Export it again", file)
    if missing := [end for end in SHAPEFILE_PARTS[:2] if end not in beside]:
        remedy = "Keep the .shp, .shx, .dbf and .prj files together, or give them as one zip file"
        raise InputError(f"{name} lacks its {' and '.join(missing)}", remedy, file)
    return {".shp": data, **beside}


def _tables(path: str, drawing: Drawing) -> list[str]:
    """The layers of features. A view is a program, which could run for ever or open a file."""
    with closing(sqlite3.connect(path)) as database:
        kinds = dict(database.execute("SELECT name, sql LIKE 'CREATE TABLE%' FROM sqlite_master"))
        if not kinds.get("gpkg_contents") or database.execute(_FOREIGN).fetchone():
            raise sqlite3.DatabaseError
        layers = database.execute(_PLAIN_TABLES).fetchall()
    for view in (name for name, is_plain in layers if not is_plain):
        said = f"The layer {view!r} is a view, and was not read. Export it if it is needed."
        drawing.remarks.append(warning("unread-view", said, drawing.file))
    return [name for name, is_plain in layers if is_plain]


def _layer(name: str, file: str, about: Any, fids: Any, shapes: Any, fields: Any) -> Drawing:
    layer = Drawing(file)
    geometries = shapely.from_wkb(shapes)
    require_few_vertices(shapely.get_num_coordinates(geometries).sum(), file)
    parts, owners = shapely.get_parts(geometries, return_index=True)
    while (shapely.get_type_id(parts) >= _FIRST_COLLECTION).any():
        parts, within = shapely.get_parts(parts, return_index=True)
        owners = owners[within]
    counts = shapely.get_num_coordinates(parts)
    vertices = np.split(shapely.get_coordinates(parts), np.cumsum(counts)[:-1])
    strokes: list[list[Any]] = [[] for _ in geometries]
    spots: list[list[Any]] = [[] for _ in geometries]
    areas = [0] * len(geometries)
    for owner, kind, part in zip(owners, shapely.get_type_id(parts), vertices, strict=False):
        if kind != _POINT and kind not in _LINES:
            areas[owner] = 1
        elif len(part):
            (spots if kind == _POINT else strokes)[owner].append(part)
    headers, cells = list(about["fields"]), [*map(_cells, fields)]
    if name == "nodes" and "ofds_id" in headers and "id" not in headers:
        # In the Open Fibre Data Standard's GeoPackage, spans name their nodes by row.
        headers, cells = ["id", *headers], [fids.tolist(), *cells]
    for row in range(len(geometries)):
        properties = {header: column[row] for header, column in zip(headers, cells, strict=True)}
        layer.add(properties, strokes[row], spots[row], areas[row])
    crs = about["crs"]
    if not crs or "Undefined" in crs[:60]:
        crs = None
        said = (
            f"{name} names no projection, so its coordinates were read as degrees. Keep its "
            ".prj file with it, or assign the projection in your GIS."
        )
        layer.remarks.append(warning("no-projection", said, file))
    to_degrees(layer, crs)
    return layer


def _cells(column: Any) -> list[Any]:
    """GDAL gives an empty number as NaN, the one value that differs from itself."""
    if column.dtype == np.float32:  # as it was typed, not with a double's digits
        column = column.astype(str).astype(float)
    return [cell if cell == cell else None for cell in column.tolist()]
