"""The other ways that a link could take through the layer below."""

import math
from collections.abc import Container, Mapping
from typing import Any

from netnines.graphs.shortest_paths import shortest_path
from netnines.model.network import Link, Network, Node
from netnines.study.elements.lengths import known_lengths
from netnines.study.layers.flatten import Risks, flattened
from netnines.study.layers.paths import Paths, absent_spans
from netnines.study.layers.status_below import with_status_of_spans

Way = tuple[str, ...]
"""The ids of the spans that a link rides."""

_MOST_STEPS = 5_000
_TIE = 1e-9  # the share of a way's weight that its length may decide


class Ways:
    """``spans`` are by id. Those that are ``planned`` can be bought; one that is out is no way."""

    def __init__(self, network: Network, options: Mapping[str, Any]) -> None:
        assert network.below is not None
        below = with_status_of_spans(network.below, options, [])
        lower = flattened(below, below.options, [], need_failure_data=False)
        self._paths = Paths(network, lower, options)
        self._sites = lower.nodes
        self._ids = [span.id for span in lower.links]
        self.spans = dict(zip(self._ids, lower.links, strict=True))
        self.lengths = dict(zip(self._ids, known_lengths(lower), strict=True))
        absent = absent_spans(lower, options)
        self.planned = {name for name, status in absent.items() if status == "planned"}
        self._out = absent.keys() - self.planned
        risks = Risks(network, lower)
        self._risks: dict[str, set[str]] = {}
        for span, ends in zip(lower.links, self._paths.ends, strict=True):
            sites = [lower.nodes[end] for end in ends]
            groups = [*span.groups, *(name for site in sites for name in site.groups)]
            names = {span.id, *(risks.of_site(site.id) for site in sites)}
            self._risks[span.id] = names.union(map(risks.of_group, groups))

    def of(self, link: Link) -> Way:
        return tuple(span.id for span in self._paths.of(link)[0])

    def site_of(self, node: str) -> Node:
        """Where a node of the layer above stands."""
        return self._sites[self._paths.sites_of(Link(node, node, node))[0]]

    def is_indoors(self, link: Link) -> bool:
        """Whether its ends are at one site, so that it needs no span."""
        return self.site_of(link.source) is self.site_of(link.target)

    def km(self, way: Way) -> float | None:
        """None if a span has no length."""
        lengths = [km for span in way if (km := self.lengths[span]) is not None]
        return sum(lengths) if len(lengths) == len(way) else None

    def risks_on(self, way: Way) -> set[str]:
        """The ids of the groups that take down a link on this way."""
        return {risk for span in way for risk in self._risks[span]}

    def avoiding(self, link: Link, harm: Mapping[str, float], barred: Container[str] = ()) -> Way:
        """The shortest of the ways whose risks do least ``harm``. It is empty if there is none."""
        lengths = [self.lengths[span] if self._paths.by_length else 1.0 for span in self._ids]
        scale = _TIE * max(harm.values(), default=1.0) / (sum(filter(None, lengths)) or 1)
        weights = [
            math.inf
            if span in self._out or span in barred
            else scale * (km or 0) + sum(harm[risk] for risk in self._risks[span] if risk in harm)
            for span, km in zip(self._ids, lengths, strict=True)
        ]
        steps = shortest_path(self._paths.around, weights, *self._paths.sites_of(link))
        return tuple(self._ids[span] for _, span in steps)

    def every(self, link: Link) -> list[Way] | None:
        """All the ways that pass no site twice; None if they are too many to list."""
        start, goal = self._paths.sites_of(link)
        found: list[Way] = []
        waiting: list[tuple[tuple[int, ...], Way]] = [((start,), ())]
        for _ in range(_MOST_STEPS):
            if not waiting:
                return found
            sites, way = waiting.pop()
            if sites[-1] == goal:
                found.append(way)
                continue
            for site, span in self._paths.around[sites[-1]]:
                if site not in sites and self._ids[span] not in self._out:
                    waiting.append(((*sites, site), (*way, self._ids[span])))
        return None
