"""A contract, and what simulated periods say of it. Times are in hours."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from netnines.engine.sla.distribution import Curve, Tally
from netnines.results.quantity import Quantity

_PERCENTILES = (50, 90, 95, 99)


@dataclass(frozen=True)
class Contract:
    """What holds for all the services that are asked about."""

    period: float
    repair_shape: str
    credits: Sequence[tuple[float, float]]
    """The downtime above which each share of the fee is owed."""
    risk: float
    required: float | None = None
    """The downtime that may be passed with no more than that risk, if a verdict is wanted."""
    repair_lengths: Sequence[float] = ()
    """For the shape 'log', the repair times to draw from, in any unit."""

    def is_undecided(self, figures: "Figures") -> bool:
        if self.required is None:
            return False
        chance = figures.curve.above(self.required)
        return chance.lower <= self.risk < chance.upper


@dataclass(frozen=True, eq=False)
class Figures:
    """Of one service, or of the average customer."""

    miss: Quantity
    mean: Quantity
    credit: Quantity
    curve: Curve
    percentiles: dict[int, Quantity]
    at_risk: Quantity
    """The downtime that is passed with the contract's risk."""

    @classmethod
    def of(cls, tally: Tally, allowance: float, contract: Contract) -> "Figures":
        means = (
            tally.chance_above(allowance),
            tally.mean_downtime(),
            tally.mean_of_steps(contract.credits),
        )
        return cls(*means, tally.curve, *_downtimes(tally.curve, contract))

    @classmethod
    def averaged(
        cls, sites: Sequence["Figures"], customers: Sequence[float], contract: Contract
    ) -> "Figures":
        """The bounds are averaged too, which can only make them wider than they need be."""
        total = math.fsum(customers)

        def mean(quantities: Sequence[Quantity]) -> Quantity:
            ends = np.array([(each.value, each.lower, each.upper) for each in quantities]).T
            return Quantity(*(math.fsum(end * customers) / total for end in ends))

        shares: dict[Curve, float] = defaultdict(
            float
        )  # the sites that were not reached have one curve
        for site, count in zip(sites, customers, strict=True):
            shares[site.curve] += count / total
        curve = Curve.mixed(shares, contract.period)
        return cls(
            mean([each.miss for each in sites]),
            mean([each.mean for each in sites]),
            mean([each.credit for each in sites]),
            curve,
            *_downtimes(curve, contract),
        )


def _downtimes(curve: Curve, contract: Contract) -> tuple[dict[int, Quantity], Quantity]:
    percentiles = {each: curve.passed_with((100 - each) / 100) for each in _PERCENTILES}
    return percentiles, curve.passed_with(contract.risk)
