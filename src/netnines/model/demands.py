"""Demands as their file states them, and a network with its traffic in numbers."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

from netnines.model.failure import Failure
from netnines.model.stated import Stated


class TrafficDemand(NamedTuple):
    """Traffic one way. Nothing is checked until it is routed, so it stops no other question."""

    source: str
    target: str
    amount: Stated
    id: str = ""
    max_latency_ms: Stated = None
    line: int | None = None
    priority: Stated = None
    sla_target: float | None = None
    status: str | None = None
    bidirectional: bool | None = None


class Arc(NamedTuple):
    """One direction of a link."""

    tail: int
    head: int
    capacity: float
    metric: float
    latency_ms: float


class Flow(NamedTuple):
    source: int
    target: int
    amount: float
    max_latency_ms: float
    rank: int = 0
    """The place of its priority among all. 0 is served first."""


class Bundle(NamedTuple):
    """Arcs that are one next hop. With fewer than ``min_links`` up, all are down."""

    arcs: list[int]
    min_links: int


class Load(NamedTuple):
    """The demands are this multiple for this share of the day."""

    factor: float
    share_of_day: float


class Risk(NamedTuple):
    """An element that is sometimes up and sometimes down, and the arcs that it takes down."""

    element: int
    failure: Failure
    arcs: list[int]


@dataclass(frozen=True)
class TrafficSystem:
    """Links that are always down have no arcs. The likeliest of the ``risks`` come first."""

    node_count: int
    arcs: list[Arc]
    link_of_arc: list[int]
    flows: list[Flow]
    risks: list[Risk]
    bundles: list[Bundle] = field(default_factory=list)

    @property
    def rank_count(self) -> int:
        return 1 + max(flow.rank for flow in self.flows)

    def scaled(self, factor: float) -> "TrafficSystem":
        """With every demand multiplied."""
        if factor == 1:
            return self
        flows = [flow._replace(amount=flow.amount * factor) for flow in self.flows]
        return replace(self, flows=flows)

    @property
    def has_rates(self) -> bool:
        return all(risk.failure.frequency is not None for risk in self.risks)
