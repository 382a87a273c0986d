"""The most probable minimal cuts, where risks overlap too much for minimum cuts to guide."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

from netnines.engine import _scenarios
from netnines.engine.risks.graphs import LargeOutage, chances_of, graph_of
from netnines.engine.risks.search import LEAST_THRESHOLD, Search
from netnines.model.budget import Budget
from netnines.model.system import System


def likeliest_cuts(
    system: System, count: int, budget: Budget
) -> tuple[list[tuple[int, ...]], bool]:
    """Up to ``count`` cuts of a system that can work, and whether no limit cut the list short."""
    vital = [each for each in sorted(system.terminal_elements) if system.failures[each].down]
    search = Search(graph_of(system), chances_of(system.failures), vital)
    return _likeliest(search, [each.down for each in system.failures], count, 0.0, budget)


def likeliest_outages(
    outage: LargeOutage, count: int, least: float, budget: Budget
) -> tuple[list[tuple[int, ...]], bool]:
    """The same for large outages, by the component's numbers. None less likely than ``least`` is
    sought. The links must be undirected, and no element always down."""
    component = outage.component
    links = len(component.ends)
    needs = [(link, *(links + x for x in risks)) for link, risks in enumerate(component.risks)]
    sites = [node for node, customers in enumerate(outage.customers) if customers]
    terminals = [*component.terminals, *sites]
    graph = _scenarios.RiskGraph(
        len(component.nodes), component.ends, component.directed, needs, terminals, True
    )
    outage.count_in(graph)
    search = Search(graph, _scenarios.Chances(component.chances, 0.0), None)
    return _likeliest(search, [down for _, down in component.chances], count, least, budget)


def _likeliest(
    search: Search, downs: Sequence[float], count: int, least: float, budget: Budget
) -> tuple[list[tuple[int, ...]], bool]:
    cuts: list[tuple[int, ...]] = []
    while (found := search.deepen(search.fall_for(), budget)) is not None:
        cuts = list(islice(_proved_likeliest(downs, found), count))
        if len(cuts) == count or found.likeliest_omitted <= least:
            return cuts, True
        if search.threshold <= LEAST_THRESHOLD or budget.expired():
            break
        budget.report(f"{len(cuts)} of {count} cuts")
    return cuts, False


def _proved_likeliest(downs: Sequence[float], found: _scenarios.Found) -> Iterator[tuple[int, ...]]:
    by_first: dict[int, list[set[int]]] = defaultdict(list)
    for index in range(len(found)):
        cut = found[index]
        if math.prod(downs[each] for each in cut) <= found.likeliest_omitted:
            return
        if not any(earlier.issubset(cut) for each in cut for earlier in by_first[each]):
            by_first[cut[0]].append(set(cut))
            yield tuple(cut)
