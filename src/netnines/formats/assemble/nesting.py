"""Nodes that are drawn round other nodes: a region, or a site that holds routers."""

from collections.abc import Iterator
from typing import Any

from netnines.formats.assemble.graph import Attributes, Graph, group_records
from netnines.formats.tabular.cells import as_list, is_blank
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.settings import Settings
from netnines.model.columns import FAILURE_COLUMNS
from netnines.model.errors import counted, some
from netnines.model.remarks import assumption, warning


def flatten(graph: Graph, parents: dict[str, str], boxes: set[str], settings: Settings) -> None:
    """Take out the boxes that no link ends at. One that can fail becomes a shared-risk group.

    ``parents`` gives the key of the box that a node stands in. A box also hands its groups and
    its status down.
    """
    if not boxes:
        return
    linked = {*graph.sources, *graph.targets}
    labels = graph.labels or graph.keys
    names = {key: label or key for key, label in zip(graph.keys, labels, strict=True)}
    data = dict(zip(graph.keys, graph.nodes, strict=True))
    frames = [key for key in graph.keys if key in boxes and key not in linked]
    risks = _add_groups(graph, {key: data[key] for key in frames}, names, settings)
    dropped = set(frames)
    for row, key in enumerate(graph.keys):
        for box in _around(key, parents):
            if box in dropped:
                graph.nodes[row] = _inside(graph.nodes[row], data[box], risks.get(box), settings)
    if ends := [repr(names[key]) for key in graph.keys if key in linked and key in boxes]:
        said = f"Links end at boxes that hold other nodes: {some(ends)}. Each was read as one more "
        said += "node, neither joined to those inside nor failing with them. End the links at the "
        graph.remarks.append(warning("links-at-boxes", said + "nodes inside.", graph.file))
    if plain := len(frames) - len(risks):
        said = f"Left out {counted(plain, 'frame')} drawn round other nodes."
        graph.remarks.append(assumption("frames-left-out", said, graph.file))
    columns: list[list[Any]] = [graph.labels, graph.nodes, graph.node_lines, graph.keys]
    for column in filter(None, columns):
        kept = [each for key, each in zip(graph.keys, column, strict=True) if key not in dropped]
        column[:] = kept


def _around(key: str, parents: dict[str, str]) -> Iterator[str]:
    seen = {key}
    while key in parents and (key := parents[key]) not in seen:
        seen.add(key)
        yield key


def _stated(attributes: Attributes, settings: Settings) -> dict[str, str]:
    """For each field that the attributes give, the one that gives it."""
    keys = [key for key, value in attributes.items() if not is_blank(value)]
    matches = match_headers("nodes", keys, settings)
    return {field: keys[found[0].position] for field, found in matches.items()}


def _add_groups(
    graph: Graph, frames: dict[str, Attributes], names: dict[str, str], settings: Settings
) -> dict[str, str]:
    """The ids of the groups that were made, by their frames' keys."""
    records, risks = group_records(graph.groups), {}
    taken = {str(record.get("id")) for record in records}
    for key, attributes in frames.items():
        stated = _stated(attributes, settings)
        if own := [stated[field] for field in FAILURE_COLUMNS if field in stated]:
            risks[key] = f"{names[key]}#{key}" if names[key] in taken else names[key]
            taken.add(risks[key])
            records.append({"id": risks[key], **{each: attributes[each] for each in own}})
    if risks:
        graph.groups = records
        said = "A box with failure data takes down all the nodes in it, as a shared-risk group: "
        said += f"{some([*risks.values()])}."
        graph.remarks.append(assumption("boxes-as-groups", said, graph.file))
    return risks


def _inside(node: Attributes, box: Attributes, risk: str | None, settings: Settings) -> Attributes:
    own, outer = _stated(node, settings), _stated(box, settings)
    changed = dict(node)
    if "status" in outer:
        changed.setdefault(outer["status"], box[outer["status"]])
    # Drawing libraries colour nodes by 'group'.
    listed = [
        each[stated["groups"]]
        for each, stated in ((node, own), (box, outer))
        if stated.get("groups", "group") != "group"
    ]
    if groups := [name for cell in (*listed, [risk]) for name in as_list(cell)]:
        spelling = own.get("groups", outer.get("groups", "group"))
        changed["groups" if spelling == "group" else spelling] = groups
    return changed
