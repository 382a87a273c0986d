from collections.abc import Callable, Iterator, Sequence
from itertools import groupby
from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, Top, command
from netnines.cli.output import heading, paragraph, table
from netnines.model.errors import counted, some
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results import wording
from netnines.results.compare import Comparison, Difference, SiteChange
from netnines.results.customers import amount, customers, question
from netnines.results.quantity import Quantity
from netnines.results.weakpoints import SinglePoint


@command(netnines.compare)
def run(
    call: Call[Comparison],
    old: Annotated[str, typer.Argument(metavar="OLD", help="The network before.")],
    new: Annotated[
        str | None, typer.Argument(metavar="[NEW]", help="The network after; by default the same.")
    ] = None,
    top: Top = 10,
) -> None:
    """What a change does: before and after, who gains and loses, and who is left on one path.

    Example: netnines compare links.csv --source Hub --down L7
    """
    result = call(old, new)
    call.show(result, _text(result, old, new, top))


def _text(result: Comparison, old: str, new: str | None, top: int) -> Iterator[str]:
    before, after = result.before, result.after
    if new is None:
        yield from heading(old, before.network, question(before, before.terminals))
    else:
        yield from heading(old, before.network)[:-1]
        yield from heading(new, after.network, question(after, after.terminals))
    yield from _measure_lines(result)
    yield ""
    yield from _risk_lines(result, top)
    cut_off = {site.id for site in result.cut_off}
    changes = [
        x for x in result.sites if abs(x.change_minutes_per_year).lower and x.id not in cut_off
    ]
    losing = [site for site in changes if site.change_minutes_per_year > 0]
    gaining = [site for site in reversed(changes) if site.change_minutes_per_year < 0]
    for verb, sites in (("lose", losing), ("gain", gaining)):
        if sites and top:
            yield ""
            yield f"Sites that {verb} most ({min(top, len(sites)):,} of {len(sites):,}), a year:"
            yield from _site_lines(sites[:top])
    if result.differences or not result.what_if:
        yield ""
        yield from _difference_lines(result.differences, top)


def _measure_lines(result: Comparison) -> Iterator[str]:
    sides = result.before, result.after
    rows = [
        ["", "Before", "After", "Change"],
        [
            "Availability",
            *(wording.percentage(x.availability, x.unavailability) for x in sides),
            "",
        ],
    ]
    measures: list[tuple[str, str, Callable[[Quantity], str]]] = [
        ("Downtime a year", "downtime_minutes_per_year", wording.minutes),
        ("Outages a year", "outages_per_year", lambda count: wording.figure(count, 3)),
        ("Mean outage", "mean_outage_hours", wording.hours),
        ("Customer-minutes a year", "customer_minutes_per_year", wording.figure),
    ]
    for label, name, spell in measures:
        if (change := getattr(result.change, name)) is not None:
            rows.append(
                [label, *(spell(getattr(x, name)) for x in sides), wording.signed(change, spell)]
            )
    return table(rows, "<>>>")


def _risk_lines(result: Comparison, top: int) -> Iterator[str]:
    for label, sites in (
        (f"Cut off from {some(result.sources, 3)}", result.cut_off),
        ("Left on one path", result.on_one_path),
    ):
        text = "no site"
        if sites:
            weighs = any(site.customers not in (0, 1) for site in sites)
            whose = f" with {customers(sum(site.customers for site in sites))}" * weighs
            text = counted(len(sites), "site") + whose + _named([site.id for site in sites], top)
        yield from paragraph(f"{label}: {text}")
    for label, points in (
        ("New single points of failure", result.new_single_points),
        ("Single points of failure that are gone", result.gone_single_points),
    ):
        if points:
            yield from paragraph(f"{label}: {len(points):,}{_named([*map(_point, points)], top)}")


def _named(names: Sequence[str], top: int) -> str:
    return f" ({some(names, top)})" if top else ""


def _point(point: SinglePoint) -> str:
    return f"{point.kind} {point.id}"


def _site_lines(sites: Sequence[SiteChange]) -> Iterator[str]:
    weighs = any(site.customers not in (0, 1) for site in sites)
    rows = [["Site", "Before", "After", "Change", *["Customers"] * weighs]]
    rows += [
        [
            site.id,
            *(wording.minutes(x.scaled(MINUTES_PER_YEAR)) for x in (site.before, site.after)),
            wording.signed(site.change_minutes_per_year, wording.minutes),
            *[amount(site.customers)] * weighs,
        ]
        for site in sites
    ]
    return table(rows, "<>>>" + ">" * weighs, "  ")


def _difference_lines(differences: Sequence[Difference], top: int) -> Iterator[str]:
    yield "Differences:" if differences else "The two networks do not differ."
    for change in ("down", "removed", "added"):
        if names := [f"{each.kind} {each.id}" for each in differences if each.change == change]:
            yield from paragraph(some(names, max(top, 1)), f"  {change.capitalize()}: ")
    changed = (each for each in differences if each.change == "changed")
    elements = [(key, [*cells]) for key, cells in groupby(changed, lambda x: (x.kind, x.id))]
    for (kind, name), cells in elements[:top]:
        said = "; ".join(f"{x.column} from {_cell(x.before)} to {_cell(x.after)}" for x in cells)
        yield from paragraph(f"{kind} {name}: {said}", "  Changed: ")
    if len(elements) > top:
        yield f"  {len(elements) - top:,} more changed; --json lists all."


def _cell(value: object) -> str:
    return "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
