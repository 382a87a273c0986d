"""Demands as their file states them, and a network with its traffic in numbers."""

from dataclasses import dataclass
from typing import Any, NamedTuple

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
    sla_target: Any = None
    """As a typed table holds a probability."""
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

    @property
    def has_rates(self) -> bool:
        return all(risk.failure.frequency is not None for risk in self.risks)
