"""How each link, node and group fails: by its own data, by a default, or by its length."""

from collections.abc import Set
from typing import cast

from netnines.model.bulk import column_of
from netnines.model.errors import InputError, counted
from netnines.model.failure import PERFECT, Failure, FailureData
from netnines.model.network import Network
from netnines.model.options.shared import DEFAULT_CUT_KM
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import aside, fix, option
from netnines.study.elements.failure_data import (
    Resolver,
    own_km,
    says_how_often,
    tells_of_failures,
    without_data,
)
from netnines.study.elements.riders import NEVER_FAILS, not_riding, rides

_EVEN_ODDS = Failure(0.5, 0.5)


def element_failures(
    network: Network, resolver: Resolver, perfect: Set[str], needed: bool, remarks: list[Remark]
) -> list[Failure]:
    """In a System's order. Unless data are ``needed``, none are missed and nothing is remarked."""
    remarks = remarks if needed else []
    failures = _links(network, resolver, needed, remarks)
    failures += _nodes(network, resolver, perfect, remarks)
    failures += _groups(network, resolver, needed, remarks)
    remarks += resolver.remarks
    if resolver.repair_hours and not resolver.remarks and not resolver.is_shared:
        said = option("repair_hours") + " was not used for the network: it has its own. "
        remedy = "Change mttr_hours in the file, or leave the option out."
        remarks.append(warning("unused-option", said + remedy, network.file))
    return failures


def _links(
    network: Network, resolver: Resolver, needed: bool, remarks: list[Remark]
) -> list[Failure]:
    default = resolver.link_default
    silent = without_data(network.links)
    lacking = len(silent) if default else len(not_riding(network.links, silent))
    links = f"{counted(lacking, 'link')} with no failure data"
    if lacking and default:
        remarks.append(assumption("default-link-availability", _default_taken(default, links)))
    elif lacking:
        remarks.append(_length_taken(resolver, links))
    elif default and not resolver.is_shared and not _spans_took_default(network):
        said = "The default for links was not used: each has its own failure data. "
        remedy = "Change that in the file, or leave the option out."
        remarks.append(warning("unused-option", said + remedy, network.file))
    by_length = (lacking and not default) or any(
        not says_how_often(g.failure) for g in network.groups
    )
    if resolver.cut_km != DEFAULT_CUT_KM and not by_length:
        said = " was not used: no link fails by its length. Leave it out."
        remarks.append(warning("unused-option", option("cut_km") + said, network.file))
    stated = column_of(network.links, "failure")
    # Spans and trenches, which take a link's length from it, are among its extra columns.
    if needed and not default and not any(stated) and not any(column_of(network.links, "extra")):
        return resolver.by_lengths([km or 0 for km in column_of(network.links, "length_km")])
    resolved = resolver.resolve_all(stated, default)
    if not silent or default:
        return cast(list[Failure], resolved)
    return [
        failure
        or (PERFECT if link.groups and rides(link) else None)
        or (resolver.by_length(own_km(link) or 0, link.failure) if needed else _EVEN_ODDS)
        for failure, link in zip(resolved, network.links, strict=True)
    ]


def _spans_took_default(network: Network) -> bool:
    return any(link.failure is NEVER_FAILS for link in network.links)


def _nodes(
    network: Network, resolver: Resolver, perfect: Set[str], remarks: list[Remark]
) -> list[Failure]:
    default = resolver.node_default
    stated = column_of(network.nodes, "failure")
    silent = without_data(network.nodes) if any(stated) else range(len(stated))
    lacking, spared = len(silent), 0
    failures = [PERFECT] * len(stated)
    if default or lacking < len(stated):
        failing = [at for at, node in enumerate(network.nodes) if node.id not in perfect]
        resolved = resolver.resolve_all([stated[at] for at in failing], default)
        for at, failure in zip(failing, resolved, strict=True):
            failures[at] = failure or PERFECT
        spared = len(stated) - len(failing)
        silent_terminals = sum(network.nodes[at].id in perfect for at in silent) if spared else 0
        if default:
            lacking -= silent_terminals
        else:
            spared -= silent_terminals
    nodes = f"{counted(lacking, 'node')} with no failure data"
    if lacking and default:
        remarks.append(assumption("default-node-availability", _default_taken(default, nodes)))
    elif lacking:
        said = f"No failures were assumed for {nodes}"
        if any(node.groups for node in network.nodes):
            said = f"Only shared-risk groups take down the {nodes}"
        elif lacking == len(failures):
            said = "Nodes never fail"
        remarks.append(assumption("nodes-never-fail", said + aside("node_availability")))
    if spared:
        said = "Terminals never fail themselves"
        remarks.append(assumption("perfect-terminals", said + aside("perfect_terminals")))
    return failures


def _groups(
    network: Network, resolver: Resolver, needed: bool, remarks: list[Remark]
) -> list[Failure]:
    for group in network.groups:
        if needed and not tells_of_failures(group):
            cause = f"shared-risk group {group.id!r} has no failure data"
            remedy = "Give it some, or a length_km, in a table of groups ("
            ignore = "), or ignore all groups with " + fix(column={"groups": ""})
            line = next((link.line for link in network.links if group.id in link.groups), None)
            words = remedy + option("groups", "FILE") + ignore
            raise InputError(cause, words, network.file, line, code="group-without-data")
    if lacking := sum(not says_how_often(group.failure) for group in network.groups):
        risks = f"{counted(lacking, 'shared risk')} with no failure data"
        remarks.append(_length_taken(resolver, risks))
    return [
        resolver.resolve(group.failure)
        or (resolver.by_length(group.get("length_km"), group.failure) if needed else _EVEN_ODDS)
        for group in network.groups
    ]


def _length_taken(resolver: Resolver, elements: str) -> Remark:
    said = (
        f"Failures follow from length for {elements}: one a year for every {resolver.cut_km:g} km"
    )
    return assumption("failures-by-length", said + aside("cut_km"))


def _default_taken(default: FailureData, elements: str) -> str:
    down = default.unavailability
    spelled = f"1 - {down:g}" if down and down < 1e-9 else f"{default.availability:.15g}"
    return f"An availability of {spelled} was taken for {elements}."
