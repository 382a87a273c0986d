"""What ``sla`` returns."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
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

    target: Annotated[float | None, Column("Target", kinds.TARGET)]
    allowed_downtime_minutes: float | None
    miss_probability: Annotated[Quantity, Column("Chance of a miss", kinds.SAMPLED_CHANCE)]
    """That the downtime is longer than the target allows."""
    mean_downtime_minutes: Annotated[
        Quantity, Column("Mean downtime", kinds.SAMPLED_MINUTES, is_detail=True)
    ]
    downtime_percentiles_minutes: Annotated[
        dict[str, Quantity],
        Column("", kinds.SAMPLED_MINUTES, key="50", name="downtime_p50_minutes"),
        Column("", kinds.SAMPLED_MINUTES, key="90", name="downtime_p90_minutes"),
        Column("", kinds.SAMPLED_MINUTES, key="95", name="downtime_p95_minutes"),
        Column(
            "Worst period in 100",
            kinds.SAMPLED_MINUTES,
            key="99",
            name="downtime_p99_minutes",
            is_detail=True,
        ),
    ]
    """By percentile: '50', '90', '95' and '99'."""
    expected_credit: Annotated[Quantity | None, Column("Credit", kinds.SAMPLED_SHARE)]
    """As a share of the period's fee. None if no credit is named."""
    best_target: Annotated[Quantity, Column("Best target", kinds.PROMISE)]
    """The highest availability that is missed with a chance of ``risk`` at most."""
    can_sign: Annotated[bool | None, Column("Can sign", kinds.YES_OR_NO)]
    """Whether a miss has a chance of ``risk`` at most. None while its interval holds the risk."""
    long_run_availability: Quantity
    """A higher target can be met only because long outages are rarer than the risk."""

    @property
    def is_above_long_run(self) -> bool:
        """Whether the best target is."""
        return self.best_target.lower > self.long_run_availability.value


@dataclass(frozen=True, kw_only=True)
class _Site:
    id: Annotated[str, Column("Site", kinds.NODE)]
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
    sites: Annotated[list[SiteSla] | None, AsTable("Sites, likeliest to miss first", main=True)]
    """Likeliest to miss first. None without sources."""
    network_percentiles_minutes: dict[str, Quantity] | None = None
    """Of one period's SAIDI, where ``downtime_percentiles_minutes`` are a random customer's."""
