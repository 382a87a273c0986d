from collections.abc import Callable, Iterator, Sequence
from typing import Any

import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, Top, command
from netnines.cli.downtime_table import downtime_lines, write_downtime_csv
from netnines.cli.output import heading, table
from netnines.model.errors import some
from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results import wording
from netnines.results.customers import amount
from netnines.results.sites import Sites, Size

_MORE = ("customers", "customer_minutes_per_year", "outages_per_year", "mean_outage_hours")


@command(netnines.sites)
def run(call: Call[Sites], file: NetworkFile, top: Top = 50, output: CsvOutput = None) -> None:
    """For each site, how long and how often it cannot reach any source, worst first.

    Example: netnines sites links.csv --source Frankfurt --source London -o sites.csv
    """
    call.check_output(output, file)
    result = call(file)
    if output:
        write_downtime_csv(output, result.sites, ["id"], _MORE)
    call.show(result, _text(result, file, top))


def _text(result: Sites, file: str, top: int) -> Iterator[str]:
    which = "any of " if len(result.sources) > 1 else ""
    yield from heading(file, result.network, f"each site needs {which}{some(result.sources)}")
    more: dict[str, Callable[[Any], str]] = {}
    if result.sites[0].outages_per_year is not None:
        more["Outages a year"] = lambda site: wording.figure(site.outages_per_year, 3)
        more["Mean outage"] = lambda site: wording.hours(site.mean_outage_hours)
    if any(site.customers not in (0, 1) for site in result.sites):
        more["Customers"] = lambda site: amount(site.customers)
    yield from downtime_lines(result.sites, ["id"], top, more)
    if result.sizes is not None:
        yield ""
        yield "Outages by size:" if result.sizes else "No customer is ever cut off."
        yield from _size_lines(result.sizes)


def _size_lines(sizes: Sequence[Size]) -> Iterator[str]:
    if not sizes:
        return
    header = ["At least so many cut off", "Unavailability", "Time a year"]
    rows = [header + ["Outages a year"] * (sizes[0].outages_per_year is not None)]
    for size in sizes:
        rows.append(
            [
                amount(size.customers),
                wording.probability(size.unavailability),
                wording.minutes(size.unavailability.scaled(MINUTES_PER_YEAR)),
                *(wording.figure(each, 3) for each in [size.outages_per_year] if each is not None),
            ]
        )
    yield from table(rows, ">>>>"[: len(rows[0])], indent="  ")
