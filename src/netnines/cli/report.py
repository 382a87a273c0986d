from collections.abc import Iterator
from dataclasses import replace
from pathlib import PurePath
from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.cli.output import heading, view_lines
from netnines.reporting.report import Report
from netnines.views.common import measure_rows
from netnines.views.view import Facts


@command(netnines.report)
def run(
    call: Call[Report],
    file: NetworkFile,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="PAGE", help="[default: FILE-report.html]"),
    ] = None,
) -> None:
    """One HTML page to send on: the figures, a map, the weak points and the likeliest cuts.

    Example: netnines report links.csv --nodes nodes.csv --source Frankfurt -o report.html
    """
    if output is None:
        output = "report.html" if file == "-" else f"{PurePath(file).stem}-report.html"
    result = call(file, output=output)
    if result.by_customer and not call.json:  # whose figures the text shows
        result = replace(result, guarantee=result.by_customer.guarantee)
    call.print(result, _text(result, file))


def _text(result: Report, file: str) -> Iterator[str]:
    shown = result.by_customer
    title = heading(file, result.network, shown._subject if shown else "")
    wrote = f"Wrote {result.output} ({len(result.html.encode()) / 1e6:.1f} MB)"
    yield from view_lines(title, [Facts(measure_rows(shown or result))], 0)
    yield from ["", wrote]
