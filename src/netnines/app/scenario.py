"""What the user has opened and changed. Each edit gives a new scenario, so undo is a step back."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from netnines.app.columns import subject_of
from netnines.app.opened import Opened
from netnines.formats.tabular.settings import TABLE_OPTIONS
from netnines.model import edits
from netnines.model.errors import InputError
from netnines.model.options.declaration import declared, options_for
from netnines.model.options.keywords import plain_value
from netnines.model.options.services import INPUTS
from netnines.model.options.shared import NetworkOptions
from netnines.model.options.what_if import WhatIfOptions
from netnines.services.choice import service_name
from netnines.study.edits import apply
from netnines.study.network import Network, editable
from netnines.study.record.study import Study

_KINDS = ("down", "change", "add")
FACTORS = ("failure_factor", "repair_factor")


@dataclass(frozen=True)
class Edit:
    """``mark`` is the element's kind and id, as in 'link:7'."""

    kind: Literal["down", "add", "change"]
    mark: str
    columns: Mapping[str, Any] = field(default_factory=dict)
    ends: tuple[str, ...] = ()
    note: str = ""
    below: bool = False
    """Whether the element is of the layer below."""

    @property
    def as_recorded(self) -> edits.Edit:
        """A change or a new link, as a study holds it."""
        return edits.Edit(self.kind, self.ends or self.mark, self.columns, self.below)


@dataclass
class Saved:
    """What was last opened or saved. The scenarios that follow from one opening share it."""

    rest: Study = field(default_factory=Study)
    """The study's comments and scenarios, and the keys that the app has no use for."""
    file: str | None = None
    """The study's name, once there is one."""
    state: object = None


@dataclass(frozen=True)
class Scenario:
    opened: Opened
    settings: Mapping[str, Any]
    edits: tuple[Edit, ...] = ()
    kept: Mapping[str, Mapping[str, Any]] = field(default_factory=dict)
    """The study's scenarios that were made on the page: each one's keys, by its name."""
    saved: Saved = field(default_factory=Saved, compare=False)

    def __post_init__(self) -> None:
        # A study keeps each kind apart, so this is the order in which they open again.
        ordered = sorted(self.edits, key=lambda edit: _KINDS.index(edit.kind))
        object.__setattr__(self, "edits", tuple(ordered))

    @staticmethod
    def of(
        files: Mapping[str, Any], settings: Mapping[str, Any], unused: Sequence[Any] = ()
    ) -> "Scenario":
        return Scenario(Opened(files, _for_reading(settings), unused), settings).marked_as_saved()

    def marked_as_saved(self) -> "Scenario":
        self.saved.state = self._state
        return self

    @property
    def is_saved(self) -> bool:
        return self.saved.state == self._state

    @property
    def _state(self) -> object:
        files = {role: plain_value(file) for role, file in self.opened.files.items()}
        return files, self.settings, self.edits, self.kept

    def with_files(self, files: Mapping[str, Any], unused: Sequence[Any]) -> "Scenario":
        return replace(self, opened=Opened(files, self.opened.options, unused))

    def with_settings(self, changes: Mapping[str, Any]) -> "Scenario":
        """None, or nothing to list, goes back to the default."""
        merged = {**self.settings, **changes}
        settings = {k: v for k, v in merged.items() if v is not None and v not in ([], {})}
        reading = _for_reading(settings)
        opened = self.opened
        if reading != opened.options:
            opened = Opened(opened.files, reading, opened.unused)
        changed = replace(self, opened=opened, settings=settings)
        if opened.network and changed.service not in changed.services:  # its input has gone
            return changed.with_settings({"service": None})
        return changed

    def without_edits(self) -> "Scenario":
        return replace(self.with_settings(dict.fromkeys(FACTORS)), edits=())

    @property
    def service(self) -> str:
        """What the figures are about."""
        return service_name({**self.settings, **self.opened.files})

    @property
    def services(self) -> list[str]:
        """Those that have their input."""
        has_input = {
            "connectivity": True,
            "customers": "source" in self.settings,
            "traffic": self.opened.has_demands,
            "routes": "routes" in self.opened.files,
        }
        return [name for name in INPUTS if has_input[name]]

    def of_kind(self, kind: str) -> list[Edit]:
        return [edit for edit in self.edits if edit.kind == kind]

    @property
    def original(self) -> Network:
        if self.opened.network is None:
            assert self.opened.problem is not None
            raise copy(self.opened.problem)
        return self.opened.network

    @cached_property
    def network(self) -> Network:
        """With the changed data. The what-ifs are options, as they are for the command."""
        network = self.original
        self._check_edits()
        for edit in self.of_kind("change"):
            network = editable(apply.edited(network, edit.as_recorded))
        return network

    def _check_edits(self) -> None:
        """Another column or table can take away what an edit names."""
        added = {edit.mark for edit in self.of_kind("add")}
        for edit in (each for each in self.edits if not each.below):
            for mark in {edit.mark, *(f"node:{end}" for end in edit.ends)} - added:
                if mark.startswith(("link:", "node:")) and mark not in self.opened.marks:
                    cause = f"an edit names {mark.partition(':')[2]}, which the network lacks"
                    raise InputError(cause, "Take that edit back under “What if”, or undo")

    def with_new_links(self) -> Network:
        network = self.network
        for edit in self.of_kind("add"):
            network = editable(apply.edited(network, edit.as_recorded))
        return network

    @property
    def what_ifs(self) -> dict[str, Any]:
        listed = {
            "down": [edit.mark for edit in self.of_kind("down")],
            "add": [(*edit.ends, dict(edit.columns)) for edit in self.of_kind("add")],
        }
        return {k: v for k, v in listed.items() if v} | options_for(WhatIfOptions, self.settings)

    @property
    def as_keys(self) -> dict[str, Any]:
        """The edits, as a study states them."""
        keys = self.what_ifs
        if "add" in keys:
            keys["add"] = [link if link[2] else link[:2] for link in keys["add"]]
        changes = [edit.as_recorded.stated for edit in self.of_kind("change")]
        return keys | ({"edits": changes} if changes else {})

    @property
    def is_edited(self) -> bool:
        return bool(self.edits or self.what_ifs)

    def asked(self, function: Any) -> dict[str, Any]:
        """The settings and tables that make a function's question: all but the network's own."""
        own = declared(NetworkOptions).keys() - {"accept"}
        given = options_for(function, {**self.settings, **self.opened.files})
        asked = {k: v for k, v in given.items() if k not in own}
        if "service" not in declared(function):
            return asked
        service = self.service
        # With no source, an option for the customers is refused, and not passed over.
        used = INPUTS[service if service != "connectivity" or "source" in asked else "customers"]
        idle = {"service", *(each for inputs in INPUTS.values() for each in inputs)} - set(used)
        if service == "traffic":
            idle.add("perfect_terminals")
        asked = {k: v for k, v in asked.items() if k not in idle}
        if service_name(asked) != service:
            asked["service"] = service
        if service == "traffic":
            return asked | self.reading_of("demands")
        return asked | (self.reading_of("routes", "elements") if service == "routes" else {})

    def reading_of(self, *tables: str) -> dict[str, Any]:
        """The options for tables that are read only by the question that needs them."""
        reading = {name: self.settings[name] for name in TABLE_OPTIONS if name in self.settings}
        picks = self.settings.get("column", {})
        column = {name: picks[name] for name in picks if subject_of(name)[0] in tables}
        return reading | ({"column": column} if column else {})


def _for_reading(settings: Mapping[str, Any]) -> dict[str, Any]:
    for_questions = {*declared(WhatIfOptions), "accept"}
    options = options_for(NetworkOptions, settings)
    return {k: v for k, v in options.items() if k not in for_questions}
