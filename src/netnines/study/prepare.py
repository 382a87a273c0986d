"""From a network and the user's options to the system that the methods solve, a step at a time."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from netnines.formats.sources import as_network
from netnines.model.collector import collector_paused
from netnines.model.errors import counted
from netnines.model.network import Network
from netnines.model.options.declaration import declared
from netnines.model.options.shared import NetworkOptions, TerminalOptions
from netnines.model.remarks import WarningIfCounted, WarningText, of_kind, refuse_warnings, settled
from netnines.model.system import Study, System
from netnines.study.element_failures import element_failures
from netnines.study.failure_data import Resolver, overridden
from netnines.study.layers.flatten import flattened
from netnines.study.layers.status_below import with_status_of_spans
from netnines.study.plausibility import check_defaults
from netnines.study.remarks import Remarks
from netnines.study.status import in_service
from netnines.study.terminals import find_node, named_terminals, require_terminals_if_directed
from netnines.study.topology import connected_parts, largest_part, without_directions
from netnines.study.what_if.added import warn_of_absent, with_added, with_all_lengths
from netnines.study.what_if.down import with_down
from netnines.study.what_if.factors import Factors

__all__ = ["connected_parts", "find_node", "prepare", "require_terminals_if_directed"]

Studies = dict[object, tuple[Network, Study]]
_STUDIES: ContextVar[Studies] = ContextVar("studies")


@contextmanager
def studies_reused(studies: Studies) -> Iterator[None]:
    """In this block, questions about one Network with the same data share one study."""
    token = _STUDIES.set(studies)
    try:
        yield
    finally:
        _STUDIES.reset(token)


@collector_paused()
def prepare(
    network: object,
    options: Mapping[str, Any],
    *,
    need_failure_data: bool = True,
    candidates_built: bool = True,
    keep_down_links: bool = False,
) -> Study:
    """Apply the data and terminal options to a Network or a NetworkX graph; ignore other keys.

    Without ``need_failure_data``, links and groups that have none are up half the time.
    Without ``candidates_built``, planned links are candidates, and none draws a warning.
    With ``keep_down_links``, a link that is down stays in the system, and is never up.
    """
    network = as_network(network)
    options = overridden(network.options, options)
    how = need_failure_data, candidates_built, keep_down_links
    if (studies := _STUDIES.get(None)) is None:
        return _prepared(network, options, *how)
    names = (*declared(NetworkOptions), *declared(TerminalOptions))
    values = [None if options.get(name) is False else options.get(name) for name in names]
    key = id(network), how, repr(values)
    if key not in studies:  # the network is kept, so that no other gets its id
        studies[key] = network, _prepared(network, options, *how)
    return studies[key][1]


def _prepared(
    network: Network,
    options: Mapping[str, Any],
    need_failure_data: bool,
    candidates_built: bool,
    keep_down_links: bool,
) -> Study:
    resolver = Resolver(options)
    remarks = Remarks(list(network.remarks))

    if options.get("undirected"):
        network = without_directions(network, bool(options.get("keep_twins")), remarks)
    whole, added = with_added(network, options, remarks)
    network = with_status_of_spans(whole, options, remarks)
    network = in_service(network, options, remarks, as_candidates=not candidates_built)
    named = named_terminals(network, options.get("terminals"))
    if options.get("largest_part"):
        network = largest_part(network, named, remarks)
    warn_of_absent(network, added, remarks)
    terminals = named or [node.id for node in network.nodes]
    if candidates_built and (count := len([1 for link in network.links if link.candidate])):
        candidates = counted(count, "candidate link")
        remarks.warn(
            f"The figures count the {candidates} as built; design gives those without. Give them "
            "the status planned to leave them out."
        )

    network = flattened(network, options, remarks, need_failure_data)
    by_length = need_failure_data and not resolver.link_default
    network = with_all_lengths(network, added, by_length, remarks)
    perfect = set(terminals if options.get("perfect_terminals") else ())
    failures = element_failures(network, resolver, perfect, need_failure_data, remarks)
    if need_failure_data:
        check_defaults(network, failures, by_length, remarks)

    factors = Factors.of(options)
    remarks.assume(*factors.remarks)
    study = Study(network, System.of(network, factors.on_all(failures), terminals), ())
    if options.get("down"):
        study = with_down(study, whole, options["down"], keep_down_links, remarks)
    if of_kind(WarningIfCounted, remarks.assumptions):
        left_out = {link.id for link in whole.links} - {link.id for link in network.links}
        remarks = Remarks(settled(remarks.assumptions, left_out))
    if options.get("strict"):  # before the work, and before any file is written
        refuse_warnings(of_kind(WarningText, remarks.assumptions), network.file)
    return replace(study, remarks=tuple(remarks.assumptions))
