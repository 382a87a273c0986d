from dataclasses import replace

import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.results.sites import Sites
from netnines.results.tables import tables_of


@command(netnines.sites)
def run(call: Call[Sites], file: NetworkFile, top: Top = 50) -> None:
    """For each site, how long and how often it cannot reach any source, worst first.

    Example: netnines sites links.csv --source Frankfurt --source London -o sites.csv
    """
    result = call(file)
    table = tables_of(result)["sites"]
    # In this file, a measure for which there are no data takes one empty column.
    columns = [
        each if each.read(result.sites[0]) is not None else replace(each, has_bounds=False)
        for each in table.columns
    ]
    call.show(result, file, top, replace(table, columns=columns))
