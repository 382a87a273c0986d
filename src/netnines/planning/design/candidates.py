"""What can be bought for a network: links, spans, moves and modules, and what each costs."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.budget import Budget
from netnines.model.errors import InputError, some
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.text import Text, option
from netnines.planning.design.costs import ForSale, costs_of
from netnines.planning.design.stranded import spans_down, stranded_links
from netnines.planning.design.suggested import lengths_of, suggested_links
from netnines.planning.upgrade.catalogue import Catalogue
from netnines.planning.upgrade.modules_offered import modules_offered
from netnines.results.design import CandidateLink
from netnines.services.choice import service_for, service_name
from netnines.services.service import Service
from netnines.services.traffic import Demands
from netnines.study.elements.failure_data import overridden
from netnines.study.elements.status import absent_links, with_status
from netnines.study.elements.topology import as_directed_by
from netnines.study.layers.ways import Way, Ways


class Candidates(NamedTuple):
    """``service`` counts every candidate link as built."""

    service: Service
    catalogue: Catalogue
    links: list[CandidateLink]
    cost_unit: str | None
    remarks: list[Remark]
    complete: bool
    """False if a limit left the suggestions fewer, or chosen from fewer cuts."""
    all_optional: bool

    @property
    def are_only_links(self) -> bool:
        """Whether the plans are sets of links, none of which can do harm."""
        is_graph = not isinstance(self.service, Demands) and not self.service.study.devices
        return is_graph and self.catalogue.move_cost is None


def candidates_of(network: Network, options: Mapping[str, Any], budget: Budget) -> Candidates:
    _refuse_idle(network, options)
    network = own = _with_candidate_spans_planned(network, options)
    service = service_for(network, options, candidates_built=False, counts_devices=True)
    ways = Ways(network, overridden(network.options, options)) if network.below else None
    move_cost, said = options.get("reroute"), list[Remark]()
    added, complete = list[Link](), True
    if count := options.get("suggest"):
        plain = service
        if service.study.devices:  # the cuts are those that no switching mends
            plain = service_for(network, {**options, "strict": False}, candidates_built=False)
        added, complete = suggested_links(network, plain, ways, count, budget, said)
        if service.study.devices and service.study.devices.faults_spread:
            added = [replace(link, extra=(*link.extra, ("standby", True))) for link in added]
            words = "Each suggested link is a standby tie, as a closed one would spread faults."
            said.append(assumption("links-suggested", words))
        links = [replace(link, candidate=bool(link.candidate)) for link in network.links]
        network = replace(network, links=(*links, *added))
        service = service_for(network, options, candidates_built=False, counts_devices=True)

    with_all, stranded, detours = service, list[Link](), dict[str, Way]()
    down = spans_down(network, service, ways, options) if ways else set()
    if ways and move_cost is not None:
        with_all, stranded, detours = stranded_links(network, service, ways, down, options)
        _refuse_sites_left_out(service, with_all)
    studied = [*service.study.network.links, *stranded]
    new = frozenset(link.id for link in added)
    is_upgrade = move_cost is not None or isinstance(service, Demands)
    all_optional = not is_upgrade and all(link.candidate is None for link in studied)
    offered = [link for link in studied if link.candidate or all_optional]
    modules = modules_offered(with_all.prepared, options) if isinstance(with_all, Demands) else {}
    if is_upgrade:
        _refuse_shifting(network, options, bool(offered))
        if not (offered or modules or move_cost is not None):
            raise _nothing_to_choose(network)
    elif all_optional:
        said.append(_all_optional(network, offered, options))
    elif not offered and not count:
        words = "No link is a candidate, so there is nothing to choose. Try "
        said.append(assumption("no-candidates", words + option("suggest") + "."))

    stated = {link.id: link for link in network.links}
    if is_upgrade and any(link.id not in stated for link in studied):
        cause = option("reroute") + " cannot move the members of a bundle that has min_links"
        raise InputError(cause, "Give " + option("demands"), network.file, code="bad-option")
    km = dict(zip(stated, lengths_of(network, ways), strict=True))
    items = [
        ForSale("link", link, km.get(link.id, link.length_km), network.file, link.id in new)
        for link in offered
    ]
    spans = _spans_for_sale(network, ways, offered, move_cost is not None)
    beside_money = bool(modules) or move_cost is not None
    costs, unit = costs_of(items + spans, is_upgrade or bool(spans), beside_money, said)
    link_costs = dict(zip((link.id for link in offered), costs, strict=False))
    catalogue = Catalogue(
        network=as_directed_by(overridden(own.options, options), own, []),
        options=options,
        links={link.id: stated.get(link.id, link) for link in studied},
        link_costs=link_costs,
        ways=ways,
        span_costs=dict(zip((x.link.id for x in spans), costs[len(items) :], strict=True)),
        move_cost=move_cost,
        spans_down=down,
        detours=detours,
        modules=modules,
        unit=service.prepared.unit if isinstance(service, Demands) else None,
        suggested=new,
    )
    listed = [
        CandidateLink(x.id, x.source, x.target, link_costs[x.id], x.length_km, x.id in new)
        for x in offered
    ]
    if move_cost is not None:
        words = "A link that moves keeps its metric, and its latency follows its new length. "
        said.append(assumption("moves", words + "Every span is taken to have room for it."))
    if is_upgrade or ways:
        refuse_if_strict(said, options, network.file)
    # That a new link waits for its span is the point here, and no sign of a slip.
    remarks = [x for x in service.remarks if x.code != "span-not-in-service" or not new]
    return Candidates(service, catalogue, listed, unit, remarks + said, complete, all_optional)


def _refuse_idle(network: Network, options: Mapping[str, Any]) -> None:
    is_traffic = service_name(options) == Demands.name
    if options.get("module") is not None and not is_traffic:
        remedy = "Give " + option("demands") + ": capacity matters only to traffic"
        raise InputError(option("module") + " needs demands", remedy, code="missing-input")
    if options.get("reroute") is not None and network.below is None:
        remedy = "Give the spans that the links could move to with " + option("over")
        raise InputError(option("reroute") + " needs a layer below", remedy, code="missing-input")
    if options.get("suggest") and is_traffic:
        cause = option("suggest") + " is not answered for the service traffic"
        listing = "List the links that could be built, with the status planned and their capacity"
        raise InputError(cause, listing, code="unanswered-service")


def _refuse_shifting(network: Network, options: Mapping[str, Any], has_candidates: bool) -> None:
    """Each plan is judged as an edit of the network, which must not change the question."""
    given = overridden(network.options, options)
    if given.get("add"):
        cause = "a link from " + option("add") + " cannot be moved or given modules"
        raise InputError(cause, "Put it in the file, or in a study's edits", code="bad-option")
    if given.get("largest_part") and has_candidates:
        cause = "with " + option("largest_part", True) + " each plan could be about other sites"
        raise InputError(cause, "Name the sites that count", code="bad-option")


def _refuse_sites_left_out(today: Service, after_moves: Service) -> None:
    """A site with no link in service is left out, so bringing it back changes who counts."""
    counted = {node.id for node in today.study.network.nodes}
    if sites := [node.id for node in after_moves.study.network.nodes if node.id not in counted]:
        cause = f"spans that are out of service leave no link at {some(sites)}, "
        cause += "so the figures before and after a move would be about different sites"
        remedy = "Give those spans the status live, and name them with " + option("down", "ID")
        raise InputError(cause, remedy, today.study.network.file, code="sites-left-out")


def _nothing_to_choose(network: Network) -> InputError:
    remedy: Text = (
        "Give " + option("module", "CAPACITY=COST") + " or the columns module_capacity and "
    )
    remedy += "module_cost, or give links the status planned"
    if network.below is not None:
        remedy += ", or let links move with " + option("reroute", "COST")
    return InputError("there is nothing to buy", remedy, network.file, code="nothing-to-choose")


def _all_optional(network: Network, links: list[Link], options: Mapping[str, Any]) -> Remark:
    """Links that ride a layer below are usually there already."""
    remedy: Text = "mark candidates or give " + option("suggest")
    if network.below is not None:
        remedy += " or " + option("reroute", "COST")
    if network.below is not None and all(link.cost is None for link in links):
        if options.get("budget") is not None:
            cause = "there is nothing to buy for the budget: no link is a candidate or has a cost"
            remedy = "To add to the network as it is, " + remedy
            raise InputError(cause, remedy, network.file, code="nothing-to-choose")
        words = "No link is marked candidate, so this is a choice among the links that are there, "
        words += "and nothing new. To add to the network as it is, "
        return warning("nothing-new-offered", words + remedy + ".", network.file)
    words = "No link is marked candidate, so all are optional. To add to the network as it is, "
    return assumption("all-links-optional", words + remedy + ".")


def _with_candidate_spans_planned(network: Network, options: Mapping[str, Any]) -> Network:
    """A span that is marked candidate has to be bought, as a planned one has."""
    below = network.below
    if below is None:
        return network
    is_counted = overridden(network.options, options).get("include_planned")
    if below.below and "planned" in absent_links(below.below).values() and not is_counted:
        cause = "planned spans are bought only in the layer just below, and these lie deeper"
        remedy = "Give them the status live or out"
        raise InputError(cause, remedy, below.below.file, code="bad-input")
    if not any(span.candidate for span in below.links):
        return network
    spans = [
        with_status(span, "planned") if span.candidate and span.get("status") != "out" else span
        for span in below.links
    ]
    return replace(network, below=replace(below, links=tuple(spans)))


def _spans_for_sale(
    network: Network, ways: Ways | None, offered: list[Link], links_move: bool
) -> list[ForSale]:
    """The planned spans that some link could ride."""
    if ways is None or network.below is None or not ways.planned:
        return []
    ridden = ways.planned if links_move else {x for link in offered for x in ways.of(link)}
    return [
        ForSale("span", span, ways.lengths[name], network.below.file)
        for name, span in ways.spans.items()
        if name in ways.planned and name in ridden
    ]
