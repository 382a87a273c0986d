"""A scenario as data for the map. Each thing's mark is its kind and id."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any

import numpy as np

from netnines.app.opened import Opened
from netnines.app.scenario import Scenario
from netnines.model.budget import Budget
from netnines.model.errors import InputError, printable, some
from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR, Failure, FailureData
from netnines.model.network import Group, Link, Network, Node, elements_in
from netnines.reporting.map import Canvas
from netnines.reporting.names import Names, mark
from netnines.study.elements.index import qualified
from netnines.study.elements.status import absent_links
from netnines.study.layers.paths import Paths
from netnines.study.prepare import prepare

_LAYOUT_SECONDS = 2.0


@lru_cache(maxsize=1)
def _canvas(opened: Opened) -> Canvas:
    """Of the network as it was read, so that no edit moves a site."""
    assert opened.network is not None
    return Canvas(_along_spans(opened.network), Budget().at_most(_LAYOUT_SECONDS))


def _along_spans(network: Network) -> Network:
    """A node with no place has its site's below, and a link follows the spans that it rides."""
    if (below := network.below) is None:
        return network
    paths, links = Paths(network, below, network.options), []
    sites: dict[str, Node] = {}
    for link in network.links:
        with suppress(InputError):  # the figures say why
            start, end = (below.nodes[each] for each in paths.sites_of(link))
            sites |= {link.source: start, link.target: end}
            if link.route is None:
                link = replace(link, route=_joined_routes(start.id, paths.of(link)[0]))
        links.append(link)
    nodes = [
        replace(node, latitude=site.latitude, longitude=site.longitude)
        if node.latitude is None and (site := sites.get(node.id))
        else node
        for node in network.nodes
    ]
    return replace(network, nodes=tuple(nodes), links=tuple(links))


def _joined_routes(site: str, spans: list[Link]) -> Any:
    """The spans may be listed in any order. None unless they are all drawn, and in one line."""
    pieces = []
    while span := next((each for each in spans if site in (each.source, each.target)), None):
        if span.route is None:
            return None
        spans.remove(span)
        pieces.append(span.route if site == span.source else span.route[::-1])
        site = span.target if site == span.source else span.source
    return np.concatenate(pieces) if pieces and not spans else None


def drawing(scenario: Scenario) -> dict[str, Any]:
    network, original = scenario.with_new_links(), scenario.original
    drawn = _canvas(scenario.opened).drawing(network.links, Names(network))
    absent = absent_links(network)
    if len(absent) == len(original.links) or scenario.settings.get("include_planned"):
        absent = {id: status for id, status in absent.items() if status != "planned"}  # they count
    is_two_way = scenario.settings.get("undirected")
    for link, thing in zip(network.links, drawn["links"], strict=True):
        thing |= {"arrow": link.directed and not is_two_way, "absent": absent.get(link.id)}
    drawn["risks"] = [{"mark": qualified(x), "name": printable(x.id)} for x in network.groups]
    elements: list[Link | Node | Group] = [*network.links, *network.nodes, *network.groups]
    things = [*drawn["links"], *drawn["nodes"], *drawn["risks"]]
    members, taken = defaultdict(list), _failures_taken(network)
    for element, thing in zip(elements, things, strict=True):
        thing |= {"id": element.id, "facts": [*_facts(element)]}
        if failure := taken.get(thing["mark"]):
            thing["facts"] += _assumed(element.failure or FailureData(), failure)
        for group in getattr(element, "groups", ()):
            members[mark("group", group)].append(thing["mark"])
    capacity = next(filter(None, (link.get("capacity") for link in original.links)), "")
    return drawn | {"groups": members, "capacity": _plain(capacity)}


def _failures_taken(network: Network) -> dict[str, Failure]:
    """By mark, with the defaults filled in, and with what a log has taught."""
    try:
        study = prepare(network, {}, keep_bundles=True, counts_devices=True)
    except InputError:  # the figures say why
        return {}
    marks = map(qualified, elements_in(study.network))
    return dict(zip(marks, study.system.failures, strict=True))


def _assumed(stated: FailureData, failure: Failure) -> list[str]:
    """What the figures take, where that is not all stated."""
    given = stated.availability, stated.failures_per_hour, stated.mttr_hours
    if not (failure.down and failure.up):
        return []
    words = f"taken as down {failure.down * MINUTES_PER_YEAR:,.1f} minutes a year"
    if not failure.rate:
        return [words] if stated.availability is None else []
    if given.count(None) < 2 and stated.failures_per_hour in (None, failure.rate):
        return []
    hours = failure.down / failure.up / failure.rate
    return [f"taken as {failure.rate * HOURS_PER_YEAR:.3g} failures a year of {hours:.3g} hours"]


def _plain(cell: object) -> str:
    return str(cell).removesuffix(".0")


def _facts(element: Link | Node | Group) -> Iterator[str]:
    """What is stated about an element."""
    columns = dict(element.extra)
    if km := getattr(element, "length_km", columns.get("length_km")):
        yield f"{km:,.4g} km" if km < 1000 else f"{km:,.0f} km"
    if columns.get("customers") is not None:
        yield f"{columns['customers']:,.12g} customers"
    if columns.get("capacity") is not None:
        yield printable(f"capacity {_plain(columns['capacity'])}")
    if data := element.failure:
        if data.availability is not None:
            yield f"availability {100 * data.availability:.12g}%"
        if data.failures_per_hour is not None:
            yield f"{data.failures_per_hour * HOURS_PER_YEAR:.3g} failures a year"
        if data.mttr_hours is not None:
            yield f"{data.mttr_hours:.4g} hours to repair"
    if groups := getattr(element, "groups", ()):
        yield printable(f"shares {some(groups)}")
    if columns.get("status") not in (None, "live"):
        yield columns["status"]
