"""What a report settles about its input before the work starts."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from netnines.formats.assemble.graph import is_networkx
from netnines.formats.files.text import is_file
from netnines.formats.sources import as_network, own_table
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.model.columns import Kind
from netnines.model.errors import InputError, counted
from netnines.model.network import Link, Network
from netnines.model.options.declaration import checked, options_for
from netnines.model.remarks import Remark, assumption
from netnines.model.text import Words, option
from netnines.services.notes import separate_parts
from netnines.study.elements.failure_data import overridden
from netnines.study.elements.index import ElementIndex
from netnines.study.elements.status import absent_links
from netnines.study.prepare import prepare
from netnines.study.routing.records import RouteSettings, split_columns

OWN_DEMANDS: Any = object()
"""As a report's ``demands``: those that came with the network."""


def network_and_route_reading(
    source: object, options: Mapping[str, Any], only_traffic: bool
) -> tuple[Network, dict[str, Any]]:
    """The network, and those of the options for reading that apply to the routes."""
    both = {name: options[name] for name in TABLE_OPTIONS if name in options}
    is_read = isinstance(source, Network) or is_networkx(source)
    for_routes, for_network = split_columns(options.get("column"), not is_read)
    if only_traffic:  # a capacity is then the links'
        for_routes, for_network = [], for_routes + for_network
    reading = {name: value for name, value in options.items() if not (is_read and name in both)}
    reading.pop("column", None)
    network = as_network(source, reading | ({"column": for_network} if for_network else {}))
    return network, both | {"column": for_routes or None}


def as_built(network: Network, options: Mapping[str, Any]) -> tuple[Network, Remark | None]:
    """The network that the figures are about, and a sentence if it has candidate links."""
    absent = absent_links(network)  # their status settles whether they count
    existing = tuple(link for link in network.links if not link.candidate or link.id in absent)
    if len(existing) == len(network.links):
        planned = [*absent.values()].count("planned")
        counts_them = overridden(network.options, options).get("include_planned")
        if counts_them or not planned or len(absent) == len(existing):
            return network, None
        links = counted(planned, "planned link")
        return network, _without(links)
    candidates = counted(len(network.links) - len(existing), "candidate link")
    today = replace(network, links=existing)
    if existing and not separate_parts(
        prepare(today, {**options, "down": ()}, counts_devices=True)
    ):
        today = replace(today, links=existing + _down_candidates(network, options))
        return today, _without(candidates)
    return network, assumption(
        "candidates-counted",
        f"The figures are for the network with its {candidates} built, because it is not "
        "connected otherwise.",
    )


def _without(links: str) -> Remark:
    return assumption("unbuilt-left-out", f"The figures are for the network without its {links}.")


def _down_candidates(network: Network, options: Mapping[str, Any]) -> tuple[Link, ...]:
    """Those that a what-if names, as links out of service, so that their ids are still known."""
    if not (names := overridden(network.options, options).get("down")):
        return ()
    index, absent = ElementIndex(network), absent_links(network)
    named = dict.fromkeys(index.elements[each] for name in names for each in index.matching(name))
    return tuple(
        replace(each, extra=(("status", "out"),))
        for each in named
        if isinstance(each, Link) and each.candidate and each.id not in absent
    )


def with_own_routes(network: Network, reading: Mapping[str, Any]) -> tuple[Network, dict[str, Any]]:
    """The network, and the keywords of ``capacity`` for the sheets that its workbook has."""
    settings = RouteSettings.of({**reading, "column": split_columns(reading["column"], False)[0]})
    if not own_table(network, settings, "routes"):
        return network, {}
    kinds: list[Kind] = ["routes"]
    if own_table(network, settings, "elements"):
        kinds.append("elements")
    but = f" The section on capacity does read the {' and '.join(kinds)}."
    remarks = (
        assumption(each.code, each._text + but, each.file) if each.code == "unread-sheets" else each
        for each in network.remarks
    )
    return replace(network, remarks=tuple(remarks)), {k: network._own_tables[k] for k in kinds}


def rereadable(table: Any) -> Any:
    """Rows that a section can read again, if it gets a second run."""
    return list(table) if isinstance(table, Iterator) and not is_file(table) else table


def refuse_idle(given: Mapping[str, Any], section: Any, missing: Words, **more: object) -> None:
    """Refuse the options of a section that nothing asks for. ``section`` declares them."""
    defaults = checked({}, section)
    for name, value in (options_for(section, given) | more).items():
        if value is not None and value is not False and value != defaults.get(name):
            cause = option(name) + " is for a section that this report lacks"
            raise InputError(cause, "Give " + missing, code="idle-option")
