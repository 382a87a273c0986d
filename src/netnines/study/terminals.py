"""The nodes that the user names as those that must stay connected."""

from collections.abc import Iterable, Mapping
from typing import Any

from netnines.model.errors import InputError, counted
from netnines.model.names import NodeIndex
from netnines.model.network import Network
from netnines.model.spelling import option
from netnines.model.system import Study


def named_terminals(network: Network, given: object) -> list[str]:
    """The ids of the nodes named, each once; none if the option is not given."""
    if given is None:
        return []
    names = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if not names:
        raise InputError("the list of terminals is empty", "Name some, or leave it out for all")
    index = NodeIndex(network.nodes, network.file)
    return list(dict.fromkeys(network.nodes[index.find(name, "terminal")].id for name in names))


def find_node(network: Network, name: object, role: str) -> int:
    """The position of a node, by its id or an alias. An error calls the name its ``role``."""
    return NodeIndex(network.nodes, network.file).find(name, role)


def require_terminals_if_directed(study: Study, options: Mapping[str, Any]) -> None:
    """Refuse directed links without terminals: nothing says which node must reach the others."""
    if options.get("terminals") is None and (arcs := sum(study.system.directed)):
        raise InputError(
            f"the network has {counted(arcs, 'directed link')}, and no terminal is named",
            f"Give {option('undirected', True)} if the links work both ways, or name the source "
            f"and then the nodes that it must reach with {option('terminals')}",
            study.network.file,
        )
