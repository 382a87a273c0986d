"""From tables of links, nodes and groups to a validated Network."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from itertools import chain
from typing import TypeVar

from netnines.formats.assemble.cables import settle_cables
from netnines.formats.assemble.elements import elements_of
from netnines.formats.assemble.length_unit import settle_length_unit
from netnines.formats.assemble.names import (
    all_folded,
    clashes,
    look_alike_warnings,
    look_alikes,
    placeholders,
    short_and_long,
)
from netnines.formats.assemble.parallel import with_parallel_links
from netnines.formats.assemble.port_channels import channel_names, with_channels_as_bundles
from netnines.formats.assemble.ports import settle_ends
from netnines.formats.assemble.twins import without_repeats
from netnines.formats.checks.table import checked_table
from netnines.formats.tabular.cells import is_blank
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.table import Table, settle_columns
from netnines.model.bulk import records_of
from netnines.model.columns import Kind
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.names import NodeIndex, made_distinct
from netnines.model.network import Group, Link, Network, Node
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside

_Member = TypeVar("_Member", Link, Node)
_Ends = tuple[Sequence[str], Sequence[str]]


@dataclass
class Draft:
    """What a reader found. A graph format has ``declared`` nodes; a link table only mentions them.

    ``tables`` has those of nodes and groups. ``add_tables`` reads the wanted ones that come with
    the file, such as other sheets, and gives what it assumed.
    """

    links: RawTable
    tables: dict[Kind, RawTable] = field(default_factory=dict)
    declared: RawTable | None = None
    directed: bool = False
    remarks: list[Remark] = field(default_factory=list)
    add_tables: Callable[[list[Kind]], list[Remark]] = lambda wanted: []
    demands: Sequence[TrafficDemand] = ()
    keys: Sequence[str] | None = None
    """What tells apart the links between two nodes, where the file says so."""
    finish: Callable[[Network], Network] | None = None
    """A reader's last step, for what no table holds."""
    has_sheets: bool = False
    sheets_below: Sequence[str] = ()
    """Those on which ``convert`` put the layer below."""
    more_links: Sequence[RawTable] = ()
    """Those on further sheets."""
    is_part: bool = False
    """Other files hold more links, which may use the nodes and groups that this one does not."""


def build(draft: Draft, keep_twins: bool) -> Network:
    said = draft.remarks
    if "groups" not in draft.tables:
        _drop_stray_groups(draft.links)
    if draft.links.tool == "pyNTM" and "nodes" in draft.tables:
        _drop_drawn_places(draft.tables["nodes"])
    others = filter(None, [*draft.tables.values(), draft.declared])
    draft.links.fields_elsewhere = frozenset(name for each in others for name in each.columns)
    settle_columns(draft.links)
    settle_cables(draft.links)
    settle_ends(draft.links, stands_alone=not draft.is_part and "nodes" not in draft.tables)
    settle_length_unit(draft.links, draft.tables.get("nodes") or draft.declared)
    table = checked_table(draft.links, may_lose_rows=draft.finish is None)
    if draft.keys is not None:
        draft.keys = [draft.keys[row] for row in table.kept_rows]
    tables = {kind: checked_table(raw) for kind, raw in draft.tables.items()}
    node_table, group_table = tables.get("nodes"), tables.get("groups")
    ends = table.filled("source"), table.filled("target")
    if draft.declared is None:
        nodes, ends = _mentioned_nodes(table, ends, node_table, said, draft.is_part)
    else:
        nodes = _with_node_table(
            nodes_of(checked_table(draft.declared, may_lose_rows=False)), node_table, draft.is_part
        )
        said += draft.declared.remarks
    if not nodes:
        raise InputError("there are no links", "List at least one", table.file)
    links: Sequence[Link] = _links(draft, table, ends)
    channels = channel_names(links, table, ends)
    if not keep_twins:
        links = without_repeats(links, table, draft.keys, ends)
    links = with_channels_as_bundles(links, channels, table)
    links = _without_blank_groups(links, group_table)
    nodes = [*_without_blank_groups(nodes, group_table)]
    groups = _groups(group_table, links, nodes, (table.file, (node_table or table).file))
    if group_table is not None and not draft.is_part:
        groups = without_idle_groups(groups, links, nodes, said, group_table.file)
    read = [each for each in (table, node_table, group_table) if each is not None]
    remarks = tuple(dict.fromkeys(chain(*(each.remarks for each in read), said)))
    network = Network(tuple(nodes), tuple(links), groups, file=table.file, remarks=remarks)
    network = replace(network, demands=tuple(draft.demands))
    network = draft.finish(network) if draft.finish else network
    return with_parallel_links(network) if table.has("parallel_links") else network


def nodes_of(table: Table) -> list[Node]:
    placed = table.has("latitude") or table.has("longitude")
    places = zip(table["latitude"], table["longitude"], strict=True) if placed else ()
    for row, (north, east) in enumerate(places):
        if (north is None) != (east is None):
            missing = "latitude" if north is None else "longitude"
            raise table.error(row, f"the {missing} is missing", "Give both coordinates, or neither")
    return elements_of(Node, table, id=table.ids())


def _mentioned_nodes(
    links: Table, ends: _Ends, table: Table | None, said: list[Remark], is_part: bool
) -> tuple[list[Node], _Ends]:
    """The listed nodes, then those that only links mention; and the links' ends as node ids."""
    listed = nodes_of(table) if table else []
    index = NodeIndex(listed)
    mentions = [""] * (2 * len(links))
    mentions[::2], mentions[1::2] = ends
    spelled: dict[str, str] = {}
    mentions = [*map(spelled.setdefault, mentions, mentions)]  # one string a name, not a mention
    unlisted, ends = [*spelled], (mentions[::2], mentions[1::2])
    aliased: dict[str, str] = {}
    if listed:
        others = [name for name in unlisted if name not in index.by_id]
        found = {name: index.matching(name) for name in others}
        unlisted = [name for name in others if not found[name]]
        for name in filter(found.get, others):
            if len(found[name]) > 1:
                _find(index, name, links, mentions.index(name) // 2)
            aliased[name] = listed[found[name][0]].id
    _check_names([*index.by_id], unlisted, mentions, links)
    if table:
        linked = {*mentions, *aliased.values()}
        if unlisted:
            lacking = f"The node table lacks {counted(len(unlisted), 'node')}: {some(unlisted)}."
            said.append(assumption("unlisted-nodes", lacking, table.file))
        if not is_part:
            alone = [node.id for node in listed if node.id not in linked]
            said += unlinked_nodes(alone, table.file)
    if aliased:
        ends = [*map(aliased.get, ends[0], ends[0])], [*map(aliased.get, ends[1], ends[1])]
    return listed + records_of(Node, len(unlisted), id=unlisted), ends


def _check_names(listed: list[str], unlisted: list[str], mentions: list[str], links: Table) -> None:
    """The unlisted names must not be other spellings of a node, or stand for no node."""
    names, known = listed + unlisted, set(listed)
    for one, other in clashes(names, all_folded(names)) if unlisted else ():
        if other not in known:
            cause = f"{other!r} and {one!r} may be one node or two"
            remedy = "Spell them alike, or list both in a table of nodes" + aside("nodes")
            raise links.error(mentions.index(other) // 2, cause, remedy, "one-node-or-two")
    for name in placeholders(unlisted):
        links.warn(
            "placeholder-node",
            f"{name!r} was taken for one node, which joins all the links that end there. "
            "Name their ends, or delete them; if it is a node, list it in a table of nodes.",
            mentions.index(name) // 2,
        )
    alike = look_alikes(unlisted) + short_and_long(unlisted)
    links.remarks += look_alike_warnings(alike, links.file)


def unlinked_nodes(alone: list[str], file: str | None) -> list[Remark]:
    said = f"The node table has {counted(len(alone), 'node')} on no link: {some(alone)}."
    said += " Spell them as the links do, or delete them."
    return [warning("unlinked-nodes", said, file)] if alone else []


def _find(index: NodeIndex, name: str, table: Table, row: int) -> int:
    try:
        return index.find(name, "the name")
    except InputError as error:
        error.file, error.line = table.file, table.lines[row]
        raise


def _with_node_table(declared: list[Node], table: Table | None, is_part: bool) -> list[Node]:
    """A graph's nodes, with what a table says of them in place of what the graph says."""
    if not table:
        return declared
    index = NodeIndex(declared)
    listed = nodes_of(table)
    if is_part:
        declared = declared + [node for node in listed if not index.matching(node.id)]
        index = NodeIndex(declared)
    found = [_find(index, node.id, table, row) for row, node in enumerate(listed)]
    table.require_distinct([declared[position].id for position in found])
    nodes = list(declared)
    for position, new in zip(found, listed, strict=True):
        nodes[position] = updated_node(nodes[position], new)
    return nodes


def updated_node(old: Node, new: Node) -> Node:
    place = old if new.latitude is None else new
    failure, groups = new.failure or old.failure, new.groups or old.groups
    aliases, extra = old.aliases + new.aliases, tuple(dict(old.extra + new.extra).items())
    return Node(old.id, failure, place.latitude, place.longitude, groups, aliases, extra)


def _links(draft: Draft, table: Table, ends: _Ends) -> list[Link]:
    directed = [draft.directed if truth is None else truth for truth in table["directed"]]
    candidate = [*map(bool, table["candidate"])] if table.has("candidate") else table["candidate"]
    ids, (source, target) = _link_ids(draft, table, *ends), ends
    links = elements_of(
        Link, table, id=ids, source=source, target=target, directed=directed, candidate=candidate
    )
    if loops := [link.source for link in links if link.source == link.target]:
        table.assume(
            "self-loops",
            f"Dropped {counted(len(loops), 'self-loop')}, at {some(list(dict.fromkeys(loops)))}: "
            "a link from a node to itself connects nothing.",
        )
        return [link for link in links if link.source != link.target]
    return links


def _link_ids(
    draft: Draft, table: Table, sources: Sequence[str], targets: Sequence[str]
) -> list[str]:
    by_ends = [f"{source}-{target}" for source, target in zip(sources, targets, strict=True)]
    if not table.has("id"):
        return by_ends if len(set(by_ends)) == len(by_ends) else made_distinct(by_ends)
    given = table["id"]
    are_own_ids = draft.declared is None and table.column("id").rank <= 0
    if are_own_ids and not _two_way(given, sources, targets):
        table.require_distinct(given)
    named = made_distinct(filter(None, given))
    if len(set(given) - {""}) < len(named):
        said = "Links that share an id are separate links; '#2' marks the second."
        rows = [row for row in zip(given, sources, targets, strict=True) if row[0]]
        if draft.keys is None and (again := [r for r, n in Counter(rows).items() if n > 1]):
            name, source, target = again[0]
            said = f"{name!r} is listed more than once from {source} to {target}. {said}"
            remedy = "Delete the repeats if they are one link."
            table.warn("repeated-link-id", f"{said} {remedy}", given.index(name))
        else:
            table.assume("shared-link-id", said)
    own = iter(named)
    made = iter(
        made_distinct((e for e, name in zip(by_ends, given, strict=True) if not name), named)
    )
    return [next(own if name else made) for name in given]


def _two_way(ids: Sequence[str], sources: Sequence[str], targets: Sequence[str]) -> bool:
    """Whether each id stands for one link that is listed once in each direction."""
    rows = set(zip(ids, sources, targets, strict=True))
    mirrored = all((name, target, source) in rows for name, source, target in rows)
    return mirrored and len(rows) == len(ids) == 2 * len(set(ids))


def _drop_stray_groups(links: RawTable) -> None:
    """With no table of groups, a column called 'group' is a label of the user's own."""
    for column in links.columns.get("groups", ())[:1]:
        if column.header.strip().casefold() == "group" and column.rank > 0:
            del links.columns["groups"]
            said = f"{column.header!r} was not read, as no table of groups is given."
            links.assume("unread-columns", said, unread_columns=[column.header])


def _drop_drawn_places(nodes: RawTable) -> None:
    """pyNTM's 'lat' and 'lon' are as often a drawing's, so they count only if they are named."""
    for axis in filter(nodes.has, ("latitude", "longitude")):
        if nodes.column(axis).rank >= 0:
            nodes.unread += nodes.columns.pop(axis)


def _without_blank_groups(members: Sequence[_Member], table: Table | None) -> Sequence[_Member]:
    """'none' and 'NA' mean no group, unless the table of groups has one of that name."""
    blank = set(filter(is_blank, {name for each in members if each.groups for name in each.groups}))
    if blank and table:
        blank -= set(table.ids())
    if not blank:
        return members
    return [
        member
        if blank.isdisjoint(member.groups)
        else replace(member, groups=tuple(name for name in member.groups if name not in blank))
        for member in members
    ]


def _groups(
    table: Table | None,
    links: Sequence[Link],
    nodes: Sequence[Node],
    files: tuple[str | None, str | None],
) -> tuple[Group, ...]:
    members: list[Link | Node] = [link for link in links if link.groups]
    members += [node for node in nodes if node.groups]
    named = {name: member for member in members for name in member.groups}
    if table is None:
        return tuple(map(Group, named))
    groups = {group.id: group for group in elements_of(Group, table, id=table.ids())}
    for name, member in named.items():
        if name not in groups:
            is_link = isinstance(member, Link)
            raise InputError(
                f"{'link' if is_link else 'node'} {member.id} is in group {name!r}, which the "
                "table of groups lacks",
                f"Add it there, and separate groups with '|'. {nearest(name[:200], groups)}",
                files[0] if is_link else files[1],
                getattr(member, "line", None),
            )
    return tuple(groups.values())


def without_idle_groups(
    groups: Sequence[Group],
    links: Sequence[Link],
    nodes: Sequence[Node],
    said: list[Remark],
    file: str | None,
) -> tuple[Group, ...]:
    """Warns of those with no member. One that has failure data stays all the same."""
    used = {name for members in (links, nodes) for each in members for name in each.groups}
    used.update(span for link in links if link.extra for span in link.get("spans") or ())
    if unused := [group.id for group in groups if group.id not in used]:
        idle = f"No link or node is in {counted(len(unused), 'group')}: {some(unused)}."
        remedy = "Name each in the column groups of what it takes down, or delete it."
        said.append(warning("idle-groups", f"{idle} {remedy}", file))
    return tuple(group for group in groups if group.failure or group.id in used)
