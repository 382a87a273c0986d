from collections.abc import Iterator

import netnines
from netnines.cli.command import Call, NetworkFile, Top, command
from netnines.cli.output import heading, measure_lines, paragraph, table
from netnines.cli.risk_table import shared_risk_lines
from netnines.cli.weak_table import weak_point_lines
from netnines.model.errors import some
from netnines.results import wording
from netnines.results.customers import customers, question
from netnines.results.quantity import Quantity
from netnines.results.ranking import order_notes
from netnines.results.weakpoints import WeakPoints


@command(netnines.weakpoints)
def run(call: Call[WeakPoints], file: NetworkFile, top: Top = 10) -> None:
    """What takes a network down: importance, single points of failure and the likeliest cuts.

    Example: netnines weakpoints links.csv --top 5 --cuts 20
    """
    result = call(file)
    call.show(result, _text(result, file, top))


def _text(result: WeakPoints, file: str, top: int) -> Iterator[str]:
    yield from heading(file, result.network, question(result) if result.sources else "")
    yield from measure_lines(result)
    for sentence in result._advice:
        yield from ["", *paragraph(sentence)]
    yield ""
    yield from _single_point_lines(result, max(top, 1))
    if shown := result.elements[:top]:
        yield ""
        yield f"Weakest points ({len(shown):,} of {len(result.elements):,}):"
        yield from weak_point_lines(shown, full=True)
        yield "  Downtime is RAW times more while it is down, and RRW times less if it is perfect."
        saved = [point.bounds["downtime_saved_minutes_per_year"] for point in result.elements]
        yield from (f"  {note}" for note in order_notes(saved, top))
    yield from shared_risk_lines(result, top)
    if result.cuts:
        yield ""
        whom = ", and whom they take out" if result.sources else ""
        yield f"Likeliest cuts (the chance that all of these are down at once{whom}):"
        rows = [
            (
                wording.figure(Quantity.exactly(cut.probability), 3),
                *([] if cut.customers is None else [customers(cut.customers)]),
                " + ".join(map(_named, cut.elements, cut.kinds)),
            )
            for cut in result.cuts
        ]
        yield from table(rows, "<>" if result.sources else "", indent="  ")


def _single_point_lines(result: WeakPoints, top: int) -> Iterator[str]:
    points = result.single_points_of_failure
    if not (points and result.sources):
        names = some([_named(point.id, point.kind) for point in points], top)
        none = "none" if result.converged else "none found"
        yield from paragraph(f"Single points of failure: {names or none}")
        return
    yield "Single points of failure, and whom they take out:"
    rows = [(point.kind, point.id, customers(point.customers or 0)) for point in points[:top]]
    yield from table(rows, "<<>", indent="  ")
    if len(points) > top:
        yield f"  and {len(points) - top:,} more"


def _named(name: str, kind: str) -> str:
    return name if kind == "link" else f"{kind} {name}"
