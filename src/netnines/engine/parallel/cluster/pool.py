"""A connected cluster. No method waits for the scheduler, which may have stopped answering."""

import logging
import pickle
import threading
import time
from collections.abc import Callable
from concurrent.futures import Executor, Future
from contextlib import suppress
from typing import Any

from netnines.model.background import in_background
from netnines.model.budget import Budget
from netnines.model.errors import InputError, printable
from netnines.model.text import option
from netnines.model.version import __version__

_WATCH_SECONDS = 0.5
_EMPTY_SECONDS = 4.0  # time enough for Dask to restart a worker that crashed
_SILENT_SECONDS = 20.0
_STOP_SECONDS = 1.0


class TaskLost(Exception):
    """The cluster, not the work, kept a task from ending."""


def refusal(cause: str, remedy: str) -> InputError:
    return InputError(option("cluster") + f": {cause}", remedy, code="unusable-cluster")


def warn_working_here(reason: str) -> None:
    logging.getLogger("netnines").warning(
        "warning: %s. The work goes on without the cluster.", printable(reason)
    )


class Cluster(Executor):
    """A Dask client's executor. Once it is ``lost``, work goes to the threads of ``here``.

    ``workers`` has the number of threads at each address, and follows those that come and go.
    """

    def __init__(
        self, client: Any, workers: dict[str, int], here: Executor, is_local: bool
    ) -> None:
        self.is_local = is_local
        self.workers = workers
        self.here = here
        self.lost = False
        self._client = client
        self._executor: Executor = client.get_executor(pure=False)
        self._closed = threading.Event()
        self._stops: list[Future[Any]] = []
        self._answered = self._staffed = time.monotonic()
        in_background(self._watch_workers)

    def start(
        self, batch: str, work: object, item: object, budget: Budget, worker: str | None
    ) -> Future[bytes]:
        """Start a task on any one thread, or on all the threads of ``worker``."""
        from distributed.protocol.pickle import dumps

        from netnines.engine.parallel.cluster.worker import run_task

        payload = dumps((work, item, budget))  # type: ignore[no-untyped-call]
        place = {"workers": [worker], "allow_other_workers": True} if worker else {}
        submit: Callable[..., Future[bytes]] = self._executor.submit
        try:
            return submit(run_task, __version__, batch, bool(worker), payload, **place)
        except Exception as error:
            raise TaskLost("the connection to the scheduler was lost") from error

    def outcome_of(self, task: Future[bytes], budget: Budget) -> Any:
        """What a finished task returned or raised."""
        if task.cancelled():
            raise TaskLost("the connection to the scheduler was lost")
        if failure := task.exception():
            killed = type(failure).__name__ == "KilledWorker"
            raise TaskLost("workers keep dying" if killed else f"the cluster failed: {failure}")
        outcome, error, out_of_memory = pickle.loads(task.result())
        if error:
            raise error
        budget.events.out_of_memory |= out_of_memory
        return outcome

    def stop(self, batch: str) -> None:
        """Tell the workers that a batch's time is up."""
        from netnines.engine.parallel.cluster.worker import stop_batch

        self._stops = [each for each in self._stops if not each.done()]
        self._stops.append(
            in_background(lambda: self._client.run(stop_batch, batch, on_error="ignore"))
        )

    def check(self) -> None:
        """Raise TaskLost if there is no point in waiting for the tasks."""
        if self._answered - self._staffed > _EMPTY_SECONDS:
            raise TaskLost("all the workers are gone")
        if time.monotonic() - self._answered > _SILENT_SECONDS:
            raise TaskLost("the scheduler has stopped answering")

    def give_up(self, reason: str) -> None:
        self.lost = True
        warn_working_here(reason)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = False) -> None:
        """Let the last stop signals out. Closing the client is what cancels waiting tasks."""
        self._closed.set()
        for stop in self._stops[-1:]:
            with suppress(TimeoutError):
                stop.exception(_STOP_SECONDS)

    def _watch_workers(self) -> None:
        while not self._closed.wait(_WATCH_SECONDS):
            with suppress(Exception):  # the silence is what check() notices
                workers = self._client.nthreads()
                if workers:
                    self.workers, self._staffed = workers, time.monotonic()
                self._answered = time.monotonic()
