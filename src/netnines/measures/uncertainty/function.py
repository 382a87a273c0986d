"""What the commands call. NumPy is loaded only once uncertainty is asked for."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeVar

from netnines.model.budget import Budget
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.remarks import Remark, assumption
from netnines.model.system import Study
from netnines.results.plausible import Uncertain
from netnines.results.result import Result
from netnines.services.service import Service

if TYPE_CHECKING:
    from netnines.measures.uncertainty.sample import Known, Sample
    from netnines.results.compare import Comparison
    from netnines.results.design import Design
    from netnines.results.scenarios import Scenarios

_ResultT = TypeVar("_ResultT", bound=Uncertain)
_SHARE_FOR_FIGURES = 0.6
_UNASKED_SECONDS = 15.0


def is_wanted(service: Service, options: Mapping[str, Any]) -> bool:
    asked = options.get("uncertainty")
    return service.study.learnt is not None if asked is None else bool(asked)


def without_ranges(study: Study) -> list[Remark]:
    """For the commands that give none, as a log brings them unasked in the others."""
    if study.learnt is None:
        return []
    said = "These figures take the learnt rates and repair times as sure. "
    return [assumption("no-ranges", said + "netnines analyze gives the range that the log leaves.")]


def for_figures(service: Service, options: Mapping[str, Any], budget: Budget) -> Budget:
    """What the figures themselves may take."""
    return budget.share(_SHARE_FOR_FIGURES) if is_wanted(service, options) else budget


def with_uncertainty(
    result: _ResultT, service: Service, options: Mapping[str, Any], budget: Budget
) -> _ResultT:
    if not is_wanted(service, options):
        return result
    from netnines.measures.uncertainty.ranges import inputs_of, ranges_of

    known = _known(service, result)
    sample = _sample([known], options, budget)
    return replace(
        result,
        plausible=ranges_of(known, sample.logs[0]),
        uncertain_inputs=inputs_of(sample, sample.logs[0, 0]),
        **_outcome(result, sample, budget),
    )


def with_uncertain_change(
    result: Comparison, before: Service, after: Service, options: Mapping[str, Any], budget: Budget
) -> Comparison:
    """Both sides get the same draws, so what they share cancels."""
    if not (is_wanted(before, options) or is_wanted(after, options)):
        return result
    from netnines.measures.uncertainty.ranges import changes_of, inputs_of, ranges_of

    was, now = _known(before, result.before), _known(after, result.after)
    sample = _sample([was, now], options, budget)
    plausible, changes = changes_of(was, now, sample)
    return replace(
        result,
        before=replace(result.before, plausible=ranges_of(was, sample.logs[0])),
        after=replace(result.after, plausible=ranges_of(now, sample.logs[1])),
        plausible=plausible,
        uncertain_inputs=inputs_of(sample, changes),
        **_outcome(result, sample, budget),
    )


def with_uncertain_savings(
    result: Design,
    existing: Service,
    built: Sequence[Service],
    options: Mapping[str, Any],
    budget: Budget,
) -> Design:
    """``built`` has the service for each point of the front."""
    from netnines.measures.uncertainty.ranges import changes_of, inputs_of

    was, front = _known(existing, result.existing), list(result.front)
    for at, service in enumerate(built):
        now = _known(service, front[at])
        sample = _sample([was, now], options, budget.share(1 / (len(built) - at)))
        change, by_draw = changes_of(was, now, sample)
        saved = -change.downtime_minutes_per_year
        front[at] = replace(front[at], plausible_minutes_saved_per_year=saved)
        result = replace(result, front=front, **_outcome(result, sample, budget))
        if len(built) == 1:
            result = replace(result, plausible=change, uncertain_inputs=inputs_of(sample, by_draw))
    return result


def with_uncertain_scenarios(
    result: Scenarios,
    before: Service,
    wanted: Mapping[str, tuple[Service, Mapping[str, Any]]],
    budget: Budget,
) -> Scenarios:
    """``wanted`` has the service and the options of each scenario that is to get ranges."""
    from netnines.measures.uncertainty.ranges import changes_of, ranges_of

    was, rows = _known(before, result.before), {row.name: row for row in result.scenarios}
    for done, (name, (service, options)) in enumerate(wanted.items()):
        now = _known(service, rows[name])
        sample = _sample([was, now], options, budget.share(1 / (len(wanted) - done)))
        change, _ = changes_of(was, now, sample)
        rows[name] = replace(
            rows[name], plausible=ranges_of(now, sample.logs[1]), plausible_change=change
        )
        result = replace(result, scenarios=[*rows.values()], **_outcome(result, sample, budget))
    return result


def _known(service: Service, figures: Any) -> Known:
    from netnines.measures.uncertainty.sample import Known

    yearly = getattr(figures, "outages_per_year", None)
    hourly = None if yearly is None else yearly.scaled(1 / HOURS_PER_YEAR)
    return Known(service, figures.availability, figures.unavailability, hourly)


def _sample(known: list[Known], options: Mapping[str, Any], budget: Budget) -> Sample:
    from netnines.measures.uncertainty.sample import sample_of

    if options.get("uncertainty") is None:
        budget = budget.at_most(_UNASKED_SECONDS + budget.elapsed)
    return sample_of(known, budget.share(0.95))


def _outcome(result: Result, sample: Sample, budget: Budget) -> dict[str, Any]:
    from netnines.measures.uncertainty.ranges import remarks_of

    converged = result.converged and (sample.is_settled or not budget.interrupted)
    outcome = budget.outcome(converged, result.stopped_by)
    return {**outcome, "remarks": [*result.remarks, *remarks_of(sample)]}
