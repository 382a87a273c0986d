"""The cable lists of NetBox and Nautobot, in the layouts of their imports and of their exports."""

import re
from collections import Counter, defaultdict
from typing import NamedTuple

from netnines.formats.profiles import profile
from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.model.errors import counted, some
from netnines.model.text import option
from netnines.model.typed import as_text

_TOOL = profile("netbox")
_ON_CIRCUIT = re.compile(r"(.+): Termination [AZ]")
_NOTHING = ("", "\u2014")


class _End(NamedTuple):
    device: str
    port: str
    kind: str
    site: str


def settle_cables(table: RawTable) -> None:
    """Take the devices for the ends, and warn of what the list does not say of its cables."""
    old = table.ends
    if len(table.unread) < 2 or any(column.verbatim or column.rank < 0 for column in old):
        return
    columns = {header_key(each.header): each for each in (*table.unread, *old) if each.cells}

    def both(keys: list[str]) -> list[RawColumn]:
        pairs = ([key.format(side) for side in "ab"] for key in keys)
        return next(([columns[k] for k in p] for p in pairs if columns.keys() >= {*p}), [])

    def texts(found: list[RawColumn]) -> list[str]:
        cells = (as_text(cell) for column in found for cell in column.cells)
        return ["" if cell in _NOTHING else cell for cell in cells] or [""] * 2 * len(table)

    devices = both(_TOOL["device"])
    ports, kinds, sites = (texts(both(_TOOL[key])) for key in ("port", "kind", "site"))
    if not devices or not (both(["termination{}"]) or any("dcim." in kind for kind in kinds)):
        return
    types = texts([columns["type"]] * 2 if "type" in columns else [])
    ends = [
        _End(device or _owner(port, type), port, _kind(kind, port, type), site)
        for device, port, kind, site, type in zip(
            texts(devices), ports, kinds, sites, types, strict=True
        )
    ]
    _require_devices(table, ends)
    names, rows = _node_names(table, ends), len(table)
    table.unread += old
    table.mark_read(*devices)
    for end, column, part in zip(
        ("source", "target"), devices, (slice(rows), slice(rows, None)), strict=True
    ):
        plugs = ports[part] if all(ports) else ()
        if plugs and any(kinds):  # a panel's front port and its rear port may share a name
            plugs = [f"{kind} {port}" for kind, port in zip(kinds[part], plugs, strict=True)]
        table.columns[end] = [RawColumn(column.header, names[part], ports=plugs)]
    _warn(table, ends, names)


def _owner(port: str, cable_type: str) -> str:
    """What stands for the device at the end of a circuit or a power feed, which have none."""
    if found := _ON_CIRCUIT.fullmatch(port):
        return found[1]
    return port if cable_type.casefold() == "power" else ""


def _kind(stated: str, port: str, cable_type: str) -> str:
    """Such as 'frontport'. An exported table has no column for it, so the names must tell."""
    if stated:
        return stated.rpartition(".")[2].casefold()
    if cable_type.casefold() == "power":
        return "powerport"
    return next((kind for kind, start in _TOOL["ports"].items() if re.match(start, port)), "")


def _require_devices(table: RawTable, ends: list[_End]) -> None:
    for at, end in enumerate(ends):
        if not end.device:
            raise table.error(
                at % len(table),
                f"end {'AB'[at // len(table)]} of the cable is on no device",
                "If it is on a circuit, write the circuit's id for the device, here and at the "
                "circuit's other end. If it is loose, delete the row",
            )


def _node_names(table: RawTable, ends: list[_End]) -> list[str]:
    """A device's name need only be unique within its site."""
    sites: dict[str, set[str]] = defaultdict(set)
    for end in ends:
        if end.site and end.kind != "circuittermination":
            sites[end.device].add(end.site)
    shared = [name for name, found in sites.items() if len(found) > 1]
    if shared:
        table.assume(
            "device-at-several-sites",
            f"Devices at several sites are called {some(shared, 3)}. Each is a node of its own, "
            f"as in '{shared[0]} ({min(sites[shared[0]])})'.",
        )
    return [f"{e.device} ({e.site})" if len(sites[e.device]) > 1 else e.device for e in ends]


def _warn(table: RawTable, ends: list[_End], names: list[str]) -> None:
    def at(*kinds: str) -> list[int]:
        return [place for place, end in enumerate(ends) if end.kind.startswith(kinds)]

    def named(places: list[int]) -> list[str]:
        return list(dict.fromkeys(names[place] for place in places))

    for kind in ("console", "power"):
        if places := at(kind):
            cables = counted(len({place % len(table) for place in places}), f"{kind} cable")
            table.warn(
                "cables-without-traffic",
                f"The links include {cables}, at {some(named(places), 3)}. They carry no traffic, "
                "and may pass for a second way. Filter them out of the export.",
            )
    if panels := named(at("frontport", "rearport")):
        table.warn(
            "patch-panels",
            f"Patch panels were read as nodes that join all their cables: {some(panels, 3)}. The "
            "list does not say which front port leads to which rear port, so the network may seem "
            "better connected than it is. List the connections from device to device instead.",
        )
    if circuits := named(at("circuittermination")):
        table.warn(
            "circuits-as-nodes",
            f"Circuits were read as nodes between their cables: {some(circuits, 3)}. The list has "
            "neither their lengths nor their failures: give those with " + option("nodes") + ".",
        )
    uses = Counter(names[place] for place in at("circuittermination"))
    if shared := [name for name, count in uses.items() if count > 2]:
        said = f"Several circuits have the id {some(shared, 3)}, and were read as one node, which "
        said += "joins them. The JSON of /api/dcim/cables/ tells them apart: give that."
        table.warn("circuits-share-an-id", said)
    if several := sorted({e.device for e in ends if "," in e.device and "," in e.port}):
        said = "A cable ends on several devices, which were read as one more node: "
        said += f"{some([*map(repr, several)], 3)}. Give each device a row."
        table.warn("cable-on-several-devices", said)
