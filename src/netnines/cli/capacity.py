from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, command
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
    top: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Rows to show.  [default: 20; of weak points, 5]"),
    ] = None,
) -> None:
    """How likely, and how often, a service falls below the bandwidth it needs.

    Example: netnines capacity routes.csv --network links.csv --need 25%
    """
    call.show(call(routes), routes, top)
