"""A network as its file describes it: names, places and stated failure data."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, ClassVar

from netnines.model.columns import COLUMNS, FAILURE_COLUMNS, Kind
from netnines.model.demands import TrafficDemand
from netnines.model.failure import FailureData
from netnines.model.remarks import Remark, assumption, messages, unread_columns, upgraded

if TYPE_CHECKING:
    import networkx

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


def elements_in(network: "Network") -> list[Element]:
    """In the order of a System."""
    return [*network.links, *network.nodes, *network.groups]


@dataclass(frozen=True, slots=True, repr=False)
class Network:
    """An immutable, validated network, as ``netnines.read`` returns it.

    ``options`` holds the options given to ``read``; each command applies them unless it is given
    its own. ``below`` is the layer that the links ride, as given by ``over``. ``demands`` are
    those that its file brings. ``assumptions`` are the messages of all the ``remarks``.
    """

    nodes: tuple[Node, ...]
    links: tuple[Link, ...]
    groups: tuple[Group, ...] = ()
    assumptions: tuple[str, ...] = ()
    file: str | None = None
    options: Mapping[str, object] = field(default_factory=dict, hash=False)
    below: "Network | None" = None
    demands: tuple[TrafficDemand, ...] = ()
    remarks: tuple[Remark, ...] = ()
    _edited_twins: tuple[tuple[str, str], ...] = field(default=(), compare=False)
    """The id of each arc that was removed or changed, and that of its way back, which was not."""
    _own_tables: Mapping[Kind, Any] = field(default_factory=dict, compare=False)
    """The loaded files that may hold its demands, routes and elements: see ``own_table``."""

    def __post_init__(self) -> None:
        remarks = upgraded(self.remarks)  # TRANSITIONAL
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

    # These methods need the readers, which stand above this folder: each imports its body late.

    def without(self, *ids: object) -> "Network":
        """A new network without these links, nodes or groups. Time is linear in its size.

        A node's links go with it. A group's members stay, and no longer share that risk. Where a
        link and a node share an id, write 'link:7' or 'node:7'.

        >>> import netnines, networkx
        >>> ring = netnines.read(networkx.cycle_graph("abcd"))
        >>> [link.id for link in ring.without("a", "b-c").links]
        ['c-d']
        """
        from netnines.study import edits

        return edits.without(self, ids)

    def with_link(self, source: object, target: object, **columns: object) -> "Network":
        """A new network with one more link. An unknown end is a new node. Time is linear.

        ``columns`` are those of a link table, and are read in the same way. The link is directed
        by default only if all the others are.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b")]))
        >>> link = pair.with_link("a", "b", availability="99.9%").links[-1]
        >>> link.id, link.failure.unavailability
        ('a-b#2', 0.001)
        """
        from netnines.study import edits

        return edits.with_link(self, source, target, columns)

    def changed(self, id: object, **columns: object) -> "Network":
        """A new network with other data for one link, node or group. Time is linear.

        ``columns`` are those of the element's table, and None empties one. New failure data
        replaces what it contradicts: an availability takes the place of an MTBF, and the repair
        time stays.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b", {"mtbf_hours": 90, "mttr_hours": 2})]))
        >>> data = pair.changed("a-b", availability=0.99).links[0].failure
        >>> data.availability, data.failures_per_hour, data.mttr_hours
        (0.99, None, 2.0)
        """
        from netnines.study import edits

        return edits.changed(self, id, columns)

    def to_networkx(self) -> "networkx.MultiGraph[str]":
        """A graph that gives the same results, with the columns as attributes. Time is linear.

        It is a MultiGraph whose keys are the links' ids, or a MultiDiGraph if any link is
        directed. The graph's own attributes hold the groups, and the options given to ``read``.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b", {"km": 5})]))
        >>> pair.to_networkx().edges["a", "b", "a-b"]
        {'id': 'a-b', 'length_km': 5.0}
        """
        from netnines.study import networkx_graph

        return networkx_graph.to_networkx(self)
