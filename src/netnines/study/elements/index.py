"""Finding the link, node or group that a user means."""

from netnines.model.errors import InputError, nearest, some, unknown_name
from netnines.model.names import NodeIndex
from netnines.model.network import Element, Network, elements_in
from netnines.model.typed import as_text


class ElementIndex:
    """By id; else by kind and id ('node:7'), a link's ends the other way round, or an alias."""

    def __init__(self, network: Network) -> None:
        self.elements = elements_in(network)
        self._network = network
        self.nodes = NodeIndex(network.nodes)
        self._by_id: dict[str, list[int]] = {}
        self._by_ends: dict[str, list[int]] = {}
        for number, element in enumerate(self.elements):
            self._by_id.setdefault(element.id, []).append(number)
        for number, link in enumerate(network.links):
            ways = (f"{link.source}-{link.target}", f"{link.target}-{link.source}")
            if not link.directed and link.id.startswith(ways):
                for way in set(ways):
                    self._by_ends.setdefault(way, []).append(number)

    def matching(self, name: str) -> list[int]:
        """The elements' numbers, as in a System."""
        kind, _, rest = name.partition(":")
        of_kind = [n for n in self._by_id.get(rest, ()) if self.elements[n].table == f"{kind}s"]
        found = self._by_id.get(name) or of_kind or self._by_ends.get(name)
        return found or [len(self._network.links) + node for node in self.nodes.matching(name)]

    def find(self, name: object) -> Element:
        text = qualified(name) if isinstance(name, Element) else str(name)
        found = [self.elements[n] for n in self.matching(text) or self.matching(as_text(name))]
        if len(found) == 1:
            return found[0]
        file = self._network.file
        if found:
            remedy = f"Use one of {some([repr(qualified(each)) for each in found], 20)}"
            raise InputError(f"{text!r} is ambiguous", remedy, file, code="ambiguous-name")
        aliases = [alias for node in self._network.nodes for alias in node.aliases]
        remedy = nearest(text[:200], [*self._by_id, *aliases])
        if isinstance(name, list | set):
            remedy = "Give each id as an argument of its own, as in without(*ids)"
        cause = f"{text[:200]!r} is not a link, node or group"
        raise unknown_name(text, cause, remedy, file)


def label_of(element: Element) -> str:
    return f"{element.table[:-1]} {element.id}"


def qualified(element: Element) -> str:
    return f"{element.table[:-1]}:{element.id}"
