"""What a result shows on the map: a shade for each mark, and their legend."""

import math
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import pairwise
from typing import Any

from netnines.reporting.names import mark
from netnines.results import wording
from netnines.results.design import Design, Purchase
from netnines.results.quantity import Quantity
from netnines.results.result import Result
from netnines.results.sites import Sites
from netnines.results.sla import Sla
from netnines.results.traffic import ROUNDING, Traffic
from netnines.results.weakpoints import WeakPoints

# Darker and thicker together, so that the order holds without colour.
_LINES = (("#9fb0bd", 1.2), ("#efae3c", 2.2), ("#e2702b", 3.2), ("#b42a48", 4.4), ("#48106a", 6))
_UNSETTLED = len(_LINES)
_SHARE_STEPS = [step / 10**power for power in range(1, 8) for step in (3, 1)]
_LOAD_STEPS = (0.5, 0.8, 1.0, 1.25)
_LOAD_LABELS = ("up to 50%", "50 to 80%", "80 to 100%", "100 to 125%", "over 125%")


def shading(result: Result) -> dict[str, Any]:
    """``shade`` has each mark's place among the ``shades``. Most results shade nothing."""
    if isinstance(result, WeakPoints):
        return by_downtime(result)
    if isinstance(result, Traffic):
        shade = {
            mark("link", x.id): sum(x.worst_utilisation > at * (1 + ROUNDING) for at in _LOAD_STEPS)
            for x in result.links
        }
        return _shading("Worst load under a single failure", shade, _LOAD_LABELS)
    if isinstance(result, Design) and result._offered and result.purchases:
        return _by_purchases(result.purchases)
    if isinstance(result, Sites):
        shares = {mark("node", site.id): site.unavailability for site in result.sites}
        return _by_share("Share of the time cut off", shares)
    if isinstance(result, Sla) and result.sites:
        # An estimate's interval often spans two shades, however long the simulation runs.
        misses = {
            mark("node", site.id): Quantity.exactly(site.miss_probability.value)
            for site in result.sites
        }
        return _by_share("Chance of a miss", misses)
    return {}


def _by_purchases(purchases: Sequence[Purchase]) -> dict[str, Any]:
    """The lightest shade is for the links that stay as they are."""
    paid: dict[str, float] = defaultdict(float)
    for item in purchases:
        if item.link is not None:
            paid[mark("link", item.link)] += item.cost
    step = max(paid.values()) / (len(_LINES) - 1)
    shade = {
        link: min(math.ceil(cost / (step or 1)), len(_LINES) - 1) or 1
        for link, cost in paid.items()
    }
    labels = [f"up to {wording.amount(step * count)}" for count in range(1, len(_LINES))]
    return _shading("Paid for each link in the advice", shade, ["nothing", *labels])


def by_downtime(result: WeakPoints, drawn_risks: Collection[str] = ()) -> dict[str, Any]:
    """A shared risk that is not drawn lends its shade to those of its members that are lighter."""
    shares = {mark(each.kind, each.id): each.bounds["criticality"] for each in result.elements}
    found = _by_share("Share of downtime", shares)
    shade, members = found["shade"], members_of(result)
    for risk in members.keys() - set(drawn_risks):
        lent = shade.get(risk, _UNSETTLED)
        for member in members[risk]:
            if shade.get(member, lent) < lent < _UNSETTLED:
                shade[member] = lent
                found["shaded_by"] = "Share of downtime, own or of a shared risk"
    return found | {"groups": members}


def members_of(result: WeakPoints) -> dict[str, list[str]]:
    return {
        mark("group", risk.id): [mark("link", id) for id in risk.links]
        + [mark("node", id) for id in risk.nodes]
        for risk in result.shared_risks
    }


def dashed(label: str, colour: str) -> dict[str, Any]:
    return {"label": label, "colour": colour, "width": 1.3, "dashed": True}


def _by_share(title: str, shares: Mapping[str, Quantity]) -> dict[str, Any]:
    steps = _steps(max((share.lower for share in shares.values()), default=0))
    percent = [f"{100 * step:f}".rstrip("0").rstrip(".") for step in steps]
    between = (f"{low} to {high}%" for low, high in pairwise(percent))
    labels = [f"under {percent[0]}%", *between, f"{percent[-1]}% or more"]
    return _shading(title, {key: _shade(share, steps) for key, share in shares.items()}, labels)


def _shading(title: str, shade: dict[str, int], labels: Sequence[str]) -> dict[str, Any]:
    legend = [
        {"label": label, "colour": colour, "width": width, "dashed": False}
        for label, (colour, width) in zip(labels, _LINES, strict=True)
    ]
    unsettled = dashed("not settled in the time" if _UNSETTLED in shade.values() else "", "#55626e")
    return {"shaded_by": title, "shade": shade, "shades": [*legend, unsettled]}


def _steps(largest: float) -> list[float]:
    """The shares at which the shades change, rising, chosen so that the darkest is in use."""
    count = len(_LINES) - 1
    top = next((i for i, step in enumerate(_SHARE_STEPS[:-count]) if step <= largest), 1)
    return _SHARE_STEPS[top : top + count][::-1]


def _shade(share: Quantity, steps: Sequence[float]) -> int:
    least, most = (sum(end >= step for step in steps) for end in (share.lower, share.upper))
    return least if least == most or share.upper < 1.01 * share.lower else _UNSETTLED
