import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.results.design import Design


@command(netnines.design)
def run(call: Call[Design], file: NetworkFile, top: Top = 20) -> None:
    """What to build: the cheapest set of links for each level of availability.

    Links marked in a column named candidate are optional; with no such column all are.

    Example: netnines design links.csv --nodes nodes.csv --suggest 12 --budget 1500
    """
    call.show(call(file), file, top)
