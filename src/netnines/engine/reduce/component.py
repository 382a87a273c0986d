"""A connected part of a network, in the form that the kernel sweeps."""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from functools import cached_property
from operator import attrgetter
from typing import NamedTuple

from netnines.engine import _reduce, _sweep
from netnines.model.system import System

Chances = Sequence[tuple[float, float]]


class Edge(NamedTuple):
    """A link between two nodes, and the shared-risk groups that take it down."""

    source: int
    target: int
    directed: bool
    groups: frozenset[int]


NO_GROUPS: frozenset[int] = frozenset()


def edges_of(system: System) -> list[Edge]:
    """The system's links. A node's groups pass to its links: without them it is of no use."""
    pairs = zip(system.ends, system.directed, strict=True)
    if system.first_group == len(system.failures):
        return [Edge(u, v, directed, NO_GROUPS) for (u, v), directed in pairs]
    groups, at = system.groups_of, system.groups_of[system.link_count :]
    return [
        Edge(u, v, directed, frozenset(groups[link] + at[u] + at[v]))
        for link, ((u, v), directed) in enumerate(pairs)
    ]


@dataclass(frozen=True)
class Component:
    """Links and risks, numbered from 0 in that order. A risk takes down the links that name it.

    ``elements`` gives their numbers in the whole system, ``nodes`` those of the nodes, and
    ``own_risks`` each node's risk of failing itself, or -1.
    """

    nodes: list[int]
    ends: list[tuple[int, int]]
    directed: list[bool]
    risks: list[tuple[int, ...]]
    own_risks: list[int]
    terminals: list[int]
    elements: list[int]
    chances: list[tuple[float, float]]

    @classmethod
    def of(
        cls,
        links: Mapping[int, Edge],
        terminals: Iterable[int],
        failing_nodes: Mapping[int, int],
        chances: Chances | _reduce.Tape,
    ) -> "Component":
        """``links`` and the values of ``failing_nodes`` are element numbers into ``chances``."""
        number: dict[int, int] = {}
        ends = [
            (number.setdefault(u, len(number)), number.setdefault(v, len(number)))
            for u, v, _, _ in links.values()
        ]
        risk: dict[int, int] = {}
        own_risks = [
            risk.setdefault(failing_nodes[node], len(risk)) if node in failing_nodes else -1
            for node in number
        ]
        risks: list[tuple[int, ...]] = [()] * len(ends)
        if risk or any(map(attrgetter("groups"), links.values())):
            risks = [
                (
                    *(risk.setdefault(group, len(risk)) for group in sorted(edge.groups)),
                    *(own_risks[end] for end in pair if own_risks[end] >= 0),
                )
                for pair, edge in zip(ends, links.values(), strict=True)
            ]
        elements = [*links, *risk]
        return cls(
            nodes=list(number),
            ends=ends,
            directed=[edge.directed for edge in links.values()],
            risks=risks,
            own_risks=own_risks,
            terminals=[number[node] for node in terminals],
            elements=elements,
            chances=chances.chances_of(elements)
            if isinstance(chances, _reduce.Tape)
            else [chances[element] for element in elements],
        )

    @classmethod
    def without_risks(
        cls,
        nodes: list[int],
        ends: list[tuple[int, int]],
        directed: list[bool],
        terminals: list[int],
        elements: list[int],
        chances: list[tuple[float, float]],
    ) -> "Component":
        risks: list[tuple[int, ...]] = [()] * len(ends)
        return cls(nodes, ends, directed, risks, [-1] * len(nodes), terminals, elements, chances)

    def __reduce__(self) -> tuple[type["Component"], tuple[object, ...]]:
        # The kernel's graph stays behind; the other process builds its own.
        return Component, tuple(getattr(self, field.name) for field in fields(self))

    @property
    def entry(self) -> int:
        """The system's number for the first terminal, through which the sources reach the rest."""
        return self.nodes[self.terminals[0]]

    @cached_property
    def graph(self) -> _sweep.Graph:
        risk_count = len(self.elements) - len(self.ends)
        return _sweep.Graph(
            len(self.nodes), self.ends, self.directed, self.risks, risk_count, self.terminals
        )

    @cached_property
    def weights(self) -> list[float]:
        """Each link's -log of its unavailability, so that the lightest cut is the likeliest."""
        return [
            -math.log(down if down > 1e-30 else 1e-30) for _, down in self.chances[: len(self.ends)]
        ]

    def plan(self, link_order: Sequence[int]) -> _sweep.Plan:
        rule = _sweep.ReachabilityPlan if any(self.directed) else _sweep.ConnectivityPlan
        return rule(self.graph, link_order)
