import math
from collections.abc import Iterator

import netnines
from netnines.cli.command import Call, NetworkFile, command
from netnines.cli.output import paragraph, table
from netnines.model.errors import counted, some
from netnines.results.quantity import Quantity
from netnines.results.spares import Performance, Spare, SparePlan

_CURVE_ROWS = 10
_LONGEST_IN_HOURS = 1000


@command(netnines.spares, without=["tolerance", "negligible"])
def run(call: Call[SparePlan], file: NetworkFile) -> None:
    """Where to put movable backup links while links fail and are not repaired.

    Example: netnines spares links.csv --count 3 --failed Oslo-Bergen --simulate 1000
    """
    plan = call(file)
    call.show(plan, _text(plan))


def _whole_percent(share: float) -> str:
    return f"{share if share in (0, 1) else min(max(share, 0.01), 0.99):.0%}"


def _text(plan: SparePlan) -> Iterator[str]:
    yield f"Advice of policy {plan.policy} ({'optimal' if plan.optimal else 'not proved optimal'}):"
    rows = [_advice_row(number, spare) for number, spare in enumerate(plan.placement, 1)]
    yield from table(rows or [["No spare can be moved."]], indent="  ")
    if plan.unprotected:
        yield from paragraph(f"Fatal if it fails next: {some(plan.unprotected)}")
    if plan.runs:
        yield ""
        yield f"Until disconnection, mean of {counted(plan.runs, 'run')} on the same failures:"
        yield from _means(plan.policies)
        yield ""
        yield "Share of the runs still connected:"
        yield from _curves(plan.policies)


def _advice_row(number: int, spare: Spare) -> list[str]:
    if spare.link is None:
        return [f"Spare {number}", "wait", ""]
    reason = f"protects the cut {some(spare.cut)}" if spare.cut else ""
    if len(spare.cut) == 1:
        reason = "its loss alone would disconnect the network"
    return [f"Spare {number}", f"back {spare.link}", reason]


def _means(policies: "list[Performance]") -> Iterator[str]:
    rows = [["Policy", "Rounds", "Hours", "Spares fixed", "Efficiency", "Rounds behind"]]
    for each in policies:
        figures = (each.mean_rounds, each.mean_hours, each.mean_fixed, each.efficiency)
        behind = None if each is policies[0] else each.rounds_behind
        rows.append([each.policy, *map(_estimate, (*figures, behind))])
    return table(rows, "<>>>>>", "  ")


def _estimate(quantity: Quantity | None) -> str:
    """A mean and its margin, both to the margin's second digit."""
    if quantity is None:
        return "-"
    if math.isinf(quantity.value):
        return "for ever"
    margin = max(quantity.upper - quantity.value, quantity.value - quantity.lower)
    if math.isinf(margin):
        return f"{quantity.value:.2g} +/- ?"
    if not margin:
        return f"{quantity.value:g}"
    places = 1 - math.floor(math.log10(margin))
    return " +/- ".join(f"{round(x, places):,.{max(places, 0)}f}" for x in (quantity.value, margin))


def _curves(policies: "list[Performance]") -> Iterator[str]:
    hours = policies[0].survival.after
    step = max(len(hours) // _CURVE_ROWS, 1)
    rows = [["After hours", *(each.policy for each in policies)]]
    for point in range(0, len(hours), step):
        time = f"{hours[point]:.3g}" if hours[point] < _LONGEST_IN_HOURS else f"{hours[point]:,.0f}"
        rows.append([time, *(_whole_percent(each.survival.connected[point]) for each in policies)])
    return table(rows, ">" * len(rows[0]), "  ")
