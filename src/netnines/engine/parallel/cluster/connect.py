"""Reaching a cluster, and finding out at once whether it can do the work."""

import logging
import re
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Executor, Future, wait
from contextlib import ExitStack, contextmanager
from importlib import import_module
from importlib.util import find_spec
from typing import Any, TypeVar

from netnines.engine.parallel.cluster.local import local_cluster
from netnines.engine.parallel.cluster.pool import Cluster, refusal, warn_working_here
from netnines.engine.parallel.cluster.versions import require_same_versions, versions_on
from netnines.model.background import in_background
from netnines.model.budget import Budget
from netnines.model.errors import InputError
from netnines.model.text import option

_Outcome = TypeVar("_Outcome")

_ADDRESS = re.compile(r"(?:(?:tcp|tls)://)?(?:[\w.-]+|\[[\da-f:.]+\]):(\d{1,5})/?", re.A | re.I)
_CONNECT_SECONDS = 3.0
_FIRST_WORKER_SECONDS = 3.0
_CHECK_SECONDS = 10.0
_LOCAL_START_SECONDS = 60.0
_IMPORT_SECONDS = 120.0
_CLOSE_SECONDS = 0.5
_POLL_SECONDS = 0.05
_LOCAL_WORKER_BYTES = 256 << 20


class _OutOfTime(Exception):
    """The budget ended before the cluster was ready, or found wanting."""


@contextmanager
def connected(budget: Budget, here: Executor) -> Iterator[Executor]:
    """The budget's cluster; or ``here``, if Ctrl-C or the time limit came before it was ready."""
    address = _checked(budget.cluster)
    if find_spec("distributed") is None:
        raise InputError(
            option("cluster") + " needs Dask, which is not installed",
            'Install it with: pip install "dask[distributed]"',
        )
    with ExitStack() as stack:
        budget.report("reaching the cluster")
        try:
            is_local = address == "local"
            reached = _start_local(budget, stack) if is_local else _reach(address, budget, stack)
            cluster: Executor = stack.enter_context(Cluster(*reached, here, is_local))
        except _OutOfTime:
            stack.close()
            if not budget.interrupted:
                warn_working_here("the time limit is too short to wait for the cluster")
            cluster = here
        yield cluster


def _checked(address: object) -> str:
    text = address.strip() if isinstance(address, str) else ""
    if text.lower() == "local":
        return "local"
    match = _ADDRESS.fullmatch(text)
    if not match or not 0 < int(match[1]) < 1 << 16:
        raise InputError(
            option("cluster") + f" is {address!r}",
            "Give 'local', or the address that `dask scheduler` prints, such as tcp://HOST:8786",
        )
    return text.lower().rstrip("/")


def _start_local(budget: Budget, stack: ExitStack) -> tuple[Any, dict[str, int]]:
    count = max(min(budget.threads, budget.memory_bytes // _LOCAL_WORKER_BYTES), 1)
    budget = budget.share(0.5)
    try:
        address = _within(stack.enter_context(local_cluster(count)), _LOCAL_START_SECONDS, budget)
        client = _client(address, _LOCAL_START_SECONDS, budget, stack)
        workers = _workers(client, count, _LOCAL_START_SECONDS, budget)
        if not workers:
            raise OSError("no worker came up")
    except OSError as error:
        raise InputError(
            option("cluster", "local") + f" could not start Dask: {str(error) or 'no answer'}",
            "Check that `dask scheduler` runs on this machine, or leave out " + option("cluster"),
        ) from error
    return client, workers


def _reach(address: str, budget: Budget, stack: ExitStack) -> tuple[Any, dict[str, int]]:
    # A short time limit shortens the waits, but a wrong address is still an error.
    patience = min(max(budget.remaining / (_CONNECT_SECONDS + _FIRST_WORKER_SECONDS), 0.3), 1.0)
    until_interrupt = Budget(events=budget.events)
    try:
        client = _client(address, patience * _CONNECT_SECONDS, until_interrupt, stack)
        workers = _workers(client, 1, patience * _FIRST_WORKER_SECONDS, until_interrupt)
    except _OutOfTime:
        raise
    except Exception as error:  # what answers there may be anything, and so may Dask's error
        hint = "Check the address, and that `dask scheduler` is running there"
        if address.startswith("tls"):
            hint += "; tls:// takes its certificates from Dask's configuration"
        raise refusal(f"no Dask scheduler answers at {address}", hint) from error
    if not workers:
        raise refusal(
            f"the scheduler at {address} has no workers",
            f"Start some with `dask worker {address}`",
        )
    _require_same_version(client, budget)
    return client, workers


def _client(address: str, seconds: float, budget: Budget, stack: ExitStack) -> Any:
    distributed = _within(lambda: import_module("distributed"), _IMPORT_SECONDS, budget)
    stack.enter_context(_dask_silenced())
    new: Any = distributed.Client
    opening = in_background(lambda: new(address, timeout=seconds, set_as_default=False))

    def close() -> None:
        closing = in_background(lambda: opening.result().close())
        wait([closing], _CLOSE_SECONDS if opening.done() else 0)

    stack.callback(close)
    return _result(opening, seconds + 1, budget)


def _workers(client: Any, wanted: int, seconds: float, budget: Budget) -> dict[str, int]:
    """The threads of each worker, once there are as many as wanted or the seconds have passed."""
    deadline = time.monotonic() + seconds
    while True:
        workers: dict[str, int] = _within(client.nthreads, _CHECK_SECONDS, budget)
        if len(workers) >= wanted or time.monotonic() > deadline:
            return workers
        time.sleep(_POLL_SECONDS)


def _require_same_version(client: Any, budget: Budget) -> None:
    try:
        versions = _within(lambda: versions_on(client), _CHECK_SECONDS, budget)
    except _OutOfTime:
        raise
    except Exception as error:
        raise refusal(
            "the scheduler answers, but not all of its workers do",
            "Check that it can reach them, and that they have this machine's Python and Dask",
        ) from error
    require_same_versions(versions)


def _within(call: Callable[[], _Outcome], seconds: float, budget: Budget) -> _Outcome:
    return _result(in_background(call), seconds, budget)


def _result(future: Future[_Outcome], seconds: float, budget: Budget) -> _Outcome:
    deadline = time.monotonic() + seconds
    while not budget.expired():
        if wait([future], _POLL_SECONDS).done or time.monotonic() > deadline:
            return future.result(0)
    raise _OutOfTime


@contextmanager
def _dask_silenced() -> Iterator[None]:
    """Dask logs each mishap with a traceback; what matters of them is said once, in our words."""
    nothing = logging.Filter("no logger has this name")
    loggers = [
        logging.getLogger(name)
        for name in [*logging.root.manager.loggerDict]
        if name.partition(".")[0] in ("distributed", "tornado", "asyncio")
    ]
    muted = [*loggers, *(handler for logger in loggers for handler in logger.handlers)]
    for each in muted:
        each.addFilter(nothing)
    try:
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", module=r"distributed\b")
            yield
    finally:
        for each in muted:
            each.removeFilter(nothing)
