"""The network as users hold it: ``netnines.read``, and ``netnines.Network`` with its edits."""

from dataclasses import fields, replace
from typing import TYPE_CHECKING, Annotated, Unpack

from netnines.formats.sources import as_network
from netnines.model.edits import Edit
from netnines.model.network import Network as NetworkRecord
from netnines.model.options.declaration import Option, options_for, public
from netnines.model.options.shared import DataOptions, NetworkOptions, TableSource
from netnines.study.edits import apply

if TYPE_CHECKING:
    import networkx


class Network(NetworkRecord):
    """An immutable, validated network, as ``netnines.read`` returns it.

    ``options`` holds the options given to ``read``; each command applies them unless it is given
    its own. ``below`` is the layer that the links ride, as given by ``over``. ``demands`` are
    those that its file brings. ``assumptions`` are the messages of all the ``remarks``.
    """

    __slots__ = ()
    below: "Network | None"

    def without(self, *ids: object) -> "Network":
        """A new network without these links, nodes or groups. Time is linear in its size.

        A node's links go with it. A group's members stay, and no longer share that risk. Where a
        link and a node share an id, write 'link:7' or 'node:7'.

        >>> import netnines, networkx
        >>> ring = netnines.read(networkx.cycle_graph("abcd"))
        >>> [link.id for link in ring.without("a", "b-c").links]
        ['c-d']
        """
        return editable(apply.without(self, ids))

    def with_link(self, source: object, target: object, **columns: object) -> "Network":
        """A new network with one more link. An unknown end is a new node. Time is linear.

        ``columns`` are those of a link table, and are read in the same way. The link is directed
        by default only if all the others are. With ``below=True`` it is a span of the layer below.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b")]))
        >>> link = pair.with_link("a", "b", availability="99.9%").links[-1]
        >>> link.id, link.failure.unavailability
        ('a-b#2', 0.001)
        """
        return editable(apply.edited(self, _edit("add", (source, target), columns)))

    def changed(self, id: object, **columns: object) -> "Network":
        """A new network with other data for one link, node, group, span or demand. Time is linear.

        ``columns`` are those of the element's table, and None empties one. New failure data
        replaces what it contradicts: an availability takes the place of an MTBF, and the repair
        time stays.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b", {"mtbf_hours": 90, "mttr_hours": 2})]))
        >>> data = pair.changed("a-b", availability=0.99).links[0].failure
        >>> data.availability, data.failures_per_hour, data.mttr_hours
        (0.99, None, 2.0)
        """
        return editable(apply.edited(self, _edit("change", id, columns)))

    def to_networkx(self) -> "networkx.MultiGraph[str]":
        """A graph that gives the same results, with the columns as attributes. Time is linear.

        It is a MultiGraph whose keys are the links' ids, or a MultiDiGraph if any link is
        directed. The graph's own attributes hold the groups, and the options given to ``read``.

        >>> import netnines, networkx
        >>> pair = netnines.read(networkx.Graph([("a", "b", {"km": 5})]))
        >>> pair.to_networkx().edges["a", "b", "a-b"]
        {'id': 'a-b', 'length_km': 5.0}
        """
        from netnines.study import networkx_graph  # NetworkX is slow to import

        return networkx_graph.to_networkx(self)


def _edit(action: str, subject: object, columns: dict[str, object]) -> Edit:
    below = bool(columns.pop("below", False))
    return Edit(action, subject, columns, below)


def editable(record: NetworkRecord) -> Network:
    """The same network, and each layer below it, as a user gets them."""
    values = {each.name: getattr(record, each.name) for each in fields(record)}
    values["below"] = record.below and editable(record.below)
    kind = type(record) if isinstance(record, Network) else Network
    return kind(**values)


@public
def read(
    path: Network | TableSource | None = None,
    *,
    source: Annotated[
        Network | TableSource | None, Option("Another name for the first argument.", flags=())
    ] = None,
    **options: Unpack[NetworkOptions],
) -> Network:
    """Read a network from a path, an open file, a DataFrame of links or a NetworkX graph.

    A file's content tells its format, and '-' is standard input. The options that fill in or
    change data stay with the network, and every function applies them unless it is given its own.
    Bad input raises InputError. Time and memory are linear in the size of the source.

    >>> import io
    >>> network = read(io.StringIO("from,to\\na,b\\na,b"), link_availability=0.9)
    >>> [link.id for link in network.links]
    ['a-b', 'a-b#2']
    """
    if (path is None) == (source is None):
        raise TypeError("read() takes exactly one source")
    network = as_network(source if path is None else path, options)
    kept = {**network.options, **options_for(DataOptions, options)}
    return editable(replace(network, options=kept))
