"""The steps that change which links and nodes there are."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import repeat

from netnines.graphs.traversal import connected_components
from netnines.model.bulk import with_columns
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Link, Network
from netnines.model.spelling import flag, option
from netnines.model.system import System
from netnines.model.twins import merge_twins
from netnines.study.remarks import Remarks


def connected_parts(system: System) -> list[list[int]]:
    """The nodes of each connected component, largest first. Directions are ignored."""
    return connected_components(system.node_count, system.ends)


def without_directions(network: Network, keep_twins: bool, remarks: Remarks) -> Network:
    arcs = sum(link.directed for link in network.links)
    if not arcs:
        return network
    remarks.assume(f"The direction of {counted(arcs, 'link')} is ignored ({flag('undirected')}).")
    links: Sequence[Link] = with_columns(network.links, directed=repeat(False))
    if not keep_twins:
        links = _one_for_two(links, dict(network._edited_twins), network.file, remarks)
    return replace(network, links=tuple(links), _edited_twins=())


def _one_for_two(
    links: Sequence[Link], edited: dict[str, str], file: str | None, remarks: Remarks
) -> Sequence[Link]:
    """``edited`` gives the way back of each arc that was removed or changed."""
    if not edited:
        links, said = merge_twins(links, file, expected=True)
        remarks.assume(*said)
        return links
    backs = set(edited.values())
    if gone := [link.id for link in links if link.id in backs]:
        remarks.assume(
            f"The edit of an arc holds for its way back too: {some(gone)} "
            f"({flag('keep_twins', True)} keeps them apart)."
        )
    others = [link for link in links if link.id not in edited and link.id not in backs]
    kept = {link.id: link for link in _one_for_two(others, {}, file, remarks)}
    return [kept.get(link.id, link) for link in links if link.id in kept or link.id in edited]


def largest_part(network: Network, terminals: list[str], remarks: Remarks) -> Network:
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
        remedy = f"Leave out {option('largest_part')}, or that terminal"
        raise InputError(
            f"terminal {outside[0]!r} is outside the largest part", remedy, network.file
        )
    dropped = [name for name in position if name not in kept]
    remarks.assume(
        f"Only the largest connected part is kept ({flag('largest_part')}), without "
        f"{counted(len(dropped), 'node')}: {some(dropped)}."
    )
    if len(tied) > 1:
        remarks.warn(
            f"{len(tied)} parts are equally large; that of {nodes[0].id} is kept. Name a terminal "
            f"({flag('terminals')}) to choose."
        )
    links = tuple(link for link in network.links if link.source in kept)
    return replace(network, nodes=nodes, links=links)
