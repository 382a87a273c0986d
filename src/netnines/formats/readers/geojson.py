"""GeoJSON (RFC 7946), and the older kind that names a projection."""

import re
from collections import defaultdict
from typing import Any

import numpy as np

from netnines.formats.assemble.demands import graph_demands
from netnines.formats.files.document import Document
from netnines.formats.maps.coordinates import require_few_vertices, to_degrees
from netnines.formats.maps.drawing import DEMANDS, Drawing, Properties
from netnines.formats.profiles import profile
from netnines.formats.readers.json_values import are_objects, inside, parse_json
from netnines.model.errors import InputError
from netnines.model.remarks import warning
from netnines.model.text import option

_GEOMETRIES = ("LineString", "MultiLineString", "Point", "MultiPoint", "GeometryCollection")
_AREAS = ("Polygon", "MultiPolygon")
_HEAD = 1 << 22
_ENDS = ("start", "end")
_NEXT_RECORD = re.compile(r"(?<=\})[ \t]*+(?=\n\s*+\{)")


def parse(document: Document) -> Any:
    require_few_vertices(document.text.count("["), document.file)
    text = document.text
    if _NEXT_RECORD.search(text[:_HEAD]) or text.startswith("\x1e"):
        # One feature on each line, which RFC 8142 starts with a record separator.
        text = f"[{_NEXT_RECORD.sub(',', text.replace(chr(0x1E), ''))}]"
    top = parse_json(text, document.file, parse_float=float)
    if _is_one_page(top):
        said = "This is one page of a server's answer, so lines may be missing. Give the other "
        said += "pages with "
        document.remarks.append(warning("one-page", said + option("links") + ".", document.file))
    return top


def _is_one_page(top: Any) -> bool:
    """As OFDS, the OGC's services and ArcGIS say so."""
    links = inside(top, "links")
    if are_objects(links):
        links = {str(each.get("rel")): each for each in links}
    is_cut = any(inside(e, "exceededTransferLimit") for e in (top, inside(top, "properties")))
    return bool(is_cut or inside(links, "next") or inside(links, "prev"))


def read(document: Document) -> Drawing | None:
    top = parse(document)
    if not isinstance(top, dict):
        top = {"features": top}
    features = top.get("features") if top.get("type") not in ("Feature", *_GEOMETRIES) else [top]
    if not isinstance(features, list):
        if "links" in top or "edges" in top or "graph" in top:
            return None
        raise InputError("this GeoJSON has no list of features", "Export it again", document.file)
    drawing = Drawing(document.file, demands=graph_demands(top.get(DEMANDS)))
    for number, feature in enumerate(features, 1):
        if not isinstance(feature, dict) or not isinstance(feature.get("properties") or {}, dict):
            cause = f"feature {number} is not an object with a geometry and properties"
            raise InputError(cause, "Export the layer again", document.file)
        if feature.get("type") == "FeatureCollection":
            cause = "this GeoJSON lacks a comma between features, or is several files in one"
            raise InputError(cause, "Export each layer again, to its own file", document.file)
        properties = dict(feature.get("properties") or {})
        if "id" in feature and not any(key.lower() in ("id", "name") for key in properties):
            properties["id"] = feature["id"]
        geometry = feature if feature.get("type") in _GEOMETRIES else feature.get("geometry")
        add_feature(drawing, properties, geometry, f"feature {number}")
    add_embedded_nodes(drawing)
    to_degrees(drawing, _crs(top), document.settings)
    return drawing


def _crs(top: dict[str, Any]) -> str | None:
    crs = top.get("crs")
    about = crs.get("properties", crs) if isinstance(crs, dict) else {"name": crs}
    if not crs or not isinstance(about, dict):
        return None
    return f"EPSG:{about['code']}" if "code" in about else str(about.get("name", "linked"))


def add_feature(
    drawing: Drawing, properties: Properties, geometry: Any, called: str, line: int | None = None
) -> None:
    strokes: list[Any] = []
    spots: list[Any] = []
    try:
        areas = _gather(geometry, strokes, spots)
    except (TypeError, ValueError, LookupError, AttributeError, OverflowError):
        cause = f"the geometry of {called} is not GeoJSON's"
        remedy = "Give a type, and coordinates as [longitude, latitude]; or export it as GeoJSON"
        raise InputError(cause, remedy, drawing.file, line) from None
    drawing.add(properties, strokes, spots, areas, line)


def _gather(geometry: Any, strokes: list[Any], spots: list[Any]) -> int:
    """Add its lines and points to the lists, and count its polygons."""
    if not geometry:
        return 0
    kind = geometry["type"]
    if kind == "GeometryCollection":
        return sum(_gather(each, strokes, spots) for each in geometry["geometries"])
    if kind in _AREAS:
        return 1
    if kind not in _GEOMETRIES:
        raise ValueError(kind)
    given = geometry["coordinates"]
    for part in filter(None, given if kind.startswith("Multi") else [given]):
        if kind.endswith("Point"):
            spots.append(_vertices([part]))
        else:
            strokes.append(_vertices(part if len(part) > 1 else part * 2))
    return 0


def _vertices(positions: Any) -> Any:
    try:
        vertices = np.array(positions, dtype=float)
    except ValueError:  # only some have a height
        vertices = np.array([position[:2] for position in positions], dtype=float)
    if vertices.ndim != 2:
        raise ValueError(vertices.shape)
    return vertices[:, [0, 1]]


def add_embedded_nodes(drawing: Drawing) -> None:
    """In the Open Fibre Data Standard's GeoJSON, a span holds a copy of the node at each end."""
    known = {str(point.properties.get("id")) for point in drawing.points}
    met: dict[str, list[tuple[object, object]]] = defaultdict(list)
    for line in list(drawing.lines):
        network = line.properties.get("network")
        for end in _ENDS:
            if isinstance(node := line.properties.get(end), dict):
                line.properties = as_span(line.properties | {end: node.get("id")})
                id, place = str(node.get("id")), node.get("location")
                # An id is only unique within its network.
                if id not in known and all(n != network and p != place for n, p in met[id]):
                    met[id].append((network, place))
                    add_node(drawing, node)


def as_span(properties: Properties) -> Properties:
    """A span may lack an end, and its figures are in the standard's units."""
    units = profile("ofds")["units"]
    return dict.fromkeys(_ENDS) | {units.get(k.lower(), k): cell for k, cell in properties.items()}


def add_node(drawing: Drawing, node: Properties) -> None:
    properties = {key: value for key, value in node.items() if key != "location"}
    called = f"node {str(node.get('id'))[:60]}"
    add_feature(drawing, properties | {"featureType": "node"}, node.get("location"), called)
