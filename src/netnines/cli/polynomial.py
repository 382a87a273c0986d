import math
import sys
from collections.abc import Iterator

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.cli.output import heading, table
from netnines.results.polynomial import Polynomial

_TOO_LONG = 10**1000


@command(netnines.polynomial, without=["tolerance", "negligible"])
def run(call: Call[Polynomial], file: NetworkFile) -> None:
    """The exact number of working sets of links, for each size of set.

    Example: netnines polynomial links.csv -t Berlin -t Paris
    """
    result = call(file)
    sys.set_int_max_str_digits(0)  # a count has up to 0.3 digits a link
    call.show(result, _text(result, file), result.counts is not None)


def _text(result: Polynomial, file: str) -> Iterator[str]:
    yield from heading(file, result.network)
    if result.counts is None:
        yield "No counts: they need an exact sweep, and room for their digits, within the limits."
        return
    rows = [(str(size), _spelled(count)) for size, count in enumerate(result.counts) if count]
    total = ("any", _spelled(sum(result.counts)))
    yield from table([("Links up", "Working sets"), *rows, total], ">>", indent="  ")
    if sum(result.counts) >= _TOO_LONG:
        yield "  --json has every digit."


def _spelled(count: int) -> str:
    if count < _TOO_LONG:
        return str(count)
    power, fraction = divmod(math.log10(count), 1)
    return f"about {10**fraction:.5f}e{power:.0f}"
