"""Finding the node that a user means, and giving elements names that differ."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import cached_property

from netnines.model.errors import InputError, nearest, some, unknown_name
from netnines.model.network import Node
from netnines.model.text import Words
from netnines.model.typed import as_text

_WHOLE_FLOAT = re.compile(r"(?<=\d)\.0+$")


def folded(name: str) -> str:
    """What is left of a name when case, spacing and the like are set aside."""
    plain = name if name.isascii() else unicodedata.normalize("NFKC", name)
    return _WHOLE_FLOAT.sub("", " ".join(plain.casefold().lstrip("#").rstrip(".,;").split()))


class NodeIndex:
    """Nodes by id; failing that, by alias."""

    def __init__(self, nodes: Sequence[Node], file: str | None = None) -> None:
        self._nodes = nodes
        self._file = file
        self.by_id = {node.id: index for index, node in enumerate(nodes)}

    @cached_property
    def _by_alias(self) -> dict[str, list[int]]:
        found: dict[str, list[int]] = {}
        for index, node in enumerate(self._nodes):
            for alias in dict.fromkeys(node.aliases):
                found.setdefault(alias, []).append(index)
        return found

    def matching(self, name: object) -> list[int]:
        for spelling in (str(name), as_text(name)):
            if spelling in self.by_id:
                return [self.by_id[spelling]]
            if spelling in self._by_alias:
                return self._by_alias[spelling]
        return []

    def find(self, name: object, what: Words) -> int:
        found = self.matching(name)
        if len(found) == 1:
            return found[0]
        text = str(name)
        if found:
            ids = some([repr(self._nodes[index].id) for index in found], 20)
            cause = what + f" {text!r} is ambiguous: {len(found)} nodes have that name"
            raise InputError(cause, f"Use one of {ids}", self._file, code="ambiguous-name")
        remedy = nearest(text[:200], [*self.by_id, *self._by_alias])
        raise unknown_name(text, what + f" {text!r} is not a node", remedy, self._file)


def listed(names: object) -> list[object]:
    """An option that takes one name or several."""
    if isinstance(names, Iterable) and not isinstance(names, str):
        return list(names)
    return [] if names is None else [names]


def made_distinct(names: Iterable[str], taken: Iterable[str] = ()) -> list[str]:
    """The names, with '#2', '#3' and so on after those that repeat.

    >>> made_distinct(["a-b", "a-b", "c"], taken=["c"])
    ['a-b', 'a-b#2', 'c#2']
    """
    used = dict.fromkeys(taken, 1)
    distinct = []
    for name in names:
        free = name
        while free in used:
            used[name] += 1
            free = f"{name}#{used[name]}"
        used[free] = 1
        distinct.append(free)
    return distinct
