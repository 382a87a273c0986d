"""The sources, and how many customers each site has."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from netnines.model.errors import InputError, counted, some
from netnines.model.failure import PERFECT
from netnines.model.names import NodeIndex
from netnines.model.network import Network
from netnines.model.remarks import WarningText, of_kind, refuse_warnings
from netnines.model.spelling import flag, option
from netnines.model.supply import Supply
from netnines.model.system import Study
from netnines.model.typed import as_share
from netnines.study.prepare import prepare, require_terminals_if_directed
from netnines.study.remarks import Remarks

UNUSED_CUSTOMERS = "The customers column is not used"

EACH_SITE_COUNTS_ONE = "The nodes have no customers column, so each site but a source counts 1."


def prepare_service(
    network: object, options: Mapping[str, Any], **how: bool
) -> tuple[Study, Supply | None]:
    """``prepare``, and the service if a source is named. Without one, the terminals are asked."""
    if options.get("source") is None:
        for name in ("affecting", "from_source"):
            if options.get(name):
                remedy = f"Name the nodes that feed the sites with {option('source')}"
                raise InputError(f"{option(name)} needs a source", remedy)
        study = prepare(network, options, **how)
        require_terminals_if_directed(study, options)
        return _with_remarks(study, _unused_customers(study.network, options)), None

    study = prepare(network, {**options, "perfect_terminals": False}, **how)
    remarks = Remarks()
    service = service_of(study, options, remarks)
    if not service.total:
        raise no_customers(study.network, options)
    if options.get("perfect_terminals"):
        down = set(map(study.system.node_element, study.down_nodes))
        spared = map(study.system.node_element, [*service.sources, *service.sites])
        service = service.with_failures({each: PERFECT for each in spared if each not in down})
        study = replace(study, system=replace(study.system, failures=service.system.failures))
        remarks.assume(
            f"The sources, and the sites with customers, never fail ({flag('perfect_terminals')})."
        )
    if options.get("affecting") is not None:
        service = service.at_least(_affecting(options["affecting"], service.total))
    if options.get("strict"):
        refuse_warnings(of_kind(WarningText, remarks.assumptions), study.network.file)
    return _with_remarks(study, remarks.assumptions), service


def service_of(study: Study, options: Mapping[str, Any], remarks: Remarks) -> Supply:
    """The study's system with the sources as its terminals, and the customers that count."""
    sources = _sources(study.network, options)
    system = replace(study.system, terminals=sources)
    if any(system.directed):
        from_source = options.get("from_source")
        way = "a source must reach the site" if from_source else "a site must reach a source"
        other = "" if from_source else f" ({flag('from_source')} asks the reverse)"
        remarks.assume(f"Over directed links, {way}{other}.")
        if not from_source:
            system = replace(system, ends=tuple((v, u) for u, v in system.ends))
    counting = study.system.terminals if options.get("terminals") is not None else None
    return Supply(system, _customers(study.network, sources, counting, remarks))


def service_fields(study: Study, service: Supply) -> dict[str, Any]:
    """The question, as the fields of a result."""
    sources = [study.network.nodes[node].id for node in service.sources]
    return {"sources": sources, "customers": service.total, "affecting": service.affecting}


def stated_customers(network: Network) -> list[float | None]:
    return [dict(node.extra).get("customers") if node.extra else None for node in network.nodes]


def no_customers(network: Network, options: Mapping[str, Any]) -> InputError:
    named = options.get("terminals") is not None
    which = f"site named with {option('terminals')}" if named else "site"
    if any(count is not None for count in stated_customers(network)):
        remedy = "Give some a number above 0, or drop the column to count each site as 1"
        return InputError(f"every {which} has 0 customers", remedy, network.file)
    remedy = "Name fewer sources, or give the nodes a column named customers"
    return InputError(f"every {which} is a source, so none is left to serve", remedy, network.file)


def _sources(network: Network, options: Mapping[str, Any]) -> tuple[int, ...]:
    index, source = NodeIndex(network.nodes, network.file), options.get("source")
    is_node = isinstance(source, tuple) and index.matching(source)
    names = [*([source] if is_node else _listed(source)), *_listed(options.get("sources"))]
    if not names:
        example = f", such as {option('source', network.nodes[0].id)}"
        raise InputError("No source is named", f"Name each node that feeds the sites{example}")
    return tuple(dict.fromkeys(index.find(name, option("source")) for name in names))


def _listed(names: object) -> list[object]:
    if isinstance(names, Iterable) and not isinstance(names, str):
        return list(names)
    return [] if names is None else [names]


def _customers(
    network: Network, sources: Iterable[int], counting: Iterable[int] | None, remarks: Remarks
) -> tuple[float, ...]:
    stated = stated_customers(network)
    if stated.count(None) == len(stated):
        remarks.assume(EACH_SITE_COUNTS_ONE)
        stated = [1.0] * len(stated)
        for source in sources:
            stated[source] = 0.0
    if counting is not None:
        kept = set(counting)
        stated = [count if node in kept else 0.0 for node, count in enumerate(stated)]
    if None in stated:
        blank = [network.nodes[node].id for node, count in enumerate(stated) if count is None]
        remarks.warn(
            f"The customers are blank for {counted(len(blank), 'site')} ({some(blank, 3)}), and "
            "count as 0. Fill them in, with 0 where there are none."
        )
    customers = tuple([count or 0.0 for count in stated])
    if math.isinf(sum(customers)):
        raise InputError("the customers are too many to add up", "Use a larger unit", network.file)
    return customers


def _affecting(given: object, total: float) -> float:
    number = float(as_share(given) or 0)
    count = number * total if "%" in str(given) else number
    if count > total and not math.isclose(count, total, rel_tol=1e-12):
        raise InputError(
            f"{option('affecting')} is {given}, but there are only {total:,.12g} customers",
            f"Give at most {total:.12g}, or a share such as 10%",
        )
    return min(count, total)


def _unused_customers(network: Network, options: Mapping[str, Any]) -> list[str]:
    if options.get("terminals") is not None or not any(stated_customers(network)):
        return []
    return [
        f"{UNUSED_CUSTOMERS}, so the smallest site counts as much as the largest. "
        f"Give {flag('source', 'NAME')} for the average customer's figures."
    ]


def _with_remarks(study: Study, remarks: Iterable[str]) -> Study:
    return replace(study, remarks=(*study.remarks, *remarks))
