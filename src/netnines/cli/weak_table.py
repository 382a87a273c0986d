"""Weak points as a table."""

from collections.abc import Iterator, Sequence

from netnines.cli.output import table
from netnines.results import wording
from netnines.results.importance import WeakPoint


def weak_point_lines(points: Sequence[WeakPoint], full: bool = False) -> Iterator[str]:
    """What each element costs; ``full`` adds the analyst's measures."""
    with_outages = all(point.outage_share is not None for point in points)
    header = ["", "", "Of downtime", *["Of outages"] * with_outages, "Saved a year if perfect"]
    rows = [header + ["Birnbaum", "RAW", "RRW"] * full]
    for point in points:
        bounds = point.bounds
        shares = ["criticality", *["outage_share"] * with_outages]
        ratios = ["birnbaum", "risk_achievement_worth", "risk_reduction_worth"] * full
        rows.append(
            [
                point.kind,
                point.id,
                *(wording.percent(bounds[name]) for name in shares),
                wording.minutes(bounds["downtime_saved_minutes_per_year"]),
                *(wording.figure(bounds[name], 3) for name in ratios),
            ]
        )
    return table(rows, "<<".ljust(len(rows[0]), ">"), indent="  ")
