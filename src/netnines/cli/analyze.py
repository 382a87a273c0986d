from collections.abc import Iterator, Mapping
from typing import Annotated

import typer

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.cli.output import heading, measure_lines, paragraph
from netnines.cli.weak_table import weak_point_lines
from netnines.results import wording
from netnines.results.analyze import Analysis
from netnines.results.customers import question


@command(netnines.analyze)
def run(
    call: Call[Analysis],
    file: NetworkFile,
    top: Annotated[
        int | None,
        typer.Option(metavar="N", help="Weak points to show.  [default: 3; with --json, 0]"),
    ] = None,
) -> None:
    """How many nines a network has: availability, downtime and outages a year.

    Example: netnines analyze links.csv --nodes nodes.csv --source Hub
    """
    result = call(file, top=(0 if call.json else 3) if top is None else top)
    call.show(result, _text(result, file))


def _text(result: Analysis, file: str) -> Iterator[str]:
    yield from heading(file, result.network, question(result, result.terminals))
    yield from measure_lines(result)
    down = result.unavailability
    if down.lower != down.upper:
        yield from paragraph(f"Bounds          unavailability {wording.bounds(down)}")
    if result.estimate:
        sampled = wording.bounds(result.estimate, 3)
        yield f"Estimate        unavailability {sampled} (sampled, 95% confidence; not certified)"
    for sentence in result._advice:
        yield from ["", *paragraph(sentence)]
    if result.weak_points:
        yield ""
        yield "Weakest points (netnines weakpoints lists all):"
        yield from weak_point_lines(result.weak_points)
    if result.method != "sweep" or result.details:
        yield ""
        yield f"Method: {result.method}"
    for name, value in result.details.items():
        if isinstance(value, Mapping):
            value = ", ".join(f"{key} {count}" for key, count in value.items()) or "none"
        if not isinstance(value, list):
            yield from paragraph(f"{name.replace('_', ' ')}: {value}", "  ")
