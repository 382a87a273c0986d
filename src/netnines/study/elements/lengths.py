"""How long each link is: as given, or along the great circle between its ends."""

from collections.abc import Mapping, Sequence, Set
from dataclasses import replace
from statistics import median
from typing import Any

from netnines.model.bulk import column_of, with_columns
from netnines.model.columns import HOW_OFTEN_COLUMNS
from netnines.model.earth import Place, great_circle_km
from netnines.model.errors import InputError, counted, some
from netnines.model.network import Link, Network
from netnines.model.remarks import Remark, assumption, warning
from netnines.model.text import joined, option
from netnines.study.elements.failure_data import (
    Resolver,
    overridden,
    says_how_often,
    tells_of_failures,
    without_data,
)
from netnines.study.elements.riders import not_riding, spans_of

SHORTEST_KM = 1.0
"""The least that a length of 0, or one from coordinates, counts as."""
_TELLING_COLUMNS = {"length_km", *HOW_OFTEN_COLUMNS}


def places(network: Network) -> dict[str, Place]:
    return {
        node.id: (node.latitude, node.longitude)
        for node in network.nodes
        if node.latitude is not None and node.longitude is not None
    }


def known_lengths(network: Network) -> list[float | None]:
    """Each link's length, where it is given or both ends have coordinates."""
    lengths: list[float | None] = column_of(network.links, "length_km")
    if None in lengths and (place := places(network)):
        for index, link in enumerate(network.links):
            if link.length_km is None and link.source in place and link.target in place:
                lengths[index] = great_circle_km(place[link.source], place[link.target])
    return lengths


def median_km(links: Sequence[Link], lengths: Sequence[float | None]) -> float | None:
    stated = [(km, link) for km, link in zip(lengths, links, strict=True) if km is not None]
    # A link that is only proposed must not change how often the others fail.
    counting = [km for km, link in stated if not link.candidate] or [km for km, _ in stated]
    return median(counting) if counting else None


def has_link_data(network: Network, options: Mapping[str, Any]) -> bool:
    """Whether anything tells how links fail: data, a default, a length, or the spans below."""
    return bool(
        Resolver(overridden(network.options, options)).link_default
        or any(says_how_often(link.failure) for link in network.links)
        or any(length is not None for length in known_lengths(network))
        or (any(map(spans_of, network.links)) and any(map(tells_of_failures, network.groups)))
        or (network.below is not None and has_link_data(network.below, {}))
    )


def with_lengths(network: Network, fail_by_length: bool, remarks: list[Remark]) -> Network:
    """The known lengths filled in. Links that will fail by their length all get one."""
    links = network.links
    stated_km = column_of(links, "length_km")
    if all(stated_km):
        return network
    lengths = known_lengths(network)
    lacking = not_riding(links, without_data(links)) if fail_by_length else []
    unknown = [index for index in lacking if lengths[index] is None]
    if measured := sum(links[index].length_km is None for index in lacking) - len(unknown):
        said = "The great-circle distance between its ends is the length of "
        said += f"{counted(measured, 'link')}; real routes are longer."
        remarks.append(assumption("great-circle-length", said, network.file))
    if unknown:
        km = median_km(links, lengths)
        if km is None or not places(network):
            raise _no_length(network, unknown)
        for index in unknown:
            lengths[index] = km
        said = f"The median known length, {km:,.0f} km, was taken for "
        said += f"{counted(len(unknown), 'link')} with an end that has no coordinates."
        remarks.append(assumption("median-length", said, network.file, links[unknown[0]].line))
    if short := [i for i in lacking if not stated_km[i] and (lengths[i] or 0) < SHORTEST_KM]:
        for index in short:
            lengths[index] = SHORTEST_KM
        said = f"A length of {SHORTEST_KM:g} km was taken for {counted(len(short), 'link')} "
        said += "of length 0, or whose ends are closer than that, so that none is perfect."
        remarks.append(assumption("shortest-length", said, network.file, links[short[0]].line))
    if lengths == stated_km:
        return network
    return replace(network, links=tuple(with_columns(links, length_km=lengths)))


def lengths_passed_over(network: Network, added: Set[str]) -> list[Remark]:
    """A default that is given for the links with no length goes to those with one too."""
    if not any(column_of(network.links, "length_km")) or places(network):
        return []
    links = [link for link in network.links if link.id not in added]
    silent = [links[at] for at in not_riding(links, without_data(links))]
    bare = [link.id for link in silent if link.length_km is None]
    if not 0 < len(bare) < len(silent):
        return []
    said = (
        f"The default for links was taken not only for those with no length ({some(bare, 3)}), "
        f"but also for {counted(len(silent) - len(bare), 'link')} with one. For lengths to count, "
        "leave it out, and give the former a length or failure data, or the nodes' coordinates."
    )
    return [warning("lengths-passed-over", said, network.file)]


def _no_length(network: Network, unknown: list[int]) -> InputError:
    default = option("link_availability")
    if len(unknown) < len(network.links):
        link = network.links[unknown[0]]
        others = f" (nor {counted(len(unknown) - 1, 'other')})" if len(unknown) > 1 else ""
        cause = f"link {link.id} has no failure data and no length{others}"
        remedy = "Fill it in, or give the nodes' latitude and longitude; or give " + default
        remedy += ", which also takes the place of the other links' lengths"
        return InputError(cause, remedy, network.file, link.line, code="no-failure-data")
    cause = "the links have no failure data, no lengths and no ends with coordinates in degrees"
    remedy = "Give " + default + ", such as 0.999, or add availability, mtbf_hours or length_km, "
    remedy += "or the nodes' latitude and longitude ("
    remedy += option("column", {"NAME": "HEADER"}) + " reads a column of another name)."
    if all(link.directed for link in network.links):
        remedy += (
            " They are all arrows: add " + option("undirected", True) + " if they are two-way."
        )
    remedy = joined(" ", [remedy, *(x._text for x in network.remarks if x.level == "warning")])
    error = InputError(cause, remedy, network.file, code="no-failure-data")
    # Of the warnings' fixes, only reading such a column ends this error.
    error.fixes = [*filter(_tells_of_failures, error.fixes)]
    return error


def _tells_of_failures(fix: Mapping[str, Any]) -> bool:
    named = fix.get("column", {})
    return any(header and name in _TELLING_COLUMNS for name, header in named.items())
