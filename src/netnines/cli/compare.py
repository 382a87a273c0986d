from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, Top, command
from netnines.cli.output import heading
from netnines.results.compare import Comparison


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
    before = heading(old, result.before.network) if new else []
    call.show(result, new or old, top, before=before)
