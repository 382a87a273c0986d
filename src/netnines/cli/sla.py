from dataclasses import replace

import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.results.sla import PeriodFigures, Sla
from netnines.results.tables import table_of, tables_of


@command(netnines.sla)
def run(call: Call[Sla], file: NetworkFile, top: Top = 50) -> None:
    """The chance of missing an availability target in a month, quarter or year.

    Example: netnines sla links.csv --source Frankfurt --target 99.95% --credit 99.95=10%
    """
    result = call(file)
    main = tables_of(result).get("sites") or table_of(PeriodFigures, [result])
    # In this file, a figure that was not asked for has no column.
    filled = [each for each in main.columns if each.read(main.rows[0]) is not None]
    call.show(result, file, top, replace(main, columns=filled))
