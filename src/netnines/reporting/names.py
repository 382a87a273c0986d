"""What the pages call each element, and the mark by which their maps and tables know it."""

from collections.abc import Iterable

from netnines.model.network import Link, Network
from netnines.results.design import CandidateLink

_KINDS = {"link": "link", "node": "site", "group": "shared risk", "element": "element"}


def mark(kind: str, id: str) -> str:
    """Ids are unique only within a kind, so link 7 is 'link:7' and node 7 is 'node:7'."""
    return f"{kind}:{id}"


class Names:
    def __init__(self, network: Network, candidates: Iterable[CandidateLink] = ()) -> None:
        self.places = {
            node.id: node.name if node.id.isdigit() and node.name else node.id
            for node in network.nodes
        }
        """Each node's id or, where that is a mere number, any other name that the file gives it."""
        links: list[Link | CandidateLink] = [*candidates, *network.links]
        self._links = {link.id: link for link in links}

    def label(self, kind: str, id: str, with_kind: bool = False) -> str:
        """An id, and where it is if the id does not tell: 'L7 (Oslo to Bergen)'."""
        if with_kind:
            return f"{_KINDS[kind]} {self.label(kind, id)}"
        if kind == "node" and self.places.get(id, id) != id:
            return f"{id} ({self.places[id]})"
        if kind == "link" and (link := self._links.get(id)):
            start, end = (self.places.get(each, each) for each in (link.source, link.target))
            if start.casefold() not in id.casefold() or end.casefold() not in id.casefold():
                return f"{id} ({start} to {end})"
        return id
