"""The interruptions that switching ends, summed over single faults.

A fault cuts off less at each stage. What the last stage still has cut off waits for the repair, and
is not counted here. A repair that is quicker than a switch ends the interruption first.
"""

import math
from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from netnines.engine.customers.intervals import Intervals, Numbers
from netnines.engine.switching.stage import Stage
from netnines.engine.switching.zones import BEFORE_SWITCHING, Zones
from netnines.model.budget import Budget, OutOfBudget

_ROUNDING = 1e-12  # what is left of a sum when the same terms are taken away in another order


class Interruptions(NamedTuple):
    """The share of the time, and the outages and momentary interruptions an hour."""

    down: Intervals
    outages: Intervals
    momentary: Intervals


class Waits(NamedTuple):
    by_fault: Interruptions
    """Of the service, by element."""
    by_node: Interruptions
    until_repair: Numbers
    """By element, the share of the service that no switching restores."""
    exact: bool


class Durations(NamedTuple):
    """By their hours, the service's outages an hour."""

    switched: dict[float, float]
    not_closed: dict[float, float]
    """Those that wait for the repair only because a standby link did not close."""


def waits_of(zones: Zones, budget: Budget) -> Waits:
    """If the time runs out, the bounds are those of every fault cutting off everyone."""
    stages, frequency = _sustained_stages(zones), zones.frequency
    repair = _repair_hours(zones)
    none = np.zeros(len(frequency))
    longest = frequency * np.minimum(stages[-1][1], repair)
    try:
        until_repair, at_last = _losses(zones, stages[-1][0], budget, longest, frequency)
        shares, at_first = until_repair, at_last[1]
        by_fault, by_zone = np.zeros((3, len(frequency))), np.zeros((3, zones.count))
        for (hours, start), (_, end) in reversed([*pairwise(stages)]):
            time = frequency * (np.minimum(end, repair) - np.minimum(start, repair))
            shares, (down, at_first) = _losses(zones, hours, budget, time, frequency)
            by_fault[0] += time * _excess(shares, until_repair)
            by_zone[0] += down
        by_fault[1] = frequency * _excess(shares, until_repair)
        by_zone[:2] = _excess(by_zone[0], at_last[0]), _excess(at_first, at_last[1])
        if any(hours <= stages[0][0] for hours in zones.times):
            tripped, (at_once,) = _losses(zones, BEFORE_SWITCHING, budget, frequency)
            by_fault[2], by_zone[2] = (
                frequency * _excess(tripped, shares),
                _excess(at_once, at_first),
            )
    except OutOfBudget:
        most = np.array([longest, frequency, frequency])
        by_node = np.outer(most.sum(axis=1), np.ones(len(zones.of_node)))
        return Waits(_between(0 * most, most), _between(0 * by_node, by_node), none, False)
    by_node = by_zone[:, zones.of_node]
    return Waits(_between(by_fault, by_fault), _between(by_node, by_node), until_repair, True)


def durations_of(zones: Zones, budget: Budget) -> Durations:
    """It may raise OutOfBudget."""
    stages, repair = _sustained_stages(zones), _repair_hours(zones)
    found = Durations(defaultdict(float), defaultdict(float))

    def shares_at(hours: float, of: Zones = zones) -> Numbers:
        return _losses(of, hours, budget, zones.frequency)[0]

    def add(rates: dict[float, float], shares: Numbers, most_hours: float) -> None:
        for element in np.flatnonzero(shares).tolist():
            hours = float(f"{min(most_hours, repair.item(element)):.12g}")
            rates[hours] += zones.frequency.item(element) * shares.item(element)

    before = shares_at(stages[0][0])
    for hours, _ in stages[1:]:
        add(found.switched, _excess(before, after := shares_at(hours)), hours)
        before = after
    if_all_close = shares_at(stages[-1][0], zones.with_sure_standby())
    add(found.not_closed, _excess(before, if_all_close), math.inf)
    return found


def _sustained_stages(zones: Zones) -> list[tuple[float, float]]:
    """The hours of each stage, and those from which it counts: the first counts from the fault."""
    momentary = zones.devices.momentary_hours
    return [(momentary, 0.0), *((hours, hours) for hours in zones.times if hours > momentary)]


def _repair_hours(zones: Zones) -> Numbers:
    fails = zones.frequency > 0
    hours = np.full(len(fails), math.inf)
    hours[fails] = zones.down[fails] / zones.frequency[fails]
    return hours


def _losses(
    zones: Zones, hours: float, budget: Budget, *weights: Numbers
) -> tuple[Numbers, Numbers]:
    if budget.overdue():
        raise OutOfBudget
    return Stage(zones, hours).losses(np.array(weights), budget)


def _excess(more: Numbers, less: Numbers) -> Numbers:
    return np.where(more - less > _ROUNDING * more, more - less, 0.0)


def _between(lower: Numbers, upper: Numbers) -> Interruptions:
    return Interruptions(*map(Intervals, lower, upper))
