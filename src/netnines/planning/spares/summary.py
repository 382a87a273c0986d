"""Means, confidence intervals and survival curves from simulated runs."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from netnines.planning.spares.simulation import Outcomes
from netnines.planning.spares.situation import Situation
from netnines.results.quantity import Quantity
from netnines.results.spares import Performance, Survival

_Sample = NDArray[np.float64]

_Z = 1.959963984540054
_STUDENT = (math.inf, 12.7063, 4.3027, 3.1825, 2.7765, 2.5706, 2.4470, 2.3647, 2.3061, 2.2622)
_CURVE_POINTS = 100
_CURVE_REACH = 0.995  # the curve by hours ends when this share of the disconnections has come
_NOTHING = Quantity.exactly(0.0)


def summarize(
    situation: Situation, policies: Sequence[str], outcomes: Outcomes
) -> list[Performance]:
    """One Performance a policy. ``policies`` starts with the chosen one and includes 'none'."""
    most = situation.live_count
    chosen, bare = outcomes[:, 0, 0], outcomes[:, policies.index("none"), 0]
    times = _curve_times(outcomes[:, :, 1])
    round_numbers = np.arange(outcomes[:, :, 0].max() + 1)
    performances = []
    for index, policy in enumerate(policies):
        rounds, hours, fixed = outcomes[:, index].T
        lasted = np.isinf(hours)
        idle = policy == "none" or not situation.spares
        alike = not index or not situation.spares
        performances.append(
            Performance(
                policy=policy,
                mean_rounds=mean_count(rounds, min(1, most), most),
                mean_hours=Quantity.exactly(math.inf) if lasted.any() else mean(hours),
                mean_fixed=_NOTHING if idle else mean_count(fixed, 0, situation.spares),
                efficiency=ratio(rounds - bare, fixed),
                rounds_gained=_NOTHING if idle else mean_count(rounds - bare, 0, most),
                rounds_behind=_NOTHING if alike else mean_count(chosen - rounds, -most, most),
                never_disconnected=_share(int(lasted.sum()), len(lasted)),
                survival=_survival(hours, times),
                survival_by_round=_survival(np.where(lasted, math.inf, rounds), round_numbers),
            )
        )
    return performances


def mean(sample: _Sample) -> Quantity:
    """The mean of figures that are not negative."""
    return _around(float(sample.mean()), _margin(sample), 0, math.inf)


def mean_count(sample: _Sample, least: float, most: float) -> Quantity:
    """The mean of whole numbers. Runs that all agree do not prove that no other can differ."""
    rule_of_three = 3 / len(sample)
    return _around(float(sample.mean()), max(_margin(sample), rule_of_three), least, most)


def ratio(dividends: _Sample, divisors: _Sample) -> Quantity | None:
    """The ratio of two means of paired whole numbers, by the delta method."""
    divisor = float(divisors.mean())
    if not divisor:
        return None
    value = float(dividends.mean()) / divisor
    margin = max(_margin(dividends - value * divisors), 3 / len(divisors))
    return _around(value, margin / divisor, 0, math.inf)


def _around(value: float, margin: float, least: float, most: float) -> Quantity:
    return Quantity(value, float(max(value - margin, least)), float(min(value + margin, most)))


def _margin(sample: _Sample) -> float:
    """Half the width of Student's 95% interval."""
    freedom = len(sample) - 1
    if not freedom:
        return math.inf
    scale = float(np.abs(sample).max()) or 1.0  # squares of very long times would overflow
    return student(freedom) * scale * float((sample / scale).std(ddof=1)) / math.sqrt(len(sample))


def student(freedom: int) -> float:
    """The 97.5% point of Student's distribution: a table, then Fisher's expansion."""
    if freedom < len(_STUDENT):
        return _STUDENT[freedom]
    z = _Z
    terms = (
        z,
        (z**3 + z) / 4,
        (5 * z**5 + 16 * z**3 + 3 * z) / 96,
        (3 * z**7 + 19 * z**5 + 17 * z**3 - 15 * z) / 384,
    )
    return math.fsum(term / freedom**power for power, term in enumerate(terms))


def _share(count: int, runs: int) -> Quantity:
    """A share of the runs, with Wilson's interval."""
    centre = (count + _Z**2 / 2) / (runs + _Z**2)
    margin = _Z * math.sqrt(count * (runs - count) / runs + _Z**2 / 4) / (runs + _Z**2)
    return Quantity(
        count / runs, centre - margin if count else 0.0, centre + margin if count < runs else 1.0
    )


def _curve_times(hours: _Sample) -> _Sample:
    """One set of times for all the policies, so that their curves can be laid side by side."""
    ends = [column[np.isfinite(column)] for column in hours.T]
    reach = max((np.quantile(each, _CURVE_REACH) for each in ends if len(each)), default=0)
    return np.linspace(0.0, float(reach), _CURVE_POINTS + 1 if reach else 1)


def _survival(ends: _Sample, after: _Sample) -> Survival:
    counts = len(ends) - np.searchsorted(np.sort(ends), after, side="right")
    shares = [_share(count, len(ends)) for count in counts.tolist()]
    return Survival(
        after=after.tolist(),
        connected=[share.value for share in shares],
        lower=[share.lower for share in shares],
        upper=[share.upper for share in shares],
    )
