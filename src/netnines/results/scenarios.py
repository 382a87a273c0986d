"""What ``compare`` returns for all the scenarios of a study."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.analyze import Analysis
from netnines.results.columns import AsTable, Column
from netnines.results.compare import Change
from netnines.results.plausible import SixMeasures
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated, Requirement


@dataclass(frozen=True, slots=True)
class Scenario:
    """A scenario's six measures, and their change from those of the study as it stands."""

    name: Annotated[str, Column("Scenario")]
    availability: Annotated[Quantity, Column("Availability", kinds.AVAILABILITY)]
    unavailability: Quantity
    downtime_minutes_per_year: Annotated[Quantity, Column("Downtime a year", kinds.MINUTES)]
    outages_per_year: Annotated[Quantity | None, Column("Outages a year", kinds.FIGURE)]
    mean_up_hours: Quantity | None
    mean_outage_hours: Annotated[Quantity | None, Column("Mean outage", kinds.HOURS)]
    change: Change
    requirement: Requirement | None = None
    plausible: SixMeasures | None = None
    """With ``uncertainty``: medians, each with its 90% range."""
    plausible_change: SixMeasures | None = None

    @property
    def change_minutes_per_year(
        self,
    ) -> Annotated[Quantity, Column("Change", kinds.MINUTES_GAINED)]:
        return self.change.downtime_minutes_per_year


@dataclass(frozen=True, kw_only=True)
class Scenarios(Gated):
    """``before`` is the study as it stands. A requirement is met if every scenario meets it."""

    before: Analysis
    scenarios: Annotated[list[Scenario], AsTable("The study's scenarios", main=True)]
