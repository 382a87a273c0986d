"""A port channel that is listed beside its members is their bundle, and no further link."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import replace

from netnines.formats.assemble.ports import ports_of
from netnines.formats.tabular.raw import RawTable
from netnines.model.errors import some
from netnines.model.network import Link
from netnines.model.typed import as_text

_CHANNEL = re.compile(
    r"(?<![\w-])(?:port[ -]?channel|bundle-?ether|eth-?trunk|bridge-aggregation"
    r"|bond|lag|trk|po|ae|be)[ -]?[0-9]+(?:\.0)?(?=[\])]?$)",
    re.IGNORECASE,
)
_FOR_ALL_MEMBERS = ("metric", "min_links")


def channel_names(
    links: Sequence[Link], table: RawTable, ends: Sequence[Sequence[str]]
) -> dict[str, str]:
    """By id, the links that are port channels: by their ports, or by the column ``bundle``."""
    names = {}
    if any(ports := [ports_of(table, column) for column in table.ends]):
        rows = [row for row, (u, v) in enumerate(zip(*ends, strict=True)) if u != v]
        for link, row in zip(links, rows, strict=True):
            found = [_CHANNEL.search(as_text(cells[row])) for cells in ports if cells]
            if found[0] and all(found):
                names[link.id] = f"{link.source} {found[0][0]}"
    if table.has("bundle"):
        bundles = {link.get("bundle") for link in links}
        names |= {link.id: link.id for link in links if link.id in bundles}
    return names


def with_channels_as_bundles(
    links: Sequence[Link], names: Mapping[str, str], table: RawTable
) -> Sequence[Link]:
    """A port channel whose members are not listed stays a link."""
    if not names:
        return links
    between: dict[frozenset[str], list[Link]] = defaultdict(list)
    for link in links:
        between[frozenset((link.source, link.target))].append(link)
    changed: dict[str, Link] = {}
    dropped: list[str] = []
    for parallel in between.values():
        channels = [link for link in parallel if link.id in names]
        cables = [link for link in parallel if link.id not in names]
        for channel in channels:
            name = names[channel.id]
            members = [link for link in cables if link.get("bundle") == name]
            if channel.get("bundle") == name:
                continue  # a member that gives the bundle its name
            if not members and name != channel.id:
                members = cables
            if members:
                dropped.append(channel.id)
            if len(channels) == 1 or name == channel.id:
                changed |= {link.id: _member_of(channel, name, link) for link in members}
    if dropped:
        table.assume(
            "port-channels",
            "A port channel that is listed beside its members is their bundle, and no further "
            f"link: {some([names[each] for each in dropped])}.",
        )
    gone = set(dropped)
    return [changed.get(link.id, link) for link in links if link.id not in gone]


def _member_of(channel: Link, name: str, link: Link) -> Link:
    """It takes the channel's metric and minimum, and the risks that the channel names."""
    shared = {column: value for column, value in channel.extra if column in _FOR_ALL_MEMBERS}
    extra = {"bundle": name} | dict(link.extra) | shared
    groups = tuple(dict.fromkeys([*link.groups, *channel.groups]))
    return replace(link, groups=groups, extra=tuple(extra.items()))
