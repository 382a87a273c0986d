"""For whom a network fails: each site's chance to be cut off from the sources."""

from collections.abc import Iterable, Mapping
from functools import partial
from typing import Annotated, Any, Unpack

import numpy as np

from netnines.engine.customers.intervals import Intervals
from netnines.engine.customers.sites import settled, site_measures, with_perfect_sources
from netnines.formats.sources import as_network
from netnines.measures.require import until_decided
from netnines.measures.sizes import outage_sizes
from netnines.measures.uncertainty.function import without_ranges
from netnines.model.budget import Budget
from netnines.model.bulk import column_of, records_of
from netnines.model.collector import collector_paused
from netnines.model.errors import some
from netnines.model.failure import HOURS_PER_YEAR, MINUTES_PER_YEAR
from netnines.model.options.declaration import Option, public
from netnines.model.options.limits import start_budget
from netnines.model.options.sections import SourceOptions
from netnines.model.options.shared import NetworkAndLimitOptions, PerfectTerminalOption
from netnines.model.options.single import Sizes
from netnines.model.options.what_if import RequireOption
from netnines.model.remarks import assumption, warning
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.results.measures import NetworkSize
from netnines.results.quantity import Quantity, guarantee_of
from netnines.results.sites import Site, Sites, SwitchedSite, SwitchedSites
from netnines.services.notes import missing_rate_notes
from netnines.study.customers import no_customers, service_of, stated_customers
from netnines.study.prepare import prepare

_ROWS_SHARE = 0.4  # of the time, where the sizes are asked for too


class _Options(
    RequireOption, SourceOptions, PerfectTerminalOption, NetworkAndLimitOptions, total=False
):
    sources: Annotated[Iterable[object] | None, Option("Another name for source.", flags=())]
    sizes: Sizes


@public
def sites(network: Any, **options: Unpack[_Options]) -> Sites:
    """For each node, the chance that it is down or cannot reach any source, and how often.

    ``source`` is one name or a list of them. Over directed links the site must reach a source,
    or with ``from_source`` a source the site.
    Undirected networks take one sweep and one pass back; directed ones take a sweep a site.
    Trees take linear time. ``sizes`` takes a sweep for each size.

    >>> import networkx as nx
    >>> result = sites(nx.path_graph("abc"), source="a", link_availability=0.9)
    >>> [(site.id, round(site.unavailability.value, 3)) for site in result.sites]
    [('c', 0.19), ('b', 0.1), ('a', 0.0)]
    """
    network = as_network(network, options)
    perfect_terminals = options.pop("perfect_terminals", False)
    with start_budget(options) as budget:
        study = prepare(network, options, counts_devices=True)
        ask = partial(_sites, study, options, bool(perfect_terminals))
        return until_decided(ask, options, budget, _each_site)


def _each_site(result: Sites) -> list[Quantity]:
    return column_of(result.sites, "unavailability")


def _sites(
    study: Study, options: Mapping[str, Any], perfect_terminals: bool, budget: Budget
) -> Sites:
    system, ids = study.system, column_of(study.network.nodes, "id")
    remarks = list(study.remarks)
    service = service_of(study, options, remarks)
    if not service.total and options.get("sizes"):
        raise no_customers(study.network, options)
    if not service.total and 0 in stated_customers(study.network):
        said = "Every site has 0 customers. Fill in the column, or drop it."
        remarks.append(warning("no-customers", said))
    if perfect_terminals:
        service = with_perfect_sources(service)
        said = "Neither the sources nor the site in question fail themselves."
        remarks.append(assumption("perfect-terminals", said))
    share = budget.share(_ROWS_SHARE) if options.get("sizes") else budget
    parts: dict[str, Intervals] = {}
    outages: Intervals | None
    if study.devices:
        from netnines.measures.switched_sites import switched_sites

        found = switched_sites(study, service, share, perfect_terminals, remarks)
        chances, outages, parts, is_settled = found
    else:
        chances, outages = site_measures(service, share, perfect_terminals)
    for node in study.down_nodes:  # which not even a perfect terminal escapes
        chances.lower[node] = chances.value[node] = chances.upper[node] = 1.0
    if not study.devices:
        is_settled = settled(service, chances, outages, budget)
    sizes, converged = None, True
    if options.get("sizes"):
        sizes, converged = outage_sizes(service, budget, study.devices)
    if sizes is not None and perfect_terminals:
        said = "In the sizes of outages, only the sources never fail themselves."
        remarks.append(assumption("perfect-terminals", said))
    if never := [ids[node] for node in np.flatnonzero(chances.lower == 1).tolist()]:
        said = f"Never connected to a source: {some(never)}."
        remarks.append(assumption("never-connected", said))
    of_sizes = [
        x for size in sizes or () for x in (size.unavailability, size.outages_per_year) if x
    ]
    exact = chances.exact and (outages is None or outages.exact)
    result = SwitchedSites if study.devices else Sites
    return result(
        service="customers",
        network=NetworkSize(system.node_count, system.link_count),
        sources=[ids[node] for node in service.sources],
        sites=_rows(ids, service, chances, outages, parts),
        sizes=sizes,
        guarantee=guarantee_of(of_sizes) if exact else "certified",
        **budget.outcome(converged and is_settled),
        remarks=[*remarks, *missing_rate_notes(study), *without_ranges(study)],
    )


@collector_paused()
def _rows(
    ids: list[str],
    service: Supply,
    chances: Intervals,
    outages: Intervals | None,
    parts: Mapping[str, Intervals],
) -> list[Any]:
    order = np.lexsort((-chances.upper, -chances.lower))  # by what is proved, then by doubt
    down, customers = chances.at(order), np.array(service.customers)[order]
    minutes, rates = down.scaled(MINUTES_PER_YEAR), {name: x.at(order) for name, x in parts.items()}
    if outages is not None:
        rates["outages_per_year"] = outages.at(order).scaled(HOURS_PER_YEAR)
        rates["mean_outage_hours"] = down.over(outages.at(order))
    return records_of(
        SwitchedSite if parts else Site,
        len(ids),
        id=map(ids.__getitem__, order.tolist()),
        unavailability=down,
        downtime_minutes_per_year=minutes,
        customers=customers.tolist(),
        customer_minutes_per_year=minutes.scaled(customers),
        **rates,
    )
