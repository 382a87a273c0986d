"""The public function: reads both sides, and shares the time between them."""

from dataclasses import replace
from functools import partial
from typing import Any, Unpack

from netnines.measures.analyze import analysis_of
from netnines.measures.compare.change import EXTRA_SECONDS, change_between, told_apart
from netnines.measures.compare.differences import (
    counterparts,
    demand_differences,
    differences,
    ignored_changes,
)
from netnines.measures.compare.exposure import Exposure
from netnines.measures.compare.risks import single_point_fields, site_fields
from netnines.measures.compare.scenarios import all_scenarios
from netnines.measures.compare.sides import both_sides, has_second_side
from netnines.measures.require import until_decided
from netnines.measures.uncertainty.function import for_figures, with_uncertain_change
from netnines.model.errors import InputError
from netnines.model.options.declaration import options_for, public
from netnines.model.options.limits import start_budget
from netnines.model.options.outages import UncertaintyOption
from netnines.model.options.services import ServiceOptions
from netnines.model.options.shared import ClusterOptions
from netnines.model.options.single import NewTableOptions
from netnines.model.options.what_if import RequireOption, WhatIfOptions
from netnines.model.remarks import Remark, assumption, prefixed
from netnines.model.text import option
from netnines.results.analyze import Analysis
from netnines.results.compare import Comparison
from netnines.results.quantity import guarantee_of
from netnines.results.scenarios import Scenarios
from netnines.study.record.call import current_call
from netnines.study.what_if.factors import Factors


class _Options(RequireOption, UncertaintyOption, ServiceOptions, NewTableOptions, ClusterOptions):
    pass


@public
def compare(old: Any, new: Any = None, **options: Unpack[_Options]) -> Comparison | Scenarios:
    """Before, after and the change: for two networks, or for one with what-ifs.

    ``old`` and ``new`` are what ``read`` takes. The what-ifs and ``require`` are for the side
    after alone, and the other options for both. The cost is that of ``analyze`` and ``sites`` on
    each side. Traffic and routes have no sites, so those lists are empty for them.

    A study with ``scenario`` is compared with that. Alone, it gives ``scenarios``: the measures of
    each, and their change. That costs one ``analyze`` for each.

    >>> import netnines, networkx
    >>> ring = networkx.cycle_graph("abc")
    >>> result = netnines.compare(ring, down="a-b", source="a", link_availability=0.9)
    >>> round(result.change.unavailability, 3), [site.id for site in result.on_one_path]
    (0.126, ['b', 'c'])
    """
    call = current_call()  # it tells the keys of each side's study from the keywords for both
    with start_budget(options) as budget:
        if not has_second_side(call):
            if call.study.scenarios:
                return all_scenarios(call, budget)
            remedy = "Give a second network, a study with scenarios, or a what-if such as "
            cause = "there is nothing to compare the network with"
            raise InputError(cause, remedy + option("down", "ID"))
        first, second = both_sides(call)
        if first.network.log:  # it was kept on the network as it stands
            second = replace(second, network=replace(second.network, log=first.network.log))
        before, own = first.service({})
        checked_here = options_for(WhatIfOptions, options).items()
        what_ifs = {name: value for name, value in checked_here if name in call.given}
        after, both = second.service(what_ifs)
        changed_call = replace(second.call, given={**second.call.given, **what_ifs})
        factors = Factors(both.failure / own.failure, both.repair / own.repair)
        new_view = after.by_site({node.id for node in before.study.network.nodes})
        old_view = new_view and before.by_site(new_view.sources)

        # The verdict comes first: a gate must not fail for time that the rest took.
        gates = options.get("require") is not None
        share = budget.share(0.7 if gates else 0.3)
        now = until_decided(partial(analysis_of, after), options, share)
        rest = budget.at_most(max(budget.elapsed, EXTRA_SECONDS) * 4) if gates else budget
        rest = for_figures(after, options, rest)
        was = analysis_of(before, rest.share(0.45))
        is_same = before.model == after.model
        if not is_same:
            brief = rest.share(0.4).at_most(EXTRA_SECONDS + 10 * budget.elapsed)
            was, now = told_apart(before, after, was, now, brief)
        old_risks = Exposure.of(before, old_view, rest.share(0.45))
        new_risks = Exposure.of(after, new_view, rest.share(0.9))

        paired = counterparts(before.study, after.study)
        sites = site_fields(old_risks, new_risks)
        change = change_between(was, now, is_same)
        complete = old_risks.complete and new_risks.complete
        figures = [change.unavailability, *(row.change_minutes_per_year for row in sites["sites"])]
        is_exact = was.guarantee == now.guarantee == guarantee_of(figures) == "exact"
        converged = was.converged and now.converged and complete
        changed = differences(before.study, after.study, paired, factors)
        said = [*_remarks(was, now), *(new_view.remarks if new_view else ())]
        said += ignored_changes(changed, before, after)
        if not complete:
            lacking = "A limit came first: the lists of sites and single points may lack some."
            said.append(assumption("list-cut-short", lacking))
        result = Comparison(
            service=after.name,
            _subject=after.subject,
            before=replace(was, provenance=first.call.provenance()),
            after=replace(now, provenance=changed_call.provenance()),
            change=change,
            differences=[*changed, *demand_differences(before, after)],
            sources=new_view.sources if new_view else [],
            **sites,
            **single_point_fields(old_risks, new_risks, paired, rest),
            requirement=now.requirement,
            guarantee="exact" if is_exact else "certified",
            **budget.outcome(converged, now.stopped_by or was.stopped_by),
            remarks=said,
        )
        return with_uncertain_change(result, before, after, options, budget)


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
