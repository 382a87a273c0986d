"""The figures of ``sla`` in a planner's words, for the terminal and the page."""

from netnines.model.errors import some
from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.sla import SiteSla, Sla
from netnines.results.sla_wording import chance, duration, interval, one_in, promise, share, stated


def subject(result: Sla) -> str:
    """What counts as down."""
    if result.sources is None:
        return f"{some(result.terminals) if result.terminals else 'all nodes'} must be connected"
    sources = f"{'any of ' * (len(result.sources) > 1)}{some(result.sources)}"
    if result.affecting is None:
        return f"each site needs {sources}"
    return f"down while at least {result.affecting:,.12g} customers cannot reach {sources}"


def figure_rows(result: Sla) -> list[tuple[str, str]]:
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


def site_headers(result: Sla) -> list[str]:
    credit = ["Credit"] * (result.expected_credit is not None)
    bad = f"Worst {result.period} in 100"
    return ["Target", "Chance of a miss", "Mean downtime", bad, *credit, "Best target"]


def site_cells(site: SiteSla) -> list[str]:
    return [
        stated(site.target or 0.0),
        chance(site.miss_probability),
        duration(site.mean_downtime_minutes),
        duration(site.downtime_percentiles_minutes["99"]),
        *([] if site.expected_credit is None else [share(site.expected_credit)]),
        promise(site.best_target),
    ]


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
