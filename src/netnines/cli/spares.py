import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.results.spares import SparePlan


@command(netnines.spares, without=["tolerance", "negligible"])
def run(call: Call[SparePlan], file: NetworkFile) -> None:
    """Where to put movable backup links while links fail and are not repaired.

    Example: netnines spares links.csv --count 3 --failed Oslo-Bergen --simulate 1000
    """
    call.show(call(file), file)
