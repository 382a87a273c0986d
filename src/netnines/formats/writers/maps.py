"""A network as a map, for a GIS or Google Earth."""

import html
import io
import json
import zipfile
from collections.abc import Iterator, Mapping
from itertools import pairwise
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from netnines.formats.maps.drawing import DEMANDS, ROLE, SHARE, STRAIGHT
from netnines.formats.writers.export import Sheet, xml_file
from netnines.formats.writers.records import Cell

_ROLES = {"links": "link", "groups": "group", "nodes": "site"}
_FOLDERS = {"links": "Links", "groups": "Shared risks", "nodes": "Sites"}
# The least share of the downtime, a colour as KML writes it (aabbggrr), and a width.
_STYLES = (
    (0.0, "ffbdb09f", 2),
    (0.003, "ff3caeef", 3),
    (0.01, "ff2b70e2", 4),
    (0.03, "ff482ab4", 5),
    (0.1, "ff6a1048", 7),
)
_Vertices = list[list[float]]


class _Feature(NamedTuple):
    properties: dict[str, Cell]
    vertices: _Vertices
    """One for a point, and none where the place is not known."""


def _features(sheets: Mapping[str, Sheet], kind: str) -> Iterator[_Feature]:
    places = {
        node["id"]: [float(str(node[axis])) for axis in ("longitude", "latitude")]
        for node in sheets["nodes"].records()
        if "latitude" in node
    }
    for record, route in zip(sheets[kind].records(), sheets[kind].routes, strict=True):
        vertices = [] if route is None else route.tolist()
        if kind == "nodes" and record["id"] in places:
            vertices = [places[record["id"]]]
            del record["latitude"], record["longitude"]
        elif (
            kind == "links"
            and not vertices
            and {record["source"], record["target"]} <= places.keys()
        ):
            vertices = [places[record["source"]], places[record["target"]]]
            record[STRAIGHT] = True
        vertices = [[x if abs(x) <= 180 else (x + 180) % 360 - 180, y] for x, y in vertices]
        yield _Feature(record | {ROLE: _ROLES[kind]}, vertices)


def as_geojson(sheets: Mapping[str, Sheet], file: str) -> dict[str, str]:
    features = (
        json.dumps({"type": "Feature", "properties": properties, "geometry": _geometry(vertices)})
        for kind in _ROLES
        for properties, vertices in _features(sheets, kind)
    )
    body = ",\n".join(features)
    demands = list(sheets["demands"].records())
    more = f',\n"{DEMANDS}": {json.dumps(demands)}' if demands else ""
    return {file: f'{{"type": "FeatureCollection", "features": [\n{body}\n]{more}}}\n'}


def _geometry(vertices: _Vertices) -> dict[str, object] | None:
    if len(vertices) < 2:
        return {"type": "Point", "coordinates": vertices[0]} if vertices else None
    # RFC 7946 cuts a line at the date line, or a GIS would draw it the long way round.
    parts = [vertices[:1]]
    for (x, y), after in pairwise(vertices):
        if abs(after[0] - x) > 180:
            edge = 180.0 if x > 0 else -180.0
            north = y + (after[1] - y) * (edge - x) / (after[0] + 2 * edge - x or 1)
            parts[-1].append([edge, north])
            parts.append([[-edge, north]])
        parts[-1].append(after)
    if len(parts) == 1:
        return {"type": "LineString", "coordinates": vertices}
    return {"type": "MultiLineString", "coordinates": parts}


def as_kml(sheets: Mapping[str, Sheet], file: str) -> dict[str, str]:
    lines = ['<kml xmlns="http://www.opengis.net/kml/2.2"><Document>']
    # Google Earth's own balloon would show the data as HTML.
    lines += [
        f'<Style id="share{number}"><LineStyle><color>{colour}</color><width>{width}</width>'
        "</LineStyle><BalloonStyle><text>$[description]</text></BalloonStyle></Style>"
        for number, (_, colour, width) in enumerate(_STYLES)
    ]
    if demands := list(sheets["demands"].records()):
        lines.append(_extended_data({DEMANDS: json.dumps(demands)}))
    for kind, folder in _FOLDERS.items():
        if placemarks := [*map(_placemark, _features(sheets, kind))]:
            lines += [f"<Folder><name>{folder}</name>", *placemarks, "</Folder>"]
    return xml_file([*lines, "</Document></kml>"], file)


def as_kmz(sheets: Mapping[str, Sheet], file: str) -> dict[str, bytes]:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", as_kml(sheets, file)[file])
    return {file: content.getvalue()}


def _extended_data(texts: Mapping[str, str]) -> str:
    data = (
        f"<Data name={quoteattr(k)}><value>{escape(v)}</value></Data>" for k, v in texts.items()
    )
    return f"<ExtendedData>{''.join(data)}</ExtendedData>"


def _placemark(feature: _Feature) -> str:
    properties, vertices = feature
    texts = {k: str(v).lower() if isinstance(v, bool) else str(v) for k, v in properties.items()}
    share = float(texts.get(SHARE, 0))
    style = sum(share >= least for least, *_ in _STYLES[1:])
    shown = "<br/>".join(html.escape(f"{k}: {text}") for k, text in texts.items() if k != ROLE)
    shape = f"<coordinates>{' '.join(f'{x!r},{y!r}' for x, y in vertices)}</coordinates>"
    if len(vertices) > 1:
        shape = f"<LineString><tessellate>1</tessellate>{shape}</LineString>"
    else:
        shape = f"<Point>{shape}</Point>" if vertices else ""
    return (
        f"<Placemark><name>{escape(texts['id'])}</name><description>{escape(shown)}</description>"
        f"<styleUrl>#share{style}</styleUrl>{_extended_data(texts)}{shape}</Placemark>"
    )
