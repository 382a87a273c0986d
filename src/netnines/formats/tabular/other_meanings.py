"""Headers that other tables use for something else: 'Priority' may hold gold and silver."""

import re

from netnines.formats.tabular.cells import as_truth, is_blank
from netnines.formats.tabular.raw import RawTable
from netnines.model.columns import COLUMNS
from netnines.model.typed import as_text

_OF_ELEMENTS = (
    "battery_hours",
    "error_factor",
    "min_links",
    "module_cost",
    "standby",
    "switch_hours",
    "switch_success",
)
_OF_DEMANDS = ("bidirectional", "priority", "sla_target")
_STARTS_AS_A_NUMBER = re.compile(r"\W*\d|PT?\d|#")


def leave_unread_if_words(table: RawTable) -> None:
    """Of a file's columns that may mean something else, those in which no cell fits the field."""
    fields = _OF_DEMANDS if table.kind == "demands" else _OF_ELEMENTS
    for field in filter(table.has, fields if table.file else ()):
        column, is_truth = table.column(field), COLUMNS[table.kind][field].type == "truth"
        texts = {as_text(cell) for cell in column.cells if not is_blank(cell)}
        if is_truth:
            fits = any(as_truth(text) is not None for text in texts)
        else:
            fits = any(map(_STARTS_AS_A_NUMBER.match, texts))
        if texts and not fits and column.rank >= 0:
            table.unread += table.columns.pop(field)
            wanted = "yes or no" if is_truth else "numbers"
            said = f"{column.header!r} was not read: it holds words such as {min(texts)[:40]!r}. "
            said += f"To count it as {field}, write {wanted}; if it means something else, give "
            table.warn("column-of-words", said + table.column_fix(field) + ".")
