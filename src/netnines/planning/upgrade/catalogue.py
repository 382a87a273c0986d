"""What can be bought, what a plan costs, and the edits that carry it out."""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import Any, NamedTuple

from netnines.model.edits import Edit
from netnines.model.network import Link, Network
from netnines.model.stated import Quantity, both_ways, number_and_unit
from netnines.services.choice import service_for
from netnines.services.service import Service
from netnines.study.edits.apply import edited
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.riders import spans_of
from netnines.study.elements.status import absent_nodes
from netnines.study.layers.ways import Way, Ways
from netnines.study.traffic.ways import MS_A_KM

Cells = dict[str, Any]
"""An edit as a study's scenario states it, or some of its columns."""


class Plan(NamedTuple):
    """By the links' ids: those to build, those to move, and the modules to add."""

    links: frozenset[str] = frozenset()
    moves: frozenset[tuple[str, Way]] = frozenset()
    modules: frozenset[tuple[str, int]] = frozenset()

    def without(self, link: str) -> "Plan":
        """The plan that neither builds nor moves this link."""
        moves = frozenset(move for move in self.moves if move[0] != link)
        modules = self.modules
        if link in self.links:
            modules = frozenset(each for each in modules if each[0] != link)
        return Plan(self.links - {link}, moves, modules)

    def with_way(self, link: str, way: Way) -> "Plan":
        return self._replace(moves=self.without(link).moves | {(link, way)})


class Module(NamedTuple):
    """Capacity for both directions of a link, which has ``installed`` from each of its ends."""

    capacity: float
    cost: float
    installed: tuple[float, float]
    most: int
    """With so many, the link could carry all the traffic."""

    def capacities_with(self, count: int) -> list[float]:
        return [float(f"{each + count * self.capacity:.15g}") for each in self.installed]


@dataclass(frozen=True)
class Catalogue:
    """``network`` is the user's own. ``links`` are by id: all that count, or could."""

    network: Network
    options: Mapping[str, Any]
    links: Mapping[str, Link]
    link_costs: Mapping[str, float]
    """Of the candidates."""
    ways: Ways | None = None
    span_costs: Mapping[str, float] = field(default_factory=dict)
    """Of the planned spans."""
    move_cost: float | None = None
    spans_down: Collection[str] = ()
    """By a what-if."""
    detours: Mapping[str, Way] = field(default_factory=dict)
    """For each link that is down with a span, a way that brings it back."""
    modules: Mapping[str, Module] = field(default_factory=dict)
    unit: str | None = None
    """Of the capacities."""
    suggested: frozenset[str] = frozenset()
    """The candidates that the network lacks."""

    @cached_property
    def place_of(self) -> dict[str, int]:
        return {link: place for place, link in enumerate(self.links)}

    def modules_on(self, layout: Plan) -> dict[str, Module]:
        """For the links that are there, and have a use for some."""
        unbuilt = self.link_costs.keys() - layout.links
        return {link: x for link, x in self.modules.items() if x.most and link not in unbuilt}

    @cached_property
    def way_of(self) -> dict[str, Way]:
        """Before any move."""
        ways = self.ways
        return {name: ways.of(link) if ways else () for name, link in self.links.items()}

    def riders(self, plan: Plan) -> dict[str, list[str]]:
        """Each span that the plan buys, with its links that ride it."""
        found: dict[str, list[str]] = {}
        if self.span_costs:
            ways = {link: self.way_of[link] for link in plan.links} | dict(plan.moves)
            for link, way in sorted(ways.items()):
                for span in way:
                    if span in self.span_costs:
                        found.setdefault(span, []).append(link)
        return found

    def cost_of(self, plan: Plan) -> float:
        costs = [self.link_costs[link] for link in plan.links]
        costs += [self.span_costs[span] for span in self.riders(plan)]
        costs += [count * self.modules[link].cost for link, count in plan.modules]
        costs.append(len(plan.moves) * (self.move_cost or 0))
        return float(f"{math.fsum(costs):.15g}")  # so that 0.1 + 0.2 ties with 0.3

    def service_with(self, plan: Plan) -> Service:
        """As the ordinary commands see the network once the plan is carried out."""
        network = reduce(edited, map(Edit.of, self.edits(plan)), self.network)
        return service_for(network, {**self.options, "strict": False}, counts_devices=True)

    def edits(self, plan: Plan) -> list[Cells]:
        cells: dict[str, Cells] = {link: {} for link in sorted(plan.links)}
        if self.ways and self.ways.planned:
            cells |= {link: {"spans": list(way)} for link, way in self._kept_ways(plan)}
        for link, way in sorted(plan.moves):
            cells[link] = {"spans": list(way), **self._latency_on(link, way)}
        for link, count in sorted(plan.modules):
            cells.setdefault(link, {}).update(self._capacity_with(link, count))
        edits = [*self._sites_built(), *self._spans_built(self.riders(plan))]
        for name, changes in cells.items():
            if name in self.suggested:
                edits.append(_added(self.links[name]) | changes)
            elif changes := _as_built(self.links[name]) | changes:
                edits.append({"change": self._name("link", name), **changes})
        unbuilt = self.link_costs.keys() - self.suggested - plan.links
        return edits + [{"remove": self._name("link", link)} for link in sorted(unbuilt)]

    @cached_property
    def _index(self) -> ElementIndex:
        return ElementIndex(self.network)

    def _name(self, kind: str, id: str) -> str:
        return id if len(self._index.matching(id)) == 1 else f"{kind}:{id}"

    def _sites_built(self) -> Iterator[Cells]:
        """Planned sites count in every design, as there is nothing to pay for them."""
        for node, status in absent_nodes(self.network).items():
            if status == "planned" and self.link_costs:
                yield {"change": self._name("node", node), "status": "live"}

    def _spans_built(self, spans: Collection[str]) -> Iterator[Cells]:
        if self.network.below is None or self.ways is None or not spans:
            return
        absent, index = absent_nodes(self.network.below), ElementIndex(self.network.below)
        bought = [self.ways.spans[span] for span in spans]
        for site in sorted({end for span in bought for end in (span.source, span.target)}):
            if site in absent:
                yield {"change": f"node:{site}", "below": True, "status": "live"}
        for span in bought:
            name = span.id if len(index.matching(span.id)) == 1 else f"link:{span.id}"
            if cells := _as_built(span):
                yield {"change": name, "below": True, **cells}

    def _kept_ways(self, plan: Plan) -> Iterator[tuple[str, Way]]:
        """A link that lists no spans takes the shortest way, which a new span must not change."""
        for link in self._drawn_to_new_spans:
            if link in plan.links or link not in self.link_costs:
                yield link, self.way_of[link]

    @cached_property
    def _drawn_to_new_spans(self) -> list[str]:
        all_built = Ways(self.network, {**self.options, "include_planned": True})
        return [
            name
            for name, link in self.links.items()
            if not spans_of(link)
            if all_built.of(link) != self.way_of[name] or self.span_costs.keys() & self.way_of[name]
        ]

    def _latency_on(self, name: str, way: Way) -> Cells:
        """What a stated latency has beyond that of its fibre stays."""
        assert self.ways is not None
        link = self.links[name]
        old, new = self.ways.km(self.way_of[name]), self.ways.km(way)
        if old is None or new is None:
            return {}
        stated = map(number_and_unit, both_ways(link.get("latency_ms"), link.source, link.target))
        beyond = max([0.0, *(each[0] - old * MS_A_KM for each in stated if each)])
        return {"latency_ms": float(f"{new * MS_A_KM + beyond:.12g}")}

    def _capacity_with(self, name: str, count: int) -> Cells:
        amounts = self.modules[name].capacities_with(count)
        out, back = (str(Quantity.of(each, self.unit)) if self.unit else each for each in amounts)
        if out == back and self.links[name].get("capacity_back") is None:
            return {"capacity": out}
        return {"capacity": out, "capacity_back": back}


def _as_built(link: Link) -> Cells:
    cells: Cells = {"status": "live"} if link.get("status") == "planned" else {}
    if link.candidate:
        cells["candidate"] = False
    return cells


def _added(link: Link) -> Cells:
    """A link that was suggested."""
    cells = {"id": link.id, "length_km": link.length_km, "spans": list(spans_of(link)) or None}
    cells["standby"] = link.get("standby")
    stated = {column: cell for column, cell in cells.items() if cell is not None}
    return {"add": [link.source, link.target], "directed": False, **stated}
