from collections.abc import Iterator, Sequence
from typing import Annotated, cast

import typer

import netnines
from netnines.cli.command import Call, command
from netnines.cli.output import measure_lines, paragraph, table
from netnines.cli.weak_table import weak_point_lines
from netnines.model.errors import counted, some
from netnines.results import wording
from netnines.results.capacity import Capacity, CapacityLevel, DemandService
from netnines.results.measures import Measured
from netnines.results.quantity import Quantity
from netnines.results.ranking import worst_first

_ROWS = 20
_WEAK_POINTS = 5


@command(netnines.capacity)
def run(
    call: Call[Capacity],
    routes: Annotated[
        str,
        typer.Argument(
            metavar="ROUTES", help="A table: id, capacity, elements or path, and optionally demand."
        ),
    ],
    top: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Rows to show.  [default: 20; of weak points, 5]"),
    ] = None,
) -> None:
    """How likely, and how often, a service falls below the bandwidth it needs.

    Example: netnines capacity routes.csv --network links.csv --need 25%
    """
    result = call(routes)
    call.show(result, _text(result, routes, top))


def _text(result: Capacity, file: str, top: int | None) -> Iterator[str]:
    rows = _ROWS if top is None else top
    several = len(result.demands) > 1
    size = counted(result.routes, "route") + several * f" of {len(result.demands):,} demands"
    yield from paragraph(
        f"{'standard input' if file == '-' else file}: {size}; capacity "
        f"{_amount(result.total_capacity)}, of which {result.expected_capacity:,.10g} on average"
    )
    if result.need is not None:
        yield ""
        yield "All needs met at once:" if several else f"A need of {_amount(result.need)}:"
        yield from (f"  {line}" for line in measure_lines(cast(Measured, result)))
    if result.distribution:
        what = "The smallest share that any demand keeps" if several else "The capacity left"
        levels = result.distribution
        yield from _section(what, _level_rows(_spread(levels, rows)), len(levels), ">>>>>")
    if result.classes:
        yield from _section("Failure classes" + several * ", of any demand", _class_rows(result))
    if several:
        worst = _demand_rows(sorted(result.demands, key=_badness)[:rows])
        yield from _section("Each demand alone, worst first", worst, len(result.demands), "<>>>>>")
    weak = [point for point in result.elements or () if point.criticality > 0]
    if weak := weak[: _WEAK_POINTS if top is None else top]:
        yield ""
        yield "Weakest points:"
        yield from weak_point_lines(weak)
    if result.path_sets is not None:
        count = f"{len(result.path_sets):,}" + ("" if result.path_sets_complete else ", cut short")
        yield ""
        yield f"Minimal path sets ({count}):"
        for members in result.path_sets[:rows]:
            yield from paragraph(" + ".join(members) or "nothing that can fail", "  - ")
        if len(result.path_sets) > rows:
            yield f"  and {len(result.path_sets) - rows:,} more (--top)"
    if result.method != "sweep":
        yield ""
        yield f"Method: {result.method}"


def _spread(levels: Sequence[CapacityLevel], most: int) -> Sequence[CapacityLevel]:
    if len(levels) <= most:
        return levels
    return [levels[row * (len(levels) - 1) // max(most - 1, 1)] for row in range(most)]


def _section(title: str, rows: list[list[str]], of: int = 0, align: str = "") -> Iterator[str]:
    """A table of some ``of`` so many rows, without its empty columns."""
    header, *body = rows
    if len(body) < of:
        title += f" ({len(body):,} of {of:,} rows; --top)"
    filled = [place for place in range(len(header)) if any(row[place] for row in body)]
    sides = "".join(align[place : place + 1] for place in filled)
    yield ""
    yield f"{title}:"
    if body:
        yield from table([[row[place] for place in filled] for row in (header, *body)], sides, "  ")


def _level_rows(levels: Sequence[CapacityLevel]) -> list[list[str]]:
    return [["Capacity", "Share", "Chance", "Chance of less", "Falls below, a year"]] + [
        [
            _amount(level.capacity),
            wording.percent(Quantity.exactly(level.share), 4),
            _figure(level.probability, 4),
            _figure(level.unavailability, 4),
            _figure(level.outages_per_year),
        ]
        for level in levels
    ]


def _class_rows(result: Capacity) -> list[list[str]]:
    return [["Class", "Capacity left", "Chance", "Target", "Verdict"]] + [
        [
            check.id,
            check.condition,
            _figure(check.probability),
            _figure(Quantity.exactly(check.target), 12),
            check.verdict,
        ]
        for check in result.classes or ()
    ]


def _demand_rows(demands: Sequence[DemandService]) -> list[list[str]]:
    header = ["Demand", "Capacity", "On average", "Need", "Unavailability", "Outages a year"]
    return [[*header, "Classes missed"]] + [
        [
            each.id,
            _amount(each.total_capacity),
            f"{each.expected_capacity:,.10g}" if each.need is None else "",
            _amount(each.need),
            _figure(each.unavailability),
            _figure(each.outages_per_year),
            some([check.id for check in each.classes or () if check.verdict != "pass"]),
        ]
        for each in demands
    ]


def _badness(demand: DemandService) -> tuple[float, float]:
    if demand.unavailability:
        return worst_first(demand.unavailability)
    missed = sum(check.verdict != "pass" for check in demand.classes or ())
    return -missed, demand.expected_capacity / demand.total_capacity


def _amount(capacity: float | None) -> str:
    return "" if capacity is None else f"{capacity:,.12g}"


def _figure(quantity: Quantity | None, digits: int = 3) -> str:
    return "" if quantity is None else wording.probability(quantity, digits)
