from dataclasses import replace

import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, Top, command
from netnines.results.sites import Sites
from netnines.results.tables import tables_of


@command(netnines.sites)
def run(call: Call[Sites], file: NetworkFile, top: Top = 50, output: CsvOutput = None) -> None:
    """For each site, how long and how often it cannot reach any source, worst first.

    Example: netnines sites links.csv --source Frankfurt --source London -o sites.csv
    """
    call.check_output(output, file)
    result = call(file)
    tables = tables_of(result)
    # In this file, a measure for which there are no data takes one empty column.
    columns = [
        each if each.read(result.sites[0]) is not None else replace(each, has_bounds=False)
        for each in tables["sites"].columns
    ]
    tables["sites"] = replace(tables["sites"], columns=columns)
    call.show(result, file, top, output, tables)
