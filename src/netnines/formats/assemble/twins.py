"""Rows that list one link more than once. As parallel links they overstate availability."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from netnines.formats.assemble.ports import cable_keys
from netnines.formats.profiles import profile
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.synonyms import header_key
from netnines.model.errors import counted, some
from netnines.model.network import Link
from netnines.model.text import fix
from netnines.model.twins import PAIRS_THAT_MAKE_A_HABIT, link_data, merge_twins, with_way_back
from netnines.model.typed import as_texts

_OR_KEEP = "; if not, give " + fix(keep_twins=True) + "."


def without_repeats(
    links: Sequence[Link],
    table: RawTable,
    keys: Sequence[str] | None,
    ends: Sequence[Sequence[str]],
) -> Sequence[Link]:
    """Merge the rows that are surely one link, and warn of those that may be.

    ``keys`` tell apart the table's rows between two nodes, where the file says so.
    """
    cables = cable_keys(table)
    _warn_of_one_sided_status(links, table)
    if keys := keys or cables:
        # Self-loops are among the rows, and not among the links.
        keys = [key for key, one, other in zip(keys, *ends, strict=True) if one != other]
        links = _merge_repeats(links, keys, table, by_ports=bool(cables))
        if cables:
            _warn_if_still_mirrored(links, table)
    else:
        # Where each device reports its own links, both ends of a link list it.
        lists_neighbours = re.search("remote|neighbo", table.column("target").header.casefold())
        links, said = merge_twins(links, table.file, expected=bool(lists_neighbours))
        table.remarks += said
        if not table.has("id"):
            _warn_if_pasted_twice(links, table)
    _warn_of_parts_of_one_link(links, table)
    return links


def _warn_if_pasted_twice(links: Sequence[Link], table: RawTable) -> None:
    """The second half of the links may repeat the first, row for row."""
    half, odd = divmod(len(links), 2)
    is_copy = not odd and all(
        (one.source, one.target, link_data(one)) == (two.source, two.target, link_data(two))
        for one, two in zip(links, links[half:], strict=False)
    )
    if is_copy and len({(link.source, link.target) for link in links}) >= PAIRS_THAT_MAKE_A_HABIT:
        said = f"The same {half:,} links are listed twice over, and were kept as parallel links."
        table.warn("pasted-twice", f"{said} Delete the second list if it is a copy" + _OR_KEEP)


def _warn_of_parts_of_one_link(links: Sequence[Link], table: RawTable) -> None:
    """Parallel links may be the fibres or phases of one, or its months."""
    found = [
        (column, cells)
        for column in table.unread
        for header, cells in profile("headers")["parts_of_a_link"]
        if re.fullmatch(header, header_key(column.header))
    ]
    if not found:
        return
    alone = Counter((e.source, e.target) for e in links if not e.groups and not e.get("spans"))
    ends = [*zip(*(as_texts(end.cells) for end in table.ends), strict=True)]
    for column, cells in found:
        first: dict[tuple[str, ...], str] = {}
        for pair, text in zip(ends, as_texts(column.cells), strict=False):
            is_part = alone[pair[0], pair[1]] > 1 and re.fullmatch(cells, text)
            if is_part and first.setdefault(pair, text) != text:
                said = (
                    f"Links with another {column.header!r} but the same ends, as between {pair[0]} "
                    f"and {pair[1]}, were kept as parallel links that fail independently. If they "
                    "are one link, keep one row"
                )
                table.warn("parts-of-one-link", said + _OR_KEEP)
                break


def _warn_if_still_mirrored(links: Sequence[Link], table: RawTable) -> None:
    """Most links may have a way back whose ports are named otherwise."""
    ends = {(link.source, link.target) for link in links if not link.directed}
    mirrored = sorted(pair for pair in ends if pair[::-1] in ends)
    if len(mirrored) < 2 * PAIRS_THAT_MAKE_A_HABIT or 2 * len(mirrored) <= len(ends):
        return
    said = (
        f"Most links are listed in both directions with other ports, as between {mirrored[0][0]} "
        f"and {mirrored[0][1]}, and were kept as parallel links. If each two are one link, spell "
        "their ports alike or delete those columns"
    )
    table.warn("mirrored-with-other-ports", said + _OR_KEEP)


def _warn_of_one_sided_status(links: Sequence[Link], table: RawTable) -> None:
    """Where both ends list each link, one of them alone may say that it is out."""
    out = [link for link in links if link.extra and link.get("status") == "out"]
    if not out:
        return
    listed = Counter((link.source, link.target) for link in links if not link.directed)
    if len(listed) < 2 * PAIRS_THAT_MAKE_A_HABIT or any(
        n != listed[ends[::-1]] for ends, n in listed.items()
    ):
        return
    down = Counter((link.source, link.target) for link in out if not link.directed)
    if odd := [f"{one} and {other}" for (one, other), n in down.items() if n != down[other, one]]:
        said = f"The link between {odd[0]} is out as one end lists it, and counted as the other "
        more = f" So are those between {some(odd[1:], 3)}." if odd[1:] else ""
        table.warn("one-sided-status", f"{said}does.{more} Give both rows one status.")


def _merge_repeats(
    links: Sequence[Link], keys: Sequence[str], table: RawTable, by_ports: bool
) -> Sequence[Link]:
    """One link for each pair of ends and key. The last one listed counts, as in NetworkX."""
    kept: dict[object, Link] = {}
    repeated, agree = [], True
    for link, key in zip(links, keys, strict=True):
        ends = link.source, link.target
        identity = ends if link.directed else frozenset(ends), key
        if identity in kept:
            repeated.append(link)
            first = kept[identity]
            is_same = link_data(link) == link_data(first)
            agree &= is_same
            is_back = by_ports and is_same
            link = with_way_back(first, link) if is_back else replace(link, id=first.id)
        kept[identity] = link
    if not repeated:
        return links
    why = "with the same multigraph key" if any(keys) else "in a file that says it is no multigraph"
    why = "with the same ports" if by_ports else why
    said = (
        f"{counted(len(repeated), 'link')} listed twice {why}, as between {repeated[0].source} and "
        f"{repeated[0].target}, counted once{'' if agree else ', with the later data'}. Give "
    )
    remark = table.assume if by_ports and agree else table.warn
    remark("repeats-merged", said + fix(keep_twins=True) + " if they are separate links.")
    return list(kept.values())
