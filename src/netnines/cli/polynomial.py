import sys

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.results.polynomial import Polynomial


@command(netnines.polynomial, without=["tolerance", "negligible"])
def run(call: Call[Polynomial], file: NetworkFile) -> None:
    """The exact number of working sets of links, for each size of set.

    Example: netnines polynomial links.csv -t Berlin -t Paris
    """
    result = call(file)
    sys.set_int_max_str_digits(0)  # a count has up to 0.3 digits a link
    call.show(result, file)
