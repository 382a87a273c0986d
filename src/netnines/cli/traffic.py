from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.model.options.traffic import DEMANDS
from netnines.results.traffic import Traffic


@command(netnines.traffic)
def run(
    call: Call[Traffic],
    file: NetworkFile,
    demands: Annotated[str | None, typer.Option(metavar="FILE", help=DEMANDS.help)] = None,
    top: Top = 10,
) -> None:
    """Whether the demands still fit, and arrive in time, after failures reroute them.

    Example: netnines traffic links.csv --demands demands.csv --growth 1.3
    """
    call.show(call(file, demands), file, top)
