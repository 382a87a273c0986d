"""The steps of a replay in a network with devices, where a fault cuts off less as it ages."""

from bisect import bisect_right
from collections import defaultdict

import numpy as np

from netnines.model.budget import Budget
from netnines.model.outages import HOUR
from netnines.services.service import Service
from netnines.services.switched import Switched
from netnines.study.outages.intervals import Floats, Outages


def switchings(service: Service, starts: Floats, ends: Floats) -> Floats:
    """The times at which a device works during one of these outages."""
    assert isinstance(service, Switched)
    times = starts[:, None] + HOUR * np.array(service.switching.switch_times)
    during: Floats = times[times < ends[:, None]]
    return during


def shares_by_step(
    service: Service, steps: Outages, starts: Floats, times: Floats, budget: Budget
) -> Floats:
    """``starts`` are the faults' own times. Each of the ``times`` but the last has two steps."""
    assert isinstance(service, Switched)
    switching = service.switching
    elements, ages = steps.element.tolist(), [0.0, *switching.switch_times]
    switched_at = (starts[:, None] + HOUR * np.array(switching.switch_times)).tolist()
    changes = defaultdict(list)
    for row, both in enumerate(zip(steps.start.tolist(), steps.end.tolist(), strict=True)):
        for step in both:
            changes[step].append(row)
    under_way: set[int] = set()
    shares, seen = [], dict[frozenset[tuple[int, float]], float]()
    for step, now in enumerate(np.repeat(times[:-1], 2).tolist()):
        under_way.symmetric_difference_update(changes.get(step, ()))
        faults = {elements[row]: ages[bisect_right(switched_at[row], now)] for row in under_way}
        if (state := frozenset(faults.items())) not in seen:
            seen[state] = switching.share_down_at(faults, budget)
        shares.append(seen[state])
    return np.array(shares)
