"""KML 2.2, and KMZ, which is KML in a zip file. Nothing that it links to is fetched."""

import html
import posixpath
import re
from collections.abc import Iterator
from typing import Any, NamedTuple
from urllib.parse import unquote

import numpy as np

from netnines.formats.assemble.demands import graph_demands
from netnines.formats.files.archive import Archive, is_zip
from netnines.formats.files.document import Document
from netnines.formats.files.markup import Element
from netnines.formats.maps.coordinates import MOST_VERTICES, require_few_vertices, to_degrees
from netnines.formats.maps.drawing import DEMANDS, NOT_BUILT, ROLE, Drawing, Properties
from netnines.formats.readers.json_values import parse_json
from netnines.formats.tabular.cells import literal
from netnines.model.errors import InputError, counted, some
from netnines.model.remarks import assumption, warning
from netnines.model.text import fix
from netnines.model.typed import as_text

_SPACED_COMMA = re.compile(r"\s++,\s*+|,\s++")
_TRIPLE = re.compile(r"([^,]*+,[^,]*+,[^,]*+),?")
# ArcGIS exports the attributes only as a table in the description.
_TABLE_ROW = re.compile(
    r"(?i)<tr[^<>]*+>\s*+<t[dh][^<>]*+>([^<>]*+)</t[dh]>\s*+<td[^<>]*+>([^<>]*+)</td>\s*+</tr>"
)
_STYLING = re.compile(r"(?i)</?(?:b|i|u|em|strong|font|span|a)\b[^<>]*+>")
_STATUS = "(planned|proposed|future|under construction|decommissioned|abandoned|retired)"
_FOLDER_STATUS = re.compile(rf"(?i)(?:\w+ )?{_STATUS}(?: \w+){{0,2}}")
_DESCRIBED_STATUS = re.compile(rf"(?im)(?:^|>)[ \t]*+status ?[:=][ \t]*+{_STATUS}[ \t]*+(?:$|<)")
_ALSO_LIVE = re.compile(r"(?i)\b(?:and|existing|live|not|incl\w*|with)\b")


def read(document: Document) -> Drawing:
    drawing = Drawing(document.file)
    if not is_zip(document.data):
        unread = _Reader(drawing, document).links
    else:
        archive = Archive(document.source)
        members = [name for name in archive.names if name.lower().endswith(".kml")]
        if not members:
            raise InputError("this KMZ holds no KML file", "Save it again", document.file)
        wanted = [min(members, key=lambda name: (name.lower() != "doc.kml", name.count("/")))]
        unread = []
        for name in wanted:
            member = Document(archive.member(name), document.settings)
            for address in _Reader(drawing, member).links:
                inside = posixpath.normpath(posixpath.join(posixpath.dirname(name), address))
                if inside not in members:
                    unread.append(address)
                elif inside not in wanted:
                    wanted.append(inside)
            drawing.remarks += member.remarks
        unread += [name for name in members if name not in wanted]
    if unread:
        said = (
            f"Not read, as network links are never fetched: {counted(len(unread), 'file')}, "
            f"{some([name[:80] for name in unread], 3)}. If the network is in them, save their "
            "contents as one KMZ in Google Earth."
        )
        drawing.remarks.append(warning("unread-network-links", said, document.file))
    to_degrees(drawing, settings=document.settings)
    return drawing


class _Setting(NamedTuple):
    """What a placemark takes from the folders round it."""

    status: str | None = None
    seems_unbuilt: bool = False
    is_hidden: bool = False


class _Reader:
    """Adds one document's placemarks to a drawing. ``links`` are the addresses that it names."""

    def __init__(self, drawing: Drawing, document: Document) -> None:
        self._drawing, self._file = drawing, document.file
        self._reads_status = document.settings.named_header("links", "status") is None
        self.links: list[str] = []
        root = document.xml
        if root.tag == "Placemark":
            self._add(root, _Setting())
        else:
            self._visit(root, _Setting())

    def _visit(self, parent: Element, setting: _Setting) -> None:
        name, status = parent.text_of("name") or "", setting.status
        found = parent.tag == "Folder" and self._reads_status and _FOLDER_STATUS.fullmatch(name)
        if found and not _ALSO_LIVE.search(name):
            status = found[1]
            said = f"The folder {name!r} gives its status (" + fix(column={"status": ""}) + ")."
            self._drawing.remarks.append(assumption("folder-status", said, self._file, parent.line))
        unbuilt = setting.seems_unbuilt or bool(NOT_BUILT.search(name))
        hidden = setting.is_hidden or _is_hidden(parent)
        setting = _Setting(status, unbuilt and not _ALSO_LIVE.search(name), hidden)
        for child in parent.children:
            if child.tag in ("Document", "Folder"):
                self._visit(child, setting)
            elif child.tag == "NetworkLink":
                self.links += [unquote(each.text) for each in child.descendants("href")][-1:]
            elif child.tag == "Placemark":
                self._add(child, setting)
            elif child.tag == "ExtendedData":
                for data in child.all("Data"):
                    if data.attributes.get("name") == DEMANDS:
                        records = parse_json(data.text_of("value") or "[]", self._file)
                        self._drawing.demands += graph_demands(records)

    def _add(self, placemark: Element, setting: _Setting) -> None:
        description = _STYLING.sub("", placemark.text_of("description") or "")
        properties = _properties(placemark, description)
        described = self._reads_status and _DESCRIBED_STATUS.search(description)
        status = described[1] if described else setting.status
        if status and not any("status" in key.lower() for key in properties):
            properties["status"] = status
        strokes, spots, areas = [], [], 0
        for shape in _shapes(placemark):
            if shape.tag == "Polygon":
                areas += 1
            elif len(vertices := self._vertices(shape)) and shape.tag == "Point":
                spots.append(vertices[:1])
            elif len(vertices):
                strokes.append(vertices if len(vertices) > 1 else vertices[[0, 0]])
        if strokes or spots or areas or placemark.all("ExtendedData"):
            lines, count = self._drawing.lines, len(self._drawing.lines)
            self._drawing.add(properties, strokes, spots, areas, placemark.line)
            if len(lines) > count and not lines[-1].keeps_id:
                hint = NOT_BUILT.search(_TABLE_ROW.sub("", description))
                lines[-1].seems_unbuilt = setting.seems_unbuilt or bool(hint)
                lines[-1].is_hidden = setting.is_hidden or _is_hidden(placemark)

    def _vertices(self, shape: Element) -> Any:
        if shape.tag == "Track":
            tuples = [",".join(each.text.split()) for each in shape.all("coord") if each.text]
        else:
            text = shape.text_of("coordinates") or ""
            is_spaced = ", " in text or " ," in text or ",\n" in text or ",\t" in text
            require_few_vertices(text.count(",") // 2, self._file)
            tuples = (_SPACED_COMMA.sub(",", text) if is_spaced else text).split(
                None, MOST_VERTICES
            )
            if len(tuples) == 1 and "." in text and text.count(",") % 3 == 2:
                tuples = _TRIPLE.findall(tuples[0])  # Google Earth takes commas between them too
        self._drawing.vertices += len(tuples)
        require_few_vertices(self._drawing.vertices, self._file)
        try:
            return np.fromiter(map(_vertex, tuples), np.dtype((float, 2)), len(tuples))
        except ValueError:
            cause = f"the coordinates of a {shape.tag} are not numbers in twos or threes"
            remedy = "Write longitude,latitude with decimal points, and a space between vertices"
            raise InputError(cause, remedy, self._file, shape.line) from None


def _is_hidden(feature: Element) -> bool:
    return feature.text_of("visibility") in ("0", "false")


def _vertex(text: str) -> tuple[float, float]:
    east, north, *height = text.split(",", 3)
    if len(height) > 1:  # decimal commas
        raise ValueError(text)
    return float(east), float(north)


def _shapes(parent: Element) -> Iterator[Element]:
    for child in parent.children:
        if child.tag.startswith("Multi"):
            yield from _shapes(child)
        elif child.tag in ("Point", "LineString", "LinearRing", "Track", "Polygon"):
            yield child


def _properties(placemark: Element, description: str) -> Properties:
    rows = _TABLE_ROW.findall(description)
    texts = {html.unescape(key).strip(): html.unescape(value).strip() for key, value in rows}
    for extended in placemark.all("ExtendedData"):
        own = (each for each in extended.children if each.tag not in ("Data", "SchemaData"))
        texts |= {each.tag: each.text for each in own if not each.children}
        for data in extended.descendants("Data"):
            texts[data.attributes.get("name", "")] = data.text_of("value") or ""
        for data in extended.descendants("SimpleData"):
            texts[data.attributes.get("name", "")] = data.text
    if ROLE in texts and "id" in placemark.attributes:  # GDAL moves a feature's id there
        texts.setdefault("id", placemark.attributes["id"])
    properties: Properties = {key: _cell(text) for key, text in texts.items() if key}
    name = placemark.text_of("name")
    if name and name not in (texts.get("id"), texts.get("name")):
        properties = {"name": name} | {k: v for k, v in properties.items() if k != "name"}
    return properties


def _cell(text: str) -> object:
    """KML's decimal mark is a point. A name such as 007 or 1.10 stays as it is written."""
    if text == "<Null>":
        return None
    return number if as_text(number := literal(text)) == text else text
