"""All the scenarios of a study, each beside the study as it stands."""

from dataclasses import replace
from functools import partial

from netnines.measures.analyze import analysis_of
from netnines.measures.compare.change import EXTRA_SECONDS, change_between, told_apart
from netnines.measures.compare.differences import counterparts, differences, ignored_changes
from netnines.measures.compare.sides import Side, require_one_service
from netnines.measures.require import until_decided
from netnines.measures.uncertainty.function import (
    for_figures,
    is_wanted,
    with_uncertain_scenarios,
    with_uncertainty,
)
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.remarks import Remark, prefixed, warning
from netnines.results.analyze import Analysis
from netnines.results.measures import Measured
from netnines.results.quantity import guarantee_of
from netnines.results.requirement import Requirement
from netnines.results.scenarios import Scenario, Scenarios
from netnines.study.record.call import Call
from netnines.study.what_if.factors import Factors


def all_scenarios(call: Call, budget: Budget) -> Scenarios:
    base = Side.of(call)
    before, _ = base.service({})
    left_out: list[Remark] = []
    sides = {}
    for name in call.study.scenarios:  # a fault in any is found before the work
        side = Side.of(replace(call, scenario=name))
        try:
            require_one_service(base, side)
        except InputError as error:
            if "require" in side.asked:  # a gate must not pass over it
                cause, file = f"in the scenario {name}, " + error._cause, call.study.file
                raise InputError(cause, error._remedy, file, code=error.code) from None
            said = f"The scenario {name} is left out: " + error._cause + "."
            left_out.append(warning("scenario-left-out", said, call.study.file))
        else:
            sides[name] = side, side.service({})[0]

    wanted = {
        name: (after, side.asked)
        for name, (side, after) in sides.items()
        if is_wanted(before, base.asked) or is_wanted(after, side.asked)
    }
    # A gate must not fail for time that the ranges took.
    gates = any("require" in side.asked for side, _ in sides.values())
    figures = budget if gates else for_figures(before, base.asked, budget)
    was = analysis_of(before, figures.share(1 / (len(sides) + 2)))
    analyses: dict[str, Analysis] = {}
    for name, (side, after) in sides.items():
        budget.report(f"scenario {name}")
        share = figures.share(1 / (len(sides) - len(analyses)))
        now = until_decided(partial(analysis_of, after), side.asked, share.share(0.7))
        if before.model != after.model:
            brief = share.at_most(EXTRA_SECONDS + 10 * now.seconds)
            again, now = told_apart(before, after, was, now, brief)
            was = min(was, again, key=lambda x: x.unavailability.upper - x.unavailability.lower)
        analyses[name] = now

    was = with_uncertainty(was, before, base.asked, budget.share(1 / (len(wanted) + 1)))
    rows, remarks = [], [*was.remarks, *left_out]
    for name, now in analyses.items():
        after = sides[name][1]
        measures = {each: getattr(now, each) for each in Measured.__annotations__}
        change = change_between(was, now, before.model == after.model)
        rows.append(Scenario(name, **measures, change=change, requirement=now.requirement))
        paired = counterparts(before.study, after.study)
        changed = differences(before.study, after.study, paired, Factors())
        own = [*now.remarks, *ignored_changes(changed, before, after)]
        remarks += [prefixed(f"Scenario {name}: ", x) for x in own if x not in was.remarks]
    every = [was, *analyses.values()]
    changes = guarantee_of([row.change.unavailability for row in rows])
    is_exact = {changes, *(each.guarantee for each in every)} == {"exact"}
    stopped_by = next((each.stopped_by for each in every if each.stopped_by), None)
    result = Scenarios(
        service=before.name,
        _subject=before.subject,
        before=was,
        scenarios=rows,
        requirement=_worst([row.requirement for row in rows if row.requirement is not None]),
        guarantee="exact" if is_exact else "certified",
        **budget.outcome(all(each.converged for each in every), stopped_by),
        remarks=remarks,
    )
    return with_uncertain_scenarios(result, before, wanted, budget) if wanted else result


def _worst(verdicts: list[Requirement]) -> Requirement | None:
    """One that is missed; else one that is not shown; else one that is met."""
    return min(verdicts, key=lambda each: (each.met, not each.decided), default=None)
