from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from netnines.model.errors import counted, some
from netnines.model.text import Words, option
from netnines.results import kinds, wording
from netnines.results.columns import Element
from netnines.results.compare import Comparison, CutOff, Difference, OnOnePath
from netnines.results.quantity import Quantity
from netnines.results.tables import Table
from netnines.views.common import are_weighted
from netnines.views.doubt import change_span
from netnines.views.view import Draft, Facts, View

_MEASURES: list[tuple[str, str, Callable[[Quantity], str]]] = [
    ("Downtime a year", "downtime_minutes_per_year", wording.minutes),
    ("Outages a year", "outages_per_year", kinds.FIGURE.words),
    ("Mean outage", "mean_outage_hours", wording.hours),
    ("Customer-minutes a year", "customer_minutes_per_year", wording.figure),
]


def view(result: Comparison, draft: Draft) -> View:
    sources = draft.sites(result.sources, 3)
    risks = {}
    if result.sources:  # traffic and routes have no sites
        risks[f"Cut off from {sources}"] = _sites(result.cut_off, draft)
        risks["Left on one path"] = _sites(result.on_one_path, draft)
    for title, points in (
        ("New single points of failure", result.new_single_points),
        ("Single points of failure that are gone", result.gone_single_points),
    ):
        if points:
            names = [f"{each.kind} {draft.label(each.kind, each.id)}" for each in points]
            risks[title] = f"{len(points):,}{_in_brackets(names, draft.top)}"
    is_unsaid = result.differences or not result.what_if
    return View(
        "What changes",
        result._subject,
        [
            _measures(result),
            list(_plausible_change(result)),
            [f"{title}: {found}" for title, found in risks.items()],
            *_site_tables(result, draft.take("sites"), sources),
            list(_differences(result.differences, draft.top)) if is_unsaid else [],
        ],
        list(_summary(result, draft, sources)),
    )


def _summary(result: Comparison, draft: Draft, sources: str) -> Iterator[str]:
    yield from _plausible_change(result)
    if result.cut_off:
        yield f"Cut off from {sources}: {draft.sites(x.id for x in result.cut_off)}."
    if result.on_one_path:
        yield f"Left on one path to {sources}: {draft.sites(x.id for x in result.on_one_path)}."
    for title, points in (
        ("New single points of failure", result.new_single_points),
        ("No longer single points of failure", result.gone_single_points),
    ):
        if points:
            yield f"{title}: {draft.names(Element(x.kind, x.id) for x in points)}."


def _plausible_change(result: Comparison) -> Iterator[str]:
    if not result.plausible:
        return
    change = result.plausible.downtime_minutes_per_year
    lead = "Given how well the failure data are known,"
    if change.lower > 0 or change.upper < 0:
        yield f"{lead} the change is {change_span(change)} a year (90% range)."
    elif change.lower < change.upper:
        yield f"{lead} it could go either way: {change_span(change)} a year (90% range)."


def _measures(result: Comparison) -> Facts:
    sides = result.before, result.after
    available = (wording.percentage(side.availability, side.unavailability) for side in sides)
    rows = [["Availability", *available, ""]]
    for title, name, words in _MEASURES:
        if (change := getattr(result.change, name)) is not None:
            figures = (words(getattr(side, name)) for side in sides)
            rows.append([title, *figures, wording.signed(change, words)])
    momentary = [side.momentary_per_year or Quantity.exactly(0.0) for side in sides]
    if (change := result.change.momentary_per_year) is not None and any(x.upper for x in momentary):
        words = kinds.FIGURE.words
        rows.append(["Momentary a year", *map(words, momentary), wording.signed(change, words)])
    return Facts(rows, headings=["", "Before", "After", "Change"])


def _sites(sites: Sequence[CutOff | OnOnePath], draft: Draft) -> str:
    if not sites:
        return "no site"
    said = counted(len(sites), "site")
    if are_weighted(site.customers for site in sites):
        said += f" with {wording.customers(sum(site.customers for site in sites))}"
    return said + _in_brackets([draft.label("node", site.id) for site in sites], draft.top)


def _in_brackets(names: Sequence[str], top: int) -> str:
    return f" ({some(names, top)})" if top else ""


def _site_tables(result: Comparison, table: Table, sources: str) -> list[Table]:
    """A page has all the sites, and sorts them. The terminal has both ends of the list."""
    table = table.with_last("change_minutes_per_year", "customers")
    if not are_weighted(site.customers for site in result.sites):
        table = table.retitled(customers="")
    cut_off = {site.id for site in result.cut_off}
    served = [site for site in result.sites if site.id not in cut_off]
    losing = [site for site in served if site.change_minutes_per_year.lower > 0]
    gaining = [site for site in reversed(served) if site.change_minutes_per_year.upper < 0]
    return [
        replace(table, title=f"Time a year cut off from {sources}", only="page"),
        replace(table, title="Sites that lose most, a year", rows=losing, only="terminal"),
        replace(table, title="Sites that gain most, a year", rows=gaining, only="terminal"),
    ]


def _differences(differences: Sequence[Difference], top: int) -> Iterator[Words]:
    yield "Differences:" if differences else "The two networks do not differ."
    for change in ("down", "removed", "added"):
        if names := [f"{each.kind} {each.id}" for each in differences if each.change == change]:
            yield f"  {change.capitalize()}: {some(names, max(top, 1))}"
    changed = (each for each in differences if each.change == "changed")
    elements = [(key, [*cells]) for key, cells in groupby(changed, lambda x: (x.kind, x.id))]
    for (kind, name), cells in elements[:top]:
        said = "; ".join(f"{x.column} from {_cell(x.before)} to {_cell(x.after)}" for x in cells)
        yield f"  Changed: {kind} {name}: {said}"
    if len(elements) > top:
        yield f"  {len(elements) - top:,} more changed; " + option("json") + " lists all."


def _cell(value: object) -> str:
    return "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
