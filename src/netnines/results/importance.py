"""How much one element matters to a service."""

from dataclasses import dataclass

from netnines.results.quantity import Quantity


@dataclass(frozen=True, slots=True)
class WeakPoint:
    """How much one link, node or group matters. ``bounds`` has each measure's interval."""

    id: str
    kind: str
    unavailability: Quantity
    """The element's own."""
    birnbaum: float
    """The chance that the service is up if this element is, and down if it is not."""
    criticality: float
    """The share of the downtime that would go if the element were perfect."""
    downtime_saved_minutes_per_year: float
    risk_achievement_worth: float
    """How many times as unavailable the service is while the element is down."""
    risk_reduction_worth: float
    """How many times less unavailable the service would be if the element were perfect."""
    outage_share: float | None
    """The share of the outages that this element's failure starts."""
    bounds: dict[str, Quantity]
