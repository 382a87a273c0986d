"""The step that leaves out what is planned or out of service."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from netnines.model.bulk import with_columns
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex, listed
from netnines.model.network import Link, Member, Network, Node
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import Text, aside, fix, option
from netnines.study.elements.topology import keeping


def in_service(
    network: Network, options: Mapping[str, Any], remarks: list[Remark], as_candidates: bool = False
) -> Network:
    """The network that is there. With ``as_candidates``, planned links stay as candidates."""
    nodes, links = absent_nodes(network), absent_links(network)
    if not nodes and not links:
        return network
    planned = {name for name, status in links.items() if status == "planned"}
    file, counts_planned = network.file, True
    if options.get("include_planned"):
        network = as_built(network)
        if planned:
            said = f"{counted(len(planned), 'planned link')} counted as built"
            remarks.append(assumption("planned-counted", said + aside("include_planned"), file))
    elif planned and as_candidates:
        offered = [link.id in planned or bool(link.candidate) for link in network.links]
        network = replace(network, links=tuple(with_columns(network.links, candidate=offered)))
        said = f"The candidates include {counted(len(planned), 'planned link')}."
        remarks.append(assumption("planned-as-candidates", said, file))
    elif planned and len(links) == len(network.links):
        said = "No link is live yet, so this is a plan: what is planned counts as built."
        remarks.append(assumption("planned-counted", said, file))
    else:
        counts_planned = False
    if counts_planned:
        nodes, links = ({k: v for k, v in each.items() if v == "out"} for each in (nodes, links))
    ignore = fix(column={"status": ""})
    if links and len(links) == len(network.links):
        remedy = "Correct the status, or ignore it with " + ignore
        raise InputError("every link is out of service", remedy, file, code="all-out-of-service")
    if 2 * (out := [*links.values()].count("out")) > len(network.links):
        said = f"The status leaves out most links as out of service: {out:,} of "
        said += f"{len(network.links):,}. If its column means something else, give "
        remarks.append(warning("most-out-of-service", said + ignore + ".", file))
    remarks += left_out_remarks("link", links.items(), file)
    remarks += left_out_remarks("node", nodes.items(), file)
    gone = {*nodes, *_stranded(network, nodes, links, remarks)}
    for role, keyword in (("terminal", "terminals"), ("source", "source")):
        _require_present(network, role, options.get(keyword), gone, links)
    kept_nodes = tuple(node for node in network.nodes if node.id not in gone)
    return keeping(network, kept_nodes, tuple(e for e in network.links if e.id not in links))


def left_out_remarks(
    noun: str, statuses: Collection[tuple[str, str]], file: str | None
) -> Iterator[Remark]:
    """``statuses`` has the name and the status of each that is left out."""
    if names := [name for name, status in statuses if status == "planned"]:
        said = "Left out as planned (" + fix(include_planned=True) + " counts what is planned): "
        said += f"{counted(len(names), noun)}, {some(names)}."
        yield assumption("planned-left-out", said, file)
    if names := [name for name, status in statuses if status == "out"]:
        which = f"{counted(len(names), noun)}, {some(names)}"
        yield assumption("out-of-service", f"Left out as out of service: {which}.", file)


def including_planned(helps: bool) -> Text:
    """The option, which is a fix only where nothing that is wanted is out of service."""
    return fix(include_planned=True) if helps else option("include_planned", True)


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


def with_status(member: Member, status: str) -> Member:
    return replace(member, extra=tuple((dict(member.extra) | {"status": status}).items()))


def as_built(network: Network) -> Network:
    def built(member: Member) -> Member:
        return with_status(member, "live") if member.get("status") == "planned" else member

    nodes, links = tuple(map(built, network.nodes)), tuple(map(built, network.links))
    return replace(network, nodes=nodes, links=links)


def ends_of(links: Iterable[Link]) -> set[str]:
    return {end for link in links for end in (link.source, link.target)}


def _stranded(
    network: Network, nodes: Mapping[str, str], links: Mapping[str, str], remarks: list[Remark]
) -> list[str]:
    """The other nodes that only the absent links reach."""
    unreached = ends_of(network.links) - ends_of(e for e in network.links if e.id not in links)
    stranded = [node for node in network.nodes if node.id in unreached and node.id not in nodes]
    names = [node.id for node in stranded]
    if names:
        said = f"Left out with their links: {counted(len(names), 'node')}, {some(names)}."
        remarks.append(assumption("nodes-left-out", said, network.file))
    if live := [node.id for node in stranded if node.get("status") == "live"]:
        said = f"The figures leave out {counted(len(live), 'live node')} that no live link "
        said += f"reaches: {some(live)}. Correct the status of the nodes or of their links."
        remarks.append(warning("live-nodes-left-out", said, network.file))
    return names


def _require_present(
    network: Network, role: str, given: Any, gone: set[str], links: Mapping[str, str]
) -> None:
    index = NodeIndex(network.nodes if gone else ())
    for name in listed(given):
        if (found := {network.nodes[at].id for at in index.matching(name)}) and found <= gone:
            planned = ends_of(link for link in network.links if links.get(link.id) == "planned")
            cause = f"{role} {str(name)!r} is left out: it or all its links are planned or out"
            remedy = "Correct the status, or give " + including_planned(found <= planned)
            raise InputError(
                cause, remedy + " for the planned", network.file, code="terminal-left-out"
            )
