"""A link is no more in service than the spans that it rides."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from netnines.model.errors import counted, some
from netnines.model.network import Network
from netnines.model.remarks import Remark, warning
from netnines.study.elements.status import including_planned, with_status
from netnines.study.layers.paths import Paths, absent_spans


def with_status_of_spans(
    network: Network, options: Mapping[str, Any], remarks: list[Remark]
) -> Network:
    if network.below is None:
        return network
    lower = with_status_of_spans(network.below, options, remarks)
    if not (absent := absent_spans(lower, options)):
        return network
    paths = Paths(network, lower, options)
    links, were_live, any_out = [], [], False
    for link in network.links:
        own = link.get("status")
        statuses = {absent[span.id] for span in paths.of(link)[0] if span.id in absent}
        if statuses and own != "out":
            if own != "planned":
                were_live.append(link.id)
                any_out |= "out" in statuses
            link = with_status(link, "out" if "out" in statuses else "planned")
        links.append(link)
    if were_live:
        said = (
            f"A span below is planned or out of service for {counted(len(were_live), 'link')} "
            f"({some(were_live, 3)}), and the link takes its status. Correct the spans or their "
        )
        remedy = "status; " + including_planned(not any_out) + " counts what is planned."
        remarks.append(warning("span-not-in-service", said + remedy, network.file))
    return replace(network, links=tuple(links), below=lower)
