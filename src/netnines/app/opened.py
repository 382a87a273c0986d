"""The open files, and the network that they hold."""

from collections.abc import Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any

import netnines
from netnines.formats.sources import own_table
from netnines.formats.tabular.columns_read import columns_read
from netnines.formats.tabular.raw import RawTable
from netnines.formats.tabular.seen import headers_seen
from netnines.formats.tabular.settings import Settings
from netnines.model.errors import InputError, counted
from netnines.model.network import Link
from netnines.model.options.declaration import options_for
from netnines.model.options.shared import NetworkOptions
from netnines.model.remarks import assumption
from netnines.results.analyze import Analysis
from netnines.study.elements.index import qualified
from netnines.study.network import Network


class Opened:
    """The files as read, or why they cannot be. All scenarios with the same reading share one."""

    def __init__(
        self, files: Mapping[str, Any], options: Mapping[str, Any], unused: Sequence[Any] = ()
    ) -> None:
        self.files, self.options = dict(files), dict(options)
        self.unused = list(unused)
        """The files that have no role yet."""
        self.network: Network | None = None
        self.problem: InputError | None = None
        self.answers: list[tuple[object, float, Analysis]] = []
        """The last few questions, each with the time that it had, and its answer."""
        tables = options_for(NetworkOptions, files)
        with headers_seen() as self.seen, columns_read() as self.read:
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
    def by_role(self) -> list[tuple[str, Any]]:
        """Each role with its file. The network's comes first, as links; an unused one has none."""
        more = self.files.get("links", [])
        links = [self.files["network"], *(more if isinstance(more, list) else [more])]
        others = [each for each in self.files.items() if each[0] not in ("network", "links")]
        return [*(("links", x) for x in links), *others, *(("", x) for x in self.unused)]

    @cached_property
    def listed(self) -> list[tuple[str, Any]]:
        """Each file once, with its first role: a workbook may have several."""
        found: list[tuple[str, Any]] = []
        for role, file in self.by_role:
            if not any(is_same_file(file, other) for _, other in found):
                found.append((role, file))
        return found

    @cached_property
    def marks(self) -> frozenset[str]:
        assert self.network is not None
        return frozenset([*map(qualified, self.network.links), *map(qualified, self.network.nodes)])

    def own_demands_table(self) -> RawTable | None:
        if self.network is None or "demands" in self.files:
            return None
        found = own_table(self.network, Settings.of(self.options, "demands"))
        return found[0] if found else None

    @cached_property
    def has_demands(self) -> bool:
        if "demands" in self.files or (self.network and self.network.demands):
            return True
        try:
            return self.own_demands_table() is not None
        except InputError:  # they are there, and their question tells what is wrong
            return True


def is_same_file(one: Any, other: Any) -> bool:
    """A DataFrame cannot be compared by value."""
    return one is other or (isinstance(one, str) and isinstance(other, str) and one == other)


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
