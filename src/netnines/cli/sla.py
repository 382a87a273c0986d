from collections.abc import Iterator, Sequence

import netnines
from netnines.cli.command import Call, CsvOutput, NetworkFile, Top, command
from netnines.cli.output import heading, paragraph, table
from netnines.measures.sla.text import figure_rows, site_cells, site_headers, subject
from netnines.results.quantity import Quantity
from netnines.results.ranking import order_notes
from netnines.results.sla import PeriodFigures, Sla


@command(netnines.sla)
def run(call: Call[Sla], file: NetworkFile, top: Top = 50, output: CsvOutput = None) -> None:
    """The chance of missing an availability target in a month, quarter or year.

    Example: netnines sla links.csv --source Frankfurt --target 99.95% --credit 99.95=10%
    """
    call.check_output(output, file)
    result = call(file)
    if output:
        _write_csv(output, result.sites or [result])
    call.show(result, _text(result, file, top))


def _text(result: Sla, file: str, top: int) -> Iterator[str]:
    yield from heading(file, result.network, subject(result))
    if result.sites and result.affecting is None:
        yield "For the average customer:"
    yield from table(figure_rows(result))
    if not result.sites or not top:
        return
    headers = site_headers(result)
    cells = [[site.id, *site_cells(site)] for site in result.sites[:top]]
    yield ""
    yield from table([["", *headers], *cells], "<" + ">" * len(headers), indent="  ")
    if len(result.sites) > top:
        yield f"  and {len(result.sites) - top:,} more: raise --top, or write all with -o FILE.csv"
    if not result.converged:
        for note in order_notes([site.miss_probability for site in result.sites], top):
            yield from paragraph(note, "  ")


def _write_csv(path: str, rows: Sequence[PeriodFigures]) -> None:
    from netnines.formats.writers.write import write_csv

    records = [dict(_cells(row)) for row in rows]
    write_csv(path, list(records[0]), [list(record.values()) for record in records])


def _cells(row: PeriodFigures) -> Iterator[tuple[str, object]]:
    for name in ("id", "customers", *PeriodFigures.__annotations__):
        value = getattr(row, name, None)
        named = {name: value}
        if isinstance(value, dict):
            named = {f"downtime_p{key}_minutes": each for key, each in value.items()}
        for header, each in named.items():
            if isinstance(each, Quantity):
                yield header, each.value
                yield f"{header}_lower", each.lower
                yield f"{header}_upper", each.upper
            elif each is not None:
                yield header, each
