"""Outages by size: how often at least so many customers are cut off."""

import math
from dataclasses import replace
from itertools import accumulate

from netnines.engine.customers.sizes import every_size_at_once
from netnines.engine.customers.solve import solve_service
from netnines.model.budget import Budget
from netnines.model.failure import HOURS_PER_YEAR
from netnines.model.supply import Supply
from netnines.model.system import Devices
from netnines.results.quantity import Quantity
from netnines.results.sites import Size

_FEW_LINKS, _FEW_SIZES = 40, 256
_MOST_DECADES = 6
_ROUGH_TOLERANCE = 0.02
_AT_ONCE_SHARE = 0.5
_TIE = 1e-12


def outage_sizes(
    service: Supply, budget: Budget, devices: Devices | None = None
) -> tuple[list[Size], bool]:
    """Smallest first, from one sweep or else each by itself; and whether they all converged."""
    every = _every_size(service)
    counts, has_rates = every or _round_sizes(service), service.system.has_rates
    downs = [Quantity.between(0.0, 1.0)] * len(counts)
    outages = [Quantity.between(0.0, math.inf) if has_rates else None] * len(counts)
    exact = {} if devices else every_size_at_once(service, counts, budget.share(_AT_ONCE_SHARE))
    unmet = [index for index, count in enumerate(counts) if count not in exact]
    for index, count in enumerate(counts):
        if count in exact:
            downs[index], hourly = map(Quantity.exactly, exact[count])
            outages[index] = hourly if has_rates else None
    # Every size gets its first digits before any gets its last.
    rough = [_ROUGH_TOLERANCE] if 0 < budget.tolerance < _ROUGH_TOLERANCE else []
    for tolerance in (*rough, budget.tolerance):
        waiting = unmet.copy()
        for done, index in enumerate(waiting):
            if budget.overdue():
                break
            budget.report(f"{len(counts) - len(unmet)} of {len(counts)} sizes")
            share = replace(budget, tolerance=tolerance).share(min(2 / (len(waiting) - done), 1))
            down, rate, converged = _solved(service.at_least(counts[index]), devices, share, budget)
            if converged:
                unmet.remove(index)
            else:
                known = outages[index]
                down, rate = down.intersect(downs[index]), rate and known and rate.intersect(known)
            downs[index], outages[index] = down, rate
    # A larger outage is also a smaller one.
    lowers = [*accumulate((each.lower for each in reversed(downs)), max)][::-1]
    uppers = accumulate((each.upper for each in downs), min)
    downs = [
        each if each.lower == each.upper else Quantity.between(lower, upper)
        for each, lower, upper in zip(downs, lowers, uppers, strict=True)
    ]
    larger = [*(each.lower for each in downs[1:]), 0.0]
    sizes = [
        Size(count, down, rate and rate.scaled(HOURS_PER_YEAR))
        for count, down, rate, beyond in zip(counts, downs, outages, larger, strict=True)
        if not every or down.upper > beyond * (1 + _TIE)  # else no outage has just this size
    ]
    return sizes, not unmet


def _solved(
    service: Supply, devices: Devices | None, share: Budget, whole: Budget
) -> tuple[Quantity, Quantity | None, bool]:
    """The unavailability and the outages an hour, and whether they satisfy the ``whole`` budget."""
    if devices is None:
        solution = solve_service(service, share, service.system.has_rates)
        return solution.bounds.unavailability, solution.outages_per_hour, solution.converged(whole)
    from netnines.engine.switching.solve import Switching

    switching = Switching(service, devices)
    waits = switching.waits(share)
    down, rate, converged = _solved(switching.repairs.supply, None, share, whole)
    down = (down + waits.by_fault.down.total()).clipped()
    return down, rate and rate + waits.by_fault.outages.total(), converged and waits.exact


def _every_size(service: Supply) -> list[float]:
    """All sums of the sites' customers, if the network is small and they are few; else none."""
    if service.system.link_count > _FEW_LINKS:
        return []
    sums = {0.0}
    for count in filter(None, service.customers):
        sums |= {float(f"{each + count:.14g}") for each in sums}
        if len(sums) > _FEW_SIZES:
            return []
    return sorted(sums)[1:]


def _round_sizes(service: Supply) -> list[float]:
    """The smallest site, then 1, 2 and 5 times the powers of ten, then everyone."""
    least, total = min(filter(None, service.customers)), service.total
    top = math.floor(math.log10(total))
    steps = (float(f"{x}e{power}") for power in range(top - _MOST_DECADES, top + 1) for x in "125")
    return sorted({least, *(each for each in steps if least < each < total), total})
