"""Runs each case in its own process, under a time and a memory cap."""

import multiprocessing
import os
import resource
import signal
import statistics
import sys
import time
import traceback
from collections.abc import Callable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any, TypeVar

import psutil

MB, GB = 1 << 20, 1 << 30
_SET_UP_SECONDS = 120.0
_POLL_SECONDS = 0.05

Name = TypeVar("Name")


@dataclass(frozen=True)
class Options:
    """What the command line tells a suite."""

    quick: bool = False
    reference: Path | None = None
    time_limit: float | None = None


class Case:
    """``function(meter, *arguments, **keywords)``, and the caps on its timed block.

    The function stands at a module's top level. Its arguments and result must pickle.
    """

    def __init__(
        self,
        function: Callable[..., Any],
        *arguments: Any,
        cap_seconds: float = 60.0,
        cap_bytes: int = 8 * GB,
        **keywords: Any,
    ) -> None:
        self.function, self.arguments, self.keywords = function, arguments, keywords
        self.cap_seconds, self.cap_bytes = cap_seconds, cap_bytes


@dataclass(frozen=True)
class Measurement:
    """Medians over ``runs``. Of a case that hit a cap, ``seconds`` and ``bytes`` are lower bounds.

    ``bytes`` is the peak resident size above that after the imports; ``total_bytes`` is all of it.
    ``failure`` is None, "time cap", "memory cap" or the name of an error.
    """

    seconds: float
    bytes: float
    total_bytes: float
    value: Any = None
    failure: str | None = None
    runs: int = 1

    @property
    def capped(self) -> bool:
        return self.failure in ("time cap", "memory cap")


class Meter:
    """A case's stopwatch. Call ``imported()`` after the imports, and time ``with meter:``."""

    def __init__(self, parent: Connection) -> None:
        self._parent = parent
        self._baseline: int | None = None
        self._reading: Measurement | None = None

    def imported(self) -> None:
        """Count memory from here. Without this call it counts from the timed block."""
        with suppress(OSError):
            Path("/proc/self/clear_refs").write_text("5")  # Linux: forget the peak so far
        self._baseline = psutil.Process().memory_info().rss

    def __enter__(self) -> None:
        if self._baseline is None:
            self.imported()
        self._parent.send(self._baseline)
        self._started = time.perf_counter()

    def __exit__(self, *_: object) -> None:
        seconds, peak = time.perf_counter() - self._started, _peak_bytes()
        self._reading = Measurement(seconds, max(peak - (self._baseline or 0), 0), peak)
        self._parent.send(None)

    def restate(self, seconds: float) -> None:
        """After the block: report the time that the subject measured for a part of itself."""
        self._reading = replace(self.reading(None), seconds=seconds)

    def reading(self, value: object) -> Measurement:
        if self._reading is None:
            raise RuntimeError("the case has no `with meter:` block")
        return replace(self._reading, value=value)


def compare(
    cases: Mapping[Name, Case], runs: int = 5, patience: float = 6.0
) -> dict[Name, Measurement]:
    """Run the cases in turn, round after round, so that noise falls on all alike.

    A case stops being repeated when it fails, or when its runs have taken ``patience`` seconds.
    """
    taken: dict[Name, list[Measurement]] = {name: [] for name in cases}
    spent = dict.fromkeys(cases, 0.0)
    for _ in range(runs):
        for name, case in cases.items():
            if spent[name] < patience and not any(each.failure for each in taken[name]):
                started = time.monotonic()
                taken[name].append(run_once(case))
                spent[name] += time.monotonic() - started
    return {name: _median(measurements) for name, measurements in taken.items()}


def measure(case: Case, runs: int = 5, patience: float = 6.0) -> Measurement:
    """``compare`` for a case that stands alone."""
    return compare({"": case}, runs, patience)[""]


def run_once(case: Case, fork: bool = False) -> Measurement:
    """One run in a new process. ``fork`` saves the imports, for a case that runs many others."""
    context: Any = multiprocessing.get_context("fork" if fork else "spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_serve, args=(case, sender, fork))
    child.start()
    sender.close()
    process = psutil.Process(child.pid)
    try:
        return _watch(case, process, receiver)
    finally:
        with suppress(psutil.NoSuchProcess):
            for each in [*process.children(recursive=True), process]:
                with suppress(psutil.NoSuchProcess):
                    each.kill()
        child.join()
        receiver.close()


def _serve(case: Case, parent: Connection, quiet: bool) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # Ctrl-C must not leave a partial answer
    os.dup2(2, 1)  # standard output is for the tables
    meter = Meter(parent)
    try:
        parent.send(meter.reading(case.function(meter, *case.arguments, **case.keywords)))
    except Exception as error:
        if not quiet:
            traceback.print_exc(limit=-3)
        parent.send(Measurement(0.0, 0, 0, failure=type(error).__name__))


def _watch(case: Case, process: psutil.Process, child: Connection) -> Measurement:
    # The cap is on resident memory: a limit on addresses would punish reserving without using.
    baseline = peak = 0
    started, timing = time.monotonic(), False
    while True:
        if child.poll(_POLL_SECONDS):
            try:
                message = child.recv()
            except EOFError:
                return Measurement(0.0, 0, 0, failure="crash")
            if isinstance(message, Measurement):
                return message
            started, timing = time.monotonic(), message is not None
            baseline = message or baseline
        with suppress(psutil.NoSuchProcess):
            peak = max(peak, process.memory_info().rss)
        seconds, used = time.monotonic() - started, max(peak - baseline, 0)
        if not timing:
            if seconds > _SET_UP_SECONDS or used > max(case.cap_bytes, GB):
                return Measurement(0.0, 0, 0, failure="set-up over its cap")
        elif used > case.cap_bytes:
            return Measurement(seconds, used, peak, failure="memory cap")
        elif seconds > case.cap_seconds:
            return Measurement(case.cap_seconds, used, peak, failure="time cap")


def _peak_bytes() -> int:
    # Linux's getrusage would report the parent's peak where that is higher.
    with suppress(OSError):
        return 1024 * int(Path("/proc/self/status").read_text().split("VmHWM:")[1].split()[0])
    unit = 1 if sys.platform == "darwin" else 1024
    return unit * resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def _median(runs: list[Measurement]) -> Measurement:
    if runs[-1].failure:
        return runs[-1]
    return Measurement(
        statistics.median(each.seconds for each in runs),
        statistics.median(each.bytes for each in runs),
        statistics.median(each.total_bytes for each in runs),
        sorted(runs, key=lambda each: each.seconds)[len(runs) // 2].value,
        runs=len(runs),
    )
