"""What a method of ``analyze`` returns. Each is ``solve(system, budget) -> Answer``."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from netnines.model.remarks import Remark
from netnines.results.quantity import Bounds, Guarantee, Quantity


@dataclass(frozen=True, slots=True)
class Answer:
    """``details`` is the method's own account of its work, in values that JSON can hold."""

    availability: Quantity
    unavailability: Quantity
    guarantee: Guarantee
    converged: bool
    outages_per_hour: Quantity | None = None
    details: Mapping[str, object] = field(default_factory=dict)
    remarks: Sequence[Remark] = ()
    method: str | None = None
    """Set by ``auto`` to the method that it chose."""
    stopped_by: str | None = None
    """'method' where it did not converge although no limit was reached."""
    birnbaum: Sequence[Quantity] | None = None
    estimate: Quantity | None = None
    """A sampled unavailability with its 95% interval, beside bounds that did not converge."""

    @classmethod
    def from_bounds(cls, bounds: Bounds, converged: bool) -> "Answer":
        guarantee: Guarantee = "certified" if bounds.unknown else "exact"
        return cls(bounds.availability, bounds.unavailability, guarantee, converged)
