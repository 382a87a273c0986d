"""Which of a network's links are optional, and what each costs."""

import math
import statistics
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.budget import Budget
from netnines.model.errors import InputError, counted, some
from netnines.model.names import made_distinct
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import Study, System
from netnines.model.text import Words, option
from netnines.planning.design.suggestion import Pair, suggest_pairs
from netnines.results.design import CandidateLink
from netnines.services.choice import service_for
from netnines.services.service import Service
from netnines.study.elements.lengths import known_lengths, places


class Candidates(NamedTuple):
    """A service with its optional links and their costs."""

    service: Service
    cost_of_link: dict[int, float]
    links: list[CandidateLink]
    cost_unit: str | None
    remarks: list[Remark]
    complete: bool
    """False if a limit left the suggestions fewer, or chosen from fewer cuts."""


def candidates_of(
    network: Network, options: Mapping[str, Any], suggest: int, budget: Budget
) -> Candidates:
    service = service_for(network, options, candidates_built=False)
    study = service.study
    said: list[Remark] = []
    added: list[Link] = []
    complete = True
    if suggest:
        added, complete = _suggested(network, service, suggest, budget, said)
        links = [replace(link, candidate=bool(link.candidate)) for link in network.links]
        network = replace(network, links=(*links, *added))
        service = service_for(network, options, candidates_built=False)
        study = service.study
    elif all(link.candidate is None for link in study.network.links):
        words = (
            "No link is marked candidate, so all are optional. To add to the network as it is, "
            "mark candidates or give "
        )
        said.append(assumption("all-links-optional", words + option("suggest") + "."))
    elif not any(link.candidate for link in study.network.links):
        words = "No link is a candidate, so there is nothing to choose. Try "
        said.append(assumption("no-candidates", words + option("suggest") + "."))

    # A length that was made up for a link to fail by is no price.
    stated = dict(zip((link.id for link in network.links), known_lengths(network), strict=True))
    costs: dict[int, float] = {}
    by_length, by_count = [], []
    for index, link in enumerate(study.network.links):
        if link.candidate is False:
            continue
        length = stated.get(link.id, link.length_km)
        if link.cost is not None:
            costs[index] = link.cost
        elif length is not None:
            costs[index] = length
            by_length.append(link.id)
        else:
            costs[index] = 1.0
            by_count.append(link.id)
    unit = None
    for ids, cost, name in ((by_length, "its length in km", "km"), (by_count, "1", "links")):
        if ids and len(ids) == len(costs):
            said.append(assumption("no-costs", f"No candidate has a cost, so each costs {cost}."))
            unit = name
        elif ids:
            words = (
                f"Costs mix units: {counted(len(ids), 'candidate')} with no cost "
                f"({some(ids, 3)}) each cost {cost}. Fill in the cost column."
            )
            said.append(warning("mixed-cost-units", words, network.file))
    if math.isinf(sum(costs.values())):
        raise InputError("the costs are too large to add up", "Use a larger unit", network.file)
    new = {link.id for link in added}
    listed = [
        CandidateLink(link.id, link.source, link.target, costs[i], link.length_km, link.id in new)
        for i, link in enumerate(study.network.links)
        if i in costs
    ]
    return Candidates(service, costs, listed, unit, [*service.remarks, *said], complete)


def _pairs_of_nodes_up(
    study: Study, supply: Supply | None, count: int, budget: Budget
) -> tuple[list[Pair], bool]:
    """No link helps a node that is down, so it is given no place, and need not be reached."""
    nodes, down = list(study.network.nodes), set(study.down_nodes)
    for node in down:
        nodes[node] = replace(nodes[node], latitude=None, longitude=None)

    def without_down(system: System) -> System:
        terminals = tuple(node for node in system.terminals if node not in down)
        return replace(system, terminals=terminals or system.terminals)

    network = replace(study.network, nodes=tuple(nodes))
    study = replace(study, network=network, system=without_down(study.system))
    if supply:
        customers = tuple(each * (node not in down) for node, each in enumerate(supply.customers))
        supply = replace(supply, system=without_down(supply.system), customers=customers)
    return suggest_pairs(study, count, budget, supply)


def _beside_links_down(network: Network, study: Study, proposed: list[Link]) -> list[Remark]:
    """Such a link may be worth little once the other is back."""
    down = {
        frozenset((x.source, x.target)): x.id for x in network.links if ("link", x.id) in study.down
    }
    twins = [(link.id, down.get(frozenset((link.source, link.target)))) for link in proposed]
    named = [f"{new} beside {old}" for new, old in twins if old is not None]
    said = (
        f" proposed a link between the ends of one that is down: {some(named)}. "
        "It saves this much only while that one stays down; for its lasting worth, leave out "
    )
    words = option("suggest") + said + option("down") + "."
    return [warning("suggested-beside-down", words)] if named else []


def _suggested(
    network: Network, service: Service, count: int, budget: Budget, said: list[Remark]
) -> tuple[list[Link], bool]:
    def assume(code: str, words: Words) -> None:
        said.append(assumption(code, words))

    study, suggest = service.study, option("suggest")
    nodes = study.network.nodes
    unplaced = len(nodes) - len(places(study.network))
    if len(nodes) - unplaced < 2:
        raise InputError(
            suggest + " needs the nodes' coordinates, and fewer than two have them",
            "Give a table of id, latitude and longitude as " + option("nodes") + ", or mark "
            "candidates yourself in a column named candidate",
            network.file,
        )
    # The user's own candidates may not be built either, but they are not proposed twice.
    found, complete = _pairs_of_nodes_up(study, service.as_graph()[1], count, budget)
    pairs = [(nodes[u].id, nodes[v].id) for u, v in found]
    used = {link.id for link in network.links}
    names = [f"{source}-{target}" for source, target in pairs]
    ids = made_distinct(names, used)
    links = [Link(name, *ends, candidate=True) for name, ends in zip(ids, pairs, strict=True)]
    assume("own-links-exist", "The network's own links exist unless marked candidate.")
    if links:
        way = "along the great circle, and in no shared-risk group"
        if network.below is not None:
            way = "each by the shortest way through the layer below"
        proposed = f" proposed {counted(len(links), 'link')} across the weak cuts: two-way, {way}."
        assume("links-suggested", suggest + proposed + " Check that they can be built so.")
    said += _beside_links_down(network, study, links)
    if len(links) >= count and not complete:
        cause = "A limit cut the search for weak cuts short, so "
        assume("list-cut-short", cause + suggest + " may miss better links.")
    if len(links) < count:
        why = "that would mend a weak cut" if complete else "in the time allowed"
        lacking = f" asked for {count:,}, but no other new link was found {why}."
        assume("fewer-suggestions", suggest + lacking)
    if unplaced:
        which = counted(unplaced, "node")
        assume("nodes-not-placed", f"No link was suggested to the {which} with no coordinates.")

    priced = zip(network.links, known_lengths(network), strict=True)
    rates = [link.cost / length for link, length in priced if link.cost and length]
    if not rates or not links:
        return links, complete
    rate = statistics.median(rates)
    price = f"A suggested link costs {rate:.4g} a km, the median of the links with a cost."
    assume("suggested-cost", price)
    lengths = known_lengths(replace(network, links=tuple(links)))
    return [
        replace(link, cost=rate * (km or 0)) for link, km in zip(links, lengths, strict=True)
    ], complete
