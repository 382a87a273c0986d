"""The edits of a Network. Each gives what the same edit of its files would."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, cast

from netnines.formats.tabular.cells import is_blank
from netnines.model.edits import Edit
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.names import NodeIndex, folded, made_distinct
from netnines.model.network import Element, Group, Link, Member, Network, Node
from netnines.model.options.keywords import plain_value
from netnines.model.remarks import Remark, assumption
from netnines.model.text import option
from netnines.model.twins import twin_arc
from netnines.model.typed import as_text
from netnines.study.edits import demands
from netnines.study.edits.rows import columns_named, rewritten
from netnines.study.elements.failure_data import tells_of_failures
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.riders import off_spans, spans_of
from netnines.study.elements.topology import as_directed_by
from netnines.study.layers.flatten import as_one_layer


def edited(network: Network, edit: Edit) -> Network:
    """A name that the network lacks is looked for in the layer below."""
    if demands.is_of_demand(edit):
        return _recorded(demands.noted(network, edit), [edit])
    if edit.below or (edit.action != "add" and _is_below(network, edit.subject)):
        return _recorded(_edited_below(network, edit), [edit])
    if edit.action == "remove":
        return without(network, [edit.subject])
    if edit.action == "change":
        network = _changed(network, edit.subject, edit.cells)
    elif edit.has_ends:
        network = with_link(network, edit.subject[0], edit.subject[1], edit.cells)
    else:
        network = _with_node(network, edit.subject, edit.cells)
    return _recorded(network, [edit])


def layer_with(network: Network | None, name: object) -> Network | None:
    """The uppermost layer that has an element of this name."""
    if (
        network is None
        or isinstance(name, Link | Node)
        or ElementIndex(network).matching(str(name))
    ):
        return network
    return layer_with(network.below, _name_below(network, name))


def _name_below(network: Network, name: object) -> object:
    """Results call a span a group, and add '(site)' or '(group)' to a name that is taken."""
    if network.below is None or ElementIndex(network.below).matching(str(name)):
        return name
    text = (name.id if isinstance(name, Group) else str(name)).removeprefix("group:")
    for suffix, kind in ((" (site)", "node"), (" (group)", "group")):
        if text.endswith(suffix):
            return f"{kind}:{text.removesuffix(suffix)}"
    return text


def _is_below(network: Network, name: object) -> bool:
    return network.below is not None and layer_with(network, name) is not network


def _edited_below(network: Network, edit: Edit) -> Network:
    if network.below is None:
        raise InputError("there is no layer below", "Give " + option("over"), code="bad-edit")
    name = edit.subject if edit.action == "add" else _name_below(network, edit.subject)
    if not edit.below and not layer_with(network.below, name):
        ElementIndex(as_one_layer(network)).find(edit.subject)  # offers the names of both layers
    below = edited(network.below, edit._replace(subject=name, below=False))
    gone = {span.id for span in network.below.links} - {span.id for span in below.links}
    if riders := [link.id for link in network.links if not gone.isdisjoint(spans_of(link))]:
        cause = f"{edit.subject!r} carries {counted(len(riders), 'link')}: {some(riders)}"
        remedy = "Change their spans or remove them first; or give it the status out"
        raise InputError(cause, remedy, network.file, code="bad-edit")
    return replace(network, below=below)


def _recorded(network: Network, edits: Iterable[Edit]) -> Network:
    stated = [*network._given.get("edits", ()), *(plain_value(each.stated) for each in edits)]
    return replace(network, _given={**network._given, "edits": stated})


def without(network: Network, names: Iterable[object]) -> Network:
    """As for a group, the links that ride something of the layer below stay, without its risk."""
    above = []
    for name in names:
        if not isinstance(name, Element | list | set) and str(name).startswith(demands.PREFIX):
            network = edited(network, Edit("remove", name, {}))
        elif not _is_below(network, name):
            above.append(name)
        else:
            network = _without_risk(network, name)
    removals = [Edit("remove", name, {}) for name in above]
    return _recorded(_without(network, above), removals)


def _without_risk(network: Network, name: object) -> Network:
    lower = layer_with(network, name)
    if lower and isinstance(ElementIndex(lower).find(_name_below(network, name)), Group):
        return edited(network, Edit("remove", name, {}))
    return edited(network, Edit("change", name, {"availability": 1}))


def _without(network: Network, names: list[object]) -> Network:
    network, remarks = _as_meant(network)
    found = list(map(ElementIndex(network).find, names))
    links, nodes, groups = ({e.id for e in found if isinstance(e, k)} for k in (Link, Node, Group))
    if len(nodes) == len(network.nodes):
        raise InputError("no node would be left", "Keep at least one", network.file)
    network = _noting_twins(network, [each for each in found if isinstance(each, Link)])
    links |= {link.id for link in network.links if link.source in nodes or link.target in nodes}
    network = replace(
        network,
        nodes=tuple(_leaving(node, groups) for node in network.nodes if node.id not in nodes),
        links=tuple(
            _leaving(off_spans(link, groups), groups)
            for link in network.links
            if link.id not in links
        ),
        groups=tuple(group for group in network.groups if group.id not in groups),
        demands=tuple(d for d in network.demands if nodes.isdisjoint((d.source, d.target))),
    )
    return _settled(demands.noting_removed(network, nodes), remarks)


def with_link(
    network: Network, source: object, target: object, cells: Mapping[str, object]
) -> Network:
    network, remarks = _as_meant(network)
    network, (start, end) = _with_ends(network, source, target)
    ids = {link.id for link in network.links}
    (by_ends,) = made_distinct([f"{start}-{end}"], ids)
    arcs_only = bool(ids) and all(link.directed for link in network.links)
    if arcs_only and "directed" not in columns_named("links", cells).values():
        said = f"The new link from {start} to {end} is directed, as all the others are."
        remarks.append(assumption("new-link-directed", said))
    link = rewritten(Link(by_ends, start, end, directed=arcs_only), cells, remarks)
    link = replace(link, id=link.id or by_ends, source=start, target=end)
    if link.id in ids:
        remedy = "Give another id, or none"
        raise InputError(f"there is a link {link.id!r} already", remedy, network.file)
    twins = tuple(pair for pair in network._edited_twins if pair[1] != link.id)
    return _settled(replace(network, links=(*network.links, link), _edited_twins=twins), remarks)


def _with_node(network: Network, name: object, cells: Mapping[str, object]) -> Network:
    if NodeIndex(network.nodes).matching(name):
        remedy = "Change it, or name another"
        raise InputError(f"there is a node {name!r} already", remedy, network.file)
    network, node = _with_end(network, name)
    return _changed(network, f"node:{node}", cells)


def _changed(network: Network, name: object, cells: Mapping[str, object]) -> Network:
    network, remarks = _as_meant(network)
    old = ElementIndex(network).find(name)
    if "id" in columns_named(old.table, cells).values():
        raise InputError(f"the id {old.id!r} cannot be changed", "Leave it out", network.file)
    if isinstance(old, Link):
        network = _noting_twins(network, [old], stays=True)
        ends = cells.get("source", old.source), cells.get("target", old.target)
        network, (source, target) = _with_ends(network, *ends)
        link = rewritten(old, cells, remarks)
        new: Element = replace(link, id=old.id, source=source, target=target)
    else:
        new = replace(rewritten(cast(Any, old), cells, remarks), id=old.id)
    elements: Any = tuple(new if each is old else each for each in getattr(network, old.table))
    return _settled(replace(network, **{old.table: elements}), remarks)


def _as_meant(network: Network) -> tuple[Network, list[Remark]]:
    """Two arcs that stand for one link become one first: after an edit they would not pair off."""
    remarks = list(network.remarks)
    return as_directed_by(network.options, network, remarks), remarks


def _noting_twins(network: Network, edited: list[Link], stays: bool = False) -> Network:
    """Keep each arc's way back in mind, for a question that ignores directions."""
    arcs = [link for link in edited if link.directed]
    if not arcs:
        return network
    twins = dict(network._edited_twins)
    paired = {*twins, *twins.values()}
    between: dict[frozenset[str], list[Link]] = {}
    for link in network.links:
        if link.id not in paired:
            between.setdefault(frozenset((link.source, link.target)), []).append(link)
    first_of = {back: out for out, back in twins.items()}
    for arc in arcs:
        if arc.id in first_of:  # both are edited: changed, they must agree; removed, both go
            twins.pop(first_of[arc.id], None)
            if not stays:
                twins[arc.id] = first_of[arc.id]
        elif back := twin_arc(between.get(frozenset((arc.source, arc.target)), ()), arc):
            twins[arc.id] = back.id
    return replace(network, _edited_twins=tuple(twins.items()))


def _with_ends(network: Network, source: object, target: object) -> tuple[Network, list[str]]:
    """The ids of a link's ends, and the network with those that are new."""
    network, start = _with_end(network, source)
    network, end = _with_end(network, target)
    if start == end:
        cause = f"a link from {start!r} to itself connects nothing"
        raise InputError(cause, "Name two nodes", network.file)
    return network, [start, end]


def _with_end(network: Network, name: object) -> tuple[Network, str]:
    index, text = NodeIndex(network.nodes, network.file), as_text(name)
    if index.matching(name):
        return network, network.nodes[index.find(name, "the end")].id
    if not text:
        raise InputError("an end of the link is empty", "Name a node", network.file)
    if alike := [other for other in index.by_id if folded(other) == folded(text)]:
        cause = f"{text!r} and {alike[0]!r} may be one node or two"
        raise InputError(cause, "Spell them alike, or further apart", network.file)
    return replace(network, nodes=(*network.nodes, Node(text))), text


def _leaving(member: Member, groups: set[str]) -> Member:
    if groups.isdisjoint(member.groups):
        return member
    return replace(member, groups=tuple(name for name in member.groups if name not in groups))


def _settled(network: Network, remarks: list[Remark]) -> Network:
    """What a reader settles over all rows: which groups there are, and which links exist."""
    groups = {group.id: group for group in network.groups}
    named = dict.fromkeys(name for each in network.links + network.nodes for name in each.groups)
    blank = {name for name in named if name not in groups and is_blank(name)}
    new = [name for name in named if name not in groups and name not in blank]
    if new and any(group.failure or tells_of_failures(group) for group in network.groups):
        raise InputError(f"{new[0]!r} is not a group", nearest(new[0][:200], groups), network.file)
    links = [_leaving(link, blank) for link in network.links]
    if any(link.candidate is not None for link in links):
        links = [
            replace(each, candidate=False) if each.candidate is None else each for each in links
        ]
    return replace(
        network,
        nodes=tuple(_leaving(node, blank) for node in network.nodes),
        links=tuple(links),
        groups=(
            *(g for g in network.groups if tells_of_failures(g) or g.failure or g.id in named),
            *map(Group, new),
        ),
        remarks=tuple(remarks),
    )
