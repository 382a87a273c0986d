"""What one side of a comparison, and each of its sites, depends on."""

from dataclasses import dataclass, field

from netnines.engine.customers.cuts import Losses
from netnines.engine.customers.exposure import single_points_on_the_way
from netnines.engine.customers.forest import Forest
from netnines.engine.customers.sites import site_measures
from netnines.model.budget import Budget
from netnines.model.supply import Supply
from netnines.results.quantity import Quantity
from netnines.services.service import Service, SinglePoints, SiteView


@dataclass(frozen=True)
class Exposure:
    """The last three fields are by site id, and empty for a service that has no sites."""

    service: Service
    single_points: SinglePoints
    complete: bool
    supply: Supply | None = None
    unavailability: dict[str, Quantity] = field(default_factory=dict)
    customers: dict[str, float] = field(default_factory=dict)
    on_the_way: dict[str, int] = field(default_factory=dict)
    """The number of single points on its way; missing for a site that is never served."""

    @classmethod
    def of(cls, service: Service, view: SiteView | None, budget: Budget) -> "Exposure":
        """With named terminals only those are sites."""
        if view is None:
            return cls(service, *service.single_points(budget))
        supply, terminals = view.supply, service.study.system.terminals
        ids = [node.id for node in service.study.network.nodes]
        counts, complete = single_points_on_the_way(supply.system, budget.share(0.3))
        single, all_found = service.single_points(budget)
        if not single and not all(node in counts for node in terminals):
            # What is down already has no single points, but the sites that are still served do.
            losses, all_found = Losses(Forest(supply)).single_points(budget)
            single = dict.fromkeys(losses)
        if view.switching:
            chances = view.switching.by_site(budget).down
        else:
            chances = site_measures(supply.at_least(None), budget, False)[0]
        by_node = list(chances)
        sites = range(len(ids)) if service.terminals is None else terminals
        return cls(
            service,
            single,
            complete and all_found and chances.within(budget),
            supply,
            {ids[node]: by_node[node] for node in sites},
            {ids[node]: view.customers[node] for node in sites},
            {ids[node]: count for node, count in counts.items()},
        )
