"""A network as its file describes it: names, places and stated failure data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar

from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, Kind
from netnines.model.demands import TrafficDemand
from netnines.model.edits import Edit
from netnines.model.failure import FailureData
from netnines.model.outages import OutageLog
from netnines.model.remarks import Remark, assumption, messages, unread_columns

Extra = tuple[tuple[str, Any], ...]
"""The names and values of an element's declared columns that have no attribute of their own."""


class _Messages(tuple[str, ...]):
    """Assumptions that follow from the remarks, unlike those that a program gives itself."""


class _Element:
    __slots__ = ()
    table: ClassVar[Kind]
    extra: Extra

    def get(self, column: str) -> Any:
        """The value in a column of its table, or None. Failure data is in ``failure``."""
        if column not in COLUMNS[self.table] or column in FAILURE_COLUMNS:
            raise KeyError(column)
        return getattr(self, column) if hasattr(self, column) else dict(self.extra).get(column)


@dataclass(frozen=True, slots=True)
class Node(_Element):
    """A site. ``aliases`` are other names that select it, such as the file's own number."""

    table = "nodes"
    id: str
    failure: FailureData | None = None
    latitude: float | None = None
    longitude: float | None = None
    groups: tuple[str, ...] = ()
    aliases: tuple[str, ...] = ()
    extra: Extra = field(default=(), repr=False)

    @property
    def name(self) -> str | None:
        """The first of its other names that is no mere number."""
        return next((alias for alias in self.aliases if not alias.isdigit()), None)


@dataclass(frozen=True, slots=True)
class Link(_Element):
    """A link between two node ids. ``candidate`` is None where the input has no such column."""

    table = "links"
    id: str
    source: str
    target: str
    failure: FailureData | None = None
    length_km: float | None = None
    directed: bool = False
    groups: tuple[str, ...] = ()
    cost: float | None = None
    candidate: bool | None = None
    line: int | None = field(default=None, compare=False)
    extra: Extra = field(default=(), repr=False)
    per_km: Extra = field(default=(), repr=False, compare=False)
    """The columns that were given by length, with their figures for one km."""
    route: Any = field(default=None, repr=False, compare=False)
    """From a map: an array of (longitude, latitude) rows, from the source to the target."""


@dataclass(frozen=True, slots=True)
class Group(_Element):
    """A shared risk: its failure takes down every link and node that names it."""

    table = "groups"
    id: str
    failure: FailureData | None = None
    extra: Extra = field(default=(), repr=False)
    route: Any = field(default=None, repr=False, compare=False)
    """Where a trench runs, as for a link."""


Element = Link | Node | Group
SameElement = TypeVar("SameElement", Link, Node, Group)
Member = TypeVar("Member", Link, Node)


def elements_in(network: "Network") -> list[Element]:
    """In the order of a System."""
    return [*network.links, *network.nodes, *network.groups]


@dataclass(frozen=True, slots=True, repr=False)
class Network:
    """The plain record. Users get ``netnines.Network``, which adds the edits to it."""

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    groups: tuple[Group, ...] = ()
    assumptions: tuple[str, ...] = ()
    file: str | None = None
    options: Mapping[str, object] = field(default_factory=dict, hash=False)
    below: "Network | None" = None
    demands: tuple[TrafficDemand, ...] = ()
    remarks: tuple[Remark, ...] = ()
    log: OutageLog | None = field(default=None, kw_only=True)
    _edited_twins: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """The id of each arc that was removed or changed, and that of its way back, which was not."""
    _own_tables: Mapping[Kind, Any] = field(default_factory=dict, compare=False)
    """The loaded files that may hold its demands, routes and elements: see ``own_table``."""
    _demand_edits: tuple[Edit, ...] = field(default=(), compare=False)
    """They wait for the question that reads the demands."""
    _inputs: tuple[tuple[str, str, str], ...] = field(default=(), compare=False)
    """The role, name and SHA-256 of each file that it was read from."""
    _given: Mapping[str, Any] = field(default_factory=dict, compare=False)
    """The options that it was read with, and the edits since."""

    def __post_init__(self) -> None:
        remarks: Sequence[Remark] = self.remarks
        if self.assumptions and not isinstance(self.assumptions, _Messages):
            known = {each.message: each for each in remarks}
            remarks = [known.get(each) or assumption("given", each) for each in self.assumptions]
        object.__setattr__(self, "remarks", tuple(dict.fromkeys(remarks)))
        object.__setattr__(self, "assumptions", _Messages(each.message for each in self.remarks))

    @property
    def warnings(self) -> list[str]:
        """Those of the ``assumptions`` that say that the file may not have been read as meant."""
        return messages((x for x in self.remarks if not x._about.get("if_counted")), "warning")

    @property
    def unread_columns(self) -> list[str]:
        return unread_columns(self.remarks)

    def __repr__(self) -> str:
        return f"<Network of {len(self.nodes)} nodes and {len(self.links)} links>"
