"""What ``fit`` returns."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.measures import ForCustomers, NetworkSize
from netnines.results.plausible import SixMeasures, Uncertain
from netnines.results.quantity import Quantity


@dataclass(frozen=True, slots=True)
class FittedElement:
    """The rate and the repair time are means with 90% intervals."""

    id: Annotated[str, Column("Element", kinds.ELEMENT)]
    kind: str
    class_: Annotated[str | None, Column("Class", is_detail=True)]
    outages: Annotated[int, Column("Outages", kinds.AMOUNT)]
    """With those of its sets in ``together``, as in the rate; not those of its nodes or groups."""
    failures_per_year: Annotated[Quantity, Column("Failures a year", kinds.ESTIMATE)]
    mttr_hours: Annotated[Quantity, Column("Repair", kinds.ESTIMATE, unit="hours")]
    expected: Annotated[float, Column("Usual outages", kinds.ROUGH_FIGURE, is_detail=True)]
    """The outages of its own that its class and length would give."""
    worse_than_class: Annotated[bool, Column("Worse", kinds.YES)]
    """Whether it has more than luck explains, even among so many elements."""


setattr(FittedElement, "class", vars(FittedElement)["class_"])


@dataclass(frozen=True, slots=True)
class FailTogether:
    elements: Annotated[list[str], Column("Elements", kinds.ELEMENT, kind_field="kinds")]
    outages: Annotated[int, Column("Outages", kinds.AMOUNT)]
    expected: Annotated[float, Column("By chance", kinds.ROUGH_FIGURE)]
    group: str
    """The id of the shared risk that stands for it."""
    kinds: list[str]


@dataclass(frozen=True, slots=True)
class Year:
    """A calendar year, or the part of it that was watched; or the whole period."""

    year: Annotated[str, Column("Year")]
    days: Annotated[float, Column("Days", kinds.AMOUNT)]
    observed_minutes: Annotated[float, Column("Down", kinds.MINUTES)]
    predicted_minutes: Annotated[float, Column("Predicted", kinds.MINUTES)]
    by_luck_minutes: Annotated[Quantity | None, Column("9 in 10 by luck", kinds.MINUTES)]
    """The median and the 90% range of such periods under the model."""
    more_than_luck: Annotated[bool | None, Column("More than luck", kinds.YES)]
    """Whether under 1 in 40 such periods is as bad, or under 1 in 40 as good."""
    observed_outages: float
    predicted_outages: float | None


@dataclass(frozen=True, slots=True)
class StormDay:
    day: Annotated[str, Column("Day")]
    failures: Annotated[int, Column("Failures", kinds.AMOUNT)]
    down_hours: Annotated[float, Column("Elements down", kinds.HOURS)]


@dataclass(frozen=True, slots=True)
class Cause:
    cause: Annotated[str, Column("Cause")]
    tickets: Annotated[int, Column("Tickets", kinds.AMOUNT)]
    down_hours: Annotated[float, Column("Elements down", kinds.HOURS)]


@dataclass(frozen=True, slots=True)
class Tickets:
    """What became of the tickets. The next five are left out of ``total``, one after another."""

    total: int
    unknown: int
    outside_period: int
    planned: int
    zero_length: int
    merged: int
    still_open: int
    """Outages that had not ended when the period did."""


@dataclass(frozen=True, kw_only=True)
class Fit(ForCustomers, Uncertain):
    """The result of ``fit``. The guarantee is that of ``predicted``."""

    network: NetworkSize
    log_from: str
    log_to: str
    """The last day watched, or the moment at which the period ends."""
    tickets: Tickets
    elements: Annotated[
        list[FittedElement],
        AsTable("Failure data", "Each figure has its 90% interval in brackets.", main=True),
    ]
    together: Annotated[list[FailTogether], AsTable("Elements that fail together")]
    observed: SixMeasures | None
    """By replaying the log; None if a limit came first."""
    predicted: SixMeasures
    more_than_luck: bool | None
    """As for a year. None where too few histories could be simulated."""
    years: Annotated[list[Year], AsTable("The log beside the model")]
    storm_days: Annotated[list[StormDay], AsTable("Storm days")]
    storm_share: float | None
    """Of the service's observed downtime, what goes without the outages that began on them."""
    causes: Annotated[list[Cause], AsTable("Causes")]
