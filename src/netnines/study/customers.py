"""The sources, and how many customers each site has."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from netnines.model.errors import InputError, counted, some
from netnines.model.failure import PERFECT
from netnines.model.names import NodeIndex, listed
from netnines.model.network import Network
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.model.text import Words, aside, option
from netnines.model.typed import as_share
from netnines.study.prepare import prepare, require_terminals_if_directed


def prepare_service(
    network: object, options: Mapping[str, Any], **how: bool
) -> tuple[Study, Supply | None]:
    """``prepare``, and the service if a source is named. Without one, the terminals are asked."""
    if options.get("source") is None:
        for name in ("affecting", "from_source"):
            if options.get(name):
                remedy = "Name the nodes that feed the sites with " + option("source")
                raise InputError(option(name) + " needs a source", remedy)
        study = prepare(network, options, **how)
        require_terminals_if_directed(study, options)
        return replace(study, remarks=study.remarks + _unused_customers(study, options)), None

    study = prepare(network, {**options, "perfect_terminals": False}, **how)
    remarks = list(study.remarks)
    service = service_of(study, options, remarks)
    if not service.total:
        raise no_customers(study.network, options)
    if options.get("perfect_terminals"):
        down = set(map(study.system.node_element, study.down_nodes))
        spared = map(study.system.node_element, [*service.sources, *service.sites])
        service = service.with_failures({each: PERFECT for each in spared if each not in down})
        study = replace(study, system=replace(study.system, failures=service.system.failures))
        said = "The sources, and the sites with customers, never fail" + aside("perfect_terminals")
        remarks.append(assumption("perfect-terminals", said))
    if options.get("affecting") is not None:
        service = service.at_least(_affecting(options["affecting"], service.total))
    refuse_if_strict(remarks, options, study.network.file)
    return replace(study, remarks=tuple(remarks)), service


def service_of(study: Study, options: Mapping[str, Any], remarks: list[Remark]) -> Supply:
    """The study's system with the sources as its terminals, and the customers that count."""
    sources = _sources(study.network, options)
    system = replace(study.system, terminals=sources)
    if any(system.directed):
        from_source = options.get("from_source")
        way = "a source must reach the site" if from_source else "a site must reach a source"
        end = "." if from_source else " (" + option("from_source") + " asks the reverse)."
        remarks.append(assumption("direction-of-service", f"Over directed links, {way}" + end))
        if not from_source:
            system = replace(system, ends=tuple((v, u) for u, v in system.ends))
    counting = study.system.terminals if options.get("terminals") is not None else None
    return Supply(system, _customers(study.network, sources, counting, remarks))


def stated_customers(network: Network) -> list[float | None]:
    return [dict(node.extra).get("customers") if node.extra else None for node in network.nodes]


def no_customers(network: Network, options: Mapping[str, Any]) -> InputError:
    every: Words = "every site"
    if options.get("terminals") is not None:
        every += " named with " + option("terminals")
    if any(count is not None for count in stated_customers(network)):
        remedy = "Give some a number above 0, or drop the column to count each site as 1"
        return InputError(every + " has 0 customers", remedy, network.file)
    remedy = "Name fewer sources, or give the nodes a column named customers"
    return InputError(every + " is a source, so none is left to serve", remedy, network.file)


def _sources(network: Network, options: Mapping[str, Any]) -> tuple[int, ...]:
    index, source = NodeIndex(network.nodes, network.file), options.get("source")
    is_node = isinstance(source, tuple) and index.matching(source)
    names = [*([source] if is_node else listed(source)), *listed(options.get("sources"))]
    if not names:
        remedy = "Name each node that feeds the sites, such as "
        raise InputError("No source is named", remedy + option("source", network.nodes[0].id))
    return tuple(dict.fromkeys(index.find(name, option("source")) for name in names))


def _customers(
    network: Network, sources: Iterable[int], counting: Iterable[int] | None, remarks: list[Remark]
) -> tuple[float, ...]:
    stated = stated_customers(network)
    if stated.count(None) == len(stated):
        said = "The nodes have no customers column, so each site but a source counts 1."
        remarks.append(assumption("each-site-one-customer", said, network.file))
        stated = [1.0] * len(stated)
        for source in sources:
            stated[source] = 0.0
    if counting is not None:
        kept = set(counting)
        stated = [count if node in kept else 0.0 for node, count in enumerate(stated)]
    if None in stated:
        blank = [network.nodes[node].id for node, count in enumerate(stated) if count is None]
        said = (
            f"The customers are blank for {counted(len(blank), 'site')} ({some(blank, 3)}), and "
            "count as 0. Fill them in, with 0 where there are none."
        )
        remarks.append(warning("blank-customers", said))
    customers = tuple([count or 0.0 for count in stated])
    if math.isinf(sum(customers)):
        raise InputError("the customers are too many to add up", "Use a larger unit", network.file)
    return customers


def _affecting(given: object, total: float) -> float:
    number = float(as_share(given) or 0)
    count = number * total if "%" in str(given) else number
    if count > total and not math.isclose(count, total, rel_tol=1e-12):
        cause = option("affecting") + f" is {given}, but there are only {total:,.12g} customers"
        raise InputError(cause, f"Give at most {total:.12g}, or a share such as 10%")
    return min(count, total)


def _unused_customers(study: Study, options: Mapping[str, Any]) -> tuple[Remark, ...]:
    if options.get("terminals") is not None or not any(stated_customers(study.network)):
        return ()
    said = "The customers column is not used, so the smallest site counts as much as the largest. "
    remedy = "Give " + option("source", "NAME") + " for the average customer's figures."
    return (assumption("unused-customers", said + remedy),)
