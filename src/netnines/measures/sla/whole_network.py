"""The spread of one period's SAIDI, which is narrower than that of any one customer's downtime."""

import math
from collections.abc import Sequence
from statistics import NormalDist

import numpy as np

from netnines.engine.sla import _sla
from netnines.engine.sla.figures import Contract
from netnines.measures.fit.simulation import period_downtimes
from netnines.model.budget import Budget
from netnines.model.outages import HOUR
from netnines.results.quantity import Quantity
from netnines.services.customers import Customers
from netnines.services.service import Service

_PERCENTILES = (50, 90, 99)
_LENGTHS = 5000


def network_percentiles(
    service: Service, contract: Contract, budget: Budget
) -> dict[str, Quantity] | None:
    """In minutes, with 95% intervals. None where too few periods can be simulated.

    The histories count no switching, and batteries only under exponential repairs.
    """
    if not isinstance(service, Customers) or service.supply.affecting is not None:
        return None
    if service.study.batteries and contract.repair_shape != "exponential":
        return None
    downtimes = period_downtimes(service, contract.period * HOUR, _lengths(contract), budget)
    if downtimes is None:
        return None
    # Beyond the periods that were seen, anything up to the whole period is possible.
    minutes = np.concatenate([[0], np.sort(downtimes) / 60, [contract.period * 60]])
    found, count = {}, len(downtimes)
    for percent in _PERCENTILES:
        rank = count * percent / 100
        margin = 1.96 * math.sqrt(rank * (1 - percent / 100))
        ranks = [math.ceil(rank), math.floor(rank - margin), math.ceil(rank + margin) + 1]
        found[str(percent)] = Quantity(*minutes[np.clip(ranks, 0, count + 1)].tolist())
    return found


def _lengths(contract: Contract) -> Sequence[float]:
    shares = [(each + 0.5) / _LENGTHS for each in range(_LENGTHS)]
    if contract.repair_shape == "exponential":
        return [-math.log(each) for each in shares]
    if contract.repair_shape == "lognormal":
        return [math.exp(_sla.LOGNORMAL_SIGMA * NormalDist().inv_cdf(each)) for each in shares]
    return contract.repair_lengths or [1.0]
