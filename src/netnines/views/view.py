"""What a view is made of."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from netnines.model.errors import some
from netnines.model.text import Words
from netnines.results.columns import Element, Label
from netnines.results.tables import Table


class Facts(NamedTuple):
    """Single figures in words: rows of a name and its value, or of a value for each heading."""

    rows: Sequence[Sequence[str]]
    title: str = ""
    headings: Sequence[str] = ()


Part = Facts | Table | list[Words]
"""A list holds sentences that belong together. An empty part is not shown."""


@dataclass(frozen=True)
class View:
    title: str
    subject: str = ""
    """What was asked, as the end of a heading."""
    parts: Sequence[Part] = ()
    """All of it, in the order in which it is read from top to bottom."""
    summary: Sequence[str] | None = None
    """The main findings, most important first, for a page that sets the parts apart."""
    footnote: str = ""
    """How to read the figures, for a page."""
    has_figures: bool = True
    """Without any, there is no guarantee to state."""

    @property
    def findings(self) -> Sequence[Words]:
        """The summary or, where there is none, the sentences among the parts."""
        if self.summary is not None:
            return self.summary
        return [x for part in self.parts if isinstance(part, list) for x in part]

    @property
    def facts(self) -> list[Facts]:
        return [part for part in self.parts if isinstance(part, Facts) and part.rows]

    @property
    def tables(self) -> list[Table]:
        """Those for a page."""
        tables = (part for part in self.parts if isinstance(part, Table))
        return [table for table in tables if table.rows and table.only != "terminal"]


class Draft(NamedTuple):
    """What a view is made from, besides the result."""

    tables: dict[str, Table]
    """Those that the view has not taken. They follow its own parts, as they are."""
    label: Label
    top: int

    def take(self, name: str) -> Table:
        """A table, for the view to place or to leave out. One that was not asked for is empty."""
        return self.tables.pop(name, None) or Table(name, "", [], [])

    def names(self, elements: Iterable[Element]) -> str:
        """The first few of elements of any kind."""
        return _first(list(elements), lambda each: each.named(self.label), max(self.top, 1))

    def sites(self, ids: Iterable[str], most: int = 0) -> str:
        return _first(list(ids), partial(self.label, "node"), most or max(self.top, 1))


def _first(items: list[Any], name: Callable[[Any], str], most: int) -> str:
    """Only those that are listed get their names; the rest are counted."""
    items[:most] = map(name, items[:most])
    return some(items, most)
