import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, Top, command
from netnines.results.pairs import Pairs


@command(netnines.pairs)
def run(call: Call[Pairs], file: NetworkFile, top: Top = 20, output: CsvOutput = None) -> None:
    """The unavailability between every two sites, or every two terminals, worst first.

    Example: netnines pairs links.csv -o pairs.csv
    """
    call.answer(file, top=top, output=output)
