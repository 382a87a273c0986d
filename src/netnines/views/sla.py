from collections.abc import Sequence
from dataclasses import replace

from netnines.model.errors import counted
from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.sla import PeriodFigures, Sla
from netnines.results.sla_wording import (
    chance,
    duration,
    interval,
    one_in,
    period_name,
    promise,
    share,
    stated,
)
from netnines.views.common import each_site_needs
from netnines.views.view import Draft, Facts, View

_RESTS = "rests on outages being rarer than the risk"
_MOST_NAMED = 5
_ANSWERS = {True: "yes", False: "no", None: "too close to tell"}


def view(result: Sla, draft: Draft) -> View:
    miss, period = result.miss_probability, period_name(result.period)
    is_average = result.sites and result.affecting is None
    whose = "the average customer's" if is_average else "the"
    lead = f"The chance of missing {whose} target in a {period} is {chance(miss)}"
    if how_often := one_in(miss, period):
        lead += f", or {how_often}"
    sites = draft.take("sites").retitled(downtime_p99_minutes=f"Worst {period} in 100")
    if any(site.is_above_long_run for site in result.sites or ()):
        sites = replace(sites, note=f"A best target above a site's long-run availability {_RESTS}.")
    answer = _answer(result, draft)
    return View(
        "Service-level agreement",
        _subject(result),
        [
            [answer],
            Facts(_figure_rows(result), "For the average customer" if is_average else ""),
            Facts(_network_rows(result), "For the whole network (SAIDI)"),
            replace(sites, ranked_by="" if result.converged else "miss_probability"),
        ],
        [f"{lead}.", answer],
        "The mean is a poor guide to a contract: one long repair can use up the allowance of many "
        f"{period}s.",
    )


def _answer(result: Sla, draft: Draft) -> str:
    """Yes or no, with the risk beside it."""
    judged: Sequence[PeriodFigures] = [result]
    sites = result.sites if result.sites and result.affecting is None else []
    period, risk = period_name(result.period), stated(result.risk)
    word = _ANSWERS[result.can_sign]
    if result.can_sign is None and not result.converged:
        word = "not known yet"
    if len(sites) > 1:
        judged = sites
        answer = f"Can be signed for all {len(sites):,} sites, at a risk of {risk} each: {word}."
        for outcome, lead in ((False, "Not for"), (None, "Not shown for")):
            if names := draft.sites([x.id for x in sites if x.can_sign is outcome], _MOST_NAMED):
                answer += f" {lead} {names}."
    else:
        whose = f" for {draft.sites([sites[0].id])}" if sites else ""
        answer = f"Can be signed{whose}: {word}. The risk of a miss is "
        answer += f"{chance(result.miss_probability)} a {period}, and {risk} is accepted."
    above = [x for x in judged if x.can_sign and (x.target or 0) > x.long_run_availability.value]
    if above and len(judged) > 1:
        count = counted(len(above), "site")
        answer += f" For {count} the target is above the long-run availability, so yes {_RESTS}."
    elif above:
        answer += f" The target is above the long-run {_long_run(result)}, so yes {_RESTS}."
    return answer


def _long_run(result: Sla) -> str:
    return promise(Quantity.exactly(result.long_run_availability.value))


def _subject(result: Sla) -> str:
    """What counts as down."""
    if result.sources is None:
        return result._subject
    if result.affecting is None:
        return each_site_needs(result.sources)
    sources = wording.any_of(result.sources)
    return f"down while at least {result.affecting:,.12g} customers cannot reach {sources}"


def _network_rows(result: Sla) -> list[tuple[str, str]]:
    if not result.network_percentiles_minutes or len(result.sites or ()) < 2:
        return []
    return _percentile_rows(result.network_percentiles_minutes, period_name(result.period))


def _percentile_rows(percentiles: dict[str, Quantity], period: str) -> list[tuple[str, str]]:
    return [
        (f"A typical {period}", duration(percentiles["50"])),
        (f"Worst {period} in 10", duration(percentiles["90"])),
        (f"Worst {period} in 100", duration(percentiles["99"])),
    ]


def _figure_rows(result: Sla) -> list[tuple[str, str]]:
    period, miss = period_name(result.period), result.miss_probability
    asides = [one_in(miss, period), interval(miss)]
    aside = "; ".join(filter(None, asides))
    rows = [
        ("Target", _target(result)),
        ("Chance of a miss", f"{chance(miss)} ({aside})" if aside else chance(miss)),
        ("Mean downtime", duration(result.mean_downtime_minutes)),
        *_percentile_rows(result.downtime_percentiles_minutes, period),
    ]
    if result.expected_credit is not None:
        rows.append(("Expected credit", f"{share(result.expected_credit)} of the fee"))
    at_risk = f"at a risk of {stated(result.risk)}"
    rows.append(("Best target", f"{promise(result.best_target)} a {period}, {at_risk}"))
    if result.is_above_long_run:
        rows.append(("Long run", f"{_long_run(result)}; a higher target {_RESTS}"))
    return rows


def has_several_targets(result: Sla) -> bool:
    """Whether the result's own figures stand for sites whose targets differ from its own."""
    return result.affecting is None and any(s.target != result.target for s in result.sites or ())


def _target(result: Sla) -> str:
    period = result.period if result.period.isalpha() else f"period of {result.period}"
    if (
        result.target is None
        or result.allowed_downtime_minutes is None
        or has_several_targets(result)
    ):
        return f"each site's own, over a {period}"
    allowed = wording.minutes(Quantity.exactly(result.allowed_downtime_minutes))
    allows = f"{allowed} of downtime" if result.allowed_downtime_minutes else "no downtime"
    return f"{stated(result.target)} a {period}, which allows {allows}"
