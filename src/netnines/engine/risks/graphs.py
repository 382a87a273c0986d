"""Systems and components as the scenario search takes them: each link needs some elements."""

from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

from netnines.engine import _scenarios
from netnines.engine.reduce.component import Component
from netnines.model.failure import Failure
from netnines.model.system import System

# With fewer, the sweep's states have room for them all.
_FEWEST_SHARED_RISKS = 6


def many_are_shared(risks_of_each: Iterable[Iterable[int]]) -> bool:
    members = Counter(chain.from_iterable(risks_of_each))
    return sum(count > 1 for count in members.values()) >= _FEWEST_SHARED_RISKS


def graph_of(system: System) -> _scenarios.RiskGraph:
    """In the system's own elements. A link also needs its ends, and their groups."""
    first, groups = system.link_count, system.groups_of
    at = [
        (node, *groups[node]) if system.failures[node].down else groups[node]
        for node in range(first, system.first_group)
    ]
    needs = [(link, *groups[link], *at[u], *at[v]) for link, (u, v) in enumerate(system.ends)]
    return _scenarios.RiskGraph(
        system.node_count, system.ends, system.directed, needs, system.terminals, False
    )


def chances_of(failures: Sequence[Failure]) -> _scenarios.Chances:
    return _scenarios.Chances([(each.up, each.down) for each in failures], 0.0)


class LargeOutage(NamedTuple):
    """That the terminal fails to reach at least ``affecting`` of the ``customers``, by node."""

    component: Component
    customers: Sequence[float]
    affecting: float

    def count_in(self, graph: _scenarios.RiskGraph) -> None:
        """Make these outages the only cuts of a graph of the component."""
        graph.customers, graph.affecting = list(map(float, self.customers)), self.affecting


class MergedRisks:
    """A component in which elements that take down the same links are one, as they are in series.

    ``merged_into`` gives each element's new number, and ``others_up`` the chance that the others
    with that number are up, which turns its importance into theirs. With ``sites``, the graph's
    terminals are the component's first and then those, and a node's own risk stays apart.
    """

    def __init__(self, component: Component, sites: Sequence[int] | None) -> None:
        links = len(component.ends)
        members: list[list[int]] = [[link] for link in range(links)]
        members += [[] for _ in component.chances[links:]]
        for link, risks in enumerate(component.risks):
            for risk in risks:
                members[links + risk].append(link)
        apart = {links + risk for risk in component.own_risks if risk >= 0 and sites is not None}
        numbers: dict[tuple[int, ...], int] = {}
        self.merged_into = [
            numbers.setdefault((element if element in apart else -1, *each), len(numbers))
            for element, each in enumerate(members)
        ]
        self.chances = [(1.0, 0.0)] * len(numbers)
        self.others_up = []
        for number, (up, down) in zip(self.merged_into, component.chances, strict=True):
            all_up, some_down = self.chances[number]
            self.chances[number] = all_up * up, some_down + all_up * down
            self.others_up.append(all_up)
        later_up = [1.0] * len(numbers)
        for element, number in reversed(list(enumerate(self.merged_into))):
            self.others_up[element] *= later_up[number]
            later_up[number] *= component.chances[element][0]
        needs: list[list[int]] = [[] for _ in range(links)]
        for each, number in numbers.items():
            for link in each[1:]:
                needs[link].append(number)
        terminals = component.terminals if sites is None else [component.terminals[0], *sites]
        self.graph = _scenarios.RiskGraph(
            len(component.nodes),
            component.ends,
            component.directed,
            needs,
            terminals,
            sites is not None,
        )

    def merged_frequencies(self, frequencies: Iterable[float]) -> list[float]:
        """How often each fails, from how often the component's own elements do."""
        merged = [0.0] * len(self.chances)
        for number, up, frequency in zip(
            self.merged_into, self.others_up, frequencies, strict=False
        ):
            merged[number] += up * frequency
        return merged
