"""The public function: reads both sides, and shares the time between them."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Annotated, Any, Unpack

from netnines.formats.sources import as_network
from netnines.formats.text import files_opened_once
from netnines.measures.analyze import analysis_of
from netnines.measures.compare.differences import counterparts, differences
from netnines.measures.compare.risks import less, single_point_fields, site_fields
from netnines.measures.compare.side import Exposure, Side, hub_of
from netnines.measures.require import until_decided
from netnines.model.budget import Budget, start_budget
from netnines.model.errors import InputError
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.model.network import Network
from netnines.model.options.declaration import Option, declared, public
from netnines.model.options.sections import CustomerOptions
from netnines.model.options.shared import ClusterOptions, ReadingOptions, TableSource
from netnines.model.options.what_if import RequireOption, WhatIfOptions
from netnines.model.remarks import Remark, prefixed
from netnines.model.spelling import flag, option
from netnines.results.analyze import Analysis
from netnines.results.compare import Change, Comparison
from netnines.results.quantity import Quantity, guarantee_of
from netnines.study.customers import prepare_service
from netnines.study.failure_data import overridden
from netnines.study.what_if.factors import Factors

_OWN_TABLES = ("links", "nodes", "groups", "over")
_CHANGE_TOLERANCE = 0.01  # of the change itself
_TIGHTER, _TIGHTEST = 1e3, 1e-13
_EXTRA_SECONDS = 1.0


class _Options(RequireOption, CustomerOptions, ClusterOptions, total=False):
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
    each side.

    >>> import networkx as nx
    >>> result = compare(nx.cycle_graph("abc"), down="a-b", source="a", link_availability=0.9)
    >>> round(result.change.unavailability, 3), [site.id for site in result.on_one_path]
    (0.126, ['b', 'c'])
    """
    with start_budget(options) as budget:
        before, after, factors = _sides(old, new, options)
        named = options.get("terminals") is not None
        hub = hub_of(before, after, options)
        if hub is None:
            raise InputError("the two networks have no node in common", "Name the sites alike")

        def analysis(side: Side, limits: Budget) -> Analysis:
            return analysis_of(side.study, side.service, options, limits)

        # The verdict comes first: a gate must not fail for time that the rest took.
        gates = options.get("require") is not None
        share = budget.share(0.7 if gates else 0.3)
        now = until_decided(lambda limits: analysis(after, limits), options, share)
        rest = budget.at_most(max(budget.elapsed, _EXTRA_SECONDS) * 4) if gates else budget
        was = analysis(before, rest.share(0.45))
        is_same = (before.service or before.study.system) == (after.service or after.study.system)
        # A small change needs tighter bounds than either figure does.
        limits = rest.share(0.4).at_most(_EXTRA_SECONDS + 10 * budget.elapsed)
        while not is_same and limits.tolerance and _is_vague(was, now, budget):
            tolerance = limits.tolerance / _TIGHTER
            limits = replace(limits, tolerance=tolerance if tolerance > _TIGHTEST else 0.0)
            again = analysis(before, limits.share(0.5)), analysis(after, limits)
            if not all(each.converged for each in again):
                break
            was, now = again[0], replace(again[1], requirement=now.requirement)
        old_risks = Exposure.of(before, hub, named, rest.share(0.45))
        new_risks = Exposure.of(after, hub, named, rest.share(0.9))

        paired = counterparts(before.study, after.study)
        sites = site_fields(old_risks, new_risks)
        change = _change(was, now, is_same)
        complete = old_risks.complete and new_risks.complete
        figures = [change.unavailability, *(row.change_minutes_per_year for row in sites["sites"])]
        is_exact = was.guarantee == now.guarantee == guarantee_of(figures) == "exact"
        converged = was.converged and now.converged and complete
        said = _remarks(was, now)
        if after.service is None:
            said.append(f"No {flag('source')} is named, so the sites are asked to reach {hub}.")
        if not complete:
            said.append("A limit came first: the lists of sites and single points may lack some.")
        return Comparison(
            before=was,
            after=now,
            change=change,
            differences=differences(before.study, after.study, paired, factors),
            sources=now.sources or [hub],
            **sites,
            **single_point_fields(before, after, old_risks, new_risks, paired, rest),
            requirement=now.requirement,
            guarantee="exact" if is_exact else "certified",
            **budget.outcome(converged, now.stopped_by or was.stopped_by),
            assumptions=said,
        )


@files_opened_once()
def _sides(old: Any, new: Any, options: Mapping[str, Any]) -> tuple[Side, Side, Factors]:
    """Both sides, and the factors that the one after has on top of the other's."""
    own = {name: options[f"new_{name}"] for name in _OWN_TABLES if f"new_{name}" in options}
    what_ifs = declared(WhatIfOptions)
    if new is None and not own and not any(options.get(name) for name in what_ifs):
        remedy = f"Give a second network, or a what-if such as {option('down', 'ID')}"
        raise InputError("there is nothing to compare the network with", remedy)
    if new is None and not own:
        first = second = as_network(old, options)
    else:
        sources = old, old if new is None else new
        is_mixed = isinstance(sources[0], Network) != isinstance(sources[1], Network)
        networks = []
        for at, source in enumerate(sources):
            reading = dict(options)
            if is_mixed and isinstance(source, Network):
                reading |= dict.fromkeys(declared(ReadingOptions).keys() - {"over"})
            networks.append(as_network(source, reading | own if at else reading))
        first, second = networks
    # What a network was read with is its own, and the what-ifs come on top of it.
    was, kept, given = Factors.of(first.options), Factors.of(second.options), Factors.of(options)
    lists = {
        name: [*overridden({name: ()}, second.options)[name], *options.get(name, ())]
        for name in ("down", "add")
    }
    now = Factors(kept.failure * given.failure, kept.repair * given.repair)
    on_top = {**lists, "failure_factor": now.failure, "repair_factor": now.repair}
    before = Side(*prepare_service(first, {**options, **dict.fromkeys(what_ifs)}))
    after = Side(*prepare_service(second, {**options, **on_top}))
    return before, after, Factors(now.failure / was.failure, now.repair / was.repair)


def _is_vague(before: Analysis, after: Analysis, budget: Budget) -> bool:
    change = less(after.unavailability, before.unavailability)
    allowed = max(_CHANGE_TOLERANCE * abs(change).lower, 2 * budget.negligible)
    return before.converged and after.converged and change.upper - change.lower > allowed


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
        if each.message in shared or not each.message or (side is after and each.level == "what-if")
        else prefixed(f"{name}: ", each)
        for name, side in (("Before", before), ("After", after))
        for each in side.remarks
    ]
