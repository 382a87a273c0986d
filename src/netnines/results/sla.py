"""What ``sla`` returns."""

from dataclasses import dataclass

from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated


@dataclass(frozen=True, slots=True)
class Exceedance:
    downtime_minutes: float
    probability: Quantity
    """That a period's downtime is longer."""


@dataclass(frozen=True, kw_only=True)
class PeriodFigures:
    """The figures of one period."""

    target: float | None
    allowed_downtime_minutes: float | None
    miss_probability: Quantity
    """That the downtime is longer than the target allows."""
    mean_downtime_minutes: Quantity
    downtime_percentiles_minutes: dict[str, Quantity]
    """By percentile: '50', '90', '95' and '99'."""
    expected_credit: Quantity | None
    """As a share of the period's fee. None if no credit is named."""
    best_target: Quantity
    """The highest availability that is missed with a chance of ``risk`` at most."""


@dataclass(frozen=True, kw_only=True)
class _Site:
    id: str
    customers: float


@dataclass(frozen=True, kw_only=True)
class SiteSla(PeriodFigures, _Site):
    pass


@dataclass(frozen=True, kw_only=True)
class Sla(PeriodFigures, Gated):
    """The result of ``sla``. With sources, its own figures are the average customer's, or with
    ``affecting`` those of the time in which so many are cut off.
    """

    network: NetworkSize
    terminals: list[str] | None
    """None where every node must be connected, or every site counts."""
    sources: list[str] | None
    affecting: float | None
    period: str
    period_hours: float
    repair_shape: str
    risk: float
    simulated_periods: int
    exceedance: list[Exceedance]
    sites: list[SiteSla] | None
    """Likeliest to miss first. None without sources."""
