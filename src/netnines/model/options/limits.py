"""From the options that limit the work to a Budget."""

import time
from collections.abc import Mapping
from contextlib import AbstractContextManager
from typing import Any

from netnines.model import machine
from netnines.model.budget import FOR_EVER, Budget, Events, running
from netnines.model.options.declaration import checked
from netnines.model.options.shared import LimitOptions

_MOST_THREADS = 256


def start_budget(options: Mapping[str, Any]) -> AbstractContextManager[Budget]:
    """Check the limit options and start the clock. Use it in a ``with`` statement."""
    limits = checked(options, LimitOptions)
    budget = Budget(
        tolerance=limits["tolerance"],
        negligible=limits["negligible"],
        deadline=time.monotonic() + min(limits["time_limit"], FOR_EVER),
        memory_bytes=limits.get("memory_limit") or machine.memory_bytes() // 2,
        threads=min(limits.get("threads") or machine.cores(), _MOST_THREADS),
        seed=limits["seed"],
        cluster=options.get("cluster"),
        progress=options.get("progress"),
        events=Events(cancel=options.get("cancel")),
    )
    return running(budget)
