"""Each element's rate and repair time, from its prior and its failures, and how sure they are."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from netnines.formats.outages.times import numbered
from netnines.model.doubt import Z_95, Doubt, Factor, Law, Term
from netnines.model.failure import HOURS_PER_YEAR, FailureData
from netnines.model.options.shared import DEFAULT_REPAIR_HOURS
from netnines.model.outages import DAY, HOUR
from netnines.study.elements.failure_data import Resolver
from netnines.study.outages.intervals import Floats, Ints
from netnines.study.outages.priors import Prior
from netnines.study.outages.rates import Counts, RateModel, Rates, unpooled
from netnines.study.outages.repairs import repairs_of
from netnines.study.outages.storms import burst_size, storm_variances
from netnines.study.outages.together import Failures
from netnines.study.outages.watch import Watch

_TRUST = {"stated": 2.0, "length": 0.5, "none": 0.5}  # in outages
_NO_PRIOR = 1e-9  # as the shape of a gamma
_SHORTEST = 0.01  # of the mean length, so that no element is perfect


class Evidence(NamedTuple):
    """The failures that began in the period, and for each element the hours up and down."""

    element: Ints
    start: Floats
    hours: Floats
    is_finished: np.ndarray
    up_hours: Floats
    down_hours: Floats

    @classmethod
    def of(cls, failures: Failures, watch: Watch, count: int) -> "Evidence":
        """What outlasts a shared failure is the element's own downtime, and no further failure."""
        element, start, end = failures.outages
        begin = np.maximum(start, failures.explained_until)
        hours = np.maximum(np.minimum(end, watch.end) - begin, 0) / HOUR
        is_new = start >= watch.start
        down = np.bincount(element[is_new], hours[is_new], count)
        since = np.append(watch.since, [watch.start] * (count - len(watch.since)))
        out = np.minimum(end, watch.end) - np.maximum(start, watch.start)
        up = np.maximum(watch.end - since - np.bincount(element, out, count), 0) / HOUR
        own = failures.is_own & is_new
        return cls(element[own], start[own], hours[own], end[own] <= watch.end, up, down)


class Estimates:
    """Arrays by element. The mean rate is NaN for an element of which the log tells nothing.

    Elements that were not watched have no hours, and change nothing for the others.
    """

    def __init__(
        self, priors: Sequence[Prior], evidence: Evidence, watch: Watch, resolver: Resolver
    ) -> None:
        self.priors, self._cut_km = priors, resolver.cut_km
        unwatched = 0, len(priors) - len(evidence.up_hours)
        self.up_hours = np.pad(evidence.up_hours, unwatched)
        self.outages = np.bincount(evidence.element, minlength=len(priors))
        self._learn_repairs(evidence, np.pad(evidence.down_hours, unwatched), resolver)
        self.burst = burst_size(evidence.element, evidence.start, (watch.end - watch.start) / DAY)
        self.rates = self._learn_rates()
        lengths = evidence.hours / self.repairs.hours[evidence.element]
        of_count, of_length = storm_variances(evidence.start, lengths, watch.start, watch.end)
        by_bursts = (self.burst - 1) / max(len(lengths), 1)  # which the rates hold already
        self.storm_variances = max(of_count - by_bursts, 0), of_length

    def _learn_repairs(self, evidence: Evidence, down_hours: Floats, resolver: Resolver) -> None:
        element, lengths = (
            each[evidence.is_finished] for each in (evidence.element, evidence.hours)
        )
        usual = down_hours.sum() / max(len(lengths), 1)
        if not len(lengths):
            usual += resolver.repair_hours or DEFAULT_REPAIR_HOURS
        keys = ((each.table, bool(each.repair_hours), each.name) for each in self.priors)
        pools, self._repair_pool = numbered(keys)
        expected = np.array([each.repair_hours or usual for each in self.priors])
        family = numbered(each[:2] for each in pools)[1]
        is_stated = np.array([each[1] for each in pools])
        self._repaired = np.bincount(self._repair_pool[element], minlength=len(pools)) > 0
        self.repairs = repairs_of(
            element, lengths, down_hours, expected, self._repair_pool, family, is_stated
        )

    def _learn_rates(self) -> Rates:
        families, family = numbered(each[:2] for each in self.priors)
        failed = {self.priors[each].table for each in np.flatnonzero(self.outages).tolist()}
        # A group's failure would show in its links' tickets.
        covered = {*failed, "groups"} if "links" in failed else failed
        found = np.full((len(Rates._fields), len(family)), np.nan)
        for number, (table, basis) in enumerate(families):
            rows = np.flatnonzero(family == number)
            is_idle = basis == "none" and not self.outages[rows].any()
            if (
                table in covered
                and basis != "never up"
                and not is_idle
                and self.up_hours[rows].any()
            ):
                found[:, rows] = self._family_rates(rows, basis)
        return Rates(*found)

    def _family_rates(self, rows: Ints, basis: str) -> Rates:
        priors, hours = [self.priors[row] for row in rows.tolist()], self.up_hours[rows]
        classes, pool = numbered(each.name for each in priors)
        length, expected = np.ones(len(rows)), np.full(len(rows), 1 / HOURS_PER_YEAR)
        km = np.array([each.km for each in priors], float)
        if basis in ("stated", "error factor"):
            repairs = zip(priors, self.repairs.hours[rows].tolist(), strict=True)
            expected = np.array([x.rate or x.odds / (x.repair_hours or h) for x, h in repairs])
        elif (is_measured := (km > 0) & (hours > 0)).any():
            mean_km = km[is_measured].mean()
            length = np.maximum(np.nan_to_num(km / mean_km, nan=1.0), _SHORTEST)
            expected *= mean_km / self._cut_km
        counts = Counts(pool, expected, length, self.outages[rows] / self.burst, hours / self.burst)
        if basis == "together":
            return unpooled(counts, np.full(len(rows), _NO_PRIOR))
        if basis == "error factor":  # the gamma with about that lognormal's median and spread
            spread = np.log([each.error_factor for each in priors]) / Z_95
            shape = 1 / np.maximum(spread**2, _NO_PRIOR) + 0.5
            return unpooled(counts._replace(expected=expected * shape / (shape - 1 / 3)), shape)
        watched = Counts._make(each[hours > 0] for each in counts)
        return RateModel(watched, len(classes), _TRUST[basis]).rates(counts)

    def data(self) -> list[FailureData | None]:
        pairs = zip(self.rates.mean.tolist(), self.repairs.hours.tolist(), strict=True)
        return [None if math.isnan(rate) else FailureData(None, None, rate, h) for rate, h in pairs]

    @property
    def repair_variance(self) -> Floats:
        of_pool = self.repairs.pool_variance[self._repair_pool]
        return np.asarray(of_pool + self.repairs.own_variance + self.storm_variances[1])

    def doubt(self, row: int, label: str) -> Doubt:
        prior, rates, pool = self.priors[row], self.rates, self._repair_pool[row]
        family = f"{prior.table} with stated data" if prior.basis == "stated" else prior.table
        whose = f"{family} of class {prior.name}" if prior.name else family
        if prior.basis == "together":
            whose = "the elements that fail together"
        storm_rate, storm_repair = map(_spread, self.storm_variances)
        own_rate = Factor(f"the failure rate of {label}", "gamma", _spread(rates.own_variance[row]))
        level = Factor(f"the failure rate of {whose}", "gamma", _spread(rates.level_variance[row]))
        by_length = Factor(f"how far length decides the rate of {family}", "lognormal", 1.0)
        own_spread, spread = self.repairs.own_variance[row], self.repairs.pool_variance[pool]
        law: Law = "inverse gamma" if self._repaired[pool] else "lognormal"
        terms = (
            Term(own_rate, rate=1),
            Term(level, rate=float(rates.level_power[row])),
            Term(by_length, rate=float(rates.length_power[row])),
            Term(Factor("how often storms come", "inverse gamma", storm_rate), rate=1),
            Term(Factor(f"the repair time of {label}", "lognormal", _spread(own_spread)), repair=1),
            Term(Factor(f"the repair time of {whose}", law, _spread(spread)), repair=1),
            Term(Factor("the repair time in storms", "lognormal", storm_repair), repair=1),
        )
        return tuple(each for each in terms if each.factor.spread and (each.rate or each.repair))


def _spread(variance: float) -> float:
    """Rounded, so that both sides of a comparison name the same factor."""
    return round(math.sqrt(variance), 5)
