"""The last step of reading a map: each link gets its route, and its share of its line's data."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.formats.maps.sphere import Floats
from netnines.formats.maps.trenches import with_trenches
from netnines.formats.tabular.settings import Settings
from netnines.model.bulk import with_columns
from netnines.model.failure import FailureData
from netnines.model.network import Link, Network
from netnines.model.stated import EachWay

SHARED_OUT = ("latency_ms", "metric", "metric_back", "shared_km")


def with_routes(
    links: Mapping[str, tuple[Floats, float, str]],
    groups: Mapping[str, Floats],
    settings: Settings,
    network: Network,
) -> Network:
    """``links`` has, by id, the route, its share of the whole line, and that line's source."""
    drawn = [links.get(link.id, (None, 1.0, "")) for link in network.links]
    parts = [
        link if math.isclose(share, 1, rel_tol=1e-12) else _part_of(link, share, source)
        for link, (_, share, source) in zip(network.links, drawn, strict=True)
    ]
    network = replace(
        network,
        links=tuple(with_columns(parts, route=[route for route, *_ in drawn])),
        groups=tuple(replace(group, route=groups.get(group.id)) for group in network.groups),
    )
    return with_trenches(network, settings.trench_metres, settings.snap_metres)


def _part_of(link: Link, share: float, line_source: str) -> Link:
    def of_part(name: str, value: Any) -> Any:
        if isinstance(value, EachWay) and line_source in value.from_end:
            ends = sorted(value.from_end, key=lambda end: end != line_source)
            out, back = (of_part(name, value.from_end[end]) for end in (ends[0], ends[-1]))
            return EachWay.of(link.source, out, link.target, back)
        return value * share if name in SHARED_OUT and isinstance(value, float) else value

    extra = tuple((name, of_part(name, value)) for name, value in link.extra)
    return replace(
        link,
        failure=link.failure and _failing_less(link.failure, share),
        length_km=link.length_km and link.length_km * share,
        cost=link.cost and link.cost * share,
        extra=extra,
    )


def _failing_less(data: FailureData, share: float) -> FailureData:
    """In series, the parts of a line are as available as the whole."""
    data = replace(
        data, failures_per_hour=data.failures_per_hour and data.failures_per_hour * share
    )
    if not data.availability or not data.unavailability:
        return data
    log_up = share * math.log1p(-data.unavailability) if data.unavailability < 1 else -math.inf
    return replace(data, availability=math.exp(log_up), unavailability=-math.expm1(log_up))
