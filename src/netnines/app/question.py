"""One question, answered again and again with more time, until the bounds are tight."""

import threading
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any

import netnines
from netnines.app.commands import command
from netnines.app.figures import figures, how_sure
from netnines.app.messages import error_message, remark_messages
from netnines.app.scenario import Scenario
from netnines.app.tabs import TABS, on_map, options_of
from netnines.model.errors import InputError
from netnines.model.remarks import prefixed
from netnines.reporting.names import Names
from netnines.reporting.section import section
from netnines.results.analyze import Analysis
from netnines.results.compare import Change, Comparison
from netnines.results.result import Result

# Each is about four times the last, so starting again adds a third at most.
_SECONDS = (0.2, 1.0, 4.0, 15.0, 60.0)
_MOST_ROWS = 2000
_Answer = dict[str, Any]


class Question:
    """``result`` is the view's latest."""

    def __init__(self, scenario: Scenario | None, view: str, worker: Executor) -> None:
        self.cancel = threading.Event()
        self.result: Result | None = None
        self._view, self._worker = view, worker
        # A copy, so that the history does not keep an edited network for each step.
        self._answers = self._refined(replace(scenario)) if scenario else iter(())

    def next(self) -> "Future[_Answer | None]":
        """The next answer, or None after the last."""
        return self._worker.submit(self._step)

    def _step(self) -> _Answer | None:
        answer = None if self.cancel.is_set() else next(self._answers, None)
        return None if self.cancel.is_set() else answer

    def _refined(self, scenario: Scenario) -> Iterator[_Answer]:
        after: Analysis | None = None
        before: Analysis | None = None
        is_view_open = self._view != "what-if" or scenario.is_edited
        for seconds in _SECONDS:
            limits: dict[str, Any] = {"time_limit": seconds, "cancel": self.cancel}
            if after is None or _can_tighten(after) or (before and _can_tighten(before)):
                try:
                    before = self._before(scenario, limits)
                    if not scenario.is_edited:
                        after, before = before, None
                    elif after is None or _can_tighten(after):
                        asked = scenario.asked(netnines.analyze) | scenario.what_ifs
                        found = netnines.analyze(scenario.network, **asked, **limits)
                        after = _tighter(after, found)
                except InputError as error:
                    yield {"figures": {"error": error_message(error, scenario.settings)}}
                    return
                yield self._figures(scenario, after, before)
            if is_view_open and seconds > _SECONDS[0]:
                try:
                    result = self._asked(scenario, limits)
                except InputError as error:
                    is_view_open = False
                    yield {"view": {"error": error_message(error, scenario.settings)}}
                    continue
                if self.cancel.is_set():
                    return
                self.result, is_view_open = result, _can_tighten(result)
                answer = {"view": self._shown(scenario, result, after)}
                if isinstance(result, Comparison) and result.converged and not after.parts:
                    after, before = result.after, result.before  # it resolves a small change
                    answer |= self._figures(scenario, after, before, result.change)
                yield answer

    def _before(self, scenario: Scenario, limits: dict[str, Any]) -> Analysis:
        asked, seconds = scenario.asked(netnines.analyze), limits["time_limit"]
        known = None
        if (kept := scenario.opened.before) and kept[0] == asked:
            known = kept[2]
            if kept[1] >= seconds or not _can_tighten(known):
                return known
        found = _tighter(known, netnines.analyze(scenario.original, **asked, **limits))
        if not self.cancel.is_set():
            scenario.opened.before = asked, seconds, found
        return found

    def _asked(self, scenario: Scenario, limits: dict[str, Any]) -> Result:
        options = options_of(self._view, scenario) | scenario.what_ifs | limits
        if self._view == "what-if":
            changed = scenario.network if scenario.of_kind("change") else None
            return netnines.compare(scenario.original, changed, **options)
        function = getattr(netnines, TABS[self._view].function)
        result: Result = function(scenario.network, **options)
        return result

    def _figures(
        self,
        scenario: Scenario,
        after: Analysis,
        before: Analysis | None,
        change: Change | None = None,
    ) -> _Answer:
        shown = figures(after, before, change) | remark_messages(after.remarks, scenario.settings)
        return {"figures": shown | {"command": command(scenario, "what-if")}}

    def _shown(self, scenario: Scenario, result: Result, figures: Analysis) -> _Answer:
        names = Names(scenario.with_new_links(), getattr(result, "candidates", ()))
        said = set(figures.remarks)
        if isinstance(result, Comparison):  # it repeats what each side says
            said |= {prefixed("After: ", each) for each in said}
        remarks = [each for each in result.remarks if each not in said]
        return {
            **section(result, names, _MOST_ROWS, brief=True),
            "map": on_map(result),
            "how_sure": how_sure(result),
            **remark_messages(remarks, scenario.settings),
            "command": command(scenario, self._view),
        }


def _can_tighten(result: Result) -> bool:
    return not result.converged and result.stopped_by in (None, "time-limit")


def _tighter(old: Analysis | None, new: Analysis) -> Analysis:
    def width(result: Analysis) -> float:
        down = result._leading.unavailability
        return down.upper - down.lower

    return old if old and not new.converged and width(old) < width(new) else new
