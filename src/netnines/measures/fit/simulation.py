"""Made-up histories of a whole network, which show what luck alone can do to a period."""

import math
from collections.abc import Sequence

import numpy as np

from netnines.measures.fit.replay import replay, undirected_supply
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.outages import HOUR
from netnines.services.service import Service
from netnines.study.outages.intervals import Floats, Outages

_MOST_PERIODS, _FEWEST_PERIODS, _BATCHES = 4000, 20, 4
_MOST_OUTAGES, _MOST_ONE_BY_ONE = 60_000, 5_000


def period_downtimes(
    service: Service, seconds: float, lengths: Sequence[float], budget: Budget
) -> Floats | None:
    """The seconds that the service is down in each of many periods; None if too few can be made.

    A repair takes its element's mean times one of the ``lengths``, which are scaled to a mean of 1.
    """
    failures = service.failures
    if any(each.frequency is None for each in failures):
        return None
    failing = np.array([at for at, each in enumerate(failures) if each.frequency], np.int64)
    rate = np.array([failures[at].rate for at in failing], float) / HOUR
    # Outages of one element may overlap here, so each is a little shorter than a repair.
    mean = np.array([-math.log1p(-min(failures[at].down, 1 - 1e-9)) for at in failing]) / rate
    scaled = np.array(lengths) / np.mean(lengths)
    most = _MOST_OUTAGES if undirected_supply(service) else _MOST_ONE_BY_ONE
    periods = int(min(_MOST_PERIODS, most / max(rate.sum() * seconds, 1)))
    if periods < _FEWEST_PERIODS:
        return None
    edges = seconds * np.arange(math.ceil(periods / _BATCHES) + 1)
    before = np.minimum(mean * scaled.max(), edges[-1])  # so that the first period is like any
    random, found = np.random.default_rng(budget.seed), list[float]()
    try:
        for _ in range(_BATCHES):
            budget.check()
            which = np.repeat(np.arange(len(failing)), random.poisson(rate * (before + edges[-1])))
            start = random.uniform(-before[which], edges[-1])
            end = start + mean[which] * random.choice(scaled, len(which))
            history = replay(service, Outages(failing[which], start, end), 0, edges[-1], budget)
            found += history.totals(edges)[0].tolist()
    except OutOfBudget:
        pass
    return np.array(found) if len(found) >= _FEWEST_PERIODS else None
