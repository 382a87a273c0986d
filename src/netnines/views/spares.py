from dataclasses import replace

from netnines.model.errors import counted, some
from netnines.results.spares import Performance, SparePlan
from netnines.views.view import Draft, Facts, Part, View

_CURVE_ROWS = 10
_LONGEST_IN_HOURS = 1000


def view(plan: SparePlan, draft: Draft) -> View:
    title = (
        f"Advice of policy {plan.policy} ({'optimal' if plan.optimal else 'not proved optimal'})"
    )
    placement = replace(draft.take("placement"), title=title, is_whole=True)
    runs = counted(plan.runs, "run")
    means = f"Until disconnection, mean of {runs} on the same failures"
    summary = [
        "In a disaster links fail one after another and are not repaired. A spare stands beside "
        "one link, and can be moved until that link fails."
    ]
    if plan.runs:
        summary.append(
            f"The curves show how long the network stays connected in "
            f"{counted(plan.runs, 'simulated run')}; policy none has no spares."
        )
    parts: list[Part] = [
        placement if plan.placement else [f"{title}:", "  No spare can be moved."],
        [f"Fatal if it fails next: {some(plan.unprotected)}"] if plan.unprotected else [],
        replace(draft.take("policies"), title=means, is_whole=True),
        _curves(plan.policies) if plan.policies else [],
    ]
    return View("Spares", "", parts, summary)


def _curves(policies: list[Performance]) -> Facts:
    hours = policies[0].survival.after
    rows = []
    for point in range(0, len(hours), max(len(hours) // _CURVE_ROWS, 1)):
        time = f"{hours[point]:.3g}" if hours[point] < _LONGEST_IN_HOURS else f"{hours[point]:,.0f}"
        rows.append([time, *(_whole_percent(each.survival.connected[point]) for each in policies)])
    headings = ["After hours", *(each.policy for each in policies)]
    return Facts(rows, "Share of the runs still connected", headings)


def _whole_percent(share: float) -> str:
    return f"{share if share in (0, 1) else min(max(share, 0.01), 0.99):.0%}"
