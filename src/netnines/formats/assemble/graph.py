"""Graphs of nodes and links with attributes: NetworkX's, and those of the graph file formats."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from operator import itemgetter
from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.demands import graph_demands
from netnines.formats.tabular.bad_rows import skipped_or_refused
from netnines.formats.tabular.raw import RawTable, table_of_records
from netnines.formats.tabular.settings import Settings
from netnines.model.bulk import links_of
from netnines.model.columns import Kind
from netnines.model.demands import TrafficDemand
from netnines.model.errors import InputError, counted, nearest
from netnines.model.names import made_distinct
from netnines.model.remarks import Remark, assumption
from netnines.model.typed import as_text

Attributes = Mapping[str, Any]

OPTIONS_ATTRIBUTE = "netnines_options"
"""Where a NetworkX graph keeps the options that stay with a Network."""

_AXES = ("longitude", "latitude")
_DRAWING = "The nodes' coordinates are a drawing's, not degrees, so they give no lengths."


@dataclass
class Graph:
    """A graph as its source has it. Links name their ends by the nodes' keys.

    ``labels`` are the names to show in place of the keys, in formats whose keys are mere numbers.
    ``positions`` are (x, y) pairs that may be degrees or a drawing's coordinates; by default
    the nodes' attribute 'pos'. ``drawn`` is set where the file says that they are the latter.
    """

    file: str | None = None
    directed: bool = False
    keys: list[str] = field(default_factory=list)
    labels: list[str] = field(default_factory=list)
    nodes: list[Attributes] = field(default_factory=list)
    positions: list[object] = field(default_factory=list)
    drawn: bool = False
    node_lines: list[int] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    targets: list[str] = field(default_factory=list)
    links: list[Attributes] = field(default_factory=list)
    link_lines: list[int] = field(default_factory=list)
    ends_are_nodes: bool = False
    """Whether the source ensures that each end is among the keys."""
    groups: object = None
    demands: list[TrafficDemand] = field(default_factory=list)
    multigraph: bool | None = None
    remarks: list[Remark] = field(default_factory=list)

    def add_node(self, key: object, attributes: Attributes, line: int) -> None:
        self.keys.append(as_text(key))
        self.nodes.append(attributes)
        self.node_lines.append(line)

    def add_link(self, source: object, target: object, attributes: Attributes, line: int) -> None:
        self.sources.append(as_text(source))
        self.targets.append(as_text(target))
        self.links.append(attributes)
        self.link_lines.append(line)


def is_networkx(value: object) -> bool:
    return all(hasattr(value, name) for name in ("is_multigraph", "is_directed", "adj"))


def from_networkx(graph: Any) -> Graph:
    names = dict(zip(graph, map(str, graph), strict=True))
    if len(set(names.values())) < len(names):
        twice = Counter(names.values()).most_common(1)[0][0]
        raise InputError(f"two nodes of the graph are both written {twice!r}", "Rename one")
    sources, targets, links = links_of(graph, names)
    return Graph(
        directed=graph.is_directed(),
        keys=list(names.values()),
        nodes=list(map(itemgetter(1), graph.nodes(data=True))),
        sources=sources,
        targets=targets,
        links=links,
        ends_are_nodes=True,
        groups=graph.graph.get("groups"),
        demands=graph_demands(graph.graph.get("demands")),
    )


def draft_of(graph: Graph, settings: Settings) -> Draft:
    if not graph.ends_are_nodes:
        _drop_loose_links(graph, settings)
    nodes = table_of_records("nodes", graph.nodes, settings, graph.file, graph.node_lines)
    links = table_of_records("links", graph.links, settings, graph.file, graph.link_lines)
    other_names = [*nodes.columns.pop("id", ()), *nodes.columns.get("name", ())]
    nodes.put("id", graph.keys)
    nodes.require_distinct(graph.keys)
    ids = _node_ids(graph)
    nodes.put("id", ids, verbatim=True)
    sources, targets = graph.sources, graph.targets
    if graph.labels:
        by_key = dict(zip(graph.keys, ids, strict=True))
        sources, targets = [by_key[key] for key in sources], [by_key[key] for key in targets]
    links.put("source", sources, verbatim=True)
    links.put("target", targets, verbatim=True)
    groups = _group_table(graph, settings)
    if "groups" in nodes.columns and nodes.column("groups").header == "group":
        del nodes.columns["groups"]  # drawing libraries colour nodes by it
    _place(graph, nodes, links)
    nodes.unread = [column for column in nodes.unread if column.header not in ("pos", "graphics")]
    names = [column.cells for column in other_names]
    if graph.labels:
        names += [graph.labels, graph.keys]
    aliases = [*map(_aliases, ids, zip(*names, strict=True))] or [()] * len(ids)
    nodes.put("name", aliases, verbatim=True)
    tables: dict[Kind, RawTable] = {"groups": groups} if groups else {}
    keys = _link_keys(graph, links)
    return Draft(
        links, tables, nodes, graph.directed, graph.remarks, demands=graph.demands, keys=keys
    )


def _link_keys(graph: Graph, links: RawTable) -> list[str] | None:
    """Blanks where the file says that it is no multigraph; a multigraph's keys if it gives all."""
    if graph.multigraph is False:
        return [""] * len(links)
    found = [column for column in links.unread if column.header == "key"]
    if not graph.multigraph or not found or None in found[0].cells:
        return None
    links.mark_read(found[0])
    return list(map(as_text, found[0].cells))


def _aliases(own: str, cells: Sequence[object]) -> tuple[str, ...]:
    names = [as_text(n) for cell in cells for n in (cell if isinstance(cell, list) else [cell])]
    return tuple({name: None for name in names if name and name != own})


def _node_ids(graph: Graph) -> list[str]:
    if not graph.labels:
        return graph.keys
    names = [label or key for label, key in zip(graph.labels, graph.keys, strict=True)]
    uses = Counter(names)
    shared = [
        f"{name}#{key}" for name, key in zip(names, graph.keys, strict=True) if uses[name] > 1
    ]
    if shared:
        said = f"{counted(len(shared), 'node')} share their labels. They stay separate, each named "
        said += f"with its id in the file, as in {shared[0]!r}."
        graph.remarks.append(assumption("shared-labels", said, graph.file))
    renamed = iter(made_distinct(shared, uses))
    return [next(renamed) if uses[name] > 1 else name for name in names]


def _drop_loose_links(graph: Graph, settings: Settings) -> None:
    """Those with an end that is not among the nodes are bad rows."""
    known = set(graph.keys)
    if known.issuperset(graph.sources) and known.issuperset(graph.targets):
        return
    pairs = zip(graph.sources, graph.targets, strict=True)
    loose = {row: end for row, ends in enumerate(pairs) for end in ends[::-1] if end not in known}
    row, key = next(iter(loose.items()))
    cause = f"a link ends at {key!r}, which is not among the nodes"
    remedy = f"Add the node, or correct the link. {nearest(key[:200], graph.keys)}"
    fault = InputError(
        cause, remedy, graph.file, graph.link_lines[row] if graph.link_lines else None
    )
    graph.remarks += skipped_or_refused([fault] * len(loose), settings)
    columns: list[list[Any]] = [graph.sources, graph.targets, graph.links, graph.link_lines]
    for column in columns:
        column[:] = [each for row, each in enumerate(column) if row not in loose]


def group_records(groups: Any) -> list[Attributes]:
    """The graph's attribute 'groups': failure data by id, or a list of records that have an id."""
    if isinstance(groups, Mapping) and all(isinstance(each, Mapping) for each in groups.values()):
        groups = [{**data, "id": name} for name, data in groups.items()]
    elif isinstance(groups, Mapping):
        groups = [groups]  # GML cannot tell one record from a list of one
    is_list = isinstance(groups, Sequence) and all(isinstance(each, Mapping) for each in groups)
    return list(groups) if is_list else []


def _group_table(graph: Graph, settings: Settings) -> RawTable | None:
    if not (groups := group_records(graph.groups)):
        return None
    table = table_of_records("groups", groups, settings, graph.file)
    if not table.has("id"):
        raise InputError("the graph's groups have no ids", "Give each an id", graph.file)
    return table


def _place(graph: Graph, nodes: RawTable, links: RawTable) -> None:
    """Take the positions as longitude and latitude, unless their range shows a drawing."""
    if nodes.has("latitude") and nodes.has("longitude"):
        pairs = zip(*(nodes.column(axis).cells for axis in _AXES), strict=True)
        named = [point for point in map(_point, pairs) if point]
        # A few out of range are mistakes, to be reported; many are a drawing.
        if sum(abs(x) > 360 or abs(y) > 90 for x, y in named) > max(len(named) / 4, 1):
            del nodes.columns["latitude"], nodes.columns["longitude"]
            nodes.assume("coordinates", _DRAWING)
        return
    positions = graph.positions or [attributes.get("pos") for attributes in graph.nodes]
    points = [None if position is None else _point(position) for position in positions]
    known = [point for point in points if point]
    if not known:
        return
    in_degrees = not graph.drawn and all(abs(x) <= 180 and abs(y) <= 90 for x, y in known)
    # NetworkX's layouts fill the square from -1 to 1, which on a map is open sea.
    if in_degrees and any(abs(x) > 1 or abs(y) > 1 for x, y in known):
        for axis, name in enumerate(_AXES):
            nodes.put(name, [point and point[axis] for point in points])
        said = "The nodes' coordinates were read as degrees of longitude and latitude."
    else:
        said = _DRAWING
    if not links.has("length_km") or None in links.column("length_km").cells:
        nodes.assume("coordinates", said)


def _point(position: Any) -> tuple[float, float] | None:
    if isinstance(position, str | Mapping):
        return None
    try:
        x, y = position
        return float(x), float(y)
    except (TypeError, ValueError, OverflowError):
        return None
