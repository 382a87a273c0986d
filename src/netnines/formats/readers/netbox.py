"""The cables as the REST API of NetBox or Nautobot gives them, made a table of a bulk import."""

from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.graph import Graph
from netnines.formats.files.document import Document
from netnines.formats.readers import nodelink
from netnines.formats.readers.json_values import are_objects, inside, links_table, parse_json
from netnines.model.errors import InputError
from netnines.model.typed import as_text

_OWN = ("id", "type", "status", "length", "length_unit")
_ENDS = [f"side_{side}_{part}" for side in "ab" for part in ("device", "type", "name", "site")]


def read(document: Document) -> Draft | Graph:
    file, top = document.file, parse_json(document.text, document.file)
    cables = top.get("results") if isinstance(top, dict) else top
    if not are_objects(cables):
        return nodelink.read(document)
    if (count := inside(top, "count")) and count != len(cables):
        cause = f"this is one page of the cables: {len(cables):,} of {str(count)[:20]}"
        raise InputError(cause, "Join the results of all pages in one list", file, code="one-page")
    customs = [each if isinstance(each := c.get("custom_fields"), dict) else {} for c in cables]
    names = list(dict.fromkeys(name for custom in customs for name in custom))
    rows = []
    for cable, custom in zip(cables, customs, strict=True):
        ends = [cell for side in "ab" for cell in _end(cable, side, file)]
        cells = [*map(cable.get, _OWN), *ends, *map(custom.get, names)]
        rows.append([*map(_plain, cells)])
    return Draft(links_table([*_OWN, *_ENDS, *names], rows, document))


def _plain(cell: object) -> object:
    """A choice comes as its value and its label; Nautobot's status is an object with a name."""
    if isinstance(cell, dict):
        return next((cell[key] for key in ("value", "display", "name") if key in cell), None)
    return cell


def _end(cable: dict[str, Any], side: str, file: str) -> list[str]:
    """The device, the type of port, the ports, and the device's id in place of its site.

    Devices at two sites may share a name. A circuit or a power panel counts as a device.
    """
    plugs = found if isinstance(found := cable.get(f"{side}_terminations"), list) else []
    if port := cable.get(f"termination_{side}"):  # Nautobot, and NetBox before 3.3
        plugs = plugs or [{"object": port, "object_type": cable.get(f"termination_{side}_type")}]
    ports = [inside(each, "object") for each in plugs]
    owners = {
        as_text(
            inside(port, "device", "name")
            or inside(port, "device", "display")
            or inside(port, "circuit", "cid")
            or inside(port, "power_panel", "name")
        )
        for port in ports
    }
    if len(owners) != 1 or "" in owners:
        end = f"end {side.upper()} of cable {as_text(cable.get('id'))[:40]}"
        if ports and owners == {""}:
            remedy = "In Nautobot, ask for the cables with ?depth=2"
            raise InputError(f"{end} names no device", remedy, file)
        remedy = "Delete the cable if it is loose, or list it once for each device"
        raise InputError(f"{end} is not on one device", remedy, file)
    names = (as_text(inside(port, "name") or inside(port, "term_side")) for port in ports)
    device, type = as_text(inside(ports[0], "device", "id")), inside(plugs[0], "object_type")
    return [owners.pop(), as_text(type), ",".join(names), device and f"id {device}"]
