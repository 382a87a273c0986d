"""How a result declares its tables, in the annotations of its fields."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from netnines.model.failure import MINUTES_PER_YEAR
from netnines.results.kinds import ELEMENT, TEXT, Kind
from netnines.results.quantity import Quantity


class Label(Protocol):
    def __call__(self, kind: str, id: str, with_kind: bool = False) -> str:
        """The name that a reader knows an element by."""


def by_id(kind: str, id: str, with_kind: bool = False) -> str:
    return f"{kind} {id}" if with_kind else id


def yearly(chance: Quantity | float) -> Quantity:
    """The minutes a year that a state with this chance lasts."""
    return Quantity.exactly(MINUTES_PER_YEAR) * chance


class Element(NamedTuple):
    """Ids are unique only within a kind: 'link', 'node' or 'group'."""

    kind: str
    id: str

    def named(self, label: Label = by_id) -> str:
        """Among elements of several kinds, where a bare name is a link's."""
        return label(*self, with_kind=self.kind != "link")


@dataclass(frozen=True)
class AsTable:
    """Declares a result's list of rows as a table that every renderer shows.

    A list of rows without it, or without a title, is only in the JSON, pandas and the notebook.
    """

    title: str = ""
    note: str = ""
    """How to read it."""
    main: bool = False
    """The first such table that a result holds is what ``to_pandas()`` gives."""
    rows: Callable[[Any], Sequence[Any]] | None = None
    """Makes the rows of a field that is not a list of them."""
    optional: bool = False
    """Without rows it has no title, so that no file is written for it."""


@dataclass(frozen=True)
class Column:
    """Declares a field or a property of a row as a column. Without a title, it is only in files."""

    title: str = ""
    kind: Kind = TEXT
    unit: str = ""
    """The field's name ends in it, or has it before ``_per_year``, so that files say it too."""
    unit_field: str = ""
    """The field of the result that holds the unit, where the input decides it."""
    kind_field: str = "kind"
    """For an ELEMENT, the field of the row that holds its kind, or their kinds."""
    is_detail: bool = False
    """It is left out where there is little room."""
    key: str = ""
    """For a field that is a dict, the entry to take. Such a column gives its own name."""
    name: str = ""
    """This and the rest are filled in from the field."""
    read: Callable[[Any], Any] = repr
    has_bounds: bool = False

    def heading(self, fixed_units: bool = True) -> str:
        unit = self.unit or (self.kind.unit if fixed_units else "")
        return f"{self.title} ({unit})" if unit else self.title

    def elements(self, row: Any) -> list[Element]:
        ids = self.read(row) if self.kind.element else None
        if ids is None:
            return []
        kinds = getattr(row, self.kind_field) if self.kind is ELEMENT else self.kind.element
        if isinstance(ids, str):
            return [Element(kinds, ids)]
        if isinstance(kinds, str):
            return [Element(kinds, id) for id in ids]
        return list(map(Element, kinds, ids))

    def number(self, row: Any) -> Quantity | None:
        value = self.read(row) if self.kind.is_number else None
        return value if value is None or isinstance(value, Quantity) else Quantity.exactly(value)

    def text(self, row: Any, label: Label = by_id, fixed_units: bool = True) -> str:
        """Without ``fixed_units``, each time names the unit in which it reads best."""
        kind, value = self.kind, self.read(row)
        if value is None:
            return ""
        if kind.element:
            elements = self.elements(row)
            names = [x.named(label) if kind is ELEMENT else label(*x) for x in elements]
            return kind.words(names)
        if kind.also:
            return kind.words(value, getattr(row, kind.also))
        words: Callable[..., str] = kind.in_unit if fixed_units and kind.in_unit else kind.words
        return words(self.number(row) if kind.is_number else value)
