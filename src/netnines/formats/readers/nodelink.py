"""Node-link JSON, as NetworkX, topohub and D3 write it, or a bare list of links."""

from typing import Any

from netnines.formats.assemble.build import Draft
from netnines.formats.assemble.defaults import with_defaults
from netnines.formats.assemble.graph import Graph
from netnines.formats.assemble.nesting import flatten
from netnines.formats.assemble.ports import devices_of_lone_ends
from netnines.formats.files.document import Document
from netnines.formats.profiles import pattern
from netnines.formats.readers import record_lists
from netnines.formats.readers.json_dialects import Parents, as_node_link
from netnines.formats.readers.json_values import are_objects, parse_json
from netnines.formats.tabular.bad_rows import skipped_or_refused
from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.headers import match_headers
from netnines.formats.tabular.naming import NETWORK_TABLES
from netnines.formats.tabular.nested import unnested
from netnines.formats.tabular.settings import Settings
from netnines.formats.tabular.synonyms import header_key
from netnines.model.errors import InputError, some
from netnines.model.remarks import assumption, warning
from netnines.model.text import option
from netnines.model.typed import as_text

_ENDS = ("source", "target")
_NAME_THE_ENDS = "Give both, or name their keys with " + option(
    "column", dict.fromkeys(_ENDS, "KEY")
)
_NAME_THE_IDS = option("column", {"nodes.id": "KEY"})
_SHAPE = 'Write {"nodes": [{"id": ...}], "edges": [{"source": ..., "target": ...}]}'


def read(document: Document) -> Graph | Draft:
    file = document.file
    stated = parse_json(document.text, file)
    top = as_node_link(stated)
    top = _by_plain_key({"links": top} if isinstance(top, list) else top)
    about = _by_plain_key(_as_dict(top.get("graph")))
    if "links" not in top and "edges" not in top:
        top = about
    if top.get("links") and top.get("edges") and top["links"] != top["edges"]:
        raise InputError("there are both 'links' and 'edges'", "Keep one list", file)
    links = top.get("edges") or top.get("links", top.get("edges"))
    directed = False if is_blank(top.get("directed")) else as_truth(top["directed"])
    if directed is None:
        raise InputError("'directed' is neither true nor false", "Write one of them", file)
    is_plain = isinstance(links, list) and isinstance(top.get("nodes", []), list)
    if not is_plain and not record_lists.lists_in(stated):
        raise InputError("this JSON is not a list of nodes and one of links", _SHAPE, file)
    if not isinstance(links, list) or not is_plain or _has_a_choice(top, document.settings):
        draft = record_lists.read(document)
        draft.directed = directed
        return draft
    graph = Graph(file=file, directed=directed, groups=top.get("groups") or about.get("groups"))
    graph.multigraph = as_truth(top.get("multigraph"))
    _add_links(graph, links, document.settings)
    ends, count = graph.sources + graph.targets, len(graph.links)
    if not top.get("nodes") and (found := devices_of_lone_ends(ends, file)):
        devices, remark = found
        graph.sources, graph.targets = devices[:count], devices[count:]
        graph.remarks.append(remark)
    mentioned = [end for ends in zip(graph.sources, graph.targets, strict=True) for end in ends]
    _add_nodes(graph, top.get("nodes") or list(dict.fromkeys(mentioned)), document.settings)
    _resolve_positions(graph, may_be_networkx_1="links" in top and "multigraph" in top)
    if isinstance(parents := top.get("parents"), Parents):
        flatten(graph, parents, set(parents.values()), document.settings)
    return with_defaults(graph, about)


def _has_a_choice(top: dict[str, Any], settings: Settings) -> bool:
    """Whether the user names the lists, or others than the usual may hold links or the nodes."""
    if any(settings.table_name(kind) in settings.sheets for kind in NETWORK_TABLES):
        return True
    others = [
        rows[0]
        for name, rows in top.items()
        if rows and are_objects(rows) and name not in ("nodes", "links", "edges", "groups")
        if not pattern("headers", "not_the_network").search(name)
    ]
    if "nodes" not in top and "groups" not in top:
        return bool(others)
    return any(match_headers("links", [*row], settings).keys() >= {*_ENDS} for row in others)


def _resolve_positions(graph: Graph, may_be_networkx_1: bool) -> None:
    """NetworkX 1 and D3 give a link's ends as positions in the list of nodes, which have ids."""
    ends = {*graph.sources, *graph.targets}
    at = {str(position): key for position, key in enumerate(graph.keys)}
    if not ends <= at.keys() or all(at[end] == end for end in ends):
        return
    if ends <= set(graph.keys):
        # NetworkX lists links in the order of their first nodes, which tells the two apart.
        positions = {key: position for position, key in enumerate(graph.keys)}
        by_id, by_position = [positions[key] for key in graph.sources], [*map(int, graph.sources)]
        if may_be_networkx_1 and by_position == sorted(by_position) and by_id != sorted(by_id):
            said = (
                "The links' ends were read as ids, but may be positions in the list of nodes, "
                "as NetworkX 1 wrote them. If they are ids, rename 'links' to 'edges'."
            )
            graph.remarks.append(warning("ids-or-positions", said, graph.file))
        return
    said = "The links' ends were read as positions in the list of nodes, counted from 0"
    if ends.isdisjoint(graph.keys):
        graph.remarks.append(assumption("ends-as-positions", f"{said}.", graph.file))
    else:
        said += ", as some are not ids. If they are meant as ids, add those nodes."
        graph.remarks.append(warning("ids-or-positions", said, graph.file))
    graph.sources = [at[end] for end in graph.sources]
    graph.targets = [at[end] for end in graph.targets]


def _as_dict(stated: object) -> object:
    """NetworkX 1 wrote the graph's attributes as a list of pairs."""
    if isinstance(stated, list):
        return {str(pair[0]): pair[1] for pair in stated if isinstance(pair, list) and pair[1:]}
    return stated


def _by_plain_key(record: object) -> dict[str, Any]:
    return {header_key(k): v for k, v in record.items()} if isinstance(record, dict) else {}


def _key(value: object) -> str:
    """NetworkX writes a node that is a tuple as a list."""
    return str(tuple(value)) if isinstance(value, list) else as_text(value)


def _as_record(link: object) -> dict[str, Any]:
    """A list has the two ends, then attributes, or items that are known by their positions."""
    if not isinstance(link, list):
        return link if isinstance(link, dict) else {}
    rest = link[2] if len(link) == 3 and isinstance(link[2], dict) else {}
    more = rest or {f"#{number}": cell for number, cell in enumerate(link[2:], 3)}
    return more | dict(zip(_ENDS, link, strict=False))


def _add_links(graph: Graph, links: list[Any], settings: Settings) -> None:
    end_keys: dict[tuple[str, ...], list[str]] = {}
    records = [*map(_as_record, links)]
    faults = []
    for number, link in enumerate(unnested(records, settings, "links"), 1):
        keys = tuple(link)
        if keys not in end_keys:
            found = match_headers("links", keys, settings)
            ends = [found[end][0] for end in _ENDS if end in found]
            end_keys[keys] = [keys[match.position] for match in ends]
        names = [_key(link[key]) for key in end_keys[keys]]
        if len(names) < 2 or not all(names):
            cause = f"link number {number} lacks a source or a target"
            if keys:
                cause += f" among its keys {some([*map(repr, keys)], 8)}"
            faults.append(InputError(cause, _NAME_THE_ENDS, graph.file))
            continue
        graph.sources.append(names[0])
        graph.targets.append(names[1])
        graph.links.append(link)
    graph.remarks += skipped_or_refused(faults, settings)
    settings.note_headers("links", (), _ENDS)


def _add_nodes(graph: Graph, listed: list[Any], settings: Settings) -> None:
    records = [node if isinstance(node, dict) else {"id": node} for node in listed]
    graph.nodes = [*unnested(records, settings, "nodes")]
    spellings = list(dict.fromkeys(key for node in graph.nodes for key in node))

    def column(name: str) -> list[str]:
        keys = [key for key in spellings if header_key(key) == header_key(name)]
        return [next((_key(node[key]) for key in keys if key in node), "") for node in graph.nodes]

    graph.keys = column(settings.named_header("nodes", "id") or "id")
    if not any(graph.keys):
        # The links give the nodes by some other key, or else by their positions in the list.
        ends = {*graph.sources, *graph.targets}
        names = [name or label for name, label in zip(column("name"), column("label"), strict=True)]
        ids = match_headers("nodes", spellings, settings).get("id", ())
        columns = [names, *(column(spellings[each.position]) for each in ids)]
        best = max(columns, key=lambda keys: len(ends.intersection(keys)))
        positions = [str(number) for number in range(len(listed))]
        if ends <= {*best} or (not ends <= {*positions} and not ends.isdisjoint(best)):
            graph.keys = best
        else:
            graph.keys, graph.labels = positions, names
    if not all(graph.keys):
        cause = f"node number {graph.keys.index('') + 1} has no id"
        raise InputError(cause, _SHAPE + ", or give " + _NAME_THE_IDS, graph.file)
