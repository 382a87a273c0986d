from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.results.analyze import Analysis


@command(netnines.analyze)
def run(
    call: Call[Analysis],
    file: NetworkFile,
    top: Annotated[
        int | None,
        typer.Option(metavar="N", help="Weak points to show.  [default: 3; with --json, 0]"),
    ] = None,
) -> None:
    """How many nines a network has: availability, downtime and outages a year.

    Example: netnines analyze links.csv --nodes nodes.csv --source Hub
    """
    if top is None:
        top = 0 if call.json else 3
    call.show(call(file, top=top), file, top)
