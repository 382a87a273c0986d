"""One of the two networks of a comparison, and what its sites depend on."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

from netnines.engine.customers.cuts import Losses
from netnines.engine.customers.exposure import single_points_on_the_way
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.sites import site_measures
from netnines.engine.reduce.single_points import single_points
from netnines.model.budget import Budget
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.results.quantity import Quantity
from netnines.study.customers import stated_customers


class Side(NamedTuple):
    study: Study
    service: Supply | None
    """None where the question is about terminals."""

    @property
    def node_ids(self) -> list[str]:
        return [node.id for node in self.study.network.nodes]

    def seen_from(self, hub: str) -> Supply:
        """The service, or else the terminals as sites that the hub feeds."""
        if self.service:
            return self.service
        system, source = self.study.system, self.node_ids.index(hub)
        counting = set(system.terminals) - {source}
        weights = tuple(float(node in counting) for node in range(system.node_count))
        return Supply(replace(system, terminals=(source,)), weights)


def hub_of(before: Side, after: Side, options: Mapping[str, Any]) -> str | None:
    """A node of both sides for sites to reach: the first terminal, or the best-linked one."""
    study, common = after.study, set(before.node_ids)
    ids = after.node_ids
    nodes = [node for node in study.system.terminals if ids[node] in common]
    nodes = [node for node in nodes if ("node", ids[node]) not in study.down] or nodes
    if options.get("terminals") is None:
        links = Counter(end for ends in study.system.ends for end in ends)
        nodes.sort(key=lambda node: (-links[node], ids[node]))
    return ids[nodes[0]] if nodes else None


@dataclass(frozen=True)
class Exposure:
    """By site id, but for ``single_points``, which is by element."""

    service: Supply
    unavailability: dict[str, Quantity]
    customers: dict[str, float]
    on_the_way: dict[str, int]
    """The number of single points on its way; missing for a site that is never served."""
    single_points: dict[int, float | None]
    complete: bool

    @classmethod
    def of(cls, side: Side, hub: str, named: bool, budget: Budget) -> "Exposure":
        """With ``named`` terminals only those are sites."""
        service, ids, system = side.seen_from(hub), side.node_ids, side.study.system
        counts, complete = single_points_on_the_way(service.system, budget.share(0.3))
        single: dict[int, float | None]
        if side.service is None and all(node in counts for node in system.terminals):
            elements, all_found = single_points(system, budget)
            single = dict.fromkeys(elements)
        else:
            losses, all_found = Losses(Forest(service)).single_points(budget)
            single = dict(losses) if side.service else dict.fromkeys(losses)
        chances = site_measures(service.at_least(None), budget, False)[0]
        by_node = list(chances)
        weights = service.customers
        if side.service is None and any(stated := stated_customers(side.study.network)):
            weights = tuple(count or 0.0 for count in stated)
        sites = system.terminals if named else range(len(ids))
        return cls(
            service,
            {ids[node]: by_node[node] for node in sites},
            {ids[node]: weights[node] for node in sites},
            {ids[node]: count for node, count in counts.items()},
            single,
            complete and all_found and chances.within(budget),
        )
