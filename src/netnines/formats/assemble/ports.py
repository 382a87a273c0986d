"""Cable lists name ports, but a network's nodes are the devices that the ports are on."""

import re
from collections import defaultdict
from collections.abc import Sequence

from netnines.formats.tabular.raw import RawColumn, RawTable
from netnines.formats.tabular.sample import sampled
from netnines.formats.tabular.synonyms import best_end_pair, header_key
from netnines.model.remarks import Remark, warning
from netnines.model.text import fix, option
from netnines.model.typed import as_text

_ENDS = ("source", "target")
_PORT = (
    r"(?:(?:\w*ethernet|eth|en[ops]|swp|port|wlan|\w+gige?|serial|port-?channel|bundle-ether)"
    r"[ -]?[0-9]+|(?:[a-z]{1,4}[ -]?)?[0-9]+/[0-9]+)(?:[/:.s][0-9]+)*"
)
_BARE_PORT = re.compile(_PORT, re.IGNORECASE)
_ON_DEVICE = re.compile(rf"(.{{1,100}}?)(?:\s*:\s*|\s+|\.|\s*[\[(]){_PORT}[\])]?", re.IGNORECASE)
_IN_BRACKETS = re.compile(r"(.{1,100}?)\s*(?:\[.+\]|:.+)")
_NUMBERED_PART = re.compile(r"(.{1,100}?)[-_:. ][a-z]{1,30}-?[0-9][0-9/]*", re.IGNORECASE)
_DEVICE = re.compile("(?:device|router|switch|host|equipment|node|chassis)(?:name)?")
_SITE = re.compile("site|city|station|location|pop|bus")
_LONG_KIND = re.compile(r"^([a-z]{2})[a-z]*(?= ?[0-9]+(?:[/:.][0-9]+)*$) ?")
_CISCO_KINDS = ("fa", "gi", "te", "tw", "fo", "hu", "et", "se", "po")
_ON_PHASES = re.compile(r"([^.]+)(?:\.[0-4]){1,4}")
_PORT_NOUN = re.compile("(?:port|interface|intf|termination)(?:name|id)?")


def settle_ends(table: RawTable, stands_alone: bool) -> None:
    """Take the devices for the ends where the table shows that its ends are something else."""
    ends = table.ends
    if any(column.verbatim or column.rank < 0 for column in ends):
        return
    names = [as_text(cell) for column in ends for cell in sampled(column.cells)]
    are_ports = 2 * sum(bool(_BARE_PORT.fullmatch(name)) for name in names) > len(names)
    are_ports = are_ports and any(not name[0].isdigit() for name in names)
    headers = " and ".join(repr(column.header) for column in ends)
    if devices := _device_columns(table):
        _choose_ends(table, ends, devices, are_ports)
    elif are_ports:
        said = f"{headers} seem to hold ports, such as {names[0][:40]!r}, and each was taken for a "
        naming = option("column", dict.fromkeys(_ENDS, "HEADER")) + "."
        table.warn("ports-as-nodes", f"{said}node. Name the columns of the devices with " + naming)
    elif _names_phases(table, ends, names):
        said = f"{headers} name a bus and its phases; the nodes are the buses."
        _drop_ports(table, _ON_PHASES, said)
    else:
        pattern = _IN_BRACKETS if "interface" in header_key(ends[1].header) else _ON_DEVICE
        if 2 * sum(bool(pattern.fullmatch(name)) for name in names) > len(names):
            said = f"{headers} name a device and its port; the nodes are the devices."
            _drop_ports(table, pattern, said)
        elif stands_alone and (found := devices_of_lone_ends(_names(ends), table.file)):
            devices_named, remark = found
            table.put("source", devices_named[: len(table)])
            table.put("target", devices_named[len(table) :])
            table.remarks.append(remark)


def devices_of_lone_ends(names: list[str], file: str | None) -> tuple[list[str], Remark] | None:
    """Ends that no two links share are ports, if their devices make one network.

    ``names`` are the sources, then the targets.
    """
    if len(names) < 6 or len({*names}) < len(names):
        return None
    devices = [found[1] if (found := _NUMBERED_PART.fullmatch(name)) else name for name in names]
    pairs = [*zip(devices, devices[len(names) // 2 :], strict=False)]
    if len({*devices}) < 3 or any(one == other for one, other in pairs) or not _is_connected(pairs):
        return None
    port, device = next(pair for pair in zip(names, devices, strict=True) if pair[0] != pair[1])
    said = f"No two links share an end, so ends such as {port!r} were read as ports: its node is "
    return devices, warning("ports-or-devices", f"{said}{device!r}. Check the nodes' names.", file)


def _is_connected(pairs: list[tuple[str, str]]) -> bool:
    neighbours: dict[str, list[str]] = defaultdict(list)
    for one, other in pairs:
        neighbours[one].append(other)
        neighbours[other].append(one)
    waiting = [pairs[0][0]]
    while waiting:
        waiting += neighbours.pop(waiting.pop(), [])
    return not neighbours


def _names_phases(table: RawTable, ends: list[RawColumn], names: list[str]) -> bool:
    """OpenDSS writes 'b7.1.2.3' for the three phases of bus b7."""
    if [header_key(column.header) for column in ends] != ["bus1", "bus2"]:
        return False
    if any("phases" in key for key in table.unread_by_key()):
        return any(map(_ON_PHASES.fullmatch, names))
    return any(name.endswith(".1.2.3") for name in names)


def cable_keys(table: RawTable) -> list[str] | None:
    """What tells a cable apart, if the table gives ports: the same two ports are the same cable."""
    ends = table.ends
    ports = [ports_of(table, column) for column in ends]
    if not all(ports) or ports[0] is ports[1] or ends[0].verbatim:
        return None
    plugs = [
        [
            f"{as_text(device)}\0{_short_port(as_text(port))}"
            for device, port in zip(end.cells, cells, strict=True)
        ]
        for end, cells in zip(ends, ports, strict=True)
    ]
    # A port has one peer, and lists it once. A column that repeats holds the ports' type or speed.
    peers: dict[str, str] = {}
    for one, other in zip(*plugs, strict=True):
        if peers.setdefault(one, other) != other or peers.setdefault(other, one) != one:
            return None
    if len({*plugs[0]}) < len(table):  # unless two protocols report it
        names = {as_text(cell) for cells in ports for cell in sampled(cells)}
        are_ports = len(names) > 1 and all(map(_BARE_PORT.fullmatch, names))
        if not are_ports and not _by_discovery(table):
            return None
    return [*map(min, *plugs)]


def _by_discovery(table: RawTable) -> bool:
    return any(
        {as_text(cell).lower() for cell in sampled(column.cells)} >= {"lldp", "cdp"}
        for column in table.unread
    )


def _short_port(port: str) -> str:
    """A device shortens its own ports' names, but not its neighbours'.

    >>> _short_port("GigabitEthernet0/1"), _short_port("Gi0/1")
    ('gi0/1', 'gi0/1')
    """
    lower = port.lower()
    return _LONG_KIND.sub(r"\1", lower) if lower.startswith(_CISCO_KINDS) else port


def ports_of(table: RawTable, end: RawColumn) -> Sequence[object]:
    """The cells of the column whose header is that of an end, with a port for the device."""
    if end.ports:
        return end.ports
    side = _DEVICE.sub("", header_key(end.header))
    for column in table.unread:
        key = header_key(column.header)
        is_port = key != side == _PORT_NOUN.sub("", key)
        if key == f"{side}name":
            is_port = any(_BARE_PORT.fullmatch(as_text(cell)) for cell in sampled(column.cells))
        if is_port and column.cells and all(map(as_text, column.cells)):
            return column.cells
    return ()


def _device_columns(table: RawTable) -> list[RawColumn]:
    unread = table.unread_by_key()
    pair = best_end_pair({key for key in unread if _DEVICE.search(key)}, unread)
    found = [unread[key] for key in pair[1:]] if pair else []
    return found if all(all(map(as_text, column.cells)) for column in found) else []


def _choose_ends(
    table: RawTable, ends: list[RawColumn], devices: list[RawColumn], are_ports: bool
) -> None:
    """Between the usual ends, which may be ports or sites, and the devices."""
    names, on = _names(ends), _names(devices)
    pairs, rows = len({*zip(names, on, strict=True)}), len(table)
    hold_devices, on_devices = pairs == len({*on}), pairs == len({*names})
    has_inner_link = any(
        names[at] == names[at + rows] and on[at] != on[at + rows] for at in range(rows)
    )
    are_sites = hold_devices or bool(_SITE.search(header_key(ends[0].header)))
    is_clear = are_ports or (hold_devices and has_inner_link)
    if are_sites and not is_clear:
        return
    taken, other = (devices, ends) if is_clear or not on_devices else (ends, devices)
    table.mark_read(*devices)
    table.unread += other
    table.columns |= {end: [column] for end, column in zip(_ENDS, taken, strict=True)}
    naming = fix(column={end: each.header for end, each in zip(_ENDS, other, strict=True)})
    said = f"The nodes are those in {taken[0].header!r} and {taken[1].header!r}"
    if is_clear:
        table.assume("devices-as-nodes", f"{said} (" + naming + " reads others).")
    else:
        said += ", but ports and devices cannot be told apart. For the others, give "
        table.warn("ports-or-devices", said + naming + ".")


def _names(columns: list[RawColumn]) -> list[str]:
    return [as_text(cell) for column in columns for cell in column.cells]


def _drop_ports(table: RawTable, pattern: re.Pattern[str], said: str) -> None:
    """'r1:eth0' is r1; unless links join the ports of one device, which models its inside."""

    def device(cell: object) -> object:
        found = pattern.fullmatch(as_text(cell))
        return found[1] if found else cell

    sources, targets = ([*map(device, column.cells)] for column in table.ends)
    if any(one == other for one, other in zip(sources, targets, strict=True)):
        return
    for end, column, cells in zip(_ENDS, table.ends, (sources, targets), strict=True):
        ports = () if pattern is _ON_PHASES else column.cells
        table.columns[end] = [column._replace(cells=cells, ports=ports)]
    table.assume("ports-dropped", said)
