"""All that the app remembers: the scenarios so far, the uploads, and the question in hand."""

import itertools
import tempfile
import threading
from collections import Counter, deque
from collections.abc import Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from typing import Any, Self

from netnines.app import downloads, edits, files, settings, tables
from netnines.app.columns import subject_of
from netnines.app.commands import file_names, stem, title
from netnines.app.drawing import drawing
from netnines.app.messages import Message, error_message
from netnines.app.question import Question
from netnines.app.saving import archive_of, opened_upload
from netnines.app.scenario import FACTORS, Scenario
from netnines.app.start import first_scenario
from netnines.app.tabs import titles
from netnines.app.uploads import (
    EXAMPLES,
    FOLDER_PREFIX,
    example_files,
    guessed_roles,
    own_files,
    stored,
)
from netnines.formats.files.text import ARCHIVE, LARGEST_FILE
from netnines.model.errors import InputError, counted, printable
from netnines.model.network import Network
from netnines.reporting.names import Names
from netnines.reporting.plain_words import label, meaning_without_unit
from netnines.results.columns import by_id
from netnines.study.elements.status import absent_links
from netnines.study.record.study import is_study

_STEPS_OF_UNDO = 200


class Workspace:
    """One thread does the questions, so a newer one starts only when the older has ended."""

    def __init__(self, network: Any = None, options: Mapping[str, Any] | None = None) -> None:
        first = network if isinstance(network, Scenario) else first_scenario(network, options or {})
        self._history = deque([first], _STEPS_OF_UNDO + 1)
        self._lock = threading.Lock()
        self._folder = tempfile.TemporaryDirectory(prefix=FOLDER_PREFIX, ignore_cleanup_errors=True)
        self._worker = ThreadPoolExecutor(1, "netnines-question")
        self._question = Question(None, "", self._worker)
        self._stopped = threading.Event()
        self._drawn: tuple[object, int] = None, 0
        self._drawings = itertools.count(1)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stop()
        self._worker.shutdown()
        self._folder.cleanup()

    def stop(self) -> None:
        self._stopped.set()
        self._question.cancel.set()

    @property
    def has_unsaved_work(self) -> bool:
        return (scenario := self._history[-1]) is not None and not scenario.is_saved

    def message(self, error: InputError) -> Message:
        scenario = self._history[-1]
        return error_message(error, scenario.settings if scenario else {})

    def _scenario(self) -> Scenario:
        """A copy, so that the history does not keep an edited network for each step."""
        if (scenario := self._history[-1]) is None:
            raise InputError("no network is open", "Open a file, or an example")
        return replace(scenario)

    def ask(self, view: str) -> Question:
        self._question.cancel.set()
        self._question = Question(self._history[-1], view, self._worker, self._before_last_edit())
        return self._question

    def _before_last_edit(self) -> Scenario | None:
        """Today's question about the edits as they were one step ago, if there were any."""
        now, *earlier = reversed(list(self._history))
        for each in earlier:
            if not (now and each and each.opened is now.opened and each.kept == now.kept):
                break
            if each.as_keys != now.as_keys:
                factors = {name: each.settings.get(name) for name in FACTORS}
                was = replace(now.with_settings(factors), edits=each.edits)
                return was if was.is_edited else None
        return None

    def edit(self, sent: Mapping[str, Any]) -> dict[str, Any]:
        self._question.cancel.set()
        with self._lock:
            if sent.get("action") == "undo":
                if len(self._history) > 1:
                    self._history.pop()
            elif sent.get("action") == "example":
                if (name := edits.text(sent, "name")) not in EXAMPLES:
                    raise InputError("there is no such example", "Reload the page")
                sources = {"source": [*EXAMPLES[name].source]} if EXAMPLES[name].source else {}
                self._history.append(Scenario.of(example_files(name), sources))
            elif sent.get("action") == "close":
                self._history.append(None)
            else:
                self._history.append(replace(edits.edited(self._scenario(), sent)))
        return self.described()

    def upload(
        self, sent: Sequence[tuple[str, bytes]], role: str | None, number: str | None = None
    ) -> dict[str, Any]:
        """Without a role, the files are a new network.

        With 'any' they join the open one. With 'corrected' each replaces the open file of its
        name, or the one with this ``number``.
        """
        if role not in (None, "any", "corrected", *settings.TABLES):
            raise InputError("there is no such table", "Reload the page")
        self._question.cancel.set()
        paths = stored(sent, Path(self._folder.name))
        with self._lock:
            if role is None and (study := next(filter(is_study, paths), None)):
                self._history.append(opened_upload(study, paths))
            elif role is None:
                by_keyword, unused = files.arranged(guessed_roles(own_files(paths)))
                self._history.append(Scenario.of(by_keyword, {}, unused))
            else:
                self._history.append(_joined(self._scenario(), own_files(paths), role, number))
        return self.described()

    def drawing(self) -> dict[str, Any]:
        return drawing(self._scenario())

    def download(self, sent: Mapping[str, Any]) -> bytes:
        what = edits.text(sent, "what")
        if what == "report":
            return downloads.report_page(self._scenario(), self._stopped).encode(errors="replace")
        if what == "network":
            return downloads.network(self._scenario())
        if what == "study":
            content = archive_of(scenario := self._scenario())
            scenario.marked_as_saved().saved.file = stem(scenario) + ARCHIVE
            return content
        return downloads.table(self._question.result, what)

    def described(self) -> dict[str, Any]:
        """All that the page shows, but for the map and the figures."""
        scenario = self._history[-1]
        state = {
            "can_undo": len(self._history) > 1,
            "tabs": titles(scenario),
            "largest_upload": LARGEST_FILE,
            "examples": [{"name": name, **each._asdict()} for name, each in EXAMPLES.items()],
        }
        return state | {"network": scenario and self._network(scenario)}

    def _network(self, scenario: Scenario) -> dict[str, Any]:
        opened, given = scenario.opened, scenario.settings
        network, problem = opened.network, opened.problem
        named = Names(network).label if network and scenario.edits else by_id
        on_map = opened, [edit for edit in scenario.edits if edit.kind != "down"]
        if on_map != self._drawn[0]:
            self._drawn = on_map, next(self._drawings)
        return {
            "name": printable(title(scenario)),
            "stem": stem(scenario),
            "size": _size(network) if network else "",
            "problem": problem and self.message(problem),
            "drawing": self._drawn[1],
            "sheets": [*tables.described(opened)],
            "files": [{"name": _file_names(file), "role": role} for role, file in opened.listed],
            "file_roles": tables.ROLES,
            "service": scenario.service,
            "services": scenario.services,
            "kept": [*scenario.kept],
            "named": [
                {"field": field, "header": header, "meaning": _pick_in_words(field)}
                for field, header in given.get("column", {}).items()
            ],
            "tables": [
                {"role": role, "label": label(role), "file": _file_names(opened.files.get(role))}
                for role in settings.TABLES
            ],
            "forms": {form: [*settings.fields(form, given)] for form in settings.FORMS},
            "source": given.get("source", []),
            "terminals": given.get("terminals", []),
            "accepted": given.get("accept", []),
            "is_edited": scenario.is_edited,
            "is_saved": scenario.is_saved,
            "edits": [
                {
                    "kind": edit.kind,
                    "mark": edit.mark,
                    "text": printable(edits.described(edit, named)),
                }
                for edit in scenario.edits
            ],
        }


def _joined(scenario: Scenario, new: list[str], role: str, number: str | None) -> Scenario:
    if role == "corrected":
        names = [_file_names(file) for _, file in scenario.opened.listed]
        if number is not None and number.isdecimal():
            names = [""] * len(names)
            names[edits.file_number(scenario, int(number[:9]))] = _file_names(new[0])
        replaced = {x: names.index(_file_names(x)) for x in new if _file_names(x) in names}
        for file, at in replaced.items():
            scenario = files.with_file_replaced(scenario, at, file)
        new = [file for file in new if file not in replaced]
    known = scenario.opened.by_role
    if role in settings.TABLES:  # of several for one role, the first has it
        added = [(role, x) for x in (new if role == "links" else reversed(new))]
    else:
        added = guessed_roles(new, [each for each, _ in known])
    return files.with_files(scenario, [*known, *added]) if added else scenario


def _pick_in_words(name: str) -> str:
    table, field = subject_of(name)
    return (
        f"{meaning_without_unit(field)} ({(tables.ROLES | tables.BELOW).get(table, table).lower()})"
    )


def _size(network: Network) -> str:
    absent = Counter(absent_links(network).values())
    apart = ", ".join(f"{count:,} {status}" for status, count in absent.items())
    sites, links = counted(len(network.nodes), "site"), counted(len(network.links), "link")
    size = f"{sites}, {links} ({apart})" if apart else f"{sites}, {links}"
    return f"{size}, {counted(len(network.groups), 'shared risk')}" if network.groups else size


def _file_names(given: object) -> str:
    return printable(", ".join(Path(name).name for name in file_names(given)))
