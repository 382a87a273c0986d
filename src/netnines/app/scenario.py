"""What the user has opened and changed. Each edit gives a new scenario, so undo is a step back."""

from collections.abc import Mapping
from copy import copy
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import netnines
from netnines.formats.tabular.seen import headers_seen
from netnines.model import edits
from netnines.model.errors import InputError, counted
from netnines.model.network import Link
from netnines.model.options.declaration import declared, options_for
from netnines.model.options.keywords import plain_value
from netnines.model.options.services import without_traffic_or_routes
from netnines.model.options.shared import NetworkOptions
from netnines.model.options.what_if import WhatIfOptions
from netnines.model.remarks import assumption
from netnines.results.analyze import Analysis
from netnines.study.edits import apply
from netnines.study.elements.index import qualified
from netnines.study.network import Network, editable
from netnines.study.record.study import Study
from netnines.study.traffic.demands import split_columns

_KINDS = ("down", "change", "add")


class Opened:
    """The files as read, or why they cannot be. All scenarios with the same reading share one."""

    def __init__(self, files: Mapping[str, Any], options: Mapping[str, Any]) -> None:
        self.files, self.options = dict(files), dict(options)
        self.network: Network | None = None
        self.problem: InputError | None = None
        self.before: tuple[object, float, Analysis] | None = None
        """The last question about the unedited network, the time that it had, and its answer."""
        tables = options_for(NetworkOptions, files)
        with headers_seen() as self.seen:
            try:
                self.network = netnines.read(files["network"], **tables, **options)
            except InputError as error:
                self.problem = copy(error)  # its traceback would keep the whole file
        as_read = self.network
        self.network = as_read and _candidates_as_planned(as_read)
        links = (
            zip(as_read.links, self.network.links, strict=True) if as_read and self.network else ()
        )
        self.planning_edits = [
            {"change": qualified(link), "status": "planned"}
            for link, now in links
            if link is not now
        ]
        """What makes a command, too, take the candidate links as planned."""

    @cached_property
    def marks(self) -> frozenset[str]:
        assert self.network is not None
        return frozenset([*map(qualified, self.network.links), *map(qualified, self.network.nodes)])


def _candidates_as_planned(network: Network) -> Network:
    """Counted as built, they would flatter "before", and building one would change nothing."""

    def is_offered(link: Link) -> bool:
        return bool(link.candidate) and link.get("status") in (None, "live")

    def planned(link: Link) -> Link:
        return replace(link, extra=(*(dict(link.extra) | {"status": "planned"}).items(),))

    count = sum(map(is_offered, network.links))
    if count in (0, len(network.links)):  # with nothing else, they are a plan, which counts
        return network
    said = f"Taken as planned, not built: {counted(count, 'candidate link')}."
    links = tuple(planned(link) if is_offered(link) else link for link in network.links)
    return replace(
        network, links=links, remarks=(*network.remarks, assumption("candidates-as-planned", said))
    )


@dataclass(frozen=True)
class Edit:
    """``mark`` is the element's kind and id, as in 'link:7'."""

    kind: Literal["down", "add", "change"]
    mark: str
    columns: Mapping[str, Any] = field(default_factory=dict)
    ends: tuple[str, ...] = ()
    note: str = ""

    @property
    def as_recorded(self) -> edits.Edit:
        """A change or a new link, as a study holds it."""
        return edits.Edit(self.kind, self.ends or self.mark, self.columns)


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
    saved: Saved = field(default_factory=Saved, compare=False)

    def __post_init__(self) -> None:
        # A study keeps each kind apart, so this is the order in which they open again.
        ordered = sorted(self.edits, key=lambda edit: _KINDS.index(edit.kind))
        object.__setattr__(self, "edits", tuple(ordered))

    @staticmethod
    def of(files: Mapping[str, Any], settings: Mapping[str, Any]) -> "Scenario":
        return Scenario(Opened(files, _for_reading(settings)), settings).marked_as_saved()

    def marked_as_saved(self) -> "Scenario":
        self.saved.state = self._state
        return self

    @property
    def is_saved(self) -> bool:
        return self.saved.state == self._state

    @property
    def _state(self) -> object:
        files = {role: plain_value(file) for role, file in self.opened.files.items()}
        return files, self.settings, self.edits

    def with_files(self, files: Mapping[str, Any]) -> "Scenario":
        return replace(self, opened=Opened(files, self.opened.options))

    def with_settings(self, changes: Mapping[str, Any]) -> "Scenario":
        """None, or nothing to list, goes back to the default."""
        merged = {**self.settings, **changes}
        settings = {k: v for k, v in merged.items() if v is not None and v not in ([], {})}
        reading = _for_reading(settings)
        is_same = reading == self.opened.options
        opened = self.opened if is_same else Opened(self.opened.files, reading)
        return replace(self, opened=opened, settings=settings)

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
        for edit in self.edits:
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
    def is_edited(self) -> bool:
        return bool(self.edits or self.what_ifs)

    def asked(self, function: Any) -> dict[str, Any]:
        """The settings that make a function's question: all but the network's own."""
        own = declared(NetworkOptions).keys() - {"accept"}
        given = options_for(function, self.settings)
        if "service" in declared(function):
            given = without_traffic_or_routes(given)
        return {k: v for k, v in given.items() if k not in own}


def _for_reading(settings: Mapping[str, Any]) -> dict[str, Any]:
    for_questions = {*declared(WhatIfOptions), "accept"}
    options = options_for(NetworkOptions, settings)
    reading = {k: v for k, v in options.items() if k not in for_questions}
    if "column" in reading:  # the demands' columns are named when the demands are read
        reading["column"] = {
            name: header for name, header in reading["column"].items() if not split_columns(name)[0]
        }
    return reading
