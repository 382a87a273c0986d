import os
from collections.abc import Iterator, Sequence
from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.cli.output import heading, measure_lines, paragraph, table
from netnines.formats.writers.write import check_output, csv_text, for_spreadsheets, write_together
from netnines.measures.traffic.tables import (
    demand_rows,
    link_rows,
    link_verdict,
    scenario_rows,
    spreadsheet_rows,
)
from netnines.model.errors import counted
from netnines.model.options.traffic import DEMANDS
from netnines.results import wording
from netnines.results.traffic import Traffic

_TABLES = ("demands", "links", "scenarios")


@command(netnines.traffic)
def run(
    call: Call[Traffic],
    file: NetworkFile,
    demands: Annotated[str | None, typer.Option(metavar="FILE", help=DEMANDS.help)] = None,
    top: Top = 10,
    output: Annotated[
        str | None,
        typer.Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write every demand as CSV too, and beside it NAME.links.csv and "
            "NAME.scenarios.csv.",
        ),
    ] = None,
) -> None:
    """Whether the demands still fit, and arrive in time, after failures reroute them.

    Example: netnines traffic links.csv --demands demands.csv --growth 1.3
    """
    files = {} if output is None else _files(output)
    for name in files.values():
        call.check_output(name, file)
        check_output(name, [demands])
    result = call(file, demands)
    write_together(
        {
            name: for_spreadsheets(csv_text(*spreadsheet_rows(result, kind)))
            for kind, name in files.items()
        }
    )
    call.show(result, _text(result, file, top, [*files.values()]))


def _files(output: str) -> dict[str, str]:
    stem, extension = os.path.splitext(output)
    return {kind: f"{stem}.{kind}{extension}" for kind in _TABLES} | {"demands": output}


def _text(result: Traffic, file: str, top: int, written: Sequence[str]) -> Iterator[str]:
    total = f"{result.total_traffic:,.6g} {result.unit or ''}".strip()
    demands = f"{counted(len(result.demands), 'demand')}, {total} in all"
    yield from heading(file, result.network, f"{demands}; {result.routing} routing")
    yield "Every demand is met:"
    yield from (f"  {line}" for line in measure_lines(result))
    yield f"  Traffic unmet   {wording.percent(result.traffic_unmet)} of all, on average"
    down = result.unavailability
    if down.lower != down.upper:
        yield f"  Bounds          unavailability {wording.bounds(down)}"
    if result.estimate:
        sampled = wording.bounds(result.estimate, 3)
        yield f"  Estimate        unavailability {sampled} (sampled, 95% confidence; not certified)"
    yield from _section("Demands that suffer most:", demand_rows(result), "<>>>", top)
    yield from _section("Likeliest causes:", scenario_rows(result), "<>>", top)
    yield from _section(f"{link_verdict(result)} Fullest first:", link_rows(result), "<>>><>", top)
    if not top:
        yield from ["", *paragraph(link_verdict(result))]
    if written:
        yield ""
        yield from paragraph(f"Wrote {', '.join(written)}.")


def _section(title: str, rows: list[list[str]], align: str, top: int) -> Iterator[str]:
    if top and len(rows) > 1:
        yield ""
        yield from paragraph(title)
        yield from table(rows[: top + 1], align, "  ")
        if (rest := len(rows) - 1 - top) > 0:
            yield f"  and {rest:,} more: raise --top, or write them all with -o FILE.csv"
