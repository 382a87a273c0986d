"""An edit of a network, as a study file, ``Network``'s methods and the app all state it."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from netnines.model.errors import InputError, nearest

_ACTIONS = ("change", "add", "remove")
_EXAMPLE = 'Write { change = "ID", COLUMN = VALUE }, { add = ["A", "B"] } or { remove = "ID" }'


class Edit(NamedTuple):
    """``subject`` is a name; or, for a new link or demand, its two ends."""

    action: str
    subject: Any
    cells: Mapping[str, Any]
    below: bool = False
    """It is for the layer below, even if the one above has the same name."""

    @classmethod
    def of(cls, stated: object) -> "Edit":
        """From a dict such as {'change': 'r4', 'capacity': 100}."""
        if not isinstance(stated, Mapping):
            raise InputError(f"an edit is {str(stated)[:80]!r}", _EXAMPLE, code="bad-edit")
        cells = dict(stated)
        actions = [name for name in _ACTIONS if name in cells]
        if len(actions) != 1:
            offers = (nearest(str(key), _ACTIONS) for key in cells if not actions)
            remedy = next((each for each in offers if each.endswith("?")), _EXAMPLE)
            raise InputError("an edit needs one of change, add and remove", remedy, code="bad-edit")
        action = actions[0]
        subject, below = cells.pop(action), cells.pop("below", False)
        has_ends = action == "add" and isinstance(subject, list | tuple) and len(subject) == 2
        names = subject if has_ends else [subject]
        if any(isinstance(name, list | tuple | Mapping | bool) for name in names):
            raise InputError(f"{action} is {str(subject)[:80]}", _EXAMPLE, code="bad-edit")
        if not isinstance(below, bool):
            raise InputError(f"below is {below!r}", "Give true or false", code="bad-edit")
        if (action == "remove" and cells) or (action == "change" and not cells):
            needs = "takes no columns" if cells else "needs a column"
            raise InputError(f"{action} {needs}", _EXAMPLE, code="bad-edit")
        return cls(action, tuple(subject) if has_ends else subject, cells, below)

    @property
    def stated(self) -> dict[str, Any]:
        """The dict that ``of`` reads."""
        subject = list(self.subject) if isinstance(self.subject, tuple) else self.subject
        layer = {"below": True} if self.below else {}
        return {self.action: subject, **layer, **self.cells}

    @property
    def words(self) -> str:
        subject = " to ".join(map(str, self.subject)) if self.has_ends else self.subject
        layer = " in the layer below" if self.below else ""
        cells = ", ".join(f"{name} {_cell(value)}" for name, value in self.cells.items())
        return f"{self.action} {subject}{layer}" + (f" ({cells})" if cells else "")

    @property
    def has_ends(self) -> bool:
        return self.action == "add" and isinstance(self.subject, tuple)


def _cell(value: object) -> str:
    if isinstance(value, list | tuple):
        return "|".join(map(str, value))
    return "empty" if value in (None, "") else str(value)
