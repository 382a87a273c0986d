"""The limits of one call: tolerance, time, memory, threads, and Ctrl-C."""

import math
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, Protocol, TypedDict

# The signal module's wrappers raise and catch an error for each handler that is no enum member,
# which is a twentieth of a call on a small network.
_signals: Any = sys.modules.get("_signal", signal)
_get_handler, _set_handler = _signals.getsignal, _signals.signal

_INTERPRETER_BYTES = 80 << 20
DEFAULT_TOLERANCE = 1e-6
DEFAULT_NEGLIGIBLE = 1e-15
_OVERTIME_SECONDS = 0.4
_LEAST_SECONDS = 1e-6
FOR_EVER = 1e9  # seconds; shares of infinity would not be numbers
_OUTER_LIMIT_AT = ContextVar("outer_limit_at", default=math.inf)


def seconds_since(started: float) -> float:
    """A time that can be divided by: some clocks tick only every 15.6 ms."""
    return max(time.monotonic() - started, _LEAST_SECONDS)


class _Bounds(Protocol):
    @property
    def down(self) -> float: ...
    @property
    def unknown(self) -> float: ...


class _Interval(Protocol):
    @property
    def lower(self) -> float: ...
    @property
    def upper(self) -> float: ...


class Outcome(TypedDict):
    converged: bool
    stopped_by: str | None
    seconds: float


class OutOfBudget(Exception):
    """Raised by ``Budget.check``, for the caller that holds the best answer so far."""


@dataclass
class Events:
    """What happened during a call; shared by the budgets derived from one another."""

    interrupted: bool = False
    out_of_memory: bool = False
    tried_cluster: bool = False
    cancel: threading.Event | None = None
    time_limit_at: float = math.inf


@dataclass(frozen=True)
class Budget:
    """Validated limits, with the clock running. ``dataclasses.replace`` derives a part of it."""

    tolerance: float = DEFAULT_TOLERANCE
    negligible: float = DEFAULT_NEGLIGIBLE
    deadline: float = field(default_factory=lambda: time.monotonic() + FOR_EVER)
    memory_bytes: int = 1 << 30
    threads: int = 1
    seed: int = 0
    cluster: str | None = None
    progress: Callable[[str], None] | None = None
    started: float = field(default_factory=time.monotonic)
    events: Events = field(default_factory=Events)

    @property
    def elapsed(self) -> float:
        return time.monotonic() - self.started

    @property
    def interrupted(self) -> bool:
        """Whether the user cancelled, or pressed Ctrl-C."""
        events = self.events
        if events.cancel is not None and events.cancel.is_set():
            events.interrupted = True
        return events.interrupted

    @property
    def remaining(self) -> float:
        return 0.0 if self.interrupted else max(self.deadline - time.monotonic(), 0.0)

    @property
    def table_bytes(self) -> int:
        """The memory left for tables once the interpreter and the network have theirs."""
        return int(0.85 * max(self.memory_bytes - _INTERPRETER_BYTES, self.memory_bytes / 4))

    def expired(self) -> bool:
        return self.interrupted or time.monotonic() >= self.deadline

    def overdue(self) -> bool:
        """Whether even the quick work that any answer needs must stop.

        Such work goes on when its own share has expired, until just past the whole call's limit.
        """
        return self.interrupted or time.monotonic() >= self.events.time_limit_at + _OVERTIME_SECONDS

    def check(self) -> None:
        """Leave work that has no use for its partial state, once the budget has expired."""
        if self.expired():
            raise OutOfBudget

    def share(self, fraction: float) -> "Budget":
        """The same limits, with only a fraction of the time that is left."""
        return self._until(time.monotonic() + fraction * self.remaining)

    def at_most(self, seconds: float) -> "Budget":
        """The same limits, ending within so many seconds."""
        return self._until(min(time.monotonic() + seconds, self.deadline))

    def _until(self, deadline: float) -> "Budget":
        # Several times quicker than dataclasses.replace, which shows on small networks.
        budget = object.__new__(type(self))
        vars(budget).update(vars(self), deadline=deadline)
        return budget

    def __reduce__(self) -> tuple[Any, ...]:
        # Another process has a clock of its own, and nowhere to show progress.
        limits = self.tolerance, self.negligible, self.memory_bytes, self.threads, self.seed
        return _restarted, (self.remaining, *limits)

    def allowed_gap(self, lower: float) -> float:
        """How wide an interval on an unavailability may be, given its lower end."""
        return max(self.tolerance * lower, self.negligible) if self.tolerance else 0.0

    def satisfied_by(self, bounds: _Bounds) -> bool:
        return bounds.unknown <= self.allowed_gap(bounds.down)

    def accepts(self, unavailability: _Interval) -> bool:
        gap = unavailability.upper - unavailability.lower
        return gap <= self.allowed_gap(unavailability.lower)

    def report(self, line: str) -> None:
        if self.progress:
            self.progress(line)

    def stopped_by(self, converged: bool) -> str | None:
        """The result's ``stopped_by`` field."""
        if converged:
            return None
        if self.interrupted:
            return "interrupt"
        return "memory-limit" if self.events.out_of_memory else "time-limit"

    def outcome(self, converged: bool, stopped_by: str | None = None) -> Outcome:
        """How the work ended, as fields of a result. ``stopped_by`` overrides the limits."""
        stopped_by = stopped_by or self.stopped_by(converged)
        return {"converged": converged, "stopped_by": stopped_by, "seconds": self.elapsed}


def _restarted(seconds: float, tolerance: float, negligible: float, *rest: Any) -> Budget:
    budget = Budget(tolerance, negligible, time.monotonic() + seconds, *rest)
    budget.events.time_limit_at = budget.deadline
    return budget


@contextmanager
def running(budget: Budget) -> Iterator[Budget]:
    """Work within a new budget.

    Inside the block a first Ctrl-C only expires the budget, so that the work returns its best
    answer so far. A second one raises KeyboardInterrupt.
    """
    budget.events.time_limit_at = min(budget.deadline, _OUTER_LIMIT_AT.get())
    with _expiring_on_interrupt(budget.events):
        yield budget


@contextmanager
def sharing_overtime(outer: Budget, reserve: float) -> Iterator[None]:
    """Calls in this block are overdue once the outer one is, or ``reserve`` seconds sooner."""
    limit_at = -math.inf if outer.interrupted else outer.events.time_limit_at - reserve
    token = _OUTER_LIMIT_AT.set(limit_at)
    try:
        yield
    finally:
        _OUTER_LIMIT_AT.reset(token)


@contextmanager
def _expiring_on_interrupt(events: Events) -> Iterator[None]:
    in_main_thread = threading.current_thread() is threading.main_thread()
    if not in_main_thread or _get_handler(signal.SIGINT) is not signal.default_int_handler:
        yield
        return

    def note_interrupt(*_: object) -> None:
        events.interrupted = True
        signal.signal(signal.SIGINT, signal.default_int_handler)

    _set_handler(signal.SIGINT, note_interrupt)
    try:
        yield
    finally:
        _set_handler(signal.SIGINT, signal.default_int_handler)
