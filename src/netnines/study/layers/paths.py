"""The way that each link takes through the layer below: as its spans say, or the shortest."""

from collections import Counter
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

from netnines.graphs.shortest_paths import shortest_path, shortest_path_tree
from netnines.graphs.traversal import adjacency, hanging_trees
from netnines.model.errors import InputError, nearest, some
from netnines.model.names import NodeIndex
from netnines.model.network import Link, Network, Node
from netnines.model.text import Words
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.lengths import known_lengths
from netnines.study.elements.riders import spans_of
from netnines.study.elements.status import absent_links

_HUB_LINKS, _TREES_KEPT = 8, 32


def absent_spans(lower: Network, options: Mapping[str, Any]) -> dict[str, str]:
    """The status of each span that is not counted as built."""
    planned_count = options.get("include_planned") or lower.options.get("include_planned")
    absent = absent_links(lower).items()
    return {name: status for name, status in absent if status == "out" or not planned_count}


class Paths:
    """A cable is cut in both directions at once, so the lower links' directions are ignored."""

    def __init__(self, upper: Network, lower: Network, options: Mapping[str, Any]) -> None:
        self._upper, self._lower = upper, lower
        lengths = known_lengths(lower)
        self.by_length = None not in lengths
        costs = [(km or 0.0) if self.by_length else 1.0 for km in lengths]
        # A span that is not in service is the last resort.
        absent, detour = absent_spans(lower, options), sum(costs) + 1
        pairs = zip(costs, lower.links, strict=True)
        self._costs = [cost + detour * (span.id in absent) for cost, span in pairs]
        self._routers = {node.id: node for node in upper.nodes}
        self._sites = NodeIndex(lower.nodes, lower.file)
        self._found: dict[str, int] = {}
        self._spans = ElementIndex(lower)
        self.ends = [
            (self._sites.by_id[span.source], self._sites.by_id[span.target]) for span in lower.links
        ]
        self.around = adjacency(len(lower.nodes), self.ends)
        self._tree = lru_cache(_TREES_KEPT)(partial(shortest_path_tree, self.around, self._costs))
        self._above = hanging_trees(self.around)
        self._rank = {site: rank for rank, site in enumerate(self._above)}
        self._starts = Counter(link.source for link in upper.links)
        self._goals = Counter(link.target for link in upper.links)
        self._below = f"the layer below ({lower.file})" if lower.file else "the layer below"

    def of(self, link: Link) -> tuple[list[Link], list[Node]]:
        """The lower links that it rides, and the lower nodes that it passes, ends included."""
        start, goal = self.sites_of(link)
        if names := spans_of(link):
            spans = [self._span(name, link) for name in names]
            self._require_path(link, spans, start, goal)
        else:
            spans = self._shortest(link, start, goal)
            if not spans and start != goal:
                cause = f"{self._below} has no way from {link.source} to {link.target}"
                gaps = [x._text for x in self._lower.remarks if x.code == "map-in-parts"]
                raise self._error(link, cause, gaps[0] if gaps else "Add the missing spans there")
        sites = dict.fromkeys([start, *(site for span in spans for site in self.ends[span])])
        links, nodes = self._lower.links, self._lower.nodes
        return [links[span] for span in dict.fromkeys(spans)], [nodes[site] for site in sites]

    def sites_of(self, link: Link) -> tuple[int, int]:
        """The numbers of the lower nodes at its two ends."""
        return self._site_of(link.source, link), self._site_of(link.target, link)

    def _shortest(self, link: Link, start: int, goal: int) -> list[int]:
        """In the trees that hang from the mesh there is one way, which takes no search."""
        ends, rank = [start, goal], self._rank
        climbed: tuple[list[int], list[int]] = [], []
        while ends[0] != ends[1] and (ends[0] in rank or ends[1] in rank):
            side = rank.get(ends[1], len(rank)) < rank.get(ends[0], len(rank))
            ends[side], span = self._above[ends[side]]
            climbed[side].append(span)
        between = self._through_mesh(link, *ends) if ends[0] != ends[1] else []
        if ends[0] != ends[1] and not between:
            return []
        return [*climbed[0], *between, *reversed(climbed[1])]

    def _through_mesh(self, link: Link, start: int, goal: int) -> list[int]:
        """The links of a hub share one search: one each would take quadratic time on a star."""
        if self._starts[link.source] >= _HUB_LINKS:
            return self._towards(start, goal)[::-1]
        # From the far end a tie may fall the other way, which is worth it only for a large hub.
        if self._goals[link.target] >= _HUB_LINKS**3:
            return self._towards(goal, start)
        return [span for _, span in shortest_path(self.around, self._costs, start, goal)]

    def _towards(self, hub: int, site: int) -> list[int]:
        tree, spans = self._tree(hub), []
        while site in tree:
            site, span = tree[site]
            spans.append(span)
        return spans

    def _site_of(self, end: str, link: Link) -> int:
        if end not in self._found:
            self._found[end] = self._site(self._routers[end], link)
        return self._found[end]

    def _site(self, router: Node, link: Link) -> int:
        # A mere number among the other names is the file's own, and means nothing in another.
        for name in (router.id, *(alias for alias in router.aliases if not alias.isdigit())):
            if self._sites.matching(name):
                return self._sites.find(name, "the end")
        raise self._error(
            link,
            f"its end {router.id!r} is not a node of {self._below}",
            "Spell it alike in both, or give its site there as its name in a table of nodes. "
            + nearest(router.id[:200], self._sites.by_id),
        )

    def _span(self, name: str, link: Link) -> int:
        found = [each for each in self._spans.matching(name) if each < len(self.ends)]
        if len(found) == 1:
            return found[0]
        ids = [span.id for span in self._lower.links]
        if found:
            remedy = f"Use one of {some([ids[each] for each in found])}"
            raise self._error(link, f"its span {name!r} is ambiguous", remedy)
        raise self._error(
            link,
            f"its span {name[:200]!r} is not a link of {self._below}",
            "Add it there or, if an unread column has the spans' names, head that column 'id'. "
            f"Separate spans with '|'. {nearest(name[:200], ids)}",
        )

    def _require_path(self, link: Link, spans: list[int], start: int, goal: int) -> None:
        """In any order. Fibre may go out along a spur and back, if the list names it twice."""
        once = list(dict.fromkeys(spans))
        reached, grown = {start}, True
        while grown:
            touched = {site for s in once if reached & {*self.ends[s]} for site in self.ends[s]}
            reached, grown = reached | touched, not touched <= reached
        links, nodes = self._lower.links, self._lower.nodes
        if goal not in reached:
            last = self._loose_ends(once, start, goal) & reached
            fault = f"they stop at {some([nodes[site].id for site in sorted(last or {start})])}"
        elif apart := [links[span].id for span in once if self.ends[span][0] not in reached]:
            fault = f"the way does not touch {some(apart)}"
        elif (loose := self._loose_ends(once, start, goal)) and self._loose_ends(
            spans, start, goal
        ):
            fault = f"they branch or end at {some([nodes[site].id for site in sorted(loose)])}"
        else:
            return
        cause = f"its spans are no path from {link.source} to {link.target}: {fault}"
        raise self._error(link, cause, "List every span on its way and no other, or none at all")

    def _loose_ends(self, spans: list[int], start: int, goal: int) -> set[int]:
        """Euler: a walk enters each site as often as it leaves, but for its two ends."""
        visits = Counter([start, goal, *(site for span in spans for site in self.ends[span])])
        return {site for site, count in visits.items() if count % 2}

    def _error(self, link: Link, cause: str, remedy: Words) -> InputError:
        return InputError(f"link {link.id}: {cause}", remedy, self._upper.file, link.line)
