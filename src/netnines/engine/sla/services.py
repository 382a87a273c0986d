"""The services whose downtime is simulated, as the kernel takes them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from netnines.engine.sla import _sla
from netnines.graphs.biconnected import Block, blocks_from
from netnines.model.options.contract import REPAIR_SHAPES
from netnines.model.supply import Supply
from netnines.model.system import Battery, System

_ROUNDING = 1e-11  # of a sum of customers


class Simulated(NamedTuple):
    """A service, and each element that bears on it."""

    service: _sla.Service
    elements: list[_sla.Element]


def element_of(rate: float, hours: float, shape: str, battery_hours: float = 0.0) -> _sla.Element:
    return _sla.element(rate, hours, REPAIR_SHAPES.index(shape), battery_hours)


class Services:
    """The service as a whole, and that of each site if there are sources."""

    def __init__(
        self, system: System, service: Supply | None, batteries: Mapping[int, Battery] | None = None
    ) -> None:
        self._batteries = batteries or {}
        self.system = system = service.system if service else system
        self._service = service
        self._block_of: dict[int, Block] = {}
        if service:
            root = system.node_count
            ends = [*system.ends, *((root, source) for source in service.sources)]
            for block in blocks_from(root, root + 1, ends):
                self._block_of.update(dict.fromkeys(block.nodes, block))

    def of(self, site: int | None, shape: str, in_series: Sequence[_sla.Element] = ()) -> Simulated:
        """A site's service, or for None the whole one. Each of ``in_series`` takes it down too."""
        system, service = self.system, self._service
        simulated = partial(self._simulated, shape, in_series)
        if site is not None:
            return simulated(*self._between_sources_and(site), system.terminals, {site: 1}, 1)
        everything = range(system.node_count), range(system.link_count)
        if service is None:
            weights = dict.fromkeys(system.terminals, 1.0)
            return simulated(*everything, system.terminals[:1], weights, len(weights))
        assert service.affecting is not None
        # Up while fewer than ``affecting`` are cut off, so while more than the rest are served.
        margin = min(_ROUNDING * service.total, service.affecting / 2)
        needed = service.total - service.affecting + margin
        weights = dict(enumerate(service.customers))
        return simulated(*everything, service.sources, weights, needed)

    @property
    def can_share_a_history(self) -> bool:
        """Whether ``of_every_site`` tells each site's downtime."""
        return not any(self.system.directed)

    def of_every_site(self, shape: str) -> Simulated:
        system = self.system
        everything = range(system.node_count), range(system.link_count)
        return self._simulated(shape, (), *everything, system.terminals, {}, 0)

    def places_of(self, sites: Iterable[int]) -> dict[int, int]:
        """The sites' numbers in ``of_every_site``, which lacks the nodes that are never up."""
        places = self._places(range(self.system.node_count))
        return {site: places[site] for site in sites if site in places}

    def _places(self, nodes: Iterable[int]) -> dict[int, int]:
        kept = (node for node in nodes if self._can_be_up(self.system.node_element(node)))
        return {node: index for index, node in enumerate(kept)}

    def _causes(self, element: int) -> tuple[int, ...]:
        return element, *self.system.groups_of[element]

    def _can_be_up(self, element: int) -> bool:
        return all(self.system.failures[cause].up for cause in self._causes(element))

    def _between_sources_and(self, site: int) -> tuple[list[int], list[int]]:
        """The nodes and links of the blocks that a path from a source to the site must cross."""
        nodes: list[int] = []
        links: list[int] = []
        while block := self._block_of.get(site):
            nodes += block.nodes
            links += [link for link in block.links if link < self.system.link_count]
            site = block.entry
        return nodes, links

    def _simulated(
        self,
        shape: str,
        in_series: Sequence[_sla.Element],
        nodes: Iterable[int],
        links: Iterable[int],
        sources: Sequence[int],
        weights: Mapping[int, float],
        needed: float,
    ) -> Simulated:
        system = self.system
        failures, ends = system.failures, system.ends
        nodes = place = self._places(nodes)
        links = [e for e in links if self._can_be_up(e) and all(end in place for end in ends[e])]
        parts_of = defaultdict(list)
        for part, element in enumerate([*map(system.node_element, nodes), *links]):
            for cause in self._causes(element):
                if failures[cause].frequency:
                    parts_of[cause].append(part)
        elements = {cause: self._element(cause, shape) for cause in parts_of}
        failing = [cause for cause, each in elements.items() if each.rate and each.mean]
        roots = [place[source] for source in sources if source in place]
        service = _sla.Service(
            [weights.get(node, 0.0) for node in nodes],
            [(place[ends[e][0]], place[ends[e][1]], system.directed[e]) for e in links],
            roots,
            needed,
            [*map(parts_of.__getitem__, failing), *[roots] * len(in_series)],
        )
        return Simulated(service, [*map(elements.__getitem__, failing), *in_series])

    def _element(self, number: int, shape: str) -> _sla.Element:
        hours, (up, down, rate) = self._batteries.get(number) or (0.0, self.system.failures[number])
        assert rate
        return element_of(rate, down / (up * rate), shape, hours)
