import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, command
from netnines.results.spares import SparePlan


@command(netnines.spares, without=["tolerance", "negligible"])
def run(call: Call[SparePlan], file: NetworkFile, output: CsvOutput = None) -> None:
    """Where to put movable backup links while links fail and are not repaired.

    Example: netnines spares links.csv --count 3 --failed Oslo-Bergen --simulate 1000
    """
    call.answer(file, top=None, output=output)
