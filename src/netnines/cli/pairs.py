import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.results.pairs import Pairs


@command(netnines.pairs)
def run(call: Call[Pairs], file: NetworkFile, top: Top = 20) -> None:
    """The unavailability between every two sites, or every two terminals, worst first.

    Example: netnines pairs links.csv -o pairs.csv
    """
    call.show(call(file), file, top)
