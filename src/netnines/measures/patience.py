"""For someone who waits at a screen: after a few seconds, only the digits that are shown."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from typing import TypeVar

from netnines.model.budget import DEFAULT_TOLERANCE, Budget
from netnines.model.remarks import assumption
from netnines.model.text import fix
from netnines.results.result import Result

_ResultT = TypeVar("_ResultT", bound=Result)

SHOWN_TOLERANCE = 0.01
_PATIENCE: ContextVar[float | None] = ContextVar("patience", default=None)


@contextmanager
def impatient(seconds: float = 3.0) -> Iterator[None]:
    """In this block, work at the default tolerance settles for 1% after so long."""
    token = _PATIENCE.set(seconds)
    try:
        yield
    finally:
        _PATIENCE.reset(token)


def within_patience(ask: Callable[[Budget], _ResultT], budget: Budget) -> _ResultT:
    """``ask``'s result: to the tolerance if that comes soon enough, or else to 1%."""
    patience = _PATIENCE.get()
    if patience is None or budget.tolerance != DEFAULT_TOLERANCE:
        return ask(budget)
    seconds = patience * (1 + budget.elapsed)  # a large input is slow even where it is easy
    if budget.remaining < 2 * seconds:
        return ask(budget)
    first = ask(budget.at_most(seconds))
    if first.stopped_by != "time-limit" or budget.expired():
        return first
    return noting_early_end(ask(replace(budget, tolerance=SHOWN_TOLERANCE)))


def noting_early_end(result: _ResultT) -> _ResultT:
    """For a result at ``SHOWN_TOLERANCE``: it says how to get more digits."""
    if not result.converged or result.guarantee == "exact":
        return result
    said = f"The work ended with the bounds within {SHOWN_TOLERANCE:.0%}. For more digits, give "
    early = assumption("ended-at-one-percent", said + fix(tolerance=1e-5) + ".")
    return replace(result, remarks=[*result.remarks, early])
