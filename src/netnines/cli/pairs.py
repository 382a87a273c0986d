from collections.abc import Iterator

import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, Top, command
from netnines.cli.downtime_table import downtime_lines, write_downtime_csv
from netnines.cli.output import heading
from netnines.model.errors import counted
from netnines.results.pairs import Pairs

_ENDS = ("source", "target")


@command(netnines.pairs)
def run(call: Call[Pairs], file: NetworkFile, top: Top = 20, output: CsvOutput = None) -> None:
    """The unavailability between every two sites, or every two terminals, worst first.

    Example: netnines pairs links.csv -o pairs.csv
    """
    call.check_output(output, file)
    result = call(file)
    if output:
        write_downtime_csv(output, result.pairs, _ENDS)
    call.show(result, _text(result, file, top))


def _text(result: Pairs, file: str, top: int) -> Iterator[str]:
    yield from heading(file, result.network, f"{counted(len(result.pairs), 'pair')}, worst first")
    yield from downtime_lines(result.pairs, _ENDS, top)
