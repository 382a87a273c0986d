"""The parts that several views share."""

from collections.abc import Iterable, Sequence

from netnines.results import wording
from netnines.results.columns import yearly
from netnines.results.measures import Measured, WithSwitching
from netnines.results.quantity import Quantity
from netnines.results.tables import Table
from netnines.views.doubt import could_be, digits_of

_INDICES = {"Downtime": " (SAIDI)", "Outages": " (SAIFI)", "Mean outage": " (CAIDI)"}


def measure_rows(result: Measured) -> list[tuple[str, str]]:
    """The six measures, as a planner reads them."""
    down = result.unavailability
    available = f"{wording.percentage(result.availability, down)} ({wording.nines(down)})"
    digits = digits_of(result, 3)
    downtime = wording.minutes(result.downtime_minutes_per_year, digits)
    rows = [
        ("Availability", available),
        ("Unavailability", wording.probability(down, digits_of(result, 6))),
        ("Downtime", f"{downtime} a year" if down.upper else downtime),
    ]
    if plausible := could_be(result):
        rows.append(("Could be", plausible))
    if result.outages_per_year and result.mean_up_hours and result.mean_outage_hours:
        rows += [
            ("Outages", f"{wording.figure(result.outages_per_year, digits)} a year"),
            ("Mean time up", wording.hours(result.mean_up_hours, digits)),
            ("Mean outage", wording.hours(result.mean_outage_hours, digits)),
        ]
    if (in_all := getattr(result, "customer_minutes_per_year", None)) is not None:
        minutes = f"{wording.figure(in_all, digits_of(result, 4))} customer-minutes a year"
        if getattr(result, "affecting", None) is None:
            rows = [(name, text + _INDICES.get(name, "")) for name, text in rows]
        else:
            minutes += ", in outages of any size"
        rows.append(("All customers", minutes))
    if isinstance(result, WithSwitching):
        rows += _switching_rows(result)
    return rows


def _switching_rows(result: WithSwitching) -> list[tuple[str, str]]:
    parts = {
        "Awaiting a switch": (result.switching_minutes_per_year, result.switching_outages_per_year),
        "Awaiting a repair": (result.repair_minutes_per_year, result.repair_outages_per_year),
    }
    rows = [
        (name, f"{wording.minutes(minutes)} a year, in {wording.figure(outages, 3)} outages")
        for name, (minutes, outages) in parts.items()
        if minutes is not None and outages is not None
    ]
    if (momentary := result.momentary_per_year) is not None and momentary.upper:
        index = " (MAIFI)" if result.service == "customers" else ""
        rows.append(("Momentary", f"{wording.figure(momentary, 3)} interruptions a year{index}"))
    return rows


def figure_rows(result: Measured, estimate: Quantity | None) -> list[tuple[str, str]]:
    """The measures and their bounds. A good estimate leads, where the bounds say far less."""
    down, rows = result.unavailability, measure_rows(result)
    if down.lower != down.upper:
        rows.append(("Bounds", f"unavailability {wording.bounds(down)}"))
    if not estimate:
        return rows
    sampled = (
        f"unavailability {wording.bounds(estimate, 3)} (sampled, 95% confidence; not certified)"
    )
    if not leads(estimate, down):
        return [*rows, ("Estimate", sampled)]
    margin = (estimate.upper - estimate.lower) / 2 / estimate.value
    likely = Quantity.exactly(estimate.value)
    minutes = wording.minutes(Quantity.exactly(float(f"{yearly(likely).value:.3g}")))
    about = f"about {minutes} down a year, ±{100 * margin:.2g}% ({wording.nines(likely)})"
    return [("Estimate", about), ("", sampled), *rows]


def leads(estimate: Quantity, certain: Quantity) -> bool:
    """Whether an estimate is good, and the certified bounds are wide."""
    width, doubt = estimate.upper - estimate.lower, certain.upper - certain.lower
    return width < estimate.value and doubt > max(3 * width, 0.1 * estimate.value)


def weak_points(table: Table) -> Table:
    return table.with_first("id", "criticality", "outage_share", "downtime_saved_minutes_per_year")


def each_site_needs(sources: Sequence[str]) -> str:
    return f"each site needs {wording.any_of(sources)}"


def are_weighted(customers: Iterable[float]) -> bool:
    """Whether the sites' customers say more than that each site counts, or does not."""
    return any(count not in (0, 1) for count in customers)
