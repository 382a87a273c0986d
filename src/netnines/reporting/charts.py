"""The charts, as Plotly figures. No name of the user's goes into one."""

import math
from collections.abc import Sequence
from typing import Any

from netnines.results import wording
from netnines.results.capacity import Capacity, CapacityLevel
from netnines.results.design import Design
from netnines.results.quantity import Quantity
from netnines.results.result import Result
from netnines.results.sla import Sla
from netnines.results.sla_wording import chance, duration, period_name
from netnines.results.spares import Performance, SparePlan
from netnines.views.design import recommended
from netnines.views.sla import has_several_targets

# Okabe and Ito's colours, each with a dash of its own.
_LINES = (("#0072b2", "solid"), ("#d55e00", "dash"), ("#009e73", "dashdot"), ("#55626e", "dot"))
_BLUE, _ORANGE = _LINES[0][0], _LINES[1][0]
_MOST_MARKERS = 60
_MOST_POINTS = 2000


def chart(result: Result) -> dict[str, Any] | None:
    """A point with ``customdata`` selects that row of the result's first table."""
    if isinstance(result, Capacity):
        return _capacity_curve(result.distribution or [])
    if isinstance(result, Design) and (result.front or result.alternatives):
        return _design_front(result)
    if isinstance(result, SparePlan) and result.policies:
        return _survival_curves(result.policies)
    return _exceedance_curve(result) if isinstance(result, Sla) else None


def _capacity_curve(levels: Sequence[CapacityLevel]) -> dict[str, Any] | None:
    """The chance of having less than each level. A need between two levels is the higher one's."""
    levels = [level for level in reversed(levels) if level.unavailability.upper > 0]
    if not levels:
        return None
    levels = levels[:: -1 - len(levels) // _MOST_POINTS][::-1]
    texts = [
        f"Less than {wording.percent(Quantity.exactly(each.share), 4)}: "
        f"{wording.probability(each.unavailability, 3)}"
        for each in levels
    ]
    chances = [level.unavailability for level in levels]
    steps = _steps([100 * level.share for level in levels], chances, texts, "vh")
    start = _line([0, steps["x"][0]], [chances[0].value] * 2, {"color": _BLUE})
    title = {"text": "Share of the full capacity that is needed"}
    x_axis = {"title": title, "ticksuffix": "%", "range": [0, 103]}
    return _figure([start, steps], x_axis, _y_axis("Chance of having less", chances))


def _design_front(result: Design) -> dict[str, Any]:
    points = sorted(result.front + result.alternatives, key=lambda point: point.cost)
    downtimes = [point.downtime_minutes_per_year for point in points]
    texts = [
        f"Pay {wording.amount(point.cost)}: down {wording.minutes(downtime)} a year"
        for point, downtime in zip(points, downtimes, strict=True)
    ]
    steps = _steps([point.cost for point in points], downtimes, texts, "hv")
    traces = [{**steps, "customdata": list(range(len(points)))}]
    if pick := recommended(result):
        star = {"symbol": "star", "size": 17, "color": _ORANGE}
        place = {"x": [pick.cost], "y": [pick.downtime_minutes_per_year.value]}
        # The curve comes down to the star and leaves it to the right, so these sides are clear.
        side = "middle left" if pick.cost > points[-1].cost / 2 else "top right"
        label = {"text": ["Recommended"], "textposition": side, "hoverinfo": "skip"}
        traces.append({**place, "mode": "markers+text", "marker": star, **label})
    x_axis = {"title": {"text": f"Cost ({result.cost_unit})" if result.cost_unit else "Cost"}}
    return _figure(traces, x_axis, _y_axis("Downtime a year (minutes)", downtimes))


def _survival_curves(policies: Sequence[Performance]) -> dict[str, Any]:
    traces = []
    for each, (colour, dash) in zip(policies, _LINES, strict=False):
        curve = each.survival
        shares = map(Quantity, curve.connected, curve.lower, curve.upper)
        texts = [
            f"{each.policy}: {wording.percent(share)} after {after:,.4g} hours"
            for after, share in zip(curve.after, shares, strict=True)
        ]
        band = _line(curve.after + curve.after[::-1], curve.upper + curve.lower[::-1], {"width": 0})
        line = _line(curve.after, curve.connected, {"color": colour, "dash": dash})
        traces += [
            {**band, "fill": "toself", "fillcolor": colour, "opacity": 0.15},
            {**line, "name": each.policy, "showlegend": True, "text": texts, "hoverinfo": "text"},
        ]
    y_axis = {"title": {"text": "Still connected"}, "tickformat": ".0%", "range": [0, 1.03]}
    return _figure(traces, {"title": {"text": "Hours without repairs"}}, y_axis)


def _exceedance_curve(result: Sla) -> dict[str, Any] | None:
    """The chance that a period passes each downtime, with the target's place on it."""
    points = [each for each in result.exceedance if each.downtime_minutes]
    if not points:
        return None
    x, chances = [each.downtime_minutes for each in points], [each.probability for each in points]
    texts = [
        f"More than {duration(Quantity.exactly(minutes))}: {chance(each)}"
        for minutes, each in zip(x, chances, strict=True)
    ]
    ends = [each.upper for each in chances] + [each.lower for each in reversed(chances)]
    line = _line(x, [each.value for each in chances], {"color": _BLUE})
    traces = [
        {
            **_line(x + x[::-1], ends, {"width": 0}),
            "fill": "toself",
            "fillcolor": _BLUE,
            "opacity": 0.2,
        },
        {**line, "text": texts, "hoverinfo": "text"},
    ]
    allowed, miss = result.allowed_downtime_minutes, result.miss_probability
    if allowed and miss.lower > 0 and not has_several_targets(result):
        star = {"symbol": "star", "size": 17, "color": _ORANGE}
        label = {"text": ["Target"], "textposition": "bottom center", "hoverinfo": "skip"}
        traces.append(
            {"x": [allowed], "y": [miss.value], "mode": "markers+text", "marker": star, **label}
        )
    x_axis = {
        "title": {"text": f"Downtime in a {period_name(result.period)} (minutes)"},
        "type": "log",
        "dtick": 1,
    }
    return _figure(traces, x_axis, _y_axis("Chance of more", chances))


def _line(x: Sequence[float], y: Sequence[float], style: dict[str, Any]) -> dict[str, Any]:
    return {"x": x, "y": y, "mode": "lines", "line": style, "hoverinfo": "skip"}


def _steps(
    x: Sequence[float], y: Sequence[Quantity], texts: Sequence[str], shape: str
) -> dict[str, Any]:
    trace = _line(x, [each.value for each in y], {"color": _BLUE, "shape": shape})
    trace |= {"text": texts, "hoverinfo": "text"}
    if len(x) <= _MOST_MARKERS:
        trace["mode"] = "lines+markers"
    if any(each.upper > 1.01 * each.lower for each in y):
        trace["error_y"] = {
            "array": [each.upper - each.value for each in y],
            "arrayminus": [each.value - each.lower for each in y],
            "thickness": 1,
            "width": 2,
        }
    return trace


def _y_axis(title: str, quantities: Sequence[Quantity]) -> dict[str, Any]:
    least, most = (pick(each.value for each in quantities) for pick in (min, max))
    if 0 < 100 * least < most:
        decades = math.log10(most) - math.log10(least)
        ticks = {"exponentformat": "power", "dtick": math.ceil(decades / 7)}
        return {"title": {"text": title}, "type": "log", **ticks}
    return {"title": {"text": title}, "rangemode": "tozero", "exponentformat": "power"}


def _figure(
    traces: Sequence[dict[str, Any]], x_axis: dict[str, Any], y_axis: dict[str, Any]
) -> dict[str, Any]:
    axis: dict[str, Any] = {
        "ticklabelstandoff": 4,
        "gridcolor": "#e3e8ec",
        "zeroline": False,
        "automargin": True,
        "fixedrange": True,
    }
    return {
        "data": [{"showlegend": False, **trace} for trace in traces],
        "layout": {
            "xaxis": {**axis, "exponentformat": "none", **x_axis},
            "yaxis": {**axis, **y_axis},
            "margin": {"l": 10, "r": 10, "t": 10, "b": 10},
            "legend": {"orientation": "h", "x": 1, "xanchor": "right", "y": 1, "yanchor": "bottom"},
            "hovermode": "closest",
            "hoverdistance": 40,
            "dragmode": False,
        },
    }
