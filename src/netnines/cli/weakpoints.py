import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.results.weakpoints import WeakPoints


@command(netnines.weakpoints)
def run(call: Call[WeakPoints], file: NetworkFile, top: Top = 10) -> None:
    """What takes a network down: importance, single points of failure and the likeliest cuts.

    Example: netnines weakpoints links.csv --top 5 --cuts 20
    """
    call.show(call(file), file, top)
