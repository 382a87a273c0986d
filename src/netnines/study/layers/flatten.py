"""From a network and the layer below it to one network with shared-risk groups."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.model.errors import InputError, counted, some
from netnines.model.failure import HOURS_PER_YEAR, FailureData
from netnines.model.names import made_distinct
from netnines.model.network import Element, Group, Link, Network, Node, SameElement
from netnines.model.options.declaration import declared
from netnines.model.options.what_if import WhatIfOptions
from netnines.model.remarks import Remark, assumption, prefixed, warning
from netnines.model.text import aside, option
from netnines.study.elements.doubts import for_a_group
from netnines.study.elements.failure_data import Resolver, own_km, says_how_often, tells_of_failures
from netnines.study.elements.lengths import has_link_data, known_lengths, with_lengths
from netnines.study.elements.riders import NEVER_FAILS, on_own_groups, rides, riding, spans_of
from netnines.study.layers.paths import Paths
from netnines.study.layers.status_below import with_status_of_spans


def as_one_layer(network: Network) -> Network:
    """A network that gives the same results with no layer below."""
    if network.below is None:
        return network
    remarks = list(network.remarks)
    needed = has_link_data(network.below, network.options)
    network = with_status_of_spans(network, network.options, remarks)
    flat = flattened(network, network.options, remarks, needed)
    return replace(flat, remarks=tuple(remarks))


def flattened(
    network: Network,
    options: Mapping[str, Any],
    remarks: list[Remark],
    need_failure_data: bool = True,
) -> Network:
    """Each span, failing node and group below becomes a group of the links that ride it."""
    if network.below is None:
        return on_own_groups(network, remarks)
    for name in declared(WhatIfOptions):
        if network.below.options.get(name):
            cause = "the layer below was read with " + option(name)
            raise InputError(cause, "Give it for the network above: it holds for both layers")
    of_lower = list(network.below.remarks)
    lower, took_default = as_lower_layer(network.below, options, of_lower, need_failure_data)
    remarks += map(_about_the_layer_below, of_lower)

    paths = Paths(network, lower, options)
    _warn_of_guessed_ways(network, paths, remarks)
    risks = Risks(network, lower)
    has_default = Resolver(options).link_default is not None and not took_default
    links, indoors = [], []
    for link in network.links:
        spans, sites = paths.of(link)
        names = [risks.of_span(span) for span in spans]
        others = [risks.of_site(site.id) for site in sites if says_how_often(site.failure)]
        members: list[Link | Node] = [*spans, *sites]
        others += [risks.of_group(name) for each in members for name in each.groups]
        link = riding(link, names, others)
        if not says_how_often(link.failure):
            if is_indoors := not (names or has_default or link.length_km):
                indoors.append(link.id)
            if is_indoors or (took_default and names):
                link = replace(link, failure=NEVER_FAILS)
        links.append(link)
    ride = f"The links ride {counted(len(risks.spans), 'span')} of the layer below" + aside("over")
    said = " Each is a shared risk of the links on it, which do not also fail by their own length."
    remarks.append(assumption("links-ride-spans", ride + said))
    if indoors:
        said = f"Links within one site and with no data never fail: {some(indoors)}."
        remarks.append(assumption("links-within-a-site", said, network.file))
    failing = {node.id for node in network.nodes if says_how_often(node.failure)}
    if both := [n.id for n in lower.nodes if n.id in failing and says_how_often(n.failure)]:
        said = f"Nodes that fail in both layers are separate equipment: {some(both)}."
        remarks.append(assumption("nodes-in-both-layers", said))
    if risks.restated:
        said = (
            f"Both layers give failure data for {some(sorted(risks.restated))}, and they differ. "
        )
        said += "Each is counted once, as the upper layer has it; keep the data in one place."
        remarks.append(warning("layers-disagree", said, lower.file))
    network = _with_customers_below(network, lower, paths, remarks)
    return replace(network, links=tuple(links), groups=tuple(risks.groups.values()), below=None)


def _with_customers_below(
    upper: Network, lower: Network, paths: Paths, remarks: list[Remark]
) -> Network:
    """Where only the layer below counts customers, a node has those of its site."""
    counts = [site.get("customers") for site in lower.nodes]
    if not any(counts) or any(node.get("customers") is not None for node in upper.nodes):
        return upper
    site_of = {
        end: site
        for link in upper.links
        for end, site in zip((link.source, link.target), paths.sites_of(link), strict=True)
    }
    sharing = Counter(site_of.values())
    own = {end: (counts[site] or 0) / sharing[site] for end, site in site_of.items()}
    if not any(own.values()):
        return upper
    said = "The customers are those of the layer below, shared equally among a site's nodes."
    if left := sum(count or 0 for site, count in enumerate(counts) if site not in sharing):
        said += f" The {left:,.12g} at sites with no node above are not counted."
    remarks.append(assumption("customers-from-below", said, lower.file))
    nodes = (replace(x, extra=(*x.extra, ("customers", own.get(x.id, 0.0)))) for x in upper.nodes)
    return replace(upper, nodes=tuple(nodes))


class Risks:
    """The groups of both layers. A group above with the id of a span or group below is that one."""

    def __init__(self, upper: Network, lower: Network) -> None:
        self.groups = {group.id: group for group in upper.groups}
        self.spans: set[str] = set()
        self.restated: set[str] = set()
        self._below = {group.id: group for group in lower.groups}
        self._sites = {node.id: node for node in lower.nodes}
        # Ids differ within a table, but a span, a site and a group may all be called 7.
        spans = {span.id for span in lower.links}
        names = [f"{name} (group)" if name in spans else name for name in self._below]
        self._group_ids = dict(zip(self._below, made_distinct(names, spans), strict=True))
        taken = {*spans, *self._group_ids.values(), *self.groups}
        names = [f"{name} (site)" if name in taken else name for name in self._sites]
        self._site_ids = dict(zip(self._sites, made_distinct(names, taken), strict=True))

    def id_of(self, below: Element) -> str:
        """The id of the group that it becomes."""
        if isinstance(below, Link):
            return below.id
        return (self._site_ids if isinstance(below, Node) else self._group_ids)[below.id]

    def of_span(self, span: Link) -> str:
        if span.id in self.spans:
            return span.id
        self.spans.add(span.id)
        length = () if span.length_km is None else (("length_km", own_km(span)),)
        return self._add(Group(span.id, span.failure, (*length, *for_a_group(span))))

    def of_site(self, name: str) -> str:
        site = self._sites[name]
        return self._add(Group(self._site_ids[name], site.failure, for_a_group(site)))

    def of_group(self, name: str) -> str:
        return self._add(replace(self._below[name], id=self._group_ids[name]))

    def _add(self, group: Group) -> str:
        known = self.groups.get(group.id)
        if known is None or not tells_of_failures(known):
            self.groups[group.id] = group
        elif known != group and tells_of_failures(group):
            by_length = not says_how_often(known.failure) and known.extra != group.extra
            if by_length or known.failure != group.failure:
                self.restated.add(group.id)
        return group.id


def as_lower_layer(
    lower: Network, options: Mapping[str, Any], remarks: list[Remark], needed: bool
) -> tuple[Network, bool]:
    """One layer, each span with data or a length; and whether the default above went to them."""
    lower = flattened(lower, lower.options, remarks, needed)
    own = Resolver(lower.options)
    default = own.link_default
    bare = not default and any(
        km is None and not says_how_often(span.failure) and not rides(span)
        for span, km in zip(lower.links, known_lengths(lower), strict=True)
    )
    if took_default := bare and (given := Resolver(options).link_default) is not None:
        default = given
        said = "Lengths are lacking, so the default for links was taken for the spans with no "
        said += "failure data, and not again for the links that ride them."
        remarks.append(assumption("default-for-spans", said, lower.file))
    lower = with_lengths(lower, needed and not default, remarks)
    links = tuple(_as_stated(span, default, lower.options) for span in lower.links)
    nodes = tuple(_as_stated(site, own.node_default, lower.options) for site in lower.nodes)
    groups = tuple(_as_stated(group, None, lower.options) for group in lower.groups)
    return replace(lower, links=links, nodes=nodes, groups=groups), took_default


def _as_stated(
    element: SameElement, default: FailureData | None, options: Mapping[str, Any]
) -> SameElement:
    """The options that the lower layer was read with hold for it alone, so they become its data."""
    data = element.failure or FailureData()
    if not says_how_often(data):
        if default or (isinstance(element, Link) and rides(element)):
            data = replace(default or NEVER_FAILS, mttr_hours=data.mttr_hours)
        elif not isinstance(element, Node) and options.get("cut_km") and (km := own_km(element)):
            data = replace(data, failures_per_hour=km / options["cut_km"] / HOURS_PER_YEAR)
    if data.mttr_hours is None and None in (data.availability, data.failures_per_hour):
        data = replace(data, mttr_hours=options.get("repair_hours"))
    return element if data == FailureData() else replace(element, failure=data)


def _warn_of_guessed_ways(upper: Network, paths: Paths, remarks: list[Remark]) -> None:
    way = "the shortest way" if paths.by_length else "the way of fewest spans"
    if guessed := [link.id for link in upper.links if not spans_of(link)]:
        said = (
            f"No spans are given for {counted(len(guessed), 'link')} ({some(guessed, 3)}), so "
            f"{way} through the layer below was taken. Real routes may share more spans, or fewer: "
            "list them in a column named spans."
        )
        remarks.append(warning("spans-guessed", said, upper.file))


def _about_the_layer_below(remark: Remark) -> Remark:
    """It holds whichever links above are counted: the ids in ``if_counted`` are the spans'."""
    about = {**remark._about, "if_counted": ()}
    return prefixed("In the layer below: ", replace(remark, _about=about))
