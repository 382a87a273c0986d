"""What was learnt from a log, as the rows of ``fit``."""

import numpy as np
from scipy.special import gammainc, gammaincinv

from netnines.model.bulk import records_of
from netnines.model.doubt import Z_95
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.outages import DAY, HOUR, OutageLog, spelled
from netnines.results.fit import Cause, FailTogether, FittedElement, StormDay
from netnines.results.quantity import Quantity
from netnines.study.outages.intervals import Floats, Ints
from netnines.study.outages.learn import History, Learnt
from netnines.study.outages.watch import Watch

_FALSE_ALARMS, _TIMES_THE_USUAL = 0.05, 2


def element_rows(learnt: Learnt) -> list[FittedElement]:
    """Those that are worse than their class come first, then those that are down longest."""
    history, estimates = learnt.history, learnt.estimates
    own, rates = estimates.outages, estimates.rates
    expected = rates.of_class * estimates.up_hours
    is_worse = (
        gammainc(own / estimates.burst, expected / estimates.burst) * np.isfinite(expected).sum()
        < _FALSE_ALARMS
    )
    is_worse &= (own > 1) & (own >= _TIMES_THE_USUAL * expected)
    hours, count = estimates.repairs.hours, own.copy()
    rate, variance = np.nan_to_num([rates.mean, rates.variance * rates.mean**2])
    down = rate * hours
    for row, found in enumerate(history.together, history.first_set):
        for column in (count, rate, variance, down):
            column[found.members] += column[row]
    rows = np.flatnonzero(rate[: history.first_set])
    rows = rows[np.lexsort((-down[rows], ~is_worse[rows]))]
    shape = 1 / (variance[rows] / rate[rows] ** 2 + estimates.storm_variances[0])
    factors = (gammaincinv(shape, share) / shape for share in (0.05, 0.95))
    wider = np.exp(Z_95 * np.sqrt(estimates.repair_variance[rows]))
    elements = [history.elements[row] for row in rows.tolist()]
    return records_of(
        FittedElement,
        len(rows),
        id=[each.id for each in elements],
        kind=[each.table[:-1] for each in elements],
        class_=[history.priors[row].name or None for row in rows.tolist()],
        outages=count[rows].tolist(),
        failures_per_year=_quantities(rate[rows] * HOURS_PER_YEAR, *factors),
        mttr_hours=_quantities(down[rows] / rate[rows], 1 / wider, wider),
        expected=np.nan_to_num(expected[rows]).tolist(),
        worse_than_class=is_worse[rows].tolist(),
    )


def _quantities(value: Floats, lower: Floats, upper: Floats) -> list[Quantity]:
    """The ends are given as multiples of the value."""
    ends = {"lower": value * np.minimum(lower, 1), "upper": value * np.maximum(upper, 1)}
    columns = {name: each.tolist() for name, each in {"value": value, **ends}.items()}
    return records_of(Quantity, len(value), **columns)


def together_rows(history: History) -> list[FailTogether]:
    rows = []
    for group, found in zip(history.elements[history.first_set :], history.together, strict=True):
        members = [history.elements[each] for each in found.members]
        ids, kinds = [each.id for each in members], [each.table[:-1] for each in members]
        rows.append(FailTogether(ids, found.outages, found.expected, group.id, kinds))
    return sorted(rows, key=lambda row: -row.outages)


def storm_rows(history: History, days: Ints) -> list[StormDay]:
    evidence = history.evidence
    stormy = np.isin(evidence.start // DAY, days)
    which = np.searchsorted(days, evidence.start[stormy] // DAY)
    counts, hours = np.bincount(which), np.bincount(which, evidence.hours[stormy])
    rows = map(StormDay, map(spelled, (days * DAY).tolist()), counts.tolist(), hours.tolist())
    return sorted(rows, key=lambda row: -row.down_hours)


def cause_rows(log: OutageLog, watch: Watch) -> list[Cause]:
    if not any(log.causes):
        return []
    seconds = np.minimum(log.end, watch.end) - np.maximum(log.start, watch.start)
    cause = log.cause[watch.is_counted]
    counts, hours = np.bincount(cause), np.bincount(cause, seconds[watch.is_counted] / HOUR)
    rows = map(Cause, log.causes, counts.tolist(), hours.tolist())
    return sorted((row for row in rows if row.tickets), key=lambda row: -row.down_hours)
