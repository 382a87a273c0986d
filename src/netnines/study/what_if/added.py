"""New links. They come before the other steps, as a row of the file would."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from difflib import get_close_matches
from typing import Any

from netnines.model.errors import InputError, counted, nearest, some, unknown_name
from netnines.model.names import NodeIndex
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning, what_if
from netnines.model.text import Words, aside, option
from netnines.study.edits.apply import with_link
from netnines.study.elements.failure_data import says_how_often
from netnines.study.elements.lengths import SHORTEST_KM, known_lengths, median_km, with_lengths
from netnines.study.elements.riders import rides
from netnines.study.elements.status import absent_links, including_planned

_AS_ALIKE_AS_A_SLIP = 0.7


def with_added(
    network: Network, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[Network, set[str]]:
    """The network with the links of ``add``, and their ids."""
    if not options.get("add"):
        return network, set()
    # One live link would turn a plan into a network of that link alone.
    is_plan = len(absent_links(network)) == len(network.links) > 0
    defaults = {"status": "planned"} if is_plan else {}
    added = set()
    for source, target, columns in options["add"]:
        check_ends(network, (source, target), remarks, option("add"))
        network = with_link(network, source, target, defaults | columns)
        link = network.links[-1]
        added.add(link.id)
        said = f"A new link {link.id} joins {link.source} and {link.target}" + aside("add")
        remarks += [what_if("link-added", said), *network.remarks]
    return network, added


def check_ends(network: Network, ends: Sequence[object], remarks: list[Remark], by: Words) -> None:
    """One end may be a new site, unless its name looks like a slip for another's."""
    index = NodeIndex(network.nodes, network.file)
    unknown = [str(end)[:200] for end in ends if not index.matching(end)]
    for name in unknown:
        names = [each for node in network.nodes for each in (node.id, *node.aliases)]
        folded = [each.casefold() for each in names]
        if len(unknown) == 2 or get_close_matches(name.casefold(), folded, 1, _AS_ALIKE_AS_A_SLIP):
            cause = f"the end {name!r} of " + by + " is not a node"
            remedy = f"Put it in the file if it is a new site. {nearest(name, names)}"
            raise unknown_name(name, cause, remedy, network.file)
        said = f"{name!r} is not in the network, so " + by + " made it a new site. "
        remarks.append(warning("site-added", said + "Check the spelling, or put it in the file."))


def warn_of_absent(
    whole: Network, studied: Network, added: Set[str], remarks: list[Remark]
) -> None:
    for name in sorted(added and added - {link.id for link in studied.links}):
        said = f"The new link {name} changes nothing: an end of it is planned, out of service or "
        said += "outside the largest part. Name other ends, or give "
        include = including_planned(absent_links(whole).get(name) == "planned")
        remarks.append(warning("new-link-left-out", said + include + "."))


def with_all_lengths(
    network: Network, added: Set[str], fail_by_length: bool, remarks: list[Remark]
) -> Network:
    """``with_lengths``, saying what the new links take and what they change for the others."""
    if not added or not fail_by_length:
        return with_lengths(network, fail_by_length, remarks)
    links, lengths = network.links, known_lengths(network)
    usual = median_km(links, lengths)
    guessed: dict[str, Link] = {}
    for link, km in zip(links, lengths, strict=True):
        if link.id in added and _fails_by_length(link):
            length = _length(link, km, usual, network, remarks)
            if km is None:
                guessed[link.id] = replace(link, length_km=max(length, SHORTEST_KM))
    others = tuple(link for link in links if link.id not in guessed)
    measured = iter(with_lengths(replace(network, links=others), True, remarks).links)
    _warn_of_moved_median(links, lengths, added, remarks)
    return replace(network, links=tuple(guessed.get(link.id) or next(measured) for link in links))


def _fails_by_length(link: Link) -> bool:
    return not says_how_often(link.failure) and not rides(link)


def _warn_of_moved_median(
    links: Sequence[Link], lengths: Sequence[float | None], added: Set[str], remarks: list[Remark]
) -> None:
    own = [None if link.id in added else km for link, km in zip(links, lengths, strict=True)]
    before, after = median_km(links, own), median_km(links, lengths)
    taking = [
        link.id
        for link, km in zip(links, lengths, strict=True)
        if km is None and link.id not in added and _fails_by_length(link)
    ]
    if taking and before is not None and before != after:
        said = option("add") + (
            f" moves the median length from {before:,.6g} to {after:,.6g} km, and so "
            f"changes how often {counted(len(taking), 'other link')} without a length would fail: "
            f"{some(taking)}. Give those a length, to see the effect of what is added alone."
        )
        remarks.append(warning("median-length-moved", said))


def _length(
    link: Link, km: float | None, usual: float | None, network: Network, remarks: list[Remark]
) -> float:
    if km is not None:
        if link.length_km is None:
            said = f"The new link {link.id} is {km:,.0f} km long, along the great circle; "
            remarks.append(assumption("great-circle-length", said + "a real route is longer."))
        return km
    if usual is None:
        cause = (
            f"nothing tells how the new link {link.id} fails: there are no lengths or coordinates"
        )
        remedy = (
            "Give " + option("link_availability") + ", which only links with no failure data take"
        )
        raise InputError(cause, remedy, network.file, code="no-failure-data")
    said = f"The new link {link.id} has an end with no coordinates, so it got the median length, "
    said += f"{usual:,.0f} km. Give coordinates, or put it in the file with its length."
    remarks.append(warning("new-link-median-length", said))
    return usual
