"""What is plausible, given how well the failure data are known."""

from dataclasses import dataclass, field
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import AsTable, Column
from netnines.results.quantity import Quantity
from netnines.results.result import Result


@dataclass(frozen=True, slots=True)
class SixMeasures:
    availability: Quantity
    unavailability: Quantity
    downtime_minutes_per_year: Quantity
    outages_per_year: Quantity | None
    mean_up_hours: Quantity | None
    mean_outage_hours: Quantity | None


@dataclass(frozen=True, slots=True)
class UncertainInput:
    input: Annotated[str, Column("What is in doubt")]
    share: Annotated[float, Column("Share of the doubt", kinds.ROUGH_PERCENT)]
    """Of the variance, in the logarithm of the odds of being down, or in a change."""


@dataclass(frozen=True, kw_only=True)
class Uncertain(Result):
    """A result that may say how sure it is. The fields are None unless that is asked for."""

    plausible: SixMeasures | None = None
    """Medians, each with the range that holds the true figure with 90% probability."""
    uncertain_inputs: Annotated[
        list[UncertainInput] | None, AsTable("What it would help most to know better")
    ] = None
    _default_error: float = field(default=1.0, repr=False)
    """About the factor by which the defaults may put the odds of being down out, either way."""
