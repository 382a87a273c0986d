"""An outage log as its file states it. Times are seconds since 1970, on the log's own clock."""

import datetime
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

    from netnines.model.network import Network

HOUR, DAY = 3600.0, 86400.0
EPOCH = datetime.datetime(1970, 1, 1)


@dataclass(frozen=True, eq=False, repr=False)
class OutageLog:
    """The arrays have one entry a ticket. One that is still open ends at infinity."""

    file: str | None
    watched: "Network"
    """The network that it was read with. Later edits change nothing of what the log tells."""
    date_order: str | None
    names: list[tuple[str, ...]]
    """What the tickets name, each once: an id, or the two ends of a link."""
    causes: list[str]
    named: "NDArray[np.int64]"
    """A position among the names; the next is one among the causes."""
    cause: "NDArray[np.int64]"
    start: "NDArray[np.float64]"
    end: "NDArray[np.float64]"
    planned: "NDArray[np.bool_]"
    learnt: dict[str, Any] = field(default_factory=dict)
    """What was last learnt from it, under the options that bear on that."""


def spelled(moment: float) -> str:
    """As in ISO 8601, without a time at midnight."""
    when = EPOCH + datetime.timedelta(seconds=moment)
    return when.isoformat(" ", "minutes").removesuffix(" 00:00")
