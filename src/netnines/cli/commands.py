"""The commands, in the order of the help. Each calls the public function of its name."""

import signal
import sys
from dataclasses import replace
from pathlib import PurePath
from typing import TYPE_CHECKING, Annotated, Any

import typer

from netnines.cli.command import Call, command
from netnines.cli.layout import paragraph
from netnines.cli.output import heading, view_lines, warning_lines
from netnines.formats.files.registry import titles, written_extensions
from netnines.model.errors import InputError, counted
from netnines.model.options.traffic import DEMANDS
from netnines.model.text import Words, option
from netnines.results.result import Result
from netnines.results.tables import table_of, tables_of
from netnines.views.common import measure_rows
from netnines.views.view import Facts

if TYPE_CHECKING:
    from netnines.reporting.report import Report
    from netnines.results.compare import Comparison
    from netnines.results.scenarios import Scenarios
    from netnines.results.sites import Sites
    from netnines.study.convert import Conversion

NetworkFile = Annotated[
    str,
    typer.Argument(
        metavar="FILE", help=f"A study, or the network: {titles()}; - for standard input."
    ),
]
Top = Annotated[int, typer.Option(min=0, metavar="N", help="Rows to show in the text.")]


@command()
def analyze(
    call: Call[Result],
    file: NetworkFile,
    top: Annotated[
        int | None,
        typer.Option(metavar="N", help="Weak points to show.  [default: 3; with --json, 0]"),
    ] = None,
) -> None:
    """How many nines a network has: availability, downtime and outages a year.

    Example: netnines analyze links.csv --nodes nodes.csv --source Hub
    """
    from netnines.study.record.study import Study, is_study

    if top is None and is_study(file):
        top = Study.open(file).options.get("top")
    if top is None:
        top = 0 if call.json else 3
    call.show(call(file, top=top), file, top)


@command()
def weakpoints(call: Call[Result], file: NetworkFile, top: Top = 10) -> None:
    """What takes a network down: importance, single points of failure and the likeliest cuts.

    Example: netnines weakpoints links.csv --top 5 --cuts 20
    """
    call.show(call(file), file, top)


@command()
def sites(call: Call["Sites"], file: NetworkFile, top: Top = 50) -> None:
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


@command()
def compare(
    call: Call["Comparison | Scenarios"],
    old: Annotated[str, typer.Argument(metavar="OLD", help="The network before, or a study.")],
    new: Annotated[
        str | None, typer.Argument(metavar="[NEW]", help="The network after; by default the same.")
    ] = None,
    top: Top = 10,
) -> None:
    """What a change does: before and after, who gains and loses, and who is left on one path.

    A study alone gives all its scenarios in one table.

    Example: netnines compare links.csv --source Hub --down L7
    """
    from netnines.results.compare import Comparison, MeasureChange

    result = call(old, new)
    before = heading(old, result.before.network) if new else []
    in_csv = None
    if isinstance(result, Comparison) and not result.sites:  # traffic and routes have none
        in_csv = replace(table_of(MeasureChange, result.measures), name="sites")
    call.show(result, new or old, top, in_csv, before)


@command()
def sla(call: Call[Result], file: NetworkFile, top: Top = 50) -> None:
    """The chance of missing an availability target in a week, month, quarter or year.

    Example: netnines sla links.csv --source Frankfurt --target 99.95% --credit 99.95=10%
    """
    from netnines.results.sla import PeriodFigures

    result = call(file)
    main = tables_of(result).get("sites") or table_of(PeriodFigures, [result])
    # In this file, a figure that was not asked for has no column.
    filled = [each for each in main.columns if each.read(main.rows[0]) is not None]
    call.show(result, file, top, replace(main, columns=filled))


@command()
def fit(call: Call[Result], file: NetworkFile, top: Top = 10) -> None:
    """Failure rates and repair times from an outage log, and whether the model bears it out.

    Example: netnines fit links.csv --outages tickets.csv --source Hub -o rates.csv
    """
    call.show(call(file), file, top)


@command()
def pairs(call: Call[Result], file: NetworkFile, top: Top = 20) -> None:
    """The unavailability between every two sites, or every two terminals, worst first.

    Example: netnines pairs links.csv -o pairs.csv
    """
    call.show(call(file), file, top)


@command(without=["tolerance", "negligible"])
def polynomial(call: Call[Result], file: NetworkFile) -> None:
    """The exact number of working sets of links, for each size of set.

    Example: netnines polynomial links.csv -t Berlin -t Paris
    """
    result = call(file)
    sys.set_int_max_str_digits(0)  # a count has up to 0.3 digits a link
    call.show(result, file)


@command()
def capacity(
    call: Call[Result],
    routes: Annotated[
        str,
        typer.Argument(
            metavar="ROUTES", help="A table: id, capacity, elements or path, and optionally demand."
        ),
    ],
    top: Annotated[
        int | None,
        typer.Option(min=0, metavar="N", help="Rows to show.  [default: 20; of weak points, 5]"),
    ] = None,
) -> None:
    """How likely, and how often, a service falls below the bandwidth it needs.

    Example: netnines capacity routes.csv --network links.csv --need 25%
    """
    call.show(call(routes), routes, top)


@command(without=["tolerance", "negligible"])
def protect(call: Call[Result], file: NetworkFile, top: Top = 20) -> None:
    """The two paths for a 1+1 circuit that are least often down at once; -o writes them as routes.

    Example: netnines protect links.csv -t Paris -t Berlin --max-latency-ms 10 -o routes.csv
    """
    result = call(file)
    call.show(result, file, top, tables_of(result)["routes"])


@command()
def traffic(
    call: Call[Result],
    file: NetworkFile,
    demands: Annotated[str | None, typer.Option(metavar="FILE", help=DEMANDS.help)] = None,
    top: Top = 10,
) -> None:
    """Whether the demands still fit, and arrive in time, after failures reroute them.

    Example: netnines traffic links.csv --demands demands.csv --growth 1.3
    """
    call.show(call(file, demands), file, top)


@command()
def design(call: Call[Result], file: NetworkFile, top: Top = 20) -> None:
    """What to build: the cheapest links, capacity and moves for each level of availability.

    Links marked in a column named candidate are optional; with no such column all are. With
    --demands, --module offers capacity. With --over, --reroute lets links move to other spans.
    With --budget or --target-availability, -o writes the shopping list.

    Example: netnines design links.csv --nodes nodes.csv --suggest 12 --budget 1500
    """
    from netnines.results.design import Purchase

    result, in_csv = call(file), None
    if call.options.keys() & {"budget", "target_availability"}:
        empty = replace(table_of(Purchase, []), name="purchases")  # where no plan will do
        in_csv = tables_of(result).get("purchases", empty)
    call.show(result, file, top, in_csv)


@command(without=["tolerance", "negligible"])
def spares(call: Call[Result], file: NetworkFile) -> None:
    """Where to put movable backup links while links fail and are not repaired.

    Example: netnines spares links.csv --count 3 --failed Oslo-Bergen --simulate 1000
    """
    call.show(call(file), file)


@command()
def report(
    call: Call["Report"],
    file: NetworkFile,
    output: Annotated[
        str | None,
        typer.Option("--output", "-o", metavar="PAGE", help="[default: FILE-report.html]"),
    ] = None,
) -> None:
    """One HTML page to send on: the figures, a map, the weak points and the likeliest cuts.

    Example: netnines report links.csv --nodes nodes.csv --source Frankfurt -o report.html
    """
    if output is None:
        output = "report.html" if file == "-" else f"{PurePath(file).stem}-report.html"
    result = call(file, output=output)
    shown = result._headline._leading
    if not call.json:
        result = replace(result, guarantee=shown.guarantee)
    title = heading(file, result.network, "" if shown.service == "connectivity" else shown._subject)
    about: list[Words] = [shown._about_parts] if shown._leading_part else []
    figures = view_lines(title, [about, Facts(measure_rows(shown))], 0)
    wrote = f"Wrote {result.output} ({len(result.html.encode()) / 1e6:.1f} MB)"
    call.print(result, [*figures, "", wrote])


@command(without=["json"])
def serve(
    call: Call[Any],
    file: Annotated[
        str | None, typer.Argument(metavar="[FILE]", help="The network; or drop it on the page.")
    ] = None,
) -> None:
    """Ask "what if" on a map, in the browser. Ctrl-C stops it.

    Example: netnines serve links.csv --nodes nodes.csv --source Hub
    """
    # Being told to end must still delete the uploads.
    usual = signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    try:
        call.function(file, **call.options)
    finally:
        signal.signal(signal.SIGTERM, usual)


@command(without=["csv"])
def init(
    call: Call[Result],
    file: NetworkFile,
    output: Annotated[
        str,
        typer.Option(
            "--output", "-o", metavar="STUDY", help="NAME.toml, or NAME.netnines with the files."
        ),
    ] = "study.toml",
) -> None:
    """Write a study that keeps these flags, with each column's meaning spelt out.

    Example: netnines init links.csv --nodes nodes.csv --source Hub -o plan.toml
    """
    call.show(call(file, output), file)


@command()
def convert(
    call: Call["Conversion"],
    file: NetworkFile,
    output: Annotated[
        str,
        typer.Argument(
            metavar="OUT", help=f"A {written_extensions()} file; - for standard output."
        ),
    ],
) -> None:
    """Write what was understood of a network, failure data included, to check and edit.

    Example: netnines convert backbone.gml backbone.xlsx
    """
    if output == "-" and call.json:
        raise InputError(
            option("json") + " and the network cannot share standard output", "Name a file"
        )
    result = call(file, output)
    if output != "-":
        size, (main, *beside) = result.network, result.files
        lines = [f"Wrote {counted(size.nodes, 'node')} and {counted(size.links, 'link')} to {main}"]
        lines += [f"Keep {each} beside it: they are read together" for each in beside]
        call.print(result, lines, has_figures=False)
        return
    for line in warning_lines(result):
        print(line, file=sys.stderr)
    for assumption in result.assumptions:
        print(*paragraph(assumption, "assumed: "), sep="\n", file=sys.stderr)
