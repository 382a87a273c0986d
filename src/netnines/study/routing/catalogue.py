"""All that routes can run over: a network's links, nodes and groups, and a table of elements."""

from collections.abc import Iterable, Sequence
from itertools import pairwise

from netnines.formats.tabular.table import Table
from netnines.model.errors import InputError, counted, nearest, some
from netnines.model.network import Network
from netnines.model.routing import Element
from netnines.model.system import Study
from netnines.model.text import Words, fix, option
from netnines.study.elements.failure_data import Resolver, says_how_often
from netnines.study.elements.index import ElementIndex
from netnines.study.what_if.down import NEVER_UP
from netnines.study.what_if.factors import Factors


class Catalogue:
    """Elements by number. Its errors name no place: the caller knows the row."""

    def __init__(self, study: Study | None) -> None:
        self.elements: list[Element] = []
        self._study = study
        self._needs: list[list[int]] = []
        self._named: dict[str, list[int]] = {}
        self._links_from: dict[tuple[int, int], list[int]] = {}
        self._index = ElementIndex(study.network if study else Network((), ()))
        if study is None:
            return
        system = study.system
        for number, name in enumerate(study.element_ids):
            self.add(Element(name, system.kind(number), system.failures[number]))
            self._needs[number] += system.groups_of[number]
        for number, ((u, v), link) in enumerate(zip(system.ends, study.network.links, strict=True)):
            self._links_from.setdefault((u, v), []).append(number)
            if not link.directed:
                self._links_from.setdefault((v, u), []).append(number)

    def add(self, element: Element) -> int:
        """Gives its number."""
        self._named.setdefault(element.id, []).append(len(self.elements))
        self.elements.append(element)
        self._needs.append([])
        return len(self.elements) - 1

    def add_table(self, table: Table, resolver: Resolver, factors: Factors) -> None:
        """New elements; a row that names a part of the network only says what that part needs."""
        ids, defaulted = table.ids(), 0
        for row, (name, data) in enumerate(zip(ids, table.failures, strict=True)):
            if name in self._named:
                if data is not None:
                    remedy = "Give its failure data in the network only, or use another id"
                    raise table.error(row, "the network has this id already", remedy)
                continue
            failure = resolver.resolve(data, resolver.link_default)
            if failure is None:
                remedy = "Give availability, unavailability or mtbf_hours; 1 if it never fails"
                if self._study:
                    remedy += f". Nor is it in the network. {nearest(name[:200], self._named)}"
                raise table.error(row, "it has no failure data", remedy)
            defaulted += not says_how_often(data)
            self.add(Element(name, "element", factors.on(failure)))
        if defaulted:
            which = f"{counted(defaulted, 'element')} with no failure data"
            table.assume("default-link-availability", f"The links' default was taken for {which}.")
        for row, (name, supplies) in enumerate(zip(ids, table["groups"], strict=True)):
            try:
                for supply in supplies:
                    self._needs[self.find(name)].append(self.find(supply))
            except InputError as error:
                cause = "in its needs, " + error._cause
                raise table.error(row, cause, error._remedy, error.code) from None

    def take_down(self, name: str) -> tuple[str, str]:
        """Make an element never up, and give its kind and id."""
        element = self.elements[number := self.find(name)]
        self.elements[number] = Element(element.id, element.kind, NEVER_UP)
        return element.kind, element.id

    def find(self, name: str, links_first: bool = False) -> int:
        found = self._named.get(name) or self._index.matching(name)
        if not found:
            what = "a link, node, group or element" if self._study else "an element"
            remedy = _separator_hint(name) + nearest(name[:200], self._named)
            raise InputError(f"{name[:200]!r} is not {what}", remedy, code="unknown-name")
        links = [number for number in found if self.elements[number].kind == "link"]
        if links_first and links:
            found = links
        if len(found) > 1:
            choices = [f"{self.elements[each].kind} {self.elements[each].id!r}" for each in found]
            remedy = "Use an id that only one of them has"
            raise InputError(
                f"{name!r} is ambiguous: {some(choices)}", remedy, code="ambiguous-name"
            )
        return found[0]

    def links_along(self, path: Sequence[str], listed: Sequence[int]) -> list[int]:
        """The links of a node path. Of parallel links it takes the one that is also listed."""
        if self._study is None:
            remedy = "Give " + option("network") + ", or call the column 'elements'"
            raise InputError("a path of nodes needs a network", remedy)
        nodes = [self._node(name) for name in path]
        if len(nodes) < 2:
            raise InputError("the path has only one node", "List both ends, separated by '|'")
        links = []
        for (u, v), (start, end) in zip(pairwise(nodes), pairwise(path), strict=True):
            found = self._links_from.get((u, v), [])
            found = [link for link in found if link in listed] or found
            if not found:
                mend: Words = "Add the link to the network, or correct the path"
                if (v, u) in self._links_from:
                    mend = "One runs the other way; " + fix(undirected=True) + " ignores directions"
                cause = f"there is no link from {start!r} to {end!r}"
                raise InputError(cause, mend, code="path-without-link")
            if len(found) > 1:
                ids = some([repr(self.elements[link].id) for link in found])
                cause = f"the step from {start!r} to {end!r} is ambiguous: {ids} all join them"
                raise InputError(cause, "Name one of them in the route's 'elements'")
            links.append(found[0])
        return links

    def _node(self, name: str) -> int:
        try:
            return self._index.nodes.find(name, "in the path,")
        except InputError as error:
            remedy = _separator_hint(name) + error._remedy
            raise InputError(error._cause, remedy, code=error.code) from None

    def nodes_on(self, numbers: Iterable[int]) -> list[int]:
        """Both ends of each link among the elements, as elements; a node may come twice."""
        if self._study is None:
            return []
        system = self._study.system
        links = (number for number in numbers if number < system.link_count)
        return [system.node_element(node) for link in links for node in system.ends[link]]

    def with_supplies(self, numbers: Iterable[int]) -> set[int]:
        """The elements, their groups and their supplies, and those of the supplies in turn."""
        found = set(numbers)
        waiting = list(found)
        while waiting:
            for supply in self._needs[waiting.pop()]:
                if supply not in found:
                    found.add(supply)
                    waiting.append(supply)
        return found


def _separator_hint(name: str) -> str:
    looks_like_a_list = any(mark in name for mark in ",;>") or name.count("-") + name.count(" ") > 1
    return "Separate the names in a list with '|'. " if looks_like_a_list else ""
