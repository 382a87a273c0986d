from dataclasses import replace

from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.sla import Sla
from netnines.results.sla_wording import chance, duration, interval, one_in, promise, share, stated
from netnines.views.common import each_site_needs
from netnines.views.view import Draft, Facts, View


def view(result: Sla, draft: Draft) -> View:
    miss, period = result.miss_probability, result.period
    is_average = result.sites and result.affecting is None
    whose = "the average customer's" if is_average else "the"
    lead = f"The chance of missing {whose} target in a {period} is {chance(miss)}"
    if how_often := one_in(miss, period):
        lead += f", or {how_often}"
    sites = draft.take("sites").retitled(downtime_p99_minutes=f"Worst {period} in 100")
    return View(
        "Service-level agreement",
        _subject(result),
        [
            Facts(_figure_rows(result), "For the average customer" if is_average else ""),
            replace(sites, ranked_by="" if result.converged else "miss_probability"),
        ],
        [f"{lead}."],
        "The mean is a poor guide to a contract: one long repair can use up the allowance of many "
        f"{period}s.",
    )


def _subject(result: Sla) -> str:
    """What counts as down."""
    if result.sources is None:
        return result._subject
    if result.affecting is None:
        return each_site_needs(result.sources)
    sources = wording.any_of(result.sources)
    return f"down while at least {result.affecting:,.12g} customers cannot reach {sources}"


def _figure_rows(result: Sla) -> list[tuple[str, str]]:
    period, miss = result.period, result.miss_probability
    percentiles = result.downtime_percentiles_minutes
    asides = [one_in(miss, period), interval(miss)]
    aside = "; ".join(filter(None, asides))
    rows = [
        ("Target", _target(result)),
        ("Chance of a miss", f"{chance(miss)} ({aside})" if aside else chance(miss)),
        ("Mean downtime", duration(result.mean_downtime_minutes)),
        (f"A typical {period}", duration(percentiles["50"])),
        (f"Worst {period} in 10", duration(percentiles["90"])),
        (f"Worst {period} in 100", duration(percentiles["99"])),
    ]
    if result.expected_credit is not None:
        rows.append(("Expected credit", f"{share(result.expected_credit)} of the fee"))
    at_risk = f"at a risk of {stated(result.risk)}"
    return [*rows, ("Best target", f"{promise(result.best_target)} a {period}, {at_risk}")]


def has_several_targets(result: Sla) -> bool:
    """Whether the result's own figures stand for sites whose targets differ from its own."""
    return result.affecting is None and any(s.target != result.target for s in result.sites or ())


def _target(result: Sla) -> str:
    if (
        result.target is None
        or result.allowed_downtime_minutes is None
        or has_several_targets(result)
    ):
        return f"each site's own, over a {result.period}"
    allowed = wording.minutes(Quantity.exactly(result.allowed_downtime_minutes))
    allows = f"{allowed} of downtime" if result.allowed_downtime_minutes else "no downtime"
    return f"{stated(result.target)} a {result.period}, which allows {allows}"
