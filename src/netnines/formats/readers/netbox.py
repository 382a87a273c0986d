"""The cables as the REST API of NetBox or Nautobot gives them, made a table of a bulk import."""

from collections import defaultdict
from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.files.document import Document
from netnines.formats.readers.json_values import are_objects, inside, links_table, parse_json
from netnines.model.errors import InputError, some
from netnines.model.remarks import warning
from netnines.model.typed import as_text

_OWN = ("id", "type", "status", "length", "length_unit")
_ENDS = [f"side_{side}_{part}" for side in "ab" for part in ("device", "type", "name", "site")]


def read(document: Document) -> Draft | None:
    file, top = document.file, parse_json(document.text, document.file)
    cables = top.get("results") if isinstance(top, dict) else top
    if not are_objects(cables):
        return None
    count = inside(top, "count")
    is_paged = count or inside(top, "next") or inside(top, "previous")
    if is_paged and as_text(count) != str(len(cables)):
        cause = f"this is one page of the cables: {len(cables):,} of {str(count or 'more')[:20]}"
        remedy = "Ask for all with ?limit=0, or join the results of all pages in one list"
        raise InputError(cause, remedy, file, code="one-page")
    ports = [port for cable in cables for side in "ab" for port, _ in _ports(cable, side)]
    circuits: dict[str, set[str]] = defaultdict(set)
    for circuit in (inside(port, "circuit") for port in ports):
        circuits[_name(circuit)].add(as_text(inside(circuit, "id")))
    repeated = {name for name, ids in circuits.items() if name and len(ids) > 1}
    if loose := [_name(owner) for owner in map(_owner, ports) if "parent_module_bay" in owner]:
        said = f"The file does not say which device holds the modules {some(sorted({*loose}), 3)}, "
        said += "so each is a node of its own. Ask Nautobot for the cables with ?depth=6."
        document.remarks.append(warning("modules-as-nodes", said, file))
    customs = [each if isinstance(each := c.get("custom_fields"), dict) else {} for c in cables]
    names = list(dict.fromkeys(name for custom in customs for name in custom))
    rows = []
    for cable, custom in zip(cables, customs, strict=True):
        ends = [cell for side in "ab" for cell in _end(cable, side, repeated, file)]
        cells = [*map(cable.get, _OWN), *ends, *map(custom.get, names)]
        rows.append([*map(_plain, cells)])
    return Draft(links_table([*_OWN, *_ENDS, *names], rows, document))


def _plain(cell: object) -> object:
    """A choice comes as its value and its label; Nautobot's status is an object with a name."""
    if isinstance(cell, dict):
        return next((cell[key] for key in ("value", "display", "name") if key in cell), None)
    return cell


def _ports(cable: dict[str, Any], side: str) -> list[tuple[Any, Any]]:
    """Each port at one end, with its type."""
    if isinstance(plugs := cable.get(f"{side}_terminations"), list) and plugs:
        return [(inside(each, "object"), inside(each, "object_type")) for each in plugs]
    port = cable.get(f"termination_{side}")  # Nautobot, and NetBox before 3.3
    return [(port, cable.get(f"termination_{side}_type"))] if port else []


def _name(owner: Any) -> str:
    return as_text(inside(owner, "name") or inside(owner, "cid") or inside(owner, "display"))


def _owner(port: Any) -> dict[str, Any]:
    """The device, circuit or power panel. Nautobot may put modules between port and device."""
    owners = [inside(port, key) for key in ("device", "circuit", "power_panel")]
    module = inside(port, "module")
    _, is_installed, device = _name(module).rpartition(" installed in ")
    while bay := inside(module, "parent_module_bay"):
        owners.append(inside(bay, "parent_device"))
        module = inside(bay, "parent_module")
    owners.append({"name": device} if is_installed else inside(port, "module"))
    return next(filter(_name, owners), {})


def _end(cable: dict[str, Any], side: str, repeated: set[str], file: str) -> list[str]:
    """The device, the type of port, the ports, and the device's id in place of its site.

    Devices at two sites may share a name, and two providers' circuits a ``repeated`` id.
    """
    ports = _ports(cable, side)
    owners = [_owner(port) for port, _ in ports]
    if len({*map(_name, owners)}) != 1 or not owners[0]:
        end = f"end {side.upper()} of cable {as_text(cable.get('id'))[:40]}"
        if ports and not any(owners):
            remedy = "In Nautobot, ask for the cables with ?depth=2"
            raise InputError(f"{end} names no device", remedy, file)
        remedy = "Delete the cable if it is loose, or list it once for each device"
        raise InputError(f"{end} is not on one device", remedy, file)
    name, id = _name(owners[0]), as_text(owners[0].get("id"))
    if "cid" in owners[0] and name in repeated:
        name += f" ({_name(owners[0].get('provider')) or id})"
    names = (as_text(inside(port, "name") or inside(port, "term_side")) for port, _ in ports)
    return [name, as_text(ports[0][1]), ",".join(names), id and f"id {id}"]
