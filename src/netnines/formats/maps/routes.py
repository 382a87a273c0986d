"""The last step of reading a map: each link gets its route, and its share of its line's data."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.formats.maps.sphere import Floats
from netnines.formats.maps.trenches import with_trenches
from netnines.formats.tabular.settings import Settings
from netnines.model.bulk import with_columns
from netnines.model.columns import END_COLUMNS
from netnines.model.failure import FailureData
from netnines.model.network import Link, Network
from netnines.model.stated import EachWay

SHARED_OUT = ("latency_ms", "metric", "metric_back", "shared_km")
_ENDS = ("source", "target")


class Drawn(NamedTuple):
    """A link's route, its share of the whole line, and the name of that line's source."""

    route: Floats | None = None
    share: float = 1.0
    line_source: str = ""
    line_ends: tuple[str | None, ...] = _ENDS
    """Which end of the line, if any, is at the link's source, and which at its target."""


def with_routes(
    links: Mapping[str, Drawn],
    groups: Mapping[str, Floats],
    settings: Settings,
    network: Network,
) -> Network:
    """``links`` and ``groups`` are by id."""
    drawn = [links.get(link.id, Drawn()) for link in network.links]
    parts = list(map(_part_of, network.links, drawn))
    network = replace(
        network,
        links=tuple(with_columns(parts, route=[each.route for each in drawn])),
        groups=tuple(replace(group, route=groups.get(group.id)) for group in network.groups),
    )
    return with_trenches(network, settings.trench_metres, settings.snap_metres)


def _part_of(link: Link, drawn: Drawn) -> Link:
    _, share, line_source, line_ends = drawn
    if math.isclose(share, 1, rel_tol=1e-12):
        return link

    def of_part(name: str, value: Any) -> Any:
        if name in END_COLUMNS:
            return _device_of_part(value, line_ends)
        if name == "switch_success":  # the line closes only if all its parts do
            return value**share
        if isinstance(value, EachWay) and line_source in value.from_end:
            ends = sorted(value.from_end, key=lambda end: end != line_source)
            out, back = (of_part(name, value.from_end[end]) for end in (ends[0], ends[-1]))
            return EachWay.of(link.source, out, link.target, back)
        return value * share if name in SHARED_OUT and isinstance(value, float) else value

    cells = ((name, of_part(name, value)) for name, value in link.extra)
    extra = tuple((name, value) for name, value in cells if value is not None)
    return replace(
        link,
        failure=link.failure and _failing_less(link.failure, share),
        length_km=link.length_km and link.length_km * share,
        cost=link.cost and link.cost * share,
        extra=extra,
    )


def _device_of_part(on_line: str, line_ends: tuple[str | None, ...]) -> str | None:
    """A device stays at its end of the line, so the other parts have none."""
    placed = _ENDS if on_line == "both" else (on_line,)
    ends = [end for end, of_line in zip(_ENDS, line_ends, strict=True) if of_line in placed]
    return "both" if len(ends) == 2 else next(iter(ends), None)


def _failing_less(data: FailureData, share: float) -> FailureData:
    """In series, the parts of a line are as available as the whole."""
    data = replace(
        data, failures_per_hour=data.failures_per_hour and data.failures_per_hour * share
    )
    if not data.availability or not data.unavailability:
        return data
    log_up = share * math.log1p(-data.unavailability) if data.unavailability < 1 else -math.inf
    return replace(data, availability=math.exp(log_up), unavailability=-math.expm1(log_up))
