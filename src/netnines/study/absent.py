"""What a study leaves out by its status, for ``convert`` to write all the same."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.model.failure import Failure
from netnines.model.network import Element, Network
from netnines.study.elements.failure_data import Resolver, overridden, own_km
from netnines.study.elements.lengths import SHORTEST_KM, known_lengths
from netnines.study.elements.status import absent_links, absent_nodes, as_built, ends_of
from netnines.study.elements.topology import as_directed_by
from netnines.study.layers.flatten import as_one_layer
from netnines.study.layers.status_below import with_status_of_spans
from netnines.study.what_if.factors import Factors

Absent = list[tuple[Element, Failure | None]]


def left_out(whole: Network, studied: Network, options: Mapping[str, Any]) -> Absent:
    """Each such element, and how it would fail; None where nothing tells."""
    options = overridden(whole.options, options)
    whole = with_status_of_spans(replace(whole, options=options), options, [])
    if not absent_links(whole) and not absent_nodes(whole):
        return []
    whole = as_directed_by(options, whole, [])
    whole = as_one_layer(as_built(whole) if options.get("include_planned") else whole)
    resolver, present = Resolver(options), {node.id for node in studied.nodes}
    absent = absent_links(whole).keys() - {link.id for link in studied.links}
    # Nodes with a live link that the study lacks are outside its largest part.
    outside = ends_of(link for link in whole.links if link.id not in absent) - present
    found: Absent = []
    wanted, groups = set(absent_nodes(whole)), set[str]()
    for link, km in zip(whole.links, known_lengths(whole), strict=True):
        if link.id in absent and outside.isdisjoint(ends_of([link])):
            failure = resolver.resolve(link.failure, resolver.link_default)
            if failure is None and km is not None and not link.get("spans"):
                km = own_km(link) if link.length_km else max(km, SHORTEST_KM)
                failure = resolver.by_length(km or 0, link.failure)
            found.append((link, failure))
            wanted |= ends_of([link])
            groups.update(link.groups, link.get("spans") or ())
    for node in whole.nodes:
        if node.id in wanted and node.id not in present:
            found.append((node, resolver.resolve(node.failure, resolver.node_default)))
            groups.update(node.groups)
    groups -= {group.id for group in studied.groups}
    found += [(g, resolver.resolve(g.failure)) for g in whole.groups if g.id in groups]
    factors = Factors.of(options)
    return [(element, failure and factors.on(failure)) for element, failure in found]
