"""A network in numbers, with its terminals: what every method takes."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from itertools import count
from typing import NamedTuple

from netnines.model.bulk import column_of
from netnines.model.doubt import Learning
from netnines.model.failure import Failure
from netnines.model.network import Network, elements_in
from netnines.model.remarks import Remark

AT_ONCE = -math.inf
"""The hours that a breaker takes: it is quicker even than a switch that takes no time."""


@dataclass(frozen=True, slots=True)
class System:
    """Elements that fail independently, and the nodes that must stay connected.

    Elements are numbered links first, then nodes, then shared-risk groups. ``failures`` and
    ``groups_of`` (the element numbers of the groups that take it down) have one entry for each.
    The system works when every terminal is up and the first reaches the others. There are no
    self-loops, and the terminals are distinct.
    """

    node_count: int
    ends: tuple[tuple[int, int], ...]
    directed: tuple[bool, ...]
    failures: tuple[Failure, ...]
    groups_of: tuple[tuple[int, ...], ...]
    terminals: tuple[int, ...]

    @classmethod
    def of(
        cls, network: Network, failures: Iterable[Failure], terminals: Iterable[str]
    ) -> "System":
        """Number a network's elements."""
        links, nodes = network.links, network.nodes
        position = dict(zip(column_of(nodes, "id"), count()))
        ends = (map(position.__getitem__, column_of(links, end)) for end in ("source", "target"))
        group = {each.id: n for n, each in enumerate(network.groups, len(links) + len(nodes))}
        groups_of: list[tuple[int, ...]] = [()] * (len(links) + len(nodes))
        if group:
            named = [link.groups for link in links] + [node.groups for node in nodes]
            groups_of = [tuple([group[n] for n in names]) if names else () for names in named]
        return cls(
            node_count=len(nodes),
            ends=tuple(zip(*ends, strict=True)),
            directed=tuple(column_of(links, "directed")),
            failures=tuple(failures),
            groups_of=tuple(groups_of) + ((),) * len(group),
            terminals=tuple(map(position.__getitem__, terminals)),
        )

    @property
    def link_count(self) -> int:
        return len(self.ends)

    @property
    def first_group(self) -> int:
        return len(self.ends) + self.node_count

    @property
    def has_rates(self) -> bool:
        """Whether the data tell how often each element fails."""
        return not any(each.up and each.down for each in self.failures if each.rate is None)

    @property
    def terminal_elements(self) -> set[int]:
        """The terminals and the groups that take one down: each is an outage by itself."""
        own = {self.node_element(terminal) for terminal in self.terminals}
        return own.union(*(self.groups_of[element] for element in own))

    def node_element(self, node: int) -> int:
        return len(self.ends) + node

    def with_failures(self, changes: Mapping[int, Failure]) -> "System":
        failures = list(self.failures)
        for element, failure in changes.items():
            failures[element] = failure
        return replace(self, failures=tuple(failures))

    def kind(self, element: int) -> str:
        if element < len(self.ends):
            return "link"
        return "node" if element < self.first_group else "group"


class Battery(NamedTuple):
    hours: float
    failure: Failure
    """That of its element, with the failures that the battery hides."""


class Standby(NamedTuple):
    hours: float
    success: float


@dataclass(frozen=True, slots=True)
class Devices:
    """A system's breakers, disconnectors and standby links."""

    opening_hours: Mapping[tuple[int, int], float]
    """By link and by the node at whose end the device stands."""
    standby: Mapping[int, Standby]
    faults_spread: bool
    usual_hours: float
    """What a new disconnector would take, on a link that is not in ``stated_hours``."""
    stated_hours: Mapping[int, float]
    momentary_hours: float


@dataclass(frozen=True, slots=True)
class Study:
    """A system beside the network that names its elements, in the same order."""

    network: Network
    system: System
    remarks: tuple[Remark, ...]
    down: frozenset[tuple[str, str]] = frozenset()
    """The kind and id of each element that a what-if takes down, still in the system or not."""
    is_parted: bool = False
    """Whether that broke up a connected part."""
    learnt: Learning | None = None
    has_link_default: bool = False
    """Whether links with no failure data take a given probability, and not their length."""
    batteries: Mapping[int, Battery] = field(default_factory=dict)
    """By element. The system's failures count them already, for exponential repairs."""
    devices: Devices | None = None
    """Only for a question that has said that it counts them."""

    @property
    def down_nodes(self) -> list[int]:
        nodes = enumerate(self.network.nodes if self.down else ())
        return [number for number, node in nodes if ("node", node.id) in self.down]

    @property
    def element_ids(self) -> list[str]:
        return column_of(elements_in(self.network), "id")
