"""Every pair's unavailability from one exact diagram, where the network is narrow."""

import numpy as np
from numpy.typing import NDArray

from netnines.engine import _exact
from netnines.engine.connectivity.orders import Orders
from netnines.engine.reduce.component import Component
from netnines.engine.sweep.run import settings_for
from netnines.graphs.traversal import connected_components
from netnines.model.budget import Budget
from netnines.model.system import System

_FEWEST_TERMINALS = 20  # below this, a sweep from each is as quick
_BYTES_A_BLOCK = 64
_SECONDS_A_BLOCK, _SECONDS_A_BLOCK_AND_TERMINAL = 1e-7, 1e-9
_SECONDS_A_CAPPED_SOURCE = 0.02
_SEARCH_SECONDS_A_LINK = 1e-5
_TIME_SHARE = 0.4


def exact_pairs(system: System, perfect: bool, budget: Budget) -> NDArray[np.float64] | None:
    """From each terminal to each; None where a sweep from each terminal is the better way."""
    count, links = len(system.terminals), range(system.link_count)
    is_plain = not any(system.directed) and not any(system.groups_of)
    if count < _FEWEST_TERMINALS or not is_plain or budget.cluster is not None:
        return None
    if len(connected_components(system.node_count, system.ends)) > 1:
        return None
    budget = budget.share(_TIME_SHARE)
    if budget.tolerance:
        budget = budget.at_most(1 + _SECONDS_A_CAPPED_SOURCE * count)
    chances = [(each.up, each.down) for each in system.failures]
    whole = Component.without_risks(
        nodes=[*range(system.node_count)],
        ends=[*system.ends],
        directed=[*system.directed],
        terminals=[*range(system.node_count)],
        elements=[*links],
        chances=chances[: len(links)],
    )
    plans = Orders(whole)(_SEARCH_SECONDS_A_LINK * len(links), budget)
    order = min(plans, key=lambda plan: plan.cost).order
    in_time = budget.remaining / (_SECONDS_A_BLOCK + _SECONDS_A_BLOCK_AND_TERMINAL * count)
    table = _exact.all_pairs(
        [system.ends[link] for link in order],
        [chances[link] for link in order],
        chances[len(links) : system.first_group],
        system.terminals,
        perfect,
        int(min(in_time, budget.table_bytes / _BYTES_A_BLOCK)),
        settings_for(budget),
    )
    return None if table is None else np.reshape(table, (count, count))
