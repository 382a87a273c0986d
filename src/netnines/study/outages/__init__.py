"""Failure data learnt from an outage log."""

from collections.abc import Mapping
from typing import Any

from netnines.model.doubt import Learning
from netnines.model.errors import InputError
from netnines.model.network import Network
from netnines.model.remarks import Remark
from netnines.model.text import option


def with_log_counted(
    network: Network, options: Mapping[str, Any], remarks: list[Remark]
) -> tuple[Network, Learning | None]:
    """The network with the failure data that its log shows, if it has one."""
    if network.log is not None:
        from netnines.study.outages.learn import with_learnt_data  # only a log needs SciPy

        return with_learnt_data(network, network.log, options, remarks)
    for keyword in ("log_from", "log_to"):
        if options.get(keyword) is not None:
            remedy = "Give " + option("outages", "FILE")
            raise InputError(
                option(keyword) + " is for an outage log", remedy, code="missing-input"
            )
    return network, None
