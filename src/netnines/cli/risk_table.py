"""Shared risks as tables."""

from collections.abc import Iterator

from netnines.cli.output import table
from netnines.model.errors import some
from netnines.results import wording
from netnines.results.quantity import Quantity
from netnines.results.weakpoints import WeakPoints


def shared_risk_lines(result: WeakPoints, top: int) -> Iterator[str]:
    """What the groups among the weakest points take down, and the links that fail together."""
    shown = {point.id for point in result.elements[:top] if point.kind == "group"}
    rows = [
        (risk.id, some([*risk.links, *(f"node {name}" for name in risk.nodes)], 6))
        for risk in result.shared_risks
        if risk.id in shown and (risk.links or risk.nodes) and not risk.ends
    ]
    if trenches := [risk for risk in result.shared_risks if risk.ends]:
        yield ""
        yield f"Shared trenches ({len(trenches[:top]):,} of {len(trenches):,}):"
        places = [(risk.id, risk.place, some(risk.links, 4)) for risk in trenches[:top]]
        yield from table(places, indent="  ")
    if rows:
        yield ""
        yield "What these shared risks take down:"
        yield from table(rows, indent="  ")
    if together := result.not_diverse[:top]:
        yield ""
        count = f"{len(together):,} of {len(result.not_diverse):,}"
        yield f"Links that seem diverse and are not ({count}):"
        cells = [
            (
                some(each.links, 4),
                some(each.risks, 3),
                wording.figure(Quantity.exactly(each.probability), 3),
                "single point of failure" * each.single_point,
            )
            for each in together
        ]
        yield from table([("Links", "All down with", "Chance", ""), *cells], indent="  ")
