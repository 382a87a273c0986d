"""How much one element matters to a service."""

from dataclasses import dataclass
from typing import Annotated

from netnines.results import kinds
from netnines.results.columns import Column
from netnines.results.quantity import Quantity


@dataclass(frozen=True, slots=True)
class WeakPoint:
    """How much one link, node or group matters. ``bounds`` has each measure's interval."""

    id: Annotated[str, Column("What fails", kinds.ELEMENT)]
    kind: str
    unavailability: Quantity
    """The element's own."""
    birnbaum: Annotated[float, Column("Birnbaum", kinds.FIGURE, is_detail=True)]
    """The chance that the service is up if this element is, and down if it is not."""
    criticality: Annotated[float, Column("Of downtime", kinds.PERCENT)]
    """The share of the downtime that would go if the element were perfect."""
    downtime_saved_minutes_per_year: Annotated[
        float, Column("Saved a year if perfect", kinds.MINUTES)
    ]
    risk_achievement_worth: Annotated[float, Column("RAW", kinds.FIGURE, is_detail=True)]
    """How many times as unavailable the service is while the element is down."""
    risk_reduction_worth: Annotated[float, Column("RRW", kinds.FIGURE, is_detail=True)]
    """How many times less unavailable the service would be if the element were perfect."""
    outage_share: Annotated[float | None, Column("Of outages", kinds.PERCENT)]
    """The share of the outages that this element's failure starts."""
    bounds: dict[str, Quantity]
