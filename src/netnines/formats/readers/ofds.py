"""The JSON of the Open Fibre Data Standard: a package of networks, or one network."""

from typing import Any

from netnines.formats.files.document import Document
from netnines.formats.maps.coordinates import to_degrees
from netnines.formats.maps.drawing import Drawing
from netnines.formats.readers.geojson import add_feature, add_node, as_span, parse
from netnines.formats.readers.json_values import are_objects
from netnines.model.errors import InputError
from netnines.model.remarks import warning
from netnines.model.typed import as_text


def read(document: Document) -> Drawing | None:
    file = document.file
    top = parse(document)
    if are_objects(top) and any("spans" in each for each in top):  # one network on each line
        top = {"networks": top}
    if not isinstance(top, dict) or ("networks" not in top and "spans" not in top):
        return None
    networks = _objects(top, "networks", file) if "networks" in top else [top]
    drawing = Drawing(file)
    for number, network in enumerate(networks, 1):
        prefix = f"{number}:" if len(networks) > 1 else ""
        for node in _objects(network, "nodes", file):
            add_node(drawing, prefixed(node, prefix, "id"))
        for span in _objects(network, "spans", file):
            properties = as_span(prefixed(span, prefix, "start", "end"))
            called = f"span {str(span.get('id'))[:60]}"
            add_feature(drawing, properties, properties.pop("route", None), called)
    if not drawing.lines:
        remedy = "If it links to a file of spans, give that: addresses are never fetched"
        raise InputError("this OFDS file holds no spans", remedy, file)
    warn_of_networks(drawing, len(networks))
    to_degrees(drawing)
    return drawing


def warn_of_networks(drawing: Drawing, count: int) -> None:
    if count > 1:
        said = f"The file has {count:,} networks, and they share no node here. Keep one in the "
        said += "file, or list all nodes and spans in one."
        drawing.remarks.append(warning("several-networks", said, drawing.file))


def _objects(parent: dict[str, Any], key: str, file: str) -> list[dict[str, Any]]:
    if not are_objects(found := parent.get(key) or []):
        raise InputError(f"{key!r} is not a list of objects", "Check the file against OFDS", file)
    return found


def prefixed(record: dict[str, Any], prefix: str, *keys: str) -> dict[str, Any]:
    """An id is only unique within its network."""
    return record | {key: prefix + id for key in keys if (id := as_text(record.get(key)))}
