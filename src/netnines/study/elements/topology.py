"""The steps that change which links and nodes there are."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import repeat
from typing import Any

from netnines.graphs.traversal import connected_components
from netnines.model.bulk import with_columns
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Link, Network, Node
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, fix, option
from netnines.model.twins import merge_twins


def as_directed_by(options: Mapping[str, Any], network: Network, remarks: list[Remark]) -> Network:
    """With ``undirected``, each arc works both ways, and two that mirror each other are one."""
    if not options.get("undirected") or not (arcs := sum(e.directed for e in network.links)):
        return network
    remarks[:] = [each for each in remarks if each.code != "no-way-back"]  # each has one now
    said = f"The direction of {counted(arcs, 'link')} is ignored" + aside("undirected")
    remarks.append(assumption("directions-ignored", said, network.file))
    links: Sequence[Link] = with_columns(network.links, directed=repeat(False))
    if not options.get("keep_twins"):
        links = _one_for_two(links, dict(network._edited_twins), network.file, remarks)
    return replace(network, links=tuple(links), _edited_twins=())


def _one_for_two(
    links: Sequence[Link], edited: dict[str, str], file: str | None, remarks: list[Remark]
) -> Sequence[Link]:
    """``edited`` gives the way back of each arc that was removed or changed."""
    backs = set(edited.values())
    if gone := [link.id for link in links if link.id in backs]:
        said = f"The edit of an arc holds for its way back too: {some(gone)} ("
        keep = fix(keep_twins=True) + " keeps them apart)."
        remarks.append(assumption("edit-holds-both-ways", said + keep, file))
    others = [link for link in links if link.id not in edited and link.id not in backs]
    merged, of_twins = merge_twins(others, file, expected=True)
    remarks += of_twins
    kept = {link.id: link for link in merged}
    return [kept.get(link.id, link) for link in links if link.id in kept or link.id in edited]


def keeping(network: Network, nodes: tuple[Node, ...], links: tuple[Link, ...]) -> Network:
    """With only these nodes and links, and without the groups that lose their last member."""
    before = {name for each in network.links + network.nodes for name in each.groups}
    emptied = before - {name for each in links + nodes for name in each.groups}
    groups = tuple(group for group in network.groups if group.id not in emptied)
    return replace(network, nodes=nodes, links=links, groups=groups)


def largest_part(network: Network, terminals: list[str], remarks: list[Remark]) -> Network:
    position = {node.id: index for index, node in enumerate(network.nodes)}
    ends = [(position[link.source], position[link.target]) for link in network.links]
    parts = connected_components(len(position), ends)
    if len(parts) == 1:
        return network
    tied = [part for part in parts if len(part) == len(parts[0])]
    largest = next((part for part in tied if terminals and position[terminals[0]] in part), tied[0])
    nodes = tuple(network.nodes[index] for index in largest)
    kept = {node.id for node in nodes}
    if outside := [name for name in terminals if name not in kept]:
        cause = f"terminal {outside[0]!r} is outside the largest part"
        remedy = "Leave out " + option("largest_part") + ", or that terminal"
        raise InputError(cause, remedy, network.file, code="terminal-left-out")
    dropped = [name for name in position if name not in kept]
    said = "Only the largest connected part is kept (" + option("largest_part") + "), without "
    said += f"{counted(len(dropped), 'node')}: {some(dropped)}."
    remarks.append(assumption("largest-part", said, network.file))
    if len(tied) > 1:
        tie = f"{len(tied)} parts are equally large; that of {nodes[0].id} is kept. "
        choose = "Name a terminal (" + option("terminals") + ") to choose."
        remarks.append(warning("largest-part-tied", tie + choose, network.file))
    links = tuple(link for link in network.links if link.source in kept)
    return replace(network, nodes=nodes, links=links)
