"""One network from several files. Each is read by its own columns and units."""

import os
from collections.abc import Sequence
from dataclasses import replace

from netnines.formats.assemble.build import unlinked_nodes, updated_node, without_idle_groups
from netnines.formats.assemble.names import look_alike_warnings, look_alikes
from netnines.model.errors import InputError, counted, some
from netnines.model.names import NodeIndex, folded, made_distinct
from netnines.model.network import Group, Link, Network, Node
from netnines.model.remarks import Remark, assumption, prefixed, unread_columns, warning


def union(parts: Sequence[Network]) -> Network:
    """The parts meet at the nodes that they name alike. Only the first keeps its line numbers."""
    first, *others = parts
    said = list(first.remarks)
    nodes, links, demands = list(first.nodes), list(first.links), list(first.demands)
    groups = {group.id: group for group in first.groups}
    for part in others:
        file = os.path.basename(part.file or "another table")
        known = set(map(_gist, said))
        said += [
            prefixed(f"In {file}: ", each) for each in part.remarks if _gist(each) not in known
        ]
        ids = _add_nodes(nodes, part, said)
        links += _new_links(links, part, ids, file, said)
        demands += [each._replace(line=None) for each in part.demands]
        for group in part.groups:
            groups[group.id] = _one_group(groups.get(group.id, group), group, part)
    linked = {end for link in links for end in (link.source, link.target)}
    said += unlinked_nodes([node.id for node in nodes if node.id not in linked], None)
    kept = without_idle_groups([*groups.values()], links, nodes, said, None)
    return replace(
        first,
        nodes=tuple(nodes),
        links=tuple(links),
        groups=kept,
        remarks=tuple(dict.fromkeys(said)),
        demands=tuple(demands),
    )


def _gist(remark: Remark) -> object:
    """What several files assume alike is said once. Each has its own warnings."""
    return remark if remark.level == "warning" else (remark.message, *unread_columns([remark]))


def _add_nodes(nodes: list[Node], part: Network, said: list[Remark]) -> dict[str, str]:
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
            raise InputError(
                cause,
                "Spell them alike in all files, or rename one",
                part.file,
                code="one-node-or-two",
            )
        else:
            nodes.append(node)
            ids[node.id] = node.id
    pairs = look_alikes([node.id for node in nodes])
    said += look_alike_warnings([p for p in pairs if (p[0] in ids) != (p[1] in ids)], part.file)
    if restated:
        words = f"The files give different failure data for {some(restated)}, and the first was "
        said.append(warning("restated-nodes", f"{words}taken. Keep it in one place.", part.file))
    return ids


def _new_links(
    links: Sequence[Link], part: Network, ids: dict[str, str], file: str, said: list[Remark]
) -> list[Link]:
    names = made_distinct((link.id for link in part.links), (link.id for link in links))
    new = [
        replace(link, id=name, source=ids[link.source], target=ids[link.target], line=None)
        for link, name in zip(part.links, names, strict=True)
    ]
    if renamed := [name for name, link in zip(names, part.links, strict=True) if name != link.id]:
        words = f"In {file}: {counted(len(renamed), 'link')} got a new id, as in {renamed[0]!r}, "
        words += "since an earlier file uses the same."
        said.append(assumption("renamed-links", words, part.file))
    joined = {frozenset((link.source, link.target)) for link in links}
    if again := [
        f"{link.source}-{link.target}"
        for link in new
        if frozenset((link.source, link.target)) in joined and not link.candidate
    ]:
        words = f"An earlier file has links where {file} does: {some(again, 3)}. All were kept, as "
        words += "parallel links that fail independently. Delete those that are listed twice."
        said.append(warning("links-in-two-files", words, part.file))
    return new


def _one_group(old: Group, new: Group, part: Network) -> Group:
    stated = [each for each in (old, new) if each.failure or each.extra]
    if len(stated) > 1 and old != new:
        cause = f"group {new.id!r} has other data than in an earlier file"
        raise InputError(cause, "Give it in one place, or rename one if they are two", part.file)
    return stated[0] if stated else old
