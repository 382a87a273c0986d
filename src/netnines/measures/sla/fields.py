"""A contract's figures in the result's units."""

from collections.abc import Iterable
from typing import Any

import numpy as np

from netnines.engine.sla.distribution import Curve
from netnines.engine.sla.figures import Contract, Figures
from netnines.model.typed import EXACT, as_share
from netnines.results.quantity import Quantity
from netnines.results.sla import Exceedance, SiteSla

_TIE = 1e-9  # a fixed repair that just uses up the allowance is no miss, however it is rounded
_MOST_POINTS = 100
_FLAT = 0.97


def allowed_hours(target: object, period: float) -> float:
    return float(EXACT.subtract(1, as_share(target) or 0)) * period


def missed_above(target: object, period: float) -> float:
    return allowed_hours(target, period) * (1 + _TIE)


def period_fields(contract: Contract, figures: Figures, target: object) -> dict[str, Any]:
    """Those of ``PeriodFigures``."""
    period, stated = contract.period, target is not None
    return {
        "target": float(as_share(target) or 0) if stated else None,
        "allowed_downtime_minutes": 60 * allowed_hours(target, period) if stated else None,
        "miss_probability": figures.miss,
        "mean_downtime_minutes": figures.mean.scaled(60),
        "downtime_percentiles_minutes": {
            str(each): hours.scaled(60) for each, hours in figures.percentiles.items()
        },
        "expected_credit": figures.credit if contract.credits else None,
        "best_target": _availability(figures.at_risk, period),
        "can_sign": _is_within(figures.miss, contract.risk),
        "long_run_availability": _availability(figures.mean, period),
    }


def can_sign_all(sites: Iterable[SiteSla]) -> bool | None:
    """An average can hide a site that misses, so each must be signed for by itself."""
    answers = {site.can_sign for site in sites}
    if False in answers:
        return False
    return None if None in answers else True


def _is_within(chance: Quantity, risk: float) -> bool | None:
    if chance.lower <= risk < chance.upper:
        return None
    return chance.upper <= risk


def _availability(hours_down: Quantity, period: float) -> Quantity:
    ends = hours_down.value, hours_down.upper, hours_down.lower
    return Quantity(*(1 - hours / period for hours in ends))


def exceedance(curve: Curve, allowance: float) -> list[Exceedance]:
    """The curve at 0, and from where it begins to fall for as far as it is known."""
    edges, (value, lower, upper) = curve.edges, curve.chances
    known = np.flatnonzero(lower > upper / 3)
    falls = edges[np.argmax(value < _FLAT * value[0])]
    shown = known[edges[known] >= max(min(falls, allowance or falls) / 2, edges[1])]
    step = 1 + len(shown) // _MOST_POINTS
    return [Exceedance(60 * float(edges[edge]), curve.at(edge)) for edge in [0, *shown[::step]]]
