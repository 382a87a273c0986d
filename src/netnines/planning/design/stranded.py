"""Links that are down only for a span that they ride, so that a move would bring them back."""

from collections.abc import Mapping, Set
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.edits import Edit
from netnines.model.network import Link, Network
from netnines.services.choice import service_for
from netnines.services.service import Service
from netnines.study.edits.apply import edited
from netnines.study.elements.failure_data import overridden
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.status import absent_links
from netnines.study.layers.ways import Way, Ways
from netnines.study.what_if.down import takes_down

_HARM_OF_DIGGING = 1e-3  # beside 1 for a span that is down


class Stranded(NamedTuple):
    """``service`` has the ``links`` back, each on its way in ``detours``."""

    service: Service
    links: list[Link]
    detours: dict[str, Way]


def stranded_links(
    network: Network, service: Service, ways: Ways, down: Set[str], options: Mapping[str, Any]
) -> Stranded:
    studied = {link.id for link in service.study.network.links}
    out = {name for name, status in absent_links(network).items() if status == "out"}
    absent = {x.id: x for x in network.links if x.id not in studied and x.id not in out}
    harm = dict.fromkeys(ways.planned, _HARM_OF_DIGGING) | dict.fromkeys(down, 1.0)
    detours = {name: way for name, link in absent.items() if (way := ways.avoiding(link, harm))}
    if not detours:
        return Stranded(service, [], {})
    for name, way in detours.items():
        network = edited(network, Edit.of({"change": f"link:{name}", "spans": list(way)}))
    lenient = {**options, "strict": False}
    service = service_for(network, lenient, candidates_built=False, counts_devices=True)
    links = []
    for link in service.study.network.links:
        if link.id in detours:
            # A detour over a planned span does not make a new link of one that exists.
            is_new = absent[link.id].candidate or absent[link.id].get("status") == "planned"
            links.append(replace(link, candidate=bool(link.candidate and is_new)))
    return Stranded(service, links, {link.id: detours[link.id] for link in links})


def spans_down(
    network: Network, service: Service, ways: Ways, options: Mapping[str, Any]
) -> set[str]:
    """Those that a what-if takes down. An idle span is no group of the study."""
    assert network.below is not None
    risks = {name for kind, name in service.study.down if kind == "group"}
    upper, lower = ElementIndex(network), ElementIndex(network.below)
    for name in overridden(network.options, options).get("down") or ():
        for place in () if upper.matching(name) else lower.matching(name.removeprefix("group:")):
            element = lower.elements[place]
            risks |= {span.id for span in network.below.links if takes_down(element, span)}
    return {span for span in ways.spans if not risks.isdisjoint(ways.risks_on((span,)))}
