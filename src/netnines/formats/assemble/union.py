"""One network from several files. Each is read by its own columns and units."""

import os
from collections.abc import Sequence
from dataclasses import replace

from netnines.formats.assemble.build import unlinked_nodes, updated_node, without_idle_groups
from netnines.formats.assemble.names import look_alikes
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex, folded, made_distinct
from netnines.model.network import Group, Link, Network, Node
from netnines.model.remarks import Remark, WarningText, prefixed


def union(parts: Sequence[Network]) -> Network:
    """The parts meet at the nodes that they name alike. Only the first keeps its line numbers."""
    first, *others = parts
    said = list(first.remarks)
    nodes, links, demands = list(first.nodes), list(first.links), list(first.demands)
    groups = {group.id: group for group in first.groups}
    for part in others:
        file = os.path.basename(part.file or "another table")
        known = set(said)
        said += [_about(file, each) for each in part.remarks if each not in known]
        ids = _add_nodes(nodes, part, said)
        links += _new_links(links, part, ids, file, said)
        demands += [each._replace(line=None) for each in part.demands]
        for group in part.groups:
            groups[group.id] = _one_group(groups.get(group.id, group), group, part)
    linked = {end for link in links for end in (link.source, link.target)}
    said += unlinked_nodes([node.id for node in nodes if node.id not in linked])
    kept = without_idle_groups([*groups.values()], links, nodes, said)
    return replace(
        first,
        nodes=tuple(nodes),
        links=tuple(links),
        groups=kept,
        remarks=tuple(dict.fromkeys(said)),
        demands=tuple(demands),
    )


def _about(file: str, remark: Remark) -> Remark:
    return prefixed(f"In {file}: ", remark) if remark.message else remark


def _add_nodes(nodes: list[Node], part: Network, said: list[str]) -> dict[str, str]:
    """Gives the id that each of the part's nodes has in the whole."""
    index = NodeIndex(list(nodes), part.file)
    spellings = {folded(node.id): node.id for node in nodes}
    ids, restated = {}, []
    for node in part.nodes:
        # A mere number among its other names is the file's own, and means nothing in another.
        others = (name for name in node.aliases if name in index.by_id and not name.isdigit())
        name = node.id if index.matching(node.id) else next(others, None)
        if name is not None:
            old = nodes[at := index.find(name, "the name")]
            if old.failure and node.failure and old.failure != node.failure:
                restated.append(old.id)
            new = updated_node(node, old)
            names = dict.fromkeys((*old.aliases, node.id, *node.aliases))
            nodes[at] = replace(
                new,
                id=old.id,
                aliases=tuple(each for each in names if each != old.id),
                groups=tuple(dict.fromkeys(old.groups + node.groups)),
            )
            ids[node.id] = old.id
        elif other := spellings.get(folded(node.id)):
            cause = f"{node.id!r} and {other!r} may be one node or two"
            raise InputError(cause, "Spell them alike in all files, or rename one", part.file)
        else:
            nodes.append(node)
            ids[node.id] = node.id
    if (alike := look_alikes([node.id for node in nodes])) and (alike[0] in ids) != (
        alike[1] in ids
    ):
        said.append(
            WarningText(
                f"{alike[0]!r} and {alike[1]!r} are two nodes; spell them alike if they are one."
            )
        )
    if restated:
        said.append(
            WarningText(
                f"The files give different failure data for {some(restated)}, and the first was "
                "taken. Keep it in one place."
            )
        )
    return ids


def _new_links(
    links: Sequence[Link], part: Network, ids: dict[str, str], file: str, said: list[str]
) -> list[Link]:
    names = made_distinct((link.id for link in part.links), (link.id for link in links))
    new = [
        replace(link, id=name, source=ids[link.source], target=ids[link.target], line=None)
        for link, name in zip(part.links, names, strict=True)
    ]
    if renamed := [name for name, link in zip(names, part.links, strict=True) if name != link.id]:
        said.append(
            f"In {file}: {counted(len(renamed), 'link')} got a new id, as in {renamed[0]!r}, since "
            "an earlier file uses the same."
        )
    joined = {frozenset((link.source, link.target)) for link in links}
    if again := [
        f"{link.source}-{link.target}"
        for link in new
        if frozenset((link.source, link.target)) in joined and not link.candidate
    ]:
        said.append(
            WarningText(
                f"An earlier file has links where {file} does: {some(again, 3)}. All were kept, as "
                "parallel links that fail independently. Delete those that are listed twice."
            )
        )
    return new


def _one_group(old: Group, new: Group, part: Network) -> Group:
    stated = [each for each in (old, new) if each.failure or each.extra]
    if len(stated) > 1 and old != new:
        cause = f"group {new.id!r} has other data than in an earlier file"
        raise InputError(cause, "Give it in one place, or rename one if they are two", part.file)
    return stated[0] if stated else old
