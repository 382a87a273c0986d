"""From a sample of figures to ranges, and to the inputs that widen them most."""

import numpy as np

from netnines.measures.uncertainty.draws import Floats
from netnines.measures.uncertainty.sample import Known, Sample
from netnines.model.errors import counted
from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR
from netnines.model.remarks import Remark, assumption
from netnines.results.plausible import SixMeasures, UncertainInput
from netnines.results.quantity import Quantity

_MOST_INPUTS, _LEAST_SHARE = 5, 0.01
_LOG_OF_NOTHING = -600


def measures_of(known: Known, logs: Floats) -> list[Floats | None]:
    """The six, by draw."""
    odds, frequency = np.where(logs < _LOG_OF_NOTHING, 0.0, np.exp(logs))
    up = np.where(logs[0] > -_LOG_OF_NOTHING, 0.0, 1 / (1 + odds))
    down = odds / (1 + odds)
    if known.outages_per_hour is None:
        return [up, down, down * MINUTES_PER_YEAR, None, None, None]
    with np.errstate(divide="ignore", invalid="ignore"):
        means = [np.where(each > 0, each / frequency, 0.0) for each in (up, down)]
    return [up, down, down * MINUTES_PER_YEAR, frequency * HOURS_PER_YEAR, *means]


def range_of(values: Floats) -> Quantity:
    return Quantity(*np.quantile(values, [0.5, 0.05, 0.95], method="nearest").tolist())


def ranges_of(known: Known, logs: Floats) -> SixMeasures:
    """Where the bounds of the figure itself are wide, they widen its ranges."""
    ranges = [None if each is None else range_of(each) for each in measures_of(known, logs)]
    up, down = ranges[0], ranges[1]
    assert up is not None and down is not None
    if (own := known.unavailability).lower < own.upper:
        low, high = down.lower * own.lower / own.value, min(down.upper * own.upper / own.value, 1)
        least, most = max(up.lower - (high - down.upper), 0), min(up.upper + (down.lower - low), 1)
        up, down = Quantity(up.value, least, most), Quantity(down.value, low, high)
    return SixMeasures(up, down, down.scaled(MINUTES_PER_YEAR), *ranges[3:])


def changes_of(before: Known, after: Known, sample: Sample) -> tuple[SixMeasures, Floats]:
    """The ranges of after less before, and that change in the unavailability by draw."""
    was, now = measures_of(before, sample.logs[0]), measures_of(after, sample.logs[1])
    changes = [
        b - a if a is not None and b is not None and np.isfinite([a, b]).all() else None
        for a, b in zip(was, now, strict=True)
    ]
    assert changes[1] is not None
    down = range_of(changes[1])
    rest = (None if each is None else range_of(each) for each in changes[3:])
    return SixMeasures(-down, down, down.scaled(MINUTES_PER_YEAR), *rest), changes[1]


def inputs_of(sample: Sample, values: Floats) -> list[UncertainInput]:
    """By the square of each factor's correlation with the ranks of the values."""
    if not np.ptp(values):
        return []
    ranks = np.argsort(np.argsort(values))
    normal = np.sort(np.random.default_rng(0).standard_normal(len(values)))[ranks]
    shares: dict[str, float] = {}
    for number, logs in sample.draws.kept.items():
        name = sample.draws.factors[number].name
        shares[name] = shares.get(name, 0) + float(np.corrcoef(logs, normal)[0, 1]) ** 2
    worst = sorted(shares.items(), key=lambda each: -each[1])[:_MOST_INPUTS]
    return [UncertainInput(name, min(share, 1)) for name, share in worst if share >= _LEAST_SHARE]


def remarks_of(sample: Sample) -> list[Remark]:
    if not sample.draws.factors:
        said = (
            "The failure data are all stated and none has an error_factor, so they count as sure."
        )
        return [assumption("data-taken-as-sure", said)]
    if sample.is_settled:
        return []
    said = "The plausible ranges are rough: they rest on the likeliest cuts, and on "
    return [assumption("rough-ranges", said + f"{counted(sample.solved, 'draw')} solved in full.")]
