"""``require``: asks a question ever more precisely, until its bounds decide."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import Any, TypeVar

from netnines.engine.refine.tighter import tighter_budgets
from netnines.measures.patience import within_patience
from netnines.model.budget import DEFAULT_TOLERANCE, Budget
from netnines.model.remarks import assumption
from netnines.model.text import option
from netnines.model.typed import as_share
from netnines.results.quantity import Quantity
from netnines.results.requirement import DemandTarget, ForTraffic, Gated, Requirement

_ResultT = TypeVar("_ResultT", bound=Gated)

_FIRST_SECONDS, _FIRST_SHARE = 1.0, 0.1
_TIGHTER = 16


def _own(result: Any) -> Sequence[Quantity]:
    return [result.unavailability]


def until_decided(
    ask: Callable[[Budget], _ResultT],
    options: Mapping[str, Any],
    budget: Budget,
    figures: Callable[[_ResultT], Sequence[Quantity]] = _own,
    ends_early: bool = True,
) -> _ResultT:
    """``ask``'s result, with the verdict on its unavailabilities if an availability is required.

    A tolerance that the user gave is kept to. The default gets a moment; from then on the work is
    only what the verdict needs, so that a gate on a hard network does not use up the time limit.
    A result with tables that take work of their own must not end early.
    """
    if (share := as_share(options.get("require"))) is None:
        return within_patience(ask, budget)
    required = Requirement.undecided(share)

    def judged(limits: Budget) -> _ResultT:
        result = ask(limits)
        has_bounds = result.guarantee != "approximate"
        verdict = required.judged(figures(result)) if has_bounds else required
        return replace(result, requirement=verdict.with_targets(_own_targets(result)))

    verdict_is_enough = ends_early and budget.tolerance == DEFAULT_TOLERANCE
    first = min(_FIRST_SECONDS, _FIRST_SHARE * budget.remaining)
    best = judged(budget.at_most(first) if verdict_is_enough else budget)
    can_go_on = best.converged or (verdict_is_enough and best.stopped_by == "time-limit")
    can_go_on &= best.guarantee != "approximate"

    def width() -> float:
        if not can_go_on or _is_decided(best):
            return 0.0
        undecided = [each for each in figures(best) if not required.judged([each]).decided]
        undecided += [each.unavailability for each in _own_targets(best) if not each.decided]
        return max((each.upper - each.lower) / each.upper for each in undecided)

    for limits in tighter_budgets(budget, width, _TIGHTER):
        negligible = min(budget.negligible, limits.tolerance * required.unavailability)
        result = judged(replace(limits, negligible=negligible))
        can_go_on = result.converged
        if _is_decided(result) or _doubt(figures(result)) <= _doubt(figures(best)):
            best = result
    if not _is_decided(best):
        stopped_by = best.stopped_by or (budget.stopped_by(False) if budget.expired() else "method")
        return replace(best, **budget.outcome(False, stopped_by))
    if verdict_is_enough and not (best.converged and all(map(budget.accepts, figures(best)))):
        said = "The work ended once the bounds decided " + option("require")
        early = assumption("ended-at-verdict", said + "; without it, it goes on.")
        return replace(best, **budget.outcome(True), remarks=[*best.remarks, early])
    return replace(best, seconds=budget.elapsed)


def _own_targets(result: Gated) -> Sequence[DemandTarget]:
    return result.demand_targets if isinstance(result, ForTraffic) else ()


def _is_decided(result: Gated) -> bool:
    return result.requirement is not None and result.requirement.decided


def _doubt(figures: Sequence[Quantity]) -> float:
    return sum(each.upper - each.lower for each in figures)
