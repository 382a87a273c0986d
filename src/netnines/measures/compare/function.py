"""The public function: reads both sides, and shares the time between them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import Annotated, Any, Unpack

from netnines.engine.refine.tighter import tighter_budgets
from netnines.formats.files.text import files_opened_once
from netnines.measures.analyze import analysis_of
from netnines.measures.compare.differences import counterparts, differences
from netnines.measures.compare.exposure import Exposure
from netnines.measures.compare.risks import less, single_point_fields, site_fields
from netnines.measures.require import until_decided
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.network import Network
from netnines.model.options.declaration import Option, declared, public
from netnines.model.options.limits import start_budget
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions, ReadingOptions, TableSource
from netnines.model.options.what_if import RequireOption, WhatIfOptions
from netnines.model.remarks import Remark, assumption, prefixed
from netnines.model.text import option
from netnines.results.analyze import Analysis
from netnines.results.compare import Change, Comparison
from netnines.results.quantity import Quantity, guarantee_of
from netnines.services.choice import read_inputs, service_for
from netnines.services.service import Service
from netnines.study.elements.failure_data import overridden
from netnines.study.what_if.factors import Factors

_OWN_TABLES = ("links", "nodes", "groups", "over")
_CHANGE_TOLERANCE = 0.01  # of the change itself
_EXTRA_SECONDS = 1.0


class _Options(RequireOption, ServiceOptions, ClusterOptions, total=False):
    new_links: Annotated[
        Any, Option("The new network's further links, if they differ.", "FILE", typed_as=list[str])
    ]
    new_nodes: Annotated[
        TableSource | None, Option("The new network's nodes, if they differ.", "FILE")
    ]
    new_groups: Annotated[
        TableSource | None, Option("The new network's groups, if they differ.", "FILE")
    ]
    new_over: Annotated[
        Any, Option("The new network's layer below, if it differs.", "FILE", typed_as=str)
    ]


@public
def compare(old: Any, new: Any = None, **options: Unpack[_Options]) -> Comparison:
    """Before, after and the change: for two networks, or for one with what-ifs.

    ``old`` and ``new`` are what ``read`` takes. The what-ifs and ``require`` are for the side
    after alone, and the other options for both. The cost is that of ``analyze`` and ``sites`` on
    each side. Traffic and routes have no sites, so those lists are empty for them.

    >>> import networkx as nx
    >>> result = compare(nx.cycle_graph("abc"), down="a-b", source="a", link_availability=0.9)
    >>> round(result.change.unavailability, 3), [site.id for site in result.on_one_path]
    (0.126, ['b', 'c'])
    """
    with start_budget(options) as budget:
        before, after, factors = _sides(old, new, options)
        new_view = after.by_site({node.id for node in before.study.network.nodes})
        old_view = new_view and before.by_site(new_view.sources)

        # The verdict comes first: a gate must not fail for time that the rest took.
        gates = options.get("require") is not None
        share = budget.share(0.7 if gates else 0.3)
        now = until_decided(partial(analysis_of, after), options, share)
        rest = budget.at_most(max(budget.elapsed, _EXTRA_SECONDS) * 4) if gates else budget
        was = analysis_of(before, rest.share(0.45))
        is_same = before.model == after.model
        if not is_same:
            brief = rest.share(0.4).at_most(_EXTRA_SECONDS + 10 * budget.elapsed)
            was, now = _told_apart(before, after, was, now, brief)
        old_risks = Exposure.of(before, old_view, rest.share(0.45))
        new_risks = Exposure.of(after, new_view, rest.share(0.9))

        paired = counterparts(before.study, after.study)
        sites = site_fields(old_risks, new_risks)
        change = _change(was, now, is_same)
        complete = old_risks.complete and new_risks.complete
        figures = [change.unavailability, *(row.change_minutes_per_year for row in sites["sites"])]
        is_exact = was.guarantee == now.guarantee == guarantee_of(figures) == "exact"
        converged = was.converged and now.converged and complete
        said = [*_remarks(was, now), *(new_view.remarks if new_view else ())]
        if not complete:
            lacking = "A limit came first: the lists of sites and single points may lack some."
            said.append(assumption("list-cut-short", lacking))
        return Comparison(
            service=after.name,
            _subject=after.subject,
            before=was,
            after=now,
            change=change,
            differences=differences(before.study, after.study, paired, factors),
            sources=new_view.sources if new_view else [],
            **sites,
            **single_point_fields(old_risks, new_risks, paired, rest),
            requirement=now.requirement,
            guarantee="exact" if is_exact else "certified",
            **budget.outcome(converged, now.stopped_by or was.stopped_by),
            remarks=said,
        )


@files_opened_once()
def _sides(old: Any, new: Any, options: Mapping[str, Any]) -> tuple[Service, Service, Factors]:
    """Both sides, and the factors that the one after has on top of the other's."""
    own = {name: options[f"new_{name}"] for name in _OWN_TABLES if f"new_{name}" in options}
    what_ifs = declared(WhatIfOptions)
    if new is None and not own and not any(options.get(name) for name in what_ifs):
        remedy = "Give a second network, or a what-if such as " + option("down", "ID")
        raise InputError("there is nothing to compare the network with", remedy)
    if new is None and not own:
        first, asked = read_inputs(old, options, "compare")
        second = first
    else:
        sources = old, old if new is None else new
        is_mixed = isinstance(sources[0], Network) != isinstance(sources[1], Network)
        networks = []
        for at, source in enumerate(sources):
            reading = dict(options)
            if is_mixed and isinstance(source, Network):
                reading |= dict.fromkeys(declared(ReadingOptions).keys() - {"over"})
            network, given = read_inputs(source, reading | own if at else reading, "compare")
            networks.append(network)
            if not (is_mixed and isinstance(source, Network)):
                asked = given
        first, second = networks
    # What a network was read with is its own, and the what-ifs come on top of it.
    was, kept, more = (Factors.of(each) for each in (first.options, second.options, options))
    lists = {
        name: [*overridden({name: ()}, second.options)[name], *options.get(name, ())]
        for name in ("down", "add")
    }
    now = Factors(kept.failure * more.failure, kept.repair * more.repair)
    on_top = {**lists, "failure_factor": now.failure, "repair_factor": now.repair}
    before = service_for(first, {**asked, **dict.fromkeys(what_ifs)})
    after = service_for(second, {**asked, **on_top})
    return before, after, Factors(now.failure / was.failure, now.repair / was.repair)


def _told_apart(
    before: Service, after: Service, was: Analysis, now: Analysis, budget: Budget
) -> tuple[Analysis, Analysis]:
    """A small change needs tighter bounds than either figure does."""

    def width() -> float:
        change = less(now.unavailability, was.unavailability)
        allowed = max(_CHANGE_TOLERANCE * abs(change).lower, 2 * budget.negligible)
        is_vague = was.converged and now.converged and change.upper - change.lower > allowed
        return budget.tolerance if is_vague else 0.0

    for limits in tighter_budgets(budget, width):
        again = analysis_of(before, limits.share(0.5)), analysis_of(after, limits)
        if not all(each.converged for each in again):
            break
        was, now = again[0], replace(again[1], requirement=now.requirement)
    return was, now


def _change(before: Analysis, after: Analysis, is_same: bool) -> Change:
    def of(measure: str) -> Quantity | None:
        was, now = getattr(before, measure), getattr(after, measure)
        if was is None or now is None or math.isinf(was.upper + now.upper):
            return None
        return Quantity.exactly(0.0) if is_same else less(now, was)

    # Subtract on the side whose numbers are small.
    is_mostly_up = before.unavailability.value + after.unavailability.value <= 1
    small = of("unavailability" if is_mostly_up else "availability")
    assert small is not None
    down = small if is_mostly_up else -small
    return Change(
        -down,
        down,
        down.scaled(MINUTES_PER_YEAR),
        of("outages_per_year"),
        of("mean_up_hours"),
        of("mean_outage_hours"),
        of("customer_minutes_per_year"),
    )


def _remarks(before: Analysis, after: Analysis) -> list[Remark]:
    """What both sides say, once; and what only one says, under its name."""
    shared = {each.message for each in before.remarks} & {each.message for each in after.remarks}
    return [
        each
        if each.message in shared or (side is after and each.level == "what-if")
        else prefixed(f"{name}: ", each)
        for name, side in (("Before", before), ("After", after))
        for each in side.remarks
    ]
