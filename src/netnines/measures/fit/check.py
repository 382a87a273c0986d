"""The check of the model: what the log cost when replayed, beside what is predicted."""

import datetime
from itertools import pairwise
from typing import Any

import numpy as np

from netnines.measures.fit.replay import Replay, replay
from netnines.measures.fit.simulation import period_downtimes
from netnines.measures.uncertainty.ranges import range_of
from netnines.model.budget import Budget, OutOfBudget
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.outages import DAY, EPOCH, HOUR, spelled
from netnines.model.remarks import Remark, assumption
from netnines.results.fit import Year
from netnines.results.measures import Measured, six_measures
from netnines.results.plausible import SixMeasures
from netnines.results.quantity import Quantity
from netnines.services.service import Service
from netnines.study.outages.intervals import Floats, Ints, Outages
from netnines.study.outages.learn import History, Learnt

_RARE = 0.025
_LUCK_SECONDS = 10.0


def checked(
    service: Service, learnt: Learnt, model: Measured, storms: Ints, budget: Budget
) -> tuple[dict[str, Any], list[Remark]]:
    """As fields of a Fit."""
    watch, outages = learnt.history.watch, _outages_of(service, learnt.history)
    whole = np.array([watch.start, watch.end])
    try:
        history = calm = replay(service, outages, watch.start, watch.end, budget)
        if len(storms):
            calm = replay(
                service,
                outages.at(~np.isin(outages.start // DAY, storms)),
                watch.start,
                watch.end,
                budget,
            )
    except OutOfBudget:
        lacking = assumption("list-cut-short", "A limit came before the log was replayed.")
        return {"years": [], **dict.fromkeys(("observed", "more_than_luck", "storm_share"))}, [
            lacking
        ]
    (down,), (starts,) = history.totals(whole)
    share, hourly = float(down / np.ptp(whole)), float(starts * HOUR / np.ptp(whole))
    observed = six_measures(*map(Quantity.exactly, (1 - share, share, hourly)))
    years = _years(service, learnt, model, history, budget.at_most(_LUCK_SECONDS))
    return {
        "observed": SixMeasures(**observed),
        "years": years,
        "more_than_luck": years[-1].more_than_luck,
        "storm_share": float(max(1 - calm.totals(whole)[0][0] / down, 0)) if down else None,
    }, []


def _outages_of(service: Service, history: History) -> Outages:
    """By the service's elements. One that is taken as perfect stays up, as on a battery."""
    numbers = {
        (service.kind(number) + "s", name): number
        for number, name in enumerate(service.ids)
        if service.failures[number].down
    }
    number = np.array([numbers.get((each.table, each.id), -1) for each in history.elements])
    outages = history.watch.outages
    element = number[outages.element]
    hidden = np.zeros(len(service.ids))
    for at, (hours, _) in service.batteries.items():
        hidden[at] = hours * HOUR
    start = outages.start + hidden[element]
    return Outages(element, start, outages.end).at((element >= 0) & (start < outages.end))


def _years(
    service: Service, learnt: Learnt, model: Measured, history: Replay, budget: Budget
) -> list[Year]:
    """Each calendar year and, where there are several, the whole period."""
    first, last = history.times[[0, -1]].tolist()
    numbers = range(int(spelled(first)[:4]) + 1, int(spelled(last - 1)[:4]) + 1)
    new_years = [(datetime.datetime(year, 1, 1) - EPOCH).total_seconds() for year in numbers]
    periods = [(spelled(each[0])[:4], *each) for each in pairwise([first, *new_years, last])]
    if new_years:
        periods.append(("all", first, last))
    luck: dict[int, Floats | None] = {}
    lengths = {round((end - start) / DAY / 4): end - start for _, start, end in periods}
    for done, (key, seconds) in enumerate(lengths.items()):  # leap years are like the others
        limits = budget.share(1 / (len(lengths) - done))
        downtimes = period_downtimes(service, seconds, learnt.repair_lengths or [1.0], limits)
        luck[key] = None if downtimes is None else downtimes / seconds
    rows = []
    for name, start, end in periods:
        (down,), (starts,) = history.totals(np.array([start, end]))
        minutes, shares = (end - start) / 60, luck[round((end - start) / DAY / 4)]
        yearly = model.outages_per_year
        rows.append(
            Year(
                year=name,
                days=round((end - start) / DAY, 1),
                observed_minutes=float(down / 60),
                predicted_minutes=model.unavailability.value * minutes,
                by_luck_minutes=None if shares is None else range_of(shares * minutes),
                more_than_luck=None if shares is None else _is_rare(down / (end - start), shares),
                observed_outages=float(starts),
                predicted_outages=None
                if yearly is None
                else yearly.value * minutes / 60 / HOURS_PER_YEAR,
            )
        )
    return rows


def _is_rare(share: float, shares: Floats) -> bool:
    is_same = np.isclose(shares, share, rtol=1e-6, atol=0)
    return bool(
        min(np.mean(is_same | (shares > share)), np.mean(is_same | (shares < share))) < _RARE
    )
