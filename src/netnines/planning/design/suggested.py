"""Suggestions as candidate links, with their costs and what there is to say about them."""

import statistics
from dataclasses import replace

from netnines.model.budget import Budget
from netnines.model.errors import InputError, counted, some
from netnines.model.names import made_distinct
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import Study, System
from netnines.model.text import Words, option
from netnines.planning.design.diverse_fibre import DiverseFibre, Pair
from netnines.planning.design.suggestion import suggest_pairs
from netnines.services.service import Service
from netnines.study.elements.lengths import known_lengths, places
from netnines.study.elements.riders import spans_of
from netnines.study.elements.status import ends_of
from netnines.study.layers.ways import Way, Ways


def lengths_of(network: Network, ways: Ways | None) -> list[float | None]:
    """As stated; else that of the spans that a link lists; else along the great circle."""
    lengths = known_lengths(network)
    for at, link in enumerate(network.links):
        if ways and link.length_km is None and spans_of(link):
            lengths[at] = ways.km(ways.of(link)) or lengths[at]
    return lengths


def _pairs_of_nodes_up(
    study: Study, supply: Supply | None, count: int, budget: Budget, fibre: DiverseFibre | None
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
    return suggest_pairs(study, count, budget, supply, fibre)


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


def _placed_at_sites(study: Study, ways: Ways) -> Study:
    """A linked node with no coordinates takes those of its site in the layer below."""
    unplaced = ends_of(study.network.links) - places(study.network).keys()
    nodes = list(study.network.nodes)
    for at, node in enumerate(nodes):
        if node.id in unplaced:
            site = ways.site_of(node.id)
            nodes[at] = replace(node, latitude=site.latitude, longitude=site.longitude)
    return replace(study, network=replace(study.network, nodes=tuple(nodes)))


def _on_way(link: Link, way: Way, ways: Ways) -> Link:
    return replace(link, length_km=ways.km(way), extra=(("spans", way),)) if way else link


def suggested_links(
    network: Network,
    service: Service,
    ways: Ways | None,
    count: int,
    budget: Budget,
    said: list[Remark],
) -> tuple[list[Link], bool]:
    """Also tells whether no limit left them fewer, or chosen from fewer cuts."""

    def assume(code: str, words: Words) -> None:
        said.append(assumption(code, words))

    study = _placed_at_sites(service.study, ways) if ways else service.study
    fibre = DiverseFibre(ways, study) if ways else None
    suggest = option("suggest")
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
    found, complete = _pairs_of_nodes_up(study, service.as_graph()[1], count, budget, fibre)
    pairs = [(nodes[u].id, nodes[v].id) for u, v in found]
    used = {link.id for link in network.links}
    names = [f"{source}-{target}" for source, target in pairs]
    ids = made_distinct(names, used)
    links = [Link(name, *ends, candidate=True) for name, ends in zip(ids, pairs, strict=True)]
    if fibre:
        laid = (fibre.way_of.get(pair, ()) for pair in found)
        links = [_on_way(link, way, fibre.ways) for link, way in zip(links, laid, strict=True)]
    assume("own-links-exist", "The network's own links exist unless marked candidate.")
    if links:
        way = "along the great circle, and in no shared-risk group"
        if network.below is not None:
            way = "each on the shortest fibre that avoids them, and as long as that"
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

    priced = zip(network.links, lengths_of(network, ways), strict=True)
    rates = [link.cost / length for link, length in priced if link.cost and length]
    if not rates or not links:
        return links, complete
    rate = statistics.median(rates)
    price = f"A suggested link costs {rate:.4g} a km, the median of the links with a cost."
    assume("suggested-cost", price)
    lengths = known_lengths(replace(study.network, links=tuple(links)))
    return [
        replace(link, cost=rate * (km or 0)) for link, km in zip(links, lengths, strict=True)
    ], complete
