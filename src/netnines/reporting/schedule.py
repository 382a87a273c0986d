"""Sharing one time limit among the commands of a report."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import nullcontext
from dataclasses import replace
from typing import Any, NamedTuple

from netnines.model.budget import Budget, sharing_overtime

Job = Callable[[dict[str, Any]], Any]
"""Takes the shared options, and returns a command's result."""

LEAST_SECONDS = 1e-3
_WORTH_A_SECOND_RUN = 1.5


class Task(NamedTuple):
    job: Job
    weight: int
    """Its share of the time, beside the others'."""


def run_within(
    tasks: Mapping[str, Task], options: Mapping[str, Any], limits: Budget, reserve: float
) -> dict[str, Any]:
    """Each job's result, in their order, ``reserve`` seconds before the limit.

    Each job has a share of the time that is left. One that ran out of time runs again if the later
    ones leave it much more. Each command catches Ctrl-C itself; the rest then answer at once.
    """
    results: dict[str, Any] = {}
    allowed: dict[str, float] = {}

    def run_each(names: Iterable[str]) -> None:
        waiting = {name: tasks[name].weight for name in names}
        for name in list(waiting):
            share = (limits.remaining - reserve) * waiting[name] / sum(waiting.values())
            del waiting[name]
            if name in results and share < _WORTH_A_SECOND_RUN * allowed[name]:
                continue
            allowed[name] = max(share, LEAST_SECONDS)
            # Overtime for each job would add up. The figures that head the page keep their own.
            with nullcontext() if name.startswith("analyze") else sharing_overtime(limits, reserve):
                given = {**options, "time_limit": allowed[name]}
                result = _run(name, tasks[name].job, given, limits)
            if name in results and result.stopped_by == "interrupt":
                result = replace(results[name], stopped_by="interrupt")
            results[name] = result

    run_each(tasks)
    run_each(name for name, result in results.items() if result.stopped_by == "time-limit")
    return results


def _run(name: str, job: Job, shared: dict[str, Any], limits: Budget) -> Any:
    if limits.progress:
        shared["progress"] = lambda line: limits.report(f"{name}: {line}")
    result = job(shared)
    if limits.interrupted and not result.converged:
        return replace(result, stopped_by="interrupt")
    limits.events.interrupted |= result.stopped_by == "interrupt"
    return result
