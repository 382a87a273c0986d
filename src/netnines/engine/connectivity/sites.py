"""Every node's chance to be cut off from the sources, from one sweep a block and a pass back."""

import math
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import cast

from netnines.engine import _sweep
from netnines.engine.connectivity.cut_off import CutOff
from netnines.engine.connectivity.neighbourhoods import Neighbourhoods
from netnines.engine.connectivity.orders import Orders
from netnines.engine.connectivity.solve import solve
from netnines.engine.reduce.component import Component, edges_of
from netnines.engine.reduce.link_needs import links_never_up
from netnines.engine.reduce.split import failing_nodes_of, sharing_groups
from netnines.engine.refine.loop import Interval, Problem, refine
from netnines.engine.risks.cut_bounds import SiteCutBounds
from netnines.engine.risks.race import Race, suits_cuts
from netnines.engine.sweep.capped import CappedSweeps
from netnines.engine.sweep.run import GROWTH, FinishedSweep, until_interrupt
from netnines.graphs.biconnected import Block, blocks_from
from netnines.graphs.shortest_paths import search_from
from netnines.graphs.traversal import adjacency, hops_from
from netnines.model.budget import Budget
from netnines.model.collector import collector_paused
from netnines.model.failure import PERFECT
from netnines.model.system import System
from netnines.results.quantity import Quantity

NOT_KNOWN = Quantity.between(0.0, 1.0)
_LEAST_SHARE = 0.05  # of the time left: by size alone, a small block would get microseconds
_FEW_LINKS = 40  # so that an exact answer costs next to nothing
_LINKS_OF_A_MAP = 1000
_GOOD_GAIN = 25  # by so much a sweep that deserves the next turn divides the doubt
_SWEEPS_SHARE = 0.2
_NONE = Quantity.exactly(0.0)

_Frequencies = Sequence[float] | None
"""How often each of a component's elements fails, or None where outages are not counted."""


_ALWAYS = CutOff(Quantity.exactly(1.0))


def cut_off_chances(
    system: System, sources: Sequence[int], budget: Budget, perfect_ends: bool, nodes: Sequence[int]
) -> dict[int, Quantity]:
    """For each of ``nodes``, the chance that it is down or that no source reaches it.

    With ``perfect_ends`` neither the sources nor the node in question fail themselves.
    """
    if perfect_ends:
        system = system.with_failures({system.node_element(node): PERFECT for node in sources})
    found = while_up(replace(system, terminals=tuple(sources)), budget, nodes, perfect_ends)
    return {
        node: (each if perfect_ends else _own(system, node, False).either(each)).chance
        for node, each in zip(nodes, found, strict=True)
    }


def while_up(
    system: System,
    budget: Budget,
    nodes: Sequence[int],
    even_if_never: bool,
    outages: bool = False,
    is_neighbourhood: bool = False,
) -> list[CutOff]:
    """For each of ``nodes``, that none of the terminals reaches it while it is up itself.

    The pass back says nothing of a node that is never up; ``even_if_never`` finds those too.
    """
    rooted = with_super_source(system, system.terminals)
    found = _conditional_on_up(rooted, budget, set(nodes), outages, is_neighbourhood)
    for node in _out_of_reach(rooted):
        found[node] = _ALWAYS  # sums of rounded terms would only come near it
    own = system.failures[system.link_count : system.first_group]
    if apart := [node for node in nodes if even_if_never and not own[node].up]:
        frequencies = _frequencies(rooted, range(len(rooted.failures)), outages)
        solved = dict(_one_by_one(rooted, system.node_count, apart, budget, outages))
        for node in apart:
            found[node] = solved.get(node) or _any_outages(NOT_KNOWN, frequencies)
    return [found[node] for node in nodes]


@collector_paused()
def with_super_source(system: System, sources: Sequence[int]) -> System:
    """The system with a super-source, its only terminal, perfectly linked to each source."""
    root, links, groups = system.node_count, system.link_count, system.first_group
    added = len(sources)
    groups_of = [each and tuple([x + added + 1 for x in each]) for each in system.groups_of]
    failures = system.failures
    return System(
        node_count=root + 1,
        ends=(*system.ends, *((root, source) for source in sources)),
        directed=(*system.directed, *[any(system.directed)] * added),
        failures=(
            *(*failures[:links], *[PERFECT] * added),
            *(*failures[links:groups], PERFECT, *failures[groups:]),
        ),
        groups_of=(
            *(*groups_of[:links], *[()] * added),
            *(*groups_of[links:groups], (), *groups_of[groups:]),
        ),
        terminals=(root,),
    )


@collector_paused()
def components_from_source(rooted: System) -> list[Component]:
    """Independent components, each after the one that holds its only terminal."""
    blocks = blocks_from(rooted.terminals[0], rooted.node_count, rooted.ends)
    edges, failing_nodes = edges_of(rooted), failing_nodes_of(rooted)
    gatherings = sharing_groups([[edges[link] for link in block.links] for block in blocks])
    tied = {index for members in gatherings if len(members) > 1 for index in members}
    # Blocks that share a group are not independent: they and all above them make one component.
    core, rest = Block(rooted.terminals[0], [], []), []
    entries: set[int] = set()
    for index, block in enumerate(blocks):
        if index in tied or not entries.isdisjoint(block.nodes):
            entries.add(block.entry)
            core.nodes.extend(block.nodes)
            core.links.extend(block.links)
        else:
            rest.append(block)
    chances = [failure[:2] for failure in rooted.failures]
    return [
        Component.of(
            {link: edges[link] for link in block.links},
            [block.entry],
            {node: failing_nodes[node] for node in block.nodes if node in failing_nodes},
            chances,
        )
        for block in (core, *reversed(rest))
        if block.links
    ]


def with_time_shares(
    components: Sequence[Component], budget: Budget
) -> Iterator[tuple[Component, Budget]]:
    """Each component in turn, with its share of the time that is left by then."""
    work_left = sum(len(component.ends) ** 2 for component in components)
    for component in components:
        work = len(component.ends) ** 2
        yield component, budget.share(max(work / work_left, _LEAST_SHARE))
        work_left -= work


def site_intervals(
    component: Component, swept: FinishedSweep, budget: Budget, frequencies: _Frequencies = None
) -> list[CutOff]:
    """By the component's node, that it is cut off from the terminal while up itself."""
    plan = cast(_sweep.ConnectivityPlan, swept.candidate.plan)
    diagram, own, settings = swept.run.diagram, component.own_risks, until_interrupt(budget)
    if frequencies is None:
        chances = plan.sites(diagram, own, settings)
        outages = [_NONE] * len(chances)
    else:
        chances, rates = plan.site_outages(diagram, own, frequencies, settings)
        outages = [Quantity.between(*ends) for ends in rates]
    return [
        _any_outages(NOT_KNOWN, frequencies)
        if math.isnan(upper)
        else CutOff(Quantity.between(min(lower, 1.0), min(upper, 1.0)), rate)
        for (lower, upper), rate in zip(chances, outages, strict=True)
    ]


def _conditional_on_up(
    rooted: System, budget: Budget, wanted: set[int], outages: bool, is_neighbourhood: bool
) -> list[CutOff]:
    """By node, that it is cut off while up. Solves only the way to the ``wanted`` nodes."""
    found = [_ALWAYS] * rooted.node_count
    found[rooted.terminals[0]] = CutOff(_NONE)
    components = []
    for component in reversed(components_from_source(rooted)):
        entry = component.entry
        if any(node in wanted and node != entry for node in component.nodes):
            wanted.add(entry)
            components.append(component)
    for component, share in with_time_shares(components[::-1], budget):
        entry = component.entry
        upstream = _own(rooted, entry, outages).either(found[entry])
        frequencies = _frequencies(rooted, component.elements, outages)
        if len(component.elements) == 1:
            wrong_way = component.directed[0] and component.ends[0][0] != component.terminals[0]
            within = [_ALWAYS if wrong_way else _alone(rooted, component.elements[0], outages)] * 2
        elif any(component.directed):
            within = _with_directions(rooted, component, upstream.chance, share, frequencies)
        else:
            within = _refined(component, upstream.chance, share, frequencies, is_neighbourhood)
        for node, each in zip(component.nodes, within, strict=True):
            if node != entry:
                found[node] = upstream.either(each)
    return found


class _Sites(Problem):
    """By a component's node, that it is cut off from the terminal."""

    subject = "sites"

    def __init__(self, component: Component, frequencies: _Frequencies) -> None:
        self.found = [_any_outages(NOT_KNOWN, frequencies)] * len(component.nodes)
        self._component, self._frequencies = component, frequencies
        self._sweeps = CappedSweeps(component.chances, Orders(component))
        self._cap = 0

    def intervals(self) -> list[Interval]:
        return [Interval(each.lower, each.upper - each.lower) for each, _ in self.found]

    def step(self, budget: Budget, gap: float) -> None:
        self._sweeps.step(budget.share(0.25), gap if self._cap else 0.0)
        if budget.interrupted:
            return
        swept = self._sweeps.replay(budget, _sweep.Store.STATES)
        found = site_intervals(self._component, swept, budget, self._frequencies)
        self.found = [*map(CutOff.intersect, self.found, found)]
        self.exhausted = self._sweeps.exhausted or swept.cap <= self._cap
        self._cap = swept.cap


class _SitesWithCuts(_Sites):
    """The same, where many shared risks call for the help of the likely cuts."""

    def __init__(self, component: Component, frequencies: _Frequencies) -> None:
        self._swept = _Sites(component, frequencies)
        self._race = Race(self._swept, lambda: SiteCutBounds(component, frequencies))
        self.found = self._swept.found

    def step(self, budget: Budget, gap: float) -> None:
        self._race.step(budget, gap)
        self.found = [*map(CutOff.intersect, self.found, self._swept.found)]
        if (cuts := self._race.cuts) is not None:
            chances = (Quantity.between(lower, lower + width) for lower, width in cuts.intervals())
            self.found = [*map(CutOff.intersect, self.found, map(CutOff, chances, cuts.outages))]
        self.exhausted = self._race.exhausted


class _SitesOfAMap(_Sites):
    """The same, with the help of neighbourhoods once the sweeps of the whole gain little."""

    def __init__(self, component: Component, frequencies: _Frequencies) -> None:
        super().__init__(component, frequencies)
        self._neighbourhoods = Neighbourhoods(component, _of_a_neighbourhood)
        self._sweep_seconds, self._local_seconds = 0.0, 0.0

    def step(self, budget: Budget, gap: float) -> None:
        started = time.monotonic()
        if GROWTH * self._sweep_seconds <= _SWEEPS_SHARE * self._local_seconds:
            doubt = self._sweeps.bounds.unknown
            super().step(budget, gap)
            best, left = self._sweeps.best, self._sweeps.bounds.unknown
            is_narrow = best is None or best.candidate.exact_seconds < budget.remaining
            if self.exhausted and left:
                self.exhausted, self._sweep_seconds = False, math.inf
            elif not is_narrow and doubt < 1 and left > doubt / _GOOD_GAIN:
                self._sweep_seconds = time.monotonic() - started
            return
        tighter = self._neighbourhoods.bounds([each.chance for each in self.found], budget)
        for node, bounds in tighter:
            chance, outages = self.found[node]
            self.found[node] = CutOff(chance.intersect(bounds), outages)
        self.exhausted = not tighter
        self._local_seconds += time.monotonic() - started


def _of_a_neighbourhood(system: System, budget: Budget, nodes: Sequence[int]) -> list[Quantity]:
    return [each.chance for each in while_up(system, budget, nodes, True, is_neighbourhood=True)]


def _refined(
    component: Component,
    upstream: Quantity,
    budget: Budget,
    frequencies: _Frequencies,
    is_neighbourhood: bool = False,
) -> list[CutOff]:
    if budget.overdue():
        return _by_best_paths(component, frequencies)
    # The blocks further out inherit these gaps, and must have room for their own.
    spare = max(budget.allowed_gap(upstream.lower) - (upstream.upper - upstream.lower), 0.0)
    floor = max(spare, budget.allowed_gap(0.0) / 8) / 2
    sites: _Sites
    if suits_cuts(component):
        sites = _SitesWithCuts(component, frequencies)
    elif len(component.ends) >= _LINKS_OF_A_MAP and not is_neighbourhood:
        sites = _SitesOfAMap(component, frequencies)
    else:
        sites = _Sites(component, frequencies)
    refine(sites, budget, lambda lower: max(budget.tolerance * lower / 2, floor))
    if all(budget.accepts(each.chance) for each in sites.found) or budget.interrupted:
        return sites.found
    return [*map(CutOff.intersect, sites.found, _by_best_paths(component, frequencies))]


def _with_directions(
    rooted: System,
    component: Component,
    upstream: Quantity,
    budget: Budget,
    frequencies: _Frequencies,
) -> list[CutOff]:
    """One-way links serve no better than two-way ones, and no worse than none.

    Only the nodes for which that leaves doubt take a sweep of their own, unless outages are
    counted: those need not lie between the two.
    """
    entry, ends, outages = component.terminals[0], component.ends, frequencies is not None
    # No path needs to go back to the entry, so the direction of its links is settled.
    one_way = [link for link, directed in enumerate(component.directed) if directed]
    useless = [link for link in one_way if ends[link][1] == entry]
    inner = [link for link in one_way if entry not in ends[link]]

    def two_way(without: Sequence[int]) -> list[CutOff]:
        chances, rates = list(component.chances), list(frequencies or [0.0] * len(ends))
        for link in without:
            chances[link], rates[link] = (0.0, 1.0), 0.0
        relaxed = replace(component, directed=[False] * len(ends), chances=chances)
        if inner:
            return _refined(relaxed, upstream, budget.share(0.25), None)
        return _refined(relaxed, upstream, budget, rates if outages else None)

    if not inner:
        return two_way(useless)
    limits = two_way(useless), two_way(useless + inner), _by_best_paths(component, frequencies)
    chances = {
        node: Quantity.between(best.chance.lower, worst.chance.upper).intersect(path.chance)
        for node, best, worst, path in zip(component.nodes, *limits, strict=True)
    }
    strict = replace(budget, tolerance=budget.tolerance / 2, negligible=budget.negligible / 16)
    wanted = replace(strict, tolerance=0.0) if len(ends) <= _FEW_LINKS else strict
    doubtful = [node for node, chance in chances.items() if outages or not wanted.accepts(chance)]
    doubtful.sort(key=lambda node: chances[node].lower - chances[node].upper)
    any_outages = limits[2][0].outages
    found = {node: CutOff(chance, any_outages) for node, chance in chances.items()}
    for node, each in _one_by_one(rooted, component.nodes[entry], doubtful, strict, outages):
        found[node] = found[node].intersect(each)
    return list(found.values())


def _one_by_one(
    system: System, source: int, nodes: Sequence[int], budget: Budget, outages: bool
) -> Iterator[tuple[int, CutOff]]:
    """That each node is cut off while it and the source are up, until time is up."""
    for done, node in enumerate(nodes):
        if budget.expired():
            return
        pair = replace(system, terminals=tuple(dict.fromkeys((source, node))))
        pair = pair.with_failures(dict.fromkeys(map(pair.node_element, pair.terminals), PERFECT))
        solution = solve(pair, budget.share(1 / (len(nodes) - done)), importance=outages)
        yield node, CutOff(solution.bounds.unavailability, solution.outages_per_hour or _NONE)


def _by_best_paths(component: Component, frequencies: _Frequencies) -> list[CutOff]:
    """Bounds without a sweep: a node is served at least while its most reliable path is up."""
    links = len(component.ends)
    prices = [-math.log1p(-down) if down < 1 else math.inf for _, down in component.chances]
    costs = [
        prices[link] + sum(prices[links + risk] for risk in risks)
        for link, risks in enumerate(component.risks)
    ]
    around = adjacency(len(component.nodes), component.ends, component.directed)
    distances = search_from(around, costs, component.terminals[0], set())[1]
    outages = _any_outages(NOT_KNOWN, frequencies).outages
    return [CutOff(Quantity.between(0.0, -math.expm1(-each)), outages) for each in distances]


def _out_of_reach(rooted: System) -> list[int]:
    """The nodes that directions, or elements that are never up, keep from the terminal."""
    barred = links_never_up(rooted)
    if not barred and not any(rooted.directed):
        return []
    around = adjacency(rooted.node_count, rooted.ends, rooted.directed)
    return [v for v, hops in enumerate(hops_from(around, rooted.terminals[0], barred)) if hops < 0]


def _frequencies(system: System, elements: Sequence[int], outages: bool) -> _Frequencies:
    return [system.failures[each].frequency or 0.0 for each in elements] if outages else None


def _any_outages(chance: Quantity, frequencies: _Frequencies) -> CutOff:
    """No node has more outages than the elements have failures."""
    return CutOff(chance, Quantity.between(0.0, sum(frequencies or ())))


def _own(system: System, node: int, outages: bool) -> CutOff:
    return _alone(system, system.node_element(node), outages)


def _alone(system: System, element: int, outages: bool) -> CutOff:
    failure = system.failures[element]
    frequency = Quantity.exactly(failure.frequency or 0.0) if outages else _NONE
    return CutOff(Quantity.exactly(failure.down), frequency)
