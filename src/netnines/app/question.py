"""One question, answered again and again with more time, until the bounds are tight."""

import threading
from collections.abc import Iterator
from concurrent.futures import Executor, Future
from dataclasses import replace
from typing import Any, TypeVar

import netnines
from netnines.app.commands import command
from netnines.app.figures import figures, how_sure, last_step
from netnines.app.messages import error_message, message, remark_messages
from netnines.app.saving import as_study
from netnines.app.scenario import Scenario
from netnines.app.tabs import TABS, on_map, options_of
from netnines.measures.patience import SHOWN_TOLERANCE, noting_early_end
from netnines.model.errors import InputError
from netnines.model.remarks import prefixed
from netnines.model.text import fix
from netnines.reporting.names import Names
from netnines.reporting.section import section
from netnines.results.analyze import Analysis
from netnines.results.compare import Change, Comparison
from netnines.results.result import Result

# Each is about four times the last, so starting again adds a third at most.
_SECONDS = (0.2, 1.0, 4.0, 15.0, 60.0)
_PATIENCE_SECONDS = 4.0
"""The rounds after this one end once the figures are within 1%."""
_MOST_ROWS, _ANSWERS_KEPT = 2000, 4
_Answer = dict[str, Any]
_ResultT = TypeVar("_ResultT", bound=Result)


class Question:
    """``result`` is the view's latest."""

    def __init__(
        self,
        scenario: Scenario | None,
        view: str,
        worker: Executor,
        previous: Scenario | None = None,
    ) -> None:
        """``previous`` has the edits as they were before the last step."""
        self.cancel = threading.Event()
        self.result: Result | None = None
        self._view, self._worker, self._previous = view, worker, previous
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
        before = previous = after
        is_view_open = self._view != "what-if" or scenario.is_edited
        for seconds in _SECONDS:
            limits: dict[str, Any] = {"time_limit": seconds, "cancel": self.cancel}
            if seconds > _PATIENCE_SECONDS and "tolerance" not in scenario.settings:
                limits["tolerance"] = SHOWN_TOLERANCE
            if after is None or any(x and _can_tighten(x) for x in (after, before, previous)):
                try:
                    after = self._analysis(scenario, limits)
                except InputError as error:
                    yield {"figures": {"error": error_message(error, scenario.settings)}}
                    return
                if scenario.is_edited:
                    before = self._if_answered(scenario.without_edits(), limits)
                    previous = self._if_answered(self._previous, limits)
                yield self._figures(scenario, after, before, previous)
            if is_view_open and seconds > _SECONDS[0] and (before or self._view != "what-if"):
                try:
                    result = _noting_end(self._asked(scenario, limits), limits)
                except InputError as error:
                    is_view_open = False
                    yield {"view": {"error": error_message(error, scenario.settings)}}
                    continue
                if self.cancel.is_set():
                    return
                self.result, is_view_open = result, _can_tighten(result)
                answer = {"view": self._shown(scenario, result, after)}
                if isinstance(result, Comparison) and result.converged and not after.parts:
                    # It resolves a small change. Its sides lack their own plausible ranges.
                    after = replace(result.after, plausible=after.plausible, remarks=after.remarks)
                    before = result.before
                    answer |= self._figures(scenario, after, before, previous, result.change)
                yield answer

    def _if_answered(self, scenario: Scenario | None, limits: dict[str, Any]) -> Analysis | None:
        """An edit may have mended what gave no figures before it."""
        try:
            return self._analysis(scenario, limits) if scenario else None
        except InputError:
            return None

    def _analysis(self, scenario: Scenario, limits: dict[str, Any]) -> Analysis:
        """The figures before an edit are those of an earlier question, so answers are kept."""
        asked = scenario.asked(netnines.analyze) | scenario.what_ifs
        settings = {k: v for k, v in asked.items() if k not in scenario.opened.files}
        key, seconds = (settings, scenario.service, scenario.edits), limits["time_limit"]
        answers = scenario.opened.answers
        kept = next((each for each in answers if each[0] == key), None)
        if kept and (kept[1] >= seconds or not _can_tighten(kept[2])):
            _, seconds, found = kept
        else:
            found = _noting_end(netnines.analyze(scenario.network, **asked, **limits), limits)
            found = _tighter(kept[2] if kept else None, found)
        if not self.cancel.is_set():
            others = [each for each in answers if each is not kept]
            answers[:] = [(key, seconds, found), *others[: _ANSWERS_KEPT - 1]]
        return found

    def _asked(self, scenario: Scenario, limits: dict[str, Any]) -> Result:
        options = options_of(self._view, scenario) | scenario.what_ifs | limits
        if self._view == "sla" and "tolerance" in limits:  # a simulation has a wider one of its own
            del options["tolerance"]
        if self._view == "scenarios":
            with as_study(scenario) as study:
                return netnines.compare(study, service=scenario.service, **limits)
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
        previous: Analysis | None,
        change: Change | None = None,
    ) -> _Answer:
        shown = figures(after, before, change) | remark_messages(after.remarks, scenario.settings)
        shown["last_step"] = previous and last_step(previous, after)
        early = [each for each in after.remarks if each.code == "ended-at-one-percent"]
        shown["notes"] = remark_messages(early, scenario.settings)["assumptions"]
        is_resized = any("capacity" in edit.columns for edit in scenario.edits)
        if is_resized and scenario.service != "traffic" and "traffic" in scenario.services:
            words = "A capacity counts only for the traffic. Ask about " + fix(service="traffic")
            shown["notes"].append(message(words + ".", scenario.settings))
        return {"figures": shown | {"command": command(scenario, "what-if")}}

    def _shown(self, scenario: Scenario, result: Result, figures: Analysis) -> _Answer:
        names = Names(scenario.with_new_links(), getattr(result, "candidates", ()))
        said = set(figures.remarks)
        if isinstance(result, Comparison):  # it repeats what each side says
            said |= {prefixed("After: ", each) for each in said}
        remarks = [each for each in result.remarks if each not in said]
        is_brief = not getattr(result, "purchases", None)  # a shopping list needs each link's ends
        return {
            **section(result, names, _MOST_ROWS, brief=is_brief, top=_MOST_ROWS),
            "map": on_map(result),
            "how_sure": how_sure(result),
            **remark_messages(remarks, scenario.settings),
            "command": command(scenario, self._view),
        }


def _noting_end(result: _ResultT, limits: dict[str, Any]) -> _ResultT:
    is_rough = "tolerance" in limits and result.guarantee != "statistical"
    return noting_early_end(result) if is_rough else result


def _can_tighten(result: Result) -> bool:
    return not result.converged and result.stopped_by in (None, "time-limit")


def _tighter(old: Analysis | None, new: Analysis) -> Analysis:
    def width(result: Analysis) -> float:
        down = result._leading.unavailability
        return down.upper - down.lower

    return old if old and not new.converged and width(old) < width(new) else new
