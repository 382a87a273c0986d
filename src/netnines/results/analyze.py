"""The result of ``analyze``."""

from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Self

from netnines.model.text import Text
from netnines.results.columns import AsTable
from netnines.results.importance import WeakPoint
from netnines.results.measures import ForCustomers, Measured, NetworkSize, WithSwitching
from netnines.results.plausible import SixMeasures
from netnines.results.quantity import Quantity
from netnines.results.requirement import ForTraffic, Gated


@dataclass(frozen=True, kw_only=True)
class LargestPart(SixMeasures):
    """The number of nodes in a network's largest connected part, and the six measures of that."""

    nodes: int
    plausible: SixMeasures | None = None


@dataclass(frozen=True, kw_only=True)
class Analysis(ForTraffic, Gated, WithSwitching, ForCustomers, Measured):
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
    of_largest_part: LargestPart | None = None
    """Where there are ``parts``, the figures for the terminals in the largest, if it has two."""
    _advice: list[Text] = field(default_factory=list, repr=False)
    """Sentences on reading the figures, which come with the weak points."""

    @property
    def _leading_part(self) -> LargestPart | None:
        """None where a what-if parted the network: that is then the answer."""
        is_what_if = any(each.code == "parted-by-what-if" for each in self.remarks)
        return None if is_what_if else self.of_largest_part

    @property
    def _leading(self) -> Self:
        """With the measures that a reader sees first: the largest part's, if there are such."""
        if (part := self._leading_part) is None:
            return self
        names = ("plausible", *Measured.__annotations__)
        return replace(self, **{name: getattr(part, name) for name in names})

    @property
    def _about_parts(self) -> str:
        """The sentence that must stand beside the leading measures; empty if they are its own."""
        if (part := self._leading_part) is None:
            return ""
        which = "" if self.terminals is None else "the terminals in "
        return (
            f"The network is in {len(self.parts):,} parts, so as a whole its availability is 0%. "
            f"These figures are for {which}the largest part alone, with {part.nodes:,} of the "
            f"{self.network.nodes:,} nodes."
        )
