"""Rows that list one link more than once. As parallel links they overstate availability."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.model.errors import counted
from netnines.model.network import Link
from netnines.model.remarks import WarningText
from netnines.model.spelling import flag
from netnines.model.twins import PAIRS_THAT_MAKE_A_HABIT, link_data, with_way_back
from netnines.model.typed import as_texts

# The header, and the cells, of a column that tells apart the rows of one link.
_PARTS = (
    (r"(?:fib(?:re|er)|strand|core|pair|tube|faser|ader)(?:no|nr|num|number|id)?", r"[0-9]{1,4}"),
    (r"(?:vlan|wavelength|channel)(?:no|number|id|nm)?", r".+"),
    (r"phase", r"[ABCRSTabc]|L[123]"),
    (r"month|quarter|week|period|timestamp|snapshot|scenario", r".+"),
)


def pasted_twice(links: Sequence[Link]) -> list[str]:
    """A warning if the second half of the links repeats the first, row for row."""
    half, odd = divmod(len(links), 2)
    if odd or not all(
        (one.source, one.target, link_data(one)) == (two.source, two.target, link_data(two))
        for one, two in zip(links, links[half:], strict=False)
    ):
        return []
    if len({(link.source, link.target) for link in links}) < PAIRS_THAT_MAKE_A_HABIT:
        return []
    said = (
        f"The same {half:,} links are listed twice over, and were kept as parallel links. Delete "
        f"the second list if it is a copy; if not, give {flag('keep_twins', True)}."
    )
    return [WarningText(said)]


def rows_of_one_link(table: RawTable, links: Sequence[Link]) -> list[str]:
    """A warning if parallel links seem to be the fibres or phases of one, or its months."""
    found = [
        (column, cells)
        for column in table.unread
        for header, cells in _PARTS
        if re.fullmatch(header, header_key(column.header))
    ]
    if not found:
        return []
    alone = Counter((e.source, e.target) for e in links if not e.groups and not e.get("spans"))
    ends = [*zip(*(as_texts(table.columns[e][0].cells) for e in ("source", "target")), strict=True)]
    for column, cells in found:
        first: dict[tuple[str, ...], str] = {}
        for pair, text in zip(ends, as_texts(column.cells), strict=False):
            is_part = alone[pair[0], pair[1]] > 1 and re.fullmatch(cells, text)
            if is_part and first.setdefault(pair, text) != text:
                said = (
                    f"Links with another {column.header!r} but the same ends, as between {pair[0]} "
                    f"and {pair[1]}, were kept as parallel links that fail independently. If they "
                    f"are one link, keep one row; if not, give {flag('keep_twins', True)}."
                )
                return [WarningText(said)]
    return []


def still_mirrored(links: Sequence[Link]) -> list[str]:
    """A warning if most links have a way back whose ports are named otherwise."""
    ends = {(link.source, link.target) for link in links if not link.directed}
    mirrored = sorted(pair for pair in ends if pair[::-1] in ends)
    if len(mirrored) < 2 * PAIRS_THAT_MAKE_A_HABIT or 2 * len(mirrored) <= len(ends):
        return []
    said = (
        f"Most links are listed in both directions with other ports, as between {mirrored[0][0]} "
        f"and {mirrored[0][1]}, and were kept as parallel links. If each two are one link, spell "
        f"their ports alike or delete those columns; if not, give {flag('keep_twins', True)}."
    )
    return [WarningText(said)]


def one_sided_status(links: Sequence[Link]) -> list[str]:
    """A warning if, where both ends list each link, one of them alone says that it is out."""
    out = [link for link in links if link.extra and link.get("status") == "out"]
    if not out:
        return []
    listed = Counter((link.source, link.target) for link in links if not link.directed)
    if len(listed) < 2 * PAIRS_THAT_MAKE_A_HABIT or any(
        n != listed[ends[::-1]] for ends, n in listed.items()
    ):
        return []
    down = Counter((link.source, link.target) for link in out if not link.directed)
    said: list[str] = [
        WarningText(
            f"The link between {source} and {target} is out as one end lists it, and counted as "
            "the other does. Give both rows one status."
        )
        for (source, target), n in down.items()
        if n != down[target, source]
    ]
    return said[:1]


def lists_neighbours(table: RawTable) -> bool:
    """Whether each device reports its own links, so that both ends of a link list it."""
    header = table.columns["target"][0].header.casefold()
    return "remote" in header or "neighbo" in header


def merge_repeats(
    links: Sequence[Link], keys: Sequence[str], by_ports: bool
) -> tuple[Sequence[Link], list[str]]:
    """One link for each pair of ends and key. The last one listed counts, as in NetworkX."""
    kept: dict[object, Link] = {}
    repeated, agree = [], True
    for link, key in zip(links, keys, strict=True):
        ends = link.source, link.target
        identity = ends if link.directed else frozenset(ends), key
        if identity in kept:
            repeated.append(link)
            agree &= link_data(link) == link_data(kept[identity])
            first = kept[identity]
            is_back = by_ports and link_data(link) == link_data(first)
            link = with_way_back(first, link) if is_back else replace(link, id=first.id)
        kept[identity] = link
    if not repeated:
        return links, []
    why = "with the same multigraph key" if any(keys) else "in a file that says it is no multigraph"
    why = "with the same ports" if by_ports else why
    said = (
        f"{counted(len(repeated), 'link')} listed twice {why}, as between {repeated[0].source} and "
        f"{repeated[0].target}, counted once{', with the later data' * (not agree)}. Give "
        f"{flag('keep_twins', True)} if they are separate links."
    )
    return list(kept.values()), [said if by_ports and agree else WarningText(said)]
