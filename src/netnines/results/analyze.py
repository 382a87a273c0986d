"""The result of ``analyze``."""

from dataclasses import dataclass, field
from typing import Annotated, Any

from netnines.model.text import Text
from netnines.results.columns import AsTable
from netnines.results.importance import WeakPoint
from netnines.results.measures import ForCustomers, Measured, NetworkSize
from netnines.results.quantity import Quantity
from netnines.results.requirement import Gated


@dataclass(frozen=True, kw_only=True)
class Analysis(Gated, ForCustomers, Measured):
    """The result of ``analyze``."""

    network: NetworkSize
    terminals: list[str] | None
    """None where every node must be connected."""
    method: str
    """The method that gave the numbers; ``auto`` names the one that it chose."""
    details: dict[str, Any]
    estimate: Quantity | None
    """A sampled unavailability with its 95% interval, where the bounds did not converge."""
    weak_points: Annotated[list[WeakPoint], AsTable("Weakest points")]
    parts: list[list[str]]
    """The connected parts, where the terminals lie in more than one."""
    _advice: list[Text] = field(default_factory=list, repr=False)
    """Sentences on reading the figures, which come with the weak points."""
