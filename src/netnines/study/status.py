"""The step that leaves out what is planned or out of service."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex
from netnines.model.network import Link, Network, Node
from netnines.model.spelling import flag, option
from netnines.study.remarks import Remarks

_Member = TypeVar("_Member", Link, Node)
_WORDING = {"planned": "planned", "out": "out of service"}


def in_service(
    network: Network, options: Mapping[str, Any], remarks: Remarks, as_candidates: bool = False
) -> Network:
    """The network that is there. With ``as_candidates``, planned links stay as candidates."""
    nodes, links = absent_nodes(network), absent_links(network)
    if not nodes and not links:
        return network
    planned = {name for name, status in links.items() if status == "planned"}
    include = flag("include_planned")
    counts_planned = True
    if options.get("include_planned"):
        network = as_built(network)
        if planned:
            remarks.assume(f"{counted(len(planned), 'planned link')} counted as built ({include}).")
    elif planned and as_candidates:
        marked = [
            replace(link, candidate=link.id in planned or bool(link.candidate))
            for link in network.links
        ]
        network = replace(network, links=tuple(marked))
        remarks.assume(f"The candidates include {counted(len(planned), 'planned link')}.")
    elif planned and len(links) == len(network.links):
        remarks.assume("No link is live yet, so this is a plan: what is planned counts as built.")
    else:
        counts_planned = False
    if counts_planned:
        nodes, links = ({k: v for k, v in each.items() if v == "out"} for each in (nodes, links))
    if links and len(links) == len(network.links):
        remedy = f"Correct the status, or ignore it with {option('column', {'status': ''})}"
        raise InputError("every link is out of service", remedy, network.file)
    if 2 * (out := [*links.values()].count("out")) > len(network.links):
        remarks.warn(
            f"The status leaves out most links as out of service: {out:,} of "
            f"{len(network.links):,}. If its column means something else, give "
            f"{flag('column', {'status': ''})}."
        )
    for noun, absent in (("link", links), ("node", nodes)):
        for status, wording in _WORDING.items():
            if names := [name for name, each in absent.items() if each == status]:
                how = f" ({include} counts what is planned)" * (status == "planned")
                remarks.assume(
                    f"Left out as {wording}{how}: {counted(len(names), noun)}, {some(names)}."
                )
    gone = {*nodes, *_stranded(network, nodes, links, remarks)}
    for role, keyword in (("terminal", "terminals"), ("source", "source")):
        _require_present(network, role, options.get(keyword), gone)
    return _without(network, gone, links)


def absent_links(network: Network) -> dict[str, str]:
    """The links that are planned or out, by their own status or by that of an end."""
    nodes, stated = absent_nodes(network), _stated_absent(network.links)
    if not nodes:
        return stated
    absent = {}
    for link in network.links:
        statuses = stated.get(link.id), nodes.get(link.source), nodes.get(link.target)
        if any(statuses):
            absent[link.id] = "out" if "out" in statuses else "planned"
    return absent


def absent_nodes(network: Network) -> dict[str, str]:
    return _stated_absent(network.nodes)


def _stated_absent(members: Sequence[Link | Node]) -> dict[str, str]:
    return {
        member.id: value
        for member in members
        if member.extra
        for name, value in member.extra
        if name == "status" and value != "live"
    }


def as_built(network: Network) -> Network:
    def built(member: _Member) -> _Member:
        if member.get("status") != "planned":
            return member
        return replace(member, extra=tuple((dict(member.extra) | {"status": "live"}).items()))

    nodes, links = tuple(map(built, network.nodes)), tuple(map(built, network.links))
    return replace(network, nodes=nodes, links=links)


def _ends(links: Iterable[Link]) -> set[str]:
    return {end for link in links for end in (link.source, link.target)}


def _stranded(
    network: Network, nodes: Mapping[str, str], links: Mapping[str, str], remarks: Remarks
) -> list[str]:
    """The other nodes that only the absent links reach."""
    unreached = _ends(network.links) - _ends(each for each in network.links if each.id not in links)
    stranded = [node for node in network.nodes if node.id in unreached and node.id not in nodes]
    names = [node.id for node in stranded]
    if names:
        remarks.assume(f"Left out with their links: {counted(len(names), 'node')}, {some(names)}.")
    if live := [node.id for node in stranded if node.get("status") == "live"]:
        remarks.warn(
            f"The figures leave out {counted(len(live), 'live node')} that no live link reaches: "
            f"{some(live)}. Correct the status of the nodes or of their links."
        )
    return names


def _require_present(network: Network, role: str, given: Any, gone: set[str]) -> None:
    if given is None or not gone:
        return
    index = NodeIndex(network.nodes)
    for name in [given] if isinstance(given, str) or not isinstance(given, Iterable) else given:
        if (found := index.matching(name)) and all(network.nodes[at].id in gone for at in found):
            raise InputError(
                f"{role} {str(name)!r} is left out: it or all its links are planned or out",
                f"Correct the status, or give {option('include_planned', True)} for the planned",
                network.file,
            )


def _without(network: Network, gone: set[str], absent: Mapping[str, str]) -> Network:
    nodes = tuple(node for node in network.nodes if node.id not in gone)
    links = tuple(link for link in network.links if link.id not in absent)
    before = {name for each in network.links + network.nodes for name in each.groups}
    emptied = before - {name for each in links + nodes for name in each.groups}
    groups = tuple(group for group in network.groups if group.id not in emptied)
    return replace(network, nodes=nodes, links=links, groups=groups)
