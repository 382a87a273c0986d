"""From a network and the user's options to the system that the methods solve, a step at a time."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import Any

from netnines.formats.sources import as_network
from netnines.model.bulk import column_of
from netnines.model.collector import collector_paused
from netnines.model.columns import DEVICE_COLUMNS, END_COLUMNS
from netnines.model.errors import InputError, counted
from netnines.model.names import NodeIndex, listed
from netnines.model.network import Network, elements_in
from netnines.model.options.declaration import declared
from netnines.model.options.shared import NetworkOptions, TerminalOptions
from netnines.model.remarks import Remark, assumption, refuse_if_strict, warning
from netnines.model.system import Study, System
from netnines.model.text import fix, option
from netnines.study.bundles import bundles_of, minimums_below, with_minimums_counted
from netnines.study.elements.failure_data import Resolver, overridden
from netnines.study.elements.failures import element_failures
from netnines.study.elements.lengths import lengths_passed_over
from netnines.study.elements.plausibility import check_defaults, with_warning_of_dates
from netnines.study.elements.status import in_service
from netnines.study.elements.topology import as_directed_by, largest_part
from netnines.study.layers.flatten import flattened
from netnines.study.layers.status_below import with_status_of_spans
from netnines.study.outages import with_log_counted
from netnines.study.what_if.added import warn_of_absent, with_added, with_all_lengths
from netnines.study.what_if.down import with_down
from netnines.study.what_if.factors import Factors

Studies = dict[object, tuple[Network, Study]]
_STUDIES: ContextVar[Studies] = ContextVar("studies")
_OF_DEVICES = ("switch_hours", "switch_success")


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
    keep_bundles: bool = False,
    counts_devices: bool = False,
    as_stated: bool = False,
) -> Study:
    """Apply the data and terminal options to a Network or a NetworkX graph; ignore other keys.

    Without ``need_failure_data``, links and groups that have none are up half the time.
    Without ``candidates_built``, planned links are candidates, and none draws a warning.
    With ``keep_down_links``, a link that is down stays in the system, and is never up.
    With ``keep_bundles``, a bundle's members stay links, and the caller sees to ``min_links``.
    Only with ``counts_devices`` does the study hold the devices; otherwise they draw a warning.
    ``as_stated`` is for writing the network: devices and batteries stay mere columns.
    """
    network = as_network(network)
    options = overridden(network.options, options)
    how = (
        need_failure_data,
        candidates_built,
        keep_down_links,
        keep_bundles,
        counts_devices,
        as_stated,
    )
    if (studies := _STUDIES.get(None)) is None:
        return _prepared(network, options, *how)
    names = [*declared(NetworkOptions), *declared(TerminalOptions)]
    if not options.get("strict"):
        names.remove("accept")  # it then changes only the result's remarks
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
    keep_bundles: bool,
    counts_devices: bool,
    as_stated: bool,
) -> Study:
    resolver = Resolver(options)
    resolver.is_shared |= network.log is not None  # the defaults are then the prior
    network = with_warning_of_dates(network)
    remarks = list(network.remarks)

    network = as_directed_by(options, network, remarks)
    whole, added = with_added(network, options, remarks)
    network = with_status_of_spans(whole, options, remarks)
    network = in_service(network, options, remarks, as_candidates=not candidates_built)
    named = _named_terminals(network, options.get("terminals"))
    if options.get("largest_part"):
        network = largest_part(network, named, remarks)
    warn_of_absent(whole, network, added, remarks)
    terminals = named or [node.id for node in network.nodes]
    if candidates_built and (count := len([1 for link in network.links if link.candidate])):
        said = (
            f"The figures count the {counted(count, 'candidate link')} as built; design gives "
            "those without. Give them the status planned to leave them out."
        )
        remarks.append(warning("candidates-counted", said, network.file))

    if whole.below and not as_stated:
        remarks += minimums_below(whole.below)
    network = flattened(network, options, remarks, need_failure_data and not network.log)
    network, learnt = with_log_counted(network, options, remarks)
    by_length = need_failure_data and not resolver.link_default
    if need_failure_data and resolver.link_default:
        remarks += lengths_passed_over(network, added)
    network = with_all_lengths(network, added, by_length, remarks)
    perfect = set(terminals if options.get("perfect_terminals") else ())
    failures = element_failures(network, resolver, perfect, need_failure_data, remarks)
    if need_failure_data:
        check_defaults(network, failures, by_length, remarks)

    factors = Factors.of(options)
    remarks += factors.remarks
    system = System.of(network, factors.on_all(failures), terminals)
    study = Study(network, system, (), learnt=learnt, has_link_default=bool(resolver.link_default))
    if options.get("down"):
        study = with_down(study, whole, options["down"], keep_down_links, remarks)
    if not keep_bundles and (bundles := bundles_of(study.network, whole, only_with_minimum=True)):
        if not need_failure_data:
            cause = "which a question about the graph alone does not count"
            raise bundles[0].refused(cause, "List the bundle as one link", study.network)
        study = with_minimums_counted(study, bundles, remarks)
    if not as_stated:
        study = _with_switching(study, network, whole.below, counts_devices, options, remarks)
    remarks = _of_counted_links([*dict.fromkeys(remarks)], whole, network)
    refuse_if_strict(remarks, options, network.file)  # before the work, and any file is written
    return replace(study, remarks=tuple(remarks))


def _with_switching(
    study: Study,
    built: Network,
    below: Network | None,
    counts_devices: bool,
    options: Mapping[str, Any],
    remarks: list[Remark],
) -> Study:
    """The one place where devices are either counted or warned of. Batteries always count."""
    stated, stated_below = _columns_in(built), _columns_in(below) if below else set()
    for keyword in ("switch_hours", "momentary_minutes"):
        if options.get(keyword) is not None and stated.isdisjoint(DEVICE_COLUMNS):
            said = " is not used, as there is no standby link, breaker or disconnector."
            remarks.append(assumption("unused-input", option(keyword) + said, built.file))
    if (stated | stated_below).isdisjoint([*DEVICE_COLUMNS, *_OF_DEVICES, "battery_hours"]):
        return study
    from netnines.study.elements import devices

    if below and not stated_below.isdisjoint(DEVICE_COLUMNS):
        remarks.append(devices.not_counted(stated_below, "in the layer below", below.file))
    if "battery_hours" in stated:
        study = devices.with_batteries(study, remarks)
    if stated.isdisjoint(DEVICE_COLUMNS):
        if idle := [name for name in _OF_DEVICES if name in stated]:
            remarks.append(devices.none_stated(idle, built.file))
        return study
    if not counts_devices:
        remarks.append(devices.not_counted(stated, "here", built.file))
        return study
    faults_spread = not stated.isdisjoint(END_COLUMNS)
    if "min_links" in stated:
        devices.refuse_in_bundles(built, faults_spread)
    return devices.with_devices(study, faults_spread, options, remarks)


def _columns_in(network: Network) -> set[str]:
    """The extra columns in which some element has more than a no or a zero."""
    extras = filter(None, column_of(elements_in(network), "extra"))
    return {name for extra in extras for name, value in extra if value}


def _of_counted_links(remarks: list[Remark], whole: Network, studied: Network) -> list[Remark]:
    """A remark with ``if_counted`` holds only where none of those links is left out."""
    left_out: set[str] = set()
    if len(studied.links) < len(whole.links):
        left_out = {link.id for link in whole.links} - {link.id for link in studied.links}
    return [each for each in remarks if left_out.isdisjoint(each._about.get("if_counted", ()))]


def _named_terminals(network: Network, given: object) -> list[str]:
    """The ids of the nodes named, each once; none if the option is not given."""
    if given is None:
        return []
    if not (names := listed(given)):
        raise InputError("the list of terminals is empty", "Name some, or leave it out for all")
    index = NodeIndex(network.nodes, network.file)
    return list(dict.fromkeys(network.nodes[index.find(name, "terminal")].id for name in names))


def require_terminals_if_directed(study: Study, options: Mapping[str, Any]) -> None:
    """Refuse directed links without terminals: nothing says which node must reach the others."""
    if options.get("terminals") is None and (arcs := sum(study.system.directed)):
        cause = f"the network has {counted(arcs, 'directed link')}, and no terminal is named"
        remedy = "Give " + fix(undirected=True) + " if the links work both ways, or name the "
        remedy += "source and then the nodes that it must reach with " + option("terminals")
        raise InputError(cause, remedy, study.network.file, code="directed-without-terminals")
