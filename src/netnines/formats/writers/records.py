"""An element as a row of its table."""

from collections.abc import Mapping
from typing import Any

from netnines.model.columns import COLUMNS, FAILURE_COLUMNS
from netnines.model.network import Group, Link, Node

Cell = str | float | bool | None


def plain(cell: Cell) -> Cell:
    """NetworkX and openpyxl choose by a cell's exact type, and a Quantity is a subclass of str."""
    return str(cell) if isinstance(cell, str) else cell


def record_of(element: Link | Node | Group, failure: Mapping[str, Cell]) -> dict[str, Cell]:
    """Every declared column in order, None where blank. ``failure`` gives the failure data's."""
    record: dict[str, Cell] = {}
    for name, column in COLUMNS[element.table].items():
        value: Any = failure.get(name) if name in FAILURE_COLUMNS else element.get(name)
        value = ("|".join(value or ()) or None) if column.type == "list" else value
        record[name] = plain(value)
    if record.get("directed") is False:
        record["directed"] = None
    return record
