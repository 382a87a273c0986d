"""Elements that are out for the whole time. This comes last, so that it moves no default."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from netnines.graphs.traversal import connected_components
from netnines.model.errors import InputError, counted, some
from netnines.model.failure import Failure
from netnines.model.network import Element, Group, Link, Network, Node, elements_in
from netnines.model.remarks import Remark, warning, what_if
from netnines.model.system import Study, System
from netnines.model.text import aside, fix, joined, option
from netnines.study.elements.index import ElementIndex, label_of, qualified
from netnines.study.elements.riders import spans_of
from netnines.study.elements.topology import keeping

NEVER_UP = Failure(0.0, 1.0)
_MOST_NAMED = 20


def with_down(
    study: Study, whole: Network, names: Sequence[str], keep_links: bool, remarks: list[Remark]
) -> Study:
    """The study without the links that are down; its nodes all stay, up or not.

    ``whole`` is the network before anything was left out. With ``keep_links`` all elements keep
    their numbers, for the routes that name them.
    """
    network, system = study.network, study.system
    index = ElementIndex(network)
    named: list[Element] = []
    asked: list[Element] = []  # those named themselves, and not by a span that they ride
    labels = []
    for name in names:
        _require_one_reading(name, names, index, network.file)
        label, elements = _meant(name, index, network, whole)
        if elements:
            labels.append(label)
            named += elements
            asked += elements if index.matching(name) else ()
        else:
            idle = f" changes nothing: no link in the figures needs {label}. "
            idle += "Check the id, and its status."
            remarks.append(warning("down-changes-nothing", option("down", name) + idle))
    if not named:
        return study
    groups = {each.id for each in named if isinstance(each, Group)}
    nodes = {each.id for each in named if isinstance(each, Node)}
    nodes |= {node.id for node in network.nodes if not groups.isdisjoint(node.groups)}
    links = {each.id for each in named if isinstance(each, Link)}
    links |= {
        link.id
        for link in network.links
        if link.source in nodes or link.target in nodes or not groups.isdisjoint(link.groups)
    }
    down = {"link": links, "node": nodes, "group": groups}
    remarks.append(down_remark(labels))
    for kind in ("node", "link"):
        if more := sorted(down[kind] - {each.id for each in asked if each.table == f"{kind}s"}):
            said = f"That takes down {counted(len(more), kind)}: {some(more)}."
            remarks.append(what_if("down-too", said))
    numbers = [n for n, each in enumerate(index.elements) if each.id in down[each.table[:-1]]]
    study = replace(
        study,
        system=system.with_failures(dict.fromkeys(numbers, NEVER_UP)),
        down=frozenset((kind, name) for kind, ids in down.items() for name in ids),
    )
    if keep_links:
        return study
    study = _without_down(study, links, nodes, groups)
    if lost := newly_apart(system, study.system):
        sites = [network.nodes[node].id for node in lost]
        parted = f"That parts {counted(len(sites), 'site')} from the rest: {some(sites)}."
        remarks.append(what_if("sites-parted", parted))
    return replace(study, is_parted=bool(lost))


def _require_one_reading(
    name: str, names: Sequence[str], index: ElementIndex, file: str | None
) -> None:
    if len(found := index.matching(name)) > 1:
        readings = [qualified(index.elements[each]) for each in found[:_MOST_NAMED]]
        fixes = [fix(down=[meant if x == name else x for x in names]) for meant in readings]
        remedy = "Use " + joined(" or ", fixes)
        raise InputError(f"{name!r} is ambiguous", remedy, file, code="ambiguous-name")


def _meant(
    name: str, index: ElementIndex, network: Network, whole: Network
) -> tuple[str, Sequence[Element]]:
    """What a name stands for, in words, and the elements of the study that it takes down."""
    try:
        found = index.find(name)
    except InputError:
        if index.matching(name):
            raise
        if (left_out := ElementIndex(whole)).matching(name):
            return label_of(left_out.find(name)), []
        if whole.below is None:
            raise
        lower, bare = ElementIndex(whole.below), name.removeprefix("group:")
        # Of those below with one id, the span is the group of that name up here.
        readings = [] if bare == name else [f"link:{bare}", name]
        name = next(filter(lower.matching, readings), bare)
        if not lower.matching(name):
            raise
        # A site below that never fails is no group, and nor is a span that nothing rides.
        found = lower.find(name)
        spans = {span.id for span in whole.below.links if takes_down(found, span)}
        riders = [link for link in network.links if not spans.isdisjoint(spans_of(link))]
        return f"{label_of(found)} of the layer below", riders
    return label_of(found), [found]


def takes_down(element: Element, span: Link) -> bool:
    if isinstance(element, Node):
        return element.id in (span.source, span.target)
    return element is span or (isinstance(element, Group) and element.id in span.groups)


def down_remark(labels: Iterable[str]) -> Remark:
    named = some([*dict.fromkeys(labels)], _MOST_NAMED)
    return what_if("down", f"Down for the whole time: {named}" + aside("down"))


def _without_down(study: Study, links: set[str], nodes: set[str], groups: set[str]) -> Study:
    old, system = study.network, study.system
    kept_links = tuple(link for link in old.links if link.id not in links)
    kept_nodes = tuple(replace(each, groups=()) if each.id in nodes else each for each in old.nodes)
    kept_groups = tuple(group for group in old.groups if group.id not in groups)
    network = keeping(replace(old, groups=kept_groups), kept_nodes, kept_links)
    stated = zip(elements_in(old), system.failures, strict=True)
    failure_of = {(each.table, each.id): failure for each, failure in stated}
    failures = [failure_of[each.table, each.id] for each in elements_in(network)]
    terminals = [old.nodes[node].id for node in system.terminals]
    return replace(study, network=network, system=System.of(network, failures, terminals))


def newly_apart(before: System, after: System) -> list[int]:
    """Of each connected part that broke up, the nodes outside its largest piece."""
    parts = connected_components(before.node_count, before.ends)
    part_of = {node: number for number, part in enumerate(parts) for node in part}
    seen, apart = set(), []
    for piece in connected_components(after.node_count, after.ends):
        if part_of[piece[0]] in seen:
            apart += piece
        seen.add(part_of[piece[0]])
    return sorted(apart)
