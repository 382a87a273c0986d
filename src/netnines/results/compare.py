"""What ``compare`` returns."""

from dataclasses import dataclass, fields
from typing import Annotated

from netnines.results import kinds
from netnines.results.analyze import Analysis
from netnines.results.columns import AsTable, Column, yearly
from netnines.results.plausible import SixMeasures, Uncertain
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated
from netnines.results.weakpoints import SinglePoint


@dataclass(frozen=True, slots=True)
class Change(SixMeasures):
    """After less before, with true bounds. None where a side lacks the measure, or is infinite."""

    customer_minutes_per_year: Quantity | None
    momentary_per_year: Quantity | None = None


@dataclass(frozen=True, slots=True)
class MeasureChange:
    measure: str
    before: Quantity | None
    after: Quantity | None
    change: Quantity | None


@dataclass(frozen=True, slots=True)
class Difference:
    """An element or a demand that is 'added', 'removed', 'down', or 'changed' in one column."""

    id: str
    kind: str
    change: str
    column: str | None = None
    before: str | float | bool | None = None
    after: str | float | bool | None = None


@dataclass(frozen=True, slots=True)
class SiteChange:
    """A site's unavailability on both sides, and what its downtime grows by."""

    id: Annotated[str, Column("Site", kinds.NODE)]
    customers: Annotated[float, Column("Customers", kinds.AMOUNT)]
    before: Quantity
    after: Quantity
    change_minutes_per_year: Annotated[Quantity, Column("Change", kinds.MINUTES_GAINED)]

    @property
    def before_minutes_per_year(self) -> Annotated[Quantity, Column("Before", kinds.MINUTES)]:
        return yearly(self.before)

    @property
    def after_minutes_per_year(self) -> Annotated[Quantity, Column("After", kinds.MINUTES)]:
        return yearly(self.after)


@dataclass(frozen=True, slots=True)
class CutOff:
    """A site that is never served after the change, and was or is new."""

    id: str
    customers: float


@dataclass(frozen=True, slots=True)
class OnOnePath:
    """A site with more single points of failure on its way to the sources than it had."""

    id: str
    customers: float
    single_points_before: int
    single_points_after: int


@dataclass(frozen=True, kw_only=True)
class Comparison(Uncertain, Gated):
    """The result of ``compare``. A requirement is for ``after``; ``plausible`` is the change's."""

    before: Analysis
    after: Analysis
    change: Change
    differences: list[Difference]
    """In the data as the figures took them, defaults included; but for the factors."""
    sources: list[str]
    """What the sites must reach: those named, else the first terminal or the best-linked node."""
    sites: Annotated[list[SiteChange], AsTable("Each site's downtime a year", main=True)]
    """Those on both sides, from the one that loses most to the one that gains most."""
    cut_off: list[CutOff]
    on_one_path: list[OnOnePath]
    new_single_points: list[SinglePoint]
    gone_single_points: list[SinglePoint]

    @property
    def measures(self) -> list[MeasureChange]:
        """``before``, ``after`` and ``change``, a row for each measure that a side has."""
        parts = self.before, self.after, self.change
        names = (each.name for each in fields(Change))
        rows = (MeasureChange(name, *(getattr(part, name) for part in parts)) for name in names)
        return [row for row in rows if row.before is not None or row.after is not None]
