from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, CsvOutput, Top, command
from netnines.results.capacity import Capacity


@command(netnines.capacity)
def run(
    call: Call[Capacity],
    routes: Annotated[
        str,
        typer.Argument(
            metavar="ROUTES", help="A table: id, capacity, elements or path, and optionally demand."
        ),
    ],
    top: Top = 20,
    output: CsvOutput = None,
) -> None:
    """How likely, and how often, a service falls below the bandwidth it needs.

    Example: netnines capacity routes.csv --network links.csv --need 25%
    """
    call.answer(routes, top=top, output=output)
